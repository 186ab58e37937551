package interp

import (
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/builtin"
	"hawk/internal/lang/ir"
	"hawk/internal/output"
	"hawk/internal/value"
)

var programs = flag.Int("programs", 1000, "how many programs each property test generates")

// A program that passes the checker never meets a value of another type than
// the checker said, and the evaluator with its fast paths does what the plain one does.
func TestCheckedProgramsKeepTheirTypes(t *testing.T) {
	var refused, finished int
	for seed := range *programs {
		src := (&generator{Rand: rand.New(rand.NewPCG(1, uint64(seed))), slips: 80}).program()
		program, err := Compile("generated", src)
		if err != nil {
			refused++
			continue
		}
		want, stop := runPlain(program)
		if stop == errSkip {
			continue
		} else if stop != nil && stop != errBadData {
			t.Fatalf("seed %d: %v\n%s", seed, stop, src)
		}
		var got strings.Builder
		err = program.Run(t.Context(), Config{Stdout: &got})
		if diff := cmp.Diff(want, got.String()); diff != "" || (err == nil) != (stop == nil) {
			t.Fatalf("seed %d: error %v, want %v; output (-plain +real):\n%s\n%s", seed, err, stop, diff, src)
		}
		if err == nil {
			finished++
		}
	}
	if refused < *programs/10 || finished < *programs/5 {
		t.Errorf("of %d programs %d were refused and %d ran to their end: too few to show much",
			*programs, refused, finished)
	}
}

// Whatever has a typing, the checker finds one for.
func TestInferenceFindsTheTypes(t *testing.T) {
	for seed := range *programs {
		src := (&generator{Rand: rand.New(rand.NewPCG(2, uint64(seed)))}).program()
		if _, err := Compile("generated", src); err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, src)
		}
	}
}

func runPlain(program *Program) (printed string, stop any) {
	var text strings.Builder
	out, _ := output.New(&text, output.Options{})
	defer func() {
		stop = recover()
		out.Close()
		printed = text.String()
	}()
	p := &plain{env: &builtin.Env{Out: out}, vars: map[*ir.Var]value.Value{}}
	p.run(program.checked.Begin.Body)
	return
}

// The same stores are accepted, and give the same values, however deep their table lies.
func TestNestedTablesAreInferredAsFlatOnes(t *testing.T) {
	stores := []string{
		"T[K] = V", "T[K] += V", "T[K] += 1", "T[K]++", "T[K] *= 2", "push(T, V)",
		"T[K] = get(T, K, V) + V", "if (exists(T[K])) T[K] = T[K] + V",
	}
	run := func(table, body string) (output string, ok bool) {
		program, err := Compile("generated", "BEGIN { t = {}; "+strings.ReplaceAll(body, "T", table)+" }")
		var out strings.Builder
		if err == nil {
			err = program.Run(t.Context(), Config{Stdout: &out})
		}
		return out.String(), err == nil
	}
	accepted := 0
	for seed := range *programs {
		g := &generator{Rand: rand.New(rand.NewPCG(4, uint64(seed)))}
		body := "T[9] " + g.oneOf("= V", "+= V") + "; " // This makes the nested table, for get to read.
		for range 1 + g.IntN(3) {
			body += strings.ReplaceAll(g.oneOf(stores...), "K", g.oneOf("0", "1", "9")) + "; "
		}
		for strings.Contains(body, "V") {
			body = strings.Replace(body, "V", g.oneOf("1", "2", "0.5", `"s"`), 1)
		}
		body += "print(T)"
		want, wantOK := run("t", body)
		for _, table := range []string{`t["a"]`, `t["a"][0]`} {
			if got, ok := run(table, body); got != want || ok != wantOK {
				t.Fatalf("%s\ngives %q, %t for t, but %q, %t for %s", body, want, wantOK, got, ok, table)
			}
		}
		if wantOK {
			accepted++
		}
	}
	if accepted < *programs/4 || accepted > *programs*3/4 {
		t.Errorf("%d of %d programs were accepted: too one-sided to show much", accepted, *programs)
	}
}

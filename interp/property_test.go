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

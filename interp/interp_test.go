package interp_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"hawk/interp"
)

func compile(t testing.TB, src string, vars ...string) *interp.Program {
	t.Helper()
	program, err := interp.Compile("test.hawk", src, vars...)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func statusOf(err error) int {
	var failure *interp.Error
	if errors.As(err, &failure) {
		return failure.Status
	}
	return 0
}

func TestRunsShareNothing(t *testing.T) {
	program := compile(t, `
		fun fact(n) { return n < 2 ? 1 : n * fact(n - 1) }
		BEGIN { seen = {} }
		[@ li:nth-child(odd) @] { seen[text()] += fact(3) }
		[/ <li>(\d) /] { seen[this[1]]++ }
		END { print(id, seen) }`, "id")
	var runs sync.WaitGroup
	for id := range 8 {
		runs.Go(func() {
			var out strings.Builder
			page := strings.Repeat(fmt.Sprint("<li>", id), 100)
			err := program.Run(t.Context(), interp.Config{
				Stdin:  strings.NewReader(page),
				Stdout: &out,
				Vars:   map[string]string{"id": fmt.Sprint(id + 1)},
			})
			want := fmt.Sprintf("%d {\"%d\": 400}\n", id+1, id)
			if id == 0 {
				want = "1 {400}\n"
			}
			if err != nil || out.String() != want {
				t.Errorf("got %q, %v; want %q", &out, err, want)
			}
		})
	}
	runs.Wait()
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestCancellation(t *testing.T) {
	stuck, _ := io.Pipe()
	defer stuck.Close()
	for name, src := range map[string]string{
		"a loop":      `BEGIN { go(); while (1) {} }`,
		"a recursion": `fun f(n) { return n ? f(n - 1) + f(n - 1) : 0 } BEGIN { go(); f(99) }`,
		"a for in": `BEGIN { t = {}; for (i = 0; i < 9999; i++) t[i] = i; go(); ` +
			`for (a in t) for (b in t) for (c in t) ; }`,
		"a read": `BEGIN { go() } [@ p @]`,
	} {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			var out strings.Builder
			err := compile(t, src+` END { print("end") } fun go() { warn(); print("kept") }`).Run(ctx, interp.Config{
				Stdin: stuck, Stdout: &out,
				Stderr: writerFunc(func(p []byte) (int, error) { cancel(); return len(p), nil }),
			})
			if !errors.Is(err, context.Canceled) || out.String() != "kept\n" {
				t.Errorf("got %q, %v", &out, err)
			}
		})
	}
}

func TestNothingRunsOnceCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out strings.Builder
	err := compile(t, `BEGIN { print("ran") }`).Run(ctx, interp.Config{Stdout: &out})
	if !errors.Is(err, context.Canceled) || out.Len() > 0 {
		t.Errorf("got %q, %v", &out, err)
	}
}

func TestStatus(t *testing.T) {
	full := writerFunc(func([]byte) (int, error) { return 0, errors.New("disk full") })
	for _, test := range []struct {
		src          string
		config       interp.Config
		status       int
		err, warning string
	}{
		{`BEGIN { exit(7) }`, interp.Config{}, 7, "exit status 7", ""},
		{`BEGIN { exit(7) } END { exit() }`, interp.Config{}, 7, "exit status 7", ""},
		{`BEGIN { exit(7) } END { exit(0) }`, interp.Config{}, 0, "<nil>", ""},
		{`[@ p @]`, interp.Config{Inputs: []string{""}}, 1, "exit status 1", "name is empty"},
		{`BEGIN { exit(7) } END { exit(8) }`, interp.Config{}, 8, "exit status 8", ""},
		{`[@ p @]`, interp.Config{Inputs: []string{"gone.html"}}, 1, "exit status 1", "gone.html"},
		{`[@ p @]`, interp.Config{RequireMatch: true}, 3, "exit status 3", "never matched"},
		{`BEGIN { print(1) }`, interp.Config{Stdout: full}, 1, "disk full", ""},
		{`BEGIN { print(1); print(1 / 0) }`, interp.Config{Stdout: full}, 1, "disk full", ""},
		{`BEGIN { }`, interp.Config{Format: "xls"}, 2, "xls", ""},
		{`BEGIN { }`, interp.Config{Vars: map[string]string{"x": ""}}, 2, "x was not declared", ""},
	} {
		var stderr strings.Builder
		test.config.Stderr = &stderr
		err := compile(t, test.src).Run(t.Context(), test.config)
		if statusOf(err) != test.status || !strings.Contains(fmt.Sprint(err), test.err) ||
			!strings.Contains(stderr.String(), test.warning) {
			t.Errorf("%s: status %d, %v, stderr %q", test.src, statusOf(err), err, &stderr)
		}
	}
}

// Past maxSpansAhead, matches are found again as the action runs.
func TestManyMatches(t *testing.T) {
	const src = `BEGIN { n = 0 } [/ \d /] { n += int(this) } END { print(n) }`
	output, _, _ := runProgram(t, src, strings.Repeat("1 2", 50_000))
	if output != "150000\n" {
		t.Errorf("got %q", output)
	}
}

func TestSavedForms(t *testing.T) {
	const src = "# é\nBEGIN {\n\tprint(\"é😀\")\n\tprint(1 / 0)\n}\n"
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(src)
		return encoded
	}
	for name, saved := range map[string]string{
		"BOM":            "\ufeff" + src,
		"CRLF":           strings.ReplaceAll(src, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(src, "\n", "\r"),
		"no-break space": strings.ReplaceAll(src, " ", "\u00a0"),
		"pasted":         strings.ReplaceAll(src, "BEGIN", "\ufffc\u200bBEGIN"),
		"ANSI comment":   strings.Replace(src, "é", "\xe9", 1),
		"UTF-16LE":       utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":       utf16(unicode.BigEndian, unicode.UseBOM),
		"bare UTF-16LE":  utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"bare UTF-16BE":  utf16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		output, _, problems := runProgram(t, saved, "")
		got := []string{output}
		for _, p := range problems {
			got = append(got, p.Source.Place(p.Pos))
		}
		if diff := cmp.Diff([]string{"é😀\n", "test.hawk:4:10"}, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

package interp_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/lang/diag"
	"hawk/interp"
)

// A programTest is one case of a .hawk file under testdata. Comments in the
// program say what is expected of it:
//
//	=== the name of a case, which starts it
//	#< a line of the page
//	#> a line of the output
//	print(x)  #! part of a compile error on this line #? part of its hint or notes
//	t["k"]    #!! the same for a run-time error
//	n + 1     #~ the same for a warning
//
// Every error and warning must be expected, so one that only follows from another fails the test.
type programTest struct {
	name, src, page, output string
	problems                []problem
	status                  int
}

type problem struct {
	line      int
	msg, hint string
}

func readProgramTests(t testing.TB, folder string) (tests []programTest) {
	files, err := filepath.Glob("testdata/" + folder + "/*.hawk")
	if err != nil || len(files) == 0 {
		t.Fatalf("no test programs: %v", err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, chunk := range strings.Split("\n"+string(text), "\n=== ")[1:] {
			name, src, _ := strings.Cut(chunk, "\n")
			topic := strings.TrimSuffix(strings.TrimPrefix(filepath.ToSlash(file), "testdata/"), ".hawk")
			tests = append(tests, parseProgramTest(topic+"/"+name, src))
		}
	}
	return tests
}

func parseProgramTest(name, src string) programTest {
	test := programTest{name: name}
	for i, line := range strings.Split(src, "\n") {
		if text, ok := strings.CutPrefix(line, "#<"); ok {
			test.page += strings.TrimPrefix(text, " ") + "\n"
			line = ""
		} else if text, ok := strings.CutPrefix(line, "#>"); ok {
			test.output += strings.TrimPrefix(text, " ") + "\n"
			line = ""
		}
		for status, mark := range []string{" #~ ", " #!! ", " #! "} {
			if code, expected, ok := strings.Cut(line, mark); ok {
				msg, hint, _ := strings.Cut(expected, " #? ")
				test.problems = append(test.problems, problem{i + 1, msg, hint})
				test.status = status
				line = code
			}
		}
		test.src += line + "\n"
	}
	return test
}

// runProgram returns the output of src, its exit status, and its warnings and errors.
func runProgram(t testing.TB, src, page string) (output string, status int, problems []*diag.Error) {
	t.Helper()
	note := func(err error) {
		var one *diag.Error
		var many *diag.List
		switch {
		case errors.As(err, &many):
			problems = append(problems, many.Errors...)
		case errors.As(err, &one):
			problems = append(problems, one)
		case err != nil:
			t.Errorf("error with no place: %v\n%s", err, src)
		}
	}
	var out strings.Builder
	program, err := interp.Compile("test.hawk", src)
	if err == nil {
		err = program.Run(t.Context(), interp.Config{Stdin: strings.NewReader(page), Stdout: &out, Warn: note})
	}
	var failure *interp.Error
	if errors.As(err, &failure) {
		status = failure.Status
		note(failure.Err)
	}
	return out.String(), status, problems
}

func TestPrograms(t *testing.T) {
	for _, test := range readProgramTests(t, "*") {
		t.Run(test.name, func(t *testing.T) {
			output, status, problems := runProgram(t, test.src, test.page)
			if diff := cmp.Diff(test.output, output); diff != "" {
				t.Errorf("output (-want +got):\n%s", diff)
			}
			if status != test.status || len(problems) != len(test.problems) {
				t.Fatalf("status %d with %d problems, want %d with %d:\n%v",
					status, len(problems), test.status, len(test.problems), &diag.List{Errors: problems})
			}
			for i, want := range test.problems {
				got := problems[i]
				if got.Source.Line(got.Pos) != want.line || !strings.Contains(got.Msg, want.msg) ||
					!strings.Contains(fmt.Sprint(got.Hint, got.Notes), want.hint) {
					t.Errorf("got\n%v\nwant %+v", got, want)
				}
			}
		})
	}
}

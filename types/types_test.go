package types_test

import (
	"fmt"
	"strings"
	"testing"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/lexer"
	"hawk/parser"
	"hawk/types"
)

// The rules of the language are tested by the programs in interp/testdata.
// These are the cases that are too large to write out.

func check(src string) (*ir.Program, error) {
	errs := &diag.List{Source: lexer.Decode("test.hawk", src)}
	syntax := parser.Parse(lexer.Scan(errs, nil), errs)
	if err := errs.Err(); err != nil {
		return nil, err
	}
	program := types.Check(syntax, nil, errs)
	return program, errs.Err()
}

// repeat returns n copies of text, with N as the number of each and M as the next.
func repeat(n int, text string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.NewReplacer("N", fmt.Sprint(i), "M", fmt.Sprint(i+1)).Replace(text))
	}
	return b.String()
}

// chainOfGuesses returns tables that are each found to hold doubles only once the next is.
func chainOfGuesses(n int) string {
	return "BEGIN {" + repeat(n+1, "tN = {}\n") + repeat(n, "tN[0] = tN[0] + tM[0]\n") +
		fmt.Sprintf("t%d[0] = t%[1]d[0] + 0.5 }", n)
}

func TestLargePrograms(t *testing.T) {
	large := repeat(1000, "while (0) { break; break; break; break }\n")
	for _, test := range []struct{ name, src, err string }{
		{
			"copies of a large function",
			"fun f(t) {" + large + "} BEGIN {" + repeat(200, "f({})\n") + "}",
			"more than 500000 operations",
		},
		{
			"calls of a large maker of tables",
			"fun f() {" + large + "return {} } BEGIN {" + repeat(200, "f()\n") + "}",
			"",
		},
		{
			"a global read far down",
			"BEGIN {" + repeat(300, "gN = 1; fun fN() { x = gN; fM() }\n") +
				"f0(); g = 1; fun f300() { x = g } }",
			"the global g before",
		},
		{"a short chain of guesses", chainOfGuesses(10), ""},
		{"a long chain of guesses", chainOfGuesses(30), "too long a chain of guesses"},
		{
			"many mistakes in a function",
			"fun f() {" + repeat(300, "x = -{1}; zN()\n") + "} BEGIN { f() }",
			"and 580 more errors",
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			_, err := check(test.src)
			if (err == nil) != (test.err == "") || !strings.Contains(fmt.Sprint(err), test.err) {
				t.Errorf("got %.300v, want %q", err, test.err)
			}
		})
	}
}

func TestAdviceIsCutShort(t *testing.T) {
	program, err := check("BEGIN {" + repeat(30, "trim(\"a\")\n") + "}")
	if err != nil {
		t.Fatal(err)
	}
	if got := len(program.Warnings); got != 20 {
		t.Errorf("got %d warnings, want 20", got)
	}
}

// The time for each byte should not grow with the program.
func BenchmarkCheck(b *testing.B) {
	for name, statement := range map[string]string{
		"plain":     "xN = length(\"a\") + 1\n",
		"cycles":    "tN = {}; tN[0] = tN[0] + 1\n",
		"unwritten": "tN = {}; xN = {tN[0][0], tN[1][0] < 1 ? tN[2][0] : 0}\n",
	} {
		for _, n := range []int{1000, 10_000} {
			src := "BEGIN {" + repeat(n, statement) + "}"
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				b.SetBytes(int64(len(src)))
				for b.Loop() {
					if _, err := check(src); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// adviceOn returns the hints of the warnings about a BEGIN with the given body.
func adviceOn(t *testing.T, body string) (hints []string) {
	t.Helper()
	program, err := check("fun twice(t, n) { for (i, v in t) print(n + i) } BEGIN { " + body + " }")
	if err != nil {
		t.Fatal(err)
	}
	for _, warning := range program.Warnings {
		hints = append(hints, warning.Hint)
	}
	return hints
}

func TestAdviceOnUnderscores(t *testing.T) {
	for want, regexes := range [][]string{
		{`\_`, `a_*b`, `<b>_+?<`, `[a-z_]+`, `[\]_]`, `[[:alpha:]_]`, `(?<a_b>x)`, `'x'_'z'`, `"a_b"`, `a _ b`},
		{`_`, `_+`, `__`, `^_`, `_$`, `\d_\d`, `-|_`, `[a-z]+_[0-9]`, `(?<a>x)_`, `a\_b_c`, `\\_`, `\"a_b`, `é_`},
	} {
		for _, re := range regexes {
			if hints := adviceOn(t, "r = /"+re+"/"); len(hints) != want {
				t.Errorf("/%s/ gets %q, want %d warnings", re, hints, want)
			}
		}
	}
}

func TestAdviceOnAddingToAKey(t *testing.T) {
	for body, want := range map[string]string{
		`for (i, v in {"a"}) print(i + 1)`:                    "to add to it, write int(i)",
		`t = {"a"}; for (k in t) print(t[1 + k])`:             "to add to it, write int(k)",
		`n = 1; for (at, v in split("a", "")) print(at + n)`:  "to add to it, write int(at)",
		`twice({1}, 1); twice({"a"}, 0.5)`:                    "to add to it, write int(i)",
		`for (i, v in {"a"}) print(int(i) + 1, i + ": " + 1)`: "",
		`t = {"a": 1}; for (word, n in t) print(word + n)`:    "",
		`twice({1}, "row "); for (i, v in {1}) print(v + 1)`:  "",
	} {
		if got := strings.Join(adviceOn(t, body), "\n"); got != want {
			t.Errorf("%s gets %q, want %q", body, got, want)
		}
	}
}

package interp_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"hawk/interp"
)

func nest(n int, open, middle, close string) string {
	return strings.Repeat(open, n) + middle + strings.Repeat(close, n)
}

func numbered(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i, i+1)
	}
	return b.String()
}

func TestLimits(t *testing.T) {
	const tooDeep = "nested more than 1000 deep"
	for _, test := range []struct{ name, src, output, err string }{
		{"parentheses within", "BEGIN { x = " + nest(1000, "(", "1", ")") + "; print(x) }", "1\n", ""},
		{"parentheses past", "BEGIN { x = " + nest(1001, "(", "1", ")") + " }", "", tooDeep},
		{"blocks within", "BEGIN { " + nest(999, "if (1) {", "print(1)", "}") + " }", "1\n", ""},
		{"blocks past", "BEGIN { " + nest(50_000, "{", "", "}") + " }", "", tooDeep},
		{"bodies past", "BEGIN { " + nest(5000, "while (0) ", ";", "") + " }", "", tooDeep},
		{"operators past", "BEGIN { x = " + nest(5000, "!-", "1", "") + " }", "", tooDeep},
		{"tables within", "BEGIN { x = " + nest(1000, "{", "1", "}") + "; print(length(x)) }", "1\n", ""},
		{"tables past", "BEGIN { x = " + nest(5000, "{", "1", "}") + " }", "", tooDeep},
		{"types past", "BEGIN { t0 = 1\n" + numbered(1100, "t%[2]d = {t%[1]d}\n") + " }", "", tooDeep},
		{"stores past", "BEGIN { t = {}; t" + strings.Repeat("[0]", 5000) + " = 1 }", "", tooDeep},
		{"a long sum", "BEGIN { print(0" + strings.Repeat("+1", 5000) + ") }", "5000\n", ""},
		{"a longer sum", "BEGIN { print(0" + strings.Repeat("+1", 30_000) + ") }", "", "chains more than 20000"},
		{"a long if", "BEGIN { " + numbered(3000, "if (%d == %d) ; else ") + "print(1) }", "1\n", ""},
		{
			"a long chain of calls",
			numbered(2000, "fun f%d() { return f%d() }\n") + "fun f2000() { return 1 } BEGIN { print(f0()) }",
			"1\n", "",
		},
		{
			"a tall recursion",
			"fun f() { return f()" + strings.Repeat("+1", 10_000) + " } BEGIN { f() }",
			"", "calls are nested more than",
		},
		{
			"tall calls",
			numbered(7, "fun f%d() { return f%d()"+strings.Repeat("+1", 19_000)+" }\n") +
				"fun f7() { return 1 } BEGIN { f0() }",
			"", "nested more than 100000",
		},
		{
			"multiplying copies",
			numbered(30, "fun f%d(t) { f%d({}); f%[2]d({}) }\n") + "fun f30(t) { } BEGIN { f0({}) }",
			"", "typed copies",
		},
		{
			"a deep table",
			`BEGIN { r = record(); for (i = 0; i < 50000; i++) r = {r}; print(length("" + r)) }`,
			"20005\n", "",
		},
		{
			"too many entries",
			`BEGIN { s = "x"; for (i = 0; i < 25; i++) s += s; t = split(s + "x", "") }`,
			"", "limit of 33554432 entries",
		},
		{
			"many large regexes",
			"BEGIN {\n" + numbered(3000, "r = /(a{900}){90}%d-%d/\n") + `print("a" ~ r) }`,
			"0\n", "",
		},
		{"a byte of another encoding", "BEGIN { print(\"caf\xe9\") }", "", "the byte 0xe9 is not UTF-8"},
	} {
		t.Run(test.name, func(t *testing.T) {
			output, _, problems := runProgram(t, test.src, "")
			failed := len(problems) == 1 && strings.Contains(problems[0].Msg, test.err)
			if output != test.output || failed != (test.err != "") {
				t.Errorf("got %q and %.600v", output, fmt.Sprint(problems))
			}
		})
	}
}

func TestManyErrorsAreCutShort(t *testing.T) {
	_, err := interp.Compile("test.hawk", "BEGIN {\n"+strings.Repeat("x = *;\n", 25)+"}")
	if text := fmt.Sprint(err); strings.Count(text, "expected") != 20 || !strings.HasSuffix(text, "and 5 more errors") {
		t.Errorf("got %s", text)
	}
}

// No program, however it is broken, gets past the checker to a fault of the evaluator's.
func FuzzProgram(f *testing.F) {
	for _, test := range readProgramTests(f, "language") {
		f.Add(test.src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		program, err := interp.Compile("fuzz.hawk", src)
		if err == nil && !strings.Contains(src, "follow") {
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			defer cancel()
			page := strings.NewReader("<ul id=u><li class=a>12 kg<li><a href=x>b</a></ul>")
			err = program.Run(ctx, interp.Config{Inputs: []string{"-"}, Stdin: page})
		}
		if err != nil && strings.HasPrefix(err.Error(), "internal error") {
			t.Fatal(err)
		}
	})
}

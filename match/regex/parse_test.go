package regex

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

var badRegexes = []struct {
	src       string
	offset    int
	msg, hint string // a part of each
}{
	{``, 0, "empty regex", `' '`},
	{` `, 0, "empty regex", `\s+`},
	{`(?i)`, 0, "empty regex", `\s+`},
	{`a)`, 1, "unmatched )", `\)`},
	{`a(b`, 1, "unclosed (", `\(`},
	{`a[b`, 1, "unclosed [", `\[`},
	{`[^]`, 0, "unclosed [", `\[`},
	{`['a' `, 0, "unclosed [", `\[`},
	{`it's`, 2, "unclosed quote", `\'`},
	{`it’s`, 2, "unclosed quote", `\’`},
	{`a "b`, 2, "unclosed quote", `\"`},
	{`"a\"`, 0, "unclosed quote", `\"`},
	{`'abc'`, 0, "exactly one character", `"abc"`},
	{`''`, 0, "exactly one character", `\'`},
	{`['a' 'bc']`, 5, "exactly one character", `"bc"`},
	{`^'ab'`, 1, "exactly one character", `"ab"`},
	{`href="x"`, 5, "a quote after =", `href=\"x\"`},
	{`href=“x”`, 5, "a quote after =", `href=\"x\"`},
	{`href='x'`, 5, "a quote after =", `href=\'x\' (or \"`},
	{`"a\d"`, 2, `unknown escape \d in quotes`, "outside the quotes"},
	{`(a)\1`, 3, "back-references", "this[1]"},
	{`\k<a>`, 0, "back-references", "this[1]"},
	{`(?P=a)`, 0, "back-references", "this[1]"},
	{`a(?=b)`, 1, "look-around", "group"},
	{`(?!b)`, 0, "look-around", "group"},
	{`(?<=b)`, 0, "look-around", "group"},
	{`(?<!b)`, 0, "look-around", "group"},
	{`(?<1a>b)`, 3, "bad group name", "(?<name>"},
	{`(?<>b)`, 3, "bad group name", "(?<name>"},
	{`(?<a b>c)`, 3, "bad group name", "(?<name>"},
	{`(?<a>b)(?<a>c)`, 10, "two groups are named a", "own name"},
	{`(?>a)`, 0, "unknown kind of group", "(?:"},
	{`a(?i)b`, 1, "(?i) must come first", "[Aa]"},
	{`(?i:a)`, 0, "(?i) must come first", "[Aa]"},
	{`(?s).`, 0, "unknown regex flags (?s)", "_ is any character"},
	{`a\q`, 1, `unknown escape \q`, `\d \w`},
	{`\Aa`, 0, `unknown escape \A`, "^"},
	{`a\z`, 1, `unknown escape \z`, "eof"},
	{`\Qa\E`, 0, `unknown escape \Q`, "quotes"},
	{`\ya`, 0, `unknown escape \y`, `\b`},
	{`[\b]`, 1, `unknown escape \b`, "a set cannot"},
	{`a\`, 1, "ends in a backslash", `\\`},
	{`\x4`, 0, `bad character code \x4`, `\x41`},
	{`"\u12"`, 1, `bad character code \u12`, `\u00e9`},
	{`\uD83D`, 0, "bad character code", `\u{1F600}`},
	{`\u{110000}`, 0, "bad character code", `\u{1F600}`},
	{`\p{Elvish}`, 0, `unknown Unicode class \p{Elvish}`, `\p{L}`},
	{`[\p{L]`, 1, "unknown Unicode class", `\p{L}`},
	{`[:digit:]`, 0, "only inside a set", "[[:digit:]]"},
	{`[[:number:]]`, 1, "unknown class [:number:]", "digit"},
	{`[z-a]`, 1, "range z-a is backwards", `\-`},
	{`['z' - 'a']`, 1, "is backwards", "lower"},
	{`[a-\d]`, 1, "cannot end in a class", `\-`},
	{`['a', 'b']`, 4, "unquoted , in a quoted set", "blanks"},
	{`*a`, 0, "* has nothing to repeat", `\*`},
	{`a|{2}`, 2, "{ has nothing to repeat", `\{`},
	{` +`, 1, "+ has nothing to repeat", `\s`},
	{`a**`, 2, "* follows another repeat", "group"},
	{`c++`, 2, "+ follows another repeat", `\+`},
	{`a + b`, 2, "+ stands between blanks", `\s+`},
	{`a{3,2}`, 1, "repeat {3,2} is backwards", "smaller"},
	{`a{1001}`, 1, "over 1000", "*"},
	{`a{1,99999999999999999999}`, 1, "over 1000", "*"},
	{`x(a{1000}){1000}`, 1, "too large", "counts"},
	{strings.Repeat(`a{1000}`, 201), 0, "too large", "split"},
	{strings.Repeat(`(a)`, 1500), 0, "too large", "split"},
	{strings.Repeat(`()`, 3000), 4096, "too large", "split"},
	{"a[" + strings.Repeat(`\pL`, 5000) + "]", 1, "too large", "split"},
	{strings.Repeat(" ", maxSource) + "a", 0, "too large", "split"},
	{strings.Repeat("(", 1001) + strings.Repeat(")", 1001), 1000, "nested deeper than 1000", ""},
}

func TestSyntaxErrors(t *testing.T) {
	for _, bad := range badRegexes {
		_, err := Compile(bad.src)
		got, ok := errors.AsType[*SyntaxError](err)
		if !ok || got.Offset != bad.offset ||
			!strings.Contains(got.Error(), bad.msg) || !strings.Contains(got.Hint, bad.hint) {
			t.Errorf("Compile(%.40q) fails with %#v, want %q at %d, hinting at %q",
				bad.src, err, bad.msg, bad.offset, bad.hint)
		}
	}
}

func TestAtTheLimits(t *testing.T) {
	text := strings.Repeat("a", 1000)
	for _, src := range []string{
		`a{1000}`,
		strings.Repeat("(", 1000) + "a+" + strings.Repeat(")", 1000),
		strings.Repeat("(?:", 1000) + "a" + strings.Repeat(")+", 1000),
		strings.Repeat("(?:", 1000) + "a" + strings.Repeat(")*", 1000),
	} {
		if m, _ := mustCompile(t, src).Find(text); m != (Span{End: len(text)}) {
			t.Errorf("/%.20s.../ matches %v, want all of the text", src, m)
		}
	}
}

func TestPOSIXClassesAgreeWithGoRegexp(t *testing.T) {
	const names = "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit"
	for name := range strings.FieldsSeq(names) {
		src := "[[:" + name + ":]]"
		re := mustCompile(t, src)
		oracle := regexp.MustCompile(src)
		for r := range rune(utf8.RuneSelf) {
			if got := re.Matches(string(r)); got != oracle.MatchString(string(r)) {
				t.Errorf("%s matches %q: %v", src, r, got)
			}
		}
	}
}

func TestExtent(t *testing.T) {
	// The regex ends at ‸. With no ‸ it has no end.
	for closer, sources := range map[string][]string{
		"/": {
			`a‸/ + b / c`,
			`‸/`,
			`a\/b\\‸/ /`,
			`"a/\"/" '/' '\'' ‘/’ “/”‸/, "/"`,
			`[/][^]/][[:alpha:]/]['/' ']' '/']‸/]`,
			`[^"]*[^']‸/, "'/"`,
			`it's‸/ || t ~ /he's/`,
			`"‸/) print("x")`,
			`href="‸/, "a/b")`,
			`[a‸/)`,
			"a\nb/",
			`a\/`,
		},
		"/]": {
			` </a> ‸/] { x = a[b/c] }`,
			` a ‸/ ] [/ b /]`,
			" 'a'\n | ['b'\n '/']\n‸/\n]",
			` "/]" [^/] [a/]+ \/] ‸/]`,
			`class="a‸/] { print("/]") }`,
			" \"a ‸/] {\n print(\"/]\") }",
			" [a ‸/] { }\n[/ b /]",
			` ['a' ‸/]`,
			` a /`,
		},
	} {
		for _, marked := range sources {
			before, after, wantOK := strings.Cut(marked, "‸")
			if n, ok := Extent(before+after, closer); ok != wantOK || ok && n != len(before) {
				t.Errorf("Extent(%q, %q) = %d, %v", marked, closer, n, ok)
			}
		}
	}
}

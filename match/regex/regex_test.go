package regex

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"
)

// show gives the text of a span, with ␄ for eof and ∅ for a group that took no part.
func show(text string, s Span) string {
	switch {
	case s.Start < 0:
		return "∅"
	case s.EOF:
		return text[s.Start:s.End] + "␄"
	}
	return text[s.Start:s.End]
}

func TestDialect(t *testing.T) {
	type example struct{ regex, text, want string } // want: the matches that are not empty, joined by |
	for rule, examples := range map[string][]example{
		"quoted text": {
			{`'a'`, "banana", "a|a|a"},
			{`"a.b*"`, "axb a.b*", "a.b*"},
			{`"ab"+`, "ababb", "abab"},
			{`"a b"`, "ab a b a  b", "a b"},
			{`'\n' '\t' '\r' '\\' '\'' '\"' '\u00e9'`, "\n\t\r\\'\"é", "\n\t\r\\'\"é"},
			{`"\"it's\"" '"' '''`, `"it's""'`, `"it's""'`},
			{`"\uD83D\uDE00" '\uD83D\uDE00'`, "😀😀", "😀😀"},
			{`a""b`, "ab", "ab"},
			{`"href=" '"'`, `href="`, `href="`},
		},
		"typographic quotes": {
			{`‘c’ “text”`, "ctext", "ctext"},
			{`[‘a’ - ‘c’]+`, "abcd-", "abc"},
			{`‚c‘ „d“`, "cd", "cd"},
			{`’c’ ”d"`, "cd", "cd"},
			{`"“x”" '’'`, "x “x”’", "“x”’"},
			{`it\’s [“”]`, "it’s ”", "it’s ”"},
		},
		"any character": {
			{`'a' _ 'c'`, "a\nc aéc ac", "a\nc|aéc"},
			{`a.c`, "a\nc aéc ac", "aéc"},
			{`foo_bar`, "foo_bar foo-bar", "foo_bar|foo-bar"},
			{`foo\_bar|"x_y"`, "foo_bar foo-bar x-y x_y", "foo_bar|x_y"},
		},
		"eof": {
			{`eof`, "ab", "␄"},
			{`eof`, "", "␄"},
			{`'b' eof`, "bab", "b␄"},
			{`_+`, "ab", "ab"},
			{`'b' _|'b' [^ 'x']|b\W`, "b", ""},
			{`eof eof`, "a", ""},
			{`eof+`, "a", "␄"},
			{`\w+|eof`, "ab", "ab|␄"},
			{`\w+(\n|eof)`, "a\nb", "a\n|b␄"},
			{`'a' eof?`, "aa", "a|a␄"},
			{`_eof`, "ab", "b␄"},
			{`thereof|geoff|eofs|is\_eof`, "there thereof geoff eofs is_eof", "thereof|geoff|eofs|is_eof"},
			{`"eof"`, "eof", "eof"},
		},
		"quoted sets": {
			{`['a'-'c' '0']+`, "abc0 d1-'", "abc0"},
			{`[^ 'a' 'b']+`, "ab c\nab", " c\n"},
			{`[ ^'a']`, "ab", "b"},
			{`[']' '-' ' ']+`, "a]- ", "]- "},
			{`['a' 0-9 \s [:upper:] \.]+`, "a1 B.b", "a1 B."},
			{`^'a'+`, "abca", "bc"},
			{`^['a'-'z']`, "a1b", "1"},
			{`^[^ 'a']`, "ab", "a"},
		},
		"bare sets": {
			{`[a-c ]+`, "ab cd", "ab c"},
			{`[^"]+`, `a"b`, "a|b"},
			{`[^']+|['"]`, `a'b`, "a|'|b"},
			{`[a-z_]+`, "a_b-c", "a_b|c"},
			{`[\w.-]+`, "a.b-c d", "a.b-c|d"},
			{`[\w-.]+`, "a.b-c d", "a.b-c|d"},
			{`[]a]+[^]][-a][a\]\-]`, "]ab-]", "]ab-]"},
			{`[x'a']+`, "x'a", "x'a"},
			{`[[:digit:][:upper:]]+`, "a1Bc", "1B"},
			{`[[:space:]]`, "a\u00a0", "\u00a0"},
			{`[^\D1]`, "12a", "2"},
			{`[[a]+`, "[a]", "[a"},
		},
		"escapes": {
			{`\d+`, "1٢3", "1|3"},
			{`\w+`, "a_1é2", "a_1|2"},
			{`\s+`, "a \t\u00a0\u3000\n\u200b", " \t\u00a0\u3000\n"},
			{`\D\W\S`, "1a b", "a b"},
			{`\bcat\b`, "cat cats écat", "cat|cat"},
			{`\Bcat`, "cat bobcat", "cat"},
			{`\p{L}+`, "né1日", "né|日"},
			{`\pL\P{L}\p{Greek}\p{Script=Han}\p{Letter}`, "a1α日b", "a1α日b"},
			{`\n\t\r\f\v`, "\n\t\r\f\v", "\n\t\r\f\v"},
			{`\/\.\"\'\\\ \<\€`, `/."'\ <€`, `/."'\ <€`},
			{`\x41\u00e9\x{1F600}\u{41}\x411`, "Aé😀AA1", "Aé😀AA1"},
			{`href=\"(.*)\"`, `href="x"`, `href="x"`},
			{`a=["']`, `a='`, `a='`},
		},
		"anchors": {
			{`^\w`, "ab\ncd", "a|c"},
			{`\w$`, "ab\ncd", "b|d"},
			{`^"a"`, "aa\nba", "a"},
			{`^[a-z]`, "ab", "a"},
			{`^ 'a'`, "ba\n  a", "  a"},
		},
		"repeats": {
			{`ab*c+d?`, "ac abbccd", "ac|abbccd"},
			{`a{2}`, "aaaaa", "aa|aa"},
			{`a{2,}`, "a aaa", "aaa"},
			{`a{1, 2}`, "aaa", "aa|a"},
			{`ba{,2}`, "b baaa", "b|baa"},
			{`a{|b{x}|c{1|{}|d{,}`, "a{ b{x} c{1 {} d{,}", "a{|b{x}|c{1|{}|d{,}"},
			{`'a' + 'b' {2}`, "aabb", "aabb"},
			{`<.+?>`, "<a><b>", "<a>|<b>"},
			{`ab??|c{2,3}?`, "ab ccc", "a|cc"},
		},
		"blanks": {
			{`['0'-'9']+ ft`, "1 ft 2ft 3\u00a0\n ft", "1 ft|2ft|3\u00a0\n ft"},
			{`['0'-'9']+ "ft"`, "1 ft 2ft", "2ft"},
			{`'a' ('b' | c)`, "a b", "a b"},
			{`'a' ('b' | 'c')`, "a b ac", "ac"},
			{`'a' [b]`, "a b", "a b"},
			{`  a | ( b )  `, " a b ", "a|b"},
			{"'a'\u00a0'b'\n\t'c'\u00a0", "abc ", "abc"},
			{"a\u00a0b", "ab a b", "ab|a b"},
			{`a\ b`, "ab a b a  b", "a b"},
			{`, *`, "a,b,  c", ",|,  "},
			{`a +b`, "ab a  b", "a  b"},
		},
		"ignoring case": {
			{` (?i) é"b"['c'-'d'][e-f]`, "ÉBCF", "ÉBCF"},
			{`(?i)[^a]|^'a'`, "aAb", "b"},
			{`(?i)k`, "kK\u212a", "k|K|\u212a"},
			{`(?i)\w[\w]`, "\u212aa aA", "aA"},
			{`(?i)[[:upper:]]\p{Lu}`, "aé", "aé"},
		},
		"preference": {
			{`"a" | "ab"`, "ab", "ab"},
			{`bcd|ab`, "abcd", "ab"},
			{`a|ab|x*?y`, "ab", "a"},
			{`aa`, "aaa", "aa"},
		},
		"invalid UTF-8": {
			{`a.b`, "a\xffb a\xe6\x97b", "a\xffb"},
			{`\uFFFD`, "é\xc3\ufffd", "\xc3|\ufffd"},
		},
	} {
		t.Run(rule, func(t *testing.T) {
			for _, e := range examples {
				re := mustCompile(t, e.regex)
				var got []string
				for m := range re.All(e.text) {
					if !m.Empty() {
						got = append(got, show(e.text, m))
					}
				}
				if diff := cmp.Diff(e.want, strings.Join(got, "|")); diff != "" {
					t.Errorf("/%s/ in %q (-want +got):\n%s", e.regex, e.text, diff)
				}
				checkAgainstPike(t, re, e.text)
			}
		})
	}
}

func TestEmptyMatches(t *testing.T) {
	re := mustCompile(t, `x*`)
	want := []Span{{Start: 0, End: 0}, {Start: 2, End: 4}, {Start: 5, End: 5}}
	checkSame(t, "All", re, "éxxb", want, slices.Collect(re.All("éxxb")))
	if !re.Matches("") {
		t.Error("an empty match does not count for Matches")
	}
}

func TestGroups(t *testing.T) {
	long := strings.Repeat("a", maxBacktrack)
	for _, e := range []struct {
		regex, text string
		want        []string
	}{
		{`(\d+) (?<unit>kg|lb)`, "x 12 kg", []string{"12 kg", "12", "kg"}},
		{`(a)|(?:(b))`, "b", []string{"b", "∅", "b"}},
		{`(\w)+`, "abc", []string{"abc", "c"}},
		{`(a|ab)(c|bcd)?`, "abcd", []string{"abcd", "a", "bcd"}},
		{`(a)(eof)()`, "a", []string{"a␄", "a", "␄", ""}},
		{`(a*)(b)(c)?`, long + "b", []string{long + "b", long, "b", "∅"}},
		{`a`, "a", []string{"a"}},
	} {
		re := mustCompile(t, e.regex)
		m, _ := re.Find(e.text)
		var got []string
		for _, group := range re.Groups(e.text, m) {
			got = append(got, show(e.text, group))
		}
		checkSame(t, "Groups", re, e.text, e.want, got)
	}
}

func TestGroupNames(t *testing.T) {
	const src = ` (a)(?<année>b)(?:c)(?P<n_2>d) `
	re := mustCompile(t, src)
	got := []int{re.NumGroups(), re.GroupIndex("année"), re.GroupIndex("n_2"), re.GroupIndex("x"), re.GroupIndex("")}
	checkSame(t, "group numbers", re, "", []int{3, 2, 3, -1, -1}, got)
	if re.String() != src {
		t.Errorf("String() = %q, want %q", re, src)
	}
}

func TestSharedAndReentrant(t *testing.T) {
	re := mustCompile(t, `(\w+)@(\w+)`)
	text := strings.Repeat("write to ann@example or bo@test. ", 20)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			count := 0
			for m := range re.All(text) {
				count += len(slices.Collect(re.All(text[m.Start:m.End]))) * len(re.Groups(text, m))
			}
			if count != 40*3 {
				t.Errorf("counted %d groups, want %d", count, 40*3)
			}
		})
	}
	wg.Wait()
}

// Each of these takes a naive engine quadratic time or worse, which at this length is minutes.
func TestHardCases(t *testing.T) {
	const n = 100_000
	for _, e := range []struct {
		regex, unit string
		want        int
	}{
		{`('a' | "aa")* 'b'`, "a", 0},
		{`a|a*b`, "a", n},
		{`a_*?b|a`, "a", n},
		{`(aaa)*b|`, "a", n + 1},
		{`_*@x\d`, "@", 0},
		{`"<!--" _*? "-->"`, "<!--x", 0},
	} {
		got := 0
		for range mustCompile(t, e.regex).All(strings.Repeat(e.unit, n)) {
			got++
		}
		if got != e.want {
			t.Errorf("/%s/ has %d matches, want %d", e.regex, got, e.want)
		}
	}
}

func TestDFAKeepsToItsBudget(t *testing.T) {
	re := mustCompile(t, `a[ab]{20}c`)
	const budget = 10_000
	d := newDFA(re.prog(), forward, re.classes(), budget)
	text := randomAB(20_000) + strings.Repeat("a", 21) + "c"
	if end, _ := d.findEnd(text, 0, len(text)); end != len(text) {
		t.Errorf("the match ends at %d, want %d", end, len(text))
	}
	if size := 4*len(d.table) + stateOverhead*len(d.ids); size > budget*11/10 {
		t.Errorf("the DFA holds %d bytes, over its budget of %d", size, budget)
	}
}

// A large regex exhausts the work allowed for classes and for required literals.
func TestManyAlternatives(t *testing.T) {
	var words []string
	for i := range 1600 {
		words = append(words, fmt.Sprintf(`%d[^\u%04x]!`, i, 0x4e00+2*i))
	}
	re := mustCompile(t, strings.Join(words, "|"))
	text := "0\u4e00! 0\u4e02! 1599x! and some more text to search"
	checkSame(t, "All", re, text, []Span{{Start: 6, End: 11}, {Start: 12, End: 18}}, slices.Collect(re.All(text)))
}

func TestFoldingWideRanges(t *testing.T) {
	for r := rune(0); r <= 0x1ffff; r++ {
		other := unicode.SimpleFold(r)
		wide := runeSet{{r, r + 100}}
		if other > r {
			wide = runeSet{{max(r-100, 0), r}}
		}
		if other != r && !wide.folded().has(other) {
			t.Errorf("folding %U-%U misses %U, a case of %U", wide[0].lo, wide[0].hi, other, r)
		}
	}
}

func TestChoiceOfPrefilter(t *testing.T) {
	for src, want := range map[string]string{
		`Warning`:                "rare byte W",
		`[\w.+-]+@[\w-]+\.\w+`:   "rare byte @",
		`<!--.*?-->`:             "rare byte !",
		`[0-9]+ (bytes|bits|ms)`: "masks",
		`\d+ bytes|\d+ ms`:       "masks",
		`(?i)\b(red|green)\b`:    "masks",
		`\w+`:                    "none",
		`x*`:                     "none",
	} {
		got := "masks"
		if f := mustCompile(t, src).prefilter(); f == nil {
			got = "none"
		} else if f.hasRare {
			got = "rare byte " + string(f.rare)
		}
		if got != want {
			t.Errorf("the prefilter of /%s/ is %s, want %s", src, got, want)
		}
	}
}

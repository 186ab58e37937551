package robots

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

func TestRules(t *testing.T) {
	const all = "User-agent: *\n"
	for _, c := range []struct{ name, file, allowed, forbidden string }{
		{"empty", "", "/ /a", ""},
		{"prefix", all + "Disallow: /a", "/ /b /A", "/a /ab /a/b /a?x"},
		{"empty rule", all + "Disallow:", "/", ""},
		{"robots.txt itself", all + "Disallow: /", "/robots.txt", "/ /robots.txt2"},
		{"longest wins", all + "Disallow: /a/b/c\nAllow: /a/b\nDisallow: /a", "/a/b", "/a /a/b/c"},
		{"allow wins a tie", all + "Disallow: /a\nAllow: /a", "/a", ""},
		{"wildcards", all + "Disallow: /*.pdf$\nDisallow: /*?s=*&t", "/a.pdf?x /a?s=1", "/a/b.pdf /.pdf /a?s=1&t=2"},
		{"only the front page", all + "Disallow: /\nAllow: /$", "/", "/a"},
		{"own group replaces the general", all + "Disallow: /a\n\nUser-agent: HAWK/2\nDisallow: /b", "/a", "/b"},
		{"own empty group", all + "Disallow: /\nUser-agent: hawk", "/a", ""},
		{
			"groups merge",
			"User-agent: hawk\nDisallow: /a\nUser-agent: x\nDisallow: /b\nUser-agent: hawk\nDisallow: /c",
			"/b", "/a /c",
		},
		{"shared group", "User-agent: x\n\nSitemap: /s\nUser-agent: hawk\nUser-agent: y\nDisallow: /a", "/b", "/a"},
		{"another's name", "User-agent: hawkeye\nUser-agent: haw\nDisallow: /", "/", ""},
		{"rule before any group", "Disallow: /a\n" + all + "Disallow: /b", "/a", "/b"},
		{"layout", "\ufeff USER-AGENT\t: * # all\rdisallow : /a # no\r\nnonsense\nDisallow:/b", "/c", "/a /b"},
		{
			"encodings", all + "Disallow: /é\nDisallow: /%62az\nDisallow: /x%2fy\nDisallow: /~u",
			"/x/y", "/%C3%A9 /%c3%a9 /baz /x%2Fy /%7Eu",
		},
		{"literal wildcards", all + "Disallow: /a%2A\nDisallow: /b%24\nDisallow: /c$d", "/ab /b /c", "/a* /b$ /c$d"},
		{"escape after a star", all + "Disallow: /*size%5B", "/a?size=1", "/a?size%5B0 /a?size%5b /a?size[0] /size%5b"},
		{"escape in a later part", all + "Disallow: /*?*to=%2f*%3A$", "/a?to=/:x", "/a?to=%2F%3A /a?b&to=/x:"},
		{"escaped slash after a star", all + "Disallow: /*a%2Fb", "/a/b /a/b?c", "/a%2fb /?a%2fb /?a/b"},
		{"escaped question mark", all + "Disallow: /*%3F", "/a?b", "/a%3fb /a?b%3f"},
		{"part of an escape", all + "Disallow: /*%", "/a?b=/", "/a%20b /a?b=%2F"},
		{"URL in a query", all + "Disallow: /go?to=https://x", "/go?to=y", "/go?to=https%3A%2F%2Fx /go?to=https://x"},
		{
			"past the size limit", all + "Disallow: /a\n#" + strings.Repeat("x", MaxSize-40) + "\nDisallow: /bcdefg\n",
			"/b /bcdefg", "/a",
		},
	} {
		rules := Parse(c.file, "hawk")
		for want, paths := range map[bool]string{true: c.allowed, false: c.forbidden} {
			for path := range strings.FieldsSeq(paths) {
				if rules.Allows(path) != want {
					t.Errorf("%s: Allows(%q) = %t", c.name, path, !want)
				}
			}
		}
	}
}

func TestWildcardsAgreeWithRegexp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func(letters string) string {
		s := "/"
		for range random.IntN(7) {
			s += string(letters[random.IntN(len(letters))])
		}
		return s
	}
	for range 3000 {
		pattern := word("a?*") + []string{"", "$"}[random.IntN(2)]
		path := word("a?")
		want := regexp.MustCompile("^" + strings.NewReplacer("*", ".*", "?", `\?`).Replace(pattern)).MatchString(path)
		if got := newRule(pattern, false).normal.matches(path); got != want {
			t.Fatalf("%q on %q: got %t", pattern, path, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("User-agent: *\nDisallow: /a*b$\nAllow: /%41", "/a%2fb?c=%")
	f.Fuzz(func(t *testing.T, file, path string) {
		Parse(file, "hawk").Allows(path)
		if normal := normalize(path, false); normalize(normal, false) != normal {
			t.Errorf("the normal form of %q is not its own normal form", path)
		}
	})
}

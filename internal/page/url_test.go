package page

import (
	"math/rand/v2"
	"strings"
	"testing"

	"hawk/internal/data/weburl"
)

const pageURL = "https://example.com/a/b?q#f"

func TestResolve(t *testing.T) {
	d := load(t, "", Origin{URL: pageURL}, Options{})
	for ref, want := range map[string]string{
		"":                     "",
		"c":                    "https://example.com/a/c",
		"../../c/./d/%2E%2e/e": "https://example.com/c/e",
		"?x":                   "https://example.com/a/b?x",
		"#x":                   "https://example.com/a/b?q#x",
		" c\td\n ":             "https://example.com/a/cd",
		`\\other.example\c`:    "https://other.example/c",
		"é f|^?é '#é":          "https://example.com/a/%C3%A9%20f%7C%5E?%C3%A9%20%27#%C3%A9",
		"HTTP://BÜCHER.de:80":  "http://xn--bcher-kva.de/",
		"mailto:A@example.com": "mailto:A@example.com",
		"http://[":             "http://[",
	} {
		check(t, ref, d.Resolve(ref), want)
	}
}

func TestBase(t *testing.T) {
	const saved = "Content-Type: multipart/related; boundary=b\n\n--b\nContent-Type: text/html\n" +
		"Content-Location: https://saved.example/s/\n\n<p>\n--b--\n"
	for _, test := range []struct{ markup, url, option, want string }{
		{"", "", "", "x"},
		{"<base href=/r/>", "", "", "x"},
		{"<BASE HREF=//b.example/>", pageURL, "", "https://b.example/x"},
		{"<base href=http://b.example/>", "", "", "http://b.example/x"},
		{"<base target=_top><base href=/r/><base href=/s/>", "", pageURL, "https://example.com/r/x"},
		{"<!--<base href=/r/>--><template><base href=/r/></template>", pageURL, "", "https://example.com/a/x"},
		{"<base href=javascript:0>", pageURL, "", "https://example.com/a/x"},
		{"", pageURL, "http://option.example/", "https://example.com/a/x"},
		{saved, pageURL, "", "https://saved.example/s/x"},
	} {
		d := load(t, test.markup, Origin{URL: test.url}, Options{Base: test.option})
		check(t, test.markup, d.Resolve("x"), test.want)
	}
}

func TestXMLBase(t *testing.T) {
	const feed = `<feed xml:base="notes/"><base href="https://other.example/"/><a/>
		<entry xml:base="2026/"><b/><c xml:base="/top/"/><d xml:base=""/></entry>
		<entry xml:base="https://far.example/p/q"><e/></entry></feed>`
	d := load(t, feed, Origin{URL: pageURL}, Options{})
	for tag, want := range map[string]string{
		"feed": "https://example.com/a/notes/x",
		"a":    "https://example.com/a/notes/x",
		"b":    "https://example.com/a/notes/2026/x",
		"c":    "https://example.com/top/x",
		"d":    "https://example.com/a/notes/2026/x",
		"e":    "https://far.example/p/x",
	} {
		check(t, tag, d.Select(selector(t, tag))[0].Resolve("x"), want)
	}
	check(t, "the document", d.Resolve("x"), "https://example.com/a/notes/x")
	check(t, "no address", find(t, feed, "b").Resolve("x"), "x")
	check(t, "no address, but an absolute base", find(t, feed, "e").Resolve("x"), "https://far.example/p/x")
	check(t, "HTML", find(t, `<p xml:base="https://far.example/">`, "p").Resolve("x"), "x")
	check(t, "the absent element", Element{}.Resolve("x"), "x")
}

func TestQueryIsInThePagesEncoding(t *testing.T) {
	d := load(t, "", Origin{URL: pageURL}, Options{Encoding: "latin1"})
	check(t, "link", d.Resolve("/é?é=中#é"), "https://example.com/%C3%A9?%E9=%26%2320013%3B#%C3%A9")
	d = load(t, "<meta charset=latin1>", Origin{URL: pageURL}, Options{})
	check(t, "on a page of plain ASCII", d.Resolve("/?é"), "https://example.com/?%E9")
}

func TestPlainLinksResolveAsParsedOnesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pieces := strings.Fields("http:// https:// http://a.b/ a a b.c B 1 0x1 - " +
		"/ / / . .. ../ ../ ./ ? # : @ % %2e %41 xn-- é")
	shortcuts := 0
	for _, address := range []string{pageURL, "http://u:p@example.com:81", "http://example.com/a//b/c/?x/y"} {
		base, err := weburl.Parser().Parse(address)
		if err != nil {
			t.Fatal(err)
		}
		r := newResolver(base)
		for range 30_000 {
			var ref string
			for range 1 + random.IntN(6) {
				if random.IntN(8) == 0 {
					ref += string(rune(random.IntN(128)))
				} else {
					ref += pieces[random.IntN(len(pieces))]
				}
			}
			got, ok := r.plain(ref)
			if !ok {
				continue
			}
			shortcuts++
			want := ref
			if u, err := base.Parse(ref); err == nil {
				want = u.Href(false)
			}
			if got != want {
				t.Fatalf("%q on %s: %q, want %q", ref, address, got, want)
			}
		}
	}
	if shortcuts < 10_000 {
		t.Errorf("only %d links took the shortcut", shortcuts)
	}
}

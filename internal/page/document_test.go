package page

import (
	"strings"
	"testing"
	"unsafe"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/htmlindex"

	"hawk/match/css"
)

func selector(t testing.TB, source string) *css.Selector {
	t.Helper()
	s, err := css.CompileRelative(source)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func load(t testing.TB, body string, from Origin, o Options) *Document {
	t.Helper()
	d, err := Load([]byte(body), from, o)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// find gives the first match in a page.
func find(t testing.TB, markup, source string) Element {
	t.Helper()
	found := load(t, markup, Origin{}, Options{}).Select(selector(t, source))
	if len(found) == 0 {
		t.Fatalf("no %s in %s", source, markup)
	}
	return found[0]
}

func check[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestSamePageSavedDifferently(t *testing.T) {
	const page = "<!doctype html>\n<title>表</title><p class=Note>日本語\n" +
		"<table><tr><td title='一\n二'>三</table><pre>\n四\n</pre>"
	encoded := func(label, text string) string {
		codec, err := htmlindex.Get(label)
		if err != nil {
			t.Fatal(err)
		}
		text, err = codec.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	variants := map[string]string{
		"CRLF":       strings.ReplaceAll(page, "\n", "\r\n"),
		"CR":         strings.ReplaceAll(page, "\n", "\r"),
		"upper case": strings.Replace(strings.ToUpper(page), "NOTE", "Note", 1),
	}
	for _, label := range []string{"utf-8", "utf-16le", "utf-16be"} {
		variants[label] = encoded(label, page)
		variants[label+" with a BOM"] = encoded(label, "\uFEFF"+page)
	}
	for _, label := range []string{"shift_jis", "euc-jp", "iso-2022-jp", "gbk", "big5", "euc-kr"} {
		variants[label] = encoded(label, strings.Replace(page, "<title>", "<meta charset="+label+"><title>", 1))
	}
	want := ParseHTML(page).Root().OuterHTML()
	for name, body := range variants {
		d := load(t, body, Origin{}, Options{})
		check(t, name, d.Root().Without(selector(t, "meta")).OuterHTML(), want)
		check(t, name+": warnings", d.Warnings(), nil)
		check(t, name+": matches in standards mode", len(d.Select(selector(t, ".note"))), 0)
	}
}

func TestQuirksModeReachesSelectors(t *testing.T) {
	check(t, "text", find(t, "<p class=Note>a", ".note").Text(), "a")
}

func TestSyntax(t *testing.T) {
	const feed, other = "<rss><link>a</link></rss>", "<list><link>a</link></list>"
	link := func(body string, syntax Syntax) string {
		return load(t, body, Origin{}, Options{Syntax: syntax}).Root().First(selector(t, "link")).Text()
	}
	links := []string{link(feed, Auto), link(feed, HTML), link(other, Auto), link(other, XML)}
	check(t, "links", links, []string{"a", "", "", "a"})
	check(t, "root of empty HTML", load(t, "", Origin{}, Options{}).Root().Tag(), "html")
	check(t, "root of empty XML", load(t, "", Origin{}, Options{Syntax: XML}).Root().Exists(), false)
}

func TestMediaTypeAndNameCount(t *testing.T) {
	const list, chapter = "<list><link>a</link></list>", "<html><title/><p>a"
	for _, test := range []struct{ body, name, contentType, selector, want string }{
		{list, "-", "Application/XML; charset=utf-8", "link", "a"},
		{list, "-", "application/vnd.shop+xml", "link", "a"},
		{list, "LIST.XML.gz", "", "link", "a"},
		{list, "https://example.com/list.xml?page=2", "text/plain", "link", "a"},
		{list, "https://example.com/list.xml", "text/html", "link", ""},
		{chapter, "one.xhtml", "", "HTML > BODY > P", "a"},
		{chapter, "-", "application/xhtml+xml", "p", "a"},
		{chapter, "one.html", "", "title", "<p>a"},
	} {
		d := load(t, test.body, Origin{Name: test.name, ContentType: test.contentType}, Options{})
		check(t, test.name+" "+test.contentType, d.Select(selector(t, test.selector))[0].Text(), test.want)
	}
}

func TestParsingWaits(t *testing.T) {
	d := load(t, "<rss><a>", Origin{Name: "f", URL: "https://example.com/"}, Options{})
	before := []string{d.Source(), d.Text(), d.Resolve("x")}
	check(t, "before", before, []string{"f", "<rss><a>", "https://example.com/x"})
	check(t, "parsed", d.tree != nil, false)
	found := d.SelectSet(css.NewSet(selector(t, "rss"), selector(t, "b")))
	check(t, "matches", []int{len(found[0]), len(found[1])}, []int{1, 0})
	check(t, "warnings", len(d.Warnings()), 1)
}

func TestValidate(t *testing.T) {
	for o, want := range map[Options]string{
		{}: "",
		{Encoding: "Latin1", Base: "http://example.com"}: "",
		{Encoding: "klingon"}:                            "--encoding",
		{Base: "example.com/a"}:                          "--base",
		{Base: "localhost:8000"}:                         "--base",
	} {
		var flag string
		if err := o.Validate(); err != nil {
			flag, _, _ = strings.Cut(err.Error(), ":")
		}
		check(t, o.Encoding+o.Base, flag, want)
	}
}

// Only the quick builder's trees share memory with their pages.
func TestStringsDoNotPinThePage(t *testing.T) {
	deep := strings.Repeat("<i>", 600) + "<x-y k=v>t"
	for _, body := range []string{"<rss><x-y k='v'>t</x-y></rss>", "<x-y k=v>t", deep} {
		d := load(t, body, Origin{}, Options{})
		e := d.Select(selector(t, "x-y"))[0]
		kept := append(e.Lines(), e.Tag(), e.Text(), e.OwnText(), e.RawText(), e.InnerHTML())
		for name, value := range e.Attrs() {
			kept = append(kept, name, value)
		}
		address := func(s string) uintptr { return uintptr(unsafe.Pointer(unsafe.StringData(s))) }
		for _, s := range kept {
			if address(s)-address(d.Text()) < uintptr(len(body)) {
				t.Errorf("%.20s: %q lies in the page's text", body, s)
			}
		}
	}
}

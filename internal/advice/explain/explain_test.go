package explain

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/lang/pattern"
	"hawk/internal/page"
	"hawk/match/regex"
)

const shop = `<!doctype html><div class="card featured" id=top><div class=body>
<span class=price-tag data-sku=AB-12>1 <b>kg</b></span><h2 class=Card_title__3xK9a>Rope &amp; twine</h2><a
href=/a.pdf>Sheet</a></div></div>
<template><p class=later>soon</template><!-- <table id=stats><tr><td>1</table> --><iframe src=/frame></iframe>
<script type=text/template><i class=draft></i></script><script>e.className = "lazy-item"</script>`

func explainOn(markup string, p target) string {
	report := newReport([]target{p})
	report.Observe(page.ParseHTML(markup), []int{0})
	return report.String()
}

func selector(t testing.TB, src string) target {
	t.Helper()
	matcher, err := pattern.CompileSelector(src)
	if err != nil {
		t.Fatal(err)
	}
	return target{place: "p:1:1", matcher: matcher}
}

func TestSelectors(t *testing.T) {
	for _, test := range [][2]string{
		{".body > .pricetag", ".body has 1 match, but .body > .pricetag has none"},
		{".body > .pricetag", "did you mean .body > .price-tag? It has 1 match"},
		{".zzz .body h2", ".body h2 alone has 1 match"},
		{".Price-Tag", ".price-tag? It has 1 match (case matters here)"},
		{"#card", "did you mean .card?"},
		{".top", "did you mean #top?"},
		{"card", "did you mean .card?"},
		{".card featured", "did you mean .card.featured?"},
		{".card .featured", "did you mean .card.featured?"},
		{".card.body", "did you mean .card .body?"},
		{".card > h2", "did you mean .card h2?"},
		{"span + a", "did you mean span ~ a?"},
		{"p.price-tag", "did you mean .price-tag?"},
		{"h3", "did you mean h2?"},
		{"dvi.crad > spn", "did you mean div.card span?"},
		{".Card_title__9zzQ1", `did you mean [class*="Card_title__"]?`},
		{".price", "did you mean .price-tag?"},
		{"[data-sku=ab-12]", `did you mean [data-sku="AB-12"]?`},
		{"[sku]", "did you mean [data-sku]?"},
		{"a[href=pdf]", `did you mean a[href*="pdf"]?`},
		{"span[data-sku=zzz]", `values of data-sku there: "AB-12"`},
		{"h2:first-child", "did you mean h2:first-of-type?"},
		{".body > ul", "what is there: span.price-tag (1), h2.Card_title__3xK9a (1), a (1)"},
		{"b span", "did you mean span b? It has 1 match (the outer element comes first)"},
		{"#top > section:nth-child(1) > h2", "did you mean #top h2?"},
		{".card:has(.pricetag)", "did you mean .card:has(.price-tag)?"},
		{".body:has(> .pricetag)", "did you mean .body:has(> .price-tag)?"},
		{".card:has(> h2)", "did you mean .card:has(h2)?"},
		{"span:nth-child(0)", "did you mean span:nth-child(1)?"},
		{"div:nth-of-type(2)", "not among the matches"},
		{"span strong", "did you mean span b?"},
		{"a.href", "did you mean a[href]?"},
		{"a[text=Sheet]", `did you mean a:contains("Sheet")?`},
		{`[class="featured card"]`, "did you mean .featured.card?"},
		{`a:contains("Shet")`, `the nearest text there: "Sheet"`},
		{`a:contains("Download")`, `texts there: "Sheet"`},
		{".later", "inside a <template>"},
		{"#stats td", "inside a comment"},
		{".draft", "inside the text of a <script>"},
		{".lazy-item", `a script mentions "lazy-item"`},
		{"video", `1 frame, such as "/frame"`},
		{"video, #card", "did you mean .card?"},
	} {
		if got := explainOn(shop, selector(t, test[0])); !strings.Contains(got, test[1]) {
			t.Errorf("%s: want %q in:\n%s", test[0], test[1], got)
		}
	}
}

func TestXPaths(t *testing.T) {
	for _, test := range [][2]string{
		{"//div/span/u/b", "the matches run out at /u: //div/span has 1 match, but //div/span/u has none"},
		{"//div/span/u/b", "what is there: b (1)"},
		{"//video/@src", "the matches run out at the first step: the page has no //video"},
		{"//u | //video", "the page has no //video"},
		{"(//div/u)[1]/b", "the matches run out at /u:"},
		{"(//div)[3]/b", "the matches run out at [3]: (//div) has 2 matches"},
		{"/html/body/h2", "did you mean /html/body//h2?"},
		{"//spn/b", "did you mean //span/b?"},
		{"//span/@sku", "did you mean //span/@data-sku?"},
		{"//div.card/div", "did you mean //div[has-class('card')]/div?"},
		{"//a/href", "did you mean //a/@href?"},
		{"//a/text", "did you mean //a/text()?"},
		{"//a/@title", "attributes there: href"},
		{"//h2/following-sibling::u", "what is there: a (1)"},
		{"//div[@class='card']/div", "did you mean //div[has-class('card')]/div?"},
		{"//div[has-class('crad')]", "did you mean //div[has-class('card')]?"},
		{"//a[href='/a.pdf']", "did you mean //a[@href='/a.pdf']?"},
		{"//span[text()='1 kg']", "did you mean //span[normalize-space()='1 kg']?"},
		{"//h2[contains(., 'rope')]", "did you mean //h2[contains(lower-case(.), 'rope')]?"},
		{"//a[@href='pdf']", "did you mean //a[contains(@href, 'pdf')]?"},
		{"//span[@data-sku='zzz']", `values of @data-sku there: "AB-12"`},
		{"//div[0]", "positions count from 1"},
		{"//div[2]", "did you mean (//div)[2]?"},
		{"//table", "inside a comment"},
	} {
		if got := explainOn(shop, selector(t, test[0])); !strings.Contains(got, test[1]) {
			t.Errorf("%s: want %q in:\n%s", test[0], test[1], got)
		}
	}
}

func TestNotesOnInputs(t *testing.T) {
	const form = `<form><input type=hidden name=token><input name=who><input type=password name=secret></form>`
	const shell = `<div id=app></div><script src=a.js></script>`
	article := strings.Repeat("<p>A long story.", 200)
	moved := page.Origin{URL: "http://h/new", RedirectedFrom: "http://h/old"}
	rendered := page.Origin{Rendered: true, JSONRequests: []string{"http://h/api?page=1"}}
	for _, test := range []struct {
		markup         string
		origin         page.Origin
		want, unwanted string
	}{
		{article + form, moved, "http://h/old was redirected to http://h/new", "login"},
		{form, moved, `fetch("http://h/new", {"fresh": 1})`, "--render"},
		{form, page.Origin{}, `{"who": env("LOGIN"), "secret": env("PASSWORD")}`, "redirected"},
		{article + form, page.Origin{URL: "http://h/sign_in"}, "login form", "redirected"},
		{"<input type=password>", moved, "--sign-in", "submit"},
		{shell, rendered, "1 request for JSON", "--render"},
		{shell, rendered, `    fetch("http://h/api?page=1")`, "more"},
	} {
		doc, err := page.Load([]byte(test.markup), test.origin, page.Options{})
		if err != nil {
			t.Fatal(err)
		}
		report := newReport([]target{selector(t, ".order")})
		report.Observe(doc, []int{0})
		if got := report.String(); !strings.Contains(got, test.want) || strings.Contains(got, test.unwanted) {
			t.Errorf("%.40s: want %q and no %q in:\n%s", test.markup, test.want, test.unwanted, got)
		}
	}
}

func TestRegexes(t *testing.T) {
	for src, want := range map[string]string{
		`"1 kg"`:    `it matches "1 kg" in the text that a reader sees`,
		`"e & t"`:   "entities",
		`1\skg|a/b`: `find_all(text(), regex("1\\skg|a/b"))`,
		`rope`:      `the page has "Rope"; start the regex with (?i)`,
		`Q*`:        "only the empty string",
	} {
		re, err := regex.Compile(src)
		if err != nil {
			t.Fatal(err)
		}
		if got := explainOn(shop, target{matcher: pattern.Regex{Regex: re}}); !strings.Contains(got, want) {
			t.Errorf("%s: want %q in:\n%s", src, want, got)
		}
	}
}

func TestScripts(t *testing.T) {
	state := "<script>window.__STATE__ = {" + strings.Repeat(`"a":1,`, 20) + "}</script>"
	for markup, want := range map[string]string{
		`<div id=app></div><script src=a.js></script>`:                                "--render",
		`<div id=__next></div><script id=DATA type=application/json>{"a":1}</script>`: "[@ script#DATA @]",
		`<h1>Shop</h1><noscript>Turn JavaScript on</noscript><script></script>`:       "built by JavaScript",
		`<h1>Shop</h1><script src=a.js></script>`:                                     "",
		`<div id=app>` + strings.Repeat("<p>Served whole.", 80) + `</div>` + state:    "",
		`<div id=app></div>`: "",

		`<h1>Loading</h1>` + state: `contains("__STATE__") @] { print(to_json(find_json(text(), "__STATE__"))) }`,

		`<div id=app></div><script></script><script type=application/ld+json>{"@type":"Book"}</script>`: "schema()",
	} {
		scripts := ScriptsOf(page.ParseHTML(markup))
		advice := strings.Join(scripts.Advice(), "\n")
		if scripts.BuildPage != (want != "") || !strings.Contains(advice, want) {
			t.Errorf("%.70s: BuildPage is %v; want %q in %q", markup, scripts.BuildPage, want, advice)
		}
	}
}

func TestPageTextCannotDriveTheTerminal(t *testing.T) {
	got := explainOn("<p class='a\x1b[2J\u009b\u202e'>", selector(t, ".zzz"))
	if !strings.Contains(got, "the page has: p.a") || strings.ContainsAny(got, "\x1b\u009b\u202e") {
		t.Errorf("got %q", got)
	}
}

func TestSplit(t *testing.T) {
	for src, want := range map[string][]string{
		"ul>li.a#b[c='], ']:not(d, e)": {"ul", " > li", ".a", "#b", "[c='], ']", ":not(d, e)"},
		"table . wide /* a, b */ tr":   {"table", ".wide", " tr"},
		`#\31 23~dc\:x, a`:             {`#\31 23`, ` ~ dc\:x`, "a"},
	} {
		var got []string
		for _, c := range split(src) {
			c[0].join = ""
			for _, p := range c {
				got = append(got, p.join+p.text)
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", src, diff)
		}
	}
}

func FuzzSelector(f *testing.F) {
	for _, seed := range []string{
		".card > p.x", `a[href$=".x" i], #\31 `, "table . wide", "*|p:has(> b) ~ i", "[a=“b c”]", "a/**/.b",
		"b:has(> .x) p > i:nth-child(0)", "(//div)[1]/span[@class='x']/@y", "//a[contains(., 'x')] | /b",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, src string) {
		if _, err := pattern.CompileSelector(src); err != nil {
			return
		}
		if got := explainOn(shop, selector(t, src)); strings.Count(got, "\n") < 2 {
			t.Errorf("%q has no explanation: %s", src, got)
		}
	})
}

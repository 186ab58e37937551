package markdown

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/page"
)

// convert gives the Markdown of a page, and checks that the page is unchanged.
func convert(t testing.TB, markup string) string {
	t.Helper()
	doc, err := page.Load([]byte(markup), page.Origin{URL: "https://s.example/a/"}, page.Options{Encoding: "utf-8"})
	if err != nil {
		t.Fatal(err)
	}
	before := doc.Root().OuterHTML()
	text, err := Of(doc.Root())
	if err != nil {
		t.Fatal(err)
	}
	if doc.Root().OuterHTML() != before {
		t.Errorf("%s: the page was changed", markup)
	}
	return text
}

type example struct{ markup, want string }

// checkAll compares each example's Markdown. In want, an acute accent stands for a backtick.
func checkAll(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		if diff := cmp.Diff(strings.ReplaceAll(e.want, "´", "`"), convert(t, e.markup)); diff != "" {
			t.Errorf("%s\n(-want +got):\n%s", e.markup, diff)
		}
	}
}

func TestBlocks(t *testing.T) {
	checkAll(t, []example{
		{"<title>x</title><h1>a<br>b</h1><h2></h2>c<div>d</div><hr>e", "# a b\n\nc\n\nd\n\n---\n\ne"},
		{"<br>a<br>b<br><br>c<br>", "a  \nb\n\nc"},
		{"a<p hidden>x</p><i style=display:none>x</i><script>x</script><svg><title>x</title></svg>", "a"},
		{"<blockquote>a<blockquote>b</blockquote><pre>c\n\n d</pre>", "> a\n>\n> > b\n>\n> ´´´\n> c\n>\n>  d\n> ´´´"},
		{"<h2>a<a href=#a>¶</a></h2>", "## a"},
	})
}

func TestLists(t *testing.T) {
	checkAll(t, []example{
		{"<ul><li>a<ul><li>b</ul><li hidden>x<li><p>c<p>d</ul>", "- a\n  - b\n- c\n\n  d"},
		{"<ol start=9><li>a<li>b<pre>c\nd</pre></ol>", "9. a\n10. b\n\n    ´´´\n    c\n    d\n    ´´´"},
		{"<ol reversed><li>a<li>b<li value=7>c</ol>", "3. a\n2. b\n7. c"},
		{"<ul>above<li>a</li><ul><li>b</ul><div><li>c</div></ul>", "above\n\n- a\n  - b\n- c"},
		{"<ul><li><input type=checkbox checked> a<li><input type=checkbox>b</ul>", "- [x] a\n- [ ] b"},
		{"<ul><li>a<ol start=2><li>b</ol></ul>", "- a\n\n  2. b"},
	})
}

func TestMarks(t *testing.T) {
	checkAll(t, []example{
		{"a<b> b <strong>c</strong></b><b>d </b><i></i><i>e</i> <s>f</s>", "a **b cd** *e* ~~f~~"},
		{"<b><p>a<p>b</p></b>", "**a**\n\n**b**"},
		{"<b>Note:</b>this", "Note:this"},
		{"10<sup>2</sup> H<sub>2</sub>O<sup><a href=/n>1</a></sup>",
			"10<sup>2</sup> H<sub>2</sub>O[1](https://s.example/n)"},
	})
}

func TestLinksAndImages(t *testing.T) {
	checkAll(t, []example{
		{"<a href='b?q=1+2&r=/x;y'>a</a>", "[a](https://s.example/a/b?q=1+2&r=/x;y)"},
		{"<a href='/K_(b)'>a</a> <a href='/)('>b</a>", "[a](https://s.example/K_(b)) [b](https://s.example/%29%28)"},
		{"<a href=/x><h3>a</h3><p>b</p></a>", "### [a](https://s.example/x)\n\n[b](https://s.example/x)"},
		{"<a href=' Java\tScript:f()'>a</a> <a name=x>b</a><a href=/x></a>", "a b"},
		{"<img src=p.png alt='a [b]'>", `![a \[b\]](https://s.example/a/p.png)`},
		{"<img src=blank.gif data-src=/p><noscript><img src=/p></noscript>", "![](https://s.example/p)"},
		{"<img src='data:image/gif;base64,AA' srcset='/w,1 1x,/w,2 2x, /s'>", "![](https://s.example/w,2)"},
		{"a<img src='data:image/png;base64,AAAA'><img src=/track width=1 height=1>", "a"},
	})
}

func TestCode(t *testing.T) {
	checkAll(t, []example{
		{"<pre><code class='x language-go'>a <b>&lt;</b> b<i hidden>x</i><br>c</code></pre>", "´´´go\na < b\nc\n´´´"},
		{"<div class=highlight-python><div class=highlight><pre>a</pre>", "´´´python\na\n´´´"},
		{"<pre class='brush: js;'>```\na</pre>", "´´´´js\n´´´\na\n´´´´"},
		{"<pre data-lang='a`b'>c</pre>", "´´´\nc\n´´´"},
		{"<code>a*<b>b</b>`c</code> <code><a href=/f>f</a></code>", "´´a*b´c´´ [´f´](https://s.example/f)"},
	})
}

func TestTables(t *testing.T) {
	checkAll(t, []example{
		{"<table><caption>c<tr><td>a<td align=right>b<tr><td>1<td>2", "c\n\n| a | b |\n|---|--:|\n| 1 | 2 |"},
		{
			"<table><tr><th>a<th>b<th>c<tr><td rowspan=2 colspan=2>1<td>2<tr><td>3<tr><td colspan=999>4",
			"| a | b | c |\n|---|---|---|\n| 1 | 1 | 2 |\n| 1 | 1 | 3 |\n| 4 | 4 | 4 |",
		},
		{"<table><tr><th>a<tr><td><ul><li>1<li>2</ul>3<br>4", "| a |\n|---|\n| 1<br>2<br>3<br>4 |"},
		{"<table><tr><th>a|b<tr><td><code>c|d</code>", "| a\\|b |\n|---|\n| ´c\\|d´ |"},
		{"<table><tr><td>menu<td><h1>a</h1><tr><td>b<td>c", "menu\n\n# a\n\nb c"},
		{"<table><tr><td>a<td><table><tr><th>b<tr><td>c</table>", "a\n\n| b |\n|---|\n| c |"},
		{"<table role=presentation><tr><td>a<td>b<tr><td>c<td>d", "a b\n\nc d"},
	})
}

func TestTextStaysText(t *testing.T) {
	checkAll(t, []example{
		{"<p># a<p>1<span>.</span> b<p>- c<p>-5 and a - b", "\\# a\n\n1\\. b\n\n\\- c\n\n-5 and a - b"},
		{"*a* _b_ snake_case [c](d) `e` ~f~ \\", `\*a\* \_b\_ snake_case \[c\](d) \´e\´ \~f\~ \\`},
		{"&lt;script&gt; &amp;copy; R&amp;D", "&lt;script&gt; &amp;copy; R&D"},
		{"Look!<a href=/x>a</a>", `Look\![a](https://s.example/x)`},
		{"a | b<br>:- | -<br>===", "a | b  \n\\:- | -  \n\\==="},
		{"<p>a\x07\x1b\uf002b", "ab"},
	})
}

func TestOutputStaysInProportion(t *testing.T) {
	for _, markup := range []string{
		strings.Repeat("<ul><li>item", 2000),
		strings.Repeat("<blockquote>item", 2000),
		strings.Repeat("<table><tr><td>item", 2000),
		"<table><tr><th>a" + strings.Repeat("<tr><td colspan=1000>item", 2000),
		"<table><tr>" + strings.Repeat("<th>a", 2000) + strings.Repeat("<tr><td>item", 2000),
	} {
		text := convert(t, markup)
		if items := strings.Count(text, "item"); items != 2000 || len(text) > 10*len(markup) {
			t.Errorf("%.40s gives %d items in %d bytes", markup, items, len(text))
		}
	}
}

func BenchmarkOf(b *testing.B) {
	section := "<h2>Tides</h2><p>See <a href=/map>the <b>map</b></a>, and mind the mud.<ul><li>cod<li>eel</ul>"
	root := page.ParseHTML(strings.Repeat(section, 200)).Root()
	for b.Loop() {
		if _, err := Of(root); err != nil {
			b.Fatal(err)
		}
	}
}

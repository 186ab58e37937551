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
	text := Of(doc.Root())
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
		{"<ol reversed><li>a<li>b<li value=7>c</ol>", "3. a\n2) b\n7. c"},
		{"<ol><li>a</ol><ol><li>b</ol><ol start=2><li>c</ol>d<ol><li>e</ol>", "1. a\n\n1) b\n\n2) c\n\nd\n\n1. e"},
		{"<ul>above<li>a</li><ul><li>b</ul><div><li>c</div></ul>", "above\n\n- a\n  - b\n- c"},
		{"<ul><li><input type=checkbox checked> a<li><input type=checkbox>b</ul>", "- [x] a\n- [ ] b"},
		{"<ul><li>a<ol start=2><li>b</ol></ul>", "- a\n\n  2. b"},
	})
}

func TestMarks(t *testing.T) {
	checkAll(t, []example{
		{"a<b> b <strong>c</strong></b><b>d </b><i></i><i>e</i> <s>f</s>", "a **b cd** *e* ~~f~~"},
		{"<b><p>a<p>b</p></b>", "**a**\n\n**b**"},
		{"a<b><a href=/x>b</a></b>", "a[**b**](https://s.example/x)"},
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

func TestCodeLanguage(t *testing.T) {
	for markup, want := range map[string]string{
		"<pre><span class=highlight-x>a":                                 "",
		"<pre class='highlight-line language-c'>a":                       "c",
		"<div class=highlight-wrapper data-lang=en><pre>a":               "",
		"<div class='highlight highlight-source-go'><pre>a":              "go",
		"<pre lang=ruby>a":                                               "ruby",
		"<pre class=brush:sql;>a":                                        "sql",
		"<div class=language-js><table><tr><td class=gutter>1<td><pre>a": "js",
	} {
		checkAll(t, []example{{markup, "´´´" + want + "\na\n´´´"}})
	}
}

func TestLineNumbersStayOutOfCode(t *testing.T) {
	for _, markup := range []string{
		"<pre><span class=linenos>1</span>a\n<span class=linenos>2</span>\n<span class=linenos>3</span>  2",
		"<pre><code><span class=line><span class=ln>1</span><span>a\n\n</span></span><span class=ln>3</span>  2",
		"<pre><span style='user-select: none'> 1 </span>a\n\n<span style='user-select: none'> 3 </span>  2",
		"<pre><div><span class=lineNumber>1</span>a</div>\n<div><br></div>\n<div><b class=line-no>3</b>  2</div>",
		"<div><pre>a\n\n  2</pre><div class=line-numbers-wrapper><span>1</span><br><span>2</span></div></div>",
		"<table><tr><td class=linenos><div><pre>1\n2\n3</pre></div><td class=code><div><pre>a\n\n  2</pre></table>",
		"<pre><code>a\n\n  2</code><ul class=pre-numbering><li>1<li>2<li>3</ul></pre>",
		"<pre><code><a href=#1 data-nosnippet>1</a>a\n\n<a href=#3 data-nosnippet>3</a>  2",
		"<pre><span style='margin-right:0.4em;color:#7f7f7f'>1</span>a\n\n  2",
		"<table><tr><td><pre>1\n2\n3</pre><td><pre>a\n\n  2</pre></table>",
		"<pre><code><table><tr><td class='gutter gl'><pre>1\n2\n3</pre><td><pre>a\n\n  2\n</pre></table>",
		"<table><tr><td class=blob-num><td>a\n<tr><td class=blob-num><td>\n<tr><td class=blob-num><td>  2</table>",
		"<table><tr><td class=gutter><div>1</div><div>2</div><td><div><code>a</code></div><div>&nbsp;</div>" +
			"<div><code>&nbsp;&nbsp;</code><code>2</code></div></table>",
	} {
		checkAll(t, []example{{markup, "´´´\na\n\n  2\n´´´"}})
		if text := page.ParseHTML(markup).Root().Text(); text != "a 2" {
			t.Errorf("%s has the text %q", markup, text)
		}
	}
	checkAll(t, []example{
		{"<pre class=line-numbers><code>42</code></pre><pre>a</pre>", "´´´\n42\n´´´\n\n´´´\na\n´´´"},
		{"Bus <span class=line-number>42</span>", "Bus 42"},
		{"<table><tr><th>a<th>b<tr><td class=line-number>1<td class=code>A2", "| a | b |\n|---|---|\n| 1 | A2 |"},
	})
}

func TestTextThatAStylePreformats(t *testing.T) {
	checkAll(t, []example{
		{"<div style='white-space:pre'><div>a</div><br><div>  b</div>", "´´´\na\n\n  b\n´´´"},
		{"<p style='white-space:pre-wrap'>a\n  b", "´´´\na\n  b\n´´´"},
		{"<p style='white-space:pre-wrap'>a <b>b</b>\nc\n\nd</p>e\nf", "a **b**  \nc\n\nd\n\ne f"},
		{"<p style='white-space:pre-line'>a\n   b <i style='white-space:normal'>c\nd", "a  \nb *c d*"},
		{"a <span style='white-space:pre'>b c</span>", "a b c"},
	})
}

func TestFormulas(t *testing.T) {
	const half = "<math><mfrac><mn>1</mn><mn>2</mn></mfrac></math>"
	const withTeX = `<math><semantics><mfrac><mn>1</mn><mn>2</mn></mfrac>
		<annotation encoding=application/x-tex>{\displaystyle \frac{1}{2}}</annotation></semantics></math>`
	const script = `<script type=math/tex>\frac{1}{2}</script>`
	for _, test := range []struct{ markup, text, want string }{
		{"<math><mfrac linethickness=0><mn>5</mn><mn>2</mn></mfrac></math>", "5 2", "5 2"},
		{"3" + half + "4", "3 1/2 4", "3 1/2 4"},
		{"<span class=katex><span>" + withTeX + "</span><span aria-hidden=true>21", "1/2", `$\frac{1}{2}$`},
		{"<span class=katex><span style=top:-2em>2</span><span style=top:-3em>1", "2 1", "2 1"},
		{"<span class=mwe-math-element><span hidden>" + withTeX + "</span><img src=f>", "1/2", `$\frac{1}{2}$`},
		{"<span class=MathJax_Preview>1/2</span>" + script, `\frac{1}{2}`, `$\frac{1}{2}$`},
		{"<span class=MathJax><nobr>12</nobr><span>" + half + "</span></span>" + script, "1/2", `$\frac{1}{2}$`},
		{"<mjx-container><mjx-math>12</mjx-math><mjx-assistive-mml>" + half, "1/2", "1/2"},
		{"<mjx-container><mjx-msup><mjx-mn><mjx-c class=mjx-c33></mjx-mn><mjx-mn><mjx-c class=mjx-c32>", "3^2", "3^2"},
		{"<math><msqrt><msub><mi>a</mi><mrow><mi>n</mi><mo>+</mo><mn>1</mn>", "√(a_(n+1))", `√(a\_(n+1))`},
		{"<math><mtable><mtr><mtd><mn>1</mn></mtd><mtd><mn>2</mn></mtd></mtr><mtr><mtd><mn>3", "1 2; 3", "1 2; 3"},
		{"<script type=math/tex>a<b *c*</script>", "a<b *c*", "$´a<b *c*´$"},
	} {
		checkAll(t, []example{{"<p>" + test.markup, test.want}})
		if text := page.ParseHTML("<p>" + test.markup).Root().Text(); text != test.text {
			t.Errorf("%s has the text %q, want %q", test.markup, text, test.text)
		}
	}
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
		{"http://u.example/a_b, http://u.example/~a.", "http://u.example/a_b, <http://u.example/~a>."},
		{"Look!<a href=/x>a</a>", `Look\![a](https://s.example/x)`},
		{"a | b<br>:- | -<br>===", "a | b  \n\\:- | -  \n\\==="},
		{"<p>a\x07\x1bb", "ab"},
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
		Of(root)
	}
}

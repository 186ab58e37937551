package page

import (
	"maps"
	"testing"
)

func tags(elements ...Element) []string {
	var names []string
	for _, e := range elements {
		names = append(names, e.Tag())
	}
	return names
}

func TestNavigation(t *testing.T) {
	b := find(t, "<p>1<i></i>2<!--c--><b><u></u>3<s></s></b>4<template><q></q></template>", "b")
	template := b.NextSibling()
	check(t, "around", tags(b.Parent(), b.PrevSibling(), template, template.NextSibling()),
		[]string{"p", "i", "template", ""})
	check(t, "children", tags(b.Children()...), []string{"u", "s"})
	check(t, "children of a template", tags(template.Children()...), nil)
	check(t, "searches", tags(b.First(selector(t, "s")), b.First(selector(t, "i")), b.Closest(selector(t, "p"))),
		[]string{"s", "", "p"})
	check(t, "select", tags(b.Select(selector(t, "> *"))...), []string{"u", "s"})
	check(t, "parent of the root", b.Closest(selector(t, "html")).Parent().Exists(), false)
	check(t, "handle", b.Matches(selector(t, b.Handle())), true)
	check(t, "identity", b.Children()[0].Parent() == b, true)
}

func TestAbsentElement(t *testing.T) {
	var e Element
	all := selector(t, "*")
	value, has := e.Attr("id")
	check(t, "strings", e.Tag()+value+e.Handle()+e.Text()+e.OwnText()+e.RawText()+e.InnerHTML()+e.OuterHTML(), "")
	check(t, "tests", e.Exists() || has || e.Matches(all) || e.Node() != nil, false)
	check(t, "lists", len(e.Lines())+len(e.Select(all))+len(e.Children())+len(maps.Collect(e.Attrs())), 0)
	check(t, "searches", tags(e.First(all), e.Closest(all), e.Without(all)), make([]string, 3))
	check(t, "neighbours", tags(e.Parent(), e.NextSibling(), e.PrevSibling()), make([]string, 3))
	rows, rowsErr := e.Rows()
	header, records, recordsErr := e.Records()
	check(t, "tables", rows == nil && header == nil && records == nil && rowsErr == nil && recordsErr == nil, true)
}

func TestAttributes(t *testing.T) {
	svg := find(t, "<SVG VIEWBOX=1 xlink:href=2 data-É=3><lineargradient/></svg>", "svg")
	check(t, "all", maps.Collect(svg.Attrs()), map[string]string{"viewBox": "1", "xlink:href": "2", "data-É": "3"})
	check(t, "tags", tags(svg, svg.Children()[0]), []string{"svg", "linearGradient"})
	for name, want := range map[string]string{
		"viewBox": "1", "viewbox": "1", "XLINK:href": "2", "href": "", "data-é": "",
	} {
		got, _ := svg.Attr(name)
		check(t, name, got, want)
	}
	rss := find(t, "<rss isLive='1'/>", "rss")
	_, exact := rss.Attr("isLive")
	_, folded := rss.Attr("islive")
	check(t, "in XML", []bool{exact, folded}, []bool{true, false})
}

func TestWithout(t *testing.T) {
	p := find(t, "<div><p>a<sup>1<sup>2</sup></sup>b<i>c</i></p></div>", "p")
	trimmed := p.Without(selector(t, "div sup, p"))
	check(t, "copy", trimmed.OuterHTML(), "<p>ab<i>c</i></p>")
	check(t, "search in the copy", trimmed.First(selector(t, "i:first-child")).Text(), "c")
	check(t, "parent of the copy", trimmed.Parent().Exists(), false)
	check(t, "original", p.Text(), "a12bc")
}

// The expected HTML is Chromium 156's.
func TestMarkup(t *testing.T) {
	for _, test := range [][2]string{
		{`it's "a"&nbsp;&amp;&lt;&gt;©<br/><img>`, `it's "a"&nbsp;&amp;&lt;&gt;©<br><img>`},
		{`<p title='<"&nbsp;&amp;>&#39;' hidden>`, `<p title="&lt;&quot;&nbsp;&amp;&gt;'" hidden=""></p>`},
		{"<pre>\n\na</pre><textarea>\n\n<b></textarea>", "<pre>\na</pre><textarea>\n&lt;b&gt;</textarea>"},
		{"<script>a<b&&c</script><style>a>b{}</style>", "<script>a<b&&c</script><style>a>b{}</style>"},
		{"<xmp><</xmp>", "<xmp><</xmp>"},
		{"<noscript>a&lt;<b>c</b></noscript>", "<noscript>a&lt;<b>c</b></noscript>"},
		{
			"<svg xlink:href=a><style>a>b</style><link/></svg>",
			`<svg xlink:href="a"><style>a&gt;b</style><link></link></svg>`,
		},
		{"<template><td>a</template><!-- b -->", "<template><td>a</td></template><!-- b -->"},
	} {
		check(t, test[0], find(t, "<body>"+test[0], "body").InnerHTML(), test[1])
	}
	check(t, "inside a script", find(t, "<script>a<b</script>", "script").InnerHTML(), "a<b")
	check(t, "inside a template", find(t, "<template><b>a</b></template>", "template").InnerHTML(), "<b>a</b>")
	rss := find(t, "<rss a='&#10;'><link>&nbsp;<![CDATA[<]]></link><x:Y></x:Y><script>&amp;</script></rss>", "rss")
	check(t, "XML", rss.OuterHTML(),
		"<rss a=\"&#10;\"><link>\u00A0&lt;</link><x:Y/><script>&amp;</script></rss>")
}

// These two differ from a browser, and docs/maintaining.md says so.
func TestKnownDifferences(t *testing.T) {
	check(t, "markup", find(t, "<p><a id=1 href=2><!--&lt;-->", "p").InnerHTML(), `<a href="2" id="1"><!--<--></a>`)
}

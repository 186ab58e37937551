package quick

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/net/html"
)

func numbered(format string, n int) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, format, i)
	}
	return out.String()
}

// A decline is safe but slow, so these tests say what must not be declined.
func TestTakesWhatRealPagesHave(t *testing.T) {
	var arena Arena
	for _, text := range []string{
		"",
		"<ul><li>a<li><p>b<p>c</ul><dl><dt>d<dd>e",
		"<TABLE> <FORM><input type=hidden><TR><TD>a<TD><font>b</TR></font></div><tr><th>c</table>",
		"<table><caption>a<col><thead><tr><th>b<tbody><tr><td>c",
		"<p><b>a<p>b</b>c<a href=1><div>d<a href=2>e</div></a>",
		"<svg viewbox='0 0 1 1'><title>a</title><use xlink:href=#b /><foreignObject><p>c</p></foreignObject></svg>",
		"<math><mi>x</mi><annotation-xml encoding=text/html><p>a</p></annotation-xml></math>",
		"<template>\n<tr><td>a</td></tr>\n</template><select><optgroup><option>b<option>c</select>",
		"<head><noscript><img src=a></noscript><meta></head><body class=b><body id=c></span></p></br></html><!--d-->e",
		"<script><!--\ndocument.write('<script></script>')\n//--></script><textarea>\n&lt;<b></textarea>",
		"<a href='?a=1&copy=2&amp;b'>&copy &#150; &unknown; a < b</a><p class='cut sho",
		"<p" + numbered(" a%d=1", maxAttributes) + ">" + numbered("<i a=%d b c></i>", 2000),
		strings.Repeat("<div>", maxDepth-bodyIndex),
		strings.Repeat("a&amp;", 5000) + strings.Repeat("b</x>", 5000),
	} {
		if err := compare(t, text, &arena); err != nil {
			t.Errorf("%.80q: %v", text, err)
		}
	}
}

func TestDeclines(t *testing.T) {
	for _, test := range []struct{ text, reason string }{
		{"a\x00", "a NUL or CR character"},
		{"a\r\n", "a NUL or CR character"},
		{"<!-- a", "an unclosed comment or declaration"},
		{"<template>", "an unclosed template"},
		{"</head><template></template>", "a template between the head and the body"},
		{"<frameset>", "a frameset or plaintext element"},
		{"<table>a", "content outside the cells of a table"},
		{"<table><caption><th>", "a <th> in a caption"},
		{"<svg><desc><template></template>", "a template in SVG or MathML"},
		{"<svg><tr>", "an HTML name in SVG or MathML"},
		{strings.Repeat("<div>", maxDepth), "too deep"},
		{strings.Repeat("<table><td><object></table>", 2*maxDepth), "too deep"},
		{"<p" + numbered(" a%d", maxAttributes+1) + ">", "too many attributes"},
		{numbered("<body a%d>", maxAttributes+1), "too many attributes"},
		{"<p>" + numbered("<b id=%d>", 100) + strings.Repeat("<p>a", 100), "too much reopened formatting"},
	} {
		if _, err := Parse(test.text, new(Arena)); err == nil || err.Error() != test.reason {
			t.Errorf("%.40q: got %v, want %s", test.text, err, test.reason)
		}
	}
}

func TestForeignNames(t *testing.T) {
	var text strings.Builder
	for name := range strings.FieldsSeq(svgElementNames + " feDropShadow") {
		fmt.Fprintf(&text, "<%s %s definitionURL xml:lang xml:base xmlns xmlns:xlink></%[1]s>", name, svgAttributeNames)
	}
	for _, root := range []string{"<svg>", "<math>", "<div>"} {
		if err := compare(t, root+text.String(), new(Arena)); err != nil {
			t.Error(err)
		}
	}
}

func stringsOf(doc *html.Node) []string {
	var all []string
	for n := range doc.Descendants() {
		all = append(all, n.Data)
		for _, a := range n.Attr {
			all = append(all, a.Key, a.Val)
		}
	}
	return all
}

func TestResetReusesMemoryButNotStrings(t *testing.T) {
	page := func(word string) string {
		return numbered("<X-"+word+" ID='"+word+"&amp;%d'>"+word+"&lt;</i>"+word+"</X-"+word+">", 500)
	}
	var arena Arena
	doc, err := Parse(page("old"), &arena)
	if err != nil {
		t.Fatal(err)
	}
	kept := stringsOf(doc)
	size := arena.Size()
	want := strings.Join(kept, " ")
	arena.Reset()
	for range 3 {
		if err := compare(t, page("new"), &arena); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(want, strings.Join(kept, " ")); diff != "" {
		t.Error(diff)
	}
	if size == 0 || arena.Size() != size {
		t.Errorf("the arena went from %d to %d bytes", size, arena.Size())
	}
}

// BenchmarkGrowth parses each hostile shape at two sizes, which should run at the same speed.
func BenchmarkGrowth(b *testing.B) {
	deep := strings.Repeat("<span>", maxDepth-10)
	for _, shape := range []struct{ name, start, unit string }{
		{"stray end tags", deep, "a</x>"},
		{"items", deep, "<li></li>"},
		{"formatting", numbered("<b id=%d>", maxDepth-10), "<b id=x></b>"},
		{"adoption", "", "<b><div>a</b></div>"},
		{"attributes", "", "<p" + numbered(" a%03d", maxAttributes) + ">"},
		{"roots", "<body" + numbered(" a%03d", maxAttributes-1) + ">", "<body a254>"},
		{"references", "", "&a&#1"},
		{"script", "<script>", "<!--<script>"},
	} {
		for _, size := range []int{100_000, 1_000_000} {
			text := shape.start + strings.Repeat(shape.unit, size/len(shape.unit))
			b.Run(fmt.Sprintf("%s/%d", shape.name, size), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					if _, err := Parse(text, new(Arena)); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

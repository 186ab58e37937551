package quick

import (
	"fmt"
	"strconv"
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

func TestSamples(t *testing.T) {
	many := numbered(` a%04d="&lt;>'"`, 2*manyAttributes)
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
		"<p" + numbered(" a%d=1", manyAttributes) + ">" + numbered("<i a=%d b c></i>", 2000),
		strings.Repeat("<div>", MaxDepth-bodyIndex),
		strings.Repeat("a&amp;", 5000) + strings.Repeat("b</x>", 5000),
		"a\x00b\r\n<textarea>\x00</textarea><svg>\x00</svg><!-- a--",
		"<li><svg><desc><li>a",
		"</head><template>a</template> <template>",
		"<p> <frameset><frame><noframes>a</noframes></frameset> b</html><!--c-->",
		"<table>a<b>b<tr>c</b><td>d</table><plaintext></plaintext>",
		"<p><b" + many + many + ">a<p>b</b>c",
		"<html" + many + "><body id=x" + many + "><body id=y class=z><template><body lang=en></template><p>a",
		numbered("<body a%d=1 id=x><html lang=en>", 600),
	} {
		if !compare(t, text, &arena) {
			t.Errorf("%.80q differs", text)
		}
	}
}

func TestForeignNames(t *testing.T) {
	var text strings.Builder
	for name := range strings.FieldsSeq(svgElementNames + " feDropShadow") {
		fmt.Fprintf(&text, "<%s %s definitionURL xml:lang xml:base xmlns xmlns:xlink></%[1]s>", name, svgAttributeNames)
	}
	for _, root := range []string{"<svg>", "<math>", "<div>"} {
		compare(t, root+text.String(), new(Arena))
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
	doc, _ := Parse(page("old"), &arena)
	kept := stringsOf(doc)
	size := arena.Size()
	want := strings.Join(kept, " ")
	arena.Reset()
	for range 3 {
		compare(t, page("new"), &arena)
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
	// Each shape is its start for half of the page, and its unit for the rest. A %d is a running number.
	for _, shape := range []struct{ name, start, unit string }{
		{"nesting", "<div>", "<div>a"},
		{"stray end tags", "<span>", "a</x%d>"},
		{"foreign end tags", "<svg>", "</x>"},
		{"items", "<span>", "<li></li>"},
		{"tables", "<span>", "<table></table>"},
		{"fostering", "<table>", "a<tr> "},
		{"joining", "<span>", "a<i>b</x>b</i>"},
		{"formatting", "<b id=%d>", "<b id=x></b>"},
		{"reopening", "<p><b id=%d>", "<p>a"},
		{"adoption", "<b id=%d><div>", "</b>"},
		{"deep adoption", "<div>", "<b><i><div></b>"},
		{"forms", "<div>", "<form><div></form>"},
		{"attributes", "<p ", "a%d "},
		{"roots", "<body a%d>", "<body a1>"},
		{"references", "a", "&a&#1"},
		{"script", "<script>", "<!--<script>"},
	} {
		for _, size := range []int{200_000, 2_000_000} {
			var text strings.Builder
			for i := 0; text.Len() < size; i++ {
				piece := []string{shape.start, shape.unit}[2*text.Len()/size]
				text.WriteString(strings.ReplaceAll(piece, "%d", strconv.Itoa(i)))
			}
			b.Run(fmt.Sprintf("%s/%d", shape.name, size), func(b *testing.B) {
				b.SetBytes(int64(size))
				for b.Loop() {
					Parse(text.String(), new(Arena))
				}
			})
		}
	}
}

package parse

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/net/html"

	"hawk/internal/page/parse/quick"
)

// outline writes the content of n as name[attribute=value](content), with text quoted.
func outline(n *html.Node) string {
	var out strings.Builder
	for child := range n.ChildNodes() {
		switch child.Type {
		case html.TextNode:
			fmt.Fprintf(&out, "'%s'", child.Data)
		case html.CommentNode:
			fmt.Fprintf(&out, "#%s#", child.Data)
		case html.ElementNode:
			out.WriteString(child.Data)
			for _, a := range child.Attr {
				fmt.Fprintf(&out, "[%s=%s]", a.Key, a.Val)
			}
			fmt.Fprintf(&out, "(%s)", outline(child))
		}
	}
	return out.String()
}

func numbered(format string, n int) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, format, i)
	}
	return out.String()
}

func body(doc *html.Node) *html.Node { return doc.LastChild.LastChild }

func depth(n *html.Node) int {
	deepest := 0
	for child := range n.ChildNodes() {
		if child.Type == html.ElementNode {
			deepest = max(deepest, 1+depth(child))
		}
	}
	return deepest
}

func count(doc *html.Node, kind html.NodeType, data string) int {
	total := 0
	for n := range doc.Descendants() {
		if n.Type == kind && kind == html.TextNode {
			total += strings.Count(n.Data, data)
		} else if n.Type == kind && n.Data == data {
			total++
		}
	}
	return total
}

func TestHTML(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "",
		"<body><noscript><img></noscript>":     "noscript(img())",
		"<tr><td>1<td>2":                       "table(tbody(tr(td('1')td('2'))))",
		"<!doctype html><!-- <p> -->\n<TD>1":   "table(tbody(tr(td('1'))))",
		"<thead><tr><th>1</thead><tr><td>2":    "table(thead(tr(th('1')))tbody(tr(td('2'))))",
		"<table><caption>a<th>b":               "table(caption('a')tbody(tr(th('b'))))",
		"<track><td>1":                         "track()'1'",
		"<!DOCTYPE HTML><p><table></table>":    "p()table()",
		"<p><table></table>":                   "p(table())",
		"<svg><desc><template><i>a</template>": "svg(desc(template(i('a'))))",

		"<svg><foreignObject><template>a</template></svg><p>b": "svg(foreignObject(template('a')))p('b')",
	} {
		doc, _ := HTML(text)
		if diff := cmp.Diff(want, outline(body(doc))); diff != "" {
			t.Errorf("%s:\n%s", text, diff)
		}
	}
}

func TestQuirks(t *testing.T) {
	const transitional = `<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN"`
	for text, want := range map[string]bool{
		"<p>":                           true,
		"text<!doctype html>":           true,
		"<!doctype svg>":                true,
		transitional + ">":              true,
		transitional + ` "loose.dtd">`:  false,
		"<!DOCTYPE HTML>":               false,
		"\n<!-- a --><!doctype  html >": false,
	} {
		if _, got := HTML(text); got != want {
			t.Errorf("%s: quirks = %t", text, got)
		}
	}
}

// The expected trees are Chromium 156's.
func TestFlattening(t *testing.T) {
	const markup = "<p>a<br>b<!--c--><b>x<br><i>y</i>w</b>c</p>d<table><td>1</table>"
	for divs, want := range map[int]string{
		508: "p('a'br()'b'#c#b('x'br()i('y')'w')'c')'d'table(tbody(tr()td('1')))",
		509: "p('a'br()'b'#c#b('x'br()'w')i('y')'c')'d'table(tbody()tr()td('1'))",
		510: "p('a'br()'b'#c#'c')b('xw')br()i('y')'d'table()tbody()tr()td('1')",
		512: "div()div('d')p('abc')br()#c#b('xw')br()i('y')table()tbody()tr()td('1')",
	} {
		doc, _ := HTML(strings.Repeat("<div>", divs) + markup + strings.Repeat("</div>", divs) + "<p>after")
		n := body(doc)
		if got := outline(n.LastChild); got != "'after'" {
			t.Errorf("%d deep: the body ends with %.50s", divs, got)
		}
		for range min(divs, quick.MaxDepth-2) {
			n = n.FirstChild
		}
		if diff := cmp.Diff(want, outline(n)); diff != "" {
			t.Errorf("%d deep:\n%s", divs, diff)
		}
	}
}

func TestDeepPagesAreReadWhole(t *testing.T) {
	const repeats = 1200
	for unit, tag := range map[string]string{
		"<font size=2>§<br>":           "font",
		"<div>§":                       "div",
		"<table><td>§":                 "tr",
		"<table><caption>§":            "caption",
		"<ul><li>§":                    "li",
		"<svg><linearGradient>§":       "linearGradient",
		"<svg><foreignObject>§":        "foreignObject",
		"<math><mi>§":                  "mi",
		"<template>§":                  "template",
		"<b><div>§</b>":                "div",
		"<form><div>§</form>":          "form",
		"<center><font>§</center>":     "center",
		"<div></body>§</p>":            "p",
		"<span><script>§<b></script>":  "script",
		"<select><option>§<object><i>": "option",
		"<table>§<b><td>":              "td",
		"<template><tr><div>§":         "div",
		"<div>\x00§<frameset>":         "div",
		"<svg><desc><template>§":       "template",
	} {
		doc, _ := HTML(strings.Repeat(unit, repeats))
		got := []int{count(doc, html.ElementNode, tag), count(doc, html.TextNode, "§")}
		if diff := cmp.Diff([]int{repeats, repeats}, got); diff != "" || depth(doc) > 3*quick.MaxDepth {
			t.Errorf("%s: depth %d; elements and texts:\n%s", unit, depth(doc), diff)
		}
	}
}

func TestReopenedFormattingIsBounded(t *testing.T) {
	const paragraphs = 5000
	doc, _ := HTML("<p>" + numbered("<font color=%d></u>", 400) + strings.Repeat("<p>§", paragraphs))
	if fonts := count(doc, html.ElementNode, "font"); fonts < 200_000 || fonts > 210_000 {
		t.Errorf("%d fonts", fonts)
	}
	if got := count(doc, html.TextNode, "§"); got != paragraphs {
		t.Errorf("%d paragraphs", got)
	}
}

func TestCopiesOfCrowdedFormattingAreBounded(t *testing.T) {
	doc, _ := HTML("<p><b" + numbered(" a%d", 20_000) + ">" + strings.Repeat("<p>§", 5000))
	copies, texts := count(doc, html.ElementNode, "b"), count(doc, html.TextNode, "§")
	if copies > 50 || texts != 5000 {
		t.Errorf("%d copies, %d texts", copies, texts)
	}
}

// However many tags are left open inside an element, its end tag finds it.
func TestEndTagsReachPastUnclosedTags(t *testing.T) {
	for _, test := range []struct{ start, unclosed, end string }{
		{"<div>", "<span>", "</div>"},
		{"<x-y>", "<span>", "</x-y>"},
		{"<h1>", "<span>", "</h2>"},
		{"<b>", "<span>", "</b>"},
		{"<table><td>", "<font size=2><div>", "</table>"},
		{"<svg>", "<g>", "</svg>"},
		{"<form><section>", "<div>", "</form></section>"},
	} {
		doc, _ := HTML(test.start + strings.Repeat(test.unclosed, 3000) + test.end + "after")
		if last := body(doc).LastChild; last.Data != "after" {
			t.Errorf("%v: the body ends with <%s>", test, last.Data)
		}
	}
}

// Trees in one arena stand side by side until it is reset.
func TestArena(t *testing.T) {
	var arena Arena
	for range 2 {
		first, _ := HTMLIn(&arena, "<tr><td id=a>1")
		second, _ := HTMLIn(&arena, "<table><i id=b>2")
		got := outline(body(first)) + outline(body(second))
		if diff := cmp.Diff("table(tbody(tr(td[id=a]('1'))))i[id=b]('2')table()", got); diff != "" {
			t.Error(diff)
		}
		if arena.Size() == 0 {
			t.Error("the arena was not used")
		}
		arena.Reset()
	}
}

func soup(random *rand.Rand, length int) string {
	names := strings.Fields("a b font nobr p div li ul dd h1 table tr td th caption col tbody form button select " +
		"option svg math mi desc object span br input pre ruby rt noscript body head x-y")
	var out strings.Builder
	for range length {
		name := names[random.IntN(len(names))]
		switch random.IntN(10) {
		case 0, 1:
			out.WriteString("§")
		case 2, 3:
			out.WriteString("</" + name + ">")
		default:
			out.WriteString("<" + name + ">")
		}
	}
	return out.String()
}

func TestDeepSoupKeepsItsText(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		text := "§" + strings.Repeat("<span>", 490) + strings.Repeat(soup(random, 12), 200)
		doc, _ := HTML(text)
		if got, want := count(doc, html.TextNode, "§"), strings.Count(text, "§"); got != want {
			t.Fatalf("%.200s: %d of %d texts", text[2940:], got, want)
		}
	}
}

func FuzzDeepHTML(f *testing.F) {
	f.Add("<b>", "<div>x</b>")
	f.Add("", "<b><i><div></b>")
	f.Add("<table>", "<td><svg><desc><template></p>")
	f.Add("<b"+numbered(" a%d", 300)+">", "<p><caption><body x>")
	f.Add("<frameset>", "<frameset><title>")
	f.Add("<!doctype html>", "<p><a><font color=1><![CDATA[x]]></body>")
	f.Fuzz(func(t *testing.T, start, unit string) {
		text := start + strings.Repeat(unit[:min(len(unit), 60)], 3000)
		if doc, _ := HTML(text); depth(doc) < 2 || depth(doc) > 8*quick.MaxDepth {
			t.Errorf("depth %d", depth(doc))
		}
	})
}

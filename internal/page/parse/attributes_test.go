package parse

import (
	"fmt"
	"slices"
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

func TestCrowdedTagsKeepTheirAttributes(t *testing.T) {
	many := numbered(` a%04d="&lt;>'"`, 2*maxAttributes)
	for _, text := range []string{
		"<p" + many + ">a<br id=x>b",
		"<p><b" + many + ">a<p>b</b>c",
		"<script" + many + "><b></script><i>a",
		"<svg><title" + many + "><b>a</b></title><g" + many + "/><g>",
		"<html" + many + "><body id=x" + many + "><body id=y class=z><template><body lang=en></template><p>a",
		numbered("<body a%d=1 id=x><html lang=en>", 600),
	} {
		want, err := parseStandard(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		if !needsSplitting(text) {
			t.Errorf("%.40s: went straight to the parser", text)
		}
		got, _ := HTML(text)
		if diff := cmp.Diff(outline(want), outline(got)); diff != "" {
			t.Errorf("%.40s:\n%s", text, diff)
		}
	}
}

func TestLongTagsAndTextsAreNotCrowded(t *testing.T) {
	words := strings.Repeat("word ", 2*maxAttributes)
	if needsSplitting(`<p class="` + words + `">` + words + "<!-- " + words + "--></p>") {
		t.Error("an ordinary page takes the slow way")
	}
}

func TestCopiesOfCrowdedFormattingAreBounded(t *testing.T) {
	doc, _ := HTML("<p><b" + numbered(" a%d", 20_000) + ">" + strings.Repeat("<p>§", 5000))
	copies := slices.DeleteFunc(slices.Collect(doc.Descendants()), func(n *html.Node) bool { return n.Data != "b" })
	if texts := count(doc, html.TextNode, "§"); len(copies) > 50 || texts != 5000 {
		t.Errorf("%d copies, %d texts", len(copies), texts)
	}
}

func TestACrowdedScriptEnds(t *testing.T) {
	script := "<script" + numbered(" a%d", 2*maxAttributes) + "><div></script>"
	doc, _ := HTML(script + strings.Repeat("<div>", 2*maxDepth))
	if divs := count(doc, html.ElementNode, "div"); divs != 2*maxDepth {
		t.Errorf("%d divs", divs)
	}
}

package page

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/match/css"
)

// Leaving a page unparsed never loses a match.
func TestSkippingTheParseChangesNothing(t *testing.T) {
	markup := strings.Split(`<dl>|<DL>|<d l>|<dlx>|<tr>|<td>|<col>|<table>|</p>|</br>|<image>|<svg>|<clipPath>|<!DOCTYPE html>|x|`+
		`<b class=py>|<b class=PY>|<b class="p&#121;">|<b class=&#x50y>|<b class="&#112&#121">|<b class=p y>|<i id=a&lowbar;b>|<i id=a_b>|`+
		`<i id=&fjlig;>|<a href="a&amp;b">|<a href=a&b>|<a href=a&ampb>|<a href="a&sol;b">|<a title=&eacute;>|<a title="a&#10;b">|`+
		"<a title=\x00>|<template>|<!--|-->|&|&#", "|")
	selectors := []string{
		"dl", "DL", "table", "tbody", "tr", "td", "colgroup", "p", "br", "img", "html", "head", "body", "clipPath", "svg dl",
		".py", ".PY", "b.py", "dl > .py", "#a_b", "#fj", `[href="a&b"]`, `[href*="/"]`, `[href$="/B" i]`, "[title=é]", `[title="a\a b"]`,
		`[title="\fffd"]`, `[title=""]`, ":not(dl)", "dl, i", ":is(dl, .py)", "body:has(dl)", "body:not(:has(.py))", "table > tr",
	}
	random, skipped := rand.New(rand.NewPCG(1, 1)), 0
	for range 20_000 {
		var text string
		for range 1 + random.IntN(5) {
			text += markup[random.IntN(len(markup))]
		}
		selector, err := css.Compile(selectors[random.IntN(len(selectors))])
		if err != nil {
			t.Fatal(err)
		}
		doc := ParseHTML(text)
		got := len(doc.SelectSet(css.NewSet(selector))[0])
		if doc.tree == nil {
			skipped++
		}
		if diff := cmp.Diff(len(doc.Select(selector)), got); diff != "" {
			t.Fatalf("%s in %q (-want +got):\n%s", selector, text, diff)
		}
	}
	if skipped < 2000 {
		t.Errorf("only %d pages were left unparsed", skipped)
	}
}

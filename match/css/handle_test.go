package css

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/net/html"
)

func TestHandleFindsJustItsElement(t *testing.T) {
	page := parseHTML(t, `<p id=twice><p id=twice><p id=Case><p id=case><p id="a b"><p id=1><p id="">
		<table id=t><tr><td><tbody id=b><tr><tr></table><table><thead><tr><tbody><tr></table>
		<o:p></o:p><a@b></a@b><x.y></x.y><aé></aé><aÉ></aÉ><a`+"\u00a0"+`b><q"></q">
		<svg><html><a/></html><linearGradient/><foreignObject><a></a></foreignObject></svg>
		<template><p id=t></template>`+wideList(100))
	feed := document(
		element("a", "", nil,
			element("A", "", nil), element("a", "", nil), element("dc:x", "", nil), element("-", "", nil)),
		element("a", "", nil))
	detached := element("div", "", nil, element("div", "", nil, element("div", "", nil)))
	trees := []*Tree{NewTree(page, Standard), NewTree(page, Quirks), NewTree(feed, XML), NewTree(detached, Standard)}
	for _, tree := range trees {
		for _, n := range tree.SelectSet(NewSet(mustCompile(t, "*")))[0] {
			handle := tree.Handle(n)
			if got := tree.SelectSet(NewSet(mustCompile(t, handle)))[0]; len(got) != 1 || got[0] != n {
				t.Errorf("the handle %q of a <%s> finds %d elements: %s", handle, n.Data, len(got), labels(got...))
			}
		}
	}
}

func TestHandleIsShort(t *testing.T) {
	root := parseHTML(t, `<div id=main><ul><li><li><b></b></ul></div><p><b></b>`)
	tree := NewTree(root, Standard)
	got := []string{tree.Handle(root)}
	for _, n := range tree.Select(root, mustCompile(t, "b")) {
		got = append(got, tree.Handle(n))
	}
	if diff := cmp.Diff([]string{"", "#main > ul > li:nth-child(2) > b", "html > body > p > b"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestEscape(t *testing.T) {
	for name, want := range map[string]string{
		"a-_é": "a-_é", "1a": `\31 a`, "-1": `-\31 `, "-": `\-`, "--": "--", "a b": `a\ b`, "w-1/2": `w-1\/2`,
		"\x01\x7f": `\1 \7f `, "a\u00a0": `a\a0 `, `\`: `\\`,
	} {
		if diff := cmp.Diff(want, Escape(name)); diff != "" {
			t.Errorf("Escape(%q): %s", name, diff)
		}
		n := &html.Node{Type: html.ElementNode, Data: "p", Attr: []html.Attribute{{Key: "id", Val: name}}}
		if !NewTree(n, Standard).Matches(n, mustCompile(t, "#"+want)) {
			t.Errorf("#%s does not match the id %q", want, name)
		}
	}
}

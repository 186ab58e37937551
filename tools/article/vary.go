package main

// The benchmark's pages are long, and have telling tags and classes. These variants teach the model to do without.

import (
	"slices"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

// strip removes the names and tags that say what a part of the page is for.
func strip(root page.Element) {
	for e := range root.Descendants() {
		n := e.Node()
		n.Attr = slices.DeleteFunc(n.Attr, func(a html.Attribute) bool {
			return a.Key != "href" && a.Key != "hidden" && a.Key != "style"
		})
		switch n.DataAtom {
		case atom.Article, atom.Aside, atom.Footer, atom.Header, atom.Main, atom.Nav, atom.Section:
			n.DataAtom, n.Data = atom.Div, "div"
		}
	}
}

// shorten cuts off each element after its third paragraph.
func shorten(e page.Element) {
	paragraphs := 0
	for _, child := range e.Children() {
		if paragraphs == 3 {
			e.Node().RemoveChild(child.Node())
			continue
		}
		if child.Tag() == "p" {
			paragraphs++
		}
		shorten(child)
	}
}

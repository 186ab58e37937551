package article

import (
	"slices"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

const (
	// The library reads an element's whole content again for each of its ancestors. The copy is kept shallow enough
	// for that to come to maxWork, counted in bytes of text, with nodeWork for each node. Real pages stay far below.
	maxWork  = 200 << 20
	nodeWork = 64
	minDepth = 8

	// maxNoscript is the length of the longest <noscript> that may be the stand-in for one lazy image.
	maxNoscript = 8 << 10
)

// A copier copies a page for the library.
type copier struct {
	showNoscript bool // the content of a <noscript> counts as part of the page
	maxDepth     int
}

func (c copier) document(root page.Element) *html.Node {
	doc := &html.Node{Type: html.DocumentNode}
	if root.Tag() == "html" {
		c.maxDepth = depthLimit(root)
		c.add(doc, root, 0)
	}
	return doc
}

// add appends a copy of e, which is at that depth, to parent.
func (c copier) add(parent *html.Node, e page.Element, depth int) {
	n := e.Node()
	if n.Type == html.TextNode {
		parent.AppendChild(&html.Node{Type: html.TextNode, Data: n.Data})
		return
	}
	if depth >= c.maxDepth && hasGrandchildren(n) || n.DataAtom == atom.Noscript && c.showNoscript {
		c.unwrap(parent, e, depth)
		return
	}
	copied := &html.Node{Type: n.Type, DataAtom: n.DataAtom, Data: n.Data, Attr: slices.Clone(n.Attr)}
	parent.AppendChild(copied)
	switch n.DataAtom {
	case atom.Html, atom.Body:
		// A page that hides its whole body does so only until its scripts have run.
		copied.Attr = slices.DeleteFunc(copied.Attr, func(a html.Attribute) bool {
			return a.Key == "hidden" || a.Key == "style" || a.Key == "aria-hidden"
		})
	case atom.Noscript:
		// The library expects markup here, as a parser leaves it when scripts are on, and looks in it for an image.
		if markup := e.InnerHTML(); len(markup) <= maxNoscript {
			copied.AppendChild(&html.Node{Type: html.TextNode, Data: markup})
		}
		return
	case atom.Iframe, atom.Noembed, atom.Noframes:
		return // Their text is never shown.
	}
	for child := range e.Content() {
		c.add(copied, child, depth+1)
	}
}

// unwrap appends the content of e without e itself.
func (c copier) unwrap(parent *html.Node, e page.Element, depth int) {
	if e.IsHidden() {
		return
	}
	separate := func() {
		if !e.IsInline() {
			parent.AppendChild(&html.Node{Type: html.TextNode, Data: "\n"})
		}
	}
	separate()
	for child := range e.Content() {
		c.add(parent, child, depth)
	}
	separate()
}

func hasGrandchildren(n *html.Node) bool {
	for child := range n.ChildNodes() {
		for grandchild := range child.ChildNodes() {
			if grandchild.Type == html.ElementNode {
				return true
			}
		}
	}
	return false
}

// depthLimit gives the depth to which the copy of root can keep its nesting within maxWork.
func depthLimit(root page.Element) int {
	var levels []int // the work of reading each level once
	total := 0
	var measure func(n *html.Node, depth int)
	measure = func(n *html.Node, depth int) {
		if depth == len(levels) {
			levels = append(levels, 0)
		}
		levels[depth] += nodeWork + len(n.Data)
		total += nodeWork + len(n.Data)
		if n.DataAtom != atom.Script && n.DataAtom != atom.Style {
			for child := range n.ChildNodes() {
				measure(child, depth+1)
			}
		}
	}
	measure(root.Node(), 0)
	work := 0
	for depth, level := range levels {
		work += total // Each level kept is one more reading of all that lies at it or below.
		if work > maxWork && depth >= minDepth {
			return depth
		}
		total -= level
	}
	return len(levels)
}

func hasAttr(n *html.Node, name string) bool {
	return slices.ContainsFunc(n.Attr, func(a html.Attribute) bool { return a.Key == name })
}

package article

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

// A copier copies the chosen blocks. It walks the page in the order in which the segmenter did.
type copier struct {
	*layout
	kept       []float32
	mass       masses
	box, block int  // the next ones to come
	inBlock    bool // no edge of a box has come since the last block began
}

func (v verdict) copy(doc *page.Document) page.Element {
	c := copier{layout: v.layout, kept: v.choose()}
	if !slices.Contains(c.kept, 1) {
		return page.Element{}
	}
	c.mass = v.massOf(c.kept)
	top := c.top()
	b := &c.boxes[top]
	c.box, c.block = top+1, b.blocks.start
	root := &html.Node{Type: html.ElementNode, DataAtom: atom.Div, Data: "div"}
	if top == 0 || b.tag() == atom.Body {
		c.content(root, b.Element, true)
	} else {
		c.content(add(root, b.Element), b.Element, true)
	}
	return doc.Adopt(root)
}

// top gives the innermost box that holds all that is kept and that can stand alone, as a row or an item cannot.
func (c *copier) top() int {
	top := 0
	for i := range c.boxes {
		b := &c.boxes[i]
		if c.mass[b.blocks.start] > 0 || c.mass[b.blocks.end] < c.mass[len(c.blocks)] {
			continue
		}
		switch b.tag() {
		case atom.Body, atom.Main, atom.Article, atom.Section, atom.Div:
			top = i
		}
	}
	return top
}

func (c *copier) isKept(block int) bool {
	return block >= 0 && block < len(c.kept) && c.kept[block] > 0
}

func (c *copier) inKeptBlock() bool { return c.inBlock && c.isKept(c.block-1) }

// content copies the children of from. If isMain, it also copies what has no text and lies between the blocks.
func (c *copier) content(to *html.Node, from page.Element, isMain bool) {
	for e := range from.Content() {
		n := e.Node()
		if c.block < len(c.blocks) && c.blocks[c.block].first == n {
			c.block++
			c.inBlock = true
		}
		isWanted := c.inKeptBlock() || isMain && !c.inBlock
		switch {
		case c.box < len(c.boxes) && c.boxes[c.box].Node() == n:
			c.copyBox(to, isMain)
		case n.Type == html.TextNode:
			if isWanted || !c.inBlock {
				to.AppendChild(clone(n))
			}
		case isIndivisible(e):
			if isWanted || !c.inBlock && to.FirstChild == nil && c.isKept(c.block) {
				to.AppendChild(cloneAll(n))
			}
		case !isIgnored(n):
			copied := add(to, e)
			c.content(copied, e, isMain)
			if copied.FirstChild == nil {
				to.RemoveChild(copied)
			}
		}
	}
}

// isIndivisible reports whether e is copied whole or not at all. MathJax keeps its source in a script.
func isIndivisible(e page.Element) bool {
	n := e.Node()
	isSource := strings.HasPrefix(attr(n, "type"), "math/tex")
	return e.IsFormula() || isSource || isImage(n) || n.FirstChild == nil && !isIgnored(n)
}

func (c *copier) copyBox(to *html.Node, inMain bool) {
	b := &c.boxes[c.box]
	c.box++
	interrupts := c.inKeptBlock() && c.isKept(b.blocks.end) && c.blocks[b.blocks.end].box == b.parent
	c.inBlock = false
	switch kept := c.mass.in(b.blocks); {
	case kept > 0:
		c.content(add(to, b.Element), b.Element, kept > b.text/2)
	case inMain && c.illustrates(b):
		c.content(add(to, b.Element), b.Element, true)
	case b.IsHidden():
	case b.tag() == atom.Td || b.tag() == atom.Th:
		add(to, b.Element) // The later cells must stay in their columns.
	case interrupts && !b.IsInline():
		to.AppendChild(&html.Node{Type: html.ElementNode, DataAtom: atom.Br, Data: "br"})
	}
	c.box, c.block, c.inBlock = b.end, b.blocks.end, false
}

// illustrates reports whether b, which has no text to keep, is a picture or a rule that belongs to the content.
func (c *copier) illustrates(b *box) bool {
	isBetween := c.isKept(b.blocks.start-1) && c.isKept(b.blocks.end)
	switch {
	case b.IsHidden() || b.marks.isAround() && !c.boxes[b.parent].marks.isAround():
		return false
	case b.tag() == atom.Hr:
		return isBetween
	case b.images == 0:
		return false
	}
	return b.text == 0 || b.marks&inFigure != 0 || isBetween && b.blocks.size() <= 2 && !b.isLinks()
}

// add appends a copy of e, without its children, to parent. What was chosen must not stay hidden.
func add(parent *html.Node, e page.Element) *html.Node {
	copied := clone(e.Node())
	if e.IsHidden() {
		copied.Attr = slices.DeleteFunc(slices.Clone(copied.Attr), func(a html.Attribute) bool {
			return a.Key == "hidden" || a.Key == "style"
		})
	}
	parent.AppendChild(copied)
	return copied
}

func clone(n *html.Node) *html.Node {
	return &html.Node{Type: n.Type, DataAtom: n.DataAtom, Data: n.Data, Namespace: n.Namespace, Attr: n.Attr}
}

func cloneAll(n *html.Node) *html.Node {
	copied := clone(n)
	for child := range n.ChildNodes() {
		copied.AppendChild(cloneAll(child))
	}
	return copied
}

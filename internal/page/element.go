package page

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/match/css"
)

// An Element is a small, comparable view of one element. The zero value is the absent element:
// it has no name, text or attributes, and every search from it finds nothing.
//
// XPath also selects attributes, text and comments. Each is an Element too, with a [Element.Value] and no children.
//
// The strings in a tree are parts of the page's text. Methods return copies, which do not keep the page alive.
type Element struct {
	tree *tree
	node *html.Node // of an attribute, the element that has it
	attr int        // zero, or which attribute of node this is, as in [xpath.Node]
}

func (t *tree) element(n *html.Node) Element {
	if n == nil || n.Type != html.ElementNode {
		return Element{}
	}
	return Element{tree: t, node: n}
}

func (t *tree) elements(nodes []*html.Node) []Element {
	if len(nodes) == 0 {
		return nil
	}
	elements := make([]Element, len(nodes))
	for i, n := range nodes {
		elements[i] = Element{tree: t, node: n}
	}
	return elements
}

func (t *tree) isXML() bool { return t.mode == css.XML }

// firstChild is n.FirstChild as the DOM has it, where a template's content is not its children.
func (t *tree) firstChild(n *html.Node) *html.Node {
	if n.DataAtom == atom.Template && n.Namespace == "" && !t.isXML() {
		return nil
	}
	return n.FirstChild
}

// nextElement gives n or the first element among its later siblings.
func nextElement(n *html.Node) *html.Node {
	for n != nil && n.Type != html.ElementNode {
		n = n.NextSibling
	}
	return n
}

// Exists reports whether e is not the absent element.
func (e Element) Exists() bool { return e.node != nil }

// Value gives the value of an attribute, a text node or a comment. For anything else, ok is false.
func (e Element) Value() (value string, ok bool) {
	if e.node == nil {
		return "", false
	}
	value, ok = e.xpathNode().Value()
	return strings.Clone(value), ok
}

// isParent reports whether e is of a kind that can have children: an element, or the document that XPath calls "/".
func (e Element) isParent() bool {
	return e.node != nil && e.attr == 0 && (e.node.Type == html.ElementNode || e.node.Type == html.DocumentNode)
}

// Node gives the element's node, which must not be changed, or nil. An attribute has no node in the tree, so it gives
// a new text node that holds its value.
func (e Element) Node() *html.Node {
	if e.attr != 0 {
		value, _ := e.Value()
		return &html.Node{Type: html.TextNode, Data: value, Parent: e.node}
	}
	return e.node
}

// Tag gives the element's name: in lower case for HTML, in its own case for SVG and XML. For other nodes it gives
// what the DOM's nodeName does.
func (e Element) Tag() string {
	switch {
	case e.node == nil:
		return ""
	case e.node.Type == html.TextNode:
		return "#text"
	case e.node.Type == html.CommentNode:
		return "#comment"
	case e.node.Type == html.DocumentNode:
		return "#document"
	case e.attr == 0 && e.node.DataAtom != 0:
		return e.node.Data // An atom's name is a constant, not a slice of the page, so it needs no clone.
	}
	return strings.Clone(e.xpathNode().Name())
}

// Handle gives a selector that finds just this element.
func (e Element) Handle() string {
	switch {
	case e.node == nil:
		return ""
	case e.attr != 0 || e.node.Type != html.ElementNode:
		return e.xpathHandle()
	}
	return e.tree.matcher.Handle(e.node)
}

// Children gives the child elements.
func (e Element) Children() []Element {
	if !e.isParent() {
		return nil
	}
	var children []Element
	for n := nextElement(e.tree.firstChild(e.node)); n != nil; n = nextElement(n.NextSibling) {
		children = append(children, Element{tree: e.tree, node: n})
	}
	return children
}

// Parent gives the parent element, or the element that has an attribute. A root has none.
func (e Element) Parent() Element {
	switch {
	case e.node == nil:
		return Element{}
	case e.attr != 0:
		return e.tree.element(e.node)
	}
	return e.tree.element(e.node.Parent)
}

// NextSibling gives the next element with the same parent.
func (e Element) NextSibling() Element {
	if e.node == nil || e.attr != 0 {
		return Element{}
	}
	return e.tree.element(nextElement(e.node.NextSibling))
}

// PrevSibling gives the previous element with the same parent.
func (e Element) PrevSibling() Element {
	if e.node == nil || e.attr != 0 {
		return Element{}
	}
	return e.tree.element(previousElement(e.node))
}

package page

import (
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/match/css"
)

// An Element is a small, comparable view of one element. The zero value is the absent element:
// it has no name, text or attributes, and every search from it finds nothing.
type Element struct {
	tree *tree
	node *html.Node
}

func (t *tree) element(n *html.Node) Element {
	if n == nil || n.Type != html.ElementNode {
		return Element{}
	}
	return Element{t, n}
}

func (t *tree) elements(nodes []*html.Node) []Element {
	if len(nodes) == 0 {
		return nil
	}
	elements := make([]Element, len(nodes))
	for i, n := range nodes {
		elements[i] = Element{t, n}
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

// Node gives the element's node, which must not be changed, or nil.
func (e Element) Node() *html.Node { return e.node }

// Tag gives the element's name: in lower case for HTML, in its own case for SVG and XML.
func (e Element) Tag() string {
	if e.node == nil {
		return ""
	}
	return e.node.Data
}

// Handle gives a selector that finds just this element.
func (e Element) Handle() string {
	if e.node == nil {
		return ""
	}
	return e.tree.matcher.Handle(e.node)
}

// Children gives the child elements.
func (e Element) Children() []Element {
	if e.node == nil {
		return nil
	}
	var children []Element
	for n := nextElement(e.tree.firstChild(e.node)); n != nil; n = nextElement(n.NextSibling) {
		children = append(children, Element{e.tree, n})
	}
	return children
}

// Parent gives the parent element. A root has none.
func (e Element) Parent() Element {
	if e.node == nil {
		return Element{}
	}
	return e.tree.element(e.node.Parent)
}

// NextSibling gives the next element with the same parent.
func (e Element) NextSibling() Element {
	if e.node == nil {
		return Element{}
	}
	return e.tree.element(nextElement(e.node.NextSibling))
}

// PrevSibling gives the previous element with the same parent.
func (e Element) PrevSibling() Element {
	if e.node == nil {
		return Element{}
	}
	n := e.node.PrevSibling
	for n != nil && n.Type != html.ElementNode {
		n = n.PrevSibling
	}
	return e.tree.element(n)
}

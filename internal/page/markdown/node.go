package markdown

import (
	"slices"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

func newElement(tag atom.Atom) *html.Node {
	return &html.Node{Type: html.ElementNode, DataAtom: tag, Data: tag.String()}
}

func appendElement(parent *html.Node, tag atom.Atom) *html.Node {
	n := newElement(tag)
	parent.AppendChild(n)
	return n
}

func setAttr(n *html.Node, name, value string) {
	n.Attr = append(n.Attr, html.Attribute{Key: name, Val: value})
}

func nodeAttr(n *html.Node, name string) string {
	if i := slices.IndexFunc(n.Attr, func(a html.Attribute) bool { return a.Key == name }); i >= 0 {
		return n.Attr[i].Val
	}
	return ""
}

func clone(n *html.Node) *html.Node {
	copied := &html.Node{Type: n.Type, DataAtom: n.DataAtom, Data: n.Data, Attr: n.Attr}
	for child := range n.ChildNodes() {
		copied.AppendChild(clone(child))
	}
	return copied
}

func isCell(n *html.Node) bool { return n.DataAtom == atom.Td || n.DataAtom == atom.Th }

// unwrap puts the children of n in its place, and gives the first node after those that were before it.
func unwrap(n *html.Node) *html.Node {
	parent := n.Parent
	for n.LastChild != nil {
		child := n.LastChild
		n.RemoveChild(child)
		parent.InsertBefore(child, n.NextSibling)
	}
	next := n.NextSibling
	parent.RemoveChild(n)
	return next
}

package page

import (
	"slices"

	"golang.org/x/net/html"

	"hawk/match/css"
	"hawk/match/xpath"
)

// Select gives the matches in the whole document, the root included.
func (d *Document) Select(s *css.Selector) []Element {
	t := d.parsed()
	return t.elements(t.matcher.Select(t.root, s))
}

// SelectSet gives the matches of each selector in set.
func (d *Document) SelectSet(set *css.Set) [][]Element {
	t := d.parsed()
	found := t.matcher.SelectSet(set)
	matches := make([][]Element, len(found))
	for i, nodes := range found {
		matches[i] = t.elements(nodes)
	}
	return matches
}

// Select is the DOM's querySelectorAll.
func (e Element) Select(s *css.Selector) []Element {
	if !e.isParent() {
		return nil
	}
	return e.tree.elements(e.tree.matcher.Select(e.node, s))
}

// First is the DOM's querySelector.
func (e Element) First(s *css.Selector) Element {
	if !e.isParent() {
		return Element{}
	}
	return e.tree.element(e.tree.matcher.First(e.node, s))
}

// Closest gives the nearest match among e and its ancestors.
func (e Element) Closest(s *css.Selector) Element {
	if !e.isParent() {
		e = e.Parent()
	}
	if e.node == nil {
		return Element{}
	}
	return e.tree.element(e.tree.matcher.Closest(e.node, s))
}

// Matches reports whether s selects e.
func (e Element) Matches(s *css.Selector) bool {
	return e.isParent() && e.tree.matcher.Matches(e.node, s)
}

// Without gives a copy of e that lacks the descendants which s selects. The copy has no parent.
func (e Element) Without(s *css.Selector) Element { return e.without(e.Select(s)) }

func (e Element) without(parts []Element) Element {
	if !e.isParent() {
		return e
	}
	unwanted := make(map[xpath.Node]bool, len(parts))
	for _, part := range parts {
		unwanted[part.xpathNode()] = true
	}
	root := copyUnless(e.node, func(n xpath.Node) bool { return unwanted[n] })
	return Element{tree: e.tree.doc.newTree(root, e.tree.mode), node: root}
}

// copyUnless copies n, except for the descendants and attributes that are unwanted.
func copyUnless(n *html.Node, unwanted func(xpath.Node) bool) *html.Node {
	copied := &html.Node{Type: n.Type, DataAtom: n.DataAtom, Data: n.Data, Namespace: n.Namespace, Attr: n.Attr}
	for i := range slices.Backward(n.Attr) {
		if unwanted(xpath.Node{Node: n, Attr: i + 1}) {
			copied.Attr = slices.Concat(copied.Attr[:i], copied.Attr[i+1:]) // n keeps its own slice.
		}
	}
	for child := range n.ChildNodes() {
		if !unwanted(xpath.Node{Node: child}) {
			copied.AppendChild(copyUnless(child, unwanted))
		}
	}
	return copied
}

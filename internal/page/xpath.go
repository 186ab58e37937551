package page

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"hawk/match/xpath"
)

// SelectXPath gives the nodes that x selects, starting from the document itself.
func (d *Document) SelectXPath(x *xpath.Expr) []Element {
	t := d.parsed()
	return Element{tree: t, node: t.root}.SelectXPath(x)
}

// SelectXPath gives the nodes that x selects from e, in document order.
func (e Element) SelectXPath(x *xpath.Expr) []Element {
	if e.node == nil {
		return nil
	}
	nodes := e.tree.xpathTree().Select(e.xpathNode(), x)
	elements := make([]Element, len(nodes))
	for i, n := range nodes {
		elements[i] = e.tree.fromXPath(n)
	}
	return elements
}

// FirstXPath gives the first node that SelectXPath would.
func (e Element) FirstXPath(x *xpath.Expr) Element { return e.findXPath((*xpath.Tree).First, x) }

// ClosestXPath gives the nearest of e and its ancestors that x selects from e.
func (e Element) ClosestXPath(x *xpath.Expr) Element { return e.findXPath((*xpath.Tree).Closest, x) }

func (e Element) findXPath(find func(*xpath.Tree, xpath.Node, *xpath.Expr) (xpath.Node, bool), x *xpath.Expr) Element {
	if e.node == nil {
		return Element{}
	}
	n, ok := find(e.tree.xpathTree(), e.xpathNode(), x)
	if !ok {
		return Element{}
	}
	return e.tree.fromXPath(n)
}

// MatchesXPath reports whether e is among the nodes that x selects from e.
func (e Element) MatchesXPath(x *xpath.Expr) bool {
	return e.node != nil && e.tree.xpathTree().Matches(e.xpathNode(), x)
}

// WithoutXPath is like Without. It also leaves out the attributes, text and comments that x selects.
func (e Element) WithoutXPath(x *xpath.Expr) Element { return e.without(e.SelectXPath(x)) }

// Evaluate gives the string value of x at e, or "" if e is absent.
func (e Element) Evaluate(x *xpath.Expr) string {
	if e.node == nil {
		return ""
	}
	// The value may be a part of all the page's text, which it must not keep alive.
	return strings.Clone(e.tree.xpathTree().Evaluate(e.xpathNode(), x))
}

func (t *tree) xpathTree() *xpath.Tree {
	if t.paths == nil {
		mode := xpath.HTML
		if t.isXML() {
			mode = xpath.XML
		}
		t.paths = xpath.NewTree(t.root, mode)
	}
	return t.paths
}

func (e Element) xpathNode() xpath.Node { return xpath.Node{Node: e.node, Attr: e.attr} }

func (t *tree) fromXPath(n xpath.Node) Element { return Element{tree: t, node: n.Node, attr: n.Attr} }

// xpathHandle gives an XPath that selects just e. It serves for the nodes that CSS cannot select.
func (e Element) xpathHandle() string {
	var steps []string
	if e.attr > 0 {
		steps = append(steps, fmt.Sprintf("@*[name()=%q]", e.Tag()))
	} else if e.attr < 0 {
		steps = append(steps, fmt.Sprintf("namespace::*[%d]", -e.attr))
	}
	for n := e.node; n != nil && n.Type != html.DocumentNode; n = n.Parent {
		position := 1
		for earlier := n.PrevSibling; earlier != nil; earlier = earlier.PrevSibling {
			if earlier.Type != html.DoctypeNode {
				position++
			}
		}
		steps = append(steps, fmt.Sprintf("node()[%d]", position))
	}
	slices.Reverse(steps)
	return "/" + strings.Join(steps, "/")
}

// Package xpath evaluates XPath 1.0 over an x/net/html tree.
//
//	links, err := xpath.Compile("//li[a][2]/a/@href")
//	tree := xpath.NewTree(root, xpath.HTML)
//	nodes := tree.Select(xpath.Node{Node: root}, links)
//
// The source is parsed into a syntax tree, which is compiled into closures. Every expression has a static type and
// there are no variables, so all mistakes are found by Compile and evaluation cannot fail.
//
// A step is evaluated by walking the tree from each context node, and nodes are put in order by following their
// links. That needs no preparation, and is all that everyday expressions do. But a Tree counts the work. Once the walks
// of one step have cost as much as a few walks of the whole tree, it numbers the nodes and lists those that the step
// accepts, and from then on any axis is a binary search in that list. Ordering and string values get an index by the
// same rule. So the time stays near linear in the page, both for one path and for a call on each of many nodes.
//
// Trees are as x/net/html builds them. The doctype and the content of an HTML <template> are not nodes. In XML,
// Node.Data and Attribute.Key hold qualified names as written, and Namespace is empty. Prefixes need no declaring: a
// name test is compared with the name as the page spells it.
package xpath

import (
	"fmt"
	"slices"

	"golang.org/x/net/html"
)

// An Expr is a compiled expression. It is immutable, and safe for many goroutines.
type Expr struct {
	src        string
	cuts       [][]int // for each list of Prefixes, its start and then the end of each
	all, first nodesFunc
	text       stringFunc
}

// A SyntaxError says where and why an expression was refused.
type SyntaxError struct {
	Offset int // in bytes, into the source
	Msg    string
	Hint   string // may be empty
}

func (e *SyntaxError) Error() string {
	if e.Hint == "" {
		return e.Msg
	}
	return fmt.Sprintf("%s (%s)", e.Msg, e.Hint)
}

// Compile parses an expression of any type. Its error is a *SyntaxError.
func Compile(src string) (*Expr, error) {
	syntax, err := parse(src)
	if err != nil {
		return nil, err
	}
	x := &Expr{src: src, text: compileString(syntax)}
	if syntax.resultType() == nodeSetType {
		x.cuts = cuts(syntax)
		x.all = compileNodes(syntax, allNodes)
		x.first = compileNodes(syntax, firstNode)
	}
	return x, nil
}

// String returns the source of the expression.
func (x *Expr) String() string { return x.src }

// SelectsNodes reports whether the value of x is a set of nodes, and not a string, a number or a boolean.
func (x *Expr) SelectsNodes() bool { return x.all != nil }

// Prefixes returns the expressions that lead up to x: its source cut after each step and each predicate. The first
// that selects nothing shows where the matches of x ran out. Each path of a union has a list of its own.
func (x *Expr) Prefixes() [][]string {
	var lists [][]string
	for _, cuts := range x.cuts {
		var list []string
		for _, end := range cuts[1:] {
			list = append(list, x.src[cuts[0]:end])
		}
		lists = append(lists, list)
	}
	return lists
}

// A Mode says which kind of document a tree came from.
type Mode uint8

const (
	HTML Mode = iota // names ignore case, and table/tr steps over a tbody
	XML
)

// A Tree evaluates expressions over one tree of nodes, which must not change. It serves one goroutine at a time.
type Tree struct {
	document *html.Node
	mode     Mode

	// stack holds the node-sets that are being worked on. An evaluation pushes its result, and whoever asked for it
	// cuts the stack back when done, so that evaluating a predicate allocates nothing.
	stack []Node

	indexes
}

// NewTree returns a Tree for root, which is a document or an element with no parent.
func NewTree(root *html.Node, mode Mode) *Tree {
	if root.Type != html.DocumentNode {
		root = &html.Node{Type: html.DocumentNode, FirstChild: root, LastChild: root}
	}
	return &Tree{document: root, mode: mode}
}

// Select returns the nodes that x selects from a context node, in document order, each once.
// The caller must not change the slice, which is valid until the next call of a method of t.
func (t *Tree) Select(from Node, x *Expr) []Node {
	if x.all == nil {
		return nil
	}
	return slices.Clip(x.all(t, t.begin(from)))
}

// First returns the first node that Select would, if there is one.
func (t *Tree) First(from Node, x *Expr) (Node, bool) {
	if x.first == nil {
		return Node{}, false
	}
	nodes := x.first(t, t.begin(from))
	if len(nodes) == 0 {
		return Node{}, false
	}
	return nodes[0], true
}

// Closest returns the nearest of from and its ancestors that x selects from there, if there is one.
func (t *Tree) Closest(from Node, x *Expr) (Node, bool) {
	nodes := t.Select(from, x)
	for n := from; n.Node != nil; n = t.parent(n) {
		if t.has(nodes, n) {
			return n, true
		}
	}
	return Node{}, false
}

// Matches reports whether n is among the nodes that x selects from n.
func (t *Tree) Matches(n Node, x *Expr) bool { return t.has(t.Select(n, x), n) }

// Evaluate returns the value of x at a context node, converted as by XPath's string function.
func (t *Tree) Evaluate(from Node, x *Expr) string { return x.text(t, t.begin(from)) }

// begin starts a call.
func (t *Tree) begin(from Node) context {
	t.release(0)
	t.trim()
	return context{node: from, position: 1, size: 1}
}

// mark returns the height of the stack, for release or since.
func (t *Tree) mark() int { return len(t.stack) }

// release drops the nodes that were pushed after mark.
func (t *Tree) release(mark int) { t.stack = t.stack[:mark] }

// since returns the nodes that were pushed after mark.
func (t *Tree) since(mark int) []Node { return t.stack[mark:] }

func (t *Tree) push(nodes ...Node) { t.stack = append(t.stack, nodes...) }

// keep makes nodes the only ones after mark, and returns them in their new place.
func (t *Tree) keep(mark int, nodes []Node) []Node {
	t.release(mark)
	t.push(nodes...)
	return t.since(mark)
}

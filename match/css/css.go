// Package css finds elements in an x/net/html tree as a browser's querySelectorAll does, in time linear in the page.
//
//	sel, err := css.Compile("ul:has(b) > li:nth-child(2n)")
//	tree := css.NewTree(root, css.Standard)
//	items := tree.Select(root, sel)
//
// Each complex selector compiles to a linked list of steps. A step tests one element, then searches along an axis
// (ancestors, earlier siblings, ...) for an element that matches the next step. Ordinary selectors are linked from
// right to left, as in a browser, and the argument of :has from left to right. cascadia compares tag names, attribute
// values and text (simple.go, text.go). This package does everything that relates one element to another (step.go).
//
// Done naively, those searches are quadratic: for `h2 ~ li`, every item of a list walks back to the heading. So a Tree
// counts the work that each search takes, and caches the result of an expensive one (cache.go). A search thus either
// takes constant time or happens once, and everyday selectors on everyday pages allocate nothing.
//
// Three more things keep the work down. Select visits only the part of the tree in which its selector can match
// (bounds.go). A Set matches many selectors in one walk (set.go). Tests of text that would read nested elements over
// and over switch to one pass over the page (textscan.go).
//
// The subject of a selector is its rightmost compound, which the selected element itself must match. The scope is the
// element that a call starts from, and that :scope stands for.
//
// Trees are as x/net/html builds them. The children of an HTML <template> are its content and are never selected.
// In XML mode, Node.Data and Attribute.Key hold qualified names as written, and Namespace is empty.
package css

import (
	"fmt"

	"golang.org/x/net/html"
)

// A Selector is a compiled selector list. It is immutable, and safe for many goroutines.
type Selector struct {
	src          string
	alternatives []complexSelector // the comma-separated selectors, as written
	subjects     anyOf             // the rightmost step of each alternative
	closest      *step             // finds the nearest match among an element and its ancestors
	bounds       searchBounds      // where, seen from the scope, a match can lie
}

// A SyntaxError says where and why a selector was refused.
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

// Compile parses a selector list. Its error is a *SyntaxError.
func Compile(src string) (*Selector, error) { return compile(src, false) }

// CompileRelative is like Compile, but each selector may also start with >, + or ~, which relate it to the scope.
func CompileRelative(src string) (*Selector, error) { return compile(src, true) }

func compile(src string, relative bool) (*Selector, error) {
	list, err := parse(src, relative)
	if err != nil {
		return nil, err
	}
	s := &Selector{src: src, alternatives: list}
	for _, parts := range list {
		if parts[0].combinator != none { // `> li` means `:scope > li`.
			parts = append(complexSelector{{compound: scopeCompound()}}, parts...)
		}
		subject := parts.linkLeftward()
		s.subjects = append(s.subjects, subject)
		s.bounds.add(parts, subject)
	}
	s.closest = newStep(compound{tests: []test{s.subjects}, usesScope: s.subjects.usesScope()}, toAncestors, nil)
	return s, nil
}

// String returns the source of the selector.
func (s *Selector) String() string { return s.src }

// A Mode says which kind of document a tree came from, which decides where letter case matters.
type Mode uint8

const (
	Standard Mode = iota // HTML: tag and attribute names ignore case
	Quirks               // HTML without a modern doctype: so do classes and ids
	XML                  // case always matters
)

// A Tree matches selectors against one tree of nodes, which must not change. It serves one goroutine at a time. All
// that is cached about the nodes lives in the Tree, so they may be reused once it is dropped.
type Tree struct {
	root  *html.Node
	mode  Mode
	scope *html.Node // what :scope means in the current call

	cache
	proxy       proxy
	cachedIndex *treeIndex // nil until [Tree.index] is called
}

// NewTree returns a Tree for root, which is a document or an element with no parent.
func NewTree(root *html.Node, mode Mode) *Tree {
	t := &Tree{root: root, mode: mode}
	t.proxy.init()
	return t
}

// Matches reports whether n is an element that s matches, with n as the scope.
func (t *Tree) Matches(n *html.Node, s *Selector) bool {
	if n == nil || n.Type != html.ElementNode {
		return false
	}
	t.begin(n)
	return s.subjects.match(t, n)
}

// Closest returns the nearest of n and its ancestors that s matches, or nil.
func (t *Tree) Closest(n *html.Node, s *Selector) *html.Node {
	if n == nil || n.Type != html.ElementNode {
		return nil
	}
	t.begin(n)
	return t.search(s.closest, n)
}

// begin sets the scope for a call of an exported method. As in a browser, the scope of a whole document is its root
// element.
func (t *Tree) begin(scope *html.Node) {
	if scope.Type == html.DocumentNode {
		scope = t.firstChild(scope)
	}
	t.scope = scope
	t.evictMemos()
}

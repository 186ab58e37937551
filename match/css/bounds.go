package css

import (
	"math"
	"slices"

	"golang.org/x/net/html"
)

const unlimited = math.MaxInt

// searchBounds describe the part of the tree, seen from the scope, in which a selector can match. For `> li` that is
// one level down, and for `+ dd` one sibling. Select visits nothing else.
type searchBounds struct {
	depth int // how many levels below the scope

	// These are for the alternatives that leave the scope by + or ~. No others select anything outside it.
	siblings        []siblingBounds
	siblingSubjects anyOf // their rightmost steps
}

// siblingBounds describe where one alternative that leaves the scope by + or ~ can match: at some later siblings of the
// scope, called its roots, or below them. In `~ h2 + ul > li` the roots are the lists, and the depth is 1.
//
// The roots are found by matching from left to right. Those searches do not depend on the scope, so the calls for all
// the items of a list share their cached results.
type siblingBounds struct {
	scope *step // what the scope itself must match

	// These steps lead from the scope to a root, each linked to the rest of the selector. They are parted at the last
	// ~, since each further sibling that its step finds leads to a further root. In the example before is empty, last
	// is h2, and after holds ul. With no ~ they are all in before, and lead to one root at most.
	before []*step
	last   *step
	after  []*step

	// depth is how many levels below a root a match can be. It is 0 if the roots are the matches.
	depth int
}

// add widens b to cover what c can match. subject is the rightmost step of c.
func (b *searchBounds) add(c complexSelector, subject *step) {
	scopeAt := slices.IndexFunc(c, func(p part) bool { return p.isScope })
	if scopeAt < 0 {
		b.depth = unlimited
		return
	}
	rest := c[scopeAt+1:]
	// The + and ~ that directly follow the scope lead to the roots. If there are none, every match is below it.
	var toRoot []*step
	next := rest.linkRightward(&c[scopeAt].compound)
	for next != nil && (next.axis == toNext || next.axis == toLater) {
		toRoot = append(toRoot, next)
		next = next.then
	}
	depth := rest[len(toRoot):].depth()
	if len(toRoot) == 0 {
		b.depth = max(b.depth, depth)
		return
	}
	s := siblingBounds{scope: c[:scopeAt+1].linkLeftward(), before: toRoot, depth: depth}
	for i, step := range toRoot {
		if step.axis == toLater {
			s.before, s.last, s.after = toRoot[:i], step, toRoot[i+1:]
		}
	}
	b.siblings = append(b.siblings, s)
	b.siblingSubjects = append(b.siblingSubjects, subject)
}

// depth returns how many levels down the combinators of c can lead, not counting a tbody that is stepped over.
func (c complexSelector) depth() int {
	depth := 0
	for _, p := range c {
		switch p.combinator {
		case descendant:
			return unlimited
		case child:
			depth++
		}
	}
	return depth
}

// A cursor iterates over the roots of a siblingBounds.
type cursor struct {
	root *html.Node // nil at the end
	from *html.Node // the search for the next root goes on after this sibling; nil if there can be none
}

// first returns a cursor at the first root.
func (b *siblingBounds) first(t *Tree, scope *html.Node) cursor {
	if !t.matchStep(b.scope, scope) {
		return cursor{}
	}
	n := t.follow(b.before, scope)
	if b.last == nil {
		return cursor{root: n}
	}
	return b.next(t, cursor{from: n})
}

// next returns a cursor at the root after that of c.
func (b *siblingBounds) next(t *Tree, c cursor) cursor {
	if c.from == nil {
		return cursor{}
	}
	n := t.searchFrom(b.last, c.from)
	return cursor{root: t.follow(b.after, n), from: n}
}

// follow searches for each step in turn, starting from n. It returns the match of the last, or nil.
func (t *Tree) follow(steps []*step, n *html.Node) *html.Node {
	for i := 0; i < len(steps) && n != nil; i++ {
		n = t.searchFrom(steps[i], n)
	}
	return n
}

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
	path  *step // the rest of the selector, linked from left to right

	// The steps of path are numbered from 1. rootStep is the one that matches a root: in the example 2, for ul.
	rootStep int
	// resumeStep is the last step up to rootStep that follows a ~: in the example 1, for h2. To find the next root,
	// its search goes on to a later sibling. It is 0 if there are only +, which lead to one root at most.
	resumeStep int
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
	// Count the + and ~ that directly follow the scope. If there are none, every match is below it.
	var s siblingBounds
	for _, p := range rest {
		if p.combinator != adjacent && p.combinator != sibling {
			break
		}
		s.rootStep++
		if p.combinator == sibling {
			s.resumeStep = s.rootStep
		}
	}
	s.depth = rest[s.rootStep:].depth()
	if s.rootStep == 0 {
		b.depth = max(b.depth, s.depth)
		return
	}
	s.scope = c[:scopeAt+1].linkLeftward()
	s.path = rest.linkRightward(&c[scopeAt].compound)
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

	// The search for the next root resumes with this step, after the element that matched it last.
	resume      *step
	resumeAfter *html.Node
}

// first returns a cursor at the first root.
func (b *siblingBounds) first(t *Tree, scope *html.Node) cursor {
	if !t.matchStep(b.scope, scope) {
		return cursor{}
	}
	return b.follow(t, b.path, 1, scope)
}

// next returns a cursor at the root after that of c.
func (b *siblingBounds) next(t *Tree, c cursor) cursor {
	if c.resume == nil {
		return cursor{}
	}
	return b.follow(t, c.resume, b.resumeStep, c.resumeAfter)
}

// follow goes from n along the path to a root. It starts with the step s, whose number is given.
func (b *siblingBounds) follow(t *Tree, s *step, number int, n *html.Node) cursor {
	var c cursor
	for ; number <= b.rootStep && n != nil; number++ {
		n = t.searchFrom(s, n)
		if number == b.resumeStep {
			c.resume = s
			c.resumeAfter = n
		}
		s = s.then
	}
	c.root = n
	return c
}

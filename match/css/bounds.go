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

	rootStep   int // the number of the step of path that matches a root, counting from 1
	resumeStep int // the number of the step after the last ~ before a root; 0 if there is none, and so one root at most
	depth      int // how many levels below a root; 0 if the roots are the matches
}

// add widens b to cover what c can match. subject is the rightmost step of c.
func (b *searchBounds) add(c complexSelector, subject *step) {
	at := slices.IndexFunc(c, func(p part) bool { return p.isScope })
	if at < 0 {
		b.depth = unlimited
		return
	}
	rest := c[at+1:]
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
	s.scope = c[:at+1].linkLeftward()
	s.path = rest.linkRightward(&c[at].compound)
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

// follow goes from n along the path to a root. It starts with s, which is the step of that number.
func (b *siblingBounds) follow(t *Tree, s *step, number int, n *html.Node) cursor {
	var c cursor
	for ; number <= b.rootStep && n != nil; number++ {
		n = t.searchFrom(s, n)
		if number == b.resumeStep {
			c.resume, c.resumeAfter = s, n
		}
		s = s.then
	}
	c.root = n
	return c
}

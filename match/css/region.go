package css

import (
	"math"
	"slices"

	"golang.org/x/net/html"
)

const unlimited = math.MaxInt

// A region is the part of the tree, seen from the scope, in which a selector can match.
type region struct {
	depth    int             // how many levels below the scope
	siblings []siblingRegion // for the alternatives that go on from the scope by + or ~
	outside  anyOf           // the subjects of those alternatives; the others select only below the scope
}

// A siblingRegion is made of later siblings of the scope, its roots, and of some levels below each. In
// `~ h2 + ul > li` the roots are the lists. They are found from left to right, by searches that do not depend on the
// scope, so the calls for all the items of a list share them.
type siblingRegion struct {
	scope *step // the scope must pass it
	path  *step // leads rightward from the scope, through the whole selector
	hops  int   // how many steps of path lead to a root
	leap  int   // how many of those lead up to and over the last ~
	depth int   // 0 if the roots are the matches
}

// add widens r to cover what c can match. subject is the rightmost step of c.
func (r *region) add(c chain, subject *step) {
	at := slices.IndexFunc(c, func(p part) bool { return p.pinned })
	if at < 0 {
		r.depth = unlimited
		return
	}
	rest := c[at+1:]
	var s siblingRegion
	for _, p := range rest {
		if p.combinator != adjacent && p.combinator != sibling {
			break
		}
		if s.hops++; p.combinator == sibling {
			s.leap = s.hops
		}
	}
	if s.depth = rest[s.hops:].depth(); s.hops == 0 {
		r.depth = max(r.depth, s.depth)
		return
	}
	s.scope, s.path = c[:at+1].leftward(), rest.rightward(&c[at].compound)
	r.siblings = append(r.siblings, s)
	r.outside = append(r.outside, subject)
}

// depth returns how many levels down the combinators of c can lead, not counting a tbody that is stepped over.
func (c chain) depth() int {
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

// A cursor is a place in a siblingRegion. The zero value is its end.
type cursor struct {
	root *html.Node
	leap *step      // the step after the last ~, if there is one; each further root comes of a further match of it
	mark *html.Node // the element that passed leap on the way to root
}

func (r *siblingRegion) start(t *Tree, scope *html.Node) cursor {
	if !t.passes(r.scope, scope) {
		return cursor{}
	}
	return r.follow(t, r.path, 1, scope)
}

func (r *siblingRegion) advance(t *Tree, c cursor) cursor {
	if c.leap == nil {
		return cursor{}
	}
	return r.follow(t, c.leap, r.leap, c.mark)
}

// follow goes from n along the path to a root. It starts with s, which is the step of that number.
func (r *siblingRegion) follow(t *Tree, s *step, hop int, n *html.Node) cursor {
	var c cursor
	for ; hop <= r.hops && n != nil; s, hop = s.then, hop+1 {
		if n = t.seek(s, n); hop == r.leap {
			c.leap, c.mark = s, n
		}
	}
	c.root = n
	return c
}

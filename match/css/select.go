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

// A siblingRegion is made of later siblings of the scope, its roots, and of some levels below each.
type siblingRegion struct {
	path  *step // leads rightward from the scope
	hops  int   // how many steps of path lead to the first root
	later *step // finds the root after a root; nil if there can be only one
	depth int
}

// add widens r to cover what c can match. subject is the rightmost step of c.
func (r *region) add(c chain, subject *step) {
	at := slices.IndexFunc(c, func(p part) bool { return p.pinned })
	if at < 0 {
		r.depth = unlimited
		return
	}
	rest := c[at+1:]
	hops, many := 0, false
	for ; hops < len(rest) && (rest[hops].combinator == adjacent || rest[hops].combinator == sibling); hops++ {
		many = many || rest[hops].combinator == sibling
	}
	depth := rest[hops:].depth()
	if hops == 0 {
		r.depth = max(r.depth, depth)
		return
	}
	s := siblingRegion{path: rest.rightward(&c[at].compound), hops: hops, depth: depth}
	if many {
		root := s.path
		for range hops - 1 {
			root = root.then
		}
		s.later = newStep(root.compound, toLater, root.then)
	}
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

// Select returns the elements below scope that s matches, in document order, as querySelectorAll does.
// A selector that goes on from the scope by + or ~ finds elements after it.
func (t *Tree) Select(scope *html.Node, s *Selector) []*html.Node {
	return t.collect(scope, s, unlimited, nil)
}

// First returns the first element that Select would, or nil.
func (t *Tree) First(scope *html.Node, s *Selector) *html.Node {
	var room [1]*html.Node
	if found := t.collect(scope, s, 1, room[:0]); len(found) > 0 {
		return found[0]
	}
	return nil
}

// collect appends up to limit matches to found, which is empty.
func (t *Tree) collect(scope *html.Node, s *Selector, limit int, found []*html.Node) []*html.Node {
	if scope == nil {
		return nil
	}
	q := question{scope, s.src, limit}
	if known, ok := t.answers.get(q); ok {
		return append(found, known...)
	}
	t.begin(scope)
	start := t.work
	w := walk{t, s.subjects, limit}
	if scope.Type == html.DocumentNode {
		found = w.below(scope, unlimited, found)
	} else {
		found = w.below(scope, s.region.depth, found)
		w.subjects = s.region.outside
		found = w.after(scope, s.region.siblings, found)
	}
	// Where a good share of the elements match, the walk costs little more than a copy would.
	if t.work-start > longWalk+8*len(found) {
		t.answers.put(answer{q, append([]*html.Node(nil), found...)})
	}
	return found
}

// A walk tests the elements of a region until it has found enough.
type walk struct {
	*Tree
	subjects anyOf
	limit    int
}

// below appends the matches among depth levels under top.
func (w *walk) below(top *html.Node, depth int, found []*html.Node) []*html.Node {
	if depth == 0 {
		return found
	}
	for n := w.firstChild(top); n != nil && len(found) < w.limit; n = w.next(n) {
		if w.subjects.match(w.Tree, n) {
			found = append(found, n)
		}
		switch {
		case n.FirstChild == nil:
		case w.isHTML(n, "tbody"):
			found = w.below(n, depth, found)
		default:
			found = w.below(n, depth-1, found)
		}
	}
	return found
}

// after appends the matches in the sibling regions. It leaps from root to root by searches that do not depend on the
// scope, so that calls for each item of a list share them.
func (w *walk) after(scope *html.Node, regions []siblingRegion, found []*html.Node) []*html.Node {
	roots := make([]*html.Node, 0, 4) // the next root of each region
	for _, r := range regions {
		root := scope
		for s, hop := r.path, 0; hop < r.hops && root != nil; s, hop = s.then, hop+1 {
			root = w.seek(s, root)
		}
		roots = append(roots, root)
	}
	for len(found) < w.limit {
		var n *html.Node
		for _, root := range roots {
			if root != nil && (n == nil || w.precedes(root, n)) {
				n = root
			}
		}
		if n == nil {
			break
		}
		depth := 0
		for i, r := range regions {
			if roots[i] == n {
				depth = max(depth, r.depth)
			}
		}
		if w.subjects.match(w.Tree, n) {
			found = append(found, n)
		}
		found = w.below(n, depth, found)
		for i, r := range regions {
			if roots[i] != n {
				continue
			}
			if roots[i] = nil; r.later != nil && len(found) < w.limit {
				roots[i] = w.seek(r.later, n)
			}
		}
	}
	return found
}

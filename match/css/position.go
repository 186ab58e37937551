package css

import "golang.org/x/net/html"

// A rank is the position of an element among the siblings that count, from 1 at each end.
type rank struct{ first, last int32 }

// An nthTest is :nth-child(an+b) or a related pseudo-class, such as :last-of-type.
type nthTest struct {
	a, b    int64
	fromEnd bool
	ofType  bool
	of      anyOf    // nil if all siblings count
	key     *memoKey // nil unless of is set
}

func (x *nthTest) match(t *Tree, n *html.Node) bool {
	if x.of != nil && !x.of.match(t, n) {
		return false
	}
	offset := x.position(t, n) - x.b
	if x.a == 0 {
		return offset == 0
	}
	return offset%x.a == 0 && offset/x.a >= 0
}

// position returns the position of n among the siblings that count. It counts them one by one, and if that proves
// expensive, it ranks the whole list once and caches the ranks.
//
// If x accepts no position beyond b, as with :first-child, counting stops early and the result is merely some number
// greater than b.
func (x *nthTest) position(t *Tree, n *html.Node) int64 {
	ranks := x.ranks(t)
	r, ok := ranks[n]
	if !ok {
		startWork := t.work
		position := int64(1)
		// The loop returns the position, unless it runs out of the work that is allowed first.
		for m := n; t.work-startWork <= maxUncachedWork; t.work++ {
			if x.fromEnd {
				m = t.next(m)
			} else {
				m = t.previous(m)
			}
			if m == nil || x.a <= 0 && position > x.b {
				return position
			}
			if x.counts(t, m) && (!x.ofType || typeOf(m) == typeOf(n)) {
				position++
			}
		}
		r = x.rankSiblings(t, n)
	}
	if x.fromEnd {
		return int64(r.last)
	}
	return int64(r.first)
}

// counts reports whether n passes the `of S` of x, if it has one.
func (x *nthTest) counts(t *Tree, n *html.Node) bool { return x.of == nil || x.of.match(t, n) }

type elementType struct{ namespace, name string }

func typeOf(n *html.Node) elementType { return elementType{n.Namespace, n.Data} }

// ranks returns the cached ranks that count siblings as x does. The map may be nil.
func (x *nthTest) ranks(t *Tree) map[*html.Node]rank {
	switch {
	case x.ofType:
		return t.typeRanks
	case x.of == nil:
		return t.childRanks
	}
	if m := t.lookupMemo(x.key); m != nil {
		return m.ranks
	}
	return nil
}

// rankSiblings ranks n and its siblings, and returns the rank of n.
func (x *nthTest) rankSiblings(t *Tree, n *html.Node) rank {
	first := n
	for first.PrevSibling != nil {
		first = first.PrevSibling
	}
	// Each type is ranked by itself for :nth-of-type. Otherwise all that count are in one group.
	groups := map[elementType][]*html.Node{}
	size := 0
	for m := t.elementFrom(first); m != nil; m = t.next(m) {
		if x.counts(t, m) {
			var group elementType
			if x.ofType {
				group = typeOf(m)
			}
			groups[group] = append(groups[group], m)
			size++
		}
	}

	ranks := &t.childRanks
	if x.ofType {
		ranks = &t.typeRanks
	} else if x.of != nil {
		ranks = &t.memo(x.key).ranks
		t.youngSize += size
	}
	if *ranks == nil {
		*ranks = make(map[*html.Node]rank, size)
	}
	for _, group := range groups {
		for i, m := range group {
			(*ranks)[m] = rank{first: int32(i + 1), last: int32(len(group) - i)}
		}
	}
	return (*ranks)[n]
}

// position returns the position of n among its sibling elements, from 1.
func (t *Tree) position(n *html.Node) int64 {
	every := nthTest{a: 1} // :nth-child(n) accepts every position, so it never stops counting early.
	return every.position(t, n)
}

// precedes reports whether a comes before its sibling b.
func (t *Tree) precedes(a, b *html.Node) bool { return a != b && t.position(a) < t.position(b) }

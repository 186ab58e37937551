package css

import "golang.org/x/net/html"

// A rank is the place of an element among the siblings that count, from 1 at each end.
type rank struct{ first, last int32 }

// An nthTest is :nth-child(an+b) or one of its kin.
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
	offset := x.place(t, n) - x.b
	if x.a == 0 {
		return offset == 0
	}
	return offset%x.a == 0 && offset/x.a >= 0
}

// place returns the place of n, or any place past the last that x accepts if that of n is past it too.
// It counts where that is cheap, and else ranks all the siblings for good.
func (x *nthTest) place(t *Tree, n *html.Node) int64 {
	ranks := x.ranks(t)
	r, ok := ranks[n]
	if !ok {
		start := t.work
		place := int64(1)
		for m := n; t.work-start <= cheapWork; t.work++ {
			if x.fromEnd {
				m = t.next(m)
			} else {
				m = t.previous(m)
			}
			if m == nil || x.a <= 0 && place > x.b {
				return place
			}
			if x.counts(t, m) && (!x.ofType || typeOf(m) == typeOf(n)) {
				place++
			}
		}
		r = x.rankSiblings(t, n)
		t.settle(start)
	}
	if x.fromEnd {
		return int64(r.last)
	}
	return int64(r.first)
}

func (x *nthTest) counts(t *Tree, n *html.Node) bool { return x.of == nil || x.of.match(t, n) }

type elementType struct{ namespace, name string }

func typeOf(n *html.Node) elementType { return elementType{n.Namespace, n.Data} }

// ranks returns the ranks known so far, by the way that x counts.
func (x *nthTest) ranks(t *Tree) map[*html.Node]rank {
	switch {
	case x.ofType:
		return t.typeRanks
	case x.of == nil:
		return t.childRanks
	}
	if m := t.recall(x.key); m != nil {
		return m.ranks
	}
	return nil
}

// rankSiblings ranks n and its siblings, and returns the rank of n.
func (x *nthTest) rankSiblings(t *Tree, n *html.Node) rank {
	eldest := n
	for eldest.PrevSibling != nil {
		eldest = eldest.PrevSibling
	}
	groups := map[elementType][]*html.Node{}
	size := 0
	for m := t.elementFrom(eldest); m != nil; m = t.next(m) {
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
		t.weight += size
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

// index returns the place of n among its sibling elements, from 1.
func (t *Tree) index(n *html.Node) int64 {
	every := nthTest{a: 1}
	return every.place(t, n)
}

// precedes reports whether a comes before its sibling b.
func (t *Tree) precedes(a, b *html.Node) bool { return a != b && t.index(a) < t.index(b) }

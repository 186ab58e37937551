package css

import "golang.org/x/net/html"

// An axis is a direction in which to search from an element, as in XPath. toTable and toRows let `table > tr` step over
// the tbody that the parser inserts.
type axis uint8

const (
	toSelf axis = iota
	toParent
	toTable // the parent, and its parent too if it is a tbody
	toAncestors
	toPrevious
	toEarlier
	toNext
	toLater
	toChildren
	toRows // the children, and those of each tbody among them
	toDescendants
)

// A step is a compound selector, linked to the rest of its complex selector. For `ul > li.x` the first step is li.x,
// and the step after it is ul, on the axis toParent.
type step struct {
	compound
	axis axis    // where to search for this step, seen from the element that matched the one before
	then *step   // the step after this one, or nil
	key  memoKey // identifies its searches in the caches
}

func newStep(c compound, a axis, then *step) *step {
	usesScope := c.usesScope || then != nil && then.key.usesScope
	return &step{compound: c, axis: a, then: then, key: newMemoKey(usesScope)}
}

// matchStep reports whether n matches the compound of s, and the steps after s can be matched from there.
func (t *Tree) matchStep(s *step, n *html.Node) bool {
	t.work++
	if s.tag != nil && !s.tag.match(t, n) {
		return false
	}
	for _, test := range s.tests {
		if !test.match(t, n) {
			return false
		}
	}
	return s.then == nil || t.searchFrom(s.then, n) != nil
}

// searchFrom returns the first element that matches s on the axis of s as seen from n, or nil. It leaves out n itself.
func (t *Tree) searchFrom(s *step, n *html.Node) *html.Node {
	switch s.axis {
	case toParent, toTable, toAncestors:
		n = parent(n)
	case toPrevious, toEarlier:
		n = t.previous(n)
	case toNext, toLater:
		n = t.next(n)
	case toChildren, toRows, toDescendants:
		n = t.firstChild(n)
	}
	return t.search(s, n)
}

// advance returns the element after n on an axis, or nil. It never descends, which is left to [Tree.searchAt].
func (t *Tree) advance(a axis, n *html.Node) *html.Node {
	switch a {
	case toAncestors:
		return parent(n)
	case toTable:
		if t.isHTML(n, "tbody") {
			return parent(n)
		}
	case toEarlier:
		return t.previous(n)
	case toLater, toChildren, toRows, toDescendants:
		return t.next(n)
	}
	return nil
}

// search returns the first element that matches s, looking at from and then onward along the axis of s.
//
// A search that started at any element which this one passes would end with the same result. So it stops as soon as
// it reaches an element for which a result is cached.
func (t *Tree) search(s *step, from *html.Node) *html.Node {
	if from == nil {
		return nil
	}
	if s.isScope && (s.axis == toEarlier || s.axis == toLater || s.axis == toChildren) {
		return t.searchForScope(s, from)
	}
	// The entry is copied, since matching may give its slot to another step.
	recent := *t.recentSearch(&s.key)
	if from == recent.from {
		return recent.found
	}
	startWork := t.work
	var found *html.Node
	tested := 0
	for n := from; n != nil && found == nil; n = t.advance(s.axis, n) {
		if n == recent.from {
			found = recent.found
			break
		}
		if recent.memoized != nil {
			if known, ok := recent.memoized[n]; ok {
				found = known
				break
			}
		}
		found = t.searchAt(s, n)
		tested++
	}
	if t.work-startWork > maxUncachedWork {
		t.memoize(s, from, tested, found)
	}
	slot := t.recentSearch(&s.key)
	slot.from = from
	slot.found = found
	return found
}

// searchAt returns n if it matches s. Otherwise, if the axis leads below n, it returns the first match there.
func (t *Tree) searchAt(s *step, n *html.Node) *html.Node {
	if t.matchStep(s, n) {
		return n
	}
	if s.axis == toDescendants || s.axis == toRows && t.isHTML(n, "tbody") {
		return t.search(s, t.firstChild(n))
	}
	return nil
}

// memoInterval is the distance between the elements for which a search records its result. A later search walks at
// most that far before it meets one, and the memo is that many times smaller.
const memoInterval = 8

// memoize records the result of a search for s, which started at from and tested the given number of elements.
// The result holds for each of them, so it walks the axis again, and records it at intervals.
func (t *Tree) memoize(s *step, from *html.Node, tested int, found *html.Node) {
	m := t.memo(&s.key)
	if m.found == nil {
		m.found = map[*html.Node]*html.Node{}
	}
	t.recentSearch(&s.key).memoized = m.found
	n := from
	for i := range tested {
		if i%memoInterval == 0 {
			m.found[n] = found
			t.youngSize++
		}
		n = t.advance(s.axis, n)
	}
}

// searchForScope is search among siblings for a step that holds :scope. Caching cannot help, since the scope changes
// with every call. But only the scope can match, so it is enough to check that it lies on the axis.
func (t *Tree) searchForScope(s *step, from *html.Node) *html.Node {
	// The scope is on the axis if these two are siblings in this order, or are the same element.
	first, second := from, t.scope
	if s.axis == toEarlier {
		first, second = second, first
	}
	if first.Parent == second.Parent && !t.precedes(second, first) && t.matchStep(s, t.scope) {
		return t.scope
	}
	return nil
}

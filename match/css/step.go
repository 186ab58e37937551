package css

import "golang.org/x/net/html"

// An axis is a run of elements, seen from some element.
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

// A step is passed by an element that matches the compound, and from which an element passing then can be found.
type step struct {
	compound
	axis axis  // where the step before looks for this one
	then *step // nil at the end of the chain
	key  memoKey
}

func newStep(c compound, a axis, then *step) *step {
	return &step{compound: c, axis: a, then: then, key: newMemoKey(c.scoped || then != nil && then.key.scoped)}
}

func (t *Tree) passes(s *step, n *html.Node) bool {
	t.work++
	if s.tag != nil && !s.tag.match(t, n) {
		return false
	}
	for _, test := range s.tests {
		if !test.match(t, n) {
			return false
		}
	}
	return s.then == nil || t.seek(s.then, n) != nil
}

// seek returns the first element that passes s on its axis from n, or nil.
func (t *Tree) seek(s *step, n *html.Node) *html.Node {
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
	return t.find(s, n)
}

// advance returns the element after n on an axis. What lies below n is left to [Tree.try].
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

// try returns n if it passes s, or else an element below n that does, if the axis goes there.
func (t *Tree) try(s *step, n *html.Node) *html.Node {
	if t.passes(s, n) {
		return n
	}
	if s.axis == toDescendants || s.axis == toRows && t.isHTML(n, "tbody") {
		return t.find(s, t.firstChild(n))
	}
	return nil
}

// find returns the first element that passes s among from and those after it on the axis of s.
//
// Every element that a search goes by has the same answer as the search. So a later search can stop at any of them,
// and a dear search leaves its answer at intervals along its way.
func (t *Tree) find(s *step, from *html.Node) *html.Node {
	if from == nil {
		return nil
	}
	if s.pinned && (s.axis == toEarlier || s.axis == toLater || s.axis == toChildren) {
		return t.findScope(s, from)
	}
	last := *t.lastSearch(&s.key)
	start := t.work
	var found, second *html.Node
	tried := 0
	for n := from; n != nil && found == nil; n = t.advance(s.axis, n) {
		if tried == 1 {
			second = n
		}
		if n == last.from || n == last.second {
			found = last.found
			break
		}
		if answer, ok := last.known[n]; ok {
			found = answer
			break
		}
		found = t.try(s, n)
		tried++
	}
	if t.work-start > cheapWork {
		t.remember(s, from, tried, found)
		t.settle(start)
	}
	latest := t.lastSearch(&s.key)
	latest.from, latest.second, latest.found = from, second, found
	return found
}

func (t *Tree) remember(s *step, from *html.Node, tried int, found *html.Node) {
	m := t.memo(&s.key)
	if m.found == nil {
		m.found = map[*html.Node]*html.Node{}
	}
	t.lastSearch(&s.key).known = m.found
	for i, n := 0, from; i < tried; i, n = i+1, t.advance(s.axis, n) {
		if i%memoInterval == 0 {
			m.found[n] = found
			t.weight++
		}
	}
}

// findScope is find among siblings, for a step that only the scope can pass. The scope changes with every call,
// so nothing could be remembered of a search.
func (t *Tree) findScope(s *step, from *html.Node) *html.Node {
	first, second := from, t.scope
	if s.axis == toEarlier {
		first, second = second, first
	}
	if first.Parent == second.Parent && !t.precedes(second, first) && t.passes(s, t.scope) {
		return t.scope
	}
	return nil
}

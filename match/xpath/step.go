package xpath

import (
	"slices"

	"golang.org/x/net/html"
)

// A step is a compiled step of a path. Its predicates are divided by how much they need to know.
type step struct {
	axis       axis
	test       nodeTest
	skipsTbody bool

	// In a[@x][position() > 1][position() mod 2 = 0][@y], each of these four lists has one predicate.
	leading  []predicate // before any use of the position, so a node passes or fails whatever the context
	windows  []predicate // ranges of positions, which need only the number of nodes
	counted  []predicate // up to the last use of the position; these must be tried anew for each context
	trailing []predicate // the rest, which are tried once on each node that any context has left
}

func compileStep(written *stepSyntax) *step {
	s := &step{axis: written.axis, test: written.test, skipsTbody: written.skipsTbody}
	rest := compilePredicates(written.predicates)
	take := func(belongs func(predicate) bool) []predicate {
		n := 0
		for n < len(rest) && belongs(rest[n]) {
			n++
		}
		taken := slices.Clip(rest[:n])
		rest = rest[n:]
		return taken
	}
	// These two axes hold one node at most, so its position is known. Many contexts may share a parent.
	if s.axis != parentAxis && s.axis != selfAxis {
		s.leading = take(func(p predicate) bool { return !p.positional })
		s.windows = take(func(p predicate) bool { return p.holds == nil })
		end := len(rest)
		for end > 0 && !rest[end-1].positional {
			end--
		}
		s.counted, rest = rest[:end], rest[end:]
	}
	s.trailing = rest
	return s
}

func (s *step) isPositional() bool { return len(s.windows)+len(s.counted) > 0 }

// apply returns the nodes that s selects from any of contexts. Both lists are in document order.
func (s *step) apply(t *Tree, contexts []Node) []Node {
	t.work += len(contexts)
	var nodes []Node
	if len(contexts) == 1 {
		nodes = s.from(t, contexts[0])
	} else {
		nodes = s.fromEach(t, contexts)
	}
	if len(s.trailing) == 0 {
		return nodes
	}
	mark := t.mark()
	for _, n := range nodes {
		if t.allHold(s.trailing, n) {
			t.push(n)
		}
	}
	return t.since(mark)
}

// from returns what s selects from one node, but for its trailing predicates.
func (s *step) from(t *Tree, n Node) []Node {
	mark := t.mark()
	if index, runs := s.lookUp(t, n); index != nil {
		if len(runs) == 1 {
			return t.filter(index.nodes[runs[0].from:runs[0].to], s.counted, s.axis.isReverse())
		}
		for _, r := range runs {
			t.push(index.nodes[r.from:r.to]...)
		}
		return t.filter(t.since(mark), s.counted, s.axis.isReverse())
	}

	w := walk{Tree: t, step: s, wanted: unbounded}
	if len(s.windows) > 0 {
		w.wanted = s.windows[0].window.reach()
	}
	before := t.work
	w.from(n)
	t.charge(s, t.work-before)
	nodes := t.since(mark)
	if s.axis.isReverse() {
		slices.Reverse(nodes)
	}
	return t.filter(t.filter(nodes, s.windows, s.axis.isReverse()), s.counted, s.axis.isReverse())
}

// lookUp returns the candidates on the axis from n that are within the windows of s. The index is nil if s has none
// that serves n.
func (s *step) lookUp(t *Tree, n Node) (*candidates, []run) {
	index := t.candidates[s]
	// From an attribute, the other axes are empty or hold the attribute itself, which is no candidate.
	if index == nil || n.Attr != 0 && s.axis != followingAxis && s.axis != precedingAxis && s.axis != ancestorAxis {
		return nil, nil
	}
	runs := index.along(t, s, n)
	for i := range s.windows {
		s.windows[i].window.trim(runs, s.axis.isReverse())
	}
	return index, runs
}

// fromEach is like from, for any number of nodes.
func (s *step) fromEach(t *Tree, contexts []Node) []Node {
	// Without positions, a context adds nothing to one that it is inside.
	skipsNested := s.axis.descends() && !s.isPositional()
	inOrder := skipsNested || s.axis == attributeAxis || s.axis == namespaceAxis || s.axis == selfAxis
	var outer *html.Node

	mark := t.mark()
	for _, n := range contexts {
		if len(s.counted) == 0 && t.candidates[s] != nil {
			t.release(mark) // to start again is quicker than to sort what the walks have found many times over
			return s.lookUpEach(t, contexts)
		}
		switch {
		case !skipsNested:
		case n.Attr != 0:
			inOrder = false
		case outer != nil && t.isInside(n.Node, outer):
			continue
		default:
			outer = n.Node
		}
		s.pushFrom(t, n)
		if t.size > 0 && t.mark()-mark > maxRepeats*t.size && s.canBeIndexed() {
			t.sortSince(mark)
		}
	}
	if inOrder {
		return t.since(mark)
	}
	return t.sortSince(mark)
}

func (s *step) pushFrom(t *Tree, n Node) {
	mark := t.mark()
	t.keep(mark, s.from(t, n))
}

// lookUpEach is fromEach for a step that has an index and no counted predicates. The axes of the contexts may overlap,
// so they are joined before any node is copied.
func (s *step) lookUpEach(t *Tree, contexts []Node) []Node {
	mark := t.mark()
	covered := coverage{}
	for _, n := range contexts {
		if index, runs := s.lookUp(t, n); index != nil {
			covered.add(runs)
		} else {
			s.pushFrom(t, n)
		}
	}
	covered.push(t, t.candidates[s].nodes)
	return t.sortSince(mark)
}

// maxRepeats bounds the memory of a step whose contexts select the same nodes again and again.
const maxRepeats = 8

// isInside reports whether n is a descendant of outer.
func (t *Tree) isInside(n, outer *html.Node) bool {
	for n != nil && n != outer {
		n = t.up(n)
	}
	return n != nil
}

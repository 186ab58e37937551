package xpath

import (
	"cmp"
	"maps"
	"slices"
	"sort"

	"golang.org/x/net/html"
)

// candidates are the index of one step: all the nodes of the tree that pass its test and its leading predicates.
//
// They are in document order, but for an axis among siblings they are first grouped by parent. So the candidates on
// an axis are one run of the list. Only ancestors are scattered, and they leave gaps in the preceding axis.
type candidates struct {
	nodes  []Node
	places []place // of each node
	runs   []run   // room for the result of along
}

// A place says where a candidate stands.
type place struct {
	extent
	group     int32 // for an axis among siblings, the number of the parent; otherwise zero
	enclosing int   // for other axes, the index of the nearest candidate that is an ancestor, or -1
}

// A run is the candidates from one index up to, but not including, another.
type run struct{ from, to int }

// charge records what one walk for s cost, and indexes s if its walks have now cost enough.
func (t *Tree) charge(s *step, work int) {
	if work <= cheapWork && !t.eager || !s.canBeIndexed() {
		return
	}
	if t.stepWork == nil {
		t.stepWork = map[*step]int{}
		t.candidates = map[*step]*candidates{}
	}
	// The first walk shows nothing, however costly its predicates were, since there may never be a second.
	earlier := t.stepWork[s]
	t.stepWork[s] = earlier + work
	if t.candidates[s] == nil && t.isWorthIndexing(earlier) {
		t.candidates[s] = t.findCandidates(s)
	}
}

func (s *step) canBeIndexed() bool {
	return s.axis != attributeAxis && s.axis != namespaceAxis && s.axis != selfAxis && s.axis != parentAxis
}

func (t *Tree) findCandidates(s *step) *candidates {
	t.number()
	c := &candidates{}
	for n := t.document; n != nil; n = t.next(n, nil) {
		if node := (Node{Node: n}); t.passes(node, s.axis, &s.test) && t.allHold(s.leading, node) {
			c.nodes = append(c.nodes, node)
		}
	}
	if s.axis.isAmongSiblings() {
		slices.SortStableFunc(c.nodes, func(a, b Node) int {
			return cmp.Compare(t.group(s, t.up(a.Node)), t.group(s, t.up(b.Node)))
		})
	}
	t.held += len(c.nodes)
	c.places = make([]place, len(c.nodes))
	for i, n := range c.nodes {
		p := place{extent: t.extents[n.Node]}
		if s.axis.isAmongSiblings() {
			p.group = t.group(s, t.up(n.Node))
		} else {
			p.enclosing = c.enclosing(i-1, p.start)
		}
		c.places[i] = p
	}
	return c
}

// group returns the group that the children of parent are in. Rows are grouped by table if s steps over tbody.
func (t *Tree) group(s *step, parent *html.Node) int32 {
	switch {
	case parent == nil:
		return -1
	case s.skipsTbody && t.isTableBody(parent):
		parent = parent.Parent
	}
	return t.extents[parent].start
}

// enclosing returns the index of the nearest candidate that holds the node with a number, or -1.
// last is the index of the last candidate that may do so.
func (c *candidates) enclosing(last int, number int32) int {
	for last >= 0 && c.places[last].end <= number {
		last = c.places[last].enclosing
	}
	return last
}

// search returns the index at which a node of that group and number is, or would be.
func (c *candidates) search(group, number int32) int {
	return sort.Search(len(c.places), func(i int) bool {
		p := &c.places[i]
		return p.group > group || p.group == group && p.start >= number
	})
}

// along returns the candidates on the axis of s from a node, in document order. The result lasts until the next call.
func (c *candidates) along(t *Tree, s *step, from Node) []run {
	n := from.Node
	at := t.extents[n]
	all := int32(t.countNodes())
	between := func(group, start, end int32) []run {
		c.runs = append(c.runs[:0], run{c.search(group, start), c.search(group, end)})
		return c.runs
	}
	switch s.axis {
	case childAxis:
		return between(t.group(s, n), at.start, at.end)
	case followingSiblingAxis:
		return between(t.group(s, t.up(n)), at.end, all)
	case precedingSiblingAxis:
		return between(t.group(s, t.up(n)), 0, at.start)
	case descendantAxis:
		return between(0, at.start+1, at.end)
	case descendantOrSelfAxis:
		return between(0, at.start, at.end)
	case followingAxis:
		if from.Attr != 0 {
			return between(0, at.start+1, all)
		}
		return between(0, at.end, all)
	case ancestorAxis, ancestorOrSelfAxis:
		if s.axis == ancestorOrSelfAxis || from.Attr != 0 {
			return c.ancestors(c.search(0, at.start+1), at.start)
		}
		return c.ancestors(c.search(0, at.start), at.start)
	}
	return c.preceding(at.start)
}

// ancestors returns those of the first count candidates that hold the node with a number.
func (c *candidates) ancestors(count int, number int32) []run {
	c.runs = c.runs[:0]
	for i := c.enclosing(count-1, number); i >= 0; i = c.places[i].enclosing {
		if last := len(c.runs) - 1; last >= 0 && c.runs[last].from == i+1 {
			c.runs[last].from = i
		} else {
			c.runs = append(c.runs, run{i, i + 1})
		}
	}
	slices.Reverse(c.runs)
	return c.runs
}

// preceding returns the candidates that come before the node with a number, and do not hold it.
func (c *candidates) preceding(number int32) []run {
	count := c.search(0, number)
	from := 0
	for i, ancestors := range c.ancestors(count, number) {
		c.runs[i] = run{from, ancestors.from}
		from = ancestors.to
	}
	c.runs = append(c.runs, run{from, count})
	return c.runs
}

// A coverage is a union of runs. It maps the start of each to the furthest end.
type coverage map[int]int

func (c coverage) add(runs []run) {
	for _, r := range runs {
		if r.to > r.from && r.to > c[r.from] {
			c[r.from] = r.to
		}
	}
}

// push pushes each of nodes that is covered, once.
func (c coverage) push(t *Tree, nodes []Node) {
	done := 0
	for _, from := range slices.Sorted(maps.Keys(c)) {
		if to := c[from]; to > done {
			t.push(nodes[max(from, done):to]...)
			done = to
		}
	}
}

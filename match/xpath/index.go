package xpath

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// Work is counted in nodes visited.
const (
	cheapWork     = 32  // a walk that costs no more is not worth recording
	minIndexWork  = 512 // less work than this does not even justify counting the nodes
	walksPerIndex = 4   // an index is built when going without has cost this many walks of the tree
	bytesPerWork  = 64  // reading this much text costs about as much as visiting a node
)

// These bound what a Tree keeps for particular expressions, since a program may compile a new one for each item of a
// page.
const (
	maxRemembered = 1024    // steps and expressions
	maxHeldCopies = 16      // nodes in all their lists, as a multiple of the nodes in the tree
	minHeld       = 1 << 16 // so many nodes may be held, however small the tree
)

// indexes are what a Tree has worked out about its nodes. Each is built only when its absence has cost enough.
type indexes struct {
	eager bool // tests set this to have every index built at once

	work int // all the work so far
	size int // the number of nodes, once counted

	orderWork int
	extents   map[*html.Node]extent

	textWork    int
	text        string // all the text nodes, joined
	textOffsets []int  // by number, how much of text comes before each node; then its length

	stepWork   map[*step]int
	candidates map[*step]*candidates

	constants map[*nodesFunc][]Node // the values of expressions that do not depend on the context
	held      int                   // the nodes in candidates and constants

	ids map[string]*html.Node
}

// An extent gives the numbers, in document order, of a node and of the first node after its descendants.
type extent struct{ start, end int32 }

// trim forgets what was kept for particular expressions, if there have been too many.
func (t *Tree) trim() {
	if len(t.stepWork)+len(t.constants) > maxRemembered || t.held > minHeld && t.held > maxHeldCopies*t.countNodes() {
		t.held = 0
		t.stepWork = nil
		t.candidates = nil
		t.constants = nil
	}
}

// isWorthIndexing reports whether work, which an index would have saved, is more than building one costs.
func (t *Tree) isWorthIndexing(work int) bool {
	return t.eager || work > minIndexWork && work > walksPerIndex*t.countNodes()
}

func (t *Tree) countNodes() int {
	if t.size == 0 {
		for n := t.document; n != nil; n = t.next(n, nil) {
			t.size++
		}
	}
	return t.size
}

// number fills in t.extents.
func (t *Tree) number() {
	if t.extents != nil {
		return
	}
	t.extents = make(map[*html.Node]extent, t.countNodes())
	var count int32
	var visit func(n *html.Node)
	visit = func(n *html.Node) {
		start := count
		count++
		for child := t.firstChild(n); child != nil; child = child.NextSibling {
			visit(child)
		}
		t.extents[n] = extent{start, count}
	}
	visit(t.document)
}

// sortSince puts the nodes after mark in document order, drops the repeats, and returns the rest.
func (t *Tree) sortSince(mark int) []Node {
	nodes := slices.Compact(t.since(mark))
	slices.SortFunc(nodes, t.compare)
	t.release(mark + len(slices.Compact(nodes)))
	return t.since(mark)
}

// has reports whether n is among nodes, which are in document order.
func (t *Tree) has(nodes []Node, n Node) bool {
	_, found := slices.BinarySearchFunc(nodes, n, t.compare)
	return found
}

// compare orders two nodes as the document does.
func (t *Tree) compare(a, b Node) int {
	if a.Node == b.Node {
		// An element comes first, then its namespaces, then its attributes.
		if a.Attr <= 0 && b.Attr <= 0 {
			return cmp.Compare(b.Attr, a.Attr)
		}
		return cmp.Compare(a.Attr, b.Attr)
	}
	if t.extents == nil && !t.isWorthIndexing(t.orderWork) {
		return t.compareByWalking(a.Node, b.Node)
	}
	t.number()
	return cmp.Compare(t.extents[a.Node].start, t.extents[b.Node].start)
}

// compareByWalking orders two different nodes. It climbs to the children of their common ancestor, and goes on from
// both of those until one meets the other or the end.
func (t *Tree) compareByWalking(a, b *html.Node) int {
	if a.Parent != b.Parent || a.Parent == nil {
		depthA, depthB := t.depth(a), t.depth(b)
		for range depthA - depthB {
			a = t.up(a)
		}
		for range depthB - depthA {
			b = t.up(b)
		}
		if a == b {
			return cmp.Compare(depthA, depthB)
		}
		for a.Parent != b.Parent {
			a, b = a.Parent, b.Parent
		}
		t.orderWork += 1 + (depthA+depthB)/8 // the way up is short, and already in the processor's cache
	}
	for afterA, afterB := a, b; ; afterA, afterB = afterA.NextSibling, afterB.NextSibling {
		t.orderWork++
		switch {
		case afterA == b || afterB == nil:
			return -1
		case afterB == a || afterA == nil:
			return 1
		}
	}
}

func (t *Tree) depth(n *html.Node) int {
	depth := 0
	for ; n != t.document; n = t.up(n) {
		depth++
	}
	return depth
}

// stringValue returns the value of n, or all the text inside it.
func (t *Tree) stringValue(n Node) string {
	value, ok := n.Value()
	if !ok {
		value = t.textInside(n.Node)
	}
	t.work += len(value) / bytesPerWork
	return value
}

func (t *Tree) textInside(top *html.Node) string {
	first := t.firstChild(top)
	switch {
	case first == nil:
		return ""
	case first.NextSibling == nil && first.Type == html.TextNode:
		return first.Data
	case t.isWorthIndexing(t.textWork):
		t.joinText()
		extent := t.extents[top]
		return t.text[t.textOffsets[extent.start]:t.textOffsets[extent.end]]
	}
	var text strings.Builder
	visited := 0
	for n := first; n != nil; n = t.next(n, top) {
		visited++
		if n.Type == html.TextNode {
			text.WriteString(n.Data)
		}
	}
	t.work += visited
	t.textWork += visited + text.Len()/bytesPerWork
	return text.String()
}

// joinText fills in t.text and t.textOffsets.
func (t *Tree) joinText() {
	if t.textOffsets != nil {
		return
	}
	t.number()
	var text strings.Builder
	t.textOffsets = make([]int, 0, t.countNodes()+1)
	for n := t.document; n != nil; n = t.next(n, nil) {
		t.textOffsets = append(t.textOffsets, text.Len())
		if n.Type == html.TextNode {
			text.WriteString(n.Data)
		}
	}
	t.textOffsets = append(t.textOffsets, text.Len())
	t.text = text.String()
}

// elementWithID returns the first element that has an id, or nil.
func (t *Tree) elementWithID(id string) *html.Node {
	if t.ids == nil {
		t.ids = map[string]*html.Node{}
		for n := t.document; n != nil; n = t.next(n, nil) {
			for _, name := range [...]string{"id", "xml:id"} {
				if id, ok := attribute(n, name); ok && t.ids[id] == nil {
					t.ids[id] = n
				}
			}
		}
	}
	return t.ids[id]
}

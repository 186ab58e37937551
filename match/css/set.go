package css

import (
	"strings"

	"golang.org/x/net/html"
)

// A Set is several selectors, arranged to be matched in one walk. It is immutable, and safe for many goroutines.
//
// Each alternative is filed under one feature that its subject must have: an id, a class, a tag or an attribute.
// An element is tested only against what is filed under its own features.
type Set struct {
	size    int
	chains  []chain // every alternative of every selector
	entries []entry
	buckets [256][]int32 // indexes into entries, by bucketOf
	always  []int32      // the entries with no such feature
	used    feature      // the kinds of feature that something is filed under
}

type entry struct {
	subject  *step
	selector int
}

type feature uint8

const (
	byTag feature = 1 << iota
	byID
	byClass
	byAttribute
)

// bucketOf hashes a name, which is not empty, from a few of its bytes. It ignores case, so it serves every Mode.
func bucketOf(kind feature, name string) uint8 {
	const caseBit = 0x20
	n := len(name)
	return uint8(kind)*59 + uint8(n)*37 + (name[0]|caseBit)*11 + (name[n/2]|caseBit)*5 + (name[n-1] | caseBit)
}

// NewSet returns the set of these selectors.
func NewSet(selectors ...*Selector) *Set {
	set := &Set{size: len(selectors)}
	for i, s := range selectors {
		set.chains = append(set.chains, s.chains...)
		for _, subject := range s.subjects {
			set.file(int32(len(set.entries)), subject)
			set.entries = append(set.entries, entry{subject, i})
		}
	}
	return set
}

// Len returns the number of selectors in set.
func (set *Set) Len() int { return set.size }

// file enters index under the features of which an element must have one to pass s.
func (set *Set) file(index int32, s *step) {
	if kind, name := s.rarestFeature(); kind != 0 {
		bucket := &set.buckets[bucketOf(kind, name)]
		*bucket = append(*bucket, index)
		set.used |= kind
		return
	}
	for _, test := range s.tests {
		if list, ok := test.(anyOf); ok {
			for _, alternative := range list {
				set.file(index, alternative)
			}
			return
		}
	}
	set.always = append(set.always, index)
}

func (c *compound) rarestFeature() (kind feature, name string) {
	if c.tag != nil && !c.tag.anyNamespace {
		kind, name = byTag, c.tag.lower
	}
	for _, test := range c.tests {
		a, ok := test.(*attrTest)
		switch {
		case !ok || a.anyNamespace || strings.Contains(a.lower, ":"):
		case a.written == "id" && a.operator == "=" && a.exact.operand != "":
			return byID, a.exact.operand
		case a.written == "class" && a.operator == "~=" && a.exact.operand != "":
			kind, name = byClass, a.exact.operand
		case kind == 0:
			kind, name = byAttribute, a.lower
		}
	}
	return kind, name
}

// SelectSet returns the matches of each selector of set in the whole tree, in document order.
func (t *Tree) SelectSet(set *Set) [][]*html.Node {
	t.begin(t.root)
	w := setWalk{t, set, make([][]*html.Node, set.size), make([]*html.Node, len(set.entries))}
	for n := range t.nodes(t.root) {
		if n.Type == html.ElementNode {
			w.visit(n)
		}
	}
	return w.found
}

type setWalk struct {
	tree  *Tree
	set   *Set
	found [][]*html.Node // by selector
	tried []*html.Node   // by entry, the last element tested, which several features may lead to
}

func (w *setWalk) visit(n *html.Node) {
	w.try(w.set.always, n)
	w.tryFeature(byTag, n.Data, n)
	if w.set.used&^byTag == 0 {
		return
	}
	for i := range n.Attr {
		a := &n.Attr[i]
		w.tryFeature(byAttribute, a.Key, n)
		switch {
		case a.Key == "id":
			w.tryFeature(byID, a.Val, n)
		case a.Key == "class" && w.set.used&byClass != 0:
			start := 0
			for end := 0; end <= len(a.Val); end++ {
				if end == len(a.Val) || isSpace(a.Val[end]) {
					w.tryFeature(byClass, a.Val[start:end], n)
					start = end + 1
				}
			}
		}
	}
}

func (w *setWalk) tryFeature(kind feature, name string, n *html.Node) {
	if w.set.used&kind != 0 && name != "" {
		w.try(w.set.buckets[bucketOf(kind, name)], n)
	}
}

func (w *setWalk) try(indexes []int32, n *html.Node) {
	for _, i := range indexes {
		e := w.set.entries[i]
		found := w.found[e.selector]
		if w.tried[i] == n || len(found) > 0 && found[len(found)-1] == n {
			continue
		}
		w.tried[i] = n
		if w.tree.passes(e.subject, n) {
			w.found[e.selector] = append(found, n)
		}
	}
}

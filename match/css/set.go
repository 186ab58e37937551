package css

import (
	"strings"

	"golang.org/x/net/html"
)

// A Set is several selectors, arranged to be matched in one walk. It is immutable, and safe for many goroutines.
//
// As in a browser's rule hash, each alternative is indexed by one name that a matching element must have: an id, a
// class, a tag or an attribute. An element is tested only against the alternatives that its own names lead to.
type Set struct {
	size         int
	alternatives []complexSelector // of every selector
	rules        []rule

	byID, byClass, byTag, byAttribute ruleHash
	unindexed                         []int32 // the rules that require no name, and are tried on every element
}

// A rule is one alternative of a selector.
type rule struct {
	subject  *step
	selector int // its index in the set
}

// A ruleHash maps a name to indexes into Set.rules. Names may collide, which costs only a test that fails.
type ruleHash struct {
	buckets *[256][]int32 // nil while there is no rule
}

// hash mixes a few bytes of a name, which is not empty. It ignores case, so it serves every Mode.
func hash(name string) uint8 {
	const caseBit = 0x20
	n := len(name)
	return uint8(n)*37 + (name[0]|caseBit)*11 + (name[n>>1]|caseBit)*5 + (name[n-1] | caseBit)
}

func (h *ruleHash) add(name string, index int32) {
	if h.buckets == nil {
		h.buckets = new([256][]int32)
	}
	bucket := &h.buckets[hash(name)]
	*bucket = append(*bucket, index)
}

func (h ruleHash) isEmpty() bool { return h.buckets == nil }

func (h ruleHash) get(name string) []int32 {
	if h.buckets == nil || name == "" {
		return nil
	}
	return h.buckets[hash(name)]
}

// NewSet returns the set of these selectors.
func NewSet(selectors ...*Selector) *Set {
	set := &Set{size: len(selectors)}
	for i, s := range selectors {
		set.alternatives = append(set.alternatives, s.alternatives...)
		for _, subject := range s.subjects {
			set.add(rule{subject, i})
		}
	}
	return set
}

// Len returns the number of selectors in set.
func (set *Set) Len() int { return set.size }

// add indexes r by one of the names that it requires. A tag that no other rule has is best, since the walk can then
// often leave attributes unread. Otherwise it takes the kind of name that the fewest elements are likely to share.
func (set *Set) add(r rule) {
	index := int32(len(set.rules))
	set.rules = append(set.rules, r)
	id, class, attr := r.subject.requiredNames()
	var tag string
	if t := r.subject.tag; t != nil && !t.anyNamespace {
		tag = t.lower
	}
	switch {
	case tag != "" && len(set.byTag.get(tag)) == 0:
		set.byTag.add(tag, index)
	case id != "":
		set.byID.add(id, index)
	case class != "":
		set.byClass.add(class, index)
	case tag != "":
		set.byTag.add(tag, index)
	case attr != "":
		set.byAttribute.add(attr, index)
	default:
		set.unindexed = append(set.unindexed, index)
	}
}

// requiredNames returns an id, a class and an attribute that an element must have to match c. Each may be empty.
func (c *compound) requiredNames() (id, class, attr string) {
	for _, test := range c.tests {
		a, ok := test.(*attrTest)
		// An attribute with a namespace may have another key in the tree than in the selector.
		if !ok || a.anyNamespace || strings.Contains(a.lower, ":") {
			continue
		}
		attr = a.lower
		switch {
		case a.written == "id" && a.operator == "=":
			id = a.exact.operand
		case a.written == "class" && a.operator == "~=":
			class = a.exact.operand
		}
	}
	return id, class, attr
}

// SelectSet returns the matches of each selector of set in the whole tree, in document order.
func (t *Tree) SelectSet(set *Set) [][]*html.Node {
	t.begin(t.root)
	w := setWalk{
		Set:        set,
		tree:       t,
		found:      make([][]*html.Node, set.size),
		lastTested: make([]*html.Node, len(set.rules)),
	}
	needsAttributes := !set.byID.isEmpty() || !set.byClass.isEmpty() || !set.byAttribute.isEmpty()
	for n := range t.nodes(t.root) {
		if n.Type != html.ElementNode {
			continue
		}
		w.testAll(set.unindexed, n)
		w.testAll(set.byTag.get(n.Data), n)
		if needsAttributes {
			w.testByAttributes(n)
		}
	}
	return w.found
}

// A setWalk is the state of a call of SelectSet.
type setWalk struct {
	*Set
	tree       *Tree
	found      [][]*html.Node // by selector
	lastTested []*html.Node   // by rule; several names of one element may lead to the same rule
}

// testByAttributes tests n against the rules that its id, classes and attribute names lead to.
func (w *setWalk) testByAttributes(n *html.Node) {
	for i := range n.Attr {
		a := &n.Attr[i]
		w.testAll(w.byAttribute.get(a.Key), n)
		switch {
		case a.Key == "id":
			w.testAll(w.byID.get(a.Val), n)
		case a.Key == "class" && !w.byClass.isEmpty():
			for rest := a.Val; rest != ""; {
				var class string
				class, rest = cutAtSpace(rest)
				w.testAll(w.byClass.get(class), n)
			}
		}
	}
}

// cutAtSpace splits s around its first byte of white space.
func cutAtSpace(s string) (before, after string) {
	for i := range len(s) {
		if s[i] <= ' ' && isSpace(s[i]) { // The first test is a quick way past most bytes.
			return s[:i], s[i+1:]
		}
	}
	return s, ""
}

// testAll is small enough to be inlined, so that the usual empty list of rules costs no call.
func (w *setWalk) testAll(rules []int32, n *html.Node) {
	for _, i := range rules {
		w.test(i, n)
	}
}

// test adds n to the matches of the selector of rule i, if it matches the rule and is not among them yet.
func (w *setWalk) test(i int32, n *html.Node) {
	r := w.rules[i]
	found := w.found[r.selector]
	if w.lastTested[i] == n || len(found) > 0 && found[len(found)-1] == n {
		return
	}
	w.lastTested[i] = n
	if w.tree.matchStep(r.subject, n) {
		w.found[r.selector] = append(found, n)
	}
}

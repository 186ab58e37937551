package outline

import (
	"cmp"
	"slices"

	"hawk/internal/page"
)

// A node is an element with the measures that the search needs. Lengths count the visible
// characters that are not white space.
type node struct {
	page.Element
	tag      string
	classes  []*class
	names    []*class // those of its classes and attributes by which a person said what it is
	parent   *node
	children []*node

	index, end int // the node and its descendants are tree.nodes[index:end]
	position   int // among its parent's children, from 1
	nth        int // among those with its tag, from 1, or 0 if it is the only one

	own    int // the length of the text that is directly in it
	length int // the length of all its text
	linked int // the length of the text in links
	images int // how many it holds
	hidden bool
	apart  bool    // it is in a menu, a sidebar, a dialog or the like
	weight float64 // how likely its part of the page is to be what a reader came for
	group  *group
	source *source // nil in the markup

	text   string // once it has been asked for
	look   string // likewise
	traits *set   // likewise
}

func (n *node) attr(name string) string {
	value, _ := n.Attr(name)
	return value
}

func (n *node) holds(other *node) bool { return n.index <= other.index && other.index < n.end }

// Text is the element's, which the search asks for many times.
func (n *node) Text() string {
	if n.text == "" {
		n.text = n.Element.Text()
	}
	return n.text
}

// kind returns the same text for the siblings that look alike.
func (n *node) kind() string {
	if n.look == "" {
		n.look = lookSelector(n) + " " + n.attr("itemprop") + " " + n.attr("rel")
	}
	return n.look
}

// areNested reports whether one of two nodes holds the other. Either may be nil.
func areNested(a, b *node) bool { return a != nil && b != nil && (a.holds(b) || b.holds(a)) }

func inDocumentOrder(a, b *node) int { return a.index - b.index }

func (n *node) isHeading() bool { return len(n.tag) == 2 && n.tag >= "h1" && n.tag <= "h6" }

func (n *node) isLink() bool { return n.tag == "a" }

func (n *node) showsText() bool { return n.length > 0 && !n.hidden }

func (n *node) shownChildren() []*node { return filter(n.children, (*node).showsText) }

// hasWord reports whether one of n's classes has one of the words in a list.
func (n *node) hasWord(list string) bool {
	return slices.ContainsFunc(n.classes, func(c *class) bool { return hasWord(c.words, list) })
}

// sibling returns the element that is some steps after n, or before it if they are negative, or else nil.
func (n *node) sibling(steps int) *node {
	return at(cmp.Or(n.parent, &node{}).children, n.position-1+steps)
}

// closest returns n or the nearest of its ancestors that passes test, or nil.
func (n *node) closest(test func(*node) bool) *node {
	for n != nil && !test(n) {
		n = n.parent
	}
	return n
}

// isWrappedIn reports whether n, or an ancestor with much the same text, passes test.
func (n *node) isWrappedIn(test func(*node) bool) bool {
	for outer := n; outer != nil && outer.length <= 2*n.length+10; outer = outer.parent {
		if test(outer) {
			return true
		}
	}
	return false
}

// core returns the innermost element that has all of n's text.
func (n *node) core() *node {
	inner := firstThat(n.children, (*node).showsText)
	if inner == nil || inner.length < n.length {
		return n
	}
	return inner.core()
}

func totalLength(nodes []*node) int {
	total := 0
	for _, n := range nodes {
		total += n.length
	}
	return total
}

func meanLength(nodes []*node) int { return totalLength(nodes) / max(1, len(nodes)) }

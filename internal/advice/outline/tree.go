package outline

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"

	"hawk/internal/page"
	"hawk/match/css"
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

// A tree is a page whose elements have been measured.
type tree struct {
	doc       *page.Document
	xml       bool
	root      *node
	nodes     []*node // in document order
	byElement map[page.Element]*node
	classes   map[string]*class
	selectors map[string]*css.Selector // those that have been run from items
	groups    []*group
}

// newTree measures and weighs the elements of doc, and sorts them into groups.
func newTree(doc *page.Document) *tree {
	t := &tree{
		doc:       doc,
		xml:       doc.Root().Tag() != "html",
		byElement: map[page.Element]*node{},
		classes:   map[string]*class{},
		selectors: map[string]*css.Selector{},
	}
	t.root = t.plant(doc.Root(), nil)
	t.weigh(t.root, false)
	return t
}

// plant adds the nodes of the markup, or of some JSON, and returns their root.
func (t *tree) plant(e page.Element, from *source) *node {
	root := t.measure(e, nil)
	for _, n := range t.nodes[root.index:] {
		n.source = from
	}
	root.group = &group{items: []*node{root}, parents: 1}
	t.groupChildren(root.group)
	return root
}

// maxClasses bounds the work of comparing two elements.
const maxClasses = 24

func (t *tree) measure(e page.Element, parent *node) *node {
	n := &node{Element: e, tag: e.Tag(), parent: parent, index: len(t.nodes)}
	t.nodes = append(t.nodes, n)
	t.byElement[e] = n
	for name := range strings.FieldsSeq(n.attr("class")) {
		if c := t.class(name); len(n.classes) < maxClasses && !slices.Contains(n.classes, c) {
			n.classes = append(n.classes, c)
		}
	}
	for _, attr := range namingAttributes() {
		if value := n.attr(attr); isStable(value) {
			n.names = append(n.names, t.class(value))
		}
	}
	n.names = append(n.names, filter(n.classes, func(c *class) bool { return c.selector != "" })...)
	isCode := !t.xml && oneOf(n.tag, "script style template iframe noembed noframes")
	n.hidden = e.IsHidden() || !t.xml && (isCode || oneOf(n.tag, "head svg select datalist textarea"))
	if e.Exists() && !isCode {
		t.measureContent(n)
	}
	n.end = len(t.nodes)
	return n
}

func (t *tree) class(name string) *class {
	if t.classes[name] == nil {
		t.classes[name] = newClass(name)
	}
	return t.classes[name]
}

func (t *tree) measureContent(n *node) {
	for child := range n.Node().ChildNodes() {
		if child.Type == html.TextNode {
			n.own += visibleLength(child.Data)
		}
	}
	n.length = n.own
	lastByTag := map[string]*node{}
	for i, e := range n.Children() {
		child := t.measure(e, n)
		child.position = i + 1
		if last := lastByTag[child.tag]; last != nil {
			last.nth = max(last.nth, 1)
			child.nth = last.nth + 1
		}
		lastByTag[child.tag] = child
		n.children = append(n.children, child)
		if !child.hidden {
			n.length += child.length
			n.linked += child.linked
			n.images += child.images
		}
	}
	switch n.tag {
	case "a":
		n.linked = n.length
	case "img":
		n.images = 1
	}
}

func visibleLength(text string) int {
	n := 0
	for _, r := range text {
		if !unicode.IsSpace(r) {
			n += max(1, utf8.RuneLen(r)-1) // A CJK character says as much as several letters.
		}
	}
	return n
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
		n.look = n.tag + " " + n.attr("itemprop") + " " + n.attr("rel")
		for _, c := range filter(n.classes, (*class).isSteady) {
			n.look += " " + c.name
		}
	}
	return n.look
}

// find returns the elements that a selector matches, or nil if it is not valid or matches what was not measured.
func (t *tree) find(selector string) []*node {
	compiled, err := css.Compile(selector)
	if err != nil {
		return nil
	}
	var nodes []*node
	for _, e := range t.doc.Select(compiled) {
		if t.byElement[e] == nil {
			return nil
		}
		nodes = append(nodes, t.byElement[e])
	}
	return nodes
}

// areNested reports whether one of two nodes holds the other. Either may be nil.
func areNested(a, b *node) bool { return a != nil && b != nil && (a.holds(b) || b.holds(a)) }

func inDocumentOrder(a, b *node) int { return a.index - b.index }

func (n *node) isHeading() bool {
	return len(n.tag) == 2 && n.tag[0] == 'h' && '1' <= n.tag[1] && n.tag[1] <= '6'
}

func (n *node) isLink() bool { return n.tag == "a" }

func (n *node) showsText() bool { return n.length > 0 && !n.hidden }

func (n *node) shownChildren() []*node { return filter(n.children, (*node).showsText) }

// hasWord reports whether one of n's classes has one of the words in a list.
func (n *node) hasWord(list string) bool {
	return slices.ContainsFunc(n.classes, func(c *class) bool { return hasWord(c.words, list) })
}

// next returns the following sibling, or nil.
func (n *node) next() *node {
	if n.parent == nil || n.position == len(n.parent.children) {
		return nil
	}
	return n.parent.children[n.position]
}

// previous returns the sibling before n, or nil.
func (n *node) previous() *node {
	if n.position < 2 {
		return nil
	}
	return n.parent.children[n.position-2]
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

// descendants returns up to limit of n's descendants, in document order.
func (t *tree) descendants(n *node, limit int) []*node {
	return t.nodes[n.index+1 : min(n.end, n.index+1+limit)]
}

func totalLength(nodes []*node) int {
	total := 0
	for _, n := range nodes {
		total += n.length
	}
	return total
}

func meanLength(nodes []*node) int { return totalLength(nodes) / max(1, len(nodes)) }

package outline

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/html"

	"hawk/internal/page"
)

// A node is an element with the measures that the search needs. Lengths count the visible
// characters that are not white space.
type node struct {
	page.Element
	tag      string
	classes  []*class
	parent   *node
	children []*node

	index, end int // the node and its descendants are tree.nodes[index:end]
	position   int // among its parent's children, from 1

	own    int // the length of the text that is directly in it
	length int // the length of all its text
	linked int // the length of the text in links
	code   int // the length of the preformatted text
	images int // how many it holds
	hidden bool
	weight float64 // how likely its part of the page is to be what a reader came for
	group  *group
}

// A tree is a page whose elements have been measured.
type tree struct {
	doc       *page.Document
	xml       bool
	nodes     []*node // in document order
	byElement map[page.Element]*node
	classes   map[string]*class
	groups    []*group
	enters    func(tag string) bool // whether the content of such an element is measured
}

// newTree measures doc, and sorts its elements into groups.
func newTree(doc *page.Document, enters func(tag string) bool) *tree {
	root := doc.Root()
	t := &tree{
		doc:       doc,
		xml:       root.Tag() != "html",
		byElement: map[page.Element]*node{},
		classes:   map[string]*class{},
		enters:    enters,
	}
	if root.Exists() {
		t.weigh(t.measure(root, nil), 1, false)
		t.nodes[0].group = &group{items: t.nodes[:1]}
		t.groups = t.groupChildren(t.nodes[0].group, nil)
	}
	return t
}

func (t *tree) measure(e page.Element, parent *node) *node {
	n := &node{Element: e, tag: e.Tag(), parent: parent, index: len(t.nodes)}
	t.nodes = append(t.nodes, n)
	t.byElement[e] = n
	for name := range strings.FieldsSeq(n.attr("class")) {
		if t.classes[name] == nil {
			t.classes[name] = newClass(name)
		}
		if c := t.classes[name]; len(n.classes) < maxClasses && !slices.Contains(n.classes, c) {
			n.classes = append(n.classes, c)
		}
	}
	n.hidden = e.IsHidden() || !t.xml && !showsData(n.tag)
	if t.xml || t.enters(n.tag) {
		t.measureContent(n)
	}
	n.end = len(t.nodes)
	return n
}

// maxClasses bounds the work of comparing two elements.
const maxClasses = 24

func (t *tree) measureContent(n *node) {
	for child := range n.Node().ChildNodes() {
		if child.Type == html.TextNode {
			n.own += visibleLength(child.Data)
		}
	}
	n.length = n.own
	for i, e := range n.Children() {
		child := t.measure(e, n)
		child.position = i + 1
		n.children = append(n.children, child)
		if !child.hidden {
			n.length = n.length + child.length
			n.linked = n.linked + child.linked
			n.images = n.images + child.images
			n.code += child.code
		}
	}
	switch n.tag {
	case "a":
		n.linked = n.length
	case "pre":
		n.code = n.length
	case "img":
		n.images = 1
	}
}

func visibleLength(text string) int {
	n := 0
	for _, r := range text {
		if r >= 0x2e80 && r < 0xd800 && !unicode.IsSpace(r) {
			n += 2 // a CJK character says as much as several letters
		} else if !unicode.IsSpace(r) {
			n++
		}
	}
	return n
}

// showsData reports whether the content of such an element may be data that a reader sees.
func showsData(tag string) bool {
	switch tag {
	case "head", "svg", "select", "datalist", "textarea":
		return false
	}
	return holdsText(tag)
}

// holdsText reports whether the content of such an element is text, and not code or unparsed markup.
func holdsText(tag string) bool {
	switch tag {
	case "script", "style", "template", "iframe", "noembed", "noframes":
		return false
	}
	return true
}

func (n *node) attr(name string) string {
	value, _ := n.Attr(name)
	return value
}

func (n *node) holds(other *node) bool { return n.index <= other.index && other.index < n.end }

// areNested reports whether one of two nodes holds the other. Either may be nil.
func areNested(a, b *node) bool { return a != nil && b != nil && (a.holds(b) || b.holds(a)) }

func inDocumentOrder(a, b *node) int { return a.index - b.index }

func (n *node) isHeading() bool {
	return len(n.tag) == 2 && n.tag[0] == 'h' && '1' <= n.tag[1] && n.tag[1] <= '6'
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

// descendants returns up to limit of n's descendants, in document order.
func (t *tree) descendants(n *node, limit int) []*node {
	return t.nodes[n.index+1 : min(n.end, n.index+1+limit)]
}

// within reports whether one of items, which are in document order and do not nest, holds n.
func within(items []*node, n *node) bool {
	i, found := slices.BinarySearchFunc(items, n, inDocumentOrder)
	return found || i > 0 && items[i-1].holds(n)
}

func totalLength(nodes []*node) int {
	total := 0
	for _, n := range nodes {
		total += n.length
	}
	return total
}

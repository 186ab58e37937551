package outline

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"

	"hawk/internal/page"
	"hawk/match/css"
)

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

func (t *tree) measure(e page.Element, parent *node) *node {
	n := &node{Element: e, tag: e.Tag(), parent: parent, index: len(t.nodes)}
	t.nodes = append(t.nodes, n)
	t.byElement[e] = n
	const maxClasses = 24 // It bounds the work of comparing two elements.
	n.classes = collect(firstN(strings.Fields(n.attr("class")), maxClasses), t.class)
	for attr, value := range n.Attrs() {
		if oneOf(attr, namingAttributes) && isStable(value) {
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

// find returns the elements that a selector matches, or nil if it is not valid.
func (t *tree) find(selector string) []*node {
	compiled, err := css.Compile(selector)
	if err != nil {
		return nil
	}
	return nonNil(collect(t.doc.Select(compiled), func(e page.Element) *node { return t.byElement[e] }))
}

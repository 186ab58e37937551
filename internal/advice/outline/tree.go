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
	tag     string
	classes []*class
	parent  *node
	kids    []*node

	index, end int // the node and its descendants are survey.nodes[index:end]
	place      int // among its parent's children, from 1

	own      int // the length of its own text
	length   int // of all its text
	linked   int // of the part that is in links
	code     int // of the part that is preformatted
	pictures int
	hidden   bool
	weight   float64 // how likely its part of the page is to be what a reader came for
	group    *group
}

// A survey is a measured page.
type survey struct {
	doc     *page.Document
	xml     bool
	nodes   []*node // in document order
	classes map[string]*class
}

func newSurvey(doc *page.Document) *survey {
	root := doc.Root()
	s := &survey{doc: doc, xml: root.Tag() != "html", classes: map[string]*class{}}
	if root.Exists() {
		s.weigh(s.measure(root, nil), 1, false)
	}
	return s
}

func (s *survey) measure(e page.Element, parent *node) *node {
	n := &node{Element: e, tag: e.Tag(), parent: parent, index: len(s.nodes)}
	s.nodes = append(s.nodes, n)
	for name := range strings.FieldsSeq(n.attr("class")) {
		if s.classes[name] == nil {
			s.classes[name] = newClass(name)
		}
		if c := s.classes[name]; len(n.classes) < maxClasses && !slices.Contains(n.classes, c) {
			n.classes = append(n.classes, c)
		}
	}
	n.hidden = !s.xml && isHidden(n)
	if s.xml || !isOpaque(n.tag) {
		s.measureContent(n)
	}
	n.end = len(s.nodes)
	return n
}

// maxClasses bounds the work of comparing two elements.
const maxClasses = 24

func (s *survey) measureContent(n *node) {
	for child := range n.Node().ChildNodes() {
		if child.Type == html.TextNode {
			n.own += visibleLength(child.Data)
		}
	}
	n.length = n.own
	for i, child := range n.Children() {
		kid := s.measure(child, n)
		kid.place = i + 1
		n.kids = append(n.kids, kid)
		if !kid.hidden {
			n.length, n.linked, n.pictures = n.length+kid.length, n.linked+kid.linked, n.pictures+kid.pictures
			n.code += kid.code
		}
	}
	switch n.tag {
	case "a":
		n.linked = n.length
	case "pre":
		n.code = n.length
	case "img":
		n.pictures = 1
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

// isOpaque reports whether the content of such an element is never data.
func isOpaque(tag string) bool {
	switch tag {
	case "head", "script", "style", "template", "svg", "iframe", "noembed", "noframes", "select", "datalist", "textarea":
		return true
	}
	return false
}

func isHidden(n *node) bool {
	_, hidden := n.Attr("hidden")
	return hidden || strings.Contains(strings.ReplaceAll(n.attr("style"), " ", ""), "display:none")
}

func (n *node) attr(name string) string {
	value, _ := n.Attr(name)
	return value
}

func (n *node) holds(other *node) bool { return n.index <= other.index && other.index < n.end }

func (n *node) isHeading() bool {
	return len(n.tag) == 2 && n.tag[0] == 'h' && '1' <= n.tag[1] && n.tag[1] <= '6'
}

// next returns the following sibling, or nil.
func (n *node) next() *node {
	if n.parent == nil || n.place == len(n.parent.kids) {
		return nil
	}
	return n.parent.kids[n.place]
}

// below returns up to limit of n's descendants, in document order.
func (s *survey) below(n *node, limit int) []*node {
	return s.nodes[n.index+1 : min(n.end, n.index+1+limit)]
}

// within reports whether one of items, which are in document order and do not nest, holds n.
func within(items []*node, n *node) bool {
	i, found := slices.BinarySearchFunc(items, n.index, func(item *node, index int) int { return item.index - index })
	return found || i > 0 && items[i-1].holds(n)
}

// spread returns up to limit of all, evenly apart. The odd stride keeps alternating rows in view.
func spread[T any](all []T, limit int) []T {
	if len(all) <= limit {
		return all
	}
	var some []T
	for i, stride := 0, (len(all)/limit+1)|1; i < len(all); i += stride {
		some = append(some, all[i])
	}
	return some
}

// share returns the part of all that passes test, from 0 to 1.
func share[T any](all []T, test func(T) bool) float64 {
	passed := 0
	for _, x := range all {
		if test(x) {
			passed++
		}
	}
	return float64(passed) / float64(max(1, len(all)))
}

func totalLength(nodes []*node) int {
	total := 0
	for _, n := range nodes {
		total += n.length
	}
	return total
}

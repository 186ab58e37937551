package outline

import (
	"slices"
	"strings"

	"hawk/internal/data/number"
)

// A spot is a value that a program could read from the page: an element, and a way to read it.
type spot struct {
	reading
	node   *node
	text   string
	folded string
	prior  float64 // the plainer the reading, the likelier it is to be the one that was meant
}

// A match is a spot that has a clue.
type match struct {
	*spot
	clue   *clue
	extent extent
}

// An extent says how much of a spot's text a clue is.
type extent uint8

const (
	whole extent = iota
	start
	part
)

const (
	maxValueLength = 20000 // of an attribute that may be a field
	maxValueNodes  = 50    // in an element that may be one, unless much of the text is its own
	maxMatches     = 500   // of one clue
)

// index adds to the spots all that a program could read from root and its descendants.
func (s *search) index(root *node) {
	for _, n := range s.nodes[root.index:root.end] {
		add := func(r reading, prior float64) {
			if n.isAside() && n.tag != "meta" {
				prior *= 0.75 // People seldom read that part of the page.
			}
			if text := r.read(n); text != "" && (len(text) <= maxValueLength || r.attr == "") {
				s.spots = append(s.spots, &spot{r, n, text, fold(text), prior})
			}
		}
		if n.source != nil {
			add(reading{read: (*node).OwnText}, 1)
			continue
		}
		if n == s.root && len(s.Remembered) > 0 {
			add(call("source", func(*node) string { return s.doc.Source() }), 1)
		}
		if n.length > 0 && (n.own*4 > n.length || n.end-n.index <= maxValueNodes && !oneOf(n.tag, "html body")) {
			s.indexText(n, add)
		}
		for name, text := range n.Attrs() {
			switch {
			case oneOf(name, "class id style"):
				add(asAttr(name), 0.4)
			case strings.HasPrefix(text, `{"`) || strings.HasPrefix(text, `[{"`): // It is a source of its own.
			case oneOf(name, "href src") || strings.HasPrefix(text, "/"):
				add(asURL(name), 0.8)
				fallthrough
			default:
				add(asAttr(name), 0.75)
			}
		}
	}
}

// indexText adds the ways to read the text of n.
func (s *search) indexText(n *node, add func(reading, float64)) {
	if s.xml && holdsMarkup(n) {
		add(asMarkup(), 1)
	}
	add(asText(), 1)
	if n.own > 0 && n.own < n.length {
		add(asOwnText(), 0.85)
	}
	if n.labelsText() {
		add(asTextAfter(), 0.9)
	}
	if n.own > 0 && slices.ContainsFunc(n.children, func(child *node) bool { return child.tag == "br" }) {
		for i := range min(len(n.Lines()), maxFields) {
			add(asLine(i), 0.8)
		}
	}
	if n.length > maxLabel || n.end-n.index > maxFields || !hasDigit(n.Text()) {
		return
	}
	if len(s.Remembered) > 0 || slices.ContainsFunc(s.Examples, mayBeAmount) {
		add(asText().number(), 0.7)
	}
	if len(s.Remembered) > 0 {
		add(asAmount(), 0.65)
		add(asDate("dmy"), 0.7)
		add(asDate("mdy"), 0.7)
	}
}

func mayBeAmount(example string) bool {
	return exampleClue(example[strings.LastIndexByte(example, '=')+1:]).amount != ""
}

// locate finds the places where the page has c, the likeliest first, and returns c.
func (s *search) locate(c *clue) *clue {
	var matches []*match
	holders := map[*node]bool{} // of an element that has it
	for _, spot := range s.spots {
		if extent, ok := c.extentIn(spot); ok {
			matches = append(matches, &match{spot, c, extent})
			holders[spot.node.parent] = holders[spot.node.parent] || spot.isText()
		}
	}
	// An element has the clue only by chance if one within it does, unless the clue starts its paragraphs.
	matches = filter(matches, func(m *match) bool {
		return !holders[m.node] || !m.isText() || m.extent == whole || m.extent == start && isBody(m.node)
	})
	c.matches = firstN(ranked(matches, (*match).likelihood), maxMatches)
	return c
}

// extentIn returns how much of a spot c is, and whether the spot has it at all.
func (c *clue) extentIn(s *spot) (extent, bool) {
	switch {
	case s.isNumber():
		// A price that is copied as it is shown stays text, if the text can give it.
		return whole, s.text == c.amount && (!number.IsMoney(c.text) || hidesCents(s.node))
	case s.folded == c.folded, s.isLink() && c.baseFor(s.text) != "", s.node.source != nil && s.text == c.amount:
		return whole, true
	case !strings.Contains(s.folded, c.folded):
		return part, false
	case c.fit(s.text) > 0:
		return start, true
	}
	_, _, _, found := cutAround(s.text, c.folded)
	return part, found
}

// likelihood tells how likely a match is to be what the user meant, from 0 to 1.
func (m *match) likelihood() float64 {
	if m.extent != whole {
		return m.prior * startFit
	}
	return m.prior
}

// isBody reports whether n is running text, or paragraphs of it.
func isBody(n *node) bool {
	return n.own*2 > n.length || all(n.shownChildren(), func(child *node) bool {
		return oneOf(child.tag, "p ul ol blockquote pre") && child.role() == ""
	})
}

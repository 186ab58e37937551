package explain

import (
	"slices"
	"strings"

	"hawk/internal/page"
	"hawk/match/css"
)

// A counter counts up to maxNames different short strings.
type counter struct {
	counts map[string]int
	order  []string
}

const maxNames = 20000

func (c *counter) add(name string) {
	if c.counts == nil {
		c.counts = map[string]int{}
	}
	if c.counts[name] == 0 {
		if name == "" || len(name) > 200 || len(c.order) == maxNames {
			return
		}
		c.order = append(c.order, name)
	}
	c.counts[name]++
}

func (c counter) commonest(limit int) []string {
	sorted := slices.Clone(c.order)
	slices.SortStableFunc(sorted, func(a, b string) int { return c.counts[b] - c.counts[a] })
	return sorted[:min(len(sorted), limit)]
}

// An inventory lists the names that a page uses.
type inventory struct {
	tags, classes, ids, attributes counter
}

func (s *analysis) inventory() *inventory {
	if s.names == nil {
		s.names = &inventory{}
		for _, e := range selectAll(s.doc, "*") {
			s.names.add(e)
		}
	}
	return s.names
}

func (n *inventory) add(e page.Element) {
	n.tags.add(e.Tag())
	for name, value := range e.Attrs() {
		n.attributes.add(name)
		switch name {
		case "id":
			n.ids.add(value)
		case "class":
			for class := range strings.FieldsSeq(value) {
				n.classes.add(class)
			}
		}
	}
}

// values counts the values of an attribute, on the elements that follow context by join.
func (s *analysis) values(context chain, join, name string) counter {
	var values counter
	having := append(slices.Clone(context), part{join, "[" + css.Escape(name) + "]"})
	for _, e := range selectAll(s.doc, having.String()) {
		value, _ := e.Attr(name)
		values.add(value)
	}
	return values
}

// describe writes an element as a selector: its tag with two classes, or with its id.
func describe(e page.Element, byID bool) string {
	text := css.Escape(e.Tag())
	list, _ := e.Attr("class")
	classes := slices.DeleteFunc(strings.Fields(list), func(class string) bool {
		// A numbered class, such as post-17, would give each item a description of its own.
		return strings.HasSuffix(strings.TrimRight(class, "0123456789"), "-")
	})
	if id, _ := e.Attr("id"); id != "" && (byID || len(classes) == 0) {
		return text + "#" + css.Escape(id)
	}
	for _, class := range classes[:min(len(classes), 2)] {
		text += "." + css.Escape(class)
	}
	return text
}

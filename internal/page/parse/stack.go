package parse

import (
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// A stack models the parser's stack of open elements at any depth. Each question that the HTML
// standard answers by walking down the stack takes constant time here.
type stack struct {
	entries []entry        // the root first; index 0 also stands for "none"
	latest  map[string]int // the topmost entry of each name
	depth   int            // the number of entries that are not removed
}

type entry struct {
	name      string // in lower case
	tag       atom.Atom
	is        category.Set
	namespace string
	foreign   bool               // the tags inside it are SVG or MathML
	node      *html.Node         // nil if x/net/html builds the element
	level     int                // its depth in the tree
	listed    *formattingElement // its record, if it is formatting that could be reopened
	removed   bool               // closed, though entries above it are still open
	shadowed  int                // the next entry down of the same name

	nearest nearest
}

// nearest holds the index of the closest entry of each kind, at or below some entry.
type nearest struct {
	special, scoping, heading int
	itemStop                  int // what the search of a new <li>, <dd> or <dt> for the last one ends at
	html                      int // not SVG or MathML
	tableContext              int // a table, a part of one, or a template
}

func newStack() stack {
	root := entry{name: "html", tag: atom.Html, level: 1}
	body := entry{name: "body", tag: atom.Body, level: 2}
	return stack{entries: []entry{root, body}, latest: map[string]int{}, depth: 2}
}

func (s *stack) top() *entry { return &s.entries[len(s.entries)-1] }

func (s *stack) push(e entry) {
	i := len(s.entries)
	e.nearest = s.top().nearest
	if e.is.Has(category.Special) {
		e.nearest.special = i
		if e.tag != atom.Address && e.tag != atom.Div && e.tag != atom.P {
			e.nearest.itemStop = i
		}
	}
	if e.is.Has(category.Scoping) {
		e.nearest.scoping = i
	}
	if e.is.Has(category.Heading) {
		e.nearest.heading = i
	}
	if e.namespace == "" {
		e.nearest.html = i
	}
	if e.is.Has(category.TablePart) || e.tag == atom.Table || e.tag == atom.Template {
		e.nearest.tableContext = i
	}
	e.shadowed = s.latest[e.name]
	s.latest[e.name] = i
	s.entries = append(s.entries, e)
	s.depth++
}

// remove closes the entry at i, the topmost of its name, and leaves those above it open.
func (s *stack) remove(i int) {
	if e := &s.entries[i]; !e.removed {
		e.removed = true
		s.latest[e.name] = e.shadowed
		s.depth--
	}
}

// inScope gives the index of the topmost entry of a name, or 0 if an end tag could not reach it
// past a scoping element or one of the further limits.
func (s *stack) inScope(name string, limits ...string) int {
	i := s.latest[name]
	if i < s.top().nearest.scoping {
		return 0
	}
	for _, limit := range limits {
		if s.latest[limit] > i {
			return 0
		}
	}
	return i
}

// inTable is like inScope for the parts of a table, whose end tags reach further.
func (s *stack) inTable(name string) int {
	if i := s.latest[name]; i >= s.latest["table"] && i >= s.latest["template"] {
		return i
	}
	return 0
}

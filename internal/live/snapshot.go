package live

import (
	"slices"

	"golang.org/x/net/html"

	"hawk/internal/input"
	"hawk/internal/input/browser"
	"hawk/internal/page"
)

// A snapshot is a document that a frame showed, with the browser's numbers for its elements.
type snapshot struct {
	doc   *page.Document
	tab   *input.Tab // nil for a document that came from none
	frame *browser.Frame
	order []int // the numbers, in document order

	// These are made when they are first needed.
	numbers  map[*html.Node]int
	elements map[int]page.Element
}

type snapshotKey struct{}

// snapshotOf returns the snapshot that doc is. The document holds it, so it lasts as long as any of its elements.
func snapshotOf(doc *page.Document) *snapshot {
	if doc == nil || !doc.Origin().Rendered {
		return &snapshot{}
	}
	return page.Derive(doc, snapshotKey{}, func(doc *page.Document) *snapshot { return &snapshot{doc: doc} })
}

// readFrame returns a new snapshot, or last if nothing has changed.
func (d *Driver) readFrame(f *browser.Frame, last *snapshot) (*snapshot, error) {
	doc, order, err := d.tab.Document(f)
	if err != nil {
		return nil, err
	}
	if last != nil && slices.Equal(order, last.order) && doc.Text() == last.doc.Text() &&
		doc.Source() == last.doc.Source() && slices.Equal(doc.Origin().JSONRequests, last.doc.Origin().JSONRequests) {
		return last, nil
	}
	s := snapshotOf(doc)
	s.tab = d.tab
	s.frame = f
	s.order = order
	return s, nil
}

// number returns that of an element of the snapshot, or of the one that holds an attribute or a text. A copy has none,
// and gives 0.
func (s *snapshot) number(e page.Element) int {
	if s.numbers == nil {
		s.numbers = make(map[*html.Node]int, len(s.order))
		for n := range s.doc.Root().Node().Parent.Descendants() {
			if n.Type == html.ElementNode && len(s.numbers) < len(s.order) {
				s.numbers[n] = s.order[len(s.numbers)]
			}
		}
	}
	if _, isValue := e.Value(); isValue {
		e = e.Parent()
	}
	return s.numbers[e.Node()]
}

// find returns the element of s that e, of any snapshot of the same frame, is now. Any root stands for that of s.
func (s *snapshot) find(e page.Element) page.Element {
	from := snapshotOf(e.Document())
	switch {
	case from == s:
		return e
	case from.frame != s.frame:
		return page.Element{}
	case e == from.doc.Root():
		return s.doc.Root()
	}
	if s.elements == nil {
		s.elements = make(map[int]page.Element, len(s.order))
		for inner := range s.doc.Root().Descendants() {
			s.elements[s.number(inner)] = inner
		}
		delete(s.elements, 0)
	}
	return s.elements[from.number(e)]
}

// Current returns an element of the page as it is now, or e itself if the page no longer has it.
func (d *Driver) Current(e page.Element) page.Element {
	if _, isValue := e.Value(); d.top == nil || isValue {
		return e
	}
	if now := d.top.find(e); now.Exists() {
		return now
	}
	return e
}

// Shows is part of [builtin.Browser].
func (d *Driver) Shows(e page.Element) bool {
	return e.Exists() && (snapshotOf(e.Document()).tab != nil || d.recorded && e.Document().Origin().Rendered)
}

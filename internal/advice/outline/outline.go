// Package outline finds the lists and tables of a page, and writes a HAWK program that emits the best one.
//
//	program := outline.Starter(doc)
//
// It works in four steps. It measures each element, and weighs it by the part of the page that it is in. It sorts
// elements into groups of one kind, from the root down. It walks the items of the larger groups side by side to find
// their fields, and scores each group by its size and by how much its items look like records. Last, it tries
// selectors for the winners on the page itself, so that a count is always that of the selector beside it.
//
// Each step is linear in the page: comparisons, samples and tries all have fixed bounds.
package outline

import (
	"slices"

	"hawk/internal/page"
)

const maxShown = 6

// Starter returns the text of a program for doc, under comments that describe the page.
// Whatever doc holds, the program compiles and runs.
func Starter(doc *page.Document) string {
	s := newSurvey(doc)
	lists := s.distinct(s.lists())
	var best *list
	if len(lists) > 0 {
		best = lists[0]
	}
	skip := best
	if best != nil && best.isChapters() {
		skip = nil
	}
	text := s.article(skip)
	if best != nil && (text != nil && text.outweighs(best) || best.items[0].weight == furniture && best.isBareLinks()) {
		best = nil
	}
	if best != nil && best.table == nil {
		s.learnFields(best)
	}

	w := &writer{survey: s}
	w.describe(lists)
	w.notes(best != nil)
	switch {
	case best == nil:
		w.textProgram(s.article(nil))
	case best.table != nil:
		w.tableProgram(best)
	default:
		w.listProgram(best)
	}
	return w.String()
}

// distinct returns the best lists that do not overlap, each with its selector.
func (s *survey) distinct(lists []*list) []*list {
	var shown []*list
	for _, l := range lists {
		if len(shown) == maxShown || len(shown) >= 3 && l.score < shown[0].score/100 {
			break
		}
		repeats := func(other *list) bool { return other.overlaps(l) && (l.table == nil || other.table != nil) }
		if !slices.ContainsFunc(shown, repeats) {
			if s.choose(l); l.selector != "" && !slices.ContainsFunc(shown, repeats) {
				shown = append(shown, l)
			}
		}
	}
	return shown
}

// choose gives l a selector, and makes its items those that the selector matches.
func (s *survey) choose(l *list) {
	if l.table == nil && len(l.items) > 3 && isHeaderOf(l.items[0], l.items[1:]) {
		l.items = l.items[1:]
	}
	first, header := l.items[0], l.header()
	named := len(hooks(l.items)) > 0 && len(l.sequels) == 0
	selector, items := s.selectorFor(l.items, func(n *node) bool {
		return l.table == nil && n != header && n.tag == first.tag && (n.weight == first.weight || n.parent == first.parent) &&
			(!l.covers(n) || s.isReply(n)) &&
			(named || n.parent == first.parent && len(l.sequels) == 0) && s.shapeOf(n).likeness(first.group.shape) >= 0.6 &&
			(len(n.kids) > 0 || n.parent == first.parent)
	})
	switch {
	case selector != "":
	case l.table != nil: // only tables with the same columns can share an output
		if selector, items = s.selectorFor(l.items[:1], noOthers); selector != "" {
			_, l.table.rows, _ = first.Records() // it has been read once without an error
		}
	default:
		selector = s.pathTo(l.items)
		items, _ = s.find(selector)
	}
	if len(items) > 0 {
		l.selector, l.items = selector, items
	}
}

// learnFields finds the fields again, since choosing a selector may have added items, and gives each its selector.
func (s *survey) learnFields(l *list) {
	if l.fields = s.fields(l); len(l.fields) == 0 {
		l.fields = []*field{{name: "text"}}
		return
	}
	sample := spread(l.items, sampleSize)
	if !s.xml {
		l.fields = s.withData(l.fields, sample)
	}
	for _, f := range l.fields {
		f.selector = s.fieldSelector(l, sample, f)
	}
}

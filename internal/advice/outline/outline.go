// Package outline finds the lists and tables of a page, and writes a HAWK program that emits the best one.
//
//	program := outline.Starter(doc)
//	program, err := outline.ByExample(doc, []string{"title=Spotting scope"})
//
// Starter works in four steps. It measures each element, and weighs it by the part of the page that it is in. It
// sorts elements into groups of one kind, from the root down. It walks the items of the larger groups side by side to
// find their fields, and scores each group by its size and by how much its items look like records. Last, it tries
// selectors for the winners on the page itself, so that a count is always that of the selector beside it.
//
// ByExample shares the first two steps. It then lists every value that a program could read from the markup or from
// the page's JSON, and keeps those that match an example. Each group that holds such matches is tried as the list: a
// match gets the selector that finds its counterparts in the most items, and the list with the most full records
// wins.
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
	t := newTree(doc, showsData)
	lists := t.distinct(t.lists())
	var best *list
	if len(lists) > 0 && !t.isBesideTheText(lists[0]) {
		best = lists[0]
	}
	if best != nil && best.table == nil {
		t.learnFields(best)
	}

	w := &writer{tree: t}
	w.describe(lists)
	w.notes()
	if best != nil {
		w.noteNextPage()
	}
	switch {
	case best == nil:
		w.textProgram()
	case best.table != nil:
		w.tableProgram(best)
	default:
		w.listProgram(best)
	}
	return w.String()
}

// distinct returns the best lists that do not overlap, each with its selector.
func (t *tree) distinct(lists []*list) []*list {
	var shown []*list
	for _, l := range lists {
		if len(shown) == maxShown || len(shown) >= 3 && l.score < shown[0].score/100 {
			break
		}
		repeats := func(other *list) bool { return other.overlaps(l) && (l.table == nil || other.table != nil) }
		if !slices.ContainsFunc(shown, repeats) {
			t.choose(l)
			if l.selector != "" && !slices.ContainsFunc(shown, repeats) {
				shown = append(shown, l)
			}
		}
	}
	return shown
}

// choose gives l a selector, and makes its items those that the selector matches.
func (t *tree) choose(l *list) {
	if l.table == nil && len(l.items) > 3 && isHeaderOf(l.items[0], l.items[1:]) {
		l.items = l.items[1:]
	}
	selector, items := t.selectorFor(l.items, t.extraItemTest(l))
	switch {
	case selector != "":
	case l.table != nil: // only tables with the same columns can share an output
		selector, items = t.selectorFor(l.items[:1], allowNone)
		if selector != "" {
			_, l.table.rows, _ = l.items[0].Records() // It has been read once without an error.
		}
	default:
		selector = t.pathTo(l.items)
		items, _ = t.find(selector)
	}
	if len(items) > 0 {
		l.selector = selector
		l.items = items
	}
}

// extraItemTest returns a test of whether an element outside l would do as one more of its items.
func (t *tree) extraItemTest(l *list) func(*node) bool {
	first := l.items[0]
	header := l.header()
	named := len(stableSelectors(l.items)) > 0
	return func(n *node) bool {
		switch {
		case l.table != nil || len(l.followers) > 0:
			return false
		case n == header || n.tag != first.tag || l.covers(n) && !t.isReply(n):
			return false
		case n.tag == "tr" && columnsOver(n) != columnsOver(first):
			return false
		case n.parent != first.parent && (!named || n.weight != first.weight || len(n.children) == 0):
			return false
		}
		return t.shapeOf(n).similarity(first.group.shape) >= 0.6
	}
}

// learnFields finds the fields again, since choosing a selector may have added items, and gives each its selector.
func (t *tree) learnFields(l *list) {
	l.fields = t.fields(l)
	if len(l.fields) == 0 {
		l.fields = []*field{{name: "text"}}
		return
	}
	sample := sampleOf(l.items, sampleSize)
	if !t.xml {
		l.fields = t.withData(l.fields, sample)
	}
	for _, f := range l.fields {
		f.selector = t.fieldSelector(l, sample, f)
	}
	l.fields = t.settlePrices(sample, l.fields)
	t.dropNonRecords(l)
}

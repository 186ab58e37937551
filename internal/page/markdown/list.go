package markdown

import (
	"slices"
	"strconv"

	"golang.org/x/net/html/atom"

	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

// maxItemNumber is the greatest number that Markdown takes for that of an item.
const maxItemNumber = 999_999_999

func (w *writer) addList(e page.Element) {
	if !w.mayNest() {
		w.addBlock(e)
		return
	}
	w.endLine()
	number, step := numbering(e)
	for _, run := range itemRuns(e, nil) {
		if !isItem(run[0]) {
			w.addAll(run)
			w.endLine()
			continue
		}
		number = intAttr(run[0], "value", number)
		item := container{list: e.Node(), number: min(max(number, 0), maxItemNumber)}
		number += step
		w.within(item, func() { w.addAll(run) })
	}
}

// itemRuns cuts the content of a list before each item, and appends the parts to runs. So what stands between items,
// as a nested list often does, joins the item before it. It looks through an element that wraps items.
func itemRuns(list page.Element, runs [][]page.Element) [][]page.Element {
	for child := range list.Content() {
		switch {
		case wrapsItems(child):
			runs = itemRuns(child, runs)
		case isItem(child) || len(runs) == 0:
			runs = append(runs, []page.Element{child})
		default:
			runs[len(runs)-1] = append(runs[len(runs)-1], child)
		}
	}
	return runs
}

func wrapsItems(e page.Element) bool {
	tag := e.Node().DataAtom
	return (tag == atom.Div || tag == atom.Span || tag == 0) && isShown(e) && slices.ContainsFunc(e.Children(), isItem)
}

func (w *writer) addAll(run []page.Element) {
	for _, e := range run {
		w.add(e)
	}
}

func isItem(e page.Element) bool { return e.Node().DataAtom == atom.Li && isShown(e) }

// numbering gives the number of a list's first item, and what each item adds to it.
func numbering(list page.Element) (first, step int) {
	if _, reversed := list.Attr("reversed"); !reversed {
		return intAttr(list, "start", 1), 1
	}
	items := slices.DeleteFunc(list.Children(), func(e page.Element) bool { return !isItem(e) })
	return intAttr(list, "start", len(items)), -1
}

func intAttr(e page.Element, name string, fallback int) int {
	if n, err := strconv.ParseInt(attr(e, name), 10, 32); err == nil {
		return int(n)
	}
	return fallback
}

// addCheckbox makes a task of the item that starts with a checkbox.
func (w *writer) addCheckbox(input page.Element) {
	item := w.innermost()
	startsItem := item.list != nil && !item.started && item.task == "" && w.line.isEmpty()
	if !startsItem || !ascii.EqualFold(attr(input, "type"), "checkbox") {
		return
	}
	item.task = "[ ] "
	if _, checked := input.Attr("checked"); checked {
		item.task = "[x] "
	}
}

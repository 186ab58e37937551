package outline

import "slices"

// dropNonRecords narrows l's selector to leave out the banners, headers and placeholders among its items.
// Such an item has none of the usual fields, or lacks the title and half of them.
func (t *tree) dropNonRecords(l *list) {
	own := filter(l.fields, func(f *field) bool { return f.code == "" })
	usual := filter(own, func(f *field) bool { return f.coverage() >= 0.5 })
	if len(usual) == 0 {
		usual = own
	}
	title := firstThat(usual, isTitle)
	filled := make([]int, len(l.items))
	titled := make([]bool, len(l.items))
	for _, f := range usual {
		for i, n := range t.column(l.items, f.selector) {
			if f.read(n) != "" {
				filled[i]++
				titled[i] = titled[i] || f == title
			}
		}
	}
	var records []*node
	for i, item := range l.items {
		if titled[i] || filled[i]*2 > len(usual) || title == nil && filled[i] > 0 {
			records = append(records, item)
		}
	}
	if len(records) == len(l.items) || len(records) < 2 {
		return
	}
	for _, f := range usual {
		for _, condition := range []string{f.selector, f.selector + ":not(:empty)"} {
			selector := l.selector + ":has(" + condition + ")"
			if found, _ := t.find(selector); slices.Equal(found, records) {
				l.selector = selector
				l.items = records
				return
			}
		}
	}
	if selector, found := t.selectorFor(records, allowNone); selector != "" {
		l.selector = selector
		l.items = found
	}
}

// isTitle reports whether f is the text by which a reader tells the items apart.
func isTitle(f *field) bool {
	if f.reading != asText || variety(f) < 0.8*f.coverage() {
		return false
	}
	return oneOf(f.name, "title name") || enclosing(f.first(), (*node).isHeading)
}

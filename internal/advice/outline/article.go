package outline

import "slices"

// articleLength returns the length of the page's running text outside the items of skip, which may be nil.
// Text that is scattered over the page, far from the bulk of it, does not count.
func (t *tree) articleLength(skip *list) int {
	if t.xml || len(t.nodes) == 0 {
		return 0
	}
	prose := make([]int, len(t.nodes)) // within each node
	for _, n := range slices.Backward(t.nodes) {
		switch {
		case n.weight < 1 || n.tag == "pre" || skip != nil && skip.covers(n):
		case n.tag == "p" && n.length >= 40 && n.linked*2 < n.length:
			prose[n.index] = n.length
		case n.own >= 120 && !oneOf(n.tag, "li td dd") || n.own >= 400:
			prose[n.index] += n.own
		}
		if n.parent != nil {
			prose[n.parent.index] += prose[n.index]
		}
	}
	holdsBulk := func(n *node) bool { return !oneOf(n.tag, "p ol ul") && prose[n.index]*10 >= prose[0]*7 }
	length := 0
	for body := t.nodes[0]; body != nil; body = firstThat(body.children, holdsBulk) {
		length = prose[body.index]
	}
	return length
}

// isBesideTheText reports whether a reader came for the page's text, and not for l.
func (t *tree) isBesideTheText(l *list) bool {
	first := l.items[0]
	if first.weight == boilerplateWeight && l.isBareLinks() {
		return true
	}
	needed := 1.4 // how many times the list's score the text must reach
	isData := l.table != nil && len(l.table.rows) >= 5 ||
		len(l.items) >= 5 && (first.tag == "tr" || l.field("price") != nil)
	if isData && first.weight == 1 {
		needed = 8
	}
	skip := l
	if l.isChapters() {
		skip = nil
	}
	return float64(t.articleLength(skip)) > l.score*needed
}

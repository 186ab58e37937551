package outline

import "slices"

// An article is the running text of a page.
type article struct {
	length int // of its paragraphs
	middle int // the index of the middle one
}

// article finds the running text that is outside the items of skip, which may be nil.
// It returns nil if the page has none.
func (t *tree) article(skip *list) *article {
	prose := make([]int, len(t.nodes)) // within each node
	var paragraphs []*node
	for _, n := range slices.Backward(t.nodes) {
		switch {
		case n.weight < 1 || n.tag == "pre" || skip != nil && skip.covers(n):
		case n.tag == "p" && n.length >= 40 && n.linked*2 < n.length:
			prose[n.index] = n.length
			paragraphs = append(paragraphs, n)
		case n.own >= 120 && !oneOf(n.tag, "li td dd") || n.own >= 400:
			prose[n.index] = prose[n.index] + n.own
			paragraphs = append(paragraphs, n)
		}
		if n.parent != nil {
			prose[n.parent.index] += prose[n.index]
		}
	}
	if t.xml || len(prose) == 0 || prose[0] == 0 {
		return nil
	}
	body := t.nodes[0]
	for {
		i := slices.IndexFunc(body.children, func(child *node) bool {
			return !oneOf(child.tag, "p ol ul") && prose[child.index]*10 >= prose[0]*7
		})
		if i < 0 {
			return &article{prose[body.index], paragraphs[len(paragraphs)/2].index}
		}
		body = body.children[i]
	}
}

// outweighs reports whether a reader came for the article, and not for the list beside it.
func (a *article) outweighs(l *list) bool {
	first := l.items[0]
	needed := 1.4 // how many times the list's score the article must reach
	switch {
	case first.weight < 1:
	case l.table != nil && len(l.table.rows) >= 5, first.tag == "tr" && len(l.items) >= 5,
		l.field("price") != nil && len(l.items) >= 5:
		needed = 8
	case len(l.items) >= 8 && len(l.fields) >= 3 && l.field("link") != nil && l.items[len(l.items)-1].index < a.middle:
		needed = 4 // text under a listing is there for search engines
	}
	return float64(a.length) > l.score*needed
}

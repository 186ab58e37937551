package outline

import (
	"math"
	"slices"
)

// articleCandidate returns the program for a page whose reader came for its text, and not for the best of its lists.
func (s *search) articleCandidate(lists []*list) *candidate {
	c := &candidate{
		pattern: ":root",
		steps:   []string{"about = metadata()"},
		fields: []*field{
			{name: "title", code: `about["title"]`},
			{name: "author", code: `about["author"]`},
			{name: "date", code: `about["date"]`},
			{name: "text", code: "markdown(article())"},
		},
		remark: "No list stands out, so this emits the page's article.",
	}
	var rival *list
	if len(lists) > 0 && !lists[0].isChapters() {
		rival = lists[0]
	}
	c.promise = float64(s.articleLength(rival)) / 1.4
	// Shops put a long text for search engines under their goods.
	if rival != nil && len(rival.items) >= 5 && (rival.items[0].tag == "tr" || rival.has("price")) {
		c.promise /= 6
	}
	return c
}

// articleLength returns the length of the page's running text outside the items of skip, which may be nil.
// Text that is scattered over the page, far from the bulk of it, does not count.
func (t *tree) articleLength(skip *list) int {
	prose := make([]int, len(t.nodes)) // within each node
	for _, n := range slices.Backward(t.nodes) {
		switch {
		case n.isAside() || n.tag == "pre" || skip != nil && skip.covers(n):
		case n.tag == "p" && n.length >= maxLabel && n.linked*2 < n.length:
			prose[n.index] = n.length
		case n.own >= longText && !oneOf(n.tag, "li td dd") || n.own >= fullItem:
			prose[n.index] += n.own
		}
		if n.parent != nil {
			prose[n.parent.index] += prose[n.index]
		}
	}
	holdsBulk := func(n *node) bool { return !oneOf(n.tag, "p ol ul") && prose[n.index]*10 >= prose[0]*7 }
	length := 0
	for body := t.root; body != nil; body = firstThat(body.children, holdsBulk) {
		length = prose[body.index]
	}
	return length
}

// textCandidate returns the program of last resort, which suits any page.
func (s *search) textCandidate() *candidate {
	scope := "body"
	if s.xml {
		scope = ":root"
	} else if main := s.find("main"); len(main) == 1 && main[0].length > 0 {
		scope = "main"
	}
	return &candidate{
		pattern: scope,
		steps:   []string{`for (i, line in lines()) emit({"text": line})`},
		promise: math.SmallestNonzeroFloat32,
		remark:  "No list stands out, so this emits the page's text.",
	}
}

// relevance tells how likely an item is to be what a reader came for, from 0 to 1.
func (t *tree) relevance(item *node) float64 { return item.weight }

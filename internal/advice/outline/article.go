package outline

import "math"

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
	switch {
	case len(lists) == 0 || !lists[0].areRecords():
		c.promise = s.prose(nil)
	case lists[0].has("price"): // Shops put a long text for search engines under their goods.
		c.promise = s.prose(lists[0]) * discount * discount
	default:
		c.promise = s.prose(lists[0]) * 2 * discount
	}
	return c
}

// prose measures the page's main running text outside the items of skip, which may be nil.
func (t *tree) prose(skip *list) float64 {
	total := 0.0
	for _, n := range t.nodes {
		isProse := n.tag == "p" && n.length >= maxLabel && n.linked*2 < n.length || n.own >= longText && n.tag != "pre"
		if isProse && !n.apart && (skip == nil || !skip.covers(n)) {
			total += float64(n.length) * (n.weight - leastShare)
		}
	}
	return total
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

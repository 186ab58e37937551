package outline

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// fits returns a program for each list that may hold the evidence, or nil for one that does not.
// The guess is the list that the page suggests by itself, or nil.
func (s *search) fits(guess *list) []*candidate {
	held := func(l *list) float64 {
		total := 0.0
		for _, c := range s.clues() {
			if m := l.bestMatch(c); m != nil {
				total += 1 + m.likelihood()
			}
		}
		return total
	}
	const maxFitted = 8
	lists := firstN(ranked(filter(s.proposed, func(l *list) bool { return held(l) > 0 }), held), maxFitted)
	if guess != nil {
		lists = append(lists, s.withOddItem(guess))
	}
	page := s.newFitting(s.wholePage())
	candidates := []*candidate{s.fit(page, page)}
	for _, l := range lists {
		if !s.isAboutPage(l) {
			candidates = append(candidates, s.fit(s.newFitting(l), page))
		}
	}
	return candidates
}

// bestMatch returns the likeliest place of a clue in l, or nil.
func (l *list) bestMatch(c *clue) *match {
	return firstThat(c.matches, func(m *match) bool { return l.covers(m.node) })
}

// withOddItem returns the page's main list. If the examples are all in a lead card or an opening post that has
// markup of its own, the list has that as one more item.
func (s *search) withOddItem(l *list) *list {
	var odd *node
	for _, c := range s.clues() {
		m := s.wholePage().bestMatch(c)
		if m == nil || c.record != nil || l.table != nil || l.covers(m.node) {
			return l
		}
		odd = cmp.Or(odd, m.node).closest(func(outer *node) bool { return outer.holds(m.node) })
	}
	if odd == nil || odd.end > l.items[0].index || odd.isAside() {
		return l
	}
	for !odd.parent.holds(l.items[0]) && odd.parent.length <= 2*meanLength(l.items) {
		odd = odd.parent
	}
	selector := l.selectorOf(odd)
	if selector == "" || len(odd.children) == 0 {
		return l
	}
	l = l.with(slices.Concat([]*node{odd}, l.items), odd)
	l.selector = selector + ", " + l.selector
	l.odd = odd
	return l
}

// isAboutPage reports whether the evidence describes the page, and l only happens to hold it: it is the page's one
// title, or values whose labels are the names that the user gave them.
func (s *search) isAboutPage(l *list) bool {
	titles := s.find("h1")
	held, titled := 0, false
	for _, w := range s.wants {
		for _, c := range w.clues {
			m := l.bestMatch(c)
			switch {
			case m == nil:
			case len(titles) == 1 && titles[0].holds(m.node):
				titled = true
			case w.name == "" || !strings.Contains(fold(m.node.label()), fold(strings.ReplaceAll(w.name, "_", ""))):
				held++
			case count(l.sample, func(item *node) bool { return strings.Contains(item.Text(), m.node.label()) }) > 1:
				held++
			}
		}
	}
	// A few blocks of which one has the title are the page's layout. Of many, the first may have it by style.
	if titled {
		return len(l.items) <= 4 && l.items[0].tag != "article" || l.odd != nil
	}
	return held == 0
}

// fit returns the program that emits the wanted fields from the items of a list, or nil if they are not that list's.
// What the items lack may come from the page around them.
func (s *search) fit(f, page *fitting) *candidate {
	c := &candidate{pattern: ":root", promise: 1}
	for _, w := range s.wants {
		chosen := cmp.Or(f.chosen[w], f.outside(w, page))
		if chosen == nil && w.isExample() {
			return nil
		}
		named := *cmp.Or(chosen, &field{code: "null", score: discount})
		named.name = cmp.Or(w.name, named.name)
		c.fields = append(c.fields, &named)
		c.promise *= named.score * named.score
	}
	numbered(c.fields)
	outside := len(s.wants) - len(f.chosen)
	switch {
	case f == page:
		c.remark = "The values are in no list, so this emits one record for each page like this one."
		return c
	case len(f.chosen) == 0 || len(s.Remembered) == 0 && outside > 0 && len(f.chosen) < max(2, outside):
		return nil
	case f.items[0].source != nil:
		c.promise *= f.yield(c.fields)
		c.loopOver(f.list)
		return c
	}
	c.list = f.list
	if f.selector == "" {
		c.list = f.settled(c.fields, f.keep()...)
	}
	c.pattern = c.list.selector
	c.promise *= c.list.yield(c.fields)
	if f.table != nil && f.table.spanned {
		c.promise /= fullItem // Its records() come first, if they have the evidence.
	}
	return c
}

// yield measures how much some fields get from l: more for more records, and less so for larger ones. It is 0 unless
// they fill two records, or an entry of a feed.
func (l *list) yield(fields []*field) float64 {
	own := filter(fields, func(f *field) bool { return f.code == "" })
	total := 0.0
	records := 0
	for _, item := range l.sample {
		filled := fraction(own, func(f *field) bool { return f.valueOf(l.first(item, f.selector)) != "" })
		if filled >= 0.5 {
			total += filled * math.Sqrt(10+l.size(item)*item.weight)
			records++
		}
	}
	if records < 2 && !(l.xml && isFeedItem(l.items[0])) {
		return 0
	}
	return total * float64(len(l.items)) / float64(len(l.sample))
}

// outside returns the field for a value that is not in the items, or nil. It may be the heading over a section of the
// list, be in the JSON around the items, or be on the page once for them all.
func (f *fitting) outside(w *want, page *fitting) *field {
	if len(w.clues) == 0 {
		return nil
	}
	var winner *field
	isConstant := all(w.clues, func(c *clue) bool { return c.folded == w.clues[0].folded })
	if once := page.chosen[w]; once != nil && isConstant && once.model().group.parents == 1 && !f.covers(once.model()) {
		winner = &field{name: once.name, code: once.expression("document(), "), score: once.score / 2}
	}
	for _, m := range filter(w.clues[0].matches, func(m *match) bool { return m.extent != part && !f.covers(m.node) }) {
		n := m.node
		isAlike := func(inner *node) bool { return inner.tag == n.tag }
		switch {
		case n.source != nil && (isConstant && len(n.group.items) <= 2 || n.source == f.items[0].source):
			// Of equal values, the one with the shortest code has the least to break.
			found := &field{name: keyName(n), reading: m.reading, nodes: column{n}, code: m.on(dig(n, nil))}
			found.score = m.likelihood() / (2 + float64(len(found.code))/longText)
			winner = better(winner, found)
		case n.isHeading() && len(n.group.items) > 1 && n.index < f.items[len(f.items)-1].index &&
			!slices.ContainsFunc(f.contents[0], isAlike):
			code := m.on(`first("./preceding::` + n.tag + `[1]")`)
			winner = better(winner, &field{name: "section", code: code, score: m.likelihood()})
		}
	}
	return winner
}

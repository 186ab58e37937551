package outline

import (
	"cmp"
	"slices"
	"strings"

	"hawk/internal/value"
)

// A fitting finds the wanted fields in one list.
type fitting struct {
	*list
	clues  []*clue
	homes  map[*value.Table]*node // the item that holds most of each record; that of the examples is under nil
	chosen map[*want]*field
}

// better returns the field with the higher score, or nil if neither has any.
func better(a, b *field) *field {
	if b.score > 0 && (a == nil || b.score > a.score) {
		return b
	}
	return a
}

// newFitting chooses a field of l for each want that has one.
func (s *search) newFitting(l *list) *fitting {
	f := &fitting{list: l, clues: s.clues(), chosen: map[*want]*field{}}
	f.findHomes()
	f.list = l.with(l.items, f.keep()...)
	if l.items[0] != s.root && l.items[0].source == nil {
		f.fields = f.survey()
	}
	// The wants with the fewest places choose first, so that two with the same text get different ones.
	scarcity := func(w *want) float64 { return -float64(len(w.clues[0].matches)) }
	for _, w := range ranked(filter(s.wants, func(w *want) bool { return len(w.clues) > 0 }), scarcity) {
		if chosen := f.choose(w); chosen != nil {
			f.chosen[w] = chosen
		}
	}
	return f
}

// findHomes finds the item of each record. A value says the more, the longer it is and the fewer items have it. Of two
// records that claim one item, the weaker has gone from the page.
func (f *fitting) findHomes() {
	type claim struct {
		record *value.Table
		item   *node
	}
	var claims []claim
	votes := map[claim]float64{}
	for _, c := range f.clues {
		items := nonNil(unique(collect(c.matches, func(m *match) *node { return f.itemOf(m.node) })))
		for rank, item := range items {
			// A number alone does not say that a record is there.
			if c.record == nil || c.record.Len() == 1 || hasLetter(c.text) || votes[claim{c.record, item}] > 0 {
				claims = append(claims, claim{c.record, item})
			}
			votes[claim{c.record, item}] += float64(min(len(c.folded), maxLabel)) / float64(len(items)+rank)
		}
	}
	f.homes = map[*value.Table]*node{}
	taken := map[*node]bool{}
	decided := map[*value.Table]bool{}
	for _, c := range ranked(claims, func(c claim) float64 { return votes[c] }) {
		if !decided[c.record] && (!taken[c.item] || c.record == nil || len(f.items) == 1) {
			f.homes[c.record] = c.item
			taken[c.item] = c.record != nil
		}
		decided[c.record] = true
	}
}

// keep returns the items that the sample must have: the homes, and one for each example.
func (f *fitting) keep() []*node {
	var items column
	for _, c := range f.clues {
		items = append(items, f.homes[c.record])
		if m := f.bestMatch(c); m != nil && c.record == nil {
			items = append(items, f.itemOf(m.node))
		}
	}
	return nonNil(items)
}

// belief tells how far a clue may be in an item, from 0 to 1.
func (f *fitting) belief(c *clue, item *node) float64 {
	switch {
	case item != nil && item == f.homes[c.record]:
		return 1
	case c.record == nil && slices.Contains(f.sample, item):
		return 0.7
	}
	return 0
}

// choose proposes fields for a want, and returns the best, or nil. The proposals are the fields of the survey, which
// come first, and one for each element that has a clue.
func (f *fitting) choose(w *want) *field {
	var winner *field
	propose := func(proposed *field, prior float64) {
		proposed = f.typed(proposed, w.clues[0])
		proposed.score = prior * f.merit(proposed, w)
		winner = better(winner, proposed)
	}
	for _, surveyed := range f.fields {
		propose(surveyed, 1.2)
	}
	likelihood := func(m *match) float64 { return m.likelihood() * f.belief(m.clue, f.itemOf(m.node)) }
	matches := slices.Concat(collect(w.clues, func(c *clue) []*match { return c.matches })...)
	const maxTried = 10
	matches = firstN(ranked(filter(matches, func(m *match) bool { return likelihood(m) > 0 }), likelihood), maxTried)
	for _, m := range matches {
		found := f.fieldAt(f.counterparts(m.node), m.node, m.reading)
		prior := f.prior(m, found.selector)
		if m.extent != part {
			propose(found, prior)
			continue
		}
		for _, cut := range cuts(m) {
			propose(f.field(found.selector, cut), prior*startFit)
		}
	}
	if winner == nil {
		return nil
	}
	// A field may be in one element in some items, and in another in the rest.
	for _, m := range filter(matches, func(m *match) bool { return len(w.clues) > 1 && m.extent == whole }) {
		targets := f.counterparts(m.node)
		for row, own := range winner.nodes {
			if own != nil && targets[row] != m.node {
				targets[row] = own
			}
		}
		propose(f.fieldAt(targets, m.node, winner.reading), m.prior)
	}
	winner = f.current(winner, w)
	winner.name = f.suggestedName(winner)
	return winner
}

// prior tells how likely the element of a match is to be a field, before its values are known.
func (f *fitting) prior(m *match, selector string) float64 {
	switch {
	case f.items[0] == f.root && !isSturdy(selector):
		return m.prior * startFit
	case m.node.source != nil && m.node.closest(func(n *node) bool { return n.tag == itemTag }) != f.itemOf(m.node):
		return m.prior / 2 // It is in a list within the item.
	}
	// Even a whole paragraph is likelier to be the start of the text that it opens than a field.
	paragraph := m.node.closest(func(n *node) bool { return n.tag == "p" })
	isOpened := func(surveyed *field) bool {
		body := surveyed.nodes[f.rowOf(m.node)]
		return body != nil && body != paragraph && body.holds(paragraph)
	}
	if paragraph != nil && slices.ContainsFunc(filter(f.fields, (*field).isText), isOpened) {
		return m.prior * startFit
	}
	return m.prior
}

// merit tells how well a field serves a want: by the clues that it gives back, and by the items in which it has a
// value like them.
func (f *fitting) merit(proposed *field, w *want) float64 {
	given := 0.0
	sought := filter(w.clues, func(c *clue) bool { return f.homes[c.record] != nil })
	for _, c := range sought {
		fit := 0.0
		for row, item := range f.sample {
			if belief := f.belief(c, item); belief > fit {
				fit = max(fit, belief*c.fit(proposed.values[row]))
			}
		}
		given += fit
	}
	// One short value among many that have changed may agree by chance.
	if given == 0 || given <= 1 && len(sought) > 3 && len(w.clues[0].folded) < 4 {
		return 0
	}
	isAlike := func(text string) bool { return text != "" && isMostlyDigits(text) == isMostlyDigits(w.clues[0].text) }
	merit := given / float64(len(sought)) * (2 + proposed.coverage() + fraction(proposed.values, isAlike)) / 4
	// The user's name for the field may be the page's too, which tells a topic's author from its last poster.
	if w.name != "" && strings.Contains(fold(f.suggestedName(proposed)), fold(w.name)) {
		merit *= 1.05
	}
	for other, chosen := range f.chosen {
		if slices.Equal(chosen.values, proposed.values) && areNested(chosen.model(), proposed.model()) {
			// Two texts under two names are two fields. One text under two names may be one, if nothing else has it.
			if other.clues[0].text != w.clues[0].text {
				return 0
			}
			merit *= 0.8
		}
	}
	return merit
}

// typed returns a copy of a field that gives the type of value which a remembered clue has.
func (f *fitting) typed(proposed *field, c *clue) *field {
	typed := f.field(proposed.selector, proposed.reading)
	switch n := proposed.model(); {
	case c.record == nil || n == nil || proposed.isNumber() == (c.amount != "") && !c.isList:
	case c.isList && f.rowOf(n.parent) >= 0 && n.source == nil:
		typed = f.runOf(n, reading{read: (*node).Text, finder: "texts"})
	case c.amount == "":
		typed = f.field(proposed.selector, asText())
	default:
		typed = f.field(proposed.selector, proposed.number())
	}
	typed.name, typed.score = proposed.name, proposed.score
	return typed
}

// current returns the field of the current price in place of one that finds struck-out prices, since those are what
// is remembered from before a sale.
func (f *fitting) current(chosen *field, w *want) *field {
	price := firstThat(f.fields, isPriceField)
	old := firstThat(f.fields, func(surveyed *field) bool { return surveyed.name == "old_price" })
	if w.isExample() || price == nil || old == nil || hasWord(words(w.name), oldPriceWords) {
		return chosen
	}
	for row, n := range chosen.nodes {
		if areNested(n, old.nodes[row]) {
			w.hasChanged = true
			price.score = chosen.score
			return f.typed(price, w.clues[0])
		}
	}
	return chosen
}

// suggestedName returns the name that the page suggests for a field.
func (f *fitting) suggestedName(proposed *field) string {
	name := identifier(words(cmp.Or(f.heading(proposed.model()), proposed.name, f.nameOf(proposed))))
	if name == "" && proposed.model().isWrappedIn(func(n *node) bool { return n.isHeading() || n.isLink() }) {
		return "title"
	}
	return cmp.Or(name, plainName(proposed, false))
}

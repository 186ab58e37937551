package outline

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

const (
	maxListsTried   = 12
	maxMatchesTried = 16 // of one example in one list
	maxSiblingSteps = 6  // from an item to a sibling that is part of its record
)

// bestList returns the list whose items hold the examples, with its selector and fields, or nil if there is none.
func (s *exampleSearch) bestList() *list {
	var fitting []*list
	for _, l := range s.listsWithExamples() {
		if model := s.modelItem(l); model.tag == "tr" {
			columns := columnsOver(model)
			l.items = filter(l.items, func(row *node) bool { return columnsOver(row) == columns })
		}
		s.choose(l)
		if l.selector != "" && s.fitFields(l) {
			fitting = append(fitting, l)
		}
	}
	var best *list
	for _, l := range fitting {
		if !slices.ContainsFunc(fitting, l.isSectionsOf) && (best == nil || l.score > best.score*1.02) {
			best = l
		}
	}
	if best != nil {
		s.dropNonRecords(best)
	}
	return best
}

// isSectionsOf reports whether l's items only gather those of inner, which have all the fields by themselves.
func (l *list) isSectionsOf(inner *list) bool {
	isOwn := func(f *field) bool { return f.code == "" && f.selector != "" && f.coverage() >= 0.8 }
	if len(inner.fields) < 2 || !all(inner.fields, isOwn) || !all(inner.items, l.covers) {
		return false
	}
	holders := map[*node]bool{}
	for _, n := range inner.items {
		item, _ := l.recordOf(n)
		holders[item] = true
	}
	return len(inner.items) >= 2*len(holders)
}

// listsWithExamples returns the lists that hold any of the examples, those with the most of them first.
func (s *exampleSearch) listsWithExamples() []*list {
	var lists []*list
	held := map[*list]float64{}
	for _, g := range s.groups {
		isOption := g.items[0].tag == "option" && g.repeats()
		if !s.mayBeList(g) && !isOption || !s.xml && s.areCells(g) {
			continue
		}
		l := s.listOf(g)
		for _, e := range s.examples {
			fit := 0.0
			for _, m := range e.matches {
				if item, _ := l.recordOf(m.node); item != nil {
					fit = max(fit, 1+m.fit)
				}
			}
			held[l] += fit
		}
		if held[l] > 0 {
			lists = append(lists, l)
		}
	}
	slices.SortStableFunc(lists, func(a, b *list) int {
		return cmp.Or(cmp.Compare(held[b], held[a]), cmp.Compare(b.score, a.score))
	})
	return firstN(lists, maxListsTried)
}

// areCells reports whether g's items are the fields of their parents, which each have the same few of them.
func (t *tree) areCells(g *group) bool {
	first := g.items[0]
	if first.tag == "td" || first.tag == "th" {
		// A table may lay out cards, and then its cells are all of one shape, with an image or several parts.
		isCard := func(n *node) bool {
			return (n.images > 0 || len(n.children) > 1) && t.shapeOf(n).similarity(g.shape) >= 0.6
		}
		return first.parent.children[0].group != g || fraction(g.items, isCard) < 0.8
	}
	isPlainText := func(n *node) bool { return n.images == 0 && n.end-n.index <= 3 && len(n.children) <= 1 }
	sizes := map[*node]int{}
	for _, n := range g.items {
		sizes[n.parent]++
	}
	usual := sizes[g.items[len(g.items)/2].parent]
	hasUsualSize := func(n *node) bool { return sizes[n.parent] == usual }
	return g.parents >= 3 && usual <= 8 &&
		fraction(g.items, hasUsualSize) >= 0.8 && fraction(g.items, isPlainText) >= 0.6
}

// recordOf returns the item whose record holds n, and the part of the record that does: the item, or one of the
// siblings after it. It returns nils if n is in no record.
func (l *list) recordOf(n *node) (item, part *node) {
	i, found := slices.BinarySearchFunc(l.items, n, inDocumentOrder)
	if found {
		return n, n
	}
	if i == 0 {
		return nil, nil
	}
	item = l.items[i-1]
	if item.holds(n) {
		return item, item
	}
	if len(l.followers) == 0 && !item.isHeading() && item.tag != "dt" {
		return nil, nil
	}
	part = n
	for part != nil && part.parent != item.parent {
		part = part.parent
	}
	if part == nil || part.position-item.position > maxSiblingSteps {
		return nil, nil
	}
	// A kind of sibling that comes before the first item too starts the next record.
	if part.group.items[0].index < l.items[0].index && !slices.Contains(l.followers, part.group) {
		return nil, nil
	}
	return item, part
}

// A candidateField is a field that gives an example, with how well it holds across the items.
type candidateField struct {
	*field
	match *match
	score float64
}

// fitFields gives l a field for each example, and scores it by the records that they fill.
// It reports false if l is not a list of items like the one in the examples.
func (s *exampleSearch) fitFields(l *list) bool {
	model := s.modelItem(l)
	if model == nil || s.isPageAbout(l) {
		return false
	}
	sample := slices.Clone(sampleOf(l.items, sampleSize))
	chosen := map[*example]*candidateField{}
	// The examples with the fewest places choose first, so that two with the same text get different ones.
	byMatches := func(a, b *example) int { return len(a.matches) - len(b.matches) }
	for _, e := range slices.SortedStableFunc(slices.Values(s.examples), byMatches) {
		if c := s.bestField(l, sample, model, e, chosen); c != nil {
			chosen[e] = c
		}
	}
	var outside []*example
	fit := 1.0
	l.fields = nil
	for _, e := range s.examples {
		c := chosen[e]
		if c == nil {
			outside = append(outside, e)
			c = s.fieldOutside(l, model, e)
		}
		if c == nil {
			return false
		}
		fit *= c.score
		s.addField(l, sample, e, c)
	}
	if len(outside) > 0 && (len(chosen) < 2 || len(chosen) < len(outside)) {
		return false
	}
	own := filter(l.fields, func(f *field) bool { return f.code == "" })
	records := 0.0
	for i := range sample {
		if filled := fraction(own, func(f *field) bool { return f.values[i] != "" }); filled >= 0.5 {
			records += filled
		}
	}
	if records < 2 && !(s.xml && isFeedItem(model)) {
		return false
	}
	l.fields = numbered(l.fields)
	meanVolume := s.volume(l) / float64(len(l.items))
	l.score = fit * fit * records * float64(len(l.items)) / float64(len(sample)) * math.Sqrt(1+meanVolume)
	return true
}

// modelItem returns the item that holds the most of the examples, or nil if none holds any.
func (s *exampleSearch) modelItem(l *list) *node {
	held := map[*node]float64{}
	var model *node
	for _, e := range s.examples {
		fits := map[*node]float64{}
		for _, m := range e.matches {
			item, _ := l.recordOf(m.node)
			if item == nil || m.fit <= fits[item] {
				continue
			}
			held[item] += m.fit - fits[item]
			fits[item] = m.fit
			if held[item] > held[model] {
				model = item
			}
		}
	}
	return model
}

// isPageAbout reports whether the examples describe the page, and l only happens to hold them: they include the
// page's one title, or l is a table of labelled values and the examples are named after the labels.
func (s *exampleSearch) isPageAbout(l *list) bool {
	titles := filter(s.nodes, func(n *node) bool { return n.tag == "h1" })
	isTitle := func(m *match) bool { return m.whole && len(titles) == 1 && titles[0].holds(m.node) }
	describesPage := func(e *example) bool {
		return slices.ContainsFunc(e.matches, func(m *match) bool { return isTitle(m) || s.isLabelledAs(m, e.name) })
	}
	held := filter(s.examples, func(e *example) bool {
		return slices.ContainsFunc(e.matches, func(m *match) bool { return l.covers(m.node) })
	})
	if len(titles) == 1 && l.covers(titles[0]) {
		// A few blocks of which one has the title are the page's layout. Of many, the first may have it by style.
		return len(l.items) <= 4 && l.items[0].tag != "article" && slices.ContainsFunc(held, describesPage)
	}
	return all(held, describesPage)
}

// isLabelledAs reports whether m's label has the given name, and is the only such label on the page.
func (s *exampleSearch) isLabelledAs(m *match, name string) bool {
	label := m.label()
	if label == nil || name == "" || !strings.Contains(fold(label.Text()), fold(strings.ReplaceAll(name, "_", ""))) {
		return false
	}
	isSame := func(n *node) bool { return n.length == label.length && n.Text() == label.Text() }
	return count(label.group.items, isSame) == 1
}

// label returns the element that names m's value, or nil.
func (m *match) label() *node {
	if m.field.reading != asTextAfter {
		return labelOf(m.node)
	}
	if isLabel(m.node) {
		return m.node
	}
	return nil
}

// addField adds a field to l. A second example with the same name widens the first one's selector instead.
func (s *exampleSearch) addField(l *list, sample []*node, e *example, c *candidateField) {
	same := firstThat(l.fields, func(f *field) bool { return f.name == e.name })
	if same != nil && c.code == "" && same.code == "" && same.expressionOn("") == c.expressionOn("") {
		item, _ := l.recordOf(c.match.node)
		if !areNested(s.column([]*node{item}, same.selector)[0], c.match.node) && same.selector != "" {
			s.addAlternative(sample, same, c.selector)
		}
		return
	}
	if c.code == "" {
		s.nameField(c.field, e, l)
		s.mendPrice(l, sample, c)
	}
	l.fields = append(l.fields, c.field)
}

// mendPrice makes a field follow sales if its example is a current price, and it still gives that example then.
func (s *exampleSearch) mendPrice(l *list, sample []*node, c *candidateField) {
	n := c.match.node
	isPrice := c.name == "price" || roleOfNode(n) == "price" || roleOfValues(c.field) == "price"
	if !isPrice || c.reading != asText && c.reading != asNumber || oldPriceAround(n) != nil || s.oldPriceIn(n) != nil {
		return
	}
	mended := *c.field
	s.followSales(sample, &mended)
	if item, _ := l.recordOf(n); s.column([]*node{item}, mended.selector)[0] == n {
		*c.field = mended
	}
}

// fieldOutside returns the field for an example that is the heading over a section of the list, or that the page
// has once for all of its items. It returns nil if the example is in the items, or nowhere in the markup.
func (s *exampleSearch) fieldOutside(l *list, model *node, e *example) *candidateField {
	if slices.ContainsFunc(e.matches, func(m *match) bool { return m.whole && l.covers(m.node) }) {
		return nil
	}
	for _, m := range e.matches {
		n := m.node
		isSection := n.isHeading() && len(n.group.items) > 1 && n.index < l.items[len(l.items)-1].index
		inItems := slices.ContainsFunc(s.descendants(model, maxVisits), func(d *node) bool { return d.tag == n.tag })
		if isSection && !inItems && model.tag != n.tag && m.field.reading == asText {
			f := &field{name: cmp.Or(e.name, "section"), code: `text(first("./preceding::` + n.tag + `[1]"))`}
			return &candidateField{field: f, score: m.fit * 0.9}
		}
	}
	c := s.pageField(e, "document(), ")
	if c == nil || c.match != nil && c.match.node.group.parents > 1 {
		return nil // One of many such values would be wrong for the items beside the others.
	}
	c.score /= 2
	return c
}

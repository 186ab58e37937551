package outline

import (
	"cmp"
	"slices"
	"strings"
)

// bestField returns the field of l that gives an example and holds best across the sampled items, or nil.
// It passes over the fields that examples with other names have been given.
func (s *exampleSearch) bestField(
	l *list, sample []*node, model *node, e *example, chosen map[*example]*candidateField,
) *candidateField {
	prior := map[*match]float64{}
	for _, m := range e.matches {
		if item, _ := l.recordOf(m.node); item != nil {
			prior[m] = m.fit * s.plausibility(m, e, l)
			if item != model {
				prior[m] *= 0.7
			}
		}
	}
	matches := filter(e.matches, func(m *match) bool { return prior[m] > 0 })
	slices.SortStableFunc(matches, func(a, b *match) int { return cmp.Compare(prior[b], prior[a]) })
	var best *candidateField
	for _, m := range firstN(matches, maxMatchesTried) {
		c := s.fieldFor(l, sample, m)
		if c == nil {
			continue
		}
		c.score *= prior[m]
		// Two texts under two names are two fields. One text under two names may be one, if nothing else has it.
		if other := s.ownerOf(c, e, chosen); other != nil {
			if other.text != e.text {
				continue
			}
			c.score /= 2
		}
		if best == nil || c.score > best.score+0.005 || c.score > best.score-0.005 && c.winsTie(best) {
			best = c
		}
	}
	return best
}

// plausibility weighs a match by what stands around it. It is 1 if nothing speaks for or against it.
func (s *exampleSearch) plausibility(m *match, e *example, l *list) float64 {
	weight := 1.0
	if enclosing(m.node, func(n *node) bool { return n.hidden && n.tag != "select" }) {
		weight *= 0.7
	}
	// Even a whole paragraph is more likely the start of the body of text that it opens than a field.
	isParagraph := func(n *node) bool { return n.tag == "p" && isBare(n) }
	isSentence := visibleLength(e.text) >= 30 || strings.TrimRight(e.text, ".!?。") != e.text
	isBody := isCalledBody(m.node) || m.node.tag == "dd"
	if !m.whole && isSentence && isBody && count(m.node.children, isParagraph) >= 2 {
		weight *= 1.8
	}
	// The user's name for the field may be the page's too, which tells a topic's author from its last poster.
	name := fold(e.name)
	suggests := func(word string) bool { return name != "" && strings.Contains(fold(word), name) }
	hasName := func(n *node) bool { return roleOfNode(n) == e.name || slices.ContainsFunc(namesOf(n), suggests) }
	isInner := func(other *match) bool { return other.node != m.node && m.node.holds(other.node) }
	if name != "" && (suggests(l.columnName(m.node)) || m.whole && enclosing(m.node, hasName)) {
		weight *= 1.05
	}
	for _, other := range s.examples {
		if other != e && !m.whole && m.field.reading == asText && slices.ContainsFunc(other.matches, isInner) &&
			!slices.ContainsFunc(other.matches, func(o *match) bool { return o.whole && !isInner(o) }) {
			weight *= 0.8
		}
	}
	return weight
}

// ownerOf returns an example with another name whose field gives the same values as c, or nil.
func (s *exampleSearch) ownerOf(c *candidateField, e *example, chosen map[*example]*candidateField) *example {
	return firstThat(s.examples, func(other *example) bool {
		taken := chosen[other]
		return taken != nil && (other.name != e.name || e.name == "") && slices.Equal(c.values, taken.values) &&
			slices.EqualFunc(c.nodes, taken.nodes, func(a, b *node) bool { return a == b || areNested(a, b) })
	})
}

// winsTie reports whether c is the better of two fields that hold equally well. It can be only if one is within the
// other. The inner one is the purer, unless it is a bare paragraph or style within a named element.
func (c *candidateField) winsTie(other *candidateField) bool {
	n := c.match.node
	m := other.match.node
	if n == m || !areNested(n, m) {
		return false
	}
	if slices.Equal(c.values, other.values) {
		return selectorCost(c.selector) < selectorCost(other.selector)
	}
	isField := func(n *node) bool { return len(namesOf(n)) > 0 || oneOf(n.tag, "dd td") }
	if m.holds(n) {
		return !isBare(n) || !isField(m)
	}
	return isBare(m) && isField(n)
}

// isBare reports whether nothing sets n apart as a field.
func isBare(n *node) bool {
	return n.tag == "p" && roleOfNode(n) == "" || len(namesOf(n)) == 0 && oneOf(n.tag, "div span font b strong i em")
}

// selectorCost measures how easily a selector breaks. One that counts siblings or names only a tag costs the most.
func selectorCost(selector string) int {
	cost := 3*strings.Count(selector, ":nth") + strings.Count(selector, " ")
	if !strings.ContainsAny(selector, ".#[123456") && !strings.Contains(selector, ":contains") {
		cost += 3
	}
	return cost
}

// fieldFor returns the field whose selector finds m in its own item, and the most of its like in the others, or nil.
func (s *exampleSearch) fieldFor(l *list, sample []*node, m *match) *candidateField {
	item, part := l.recordOf(m.node)
	label := m.label()
	// A label that no other item has is data, such as the name at the start of a row.
	if label != nil && (!l.repeatsLabel(sample, item, label) || s.isNamedOnce(m, part)) {
		label = nil
	}
	var best *candidateField
	for _, selector := range s.selectorsFrom(item, part, m, label != nil) {
		if s.column([]*node{item}, selector)[0] != m.node {
			continue
		}
		f := m.field
		f.selector = selector
		f.part = part.position - item.position
		f.fill(s.column(sample, selector))
		total := 0.0
		for i, n := range f.nodes {
			if f.values[i] != "" {
				total += agreement(m, part, label, n, f.values[i])
			}
		}
		score := 0.5 + 0.5*total/float64(len(sample))
		if best == nil || score > best.score+0.001 {
			best = &candidateField{field: &f, match: m, score: score}
		}
		if score > 0.999 {
			break
		}
	}
	if best == nil || best.coverage() == 0 {
		return nil
	}
	return best
}

// isNamedOnce reports whether a match is the only field of a known kind in its part, so that it needs no label.
func (s *exampleSearch) isNamedOnce(m *match, part *node) bool {
	isNamesake := func(n *node) bool { return haveSameName(m.node, n) }
	return m.field.reading != asTextAfter && roleOfNode(m.node) != "" &&
		count(s.descendants(part, maxVisits), isNamesake) == 1
}

// repeatsLabel reports whether a record other than item's has the words of a label.
func (l *list) repeatsLabel(sample []*node, item, label *node) bool {
	hasLabel := func(part *node) bool { return strings.Contains(part.Text(), label.Text()) }
	return slices.ContainsFunc(sample, func(other *node) bool {
		return other != item && slices.ContainsFunc(nonNil(l.parts(other)), hasLabel)
	})
}

// selectorsFrom returns selectors that may lead from an item to a match in one part of its record.
func (s *exampleSearch) selectorsFrom(item, part *node, m *match, byLabel bool) []string {
	inner := []string{""}
	if m.node != part {
		inner = s.selectorsWithin(part, []*node{m.node}, &m.field)
		if byLabel && m.field.reading != asTextAfter {
			// A name of the value's own outlasts a change of the page's language, so it comes before the label.
			inner = slices.Insert(inner, min(1, len(namesOf(m.node))), selectorsByLabel(m.node)...)
		}
	}
	if part == item {
		return inner
	}
	var chain string
	for n := item.next(); n != part; n = n.next() {
		chain += "+ " + tagSelector(n) + " "
	}
	// Where some siblings may be missing, the part may be at any distance, short of the next item.
	var anywhere []string
	for steps := range min(maxSiblingSteps, part.position-item.position+2) {
		anywhere = append(anywhere, strings.Repeat("+ :not("+ownSelector(item)+") ", steps)+"+ "+ownSelector(part))
	}
	var selectors []string
	for _, leads := range [][]string{{chain + "+ " + ownSelector(part)}, {chain + "+ " + tagSelector(part)}, anywhere} {
		for _, rest := range inner {
			rest = strings.TrimRight(" "+rest, " ")
			selectors = append(selectors, strings.Join(leads, rest+", ")+rest)
		}
	}
	return selectors
}

// agreement returns how sure it is that n, with its value, is to its item what m is to the example's, from -1 to 1.
// A value from the wrong element counts against a selector, where a missing one counts for nothing.
func agreement(m *match, top, label, n *node, value string) float64 {
	if !areCounterparts(m.node, n, top) {
		return -1
	}
	if label != nil {
		other := (&match{node: n, field: m.field}).label()
		if other == nil || labelText(other) != labelText(label) {
			return -1
		}
	}
	sure := 0.6
	if strings.HasPrefix(value, m.field.prefix) && isMostlyDigits(value) == isMostlyDigits(m.text) {
		sure += 0.2
	}
	if linkStart(n) == linkStart(m.node) {
		sure += 0.2
	}
	return sure
}

func isMostlyDigits(text string) bool {
	parts := words(shorten(text, 40))
	return count(parts, hasDigit)*2 >= len(parts)
}

// areCounterparts reports whether b plays the part in its item that a plays within top. They must have a name in
// common. If neither has one, they must have the same tag, and the named elements around them must be counterparts.
func areCounterparts(a, b, top *node) bool {
	if a == top {
		return true
	}
	if len(namesOf(a)) > 0 {
		return haveSameName(a, b)
	}
	if roleOfNode(b) != "" || a.tag != b.tag && !(a.isHeading() && b.isHeading()) {
		return false
	}
	for outer := a.parent; outer != top; outer = outer.parent {
		if len(namesOf(outer)) == 0 {
			continue
		}
		for steps := 0; b != nil && steps < 8; steps++ {
			if haveSameName(outer, b) {
				return true
			}
			b = b.parent
		}
		return false
	}
	return true
}

func haveSameName(a, b *node) bool {
	names := namesOf(b)
	return roleOfNode(a) == roleOfNode(b) &&
		slices.ContainsFunc(namesOf(a), func(name string) bool { return slices.Contains(names, name) })
}

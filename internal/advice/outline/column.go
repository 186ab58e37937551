package outline

import (
	"slices"

	"hawk/match/css"
)

// A column is an element from each sampled item of a list, or nil where an item has none.
type column []*node

func (c column) present() []*node { return filter(c, func(n *node) bool { return n != nil }) }

// first returns what first(selector) finds from an item, or nil.
func (t *tree) first(item *node, selector string) *node {
	if selector == "" {
		return item
	}
	compiled, known := t.selectors[selector]
	if !known {
		compiled, _ = css.CompileRelative(selector) // A proposal that is not valid finds nothing.
		t.selectors[selector] = compiled
	}
	if compiled == nil {
		return nil
	}
	return t.byElement[item.First(compiled)]
}

// run returns what a selector finds from each sampled item.
func (l *list) run(selector string) column {
	if l.columns[selector] == nil {
		for _, item := range l.sample {
			l.columns[selector] = append(l.columns[selector], l.first(item, selector))
		}
	}
	return l.columns[selector]
}

// likeness measures how much two elements seem to play the same part in their items, from 0 to 1.
func likeness(a, b *node) float64 { return a.traitSet().similarity(b.traitSet()) }

// traitSet returns what n is called, what it stands in, and what kind of value it has.
func (n *node) traitSet() *set {
	if n.traits != nil {
		return n.traits
	}
	s := new(set)
	n.traits = s
	describe := func(n *node, sign string, limit int) {
		if n.isHeading() {
			s.add(sign + "heading")
		} else {
			s.add(sign + n.tag)
		}
		for _, c := range firstN(filter(n.classes, (*class).isSteady), limit) {
			s.add(sign + "." + c.name)
		}
		s.add(sign + "role " + n.role())
	}
	describe(n, "", maxClasses)
	for _, c := range n.names {
		s.add("name " + c.name)
	}
	if n.parent != nil {
		s.add("in " + n.parent.tag)
		if outer := n.parent.closest(func(n *node) bool { return len(n.classes) > 0 || n.isHeading() }); outer != nil {
			describe(outer, "within ", 3)
		}
	}
	s.add("label " + n.label())
	s.add("link " + linkStart(n))
	switch {
	case !n.showsText():
		s.add("no text")
	case n.length <= maxLabel && isMostlyDigits(n.Text()):
		s.add("digits")
	}
	return s
}

// counterparts returns the element of each sampled item that plays the part which n plays in its own. The two must
// be each other's best likeness, or else a price would stand in for a badge where that is missing.
func (l *list) counterparts(n *node) column {
	home := l.rowOf(n)
	found := make(column, len(l.sample))
	found[home] = n
	for row := range l.sample {
		if row == home {
			continue
		}
		other := l.likest(row, n, home)
		if other == nil {
			continue
		}
		if rival := l.likest(home, other, row); rival == nil || likeness(rival, other) <= likeness(n, other) {
			found[row] = other
		}
	}
	return found
}

// likest returns the element of a sampled item that is most like n, which is in the item at another row. Of equals it
// takes the one whose place is nearest to n's.
func (l *list) likest(row int, n *node, from int) *node {
	if n == l.sample[from] {
		return l.sample[row]
	}
	return best(l.contents[row], func(other *node) float64 {
		score := likeness(n, other)
		isKin := score >= 0.4 && (n.tag == other.tag || n.isHeading() && other.isHeading() || isSameKind(n, other))
		if !isKin && l.sample[row] != l.odd && l.sample[from] != l.odd {
			return 0
		}
		a, b := n, other
		for bonus := 1e-3; a != l.sample[from] && b != l.sample[row] && a != nil && b != nil; bonus /= 2 {
			if max(a.nth, 1) == max(b.nth, 1) && a.tag == b.tag {
				score += bonus
			}
			a, b = a.parent, b.parent
		}
		return score
	})
}

// rowOf returns the index of the sampled item whose record holds n, or -1. Of nested items it gives the inner.
func (l *list) rowOf(n *node) int {
	found := -1
	for row, content := range l.contents {
		if content[0].index <= n.index && n.index < content[0].index+len(content) {
			if found < 0 || len(content) < len(l.contents[found]) {
				found = row
			}
		}
	}
	return found
}

// aim returns the selector that comes nearest to finding the targets. It finds seed, which is one of them, if any
// selector does. Where the items have their targets in different markup, it is a list of alternatives.
func (l *list) aim(targets column, seed *node, refinements ...string) string {
	const maxAlternatives = 3
	proposals := func(n *node) []string {
		plain := l.selectorsTo(l.sample[slices.Index(targets, n)], n)
		var selectors []string
		for _, selector := range plain {
			selectors = append(selectors, selector)
			for _, refinement := range refinements {
				selectors = append(selectors, selector+refinement)
			}
		}
		return selectors
	}
	selector, score := l.bestSelector(proposals(seed), targets, seed)
	for range maxAlternatives - 1 {
		missed := missedBy(l.run(selector), targets)
		if missed == nil || selector == "" {
			break
		}
		var unions []string
		for _, other := range filter(proposals(missed), func(s string) bool { return sturdiness(s) > 0.6 }) {
			unions = append(unions, selector+", "+other, selector+", "+other+":not(:has("+selector+"))",
				other+", "+selector+":not(:has("+other+"))")
		}
		union, unionScore := l.bestSelector(firstN(unions, maxTries/2), targets, seed)
		if unionScore <= score {
			break
		}
		selector, score = union, unionScore
	}
	return selector
}

// bestSelector returns the selector that finds seed and the most other targets, less the wrong elements that it finds.
func (l *list) bestSelector(selectors []string, targets column, seed *node) (winner string, highest int) {
	home := slices.Index(targets, seed)
	winner, highest = ":not(*)", -len(targets)
	for _, selector := range selectors {
		if !agree(l.first(l.sample[home], selector), seed) {
			continue
		}
		score := 0
		for row, n := range l.run(selector) {
			if agree(n, targets[row]) {
				score++
			} else if n != nil && (targets[row] != nil || n.showsText() || !seed.showsText()) {
				score--
			}
		}
		if score > highest {
			winner, highest = selector, score
		}
		if score == len(targets.present()) {
			break
		}
	}
	return winner, highest
}

// agree reports whether n will do for a target: it is that, or a copy of it, as pages have for other screens.
func agree(n, target *node) bool {
	return n != nil && target != nil && (n == target || n.length > 0 && n.length == target.length &&
		(n.tag == target.tag && n.tag != "td" || target.holds(n)) && n.Text() == target.Text() && n.attr("href") == target.attr("href"))
}

// missedBy returns the first target that a column lacks, or nil.
func missedBy(found, targets column) *node {
	for row, target := range targets {
		if target != nil && !agree(found[row], target) {
			return target
		}
	}
	return nil
}

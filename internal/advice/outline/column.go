package outline

import (
	"cmp"
	"slices"

	"hawk/match/css"
)

// A column is an element from each sampled item of a list, or nil where an item has none.
type column []*node

// first returns what first(selector) finds from an item, or nil.
func (t *tree) first(item *node, selector string) *node {
	if selector == "" {
		return item
	}
	if _, known := t.selectors[selector]; !known {
		t.selectors[selector], _ = css.CompileRelative(selector) // A proposal that is not valid finds nothing.
	}
	if t.selectors[selector] == nil {
		return nil
	}
	return t.byElement[item.First(t.selectors[selector])]
}

// run returns what a selector finds from each sampled item.
func (l *list) run(selector string) column {
	if l.columns[selector] == nil {
		l.columns[selector] = collect(l.sample, func(item *node) *node { return l.first(item, selector) })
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
	n.traits = new(set)
	n.traits.add("tag "+n.tagKind(), "role "+n.role(), "label "+n.label(), "link "+linkStart(n))
	for _, c := range slices.Concat(n.names, filter(n.classes, (*class).isSteady)) {
		n.traits.add(c.name)
	}
	switch {
	case n.length > longText:
		n.traits.add("long", "prose")
	case n.length > 0 && n.length <= maxLabel && isMostlyDigits(n.Text()):
		n.traits.add("mostly digits")
	case n.length > 0 && n.linked == n.length:
		n.traits.add("only a link")
	}
	if outer := n.parent.closest(func(n *node) bool { return len(n.classes) > 0 || n.isHeading() }); outer != nil {
		n.traits.add("child of "+n.parent.tag, "within "+outer.tagKind(), "within role "+outer.role())
		for _, c := range firstN(filter(outer.classes, (*class).isSteady), 3) {
			n.traits.add("within ." + c.name)
		}
	}
	return n.traits
}

// tagKind returns n's tag, but the same for all headings.
func (n *node) tagKind() string {
	if n.isHeading() {
		return "h1"
	}
	return n.tag
}

// counterparts returns the element of each sampled item that plays the part which n plays in its own. The two must
// be each other's best likeness, or else a price would stand in for a badge where that is missing.
func (l *list) counterparts(n *node) column {
	home := l.rowOf(n)
	found := make(column, len(l.sample))
	for row := range l.sample {
		other := l.likest(n, home, row)
		if other == nil {
			continue
		}
		if rival := l.likest(other, row, home); likeness(n, other) >= likeness(cmp.Or(rival, n), other) {
			found[row] = other
		}
	}
	return found
}

// likest returns the element of one sampled item that is most like n, which is in another. Of equals it takes the one
// whose path is most like n's.
func (l *list) likest(n *node, from, to int) *node {
	if from == to {
		return n
	}
	if n == l.sample[from] {
		return l.sample[to]
	}
	isOdd := l.sample[from] == l.odd || l.sample[to] == l.odd
	return best(l.contents[to][1:], func(other *node) float64 {
		if !isOdd && (n.tagKind() != other.tagKind() && !isSameKind(n, other) || likeness(n, other) < 0.4) {
			return 0
		}
		score := likeness(n, other)
		a, b := n, other
		for bonus := 1e-3; a != l.sample[from] && b != l.sample[to] && a != nil && b != nil; bonus /= 2 {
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
	for row, content := range slices.Backward(l.contents) {
		if content[0].index <= n.index && n.index < content[0].index+len(content) {
			return row
		}
	}
	return -1
}

// aim returns the selector that comes nearest to finding the targets. It finds seed, which is one of them. Where the
// items have their targets in different markup, it is a list of alternatives. Each may end in the refinement.
func (l *list) aim(targets column, seed *node, refinement string) string {
	proposals := func(n *node) []string {
		var selectors []string
		for _, selector := range l.selectorsTo(l.sample[slices.Index(targets, n)], n) {
			selectors = append(selectors, selector, selector+refinement)
		}
		return unique(selectors)
	}
	selector := l.bestSelector(proposals(seed), targets, seed)
	const maxAlternatives = 3
	for range maxAlternatives - 1 {
		isMissed := func(n *node) bool { return !agree(l.run(selector)[slices.Index(targets, n)], n) }
		missed := firstThat(nonNil(targets), isMissed)
		if missed == nil || selector == "" {
			break
		}
		unions := []string{selector}
		for _, other := range firstN(filter(proposals(missed), isSturdy), 4) {
			unions = append(unions, selector+", "+other, selector+", "+other+":not(:has("+selector+"))",
				other+", "+selector+":not(:has("+other+"))")
		}
		selector = l.bestSelector(unions, targets, seed)
		if selector == unions[0] {
			break
		}
	}
	return selector
}

// bestSelector returns the first of the selectors that find seed and the most other targets, less wrong elements.
func (l *list) bestSelector(selectors []string, targets column, seed *node) string {
	winner, highest := ":not(*)", -len(targets)
	for _, selector := range selectors {
		if highest == len(nonNil(targets)) {
			break
		}
		if !agree(l.first(l.sample[slices.Index(targets, seed)], selector), seed) {
			continue
		}
		score := 0
		for row, n := range l.run(selector) {
			if agree(n, targets[row]) {
				score++
			} else if n != nil {
				score--
			}
		}
		if score > highest {
			winner, highest = selector, score
		}
	}
	return winner
}

// agree reports whether n will do for a target: it is that, has all its text, or is its copy for other screens.
func agree(n, target *node) bool {
	if n == nil || target == nil || n.length != target.length || n.attr("href") != target.attr("href") {
		return false
	}
	isCopy := n.tag == target.tag && n.tag != "td"
	return n == target || n.length > 0 && (isCopy || target.holds(n)) && n.Text() == target.Text()
}

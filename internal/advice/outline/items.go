package outline

import (
	"slices"
	"strings"
)

// maxTries bounds the selectors that are proposed for one thing.
const maxTries = 40

// settled returns l with a selector, and with the items that this matches. The fields say what a record is: a banner
// among the items is left out, and an opening post that stands apart from them may be taken in. The items to keep
// stay.
func (l *list) settled(fields []*field, keep ...*node) *list {
	isRecord := l.recordTest(fields)
	wanted := filter(l.items, func(item *node) bool { return isRecord(item) || slices.Contains(keep, item) })
	if len(wanted) < 2 {
		wanted = l.items
	}
	isUnwanted := func(n *node) bool { return !l.mayJoin(n) || !isRecord(n) }
	selector, items := l.selectorFor(wanted, isUnwanted, fields)
	if selector == "" && len(wanted) < len(l.items) {
		selector, items = l.selectorFor(l.items, isUnwanted, fields)
	}
	if selector == "" {
		selector = l.pathTo(l.items)
		items = l.find(selector)
	}
	if len(items) == 0 {
		return l
	}
	settled := l.with(items, keep...)
	settled.selector = selector
	return settled
}

// recordTest returns a test of whether an element has the title, or over half of the usual fields.
func (l *list) recordTest(fields []*field) func(*node) bool {
	usual := filter(fields, func(f *field) bool { return f.code == "" && f.coverage() >= 0.5 })
	title := firstThat(usual, func(f *field) bool {
		return !f.isLink() && (oneOf(f.name, "title name") || f.model().isWrappedIn((*node).isHeading))
	})
	return func(item *node) bool {
		fills := func(f *field) bool { return f.valueOf(l.first(item, f.selector)) != "" }
		if title == nil {
			return len(usual) == 0 || slices.ContainsFunc(usual, fills)
		}
		return fills(title) || fraction(usual, fills) > 0.5
	}
}

// mayJoin reports whether an element outside l is of its items' kind, and in the same part of the page.
func (l *list) mayJoin(n *node) bool {
	model := l.items[len(l.items)/2]
	switch {
	case n.tag != model.tag || l.table != nil || l.followers != nil || isHeaderOf(n, l.sample):
		return false
	case l.covers(n):
		return l.isReply(n, l.itemOf(n))
	case slices.ContainsFunc(l.sample, n.holds):
		return false
	case n.parent == model.parent:
		return isSameKind(n, model) || l.areAlike(n, model)
	}
	// Elsewhere it must be as prominent. A tab that is not shown may have more items than the one that is.
	return len(model.names) > 0 && len(n.children) > 0 && n.weight*3 > model.weight &&
		(l.areAlike(n, model) || model.apart && !n.apart)
}

// areAlike reports whether two elements have much the same markup in them.
func (t *tree) areAlike(a, b *node) bool {
	shapeA, shapeB := t.shapeOf(a), t.shapeOf(b)
	return shapeA.similarity(&shapeB) >= 0.6
}

// isReply reports whether n is an item in its own right within another of its kind, as in a thread of comments.
func (t *tree) isReply(n, item *node) bool {
	return isSameKind(n, item) && n.length < item.length && n.index > item.index+2 && t.areAlike(n, item)
}

// selectorOf returns a selector that matches just these elements, or "".
func (t *tree) selectorOf(elements ...*node) string {
	selector, _ := t.selectorFor(elements, func(*node) bool { return true }, nil)
	return selector
}

// selectorFor returns a short selector for items, and all that it matches. That may take in further elements, but for
// those that are unwanted. It returns "" if every selector would take in one of those.
func (t *tree) selectorFor(items []*node, isUnwanted func(*node) bool, fields []*field) (string, []*node) {
	isOther := func(n *node) bool {
		_, isItem := slices.BinarySearchFunc(items, n, inDocumentOrder)
		return !isItem
	}
	var closest string
	var excess []*node
	isRight := func(selector string) bool {
		found := t.find(selector)
		others := filter(found, isOther)
		if len(found)-len(others) < len(items) {
			return false
		}
		if closest == "" || len(others) < len(excess) {
			closest, excess = selector, others
		}
		return !slices.ContainsFunc(others, isUnwanted)
	}
	for _, selectors := range [][]string{t.namedSelectors(items), {t.pathTo(items)}} {
		i := slices.IndexFunc(selectors, isRight)
		if i < 0 && closest != "" {
			selectors = narrowed(closest, items[0], excess, fields)
			i = slices.IndexFunc(selectors, isRight)
		}
		if i >= 0 {
			return selectors[i], t.find(selectors[i])
		}
	}
	return "", nil
}

// namedSelectors returns selectors that do not count siblings, from the items' own names outward.
func (t *tree) namedSelectors(items []*node) []string {
	tag := tagSelector(items...)
	selectors := t.simpleSelectors(items...)
	own := tag
	if len(selectors) > 0 && selectors[0] != tag {
		own = selectors[0]
		selectors = append(selectors, tag+own)
	}
	path := own
	for level := parentsOf(items); level != nil && len(selectors) < maxTries; level = parentsOf(level) {
		for _, context := range firstN(t.simpleSelectors(level...), 2) {
			if path != tag {
				selectors = append(selectors, context+" "+own)
			}
			if strings.Count(path, ">") < 4 {
				selectors = append(selectors, context+" > "+path)
			}
		}
		path = tagSelector(level...) + " > " + path
	}
	if parent := items[0].parent; oneOf(own, "li tr a") && parent != nil && parent.tag != "div" {
		own = tagSelector(parentsOf(items)...) + " > " + own
	}
	return append(selectors, own)
}

// parentsOf returns the distinct parents of nodes, or nil if one has none.
func parentsOf(nodes []*node) []*node {
	if slices.ContainsFunc(nodes, func(n *node) bool { return n.parent == nil }) {
		return nil
	}
	return slices.Compact(collect(nodes, func(n *node) *node { return n.parent }))
}

// pathTo returns a selector that goes by position to the items' common ancestor, then by tag.
func (t *tree) pathTo(items []*node) string {
	var path string
	for ; len(items) > 1; items = parentsOf(items) {
		path = " > " + tagSelector(items...) + path
	}
	for n := append(items, t.root)[0]; n != t.root; n = n.parent {
		if id := n.attr("id"); isStable(id) && path != "" {
			return "#" + id + path
		}
		if n.tag == "body" && !t.xml {
			return "body" + path
		}
		path = " > " + step(n) + path
	}
	return ":root" + path
}

// narrowed returns variants of a selector that may leave out the unwanted nodes that it matches besides the items.
func narrowed(selector string, item *node, unwanted []*node, fields []*field) []string {
	tests := collect(stableSelectors(unwanted...), func(own string) string { return ":not(" + own + ")" })
	for _, f := range firstN(filter(fields, func(f *field) bool { return f.selector != "" }), 4) {
		tests = append(tests, ":has("+f.selector+")", ":has("+f.selector+":not(:empty))")
	}
	// The wrappers of a card hold all that it holds, but not as near.
	for _, child := range firstN(item.children, 4) {
		tests = append(tests, ":has(> "+ownSelector(child)+")")
	}
	tests = append(tests, ":not(:first-child)", ":not(:last-child)", ":nth-child(odd)")
	tests = append(tests, firstN(classSelectors(item), 3)...)
	return collect(tests, func(test string) string { return selector + test })
}

package outline

import "slices"

// A list is items that may each give a record: cards, rows, the entries of a feed, or the page as a whole.
type list struct {
	*tree
	items     []*node
	followers map[*group]bool // the kinds of sibling that complete an item's record
	table     *table          // that the items are the rows of, if it has a header
	selector  string          // of the items, once it is settled
	fields    []*field        // that a survey found
	score     float64
	odd       *node // an item with markup of its own, which an example has brought in

	// Fields are learnt from a sample of the items. A column has an entry for each of those.
	sample   []*node
	contents [][]*node         // the elements of each one's record
	columns  map[string]column // by selector
}

const (
	maxSample      = 40   // items of one list
	maxSampleNodes = 4000 // elements in those items
	maxLists       = 12   // that are looked at closely
	fullItem       = 300  // the length of an item beyond which more text makes it no better a record
)

// wholePage returns the list whose one item is the page.
func (t *tree) wholePage() *list { return list{tree: t}.with(t.nodes[:1]) }

// with returns a copy of l that has other items, and whose sample has those to keep.
func (l list) with(items []*node, keep ...*node) *list {
	size := 0
	for _, item := range items {
		size += item.end - item.index
	}
	l.items = items
	l.sample = unique(slices.Concat(sampleOf(items, min(maxSample, max(4, maxSampleNodes*len(items)/size))), keep))
	slices.SortFunc(l.sample, inDocumentOrder)
	l.columns = map[string]column{}
	l.contents = collect(l.sample, func(item *node) []*node { return l.nodes[item.index:l.endOf(item)] })
	return &l
}

// proposeLists returns the rows of some tables and the repeated structures among some groups, the largest first.
func (t *tree) proposeLists(lists []*list, groups []*group) []*list {
	inTable := map[*node]bool{} // as the table itself, a row or a cell
	for _, l := range lists {
		for _, row := range l.items {
			inTable[row.parent.parent] = true
			inTable[row] = true
		}
	}
	for _, g := range groups {
		middle := g.items[len(g.items)/2]
		switch {
		case !t.mayBeList(g) || inTable[middle] || inTable[middle.parent]:
		case t.xml || middle.source != nil:
			lists = append(lists, list{tree: t}.with(g.items))
		case g.followers() != nil:
			lists = append(lists, list{tree: t, followers: g.followers()}.with(g.items))
		case !isEmphasis(middle.tag):
			items := g.unwrapped().items
			if len(items) > 3 && isHeaderOf(items[0], items[1:]) {
				items = items[1:]
			}
			lists = append(lists, list{tree: t}.with(items))
		}
	}
	return ranked(lists, (*list).volume)
}

func (t *tree) mayBeList(g *group) bool {
	first := g.items[0]
	switch {
	case first.source != nil:
		return first.tag == itemTag && g.repeats()
	case t.xml:
		return g.repeats() || isFeedItem(first)
	case !g.repeats() || g.areCells():
		return false
	case oneOf(first.tag, "td th"): // A table may lay out cards.
		return first.parent.children[0].group == g && most(g.items, func(n *node) bool { return len(n.children) > 1 })
	case oneOf(first.tag, "p pre blockquote"):
		return fraction(g.items, isSentence) < 0.2
	case first.isLink() && (first.parent.tag == "pre" || most(g.items, endsLine)):
		return true
	}
	// Links and spans in running text are no list.
	return fraction(g.items, func(n *node) bool { return n.parent.own*3 > n.parent.length }) < 0.5
}

func endsLine(n *node) bool { return n.sibling(1) != nil && n.sibling(1).tag == "br" }

func isFeedItem(n *node) bool { return oneOf(n.tag, "item entry url sitemap") && len(n.children) > 0 }

// isSentence tells a paragraph from a record that happens to be in a <p>.
func isSentence(n *node) bool {
	first := at(n.children, 0)
	isTitled := first != nil && first.startsParent() && (first.linked > 0 || endsLine(first) || len(first.names) > 0)
	return n.own*2 >= n.length && !isTitled
}

// parts returns an item and the siblings that complete its record.
func (l *list) parts(item *node) []*node {
	parts := []*node{item}
	for n := item.sibling(1); n != nil && l.followers[n.group] && len(parts) <= maxFollowers; n = n.sibling(1) {
		parts = append(parts, n)
	}
	return parts
}

// endOf returns the index of the first element after an item's record.
func (l *list) endOf(item *node) int { return slices.MaxFunc(l.parts(item), inDocumentOrder).end }

// itemOf returns the item whose record holds n, or nil.
func (l *list) itemOf(n *node) *node {
	i, found := slices.BinarySearchFunc(l.items, n, inDocumentOrder)
	if found {
		return n
	}
	if i > 0 && n.index < l.endOf(l.items[i-1]) {
		return l.items[i-1]
	}
	return nil
}

func (l *list) covers(n *node) bool { return l.itemOf(n) != nil }

// overlaps reports whether the two lists show the same part of the page.
func (l *list) overlaps(other *list) bool {
	return fraction(other.sample, l.covers) > 0.5 || fraction(l.sample, other.covers) > 0.5
}

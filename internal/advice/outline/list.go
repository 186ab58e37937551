package outline

import (
	"slices"
)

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
	maxSampleNodes = 5000 // elements in those items
	maxLists       = 16   // that are looked at closely
	fullItem       = 300  // the length of an item beyond which more text makes it no better a record
)

func (t *tree) newList(items []*node, followers map[*group]bool) *list {
	return list{tree: t, followers: followers}.with(items)
}

// wholePage returns the list whose one item is the page.
func (t *tree) wholePage() *list { return t.newList(t.nodes[:1], nil) }

// with returns a copy of l that has other items, and whose sample has those to keep.
func (l list) with(items []*node, keep ...*node) *list {
	size := 0
	for _, item := range items {
		size += item.end - item.index
	}
	l.items = items
	l.sample = slices.Concat(sampleOf(items, min(maxSample, max(4, maxSampleNodes*len(items)/size))), keep)
	slices.SortFunc(l.sample, inDocumentOrder)
	l.sample = slices.Compact(l.sample)
	l.columns = map[string]column{}
	l.contents = nil
	for _, item := range l.sample {
		l.contents = append(l.contents, l.nodes[item.index:l.lastPart(item).end])
	}
	return &l
}

// proposeLists returns the page's repeated structures, the largest first.
func (t *tree) proposeLists() []*list {
	lists := t.tables()
	inTable := map[*node]bool{} // as the table itself, a row or a cell
	for _, l := range lists {
		for _, row := range l.items {
			inTable[row.parent.parent] = true
			inTable[row] = true
		}
	}
	for _, g := range t.groups {
		middle := g.items[len(g.items)/2]
		switch {
		case !t.mayBeList(g) || inTable[middle] || inTable[middle.parent]:
		case t.xml || middle.source != nil:
			lists = append(lists, t.newList(g.items, nil))
		case g.followers() != nil:
			lists = append(lists, t.newList(g.items, g.followers()))
		case !isEmphasis(middle.tag):
			items := g.unwrapped().items
			if len(items) > 3 && isHeaderOf(items[0], items[1:]) {
				items = items[1:]
			}
			lists = append(lists, t.newList(items, nil))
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

func endsLine(n *node) bool { return n.next() != nil && n.next().tag == "br" }

func isFeedItem(n *node) bool { return oneOf(n.tag, "item entry url sitemap") && len(n.children) > 0 }

// isSentence tells a paragraph from a record that happens to be in a <p>.
func isSentence(n *node) bool {
	if len(n.children) == 0 {
		return true
	}
	first := n.children[0]
	return n.own*2 >= n.length && !(first.startsParent() && (first.linked > 0 || endsLine(first) || len(first.names) > 0))
}

// parts returns an item and the siblings that complete its record.
func (l *list) parts(item *node) []*node {
	parts := []*node{item}
	for n := item.next(); n != nil && l.followers[n.group] && len(parts) <= maxFollowers; n = n.next() {
		parts = append(parts, n)
	}
	return parts
}

func (l *list) lastPart(item *node) *node {
	parts := l.parts(item)
	return parts[len(parts)-1]
}

// itemOf returns the item whose record holds n, or nil.
func (l *list) itemOf(n *node) *node {
	i, found := slices.BinarySearchFunc(l.items, n, inDocumentOrder)
	if found {
		return n
	}
	if i > 0 && n.index < l.lastPart(l.items[i-1]).end {
		return l.items[i-1]
	}
	return nil
}

func (l *list) covers(n *node) bool { return l.itemOf(n) != nil }

// overlaps reports whether the two lists show the same part of the page.
func (l *list) overlaps(other *list) bool {
	return fraction(other.sample, l.covers) > 0.5 || fraction(l.sample, other.covers) > 0.5
}

// size measures how much an item's record holds, roughly in characters.
func (l *list) size(item *node) float64 {
	length := totalLength(l.parts(item)) + 20*min(item.images, 1)
	if l.xml {
		length += 10 * len(item.Node().Attr)
	}
	if length == 0 {
		return 0
	}
	return float64(10 + min(length, fullItem))
}

// volume measures how much the list holds of what a reader came for.
func (l *list) volume() float64 {
	total := 0.0
	for _, item := range l.items {
		total += l.size(item) * item.weight
	}
	return total
}

// rankLists surveys the largest of some lists, and returns them by their scores.
func rankLists(lists []*list) []*list {
	lists = firstN(lists, maxLists)
	for _, l := range lists {
		l.fields = l.survey()
		l.score = l.volume() * l.quality()
	}
	lists = filter(lists, func(l *list) bool { return l.score > 0 })
	for _, l := range lists {
		if slices.ContainsFunc(lists, l.merelyWraps) {
			l.score *= discount * discount
		}
	}
	return ranked(lists, func(l *list) float64 { return l.score })
}

// quality measures how much the items look like records: about 1 for a title, a link and one more field.
func (l *list) quality() float64 {
	if len(l.fields) == 0 {
		return 0
	}
	filled := 0.0
	for _, f := range filter(l.fields, func(f *field) bool { return !hasDigit(f.name) }) { // Once for each name.
		filled += f.coverage() * f.coverage()
	}
	signs := count([]string{"link", "price", "date", "author", "image", "rating"}, l.has)
	quality := min(filled, 5)/3 + 0.4*float64(min(signs, 3))
	items := float64(len(l.items))
	switch {
	case l.xml && isFeedItem(l.items[0]):
		return quality * 10
	case l.table != nil:
		quality *= 2
	case l.isMenu() || !l.areRecords():
		quality *= discount
	}
	return quality * min(1, items*items/16)
}

// has reports whether most items have a field of that name.
func (l *list) has(name string) bool {
	return slices.ContainsFunc(l.fields, func(f *field) bool { return f.name == name && f.isUsual() })
}

// areRecords reports whether the items are plainly records. Otherwise they may be stretches of one text.
func (l *list) areRecords() bool {
	paragraphs := 0 // that stand between the items
	for _, parent := range parentsOf(l.items) {
		paragraphs += count(parent.children, func(n *node) bool { return n.tag == "p" && n.own > longText && l.itemOf(n) != n })
	}
	return paragraphs <= len(l.items) && (l.xml || oneOf(l.items[0].tag, "article tr dt") ||
		l.has("title") && (l.has("link") || l.has("image")) || l.has("date") || l.has("author") || l.has("price"))
}

func (l *list) isMenu() bool {
	isBareLink := func(n *node) bool { return n.linked == n.length && n.images == 0 }
	return l.followers == nil && most(l.items, isBareLink) && meanLength(l.items) < 20
}

// merelyWraps reports whether l's items are rows or sections, and inner's items are the records in them.
func (l *list) merelyWraps(inner *list) bool {
	// The two halves of a card may be alike in tag, but fill different fields.
	if len(inner.items) <= len(l.items) || count(inner.fields, (*field).isUsual) < 2 {
		return false
	}
	total := 0
	for _, item := range l.items {
		total += totalLength(l.parts(item))
	}
	return totalLength(filter(inner.items, l.covers))*10 > total*7
}

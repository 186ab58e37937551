package outline

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A list is a candidate for the starter: repeated items, or tables that have the same columns.
type list struct {
	items     []*node
	followers []*group // the siblings after each item that complete its record
	fields    []*field
	table     *table // nil unless the items are tables
	score     float64
	selector  string
}

const (
	sampleSize    = 40 // the items that fields are learnt from
	maxCandidates = 40 // the groups that are looked at closely
	maxItemLength = 300
)

// lists returns the page's candidates, the best first.
func (t *tree) lists() []*list {
	lists, tables := t.tables()
	var repeated []*list
	for _, g := range t.groups {
		if t.mayBeList(g) && !within(tables, g.items[len(g.items)/2]) {
			repeated = append(repeated, t.listOf(g))
		}
	}
	sortByScore(repeated)
	repeated = firstN(repeated, maxCandidates)
	for _, l := range repeated {
		l.fields = t.fields(l)
		l.score *= t.quality(l)
	}
	lists = append(firstN(lists, maxCandidates), repeated...)
	for _, l := range repeated {
		if slices.ContainsFunc(lists, l.merelyWraps) {
			l.score *= 0.05
		}
	}
	sortByScore(lists)
	return slices.DeleteFunc(lists, func(l *list) bool { return l.score == 0 })
}

// listOf returns the list of a group's items, scored by its volume.
func (t *tree) listOf(g *group) *list {
	l := &list{items: g.items}
	if !t.xml {
		l.followers = g.followers()
	}
	if len(l.followers) == 0 {
		l.items = unwrapped(g).items
	}
	l.score = t.volume(l)
	return l
}

// unwrapped steps from nameless wrappers, such as the columns of a grid, to the named card that each one holds.
func unwrapped(g *group) *group {
	isNamed := func(g *group) bool { return slices.ContainsFunc(stableSelectors(g.items), isDescriptive) }
	for inner := g; len(inner.children) == 1 && !isNamed(inner); {
		inner = inner.children[0]
		first := inner.items[0]
		oneEach := len(inner.items) == len(g.items) && inner.parents == len(g.items)
		if !oneEach || first.parent.own > 0 || first.tag == "td" {
			break
		}
		isCard := len(first.children) > 1 || len(first.children) == 1 && first.tag != "a"
		if isCard && isNamed(inner) {
			return inner
		}
	}
	return g
}

func sortByScore(lists []*list) {
	slices.SortStableFunc(lists, func(a, b *list) int { return cmp.Compare(b.score, a.score) })
}

func (t *tree) mayBeList(g *group) bool {
	first := g.items[0]
	switch {
	case t.xml:
		return g.repeats() || isFeedItem(first)
	case !g.repeats() || isEmphasis(first.tag) && len(g.followers()) == 0:
		return false
	case first.tag == "td" || first.tag == "th":
		return first.end-first.index > 3 // cards laid out by a table
	case first.tag == "p" || first.tag == "pre" || first.tag == "blockquote":
		return !isProse(g.items)
	}
	if first.tag == "a" && (first.parent.tag == "pre" || fraction(g.items, endsLine) >= 0.8) {
		return true
	}
	// Links and spans in running text are no list.
	return fraction(g.items, func(n *node) bool { return n.parent.own > n.parent.length/3 }) < 0.5
}

func endsLine(n *node) bool { return n.next() != nil && n.next().tag == "br" && n.length < 100 }

func isFeedItem(n *node) bool { return oneOf(n.tag, "item entry url sitemap") && len(n.children) > 0 }

// isProse tells paragraphs from records that happen to be in <p> elements.
func isProse(paragraphs []*node) bool {
	return fraction(paragraphs, func(n *node) bool {
		if len(n.children) == 0 {
			return false
		}
		first := n.children[0]
		return startsWithTitle(n) || n.own*2 < n.length || len(first.classes) > 0 && first.length > 0
	}) < 0.8
}

// parts returns an item and the siblings that complete it, with nil for one that is missing.
func (l *list) parts(item *node) []*node {
	parts := []*node{item}
	for _, g := range l.followers {
		if item != nil {
			item = item.next()
		}
		if item != nil && item.group != g {
			item = nil
		}
		parts = append(parts, item)
	}
	return parts
}

// volume measures how much a list holds, roughly in characters. A long item counts for no more than a full one.
func (t *tree) volume(l *list) float64 {
	total := 0.0
	for _, item := range l.items {
		length := 0
		for _, part := range l.parts(item) {
			if part != nil {
				length += part.length + 20*min(part.images, 1)
			}
		}
		if t.xml {
			length += 10 * len(item.Node().Attr)
		}
		if length > 0 {
			total += item.weight * float64(10+min(length, maxItemLength))
		}
	}
	return total
}

// quality measures how much the items look like records: about 1 for a title, a link and one more field.
func (t *tree) quality(l *list) float64 {
	filled := 0.0
	signs := 0.0
	for _, f := range l.fields {
		filled += f.coverage() * f.coverage()
		if f.coverage() >= 0.7 && oneOf(f.name, "price date author image rating") {
			signs++
		}
	}
	first := l.items[0]
	count := float64(len(l.items))
	quality := math.Min(filled, 5)/3 + math.Min(signs, 2)*0.4
	switch {
	case len(l.fields) == 0:
		return 0
	case t.xml && isFeedItem(first):
		return quality * 10
	case l.isChapters():
		quality *= 0.15
	case l.isBareLinks() && totalLength(l.items) < 20*len(l.items):
		quality *= 0.3 * math.Min(1, math.Sqrt(12/count)) // a menu is no less one for being long
	}
	return quality * math.Min(1, count*count/16+0.1)
}

func (l *list) field(name string) *field {
	for _, f := range l.fields {
		if f.name == name && f.coverage() >= 0.7 {
			return f
		}
	}
	return nil
}

// isChapters reports whether the items are stretches of one text, and not records.
func (l *list) isChapters() bool {
	title := l.field("title")
	switch {
	case l.table != nil || l.items[0].tag == "article",
		l.field("date") != nil || l.field("author") != nil || l.field("price") != nil || l.field("term") != nil,
		title != nil && (l.field("link") != nil || fraction(title.values, isQuestion) >= 0.7):
		return false
	}
	return totalLength(l.items) > 500*len(l.items) || l.items[0].isHeading() || l.items[0].tag == "section" ||
		len(l.fields) == 1 && !oneOf(l.items[0].tag, "li tr a") ||
		fraction(l.items, func(n *node) bool { return n.code*2 > n.length }) > 0.5
}

func isQuestion(text string) bool { return strings.ContainsAny(text, "?？") }

func (l *list) isBareLinks() bool {
	isLink := func(n *node) bool { return n.linked*10 >= n.length*8 && n.images == 0 }
	return len(l.followers) == 0 && fraction(l.items, isLink) >= 0.8
}

// merelyWraps reports whether l's items are rows or sections, and inner's items are the records in them.
func (l *list) merelyWraps(inner *list) bool {
	if inner == l || len(inner.items) <= len(l.items) && inner.table == nil || inner.isChapters() ||
		len(inner.fields) < 2 && inner.table == nil {
		return false
	}
	held := 0
	total := 0
	for _, item := range sampleOf(l.items, sampleSize) {
		for _, part := range l.parts(item) {
			if part == nil {
				continue
			}
			total += part.length
			from, _ := slices.BinarySearchFunc(inner.items, part, inDocumentOrder)
			for ; from < len(inner.items) && part.holds(inner.items[from]); from++ {
				if inner.items[from] == part && inner.table == nil {
					return false // a follower, which is a part of the record
				}
				held += inner.items[from].length
			}
		}
	}
	// The two halves of a card are alike in tag, but fill different fields.
	regular := slices.DeleteFunc(slices.Clone(inner.fields), func(f *field) bool { return f.coverage() < 0.8 })
	return (inner.table != nil || len(regular) >= 2) && held*10 > total*7
}

// covers reports whether n is in one of l's records.
func (l *list) covers(n *node) bool {
	return within(l.items, n) || slices.ContainsFunc(l.followers, func(g *group) bool { return within(g.items, n) })
}

// overlaps reports whether the two lists show the same part of the page.
func (l *list) overlaps(other *list) bool {
	return fraction(sampleOf(other.items, sampleSize), l.covers) > 0.5 ||
		fraction(sampleOf(l.items, sampleSize), other.covers) > 0.5
}

package outline

import "slices"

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
	case !l.areRecords():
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
	isBareLink := func(n *node) bool { return n.linked == n.length && n.images == 0 }
	isMenu := l.followers == nil && most(l.items, isBareLink) && meanLength(l.items) < maxLabel/2
	isParagraph := func(n *node) bool { return n.tag == "p" && n.own > longText && l.itemOf(n) != n }
	paragraphs := 0 // that stand between the items
	for _, parent := range parentsOf(l.items) {
		paragraphs += count(parent.children, isParagraph)
	}
	return paragraphs <= len(l.items) && !isMenu && (l.xml || oneOf(l.items[0].tag, "article tr dt") ||
		l.has("title") && (l.has("link") || l.has("image")) || l.has("date") || l.has("author") || l.has("price"))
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

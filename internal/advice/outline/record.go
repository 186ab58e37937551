package outline

import (
	"cmp"
	"slices"
	"strings"
)

const (
	maxFields  = 16 // of a record from HTML
	maxColumns = 24 // of a record from XML, or of a table that is read cell by cell
)

// record makes a record of what a survey found. It drops the fields that say nothing, and names the others, with the
// title and its link first.
func (l *list) record(found []*field) []*field {
	var texts, links, images, alts []*field
	for _, f := range filter(found, func(f *field) bool { return f.coverage() > 0 && l.covers(f.model()) }) {
		f = l.tidy(f)
		f.name = cmp.Or(f.name, l.nameOf(f))
		switch {
		case l.xml:
			texts = append(texts, f)
		case f.attr == "href":
			links = append(links, f)
		case f.isLink():
			images = append(images, f)
		case f.attr == "alt":
			alts = append(alts, f)
		case l.isWorthAColumn(f, texts):
			texts = append(texts, f)
		}
	}
	if len(texts) == 0 {
		texts = firstN(alts, 1)
	}
	// The prices were found first, but take their place among the others, the old one after the current.
	texts = ranked(texts, func(f *field) float64 {
		if f.name == "old_price" {
			f = texts[0]
		}
		return float64(l.itemOf(f.model()).index - f.model().index)
	})
	title := best(texts, l.titleScore)
	link := best(links, func(f *field) float64 { return linkScore(f, title) })
	switch {
	case l.xml:
		return numbered(firstN(texts, maxColumns))
	case l.table != nil:
		return numbered(l.tableFields(texts, append(alts, images...), link))
	case title != nil && title.name != "name":
		title.name = "title"
	}
	image := best(images, func(f *field) float64 { return f.variety() - 1/float64(len(f.values)) })
	fields := nonNil(unique(slices.Concat([]*field{title, link}, texts, []*field{image}, l.dataFields(texts))))
	for _, f := range fields {
		f.name = cmp.Or(f.name, plainName(f, title != nil))
	}
	return numbered(mostUseful(fields))
}

// tidy returns f without what its values all start or end with: a label, a separator, a shared class or "mailto:".
func (l *list) tidy(f *field) *field {
	filled := f.filled()
	label, _, labelled := strings.Cut(filled[0], ": ")
	word, _, _ := strings.Cut(filled[0], " ")
	var prefix string
	switch {
	case most(filled, func(v string) bool { return strings.HasSuffix(v, "¶") }): // It is a heading's link to itself.
		return l.field(f.selector, f.then("replace(", `, "¶", "")`, strings.NewReplacer("¶", "").Replace))
	case f.attr == "href":
		prefix, label = "mailto:", "email"
	case f.attr == "class", f.isOwnText() && strings.Contains("-–—:,|·", word):
		prefix, label = word+" ", ""
	case labelled && f.attr == "" && f.model().linked == 0 && !f.model().isHeading() && identifier(words(label)) != "":
		prefix = label + ": "
	}
	if prefix == "" || len(filled) < 2 || !all(filled, func(v string) bool { return strings.HasPrefix(v, prefix) }) {
		return f
	}
	f = l.field(f.selector, f.withoutPrefix(prefix))
	f.label, f.name = label, identifier(words(label))
	return f
}

// isWorthAColumn reports whether f is data that earlier fields lack. A rare field must be of a known kind, and so
// must one that is the same in every item, as "In stock" is.
func (l *list) isWorthAColumn(f *field, earlier []*field) bool {
	n := f.model()
	text := strings.Join(f.values, "")
	isKnown := l.labelOf(f) != "" || f.name != "title" && roleOfName(f.name) != ""
	isButton := func(outer *node) bool { return outer.isLink() && outer.hasWord("btn button") }
	switch {
	case l.table != nil && f.isCell():
		return true
	case !strings.ContainsFunc(text, isWordCharacter) && !strings.Contains(text, "★"),
		slices.ContainsFunc(earlier, f.addsNothingTo), f.name != "price" && n.isWrappedIn(isButton):
		return false
	case f.isConstant():
		return isKnown && n.linked == 0 && !f.isOwnText() && (!n.isLabel() || n.labelsText())
	case len(f.filled()) == 1 && len(f.values) > 2:
		return f.name == "old_price"
	}
	return f.coverage() >= 1.0/3 || isKnown
}

// titleScore is above 0 for a field that may be the title: a heading, a link or a bold start, with varied words.
func (l *list) titleScore(f *field) float64 {
	n := f.model().core()
	if !f.isUsual() || f.finder != "" || f.meanLength() > 2*longText || !hasLetter(f.filled()[0]) ||
		f.name != "title" && l.labelOf(f) != "" || oneOf(f.name, "price date term label") {
		return 0
	}
	score := f.variety() + float64(min(f.meanLength(), maxLabel))/(2*maxLabel) - 2
	if n.isWrappedIn(func(outer *node) bool { return outer.isHeading() || outer.tag == "summary" }) {
		score += 3
	}
	if oneOf(f.name, "title name") {
		score += 3
	} else if roleOfName(f.name) != "" {
		score -= 3
	}
	if n.closest((*node).isLink) != nil || f.attr == "alt" || oneOf(n.tag, "b strong") && n.position == 1 {
		score += 1.5
	}
	return score
}

// linkScore is highest for the link of the title, or else for the one that differs most from item to item.
func linkScore(f, title *field) float64 {
	score := f.variety() - 0.45
	if f.model().isWrappedIn(func(n *node) bool { return oneOf(n.role(), "author tags phone") }) {
		score--
	}
	for row, n := range f.nodes {
		if title != nil && areNested(n, title.nodes[row]) {
			score += 1 / float64(len(f.nodes))
		}
	}
	return score
}

// dataFields returns the items' data attributes of a known kind that the other fields lack, such as data-sku.
func (l *list) dataFields(others []*field) []*field {
	var fields []*field
	for attr := range l.sample[0].Attrs() {
		name, isData := strings.CutPrefix(attr, "data-")
		if !oneOf(name, "lat lng lon latitude longitude isbn") {
			name = roleOfName(name)
		}
		f := l.field("", asAttr(attr))
		f.name = name
		isKnown := func(other *field) bool { return other.name == name || f.addsNothingTo(other) }
		if isData && name != "" && !oneOf(name, "title name") && f.isUsual() && !f.isConstant() &&
			!slices.ContainsFunc(others, isKnown) {
			fields = append(fields, f)
		}
	}
	return fields
}

// mostUseful returns up to maxFields of the fields, in their order. It prefers the first and the longest, then the
// first with each known name, then those that are full and varied.
func mostUseful(fields []*field) []*field {
	longest := best(fields, func(f *field) float64 { return float64(f.meanLength()) * f.coverage() })
	kept := firstN(ranked(fields, func(f *field) float64 {
		isFirst := f == firstThat(fields, func(other *field) bool { return other.name == f.name })
		if f == fields[0] || f == longest || isFirst && (roleOfName(f.name) != "" || f.isLink()) {
			return 2 + f.coverage()
		}
		return f.coverage() + f.variety()
	}), maxFields)
	return filter(fields, func(f *field) bool { return slices.Contains(kept, f) })
}

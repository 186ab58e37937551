package outline

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

const (
	maxFields  = 16 // of a record from HTML
	maxColumns = 24 // of a record from XML, or of a table that is read cell by cell
)

// choose drops the fields that say nothing, and names the others, with the title and its link first.
func (l *list) choose(found []*field) []*field {
	found = filter(found, func(f *field) bool { return f.coverage() > 0 && l.covers(f.model()) })
	if l.xml {
		return numbered(collect(firstN(found, maxColumns), l.named))
	}
	var texts, links, images, alts []*field
	for _, f := range found {
		switch {
		case f.isLink() && f.isConstant():
		case f.attr == "href":
			links = append(links, f)
		case f.isLink():
			images = append(images, f)
		case f.attr == "alt":
			alts = append(alts, f)
		default:
			f = l.tidy(f)
			f.name = cmp.Or(f.name, l.nameOf(f))
			if l.isWorthAColumn(f) && !l.isRepetition(f, texts) {
				texts = append(texts, f)
			}
		}
	}
	if len(texts) == 0 {
		texts = firstN(alts, 1)
	}
	// The prices were found first, but take their place among the others.
	texts = ranked(texts, func(f *field) float64 {
		n := f.model()
		if f.name == "old_price" {
			n = texts[0].model()
		}
		return float64(l.itemOf(n).index - n.index)
	})
	title := best(texts, titleScore)
	link := best(links, func(f *field) float64 { return linkScore(f, title) })
	if l.table != nil {
		return l.tableFields(texts, link, append(alts, images...))
	}
	var fields []*field
	if title != nil {
		if title.name != "name" {
			title.name = "title"
		}
		fields = append(fields, title)
	}
	if link != nil {
		fields = append(fields, l.named(link))
	}
	for _, f := range texts {
		if f != title {
			f.name = cmp.Or(f.name, plainName(f, title != nil))
			fields = append(fields, f)
		}
	}
	if image := best(images, (*field).variety); image != nil {
		fields = append(fields, l.named(image))
	}
	return numbered(mostUseful(append(fields, l.dataFields(fields)...)))
}

// tidy returns f without what its values all start or end with: a label, a separator, or a shared class.
func (l *list) tidy(f *field) *field {
	filled := f.filled()
	n := f.model()
	label, _, labelled := strings.Cut(filled[0], ": ")
	first, _, _ := strings.Cut(filled[0], " ")
	var prefix string
	switch {
	case f.name != "":
		return f
	case most(filled, func(v string) bool { return strings.HasSuffix(v, "¶") }): // A heading's link to itself.
		return l.field(f.selector, f.then("replace(", `, "¶", "")`, strings.NewReplacer("¶", "").Replace))
	case f.attr == "class", f.isOwnText() && strings.Contains("-–—:,|·", first):
		prefix = first + " "
	case labelled && f.attr == "" && n.linked == 0 && !n.isHeading() && identifier(words(label)) != "":
		prefix = label + ": "
	}
	if prefix == "" || len(filled) < 2 || !all(filled, func(v string) bool { return strings.HasPrefix(v, prefix) }) {
		return f
	}
	f = l.field(f.selector, f.withoutPrefix(prefix))
	if labelled {
		f.label = label
	}
	return f
}

// isWorthAColumn reports whether f is data. A rare field must be of a known kind, and so must one that is the same
// in every item, as "In stock" is.
func (l *list) isWorthAColumn(f *field) bool {
	n := f.model()
	text := strings.Join(f.values, "")
	isKnown := f.label != "" || f.name != "title" && roleOfName(f.name) != ""
	switch {
	case !strings.ContainsFunc(text, isWordCharacter) && !strings.Contains(text, "★"):
		return false
	case l.table != nil && oneOf(n.tag, "td th") && f.isText():
		return true
	case f.name != "price" && n.isWrappedIn(isButton), f.name == "price" && !hasDigit(text):
		return false
	case f.isConstant():
		return isKnown && n.linked == 0 && !f.isOwnText() && (!n.isLabel() || n.labelsText())
	case len(f.filled()) == 1 && len(f.values) > 2:
		return f.name == "old_price"
	}
	return f.coverage() >= 1.0/3 || isKnown
}

func isButton(n *node) bool { return n.isLink() && n.hasWord("btn button") }

// isRepetition reports whether earlier fields say all that f does. In a table, cells may be equal by chance.
func (l *list) isRepetition(f *field, earlier []*field) bool {
	return slices.ContainsFunc(earlier, func(other *field) bool {
		return f.addsNothingTo(other) && (l.table == nil || l.heading(f.model()) == l.heading(other.model()))
	})
}

// titleScore is above 0 for a field that may be the title: a heading, a link or a bold start, with varied words.
func titleScore(f *field) float64 {
	n := f.model()
	if !f.isUsual() || f.finder != "" || f.meanLength() > 2*longText || !hasLetter(f.filled()[0]) ||
		f.label != "" && f.name != "title" || oneOf(f.name, "price date term label") {
		return 0
	}
	score := f.variety() + float64(min(f.meanLength(), maxLabel))/(2*maxLabel) - 2
	if n.core().isWrappedIn(func(n *node) bool { return n.isHeading() || n.tag == "summary" }) {
		score += 3
	}
	if oneOf(f.name, "title name") {
		score += 3
	} else if roleOfName(f.name) != "" {
		score -= 3
	}
	if n.core().closest((*node).isLink) != nil || f.attr == "alt" || oneOf(n.tag, "b strong") && n.position == 1 {
		score += 1.5
	}
	return score
}

// linkScore is highest for the link of the title, or else for the one that differs most from item to item.
func linkScore(f, title *field) float64 {
	score := f.variety()
	if oneOf(f.model().role(), "author tags phone") || f.model().parent.role() == "author" {
		score /= 3
	}
	for row, n := range f.nodes {
		if title != nil && areNested(n, title.nodes[row]) {
			score += 1 / float64(len(f.nodes))
		}
	}
	return score - 0.45
}

// dataFields returns the items' data attributes of a known kind that the other fields lack, such as data-sku.
func (l *list) dataFields(others []*field) []*field {
	var fields []*field
	for attr := range l.sample[0].Attrs() {
		name, ok := strings.CutPrefix(attr, "data-")
		if !oneOf(name, "lat lng lon latitude longitude isbn") {
			name = roleOfName(name)
		}
		if !ok || name == "" || oneOf(name, "title name") {
			continue
		}
		f := l.field("", asAttr(attr))
		f.name = name
		isKnown := func(other *field) bool { return other.name == name || f.addsNothingTo(other) }
		if f.isUsual() && !f.isConstant() && !slices.ContainsFunc(others, isKnown) {
			fields = append(fields, f)
		}
	}
	return fields
}

// mostUseful returns up to maxFields of the fields, in their order. It keeps the first and the longest, and then
// prefers those that are full and varied, and that have a known name which no earlier one has.
func mostUseful(fields []*field) []*field {
	longest := best(fields, func(f *field) float64 { return float64(f.meanLength()) * f.coverage() })
	named := map[string]bool{}
	kept := firstN(ranked(fields, func(f *field) float64 {
		worth := f.coverage() + f.variety()
		if f == fields[0] || f == longest {
			worth += 4
		} else if !named[f.name] && (roleOfName(f.name) != "" || f.isLink()) {
			worth += 2
		}
		named[f.name] = true
		return worth
	}), maxFields)
	return filter(fields, func(f *field) bool { return slices.Contains(kept, f) })
}

// numbered makes the names of the fields distinct.
func numbered(fields []*field) []*field {
	taken := map[string]bool{}
	for _, f := range fields {
		for base, n := f.name, 2; taken[f.name]; n++ {
			f.name = base + "_" + strconv.Itoa(n)
		}
		taken[f.name] = true
	}
	return fields
}

// named gives a link or an image its name. An address for mail is no link.
func (l *list) named(f *field) *field {
	if all(f.filled(), func(v string) bool { return strings.HasPrefix(v, "mailto:") }) {
		f = l.field(f.selector, asAttr("href").withoutPrefix("mailto:"))
	}
	f.name = l.nameOf(f)
	return f
}

// nameOf names a field by the page's own words for it, or else by its values. It may give "".
func (l *list) nameOf(f *field) string {
	n := f.model()
	if n.source != nil {
		return keyName(n)
	}
	if l.xml {
		return xmlName(f)
	}
	if name := nameByMarkup(f); name != "" {
		return name
	}
	if label := n.label(); f.label == "" && n.leadIn() == "" {
		if all(f.nodes.present(), func(other *node) bool { return other.label() == label }) {
			f.label = label
		}
	}
	if l.table == nil {
		f.label = cmp.Or(f.label, l.heading(n))
	}
	byValues := roleOfValues(f.filled())
	isByline := n.isWrappedIn(func(outer *node) bool { return outer.role() == "author" })
	var own string
	for outer := n; outer != nil && outer.length <= n.length+12 && !slices.Contains(l.sample, outer); outer = outer.parent {
		role := outer.role()
		isWrong := role == "price" && !most(f.filled(), hasDigit) || byValues == "date" && role != "title"
		if role != "" && !isWrong && (own == "" || !oneOf(role, "title description")) && (role != "name" || !isByline) {
			return cmp.Or(identifier(words(f.label)), role)
		}
		own = cmp.Or(own, ownName(outer))
	}
	if f.meanLength() > longText && !oneOf(own, "content body message comment review quote answer bio caption") {
		own = ""
	}
	return cmp.Or(identifier(words(f.label)), byValues, own, nameByTag(n))
}

// nameByMarkup returns the name of a field whose attribute says what it is, or "".
func nameByMarkup(f *field) string {
	n := f.model()
	switch {
	case f.attr == "href" && strings.HasPrefix(n.attr("href"), "mailto:"):
		return "email"
	case f.attr == "href":
		return "link"
	case n.tag == "img" && f.isLink():
		return "image"
	case f.attr == "datetime":
		return "date"
	case n.tag == "meta":
		return lastWord(n.attr("name") + n.attr("property") + n.attr("itemprop"))
	case strings.HasPrefix(f.attr, "data-"):
		return lastWord(f.attr)
	}
	return ""
}

func lastWord(name string) string {
	parts := words(name)
	return identifier(parts[max(0, len(parts)-1):])
}

func nameByTag(n *node) string {
	switch {
	case n.tag == "dt":
		return "term"
	case n.tag == "dd":
		return "description"
	case n.tag == "th":
		return "label"
	case n.tag == "td" && n.position == 2 && len(n.parent.children) == 2 && n.previous().tag == "th":
		return "value"
	}
	return ""
}

// plainName is the name of a field that has no other.
func plainName(f *field, titled bool) string {
	switch {
	case f.finder != "" && f.meanLength() < maxLabel:
		return "tags"
	case all(f.values, func(v string) bool { return strings.Trim(v, "0123456789.,-+%kKM ") == "" }):
		return "number"
	case titled && f.meanLength() > maxLabel:
		return "description"
	}
	return "text"
}

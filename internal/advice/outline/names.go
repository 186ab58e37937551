package outline

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"hawk/internal/data/number"
)

// name drops the fields that say nothing, and names the others, with the title and its link first.
func (t *tree) name(l *list, fields []*field) []*field {
	if t.xml {
		for _, f := range fields {
			f.name = xmlName(f)
		}
		return numbered(firstN(fields, maxColumns))
	}
	var texts, links, images, alts []*field
	for _, f := range fields {
		if f.label == "" && f.reading != asURL {
			f.label = l.columnName(f.first())
		}
		switch {
		case f.reading != asURL && isButton(f.first()):
		case f.isConstant() && !isWorthRepeating(f):
		case f.attr == "href" && strings.HasPrefix(f.first().attr("href"), "tel:") && hasDigit(f.first().Text()):
		case f.attr == "href":
			links = append(links, f)
		case f.reading == asURL:
			images = append(images, f)
		case f.attr == "alt":
			alts = append(alts, f)
		case !slices.ContainsFunc(texts, func(g *field) bool { return f.repeats(g) }):
			// A rare field is worth a column only if it is of a known kind.
			f.name = textName(f, l)
			if f.coverage() >= 0.35 || f.label != "" || f.name != "title" && roleOfName(f.name) != "" {
				texts = append(texts, f)
			}
		}
	}
	if len(texts) == 0 && len(alts) > 0 {
		texts = alts[:1]
	}
	title := chooseTitle(texts)
	var named []*field
	if title != nil {
		if title.name != "name" {
			title.name = "title"
		}
		named = append(named, title)
	}
	for _, f := range texts {
		if f != title {
			f.name = cmp.Or(f.name, plainName(f, title != nil))
			named = append(named, f)
		}
	}
	named = mostUseful(named, maxFields-2)
	if link := chooseLink(links, title); link != nil {
		link.name = linkName(link)
		named = slices.Insert(named, min(1, len(named)), link)
	}
	if len(images) > 0 {
		image := slices.MaxFunc(images, func(a, b *field) int { return cmp.Compare(variety(a), variety(b)) })
		image.name = "image"
		named = append(named, image)
	}
	return numbered(named)
}

// mostUseful returns up to limit of the fields, in their order. It keeps the first and the longest, and then prefers
// those that are often filled, and that have a known name which no earlier one has.
func mostUseful(fields []*field, limit int) []*field {
	if len(fields) <= limit {
		return fields
	}
	longest := slices.MaxFunc(fields, func(a, b *field) int { return a.totalLength() - b.totalLength() })
	worth := map[*field]float64{}
	named := map[string]bool{}
	for i, f := range fields {
		worth[f] = f.coverage() + variety(f)
		switch {
		case i == 0 || f == longest:
			worth[f] += 10
		case !named[f.name] && (f.label != "" || roleOfName(f.name) != ""):
			worth[f] += 2
		case !named[f.name]:
			worth[f]++
		}
		named[f.name] = true
	}
	byWorth := func(a, b *field) int { return cmp.Compare(worth[b], worth[a]) }
	kept := slices.SortedStableFunc(slices.Values(fields), byWorth)[:limit]
	return filter(fields, func(f *field) bool { return slices.Contains(kept, f) })
}

func isButton(n *node) bool {
	return n.attr("role") == "button" ||
		slices.ContainsFunc(n.classes, func(c *class) bool { return oneOf(c.name, "btn button") })
}

// isWorthRepeating reports whether a field that is the same in every item is data all the same, as "In stock" is.
func isWorthRepeating(f *field) bool {
	n := f.first()
	if roleOfNode(n) == "price" && !hasDigit(f.firstValue()) {
		return false // It is the price's label.
	}
	return f.reading != asURL && n.linked == 0 && (f.label != "" || roleOfNode(n) != "" || n.tag == "time")
}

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

// enclosing reports whether n, or an ancestor with much the same text, passes test.
func enclosing(n *node, test func(*node) bool) bool {
	for length, steps := n.length, 0; n != nil && n.length <= 2*length+10 && steps < 4; n, steps = n.parent, steps+1 {
		if test(n) {
			return true
		}
	}
	return false
}

func chooseTitle(texts []*field) *field {
	var best *field
	bestScore := 1.9
	for i, f := range texts {
		n := f.first()
		score := 0.0
		if f.coverage() < 0.6 || f.reading == asJoined || f.label != "" && f.name != "title" ||
			oneOf(f.name, "price date term label") {
			continue
		}
		if enclosing(n, func(n *node) bool { return n.isHeading() || n.tag == "summary" }) {
			score += 3
		}
		if f.name == "title" || f.name == "name" {
			score += 3
		} else if roleOfName(f.name) != "" {
			score -= 2.5
		}
		if oneOf(n.tag, "b strong") && n.position == 1 {
			score += 1.2
		}
		if f.reading != asOwnText && n.linked*2 > n.length || inLink(n) || f.attr == "alt" {
			score += 1.5
		}
		if length := f.meanLength(); length > 200 || !strings.ContainsFunc(f.firstValue(), unicode.IsLetter) {
			score -= 3
		} else {
			score += float64(min(length, 40)) / 80
		}
		score += variety(f)*0.8 - float64(i)*0.15
		if score > bestScore {
			best = f
			bestScore = score
		}
	}
	return best
}

func inLink(n *node) bool {
	for steps := 0; n != nil && steps < 5; n, steps = n.parent, steps+1 {
		if n.tag == "a" {
			return true
		}
	}
	return false
}

// chooseLink returns the link of the title, or else the one that differs most from item to item.
func chooseLink(links []*field, title *field) *field {
	var best *field
	bestScore := 0.45
	for _, f := range links {
		score := variety(f)
		if role := roleOfNode(f.first()); role == "author" || role == "tags" {
			score /= 3
		}
		for i, link := range f.nodes {
			if title != nil && areNested(link, title.nodes[i]) {
				score += 1 / float64(len(f.nodes))
			}
		}
		if score > bestScore {
			best = f
			bestScore = score
		}
	}
	return best
}

func linkName(f *field) string {
	if all(f.filled(), func(v string) bool { return strings.HasPrefix(v, "mailto:") }) {
		f.reading = asAttr
		f.prefix = "mailto:"
		return "email"
	}
	return "link"
}

// textName names a field by the page's own words for it, or else by its values. It may give "".
func textName(f *field, l *list) string {
	n := f.first()
	if n.attr("itemprop") == "price" {
		return "price"
	}
	if name := identifier(words(f.label)); name != "" {
		return name
	}
	item := l.items[0]
	switch {
	case item.tag == "dt" && f.part == 0, n.tag == "dt":
		return "term"
	case n.tag == "dd" && len(stableSelectors([]*node{n})) == 0:
		return "description"
	case n.tag == "th":
		return "label"
	case n.tag == "td" && n.position == 2 && len(n.parent.children) == 2 && n.parent.children[0].tag == "th":
		return "value"
	case f.attr == "datetime" || n.tag == "time":
		return "date"
	case f.attr == "data-rating":
		return "rating"
	case oldPriceAround(n) != nil && roleOfValues(f) == "price":
		return "old_price"
	}
	var own string
	for m, steps := n, 0; steps < 3 && m.parent != nil && m.group != l.items[0].group; m, steps = m.parent, steps+1 {
		if m.length > n.length+12 && f.reading != asJoined {
			break // its name is for more than this field
		}
		role := roleOfNode(m)
		if contradicts(f, role) {
			return roleOfValues(f)
		}
		if role != "" && (own == "" || role != "title" && role != "description") {
			return role
		}
		own = cmp.Or(own, ownName(m))
	}
	if f.meanLength() > 100 && !oneOf(own, "content body message comment review quote answer bio caption") {
		return ""
	}
	return cmp.Or(roleOfValues(f), own, roleOfMarkup(n))
}

// contradicts reports whether the values of f are plainly not what a name says they are.
func contradicts(f *field, role string) bool {
	if role == "price" {
		return fraction(f.filled(), func(v string) bool { return number.IsMoney(v) || isBareAmount(v) }) < 0.3
	}
	return oneOf(role, "category tags author") && roleOfValues(f) == "date"
}

func plainName(f *field, titled bool) string {
	switch {
	case f.reading == asJoined && f.meanLength() < 25:
		return "tags"
	case f.isNumeric():
		return "number"
	case titled && f.meanLength() > 40:
		return "description"
	}
	return "text"
}

// identifier joins words into a field's name, or gives "" if they would make a poor one.
func identifier(parts []string) string {
	if name := strings.Join(parts, "_"); len(parts) <= 4 && strings.ContainsFunc(name, unicode.IsLetter) {
		return name
	}
	return ""
}

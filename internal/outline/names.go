package outline

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// name drops the fields that say nothing, and names the others, with the title and its link first.
func (s *survey) name(l *list, fields []*field) []*field {
	if s.xml {
		for _, f := range fields {
			f.name = xmlName(f)
		}
		return numbered(fields[:min(len(fields), 2*maxFields)])
	}
	var texts, links, images, alts []*field
	for _, f := range fields {
		switch {
		case f.isConstant() && (f.reading == asURL || f.first().linked > 0 || f.label == "" && roleOfNode(f.first()) == ""):
		case f.attr == "href":
			links = append(links, f)
		case f.reading == asURL:
			images = append(images, f)
		case f.attr == "alt":
			alts = append(alts, f)
		case !slices.ContainsFunc(texts, func(g *field) bool { return slices.Equal(f.values, g.values) }):
			f.name = textName(f, l)
			texts = append(texts, f)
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
	if link := chooseLink(links, title); link != nil {
		link.name, named = "link", append(named, link)
	}
	for _, f := range texts {
		if f != title && len(named) < maxFields-1 {
			f.name, named = cmp.Or(f.name, plainName(f, title != nil)), append(named, f)
		}
	}
	if len(images) > 0 {
		image := slices.MaxFunc(images, func(a, b *field) int { return cmp.Compare(variety(a), variety(b)) })
		image.name, named = "image", append(named, image)
	}
	return numbered(named)
}

// variety returns the number of different values, over the number of items.
func variety(f *field) float64 {
	different := slices.Compact(slices.Sorted(slices.Values(append([]string{""}, f.values...))))
	return float64(len(different)-1) / float64(len(f.values))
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
		n, score := f.first(), 0.0
		if f.coverage() < 0.6 || f.reading == asJoined || f.label != "" || oneOf(f.name, "price date term label") {
			continue
		}
		if enclosing(n, (*node).isHeading) {
			score += 3
		}
		if f.name == "title" || f.name == "name" {
			score += 3
		} else if roleOfName(f.name) != "" {
			score -= 2.5
		}
		if f.reading != asOwnText && n.linked*2 > n.length || inLink(n) || f.attr == "alt" {
			score += 1.5
		}
		if length := f.meanLength(); length > 200 || !strings.ContainsFunc(f.values[slices.Index(f.nodes, n)], unicode.IsLetter) {
			score -= 3
		} else {
			score += float64(min(length, 40)) / 80
		}
		if score += variety(f)*0.8 - float64(i)*0.15; score > bestScore {
			best, bestScore = f, score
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
			if title != nil && link != nil && title.nodes[i] != nil && (link.holds(title.nodes[i]) || title.nodes[i].holds(link)) {
				score += 1 / float64(len(f.nodes))
			}
		}
		if score > bestScore {
			best, bestScore = f, score
		}
	}
	return best
}

// textName names a field by the page's own words for it, or else by its values. It may give "".
func textName(f *field, l *list) string {
	n := f.first()
	if name := identifier(words(f.label)); name != "" {
		return name
	}
	switch item := l.items[0]; {
	case item.tag == "dt" && f.part == 0, n.tag == "dt":
		return "term"
	case n.tag == "dd" && len(hooks([]*node{n})) == 0:
		return "description"
	case n.tag == "th":
		return "label"
	case n.tag == "td" && n.place == 2 && len(n.parent.kids) == 2 && n.parent.kids[0].tag == "th":
		return "value"
	case f.attr == "datetime" || n.tag == "time":
		return "date"
	case n.tag == "del" || n.tag == "s":
		if roleOfValues(f) == "price" {
			return "old_price"
		}
	}
	var own string
	for m, steps := n, 0; steps < 3 && m.parent != nil && !(m.group == l.items[0].group && m != n); m, steps = m.parent, steps+1 {
		if m != n && m.length > n.length+12 && f.reading != asJoined || m.group == l.items[0].group {
			break
		}
		if role := roleOfNode(m); role != "" && (own == "" || role != "title" && role != "description") {
			return role
		}
		own = cmp.Or(own, ownName(m))
	}
	return cmp.Or(roleOfValues(f), own)
}

func plainName(f *field, titled bool) string {
	switch {
	case f.reading == asJoined && f.meanLength() < 25:
		return "tags"
	case share(f.values, func(v string) bool { return strings.Trim(v, "0123456789.,-+% ") == "" }) == 1:
		return "number"
	case titled && f.meanLength() > 40:
		return "description"
	}
	return "text"
}

// namesOf returns the names that the page's author gave to n.
func namesOf(n *node) []string {
	var names []string
	for _, attr := range namingAttributes() {
		if value := n.attr(attr); isStable(value) {
			names = append(names, value)
		}
	}
	for _, c := range n.classes {
		if c.meaning != "" {
			names = append(names, c.meaning)
		}
	}
	return names
}

func roleOfNode(n *node) string {
	for _, name := range namesOf(n) {
		if role := roleOfName(name); role != "" {
			return role
		}
	}
	if n.attr("rel") == "author" {
		return "author"
	}
	return ""
}

// ownName makes a name of the last word of a class: "salary" from job-card__salary.
func ownName(n *node) string {
	for _, name := range namesOf(n) {
		parts := telling(words(name))
		if len(parts) > 0 && len(parts[len(parts)-1]) > 2 {
			return identifier(parts[len(parts)-1:])
		}
	}
	return ""
}

// telling drops the words at the end of a name that would suit any field.
func telling(parts []string) []string {
	for len(parts) > 0 && oneOf(parts[len(parts)-1], "text txt value label link wrapper wrap container inner box block item "+
		"list row cell column info meta details span el color count num number line card root") {
		parts = parts[:len(parts)-1]
	}
	return parts
}

// roleOfName returns the usual name for a field with this class or property, or "".
func roleOfName(name string) string {
	parts := telling(words(name))
	if len(parts) == 0 {
		return ""
	}
	last, has := parts[len(parts)-1], func(list string) bool {
		return slices.ContainsFunc(parts, func(word string) bool { return oneOf(word, list) })
	}
	if last == "name" && len(parts) > 1 && oneOf(parts[len(parts)-2], "author user company brand seller") {
		last = parts[len(parts)-2]
	}
	switch {
	case has("price") && has("old was original regular compare"):
		return "old_price"
	case last == "currency":
		return last
	case has("price") || last == "cost":
		return "price"
	case oneOf(last, "title headline heading subject titleline"):
		return "title"
	case oneOf(last, "date time published pubdate posted timestamp datetime age updated"):
		return "date"
	case oneOf(last, "author byline user username creator poster by"):
		return "author"
	case oneOf(last, "description desc summary excerpt snippet teaser abstract blurb dek"):
		return "description"
	case oneOf(last, "rating stars"):
		return "rating"
	case oneOf(last, "tag tags keywords"):
		return "tags"
	case oneOf(last, "availability stock"):
		return "availability"
	case oneOf(last, "name company location salary category brand sku score votes comments replies views address email phone status"):
		return last
	}
	return ""
}

// roleOfValues recognises prices, dates, and counts such as "12 comments".
func roleOfValues(f *field) string {
	values := slices.DeleteFunc(slices.Clone(f.values), func(v string) bool { return v == "" })
	most := func(test func(string) bool) bool {
		return share(values, func(v string) bool { return len(v) <= 40 && strings.ContainsFunc(v, unicode.IsDigit) && test(v) }) >= 0.7
	}
	switch {
	case most(isPrice):
		return "price"
	case most(isDate):
		return "date"
	case most(func(v string) bool { return strings.Contains(v, "★") || strings.Contains(v, "out of 5") }):
		return "rating"
	}
	for _, v := range values {
		if unit := unitOf(v); unit != "" && most(func(v string) bool { return strings.TrimSuffix(unitOf(v), "s") == strings.TrimSuffix(unit, "s") }) {
			return unit
		}
	}
	return ""
}

func unitOf(text string) string {
	parts := words(text[:min(len(text), 40)])
	if last := len(parts) - 1; last >= 1 && last <= 2 && strings.Trim(strings.Join(parts[:last], ""), "0123456789") == "" && len(parts[last]) > 2 {
		return identifier(parts[last:])
	}
	return ""
}

func isPrice(text string) bool {
	return len(words(text)) <= 7 && strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) || r == '円' || r == '元' }) ||
		slices.ContainsFunc(words(text), func(word string) bool { return oneOf(word, "usd eur gbp chf kr zł kč") })
}

func isDate(text string) bool {
	parts := words(text)
	numbers, year := 0, false
	for _, word := range parts {
		if oneOf(word, "ago jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july "+
			"august september october november december yesterday today") {
			return true
		} else if _, err := strconv.Atoi(word); err == nil {
			numbers++
			year = year || len(word) == 4 && (word[:2] == "19" || word[:2] == "20")
		}
	}
	return year && numbers >= 3
}

// identifier joins words into a field's name, or gives "" if they would make a poor one.
func identifier(parts []string) string {
	if name := strings.Join(parts, "_"); len(parts) <= 4 && strings.ContainsFunc(name, unicode.IsLetter) {
		return name
	}
	return ""
}

func xmlName(f *field) string {
	n := f.first()
	name := n.tag
	if f.reading == asAttr && f.attr != "term" {
		name = f.attr
	} else if name == "name" && n.parent.tag == "author" {
		name = "author"
	}
	switch name = name[strings.LastIndexByte(name, ':')+1:]; name {
	case "pubDate", "published":
		return "date"
	case "creator":
		return "author"
	case "encoded":
		return "content"
	case "loc":
		return "link"
	case "thumbnail":
		return "image"
	}
	return cmp.Or(identifier(words(name)), "text")
}

package outline

import (
	"cmp"
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"time"

	"hawk/internal/data/date"
	"hawk/internal/data/number"
)

// nameOf names a field by the page's own words for it, or else by its values. It may give "".
func (l *list) nameOf(f *field) string {
	n := f.model()
	switch {
	case n.source != nil:
		return keyName(n)
	case l.xml:
		return xmlName(f)
	case f.attr == "href":
		return "link"
	case n.tag == "img" && f.isLink():
		return "image"
	case n.tag == "meta" || strings.HasPrefix(f.attr, "data-"):
		return lastWord(words(cmp.Or(n.attr("itemprop")+n.attr("property")+n.attr("name"), f.attr)))
	}
	label := l.labelOf(f)
	byValues := roleOfValues(f.filled())
	var role, own string
	for outer := n; outer != nil && outer.length <= n.length+12 && outer != l.itemOf(n); outer = outer.parent {
		// A name or a title may be the author's, and the name of a wrapper may be for more than this field.
		if role == "" && (own == "" || !oneOf(outer.role(), "title description")) || outer.role() == "author" {
			role = outer.role()
		}
		own = cmp.Or(own, ownName(outer))
	}
	if role == "price" && !most(f.filled(), hasDigit) || byValues == "date" && role != "title" {
		role = ""
	}
	if f.meanLength() > longText && !oneOf(own, "content body message comment review quote answer") {
		own = ""
	}
	byTag := map[string]string{"dt": "term", "dd": "description", "th": "label"}[n.tag]
	if n.tag == "td" && len(n.parent.children) == 2 && n.parent.children[0].tag == "th" {
		byTag = "value"
	}
	return cmp.Or(identifier(words(label)), role, byValues, own, byTag)
}

// labelOf returns the words that introduce a field in every item, or "".
func (l *list) labelOf(f *field) string {
	n := f.model()
	isAlike := func(other *node) bool { return other.label() == n.label() }
	switch {
	case f.label != "":
		return f.label
	case n.label() != "" && n.leadIn() == "" && all(nonNil(f.nodes), isAlike):
		return n.label()
	case l.table == nil:
		return l.heading(n)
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

// role returns the usual name for a field in n, if its markup says what it is, or else "".
func (n *node) role() string {
	named := firstThat(n.names, func(c *class) bool { return c.role != "" })
	switch {
	case named != nil:
		return named.role
	case n.tag == "time" || n.tag == "address":
		return roleOfName(n.tag)
	case n.isLink() && strings.HasPrefix(n.attr("href"), "tel:"):
		return "phone"
	case n.isLink():
		return roleOfName(n.attr("rel"))
	}
	return ""
}

// ownName makes a name of the last word of a class: "salary" from job-card__salary.
func ownName(n *node) string {
	for _, c := range n.names {
		const looks = "base muted small medium large light dark primary secondary default bold normal left right"
		if word := lastWord(c.words); len(word) > 2 && !oneOf(word, looks) {
			return word
		}
	}
	return ""
}

// lastWord returns the last of some words, but for those that would suit any field.
func lastWord(words []string) string {
	const generic = "text txt value label link wrapper wrap container inner box block item " +
		"list row cell column info meta details span el color count num number line card root"
	for _, word := range slices.Backward(words) {
		if !oneOf(word, generic) {
			return identifier([]string{word})
		}
	}
	return ""
}

// roles has a line for each known kind of field: its usual name, then other words for it.
//
//go:embed roles.txt
var roles string

// roleOfName returns the usual name for a field with this class or property, or "".
func roleOfName(name string) string {
	parts := words(name)
	last := lastWord(parts)
	if last == "name" && len(parts) > 1 && oneOf(parts[len(parts)-2], "author user company brand seller") {
		last = parts[len(parts)-2]
	}
	if hasWord(parts, "price") && last != "currency" {
		return "price"
	}
	if !oneOf(last, roles) {
		return ""
	}
	synonyms := filter(strings.Split(roles, "\n"), func(line string) bool { return oneOf(last, line) })
	return strings.Fields(synonyms[0])[0]
}

// roleOfValues recognises prices, dates, ratings, addresses for mail, and counts such as "12 comments".
func roleOfValues(values []string) string {
	are := func(test func(string) bool) bool {
		return most(values, func(v string) bool { return len(v) <= maxLabel && hasDigit(v) && test(v) })
	}
	unit := unitOf(slices.MaxFunc(append(values, ""), strings.Compare))
	switch {
	case are(number.IsMoney):
		return "price"
	case are(isDate):
		return "date"
	case are(func(v string) bool { return strings.Contains(v, "★") || strings.Contains(v, "out of 5") }):
		return "rating"
	case most(values, func(v string) bool { return strings.Index(v, "@") > 0 && !strings.Contains(v, " ") }):
		return "email"
	case unit != "" && are(func(v string) bool { return strings.HasPrefix(unitOf(v), strings.TrimSuffix(unit, "s")) }):
		return unit
	}
	return ""
}

// unitOf returns the word or two in lower case that follow a number, or "".
func unitOf(text string) string {
	amount, unit, _ := strings.Cut(text, " ")
	parts := words(unit)
	if !isMostlyDigits(amount) || len(parts) > 2 || len(at(parts, 0)) <= 2 || unit != strings.ToLower(unit) {
		return ""
	}
	return identifier(parts)
}

func isDate(text string) bool {
	// Only the form matters here, so any order of day and month will do, and any time to count back from.
	hint, _ := date.ParseHint("dmy")
	epoch := func() (time.Time, error) { return time.Unix(0, 0), nil }
	found, err := date.Find(text, date.Context{Hint: hint, Now: epoch})
	return err != nil || found.Precision != date.None
}

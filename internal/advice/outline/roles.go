package outline

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"hawk/internal/data/date"
	"hawk/internal/data/number"
)

// role returns the usual name for a field in n, if its markup says what it is, or else "".
func (n *node) role() string {
	for _, c := range n.names {
		if c.role != "" {
			return c.role
		}
	}
	switch {
	case n.tag == "time":
		return "date"
	case n.tag == "address":
		return "address"
	case !n.isLink():
		return ""
	case oneOf(n.attr("rel"), "author tag"):
		return roleOfName(n.attr("rel"))
	case strings.HasPrefix(n.attr("href"), "tel:"):
		return "phone"
	}
	return ""
}

// hasWord reports whether one of n's classes or names has one of the words in a list.
func (n *node) hasWord(list string) bool {
	has := func(c *class) bool { return hasWord(c.words, list) }
	return slices.ContainsFunc(n.classes, has) || slices.ContainsFunc(n.names, has)
}

// ownName makes a name of the last word of a class: "salary" from job-card__salary.
func ownName(n *node) string {
	for _, c := range n.names {
		parts := trimGenericWords(c.words)
		if len(parts) > 0 && len(parts[len(parts)-1]) > 2 && !oneOf(parts[len(parts)-1],
			"base muted small medium large light dark primary secondary default bold normal "+
				"left right top bottom plus mini") {
			return identifier(parts[len(parts)-1:])
		}
	}
	return ""
}

// trimGenericWords drops the words at the end of a name that would suit any field.
func trimGenericWords(parts []string) []string {
	const generic = "text txt value label link wrapper wrap container inner box block item " +
		"list row cell column info meta details span el color count num number line card root"
	for len(parts) > 0 && oneOf(parts[len(parts)-1], generic) {
		parts = parts[:len(parts)-1]
	}
	return parts
}

// roleOfName returns the usual name for a field with this class or property, or "".
func roleOfName(name string) string {
	parts := trimGenericWords(words(name))
	if len(parts) == 0 {
		return ""
	}
	last := parts[len(parts)-1]
	if last == "name" && len(parts) > 1 && oneOf(parts[len(parts)-2], "author user company brand seller") {
		last = parts[len(parts)-2]
	}
	switch {
	case last == "currency":
		return last
	case hasWord(parts, "price") || last == "cost":
		return "price"
	case oneOf(last, "title headline heading subject titleline"):
		return "title"
	case oneOf(last, "date time published pubdate posted timestamp datetime age updated"):
		return "date"
	case oneOf(last, "author byline user username creator poster reviewer authors by"):
		return "author"
	case oneOf(last, "description desc summary excerpt snippet teaser abstract blurb dek"):
		return "description"
	case oneOf(last, "rating stars"):
		return "rating"
	case oneOf(last, "tag tags keywords"):
		return "tags"
	case oneOf(last, "availability stock"):
		return "availability"
	case oneOf(last, "name company location salary category brand sku score votes comments replies views "+
		"address email phone status"):
		return last
	}
	return ""
}

// roleOfValues recognises prices, dates, and counts such as "12 comments".
func roleOfValues(values []string) string {
	most := func(test func(string) bool) bool {
		return fraction(values, func(v string) bool { return len(v) <= 40 && hasDigit(v) && test(v) }) >= 0.7
	}
	switch {
	case most(number.IsMoney):
		return "price"
	case most(isDate):
		return "date"
	case most(func(v string) bool { return strings.Contains(v, "★") || strings.Contains(v, "out of 5") }):
		return "rating"
	case fraction(values, isEmail) >= 0.7:
		return "email"
	}
	for _, v := range values {
		unit := unitOf(v)
		singular := strings.TrimSuffix(unit, "s")
		if unit != "" && most(func(v string) bool { return strings.TrimSuffix(unitOf(v), "s") == singular }) {
			return unit
		}
	}
	return ""
}

func isEmail(text string) bool {
	name, host, _ := strings.Cut(text, "@")
	return name != "" && strings.Contains(host, ".") && !strings.Contains(text, " ")
}

func unitOf(text string) string {
	parts := words(text[:min(len(text), 40)])
	at := slices.IndexFunc(parts, func(word string) bool { return !hasDigit(word) })
	if at >= 1 && len(parts)-at <= 2 && len(parts[at]) > 2 && !strings.ContainsFunc(text, unicode.IsUpper) {
		return identifier(parts[at:])
	}
	return ""
}

func isDate(text string) bool {
	// Only the form matters here, so any order of day and month will do, and any time to count back from.
	hint, _ := date.ParseHint("dmy")
	epoch := func() (time.Time, error) { return time.Unix(0, 0), nil }
	found, err := date.Find(text, date.Context{Hint: hint, Now: epoch})
	return err != nil || found.Precision != date.None
}

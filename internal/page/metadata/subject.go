package metadata

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/html/atom"

	"hawk/internal/page"
	"hawk/internal/value"
)

// A fit is how surely an item is what the page is about.
type fit uint8

const (
	unfit    fit = iota // it is about something else
	possible            // nothing speaks for or against it
	certain             // it has the page's title or address
)

// subject gives the item of the first kind that the page is about, or null. Where several may be and have different
// names, as in a list, none is.
func (s *Schema) subject(tags *tags, kinds ...func(typeName string) bool) value.Value {
	var candidates []value.Value
	for _, item := range s.Items {
		candidates = append(append(candidates, item), s.values(item, "mainEntity")...)
	}
	candidates = distinct(candidates)
	for _, isOfKind := range kinds {
		var items []value.Value
		for _, item := range candidates {
			if hasType(item, isOfKind) && !isWithin(s.elements[item.Table()], atom.Aside, atom.Nav) {
				items = append(items, item)
			}
		}
		if i := slices.IndexFunc(items, func(item value.Value) bool { return s.fitOf(item, tags) == certain }); i >= 0 {
			return items[i]
		}
		if item := withOneName(items); item.Exists() && s.fitOf(item, tags) == possible {
			return item
		}
	}
	return value.Null()
}

func (s *Schema) fitOf(item value.Value, tags *tags) fit {
	name := nameOf(item)
	e, isMicrodata := s.elements[item.Table()]
	address := pathOf(cmp.Or(literal(item, "url"), literal(item, "mainEntityOfPage")))
	isVideo := hasType(item, func(t string) bool { return t == "VideoObject" })
	switch {
	case isVideo && 3*len(name) < 2*len(tags.headlineText), hasType(item, isSubjectType) && tags.isSiteName(name):
		return unfit // Its name may be in the title, but is not what the headline says.
	case tags.names(name) || tags.names(text(item, "name")):
		return certain
	case name == "" && !hasType(item, isArticleType) && !hasType(item, isPageType), isVideo && tags.titles != "":
		return unfit
	case name == "" && isMicrodata && tags.headline.Exists() && !tags.aroundHeadline[e]:
		return unfit
	case address != "" && tags.path != "" && address != tags.path && !sharesWords(name, tags.titles):
		return unfit
	case address != "" && address == tags.path && name != "":
		return certain
	case name != "" && (isMicrodata && tags.titles != "" || tags.isHeadlineTitle):
		// The page clearly has a name, though search engines may be given another wording of it.
		if !sharesWords(name, tags.titles) {
			return unfit
		}
	}
	return possible
}

// isWithin reports whether e or one of its nearer ancestors has one of the tags.
func isWithin(e page.Element, tags ...atom.Atom) bool {
	for i := 0; i < maxClimb && e.Exists(); i++ {
		if slices.Contains(tags, e.Node().DataAtom) {
			return true
		}
		e = e.Parent()
	}
	return false
}

// nameOf gives the name of an item. In microdata, that of a link is its address, which is no name.
func nameOf(item value.Value) string { return firstWords(text(item, "headline"), text(item, "name")) }

// sharesWords reports whether a third of the longer words of name are in titles. In a script without spaces, each pair
// of characters counts as a word.
func sharesWords(name, titles string) bool {
	all, shared := 0, 0
	for word := range strings.FieldsFuncSeq(strings.ToLower(name), isNotLetter) {
		letters := []rune(word)
		size := len(letters)
		if unicode.In(letters[size-1], unicode.Han, unicode.Hiragana, unicode.Katakana) {
			size = 2
		}
		for part := range slices.Chunk(letters, size) {
			if len(string(part)) < 4 {
				continue
			}
			all++
			if strings.Contains(titles, string(part)) {
				shared++
			}
		}
	}
	return shared > 0 && 3*shared >= all
}

// pathOf gives the path of an address, without the slashes around it.
func pathOf(address string) string {
	if _, rest, ok := strings.Cut(address, "//"); ok {
		_, address, _ = strings.Cut(rest, "/")
	}
	if end := strings.IndexAny(address, "?#"); end >= 0 {
		address = address[:end]
	}
	return strings.Trim(address, "/")
}

// withOneName gives the fullest of items if they may all be the same thing, and otherwise null.
func withOneName(items []value.Value) value.Value {
	fullest := value.Null()
	shared := ""
	for _, item := range items {
		name := nameOf(item)
		if name != "" && shared != "" && name != shared {
			return value.Null()
		}
		shared = cmp.Or(shared, name)
		if fullest.Kind() == value.KindNull || item.Table().Len() > fullest.Table().Len() {
			fullest = item
		}
	}
	return fullest
}

func isArticleType(name string) bool {
	return strings.HasSuffix(name, "Article") || strings.HasSuffix(name, "Posting") || name == "Report"
}

// isSubjectType reports whether a page with one item of this type is likely to be about it. That is not so for the
// organisation behind the site, or for a trail of links.
func isSubjectType(name string) bool {
	switch name {
	case "Product", "ProductGroup", "Recipe", "Review", "Book", "Movie", "Course", "Dataset", "HowTo", "Question",
		"PodcastEpisode", "SoftwareApplication", "VideoObject", "CreativeWork":
		return true
	}
	return strings.HasSuffix(name, "Event")
}

func isPageType(name string) bool { return strings.HasSuffix(name, "Page") }

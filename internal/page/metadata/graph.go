package metadata

import (
	"cmp"
	"slices"
	"strings"

	"hawk/internal/value"
)

// values gives the values of a property, with the item itself in place of each reference.
func (s *Schema) values(item value.Value, property string) []value.Value {
	values := slices.Clone(each(field(item, property)))
	for i, v := range values {
		id := v
		if isObject(v) {
			id = field(v, "@id")
		}
		if id.Kind() == value.KindString {
			if target, ok := s.byID[id.Str()]; ok && (!isObject(v) || field(v, "name").Kind() == value.KindNull) {
				values[i] = target
			}
		}
	}
	return values
}

// literal gives the first string that a property has, or "".
func literal(item value.Value, property string) string {
	for _, v := range each(field(item, property)) {
		if isObject(v) {
			v = field(v, "@value")
		}
		if v.Kind() == value.KindString && strings.TrimSpace(v.Str()) != "" {
			return strings.TrimSpace(v.Str())
		}
	}
	return ""
}

// text is like literal for a property that holds prose.
func text(item value.Value, property string) string { return plainText(literal(item, property)) }

// names gives those of the people or bodies in a property.
func (s *Schema) names(item value.Value, property string) []string {
	var names []string
	for _, v := range s.values(item, property) {
		if v.Kind() == value.KindString {
			names = append(names, plainText(v.Str()))
		} else {
			names = append(names, cmp.Or(text(v, "name"), tidy(text(v, "givenName")+" "+text(v, "familyName"))))
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" || isAddress(name) })
}

// image gives the address of an item's first picture, or "".
func (s *Schema) image(item value.Value) string {
	for _, property := range [...]string{"image", "primaryImageOfPage", "thumbnailUrl"} {
		for _, v := range s.values(item, property) {
			link := cmp.Or(literal(v, "contentUrl"), literal(v, "url"))
			if v.Kind() == value.KindString {
				link = strings.TrimSpace(v.Str())
			}
			if link != "" && !strings.HasPrefix(link, "data:") {
				return link
			}
		}
	}
	return ""
}

func (s *Schema) siteName() string {
	for _, item := range s.Items {
		if name := text(item, "name"); name != "" && hasType(item, func(t string) bool { return t == "WebSite" }) {
			return name
		}
	}
	return ""
}

// mainItem gives the item that the page is about, or null. Where several of a kind have different names, as in a list,
// it is one whose name is part of titles.
func (s *Schema) mainItem(titles string) value.Value {
	var candidates []value.Value
	for _, item := range s.Items {
		candidates = append(append(candidates, item), s.values(item, "mainEntity")...)
	}
	titles = strings.ToLower(titles[:min(len(titles), maxTitles)])
	for _, isOfKind := range [...]func(string) bool{isArticleType, isSubjectType, isPageType} {
		var items []value.Value
		for _, item := range candidates {
			if hasType(item, isOfKind) {
				items = append(items, item)
			}
		}
		if i := slices.IndexFunc(items, func(item value.Value) bool { return isNamedIn(item, titles) }); i >= 0 {
			return items[i]
		}
		if named := withOneName(items); named.Kind() != value.KindNull {
			return named
		}
	}
	return value.Null()
}

// maxTitles bounds the text in which the name of every item is looked for.
const maxTitles = 2000

func nameOf(item value.Value) string { return cmp.Or(text(item, "headline"), text(item, "name")) }

func isNamedIn(item value.Value, titles string) bool {
	name := nameOf(item)
	return name != "" && strings.Contains(titles, strings.ToLower(name))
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

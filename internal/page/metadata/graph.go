package metadata

import (
	"cmp"
	"slices"
	"strings"

	"hawk/internal/data/json"
	"hawk/internal/value"
)

// values gives the values of a property, with the item itself in place of each reference.
func (s *Schema) values(item value.Value, property string) []value.Value {
	values := slices.Clone(each(json.Field(item, property)))
	for i, v := range values {
		id := v
		if isObject(v) {
			id = json.Field(v, "@id")
		}
		if id.Kind() == value.KindString {
			if target, ok := s.byID[id.Str()]; ok && (!isObject(v) || json.Field(v, "name").Kind() == value.KindNull) {
				values[i] = target
			}
		}
	}
	return distinct(values)
}

// distinct drops the items that are there already, so that many references to a large one cost little.
func distinct(values []value.Value) []value.Value {
	seen := map[*value.Table]bool{}
	return slices.DeleteFunc(values, func(v value.Value) bool {
		if v.Kind() != value.KindTable {
			return false
		}
		isRepeat := seen[v.Table()]
		seen[v.Table()] = true
		return isRepeat
	})
}

// literal gives the first string that a property has, or "".
func literal(item value.Value, property string) string {
	for _, v := range each(json.Field(item, property)) {
		if isObject(v) {
			v = json.Field(v, "@value")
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
	return slices.DeleteFunc(names, func(name string) bool { return name == "" || name[0] == '#' || isAddress(name) })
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

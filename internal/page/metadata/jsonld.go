package metadata

import (
	"fmt"
	"strings"

	"golang.org/x/net/html/atom"

	"hawk/internal/data/json"
	"hawk/internal/page"
	"hawk/internal/text/ascii"
	"hawk/internal/value"
)

func isJSONLD(e page.Element) bool {
	if e.Node().DataAtom != atom.Script {
		return false
	}
	mediaType, _, _ := strings.Cut(attr(e, "type"), ";")
	return ascii.EqualFold(strings.TrimSpace(mediaType), "application/ld+json")
}

// addBlock adds the items of the page's JSON-LD block of that number.
func (s *Schema) addBlock(text string, number int) {
	if strings.TrimSpace(text) == "" {
		return // A script is to fill it in.
	}
	v, err := json.Parse(text)
	if err != nil {
		// A template may list several objects, and forget the brackets around them.
		var listErr error
		v, listErr = json.Parse("[" + text + "\n]")
		if listErr != nil {
			s.Faults = append(s.Faults, fmt.Sprintf("JSON-LD block %d is skipped: %v", number, err))
			return
		}
	}
	s.addItems(v)
}

// addItems adds an object, or the objects in a list or a graph.
func (s *Schema) addItems(v value.Value) {
	if json.IsList(v) {
		for _, inner := range v.Table().Values() {
			s.addItems(inner)
		}
		return
	}
	if !isObject(v) || v.Table().Len() == 0 {
		return
	}
	graph := json.Field(v, "@graph")
	if graph.Kind() != value.KindTable {
		s.Items = append(s.Items, v)
		return
	}
	if json.Field(v, "@type").Kind() != value.KindNull { // It is an item itself, and no mere wrapper.
		v.Table().Delete(value.StringKey("@graph"))
		s.Items = append(s.Items, v)
	}
	s.addItems(graph)
}

// Package metadata reads what a page says about itself for the sake of programs.
//
// [Read] gives the page's items: those of its JSON-LD blocks (jsonld.go) as they are written, and those of its
// microdata (microdata.go) in the same shape. [Describe] picks a title, an author and the like from those items and
// the <meta> elements. A page is read once, however often it is asked.
package metadata

import (
	"strings"

	"hawk/internal/data/escape"
	"hawk/internal/data/json"
	"hawk/internal/page"
	"hawk/internal/value"
)

// A Schema is the structured data of a page. Its tables are shared, and must not be changed.
type Schema struct {
	Items  []value.Value // the objects at the top level, in the page's order
	Faults []string      // what had to be skipped, and why

	objects  []value.Value                 // at every depth, each before those within it
	byID     map[string]value.Value        // the definition of each @id
	byType   map[string][]value.Value      // the results of OfType
	elements map[*value.Table]page.Element // of the items at the top level that are microdata
	pageSize int
}

// Read gives the structured data of doc.
func Read(doc *page.Document) *Schema { return page.Derive(doc, schemaKey{}, readSchema) }

type schemaKey struct{}

func readSchema(doc *page.Document) *Schema {
	var sources []page.Element
	for e := range doc.Elements() {
		if isJSONLD(e) || isItem(e) {
			sources = append(sources, e)
		}
	}
	s := &Schema{
		byID:     map[string]value.Value{},
		byType:   map[string][]value.Value{},
		elements: map[*value.Table]page.Element{},
		pageSize: doc.Size(),
	}
	microdata := newMicrodata(doc)
	tops := microdata.topItems(sources)
	blocks := 0
	for _, e := range sources {
		if isJSONLD(e) {
			blocks++
			s.addBlock(e.RawText(), blocks)
		} else if item, ok := tops[e]; ok && item.Exists() {
			s.Items = append(s.Items, item)
			s.elements[item.Table()] = e
		}
	}
	if microdata.cutShort {
		s.Faults = append(s.Faults, "some microdata is skipped, since its items nest too deeply or share too much")
	}
	s.index()
	return s
}

// OfType gives the items that have a type, at any depth, each before those within it. Letter case and the vocabulary
// do not count, so Product, schema:Product and https://schema.org/Product are one type. Unlike Items, they have their
// character references decoded and their references by @id filled in.
func (s *Schema) OfType(name string) []value.Value {
	name = strings.ToLower(localName(name))
	if found, ok := s.byType[name]; ok {
		return found
	}
	isWanted := func(t string) bool { return strings.EqualFold(t, name) }
	found := value.NewTable(value.KindAny.Type())
	for _, object := range s.objects {
		if definition := s.definition(object); hasType(object, isWanted) && !hasType(definition, isWanted) {
			found.Push(object)
		}
	}
	u := json.Unfolder{Size: s.pageSize, KeepCut: true}
	s.byType[name] = u.Unfold(found.Value(), s.follow).Table().Values()
	return s.byType[name]
}

// follow gives a string with its character references decoded, and for a reference the item that it means.
func (s *Schema) follow(v value.Value) value.Value {
	if text, ok := v.AsString(); ok {
		return value.String(escape.DecodeEntities(text))
	}
	if definition := s.definition(v); definition.Exists() {
		return definition
	}
	return v
}

// definition gives the item for which v is a reference, or null. A reference may repeat a little of its item, such as
// the name, but one that says anything else is an item in its own right.
func (s *Schema) definition(v value.Value) value.Value {
	item, ok := s.byID[literal(v, "@id")]
	if !ok || item.Table() == v.Table() {
		return value.Null()
	}
	for key, own := range v.Table().All() {
		if name := key.String(); name != "@id" && name != "@type" && name != "@context" {
			if text, ok := own.AsString(); !ok || strings.TrimSpace(text) != literal(item, name) {
				return value.Null()
			}
		}
	}
	return item
}

// index finds the objects at every depth, and the definition of each @id, which is its fullest mention.
func (s *Schema) index() {
	seen := map[*value.Table]bool{} // Through itemref, several items can hold the same one.
	var search func(v value.Value)
	search = func(v value.Value) {
		if v.Kind() != value.KindTable || seen[v.Table()] {
			return
		}
		seen[v.Table()] = true
		if isObject(v) {
			s.objects = append(s.objects, v)
		}
		if id := literal(v, "@id"); id != "" {
			if known, ok := s.byID[id]; !ok || known.Table().Len() < v.Table().Len() {
				s.byID[id] = v
			}
		}
		for key, inner := range v.Table().All() {
			if key != value.StringKey("@context") {
				search(inner)
			}
		}
	}
	for _, item := range s.Items {
		search(item)
	}
}

// hasType reports whether the local name of one of an item's types passes test.
func hasType(item value.Value, test func(name string) bool) bool {
	for _, t := range each(json.Field(item, "@type")) {
		if t.Kind() == value.KindString && test(localName(t.Str())) {
			return true
		}
	}
	return false
}

// localName gives the name of a type without its vocabulary.
func localName(name string) string {
	name = strings.TrimRight(strings.TrimSpace(name), "/")
	return name[strings.LastIndexAny(name, "/#:")+1:]
}

// each gives the values of a property, which may be a list, one value or null.
func each(v value.Value) []value.Value {
	switch {
	case json.IsList(v):
		return v.Table().Values()
	case v.Kind() == value.KindNull:
		return nil
	}
	return []value.Value{v}
}

func isObject(v value.Value) bool { return v.Kind() == value.KindTable && !v.Table().IsList() }

func attr(e page.Element, name string) string {
	text, _ := e.Attr(name)
	return strings.TrimSpace(text)
}

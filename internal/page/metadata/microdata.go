package metadata

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/data/json"
	"hawk/internal/page"
	"hawk/internal/value"
)

// With itemref, or with properties inside properties, a small page can ask for endless work.
const (
	maxItemDepth = 200
	baseWork     = 16 << 20 // in bytes of text read, with elementWork for each element visited
	workPerByte  = 32       // more for each byte of the page
	elementWork  = 32
)

// A microdata turns the items of one page into objects, by the rules of the HTML standard.
type microdata struct {
	doc   *page.Document
	items map[page.Element]value.Value // null while an item is being read
	depth int                          // how many are being read

	// These are nil until an itemref needs them.
	byID      map[string]page.Element
	positions map[page.Element]int

	workLeft int
	cutShort bool // a limit was reached
}

func newMicrodata(doc *page.Document) *microdata {
	return &microdata{
		doc:      doc,
		items:    map[page.Element]value.Value{},
		workLeft: baseWork + workPerByte*doc.Size(),
	}
}

func isItem(e page.Element) bool {
	_, ok := e.Attr("itemscope")
	return ok
}

// topItems gives the items among candidates that no other holds. The standard loses an item that calls itself a
// property but has no owner. Pages have many such, so they count too.
func (m *microdata) topItems(candidates []page.Element) map[page.Element]value.Value {
	tops := map[page.Element]value.Value{}
	for _, e := range candidates {
		if isItem(e) && attr(e, "itemprop") == "" {
			tops[e] = m.item(e)
		}
	}
	for _, e := range candidates {
		if _, isRead := m.items[e]; isItem(e) && !isRead && !m.cutShort {
			tops[e] = m.item(e)
		}
	}
	return tops
}

// item gives the object for an element with itemscope. It gives null for an item within itself.
func (m *microdata) item(e page.Element) value.Value {
	if item, ok := m.items[e]; ok {
		return item
	}
	if m.depth == maxItemDepth {
		m.cutShort = true
		return value.Null()
	}
	m.items[e] = value.Null()
	m.depth++
	object := value.NewObject(value.KindAny.Type(), 0)
	for _, name := range terms(attr(e, "itemtype")) {
		addValue(object, "@type", value.String(name))
	}
	if id := attr(e, "itemid"); id != "" {
		addValue(object, "@id", value.String(e.Resolve(id)))
	}
	for _, property := range m.properties(e) {
		if v := m.valueOf(property); v.Kind() != value.KindNull {
			for _, name := range terms(attr(property, "itemprop")) {
				addValue(object, name, v)
			}
		}
	}
	m.depth--
	m.items[e] = object.Value()
	return object.Value()
}

// addValue sets a property. One that has several values becomes a list of them.
func addValue(object *value.Table, name string, v value.Value) {
	key := value.StringKey(name)
	old := object.Find(key)
	switch {
	case old == nil:
		object.Set(key, v)
	case json.IsList(*old):
		old.Table().Push(v)
	default:
		object.Set(key, value.NewList(value.KindAny.Type(), []value.Value{*old, v}).Value())
	}
}

// terms gives the distinct names in an attribute. Those of schema.org lose their prefix, as they do in JSON-LD.
func terms(list string) []string {
	var names []string
	seen := map[string]bool{}
	for name := range strings.FieldsSeq(list) {
		_, address, _ := strings.Cut(name, "//")
		if term, ok := strings.CutPrefix(strings.TrimPrefix(address, "www."), "schema.org/"); ok && term != "" {
			name = strings.TrimSuffix(term, "/")
		}
		if !seen[name] {
			seen[name] = true
			names = append(names, name)
		}
	}
	return names
}

// properties gives the elements that hold the properties of an item, in the page's order.
func (m *microdata) properties(item page.Element) []page.Element {
	var found []page.Element
	for child := range item.Content() {
		found = m.appendProperties(found, child)
	}
	references := attr(item, "itemref")
	if references == "" {
		return found
	}
	m.index()
	for id := range strings.FieldsSeq(references) {
		found = m.appendProperties(found, m.byID[id])
	}
	slices.SortFunc(found, func(a, b page.Element) int { return cmp.Compare(m.positions[a], m.positions[b]) })
	return slices.Compact(found)
}

// appendProperties appends the properties at and below e. Those within another item are that item's.
func (m *microdata) appendProperties(found []page.Element, e page.Element) []page.Element {
	if !e.Exists() || e.Node().Type != html.ElementNode || !m.spend(elementWork) {
		return found
	}
	if attr(e, "itemprop") != "" {
		found = append(found, e)
	}
	if !isItem(e) {
		for child := range e.Content() {
			found = m.appendProperties(found, child)
		}
	}
	return found
}

func (m *microdata) index() {
	if m.byID != nil {
		return
	}
	m.byID = map[string]page.Element{}
	m.positions = map[page.Element]int{}
	for e := range m.doc.Elements() {
		if id := attr(e, "id"); id != "" && !m.byID[id].Exists() {
			m.byID[id] = e
		}
		if attr(e, "itemprop") != "" {
			m.positions[e] = len(m.positions)
		}
	}
}

// spend reports whether there is that much work left to do, and counts it as done.
func (m *microdata) spend(work int) bool {
	m.workLeft -= work
	m.cutShort = m.cutShort || m.workLeft < 0
	return m.workLeft >= 0
}

// valueOf gives the value of a property, or null if it is to be left out.
func (m *microdata) valueOf(property page.Element) value.Value {
	if isItem(property) {
		return m.item(property)
	}
	if !m.spend(elementWork) {
		return value.Null()
	}
	text, ok := attributeValue(property)
	if !ok {
		text = property.Text()
		if text == "" {
			text = tidy(property.RawText()) // What is meant for programs is often hidden from readers.
		}
		for range property.Descendants() {
			m.spend(elementWork)
		}
	}
	m.spend(len(text))
	return value.String(text)
}

// attributeValue gives the value of a property that has it in an attribute. The standard reads content only on
// <meta>, but schema.org's own examples, and so many pages, put it on any element.
func attributeValue(e page.Element) (text string, ok bool) {
	if content, ok := e.Attr("content"); ok {
		return strings.TrimSpace(content), true
	}
	switch e.Node().DataAtom {
	case atom.A, atom.Area, atom.Link:
		text = e.Resolve(attr(e, "href"))
	case atom.Audio, atom.Embed, atom.Iframe, atom.Img, atom.Source, atom.Track, atom.Video:
		text = e.Resolve(attr(e, "src"))
	case atom.Object:
		text = e.Resolve(attr(e, "data"))
	case atom.Data, atom.Meter:
		text = attr(e, "value")
	case atom.Time:
		text = attr(e, "datetime")
	}
	return text, text != ""
}

func tidy(text string) string { return strings.Join(strings.Fields(text), " ") }

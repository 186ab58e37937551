package form

import (
	"strings"

	"hawk/internal/page"
)

// A menu finds the choices of the controls that share a name, by value or by label.
type menu struct {
	choices []*choice
	byValue map[string]*offers
	byLabel map[string]*offers
	taken   map[*control]bool // It has a selection.
}

// offers are the choices that answer to one text, in tree order.
type offers struct {
	all    []offer
	passed int // so many at the start are of controls that are taken
}

type offer struct {
	control *control
	choice  *choice
}

// newMenu indexes a group of controls in which nothing is selected.
func newMenu(group []*control, labels labels) *menu {
	m := &menu{byValue: map[string]*offers{}, byLabel: map[string]*offers{}, taken: map[*control]bool{}}
	texts := map[page.Element]string{} // One label that is left unclosed may hold all the choices.
	for _, c := range group {
		m.choices = append(m.choices, c.choices...)
		for _, o := range c.choices {
			addOffer(m.byValue, o.value, offer{c, o})
			named, elements := labels.of(o.element)
			addOffer(m.byLabel, foldLabel(named), offer{c, o})
			for _, e := range elements {
				if _, known := texts[e]; !known {
					texts[e] = foldLabel(textContent(e.Node()))
				}
				addOffer(m.byLabel, texts[e], offer{c, o})
			}
		}
	}
	delete(m.byLabel, "")
	return m
}

func addOffer(index map[string]*offers, text string, o offer) {
	if index[text] == nil {
		index[text] = &offers{}
	}
	index[text].all = append(index[text].all, o)
}

// choose selects the first choice whose value is text, or else the first whose label is, and reports whether there is
// one. Controls with no selection come first, so that several lists with one name get a value each.
func (m *menu) choose(text string) bool {
	found := m.byValue[text]
	if found == nil {
		found = m.byLabel[foldLabel(text)]
	}
	if found == nil {
		return false
	}
	for found.passed < len(found.all) && m.taken[found.all[found.passed].control] {
		found.passed++
	}
	o := found.all[0]
	if found.passed < len(found.all) {
		o = found.all[found.passed]
	}
	o.choice.selected = true
	o.choice.disabled = false
	m.taken[o.control] = true
	return true
}

// foldLabel evens out white space and case. Going through upper case makes one letter of the two Greek sigmas.
func foldLabel(s string) string {
	return strings.ToLower(strings.ToUpper(strings.Join(strings.Fields(s), " ")))
}

// labels holds the label elements of a page, by the id that they are for.
type labels map[string][]page.Element

// of returns what a reader knows an option, a checkbox or a radio button by: an attribute, and the text of elements.
func (l labels) of(e page.Element) (attribute string, elements []page.Element) {
	if e.Tag() == "option" {
		return attr(e, "label"), []page.Element{e}
	}
	if label := ancestor(e, "label"); label.Exists() {
		elements = append(elements, label)
	}
	return attr(e, "aria-label"), append(elements, l[attr(e, "id")]...)
}

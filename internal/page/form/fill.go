package form

import (
	"fmt"
	"slices"
	"strings"

	"hawk/internal/page"
	"hawk/internal/text/ascii"
	"hawk/internal/text/spell"
)

// chooseButton presses the submit button that a field names, by its value too if several share the name.
// If no field names one, it presses the first.
func (f *form) chooseButton(fields []Field) {
	for _, field := range fields {
		named := f.named(field.Name)
		hasOthers := slices.ContainsFunc(named, func(c *control) bool { return c.kind != "submit" })
		if len(field.Values) == 0 || len(named) == 0 || hasOthers {
			continue
		}
		i := slices.IndexFunc(named, func(c *control) bool { return c.values[0] == field.Values[0] })
		f.pressed = named[max(i, 0)]
		return
	}
	if i := slices.IndexFunc(f.controls, func(c *control) bool { return isSubmitButton(c.kind) }); i >= 0 {
		f.pressed = f.controls[i]
	}
}

// named returns the controls with a name. Disabled ones count only if there are no others.
func (f *form) named(name string) []*control {
	named := filter(f.controls, func(c *control) bool { return c.name == name })
	if enabled := filter(named, func(c *control) bool { return !c.disabled }); len(enabled) > 0 {
		return enabled
	}
	return named
}

// fill makes the controls with the field's name send the field's values.
func (f *form) fill(field Field) error {
	group := f.named(field.Name)
	if len(group) == 0 {
		f.warnOfNearName(field.Name)
		f.added = append(f.added, field)
		group = []*control{newHidden(field.Name, "")}
		f.controls = append(f.controls, group[0])
	}
	if group[0].kind == "file" && len(field.Values) > 0 {
		if strings.Join(field.Values, "") != "" {
			return fmt.Errorf("the field %q takes a file, and files cannot be uploaded", field.Name)
		}
		return nil
	}
	if len(field.Values) > 0 && slices.ContainsFunc(group, (*control).offersChoices) {
		// A hidden twin tells the server of a choice that was not made, and stays as it is.
		group = filter(group, func(c *control) bool { return c.kind != "hidden" })
	}
	for _, c := range group {
		c.clear()
	}
	for _, value := range field.Values {
		f.put(group, value)
	}
	return nil
}

// clear empties c, and enables it as the page's script would.
func (c *control) clear() {
	c.filled = true
	c.disabled = false
	c.values = nil
	for _, o := range c.choices {
		o.selected = false
	}
}

// put makes one of a group of controls send value. It selects a choice if it can, and else fills the next empty box.
func (f *form) put(group []*control, value string) {
	choices := choicesOf(group)
	if o := f.find(choices, value); o != nil {
		o.selected = true
		o.disabled = false
		return
	}
	for _, c := range group {
		if !c.offersChoices() && len(c.values) == 0 {
			c.values = []string{value}
			return
		}
	}
	last := group[len(group)-1]
	switch word := ascii.Lower(value); {
	case last.kind == "checkbox" && len(group) == 1 && slices.Contains([]string{"1", "true", "on", "yes"}, word):
		choices[0].selected = true
	case last.kind == "checkbox" && slices.Contains([]string{"", "0", "false", "off", "no"}, word):
	case last.kind == "radio" && value == "":
	default:
		// A script may add choices that the markup lacks, so the value is sent all the same.
		last.values = append(last.values, value)
		if len(choices) > 0 {
			f.warnOfChoice(last.name, value, choices)
		}
	}
}

// choicesOf returns the choices of a group. Those of controls with no selection come first, so that several lists
// with one name get a value each.
func choicesOf(group []*control) []*choice {
	var free, taken []*choice
	for _, c := range group {
		if c.hasSelection() {
			taken = append(taken, c.choices...)
		} else {
			free = append(free, c.choices...)
		}
	}
	return append(free, taken...)
}

// find returns the first choice whose value is text, or else the first whose label is, or nil.
func (f *form) find(choices []*choice, text string) *choice {
	for _, o := range choices {
		if o.value == text {
			return o
		}
	}
	text = collapse(text)
	for _, o := range choices {
		for _, label := range f.labels.of(o.element) {
			if text != "" && strings.EqualFold(collapse(label), text) {
				return o
			}
		}
	}
	return nil
}

// labels holds the label elements of a page, by the id that they are for.
type labels map[string][]page.Element

// of returns the texts by which a reader knows an option, a checkbox or a radio button.
func (l labels) of(e page.Element) []string {
	if e.Tag() == "option" {
		return []string{attr(e, "label"), textContent(e.Node())}
	}
	texts := []string{attr(e, "aria-label")}
	for _, label := range l[attr(e, "id")] {
		texts = append(texts, textContent(label.Node()))
	}
	if label := ancestor(e, "label"); label.Exists() {
		texts = append(texts, textContent(label.Node()))
	}
	return texts
}

func (f *form) warnOfNearName(name string) {
	var names []string
	for _, c := range f.controls {
		if c.name != "" && c.element.Exists() {
			names = append(names, c.name)
		}
	}
	if near := spell.Nearest(name, names); near != "" {
		f.warnf("the form has no field %q, so it was added (did you mean %q?)", name, near)
	}
}

func (f *form) warnOfChoice(name, value string, choices []*choice) {
	const maxListed = 8
	var listed []string
	for _, o := range choices[:min(len(choices), maxListed)] {
		listed = append(listed, fmt.Sprintf("%.40q", o.value))
	}
	if len(choices) > maxListed {
		listed = append(listed, "...")
	}
	f.warnf("the field %q has no choice %.80q, so it was sent as it is (the choices are %s)",
		name, value, strings.Join(listed, ", "))
}

func (f *form) warnf(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

func collapse(s string) string { return strings.Join(strings.Fields(s), " ") }

func filter(controls []*control, keep func(*control) bool) []*control {
	return slices.DeleteFunc(slices.Clone(controls), func(c *control) bool { return !keep(c) })
}

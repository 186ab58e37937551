package form

import (
	"fmt"
	"slices"
	"strings"

	"hawk/internal/text/ascii"
	"hawk/internal/text/spell"
)

// chooseButton presses the submit button that a field names, by its value too if several share the name.
// If no field names one, it presses the first, unless the fields make an ASP.NET postback.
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
	i := slices.IndexFunc(f.controls, func(c *control) bool { return isSubmitButton(c.kind) })
	if i >= 0 && !slices.ContainsFunc(fields, isPostback) {
		f.pressed = f.controls[i]
	}
}

// isPostback reports whether a field names the source of an event, as ASP.NET's script does before it sends a form.
// The server would handle a pressed button instead.
func isPostback(field Field) bool {
	return field.Name == "__EVENTTARGET" && len(field.Values) > 0 && field.Values[0] != ""
}

// named returns the controls with a name. Disabled ones count only if there are no others.
func (f *form) named(name string) []*control {
	named := f.byName[name]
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
		f.add(group[0])
	}
	if len(field.Uploads) > 0 {
		return attach(group, field)
	}
	if group[0].kind == "file" && len(field.Values) > 0 {
		if strings.Join(field.Values, "") != "" {
			return fmt.Errorf("the field %q takes a file; give it upload(path)", field.Name)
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
	f.put(group, field.Values)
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

// put makes a group of empty controls send values. Each selects a choice if it can, and else fills the next box.
func (f *form) put(group []*control, values []string) {
	menu := newMenu(group, f.labels)
	boxes := filter(group, func(c *control) bool { return !c.offersChoices() })
	last := group[len(group)-1]
	for _, value := range values {
		if menu.choose(value) {
			continue
		}
		switch word := ascii.Lower(value); {
		case len(boxes) > 0:
			boxes[0].values = []string{value}
			boxes = boxes[1:]
		case last.kind == "checkbox" && len(group) == 1 && slices.Contains([]string{"1", "true", "on", "yes"}, word):
			last.choices[0].selected = true
		case last.kind == "checkbox" && slices.Contains([]string{"", "0", "false", "off", "no"}, word):
		case last.kind == "radio" && value == "":
		default:
			// A script may add choices that the markup lacks, so the value is sent all the same.
			last.values = append(last.values, value)
			if len(menu.choices) > 0 {
				f.warnOfChoice(last.name, value, menu.choices)
			}
		}
	}
}

func (f *form) warnOfNearName(name string) {
	const maxSlips = 20 // Each search reads the whole form, and so many new names are no slips.
	if len(f.added) >= maxSlips {
		return
	}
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

func filter(controls []*control, keep func(*control) bool) []*control {
	return slices.DeleteFunc(slices.Clone(controls), func(c *control) bool { return !keep(c) })
}

package form

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/page"
	"hawk/internal/request"
	"hawk/internal/text/ascii"
)

// A control is an input, button, select or textarea, with its present state.
// It sends its selected choices, and then its values.
type control struct {
	element  page.Element // It is absent for a field that is not in the markup.
	kind     string
	name     string
	disabled bool
	choices  []*choice
	values   []string
	uploads  []request.Upload // of a file input, one for each value
	filled   bool             // The caller has set it.
}

// A choice is an option of a select, or the one thing that a checkbox or radio button can send.
type choice struct {
	element  page.Element
	value    string
	selected bool
	disabled bool
}

// kindOf returns "select", "textarea", or the type of an input or button, in lower case. It is "" for other elements.
func kindOf(e page.Element) string {
	if namespace := e.Node().Namespace; namespace == "svg" || namespace == "math" {
		return ""
	}
	switch e.Tag() {
	case "select", "textarea":
		return e.Tag()
	case "button":
		return buttonKind(e)
	case "input":
		if kind := ascii.Lower(attr(e, "type")); kind != "select" && kind != "textarea" {
			return cmp.Or(kind, "text")
		}
		return "text"
	}
	return ""
}

// buttonKind returns the type of a button element. One that opens a select, or that has a command, submits nothing.
func buttonKind(e page.Element) string {
	switch kind := ascii.Lower(attr(e, "type")); {
	case e.Parent().Tag() == "select":
		return "button"
	case kind == "submit" || kind == "reset" || kind == "button":
		return kind
	case hasAttr(e, "command") || hasAttr(e, "commandfor"):
		return "button"
	}
	return "submit"
}

func isSubmitButton(kind string) bool { return kind == "submit" || kind == "image" }

func isButton(kind string) bool { return isSubmitButton(kind) || kind == "reset" || kind == "button" }

func (c *control) offersChoices() bool {
	return c.kind == "select" || c.kind == "checkbox" || c.kind == "radio"
}

func (c *control) hasSelection() bool {
	return slices.ContainsFunc(c.choices, func(o *choice) bool { return o.selected })
}

// newControl returns a control in the state that its markup declares.
func newControl(e page.Element) *control {
	c := &control{element: e, kind: kindOf(e), name: attr(e, "name"), disabled: isDisabled(e)}
	value, hasValue := e.Attr("value")
	switch c.kind {
	case "select":
		c.choices = options(e, false)
		selectDefaults(e, c.choices)
	case "checkbox", "radio":
		if !hasValue {
			value = "on"
		}
		c.choices = []*choice{{element: e, value: value, selected: hasAttr(e, "checked")}}
	case "textarea":
		c.values = []string{textContent(e.Node())}
	case "submit":
		if !hasValue && e.Tag() == "input" {
			value = "Submit" // A browser sends the caption that it shows.
		}
		c.values = []string{value}
	default:
		c.values = []string{sanitize(e, c.kind, value)}
	}
	return c
}

func newHidden(name, value string) *control {
	return &control{kind: "hidden", name: name, values: []string{value}}
}

// isDisabled reports whether e is disabled, or is in a disabled fieldset and outside that fieldset's first legend.
func isDisabled(e page.Element) bool {
	for inner := e; inner.Exists(); inner = inner.Parent() {
		if outer := inner.Parent(); outer.Tag() == "fieldset" && hasAttr(outer, "disabled") && !isFirstLegend(inner) {
			return true
		}
	}
	return hasAttr(e, "disabled")
}

func isFirstLegend(e page.Element) bool {
	if e.Tag() != "legend" {
		return false
	}
	earlier := e.PrevSibling()
	for earlier.Exists() && earlier.Tag() != "legend" {
		earlier = earlier.PrevSibling()
	}
	return !earlier.Exists()
}

// keepLastRadios unchecks each radio button that a later one of its name overrides.
func keepLastRadios(controls []*control) {
	checked := map[string]bool{}
	for _, c := range slices.Backward(controls) {
		if c.kind == "radio" && c.hasSelection() {
			c.choices[0].selected = !checked[c.name]
			checked[c.name] = true
		}
	}
}

// options returns the options beneath parent. disabled says whether a group around them is disabled.
func options(parent page.Element, disabled bool) []*choice {
	var choices []*choice
	for _, e := range parent.Children() {
		if e.Tag() != "option" {
			choices = append(choices, options(e, disabled || e.Tag() == "optgroup" && hasAttr(e, "disabled"))...)
			continue
		}
		value, ok := e.Attr("value")
		if !ok {
			value = strings.Join(strings.FieldsFunc(textContent(e.Node()), isSpace), " ")
		}
		choices = append(choices, &choice{element: e, value: value, disabled: disabled || hasAttr(e, "disabled")})
	}
	return choices
}

// selectDefaults selects the options that the markup asks for: all of them in a multiple select, and else the last.
// A drop-down list must show something, so it falls back on its first enabled option.
func selectDefaults(list page.Element, options []*choice) {
	multiple := hasAttr(list, "multiple")
	for _, option := range slices.Backward(options) {
		option.selected = hasAttr(option.element, "selected")
		if option.selected && !multiple {
			return
		}
	}
	rows, _ := strconv.Atoi(trimSpace(attr(list, "size")))
	first := slices.IndexFunc(options, func(o *choice) bool { return !o.disabled })
	if !multiple && rows <= 1 && first >= 0 {
		options[first].selected = true
	}
}

// textContent returns the text beneath n as it is in the source, less that of scripts.
func textContent(n *html.Node) string {
	var b strings.Builder
	for d := range n.Descendants() {
		if d.Type == html.TextNode && d.Parent.Data != "script" {
			b.WriteString(d.Data)
		}
	}
	return b.String()
}

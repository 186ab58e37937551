package css

import (
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// These selectors define :enabled and :disabled, which apply to HTML elements only.
const (
	controlSelector  = `button, input, select, textarea, fieldset, optgroup, option`
	enabledSelector  = `:is(` + controlSelector + `):not(:disabled)`
	disabledSelector = `:is(` + controlSelector + `)[disabled], optgroup[disabled] > option,
		:is(optgroup, option):is(select:is([disabled], ` + inDisabledFieldset + `) *),
		:is(button, input, select, textarea, fieldset):is(` + inDisabledFieldset + `)`
	inDisabledFieldset = `fieldset[disabled] > :not(legend:first-of-type),
		fieldset[disabled] > :not(legend:first-of-type) *`
)

func isChecked(t *Tree, n *html.Node) bool {
	switch {
	case t.isHTML(n, "option"):
		return t.index().checked[n]
	case !t.isHTML(n, "input") || !hasAttribute(n, "checked"):
		return false
	}
	kind, _ := attribute(n, "type")
	return ascii.EqualFold(kind, "checkbox") || ascii.EqualFold(kind, "radio") && t.index().checked[n]
}

// checkedControls returns those of the options and radio buttons that are on when the page has loaded.
// ids gives the first element with each id.
func (t *Tree) checkedControls(controls []*html.Node, ids map[string]idUse) map[*html.Node]bool {
	// Only one control of a group can be on: one option of a select, or one radio button of a name in a form.
	type group struct {
		owner *html.Node // a form or select
		name  string     // empty for a select
	}
	checked := map[*html.Node]bool{}
	winners := map[group]*html.Node{}
	for _, n := range controls {
		if n.Data == "input" { // It is a radio button with the attribute checked, and the last of its group wins.
			if name, _ := attribute(n, "name"); name != "" {
				winners[group{t.formOwner(n, ids), name}] = n
			} else {
				checked[n] = true
			}
			continue
		}
		menu := group{owner: t.enclosing(n, "select")}
		switch {
		case menu.owner == nil || hasAttribute(menu.owner, "multiple"):
			checked[n] = hasAttribute(n, "selected")
		case hasAttribute(n, "selected"): // The last such option wins.
			winners[menu] = n
		case winners[menu] == nil && isDropDown(menu.owner) && !t.optionDisabled(n): // The first is the default.
			winners[menu] = n
		}
	}
	for _, n := range winners {
		checked[n] = true
	}
	return checked
}

// formOwner returns the form that a control belongs to, or nil.
func (t *Tree) formOwner(n *html.Node, ids map[string]idUse) *html.Node {
	id, ok := attribute(n, "form")
	if !ok {
		return t.enclosing(n, "form")
	}
	if form := ids[t.idKey(id)].first; form != nil && t.isHTML(form, "form") {
		return form
	}
	return nil
}

// enclosing returns the nearest of n and its ancestors that has this tag, or nil.
func (t *Tree) enclosing(n *html.Node, name string) *html.Node {
	for n != nil && !t.isHTML(n, name) {
		n = parent(n)
	}
	return n
}

// isDropDown reports whether a select shows one row, and so must always have a choice.
func isDropDown(menu *html.Node) bool {
	size, _ := attribute(menu, "size")
	size = strings.TrimLeft(size, " \t\n\f\r+")
	digits := size[:len(size)-len(strings.TrimLeft(size, "0123456789"))]
	rows, err := strconv.Atoi(digits)
	return err != nil || rows <= 1
}

func (t *Tree) optionDisabled(n *html.Node) bool {
	return hasAttribute(n, "disabled") || t.isHTML(n.Parent, "optgroup") && hasAttribute(n.Parent, "disabled")
}

package analysis

import (
	"slices"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

// Tabs is what a program does with a browser.
type Tabs struct {
	Used      bool // It works the pages, and so has them rendered.
	Steps     bool // Its actions take steps, which may make requests.
	Downloads bool // It gives download an element, which is clicked if the page is rendered.
	Responses bool
	Pictures  bool
}

// OfTabs analyses the calls of the built-ins that need a tab.
func OfTabs(program *ir.Program) Tabs {
	sections := sectionsOf(program)
	t := Tabs{Responses: calls(sections, "responses"), Pictures: calls(sections, "screenshot")}
	walk(sections, visitor{expr: func(x ir.Expr) {
		if call, ok := x.(*ir.Builtin); ok && call.Func.Name == "download" && len(call.Args) < 3 {
			t.Downloads = t.Downloads || call.Args[0].Info().Type.Kind() == value.KindElement
		}
	}})
	walk(actionsOf(program), visitor{expr: func(x ir.Expr) {
		if call, ok := x.(*ir.Builtin); ok && call.Func.Effects == builtin.Tab|builtin.Network {
			t.Steps = true
		}
	}})
	t.Used = sectionEffects(sections...)&builtin.Tab != 0 || t.Downloads && !selectsForms(program)
	return t
}

// selectsForms reports whether the element that download is given may well be a form, which needs no browser.
func selectsForms(program *ir.Program) bool {
	texts := Strings(program)
	for _, p := range program.Patterns {
		texts = append(texts, p.Matcher.String())
	}
	return slices.ContainsFunc(texts, func(text string) bool {
		words := strings.FieldsFunc(strings.ToLower(text), func(c rune) bool { return c < 'a' || c > 'z' })
		return slices.Contains(words, "form") || slices.Contains(words, "submit") || slices.Contains(words, "input")
	})
}

// Calls reports whether the program may call a built-in.
func Calls(program *ir.Program, name string) bool { return calls(sectionsOf(program), name) }

// Browses reports whether BEGIN may load a page in the program's own tab.
func Browses(program *ir.Program) bool { return calls([]*ir.Func{program.Begin}, "browse") }

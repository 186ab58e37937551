package analysis

import (
	"slices"

	"hawk/internal/lang/ir"
)

// calls reports whether the sections may call one of the named built-ins, directly or through functions.
func calls(sections []*ir.Func, names ...string) (found bool) {
	walk(sections, visitor{expr: func(x ir.Expr) {
		if call, ok := x.(*ir.Builtin); ok && slices.Contains(names, call.Func.Name) {
			found = true
		}
	}})
	return found
}

// ActionsRequest reports whether an action may make a request of its own, and wait for the answer.
func ActionsRequest(program *ir.Program) bool {
	return calls(actionsOf(program), "fetch", "submit", "download")
}

// BringsPages reports whether BEGIN may queue a page for the patterns.
func BringsPages(program *ir.Program) bool {
	return calls([]*ir.Func{program.Begin}, "visit")
}

// ReadsJSON reports whether the program may hold numbers that a page or a file wrote as JSON.
func ReadsJSON(program *ir.Program) bool {
	return calls(sectionsOf(program), "parse_json", "find_json", "schema", "script_data", "evaluate")
}

// Package analysis answers questions about a checked program that decide how it may be run:
// what it does to the world, whether documents can be handled side by side, and
// whether a page's memory can be reused.
//
// Every answer is conservative. It covers all the code that could run, whatever
// the conditions turn out to be, so a program may be denied a freedom that would
// have been safe, but is never granted one that is not.
package analysis

import (
	"slices"

	"hawk/internal/builtin"
	"hawk/internal/lang/ir"
)

// sectionEffects returns the sum of the effects of the built-ins that the sections may
// call, directly or through functions. A nil section has none.
func sectionEffects(sections ...*ir.Func) (effects builtin.Effects) {
	walk(sections, visitor{expr: func(x ir.Expr) {
		if call, ok := x.(*ir.Builtin); ok {
			effects |= effectsOf(call)
		}
	}})
	return effects
}

// effectsOf returns the effects of one call. Only emit has forms that differ in theirs.
func effectsOf(call *ir.Builtin) builtin.Effects {
	switch {
	case call.Func.Name != "emit":
		return call.Func.Effects
	case len(call.Args) == 1:
		return builtin.Output
	}
	return builtin.Output | builtin.Files
}

// sectionsOf returns BEGIN, the actions and END, in order, without those that the program lacks.
func sectionsOf(program *ir.Program) []*ir.Func {
	sections := slices.Concat([]*ir.Func{program.Begin}, actionsOf(program), []*ir.Func{program.End})
	return slices.DeleteFunc(sections, func(section *ir.Func) bool { return section == nil })
}

func actionsOf(program *ir.Program) []*ir.Func {
	actions := make([]*ir.Func, len(program.Patterns))
	for i, pattern := range program.Patterns {
		actions[i] = pattern.Action
	}
	return actions
}

// Actions is what is known of a program's actions, with the functions that they call.
type Actions struct {
	Effects builtin.Effects

	// Globals are those that the actions mention, in the order of their slots.
	Globals []*ir.Var

	// ChangeGlobals is set if they may assign to a global, or change a table that can be reached from one.
	// Nothing else can carry a value from one document to the next, since the scope of a local
	// starts at its first assignment and ends with the action.
	ChangeGlobals bool

	// KeepViews is set if an element or a match may outlive its document: in a global, or in what is
	// queued for another page. It does not cover the last document, which END can still ask for.
	KeepViews bool
}

// Independent reports whether the actions may run on several documents at once, and print what they would
// have printed in turn. The values of a.Globals must also pass value.Share, once BEGIN has set them.
func (a Actions) Independent() bool {
	return !a.ChangeGlobals && a.Effects&^(builtin.Output|builtin.Environment) == 0
}

// OfActions analyses the actions of program.
func OfActions(program *ir.Program) Actions {
	actions := actionsOf(program)
	g := newAliasGraph(program.Globals, actions)
	result := Actions{Effects: sectionEffects(actions...), ChangeGlobals: g.assignsGlobal}
	var globalSets []*aliasSet
	for _, v := range program.Globals.Vars {
		if set, mentioned := g.vars[v]; mentioned {
			result.Globals = append(result.Globals, v)
			globalSets = append(globalSets, set)
		}
	}
	for set := range reachable(globalSets) {
		result.ChangeGlobals = result.ChangeGlobals || set.written
	}
	for set := range reachable(append(globalSets, g.queued...)) {
		result.KeepViews = result.KeepViews || set.hasView
	}
	return result
}

package types

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/habit"
	"hawk/internal/lang/token"
	"hawk/internal/text/spell"
)

// An undefinedName is a use of a variable that is not in scope.
// It is reported at the end, when its hint can draw on the whole program.
type undefinedName struct {
	name       *ast.Name
	near       string   // a similar name that is visible there
	zero       string   // if it is being changed in place, the first value to suggest for it
	declared   int      // how many locals the program had declared by then
	owner      diag.Pos // the start of its section or function
	inFunction bool
	isKey      bool // it stands as a key in a table literal
}

// maxUndefined is more than is ever shown, and bounds the search for hints.
const maxUndefined = 100

// placed returns name with what a hint needs to know of the place where it stands.
func (r *resolver) placed(name *ast.Name) undefinedName {
	return undefinedName{name: name, declared: len(r.locals), owner: r.owner, inFunction: r.fn != nil}
}

func (r *resolver) undefined(name *ast.Name) {
	if r.addUndefined(r.placed(name)) {
		r.undefinedNames[len(r.undefinedNames)-1].near = spell.Nearest(name.Text, r.visible())
	}
}

// addUndefined notes u, unless its name is noted already or there are too many. It reports whether it did.
func (r *resolver) addUndefined(u undefinedName) bool {
	sameName := func(other undefinedName) bool { return other.name.Text == u.name.Text }
	if slices.ContainsFunc(r.undefinedNames, sameName) || len(r.undefinedNames) == maxUndefined {
		return false
	}
	r.undefinedNames = append(r.undefinedNames, u)
	return true
}

// misspeltDashes reports x as one undefined name if it is words with dashes
// between them, none of which is a variable. A name may have dashes, as in unit-price,
// but one that the program never declares has been parsed as a subtraction.
func (r *resolver) misspeltDashes(x *ast.Binary) bool {
	last, _ := x.Y.(*ast.Name)
	if last == nil {
		return false
	}
	const maxDashes = 8
	part := x
	for range maxDashes {
		word, _ := part.Y.(*ast.Name)
		if part.Op != token.Minus || word == nil || word.Pos() != part.Pos()+1 || r.lookup(word.Text) != nil {
			return false
		}
		switch before := part.X.(type) {
		case *ast.Binary:
			part = before
		case *ast.Name:
			text := r.errs.Source.Text[before.Pos() : int(last.Pos())+len(last.Text)]
			if r.lookup(before.Text) != nil || strings.ContainsAny(text, " \t\n()") {
				return false
			}
			r.undefined(&ast.Name{At: before.At, Text: text})
			return true
		default:
			return false
		}
	}
	return false
}

// wordKey resolves the key of a table literal, where a bare word is JavaScript's way to write a string.
func (r *resolver) wordKey(key ast.Expr) {
	r.expr(key)
	if last := len(r.undefinedNames) - 1; last >= 0 && r.undefinedNames[last].name == key {
		r.undefinedNames[last].isKey = true
	}
}

func (r *resolver) reportUndefined() {
	for _, u := range r.undefinedNames {
		err := r.errs.Addf(u.name.Pos(), "unknown variable %s", u.name.Text).Hintf("%s", r.undefinedHint(u))
		if strings.Contains(u.name.Text, "-") {
			err.Hint += "\nto subtract, put spaces around the dash"
		}
	}
}

func (r *resolver) undefinedHint(u undefinedName) string {
	name := u.name.Text
	line := func(v *variable) int { return r.errs.Source.Line(v.first.Pos()) }
	// Of the locals with this name, take the nearest above the use, or else the first below it.
	var local *variable
	for i, v := range r.locals {
		if v.name == name && (local == nil || i < u.declared) {
			local = v
		}
	}
	switch global := r.global[name]; {
	case slices.Contains(r.locals[:u.declared], local):
		where := "above that"
		if local.owner != u.owner {
			where = "in BEGIN"
		}
		return fmt.Sprintf("%s is local to %s, where line %d sets it; to use it here, give it a first value %s",
			name, local.scopeName, line(local), where)
	case u.isKey && habit.Variable(name) == "":
		return fmt.Sprintf("a key that is a word goes in quotes: %q", name)
	case global != nil && u.inFunction:
		return fmt.Sprintf("%s is first set on line %d, and a function sees only the globals above it",
			name, line(global))
	case global != nil:
		return fmt.Sprintf("%s has no value until its assignment on line %d; give it one before this, in BEGIN",
			name, line(global))
	case habit.Variable(name) != "":
		return habit.Variable(name)
	case u.near != "":
		return "did you mean " + u.near + "?"
	case u.zero != "":
		return fmt.Sprintf("give it a first value: BEGIN { %s = %s }", name, u.zero)
	case local != nil:
		return fmt.Sprintf("%s has no value until its assignment on line %d; "+
			"to keep one between matches, give it a first value in BEGIN", name, line(local))
	case r.functions[name] != nil || builtin.Lookup(name) != nil:
		return fmt.Sprintf("to call the function, write %s(...); for a string, %q", name, name)
	}
	return fmt.Sprintf("assign to it first, or pass it in with -v %s=...; for a string, write %q", name, name)
}

func (r *resolver) undefinedFunction(call *ast.Call) {
	err := r.errs.Addf(call.Pos(), "unknown function %s", call.Name)
	if r.errs.Overflows() {
		return
	}
	known := slices.Sorted(maps.Keys(r.functions))
	for f := range builtin.All() {
		known = append(known, f.Name)
	}
	near := spell.Nearest(call.Name, known)
	equivalent := builtin.Lookup(habit.Function(call.Name))
	switch {
	case r.functions[call.Name] != nil:
		err.Hintf("%s is declared in END, and seen only there; declare it between sections", call.Name)
	case habit.Call(call.Name) != "":
		err.Hintf("%s", habit.Call(call.Name))
	case equivalent != nil:
		err.Hintf("did you mean %s?\n%s", equivalent.Name, equivalent.UsageHint())
	case r.lookup(call.Name) != nil:
		err.Hintf("%s is a variable; to read a table, write %[1]s[key]", call.Name)
	case near != "":
		err.Hintf("did you mean %s?", near)
	}
}

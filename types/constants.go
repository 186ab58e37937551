package types

import (
	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// The names null, true and false are not keywords, since a program may have
// variables of those names. They stand for JSON's values wherever it has none.

// constant returns the value that name has if no variable hides it.
func constant(name string) (v value.Value, ok bool) {
	switch name {
	case "null":
		return value.Null(), true
	case "true", "false":
		return value.Bool(name == "true"), true
	}
	return v, false
}

// checkConstantsAreNotHidden reports a null, true or false that was taken for the constant, although a
// global, or a local of the same section or function, has that name. The writer probably meant the
// variable, and read it where it has no value.
func (r *resolver) checkConstantsAreNotHidden() {
	type local struct {
		name  string
		owner diag.Pos
	}
	declared := map[local]bool{}
	for _, v := range r.locals {
		if _, ok := constant(v.name); ok {
			declared[local{v.name, v.owner}] = true
		}
	}
	for _, use := range r.constantUses {
		if name := use.name.Text; r.global[name] != nil || declared[local{name, use.owner}] {
			r.addUndefined(use)
		}
	}
}

// isNull reports whether x is the word null.
func (x *operand) isNull() bool {
	c, ok := x.node.(*ir.Const)
	return ok && c.Value.Kind() == value.KindNull
}

// isBool reports whether x is the word true or false.
func (x *operand) isBool() bool {
	c, ok := x.node.(*ir.Const)
	return ok && c.Value.Kind() == value.KindBool
}

// neverFits reports whether x is a constant that would fail the run-time check for a type other than any.
func (x *operand) neverFits(want *term) bool {
	return x.isNull() || x.isBool() && !want.isNumber()
}

// describe returns what x is, as a message names it: "null", "a table string".
func (x *operand) describe() string {
	if x.isNull() || x.isBool() {
		return x.node.(*ir.Const).Value.String()
	}
	return x.typ.describe()
}

// compareWithNull checks other == null. Only an any can be null, so with another type the answer is fixed,
// and the writer must mean some other test. A function's variable is excused: another call may make it an any.
func (c *checker) compareWithNull(x *ast.Binary, other *operand) {
	if x.Op != token.Equal && x.Op != token.NotEqual {
		c.errorf(x.Pos(), "null has no order, so '%s' cannot take it", x.Op).Hintf("write == null, or != null")
		return
	}
	c.whenKnown([]*term{other.typ}, func() {
		excused := c.instance.fn != nil && other.source != nil && !other.typ.isView()
		if other.typ.is(value.KindAny) || excused {
			return
		}
		err := c.errorf(x.Pos(), "%s is never null", other.typ.describe())
		switch _, isEntry := other.node.(*ir.Index); {
		case isEntry:
			err.Hintf("to test that it is there, write exists(...)")
		case other.typ.isView():
			err.Hintf("to test that it was found, write exists(...)")
		case other.typ.is(value.KindString):
			err.Hintf(`missing text is ""`)
		case other.typ.is(value.KindTable):
			err.Hintf("to test that it is empty, write length(...) == 0")
		default:
			err.Hintf("number(s, null) gives null where the text has no number")
		}
	})
}

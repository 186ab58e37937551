package types

import (
	"errors"
	"slices"

	"hawk/internal/builtin"
	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

func formsTaking(b *builtin.Func, args int) (forms []*builtin.Form) {
	for i := range b.Forms {
		if b.Forms[i].Signature().Takes(args) {
			forms = append(forms, &b.Forms[i])
		}
	}
	return forms
}

// A builtinCall is a call of a built-in that is being matched to its forms.
type builtinCall struct {
	node  *ir.Builtin
	args  []*operand
	forms []form // those that take this many arguments
}

type form struct {
	*builtin.Form
	sig builtin.Signature
}

func (c *checker) builtinCall(x *ast.Call, b *builtin.Func) *operand {
	if b.Name == "exists" {
		if entry, ok := x.Args[0].(*ast.Index); ok {
			return c.operand(x, &ir.Exists{Entry: c.index(entry, reading).node.(*ir.Index)}, known(value.KindInt))
		}
	}
	call := &builtinCall{node: &ir.Builtin{Func: b}}
	for i, arg := range x.Args {
		call.args = append(call.args, c.container(arg, access(i == 0 && b.Mutates)))
	}
	call.node.Args = nodesOf(call.args)
	for _, f := range formsTaking(b, len(x.Args)) {
		if sig := f.Signature(); hasItsNulls(sig, call.args) {
			call.forms = append(call.forms, form{f, sig})
		}
	}

	result := c.newUnknown(pending, x.Pos())
	t := c.when(func() *term {
		wait, valid := firstUnknown(call.needed())
		if wait == nil && valid {
			c.settle(result, c.chooseForm(call))
		} else if !valid {
			c.settle(result, invalidTerm())
		}
		return wait
	})
	c.hunchArguments(t, call)
	c.finally(func() { c.checkLiterals(call) })
	first := call.forms[0].sig.Result
	if result.unknown() && first.Class == builtin.Exact && !slices.ContainsFunc(call.forms, func(f form) bool { return f.sig.Result != first }) {
		result = termOf(first.Type) // there is no need to wait
	}
	return c.operand(x, call.node, result)
}

// hasItsNulls reports whether args have the word null wherever sig asks for it. That needs no
// types, so a form for null never delays the result of a call that does not use it.
func hasItsNulls(sig builtin.Signature, args []*operand) bool {
	for i, arg := range args {
		if sig.Param(i).Class == builtin.Null && !arg.isNull() {
			return false
		}
	}
	return true
}

// needed returns the terms that must be known before a form can be chosen.
func (call *builtinCall) needed() (terms []*term) {
	for i, arg := range call.args {
		for _, f := range call.forms {
			switch p := f.sig.Param(i); {
			case p.Class == builtin.Anything, p.Class == builtin.Elem, p.Class == builtin.Null:
			case p.Type.Kind() == value.KindTable:
				core, _ := arg.typ.core()
				terms = append(terms, core)
			default:
				terms = append(terms, arg.typ)
			}
		}
	}
	return terms
}

// hunchArguments registers that an open argument may have the type that the first form wants.
func (c *checker) hunchArguments(t *task, call *builtinCall) {
	strength := usedAs
	if len(call.forms) > 1 {
		strength = usedLike
	}
	for i, arg := range call.args {
		switch p := call.forms[0].sig.Param(i); {
		case p.Class == builtin.Table && call.node.Func.Mutates:
			c.hunchTable(t, writtenThrough, arg)
		case p.Class == builtin.Table:
			c.hunchTable(t, strength, arg)
		case p.Type.Kind() == value.KindElement:
			c.hunch(t, usedAsElement, []*term{arg.typ}, func() bool { return c.guessOpen(arg.typ, termOf(p.Type)) })
		case p.Type.Kind() != value.KindVoid:
			c.hunch(t, strength, []*term{arg.typ}, func() bool {
				have, want := strip(arg.typ, termOf(p.Type))
				return c.guessOpen(have, want)
			})
		}
	}
}

// A fit says how well arguments suit a form, the best first.
type fit int

const (
	exact fit = iota
	converted
	misfit
)

// fitOf rates an argument of a known type. An any fits everything, subject to a check when it runs.
func fitOf(b *builtin.Func, p builtin.Pattern, x *operand) (f fit, checkedLater bool) {
	arg := x.typ
	if p.Class == builtin.Null {
		return exact, false // see hasItsNulls
	}
	if p.Class == builtin.Anything || p.Class == builtin.Elem || p.Type.Kind() == value.KindAny && arg.is(value.KindAny) {
		return exact, false
	}
	if x.isNull() {
		return misfit, false
	}
	if arg.is(value.KindAny) {
		return exact, true
	}
	wantsTable := p.Class == builtin.Table || p.Type == value.TableOf(value.KindAny.Type())
	switch {
	case p.Class == builtin.Key && isKey(arg), p.Class == builtin.Table && arg.is(value.KindTable):
		return exact, false
	case p.Type.Kind() != value.KindVoid && identical(arg, termOf(p.Type)):
		return exact, false
	case p.Type.Kind() == value.KindDouble && arg.is(value.KindInt),
		arg.isView() && !b.Mutates && (wantsTable || p.Type == value.TableOf(value.KindString.Type())):
		return converted, false
	}
	return misfit, false
}

// chooseForm fills in the forms that may serve call, and returns the type of its result.
func (c *checker) chooseForm(call *builtinCall) *term {
	var result *term
	for _, f := range call.candidates() {
		elem := call.elem(f)
		if result == nil {
			c.useElem(call, f, elem)
		}
		call.node.Forms = append(call.node.Forms, f.Form)
		typ := termOf(f.sig.Result.Type)
		switch f.sig.Result.Class {
		case builtin.Elem:
			typ = elem
		case builtin.Table:
			typ = tableOf(elem)
		}
		if result != nil && !identical(result, typ) {
			typ = known(value.KindAny)
		}
		result = typ
	}
	if result == nil {
		c.misfit(call)
		return invalidTerm()
	}
	return result
}

// candidates returns the forms that the arguments may fit, in the order to try them.
func (call *builtinCall) candidates() (forms []form) {
	for _, want := range []fit{exact, converted} {
		for _, f := range call.forms {
			worst, certain := exact, true
			for i, arg := range call.args {
				fit, checkedLater := fitOf(call.node.Func, f.sig.Param(i).Pattern, arg)
				worst, certain = max(worst, fit), certain && !checkedLater
			}
			if worst != want {
				continue
			}
			if forms = append(forms, f); certain {
				return forms
			}
		}
	}
	return forms
}

// elem returns the T of form f: the value type of its table argument.
func (call *builtinCall) elem(f form) *term {
	for i, arg := range call.args {
		if f.sig.Param(i).Class == builtin.Table {
			return entryType(arg.typ)
		}
	}
	return known(value.KindAny)
}

// useElem holds the arguments of type T to elem.
func (c *checker) useElem(call *builtinCall, f form, elem *term) {
	b := call.node.Func
	c.finally(func() { call.node.Elem = elem.ground() })
	for i, arg := range call.args {
		p := f.sig.Param(i)
		if p.Class != builtin.Elem {
			continue
		}
		dst := entriesOf(elem)
		if !b.Mutates {
			dst = sink{typ: elem, mismatch: func(want, have *term) *diag.Error {
				return diag.Errorf("%s needs %s for %s, like the table's values, not %s", b.Name, want.named(), p.Name, have.named()).
					Hintf("%s", b.UsageHint())
			}}
		}
		c.assign(dst, arg)
	}
}

// checkLiterals lets a built-in look at its arguments, now that their types are final.
func (c *checker) checkLiterals(call *builtinCall) {
	b := call.node.Func
	if b.Check == nil || len(call.node.Forms) == 0 {
		return
	}
	args := make([]builtin.Arg, len(call.args))
	for i, x := range call.args {
		var ok bool
		if args[i], ok = argOf(x); !ok {
			return
		}
	}
	i, err := b.Check(args)
	if err == nil {
		return
	}
	pos := call.args[i].start
	if inner, ok := errors.AsType[*builtin.ArgError](err); ok {
		pos = inner.Pos
	}
	placed, ok := errors.AsType[*diag.Error](err)
	if !ok {
		placed = diag.Errorf("%v", err)
	}
	c.report(pos, placed)
}

// argOf returns what is known of x before the run. It fails if x holds a mistake, which is reported already.
func argOf(x *operand) (arg builtin.Arg, ok bool) {
	if core, _ := x.typ.core(); core.state != isKnown {
		return arg, false
	}
	arg = builtin.Arg{Pos: x.start, Type: x.typ.ground()}
	if c, isConst := x.node.(*ir.Const); isConst {
		arg.IsLiteral, arg.Literal = true, c.Value
		return arg, c.Value.Kind() != value.KindRegex || c.Value.Regex() != nil
	}
	if x.literal == nil {
		return arg, true
	}
	arg.Entries = make([]builtin.ArgEntry, len(x.literal.values))
	for i, v := range x.literal.values {
		entry := &arg.Entries[i]
		if entry.Value, ok = argOf(v); !ok {
			return arg, false
		}
		if x.literal.keys == nil {
			entry.Key = builtin.Arg{Pos: v.start, Type: value.KindInt.Type(), IsLiteral: true, Literal: value.Int(int32(i))}
		} else if entry.Key, ok = argOf(x.literal.keys[i]); !ok {
			return arg, false
		}
	}
	return arg, true
}

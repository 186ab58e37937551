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

// A builtinCall is a call of a built-in that is being matched to its forms, which are its overloads.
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
		mode := reading
		if i == 0 && b.Mutates {
			mode = writing
		}
		call.args = append(call.args, c.container(arg, mode))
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
			c.bind(result, c.chooseForm(call))
		} else if !valid {
			c.bind(result, invalidTerm())
		}
		return wait
	})
	c.guessArguments(t, call)
	c.finally(func() { c.checkLiterals(call) })
	if typ, ok := call.fixedResult(); ok && result.unknown() {
		return c.operand(x, call.node, termOf(typ))
	}
	return c.operand(x, call.node, result)
}

// fixedResult returns the type of the result if it does not depend on the arguments, and so need not wait for them.
func (call *builtinCall) fixedResult() (typ value.Type, ok bool) {
	first := call.forms[0].sig.Result
	differs := slices.ContainsFunc(call.forms, func(f form) bool { return f.sig.Result != first })
	return first.Type, first.Class == builtin.Exact && !differs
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

// needed returns the terms that must be known before a form can be chosen. A parameter that takes
// every type needs none. One that takes a particular type of table needs the table's values too.
func (call *builtinCall) needed() (terms []*term) {
	for i, arg := range call.args {
		for _, f := range call.forms {
			switch p := f.sig.Param(i); {
			case p.Class == builtin.Anything, p.Class == builtin.Elem, p.Class == builtin.Null:
			case p.Type.Kind() == value.KindTable:
				inner, _ := arg.typ.innermost()
				terms = append(terms, inner)
			default:
				terms = append(terms, arg.typ)
			}
		}
	}
	return terms
}

// guessArguments offers the guess that an open argument has the type that the first form wants.
func (c *checker) guessArguments(t *task, call *builtinCall) {
	basis := usedAs
	if len(call.forms) > 1 {
		basis = usedLike
	}
	for i, arg := range call.args {
		switch p := call.forms[0].sig.Param(i); {
		case p.Class == builtin.Table && call.node.Func.Mutates:
			c.guessTable(t, flowsIn, arg)
		case p.Class == builtin.Table:
			c.guessTable(t, basis, arg)
		case p.Type.Kind() == value.KindElement:
			c.addGuess(t, usedAsElement, []*term{arg.typ}, func() { c.assumeOpen(arg.typ, termOf(p.Type)) })
		case p.Type.Kind() != value.KindVoid:
			c.addGuess(t, basis, []*term{arg.typ}, func() { c.assumeOpen(unwrap(arg.typ, termOf(p.Type))) })
		}
	}
}

// A fit says how well arguments suit a form, the best first.
type fit int

const (
	exact fit = iota
	converted
	noFit
)

// fitOf rates the argument x, whose type is known, against the parameter p of b.
// An any fits every parameter, but must then be checked when the call runs, which checkedLater reports.
func fitOf(b *builtin.Func, p builtin.Pattern, x *operand) (f fit, checkedLater bool) {
	arg := x.typ
	wantsTable := p.Class == builtin.Table || p.Type == value.TableOf(value.KindAny.Type())
	switch {
	case p.Class == builtin.Anything, p.Class == builtin.Elem, p.Type.Kind() == value.KindAny && arg.is(value.KindAny),
		p.Class == builtin.Null: // A form without its null was dropped, by hasItsNulls.
		return exact, false
	case x.isNull():
		return noFit, false
	case arg.is(value.KindAny):
		return exact, true
	case p.Class == builtin.Key && isKey(arg), p.Class == builtin.Table && arg.is(value.KindTable),
		p.Type.Kind() != value.KindVoid && identical(arg, termOf(p.Type)):
		return exact, false
	case p.Type.Kind() == value.KindDouble && arg.is(value.KindInt),
		arg.isView() && !b.Mutates && (wantsTable || p.Type == value.TableOf(value.KindString.Type())):
		return converted, false
	}
	return noFit, false
}

// chooseForm fills in the forms that may serve call, and returns the type of its result. There are several
// only if an argument is an any. The interpreter then picks one, and the result is any if theirs differ.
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
		c.reportBadArgument(call)
		return invalidTerm()
	}
	return result
}

// candidates returns the forms that the arguments may fit, in the order to try them: those that
// need no conversion first. The list ends at a form that is certain to fit.
func (call *builtinCall) candidates() (forms []form) {
	for _, want := range []fit{exact, converted} {
		for _, f := range call.forms {
			worst := exact
			certain := true
			for i, arg := range call.args {
				fit, checkedLater := fitOf(call.node.Func, f.sig.Param(i).Pattern, arg)
				worst = max(worst, fit)
				certain = certain && !checkedLater
			}
			if worst != want {
				continue
			}
			forms = append(forms, f)
			if certain {
				return forms
			}
		}
	}
	return forms
}

// elem returns what T stands for in a signature such as (t table T, v T): the value type of the table argument.
func (call *builtinCall) elem(f form) *term {
	for i, arg := range call.args {
		if f.sig.Param(i).Class == builtin.Table {
			return entryType(arg.typ)
		}
	}
	return known(value.KindAny)
}

// useElem checks that the arguments of type T have the type elem.
func (c *checker) useElem(call *builtinCall, f form, elem *term) {
	b := call.node.Func
	c.finally(func() { call.node.Elem = elem.finalType() })
	for i, arg := range call.args {
		p := f.sig.Param(i)
		if p.Class != builtin.Elem {
			continue
		}
		dst := toEntries(elem)
		if !b.Mutates {
			dst = destination{typ: elem, isDefault: true, mismatch: func(want, have *term) *diag.Error {
				const format = "%s needs %s for %s, like the table's values, not %s"
				return diag.Errorf(format, b.Name, want.describe(), p.Name, have.describe()).Hintf("%s", b.UsageHint())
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
		args[i], ok = argOf(x)
		if !ok {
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
	c.report(pos, diag.Of(err))
}

// argOf returns what is known of x before the run. It fails if x holds a mistake, which is reported already.
func argOf(x *operand) (arg builtin.Arg, ok bool) {
	if inner, _ := x.typ.innermost(); inner.state != isKnown {
		return arg, false
	}
	arg = builtin.Arg{Pos: x.start, Type: x.typ.finalType()}
	if c, isConst := x.node.(*ir.Const); isConst {
		arg.IsLiteral = true
		arg.Literal = c.Value
		return arg, c.Value.Kind() != value.KindRegex || c.Value.Regex() != nil
	}
	if x.literal == nil {
		return arg, true
	}
	arg.Entries = make([]builtin.ArgEntry, len(x.literal.values))
	for i, v := range x.literal.values {
		position := value.Int(int32(i))
		key, keyOK := builtin.Arg{Pos: v.start, Type: position.Type(), IsLiteral: true, Literal: position}, true
		if x.literal.keys != nil {
			key, keyOK = argOf(x.literal.keys[i])
		}
		entry, ok := argOf(v)
		if !ok || !keyOK {
			return arg, false
		}
		arg.Entries[i] = builtin.ArgEntry{Key: key, Value: entry}
	}
	return arg, true
}

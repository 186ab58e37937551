package types

import (
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

// An operand is a checked expression.
type operand struct {
	node    ir.Expr
	typ     *term
	start   diag.Pos
	literal *literal  // if it is a table literal
	source  *variable // if it is a variable
}

// explain returns hint, unless x is a string that its reader is likely to take for something else.
func (x *operand) explain(hint string) string {
	switch v := x.source; {
	case v == nil:
	case v.first == nil:
		return "a value from -v is a string; for a number, write number(" + v.name + ") or int(" + v.name + ")"
	case v.loop != nil && v.loop.Value == nil:
		return v.name + " is the loop's key, a string; for the values, write for (i, " + v.name + " in ...), and for a number, int(" + v.name + ")"
	case v.loop != nil:
		return v.name + " is the loop's key, a string, for a list too; for a number, write int(" + v.name + ")"
	}
	return hint
}

// A literal is a table literal. Nothing else refers to its table yet, so it
// can take on the type that its place wants: {1, 2} for a table double.
type literal struct {
	keys   []*operand // none in a list
	values []*operand
	typing *task // finds its value type, if nothing else does
}

// A sink is a place that a value flows into.
type sink struct {
	typ *term
	// decides is set for a table's entries: the first store settles an open type.
	// Anywhere else, a value is only a hunch about it.
	decides bool
	// junction is set for the result of one, and names it.
	junction site
	// mismatch words the error for a value that does not fit.
	mismatch func(want, have *term) *diag.Error
}

// owns reports whether want is a guess about this very place, and not one
// that it got with a value: x = f(1); x = 0.5 says nothing of f.
func (dst sink) owns(want *term) bool {
	if dst.decides {
		return want.guessed == open || want.guessed == pending && want.stored
	}
	return want.guessed == pending && want.origin == dst.junction
}

// assign checks that src can flow into dst, settling what unknowns it can.
func (c *checker) assign(dst sink, src *operand) {
	t := c.when(func() *term { return c.tryAssign(dst, src) })
	if t.done {
		return
	}
	both := []*term{dst.typ, src.typ}
	c.hunch(t, storedLater, both, func() bool {
		return dst.typ.get().state == open && src.typ.get().state == isKnown && c.guess(dst.typ, src.typ)
	})
	c.hunch(t, passedAsAny, both, func() bool {
		core, _ := src.typ.core()
		return dst.typ.is(value.KindAny) && !core.blocked && c.guessOpen(core, dst.typ)
	})
	c.hunch(t, usedAs, both, func() bool {
		return dst.typ.get().state == isKnown && !dst.typ.is(value.KindAny) && c.guessOpen(src.typ, dst.typ)
	})
}

func (c *checker) tryAssign(dst sink, src *operand) (wait *term) {
	want, have := dst.typ.get(), src.typ.get()
	switch {
	case want == have:
		return nil
	case want.state == invalid || have.state == invalid:
		if core, _ := want.core(); core.state == open {
			c.settle(core, have)
		}
		return nil
	case have.unknown():
		if dst.decides {
			want.blocked, want.stored = true, true
		}
		return have
	case have.holds(want):
		c.selfHolding(src, want)
		return nil
	case want.unknown():
		if !c.storeSettles(dst, have) {
			want.stored = want.stored || dst.decides
			return want
		}
		c.settle(want, &term{kind: have.kind, elem: have.elem})
		return nil
	case want.is(value.KindAny):
		return c.passAsAny(src)
	case want.is(value.KindTable) && have.is(value.KindTable):
		return c.assignTable(dst, src)
	case want.kind == have.kind, want.is(value.KindDouble) && have.is(value.KindInt):
		return nil
	case dst.owns(want) && c.revise(want, have):
		return nil
	case have.is(value.KindAny) && src.neverFits(want):
		c.errorf(src.start, "expected %s, found %s", want.named(), src.named()).
			Hintf("only an any can be %s: start a variable as null, or a table as record()", src.named())
		return nil
	case have.is(value.KindAny): // It is checked when it runs.
		return nil
	}
	c.report(src.start, dst.mismatch(want, have))
	return nil
}

// storeSettles reports whether a value of type have decides the unknown type of
// dst now. An int defers to an earlier store that waits, since that may be a double:
// if (exists(c[k])) c[k] = c[k] + 0.5; else c[k] = 0
func (c *checker) storeSettles(dst sink, have *term) bool {
	want := dst.typ.get()
	if want.state != open {
		return false
	}
	return !have.is(value.KindInt) || dst.decides && !want.blocked
}

// passAsAny lets src flow into any. The wait keeps alive the hunch that an open table there holds any.
func (c *checker) passAsAny(src *operand) (wait *term) {
	if src.literal != nil {
		c.adopt(src, known(value.KindAny))
	} else if core, _ := src.typ.core(); core.unknown() {
		return core
	}
	return nil
}

// assignTable makes two table types the same. Tables are shared, so nothing less is safe.
func (c *checker) assignTable(dst sink, src *operand) (wait *term) {
	want, have := strip(dst.typ, src.typ)
	switch elem := dst.typ.get().elem; {
	case identical(want, have), want.state == invalid, have.state == invalid:
	case want.holds(have):
		c.selfHolding(src, have)
	case have.holds(want):
		c.selfHolding(src, want)
	case want.ofLiteral && want.guessed == pending && c.revise(want, have):
	case src.literal != nil && !elem.unknown():
		c.adopt(src, elem)
	case have.state == open:
		c.settle(have, want)
	case want.state == open:
		c.settle(want, have)
	case have.state == pending:
		return have
	case want.state == pending:
		return want
	case want.guessed != open || !c.revise(want, have):
		c.report(src.start, dst.mismatch(dst.typ, src.typ))
	}
	return nil
}

// adopt gives the table literal src the value type elem.
func (c *checker) adopt(src *operand, elem *term) {
	if typing := src.literal.typing; typing != nil && !typing.done {
		typing.done = true
		c.settle(src.typ.elem, elem)
	}
	src.typ = tableOf(elem)
	for _, v := range src.literal.values {
		c.assign(entriesOf(elem), v)
	}
}

func (c *checker) selfHolding(src *operand, unknown *term) {
	c.errorf(src.start, "this table would have to hold tables of its own type").
		Hintf("make a table that nests to any depth with record(), not {}")
	if unknown.get().state == open {
		c.settle(unknown, invalidTerm())
	}
}

// entriesOf returns the sink for the entries of a table of elem.
func entriesOf(elem *term) sink {
	return sink{typ: elem, decides: true, mismatch: func(want, have *term) *diag.Error {
		err := diag.Errorf("cannot store %s in %s", have.named(), tableOf(want).named())
		if want.is(value.KindInt) && have.is(value.KindDouble) {
			return err.Hintf("its first value made it a table int; write that as a double, such as 0.0, or start from record(), which holds values of any type")
		}
		return err.Hintf("a table's values have one type; to mix them, start from record() in place of {}")
	}}
}

// variableSink returns the sink for a variable.
func variableSink(name string, typ *term) sink {
	return sink{typ: typ, mismatch: func(want, have *term) *diag.Error {
		err := diag.Errorf("%s is %s, and cannot be given %s", name, want.named(), have.named())
		switch {
		case want.is(value.KindInt) && have.is(value.KindDouble):
			return err.Hintf("a variable keeps the type of its first value; write that as a double, such as 0.0, or convert this with int(...)")
		case want.isNumber() && have.is(value.KindString):
			return err.Hintf("to read a number from text, write int(s), or number(s) into a variable that starts as 0.0")
		case want.is(value.KindString) && have.isView():
			return err.Hintf("its text is text(...)")
		}
		return err.Hintf("a variable keeps the type of its first value; use another variable")
	}}
}

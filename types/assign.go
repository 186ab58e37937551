package types

import (
	"fmt"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

// An operand is a checked expression.
type operand struct {
	node    ir.Expr
	typ     *term
	start   diag.Pos
	literal *literal  // set if the expression is a table literal
	source  *variable // set if it is a variable
}

// whyStringOr returns a hint that says why x is a string, if it is one that its writer is
// likely to have taken for a number. Otherwise it returns the given hint.
func (x *operand) whyStringOr(hint string) string {
	v := x.source
	switch {
	case x.isDate():
		return dateHint
	case v == nil:
		return hint
	case v.first == nil:
		return fmt.Sprintf("a value from -v is a string; for a number, write number(%s) or int(%[1]s)", v.name)
	case v.loop != nil && v.loop.Value == nil:
		return fmt.Sprintf("%s is the loop's key, a string; for the values, write for (i, %[1]s in ...), "+
			"and for a number, int(%[1]s)", v.name)
	case v.loop != nil:
		return fmt.Sprintf("%s is the loop's key, a string, for a list too; for a number, write int(%[1]s)", v.name)
	}
	return hint
}

const dateHint = "a date is a string; for its seconds, write timestamp(...)"

// isDate reports whether x is a call that gives a date.
func (x *operand) isDate() bool {
	call, ok := x.node.(*ir.Builtin)
	return ok && call.Func != nil && (call.Func.Name == "now" || call.Func.Name == "date")
}

// A literal is a table literal. Nothing else refers to its table yet, so it
// can take on the type that its place wants: {1, 2} for a table double.
type literal struct {
	keys   []*operand // a list has none
	values []*operand
	typing *task // the join that finds the value type, if one is needed; retypeLiteral cancels it
}

// A destination is a place that a value flows into.
type destination struct {
	typ *term
	// isEntry is set for the entries of a table, where even an int decides an open type.
	// A variable shares that open type after x = t[k], but x = 0 does not prove that t
	// holds ints, since an int also fits a double. There an int is only grounds for a guess.
	isEntry bool
	// isDefault is set for a value that stands in for a missing entry, as in get(t, k, 0.5).
	isDefault bool
	// join is set if the place is the result of a [join]. It is the origin of that result.
	join site
	// mismatch words the error for a value that does not fit.
	mismatch func(want, have *term) *diag.Error
}

// mayRevise reports whether a value of type have, which does not fit the type want of dst,
// may correct want in the next round. If not, the value is a mistake in the program.
//
// It may only if want was guessed for this very place. A guessed type also travels with values:
// after x = f(1), x has the type that was guessed for f, but x = 0.5 says nothing of f.
func (dst destination) mayRevise(want, have *term) bool {
	switch want.grounds {
	case firstStore: // After t[a] = 0, both t[b] = 0.5 and get(t, b, 0.5) make t hold doubles.
		return (dst.isEntry || dst.isDefault) && have.is(value.KindDouble)
	case guessedEntries: // In c[k] = c[k] + 0.5, the store corrects the guess that c holds ints.
		return dst.isEntry
	case guessedResult: // The result of f is guessed from its return 0, and return f(n) + 0.5 corrects that.
		if !dst.isEntry {
			return dst.join == want.origin
		}
		// So does the store in t = {f(n)}; t[1] = 0.5; return t[0]. It had to wait for f, so it is in the cycle.
		return want.stored
	}
	return false
}

// assign checks that src can flow into dst, and binds what unknowns it can.
func (c *checker) assign(dst destination, src *operand) {
	t := c.when(func() *term { return c.tryAssign(dst, src) })
	if t.done {
		return
	}
	// The task waits. Guess that an open destination has the type of the value, or else that
	// an open table in the value holds any, or else that an open value has the type of its destination.
	both := []*term{dst.typ, src.typ}
	c.addGuess(t, flowsIn, both, func() {
		if src.typ.resolve().state == isKnown {
			c.assumeOpen(dst.typ, src.typ)
		}
	})
	c.addGuess(t, passedAsAny, both, func() {
		if inner, _ := src.typ.innermost(); dst.typ.is(value.KindAny) && !inner.storeWaits {
			c.assumeOpen(inner, dst.typ)
		}
	})
	c.addGuess(t, usedAs, both, func() {
		if dst.typ.resolve().state == isKnown && !dst.typ.is(value.KindAny) {
			c.assumeOpen(src.typ, dst.typ)
		}
	})
}

// tryAssign is the task of assign. It returns the unknown to wait for, if there is one.
func (c *checker) tryAssign(dst destination, src *operand) (wait *term) {
	want, have := dst.typ.resolve(), src.typ.resolve()
	switch {
	case want == have:
		return nil
	case want.state == invalid || have.state == invalid:
		// The mistake is reported already. An open type that stayed open would be guessed, and cause more errors.
		if inner, _ := want.innermost(); inner.state == open {
			c.bind(inner, have)
		}
		return nil
	case have.unknown():
		if dst.isEntry {
			want.stored = true
			want.storeWaits = true
		}
		return have
	case have.contains(want):
		c.reportInfiniteType(src, want)
		return nil
	case want.unknown():
		if !c.storeDecides(dst, have) {
			want.stored = want.stored || dst.isEntry
			return want
		}
		c.decide(want, have)
		return nil
	case want.is(value.KindAny):
		return c.passAsAny(src)
	case want.is(value.KindTable) && have.is(value.KindTable):
		return c.assignTable(dst, src)
	case want.kind == have.kind, want.is(value.KindDouble) && have.is(value.KindInt):
		return nil
	case dst.mayRevise(want, have) && c.revise(want, have):
		return nil
	case have.is(value.KindAny) && src.neverFits(want):
		c.errorf(src.start, "expected %s, found %s", want.describe(), src.describe()).
			Hintf("only an any can be %s: start a variable as null, or a table as record()", src.describe())
		return nil
	case have.is(value.KindAny): // It is checked when it runs.
		return nil
	}
	c.report(src.start, dst.mismatch(want, have))
	return nil
}

// storeDecides reports whether a value of type have decides the unknown type of
// dst now. An int defers to an earlier store that waits, since that may be a double:
// if (exists(c[k])) c[k] = c[k] + 0.5; else c[k] = 0
func (c *checker) storeDecides(dst destination, have *term) bool {
	want := dst.typ.resolve()
	if want.state != open {
		return false
	}
	return !have.is(value.KindInt) || dst.isEntry && !want.storeWaits
}

// decide binds the open term u to the type of the first value that is stored.
func (c *checker) decide(u, first *term) {
	u, first = u.resolve(), first.resolve()
	typ := &term{kind: first.kind, elem: first.elem, origin: u.origin}
	if typ.is(value.KindInt) { // An earlier round may have seen a double stored after it.
		typ.grounds = firstStore
		if c.revisions[u.origin].Kind() == value.KindDouble {
			typ = known(value.KindDouble)
		}
	}
	c.bind(u, typ)
}

// passAsAny lets src flow into any. If there is an unknown in its type it waits, though it has
// nothing left to check, so that the guess passedAsAny stays on offer.
func (c *checker) passAsAny(src *operand) (wait *term) {
	if src.literal != nil {
		c.retypeLiteral(src, known(value.KindAny))
	} else if inner, _ := src.typ.innermost(); inner.unknown() {
		return inner
	}
	return nil
}

// assignTable makes two table types the same. A table is passed by reference, so a table int cannot
// serve as a table double: a double could be stored through the new name. If the two differ, one side must give
// way. After t = {0.5}, the literal does in t = {1, 2}, and the open type of u does in u = {}; t = u.
func (c *checker) assignTable(dst destination, src *operand) (wait *term) {
	want, have := unwrap(dst.typ, src.typ)
	switch {
	case identical(want, have), want.isInvalid(), have.isInvalid():
	case want.contains(have):
		c.reportInfiniteType(src, have)
	case have.contains(want):
		c.reportInfiniteType(src, want)
	case c.literalGivesWay(dst, src):
	default:
		return c.unknownGivesWay(dst, src)
	}
	return nil
}

// literalGivesWay changes the type of a literal on either side of an assignment of tables, and reports whether it did.
func (c *checker) literalGivesWay(dst destination, src *operand) bool {
	// The destination is asked first. In fun f(n) { t = {n, f(n)}; t = {0.5}; return t[0] }, t is guessed to hold
	// ints, from n. The second literal corrects that guess. Retyped to it, it would be reported as a mistake.
	want, have := unwrap(dst.typ, src.typ)
	if want.ofLiteral && want.grounds == guessedResult && c.revise(want, have) {
		return true
	}
	elem := dst.typ.resolve().elem
	if src.literal == nil || elem.unknown() {
		return false
	}
	c.retypeLiteral(src, elem)
	return true
}

// unknownGivesWay makes two table types the same by what is least settled inside them. An open type is free to be
// anything, a pending one will be known later, and a guess can be revised at the cost of another round.
func (c *checker) unknownGivesWay(dst destination, src *operand) (wait *term) {
	switch want, have := unwrap(dst.typ, src.typ); {
	case have.state == open:
		c.bind(have, want)
	case want.state == open:
		c.bind(want, have)
	case have.state == pending:
		return have
	case want.state == pending:
		return want
	case want.grounds == guessedEntries && c.revise(want, have):
	default:
		c.report(src.start, dst.mismatch(dst.typ, src.typ))
	}
	return nil
}

// retypeLiteral gives the table literal src the value type elem, and checks its values against that.
func (c *checker) retypeLiteral(src *operand, elem *term) {
	if typing := src.literal.typing; typing != nil && !typing.done {
		typing.done = true
		c.bind(src.typ.elem, elem)
	}
	src.typ = tableOf(elem)
	for _, v := range src.literal.values {
		c.assign(toEntries(elem), v)
	}
}

// reportInfiniteType reports that src would make unknown a table of itself.
func (c *checker) reportInfiniteType(src *operand, unknown *term) {
	c.errorf(src.start, "this table would have to hold tables of its own type").
		Hintf("make a table that nests to any depth with record(), not {}")
	if unknown.resolve().state == open {
		c.bind(unknown, invalidTerm())
	}
}

// toEntries returns the destination for the entries of a table of elem.
func toEntries(elem *term) destination {
	return destination{typ: elem, isEntry: true, mismatch: func(want, have *term) *diag.Error {
		err := diag.Errorf("cannot store %s in %s", have.describe(), tableOf(want).describe())
		if want.is(value.KindInt) && have.is(value.KindDouble) {
			return err.Hintf("it was made as a table int; " +
				"write its first value as a double, such as 0.0, " +
				"or start from record(), which holds values of any type")
		}
		return err.Hintf("a table's values have one type; to mix them, start from record() in place of {}")
	}}
}

// toVariable returns the destination for a variable.
func toVariable(name string, typ *term) destination {
	return destination{typ: typ, mismatch: func(want, have *term) *diag.Error {
		err := diag.Errorf("%s is %s, and cannot be given %s", name, want.describe(), have.describe())
		switch {
		case want.is(value.KindInt) && have.is(value.KindDouble):
			return err.Hintf("a variable keeps the type of its first value; " +
				"write that as a double, such as 0.0, or convert this with int(...)")
		case want.isNumber() && have.is(value.KindString):
			return err.Hintf("to read a number from text, write int(s), " +
				"or number(s) into a variable that starts as 0.0")
		case want.is(value.KindString) && have.isView():
			return err.Hintf("its text is text(...)")
		}
		return err.Hintf("a variable keeps the type of its first value; use another variable")
	}}
}

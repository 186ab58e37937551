package types

import (
	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

func (c *checker) unary(x *ast.Unary) *operand {
	if x.Op == token.Not {
		return c.operand(x, &ir.Unary{Op: x.Op, X: c.condition(x.X)}, known(value.KindInt))
	}
	arg := c.value(x.X)
	typ, _ := c.derive(x.Pos(), []*term{arg.typ}, func() *term {
		if isArithmetic(arg.typ) {
			return known(arg.typ.resolve().kind)
		}
		c.errorf(x.Pos(), "'-' needs a number, not %s", arg.typ.describe()).Hintf("%s", numberHint(arg.typ))
		return invalidTerm()
	})
	return c.operand(x, &ir.Unary{Op: x.Op, X: arg.node}, typ)
}

func (c *checker) binary(x *ast.Binary) *operand {
	node := &ir.Binary{Op: x.Op}
	typ := known(value.KindInt)
	if x.Op == token.And || x.Op == token.Or {
		node.X, node.Y = c.condition(x.X), c.condition(x.Y)
		return c.operand(x, node, typ)
	}
	if x.Op == token.In {
		node.X, node.Y = c.key(x.X).node, c.searched(x.Y).node
		return c.operand(x, node, typ)
	}
	left, right := c.value(x.X), c.value(x.Y)
	node.X, node.Y = left.node, right.node
	switch x.Op {
	case token.Plus, token.Minus, token.Star, token.Slash, token.Percent:
		typ = c.arithmetic(x.Pos(), x.Op, left, right)
		if x.Op == token.Plus {
			c.adviseOnKeySum(x, left, right)
			c.adviseOnKeySum(x, right, left)
			c.adviseOnDateSum(x, left, right)
		}
		if x.Op == token.Slash {
			c.adviseOnDivision(x, left, right)
		}
	case token.Match, token.NotMatch:
		c.matchOperand(x.Op, left, value.KindString)
		c.matchOperand(x.Op, right, value.KindRegex)
	default:
		c.comparison(x, left, right)
		keepDigits(x.X, left)
		keepDigits(x.Y, right)
	}
	result := c.operand(x, node, typ)
	result.start = left.start
	return result
}

// searched checks the right side of in.
func (c *checker) searched(x ast.Expr) *operand {
	table := c.value(x)
	t := c.whenKnown([]*term{table.typ}, func() {
		if entryType(table.typ) == nil {
			c.errorf(table.start, "'in' looks for a key in a table, not in %s", table.typ.describe()).
				Hintf("to look in a string, write contains(s, part)")
		}
	})
	c.guessTable(t, usedAs, table)
	return table
}

func isArithmetic(t *term) bool { return t.isNumber() || t.is(value.KindAny) }

// arithmetic returns the type of a op b.
func (c *checker) arithmetic(pos diag.Pos, op token.Kind, left, right *operand) *term {
	a, b := left.typ, right.typ
	concatenates := func() bool { return op == token.Plus && (a.is(value.KindString) || b.is(value.KindString)) }
	if concatenates() {
		return known(value.KindString) // It does not matter what the other side turns out to be.
	}
	typ, _ := c.derive(pos, []*term{a, b}, func() *term {
		either := func(kind value.Kind) bool { return a.is(kind) || b.is(kind) }
		switch {
		case concatenates():
			return known(value.KindString)
		case !isArithmetic(a) || !isArithmetic(b):
			err := c.report(pos, badArithmetic(op, a, b))
			err.Hint = left.whyStringOr(right.whyStringOr(err.Hint))
			return invalidTerm()
		case either(value.KindAny) && (op == token.Plus || !either(value.KindDouble)):
			// An any may hold an int or a double, or for + a string. Only a double beside it settles the rest.
			return known(value.KindAny)
		case either(value.KindDouble):
			return known(value.KindDouble)
		}
		return known(value.KindInt)
	})
	return typ
}

func badArithmetic(op token.Kind, a, b *term) *diag.Error {
	err := diag.Errorf("'%s' cannot take %s and %s", op, a.describe(), b.describe())
	switch {
	case op == token.Percent && a.is(value.KindString):
		return err.Hintf(`to fill in a template, write format("%%s", x); to read a number from text, number(s)`)
	case isArithmetic(a):
		return err.Hintf("%s", numberHint(b))
	}
	return err.Hintf("%s", numberHint(a))
}

// numberHint says how to get from a value of type t to a number.
func numberHint(t *term) string {
	switch {
	case t.is(value.KindString):
		return "to read a number from text, write number(s) or int(s)"
	case t.isView():
		return "to read a number from its text, write number(...)"
	case t.is(value.KindTable):
		return "its size is length(t), and push(t, v) adds to it"
	}
	return ""
}

func (c *checker) comparison(x *ast.Binary, left, right *operand) {
	switch {
	case right.isNull():
		c.compareWithNull(x, left)
		return
	case left.isNull():
		c.compareWithNull(x, right)
		return
	}
	a, b := left.typ, right.typ
	t := c.whenKnown([]*term{a, b}, func() {
		either := func(kind value.Kind) bool { return a.is(kind) || b.is(kind) }
		both := func(kind value.Kind) bool {
			return (a.is(kind) || a.is(value.KindAny)) && (b.is(kind) || b.is(value.KindAny))
		}
		equality := x.Op == token.Equal || x.Op == token.NotEqual
		if isArithmetic(a) && isArithmetic(b) || both(value.KindString) || equality && both(value.KindElement) {
			return
		}
		err := c.errorf(x.Pos(), "cannot compare %s with %s using '%s'", a.describe(), b.describe(), x.Op)
		switch {
		case either(value.KindString) && (a.isNumber() || b.isNumber()):
			err.Hintf("%s", left.whyStringOr(right.whyStringOr("convert the string with number(s) or int(s)")))
		case either(value.KindRegex):
			err.Hintf("to test a string against a regex, write s ~ /regex/")
		case either(value.KindTable):
			err.Hintf("compare its length(...), an entry, or to_json(...) of each")
		default:
			err.Hintf("compare its text(...), or test that it was found with exists(...)")
		}
	})
	c.addGuess(t, usedAs, []*term{a, b}, func() {
		if b.is(value.KindString) || b.is(value.KindElement) {
			c.assumeOpen(a, b)
		} else if a.is(value.KindString) || a.is(value.KindElement) {
			c.assumeOpen(b, a)
		}
	})
}

// keepDigits serves comparisons with ids. A number from JSON that has too many digits for a double keeps
// them, and is compared by them. So a literal such as 1234567890123456789.0 must keep its digits too.
func keepDigits(x ast.Expr, checked *operand) {
	if literal, ok := x.(*ast.Literal); ok && literal.Whole != "" {
		if id := value.SpelledDouble(literal.Value.Double(), literal.Whole); id.IsLongID() {
			checked.node.(*ir.Const).Value = id
		}
	}
}

// matchOperand checks one side of ~ or !~.
func (c *checker) matchOperand(op token.Kind, x *operand, want value.Kind) {
	t := c.whenKnown([]*term{x.typ}, func() {
		switch {
		case x.typ.is(want) || x.typ.is(value.KindAny):
		case want == value.KindRegex:
			c.errorf(x.start, "'%s' needs a regex on its right, not %s", op, x.typ.describe()).
				Hintf("write /regex/, or regex(s) to make one from a string; for plain text, contains(s, part)")
		default:
			c.errorf(x.start, "'%s' needs a string on its left, not %s", op, x.typ.describe()).
				Hintf("write text(...) ~ /regex/ for an element or a match, and string(...) for a number")
		}
	})
	c.addGuess(t, usedAs, []*term{x.typ}, func() { c.assumeOpen(x.typ, known(want)) })
}

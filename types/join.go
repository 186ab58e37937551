package types

import (
	"hawk/internal/ast"
	"hawk/internal/diag"
	"hawk/internal/ir"
	"hawk/internal/value"
)

// maxTableNesting bounds a type, and with it every walk over a term.
const maxTableNesting = 1001

// A junction is where several values must have one type: the returns of a
// function, the arms of ? :, or the values of a table literal.
type junction struct {
	result   *term // pending
	operands []*operand
	// pick returns the type for operands whose outermost kinds are known.
	pick     func(operands []*operand) *term
	mismatch func(want, have *term) *diag.Error
	// partial is how good a guess the known operands are, while others wait.
	partial strength
}

// join settles j.result, and then holds each operand to it.
func (c *checker) join(j junction) *task {
	ready := 0 // operands that are fully known
	t := c.when(func() *term {
		if only := j.operands[0].typ; len(j.operands) == 1 && only.is(value.KindTable) && !only.holds(j.result) {
			ready = 1 // there is nothing to compare it with
		}
		for ; ready < len(j.operands); ready++ {
			if core, _ := j.operands[ready].typ.core(); core.unknown() {
				return core
			}
		}
		c.settle(j.result, j.pick(j.operands))
		c.holdTo(j)
		return nil
	})
	guessFrom := func(enough func(known int) bool) func() bool {
		return func() bool {
			var operands []*operand
			for _, x := range j.operands {
				if !x.typ.unknown() && !x.typ.holds(j.result) {
					operands = append(operands, x)
				}
			}
			if !enough(len(operands)) {
				return false
			}
			typ := known(value.KindInt)
			if len(operands) > 0 {
				typ = j.pick(operands)
			}
			t.done = true
			c.guess(j.result, typ)
			c.holdTo(j)
			return true
		}
	}
	c.hunch(t, literalOfTables, guessFrom(func(known int) bool { return known == len(j.operands) }))
	c.hunch(t, j.partial, guessFrom(func(known int) bool { return known > 0 }))
	c.hunch(t, cyclic, guessFrom(func(int) bool { return true }))
	return t
}

func (c *checker) holdTo(j junction) {
	for _, x := range j.operands {
		c.assign(sink{typ: j.result, junction: j.result.origin, mismatch: j.mismatch}, x)
	}
}

// commonType picks the type of returns, or of the arms of ? :. An int and a double give a double.
func commonType(operands []*operand) *term {
	best := operands[0]
	for _, x := range operands[1:] {
		a, b := best.typ, x.typ
		if a.is(value.KindTable) && b.is(value.KindTable) {
			if best.literal == nil {
				continue // only a literal can give way
			}
			if a, b = strip(a, b); x.literal == nil {
				best = x
			}
		}
		if b.is(value.KindAny) || b.isInvalid() || a.is(value.KindInt) && b.is(value.KindDouble) {
			best = x
		}
	}
	return best.typ
}

// literalType picks the value type of a literal: any if its values differ in type.
func literalType(values []*operand) *term {
	best := values[0].typ
	for _, x := range values[1:] {
		if !compatible(best, x.typ) {
			return known(value.KindAny)
		}
		if rest, _ := strip(best, x.typ); rest.unknown() || x.typ.isInvalid() {
			best = x.typ
		}
	}
	return best
}

func (c *checker) tableLiteral(x *ast.TableLiteral) *operand {
	node, lit := &ir.Table{}, &literal{}
	for i, expr := range x.Values {
		if len(x.Keys) > 0 {
			node.Keys = append(node.Keys, c.key(x.Keys[i]).node)
		}
		v := c.value(expr)
		node.Values, lit.values = append(node.Values, v.node), append(lit.values, v)
	}
	var elem *term
	switch len(lit.values) {
	case 0:
		elem = c.newUnknown(open, x.Pos())
	case 1:
		if elem = lit.values[0].typ; elem.isInvalid() {
			return c.mistake(x)
		}
	default:
		elem = c.newUnknown(pending, x.Pos())
		lit.typing = c.join(junction{elem, lit.values, literalType, entriesOf(elem).mismatch, cyclic})
	}
	result := c.operand(x, node, c.tableOf(elem, x.Pos()))
	if result.typ.is(value.KindTable) {
		result.literal = lit
	}
	return result
}

// tableOf returns the type "table elem", unless that nests too deeply.
func (c *checker) tableOf(elem *term, pos diag.Pos) *term {
	if _, tables := elem.core(); tables >= maxTableNesting {
		return c.tooManyTables(pos)
	}
	return tableOf(elem)
}

func (c *checker) tooManyTables(pos diag.Pos) *term {
	c.errorf(pos, "tables are nested more than %d deep", maxTableNesting-1)
	return invalidTerm()
}

func (c *checker) conditional(x *ast.Conditional) *operand {
	cond, then, otherwise := c.condition(x.Cond), c.value(x.Then), c.value(x.Else)
	typ := c.newUnknown(pending, x.Pos())
	c.join(junction{typ, []*operand{then, otherwise}, commonType, func(want, have *term) *diag.Error {
		return diag.Errorf("the two sides of ':' are %s and %s", want.named(), have.named()).
			Hintf("give both one type, with string(...) for example")
	}, partlyReturned})
	return c.operand(x, &ir.Conditional{Cond: cond, Then: then.node, Else: otherwise.node}, typ)
}

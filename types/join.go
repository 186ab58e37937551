package types

import (
	"slices"

	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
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
	awaited := j.operands
	t := c.when(func() (wait *term) {
		if only := j.operands[0].typ; len(j.operands) == 1 && only.get().state != pending && !only.holds(j.result) {
			awaited = nil // there is nothing to compare it with
		}
		if awaited, wait = skipWhole(awaited); wait == nil {
			c.settle(j.result, j.pick(j.operands))
			c.holdTo(j)
		}
		return wait
	})
	about := typesOf(j.operands)
	rest := about // from the first whose outermost kind is unknown
	c.hunch(t, literalOfTables, about, func() bool {
		for len(rest) > 0 && !rest[0].unknown() {
			rest = rest[1:]
		}
		return len(rest) == 0 && c.guessJoin(t, j, len(j.operands))
	})
	c.hunch(t, j.partial, about, func() bool { return c.guessJoin(t, j, 1) })
	c.hunch(t, cyclic, nil, func() bool { return c.guessJoin(t, j, 0) })
	return t
}

// guessJoin ends t with a guess at j.result, if at least that many operands give grounds for one.
func (c *checker) guessJoin(t *task, j junction, enough int) bool {
	holdsResult := func(x *operand) bool { return x.typ.holds(j.result) }
	grounds := slices.DeleteFunc(slices.Clone(j.operands), func(x *operand) bool { return x.typ.unknown() || holdsResult(x) })
	if len(grounds) < enough {
		return false
	}
	t.done = true
	switch {
	case len(grounds) > 0:
		c.guess(j.result, j.pick(grounds))
	case slices.ContainsFunc(j.operands, holdsResult):
		c.selfHolding(j.operands[slices.IndexFunc(j.operands, holdsResult)], j.result)
		c.settle(j.result, invalidTerm())
		return true
	default:
		c.guess(j.result, known(value.KindInt))
	}
	c.reviewJoin(j)
	c.holdTo(j)
	return true
}

// reviewJoin corrects the guess at j.result by the types that the operands turn
// out to have. The values of a tree differ, as in {"name": s, "kids": kids}.
func (c *checker) reviewJoin(j junction) {
	c.whenWhole(j.operands, func() {
		if typ := j.pick(j.operands); typ.is(value.KindAny) {
			c.revise(j.result.get(), typ)
		}
	})
	// A literal is about to take on the guess, so its own type is found from its values.
	for _, x := range j.operands {
		if x.literal == nil || len(x.literal.values) == 0 {
			continue
		}
		c.whenWhole(x.literal.values, func() {
			if elem := literalType(x.literal.values); elem.is(value.KindAny) || elem.is(value.KindDouble) {
				c.revise(j.result.get(), tableOf(elem))
			}
		})
	}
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
	lit := &literal{}
	for i, expr := range x.Values {
		if len(x.Keys) > 0 {
			lit.keys = append(lit.keys, c.key(x.Keys[i]))
		}
		lit.values = append(lit.values, c.value(expr))
	}
	node := &ir.Table{Keys: nodesOf(lit.keys), Values: nodesOf(lit.values)}
	var elem *term
	switch {
	case len(lit.values) == 0:
		elem = c.newUnknown(open, x.Pos())
	case len(lit.values) == 1 && lit.values[0].typ.get().state != pending: // a pending one may wait for this very table
		if elem = lit.values[0].typ; elem.isInvalid() {
			return c.mistake(x)
		}
	default:
		elem = c.newUnknown(pending, x.Pos())
		elem.ofLiteral = true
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

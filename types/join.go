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

// A join is a place where several values must have one type: the returns of a
// function, the arms of ? :, or the values of a table literal.
type join struct {
	result   *term // a pending term
	operands []*operand
	// pick returns the type for operands whose outermost kinds are known.
	pick     func(operands []*operand) *term
	mismatch func(want, have *term) *diag.Error
	// partialBasis ranks the guess that is made from some operands, while the others are unknown.
	partialBasis basis
}

// join binds j.result once the types of the operands are complete, and then assigns each of them to it.
//
// In a cycle they never are complete, since one depends on the result. So there are three guesses, which
// ask for less and less: that the outermost kind is known of every operand, of one, or of none.
func (c *checker) join(j join) *task {
	waiting := j.operands
	t := c.when(func() (wait *term) {
		first := j.operands[0].typ
		if len(j.operands) == 1 && first.resolve().state != pending && !first.contains(j.result) {
			waiting = nil // A lone operand is the result, even if its type is still open.
		}
		waiting, wait = skipComplete(waiting)
		if wait == nil {
			c.bind(j.result, j.pick(j.operands))
			c.assignOperands(j)
		}
		return wait
	})
	types := typesOf(j.operands)
	// rest starts at the first operand whose outermost kind is unknown, so that a retry need not start over.
	rest := types
	c.addGuess(t, literalOfTables, types, func() {
		for len(rest) > 0 && !rest[0].unknown() {
			rest = rest[1:]
		}
		if len(rest) == 0 {
			c.guessJoin(t, j, len(j.operands))
		}
	})
	partial := c.addGuess(t, j.partialBasis, types, func() { c.guessJoin(t, j, 1) })
	if partial != nil && j.partialBasis == flowsIn {
		c.resultGuesses = append(c.resultGuesses, partial)
	}
	c.addGuess(t, cyclic, nil, func() { c.guessJoin(t, j, 0) })
	return t
}

// guessJoin ends t with a guess at j.result, if the outermost kinds of at least minKnown operands are known.
// An operand that has the result inside it, as {f(n)} has among the returns of f, does not count.
func (c *checker) guessJoin(t *task, j join, minKnown int) {
	containsResult := func(x *operand) bool { return x.typ.contains(j.result) }
	usable := slices.DeleteFunc(slices.Clone(j.operands), func(x *operand) bool {
		return x.typ.unknown() || containsResult(x)
	})
	if len(usable) < minKnown {
		return
	}
	t.done = true
	switch infinite := slices.IndexFunc(j.operands, containsResult); {
	case len(usable) > 0:
		c.assume(j.result, j.pick(usable))
	case infinite >= 0:
		c.reportInfiniteType(j.operands[infinite], j.result)
		c.bind(j.result, invalidTerm())
		return
	default:
		c.assume(j.result, known(value.KindInt))
	}
	c.reviseJoin(j)
	c.assignOperands(j)
}

// reviseJoin corrects the guess at j.result by the types that the operands turn out to have.
//
// Mostly one operand has the better type, and assigning it revises the guess. This adds the two cases in which
// the better type is that of no operand.
func (c *checker) reviseJoin(j join) {
	c.reviseIfMixed(j)
	for _, x := range j.operands {
		if x.literal != nil && len(x.literal.values) > 0 {
			c.reviseByLiteral(j.result, x.literal)
		}
	}
}

// reviseIfMixed makes the result any if the operands differ in type. Inside f, {"name": s, "kids": f(n)} is guessed
// to hold strings, from s alone. Then f gives a table, and only an any holds both a string and a table.
func (c *checker) reviseIfMixed(j join) {
	c.whenComplete(j.operands, func() {
		if typ := j.pick(j.operands); typ.is(value.KindAny) {
			c.revise(j.result.resolve(), typ)
		}
	})
}

// reviseByLiteral weighs an operand that is a literal by its values. Its own type tells nothing, since a literal takes
// on the type of its place: once return {1} has f guessed to give a table int, return {0.5 * f(n)[0]} is one too.
func (c *checker) reviseByLiteral(result *term, lit *literal) {
	c.whenComplete(lit.values, func() {
		if elem := literalType(lit.values); elem.is(value.KindAny) || elem.is(value.KindDouble) {
			c.revise(result.resolve(), tableOf(elem))
		}
	})
}

func (c *checker) assignOperands(j join) {
	for _, x := range j.operands {
		c.assign(destination{typ: j.result, join: j.result.origin, mismatch: j.mismatch}, x)
	}
}

// commonType picks the type of returns, or of the arms of ? :. An int and a double give a double,
// and any wins over all. Among tables, one that is no literal wins, since the literals can be retyped to
// suit it. If the types disagree, the first is picked, and assigning the others to it reports them.
func commonType(operands []*operand) *term {
	best := operands[0]
	for _, x := range operands[1:] {
		a, b := best.typ, x.typ
		if a.is(value.KindTable) && b.is(value.KindTable) {
			if best.literal == nil {
				continue // Only a literal can take on another type.
			}
			a, b = unwrap(a, b)
			if x.literal == nil {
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
		// Of two types that may be the same, the one that is better known is kept.
		if rest, _ := unwrap(best, x.typ); rest.unknown() || x.typ.isInvalid() {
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
	case len(lit.values) == 1 && lit.values[0].typ.resolve().state != pending:
		// A pending value needs the join below, since it may be waiting for this very table.
		elem = lit.values[0].typ
		if elem.isInvalid() {
			return c.invalidOperand(x)
		}
	default:
		elem = c.newUnknown(pending, x.Pos())
		elem.ofLiteral = true
		lit.typing = c.join(join{
			result:       elem,
			operands:     lit.values,
			pick:         literalType,
			mismatch:     toEntries(elem).mismatch,
			partialBasis: cyclic, // One value of a literal says little of the rest, which may be of any type.
		})
	}
	result := c.operand(x, node, c.boundedTableOf(elem, x.Pos()))
	if result.typ.is(value.KindTable) {
		result.literal = lit
	}
	return result
}

// boundedTableOf returns the type "table elem", or reports that it nests too deeply.
func (c *checker) boundedTableOf(elem *term, pos diag.Pos) *term {
	if _, tables := elem.innermost(); tables >= maxTableNesting {
		return c.tooManyTables(pos)
	}
	return tableOf(elem)
}

func (c *checker) tooManyTables(pos diag.Pos) *term {
	c.errorf(pos, "tables are nested more than %d deep", maxTableNesting-1)
	return invalidTerm()
}

func (c *checker) conditional(x *ast.Conditional) *operand {
	cond := c.condition(x.Cond)
	then := c.value(x.Then)
	otherwise := c.value(x.Else)
	typ := c.newUnknown(pending, x.Pos())
	mismatch := func(want, have *term) *diag.Error {
		return diag.Errorf("the two sides of ':' are %s and %s", want.describe(), have.describe()).
			Hintf("give both one type, with string(...) for example")
	}
	arms := []*operand{then, otherwise}
	c.join(join{result: typ, operands: arms, pick: commonType, mismatch: mismatch, partialBasis: flowsIn})
	return c.operand(x, &ir.Conditional{Cond: cond, Then: then.node, Else: otherwise.node}, typ)
}

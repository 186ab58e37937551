package types

import (
	"strings"

	"hawk/internal/lang/ast"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

// An access says what is about to be done with an expression.
type access bool

const (
	reading access = false
	writing access = true // it, or a table inside it, is being stored into
)

// operand returns the operand for node, which is the checked form of x.
// The node is given its type at the end, since until then a literal may be retyped.
func (c *checker) operand(x ast.Expr, node ir.Expr, typ *term) *operand {
	result := &operand{node: node, typ: typ, start: x.Pos()}
	node.Info().Pos = x.Pos()
	c.finally(func() { node.Info().Type = result.typ.finalType() })
	return result
}

// invalidOperand stands in for an expression whose error is reported.
func (c *checker) invalidOperand(x ast.Expr) *operand {
	return c.operand(x, &ir.Const{}, invalidTerm())
}

// value checks an expression whose value is used.
func (c *checker) value(x ast.Expr) *operand {
	result := c.expr(x)
	call, ok := x.(*ast.Call)
	if !ok || !result.typ.is(value.KindVoid) {
		return result
	}
	err := c.errorf(x.Pos(), "%s has no result to use", call.Name).Hintf("call it as a statement of its own")
	if c.names.funcs[call] != nil {
		err.Hintf("give it one with return")
	} else if strings.HasPrefix(call.Name, "print") {
		err.Hint += "; to write to a file, " +
			"use write_file(path, s) or emit(record, path), or redirect hawk's output in the shell"
	}
	return c.invalidOperand(x)
}

func (c *checker) values(exprs []ast.Expr) (operands []*operand) {
	for _, x := range exprs {
		operands = append(operands, c.value(x))
	}
	return operands
}

func (c *checker) expr(expr ast.Expr) *operand {
	c.depth++
	defer func() { c.depth-- }()
	switch x := expr.(type) {
	case *ast.Literal:
		return c.operand(x, &ir.Const{Value: x.Value}, known(x.Value.Kind()))
	case *ast.RegexLiteral:
		return c.operand(x, &ir.Const{Value: value.Regex(c.names.regexes[x])}, known(value.KindRegex))
	case *ast.TableLiteral:
		return c.tableLiteral(x)
	case *ast.Name:
		if v, ok := c.names.constants[x]; ok {
			return c.operand(x, &ir.Const{Value: v}, known(value.KindAny))
		}
		result := c.load(x, c.binding(x))
		result.source = c.names.vars[x]
		return result
	case *ast.This:
		return c.load(x, c.instance.this)
	case *ast.Index:
		return c.index(x, reading)
	case *ast.Unary:
		return c.unary(x)
	case *ast.Binary:
		return c.binary(x)
	case *ast.Conditional:
		return c.conditional(x)
	case *ast.Call:
		if fn := c.names.funcs[x]; fn != nil {
			return c.call(x, fn)
		}
		if b := c.names.builtins[x]; b != nil {
			return c.builtinCall(x, b)
		}
		c.values(x.Args)
	}
	return c.invalidOperand(expr)
}

// binding returns the binding of a variable. It is the zero value if the resolver has reported the name.
func (c *checker) binding(name *ast.Name) binding {
	v := c.names.vars[name]
	if v != nil && v.global {
		return c.globals[v]
	}
	return c.instance.locals[v]
}

func (c *checker) load(x ast.Expr, b binding) *operand {
	if b.slot == nil {
		return c.invalidOperand(x)
	}
	return c.operand(x, &ir.Load{Var: b.slot}, b.typ)
}

// container checks an expression that is indexed or stored into.
func (c *checker) container(x ast.Expr, mode access) *operand {
	if index, ok := x.(*ast.Index); ok {
		return c.index(index, mode)
	}
	return c.value(x)
}

func (c *checker) index(x *ast.Index, mode access) *operand {
	table := c.container(x.Table, mode)
	key := c.key(x.Key)
	typ, t := c.derive(x.Pos(), []*term{table.typ}, func() *term {
		switch {
		case table.typ.isView() && mode == writing:
			c.errorf(x.Pos(), "%s is read-only", table.typ.describe()).
				Hintf("copy what you need into a table of your own")
		case table.typ.is(value.KindString):
			c.errorf(x.Pos(), "a string cannot be indexed").
				Hintf("%s", table.whyStringOr("write charAt(s, i) or substr(s, start, n); strings never change"))
		default:
			if elem := entryType(table.typ); elem != nil {
				return elem
			}
			c.errorf(x.Pos(), "%s cannot be indexed", table.typ.describe()).
				Hintf("only a table, an element or a match can")
		}
		return invalidTerm()
	})
	basis := usedAs
	if mode == writing {
		basis = flowsIn
	}
	c.guessTable(t, basis, table)
	result := c.operand(x, &ir.Index{Table: table.node, Key: key.node}, typ)
	result.start = table.start
	return result
}

// entryType returns the type of the entries of a known type, or nil if it has none.
func entryType(t *term) *term {
	switch {
	case t.is(value.KindTable):
		return t.resolve().elem
	case t.is(value.KindAny):
		return t
	case t.isView():
		return known(value.KindString)
	}
	return nil
}

// guessTable offers the guess that x, which t waits for, is a table of some new open type.
func (c *checker) guessTable(t *task, basis basis, x *operand) {
	c.addGuess(t, basis, []*term{x.typ}, func() {
		outer := x.typ.resolve()
		if outer.state != open {
			return
		}
		pos := x.node.Info().Pos
		elem := c.newUnknown(open, pos)
		elem.depth = outer.depth + 1
		if elem.depth < maxTableNesting {
			c.assume(outer, tableOf(elem))
		} else {
			c.assume(outer, c.tooManyTables(pos))
		}
	})
}

func (c *checker) key(x ast.Expr) *operand {
	key := c.value(x)
	c.whenKnown([]*term{key.typ}, func() {
		if isKey(key.typ) || key.typ.is(value.KindAny) && !key.isNull() && !key.isBool() {
			return
		}
		err := c.errorf(key.start, "a key is a string or an int, not %s", key.describe())
		if key.typ.isView() {
			err.Hintf("its text is text(...)")
		} else {
			err.Hintf("convert it with int(...) or string(...)")
		}
	})
	return key
}

func isKey(t *term) bool { return t.is(value.KindInt) || t.is(value.KindString) }

func (c *checker) condition(x ast.Expr) ir.Expr {
	cond := c.value(x)
	c.whenKnown([]*term{cond.typ}, func() {
		if isArithmetic(cond.typ) {
			return
		}
		err := c.errorf(cond.start, "a condition is a number, not %s", cond.typ.describe())
		_, isEntry := x.(*ast.Index)
		switch {
		case cond.typ.is(value.KindString) && isEntry:
			err.Hintf(`compare it with != "", or test that it is there with exists(...)`)
		case cond.typ.is(value.KindString):
			err.Hintf(`compare it with != ""`)
		case cond.typ.is(value.KindTable):
			err.Hintf("write length(...) > 0")
		case cond.typ.is(value.KindRegex):
			err.Hintf("write text() ~ /regex/")
		default:
			err.Hintf("to test that it was found, write exists(...)")
		}
	})
	return cond.node
}

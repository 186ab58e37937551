package types

import (
	"hawk/internal/lang/ast"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

func (c *checker) block(block *ast.Block) (stmts []ir.Stmt) {
	if block == nil {
		return nil
	}
	c.depth++
	for _, stmt := range block.Stmts {
		stmts = append(stmts, c.stmt(stmt)...)
		c.runReady()
	}
	c.depth--
	return stmts
}

func (c *checker) stmt(stmt ast.Stmt) []ir.Stmt {
	var checked ir.Stmt
	switch s := stmt.(type) {
	case nil, *ast.Func: // a function is checked when it is called
		return nil
	case *ast.Block:
		return c.block(s)
	case *ast.ExprStmt:
		checked = &ir.Eval{X: c.expr(s.X).node}
	case *ast.Assign:
		checked = c.assignment(s)
	case *ast.If:
		chain := &ir.If{}
		for i, cond := range s.Conds {
			chain.Conds, chain.Bodies = append(chain.Conds, c.condition(cond)), append(chain.Bodies, c.block(s.Bodies[i]))
		}
		chain.Else, checked = c.block(s.Else), chain
	case *ast.Loop:
		init, loop := c.stmt(s.Init), &ir.Loop{}
		if s.Cond != nil {
			loop.Cond = c.condition(s.Cond)
		}
		loop.Body, loop.Step = c.block(s.Body), c.stmt(s.Step)
		return append(init, loop)
	case *ast.ForIn:
		checked = c.forIn(s)
	case *ast.Jump:
		checked = &ir.Jump{Keyword: s.Keyword}
	case *ast.Return:
		ret := &ir.Return{}
		if checked = ret; s.Value != nil {
			result := c.value(s.Value)
			ret.Value, c.instance.returns = result.node, append(c.instance.returns, result)
		}
	}
	return []ir.Stmt{checked}
}

// define gives the variable that name declares its type.
func (c *checker) define(name *ast.Name, typ *term) *ir.Var {
	v := c.names.vars[name]
	if v.global {
		c.settle(c.globals[v].typ, typ)
	} else {
		c.instance.locals[v] = c.declare(&c.instance.ir.Frame, v.name, typ)
	}
	return c.binding(name).slot
}

func (c *checker) assignment(s *ast.Assign) ir.Stmt {
	name, isName := s.Target.(*ast.Name)
	if v := c.names.vars[name]; isName && v != nil && v.first == name {
		first := c.value(s.Value)
		c.define(name, first.typ)
		return &ir.Assign{Pos: s.Pos(), Target: c.value(name).node, Op: s.Op, Value: first.node}
	}
	target, src := c.container(s.Target, writing), c.value(s.Value)
	node := &ir.Assign{Pos: s.Pos(), Target: target.node, Op: s.Op, Value: src.node, Steps: s.Steps}
	dst := entriesOf(target.typ)
	if isName {
		dst = variableSink(name.Text, target.typ)
	}
	if s.Op != token.Assign {
		if !isName {
			c.startFromZero(dst, s.Op, src)
		}
		combined := c.compound(s, target, src)
		c.finally(func() { node.Combined = combined.ground() })
		src = &operand{typ: combined, start: src.start}
	}
	c.assign(dst, src)
	return node
}

// compound returns the type of target op= value.
func (c *checker) compound(s *ast.Assign, old, by *operand) *term {
	if !s.Steps {
		return c.arithmetic(s.Pos(), s.Op, old, by)
	}
	target, typ := old.typ, c.newUnknown(pending, s.Pos())
	c.whenKnown(typ, []*term{target}, func() *term {
		if isArithmetic(target) {
			return target
		}
		c.errorf(s.Pos(), "'%s%[1]s' needs a number, not %s", s.Op, target.named()).Hintf("%s", numberHint(target))
		return invalidTerm()
	})
	return typ
}

// startFromZero lets t[k] op= src settle an open value type, since a missing entry starts from src's zero.
func (c *checker) startFromZero(dst sink, op token.Kind, src *operand) {
	t := c.when(func() *term {
		switch entry := dst.typ.get(); {
		case entry.state == pending:
			return entry
		case entry.state != open:
		case src.typ.unknown():
			entry.blocked = true
			return src.typ
		case !isArithmetic(src.typ) && !(op == token.Plus && src.typ.is(value.KindString)):
		case c.storeSettles(dst, src.typ):
			c.settle(entry, known(src.typ.get().kind))
		default:
			return entry
		}
		return nil
	})
	c.hunch(t, storedLater, []*term{dst.typ, src.typ}, func() bool {
		return src.typ.isNumber() && c.guessOpen(dst.typ, src.typ)
	})
}

func (c *checker) forIn(s *ast.ForIn) ir.Stmt {
	table, elem := c.value(s.Table), c.newUnknown(pending, s.Pos())
	t := c.whenKnown(elem, []*term{table.typ}, func() *term {
		if typ := entryType(table.typ); typ != nil {
			return typ
		}
		err := c.errorf(table.start, "for ... in needs a table, not %s", table.typ.named())
		if table.typ.is(value.KindString) {
			err.Hintf(`its characters are split(s, ""), and its words split(s, /\s+/)`)
		} else if table.typ.isNumber() {
			err.Hintf("to count, write for (i = 0; i < n; i++)")
		}
		return invalidTerm()
	})
	c.hunchTable(t, usedAs, table)
	return &ir.ForIn{
		Table: table.node,
		Key:   c.loopVariable(s.Key, known(value.KindString)),
		Value: c.loopVariable(s.Value, elem),
		Body:  c.block(s.Body),
	}
}

// loopVariable returns nil if there is no need to set the variable.
func (c *checker) loopVariable(name *ast.Name, typ *term) *ir.Var {
	if name == nil {
		return nil
	}
	if slot := c.define(name, typ); c.names.vars[name].used {
		return slot
	}
	return nil
}

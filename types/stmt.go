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
	switch s := stmt.(type) {
	case nil, *ast.Func: // A function is checked when it is called.
		return nil
	case *ast.Block:
		return c.block(s)
	case *ast.ExprStmt:
		return []ir.Stmt{&ir.Eval{X: c.expr(s.X).node}}
	case *ast.Assign:
		return []ir.Stmt{c.assignment(s)}
	case *ast.If:
		return []ir.Stmt{c.ifChain(s)}
	case *ast.Loop:
		init := c.stmt(s.Init)
		return append(init, c.loop(s))
	case *ast.ForIn:
		return []ir.Stmt{c.forIn(s)}
	case *ast.Jump:
		return []ir.Stmt{&ir.Jump{Keyword: s.Keyword}}
	}
	return []ir.Stmt{c.returnStmt(stmt.(*ast.Return))}
}

func (c *checker) ifChain(s *ast.If) ir.Stmt {
	chain := &ir.If{}
	for i, cond := range s.Conds {
		chain.Conds = append(chain.Conds, c.condition(cond))
		chain.Bodies = append(chain.Bodies, c.block(s.Bodies[i]))
	}
	chain.Else = c.block(s.Else)
	return chain
}

// loop checks all of s but its first statement, which runs before the loop.
func (c *checker) loop(s *ast.Loop) ir.Stmt {
	loop := &ir.Loop{}
	if s.Cond != nil {
		loop.Cond = c.condition(s.Cond)
	}
	loop.Body = c.block(s.Body)
	loop.Step = c.stmt(s.Step)
	return loop
}

func (c *checker) returnStmt(s *ast.Return) ir.Stmt {
	if s.Value == nil {
		return &ir.Return{}
	}
	result := c.value(s.Value)
	c.instance.returns = append(c.instance.returns, result)
	return &ir.Return{Value: result.node}
}

// define gives the variable that name declares its type.
func (c *checker) define(name *ast.Name, typ *term) *ir.Var {
	v := c.names.vars[name]
	if v.global {
		c.bind(c.globals[v].typ, typ)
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
	target := c.container(s.Target, writing)
	src := c.value(s.Value)
	node := &ir.Assign{Pos: s.Pos(), Target: target.node, Op: s.Op, Value: src.node, Steps: s.Steps}
	dst := toEntries(target.typ)
	if isName {
		dst = toVariable(name.Text, target.typ)
	}
	if s.Op != token.Assign {
		if !isName {
			c.startFromZero(dst, s.Op, src)
		}
		combined := c.compound(s, target, src)
		c.finally(func() { node.Combined = combined.finalType() })
		src = &operand{typ: combined, start: src.start}
	}
	c.assign(dst, src)
	return node
}

// compound returns the type of old op by, which old op= by stores. s.Steps is set for ++ and --.
func (c *checker) compound(s *ast.Assign, old, by *operand) *term {
	if !s.Steps {
		return c.arithmetic(s.Pos(), s.Op, old, by)
	}
	target := old.typ
	typ, _ := c.derive(s.Pos(), []*term{target}, func() *term {
		if isArithmetic(target) {
			return target
		}
		c.errorf(s.Pos(), "'%s%[1]s' needs a number, not %s", s.Op, target.describe()).Hintf("%s", numberHint(target))
		return invalidTerm()
	})
	return typ
}

// startFromZero lets t[k] op= src decide the value type of t, if that is open. A missing entry starts
// as the zero of the type of src, so t[k] += 0.5 tells as much as t[k] = 0.5 does.
func (c *checker) startFromZero(dst destination, op token.Kind, src *operand) {
	intWaited := false // src is an int that left the decision to another store; see storeDecides
	t := c.when(func() *term {
		entry := dst.typ.resolve()
		hasZero := isArithmetic(src.typ) || op == token.Plus && src.typ.is(value.KindString)
		switch {
		case entry.state == pending:
			return entry
		case intWaited && entry.is(value.KindString):
			c.report(src.start, dst.mismatch(entry, src.typ)) // The int was meant to be added, not appended as text.
			return nil
		case entry.state != open:
			return nil
		case src.typ.unknown():
			entry.storeWaits = true
			return src.typ
		case !hasZero:
			return nil // The operator reports it.
		case !c.storeDecides(dst, src.typ):
			intWaited = true
			return entry
		}
		c.decide(entry, src.typ)
		return nil
	})
	c.addGuess(t, flowsIn, []*term{dst.typ, src.typ}, func() {
		if src.typ.isNumber() {
			c.assumeOpen(dst.typ, src.typ)
		}
	})
}

func (c *checker) forIn(s *ast.ForIn) ir.Stmt {
	table := c.value(s.Table)
	elem, t := c.derive(s.Pos(), []*term{table.typ}, func() *term {
		if typ := entryType(table.typ); typ != nil {
			return typ
		}
		err := c.errorf(table.start, "for ... in needs a table, not %s", table.typ.describe())
		if table.typ.is(value.KindString) {
			err.Hintf(`its characters are split(s, ""), and its words split(s, /\s+/)`)
		} else if table.typ.isNumber() {
			err.Hintf("to count, write for (i = 0; i < n; i++)")
		}
		return invalidTerm()
	})
	c.guessTable(t, usedAs, table)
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
	slot := c.define(name, typ)
	if !c.names.vars[name].used {
		return nil
	}
	return slot
}

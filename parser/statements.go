package parser

import (
	"strings"
	"unicode"

	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// A setting is where a statement stands.
type setting uint8

const (
	plainBlock    setting = iota
	declaresFuncs         // directly in BEGIN or END
	soleBody              // the body of an if or a loop, with no braces
)

func (p *parser) block(where setting) *ast.Block {
	p.enter()
	defer p.leave()
	block := &ast.Block{At: ast.At(p.peek().Pos)}
	open := p.at
	p.expect(token.LeftBrace, "to start the block")
	if p.failed {
		return block
	}
	for !p.sees(token.RightBrace) {
		if p.sees(token.EOF) || p.unclosed > 0 && p.startsSection() {
			p.unclosedBlock(block)
			return block
		}
		start := p.at
		stmt := p.statement(where)
		if p.failed {
			p.skipStatement(start)
		} else if stmt != nil {
			block.Stmts = append(block.Stmts, stmt)
		}
	}
	p.blockEnds[open] = p.at
	block.Close = p.next().Pos
	return block
}

func (p *parser) unclosedBlock(block *ast.Block) {
	if len(p.errs.Errors) == 0 { // An earlier mistake may have swallowed the brace.
		p.errs.Addf(block.Pos(), "this '{' is never closed").Hintf("add a '}' before %s", p.peek().Describe())
	}
	p.unclosed--
}

// body parses the body of an if or a loop.
func (p *parser) body() *ast.Block {
	if p.sees(token.LeftBrace) {
		return p.block(plainBlock)
	}
	p.enter()
	defer p.leave()
	block := &ast.Block{At: ast.At(p.peek().Pos)}
	if stmt := p.statement(soleBody); stmt != nil {
		block.Stmts = []ast.Stmt{stmt}
	}
	return block
}

// statement returns nil for a lone semicolon.
func (p *parser) statement(where setting) ast.Stmt {
	t := p.peek()
	switch {
	case p.accept(token.Semicolon):
		return nil
	case t.Kind == token.LeftBrace:
		return p.block(plainBlock)
	case t.Kind == token.If:
		return p.ifChain()
	case t.Kind == token.While:
		return &ast.Loop{At: ast.At(p.next().Pos), Cond: p.condition("while"), Body: p.body()}
	case t.Kind == token.For:
		return p.forLoop()
	case p.startsFunc():
		if where != declaresFuncs {
			p.failf(t.Pos, "a function cannot be declared here").
				Hintf("declare it between sections, or directly in BEGIN or END, and pass it what it needs")
		}
		return p.function()
	case p.misplacedStatement():
		return nil
	}
	var stmt ast.Stmt
	switch t.Kind {
	case token.Break, token.Continue:
		stmt = &ast.Jump{At: ast.At(p.next().Pos), Keyword: t.Kind}
	case token.Return:
		stmt = p.returnStatement(where)
	default:
		stmt = p.simpleStatement()
	}
	p.endStatement(stmt)
	return stmt
}

// endStatement takes the semicolon, or what stands in for one. An expression has
// already taken all that could continue it, on this line and the next.
func (p *parser) endStatement(stmt ast.Stmt) {
	if p.accept(token.Semicolon) {
		return
	}
	if t := p.peek(); t.LineStart || t.Kind == token.RightBrace || t.Kind == token.Else || t.Kind == token.EOF {
		return
	}
	if !p.foreignStatement(stmt) {
		p.unexpected("';' or a new line")
	}
}

func (p *parser) returnStatement(where setting) ast.Stmt {
	stmt := &ast.Return{At: ast.At(p.next().Pos)}
	t := p.peek()
	// After "if (done) return", a line that is not indented further is the next statement.
	nextStatement := where == soleBody && t.LineStart && p.indent(t.Pos) <= p.indent(stmt.Pos())
	if (startsExpression(t.Kind) || t.Kind == token.LeftBracket) && !nextStatement {
		stmt.Value = p.expression()
	}
	return stmt
}

// indent returns the size of the white space that starts the line of pos.
func (p *parser) indent(pos diag.Pos) int {
	text := p.errs.Source.Text[:pos]
	line := text[strings.LastIndexByte(text, '\n')+1:]
	return len(line) - len(strings.TrimLeftFunc(line, unicode.IsSpace))
}

// simpleStatement parses an assignment, a ++ or --, or an expression.
func (p *parser) simpleStatement() ast.Stmt {
	start := p.peek()
	if start.Kind == token.Increment || start.Kind == token.Decrement {
		p.next()
		return p.step(p.operand(), start)
	}
	x := p.operand()
	if t := p.peek(); (t.Kind == token.Increment || t.Kind == token.Decrement) && !t.LineStart {
		if t.Kind == token.Increment || !startsExpression(p.ahead(1).Kind) || p.ahead(1).LineStart {
			return p.step(x, p.next())
		}
	}
	x = p.infix(x, 0)
	op, ok := assignOperator(p.peek().Kind)
	if !ok {
		return &ast.ExprStmt{At: ast.At(start.Pos), X: x}
	}
	target := p.target(x)
	operator := p.next()
	return &ast.Assign{At: ast.At(operator.Pos), Target: target, Op: op, Value: p.expression()}
}

// step returns x++ or x--, as x += 1 or x -= 1.
func (p *parser) step(x ast.Expr, operator token.Token) ast.Stmt {
	op := token.Plus
	at := ast.At(operator.Pos)
	if operator.Kind == token.Decrement {
		op = token.Minus
	}
	one := &ast.Literal{At: at, Value: value.Int(1)}
	return &ast.Assign{At: at, Target: p.target(x), Op: op, Value: one, Steps: true}
}

func (p *parser) target(x ast.Expr) ast.Expr {
	switch x.(type) {
	case *ast.Name, *ast.Index:
	case *ast.This:
		p.failf(x.Pos(), "this cannot be assigned to").Hintf("use a variable of your own")
	default:
		hint := "to compare, write =="
		if b, ok := x.(*ast.Binary); ok && b.Op == token.Minus && ast.Start(b.Y) == b.Pos()+1 {
			hint = "a dash subtracts, unless the name that holds it is given a first value with ="
		}
		p.failf(ast.Start(x), "only a variable or a table's entry can be assigned to").Hintf("%s", hint)
	}
	return x
}

func assignOperator(kind token.Kind) (op token.Kind, ok bool) {
	switch kind {
	case token.PlusAssign:
		return token.Plus, true
	case token.MinusAssign:
		return token.Minus, true
	case token.StarAssign:
		return token.Star, true
	case token.SlashAssign:
		return token.Slash, true
	case token.PercentAssign:
		return token.Percent, true
	}
	return kind, kind == token.Assign
}

func (p *parser) condition(keyword string) ast.Expr {
	if !p.accept(token.LeftParen) {
		p.unexpected("'(' after "+keyword).Hintf("write %s (condition) { ... }", keyword)
	}
	cond := p.expression()
	p.expect(token.RightParen, "after the condition")
	return cond
}

func (p *parser) ifChain() ast.Stmt {
	chain := &ast.If{At: ast.At(p.peek().Pos)}
	for p.accept(token.If) {
		chain.Conds = append(chain.Conds, p.condition("if"))
		chain.Bodies = append(chain.Bodies, p.body())
		if p.sees(token.Semicolon) && p.ahead(1).Kind == token.Else {
			p.next()
		}
		if !p.accept(token.Else) {
			return chain
		}
	}
	chain.Else = p.body()
	return chain
}

const forForms = "write for (k in t), for (k, v in t) or for (i = 0; i < n; i++)"

func (p *parser) forLoop() ast.Stmt {
	at := ast.At(p.next().Pos)
	if !p.accept(token.LeftParen) {
		p.unexpected("'(' after for").Hintf(forForms)
	}
	if p.sees(token.Name) && (p.ahead(1).Kind == token.Name || p.ahead(1).Kind == token.Comma) {
		return p.forIn(at)
	}
	loop := &ast.Loop{At: at}
	if !p.sees(token.Semicolon) {
		loop.Init = p.simpleStatement()
	}
	if !p.accept(token.Semicolon) {
		p.unexpected("';' in the for").Hintf(forForms)
	}
	if !p.sees(token.Semicolon) {
		loop.Cond = p.expression()
	}
	p.expect(token.Semicolon, "after the condition")
	if !p.sees(token.RightParen) {
		loop.Step = p.simpleStatement()
	}
	p.expect(token.RightParen, "after the step")
	loop.Body = p.body()
	return loop
}

func (p *parser) forIn(at ast.At) ast.Stmt {
	loop := &ast.ForIn{At: at, Key: p.name("the key's name")}
	if p.accept(token.Comma) {
		loop.Value = p.name("the value's name")
	}
	if !p.peek().Is("in") {
		p.unexpected("'in'").Hintf(forForms)
	}
	p.next()
	loop.Table = p.expression()
	p.expect(token.RightParen, "after the table")
	loop.Body = p.body()
	return loop
}

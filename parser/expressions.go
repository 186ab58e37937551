package parser

import (
	"strconv"
	"strings"

	"hawk/internal/lang/ast"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// infixPower returns how tightly an infix operator binds, or 0 for any other token.
func infixPower(kind token.Kind) int {
	switch kind {
	case token.Question:
		return 1
	case token.Or:
		return 2
	case token.And:
		return 3
	case token.In:
		return 4
	case token.Equal, token.NotEqual, token.Match, token.NotMatch:
		return 5
	case token.Less, token.Greater, token.LessEqual, token.GreaterEqual:
		return 6
	case token.Plus, token.Minus, token.Decrement:
		return 7
	case token.Star, token.Slash, token.Percent:
		return 8
	}
	return 0
}

func startsExpression(kind token.Kind) bool {
	switch kind {
	case token.Name, token.Int, token.Double, token.String, token.Regex, token.This, token.Invalid,
		token.LeftParen, token.LeftBrace, token.Minus, token.Decrement, token.Not:
		return true
	}
	return false
}

func (p *parser) expression() ast.Expr { return p.infix(p.operand(), 0) }

// nested parses an expression inside another.
func (p *parser) nested() ast.Expr {
	p.enter()
	defer p.leave()
	return p.expression()
}

// infix extends x with the operators that bind more tightly than power.
func (p *parser) infix(x ast.Expr, power int) ast.Expr {
	for t := p.operator(); infixPower(t.Kind) > power; t = p.operator() {
		at := ast.At(t.Pos)
		switch t.Kind {
		case token.Question:
			p.next()
			then := p.nested()
			p.expect(token.Colon, "and the value for a false condition")
			x = &ast.Conditional{At: at, Cond: x, Then: then, Else: p.nested()}
			continue
		case token.Decrement:
			next := p.ahead(1)
			if t.LineStart && next.Kind == token.Name && next.Pos == t.End {
				return x // A line that starts with --n is a statement.
			}
			if !startsExpression(next.Kind) {
				p.unexpected("the end of the expression")
			}
			t.Kind = token.Minus
		case token.In:
			if negation, ok := x.(*ast.Unary); ok && negation.Op == token.Not {
				p.failf(x.Pos(), "this ! applies to the key alone").Hintf("write !(k in t)")
			}
		}
		p.takeOperator()
		x = &ast.Binary{At: at, Op: t.Kind, X: x, Y: p.infix(p.operand(), infixPower(t.Kind))}
	}
	return x
}

// operator returns the token after an operand. The word in is no keyword, so at the start of a line it is a name.
func (p *parser) operator() token.Token {
	t := p.peek()
	if t.Is("in") && !t.LineStart {
		t.Kind = token.In
	}
	return t
}

// takeOperator consumes an operator. Inside an expression -- is two minus signs, and it takes the first.
func (p *parser) takeOperator() {
	if !p.sees(token.Decrement) {
		p.next()
		return
	}
	second := &p.tokens[p.at]
	second.Kind = token.Minus
	second.Pos++
	second.LineStart = false
}

// operand parses a primary expression with its prefix operators and its indexes.
func (p *parser) operand() ast.Expr {
	t := p.peek()
	if t.Kind == token.Minus || t.Kind == token.Decrement || t.Kind == token.Not {
		p.takeOperator()
		if t.Kind == token.Minus && p.sees(token.Int) {
			t.Text = "-" + p.next().Text // The sign is read with the digits, since the lowest int has no opposite.
			return p.postfix(p.intLiteral(t))
		}
		if t.Kind == token.Decrement {
			t.Kind = token.Minus
		}
		p.enter()
		defer p.leave()
		return &ast.Unary{At: ast.At(t.Pos), Op: t.Kind, X: p.operand()}
	}
	return p.postfix(p.primary())
}

func (p *parser) postfix(x ast.Expr) ast.Expr {
	for p.sees(token.LeftBracket) && !(p.peek().LineStart && p.startsSection()) {
		x = &ast.Index{At: ast.At(p.next().Pos), Table: x, Key: p.key()}
	}
	if p.sees(token.Dot) {
		p.dot(x)
	}
	return x
}

// key parses what follows the [ of an index.
func (p *parser) key() ast.Expr {
	const noSlices = "for a part of a string or a list, write substr(s, start, n) or slice(t, start, n)"
	if p.sees(token.Colon) {
		p.unexpected("a key").Hintf(noSlices)
	} else if p.sees(token.RightBracket) {
		p.unexpected("a key").Hintf("to add to a list, write push(t, v)")
	}
	key := p.nested()
	if p.sees(token.Colon) {
		p.unexpected("']' after the key").Hintf(noSlices)
	} else if p.sees(token.Comma) {
		p.unexpected("']' after the key").Hintf("for two keys, write t[a][b]")
	}
	p.expect(token.RightBracket, "after the key")
	return key
}

func (p *parser) primary() ast.Expr {
	t := p.peek()
	at := ast.At(t.Pos)
	switch t.Kind {
	case token.Int:
		return p.intLiteral(p.next())
	case token.Double:
		return p.doubleLiteral(p.next())
	case token.String:
		return &ast.Literal{At: at, Value: value.String(p.next().Text)}
	case token.Regex:
		return &ast.RegexLiteral{At: at, Text: p.next().Text}
	case token.This:
		p.next()
		return &ast.This{At: at}
	case token.Name:
		p.next()
		if p.sees(token.LeftParen) {
			return p.call(t)
		}
		return &ast.Name{At: at, Text: t.Text}
	case token.LeftParen:
		p.next()
		x := p.nested()
		p.expect(token.RightParen, "to match the '('")
		return x
	case token.LeftBrace:
		return p.tableLiteral()
	}
	p.missingValue()
	return &ast.Literal{At: at}
}

func (p *parser) intLiteral(t token.Token) ast.Expr {
	n, err := strconv.ParseInt(t.Text, 10, 32)
	if err != nil {
		p.errs.Addf(t.Pos, "%s is too large for an int", t.Text).
			Hintf("an int has 32 bits; write the double %s.0", t.Text)
	}
	return &ast.Literal{At: ast.At(t.Pos), Value: value.Int(int32(n))}
}

func (p *parser) doubleLiteral(t token.Token) ast.Expr {
	f, err := strconv.ParseFloat(t.Text, 64)
	if err != nil {
		p.errs.Addf(t.Pos, "%s is too large for a double", t.Text)
	}
	literal := &ast.Literal{At: ast.At(t.Pos), Value: value.Double(f)}
	if whole, fraction, _ := strings.Cut(t.Text, "."); strings.Trim(fraction, "0") == "" {
		literal.Whole = strings.TrimLeft(whole, "0")
	}
	return literal
}

func (p *parser) call(name token.Token) ast.Expr {
	call := &ast.Call{At: ast.At(name.Pos), Name: name.Text}
	p.list(token.RightParen, func() {
		call.Args = append(call.Args, p.nested())
		if p.sees(token.Assign) {
			p.unexpected("',' or ')'").Hintf("arguments go by position, not by name; to compare, write ==")
		}
	})
	return call
}

func (p *parser) tableLiteral() ast.Expr {
	table := &ast.TableLiteral{At: ast.At(p.peek().Pos)}
	p.list(token.RightBrace, func() {
		x := p.nested()
		keyed := p.accept(token.Colon)
		if len(table.Values) > 0 && keyed != (len(table.Keys) > 0) {
			p.failf(ast.Start(x), "a table's values all have keys, or none has").
				Hintf(`write {"a": 1, "b": 2} or {1, 2}`)
		}
		if keyed {
			table.Keys = append(table.Keys, x)
			x = p.nested()
		} else if p.sees(token.Assign) {
			p.unexpected("',' or '}'").Hintf(`write {"key": value}`)
		}
		table.Values = append(table.Values, x)
	})
	return table
}

// list parses an opening token, items that commas separate or end, and closer.
func (p *parser) list(closer token.Kind, item func()) {
	p.next()
	for !p.failed && !p.accept(closer) {
		item()
		if !p.accept(token.Comma) && !p.sees(closer) {
			p.unexpected("',' or '" + closer.String() + "'")
		}
	}
}

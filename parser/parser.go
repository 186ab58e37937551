// Package parser turns tokens into a syntax tree. It is the second stage of
// [hawk/interp.Compile], which is what embedders call.
//
// Sections and statements are parsed by recursive descent, and expressions by
// Pratt's binding powers. The first mistake in a statement puts the parser in a
// failed state, in which it sees only EOF and reports nothing. The parse then
// unwinds by itself to the enclosing block, which skips that statement and goes
// on. So one run reports several mistakes, and none is caused by another.
package parser

import (
	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/token"
)

// maxNesting bounds the recursion of this pass and of those that walk its tree.
const maxNesting = 1000

// Parse returns the program that tokens spell, and adds the mistakes that it
// finds to errs. The tree is complete only if errs is then empty.
func Parse(tokens []token.Token, errs *diag.List) *ast.Program {
	p := &parser{tokens: tokens, errs: errs, blockEnds: map[int]int{}}
	for _, t := range tokens {
		p.unclosed += depthChange(t, token.LeftBrace, token.RightBrace)
	}
	return p.program()
}

type parser struct {
	errs      *diag.List
	tokens    []token.Token
	at        int  // the index of the next token
	failed    bool // the current statement has a mistake
	nesting   int
	unclosed  int         // how many more { than } the program has
	blockEnds map[int]int // from the { of each parsed block to its }, so that recovery need not read it again
}

func (p *parser) peek() token.Token { return p.ahead(0) }

func (p *parser) ahead(n int) token.Token {
	if p.failed || p.at+n >= len(p.tokens) {
		return p.tokens[len(p.tokens)-1]
	}
	return p.tokens[p.at+n]
}

func (p *parser) next() token.Token {
	t := p.peek()
	if t.Kind != token.EOF {
		p.at++
	}
	return t
}

func (p *parser) sees(kind token.Kind) bool { return p.peek().Kind == kind }

func (p *parser) accept(kind token.Kind) bool {
	if !p.sees(kind) {
		return false
	}
	p.next()
	return true
}

// expect consumes a token of the given kind. Where says what it belongs to: "after the condition".
func (p *parser) expect(kind token.Kind, where string) {
	if !p.accept(kind) {
		p.unexpected("'" + kind.String() + "' " + where)
	}
}

// failf reports a mistake and gives up on the statement. If the statement has
// already failed, or the lexer has reported this token, the error is dropped.
func (p *parser) failf(pos diag.Pos, format string, args ...any) *diag.Error {
	err := diag.Errorf(format, args...)
	reported := p.failed || p.sees(token.Invalid) || p.sees(token.EOF) && len(p.errs.Errors) > 0
	if !reported {
		p.errs.Add(pos, err)
	}
	p.failed = true
	return err
}

// unexpected fails on the next token, which is not what was wanted.
func (p *parser) unexpected(wanted string) *diag.Error {
	t := p.peek()
	hint := p.habitHint()
	pos := t.Pos
	if p.at > 0 && (t.LineStart || t.Kind == token.EOF) {
		pos = p.tokens[p.at-1].End // What is missing belongs at the end of the line before.
	}
	return p.failf(pos, "expected %s, found %s", wanted, t.Describe()).Hintf("%s", hint)
}

// enter counts one level of nesting, to be undone by leave.
func (p *parser) enter() {
	p.nesting++
	if p.nesting > maxNesting+1 && !p.failed { // A section's own block does not count.
		p.failf(p.peek().Pos, "the program is nested more than %d deep", maxNesting)
		p.at = len(p.tokens) - 1
	}
}

func (p *parser) leave() { p.nesting-- }

func depthChange(t token.Token, open, close token.Kind) int {
	switch t.Kind {
	case open:
		return 1
	case close:
		return -1
	}
	return 0
}

// skipStatement leaves the failed state, at the end of the statement that began at start.
func (p *parser) skipStatement(start int) {
	failedAt := max(p.at, start+1)
	p.failed = false
	var braces, parens int
	for p.at = start; !p.sees(token.EOF); p.at++ {
		t := p.peek()
		if p.at >= failedAt && braces <= 0 && t.Kind != token.Else {
			previous := p.tokens[p.at-1].Kind
			inHeader := parens > 0 && p.tokens[start].Kind == token.For
			continues := parens > 0 || infixPower(t.Kind) > 0 || infixPower(previous) > 0 || t.Kind == token.LeftBrace
			if t.Kind == token.RightBrace || previous == token.Semicolon && !inHeader || t.LineStart && !continues {
				return
			}
		}
		if end, parsed := p.blockEnds[p.at]; parsed {
			p.at = end
			continue
		}
		if p.at > start && p.unclosed > 0 && p.startsSection() {
			return
		}
		if t.Kind == token.LeftBrace && p.at == failedAt {
			parens = 0 // A body has begun, whatever its header left open.
		}
		braces += depthChange(t, token.LeftBrace, token.RightBrace)
		parens += depthChange(t, token.LeftParen, token.RightParen)
		parens += depthChange(t, token.LeftBracket, token.RightBracket)
	}
}

// skipSection leaves the failed state, at the next section or function.
func (p *parser) skipSection(start int) {
	p.failed = false
	p.at = max(p.at, start+1)
	for braces := 0; !p.sees(token.EOF); p.at++ {
		if braces <= 0 && (p.startsSection() || p.sees(token.Fun)) {
			return
		}
		braces += depthChange(p.peek(), token.LeftBrace, token.RightBrace)
	}
}

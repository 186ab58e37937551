package parser

import (
	"hawk/internal/lang/ast"
	"hawk/internal/lang/habit"
	"hawk/internal/lang/token"
)

func (p *parser) program() *ast.Program {
	program := &ast.Program{}
	var last *ast.Section
	for !p.sees(token.EOF) {
		start := p.at
		switch {
		case p.sees(token.Semicolon):
			p.next()
		case p.peek().Is("open") && p.ahead(1).Kind == token.LeftParen && !p.startsFunc():
			program.Opens = append(program.Opens, p.open(last))
		case p.startsSection():
			section := p.section()
			p.checkOrder(last, section)
			program.Items = append(program.Items, section)
			last = section
		case p.startsFunc():
			program.Items = append(program.Items, p.function())
		default:
			p.strayAtTopLevel()
		}
		if p.failed {
			p.skipSection(start)
		}
	}
	return program
}

func (p *parser) open(after *ast.Section) string {
	word := p.next()
	if after != nil {
		p.errs.Addf(word.Pos, "open must come before every section").Hintf("move it to the top of the program")
	}
	p.expect(token.LeftParen, "after open")
	if !p.sees(token.String) {
		p.unexpected("a path in quotes").Hintf(`write open("page.html"), or name the input on the command line`)
	}
	path := p.next()
	p.expect(token.RightParen, "after the path")
	return path.Text
}

// sectionKind returns the kind of section that starts here, if one does.
func (p *parser) sectionKind() (kind ast.SectionKind, ok bool) {
	t := p.peek()
	opensBlock := p.ahead(1).Kind == token.LeftBrace
	switch {
	case t.Kind == token.Begin, t.Is("begin") && opensBlock:
		return ast.Begin, true
	case t.Kind == token.End, t.Is("end") && opensBlock:
		return ast.End, true
	case t.Kind == token.CSSPattern:
		return ast.CSS, true
	case t.Kind == token.RegexPattern:
		return ast.Regex, true
	}
	return ast.Line, t.Kind == token.LeftBracket && p.ahead(1).Kind == token.RightBracket
}

func (p *parser) startsSection() bool {
	_, ok := p.sectionKind()
	return ok
}

func (p *parser) section() *ast.Section {
	kind, _ := p.sectionKind()
	t := p.next()
	section := &ast.Section{At: ast.At(t.Pos), Kind: kind}
	if kind == ast.Begin || kind == ast.End {
		section.Body = p.block(declaresFuncs)
		return section
	}
	section.Text = t.Text
	section.TextPos = t.TextPos
	if kind == ast.Line {
		p.next()
	}
	if p.sees(token.LeftBrace) {
		section.Body = p.block(plainBlock)
	}
	return section
}

func (p *parser) checkOrder(last, section *ast.Section) {
	const order = "a program is one BEGIN, then the patterns, then one END"
	switch {
	case last == nil:
	case section.Kind == ast.Begin && last.Kind == ast.Begin:
		p.errs.Addf(section.Pos(), "a program has only one BEGIN").Hintf("join the two blocks")
	case section.Kind == ast.End && last.Kind == ast.End:
		p.errs.Addf(section.Pos(), "a program has only one END").Hintf("join the two blocks")
	case section.Kind == ast.Begin:
		p.errs.Addf(section.Pos(), "BEGIN must be the first section").Hintf(order)
	case last.Kind == ast.End:
		p.errs.Addf(section.Pos(), "a pattern cannot follow END").Hintf(order)
	}
}

// startsFunc reports whether a declaration starts here: fun, or name(a, b) and a block.
func (p *parser) startsFunc() bool {
	if !p.sees(token.Name) || p.ahead(1).Kind != token.LeftParen {
		return p.sees(token.Fun)
	}
	n := 2
	for p.ahead(n).Kind == token.Name || p.ahead(n).Kind == token.Comma {
		n++
	}
	brace := p.ahead(n + 1)
	if p.ahead(n).Kind != token.RightParen || brace.Kind != token.LeftBrace {
		return false
	}
	// A print may be followed by a bare block, and a foreign keyword deserves its own error.
	return !(brace.LineStart && p.peek().Is("print")) && habit.Statement(p.peek().Text) == ""
}

func (p *parser) function() *ast.Func {
	p.accept(token.Fun)
	name := p.name("the function's name")
	f := &ast.Func{At: name.At, Name: name.Text}
	p.expect(token.LeftParen, "after the function's name")
	for !p.failed && !p.sees(token.RightParen) {
		f.Params = append(f.Params, p.name("a parameter's name"))
		if p.sees(token.Name) || p.sees(token.Colon) || p.sees(token.Assign) {
			p.unexpected("',' or ')'").
				Hintf("a parameter is just a name: it has no default, and takes its type from each call")
		}
		if !p.accept(token.Comma) {
			break
		}
	}
	p.expect(token.RightParen, "after the parameters")
	f.Body = p.block(plainBlock)
	return f
}

func (p *parser) name(what string) *ast.Name {
	if !p.sees(token.Name) {
		p.unexpected(what)
	}
	t := p.next()
	return &ast.Name{At: ast.At(t.Pos), Text: t.Text}
}

package parser

import (
	"fmt"
	"slices"

	"hawk/internal/builtin"
	"hawk/internal/lang/ast"
	"hawk/internal/lang/habit"
	"hawk/internal/lang/token"
)

// What is not HAWK is mostly AWK, Python or JavaScript, so each error shows the HAWK way.

// habitHint explains the next token, which is out of place, or returns "".
func (p *parser) habitHint() string {
	t := p.peek()
	if p.failed || p.at == 0 {
		return ""
	}
	last := p.tokens[p.at-1]
	switch {
	case p.followsRegex():
		return `a slash ends a regex; write one inside it as \/`
	case t.Is("and"), t.Is("or"), last.Is("not"):
		return "write && for and, || for or, and ! for not"
	case t.Is("in"):
		return "in stands on the line of its key"
	case t.Is("not"):
		return "to test that a key is missing, write !(k in t); for a string, !contains(s, part)"
	case t.Is("is"):
		return "write x == null, or exists(x) to test whether something was found"
	case last.Is("typeof"), t.Is("instanceof"):
		return `write type(x), which gives "string", "number", "list", "object" and so on`
	case last.Is("new") && t.Is("Date"):
		return "the time is now(), and date(s) reads a date from text"
	case last.Is("await"):
		return "drop the await; fetch gives its page at once"
	case t.Kind == token.Dot && last.Kind == token.Question:
		return "for a path whose keys may be missing, write dig(x, key, ...)"
	case t.Kind == token.If && !t.LineStart:
		return "to choose between two values, write condition ? a : b"
	case t.Kind == token.Assign:
		return "assignment is a statement, with no value; to compare, write =="
	case t.Kind == token.Increment && last.Kind == token.RightBracket:
		return "++ is a statement of its own, with no value; " +
			"to act on a key's first sight, write if (!(k in seen)) { seen[k] = 1; ... }"
	case t.Kind == token.Increment, t.Kind == token.Decrement:
		return t.Kind.String() + " is a statement of its own, with no value"
	case t.Kind == token.Colon:
		return "a block goes in braces: { ... }"
	case t.Kind == token.String && last.Is("f") && last.End == t.Pos:
		return `build text with + or format("%s", x)`
	case t.Kind == token.String && last.Is("r") && last.End == t.Pos:
		return "a regex goes between slashes: /.../"
	case t.Kind == token.LeftParen && !t.LineStart && endsExpression(last.Kind):
		return "only a function's name can be called"
	case !t.LineStart && t.Kind == token.String && endsExpression(last.Kind),
		!t.LineStart && last.Kind == token.String && startsExpression(t.Kind):
		return `join strings with +, and write a quote inside one as \"`
	}
	return ""
}

// followsRegex reports whether a regex just before here runs straight on into more text, as in /a/b/.
func (p *parser) followsRegex() bool {
	for i := p.at - 1; i >= max(p.at-4, 0); i-- {
		if t, next := p.tokens[i], p.tokens[i+1]; t.Kind == token.Regex {
			return t.End == next.Pos && (next.Kind == token.Name || next.Kind == token.Slash)
		}
	}
	return false
}

func endsExpression(kind token.Kind) bool {
	return kind == token.RightParen || kind == token.RightBracket || kind == token.This ||
		kind >= token.Name && kind <= token.Regex
}

// foreignStatement fails on a statement that is just a word with more after it, such as "print x".
func (p *parser) foreignStatement(stmt ast.Stmt) bool {
	s, ok := stmt.(*ast.ExprStmt)
	if !ok {
		return false
	}
	var word string
	switch x := s.X.(type) {
	case *ast.Name:
		word = x.Text
	case *ast.Call:
		if p.sees(token.LeftBrace) || p.sees(token.Colon) {
			word = x.Name
		}
	}
	if hint := habit.Statement(word); hint != "" {
		p.failf(s.Pos(), "HAWK has no %s statement", word).Hintf("%s", hint)
		return true
	}
	if _, isName := s.X.(*ast.Name); isName && builtin.Lookup(word) != nil && startsExpression(p.peek().Kind) {
		if p.sees(token.Invalid) { // In print $1 there are two mistakes, and failf would report only one.
			p.errs.Addf(s.Pos(), "%s needs parentheses", word).Hintf("write %s(...)", word)
		}
		args := p.restOfStatement()
		p.failf(s.Pos(), "%s needs parentheses", word).Hintf("write %s(%s)", word, args)
		return true
	}
	return false
}

// restOfStatement returns the source from here to the statement's end, if that is short.
func (p *parser) restOfStatement() string {
	if p.failed || p.sees(token.LeftBrace) {
		return "..."
	}
	const maxLength = 60
	first := p.peek()
	last := first
	for _, t := range p.tokens[p.at+1:] {
		if t.LineStart || t.Kind == token.Semicolon || t.Kind == token.RightBrace || t.Kind == token.EOF {
			break
		}
		if t.Kind == token.LeftBrace || t.End-first.Pos > maxLength {
			return "..."
		}
		last = t
	}
	return p.errs.Source.Text[first.Pos:last.End]
}

// misplacedStatement fails on what belongs outside a block, if that is next.
func (p *parser) misplacedStatement() bool {
	t := p.peek()
	kind, isSection := p.sectionKind()
	switch {
	case t.Kind == token.Else:
		p.failf(t.Pos, "this else has no if").Hintf("a body of several statements needs braces")
	case !isSection:
		return false
	case kind == ast.Begin || kind == ast.End:
		p.failf(t.Pos, "a section cannot start inside a block").Hintf("close the block before it with '}'")
	case kind == ast.CSS:
		p.failf(t.Pos, "patterns do not nest").
			Hintf(`to search inside this, write for (i, e in select("selector")) { ... } or first("selector")`)
	default:
		p.failf(t.Pos, "patterns do not nest").
			Hintf(`to search inside this, write for (i, m in find_all(text(), /regex/)) { ... }; ` +
				`for elements, select("selector")`)
	}
	return true
}

func (p *parser) strayAtTopLevel() {
	t := p.peek()
	second := p.ahead(1)
	hint := "statements go in BEGIN { ... }, END { ... } or an action such as [@ a @] { ... }"
	switch {
	case t.Kind == token.RightBrace:
		if len(p.errs.Errors) > 0 {
			p.failed = true // An earlier mistake may have swallowed the opening brace.
		}
		p.failf(t.Pos, "this '}' closes nothing")
		return
	case t.Kind == token.Regex:
		hint = fmt.Sprintf("a regex pattern is written [/%s/] { ... }, and runs once for each match", t.Text)
	case t.Kind == token.LeftBrace:
		hint = "an action needs a pattern: [@ selector @] { ... }, [/ regex /] { ... }, or [ ] { ... } for each line"
	case t.Kind == token.Name && habit.Statement(t.Text) != "" && second.Kind == token.Name:
		hint = habit.Statement(t.Text)
	case t.Is("Begin"), t.Is("End"):
		hint = "section names are in capitals: BEGIN, END"
	case t.Kind == token.LeftBracket, t.Kind == token.Dot, t.Kind == token.String,
		t.Kind == token.Name && second.Kind != token.Assign && second.Kind != token.LeftParen &&
			builtin.Lookup(t.Text) == nil:
		hint = "a CSS pattern is written [@ selector @] { ... }"
	}
	p.failf(t.Pos, "expected BEGIN, a pattern, END or a function, found %s", t.Describe()).Hintf("%s", hint)
}

func (p *parser) missingValue() {
	switch t := p.peek(); t.Kind {
	case token.LeftBracket:
		p.failf(t.Pos, "a list is written in braces").Hintf("write {1, 2, 3}, or {} for an empty one")
	case token.CSSPattern, token.RegexPattern:
		p.failf(t.Pos, "a pattern is not a value").Hintf(`to search, write select("selector") or find_all(s, /regex/)`)
	default:
		p.unexpected("a value")
	}
}

// dot fails on x.member.
func (p *parser) dot(x ast.Expr) {
	member := p.ahead(1)
	receiver := "x"
	switch x := x.(type) {
	case *ast.Name:
		receiver = x.Text
	case *ast.This:
		receiver = "this"
	}
	hint := "join strings with +"
	if member.Kind == token.Name && member.Pos == p.peek().End {
		hint = p.memberHint(receiver)
	}
	p.failf(p.peek().Pos, "HAWK has no '.' for fields or methods").Hintf("%s", hint)
}

// memberHint gives the HAWK for the member of receiver that follows the next token, a dot.
func (p *parser) memberHint(receiver string) string {
	n := 1
	// In urllib.parse.quote, it is the last name that says what is wanted.
	for habit.IsModule(receiver) && habit.ModuleMember(receiver, p.ahead(n).Text) == "" &&
		p.ahead(n+1).Kind == token.Dot && p.ahead(n+2).Kind == token.Name {
		n += 2
	}
	member := p.ahead(n).Text
	called := p.ahead(n+1).Kind == token.LeftParen
	name := habit.Function(member)
	if builtin.Lookup(member) != nil {
		name = member
	}
	f := builtin.Lookup(name)
	switch {
	case habit.Member(receiver, member) != "":
		return "write " + habit.Member(receiver, member)
	case called && habit.Browser(member) != "":
		return habit.Browser(member)
	case !called && !habit.IsModule(receiver) && habit.IsCommonKey(member), !called && f == nil:
		return fmt.Sprintf("write %s[%q]", receiver, member)
	case f == nil:
		return "functions take their subject as the first argument, as in text(" + receiver + ")"
	case habit.IsModule(receiver):
		return "write " + name + "(...)"
	case slices.ContainsFunc(f.Forms, func(form builtin.Form) bool { return form.Signature().Takes(1) }):
		return fmt.Sprintf("write %s(%s)", name, receiver)
	}
	return fmt.Sprintf("write %s(%s, ...)", name, receiver)
}

// Package lexer turns a HAWK program into tokens. It is the first stage of
// [hawk/interp.Compile], which is what embedders call.
//
// The lexer needs no help from the parser. A slash starts a regex unless the
// token before it ends an operand, a whole pattern is one token, and dashed
// names are settled by a first scan that looks for their declarations.
package lexer

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/token"
	"hawk/internal/text/quote"
)

// Scan returns the tokens of errs.Source, ending in EOF, and adds the mistakes
// that it finds to errs. Globals are the variables declared outside the program.
func Scan(errs *diag.List, globals []string) []token.Token {
	before := len(errs.Errors)
	tokens := scan(errs, wholeRun)
	declared, anyDashes := dashedNames(tokens, globals)
	if !anyDashes {
		return tokens
	}
	errs.Errors = errs.Errors[:before]
	return scan(errs, declared.longestPrefix)
}

type lexer struct {
	errs   *diag.List
	src    string
	at     int
	tokens []token.Token
	nameIn func(run string) string // the name that starts a run of words and dashes
}

func scan(errs *diag.List, nameIn func(run string) string) []token.Token {
	l := &lexer{errs: errs, src: errs.Source.Text, nameIn: nameIn}
	for {
		gap := l.at
		l.skipSpace()
		start := l.at
		t := l.next()
		t.Pos, t.End = diag.Pos(start), diag.Pos(l.at)
		t.LineStart = gap == 0 || strings.Contains(l.src[gap:start], "\n")
		l.tokens = append(l.tokens, t)
		if t.Kind == token.EOF {
			return l.tokens
		}
	}
}

func (l *lexer) rest() string { return l.src[l.at:] }

func (l *lexer) errorf(at int, format string, args ...any) *diag.Error {
	return l.errs.Addf(diag.Pos(at), format, args...)
}

// isSpace includes the invisible characters that text pasted from a document brings along.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\ufffc'
}

func (l *lexer) skipSpace() {
	for {
		l.at = len(l.src) - len(strings.TrimLeftFunc(l.rest(), isSpace))
		switch rest := l.rest(); {
		case strings.HasPrefix(rest, "#"), strings.HasPrefix(rest, "//"):
			l.skipLine()
		case strings.HasPrefix(rest, "/*"):
			_, after, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				l.errorf(l.at, "this comment is never closed").Hintf("end it with */")
			}
			l.at = len(l.src) - len(after)
		default:
			return
		}
	}
}

func (l *lexer) skipLine() {
	line, _, _ := strings.Cut(l.rest(), "\n")
	l.at += len(line)
}

func (l *lexer) next() token.Token {
	rest := l.rest()
	r, _ := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return token.Token{Kind: token.EOF}
	case isDigit(r), r == '.' && len(rest) > 1 && isDigit(rune(rest[1])):
		return l.number()
	case isNameStart(r):
		return l.word()
	case quote.IsDouble(r):
		return l.string()
	case quote.IsSingle(r), r == '`':
		return l.foreignString()
	case r == '/' && !l.afterOperand():
		return l.regex()
	case r == '[':
		if t, ok := l.pattern(); ok {
			return t
		}
	}
	return l.operator()
}

func (l *lexer) afterOperand() bool {
	if len(l.tokens) == 0 {
		return false
	}
	switch l.tokens[len(l.tokens)-1].Kind {
	case token.Name, token.Int, token.Double, token.String, token.Regex, token.This,
		token.RightParen, token.RightBracket, token.Invalid:
		return true
	}
	return false
}

func (l *lexer) word() token.Token {
	name := l.nameIn(dashedRun(l.rest()))
	l.at += len(name)
	for kind := token.FirstKeyword; kind <= token.LastKeyword; kind++ {
		if name == kind.String() {
			return token.Token{Kind: kind}
		}
	}
	return token.Token{Kind: token.Name, Text: name}
}

func (l *lexer) operator() token.Token {
	if l.foreignOperator() {
		return token.Token{Kind: token.Invalid}
	}
	for kind := token.FirstOperator; kind <= token.LastOperator; kind++ {
		if strings.HasPrefix(l.rest(), kind.String()) {
			l.at += len(kind.String())
			return token.Token{Kind: kind}
		}
	}
	l.strayCharacter()
	return token.Token{Kind: token.Invalid}
}

package lexer

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"hawk/internal/data/number"
	"hawk/internal/lang/token"
	"hawk/internal/text/quote"
)

// quotedLength returns the length of the quoted text that starts s, quotes
// included. If that is not closed on its line, it returns the line's length and false.
// Escapes says whether a backslash can hide a quote.
func quotedLength(s string, escapes bool) (n int, closed bool) {
	open, size := utf8.DecodeRuneInString(s)
	escaped := false
	for i, r := range s[size:] {
		switch {
		case r == '\n':
			return size + i, false
		case !escaped && quote.Closes(open, r):
			return size + i + utf8.RuneLen(r), true
		}
		escaped = escapes && r == '\\' && !escaped
	}
	return len(s), false
}

// unquote returns closed quoted text without its quotes.
func unquote(quoted string) string {
	_, first := utf8.DecodeRuneInString(quoted)
	_, last := utf8.DecodeLastRuneInString(quoted)
	return quoted[first : len(quoted)-last]
}

func (l *lexer) string() token.Token {
	start := l.at
	n, closed := quotedLength(l.rest(), true)
	l.at += n
	if !closed {
		l.errorf(start, "this string is not closed on its line").Hintf(`end it with ", and write a line break as \n`)
		return token.Token{Kind: token.Invalid}
	}
	if !l.validText(start) {
		return token.Token{Kind: token.Invalid}
	}
	_, opening := utf8.DecodeRuneInString(l.src[start:])
	return token.Token{Kind: token.String, Text: l.unescape(unquote(l.src[start:l.at]), start+opening)}
}

// unescape returns the value of a string's body, which starts at offset at.
func (l *lexer) unescape(body string, at int) string {
	var value strings.Builder
	rest := body
	reported := false
	for {
		plain, escape, found := strings.Cut(rest, `\`)
		value.WriteString(plain)
		if !found {
			return value.String()
		}
		r, size, ok := decodeEscape(escape)
		if !ok && !reported {
			l.badEscape(at+len(body)-len(escape)-1, escape[:size])
			reported = true
		}
		value.WriteRune(r)
		rest = escape[size:]
	}
}

// decodeEscape decodes what follows a backslash.
func decodeEscape(s string) (r rune, size int, ok bool) {
	r, size = utf8.DecodeRuneInString(s)
	switch {
	case r == 'n':
		return '\n', size, true
	case r == 't':
		return '\t', size, true
	case r == 'r':
		return '\r', size, true
	case quote.IsDouble(r):
		return '"', size, true
	case quote.IsSingle(r):
		return '\'', size, true
	case r != 'u':
		return r, size, r == '\\'
	}
	const length = len("uXXXX")
	first, ok := hex4(s[1:])
	if !ok {
		return r, size, false
	}
	if !utf16.IsSurrogate(first) {
		return first, length, true
	}
	if next, paired := strings.CutPrefix(s[length:], `\u`); paired {
		second, _ := hex4(next)
		if r := utf16.DecodeRune(first, second); r != utf8.RuneError {
			return r, 2*length + 1, true
		}
	}
	return r, length, false
}

func hex4(s string) (rune, bool) {
	n, err := strconv.ParseUint(s[:min(len(s), 4)], 16, 16)
	return rune(n), err == nil && len(s) >= 4
}

func (l *lexer) badEscape(at int, escape string) {
	switch {
	case escape == "u":
		l.errorf(at, `\u needs four hex digits`).Hintf(`as in \u00e9`)
	case escape[0] == 'u':
		l.errorf(at, `\%s is half of a surrogate pair`, escape).Hintf("write both halves, or the character itself")
	default:
		l.errorf(at, `unknown escape \%s`, escape).
			Hintf(`the escapes are \n \t \r \\ \' \" and \uXXXX; for a backslash write \\, and for a regex /.../`)
	}
}

func (l *lexer) number() token.Token {
	start := l.at
	kind := token.Int
	l.at += span(l.rest(), isDigit)
	if strings.HasPrefix(l.rest(), ".") {
		kind = token.Double
		l.at++
		l.at += span(l.rest(), isDigit)
	}
	digits := l.src[start:l.at]
	exponent := number.ExponentLength(l.rest())
	l.at += exponent
	junk := span(l.rest(), func(r rune) bool { return isNamePart(r) || r == '.' })
	l.at += junk
	text := l.src[start:l.at]
	switch {
	case junk > 0:
		l.errorf(start, "%s is not a number", text).
			Hintf("numbers are decimal, such as 42 or 1.5e3, and a name cannot start with a digit")
	case kind == token.Int && exponent > 0:
		l.errorf(start, "a double needs its point").Hintf("write %s.0%s", digits, text[len(digits):])
	case kind == token.Int && len(text) > 1 && text[0] == '0':
		l.errorf(start, "an int cannot start with 0").Hintf("drop the leading zeros, or write the string %q", text)
	default:
		return token.Token{Kind: kind, Text: text}
	}
	return token.Token{Kind: token.Invalid}
}

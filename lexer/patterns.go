package lexer

import (
	"strings"
	"unicode/utf8"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/token"
	"hawk/internal/text/quote"
	"hawk/match/regex"
)

// regex scans a /.../ literal.
func (l *lexer) regex() token.Token {
	start := l.at
	l.at++
	n, ok := regex.Extent(l.rest(), "/")
	if !ok {
		l.errorf(start, "this regex is not closed on its line").
			Hintf(`end it with /, and write a slash inside it as \/`)
		l.skipLine()
		return token.Token{Kind: token.Invalid}
	}
	t := l.body(token.Regex, n, '/')
	if flags := l.rest()[:span(l.rest(), isNamePart)]; flags != "" && strings.Trim(flags, "gimsuxy") == "" {
		l.errorf(l.at, "a regex takes no flags").
			Hintf("to ignore case, start it with (?i); replace and find_all always take every match")
		l.at += len(flags)
	}
	return t
}

// pattern scans [@ ... @] or [/ ... /], if the bracket here starts one.
func (l *lexer) pattern() (t token.Token, ok bool) {
	start := l.at
	inside := strings.TrimLeftFunc(l.rest()[1:], isSpace)
	spaced := len(inside) < len(l.rest())-1
	var kind token.Kind
	var n int
	switch {
	case strings.HasPrefix(inside, "@"):
		kind = token.CSSPattern
		n, ok = selectorExtent(inside[1:])
	case strings.HasPrefix(inside, "/*"), spaced && strings.HasPrefix(inside, "//"):
		return t, false
	case strings.HasPrefix(inside, "/"):
		kind = token.RegexPattern
		n, ok = regex.Extent(inside[1:], "/]")
	case strings.HasPrefix(inside, `\`):
		l.errorf(start, "a regex pattern takes slashes, not backslashes").
			Hintf(`write [/ '\n' /] for each line end, or [ ] for each line`)
		l.at += span(l.rest(), func(r rune) bool { return r != '{' && r != '\n' })
		return token.Token{Kind: token.Invalid}, true
	default:
		return t, false
	}
	if !ok {
		l.errorf(start, "this pattern is never closed").Hintf("end it with %c]", inside[0])
		l.at = len(l.src) // A guess at where the code resumes would only cause more errors.
		return token.Token{Kind: token.Invalid}, true
	}
	l.at = len(l.src) - len(inside) + 1
	return l.body(kind, n, ']'), true
}

// body takes the next n bytes as a token's text, and skips to just past last.
func (l *lexer) body(kind token.Kind, n int, last byte) token.Token {
	start := l.at
	l.at += n
	t := token.Token{Kind: kind, Text: l.src[start:l.at], TextPos: diag.Pos(start)}
	if !l.validText(start) {
		t.Kind = token.Invalid
	}
	l.at += strings.IndexByte(l.rest(), last) + 1
	return t
}

// selectorExtent returns the length of the selector that starts s and ends at
// an @] outside quotes. A quote that is never closed is left to the selector's parser.
func selectorExtent(s string) (n int, ok bool) {
	escapes := !isXPath(s)
	for unclosedUntil := 0; n < len(s); {
		r, size := utf8.DecodeRuneInString(s[n:])
		switch {
		case r == '@' && strings.HasPrefix(strings.TrimLeftFunc(s[n+1:], isSpace), "]"):
			return n, true
		case r == '@' && strings.HasSuffix(s[:n], "[") && strings.TrimLeftFunc(s[n+1:], isSpace) != s[n+1:]:
			return 0, false // The next pattern starts here.
		case r == '\\' && escapes:
			size++
		case quote.Is(r) && n >= unclosedUntil:
			if quoted, closed := quotedLength(s[n:], escapes); closed {
				size = quoted
			} else {
				unclosedUntil = n + quoted
			}
		}
		n += size
	}
	return 0, false
}

// isXPath reports whether the selector that starts s is XPath, in which a backslash is an
// ordinary character. One that starts with /* is taken for CSS, where that opens a comment.
func isXPath(s string) bool {
	s = strings.TrimLeftFunc(s, isSpace)
	if strings.HasPrefix(s, "/*") {
		return strings.HasPrefix(s, "/*/") || strings.HasPrefix(s, "/*[")
	}
	return strings.IndexAny(s, "/(") == 0 || strings.HasPrefix(s, "./") || strings.HasPrefix(s, "..")
}

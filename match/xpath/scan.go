package xpath

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/text/quote"
)

// A token is a piece of the source.
type token struct {
	kind       tokenKind
	text       string // of a string, without its quotes
	start, end int
}

type tokenKind uint8

const (
	endToken    tokenKind = iota
	nameToken             // with its prefix, if any; either part may be *
	numberToken           // digits, with at most one point
	stringToken
	unclosedStringToken
	symbolToken // punctuation, a lone *, or any character that has no meaning
)

// is reports whether t is that symbol or name.
func (t token) is(text string) bool {
	return t.text == text && (t.kind == symbolToken || t.kind == nameToken)
}

// scan returns the first token at or after an offset.
func scan(src string, offset int) token {
	rest := strings.TrimLeftFunc(src[offset:], unicode.IsSpace) // a pasted path may hold no-break spaces
	start := len(src) - len(rest)
	take := func(kind tokenKind, length int) token { return token{kind, rest[:length], start, start + length} }
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return take(endToken, 0)
	case quote.Is(first):
		length := strings.IndexFunc(rest[size:], func(r rune) bool { return quote.Closes(first, r) })
		if length < 0 {
			return take(unclosedStringToken, len(rest))
		}
		_, closerSize := utf8.DecodeRuneInString(rest[size+length:])
		return token{stringToken, rest[size : size+length], start, start + size + length + closerSize}
	case numberLength(rest) > 0:
		return take(numberToken, numberLength(rest))
	case qualifiedNameLength(rest) > 0:
		return take(nameToken, qualifiedNameLength(rest))
	}
	for _, symbol := range [...]string{"//", "..", "::", "!=", "<=", ">="} {
		if strings.HasPrefix(rest, symbol) {
			return take(symbolToken, len(symbol))
		}
	}
	return take(symbolToken, size)
}

// numberLength returns the length of the number that starts s, or zero.
func numberLength(s string) int {
	const digits = "0123456789"
	rest := strings.TrimLeft(s, digits)
	if fraction, ok := strings.CutPrefix(rest, "."); ok {
		rest = strings.TrimLeft(fraction, digits)
	}
	if number := s[:len(s)-len(rest)]; number != "." {
		return len(number)
	}
	return 0
}

// qualifiedNameLength returns the length of the name, prefix:name, prefix:* or *:name that starts s, or zero.
func qualifiedNameLength(s string) int {
	if rest, ok := strings.CutPrefix(s, "*:"); ok && nameLength(rest) > 0 {
		return len("*:") + nameLength(rest)
	}
	length := nameLength(s)
	rest, hasColon := strings.CutPrefix(s[length:], ":")
	switch {
	case length == 0 || !hasColon:
		return length
	case strings.HasPrefix(rest, "*"):
		return length + len(":*")
	case nameLength(rest) > 0:
		return length + len(":") + nameLength(rest)
	}
	return length
}

// nameLength returns the length of the name without a colon that starts s, or zero.
func nameLength(s string) int {
	for i, r := range s {
		starts := r == '_' || unicode.IsLetter(r)
		continues := r == '-' || r == '.' || r == '·' || unicode.IsDigit(r) || unicode.IsMark(r)
		if !starts && (i == 0 || !continues) {
			return i
		}
	}
	return len(s)
}

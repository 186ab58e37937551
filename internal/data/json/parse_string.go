package json

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"hawk/internal/value"
)

// quoted reads a string in any kind of quote. It may span lines, as hand-made JSON-LD often does.
func (p *parser) quoted() (string, *syntaxError) {
	quote := p.text[p.at]
	start := p.at + 1
	var decoded []byte // Once there has been an escape, this holds the string up to start.
	for at := start; at < len(p.text); {
		switch c := p.text[at]; {
		case c == quote:
			p.lastString = span{p.at, at + 1}
			p.at = at + 1
			if decoded == nil {
				return value.Detach(p.text[start:at], p.text), nil
			}
			return string(append(decoded, p.text[start:at]...)), nil
		case quote == '`' && strings.HasPrefix(p.text[at:], "${"):
			p.at = at
			return "", p.expected("plain text between backticks")
		case c == '\\' && at+1 < len(p.text):
			r, size := unescape(p.text[at:])
			if size == 0 {
				p.at = at
				return "", p.fail(badEscape)
			}
			decoded = append(decoded, p.text[start:at]...)
			if r != lineContinuation {
				decoded = utf8.AppendRune(decoded, r)
			}
			at += size
			start = at
		default:
			at++
		}
	}
	return "", p.fail(unclosedString)
}

// lineContinuation stands for a backslash before a line end, which adds no character.
const lineContinuation rune = -1

// maxEscape bounds the search for the end of an escape. It leaves room for leading zeros.
const maxEscape = 32

// unescape reads the JavaScript escape that starts s. A malformed one has size 0.
func unescape(s string) (r rune, size int) {
	if i := strings.IndexByte("bfnrtv0", s[1]); i >= 0 {
		return rune("\b\f\n\r\t\v\x00"[i]), 2
	}
	switch {
	case s[1] == '\n':
		return lineContinuation, 2
	case strings.HasPrefix(s[1:], "\r\n"):
		return lineContinuation, 3
	case s[1] == 'x':
		return hexEscape(s, 2, 4)
	case strings.HasPrefix(s, `\u{`):
		r, size = hexEscape(s, 3, strings.IndexByte(s[:min(len(s), maxEscape)], '}'))
		if size > 0 {
			size++
		}
		return r, size
	case s[1] == 'u':
		r, size = hexEscape(s, 2, 6)
		if utf16.IsSurrogate(r) && strings.HasPrefix(s[size:], `\u`) {
			low, _ := hexEscape(s[size:], 2, 6)
			if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError {
				return pair, 2 * size
			}
		}
		return r, size
	}
	r, size = utf8.DecodeRuneInString(s[1:])
	return r, 1 + size
}

// hexEscape reads s[start:end] as a code point, and gives end as the size.
func hexEscape(s string, start, end int) (r rune, size int) {
	if end < start || end > len(s) {
		return 0, 0
	}
	n, err := strconv.ParseUint(s[start:end], 16, 32)
	if err != nil || n > unicode.MaxRune {
		return 0, 0
	}
	return rune(n), end
}

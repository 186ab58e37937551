package css

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"hawk/internal/text/ascii"
	"hawk/internal/text/quote"
)

const noBreakSpace = "\u00a0"

// A scanner reads the words of a selector. After the first error it is at the end of its source, so that every loop
// ends and callers need not check.
type scanner struct {
	src string
	pos int
	err *SyntaxError
}

func (s *scanner) fail(offset int, msg, hint string) {
	if s.err == nil {
		s.err = &SyntaxError{Offset: offset, Msg: msg, Hint: hint}
	}
	s.pos = len(s.src)
}

func (s *scanner) atEnd() bool { return s.pos >= len(s.src) }

func (s *scanner) rest() string { return s.src[s.pos:] }

// peek returns the next byte, or 0 at the end.
func (s *scanner) peek() byte { return s.byteAt(s.pos) }

func (s *scanner) byteAt(i int) byte {
	if i < len(s.src) {
		return s.src[i]
	}
	return 0
}

func (s *scanner) at(text string) bool { return strings.HasPrefix(s.rest(), text) }

func (s *scanner) accept(text string) bool {
	if !s.at(text) {
		return false
	}
	s.pos += len(text)
	return true
}

func (s *scanner) atSpace() bool { return isSpace(s.peek()) || s.at(noBreakSpace) }

// skipComments steps over comments, which separate words but are not white space.
func (s *scanner) skipComments() {
	for s.at("/*") {
		length := strings.Index(s.rest()[2:], "*/")
		if length < 0 {
			s.fail(s.pos, "this comment is never closed", "end it with */")
			return
		}
		s.pos += length + len("/**/")
	}
}

// skipSpace steps over white space and comments, and reports whether it met white space.
func (s *scanner) skipSpace() (spaced bool) {
	for s.skipComments(); s.atSpace(); s.skipComments() {
		s.nextRune()
		spaced = true
	}
	return spaced
}

func (s *scanner) nextRune() rune {
	r, size := utf8.DecodeRuneInString(s.rest())
	s.pos += size
	if r == 0 {
		return utf8.RuneError
	}
	return r
}

func isNameByte(c byte) bool {
	return isLetter(c) || isDigit(c) || c == '-' || c == '_' || c >= utf8.RuneSelf
}

func (s *scanner) atNameChar() bool {
	return isNameByte(s.peek()) && !s.at(noBreakSpace) || s.peek() == '\\'
}

// atIdentifier reports whether a CSS identifier starts here. One cannot start with a digit, or with - and a digit.
func (s *scanner) atIdentifier() bool {
	ahead := *s
	ahead.accept("-")
	return ahead.atNameChar() && !isDigit(ahead.peek())
}

// word reads name characters and escapes.
func (s *scanner) word() string {
	var b strings.Builder
	for s.atNameChar() {
		b.WriteRune(s.character())
	}
	return b.String()
}

// character reads one character, which may be written as an escape.
func (s *scanner) character() rune {
	if !s.accept(`\`) {
		return s.nextRune()
	}
	if s.atEnd() || isNewline(s.peek()) {
		s.fail(s.pos-1, "this backslash escapes nothing", `write \\ for a backslash`)
		return utf8.RuneError
	}
	start := s.pos
	for s.pos < start+6 && isHex(s.peek()) {
		s.pos++
	}
	code, err := strconv.ParseInt(s.src[start:s.pos], 16, 32)
	if err != nil { // With no hex digits after it, a backslash escapes the next character.
		return s.nextRune()
	}
	if !s.accept("\r\n") && s.atSpace() { // One space may end the digits, and is part of the escape.
		s.nextRune()
	}
	if code == 0 || !utf8.ValidRune(rune(code)) {
		return utf8.RuneError
	}
	return rune(code)
}

func (s *scanner) atQuote() bool {
	r, _ := utf8.DecodeRuneInString(s.rest())
	return quote.Is(r)
}

// quoted reads a string.
func (s *scanner) quoted() string {
	start := s.pos
	opener := s.nextRune()
	content := s.pos
	if text, ok := s.until(func(r rune) bool { return quote.Closes(opener, r) }); ok {
		return text
	}
	// Read it again, and let any single or double quote close its like:
	// word processors sometimes curl only the second of a pair.
	if s.err == nil {
		sameKind := quote.IsSingle
		if quote.IsDouble(opener) {
			sameKind = quote.IsDouble
		}
		s.pos = content
		if text, ok := s.until(sameKind); ok {
			return text
		}
	}
	s.fail(start, "this string is never closed", "end it with the same quote, on the same line")
	return ""
}

// until reads the rest of a string, and reports whether a closing quote ended it.
func (s *scanner) until(closes func(rune) bool) (string, bool) {
	var b strings.Builder
	for !s.atEnd() && !isNewline(s.peek()) {
		if s.accept("\\\r\n") || s.accept("\\\n") || s.accept("\\\r") || s.accept("\\\f") {
			continue
		}
		escaped := s.peek() == '\\'
		r := s.character()
		apostrophe := r == '’' && isLetter(s.peek())
		if !escaped && !apostrophe && closes(r) {
			return b.String(), true
		}
		b.WriteRune(r)
	}
	return "", false
}

// unquoted reads text up to the first closing bracket that is not balanced. It drops blanks at the end.
func (s *scanner) unquoted(opening, closing byte) string {
	var b strings.Builder
	length := 0
	for depth := 0; !s.atEnd() && (depth > 0 || s.peek() != closing); {
		switch s.peek() {
		case opening:
			depth++
		case closing:
			depth--
		}
		blank := s.atSpace()
		r := s.character()
		if blank {
			b.WriteByte(' ')
		} else {
			b.WriteRune(r)
			length = b.Len()
		}
	}
	return b.String()[:length]
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || isNewline(c) }

func isNewline(c byte) bool { return c == '\n' || c == '\r' || c == '\f' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool { return 'a' <= ascii.LowerByte(c) && ascii.LowerByte(c) <= 'z' }

func isHex(c byte) bool { return isDigit(c) || 'a' <= ascii.LowerByte(c) && ascii.LowerByte(c) <= 'f' }

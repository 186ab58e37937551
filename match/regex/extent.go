package regex

import (
	"strings"

	"hawk/internal/text/quote"
)

// Extent returns the length of the regex that starts src and ends before closer, which is "/" for a literal and "/]"
// for a pattern. It steps over quotes, sets and escapes. A literal ends on its line. A pattern may span lines, and
// blanks may stand between its / and ].
//
// With an unclosed quote or set it falls back to the first unescaped closer, so that Compile gives the real error.
func Extent(src, closer string) (n int, ok bool) {
	if closer == "/" {
		src, _, _ = strings.Cut(src, "\n")
	}
	p := parser{src: src}
	for !p.atEnd() {
		if p.atCloser(closer) {
			return p.pos, true
		}
		if !p.skipTerm() {
			break
		}
	}
	for p.pos = 0; !p.atEnd(); {
		if p.atCloser(closer) {
			return p.pos, true
		}
		if p.next() == '\\' {
			p.next()
		}
	}
	return 0, false
}

func (p *parser) atCloser(closer string) bool {
	if closer != "/]" {
		return p.at(closer)
	}
	ahead := *p
	if !ahead.accept("/") {
		return false
	}
	ahead.skipBlanks()
	return ahead.at("]")
}

// skipTerm moves past a character, an escape, a quote or a set. It reports false for one that cannot compile,
// since its end, if it seems to have one, is likely to lie in the code after the regex.
func (p *parser) skipTerm() bool {
	start := p.pos
	switch r := p.peek(); {
	case r == '[':
		return p.skipSet()
	case quote.IsSingle(r):
		return p.skipQuotedChar()
	case quote.IsDouble(r):
		return p.skipQuoted() && !strings.Contains(p.src[start:p.pos], "\n")
	}
	switch p.next() {
	case '\\':
		p.next()
	case '=':
		return !quote.Is(p.peek())
	}
	return true
}

func (p *parser) skipSet() bool {
	quoted, _ := p.setHead()
	for first := true; !p.atEnd(); first = false {
		if quoted && p.atQuotedChar() {
			p.skipQuotedChar()
			continue
		}
		if p.posixName() != "" {
			continue
		}
		r := p.next()
		switch {
		case r == '\\':
			p.next()
		case r == ']' && !first:
			return true
		case r == '\n' && !quoted:
			return false
		}
	}
	return false
}

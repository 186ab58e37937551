package regex

import (
	"strconv"
	"strings"

	"hawk/internal/text/quote"
)

// skipQuoted moves past the quoted text that is next, and reports whether it is closed.
func (p *parser) skipQuoted() bool {
	open := p.next()
	for !p.atEnd() {
		r := p.next()
		if r == '\\' {
			p.next()
		} else if quote.Closes(open, r) {
			return true
		}
	}
	return false
}

// skipQuotedChar moves past the next thing, and reports whether it has the shape of a quoted character.
func (p *parser) skipQuotedChar() bool {
	open := p.next()
	if !quote.IsSingle(open) {
		return false
	}
	if p.next() == '\\' {
		if r := p.next(); r == 'u' || r == 'x' {
			p.takeWhile(func(r rune) bool { return isHexDigit(r) || r == '{' || r == '}' || r == '\\' || r == 'u' })
		}
	}
	return quote.Closes(open, p.next())
}

func (p *parser) atQuotedChar() bool {
	ahead := *p
	return ahead.skipQuotedChar()
}

func (p *parser) quotedChar() (rune, error) {
	start := p.pos
	if p.atQuotedChar() { // A quote between quotes needs no escape.
		p.next()
		if r := p.next(); r != '\\' {
			p.next()
			return r, nil
		}
		p.pos = start
	}
	text, err := p.quotedText()
	switch {
	case err != nil:
		return 0, err
	case len(text) != 1:
		return 0, errorAt(start, `write `+strconv.Quote(string(text))+` for text, or \' for an apostrophe`,
			"single quotes hold exactly one character")
	}
	return text[0], nil
}

func (p *parser) quotedText() ([]rune, error) {
	start := p.pos
	if ahead := *p; !ahead.skipQuoted() {
		return nil, errorAt(start, `quotes enclose literal text; write \`+string(p.peek())+` for the quote itself`,
			"unclosed quote in regex")
	}
	var text []rune
	open := p.next()
	for !quote.Closes(open, p.peek()) {
		r, err := p.quotedRune()
		if err != nil {
			return nil, err
		}
		text = append(text, r)
	}
	p.next()
	return text, nil
}

// quotedRune reads one character of quoted text, which takes the escapes of a string.
func (p *parser) quotedRune() (rune, error) {
	start := p.pos
	r := p.next()
	if r != '\\' {
		return r, nil
	}
	r = p.next()
	switch {
	case r == '\\' || quote.Is(r):
		return r, nil
	case strings.ContainsRune("ntr", r):
		return controlRune(r), nil
	case r == 'u':
		return p.codePoint(start, 4)
	}
	return 0, errorAt(start,
		`quoted text is literal and takes only \n \t \r \\ \' \" \uXXXX; a class such as \d goes outside the quotes`,
		"unknown escape %s in quotes", p.src[start:p.pos])
}

func (p *parser) errQuoteAfterEquals() error {
	q := `\"`
	if quote.IsSingle(p.peek()) {
		q = `\'`
	}
	hint := "write " + q + " to match a quote, as in href=" + q + "x" + q
	if q != `\"` {
		hint += ` (or \" for a double quote)`
	}
	return errorAt(p.pos, hint, "a quote after = starts quoted text, so the quotes themselves would not be matched")
}

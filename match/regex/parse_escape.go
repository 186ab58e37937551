package regex

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// escapeTerm reads a backslash and what follows it, outside sets and quotes.
func (p *parser) escapeTerm() (*node, error) {
	switch {
	case p.accept(`\b`):
		return assertNode(wordBoundary), nil
	case p.accept(`\B`):
		return assertNode(notWordBoundary), nil
	case p.atClassEscape():
		set, err := p.classEscape()
		return setNode(set), err
	}
	r, err := p.charEscape()
	return p.literal(r), err
}

func (p *parser) atClassEscape() bool {
	r, _ := runeAt(p.src, p.pos+1)
	return p.at(`\`) && strings.ContainsRune("dDwWsSpP", r)
}

// classEscape reads an escape that stands for many characters.
func (p *parser) classEscape() (set runeSet, err error) {
	start := p.pos
	p.next()
	letter := p.next()
	switch unicode.ToLower(letter) {
	case 'd':
		set = posixSet("digit")
	case 'w':
		set = wordSet()
	case 's':
		set = spaceSet()
	case 'p':
		set, err = p.unicodeClass(start)
	}
	if unicode.IsUpper(letter) {
		set = set.complement()
	}
	p.ranges += len(set)
	return set, err
}

// unicodeClass reads the name after \p: L, {L} or {Script=Greek}.
func (p *parser) unicodeClass(start int) (runeSet, error) {
	var name string
	if p.accept("{") {
		if !p.accept("Script=") {
			p.accept("sc=")
		}
		name = p.takeWhile(isNameRune)
		if !p.accept("}") {
			name = ""
		}
	} else {
		name = string(p.next())
	}
	set := unicodeSet(name)
	if set == nil {
		return nil, errorAt(start, `name a category or a script, as in \p{L}, \p{Lu} or \p{Greek}`,
			"unknown Unicode class %s", p.src[start:p.pos])
	}
	return p.fold(set), nil
}

// charEscape reads an escape that stands for one character.
func (p *parser) charEscape() (rune, error) {
	start := p.pos
	p.next()
	r := p.next()
	switch {
	case r == eof:
		return 0, errorAt(start, `write \\ for a backslash`, "regex ends in a backslash")
	case strings.ContainsRune("ntrfv", r):
		return controlRune(r), nil
	case r == 'x':
		return p.codePoint(start, 2)
	case r == 'u':
		return p.codePoint(start, 4)
	case '1' <= r && r <= '9' || r == 'k' && (p.at("<") || p.at("{")):
		return 0, errBackReference(start)
	case unicode.IsLetter(r) || unicode.IsDigit(r):
		return 0, errorAt(start, escapeHint(r), `unknown escape \%c in regex`, r)
	default:
		return r, nil
	}
}

func controlRune(letter rune) rune {
	return rune("\n\t\r\f\v"[strings.IndexRune("ntrfv", letter)])
}

// escapeHint says what to write in place of another dialect's escape.
func escapeHint(r rune) string {
	switch r {
	case 'A':
		return "^ is the start of a line"
	case 'z', 'Z':
		return "eof is the end of the text, and $ the end of a line"
	case 'Q', 'E':
		return `put literal text in quotes: "1+1"`
	case 'b', 'B':
		return `\b and \B are places, not characters, so a set cannot hold them`
	case 'y':
		return `\b is the edge of a word`
	}
	return `the escapes are \d \w \s \b, their capitals, \p{L}, \n \t \r, \xHH, \uXXXX, and \ before punctuation`
}

func errBackReference(offset int) error {
	return errorAt(offset, "capture both parts and compare them in the action: if (this[1] == this[2])",
		"back-references are not supported")
}

// codePoint reads the hex digits of the \x or \u escape at start. A UTF-16 pair of escapes is one character.
func (p *parser) codePoint(start, digits int) (rune, error) {
	r := p.hexNumber(digits)
	if utf16.IsSurrogate(r) && p.accept(`\u`) {
		if pair := utf16.DecodeRune(r, p.hexNumber(digits)); pair != utf8.RuneError {
			r = pair
		}
	}
	if !utf8.ValidRune(r) {
		return 0, errorAt(start, `write a character's code in hex, as in \x41, \u00e9 or \u{1F600}`,
			"bad character code %s", p.src[start:p.pos])
	}
	return r, nil
}

// hexNumber reads so many hex digits, or any number of them in braces. It returns -1 if they are not there.
func (p *parser) hexNumber(digits int) rune {
	braced := p.accept("{")
	start := p.pos
	hex := p.takeWhile(func(r rune) bool { return isHexDigit(r) && (braced || p.pos < start+digits) })
	n, err := strconv.ParseInt(hex, 16, 32)
	if braced && !p.accept("}") || !braced && len(hex) < digits || err != nil {
		return -1
	}
	return rune(n)
}

func isHexDigit(r rune) bool { return isDigit(r) || 'a' <= r && r <= 'f' || 'A' <= r && r <= 'F' }

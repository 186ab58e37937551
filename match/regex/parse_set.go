package regex

import (
	"unicode"

	"hawk/internal/text/quote"
)

// atQuotedSet reports whether a set is next whose first member is a quoted character.
func (p *parser) atQuotedSet() bool {
	ahead := *p
	if !ahead.accept("[") {
		return false
	}
	ahead.skipBlanks()
	ahead.accept("^")
	ahead.skipBlanks()
	return ahead.skipQuotedChar()
}

// setHead reads the opening of a set.
func (p *parser) setHead() (quoted, negated bool) {
	quoted = p.atQuotedSet()
	p.next()
	if quoted {
		p.skipBlanks()
	}
	return quoted, p.accept("^")
}

// set reads a set in brackets.
func (p *parser) set() (set runeSet, quoted bool, err error) {
	open := p.pos
	if ahead := *p; posixSet(ahead.posixName()) != nil {
		name := p.src[open:ahead.pos]
		return nil, false, errorAt(open, "write ["+name+"]", "%s works only inside a set", name)
	}
	quoted, negated := p.setHead()
	var chars, classes []runeRange // The two are kept apart, since (?i) must not widen \w.
	for first := true; ; first = false {
		if quoted {
			p.skipBlanks()
		}
		if !first && p.accept("]") {
			break
		}
		if p.atEnd() {
			return nil, false, errorAt(open, `close it with ], or write \[ for a bracket`, "unclosed [ in regex")
		}
		if p.atClass() {
			class, err := p.class()
			if err != nil {
				return nil, false, err
			}
			classes = append(classes, class...)
			if p.ranges > maxRanges {
				return nil, false, errTooLarge(open)
			}
			continue
		}
		r, err := p.setRange(quoted)
		if err != nil {
			return nil, false, err
		}
		chars = append(chars, r)
	}
	set = newRuneSet(append(p.fold(newRuneSet(chars)), classes...))
	if negated {
		set = set.complement()
	}
	return set, quoted, nil
}

// posixName reads [:name:], if that is next.
func (p *parser) posixName() string {
	start := p.pos
	if p.accept("[:") {
		if name := p.takeWhile(isLetter); name != "" && p.accept(":]") {
			return name
		}
	}
	p.pos = start
	return ""
}

func (p *parser) atClass() bool {
	ahead := *p
	return p.atClassEscape() || ahead.posixName() != ""
}

// class reads a member of a set that stands for many characters.
func (p *parser) class() (runeSet, error) {
	if p.atClassEscape() {
		return p.classEscape()
	}
	start := p.pos
	name := p.posixName()
	set := posixSet(name)
	if set == nil {
		return nil, errorAt(start,
			"the classes are alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit",
			"unknown class [:%s:]", name)
	}
	if p.ignoreCase && (name == "lower" || name == "upper") {
		set = posixSet("alpha")
	}
	return set, nil
}

// setRange reads one character of a set, or a range of them.
func (p *parser) setRange(quoted bool) (runeRange, error) {
	start := p.pos
	lo, err := p.setChar(quoted)
	if err != nil || !p.acceptRangeDash(quoted) {
		return runeRange{lo, lo}, err
	}
	if p.atClass() {
		return runeRange{}, errorAt(start, `write \- for a dash`, "a range cannot end in a class")
	}
	hi, err := p.setChar(quoted)
	if err == nil && hi < lo {
		err = errorAt(start, `put the lower character first, or write \- for a dash`,
			"range %s is backwards", p.src[start:p.pos])
	}
	return runeRange{lo, hi}, err
}

// acceptRangeDash takes a dash that has another member after it.
func (p *parser) acceptRangeDash(quoted bool) bool {
	ahead := *p
	if quoted {
		ahead.skipBlanks()
	}
	if !ahead.accept("-") {
		return false
	}
	if quoted {
		ahead.skipBlanks()
	}
	if ahead.atEnd() || ahead.at("]") {
		return false
	}
	p.pos = ahead.pos
	return true
}

func (p *parser) setChar(quoted bool) (rune, error) {
	switch r := p.peek(); {
	case r == '\\':
		return p.charEscape()
	case quoted && quote.IsSingle(r):
		return p.quotedChar()
	case quoted && !unicode.IsLetter(r) && !unicode.IsDigit(r):
		// In ['a', 'b'] the comma would silently be a member.
		return 0, errorAt(p.pos,
			`members are quoted and set apart by blanks, as in ['a'-'z' ',']; `+
				`in a bare set, write \' for a leading quote`,
			"unquoted %c in a quoted set", r)
	}
	return p.next(), nil
}

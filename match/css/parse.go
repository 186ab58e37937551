package css

import (
	"fmt"

	"github.com/andybalholm/cascadia"

	"hawk/internal/text/ascii"
)

const (
	maxNesting   = 1000
	maxCompounds = 100_000 // matching recurses once for each
)

// A parser reads a selector list by recursive descent. To look ahead, it reads from a copy of its scanner.
type parser struct {
	scanner
	nesting   int
	compounds int
	lastName  span // the latest tag, class or id, for hints
}

type span struct{ start, end int }

func parse(src string, relative bool) ([]complexSelector, error) {
	p := parser{scanner: scanner{src: src}}
	p.refuseXPath()
	list := p.list(relative)
	if !p.atEnd() {
		p.unexpected()
	}
	if p.err != nil {
		return nil, p.err
	}
	return list, nil
}

// check reports an error from cascadia or regexp/syntax as a syntax error at offset.
func (p *parser) check(offset int, err error) {
	if err != nil {
		p.fail(offset, err.Error(), "")
	}
}

func (p *parser) list(relative bool) []complexSelector {
	list := []complexSelector{p.complexSelector(relative)}
	for p.accept(",") {
		list = append(list, p.complexSelector(relative))
	}
	return list
}

// subjects reads a list of selectors that are not relative.
func (p *parser) subjects() anyOf {
	var subjects anyOf
	for _, c := range p.list(false) {
		subjects = append(subjects, c.linkLeftward())
	}
	return subjects
}

func (p *parser) complexSelector(relative bool) complexSelector {
	p.skipSpace()
	start := p.pos
	combinator := p.combinator()
	if combinator != none && !relative {
		p.fail(start, fmt.Sprintf("a selector cannot start with %q here", string(rune(combinator))),
			"put an element before it; only select(), first() and :has() take a selector that starts so")
	}
	var c complexSelector
	for {
		c = append(c, part{combinator, p.compound()})
		spaced := p.skipSpace()
		if p.atEnd() || p.at(",") || p.at(")") {
			return c
		}
		combinator = p.combinator()
		if combinator == none {
			if !spaced {
				p.unexpected()
				return c
			}
			combinator = descendant
		}
	}
}

func (p *parser) combinator() combinator {
	c := combinator(p.peek())
	if c != child && c != adjacent && c != sibling {
		return none
	}
	p.pos++
	p.skipSpace()
	return c
}

func (p *parser) compound() compound {
	start := p.pos
	p.compounds++
	if p.compounds > maxCompounds {
		p.fail(start, "this selector has more than 100,000 parts", "")
	}
	var c compound
	p.typeSelector(&c)
	for p.subclass(&c) {
	}
	if p.pos == start {
		p.missingSelector()
	}
	// A :has is linked only now, since `:has(> tr)` depends on the whole compound around it. See skipsTbody.
	for _, test := range c.tests {
		if has, ok := test.(*hasTest); ok {
			for _, relative := range has.alternatives {
				has.steps = append(has.steps, relative.linkRightward(&c))
			}
			c.usesScope = c.usesScope || has.steps.usesScope()
		}
	}
	return c
}

func (p *parser) typeSelector(c *compound) {
	start := p.pos
	anyNamespace := p.accept("*|")
	if !anyNamespace && p.atBar() {
		p.pos++
		c.tests = append(c.tests, testFunc(inNoNamespace))
	}
	switch {
	case p.accept("*"):
	case p.atIdentifier() && !p.atQuote():
		written := p.word()
		p.lastName = span{start, p.pos}
		p.refusePrefix(start, written)
		matcher, err := cascadia.Parse(cascadiaName(written))
		p.check(start, err)
		c.tag = &typeTest{name{written, ascii.Lower(written), anyNamespace}, matcher}
	case p.pos > start:
		p.fail(p.pos, "a tag name or * must follow |", "")
	}
}

// atBar reports whether the | of a namespace is here, as in svg|a: one that a name or * follows.
func (p *parser) atBar() bool {
	ahead := p.scanner
	return ahead.accept("|") && (ahead.atIdentifier() || ahead.at("*"))
}

// subclass reads a class, id, attribute selector or pseudo-class into c, and reports whether there was one.
func (p *parser) subclass(c *compound) bool {
	p.skipComments()
	p.skipSpaceBeforeLoneMark()
	switch p.peek() {
	case '.':
		c.tests = append(c.tests, p.classOrID("class", "~="))
	case '#':
		c.tests = append(c.tests, p.classOrID("id", "="))
	case '[':
		c.tests = append(c.tests, p.attribute())
	case ':':
		p.pseudoClass(c)
	default:
		return false
	}
	return true
}

// skipSpaceBeforeLoneMark makes `table . wikitable` mean `table.wikitable`. It skips the space before a . or # that
// also has a space after it, so that the space is not read as a combinator.
func (p *parser) skipSpaceBeforeLoneMark() {
	ahead := p.scanner
	if ahead.skipSpace() && (ahead.accept(".") || ahead.accept("#")) && ahead.atSpace() {
		p.skipSpace()
	}
}

// classOrID reads .class or #id.
func (p *parser) classOrID(attr, operator string) test {
	start := p.pos
	p.pos++
	p.skipSpace()
	if !p.atIdentifier() {
		p.badName(start, attr)
	}
	value := p.word()
	p.lastName = span{start, p.pos}
	return p.attrTest(start, name{written: attr, lower: attr}, operator, value, foldInQuirks)
}

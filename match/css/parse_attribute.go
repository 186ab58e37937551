package css

import (
	"fmt"
	"strings"

	"hawk/internal/text/ascii"
)

// attribute reads [name] or [name op value flag].
func (p *parser) attribute() test {
	start := p.pos
	p.pos++
	p.skipSpace()
	attr := p.attributeName(start)
	p.skipSpace()
	if p.accept("]") {
		return &attrTest{name: attr}
	}
	operator := p.operator(start, attr.written)
	p.skipSpace()
	value, flag := p.value(start)

	rule := foldNever
	if flag == 'i' {
		rule = foldAlways
	} else if flag == 0 && !attr.anyNamespace && valueIgnoresCase(attr.lower) {
		rule = foldInHTML
	}
	return p.attrTest(start, attr, operator, value, rule)
}

func (p *parser) attrTest(start int, attr name, operator, value string, rule caseRule) test {
	x := &attrTest{name: attr, operator: operator, value: value, rule: rule}
	var err error
	x.exact, err = newComparison(operator, value)
	x.fold = x.exact
	if err == nil && rule != foldNever && ascii.Lower(value) != value {
		x.fold, err = newComparison(operator, ascii.Lower(value))
	}
	p.check(start, err)
	return x
}

func (p *parser) attributeName(bracket int) name {
	start := p.pos
	anyNamespace := p.accept("*|")
	if !anyNamespace {
		p.accept("|") // |name asks for no namespace, which is the default.
	}
	if !p.atIdentifier() || p.atQuote() {
		p.badAttributeName(bracket)
	}
	written := p.word()
	p.refusePrefix(start, written)
	return name{written, ascii.Lower(written), anyNamespace}
}

func (p *parser) operator(bracket int, attr string) string {
	start := p.pos
	if p.at("==") {
		p.fail(start, "== is not an attribute operator", "write a single =")
	}
	for _, operator := range [...]string{"=", "~=", "|=", "^=", "$=", "*="} {
		if p.accept(operator) {
			return operator
		}
	}
	switch {
	case p.atEnd():
		p.unclosed(bracket)
	case p.at("!="):
		p.fail(start, "!= is not an attribute operator", fmt.Sprintf(`write :not([%s="value"])`, Escape(attr)))
	case p.at(":") || p.at("."):
		whole := attr + p.rest()[:strings.IndexAny(p.rest()+"]", "]=~|^$* ")]
		p.fail(start, fmt.Sprintf("the %c in an attribute name needs a backslash", p.peek()), "write "+Escape(whole))
	default:
		p.fail(start, "expected ] or an operator after the attribute name", "the operators are = ~= |= ^= $= *=")
	}
	return "="
}

// value reads the rest of an attribute selector, whose [ is at the offset bracket. The flag is 'i', 's' or 0. Unlike a
// browser, it accepts a value without quotes that is not an identifier, as in [href^=http://x].
func (p *parser) value(bracket int) (value string, flag byte) {
	start := p.pos
	if p.atQuote() {
		value = p.quoted()
		flag, ok := p.flagAndBracket()
		if p.atEnd() && !ok {
			p.unclosed(bracket)
		} else if !ok {
			p.fail(p.pos, "expected ] after the attribute value",
				`only the flag i or s may stand here; for two conditions write [a="x"][b="y"]`)
		}
		return value, flag
	}
	if p.at("]") {
		p.fail(start, "a value must follow the operator", `write "" for the empty value`)
	}
	value = p.word()
	if value != "" {
		if flag, ok := p.flagAndBracket(); ok {
			return value, flag
		}
	}
	if p.err != nil {
		return "", 0
	}

	// The value is more than one word, so read it again, up to the bracket.
	p.pos = start
	value = p.unquoted('[', ']')
	written := p.src[start:p.pos]
	if !p.accept("]") {
		p.unclosed(bracket)
	}
	if rest, last, ok := cutLast(value, " "); ok && (ascii.EqualFold(last, "i") || ascii.EqualFold(last, "s")) {
		value = strings.TrimRight(rest, " ")
		flag = ascii.LowerByte(last[0])
	}
	// A stray quote, or a second name=value, is most likely a mistake. As a value it would silently match nothing.
	_, afterBlank, _ := strings.Cut(written, " ")
	if strings.ContainsAny(written, `"”`) || strings.HasSuffix(value, "'") || strings.Contains(afterBlank, "=") {
		p.fail(start, "this attribute value needs quotes around it", `for two conditions write [a="x"][b="y"]`)
	}
	return value, flag
}

func (p *parser) flagAndBracket() (flag byte, ok bool) {
	p.skipSpace()
	ahead := p.scanner
	if word := ascii.Lower(ahead.word()); word == "i" || word == "s" {
		flag = word[0]
		p.pos = ahead.pos
		p.skipSpace()
	}
	return flag, p.accept("]")
}

func cutLast(s, separator string) (before, after string, found bool) {
	i := strings.LastIndex(s, separator)
	if i < 0 {
		return s, "", false
	}
	return s[:i], s[i+len(separator):], true
}

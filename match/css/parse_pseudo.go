package css

import (
	"errors"
	"fmt"
	"math"
	"regexp/syntax"
	"strings"
	"unicode"

	"hawk/internal/text/ascii"
)

// The names of the pseudo-classes, for hints.
const (
	plainPseudoClasses = "first-child last-child only-child first-of-type last-of-type only-of-type root scope empty " +
		"link any-link checked enabled disabled visited hover active focus focus-within focus-visible target"
	functionalPseudoClasses = "not is where has nth-child nth-last-child nth-of-type nth-last-of-type lang " +
		"contains containsOwn matches matchesOwn"
)

// pseudoClass reads :name or :name(...) into c.
func (p *parser) pseudoClass(c *compound) {
	start := p.pos
	p.pos++
	if p.accept(":") {
		p.pseudoElement(start, ascii.Lower(p.word()))
		return
	}
	p.skipComments()
	written := p.word()
	if p.at("(") {
		p.functional(c, start, written)
	} else if !p.plain(c, ascii.Lower(written)) {
		p.badPseudoClass(start, written)
	} else if ascii.Lower(written) == "link" && c.tag != nil {
		p.refusePrefixedLink(start, c.tag)
	}
}

// plain adds the pseudo-class without an argument that has this name, and reports whether there is one.
func (p *parser) plain(c *compound, name string) bool {
	add := func(tests ...test) { c.tests = append(c.tests, tests...) }
	ofType := strings.HasSuffix(name, "-of-type")
	switch name {
	case "first-child", "first-of-type":
		add(&nthTest{b: 1, ofType: ofType})
	case "last-child", "last-of-type":
		add(&nthTest{b: 1, ofType: ofType, fromEnd: true})
	case "only-child", "only-of-type":
		add(&nthTest{b: 1, ofType: ofType}, &nthTest{b: 1, ofType: ofType, fromEnd: true})
	case "scope":
		add(scopeTest{})
		c.isScope = true
		c.usesScope = true
	case "root":
		add(testFunc(isRoot))
	case "empty":
		add(testFunc(isEmpty))
	case "link", "any-link":
		add(testFunc(isLink))
	case "checked":
		add(testFunc(isChecked))
	case "enabled":
		add(testFunc(inHTMLNamespace), p.expand(enabledSelector))
	case "disabled":
		add(testFunc(inHTMLNamespace), p.expand(disabledSelector))
	case "visited", "hover", "active", "focus", "focus-within", "focus-visible", "target":
		add(testFunc(never))
	default:
		return false
	}
	return true
}

// expand compiles a pseudo-class that is defined by a selector, as :disabled is.
func (p *parser) expand(definition string) anyOf {
	inner := parser{scanner: scanner{src: definition}}
	subjects := inner.subjects()
	p.compounds += inner.compounds
	return subjects
}

// functional reads the argument of a pseudo-class, with its parentheses.
func (p *parser) functional(c *compound, start int, written string) {
	parenthesis := p.pos
	p.nesting++
	if p.nesting > maxNesting {
		p.fail(start, "this selector is nested more than 1,000 deep", "")
		return
	}
	p.pos++
	var x test
	switch name := ascii.Lower(written); name {
	case "is", "where", "not":
		subjects := p.subjects()
		c.usesScope = c.usesScope || subjects.usesScope()
		x = subjects
		if name == "not" {
			x = noneOf(subjects)
		}
	case "has":
		x = &hasTest{alternatives: p.list(true)}
	case "nth-child", "nth-last-child", "nth-of-type", "nth-last-of-type":
		nth := p.nth(name)
		c.usesScope = c.usesScope || nth.of.usesScope()
		x = nth
	case "lang":
		x = p.languages()
	case "contains", "containsown":
		x = p.contains(name == "containsown")
	case "matches", "matchesown":
		x = p.matches(name == "matchesown")
	default:
		p.pos = parenthesis
		p.badPseudoClass(start, written)
	}
	p.nesting--
	p.skipSpace()
	if p.atEnd() {
		p.unclosed(parenthesis)
	} else if !p.accept(")") {
		p.fail(p.pos, fmt.Sprintf("expected ) to end :%s(", written), "")
	}
	c.tests = append(c.tests, x)
}

func (p *parser) nth(name string) *nthTest {
	x := &nthTest{fromEnd: strings.Contains(name, "-last-"), ofType: strings.HasSuffix(name, "-of-type")}
	p.skipSpace()
	start := p.pos
	var ok bool
	x.a, x.b, ok = p.formula()
	if !ok || p.atNameChar() || p.at(".") {
		p.fail(start, fmt.Sprintf(":%s needs a position", name), "write a number such as 3, or odd, even, 2n+1, -n+3")
	}
	p.skipSpace()
	if ahead := p.scanner; !x.ofType && ascii.Lower(ahead.word()) == "of" {
		p.pos = ahead.pos
		x.of = p.subjects()
		x.key = new(newMemoKey(x.of.usesScope()))
	}
	return x
}

// formula reads An+B.
func (p *parser) formula() (a, b int64, ok bool) {
	ahead := p.scanner
	switch ascii.Lower(ahead.word()) {
	case "odd":
		p.pos = ahead.pos
		return 2, 1, true
	case "even":
		p.pos = ahead.pos
		return 2, 0, true
	}
	sign := p.sign()
	number, ok := p.number()
	ahead = p.scanner
	if !ahead.atNameChar() || unicode.ToLower(ahead.character()) != 'n' { // There is only a B.
		return 0, sign * number, ok
	}
	p.pos = ahead.pos
	a = sign * number
	if !ok { // A bare n is 1n.
		a = sign
	}
	ahead.skipSpace()
	if !ahead.at("+") && !ahead.at("-") {
		return a, 0, true
	}
	p.pos = ahead.pos
	sign = p.sign()
	p.skipSpace()
	number, ok = p.number()
	return a, sign * number, ok
}

func (p *parser) sign() int64 {
	if p.accept("-") {
		return -1
	}
	p.accept("+")
	return 1
}

// number reads digits. Like a browser, it holds a huge number to the range of an int32.
func (p *parser) number() (n int64, ok bool) {
	for ; isDigit(p.peek()); p.pos++ {
		n = min(n*10+int64(p.peek()-'0'), math.MaxInt32)
		ok = true
	}
	return n, ok
}

func (p *parser) languages() test {
	var ranges []string
	for more := true; more; more = p.accept(",") {
		p.skipSpace()
		start := p.pos
		var language string
		if p.atQuote() {
			language = p.quoted()
		} else {
			language = p.word()
		}
		if language == "" || strings.Contains(language, "*") {
			p.fail(start, ":lang needs a language code", "write :lang(en) or :lang(pt-BR); wildcards are not supported")
		}
		ranges = append(ranges, ascii.Lower(language))
		p.skipSpace()
	}
	return newLangTest(ranges)
}

func (p *parser) contains(own bool) test {
	p.skipSpace()
	start := p.pos
	var text string
	if p.atQuote() {
		text = p.quoted()
	} else {
		text = p.unquoted('(', ')')
		if text == "" && !p.atEnd() {
			p.fail(start, ":contains needs some text", `write :contains("Price")`)
		}
	}
	x, err := newContainsTest(text, own)
	p.check(start, err)
	return x
}

func (p *parser) matches(own bool) test {
	for p.atSpace() {
		p.nextRune()
	}
	start := p.pos
	p.pos += regexLength(p.rest())
	pattern := p.src[start:p.pos]
	if p.atEnd() {
		return nil // The caller reports the missing parenthesis.
	}
	if pattern == "" {
		p.fail(start, ":matches needs a regex", `write :matches(^\d+$)`)
	}
	if n := len(pattern); n > 2 && strings.Contains(`"'`, pattern[:1]) && pattern[n-1] == pattern[0] {
		p.fail(start, "the regex of :matches takes no quotes",
			fmt.Sprintf(`write :matches(%s), or \%c to match the quote itself`, pattern[1:n-1], pattern[0]))
	}
	x, err := newMatchesTest(pattern, own)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		p.fail(start+max(0, strings.Index(pattern, bad.Expr)), "bad regex in :matches: "+bad.Code.String(),
			"it takes a regex in RE2 syntax; for a list of selectors use :is(...)")
	}
	p.check(start, err)
	return x
}

// regexLength returns the offset of the first ) that closes nothing in the regex that starts src, or else len(src).
func regexLength(src string) int {
	const maxClass = 12 // This many bytes hold the longest class, [:^xdigit:].
	depth := 0
	inSet := false
	for i := 0; i < len(src); i++ {
		switch c := src[i]; {
		case c == '\\':
			i++
		case inSet && strings.HasPrefix(src[i:], "[:") && strings.Contains(src[i:min(i+maxClass, len(src))], ":]"):
			i += strings.Index(src[i:], ":]") + 1 // The ] of a class such as [:alpha:] does not end the set.
		case inSet:
			inSet = c != ']'
		case c == '[':
			inSet = true
			// A ] that comes first is a member.
			rest := strings.TrimPrefix(src[i+1:], "^")
			rest = strings.TrimPrefix(rest, "]")
			i = len(src) - len(rest) - 1
		case c == '(':
			depth++
		case c == ')':
			depth--
			if depth < 0 {
				return i
			}
		}
	}
	return len(src)
}

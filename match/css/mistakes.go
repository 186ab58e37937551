package css

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hawk/internal/text/ascii"
	"hawk/internal/text/hint"
	"hawk/internal/text/spell"
)

// This file words the errors that come from habits learned with other tools.

const looksLikeXPath = "this looks like XPath, not a CSS selector"

// refuseXPath reports a selector that starts with what only XPath has: a path, an axis or a call.
func (p *parser) refuseXPath() {
	p.skipSpace()
	afterName := strings.TrimLeft(p.rest(), "abcdefghijklmnopqrstuvwxyz-")
	name := strings.TrimSuffix(p.rest(), afterName)
	switch {
	case strings.HasPrefix(afterName, "::") && listed(name, xpathAxes),
		strings.HasPrefix(afterName, "(") && listed(name, "text node comment"):
		p.fail(p.pos, looksLikeXPath, "a selector is XPath if it starts with / or ./, so write ./"+p.whole())
	case strings.HasPrefix(afterName, "(") && name == "id", p.at(".["):
		p.fail(p.pos, looksLikeXPath, fmt.Sprintf("a selector is XPath if it starts with (, so write (%s)", p.whole()))
	case strings.HasPrefix(afterName, "(") && listed(name, xpathFunctions):
		p.fail(p.pos, looksLikeXPath, fmt.Sprintf("for the value of an expression, call xpath(%q)", p.whole()))
	case p.at("/") || p.at("./") || p.at("..") || p.at("("):
		p.fail(p.pos, looksLikeXPath, "XPath must be the whole selector, in a place that takes it")
	}
}

const (
	xpathAxes = "ancestor ancestor-or-self attribute child descendant descendant-or-self following following-sibling " +
		"namespace parent preceding preceding-sibling self"
	xpathFunctions = "boolean concat contains count local-name lower-case name normalize-space number string " +
		"string-length substring substring-after substring-before sum translate"
)

// whole returns the selector, for a hint.
func (p *parser) whole() string { return strings.TrimSpace(p.src) }

// xpathHint shows how to have the selector read as XPath.
func (p *parser) xpathHint() string {
	return fmt.Sprintf("a selector is XPath if it starts with / or ./, so write //%s to search the page, "+
		"or ./%[1]s to start from an element", p.whole())
}

func (p *parser) unclosed(bracket int) {
	closer := ")"
	if p.src[bracket] == '[' {
		closer = "]"
	}
	p.fail(bracket, fmt.Sprintf("this %c is never closed", p.src[bracket]), "add "+closer)
}

// missingSelector reports that no compound starts here.
func (p *parser) missingSelector() {
	if !p.atEnd() && !strings.Contains(",)>+~", p.rest()[:1]) {
		p.unexpected()
		return
	}
	before := strings.TrimRight(p.src[:p.pos], " \t\r\n\f"+noBreakSpace)
	switch {
	case before != "" && !strings.HasSuffix(before, "*/"):
		p.fail(p.pos, fmt.Sprintf("a selector must follow %q", before[len(before)-1:]), "* stands for any element")
	case p.atEnd():
		p.fail(p.pos, "the selector is empty", "* stands for any element")
	default:
		p.unexpected()
	}
}

// unexpected reports the character here.
func (p *parser) unexpected() {
	start := p.pos
	hint := p.escapeHint(start, "class", "id")
	switch c := p.peek(); {
	case c == ')' || c == ']':
		hint = "nothing is open for it to close"
	case hint != "":
	case c == '/' || c == '@':
		p.fail(start, looksLikeXPath, p.xpathHint())
	case c == '<':
		hint = `name a tag without its angle brackets: <a class="x"> is a.x`
	case c == '{':
		hint = `a selector ends before the {; pup's text{}, attr{href} and json{} are the actions { print(text()) }, ` +
			`{ print(this["href"]) } and { emit(this) }`
	case p.atQuote():
		hint = `a selector has no quotes around it; to look for text write :contains("text")`
	case c == '=':
		hint = `put an attribute in brackets: [name="value"]`
	case c == '|' || c == '&':
		hint = "for either of two selectors put a comma between them; for both, join them: a.x.y"
	case isDigit(c):
		hint = "a tag name cannot start with a digit; for a position write :nth-child(2)"
	case p.atIdentifier() || c == '*':
		hint = "a tag name comes first, as in a[href]; for an element inside another put a space before it"
	}
	if p.err == nil {
		p.fail(start, fmt.Sprintf("unexpected %q in the selector", string(p.nextRune())), hint)
	}
}

// escapeHint supposes that the mistake at offset is a character inside the name just before it, as in the class
// w-1/2, and shows that name escaped. It returns "" unless the name is of one of the kinds: "class", "id" or "tag".
func (p *parser) escapeHint(offset int, kinds ...string) string {
	name := p.lastName
	if name.end != offset || name.start == name.end {
		return ""
	}
	mark, kind := "", "tag"
	switch p.src[name.start] {
	case '.':
		mark, kind = ".", "class"
	case '#':
		mark, kind = "#", "id"
	}
	if !slices.Contains(kinds, kind) {
		return ""
	}
	ahead := scanner{src: p.src[:nameEnd(p.src, offset)], pos: name.start + len(mark)}
	var whole strings.Builder
	ahead.skipSpace()
	for !ahead.atEnd() {
		whole.WriteRune(ahead.character())
	}
	return fmt.Sprintf("if the %s is %s, write %s%s", kind, whole.String(), mark, Escape(whole.String()))
}

// nameEnd guesses where a name that lacks its escapes ends, given an offset inside it. Whatever is in brackets belongs
// to the name, as in the class w-[calc(1px+2em)].
func nameEnd(src string, i int) int {
	brackets := 0
	for ; i < len(src) && !isSpace(src[i]); i++ {
		switch c := src[i]; {
		case c == '[' || c == '(':
			brackets++
		case brackets > 0 && (c == ']' || c == ')'):
			brackets--
		case brackets == 0 && startsNextPart(src[i:]):
			return i
		}
	}
	return i
}

// startsNextPart reports whether rest, which follows some of a name, starts with the selector's own punctuation.
func startsNextPart(rest string) bool {
	if rest[0] == '.' {
		return len(rest) > 1 && !isDigit(rest[1]) // Before a digit it is a decimal point, as in the class p-1.5.
	}
	return strings.Contains(",>+~)#", rest[:1])
}

// badName reports that no identifier follows the . or # at start. attr is "class" or "id".
func (p *parser) badName(start int, attr string) {
	mark := p.src[start : start+1]
	name := p.word()
	if name == "" || name == "-" {
		p.fail(start, fmt.Sprintf("a name must follow %q", mark), "")
		return
	}
	operator := "="
	if attr == "class" {
		operator = "~="
	}
	hint := fmt.Sprintf("write [%s%s%q] or %s%s", attr, operator, name, mark, strings.TrimSuffix(Escape(name), " "))
	// After a digit, the dot is more likely a decimal point in the name before it, as in the class p-1.5.
	if inName := p.escapeHint(start, "class", "id"); inName != "" && attr == "class" && isDigit(p.byteAt(start-1)) {
		hint = inName
	}
	p.fail(start, fmt.Sprintf("a name after %q cannot start with a digit", mark), hint)
}

// refusePrefix reports a namespace prefix, which only a style sheet can declare. The prefix has just been read.
func (p *parser) refusePrefix(start int, prefix string) {
	if p.atBar() {
		ahead := p.scanner
		ahead.pos++
		local := Escape(ahead.word())
		hint := fmt.Sprintf(`write %s\:%s for the name as the page spells it, or *|%[2]s for any namespace`,
			Escape(prefix), local)
		if local == "" {
			hint = "write * for any element"
		}
		p.fail(start, fmt.Sprintf("the namespace prefix %s| is not declared", prefix), hint)
	}
}

func (p *parser) badAttributeName(bracket int) {
	start := p.pos
	ahead := p.scanner
	number := ahead.word()
	_, err := strconv.Atoi(number)
	switch {
	case p.atEnd():
		p.unclosed(bracket)
	case p.at("@"):
		p.fail(start, "@ before an attribute name is XPath", `leave it out, as in [href]; or `+p.xpathHint())
	case err == nil && ahead.at("]"):
		hint := fmt.Sprintf("write :nth-of-type(%s); or %s", number, p.xpathHint())
		p.fail(start, "a number in brackets is XPath", hint)
	case p.atQuote():
		p.fail(start, "an attribute name takes no quotes", `write [name] or [name="value"]`)
	default:
		p.fail(start, "expected an attribute name", p.escapeHint(bracket, "class", "id"))
	}
}

func (p *parser) pseudoElement(start int, name string) {
	msg := fmt.Sprintf("::%s is not an element, so it cannot be selected", name)
	switch name {
	case "text":
		p.fail(start, msg, "select the element, and call text() in the action")
	case "attr":
		attr := "name"
		if p.accept("(") {
			attr = strings.Trim(p.unquoted('(', ')'), `"' `)
		}
		p.fail(start, msg, fmt.Sprintf("select the element, and read this[%q] in the action", attr))
	default:
		hint := "style sheets make it and the page does not hold it; select the element itself"
		if listed(name, plainPseudoClasses) || listed(name, functionalPseudoClasses) {
			hint = fmt.Sprintf("write :%s, with one colon", name)
		}
		p.fail(start, msg, hint)
	}
}

// badPseudoClass reports the pseudo-class at start, whose name has just been read.
func (p *parser) badPseudoClass(start int, written string) {
	name := ascii.Lower(written)
	switch {
	case name == "":
		p.fail(start, `a name must follow ":"`, "")
	case listed(name, plainPseudoClasses):
		p.fail(p.pos, fmt.Sprintf(":%s takes no argument", written), "")
	case listed(name, functionalPseudoClasses):
		p.fail(p.pos, fmt.Sprintf(":%s needs an argument", written), fmt.Sprintf("write :%s(...)", written))
	case listed(name, "before after first-line first-letter"), name == "attr" && p.at("("):
		p.pseudoElement(start, name)
	default:
		p.fail(start, "unknown pseudo-class :"+written, p.pseudoClassHint(start, name))
	}
}

func (p *parser) pseudoClassHint(start int, name string) string {
	call := p.at("(")
	escaped := p.escapeHint(start, "class", "id", "tag")
	if escaped != "" && !call && listed(p.src[p.lastName.start:start], commonPrefixes) {
		return escaped
	}
	if advice := hint.For(name, foreignPseudoClasses); advice != "" {
		return advice
	}
	if near := spell.Nearest(name, strings.Fields(plainPseudoClasses+" "+functionalPseudoClasses)); near != "" {
		return fmt.Sprintf("did you mean :%s?", near)
	}
	if call {
		return ""
	}
	return escaped
}

// refusePrefixedLink reports atom:link and its like in feeds and sitemaps. It is valid CSS, which could match nothing.
func (p *parser) refusePrefixedLink(colon int, tag *typeTest) {
	if p.lastName.end == colon && listed(p.src[p.lastName.start:colon], "atom atom10 a10 xhtml") {
		msg := fmt.Sprintf("%s:link reads as the tag %[1]s with the pseudo-class :link", tag.written)
		p.fail(colon, msg, p.escapeHint(colon, "tag"))
	}
}

// commonPrefixes are the XML prefixes and Tailwind variants after which a colon is surely part of the name.
const commonPrefixes = "dc atom media content itunes image video news xhtml og fb o .sm .md .lg .xl .dark .hover .focus"

// foreignPseudoClasses gives our way to say a pseudo-class of jQuery, Playwright or a live browser.
//
//go:embed foreign.tsv
var foreignPseudoClasses string

// listed reports whether name, in any case, is one of the words in names.
func listed(name, names string) bool {
	return slices.ContainsFunc(strings.Fields(names), func(s string) bool { return ascii.EqualFold(s, name) })
}

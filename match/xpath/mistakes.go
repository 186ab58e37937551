package xpath

import (
	_ "embed"
	"fmt"
	"strings"

	"hawk/internal/text/ascii"
	"hawk/internal/text/hint"
	"hawk/internal/text/spell"
)

// This file words the errors, many of which come from habits learned with CSS, Scrapy or later versions of XPath.

// unexpected reports the next token.
func (p *parser) unexpected() {
	t := p.token
	if t.kind == unclosedStringToken {
		p.fail(t.start, "this string is never closed", "a string has no escapes; put it in the other kind of quotes")
		return
	}
	p.fail(t.start, fmt.Sprintf("unexpected %.40q in the XPath", p.src[t.start:t.end]), p.unexpectedHint())
}

func (p *parser) unexpectedHint() string {
	switch t := p.token; {
	case t.is("::"):
		return pseudoElementHint(p.peek().text)
	case t.is("=") && p.previous.is("="):
		return "compare with a single ="
	case t.is("&"):
		return "write and"
	case t.is("|"):
		return "write or"
	case t.is("!"):
		return "write not(...)"
	case t.is("%"):
		return "write mod"
	case t.is("$") && p.peek().kind == nameToken:
		return "there are no variables; join the value into the XPath, in quotes"
	case t.is("~") || t.is("^") || t.is("$") || t.is("=") && p.previous.is("*"):
		return "to test a part of a value, call contains(), starts-with(), ends-with() or has-class()"
	case t.is("#"):
		return `for an id write [@id="name"]`
	case t.is(".") && p.peek().kind == nameToken:
		return `for a class write [has-class("name")]`
	case t.is(":"):
		return "XPath has no pseudo-classes; write a condition in brackets, such as [1], [last()] or [not(@id)]"
	case t.is(","):
		return "for either of two paths put | between them"
	case t.is(")") || t.is("]"):
		if p.previous.is("[") || p.previous.is("(") {
			return "the brackets are empty"
		}
		return ""
	case t.is("@"):
		return "an attribute is a step of its own, as in a/@href, or a condition, as in a[@href]"
	case t.kind == nameToken:
		return p.unexpectedNameHint()
	}
	return ""
}

func (p *parser) unexpectedNameHint() string {
	switch name := ascii.Lower(p.token.text); name {
	case "and", "or":
		return "write it in lower case: " + name
	case "eq", "ne", "lt", "le", "gt", "ge":
		return "that is XPath 2; write =, !=, <, <=, > or >="
	case "except", "intersect":
		return "that is XPath 2; write a condition, such as [not(self::b)] or [not(ancestor::nav)]"
	case "to":
		return "that is XPath 2; write [position() >= 2 and position() <= 5]"
	}
	if p.previous.kind == nameToken || p.previous.is("]") {
		return "steps are joined by / for a child, or by // for any descendant"
	}
	return ""
}

// pseudoElementHint returns the XPath for one of Scrapy's pseudo-elements, or "".
func pseudoElementHint(name string) string {
	switch name {
	case "text":
		return "::text is Scrapy's CSS; in XPath write /text()"
	case "attr":
		return "::attr(name) is Scrapy's CSS; in XPath write /@name"
	}
	return ""
}

// missingOperand reports that no expression starts at the next token.
func (p *parser) missingOperand() {
	switch {
	case p.token.kind != endToken:
		p.unexpected()
	case p.previous.kind == endToken:
		p.fail(p.token.start, "the XPath is empty", "")
	default:
		p.fail(p.previous.start, fmt.Sprintf("the XPath ends after %q", p.previous.text), "")
	}
}

// missingStep reports that no node test starts at the next token.
func (p *parser) missingStep() {
	hint := "* stands for any element"
	switch {
	case p.previous.is("@"):
		hint = "@* stands for any attribute"
	case p.token.is("("):
		hint = "a step in parentheses is XPath 2; for either of two tags write *[self::a or self::b]"
	case p.token.is("#") || p.token.is("::"):
		hint = p.unexpectedHint()
	}
	p.fail(p.token.start, fmt.Sprintf("a name must follow %q", p.previous.text), hint)
}

func (p *parser) unknownAxis() {
	name := p.token
	colons := p.peek()
	hint := pseudoElementHint(scan(p.src, colons.end).text)
	if near := spell.Nearest(name.text, axisNames[:]); near != "" {
		hint = fmt.Sprintf("did you mean %s::?", near)
	} else if hint != "" {
		p.fail(colons.start, `unexpected "::" in the XPath`, hint)
	} else {
		hint = "the axes are " + strings.Join(axisNames[:], ", ")
	}
	p.fail(name.start, fmt.Sprintf("unknown axis %.40s::", name.text), hint)
}

// refuseCSS reports a name such as li:first-child. It is a valid name with a prefix, which could match nothing.
func (p *parser) refuseCSS() {
	prefix, local, _ := strings.Cut(p.token.text, ":")
	switch local {
	case "first-child", "last-child", "first-of-type", "last-of-type", "only-child":
		p.fail(p.token.start+len(prefix), fmt.Sprintf(":%s is CSS, not XPath", local), "write [1] or [last()]")
	}
}

// callAsStep reports the name that is next, which is followed by a parenthesis but is no type of node.
func (p *parser) callAsStep() {
	name := p.token
	msg := fmt.Sprintf("%.40s() cannot be a step", name.text)
	switch near := spell.Nearest(name.text, []string{"text", "node", "comment"}); {
	case lookupFunction(name.text) != nil:
		p.fail(name.start, msg, fmt.Sprintf("that is XPath 2; give the path as an argument: %s(path)", name.text))
	case near != "":
		p.fail(name.start, msg, fmt.Sprintf("did you mean %s()?", near))
	case strings.Contains(name.text, ":"):
		p.fail(name.start, msg, `XPath has no pseudo-classes; write a condition, such as [2] or [contains(., "word")]`)
	default:
		p.fail(name.start, msg, foreignFunctionHint(name.text))
	}
}

func (p *parser) unknownFunction(name token) {
	hint := foreignFunctionHint(name.text)
	if hint == "" {
		known := []string{"text", "node", "comment"}
		for i := range functions {
			known = append(known, functions[i].name)
		}
		if local, ok := strings.CutPrefix(name.text, "fn:"); ok && lookupFunction(local) != nil {
			hint = "leave out the prefix fn:"
		} else if near := spell.Nearest(name.text, known); near != "" {
			hint = fmt.Sprintf("did you mean %s()?", near)
		}
	}
	p.fail(name.start, fmt.Sprintf("XPath 1.0 has no function %.40s()", name.text), hint)
}

//go:embed foreign.tsv
var foreignFunctions string

// foreignFunctionHint gives the way to do without a function of XPath 2 or EXSLT.
func foreignFunctionHint(name string) string {
	return hint.For(strings.TrimPrefix(name, "fn:"), foreignFunctions)
}

func (p *parser) wrongArguments(name token, f *function, count int) {
	noun := "arguments"
	if count == 1 {
		noun = "argument"
	}
	p.fail(name.start, fmt.Sprintf("%s() cannot take %d %s", f.name, count, noun),
		fmt.Sprintf("write %s(%s)", f.name, f.usage))
}

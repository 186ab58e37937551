package css

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// A proxy is a scratch element that cascadia tests in place of the real one. cascadia knows nothing of namespaces,
// quirks mode, XML or templates. So this package picks the value or text that a browser would compare, and puts just
// that into the proxy.
type proxy struct {
	element, text html.Node
	attr          [1]html.Attribute
}

const proxyAttr = "v"

func (s *proxy) withValue(value string) *html.Node {
	s.attr[0].Val = value
	return &s.element
}

func (s *proxy) withText(text string) *html.Node {
	s.text.Data = text
	return &s.element
}

func (s *proxy) init() {
	s.attr[0].Key = proxyAttr
	s.text.Type = html.TextNode
	s.element = html.Node{Type: html.ElementNode, Attr: s.attr[:], FirstChild: &s.text}
}

// cascadiaName and cascadiaString write text in a form that cascadia reads back unchanged.

func cascadiaName(text string) string {
	return escapeASCII(text, func(c byte) bool { return !isLetter(c) })
}

func cascadiaString(text string) string {
	return `"` + escapeASCII(text, func(c byte) bool { return c == '"' || c == '\\' || isNewline(c) }) + `"`
}

func escapeASCII(text string, needsEscape func(byte) bool) string {
	var b strings.Builder
	for _, c := range []byte(text) {
		if c < utf8.RuneSelf && needsEscape(c) {
			fmt.Fprintf(&b, `\%x `, c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}

// A name is a tag or attribute name in a selector.
type name struct {
	written, lower string
	anyNamespace   bool // *|name
}

// matchXML reports whether x matches a name in an XML tree, which may have a prefix, as dc:title does.
func (x *name) matchXML(qualified string) bool {
	if x.anyNamespace && qualified != x.written {
		_, qualified, _ = strings.Cut(qualified, ":")
	}
	return qualified == x.written
}

// A typeTest is a tag name.
type typeTest struct {
	name
	matcher cascadia.Matcher
}

func (x *typeTest) match(t *Tree, n *html.Node) bool {
	switch {
	case t.mode == XML:
		return x.matchXML(n.Data)
	case len(n.Data) != len(x.lower):
		return false
	case n.Namespace != "": // The parser keeps the capitals of SVG names, such as foreignObject.
		return ascii.EqualFold(n.Data, x.lower)
	}
	return x.matcher.Match(n)
}

// A caseRule says when an attribute's value is compared without regard to case.
type caseRule uint8

const (
	foldNever    caseRule = iota
	foldAlways            // the i flag
	foldInQuirks          // .class and #id
	foldInHTML            // [type=...] and the like, on HTML elements
)

// An attrTest is an attribute selector, a class or an id.
type attrTest struct {
	name
	operator string // empty if the attribute need only be there
	value    string
	rule     caseRule
	exact    comparison
	fold     comparison // with the operand in lower case
}

// A comparison is an operator with its operand. The zero value matches nothing.
type comparison struct {
	operand string
	matcher cascadia.Matcher
}

func newComparison(operator, operand string) (comparison, error) {
	if operand == "" && operator != "=" && operator != "|=" {
		return comparison{}, nil
	}
	m, err := cascadia.Parse("[" + proxyAttr + operator + cascadiaString(operand) + "]")
	return comparison{operand, m}, err
}

func (x *attrTest) match(t *Tree, n *html.Node) bool {
	t.work += len(n.Attr) / attributesPerWork
	for i := range n.Attr {
		a := &n.Attr[i]
		if x.matchName(t, n, a) && (x.operator == "" || x.matchValue(t, n, a)) {
			return true
		}
	}
	return false
}

func (x *attrTest) matchName(t *Tree, n *html.Node, a *html.Attribute) bool {
	switch {
	case t.mode == XML:
		return x.matchXML(a.Key)
	case n.Namespace == "":
		return a.Key == x.lower
	case a.Namespace == "":
		// On a foreign element a browser puts xmlns in a namespace, which x/net/html does not.
		return ascii.EqualFold(a.Key, x.lower) && (x.anyNamespace || a.Key != "xmlns")
	}
	if prefix, local, ok := strings.Cut(x.lower, ":"); ok { // The selector spells a prefix, as in xlink\:href.
		return prefix == a.Namespace && local == a.Key
	}
	return x.anyNamespace && a.Key == x.lower
}

func (x *attrTest) matchValue(t *Tree, n *html.Node, a *html.Attribute) bool {
	c := &x.exact
	value := a.Val
	t.work += len(value) / valueBytesPerWork
	if x.folds(t, n) {
		c = &x.fold
		value = ascii.Lower(value)
	}
	// Every operator needs the operand somewhere in the value. That rules out most values sooner than cascadia can.
	if c.matcher == nil || !strings.Contains(value, c.operand) {
		return false
	}
	// With these operators cascadia never matches a value that is all white space, though browsers do. So such a value
	// is padded with a NUL, which no operand holds.
	switch x.operator {
	case "^=", "*=":
		if strings.TrimSpace(value) == "" {
			value += "\x00"
		}
	case "$=":
		if strings.TrimSpace(value) == "" {
			value = "\x00" + value
		}
	}
	return c.matcher.Match(t.proxy.withValue(value))
}

// folds reports whether the value is compared without regard to case on n.
func (x *attrTest) folds(t *Tree, n *html.Node) bool {
	switch x.rule {
	case foldAlways:
		return true
	case foldInQuirks:
		return t.mode == Quirks
	case foldInHTML:
		return t.mode != XML && n.Namespace == ""
	}
	return false
}

// valueIgnoresCase reports whether HTML has selectors ignore case in the value of this attribute.
func valueIgnoresCase(attr string) bool {
	switch attr {
	case "accept", "accept-charset", "align", "alink", "axis", "bgcolor", "charset", "checked", "clear", "codetype",
		"color", "compact", "declare", "defer", "dir", "direction", "disabled", "enctype", "face", "frame", "hreflang",
		"http-equiv", "lang", "language", "link", "media", "method", "multiple", "nohref", "noresize", "noshade",
		"nowrap", "readonly", "rel", "rev", "rules", "scope", "scrolling", "selected", "shape", "target", "text",
		"type", "valign", "valuetype", "vlink":
		return true
	}
	return false
}

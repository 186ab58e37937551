package value

import (
	"strings"

	"hawk/internal/page"
	"hawk/match/regex"
)

// Elements and matches read like tables of strings, and work each entry out when it is read.

// A Match is one match of a regex, or one line. The nil *Match is the absent match.
type Match struct {
	re     *regex.Regex // nil for a line
	text   string       // all that was searched
	span   regex.Span
	groups []regex.Span // found on first use
}

// NewMatch returns the match of re at span in text. A line has no re.
func NewMatch(re *regex.Regex, text string, span regex.Span) *Match {
	return &Match{re: re, text: text, span: span}
}

// Value returns m as a Value.
func (m *Match) Value() Value { return Value{ref: m} }

// Text returns the matched text.
func (m *Match) Text() string {
	if m == nil {
		return ""
	}
	return Detach(m.text[m.span.Start:m.span.End], m.text)
}

// group returns the text of a group, by number or name.
func (m *Match) group(k Key) (text string, ok bool) {
	if k == IntKey(0) {
		return m.Text(), m != nil
	}
	if m == nil || m.re == nil {
		return "", false
	}
	i := int(k.num)
	if !k.isNum {
		i = m.re.GroupIndex(k.name)
	}
	if i < 0 || i > m.re.NumGroups() {
		return "", false
	}
	m.findGroups()
	if g := m.groups[i]; g.Start >= 0 {
		return Detach(m.text[g.Start:g.End], m.text), true
	}
	return "", false
}

func (m *Match) findGroups() {
	if m != nil && m.re != nil && m.groups == nil {
		m.groups = m.re.Groups(m.text, m.span)
	}
}

// Field reads key k of an element or a match. A missing one is "", with ok false.
func (v Value) Field(k Key) (text string, ok bool) {
	if m, isMatch := v.ref.(*Match); isMatch {
		return m.group(k)
	}
	e := v.Element()
	name := k.String()
	if text, ok := e.Attr(name); ok || !e.Exists() {
		return text, ok
	}
	switch {
	case strings.EqualFold(name, "innerhtml"):
		return e.InnerHTML(), true
	case strings.EqualFold(name, "handle"):
		return e.Handle(), true
	case strings.EqualFold(name, "nextChild"):
		if children := e.Children(); len(children) > 0 {
			return children[0].Attr("id")
		}
	}
	return "", false
}

// NodeText returns the value of an attribute, text or comment node, which is how a record holds one.
func (v Value) NodeText() (text string, ok bool) {
	if e, isElement := v.ref.(page.Element); isElement {
		return e.Value()
	}
	return "", false
}

// Entries returns a table as it is, and the listed entries of an element or a
// match as a new table. For other kinds it returns nil.
func (v Value) Entries() *Table {
	switch ref := v.ref.(type) {
	case *Table:
		return ref
	case page.Element, *page.Document:
		attrs := NewObject(KindString.Type(), 0)
		for name, text := range v.Element().Attrs() {
			attrs.Set(StringKey(name), String(text))
		}
		return attrs
	case *Match:
		if ref == nil {
			return StringList(nil)
		}
		return StringList([]string{ref.Text()})
	}
	return nil
}

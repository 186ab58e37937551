package page

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/text/ascii"
)

// A layout is how an element sets its text off from the text around it, by a browser's default styles.
type layout uint8

const (
	inline layout = iota // not at all
	cell                 // by a gap on the same line
	lineBreak
	block
	preformatted // a block that keeps its lines
)

// IsHidden reports whether the markup of e itself, whatever its ancestors say, keeps it from a reader's eyes.
// The text of an element leaves out the descendants for which this holds.
func (e Element) IsHidden() bool { return e.isElement() && e.tree.isHidden(e.node) }

// IsAuxiliary reports whether e only accompanies the content beside it: the line numbers of code, or the preview of a
// formula. The text of an element leaves out such descendants too.
func (e Element) IsAuxiliary() bool { return e.isElement() && isAuxiliary(e.node) }

// Style gives the value, in lower case, that the style attribute of e gives a property, or "".
func (e Element) Style(property string) string {
	style, _ := e.Attr("style")
	return declared(style, property)
}

// IsInline reports whether the text of e runs on with the text around it, as that of a block, a cell or a line
// break does not.
func (e Element) IsInline() bool { return !e.isElement() || e.tree.layoutOf(e.node) == inline }

// isElement reports whether e is an element proper, and not absent or another kind of node.
func (e Element) isElement() bool {
	return e.node != nil && e.attr == 0 && e.node.Type == html.ElementNode
}

func (t *tree) layoutOf(n *html.Node) layout {
	switch n.DataAtom {
	case atom.A, atom.Abbr, atom.B, atom.Cite, atom.Code, atom.Del, atom.Em, atom.Font, atom.I, atom.Ins, atom.Mark,
		atom.Q, atom.S, atom.Small, atom.Span, atom.Strong, atom.Sub, atom.Sup, atom.U:
		return inline // even in XML, where a feed may hold XHTML
	case atom.Td, atom.Th:
		return cell
	case atom.Br:
		return lineBreak
	case atom.Pre, atom.Listing, atom.Xmp, atom.Plaintext, atom.Textarea:
		return preformatted
	case atom.Address, atom.Article, atom.Aside, atom.Blockquote, atom.Body, atom.Caption, atom.Center, atom.Dd,
		atom.Details, atom.Dialog, atom.Dir, atom.Div, atom.Dl, atom.Dt, atom.Fieldset, atom.Figcaption, atom.Figure,
		atom.Footer, atom.Form, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Header, atom.Hgroup, atom.Hr,
		atom.Legend, atom.Li, atom.Main, atom.Menu, atom.Nav, atom.Ol, atom.Optgroup, atom.Option, atom.P, atom.Search,
		atom.Section, atom.Summary, atom.Table, atom.Tbody, atom.Tfoot, atom.Thead, atom.Title, atom.Tr, atom.Ul:
		return block
	}
	if t.isXML() || n.Namespace == "svg" && (n.Data == "text" || n.Data == "desc") {
		return block // These are the fields of a record, or the labels of a drawing.
	}
	return inline
}

// isHidden reports whether the markup itself keeps an element from a reader's eyes.
func (t *tree) isHidden(n *html.Node) bool {
	if t.isXML() {
		return false
	}
	switch n.DataAtom {
	case atom.Script, atom.Style, atom.Template,
		atom.Iframe, atom.Noembed, atom.Noframes: // these three hold unparsed markup for older browsers
		return true
	}
	for i := range n.Attr {
		if a := &n.Attr[i]; a.Key == "hidden" || a.Key == "style" && declared(a.Val, "display") == "none" {
			return true
		}
	}
	return false
}

func isAuxiliary(n *html.Node) bool {
	class := nodeAttr(n, "class")
	return holdsOnlyNumbers(n, gutterDepth) && isGutter(n, class) || class == "MathJax_Preview" && precedesFormula(n)
}

// A Spacing is what becomes of the white space in an element's text.
type Spacing uint8

const (
	Collapsed Spacing = iota
	LinesKept
	AllKept
)

// Spacing gives that of e, if its parent's is outer.
func (e Element) Spacing(outer Spacing) Spacing {
	if !e.isElement() {
		return outer
	}
	return e.tree.spacingOf(e.node, outer)
}

// spacingWithin gives the spacing that n has or inherits.
func (t *tree) spacingWithin(n *html.Node) Spacing {
	if n == nil {
		return Collapsed
	}
	return t.spacingOf(n, t.spacingWithin(n.Parent))
}

func (t *tree) spacingOf(n *html.Node, outer Spacing) Spacing {
	if t.layoutOf(n) == preformatted {
		return AllKept
	}
	switch declared(nodeAttr(n, "style"), "white-space") {
	case "pre", "pre-wrap", "break-spaces":
		return AllKept
	case "pre-line":
		return LinesKept
	case "normal", "nowrap":
		return Collapsed
	}
	return outer
}

// declared gives the winning value of a property in a style attribute, in lower case.
func declared(style, property string) string {
	if style == "" {
		return ""
	}
	winner, important := "", false
	for declaration := range strings.SplitSeq(withoutComments(style), ";") {
		name, value, _ := strings.Cut(declaration, ":")
		if !ascii.EqualFold(strings.TrimSpace(name), property) {
			continue
		}
		value, _, flagged := strings.Cut(value, "!")
		if flagged || !important {
			winner = value
			important = flagged
		}
	}
	return ascii.Lower(strings.TrimSpace(winner))
}

func withoutComments(style string) string {
	if !strings.Contains(style, "/*") {
		return style
	}
	var kept strings.Builder
	for style != "" {
		before, comment, _ := strings.Cut(style, "/*")
		kept.WriteString(before)
		_, style, _ = strings.Cut(comment, "*/")
	}
	return kept.String()
}

// nodeAttr gives the value of an attribute, as a part of the page's text.
func nodeAttr(n *html.Node, name string) string {
	for i := range n.Attr {
		if n.Attr[i].Key == name {
			return n.Attr[i].Val
		}
	}
	return ""
}

func previousElement(n *html.Node) *html.Node {
	n = n.PrevSibling
	for n != nil && n.Type != html.ElementNode {
		n = n.PrevSibling
	}
	return n
}

package parse

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// traits are the groups into which the HTML standard's tree construction sorts elements.
type traits uint16

const (
	void       traits = 1 << iota // has no content and no end tag
	special                       // a stray end tag or a new <li> does not reach past it
	scoping                       // no end tag but a table's reaches past it
	marking                       // formatting from outside is not reopened inside it
	closesP                       // its start tag ends an open paragraph
	formatting                    // is reopened if something else closes it
	tablePart
	heading
	breaksOut // its start tag ends SVG or MathML
	unstyled  // its start tag reopens no formatting, though it closes no paragraph
)

func traitsOf(tag atom.Atom) traits {
	switch tag {
	case atom.Address, atom.Article, atom.Aside, atom.Details, atom.Dir, atom.Fieldset, atom.Figcaption, atom.Figure,
		atom.Footer, atom.Form, atom.Header, atom.Hgroup, atom.Main, atom.Nav, atom.Plaintext, atom.Search, atom.Section,
		atom.Summary, atom.Xmp:
		return special | closesP
	case atom.Blockquote, atom.Center, atom.Dd, atom.Div, atom.Dl, atom.Dt, atom.Li, atom.Listing, atom.Menu, atom.Ol,
		atom.P, atom.Pre, atom.Ul:
		return special | closesP | breaksOut
	case atom.Dialog:
		return closesP
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		return special | closesP | breaksOut | heading
	case atom.Hr:
		return void | closesP | breaksOut
	case atom.Br, atom.Embed, atom.Img:
		return void | breaksOut
	case atom.Meta:
		return void | breaksOut | unstyled
	case atom.Area, atom.Input, atom.Keygen, atom.Wbr:
		return void
	case atom.Base, atom.Basefont, atom.Bgsound, atom.Frame, atom.Link, atom.Param, atom.Source, atom.Track:
		return void | unstyled
	case atom.A, atom.Font:
		return formatting
	case atom.B, atom.Big, atom.Code, atom.Em, atom.I, atom.Nobr, atom.S, atom.Small, atom.Strike, atom.Strong, atom.Tt, atom.U:
		return formatting | breaksOut
	case atom.Body, atom.Head, atom.Ruby, atom.Span, atom.Sub, atom.Sup, atom.Var:
		return breaksOut
	case atom.Applet, atom.Marquee, atom.Object:
		return special | scoping | marking
	case atom.Template:
		return special | scoping | marking | unstyled
	case atom.Select:
		return special | scoping
	case atom.Button, atom.Noscript:
		return special
	case atom.Frameset, atom.Iframe, atom.Noembed, atom.Noframes, atom.Script, atom.Style, atom.Textarea, atom.Title:
		return special | unstyled
	case atom.Rb, atom.Rp, atom.Rt, atom.Rtc:
		return unstyled
	case atom.Table:
		return special | scoping | breaksOut | unstyled
	case atom.Caption, atom.Td, atom.Th:
		return special | scoping | marking | tablePart | unstyled
	case atom.Colgroup, atom.Tbody, atom.Tfoot, atom.Thead, atom.Tr:
		return special | tablePart | unstyled
	case atom.Col:
		return void | tablePart | unstyled
	}
	return 0
}

// IsVoid reports whether n is an HTML element that has no end tag.
func IsVoid(n *html.Node) bool { return n.Namespace == "" && traitsOf(n.DataAtom)&void != 0 }

// admitsHTML reports whether tags inside the SVG or MathML element n are HTML again.
func admitsHTML(n *html.Node) bool {
	switch n.Namespace + " " + strings.ToLower(n.Data) {
	case "svg foreignobject", "svg desc", "svg title", "math mi", "math mo", "math mn", "math ms", "math mtext":
		return true
	case "math annotation-xml":
		return slices.ContainsFunc(n.Attr, func(a html.Attribute) bool {
			return a.Key == "encoding" && (strings.EqualFold(a.Val, "text/html") || strings.EqualFold(a.Val, "application/xhtml+xml"))
		})
	}
	return false
}

// leavesForeign reports whether a start tag ends the SVG or MathML that it stands in.
func leavesForeign(tag html.Token) bool {
	return traitsOf(tag.DataAtom)&breaksOut != 0 || tag.DataAtom == atom.Font &&
		slices.ContainsFunc(tag.Attr, func(a html.Attribute) bool { return a.Key == "color" || a.Key == "face" || a.Key == "size" })
}

// holdsOnlyText reports whether the tokenizer reads no tags inside an element but its end tag.
func holdsOnlyText(tag atom.Atom) bool {
	switch tag {
	case atom.Iframe, atom.Noembed, atom.Noframes, atom.Script, atom.Style, atom.Textarea, atom.Title, atom.Xmp:
		return true
	}
	return false
}

// Package category sorts elements into the groups that the HTML standard's tree construction treats alike.
package category

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// A Set holds the categories of an element.
type Set uint16

const (
	Void       Set = 1 << iota // It has no content and no end tag.
	Special                    // A stray end tag or a new <li> does not reach past it.
	Scoping                    // No end tag but a table's reaches past it.
	Marker                     // Formatting from outside is not reopened inside it.
	ClosesP                    // Its start tag ends an open paragraph.
	Formatting                 // It is reopened if something else closes it.
	TablePart                  // It belongs in a table.
	Heading                    // It is one of <h1> to <h6>.
	BreaksOut                  // Its start tag ends SVG or MathML.
	NoReopen                   // Its start tag reopens no formatting, though it closes no paragraph.
	ImpliedEnd                 // It is closed where the standard says to "generate implied end tags".
)

// Has reports whether s holds any of the categories in other.
func (s Set) Has(other Set) bool { return s&other != 0 }

// Of gives the categories of an HTML element.
func Of(tag atom.Atom) Set {
	switch tag {
	case atom.Address, atom.Article, atom.Aside, atom.Details, atom.Dir, atom.Fieldset, atom.Figcaption, atom.Figure,
		atom.Footer, atom.Form, atom.Header, atom.Hgroup, atom.Main, atom.Nav, atom.Plaintext, atom.Search,
		atom.Section, atom.Summary, atom.Xmp:
		return Special | ClosesP
	case atom.Blockquote, atom.Center, atom.Div, atom.Dl, atom.Listing, atom.Menu, atom.Ol, atom.Pre, atom.Ul:
		return Special | ClosesP | BreaksOut
	case atom.Dd, atom.Dt, atom.Li, atom.P:
		return Special | ClosesP | BreaksOut | ImpliedEnd
	case atom.Dialog:
		return ClosesP
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		return Special | ClosesP | BreaksOut | Heading
	case atom.Hr:
		return Void | ClosesP | BreaksOut
	case atom.Br, atom.Embed, atom.Img:
		return Void | BreaksOut
	case atom.Meta:
		return Void | BreaksOut | NoReopen
	case atom.Area, atom.Input, atom.Keygen, atom.Wbr:
		return Void
	case atom.Base, atom.Basefont, atom.Bgsound, atom.Frame, atom.Link, atom.Param, atom.Source, atom.Track:
		return Void | NoReopen
	case atom.A, atom.Font:
		return Formatting
	case atom.B, atom.Big, atom.Code, atom.Em, atom.I, atom.Nobr, atom.S, atom.Small, atom.Strike, atom.Strong,
		atom.Tt, atom.U:
		return Formatting | BreaksOut
	case atom.Ruby, atom.Span, atom.Sub, atom.Sup, atom.Var:
		return BreaksOut
	case atom.Body, atom.Head:
		return Special | BreaksOut
	case atom.Applet, atom.Marquee, atom.Object:
		return Special | Scoping | Marker
	case atom.Template:
		return Special | Scoping | Marker | NoReopen
	case atom.Html, atom.Select:
		return Special | Scoping
	case atom.Button, atom.Noscript:
		return Special
	case atom.Frameset, atom.Iframe, atom.Noembed, atom.Noframes, atom.Script, atom.Style, atom.Textarea, atom.Title:
		return Special | NoReopen
	case atom.Optgroup, atom.Option:
		return ImpliedEnd
	case atom.Rb, atom.Rp, atom.Rt, atom.Rtc:
		return NoReopen | ImpliedEnd
	case atom.Table:
		return Special | Scoping | BreaksOut | NoReopen
	case atom.Caption, atom.Td, atom.Th:
		return Special | Scoping | Marker | TablePart | NoReopen
	case atom.Colgroup, atom.Tbody, atom.Tfoot, atom.Thead, atom.Tr:
		return Special | TablePart | NoReopen
	case atom.Col:
		return Void | TablePart | NoReopen
	}
	return 0
}

// IsIntegrationPoint reports whether tags inside the SVG or MathML element n are HTML again.
func IsIntegrationPoint(n *html.Node) bool {
	switch n.Data {
	case "foreignObject", "foreignobject", "desc", "title":
		return n.Namespace == "svg"
	case "mi", "mo", "mn", "ms", "mtext":
		return n.Namespace == "math"
	case "annotation-xml":
		return n.Namespace == "math" && slices.ContainsFunc(n.Attr, isHTMLEncoding)
	}
	return false
}

func isHTMLEncoding(a html.Attribute) bool {
	return a.Key == "encoding" &&
		(strings.EqualFold(a.Val, "text/html") || strings.EqualFold(a.Val, "application/xhtml+xml"))
}

// LeavesForeign reports whether a start tag ends the SVG or MathML that it stands in.
func LeavesForeign(tag atom.Atom, attributes []html.Attribute) bool {
	if tag != atom.Font {
		return Of(tag).Has(BreaksOut)
	}
	return slices.ContainsFunc(attributes, func(a html.Attribute) bool {
		return a.Key == "color" || a.Key == "face" || a.Key == "size"
	})
}

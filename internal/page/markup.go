package page

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse"
)

// InnerHTML gives the markup of the element's content, as a browser serialises it. Of an attribute, a text node or a
// comment it gives the value, as it stands in markup.
func (e Element) InnerHTML() string {
	if e.node == nil {
		return ""
	}
	s := serializer{xml: e.tree.isXML()}
	value, _ := e.Value()
	switch {
	case e.attr != 0:
		s.escape(value, true)
	case e.node.Type == html.TextNode:
		s.node(e.node)
	case e.node.Type == html.CommentNode:
		s.write(value)
	default:
		s.content(e.node)
	}
	return s.out.String()
}

// OuterHTML is like InnerHTML, with the element's own tags.
func (e Element) OuterHTML() string {
	if e.node == nil {
		return ""
	}
	s := serializer{xml: e.tree.isXML()}
	if e.attr != 0 {
		value, _ := e.Value()
		s.attribute(e.Tag(), value)
	} else {
		s.node(e.node)
	}
	return s.out.String()
}

type serializer struct {
	out strings.Builder
	xml bool
}

func (s *serializer) write(parts ...string) {
	for _, part := range parts {
		s.out.WriteString(part)
	}
}

func (s *serializer) element(n *html.Node) {
	s.write("<", n.Data)
	for i := range n.Attr {
		s.write(" ")
		s.attribute(attrName(&n.Attr[i]), n.Attr[i].Val)
	}
	switch {
	case s.xml && n.FirstChild == nil:
		s.write("/>")
	case !s.xml && parse.IsVoid(n):
		s.write(">")
	default:
		s.write(">")
		s.content(n)
		s.write("</", n.Data, ">")
	}
}

func (s *serializer) attribute(name, value string) {
	s.write(name, `="`)
	s.escape(value, true)
	s.write(`"`)
}

func (s *serializer) content(n *html.Node) {
	for child := n.FirstChild; child != nil; child = child.NextSibling {
		s.node(child)
	}
}

func (s *serializer) node(n *html.Node) {
	switch {
	case n.Type == html.ElementNode:
		s.element(n)
	case n.Type == html.CommentNode:
		s.write("<!--", n.Data, "-->")
	case n.Type == html.DocumentNode:
		s.content(n)
	case n.Type == html.DoctypeNode:
		s.write("<!DOCTYPE ", n.Data, ">")
	case !s.xml && holdsRawText(n.Parent):
		s.write(n.Data)
	default:
		s.escape(n.Data, false)
	}
}

func (s *serializer) escape(text string, inAttribute bool) {
	written := 0
	for i := 0; i < len(text); i++ {
		reference, width := "", 1
		switch c := text[i]; {
		case c > '>' && c != 0xC2:
			continue
		case c == '&':
			reference = "&amp;"
		case c == '<':
			reference = "&lt;"
		case c == '>':
			reference = "&gt;"
		case c == '"' && inAttribute:
			reference = "&quot;"
		case c == 0xC2 && !s.xml && strings.HasPrefix(text[i:], "\u00A0"):
			reference, width = "&nbsp;", 2
		case c == '\t' && s.xml && inAttribute:
			reference = "&#9;"
		case c == '\n' && s.xml && inAttribute:
			reference = "&#10;"
		case c == '\r' && s.xml && inAttribute:
			reference = "&#13;"
		default:
			continue
		}
		s.write(text[written:i], reference)
		written = i + width
	}
	s.write(text[written:])
}

// holdsRawText reports whether the text in n is written unescaped. With scripting off, that of
// <noscript> is not.
func holdsRawText(n *html.Node) bool {
	switch n.DataAtom {
	case atom.Script, atom.Style, atom.Xmp, atom.Iframe, atom.Noembed, atom.Noframes, atom.Plaintext:
		return n.Namespace == ""
	}
	return false
}

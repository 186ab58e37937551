package page

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse"
)

// InnerHTML gives the markup of the element's content, as a browser serialises it.
func (e Element) InnerHTML() string {
	if e.node == nil {
		return ""
	}
	s := serializer{xml: e.tree.isXML()}
	s.content(e.node)
	return s.out.String()
}

// OuterHTML is like InnerHTML, with the element's own tags.
func (e Element) OuterHTML() string {
	if e.node == nil {
		return ""
	}
	s := serializer{xml: e.tree.isXML()}
	s.element(e.node)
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
		s.write(" ", attrName(&n.Attr[i]), `="`)
		s.escape(n.Attr[i].Val, true)
		s.write(`"`)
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

func (s *serializer) content(n *html.Node) {
	for child := n.FirstChild; child != nil; child = child.NextSibling {
		switch {
		case child.Type == html.ElementNode:
			s.element(child)
		case child.Type == html.CommentNode:
			s.write("<!--", child.Data, "-->")
		case !s.xml && holdsRawText(n):
			s.write(child.Data)
		default:
			s.escape(child.Data, false)
		}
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

package parse

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
	"hawk/internal/text/ascii"
)

// XHTMLAsHTML rewrites what XHTML says otherwise than HTML, so that [HTML] builds the tree that was meant:
//   - an empty element, such as <title/>, gets an end tag, and a void element loses its own;
//   - a CDATA section becomes text, except in a script or a style, whose source stays as it is;
//   - the entities that the doctype declares are expanded.
//
// Everything else is copied, so plain HTML that only claims to be XHTML comes to no harm.
func XHTMLAsHTML(text string) string {
	text = withoutInternalSubset(text)
	var out strings.Builder
	out.Grow(len(text) + len(text)/16)
	for {
		i := strings.IndexByte(text, '<')
		if i < 0 {
			out.WriteString(text)
			return out.String()
		}
		out.WriteString(text[:i])
		markup, length := markupAsHTML(text[i:])
		out.WriteString(markup)
		text = text[i+length:]
	}
}

// markupAsHTML rewrites the piece of markup that starts text, and gives its length there.
func markupAsHTML(text string) (markup string, length int) {
	name := tagName(text)
	switch {
	case strings.HasPrefix(text, "<![CDATA[") && strings.Contains(text, "]]>"):
		length = through(text, "]]>")
		return html.EscapeString(text[len("<![CDATA[") : length-len("]]>")]), length
	case strings.HasPrefix(text, "<![CDATA["):
		return text, len(text)
	case strings.HasPrefix(text, "<!--"):
		length = 2 + through(text[2:], "-->")
	case startsWithName(text, "</br"): // HTML takes it for a second <br>, and ignores those of other void elements.
		return "", through(text, ">")
	case name == "":
		length = 1
	default:
		var isEmpty bool
		length, isEmpty = startTagLength(text)
		if isEmpty && !category.Of(atom.Lookup([]byte(name))).Has(category.Void) {
			return text[:length-len("/>")] + "></" + name + ">", length
		}
		if name == "script" || name == "style" {
			length += lengthBeforeEndTag(text[length:], name)
		}
	}
	return text[:length], length
}

// startTagLength measures the start tag that begins text, and reports whether it is that of an empty element.
func startTagLength(text string) (length int, isEmpty bool) {
	rest := text[1+nameLength(text[1:]):]
	for rest != "" {
		switch {
		case rest[0] == '>':
			return len(text) - len(rest) + 1, false
		case strings.HasPrefix(rest, "/>"):
			return len(text) - len(rest) + 2, true
		case endsName(rest[0]):
			rest = rest[1:]
		default:
			var value string
			attribute := rest
			_, value, rest = cutAttribute(attribute)
			isUnquoted := value != "" && strings.HasSuffix(attribute[:len(attribute)-len(rest)], value)
			if isUnquoted {
				rest = strings.TrimPrefix(rest, "/") // This is HTML, where <a href=/shop/> is not empty.
			}
		}
	}
	return len(text), false
}

func lengthBeforeEndTag(text, name string) int {
	for at := 0; at < len(text); {
		at += through(text[at:], "</")
		if ascii.HasPrefixFold(text[at:], name) {
			return at - len("</")
		}
	}
	return len(text)
}

// withoutInternalSubset expands the entities that the doctype declares, and takes their declarations out.
func withoutInternalSubset(text string) string {
	p := readProlog(text)
	head, _, hasSubset := strings.Cut(p.doctype(text), "[")
	if !hasSubset {
		return text
	}
	end := p.doctypeStart + doctypeLength(text[p.doctypeStart:])
	e := newEntities(text)
	e.declare(text[p.doctypeStart:end])
	return text[:p.doctypeStart] + head + ">" + e.inline(text[end:], 0)
}

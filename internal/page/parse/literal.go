package parse

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
	"hawk/internal/page/parse/quick"
)

// Literal reads a snapshot of a browser's tree, and gives that very tree. [HTML] would not: scripts build what no
// markup can, such as a div in a p, or rows directly in a table.
//
// A snapshot has an end tag for each element that is not void, and double quotes around each attribute's value. No tag
// implies, ends or moves another, and names keep their case. Any other text gives some tree too.
func Literal(text string) (doc *html.Node, quirks bool) {
	doc = &html.Node{Type: html.DocumentNode}
	text, standard := strings.CutPrefix(text, "<!DOCTYPE html>")
	if standard {
		doc.AppendChild(&html.Node{Type: html.DoctypeNode, Data: "html"})
	}
	r := literalReader{rest: text, open: []*html.Node{doc}}
	for r.rest != "" {
		r.next()
	}
	return doc, !standard
}

type literalReader struct {
	rest string
	open []*html.Node // the document, and then the elements whose end tags are still to come
}

func (r *literalReader) next() {
	switch {
	case strings.HasPrefix(r.rest, "<!--"):
		r.rest = r.rest[len("<!--"):]
		r.add(&html.Node{Type: html.CommentNode, Data: r.through("-->")})
	case strings.HasPrefix(r.rest, "</"):
		r.through(">")
		r.open = r.open[:max(len(r.open)-1, 1)]
	case r.rest[0] == '<':
		r.element()
	default:
		r.add(&html.Node{Type: html.TextNode, Data: html.UnescapeString(r.before("<"))})
	}
}

// through consumes the text up to and including end, and returns what came before end.
func (r *literalReader) through(end string) (text string) {
	text, r.rest, _ = strings.Cut(r.rest, end)
	return text
}

// before consumes and returns the text up to end.
func (r *literalReader) before(end string) string {
	text, _, _ := strings.Cut(r.rest, end)
	r.rest = r.rest[len(text):]
	return text
}

func (r *literalReader) add(n *html.Node) { r.open[min(len(r.open)-1, quick.MaxDepth)].AppendChild(n) }

func (r *literalReader) element() {
	end := strings.IndexAny(r.rest, " >")
	if end < 0 {
		end = len(r.rest)
	}
	name := r.rest[1:end]
	r.rest = r.rest[end:]
	n := &html.Node{Type: html.ElementNode, Data: name, DataAtom: atom.Lookup([]byte(name))}
	parent := r.open[len(r.open)-1]
	if name == "svg" || name == "math" {
		n.Namespace = name
	} else if !category.IsIntegrationPoint(parent) {
		n.Namespace = parent.Namespace
	}
	for strings.HasPrefix(r.rest, " ") {
		r.attribute(n)
	}
	r.through(">")
	r.add(n)
	if category.Of(n.DataAtom).Has(category.Void) {
		return
	}
	r.open = append(r.open, n)
	switch n.DataAtom {
	case atom.Script, atom.Style, atom.Xmp, atom.Iframe, atom.Noembed, atom.Noframes, atom.Plaintext:
		if text := r.before("</" + name + ">"); text != "" {
			r.add(&html.Node{Type: html.TextNode, Data: text})
		}
	}
}

func (r *literalReader) attribute(n *html.Node) {
	// A name may hold quotes, and may even start with =.
	start := r.rest[1:min(2, len(r.rest))]
	r.rest = r.rest[1+len(start):]
	attr := html.Attribute{Key: start + r.through(`="`)}
	attr.Val = html.UnescapeString(r.through(`"`))
	prefix, local, ok := strings.Cut(attr.Key, ":")
	if ok && n.Namespace != "" && (prefix == "xlink" || prefix == "xml" || prefix == "xmlns") {
		attr.Namespace = prefix
		attr.Key = local
	}
	n.Attr = append(n.Attr, attr)
}

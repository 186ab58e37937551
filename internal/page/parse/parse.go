// Package parse builds the tree of a decoded page. It never fails.
//
// [HTML] is x/net/html with scripting off. The few pages which that parser would refuse, cut short
// or blow up on go through a splitter first, which keeps the difficult parts away from it.
// [XML] is a lenient reader of our own that builds the same kind of tree, and [IsXML] chooses
// between the two. No string in a tree shares memory with the page's text.
package parse

import (
	"io"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/page/parse/category"
)

// maxDepth is the deepest element that can have element children, counting the root as 1. It is
// Chromium's figure, and also the most open elements that x/net/html allows.
const maxDepth = 512

// HTML parses text, and reports whether a browser would be in quirks mode.
func HTML(text string) (doc *html.Node, quirks bool) {
	p := readProlog(text)
	quirks = isQuirky(p.doctype(text))
	text = p.mend(text)
	if !needsSplitting(text) {
		if doc, err := parseStandard(strings.NewReader(text)); err == nil && !endsInForeignContent(doc) {
			return doc, quirks
		}
	}
	return parseSplit(text, quirks), quirks
}

// IsVoid reports whether n is an HTML element that has no end tag.
func IsVoid(n *html.Node) bool {
	return n.Namespace == "" && category.Of(n.DataAtom).Has(category.Void)
}

func parseStandard(r io.Reader) (*html.Node, error) {
	return html.ParseWithOptions(r, html.ParseOptionEnableScripting(false))
}

// isQuirky asks the parser, which keeps its mode to itself but shows it: only in quirks mode does
// a table stay inside a paragraph.
func isQuirky(doctype string) bool {
	switch {
	case doctype == "":
		return true
	case strings.EqualFold(doctype, "<!doctype html>"):
		return false
	}
	doc, err := parseStandard(strings.NewReader(strings.ToLower(doctype) + "<p><table>"))
	return err != nil || lastNode(doc).Parent.Data == "p"
}

func lastNode(n *html.Node) *html.Node {
	for n.LastChild != nil {
		n = n.LastChild
	}
	return n
}

// endsInForeignContent reports whether the tree ends inside SVG or MathML. That is the only trace
// that x/net/html leaves when a <template> there makes it drop the rest of the page.
func endsInForeignContent(doc *html.Node) bool {
	for n := doc; n != nil; n = n.LastChild {
		if n.Namespace != "" && category.IsIntegrationPoint(n) {
			return true
		}
	}
	return false
}

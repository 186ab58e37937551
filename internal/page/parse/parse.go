// Package parse builds the tree of a decoded page. It never fails.
//
// [HTML] gives the tree that x/net/html gives with scripting off, by the first of three ways that suits the page:
//  1. Package quick builds nearly every real page, and declines the rest.
//  2. x/net/html itself parses those.
//  3. The few pages which that parser would refuse, cut short or blow up on go through a splitter, which keeps the
//     difficult parts away from it.
//
// [XML] is a lenient reader of our own that builds the same kind of tree, and [IsXML] chooses between the two.
//
// The strings in an HTML tree may be slices of the page's text. Clone one that is to outlive its page.
package parse

import (
	"io"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/page/parse/category"
	"hawk/internal/page/parse/quick"
)

// maxDepth is the deepest element that can have element children, counting the root as 1. It is
// Chromium's figure, and also the most open elements that x/net/html allows.
const maxDepth = 512

// HTML parses text, and reports whether a browser would be in quirks mode.
func HTML(text string) (doc *html.Node, quirks bool) { return new(Arena).HTML(text) }

// An Arena is memory for trees that can be used again, which saves much of the cost of a page. The zero value is ready
// for use, by one goroutine at a time.
type Arena struct{ memory quick.Arena }

// Reset wipes the trees that a has built, so nothing may use their nodes or attribute slices again. Strings that were
// taken from them never change.
func (a *Arena) Reset() { a.memory.Reset() }

// Size gives the number of bytes that a holds for reuse.
func (a *Arena) Size() int { return a.memory.Size() }

// HTML is like the function [HTML], but the tree lasts only until a is reset.
func (a *Arena) HTML(text string) (doc *html.Node, quirks bool) {
	p := readProlog(text)
	quirks = isQuirky(p.doctype(text))
	text = p.mend(text)
	if doc, err := quick.Parse(text, &a.memory); err == nil {
		return doc, quirks
	}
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

// isQuirky reports whether a page with the doctype, which may be empty, is in quirks mode.
func isQuirky(doctype string) bool {
	if doctype == "" {
		return true
	}
	_, quirks := quick.Doctype(strings.ToLower(doctype))
	return quirks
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

// Package parse builds the tree of a decoded page. It never fails.
//
// [HTML] mends the start of a page, and package quick builds its tree. [XML] is a lenient reader that builds the same
// kind of tree, and [Detect] chooses between the two.
//
// The strings in an HTML tree may be slices of the page's text. Clone one that is to outlive its page.
package parse

import (
	"golang.org/x/net/html"

	"hawk/internal/page/parse/category"
	"hawk/internal/page/parse/quick"
)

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
	return quick.Parse(readProlog(text).mend(text), &a.memory)
}

// IsVoid reports whether n is an HTML element that has no end tag.
func IsVoid(n *html.Node) bool {
	return n.Namespace == "" && category.Of(n.DataAtom).Has(category.Void)
}

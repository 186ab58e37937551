// Package parse builds the tree of a decoded page. It never fails.
//
// Package quick builds the tree for [HTML]. [XML] is a lenient reader that builds the same kind of tree, and [Detect]
// chooses between the two.
//
// The strings in a tree may be slices of the page's text. Clone one that is to outlive its page.
package parse

import (
	"golang.org/x/net/html"

	"hawk/internal/page/parse/category"
	"hawk/internal/page/parse/quick"
)

// HTML parses text, and reports whether a browser would be in quirks mode.
func HTML(text string) (doc *html.Node, quirks bool) { return HTMLIn(new(Arena), text) }

// An Arena is memory for trees that can be used again, which saves much of the cost of a page.
type Arena = quick.Arena

// HTMLIn is like [HTML], but the tree lasts only until the arena is reset.
func HTMLIn(arena *Arena, text string) (doc *html.Node, quirks bool) {
	return quick.Parse(withTable(text), arena)
}

// IsVoid reports whether n is an HTML element that has no end tag.
func IsVoid(n *html.Node) bool {
	return n.Namespace == "" && category.Of(n.DataAtom).Has(category.Void)
}

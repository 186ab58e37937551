package page

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/text/ascii"
)

// gutterDepth bounds the searches around line numbers, which keeps them linear.
const gutterDepth = 6

// isGutter reports whether the numbers in n are the line numbers of some code. A name alone does not show that, since
// a timetable has line numbers too: they must stand in the code or beside it.
func isGutter(n *html.Node, class string) bool {
	isNamed := false
	for name := range strings.SplitSeq(class, " ") {
		switch name {
		case "blob-num", "crayon-nums", "urvanov-syntax-highlighter-nums", "CodeMirror-linenumber", "cm-gutters":
			return true // These editors and highlighters use neither <pre> nor <code>.
		case "ln", "lnt", "gl", "lnr", "hljs-ln-numbers", "select-none", "pre-numbering":
			isNamed = true
		default:
			name = ascii.Lower(name)
			_, afterLine, _ := strings.Cut(name, "line")
			afterLine = strings.TrimLeft(afterLine, "-_")
			isNamed = isNamed || strings.HasPrefix(afterLine, "no") && !strings.HasPrefix(afterLine, "non") ||
				strings.HasPrefix(afterLine, "num") || strings.HasSuffix(name, "gutter")
		}
	}
	style := nodeAttr(n, "style")
	isNamed = isNamed || declared(style, "user-select") == "none" || declared(style, "-webkit-user-select") == "none"
	// Rustdoc and older versions of Hugo give them no name.
	isNamed = isNamed || strings.HasPrefix(style, "margin-right:0.4em;") ||
		slices.ContainsFunc(n.Attr, func(a html.Attribute) bool { return a.Key == "data-nosnippet" })
	next, previous := nextElement(n.NextSibling), previousElement(n)
	switch {
	case n.DataAtom == atom.Td:
		// Without a name, it is the first half of a table of one row.
		isHalf := previous == nil && isOnlyRow(n.Parent) && leadsToCode(n)
		return (isNamed || isHalf) && (leadsToCode(next) || isInCode(n))
	case !isNamed || n.DataAtom == atom.Code:
		return false
	case isInCode(n), class == "lineno" && n.Parent != nil && nodeAttr(n.Parent, "class") == "line": // Doxygen's
		return true
	}
	// A block of code may have such a class itself, to ask for numbers.
	return n.DataAtom == atom.Div && !leadsToCode(n) && (leadsToCode(next) || leadsToCode(previous)) ||
		n.DataAtom == atom.Pre && nextElement(n.FirstChild) == nil && leadsToCode(next)
}

func holdsOnlyNumbers(parent *html.Node, depth int) bool {
	for n := parent.FirstChild; n != nil; n = n.NextSibling {
		if n.Type == html.ElementNode && (depth == 0 || !holdsOnlyNumbers(n, depth-1)) {
			return false
		}
		for i := 0; n.Type == html.TextNode && i < len(n.Data); i++ {
			if c := n.Data[i]; c > ' ' && (c < '0' || c > ':') && c != '.' && c != '|' && c != 0xC2 && c != 0xA0 {
				return false // The last two bytes are those of a space that does not break.
			}
		}
	}
	return true
}

func isCode(n *html.Node) bool { return n.DataAtom == atom.Pre || n.DataAtom == atom.Code }

func isInCode(n *html.Node) bool {
	for range gutterDepth {
		n = n.Parent
		if n == nil || isCode(n) {
			return n != nil
		}
	}
	return false
}

// leadsToCode reports whether n is code, or starts with some.
func leadsToCode(n *html.Node) bool {
	for range gutterDepth {
		if n == nil || isCode(n) {
			return n != nil
		}
		n = nextElement(n.FirstChild)
	}
	return false
}

func isOnlyRow(row *html.Node) bool {
	return row != nil && row.Parent != nil && previousElement(row) == nil && nextElement(row.NextSibling) == nil &&
		previousElement(row.Parent) == nil
}

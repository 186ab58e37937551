package page

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"
)

// DateText gives the text of the element in the form in which to look for a date. A byline is often a row of inline
// elements that only a style sheet sets apart, so the edge of one parts a word or a number from the next.
func (e Element) DateText() string {
	if _, ok := e.Value(); ok || e.node == nil || nextElement(e.tree.firstChild(e.node)) == nil {
		return e.Text()
	}
	return strings.Join(strings.Fields(string(e.tree.appendParted(nil, e.node))), " ")
}

func (t *tree) appendParted(text []byte, parent *html.Node) []byte {
	for n := t.firstChild(parent); n != nil; n = n.NextSibling {
		switch {
		case n.Type == html.TextNode:
			if startsAnew(text, n.Data) {
				text = append(text, ' ')
			}
			text = append(text, n.Data...)
		case n.Type != html.ElementNode, t.isHidden(n):
		case t.layoutOf(n) == inline:
			text = t.appendParted(text, n)
		default:
			text = append(t.appendParted(append(text, ' '), n), ' ')
		}
	}
	return text
}

// startsAnew reports whether next starts a word or a number of its own, unlike the ends of 3<sup>rd</sup> and
// <b>M</b>ARCH.
func startsAnew(before []byte, next string) bool {
	last, _ := utf8.DecodeLastRune(before)
	first, _ := utf8.DecodeRuneInString(next)
	if unicode.IsDigit(last) {
		return unicode.IsDigit(first) || unicode.IsUpper(first) && len(next) > len("RD")
	}
	return unicode.IsLower(last) && unicode.IsUpper(first) || unicode.IsLetter(last) && unicode.IsDigit(first)
}

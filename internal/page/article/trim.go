package article

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

const (
	// In a menu, the text of links is at least this many times as long as the rest.
	menuLinkRatio = 4

	// A text of this many bytes is prose, and no label.
	proseLength = 60
)

// removeMenus removes each <nav> of links below parent, and each list of links that comes before the prose. A later
// list may be the author's own. It is given the length of the text before parent, and gives that up to its end.
func removeMenus(parent *html.Node, before int) int {
	var next *html.Node
	for n := parent.FirstChild; n != nil; n = next {
		next = n.NextSibling
		isList := n.DataAtom == atom.Ul || n.DataAtom == atom.Ol
		switch {
		case n.Type == html.TextNode:
			before += len(strings.TrimSpace(n.Data))
		case n.DataAtom != atom.Nav && (!isList || before >= proseLength):
			before = removeMenus(n, before)
		case measure(n).isMenu():
			parent.RemoveChild(n)
		default:
			before += measure(n).prose
		}
	}
	return before
}

// removeLastHeadings removes the short headings that have nothing below them, since the library has emptied their
// boxes. It reports whether parent has any content left.
func removeLastHeadings(parent *html.Node) bool {
	var previous *html.Node
	for n := parent.LastChild; n != nil; n = previous {
		previous = n.PrevSibling
		switch n.DataAtom {
		case atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
			if length := measure(n); length.prose+length.links >= proseLength {
				return true
			}
			parent.RemoveChild(n)
		case atom.Img, atom.Video, atom.Audio, atom.Iframe:
			return true
		default:
			if n.Type == html.TextNode && strings.TrimSpace(n.Data) != "" || removeLastHeadings(n) {
				return true
			}
		}
	}
	return false
}

// lengths counts the bytes of text outside links and inside them.
type lengths struct{ prose, links int }

func (l lengths) isMenu() bool { return l.links >= l.prose*menuLinkRatio && l.links > 0 }

func measure(n *html.Node) lengths {
	if n.Type == html.TextNode {
		return lengths{prose: len(strings.TrimSpace(n.Data))}
	}
	var total lengths
	for child := range n.ChildNodes() {
		part := measure(child)
		total.prose += part.prose
		total.links += part.links
	}
	if n.DataAtom == atom.A && hasAttr(n, "href") {
		return lengths{links: total.prose + total.links}
	}
	return total
}

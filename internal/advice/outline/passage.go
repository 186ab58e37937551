package outline

import (
	"slices"
	"strings"
)

// isPassage reports whether the elements' text reads as one piece, whatever markup is in it.
func isPassage(nodes []*node) bool {
	n := nodes[0]
	switch {
	case slices.ContainsFunc(nodes, isEnumeration), n.tag == "pre", n.tag == "dt" && n.linked*2 < n.length,
		n.tag == "dd" && totalLength(nodes) > 200*len(nodes) && (n.own > 0 || len(n.kids) > 0 && n.kids[0].tag == "p"):
		return true
	case share(nodes, isSentence) >= 0.6:
		return share(nodes, startsWithLabel) < 0.8
	case n.isHeading():
		return share(nodes, func(n *node) bool { return n.linked > 0 && n.linked < n.length || hasNamedPart(n) && n.own > 0 }) < 0.3 &&
			share(nodes, func(n *node) bool { return len(n.kids) == 1 && isShortened(n.Text(), n.kids[0].attr("title")) }) < 0.2
	case roleOfNode(n) == "price" && totalLength(nodes) < 12*len(nodes) && len(n.kids) > 1:
		return !slices.ContainsFunc(n.kids, func(kid *node) bool { return kid.attr("content") != "" || isDecoration(kid) })
	case roleOfNode(n) == "price" && totalLength(nodes) < 12*len(nodes) && n.tag == "span":
		return len(n.kids) == 0 || n.kids[0].attr("content") == ""
	}
	return share(nodes, isParagraphs) >= 0.6
}

func isSentence(n *node) bool {
	return n.own > 0 && n.own*2 >= n.length && !hasNamedPart(n) && !startsWithTitle(n)
}

// isParagraphs reports whether n is running text in blocks, none of which is a field of its own.
func isParagraphs(n *node) bool {
	prose := 0
	for _, kid := range n.kids {
		switch {
		case kid.isHeading() && (kid.linked > 0 || kid.place == 1),
			kid.tag == "p" && len(kid.classes) > 0 && kid.length < 80,
			kid.tag == "time" || roleOfNode(kid) != "":
			return false
		case oneOf(kid.tag, "p blockquote pre"):
			prose += kid.length
		}
	}
	return prose*10 >= n.length*9 && n.length > 40 || prose > 500 && prose*2 > n.length && !n.group.repeats()
}

// isEnumeration reports whether n is links with commas between them, such as a paper's authors.
func isEnumeration(n *node) bool {
	return len(n.kids) > 1 && n.own == len(n.kids)-1 && n.linked+n.own == n.length && strings.Trim(n.OwnText(), ", ") == ""
}

func hasNamedPart(n *node) bool {
	return n.length < 200 && slices.ContainsFunc(n.kids, func(kid *node) bool {
		return kid.length > 0 && (kid.tag == "time" || kid.isHeading() || roleOfNode(kid) != "")
	})
}

// startsWith reports whether the first child comes before any of the element's own text, and passes test.
func startsWith(n *node, test func(*node) bool) bool {
	if len(n.kids) == 0 || n.kids[0].length == 0 {
		return false
	}
	before := n.kids[0].Node().PrevSibling
	return (before == nil || visibleLength(before.Data) == 0) && test(n.kids[0])
}

// startsWithTitle reports whether a link or a line in bold comes first.
func startsWithTitle(n *node) bool {
	return n.length < 400 && startsWith(n, func(kid *node) bool {
		return kid.linked == kid.length || oneOf(kid.tag, "b strong") && endsLine(kid)
	})
}

func startsWithLabel(n *node) bool {
	return startsWith(n, func(kid *node) bool { return kid.length < 30 && strings.HasSuffix(kid.Text(), ":") })
}

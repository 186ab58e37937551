package outline

import (
	"slices"
	"strings"
)

// isRunningText reports whether the elements' text reads as one piece, whatever markup is in it.
func isRunningText(nodes []*node) bool {
	n := nodes[0]
	switch {
	case slices.ContainsFunc(nodes, isEnumeration), n.tag == "pre", n.tag == "dt" && n.linked*2 < n.length:
		return true
	case n.tag == "dd" && totalLength(nodes) > 200*len(nodes) &&
		(n.own > 0 || len(n.children) > 0 && n.children[0].tag == "p"):
		return true
	case fraction(nodes, isSentence) >= 0.6:
		return fraction(nodes, startsWithLabel) < 0.8
	case n.isHeading():
		hasParts := func(n *node) bool { return n.linked > 0 && n.linked < n.length || hasNamedPart(n) && n.own > 0 }
		isCut := func(n *node) bool {
			return len(n.children) == 1 && isShortened(n.Text(), n.children[0].attr("title"))
		}
		hasExtras := func(n *node) bool {
			return n.own == 0 && len(n.children) > 1 && n.children[0].tag == "a" && n.children[0].length < n.length
		}
		allLinked := all(nodes, func(n *node) bool { return n.linked > 0 })
		return fraction(nodes, hasParts) < 0.3 && fraction(nodes, isCut) < 0.2 &&
			!(allLinked && slices.ContainsFunc(nodes, hasExtras))
	case fraction(nodes, isSplitPrice) >= 0.6:
		return true
	case isCalledBody(n) && totalLength(nodes) > 80*len(nodes):
		return fraction(nodes, func(n *node) bool { return n.own*4 > n.length || isParagraphs(n) }) >= 0.6 &&
			fraction(nodes, hasNamedPart) < 0.5 && fraction(nodes, startsWithTitle) < 0.5
	}
	return fraction(nodes, isParagraphs) >= 0.6
}

// isCalledBody reports whether n has the name of an item's main text, which may hold quotes, lists and the like.
func isCalledBody(n *node) bool {
	return slices.ContainsFunc(namesOf(n), func(name string) bool {
		parts := words(name)
		return oneOf(parts[len(parts)-1], "content body text message entry excerpt description summary")
	})
}

func isSentence(n *node) bool {
	isNamedBlock := func(child *node) bool { return child.length < 80 && !child.IsInline() && len(namesOf(child)) > 0 }
	return n.own > 0 && n.own*2 >= n.length && !hasNamedPart(n) && !startsWithTitle(n) && !startsWith(n, isNamedBlock)
}

// isParagraphs reports whether n is running text in blocks, none of which is a field of its own.
func isParagraphs(n *node) bool {
	prose := 0
	for _, child := range n.children {
		switch {
		case child.isHeading() && (child.linked > 0 || child.position == 1),
			child.tag == "p" && len(child.classes) > 0 && child.length < 80,
			child.tag == "time" || roleOfNode(child) != "":
			return false
		case oneOf(child.tag, "p blockquote pre"):
			prose += child.length
		}
	}
	return prose*10 >= n.length*9 && n.length > 40 || prose > 500 && prose*2 > n.length && !n.group.repeats()
}

// isEnumeration reports whether n is links with commas between them, such as a paper's authors.
func isEnumeration(n *node) bool {
	return len(n.children) > 1 && n.own == len(n.children)-1 && n.linked+n.own == n.length &&
		strings.Trim(n.OwnText(), ", ") == ""
}

func hasNamedPart(n *node) bool {
	return n.length < 200 && slices.ContainsFunc(n.children, func(child *node) bool {
		return child.length > 0 && (child.tag == "time" || child.isHeading() || roleOfNode(child) != "")
	})
}

// startsWith reports whether the first child comes before any of the element's own text, and passes test.
func startsWith(n *node, test func(*node) bool) bool {
	if len(n.children) == 0 || n.children[0].length == 0 {
		return false
	}
	before := n.children[0].Node().PrevSibling
	return (before == nil || visibleLength(before.Data) == 0) && test(n.children[0])
}

// startsWithTitle reports whether a link or a line in bold comes first.
func startsWithTitle(n *node) bool {
	return n.length < 400 && startsWith(n, func(child *node) bool {
		return child.linked == child.length || oneOf(child.tag, "b strong") && endsLine(child)
	})
}

func startsWithLabel(n *node) bool {
	return startsWith(n, func(child *node) bool { return child.length < 30 && strings.HasSuffix(child.Text(), ":") })
}

package outline

import (
	"regexp"
	"strings"

	"golang.org/x/net/html"
)

// maxLabel is the length of the longest label.
const maxLabel = 40

// isLabel reports whether n looks like the name of the value that follows it.
func (n *node) isLabel() bool {
	if n.length == 0 || n.length > maxLabel || n.linked > 0 && n.tag != "th" {
		return false
	}
	isFirstOfTwoCells := n.tag == "td" && n.position == 1 && len(n.parent.children) == 2
	return oneOf(n.tag, "dt th label") || isFirstOfTwoCells || trimLabel(n.Text()) != n.Text() ||
		(oneOf(n.tag, "b strong") || n.hasWord("label key term")) && !hasDigit(n.Text())
}

// labelsText reports whether n is the label of the text after it, as in "<b>Port:</b> Leith".
func (n *node) labelsText() bool {
	return n.parent != nil && n.parent.own > 0 && n.IsInline() && n.isLabel() && n.TextAfter() != ""
}

func trimLabel(text string) string { return strings.TrimRight(text, ":： ") }

// labelElement returns the label before n, or before a wrapper that starts with it, or nil.
func (n *node) labelElement() *node {
	for steps := 0; n.position == 1 && steps < 2; steps++ {
		n = n.parent
	}
	if label := n.sibling(-1); label != nil && label.isLabel() && !label.labelsText() {
		return label
	}
	return nil
}

// leadIn returns the few words with which n's parent starts, if n comes next, as in "asked <time>".
func (n *node) leadIn() string {
	if n.position != 1 || n.parent.own == 0 || n.parent.own > maxLabel {
		return ""
	}
	before := n.Node().PrevSibling
	if before == nil || before.Type != html.TextNode || hasDigit(before.Data) || !hasLetter(before.Data) {
		return ""
	}
	return trimLabel(strings.Join(strings.Fields(before.Data), " "))
}

// startsParent reports whether n has text, and comes before any other that its parent has.
func (n *node) startsParent() bool {
	before := n.Node().PrevSibling
	return n.position == 1 && n.length > 0 && (before == nil || visibleLength(before.Data) == 0)
}

// label returns the words that introduce n's value, or "".
func (n *node) label() string {
	switch {
	case n.isWrappedIn((*node).isHeading):
		return ""
	case n.labelsText():
		return trimLabel(n.Text())
	case n.labelElement() != nil:
		return trimLabel(n.labelElement().Text())
	}
	return n.leadIn()
}

// selectorsByLabel returns selectors that find n by its label, the looser first. One with odd characters gives none.
func selectorsByLabel(n *node) []string {
	text := n.label()
	isOdd := func(r rune) bool { return !isWordCharacter(r) && !strings.ContainsRune(" -./#%&'(),", r) }
	if text == "" || strings.ContainsFunc(text, isOdd) {
		return nil
	}
	holds := `:contains("` + text + `")`
	is := `:matches(^\W*` + strings.ReplaceAll(regexp.QuoteMeta(text), " ", `\W+`) + `\W*$)`
	label := n.labelElement()
	switch {
	case n.labelsText():
		return []string{tagSelector(n) + holds, tagSelector(n) + is}
	case label == nil:
		return []string{ownSelector(n.parent) + holds + " > " + ownSelector(n)}
	}
	path := " + " + tagSelector(label.sibling(1))
	if label.sibling(1) != n {
		path += " " + ownSelector(n)
	}
	return []string{tagSelector(label) + holds + path, tagSelector(label) + is + path}
}

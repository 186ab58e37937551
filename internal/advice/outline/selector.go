package outline

import (
	"fmt"
	"slices"
	"strings"

	"hawk/match/css"
)

// selectorsTo returns selectors that may lead from an item to n, and from other items to its like. Those that are
// likeliest to hold on other pages come first. The selector "" stands for the item itself.
func (l *list) selectorsTo(item, n *node) []string {
	if item.holds(n) {
		return l.selectorsWithin(item, n)
	}
	part := n.closest(func(outer *node) bool { return outer.parent == item.parent })
	var chain string
	for between := item.next(); between != part; between = between.next() {
		chain += "+ " + tagSelector(between) + " "
	}
	// Where some siblings may be missing, the part may be at any distance, short of the next item.
	var anywhere []string
	for steps := range min(maxFollowers, part.position-item.position+2) {
		anywhere = append(anywhere, strings.Repeat("+ :not("+ownSelector(item)+") ", steps)+"+ "+ownSelector(part))
	}
	var selectors []string
	for _, leads := range [][]string{{chain + "+ " + tagSelector(part)}, {chain + "+ " + ownSelector(part)}, anywhere} {
		for _, rest := range l.selectorsWithin(part, n) {
			rest = strings.TrimRight(" "+rest, " ")
			selectors = append(selectors, strings.Join(leads, rest+", ")+rest)
		}
	}
	return selectors
}

// selectorsWithin is selectorsTo for an element in top. It goes by n's own names, then by its label, then by the
// names around it, and last by position.
func (t *tree) selectorsWithin(top, n *node) []string {
	if n == top {
		return []string{""}
	}
	tag := tagSelector(n)
	owns := t.ownSelectors(n)
	selectors := slices.Concat(owns, selectorsByLabel(n))
	if len(owns) > 1 && len(n.names) > 1 {
		selectors = append(selectors, owns[0]+owns[1])
	}
	own := append(owns, tag)[0]
	path := step(n)
	var paths []string
	for outer := n.parent; outer != top && len(selectors) < maxTries/2; outer = outer.parent {
		for _, context := range firstN(t.ownSelectors(outer), 2) {
			selectors = append(selectors, context+" "+own)
			if outer == n.parent {
				selectors = append(selectors, context+" > "+own)
			}
			paths = append(paths, context+" > "+path)
		}
		path = step(outer) + " > " + path
	}
	selectors = append(selectors, tag)
	if start := linkStart(n); start != "" {
		selectors = append(selectors, fmt.Sprintf("a[href*=%q]", start))
	}
	selectors = append(selectors, firstN(paths, 3)...)
	if n.next() == nil && n.parent != top {
		selectors = append(selectors, ownSelector(n.parent)+" > "+tag+":last-child")
	}
	selectors = append(selectors, pathFrom(top, n))
	if n.next() == nil && n.parent == top {
		selectors = append(selectors, "> "+tag+":last-child")
	}
	// A class that is generated, or says only how the element looks, is better than none.
	return slices.Concat(selectors, classSelectors(n), []string{lookSelector(n)})
}

// classSelectors returns a selector for each of n's classes, however it was named.
func classSelectors(n *node) []string {
	usable := filter(n.classes, func(c *class) bool { return isPlain(c.name) && c.isSteady() })
	return collect(usable, func(c *class) string { return "." + css.Escape(c.name) })
}

// lookSelector returns the selector of n's tag and all its classes.
func lookSelector(n *node) string { return tagSelector(n) + strings.Join(classSelectors(n), "") }

// pathFrom returns the selector that goes by position from top to n.
func pathFrom(top, n *node) string {
	if n.parent == top {
		return "> " + step(n)
	}
	return pathFrom(top, n.parent) + " > " + step(n)
}

// step returns a selector that tells n from its siblings.
func step(n *node) string {
	switch tag := tagSelector(n); {
	case tag == "*" || oneOf(tag, "td th"):
		return fmt.Sprintf(":nth-child(%d)", n.position)
	case n.nth > 0:
		return fmt.Sprintf("%s:nth-of-type(%d)", tag, n.nth)
	default:
		return tag
	}
}

// sturdiness tells how likely a selector is to hold on other pages, from 0 to 1.
func sturdiness(selector string) float64 {
	if strings.Contains(selector, ":nth") || strings.Contains(selector, ":last") || strings.HasPrefix(selector, ">") ||
		oneOf(selector, "a p b i td th li dd dt div span strong em small meta link") {
		return 0.6
	}
	return 1 - 0.02*float64(strings.Count(selector, " "))
}

// ownSelectors returns the selectors that name n by what it is, and not by where it is.
func (t *tree) ownSelectors(n *node) []string {
	tag := tagSelector(n)
	owns := t.simpleSelectors([]*node{n})
	if !t.xml && (n.isHeading() && n.role() == "" || oneOf(tag, "time img title del ins")) {
		owns = slices.Insert(owns, 0, tag)
	}
	if rel := n.attr("rel"); isStable(rel) {
		owns = append(owns, tag+"[rel="+rel+"]")
	} else if t.xml && n.tag == "link" {
		owns = append(owns, "link:not([rel])")
	}
	for _, attr := range []string{"property", "name"} {
		if value := n.attr(attr); value != "" && isPlain(value) && !n.isLink() {
			owns = append(owns, fmt.Sprintf("%s[%s=%q]", tag, attr, value))
		}
	}
	return owns
}

// ownSelector returns the best simple selector for one element.
func ownSelector(n *node) string { return append(stableSelectors([]*node{n}), tagSelector(n))[0] }

// simpleSelectors returns the ways to write the nodes' stable selectors, and their tag if it says enough.
func (t *tree) simpleSelectors(nodes []*node) []string {
	found := stableSelectors(nodes)
	tag := commonTag(nodes)
	if t.xml {
		return []string{tag}
	}
	if oneOf(tag, "article main nav aside footer table dl dt details figure time img address h1 h2 h3 h4 h5 h6") ||
		strings.Contains(tag, "-") {
		found = append(found, tag)
	}
	return found
}

func commonTag(nodes []*node) string {
	if slices.ContainsFunc(nodes, func(n *node) bool { return n.tag != nodes[0].tag }) {
		return "*"
	}
	return tagSelector(nodes[0])
}

// linkStart returns the first step of the path that a link leads to, such as "/user/" or "member.php", or "".
func linkStart(n *node) string {
	href := n.attr("href")
	if _, rest, ok := strings.Cut(href, "//"); ok {
		href = rest[max(0, strings.IndexByte(rest, '/')):]
	}
	path := strings.TrimLeft(href, "./")
	end := strings.IndexAny(path, "/?-:0123456789")
	if n.tag != "a" || end < 1 || !isPlain(path[:end]) {
		return ""
	}
	if path[end] == '/' {
		return strings.TrimLeft(href[:len(href)-len(path)+end+1], ".")
	}
	return path[:end]
}

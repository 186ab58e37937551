package outline

import (
	"fmt"
	"slices"
	"strings"

	"hawk/match/css"
)

// selectorsTo returns selectors that may lead from an item to n, and from other items to its like. Those that are
// likeliest to hold on other pages come first. The selector "" stands for the item itself.
func (t *tree) selectorsTo(item, n *node) []string {
	if item.holds(n) {
		return t.selectorsWithin(item, n)
	}
	// It is in a sibling. Where others may be missing, that may be at any distance, short of the next item.
	part := n.closest(func(outer *node) bool { return outer.parent == item.parent })
	between := item.parent.children[item.position : part.position-1]
	chain := strings.Join(collect(between, func(n *node) string { return "+ " + tagSelector(n) + " " }), "") + "+ "
	var anywhere, selectors []string
	for steps := range min(maxFollowers, len(between)+3) {
		anywhere = append(anywhere, strings.Repeat("+ :not("+ownSelector(item)+") ", steps)+"+ "+ownSelector(part))
	}
	for _, leads := range [][]string{{chain + tagSelector(part)}, {chain + ownSelector(part)}, anywhere} {
		for _, rest := range t.selectorsWithin(part, n) {
			rest = strings.TrimRight(" "+rest, " ")
			selectors = append(selectors, strings.Join(leads, rest+", ")+rest)
		}
	}
	return selectors
}

// selectorsWithin is selectorsTo for an element in top. It goes by n's own names, then by its label, then by the
// names around it, then by position, and last by classes that are generated or say only how it looks.
func (t *tree) selectorsWithin(top, n *node) []string {
	if n == top {
		return []string{""}
	}
	tag := tagSelector(n)
	named := t.ownSelectors(n)
	own := append(named, tag)[0]
	named = append(named, selectorsByLabel(n)...)
	var counted []string
	path := step(n)
	for outer := n.parent; outer != top; outer = outer.parent {
		for _, context := range firstN(t.ownSelectors(outer), 2) {
			named = append(named, context+" "+own)
			if outer == n.parent {
				named = append(named, context+" > "+own)
			}
			counted = append(counted, context+" > "+path)
		}
		path = step(outer) + " > " + path
	}
	named = append(firstN(named, maxTries/2), tag)
	if start := linkStart(n); start != "" {
		named = append(named, fmt.Sprintf("a[href*=%q]", start))
	}
	counted = append(firstN(counted, 3), "> "+path, "> "+strings.TrimSuffix(path, step(n))+tag+":last-child")
	return slices.Concat(named, counted, classSelectors(n), []string{lookSelector(n)})
}

// ownSelectors returns the selectors that name n by what it is, and not by where it is.
func (t *tree) ownSelectors(n *node) []string {
	tag := tagSelector(n)
	owns := t.simpleSelectors(n)
	if n.isHeading() && n.role() == "" || oneOf(tag, "time img title del ins") {
		owns = slices.Insert(owns, 0, tag)
	}
	for _, attr := range []string{"rel", "property", "name"} {
		if value := n.attr(attr); value != "" && isPlain(value) && !hasDigit(value) {
			owns = append(owns, fmt.Sprintf("%s[%s=%q]", tag, attr, value))
		}
	}
	if t.xml && n.tag == "link" {
		owns = append(owns, "link:not([rel])")
	}
	return owns
}

// simpleSelectors returns the nodes' stable selectors, and their tag if it says enough.
func (t *tree) simpleSelectors(nodes ...*node) []string {
	const telling = "article main nav aside footer table dl dt details figure time img address h1 h2 h3 h4 h5 h6"
	tag := tagSelector(nodes...)
	switch {
	case t.xml:
		return []string{tag}
	case oneOf(tag, telling) || strings.Contains(tag, "-"):
		return append(stableSelectors(nodes...), tag)
	}
	return stableSelectors(nodes...)
}

// ownSelector returns the best simple selector for one element.
func ownSelector(n *node) string { return append(stableSelectors(n), tagSelector(n))[0] }

// lookSelector returns the selector of n's tag and all its classes.
func lookSelector(n *node) string { return tagSelector(n) + strings.Join(classSelectors(n), "") }

// tagSelector returns a selector for the tag of some nodes, or * where they differ or it is too odd to write.
func tagSelector(nodes ...*node) string {
	if !isPlain(nodes[0].tag) || !all(nodes, func(n *node) bool { return n.tag == nodes[0].tag }) {
		return "*"
	}
	return css.Escape(nodes[0].tag)
}

// step returns a selector that tells n from its siblings.
func step(n *node) string {
	switch {
	case oneOf(tagSelector(n), "* td th"):
		return fmt.Sprintf(":nth-child(%d)", n.position)
	case n.nth > 0:
		return fmt.Sprintf("%s:nth-of-type(%d)", tagSelector(n), n.nth)
	}
	return tagSelector(n)
}

// isSturdy reports whether a selector goes by names, and so is likely to hold on other pages.
func isSturdy(selector string) bool {
	return !strings.Contains(selector, ":nth") && !strings.HasPrefix(selector, ">") &&
		!oneOf(selector, "a p b i td th li dd dt div span strong em small meta link")
}

// linkStart returns the first step of the path that a link leads to, such as "/user/" or "member.php", or "".
func linkStart(n *node) string {
	href := n.attr("href")
	if _, rest, ok := strings.Cut(href, "//"); ok {
		href = rest[max(0, strings.IndexByte(rest, '/')):]
	}
	path := strings.TrimLeft(href, "./")
	end := strings.IndexAny(path, "/?-:0123456789")
	if !n.isLink() || end < 1 || !isPlain(path[:end]) {
		return ""
	}
	return strings.TrimLeft(href[:len(href)-len(path)+end], ".")
}

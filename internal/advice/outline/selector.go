package outline

import (
	"fmt"
	"slices"
	"strings"

	"hawk/match/css"
)

// maxTries bounds the selectors that are run over the page for one set of items.
const maxTries = 40

// find returns the measured elements that a selector matches, and whether that is all of its matches.
func (t *tree) find(selector string) (nodes []*node, ok bool) {
	compiled, err := css.Compile(selector)
	if err != nil {
		return nil, false
	}
	for _, e := range t.doc.Select(compiled) {
		n := t.byElement[e]
		if n == nil {
			return nil, false
		}
		nodes = append(nodes, n)
	}
	return nodes, true
}

// selectorFor returns a short selector for items, and all that it matches. That may take in further
// elements which pass allowed. It returns "" if every selector would take in others.
func (t *tree) selectorFor(items []*node, allowed func(*node) bool) (string, []*node) {
	var closest string
	var unwanted []*node
	try := func(selector string) []*node {
		found, ok := t.find(selector)
		others := difference(found, items)
		if !ok || len(found)-len(others) < len(items) {
			return nil
		}
		others = slices.DeleteFunc(others, allowed)
		if len(others) == 0 {
			return found
		} else if closest == "" || len(others) < len(unwanted) {
			closest = selector
			unwanted = others
		}
		return nil
	}
	for _, candidates := range [][]string{t.namedSelectors(items), {t.pathTo(items)}} {
		for _, selector := range candidates {
			if found := try(selector); found != nil {
				return selector, found
			}
		}
		for _, selector := range t.narrowed(closest, items, unwanted) {
			if found := try(selector); found != nil {
				return selector, found
			}
		}
	}
	return "", nil
}

func allowNone(*node) bool { return false }

// difference returns the nodes of a that are not in b. Both are in document order.
func difference(a, b []*node) []*node {
	var rest []*node
	for _, n := range a {
		for len(b) > 0 && b[0].index < n.index {
			b = b[1:]
		}
		if len(b) == 0 || b[0] != n {
			rest = append(rest, n)
		}
	}
	return rest
}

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

// parentsOf returns the distinct parents of nodes, or nil if one has none.
func parentsOf(nodes []*node) []*node {
	var parents []*node
	for _, n := range nodes {
		if n.parent == nil {
			return nil
		} else if len(parents) == 0 || parents[len(parents)-1] != n.parent {
			parents = append(parents, n.parent)
		}
	}
	return parents
}

// namedSelectors returns selectors that do not count siblings, from the items' own names outward.
func (t *tree) namedSelectors(items []*node) []string {
	tag := commonTag(items)
	selectors := t.simpleSelectors(items)
	own := tag
	if len(selectors) > 0 && selectors[0] != tag {
		own = selectors[0]
		selectors = append(selectors, tag+own)
	}
	var paths []string
	path := own
	for level := parentsOf(items); level != nil && len(selectors)+len(paths) < maxTries; level = parentsOf(level) {
		contexts := t.simpleSelectors(level)
		for _, context := range firstN(contexts, 2) {
			if path == own && own == tag {
				selectors = append(selectors, context+" > "+own)
				continue
			}
			selectors = append(selectors, context+" "+own)
			if strings.Count(path, ">") < 6 {
				paths = append(paths, context+" > "+path)
			}
		}
		path = commonTag(level) + " > " + path
		if len(path) > 400 {
			break
		}
	}
	// A path from a near ancestor says more than the name of a far one.
	near := 0
	for near < min(len(paths), 2) && strings.Count(paths[near], ">") <= 3 {
		near++
	}
	selectors = slices.Insert(selectors, min(len(selectors), len(t.simpleSelectors(items))+5), paths[:near]...)
	if parent := items[0].parent; oneOf(own, "li tr a") && parent != nil && parent.tag != "div" {
		own = commonTag(parentsOf(items)) + " > " + own
	}
	return slices.Concat(selectors, paths[near:], []string{own})
}

// pathTo returns a selector that goes by position to the items' common ancestor, then by tag.
func (t *tree) pathTo(items []*node) string {
	var steps []string
	for ; len(items) > 1; items = parentsOf(items) {
		steps = append(steps, commonTag(items))
	}
	for n := append(items, t.nodes[0])[0]; ; n = n.parent {
		if id := n.attr("id"); isStable(id) && len(steps) > 0 {
			steps = append(steps, "#"+id)
			break
		} else if n.parent == nil {
			steps = append(steps, ":root")
			break
		} else if n.tag == "body" && !t.xml {
			steps = append(steps, "body")
			break
		}
		steps = append(steps, step(n))
	}
	slices.Reverse(steps)
	return strings.Join(steps, " > ")
}

// step returns a selector that tells n from its siblings.
func step(n *node) string {
	tag := tagSelector(n)
	same := 0
	before := 0
	if tag == "*" {
		return fmt.Sprintf(":nth-child(%d)", n.position)
	}
	for _, sibling := range n.parent.children {
		if sibling.tag == n.tag {
			same++
			if sibling.position <= n.position {
				before++
			}
		}
	}
	if same == 1 {
		return tag
	}
	return fmt.Sprintf("%s:nth-of-type(%d)", tag, before)
}

// narrowed returns variants of a selector that may leave out the unwanted nodes that it matches besides items.
func (t *tree) narrowed(selector string, items, unwanted []*node) []string {
	if selector == "" {
		return nil
	}
	var tests []string
	for _, selector := range stableSelectors(unwanted) {
		tests = append(tests, ":not("+selector+")")
	}
	// What the first item holds and the first unwanted one lacks is worth a try.
	marks := func(n *node) (found []string) {
		for _, d := range t.descendants(n, 40) {
			found = append(found, stableSelectors([]*node{d})...)
			if !oneOf(d.tag, "div span") {
				found = append(found, tagSelector(d))
			}
		}
		return found
	}
	common := marks(unwanted[0])
	last := marks(items[len(items)-1])
	for _, mark := range marks(items[0]) {
		if !slices.Contains(common, mark) && slices.Contains(last, mark) && len(tests) < 8 {
			tests = append(tests, ":has("+mark+")")
			common = append(common, mark)
		}
	}
	tests = append(tests, ":not(:first-child)", ":not(:last-child)", ":nth-child(odd)")
	// The wrappers of a card hold all that it holds, but not as near.
	for _, d := range t.descendants(items[0], 12) {
		if d.parent == items[0] && (d.isHeading() || d.tag == "img") {
			tests = append(tests, ":has(> "+d.tag+")")
		} else if d.parent.parent == items[0] && (d.isHeading() || d.tag == "img") {
			tests = append(tests, ":has(> "+tagSelector(d.parent)+" > "+d.tag+")")
		}
	}
	for _, c := range items[0].classes[:min(len(items[0].classes), 3)] {
		if isPlain(c.name) {
			tests = append(tests, "."+css.Escape(c.name)) // a generated name is better than none
		}
	}
	for i, test := range tests {
		tests[i] = selector + test
	}
	return tests
}

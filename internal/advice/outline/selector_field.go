package outline

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"hawk/internal/page"
	"hawk/match/css"
)

// column returns what first(selector) finds from each of the items, with nil where it finds nothing.
// The selector "" stands for the item itself.
func (t *tree) column(items []*node, selector string) []*node {
	if selector == "" {
		return items
	}
	column := make([]*node, len(items))
	if compiled, err := css.CompileRelative(selector); err == nil {
		for i, item := range items {
			column[i] = t.byElement[item.First(compiled)]
		}
	}
	return column
}

// fieldSelector returns a selector by which each sampled item finds its element of f, or "" if that is the item.
func (t *tree) fieldSelector(l *list, sample []*node, f *field) string {
	nodes := nonNil(f.nodes)
	top := l.parts(sample[slices.Index(f.nodes, nodes[0])])[f.part]
	var lead string
	for _, g := range l.followers[:f.part] {
		lead += "+ " + commonTag(g.items[:1]) + " "
	}
	if nodes[0] == top {
		return strings.TrimSpace(lead)
	}
	var best string
	fewest := len(sample) + 2
	for _, candidate := range t.selectorsWithin(top, nodes, f) {
		if wrong := mistakes(lead+candidate, sample, f); wrong < fewest {
			best = candidate
			fewest = wrong
		}
		if fewest == 0 {
			break
		}
	}
	return lead + best
}

// selectorsWithin returns selectors that may lead from top to the first of nodes, and from other items to the rest.
// Those that are likeliest to hold on other pages come first, and those that count siblings come late.
func (t *tree) selectorsWithin(top *node, nodes []*node, f *field) []string {
	n := nodes[0]
	tag := commonTag(nodes)
	owns := t.ownSelectors(top, nodes, f)
	selectors := slices.Clone(owns)
	if len(owns) > 0 && !strings.HasPrefix(owns[0], tag) {
		selectors = append(selectors, tag+owns[0])
		if len(owns) > 1 && !strings.HasPrefix(owns[1], tag) {
			selectors = append(selectors, owns[0]+owns[1])
		}
	}
	own := append(owns, tag)[0]
	path := step(n)
	if f.reading == asJoined {
		path = tag
	}
	last := path
	for level := parentsOf(nodes); level[0] != top; level = parentsOf(level) {
		for _, context := range t.simpleSelectors(level) {
			selectors = append(selectors, context+" "+own, context+" > "+path)
			if n.next() == nil && path == last && last != tag {
				selectors = append(selectors, context+" > "+tag+":last-child")
			}
		}
		path = step(level[0]) + " > " + path
	}
	selectors = append(firstN(selectors, maxTries), tag)
	if start := linkStart(n); start != "" {
		selectors = append(selectors, fmt.Sprintf("a[href*=%q]", start))
	}
	if n.parent != top || n.tag != "td" { // A cell's position must not count those of a table within it.
		selectors = append(selectors, last)
	}
	selectors = append(selectors, "> "+path)
	if n.parent == top && n.next() == nil {
		selectors = append(selectors, "> "+tag+":last-child")
	}
	for _, c := range n.classes {
		if isPlain(c.name) {
			selectors = append(selectors, "."+css.Escape(c.name))
		}
	}
	return selectors
}

// ownSelectors returns the selectors that name the nodes by what they are, and not by where they are.
func (t *tree) ownSelectors(top *node, nodes []*node, f *field) []string {
	n := nodes[0]
	tag := commonTag(nodes)
	if f.reading == asTextAfter && isLabel(n) {
		return append(labelSelectors(n), t.simpleSelectors(nodes)...)
	}
	owns := t.simpleSelectors(nodes)
	if (n.isHeading() || oneOf(tag, "time img title")) && roleOfNode(n) == "" {
		owns = slices.Insert(owns, 0, tag)
	} else if tag == "a" && f.reading == asURL && len(owns) == 0 &&
		slices.ContainsFunc(t.descendants(top, 40), isAnchor) {
		owns = []string{"a[href]"}
	}
	if rel := n.attr("rel"); isStable(rel) {
		owns = append(owns, tag+"[rel="+rel+"]")
	} else if t.xml && n.tag == "link" && f.attr == "href" {
		owns = append(owns, "link:not([rel])")
	}
	for _, attr := range []string{"property", "name"} {
		if value := n.attr(attr); value != "" && isPlain(value) && n.tag != "a" {
			owns = append(owns, fmt.Sprintf("%s[%s=%q]", tag, attr, value))
		}
	}
	if strings.HasPrefix(f.attr, "data-") && isStable(f.attr) && f.reading == asAttr {
		owns = append(owns, "["+f.attr+"]")
	}
	return owns
}

// selectorsByLabel returns selectors that find n by the label before it, if it has one.
func selectorsByLabel(n *node) []string {
	label := labelOf(n)
	if label == nil {
		return nil
	}
	path := " + " + tagSelector(label.next())
	if label.next() != n {
		path += " " + ownSelector(n)
	}
	selectors := labelSelectors(label)
	for i := range selectors {
		selectors[i] += path
	}
	return selectors
}

// labelSelectors returns selectors for a label by its words, the looser first. A label with odd characters gets none.
func labelSelectors(label *node) []string {
	text := labelText(label)
	isOdd := func(r rune) bool { return !isWordCharacter(r) && !strings.ContainsRune(" -./#%&'(),", r) }
	if text == "" || strings.ContainsFunc(text, isOdd) {
		return nil
	}
	tag := tagSelector(label)
	pattern := strings.ReplaceAll(regexp.QuoteMeta(text), " ", `\W+`)
	return []string{tag + `:contains("` + text + `")`, tag + `:matches(^\W*` + pattern + `\W*$)`}
}

func labelText(label *node) string { return strings.TrimRight(label.Text(), ":： ") }

// isLabel reports whether n looks like the name of the value that follows it.
func isLabel(n *node) bool {
	if n.length == 0 || n.length > 40 || n.linked > 0 && n.tag != "th" {
		return false
	}
	isFirstOfTwoCells := n.tag == "td" && n.position == 1 && len(n.parent.children) == 2
	isCalledLabel := slices.ContainsFunc(namesOf(n), func(name string) bool {
		return slices.ContainsFunc(words(name), func(word string) bool { return oneOf(word, "label key term") })
	})
	return oneOf(n.tag, "dt th label") || isFirstOfTwoCells || isCalledLabel || labelText(n) != n.Text() ||
		oneOf(n.tag, "b strong") && !hasDigit(n.Text())
}

// labelOf returns the label before n, or before a wrapper that starts with it, or nil.
func labelOf(n *node) *node {
	for steps := 0; n.position == 1 && steps < 2; steps++ {
		n = n.parent
	}
	if label := n.previous(); label != nil && isLabel(label) {
		return label
	}
	return nil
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

func isAnchor(n *node) bool { return n.tag == "a" && n.attr("href") == "" }

// mistakes counts the items in which a selector finds something other than the field.
func mistakes(selector string, sample []*node, f *field) int {
	compiled, err := css.CompileRelative(selector)
	if err != nil {
		return len(sample) + 1
	}
	wrong := 0
	for i, item := range sample {
		var want page.Element
		if f.nodes[i] != nil {
			want = f.nodes[i].Element
		}
		isElsewhere := func(e page.Element) bool { return e.Parent() != want.Parent() }
		if item.First(compiled) != want {
			wrong++
		} else if f.reading == asJoined && slices.ContainsFunc(item.Select(compiled), isElsewhere) {
			wrong++
		}
	}
	return wrong
}

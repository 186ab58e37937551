package outline

import (
	"fmt"
	"slices"
	"strings"

	"hawk/internal/page"
	"hawk/match/css"
)

// maxTries bounds the selectors that are run over the page for one set of items.
const maxTries = 40

// find returns the measured elements that a selector matches, and whether that is all of its matches.
func (s *survey) find(selector string) (nodes []*node, ok bool) {
	compiled, err := css.Compile(selector)
	if err != nil {
		return nil, false
	}
	rest := s.nodes
	for _, e := range s.doc.Select(compiled) {
		i := slices.IndexFunc(rest, func(n *node) bool { return n.Element == e })
		if i < 0 {
			return nil, false
		}
		nodes, rest = append(nodes, rest[i]), rest[i+1:]
	}
	return nodes, true
}

// selectorFor returns a short selector for items, and all that it matches. That may take in further
// elements which pass alike. It returns "" if every selector would take in others.
func (s *survey) selectorFor(items []*node, alike func(*node) bool) (string, []*node) {
	var closest string
	var strays []*node
	try := func(selector string) []*node {
		found, ok := s.find(selector)
		others := difference(found, items)
		if !ok || len(found)-len(others) < len(items) {
			return nil
		}
		if others = slices.DeleteFunc(others, alike); len(others) == 0 {
			return found
		} else if closest == "" || len(others) < len(strays) {
			closest, strays = selector, others
		}
		return nil
	}
	for _, candidates := range [][]string{s.namedSelectors(items), {s.pathTo(items)}} {
		for _, selector := range candidates {
			if found := try(selector); found != nil {
				return selector, found
			}
		}
		for _, selector := range s.narrowed(closest, items, strays) {
			if found := try(selector); found != nil {
				return selector, found
			}
		}
	}
	return "", nil
}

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

// simpleSelectors returns the ways to write the nodes' hooks, and their tag if it says enough.
func (s *survey) simpleSelectors(nodes []*node) []string {
	found, tag := hooks(nodes), commonTag(nodes)
	if s.xml {
		return []string{tag}
	}
	if oneOf(tag, "article main table dl dt details figure time img address h1 h2 h3 h4 h5 h6") || strings.Contains(tag, "-") {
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
func (s *survey) namedSelectors(items []*node) []string {
	tag := commonTag(items)
	selectors := s.simpleSelectors(items)
	own := tag
	if len(selectors) > 0 && selectors[0] != tag {
		own = selectors[0]
		selectors = append(selectors, tag+own)
	}
	var paths []string
	path := own
	for level := parentsOf(items); level != nil && len(selectors)+len(paths) < maxTries; level = parentsOf(level) {
		contexts := s.simpleSelectors(level)
		if level[0].tag == "body" {
			contexts = []string{"body"}
		}
		for _, context := range contexts[:min(len(contexts), 2)] {
			if path == own && own == tag {
				selectors = append(selectors, context+" > "+own)
			} else if selectors = append(selectors, context+" "+own); strings.Count(path, ">") < 3 {
				paths = append(paths, context+" > "+path)
			}
		}
		if path = commonTag(level) + " > " + path; len(path) > 400 {
			break
		}
	}
	// A path from a near ancestor says more than the name of a far one.
	at := min(len(selectors), len(s.simpleSelectors(items))+5)
	selectors = slices.Insert(selectors, at, paths[:min(len(paths), 2)]...)
	return slices.Concat(selectors, paths[min(len(paths), 2):], []string{own})
}

// pathTo returns a selector that goes by position to the items' common ancestor, then by tag.
func (s *survey) pathTo(items []*node) string {
	var steps []string
	for ; len(items) > 1; items = parentsOf(items) {
		steps = append(steps, commonTag(items))
	}
	for n := append(items, s.nodes[0])[0]; ; n = n.parent {
		if id := n.attr("id"); isStable(id) && len(steps) > 0 {
			steps = append(steps, "#"+id)
			break
		} else if n.parent == nil {
			steps = append(steps, ":root")
			break
		} else if n.tag == "body" && !s.xml {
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
	tag, same, before := tagSelector(n), 0, 0
	if tag == "*" {
		return fmt.Sprintf(":nth-child(%d)", n.place)
	}
	for _, sibling := range n.parent.kids {
		if sibling.tag == n.tag {
			if same++; sibling.place <= n.place {
				before++
			}
		}
	}
	if same == 1 {
		return tag
	}
	return fmt.Sprintf("%s:nth-of-type(%d)", tag, before)
}

// narrowed returns variants of a selector that may leave out the strays that it matches besides items.
func (s *survey) narrowed(selector string, items, strays []*node) []string {
	if selector == "" {
		return nil
	}
	var tests []string
	for _, hook := range hooks(strays) {
		tests = append(tests, ":not("+hook+")")
	}
	// What the first item holds and the first stray lacks is worth a try.
	marks := func(n *node) (found []string) {
		for _, d := range s.below(n, 40) {
			found = append(append(found, hooks([]*node{d})...), tagSelector(d))
		}
		return found
	}
	common, last := marks(strays[0]), marks(items[len(items)-1])
	for _, mark := range marks(items[0]) {
		if !slices.Contains(common, mark) && slices.Contains(last, mark) && len(tests) < 8 {
			tests, common = append(tests, ":has("+mark+")"), append(common, mark)
		}
	}
	tests = append(tests, ":not(:first-child)", ":not(:last-child)", ":nth-child(odd)")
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

// fieldSelector returns a selector by which each sampled item finds its element of f, or "" if that is the item.
func (s *survey) fieldSelector(l *list, sample []*node, f *field) string {
	nodes := present(f.nodes)
	top := l.parts(sample[slices.Index(f.nodes, nodes[0])])[f.part]
	var lead string
	for _, g := range l.sequels[:f.part] {
		lead += "+ " + commonTag(g.items[:1]) + " "
	}
	if nodes[0] == top {
		return strings.TrimSpace(lead)
	}
	tag := commonTag(nodes)
	owns := s.simpleSelectors(nodes)
	if rel := nodes[0].attr("rel"); isStable(rel) {
		owns = append(owns, tag+"[rel="+rel+"]")
	} else if s.xml && nodes[0].tag == "link" && f.attr == "href" {
		owns = append(owns, "link:not([rel])")
	}
	candidates := slices.Clone(owns)
	if len(owns) > 0 && owns[0] != tag {
		candidates = append(candidates, tag+owns[0])
	}
	if len(owns) > 1 && owns[1] != tag && owns[0] != tag {
		candidates = append(candidates, owns[0]+owns[1])
	}
	own, path := append(owns, tag)[0], step(nodes[0])
	if f.reading == asJoined {
		path = tag
	}
	last := path
	for level := parentsOf(nodes); level[0] != top; level = parentsOf(level) {
		for _, context := range s.simpleSelectors(level) {
			candidates = append(candidates, context+" "+own, context+" > "+path)
		}
		path = step(level[0]) + " > " + path
	}
	candidates = append(candidates[:min(len(candidates), maxTries)], tag, last, "> "+path)
	for _, c := range nodes[0].classes {
		if isPlain(c.name) {
			candidates = append(candidates, "."+css.Escape(c.name))
		}
	}
	best, fewest := "> "+path, len(sample)+1
	for _, candidate := range candidates {
		if wrong := mistakes(lead+candidate, sample, f); wrong < fewest {
			if best, fewest = candidate, wrong; wrong == 0 {
				break
			}
		}
	}
	return lead + best
}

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
		if item.First(compiled) != want || f.reading == asJoined &&
			slices.ContainsFunc(item.Select(compiled), func(e page.Element) bool { return e.Parent() != want.Parent() }) {
			wrong++
		}
	}
	return wrong
}

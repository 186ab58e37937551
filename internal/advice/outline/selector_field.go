package outline

import (
	"slices"
	"strings"

	"hawk/internal/page"
	"hawk/match/css"
)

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
	tag := commonTag(nodes)
	owns := t.simpleSelectors(nodes)
	if (nodes[0].isHeading() || oneOf(tag, "time img")) && roleOfNode(nodes[0]) == "" {
		owns = slices.Insert(owns, 0, tag)
	} else if tag == "a" && f.reading == asURL && len(owns) == 0 &&
		slices.ContainsFunc(t.descendants(top, 40), isAnchor) {
		owns = []string{"a[href]"}
	}
	if rel := nodes[0].attr("rel"); isStable(rel) {
		owns = append(owns, tag+"[rel="+rel+"]")
	} else if t.xml && nodes[0].tag == "link" && f.attr == "href" {
		owns = append(owns, "link:not([rel])")
	}
	candidates := slices.Clone(owns)
	if len(owns) > 0 && owns[0] != tag {
		candidates = append(candidates, tag+owns[0])
	}
	if len(owns) > 1 && owns[1] != tag && owns[0] != tag {
		candidates = append(candidates, owns[0]+owns[1])
	}
	own := append(owns, tag)[0]
	path := step(nodes[0])
	if f.reading == asJoined {
		path = tag
	}
	last := path
	for level := parentsOf(nodes); level[0] != top; level = parentsOf(level) {
		for _, context := range t.simpleSelectors(level) {
			candidates = append(candidates, context+" "+own, context+" > "+path)
		}
		path = step(level[0]) + " > " + path
	}
	candidates = append(firstN(candidates, maxTries), tag, last, "> "+path)
	for _, c := range nodes[0].classes {
		if isPlain(c.name) {
			candidates = append(candidates, "."+css.Escape(c.name))
		}
	}
	best := "> " + path
	fewest := len(sample) + 1
	for _, candidate := range candidates {
		if wrong := mistakes(lead+candidate, sample, f); wrong < fewest {
			best = candidate
			fewest = wrong
			if wrong == 0 {
				break
			}
		}
	}
	return lead + best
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

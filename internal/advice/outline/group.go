package outline

import "slices"

// A group is elements of one kind whose parents are of one kind too. So the cards of a grid are
// one group, even if the grid is cut into rows.
type group struct {
	items    []*node // in document order
	shape    set     // of the first item
	parents  int
	children []*group
}

// repeats reports whether the items stand side by side, unlike the one title in each card.
func (g *group) repeats() bool { return len(g.items) >= 2 && len(g.items)*10 >= g.parents*14 }

// areCells reports whether the items are the fields of their parents, which each have the same few of them.
func (g *group) areCells() bool {
	isPlainText := func(n *node) bool { return n.images == 0 && n.core().own == n.length }
	return g.parents >= 3 && len(g.items) <= 8*g.parents && len(g.items)%g.parents == 0 && most(g.items, isPlainText)
}

// maxKinds bounds the groups that an element is compared with.
const maxKinds = 24

// groupChildren sorts the children of g's items into groups, and so on down.
func (t *tree) groupChildren(g *group) {
	byTag := map[string][]*group{}
	for _, parent := range g.items {
		for _, n := range parent.children {
			shape := t.shapeOf(n)
			kinds := byTag[n.tag]
			fits := func(kind *group) bool { return t.xml || n.source != nil || kind.admits(n, &shape) }
			n.group = firstThat(kinds[max(0, len(kinds)-maxKinds):], fits)
			if n.group == nil {
				n.group = &group{shape: shape}
				byTag[n.tag] = append(kinds, n.group)
				g.children = append(g.children, n.group)
			}
			if items := n.group.items; len(items) == 0 || items[len(items)-1].parent != parent {
				n.group.parents++
			}
			n.group.items = append(n.group.items, n)
		}
	}
	for _, child := range g.children {
		t.groups = append(t.groups, child)
		t.groupChildren(child)
	}
}

// admits reports whether an element with g's tag is of its kind. The less their classes agree, the more their
// content must.
func (g *group) admits(n *node, shape *set) bool {
	model := g.items[0]
	if model.apart != n.apart && n.tag != "li" {
		return false
	}
	shared := filter(n.classes, func(c *class) bool { return !c.variant && slices.Contains(model.classes, c) })
	same := count(n.classes, (*class).isSteady) == len(shared) && count(model.classes, (*class).isSteady) == len(shared)
	similarity := g.shape.similarity(shape)
	switch {
	case same && (slices.ContainsFunc(shared, (*class).isDescriptive) || n.isHeading() ||
		oneOf(n.tag, "li p dt dd article a td")):
		return true
	case same || len(shared) > 0:
		return similarity >= 0.4
	}
	return similarity >= 0.7 && (n.end-n.index > 3 || oneOf(n.tag, "li tr"))
}

// shapeOf returns the tags and classes near the start of an element's content.
func (t *tree) shapeOf(n *node) set {
	var shape set
	for _, d := range firstN(t.nodes[n.index+1:n.end], 32) {
		if len(d.classes) == 0 && isEmphasis(d.tag) {
			continue
		}
		shape.add(d.tag)
		if c := firstThat(d.classes, (*class).isSteady); c != nil {
			shape.add(c.name)
		}
	}
	return shape
}

func isEmphasis(tag string) bool { return oneOf(tag, "b i em strong code br sup sub u mark wbr abbr") }

// maxFollowers bounds the siblings that complete an item.
const maxFollowers = 6

// followers returns the groups of the siblings that come after g's items and complete them, as the dd of a dt does,
// or the second row of a story. It returns nil if most items stand alone.
func (g *group) followers() map[*group]bool {
	followers := map[*group]bool{}
	sample := sampleOf(g.items, maxSample)
	last := g.items[len(g.items)-1]
	followed := 0
	for _, item := range sample {
		length := 0
		n := item.sibling(1)
		for ; n != nil && n.group != g && n.position-item.position <= maxFollowers; n = n.sibling(1) {
			// A kind that comes before the first item, and not after the last, starts the next record.
			kind := n.group.items
			if kind[0].index < g.items[0].index && kind[len(kind)-1].index < last.index {
				break
			}
			if len(kind) > 1 || item != last {
				followers[n.group] = true
				length += n.length
			}
		}
		if length > 0 && item.length+item.images > 0 {
			followed++
		}
	}
	if followed < 2 || followed*4 < len(sample)*3 {
		return nil
	}
	return followers
}

// unwrapped steps from nameless wrappers, such as the columns of a grid, to the named card that each one holds.
func (g *group) unwrapped() *group {
	isNamed := func(g *group) bool { return isSameKind(g.items[0], g.items[len(g.items)-1]) }
	for inner := g; !isNamed(inner) && len(inner.children) == 1 && inner.items[0].own == 0; {
		inner = inner.children[0]
		first := inner.items[0]
		isCard := len(first.children) > 1 || len(first.children) == 1 && !first.isLink()
		if isCard && isNamed(inner) && len(inner.items) == len(g.items) && first.tag != "td" {
			return inner
		}
	}
	return g
}

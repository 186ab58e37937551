package outline

import (
	"hash/crc32"
	"math/bits"
	"slices"
)

// A group is elements of one kind whose parents are of one kind too. So the cards of a grid are
// one group, even if the grid is cut into rows.
type group struct {
	items    []*node // in document order
	shape    shape   // of the first item
	parents  int
	children []*group
}

// repeats reports whether the items stand side by side, unlike the one title in each card.
func (g *group) repeats() bool { return len(g.items) >= 2 && len(g.items)*10 >= g.parents*14 }

// maxKinds bounds the groups that an element is compared with.
const maxKinds = 24

// groupChildren sorts the children of g's items into groups, and so on down. It returns them all.
func (t *tree) groupChildren(g *group, groups []*group) []*group {
	byTag := map[string][]*group{}
	for _, parent := range g.items {
		for _, n := range parent.children {
			shape := t.shapeOf(n)
			kinds := byTag[n.tag]
			recent := kinds[max(0, len(kinds)-maxKinds):]
			fits := func(kind *group) bool { return t.areAlike(kind.items[0], n, kind.shape, shape) }
			if i := slices.IndexFunc(recent, fits); i >= 0 {
				n.group = recent[i]
			} else {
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
		groups = t.groupChildren(child, append(groups, child))
	}
	return groups
}

// areAlike reports whether two elements with the same tag are of one kind. The less their classes
// agree, the more their content must.
func (t *tree) areAlike(a, b *node, shapeA, shapeB shape) bool {
	if t.xml {
		return true
	}
	if (a.weight <= asideWeight) != (b.weight <= asideWeight) && a.tag != "li" {
		return false
	}
	shared := 0
	named := false
	onlyA := 0
	onlyB := 0
	for _, c := range a.classes {
		if c.variant {
			continue
		} else if slices.Contains(b.classes, c) {
			shared = shared + 1
			named = named || c.selector != "" && c.vagueness < 2
		} else {
			onlyA++
		}
	}
	for _, c := range b.classes {
		if !c.variant && !slices.Contains(a.classes, c) {
			onlyB++
		}
	}
	similarity := shapeA.similarity(shapeB)
	same := onlyA+onlyB == 0
	switch {
	case same && (named || oneOf(a.tag, "li p dt dd article a td") || a.isHeading()):
		return true
	case same || shared > 0:
		return similarity >= 0.4
	case onlyA == 0 || onlyB == 0:
		return similarity >= 0.6 && (shapeA.size() >= 2 || a.tag == "li" || a.tag == "tr")
	}
	return similarity >= 0.75 && (shapeA.size() >= 4 || a.tag == "li" || a.tag == "tr")
}

// A shape is a hashed set of the tags and classes near the start of an element's content.
type shape [4]uint64

func (t *tree) shapeOf(n *node) shape {
	var sh shape
	for _, d := range t.descendants(n, 32) {
		if len(d.classes) == 0 && isEmphasis(d.tag) {
			continue
		}
		sh.add(d.tag)
		if i := slices.IndexFunc(d.classes, func(c *class) bool { return !c.variant }); i >= 0 {
			sh.add(d.classes[i].name)
		}
	}
	return sh
}

func isEmphasis(tag string) bool {
	switch tag {
	case "b", "i", "em", "strong", "code", "br", "sup", "sub", "u", "mark", "wbr", "abbr":
		return true
	}
	return false
}

func (sh *shape) add(name string) {
	bit := uint8(crc32.ChecksumIEEE([]byte(name)))
	sh[bit/64] |= 1 << (bit % 64)
}

func (sh shape) size() int {
	return bits.OnesCount64(sh[0]) + bits.OnesCount64(sh[1]) + bits.OnesCount64(sh[2]) + bits.OnesCount64(sh[3])
}

// similarity is the part of what is in either shape that is in both.
func (sh shape) similarity(other shape) float64 {
	var both, either shape
	for i := range sh {
		both[i], either[i] = sh[i]&other[i], sh[i]|other[i]
	}
	if either.size() == 0 {
		return 1
	}
	return float64(both.size()) / float64(either.size())
}

// followers returns the groups of the siblings that regularly follow each item and complete it: the
// dd of a dt, or the second row of a story.
func (g *group) followers() []*group {
	const most = 4
	var found []*group
	last := append(slices.Clone(sampleOf(g.items[:len(g.items)-1], sampleSize)), g.items[len(g.items)-1])
	for len(found) < most {
		votes := map[*group]int{}
		var winner *group
		for i, n := range last {
			if n != nil {
				n = n.next()
			}
			if n != nil && n.group == g {
				n = nil
			}
			last[i] = n
			if n != nil {
				votes[n.group]++
				if votes[n.group] > votes[winner] {
					winner = n.group
				}
			}
		}
		if votes[winner]*4 < len(last)*3 || votes[winner] < 2 {
			break
		}
		// Siblings that come before the first item, and not after the last, start the next record.
		final := last[len(last)-1]
		if winner.items[0].index < g.items[0].index && (final == nil || final.group != winner) {
			break
		}
		found = append(found, winner)
	}
	// A group that is mostly elsewhere, such as the paragraphs of an article, follows by chance.
	for i, follower := range found {
		uses := fraction(found, func(other *group) bool { return other == follower }) * float64(len(found))
		if float64(len(follower.items)) > (uses+0.5)*float64(len(g.items))+1 && g.items[0].tag != "dt" {
			return found[:i]
		}
	}
	return found
}

// isReply reports whether n is an item in its own right within another of its kind, as in a thread of comments.
func (t *tree) isReply(n *node) bool {
	for outer, steps := n.parent, 0; outer != nil && steps < 4; outer, steps = outer.parent, steps+1 {
		if isSameKind(n, outer) {
			return outer.length > n.length && n.index > outer.index+2 &&
				t.shapeOf(n).similarity(t.shapeOf(outer)) >= 0.6
		}
	}
	return false
}

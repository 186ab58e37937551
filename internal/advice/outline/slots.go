package outline

import (
	"cmp"
	"slices"
	"strconv"
)

// A slot is a column of children. If repeated is set, each is the first of any number of its kind.
type slot struct {
	column   []*node
	repeated bool
	order    int
}

// slots lines up the children of a column.
func (s *fieldSearch) slots(parents []*node) []slot {
	var kinds []string
	byKind := map[string][][]*node{}
	kindOf := s.kinds(nonNil(parents))
	for i, parent := range parents {
		for _, child := range visibleChildren(parent) {
			kind := kindOf(child)
			if byKind[kind] == nil {
				byKind[kind] = make([][]*node, len(parents))
				kinds = append(kinds, kind)
			}
			byKind[kind][i] = append(byKind[kind][i], child)
		}
	}
	var slots []slot
	for _, kind := range kinds {
		runs := byKind[kind]
		repeated := s.areRepeated(runs)
		for k := 0; k == 0 || !repeated; k++ {
			p := slot{column: make([]*node, len(runs)), repeated: repeated}
			for i, run := range runs {
				if k < len(run) {
					p.column[i] = run[k]
					p.order = max(p.order, run[k].position)
				}
			}
			if p.order == 0 {
				break
			}
			slots = append(slots, p)
		}
	}
	slices.SortStableFunc(slots, func(a, b slot) int { return cmp.Compare(a.order, b.order) })
	return slots
}

func visibleChildren(n *node) []*node {
	if n == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(firstN(n.children, maxChildren)), func(child *node) bool {
		return child.hidden || isDecoration(child)
	})
}

// isDecoration reports whether n's text is kept from screen readers, as it is when it repeats other text.
func isDecoration(n *node) bool {
	return n.attr("aria-hidden") == "true" && n.images == 0 && n.length > 0 && n.length < n.parent.length
}

// kinds returns a function that gives children the same key if they play the same part in their parents.
// The key is the tag, then classes from the commonest down, up to one that no parent has on two children.
func (s *fieldSearch) kinds(parents []*node) func(*node) string {
	uses := map[*class]int{}  // how many children have each class
	users := map[*class]int{} // how many parents have such a child
	for _, parent := range parents {
		seen := map[*class]bool{}
		for _, child := range visibleChildren(parent) {
			for _, c := range child.classes {
				uses[c]++
				if !seen[c] {
					seen[c] = true
					users[c]++
				}
			}
		}
	}
	return func(n *node) string {
		kind := n.tag + " " + n.attr("itemprop") + " " + n.attr("rel")
		if isAnchor(n) {
			kind += " anchor"
		}
		if id := n.attr("data-testid"); isStable(id) {
			kind += " " + id
		}
		classes := slices.DeleteFunc(slices.Clone(n.classes), func(c *class) bool {
			return users[c] < 2 || c.variant && users[c] < len(parents)
		})
		slices.SortStableFunc(classes, func(a, b *class) int { return users[b] - users[a] })
		for i, c := range classes {
			if i > 0 && users[c]*10 < len(parents)*6 && roleOfName(c.meaning) == "" {
				break
			}
			kind += " " + strconv.Quote(c.name)
			if uses[c] == users[c] {
				break
			}
		}
		return kind
	}
}

// areRepeated tells a list within each item from a fixed row of different values.
func (s *fieldSearch) areRepeated(runs [][]*node) bool {
	runs = slices.DeleteFunc(slices.Clone(runs), func(run []*node) bool { return len(run) == 0 })
	longest := slices.MaxFunc(runs, func(a, b []*node) int { return len(a) - len(b) })
	n := longest[0]
	hasOneValue := func(run []*node) bool { return count(run, func(n *node) bool { return n.length > 0 }) == 1 }
	switch {
	case !s.xml && all(runs, hasOneValue):
		return false
	case len(longest) == 1 || n.tag == "td" || n.tag == "th" || n.tag == "tr":
		return false
	case s.xml || len(longest) > 8 || roleOfNode(n) == "tags" || roleOfNode(n.parent) == "tags",
		len(n.children) == 1 && (roleOfNode(n.children[0]) == "tags" || n.children[0].attr("rel") == "tag"):
		return true
	case n.tag != "li" && n.end-n.index > 2 || n.tag == "div" && len(stableSelectors(longest)) == 0:
		return false
	case n.tag == "a" && len(stableSelectors(longest)) == 0 && n.parent.own > 0:
		return false
	}
	return fraction(runs, func(run []*node) bool { return len(run) == len(longest) }) < 0.75
}

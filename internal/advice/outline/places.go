package outline

import (
	"cmp"
	"slices"
	"strconv"
)

// A place is a column of children. If several is set, each is the first of any number of its kind.
type place struct {
	column  []*node
	several bool
	order   int
}

// places lines up the children of a column.
func (s *fieldSearch) places(parents []*node) []place {
	var kinds []string
	byKind := map[string][][]*node{}
	kindOf := s.kinds(present(parents))
	for i, parent := range parents {
		for _, kid := range visibleKids(parent) {
			kind := kindOf(kid)
			if byKind[kind] == nil {
				byKind[kind], kinds = make([][]*node, len(parents)), append(kinds, kind)
			}
			byKind[kind][i] = append(byKind[kind][i], kid)
		}
	}
	var places []place
	for _, kind := range kinds {
		runs := byKind[kind]
		several := s.areSeveral(runs)
		for k := 0; k == 0 || !several; k++ {
			p := place{column: make([]*node, len(runs)), several: several}
			for i, run := range runs {
				if k < len(run) {
					p.column[i], p.order = run[k], max(p.order, run[k].place)
				}
			}
			if p.order == 0 {
				break
			}
			places = append(places, p)
		}
	}
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Compare(a.order, b.order) })
	return places
}

func visibleKids(n *node) []*node {
	if n == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(n.kids[:min(len(n.kids), maxKids)]), func(kid *node) bool {
		return kid.hidden || isDecoration(kid)
	})
}

// isDecoration reports whether n's text is kept from screen readers, as it is when it repeats other text.
func isDecoration(n *node) bool {
	return n.attr("aria-hidden") == "true" && n.pictures == 0 && n.length > 0 && n.length < n.parent.length
}

// kinds returns a function that gives children the same key if they play the same part in their
// parents. Of a child's classes, it goes by those that most parents have, or by one if that is enough.
func (s *fieldSearch) kinds(parents []*node) func(*node) string {
	uses, users := map[*class]int{}, map[*class]int{}
	for _, parent := range parents {
		seen := map[*class]bool{}
		for _, kid := range visibleKids(parent) {
			for _, c := range kid.classes {
				if uses[c]++; !seen[c] {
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
			if kind += " " + strconv.Quote(c.name); uses[c] == users[c] {
				break
			}
		}
		return kind
	}
}

// areSeveral tells a list within each item from a fixed row of different values.
func (s *fieldSearch) areSeveral(runs [][]*node) bool {
	runs = slices.DeleteFunc(slices.Clone(runs), func(run []*node) bool { return len(run) == 0 })
	longest := slices.MaxFunc(runs, func(a, b []*node) int { return len(a) - len(b) })
	n := longest[0]
	switch {
	case len(longest) == 1 || n.tag == "td" || n.tag == "th" || n.tag == "tr":
		return false
	case s.xml || len(longest) > 8 || roleOfNode(n) == "tags" || roleOfNode(n.parent) == "tags",
		len(n.kids) == 1 && (roleOfNode(n.kids[0]) == "tags" || n.kids[0].attr("rel") == "tag"):
		return true
	case n.tag != "li" && n.end-n.index > 2 || n.tag == "div" && len(hooks(longest)) == 0:
		return false
	case n.tag == "a" && len(hooks(longest)) == 0 && n.parent.own > 0:
		return false
	}
	return share(runs, func(run []*node) bool { return len(run) == len(longest) }) < 0.75
}

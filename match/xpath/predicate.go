package xpath

import "slices"

// A predicate is a compiled [...], or a part of one.
type predicate struct {
	holds      boolFunc // nil for a window
	window     window
	positional bool // it depends on position() or last()
}

func compilePredicates(written []bracket) []predicate {
	var predicates []predicate
	for _, b := range written {
		predicates = append(predicates, compilePredicate(b.condition)...)
	}
	return predicates
}

// compilePredicate compiles one condition. If all that it asks of the position is a range, the result is a window and
// then the other terms, so [position() < 3 and @id] becomes [position() < 3][@id].
func compilePredicate(condition expr) []predicate {
	if condition.resultType() == numberType {
		condition = &binary{opEqual, &call{function: lookupFunction("position")}, condition}
	}
	if !isPositional(condition) {
		return []predicate{{holds: compileBool(condition)}}
	}
	w := wholeWindow()
	others := slices.DeleteFunc(conjuncts(condition), w.narrow)
	if slices.ContainsFunc(others, isPositional) {
		return []predicate{{holds: compileBool(condition), positional: true}}
	}
	predicates := []predicate{{window: w, positional: true}}
	for _, term := range others {
		predicates = append(predicates, predicate{holds: compileBool(term)})
	}
	return predicates
}

// conjuncts returns the terms of "a and b and c".
func conjuncts(e expr) []expr {
	if b, ok := e.(*binary); ok && b.op == opAnd {
		return append(conjuncts(b.left), conjuncts(b.right)...)
	}
	return []expr{e}
}

// isPositional reports whether e uses the position or the size of its context.
func isPositional(e expr) bool {
	switch e := e.(type) {
	case *call:
		return isCallOf(e, "position") || isCallOf(e, "last") || slices.ContainsFunc(e.args, isPositional)
	case *binary:
		return isPositional(e.left) || isPositional(e.right)
	case *negation:
		return isPositional(e.operand)
	case *union:
		return slices.ContainsFunc(e.operands, isPositional)
	case *path:
		return e.head != nil && isPositional(e.head)
	}
	return false
}

// allHold reports whether n passes predicates that do not depend on its position, or that see it alone.
func (t *Tree) allHold(predicates []predicate, n Node) bool {
	for i := range predicates {
		if !predicates[i].holdsAt(t, context{node: n, position: 1, size: 1}) {
			return false
		}
	}
	return true
}

func (p *predicate) holdsAt(t *Tree, c context) bool {
	if p.holds == nil {
		from, to := p.window.indexes(c.size, false)
		return from < c.position && c.position <= to
	}
	return p.holds(t, c)
}

// passing pushes those of nodes for which a condition holds. It goes by position, until it has wanted many.
func (t *Tree) passing(nodes []Node, holds boolFunc, reverse bool, wanted int) []Node {
	mark := t.mark()
	for i := 0; i < len(nodes) && t.mark()-mark < wanted; i++ {
		n := nodes[i]
		if reverse {
			n = nodes[len(nodes)-1-i]
		}
		t.work++
		if holds(t, context{node: n, position: i + 1, size: len(nodes)}) {
			t.push(n)
		}
	}
	if reverse {
		slices.Reverse(t.since(mark))
	}
	return t.since(mark)
}

// filter applies predicates in turn to nodes, which are in document order. It does not change nodes: the result is a
// part of them, or is pushed.
func (t *Tree) filter(nodes []Node, predicates []predicate, reverse bool) []Node {
	for i := range predicates {
		p := &predicates[i]
		if p.holds == nil {
			from, to := p.window.indexes(len(nodes), reverse)
			nodes = nodes[from:to]
			continue
		}
		wanted := unbounded
		if i+1 < len(predicates) && predicates[i+1].holds == nil {
			wanted = predicates[i+1].window.reach()
		}
		nodes = t.passing(nodes, p.holds, reverse, wanted)
	}
	return nodes
}

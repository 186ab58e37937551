package xpath

import "slices"

// A demand says how much of a node-set its user needs.
type demand uint8

const (
	allNodes  demand = iota
	firstNode        // any part of the set will do that starts with its first node
)

// compileNodes compiles an expression whose type is node-set.
func compileNodes(e expr, need demand) nodesFunc {
	var f nodesFunc
	switch e := e.(type) {
	case *path:
		f = compilePath(e, need)
	case *union:
		f = compileUnion(e, need)
	case *call:
		f = compileID(e.args[0]) // no other function gives nodes
	}
	if isAbsolute(e) {
		return remembered(f)
	}
	return f
}

// isAbsolute reports whether a node-set is the same in every context.
func isAbsolute(e expr) bool {
	switch e := e.(type) {
	case *path:
		return e.absolute || e.head != nil && isAbsolute(e.head)
	case *union:
		return !slices.ContainsFunc(e.operands, func(e expr) bool { return !isAbsolute(e) })
	}
	return false
}

// remembered returns a function that evaluates f once for each tree.
func remembered(f nodesFunc) nodesFunc {
	return func(t *Tree, c context) []Node {
		if nodes, ok := t.constants[&f]; ok {
			return nodes
		}
		nodes := slices.Clone(f(t, c))
		if t.constants == nil {
			t.constants = map[*nodesFunc][]Node{}
		}
		t.constants[&f] = nodes
		t.held += len(nodes)
		return nodes
	}
}

func compileUnion(u *union, need demand) nodesFunc {
	operands := make([]nodesFunc, len(u.operands))
	for i, operand := range u.operands {
		operands[i] = compileNodes(operand, need)
	}
	return func(t *Tree, c context) []Node {
		mark := t.mark()
		for _, operand := range operands {
			top := t.mark()
			t.keep(top, operand(t, c))
		}
		return t.sortSince(mark)
	}
}

func compilePath(p *path, need demand) nodesFunc {
	head := compileHead(p)
	steps := make([]*step, len(p.steps))
	for i := range p.steps {
		steps[i] = compileStep(&p.steps[i])
	}
	steps = simplify(steps)
	if need == firstNode {
		steps = stopEarly(steps)
	}
	return func(t *Tree, c context) []Node { return t.follow(head(t, c), steps) }
}

// compileHead compiles what the steps of p start from.
func compileHead(p *path) nodesFunc {
	if p.head == nil {
		return func(t *Tree, c context) []Node {
			if p.absolute {
				return t.only(Node{Node: t.document})
			}
			return t.only(c.node)
		}
	}
	predicates := compilePredicates(p.predicates)
	need := allNodes
	if len(predicates) > 0 && predicates[0].holds == nil && predicates[0].window.reach() == 1 {
		need = firstNode
	}
	head := compileNodes(p.head, need)
	return func(t *Tree, c context) []Node { return t.filter(head(t, c), predicates, false) }
}

// only pushes the set that holds just n.
func (t *Tree) only(n Node) []Node {
	t.stack = append(t.stack, n)
	return t.since(t.mark() - 1)
}

// follow applies steps in turn.
func (t *Tree) follow(nodes []Node, steps []*step) []Node {
	mark := t.mark()
	for i, s := range steps {
		if len(nodes) == 0 {
			break
		}
		if i > 0 {
			nodes = t.keep(mark, nodes) // this frees the room of the step before
		}
		nodes = s.apply(t, nodes)
	}
	return nodes
}

// simplify drops each "." and makes each "//" cheaper, which as written would list every node of the tree.
func simplify(steps []*step) []*step {
	steps = slices.DeleteFunc(steps, func(s *step) bool { return s.takesAll(selfAxis) })
	var simpler []*step
	for i, s := range steps {
		if s.takesAll(descendantOrSelfAxis) && i+1 < len(steps) {
			switch next := steps[i+1]; {
			case next.axis == childAxis && !next.isPositional():
				next.axis = descendantAxis
				next.skipsTbody = false
				continue
			case next.axis == childAxis:
				s.test.kind = nodeWithChild
			case next.axis == attributeAxis:
				s.test.kind = anyName
			}
		}
		simpler = append(simpler, s)
	}
	return simpler
}

// takesAll reports whether s is axis::node(), with no predicate.
func (s *step) takesAll(a axis) bool {
	return s.axis == a && s.test.kind == anyNode && !s.isPositional() && len(s.leading)+len(s.trailing) == 0
}

// maxLookahead bounds the steps that stopEarly rewrites, since each of them tries all the later ones.
const maxLookahead = 8

// stopEarly returns steps that find the same first node, and as few others as they can.
//
// Take following-sibling::tr/td. Its later step stays inside each tr, so its first node is in the first tr that has a
// td, and no other tr is needed. That is following-sibling::tr[td][1]/td[1].
func stopEarly(steps []*step) []*step {
	if len(steps) == 0 {
		return nil
	}
	i := len(steps) - 1
	tail := []*step{steps[i].earliestOnly()} // finds the first node of steps[i:]
	probe := tail                            // finds some node if steps[i:] do
	for ; i > 0 && steps[i].axis.staysInside() && len(steps)-i < maxLookahead; i-- {
		s := steps[i-1]
		if s.isPositional() || !s.axis.isAmongSiblings() && !s.axis.takesSubtrees() {
			tail = slices.Concat([]*step{s}, tail)
			probe = slices.Concat([]*step{s}, probe)
			continue
		}
		fruitful := s.leadingTo(probe)
		if s.axis.takesSubtrees() {
			// What is inside the earliest node is on the axis too, and may lead to an earlier result.
			nested := *s
			nested.axis = descendantOrSelfAxis
			tail = slices.Concat([]*step{&nested}, tail)
		}
		probe = []*step{fruitful.earliestOnly()}
		tail = slices.Concat(probe, tail)
	}
	return slices.Concat(steps[:i], tail)
}

// leadingTo returns a step that selects those nodes of s from which rest selects something.
func (s *step) leadingTo(rest []*step) *step {
	leadsOn := predicate{holds: func(t *Tree, c context) bool {
		defer t.release(t.mark())
		return len(t.follow(t.only(c.node), rest)) > 0
	}}
	fruitful := *s
	fruitful.leading = append(slices.Clip(s.leading), leadsOn)
	return &fruitful
}

// earliestOnly returns a step that selects, if that saves work, only the first in document order of what s selects from
// each context.
func (s *step) earliestOnly() *step {
	earliest := *s
	window := []predicate{{window: earliestWindow(s.axis), positional: true}}
	switch {
	case len(s.counted)+len(s.trailing) == 0:
		earliest.windows = slices.Concat(s.windows, window)
	case len(s.trailing) == 0:
		earliest.counted = slices.Concat(s.counted, window)
	}
	return &earliest
}

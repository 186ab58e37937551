package regex

import "slices"

type opcode uint8

const (
	opMatch  opcode = iota
	opChar          // take a character of sets[arg]
	opSplit         // go on at next and, with less preference, at arg
	opAssert        // go on if assertion(arg) holds
	opSave          // note the position in slot arg
)

// An inst is one state of the NFA.
type inst struct {
	op        opcode
	next, arg int32
}

// A program is an NFA, built as Thompson did.
type program struct {
	insts   []inst
	sets    []runeSet
	start   int32
	slots   int  // two for each group, group 0 included
	longest bool // prefer the longest match, not the first in Perl's order
	asserts bool // has an opAssert
}

// matchPC is the place of the only opMatch in a program.
const matchPC = 0

type direction bool

const (
	forward  direction = false
	backward direction = true // the program reads the text from right to left, and notes no groups
)

type compiler struct {
	*program
	direction direction
	setIndex  map[*node]int32 // so that the copies made by a counted repeat share their sets
}

func compile(s *syntax, dir direction) *program {
	prog := &program{
		insts:   make([]inst, 1, s.root.size+1),
		slots:   2 * len(s.names),
		longest: !s.lazy || dir == backward,
	}
	c := compiler{program: prog, direction: dir, setIndex: map[*node]int32{}}
	c.start = c.node(s.root, matchPC)
	return c.program
}

func (c *compiler) emit(op opcode, next, arg int32) int32 {
	c.insts = append(c.insts, inst{op, next, arg})
	return int32(len(c.insts) - 1)
}

// node emits code that matches n and goes on at next, and returns its entry.
// Emitting the end first leaves no jumps to patch but those of loops.
func (c *compiler) node(n *node, next int32) int32 {
	switch n.kind {
	case nodeSet:
		return c.emit(opChar, next, c.set(n))
	case nodeAssert:
		c.asserts = true
		return c.emit(opAssert, next, int32(c.assertion(n.assertion)))
	case nodeConcat:
		return c.sequence(c.inReadingOrder(n), next)
	case nodeAlternate:
		branches := make([][]*node, len(n.subs))
		for i, sub := range n.subs {
			branches[i] = c.inReadingOrder(sub)
		}
		return c.alternate(branches, next)
	case nodeRepeat:
		return c.repeat(n, next)
	}
	if c.direction == backward {
		return c.node(n.subs[0], next)
	}
	slot := int32(2 * n.group)
	saveEnd := c.emit(opSave, next, slot+1)
	return c.emit(opSave, c.node(n.subs[0], saveEnd), slot)
}

// inReadingOrder returns the parts of n, if it is a sequence, or else n alone.
func (c *compiler) inReadingOrder(n *node) []*node {
	parts := appendParts(nil, n)
	if c.direction == backward {
		slices.Reverse(parts)
	}
	return parts
}

func appendParts(parts []*node, n *node) []*node {
	if n.kind != nodeConcat {
		return append(parts, n)
	}
	for _, sub := range n.subs {
		parts = appendParts(parts, sub)
	}
	return parts
}

func (c *compiler) sequence(parts []*node, next int32) int32 {
	for _, part := range slices.Backward(parts) {
		next = c.node(part, next)
	}
	return next
}

// alternate writes ab|x|ac as a(b|c)|x, so that a list of thousands of words starts only a few threads.
func (c *compiler) alternate(branches [][]*node, next int32) (entry int32) {
	groups := groupByFirstLiteral(branches)
	for i, group := range slices.Backward(groups) {
		var first int32
		if len(group) == 1 {
			first = c.sequence(group[0], next)
		} else {
			shared := group[0][0]
			for j := range group {
				group[j] = group[j][1:]
			}
			first = c.node(shared, c.alternate(group, next))
		}
		if i < len(groups)-1 {
			first = c.emit(opSplit, first, entry)
		}
		entry = first
	}
	return entry
}

// groupByFirstLiteral brings together the branches that start with the same character. A branch moves only past those
// that start with another literal character. They never match at the same place, so the order of preference is kept.
func groupByFirstLiteral(branches [][]*node) (groups [][][]*node) {
	index := map[rune]int{}
	barrier := 0 // no branch may join a group before this index
	for _, branch := range branches {
		if len(branch) == 0 || !branch[0].literal {
			barrier = len(groups)
		} else if i, ok := index[branch[0].set[0].lo]; ok && i >= barrier {
			groups[i] = append(groups[i], branch)
			continue
		} else {
			index[branch[0].set[0].lo] = len(groups)
		}
		groups = append(groups, [][]*node{branch})
	}
	return groups
}

func (c *compiler) set(n *node) int32 {
	index, ok := c.setIndex[n]
	if !ok {
		index = int32(len(c.sets))
		c.setIndex[n] = index
		c.sets = append(c.sets, n.set)
	}
	return index
}

// assertion returns a as the program must test it: read backward, the start of a line is its end.
func (c *compiler) assertion(a assertion) assertion {
	if c.direction == backward && (a == lineStart || a == lineEnd) {
		return a ^ (lineStart | lineEnd)
	}
	return a
}

// repeat writes x{2,4} as xx(x(x)?)?, and x{2,} as xx+.
func (c *compiler) repeat(n *node, next int32) int32 {
	sub := n.subs[0]
	entry := next // Code is emitted from the end, so the entry moves toward the front.
	required := n.min
	choice := func(again int32) inst {
		if n.lazy {
			return inst{opSplit, next, again}
		}
		return inst{opSplit, again, next}
	}
	optional := func(body int32) int32 {
		c.insts = append(c.insts, choice(body))
		return int32(len(c.insts) - 1)
	}
	if n.max == unbounded {
		loop := optional(0)
		body := c.node(sub, loop)
		c.insts[loop] = choice(body)
		switch {
		case required > 0:
			entry = body
			required--
		case sub.nullable:
			entry = optional(body) // x* is compiled as (x+)?, so that an empty x may run once, as in Perl.
		default:
			entry = loop
		}
	}
	for range n.max - n.min {
		entry = optional(c.node(sub, entry))
	}
	for range required {
		entry = c.node(sub, entry)
	}
	return entry
}

// A pcSet is a set of instructions that is emptied in constant time.
type pcSet struct {
	stamps []uint64 // pc is a member if stamps[pc] == now
	now    uint64
}

func newPCSet(prog *program) pcSet { return pcSet{make([]uint64, len(prog.insts)), 1} }

func (s *pcSet) clear() { s.now++ }

// add reports whether pc is new to the set.
func (s *pcSet) add(pc int32) bool {
	isNew := s.stamps[pc] != s.now
	s.stamps[pc] = s.now
	return isNew
}

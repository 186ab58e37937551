package css

import (
	"slices"

	"golang.org/x/net/html"
)

// A test is one condition on an element.
type test interface {
	match(t *Tree, n *html.Node) bool
}

// A compound is all that a selector asks of one element, such as a.big[href].
type compound struct {
	tag    *typeTest // nil for any element
	tests  []test
	pinned bool // it holds :scope itself, so only the scope can match
	scoped bool // it holds :scope at some depth
}

func scopeCompound() compound {
	return compound{tests: []test{scopeTest{}}, pinned: true, scoped: true}
}

// names reports whether c says which element it wants, and not just where that stands or what it is not.
func (c *compound) names() bool {
	return c.tag != nil || c.pinned || slices.ContainsFunc(c.tests, func(t test) bool {
		switch t := t.(type) {
		case *attrTest:
			return true
		case anyOf:
			return slices.ContainsFunc(t, func(s *step) bool { return s.names() })
		}
		return false
	})
}

type combinator byte

const (
	none       combinator = 0
	descendant combinator = ' '
	child      combinator = '>'
	adjacent   combinator = '+'
	sibling    combinator = '~'
)

// A part is a compound with the combinator on its left.
type part struct {
	combinator combinator
	compound
}

// A chain is one selector of a list, as written. Only in a relative selector does the first part have a combinator.
type chain []part

// skipsTbody reports whether p, after left, is the `> tr` of a writer who does not know that parsers insert a tbody.
func (p *part) skipsTbody(left *compound) bool {
	return p.combinator == child && p.tag != nil && p.tag.lower == "tr" && left.names()
}

// leftward links the parts from right to left, and returns the step for the rightmost.
func (c chain) leftward() *step {
	var s *step
	for i := range c {
		towards := toSelf
		if i+1 < len(c) {
			towards, _ = c[i+1].axes(&c[i].compound)
		}
		s = newStep(c[i].compound, towards, s)
	}
	return s
}

// rightward links the parts of a relative selector from left to right, and returns the step for the leftmost.
// anchor is the compound that the selector is relative to.
func (c chain) rightward(anchor *compound) *step {
	var s *step
	for i := len(c) - 1; i >= 0; i-- {
		left := anchor
		if i > 0 {
			left = &c[i-1].compound
		}
		_, towards := c[i].axes(left)
		s = newStep(c[i].compound, towards, s)
	}
	return s
}

// axes returns the way from p to the compound on its left, and the way back.
func (p *part) axes(left *compound) (leftward, rightward axis) {
	switch {
	case p.skipsTbody(left):
		return toTable, toRows
	case p.combinator == child:
		return toParent, toChildren
	case p.combinator == adjacent:
		return toPrevious, toNext
	case p.combinator == sibling:
		return toEarlier, toLater
	}
	return toAncestors, toDescendants
}

// anyOf is a selector list, and the test :is.
type anyOf []*step

func (list anyOf) match(t *Tree, n *html.Node) bool {
	for _, s := range list {
		if t.passes(s, n) {
			return true
		}
	}
	return false
}

func (list anyOf) scoped() bool {
	return slices.ContainsFunc(list, func(s *step) bool { return s.key.scoped })
}

// noneOf is the test :not.
type noneOf []*step

func (list noneOf) match(t *Tree, n *html.Node) bool { return !anyOf(list).match(t, n) }

// hasTest is the test :has.
type hasTest struct {
	chains []chain
	steps  anyOf // linked once the whole compound around the test is known
}

func (h *hasTest) match(t *Tree, n *html.Node) bool {
	for _, s := range h.steps {
		if t.seek(s, n) != nil {
			return true
		}
	}
	return false
}

type scopeTest struct{}

func (scopeTest) match(t *Tree, n *html.Node) bool { return n == t.scope }

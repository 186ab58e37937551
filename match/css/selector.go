package css

import (
	"slices"

	"golang.org/x/net/html"
)

// A test is one condition on an element.
type test interface {
	match(t *Tree, n *html.Node) bool
}

// A compound is a compound selector: all that is asked of one element, such as a.big[href].
type compound struct {
	tag       *typeTest // nil for any element
	tests     []test
	isScope   bool // it has :scope among its own tests, so only the scope can match
	usesScope bool // it has :scope somewhere, perhaps inside :not or :has
}

func scopeCompound() compound {
	return compound{tests: []test{scopeTest{}}, isScope: true, usesScope: true}
}

// namesElement reports whether c asks for a tag, class, id, attribute or :scope. `*`, `:first-child` and `:not(a)` do
// not.
func (c *compound) namesElement() bool {
	return c.tag != nil || c.isScope || slices.ContainsFunc(c.tests, func(t test) bool {
		switch t := t.(type) {
		case *attrTest:
			return true
		case anyOf:
			return slices.ContainsFunc(t, func(s *step) bool { return s.namesElement() })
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

// A complexSelector is compounds joined by combinators, such as `ul > li a`: one alternative of a selector list. Only
// in a relative selector does the first part have a combinator.
type complexSelector []part

// skipsTbody reports whether p is a `> tr` that also matches the rows of a tbody. Parsers insert a tbody that the
// source does not show, so `table > tr` would otherwise find nothing. left is the compound before p; after one such as
// `*` or `:not(tbody)`, the > keeps its strict meaning.
func (p *part) skipsTbody(left *compound) bool {
	return p.combinator == child && p.tag != nil && p.tag.lower == "tr" && left.namesElement()
}

// linkLeftward links the parts from right to left, and returns the step for the rightmost. That one is tested on the
// element itself. Each of the others is searched for along the axis of the combinator on its right.
func (c complexSelector) linkLeftward() *step {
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

// linkRightward links the parts of a relative selector from left to right, and returns the step for the leftmost.
// anchor is the compound that the selector is relative to: the ul of `ul:has(> li)`.
func (c complexSelector) linkRightward(anchor *compound) *step {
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

// axes returns the axis that leads from p to the compound on its left, and the axis that leads back.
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
		if t.matchStep(s, n) {
			return true
		}
	}
	return false
}

// usesScope reports whether :scope is anywhere in the list. The key of a step speaks for the steps after it too.
func (list anyOf) usesScope() bool {
	return slices.ContainsFunc(list, func(s *step) bool { return s.key.usesScope })
}

// noneOf is the test :not.
type noneOf []*step

func (list noneOf) match(t *Tree, n *html.Node) bool { return !anyOf(list).match(t, n) }

// hasTest is the test :has.
type hasTest struct {
	alternatives []complexSelector
	steps        anyOf // one for each alternative; linked once the compound around the test has been parsed
}

func (h *hasTest) match(t *Tree, n *html.Node) bool {
	for _, s := range h.steps {
		if t.searchFrom(s, n) != nil {
			return true
		}
	}
	return false
}

// scopeTest is the test :scope.
type scopeTest struct{}

func (scopeTest) match(t *Tree, n *html.Node) bool { return n == t.scope }

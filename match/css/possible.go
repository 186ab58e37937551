package css

import "slices"

// A Source tells what an HTML page may hold, from its text alone. When in doubt, it must answer true.
type Source interface {
	// MayHaveTag is given a tag name in lower case.
	MayHaveTag(name string) bool
	// MayHaveWord reports whether an attribute's value may hold word, in any case.
	MayHaveWord(word string) bool
}

// Possible reports whether a selector of set may match in the page. If it is false, the page need not be parsed.
func (set *Set) Possible(page Source) bool {
	return slices.ContainsFunc(set.alternatives, func(c complexSelector) bool {
		return !slices.ContainsFunc(c, func(p part) bool { return !p.possible(page) })
	})
}

func (c *compound) possible(page Source) bool {
	if c.tag != nil && !page.MayHaveTag(c.tag.lower) {
		return false
	}
	for _, test := range c.tests {
		// Every operator needs its operand somewhere in the value.
		if a, ok := test.(*attrTest); ok && a.exact.operand != "" && !page.MayHaveWord(a.exact.operand) {
			return false
		}
	}
	return true
}

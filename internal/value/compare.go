package value

import (
	"cmp"
	"math"
	"strings"
)

// Compare orders two numbers or two strings; ok is false for any other pair. Every
// operator and built-in that orders values of type any goes through it.
//
// Two long ids are compared by their digits. Any other numbers are compared
// as doubles, with nan below them all.
func Compare(a, b Value) (order int, ok bool) {
	if a.Kind() == KindString && b.Kind() == KindString {
		return strings.Compare(a.Str(), b.Str()), true
	}
	x, aIsNumber := a.Number()
	y, bIsNumber := b.Number()
	if x != y || !a.IsLongID() || !b.IsLongID() {
		return cmp.Compare(x, y), aIsNumber && bIsNumber
	}
	// They round to one double, so they have one sign.
	p, q := a.Spelling(), b.Spelling()
	order = cmp.Or(cmp.Compare(len(p), len(q)), strings.Compare(p, q))
	if x < 0 {
		order = -order
	}
	return order, true
}

// IsLongID reports whether v is a whole number that is spelled with more digits than its double can tell apart.
func (v Value) IsLongID() bool {
	const exactBelow = 1 << 53
	text := v.Spelling()
	return text != "" && math.Abs(v.Double()) >= exactBelow && !strings.ContainsAny(text, ".eE")
}

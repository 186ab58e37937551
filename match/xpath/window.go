package xpath

import "math"

// A window is a predicate that keeps a range of positions, such as [2], [last()] or [position() > 1].
// It is applied by arithmetic, without a look at the nodes.
type window struct {
	min, max               int // bounds of position()
	minFromEnd, maxFromEnd int // bounds of position() - last()
}

// unbounded is more than any position, and small enough to add to.
const unbounded = math.MaxInt / 4

func wholeWindow() window {
	return window{min: 1, max: unbounded, minFromEnd: -unbounded, maxFromEnd: 0}
}

// earliestWindow keeps the node of an axis that comes first in the document.
func earliestWindow(a axis) window {
	w := wholeWindow()
	if a.isReverse() {
		w.minFromEnd = 0
	} else {
		w.max = 1
	}
	return w
}

// reach returns how many nodes of an axis must be known to apply w.
func (w window) reach() int {
	if w.minFromEnd != -unbounded || w.maxFromEnd != 0 {
		return unbounded
	}
	return w.max
}

// indexes returns the part of size nodes, which are in document order, that w keeps.
func (w window) indexes(size int, reverse bool) (from, to int) {
	first := max(w.min, size+w.minFromEnd)
	last := min(w.max, size+w.maxFromEnd)
	switch {
	case first > last:
		return 0, 0
	case reverse:
		return size - last, size - first + 1
	}
	return first - 1, last
}

// trim shortens runs, in place, to the candidates that w keeps.
func (w window) trim(runs []run, reverse bool) {
	size := 0
	for _, r := range runs {
		size += r.to - r.from
	}
	from, to := w.indexes(size, reverse)
	for i, r := range runs {
		length := r.to - r.from
		runs[i] = run{r.from + min(max(from, 0), length), r.from + min(max(to, 0), length)}
		from -= length
		to -= length
	}
}

// narrow adds a condition to w, if it compares position() with a bound that asBound can read.
func (w *window) narrow(condition expr) bool {
	comparison, ok := condition.(*binary)
	if !ok {
		return false
	}
	op := comparison.op
	bound := comparison.right
	if isCallOf(bound, "position") {
		op = op.mirrored()
		bound = comparison.left
	} else if !isCallOf(comparison.left, "position") {
		return false
	}
	n, fromEnd, ok := asBound(bound)
	if !ok {
		return false
	}
	low, high := &w.min, &w.max
	if fromEnd {
		low, high = &w.minFromEnd, &w.maxFromEnd
	}
	switch op {
	case opEqual:
		*low, *high = max(*low, n), min(*high, n)
	case opLess:
		*high = min(*high, n-1)
	case opLessOrEqual:
		*high = min(*high, n)
	case opGreater:
		*low = max(*low, n+1)
	case opGreaterOrEqual:
		*low = max(*low, n)
	default:
		return false
	}
	return true
}

// asBound reads e as a whole number n, or as last() + n.
func asBound(e expr) (n int, fromEnd, ok bool) {
	if isCallOf(e, "last") {
		return 0, true, true
	}
	if b, ok := e.(*binary); ok && b.op == opSubtract && isCallOf(b.left, "last") {
		n, ok = asWholeNumber(b.right)
		return -n, true, ok
	}
	n, ok = asWholeNumber(e)
	return n, false, ok
}

func asWholeNumber(e expr) (int, bool) {
	n, ok := e.(numberLiteral)
	if !ok || n >= unbounded/2 || float64(n) != math.Trunc(float64(n)) {
		return 0, false
	}
	return int(n), true
}

func isCallOf(e expr, name string) bool {
	c, ok := e.(*call)
	return ok && c.function.name == name
}

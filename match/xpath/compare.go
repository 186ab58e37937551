package xpath

import (
	"math"
	"slices"
)

// compileComparison compiles =, !=, <, <=, > or >=. A comparison with a node-set holds if it does for any node.
func compileComparison(op operator, left, right expr) boolFunc {
	if right.resultType() == nodeSetType && left.resultType() != nodeSetType {
		return compileComparison(op.mirrored(), right, left)
	}
	either := func(v valueType) bool { return left.resultType() == v || right.resultType() == v }
	isEquality := op == opEqual || op == opNotEqual
	switch {
	case either(booleanType) && (isEquality || either(nodeSetType)):
		return compareNumbers(op, boolAsNumber(compileBool(left)), boolAsNumber(compileBool(right)))
	case right.resultType() == nodeSetType:
		return compareSets(op, compileNodes(left, allNodes), compileNodes(right, allNodes))
	case left.resultType() == nodeSetType && isEquality && right.resultType() == stringType:
		return compareEach(left, compileString(right), func(a, b string) bool { return (a == b) == (op == opEqual) })
	case left.resultType() == nodeSetType:
		holds := func(value string, n float64) bool { return op.holds(parseNumber(value), n) }
		return compareEach(left, compileNumber(right), holds)
	case isEquality && !either(numberType):
		a, b := compileString(left), compileString(right)
		return func(t *Tree, c context) bool { return (a(t, c) == b(t, c)) == (op == opEqual) }
	}
	return compareNumbers(op, compileNumber(left), compileNumber(right))
}

func compareNumbers(op operator, left, right numberFunc) boolFunc {
	return func(t *Tree, c context) bool { return op.holds(left(t, c), right(t, c)) }
}

func (op operator) holds(a, b float64) bool {
	switch op {
	case opEqual:
		return a == b
	case opNotEqual:
		return a != b
	case opLess:
		return a < b
	case opLessOrEqual:
		return a <= b
	case opGreater:
		return a > b
	}
	return a >= b
}

// compareEach compiles a comparison of the nodes of set with one string or number.
func compareEach[T string | float64](set expr, other func(*Tree, context) T, holds func(string, T) bool) boolFunc {
	nodes := compileNodes(set, allNodes)
	return func(t *Tree, c context) bool {
		defer t.release(t.mark())
		operand := other(t, c)
		for _, n := range nodes(t, c) {
			if holds(t.stringValue(n), operand) {
				return true
			}
		}
		return false
	}
}

// compareSets compiles a comparison of two node-sets, which does not try every pair.
func compareSets(op operator, left, right nodesFunc) boolFunc {
	return func(t *Tree, c context) bool {
		defer t.release(t.mark())
		a, b := left(t, c), right(t, c)
		switch {
		case len(a) == 0 || len(b) == 0:
			return false
		case op == opEqual:
			return t.shareValue(a, b)
		case op == opNotEqual:
			// Some pair differs unless all the values are one.
			value := t.stringValue(a[0])
			differs := func(n Node) bool { return t.stringValue(n) != value }
			return slices.ContainsFunc(b, differs) || slices.ContainsFunc(a, differs)
		}
		leastA, greatestA := t.extremes(a)
		leastB, greatestB := t.extremes(b)
		return op.holds(leastA, greatestB) || op.holds(greatestA, leastB)
	}
}

func (t *Tree) shareValue(a, b []Node) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	values := map[string]bool{}
	for _, n := range a {
		values[t.stringValue(n)] = true
	}
	return slices.ContainsFunc(b, func(n Node) bool { return values[t.stringValue(n)] })
}

// extremes returns the least and the greatest of the numbers that nodes hold. Both are NaN if none holds one.
func (t *Tree) extremes(nodes []Node) (least, greatest float64) {
	least, greatest = math.NaN(), math.NaN()
	for _, node := range nodes {
		n := parseNumber(t.stringValue(node))
		if n < least || math.IsNaN(least) {
			least = n
		}
		if n > greatest || math.IsNaN(greatest) {
			greatest = n
		}
	}
	return least, greatest
}

package xpath

import (
	"math"
	"strconv"
	"strings"
)

// A context is what an expression is evaluated against.
type context struct {
	node           Node
	position, size int
}

// These are compiled expressions of each type. The nodes of a nodesFunc are in document order, each once, and must not
// be changed; they last until the stack is released. The other three leave the stack as they found it.
type (
	nodesFunc  func(*Tree, context) []Node
	stringFunc func(*Tree, context) string
	numberFunc func(*Tree, context) float64
	boolFunc   func(*Tree, context) bool
)

// compileString compiles an expression of any type, converted as by string().
func compileString(e expr) stringFunc {
	switch e.resultType() {
	case nodeSetType:
		return ofFirstNode(e, (*Tree).stringValue)
	case numberType:
		number := compileNumber(e)
		return func(t *Tree, c context) string { return formatNumber(number(t, c)) }
	case booleanType:
		holds := compileBool(e)
		return func(t *Tree, c context) string { return strconv.FormatBool(holds(t, c)) }
	}
	if literal, ok := e.(stringLiteral); ok {
		return func(*Tree, context) string { return string(literal) }
	}
	return compileStringCall(e.(*call))
}

// ofFirstNode compiles a reading of the first node of a set. An empty set gives "".
func ofFirstNode(e expr, read func(*Tree, Node) string) stringFunc {
	first := compileNodes(e, firstNode)
	return func(t *Tree, c context) string {
		defer t.release(t.mark())
		if nodes := first(t, c); len(nodes) > 0 {
			return read(t, nodes[0])
		}
		return ""
	}
}

// compileNumber compiles an expression of any type, converted as by number().
func compileNumber(e expr) numberFunc {
	switch e.resultType() {
	case nodeSetType, stringType:
		text := compileString(e)
		return func(t *Tree, c context) float64 { return parseNumber(text(t, c)) }
	case booleanType:
		return boolAsNumber(compileBool(e))
	}
	switch e := e.(type) {
	case numberLiteral:
		return func(*Tree, context) float64 { return float64(e) }
	case *negation:
		operand := compileNumber(e.operand)
		return func(t *Tree, c context) float64 { return -operand(t, c) }
	case *binary:
		left, right := compileNumber(e.left), compileNumber(e.right)
		return func(t *Tree, c context) float64 { return e.op.calculate(left(t, c), right(t, c)) }
	}
	return compileNumberCall(e.(*call))
}

func boolAsNumber(holds boolFunc) numberFunc {
	return func(t *Tree, c context) float64 {
		if holds(t, c) {
			return 1
		}
		return 0
	}
}

func (op operator) calculate(a, b float64) float64 {
	switch op {
	case opAdd:
		return a + b
	case opSubtract:
		return a - b
	case opMultiply:
		return a * b
	case opDivide:
		return a / b
	}
	return math.Mod(a, b)
}

// compileBool compiles an expression of any type, converted as by boolean().
func compileBool(e expr) boolFunc {
	switch e.resultType() {
	case nodeSetType:
		first := compileNodes(e, firstNode)
		return func(t *Tree, c context) bool {
			defer t.release(t.mark())
			return len(first(t, c)) > 0
		}
	case stringType:
		text := compileString(e)
		return func(t *Tree, c context) bool { return text(t, c) != "" }
	case numberType:
		number := compileNumber(e)
		return func(t *Tree, c context) bool {
			n := number(t, c)
			return n != 0 && !math.IsNaN(n)
		}
	}
	b, ok := e.(*binary)
	switch {
	case !ok:
		return compileBoolCall(e.(*call))
	case b.op != opAnd && b.op != opOr:
		return compileComparison(b.op, b.left, b.right)
	}
	left, right := compileBool(b.left), compileBool(b.right)
	if b.op == opAnd {
		return func(t *Tree, c context) bool { return left(t, c) && right(t, c) }
	}
	return func(t *Tree, c context) bool { return left(t, c) || right(t, c) }
}

// isSpace reports whether r is white space to XPath, for which a no-break space is not.
func isSpace(r rune) bool { return r == ' ' || r == '\t' || r == '\n' || r == '\r' }

// parseNumber reads an optional minus and digits with at most one point. Anything else is NaN.
func parseNumber(text string) float64 {
	text = strings.TrimFunc(text, isSpace)
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || numberLength(digits) != len(digits) {
		return math.NaN()
	}
	n, _ := strconv.ParseFloat(text, 64) // too many digits give an infinity, as they should
	return n
}

// formatNumber writes n with no exponent, and with as few digits as tell it from its neighbours.
func formatNumber(n float64) string {
	switch {
	case n == 0:
		return "0" // for negative zero too
	case math.IsInf(n, 1):
		return "Infinity"
	case math.IsInf(n, -1):
		return "-Infinity"
	}
	return strconv.FormatFloat(n, 'f', -1, 64)
}

package interp

import (
	"math"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// The operators on any follow the checker's rules, on the kinds that the values turn out to have.

// unwanted is the error for a value of type any that is not what its place needs.
func unwanted(v value.Value, wanted string) *diag.Error {
	return diag.Errorf("expected %s, found %s", wanted, value.Describe(v)).Hintf("%s", conversionHint(v, wanted))
}

// nullHint names no function, since the null has most likely come from the one that it would name.
const nullHint = "keep it in a variable x of its own, and give it a stand-in: x != null ? x : "

func conversionHint(v value.Value, wanted string) string {
	wantsNumber := strings.Contains(wanted, "int") || strings.Contains(wanted, "double") ||
		strings.Contains(wanted, "number")
	switch kind := v.Kind(); {
	case kind == value.KindNull && wantsNumber:
		return nullHint + "0"
	case kind == value.KindNull && strings.HasPrefix(wanted, "a string"):
		return nullHint + `""`
	case kind == value.KindNull:
		return "test it first with x != null; for a list that may be missing, write as_list(x)"
	case kind == value.KindString && wantsNumber:
		return "to read a number from text, write number(s) or int(s)"
	case kind == value.KindDouble && wantsNumber:
		return "convert it with int(...), or start the variable as a double, such as 0.0"
	case strings.HasPrefix(wanted, "a string"):
		return "convert it with string(...)"
	}
	return ""
}

func isWhole(v value.Value) bool { return v.Kind() == value.KindInt || v.Kind() == value.KindBool }

func isNaN(v value.Value) bool { return v.Kind() == value.KindDouble && math.IsNaN(v.Double()) }

func (m *machine) number(v value.Value, pos diag.Pos) float64 {
	f, ok := v.Number()
	if !ok {
		m.fail(pos, unwanted(v, "a number"))
	}
	return f
}

func (m *machine) dynamicOperator(expr ir.Expr) func() value.Value {
	if x, ok := expr.(*ir.Binary); ok {
		return m.dynamicArithmetic(x)
	}
	a := m.value(expr.(*ir.Unary).X)
	pos := expr.Info().Pos
	return func() value.Value {
		v := a.get()
		if isWhole(v) {
			return value.Int(m.wrap(-int64(v.Int()), pos))
		}
		return value.Double(-m.number(v, pos))
	}
}

// dynamicArithmetic puts the operands in cells, and lets the typed operator for their kinds do the work.
func (m *machine) dynamicArithmetic(x *ir.Binary) func() value.Value {
	// Whether a number from JSON is an int depends on the page, so the program's writer may not have meant one.
	// This comes first, since building the operands may change m.truncated.
	watchRemainder := x.Op == token.Slash && m.readsJSON && x != m.truncated
	a, b := m.value(x.X), m.value(x.Y)
	var left, right value.Value
	ints := m.intArithmetic(x.Op, intOperand{cell: &left}, intOperand{cell: &right}, x.Pos)
	doubles := m.doubleArithmetic(x.Op, doubleOperand{cell: &left}, doubleOperand{cell: &right}, x.Pos)
	strings := m.join(valueOperand{cell: &left}, []valueOperand{{cell: &right}}, false, x.Pos)
	return func() value.Value {
		// An operand may run this same operator again, by recursion, so the cells are set last.
		first := a.get()
		second := b.get()
		left = first
		right = second
		switch {
		case isWhole(left) && isWhole(right):
			n := ints()
			if watchRemainder && left.Int()%right.Int() != 0 && !m.doubted[x.Pos] {
				m.doubt(x.Pos, lostRemainder(left.Int(), right.Int()))
			}
			return value.Int(n)
		case x.Op == token.Plus && left.Kind() == value.KindString:
			return strings()
		case x.Op == token.Plus && right.Kind() == value.KindString:
			left = value.String(left.String())
			return strings()
		}
		left, right = value.Double(m.number(left, x.Pos)), value.Double(m.number(right, x.Pos))
		return value.Double(doubles())
	}
}

func lostRemainder(a, b int32) *diag.Error {
	return diag.Errorf("%d / %d is %d, since whole numbers divide without a fraction", a, b, a/b).
		Hintf("to keep it, write double(...) around either side; to drop it on purpose, int(...) around the whole")
}

func (m *machine) dynamicCondition(x ir.Expr) func() bool {
	a := m.value(x)
	return func() bool {
		v := a.get()
		n, ok := v.Number()
		if !ok && v.Kind() != value.KindNull {
			const hint = `only a number or null is a condition; write x != null, x != "" or length(x) > 0`
			m.fail(x.Info().Pos, unwanted(v, "a number").Hintf(hint))
		}
		return n != 0
	}
}

func (m *machine) dynamicComparison(x *ir.Binary) func() bool {
	a, b := m.value(x.X), m.value(x.Y)
	equality := x.Op == token.Equal || x.Op == token.NotEqual
	return func() bool {
		left, right := a.get(), b.get()
		order, ordered := value.Compare(left, right)
		both := func(kind value.Kind) bool { return left.Kind() == kind && right.Kind() == kind }
		switch {
		case ordered && (isNaN(left) || isNaN(right)):
			return x.Op == token.NotEqual
		case ordered:
			return holds(x.Op, float64(order), 0)
		case equality && both(value.KindElement):
			return (left.Element() == right.Element()) == (x.Op == token.Equal)
		case equality && (left.Kind() == value.KindNull || right.Kind() == value.KindNull):
			return both(value.KindNull) == (x.Op == token.Equal)
		}
		err := diag.Errorf("cannot compare %s with %s using '%s'", value.Describe(left), value.Describe(right), x.Op)
		err.Hintf("give both one type, with number(...) or string(...)")
		if left.Kind() == value.KindNull || right.Kind() == value.KindNull {
			err.Hintf("null has no order; test for it first, with x != null")
		}
		m.fail(x.Pos, err)
		return false
	}
}

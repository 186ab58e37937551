package interp

import (
	"math"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

func isArithmetic(op token.Kind) bool {
	return op == token.Plus || op == token.Minus || op == token.Star || op == token.Slash || op == token.Percent
}

// int builds an expression whose type is int, or any where an int is wanted.
func (m *machine) int(expr ir.Expr) intOperand {
	if kindOf(expr) == value.KindInt {
		if cell := m.cellOf(expr); cell != nil {
			return intOperand{cell: cell}
		}
		if eval := m.intClosure(expr); eval != nil {
			return intOperand{eval: eval}
		}
	}
	v := m.valueAs(expr, value.KindInt.Type()).eval
	return intOperand{eval: func() int32 { return v().Int() }}
}

// intClosure returns nil for the expressions that gain nothing from a closure of their own.
func (m *machine) intClosure(expr ir.Expr) func() int32 {
	switch x := expr.(type) {
	case *ir.Call:
		site := m.callSite(x)
		return func() int32 { return site.call().Int() }
	case *ir.Unary:
		if x.Op == token.Minus {
			a := m.int(x.X)
			return func() int32 { return m.wrap(-int64(a.get()), x.Pos) }
		}
	case *ir.Binary:
		if isArithmetic(x.Op) {
			return m.intBinary(x)
		}
	case *ir.Builtin:
		if x.Func.Name != "length" || kindOf(x.Args[0]) != value.KindTable {
			return nil
		}
		// The length of a table has a path of its own, since most loops over a list test it.
		t := m.value(x.Args[0])
		return func() int32 { return int32(t.get().Table().Len()) }
	case *ir.Exists:
	default:
		return nil
	}
	cond := m.condition(expr)
	return func() int32 { return value.Truth(cond()).Int() }
}

func (m *machine) intBinary(x *ir.Binary) func() int32 {
	a := m.int(x.X)
	// A constant above zero can neither fail a division nor overflow it.
	if literal, ok := x.Y.(*ir.Const); ok && literal.Value.Int() > 0 {
		n := literal.Value.Int()
		switch x.Op {
		case token.Slash:
			return func() int32 { return a.get() / n }
		case token.Percent:
			return func() int32 { return a.get() % n }
		}
	}
	return m.intArithmetic(x.Op, a, m.int(x.Y), x.Pos)
}

//go:noinline
func (m *machine) intArithmetic(op token.Kind, a, b intOperand, pos diag.Pos) func() int32 {
	if x, y := a.cell, b.cell; x != nil && y != nil {
		switch op {
		case token.Plus:
			return func() int32 { return m.wrap(int64(x.Int())+int64(y.Int()), pos) }
		case token.Minus:
			return func() int32 { return m.wrap(int64(x.Int())-int64(y.Int()), pos) }
		case token.Star:
			return func() int32 { return m.wrap(int64(x.Int())*int64(y.Int()), pos) }
		}
	}
	switch op {
	case token.Plus:
		return func() int32 { return m.wrap(int64(a.get())+int64(b.get()), pos) }
	case token.Minus:
		return func() int32 { return m.wrap(int64(a.get())-int64(b.get()), pos) }
	case token.Star:
		return func() int32 { return m.wrap(int64(a.get())*int64(b.get()), pos) }
	case token.Slash:
		return func() int32 {
			x, y := a.get(), b.get()
			if y == 0 {
				m.divisionByZero(pos)
			}
			return m.wrap(int64(x)/int64(y), pos)
		}
	}
	return func() int32 {
		x, y := a.get(), b.get()
		if y == 0 {
			m.divisionByZero(pos)
		}
		return x % y
	}
}

func (m *machine) divisionByZero(pos diag.Pos) {
	m.fail(pos, diag.Errorf("division by zero"))
}

// double builds an expression whose type is double, or int or any where a double is wanted.
func (m *machine) double(expr ir.Expr) doubleOperand {
	switch kindOf(expr) {
	case value.KindInt:
		if x, ok := expr.(*ir.Const); ok {
			promoted := value.Double(float64(x.Value.Int()))
			return doubleOperand{cell: &promoted}
		}
		n := m.int(expr)
		return doubleOperand{eval: func() float64 { return float64(n.get()) }}
	case value.KindDouble:
		if cell := m.cellOf(expr); cell != nil {
			return doubleOperand{cell: cell}
		}
		if eval := m.doubleClosure(expr); eval != nil {
			return doubleOperand{eval: eval}
		}
	}
	v := m.valueAs(expr, value.KindDouble.Type()).eval
	return doubleOperand{eval: func() float64 { return v().Double() }}
}

// doubleClosure is intClosure for a double.
func (m *machine) doubleClosure(expr ir.Expr) func() float64 {
	switch x := expr.(type) {
	case *ir.Index:
		e := m.entry(x)
		return func() float64 { return e.read().Double() }
	case *ir.Unary:
		a := m.double(x.X)
		return func() float64 { return -a.get() }
	case *ir.Binary:
		return m.doubleArithmetic(x.Op, m.double(x.X), m.double(x.Y), x.Pos)
	}
	return nil
}

//go:noinline
func (m *machine) doubleArithmetic(op token.Kind, a, b doubleOperand, pos diag.Pos) func() float64 {
	if x, y := a.cell, b.cell; x != nil && y != nil {
		switch op {
		case token.Plus:
			return func() float64 { return x.Double() + y.Double() }
		case token.Minus:
			return func() float64 { return x.Double() - y.Double() }
		case token.Star:
			return func() float64 { return x.Double() * y.Double() }
		}
	}
	switch op {
	case token.Plus:
		return func() float64 { return a.get() + b.get() }
	case token.Minus:
		return func() float64 { return a.get() - b.get() }
	case token.Star:
		return func() float64 { return a.get() * b.get() }
	}
	return func() float64 {
		x, y := a.get(), b.get()
		if y == 0 {
			m.divisionByZero(pos)
		}
		if op == token.Slash {
			return x / y
		}
		return math.Mod(x, y)
	}
}

package interp

import (
	"strings"

	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// condition builds an expression whose truth is all that matters.
func (m *machine) condition(expr ir.Expr) func() bool {
	switch x := expr.(type) {
	case *ir.Exists:
		lookup := m.lookup(x.Entry)
		return func() bool { return lookup().Exists() }
	case *ir.Unary:
		if x.Op == token.Not {
			a := m.condition(x.X)
			return func() bool { return !a() }
		}
	case *ir.Binary:
		if !isArithmetic(x.Op) {
			return m.binaryCondition(x)
		}
	}
	switch kindOf(expr) {
	case value.KindInt:
		n := m.int(expr)
		return func() bool { return n.get() != 0 }
	case value.KindDouble:
		f := m.double(expr)
		return func() bool { return f.get() != 0 }
	}
	return m.dynamicCondition(expr)
}

func (m *machine) binaryCondition(x *ir.Binary) func() bool {
	switch x.Op {
	case token.And:
		a, b := m.condition(x.X), m.condition(x.Y)
		return func() bool { return a() && b() }
	case token.Or:
		a, b := m.condition(x.X), m.condition(x.Y)
		return func() bool { return a() || b() }
	case token.In:
		return m.membership(x)
	case token.Match, token.NotMatch:
		s := m.valueAs(x.X, value.KindString.Type())
		re := m.valueAs(x.Y, value.KindRegex.Type())
		want := x.Op == token.Match
		return func() bool {
			text := s.get().Str()
			regex := re.get().Regex()
			m.pasted.note(regex, text)
			return regex.Matches(text) == want
		}
	}
	switch left, right := kindOf(x.X), kindOf(x.Y); {
	case left == value.KindAny || right == value.KindAny || left == value.KindElement:
		return m.dynamicComparison(x)
	case left == value.KindString:
		return stringComparison(x.Op, m.value(x.X), m.value(x.Y))
	case left == value.KindInt && right == value.KindInt:
		return intComparison(x.Op, m.int(x.X), m.int(x.Y))
	}
	return doubleComparison(x.Op, m.double(x.X), m.double(x.Y))
}

// The next two are spelt out, since a generic version would call get and not inline it.

func intComparison(op token.Kind, a, b intOperand) func() bool {
	if x, y := a.cell, b.cell; x != nil && y != nil {
		switch op {
		case token.Less:
			return func() bool { return x.Int() < y.Int() }
		case token.LessEqual:
			return func() bool { return x.Int() <= y.Int() }
		case token.Equal:
			return func() bool { return x.Int() == y.Int() }
		}
	}
	switch op {
	case token.Less:
		return func() bool { return a.get() < b.get() }
	case token.Greater:
		return func() bool { return a.get() > b.get() }
	case token.LessEqual:
		return func() bool { return a.get() <= b.get() }
	case token.GreaterEqual:
		return func() bool { return a.get() >= b.get() }
	case token.Equal:
		return func() bool { return a.get() == b.get() }
	}
	return func() bool { return a.get() != b.get() }
}

func doubleComparison(op token.Kind, a, b doubleOperand) func() bool {
	switch op {
	case token.Less:
		return func() bool { return a.get() < b.get() }
	case token.Greater:
		return func() bool { return a.get() > b.get() }
	case token.LessEqual:
		return func() bool { return a.get() <= b.get() }
	case token.GreaterEqual:
		return func() bool { return a.get() >= b.get() }
	case token.Equal:
		return func() bool { return a.get() == b.get() }
	}
	return func() bool { return a.get() != b.get() }
}

//go:noinline
func stringComparison(op token.Kind, a, b valueOperand) func() bool {
	switch op {
	case token.Equal:
		return func() bool { return a.get().Str() == b.get().Str() }
	case token.NotEqual:
		return func() bool { return a.get().Str() != b.get().Str() }
	}
	return func() bool { return holds(op, float64(strings.Compare(a.get().Str(), b.get().Str())), 0) }
}

// holds reports whether x op y.
func holds(op token.Kind, x, y float64) bool {
	switch op {
	case token.Less:
		return x < y
	case token.Greater:
		return x > y
	case token.LessEqual:
		return x <= y
	case token.GreaterEqual:
		return x >= y
	case token.Equal:
		return x == y
	}
	return x != y
}

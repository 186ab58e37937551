package interp

import (
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

// An operand is a built expression. A variable or a constant is a cell that its
// user reads in place, which saves a call; anything else is a closure.
//
// The small functions that build hot closures are marked go:noinline. Where Go
// inlines such a function, it no longer inlines get into the closures.
type (
	intOperand struct {
		cell *value.Value
		eval func() int32
	}
	doubleOperand struct {
		cell *value.Value
		eval func() float64
	}
	valueOperand struct {
		cell *value.Value
		eval func() value.Value
	}
)

func (o intOperand) get() int32 {
	if o.cell != nil {
		return o.cell.Int()
	}
	return o.eval()
}

func (o doubleOperand) get() float64 {
	if o.cell != nil {
		return o.cell.Double()
	}
	return o.eval()
}

func (o valueOperand) get() value.Value {
	if o.cell != nil {
		return *o.cell
	}
	return o.eval()
}

// A temporary is a cell of the evaluator's own, standing in for an expression.
type temporary struct {
	ir.Node
	cell value.Value
}

// cellOf returns the cell that x reads, or nil.
func (m *machine) cellOf(x ir.Expr) *value.Value {
	switch x := x.(type) {
	case *ir.Load:
		return m.cell(x.Var)
	case *ir.Const:
		return &x.Value
	case *temporary:
		return &x.cell
	}
	return nil
}

func kindOf(x ir.Expr) value.Kind { return x.Info().Type.Kind() }

// valueAs builds x, converted to the type that its place wants.
func (m *machine) valueAs(x ir.Expr, want value.Type) valueOperand {
	switch have := x.Info().Type; {
	case have == want || want.Kind() == value.KindAny:
		return m.value(x)
	case have.Kind() == value.KindInt:
		f := m.double(x)
		return valueOperand{eval: func() value.Value { return value.Double(f.get()) }}
	}
	return m.checked(x, want, "")
}

// checked builds x, an any, with the run-time check that it has the type want.
// If that fails, the advice is added to the hint.
func (m *machine) checked(x ir.Expr, want value.Type, advice string) valueOperand {
	dynamic := m.value(x)
	pos := x.Info().Pos
	return valueOperand{eval: func() value.Value {
		v := dynamic.get()
		converted, ok := value.Convert(v, want)
		if !ok {
			err := unwanted(v, diag.Article(want.String()))
			m.fail(pos, err.Hintf("%s", strings.TrimSpace(err.Hint+"\n"+advice)))
		}
		return converted
	}}
}

// value builds an expression of any type.
func (m *machine) value(expr ir.Expr) valueOperand {
	if cell := m.cellOf(expr); cell != nil {
		return valueOperand{cell: cell}
	}
	return valueOperand{eval: m.valueClosure(expr)}
}

func (m *machine) valueClosure(expr ir.Expr) func() value.Value {
	switch x := expr.(type) {
	case *ir.Table:
		return m.tableLiteral(x)
	case *ir.Index:
		return m.index(x)
	case *ir.Builtin:
		return m.builtinCall(x)
	case *ir.Call:
		site := m.callSite(x)
		return func() value.Value { return *site.call() }
	case *ir.Conditional:
		cond := m.condition(x.Cond)
		then := m.valueAs(x.Then, x.Type)
		otherwise := m.valueAs(x.Else, x.Type)
		return func() value.Value {
			if cond() {
				return then.get()
			}
			return otherwise.get()
		}
	}
	// What is left is an operator.
	switch kindOf(expr) {
	case value.KindInt:
		n := m.int(expr)
		return func() value.Value { return value.Int(n.get()) }
	case value.KindDouble:
		f := m.double(expr)
		return func() value.Value { return value.Double(f.get()) }
	case value.KindString:
		return m.concatenation(expr.(*ir.Binary), nil)
	}
	return m.dynamicOperator(expr)
}

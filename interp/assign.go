package interp

import (
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

func (m *machine) assignment(s *ir.Assign) stmt {
	if target, ok := s.Target.(*ir.Index); ok {
		if s.Op == token.Assign {
			return m.store(target, s.Value)
		}
		return m.update(s, target)
	}
	v := s.Target.(*ir.Load).Var
	if s.Op == token.Assign {
		return m.set(m.cell(v), v.Type, s.Value, proceed)
	}
	return m.set(m.cell(v), v.Type, combine(s, s.Target, s.Value), proceed)
}

// combine returns the expression old op operand of a compound assignment.
func combine(s *ir.Assign, old, operand ir.Expr) ir.Expr {
	node := ir.Node{Pos: s.Pos, Type: s.Combined}
	if s.Steps && s.Op == token.Plus && kindOf(old) == value.KindAny {
		// Subtracting -1 refuses a string, which adding 1 would extend.
		minusOne := &ir.Const{Node: *operand.Info(), Value: value.Int(-1)}
		return &ir.Binary{Node: node, Op: token.Minus, X: old, Y: minusOne}
	}
	return &ir.Binary{Node: node, Op: s.Op, X: old, Y: operand}
}

// set builds the statement that gives a cell of type typ the value x, and then returns the flow then.
// A sum is the commonest value, so it is worked out in the same closure.
func (m *machine) set(cell *value.Value, typ value.Type, x ir.Expr, then flow) stmt {
	switch typ.Kind() {
	case value.KindInt:
		if sum := asSum(x, value.KindInt); sum != nil {
			a, b := m.int(sum.X), m.int(sum.Y)
			pos := sum.Pos
			return func() flow {
				cell.SetInt(m.wrap(int64(a.get())+int64(b.get()), pos))
				return then
			}
		}
		n := m.int(x)
		return func() flow {
			cell.SetInt(n.get())
			return then
		}
	case value.KindDouble:
		if sum := asSum(x, value.KindDouble); sum != nil {
			a, b := m.double(sum.X), m.double(sum.Y)
			return func() flow {
				cell.SetDouble(a.get() + b.get())
				return then
			}
		}
		f := m.double(x)
		return func() flow {
			cell.SetDouble(f.get())
			return then
		}
	}
	var v valueOperand
	if sum := asSum(x, value.KindString); sum != nil {
		v.eval = m.concatenation(sum, cell)
	} else {
		v = m.valueAs(x, typ)
	}
	return func() flow {
		*cell = v.get()
		return then
	}
}

// asSum returns x if it is a + b with a result of the given kind, or else nil.
func asSum(x ir.Expr, kind value.Kind) *ir.Binary {
	if sum, ok := x.(*ir.Binary); ok && sum.Op == token.Plus && kindOf(sum) == kind {
		return sum
	}
	return nil
}

// target builds an entry that is stored into. The tables on the way to it are made if they are missing.
func (m *machine) target(x *ir.Index) *entry {
	return &entry{m, m.container(x.Table), m.key(x.Key), x.Pos}
}

// container builds a table that is stored into.
func (m *machine) container(x ir.Expr) valueOperand {
	var table valueOperand
	if index, ok := x.(*ir.Index); ok {
		table.eval = m.ensure(m.target(index))
	} else {
		table = m.value(x)
	}
	if kindOf(x) == value.KindTable {
		return table
	}
	return valueOperand{eval: func() value.Value {
		v := table.get()
		if v.Kind() != value.KindTable {
			m.fail(x.Info().Pos, unwanted(v, "a table to store into"))
		}
		return v
	}}
}

// ensure builds the value of e, which becomes an empty table if it is missing.
//
//go:noinline
func (m *machine) ensure(e *entry) func() value.Value {
	return func() value.Value {
		t, key, place := e.find()
		if place != nil {
			return *place
		}
		// The checker rules out other kinds, unless an any has hidden the type of t from it.
		if kind := t.Elem().Kind(); kind != value.KindTable && kind != value.KindAny {
			const format = "cannot make a table under the key %s of %s"
			err := diag.Errorf(format, diag.Quote(key.String()), value.Describe(t.Value()))
			e.m.fail(e.pos, err.Hintf("a table made by record() holds values of any type"))
		}
		inner := value.NewTable(t.Elem().Elem()).Value()
		e.add(t, key, inner)
		return inner
	}
}

// fit converts v for t, whose type any has hidden from the checker.
func (e *entry) fit(t *value.Table, v value.Value) value.Value {
	fitted, err := t.Fit(v)
	if err != nil {
		e.m.fail(e.pos, err)
	}
	return fitted
}

// store builds t[k] = x. The value comes first, so that it does not see the tables that the store makes.
func (m *machine) store(target *ir.Index, x ir.Expr) stmt {
	e := m.target(target)
	dynamic := kindOf(target) == value.KindAny
	var src valueOperand
	if kindOf(x) == value.KindAny && !dynamic {
		src = m.checked(x, target.Type, "to mix types in one table, start from record() in place of {}")
	} else {
		src = m.valueAs(x, target.Type)
	}
	return func() flow {
		v := src.get()
		t, key, place := e.find()
		if dynamic {
			v = e.fit(t, v)
		}
		if place != nil {
			*place = v
		} else {
			e.add(t, key, v)
		}
		return proceed
	}
}

// update builds t[k] op= x, where a missing entry starts from zero.
func (m *machine) update(s *ir.Assign, target *ir.Index) stmt {
	e := m.target(target)
	if s.Op == token.Plus && s.Combined.Kind() == value.KindInt {
		return m.count(s, e)
	}
	old := &temporary{Node: target.Node}
	operand := &temporary{Node: *s.Value.Info()}
	src := m.value(s.Value)
	combined := m.valueAs(combine(s, old, operand), target.Type)
	dynamic := kindOf(target) == value.KindAny
	return func() flow {
		v := src.get()
		t, key, place := e.find()
		operand.cell = v
		if place != nil {
			old.cell = *place
		} else {
			old.cell = e.startingValue(t, key, v)
		}
		v = combined.get()
		if dynamic {
			v = e.fit(t, v)
		}
		if place != nil {
			*place = v
		} else {
			e.add(t, key, v)
		}
		return proceed
	}
}

// startingValue returns the value that a missing entry of t has before operand is applied to it.
func (e *entry) startingValue(t *value.Table, key value.Key, operand value.Value) value.Value {
	_, isNumber := operand.Number()
	switch elem := t.Elem().Kind(); {
	case elem == value.KindString && isNumber: // Counting to three would give "111".
		err := diag.Errorf("cannot start a count under the key %s of a table string", diag.Quote(key.String()))
		e.m.fail(e.pos, err.Hintf("to keep numbers beside text, start from record() in place of {}; "+
			"to append the number as text, write string(...)"))
	case elem != value.KindAny:
		return value.Zero(t.Elem())
	case operand.Kind() == value.KindString:
		return value.String("")
	}
	return value.Int(0)
}

// count is update for the commonest case, adding an int to an int.
func (m *machine) count(s *ir.Assign, e *entry) stmt {
	step := m.int(s.Value)
	return func() flow {
		n := step.get()
		if t, key, place := e.find(); place != nil {
			place.SetInt(m.wrap(int64(place.Int())+int64(n), s.Pos))
		} else {
			e.add(t, key, value.Int(n))
		}
		return proceed
	}
}

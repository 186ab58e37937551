package interp

import (
	"math"

	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// A stmt runs a statement, and says where control goes next.
type stmt func() flow

type flow uint8

const (
	proceed flow = iota
	continued
	broke
	returned
)

// A sequence is statements that run in order. Its user's closure runs them, which saves a call.
type sequence []stmt

func (stmts sequence) run() flow {
	for _, s := range stmts {
		if f := s(); f != proceed {
			return f
		}
	}
	return proceed
}

func (m *machine) sequence(stmts []ir.Stmt) sequence {
	built := make(sequence, len(stmts))
	for i, s := range stmts {
		built[i] = m.stmt(s)
	}
	return built
}

func (m *machine) stmt(statement ir.Stmt) stmt {
	switch s := statement.(type) {
	case *ir.Assign:
		return m.assignment(s)
	case *ir.If:
		return m.ifChain(s)
	case *ir.Loop:
		return m.loop(s)
	case *ir.ForIn:
		return m.forIn(s)
	case *ir.Jump:
		if s.Keyword == token.Break {
			return func() flow { return broke }
		}
		return func() flow { return continued }
	case *ir.Return:
		if s.Value == nil {
			return func() flow { return returned }
		}
		return m.set(&m.building.result, m.building.ir.Result, s.Value, returned)
	}
	x := m.value(statement.(*ir.Eval).X)
	return func() flow {
		x.get()
		return proceed
	}
}

func (m *machine) ifChain(s *ir.If) stmt {
	conds := make([]func() bool, len(s.Conds))
	bodies := make([]sequence, len(s.Conds))
	otherwise := m.sequence(s.Else)
	for i := range conds {
		conds[i] = m.condition(s.Conds[i])
		bodies[i] = m.sequence(s.Bodies[i])
	}
	if len(conds) == 1 {
		cond := conds[0]
		then := bodies[0]
		return func() flow {
			if cond() {
				return then.run()
			}
			return otherwise.run()
		}
	}
	return func() flow {
		for i, cond := range conds {
			if cond() {
				return bodies[i].run()
			}
		}
		return otherwise.run()
	}
}

// endsLoop reports whether f, from a loop's body, ends the loop, and how the loop itself then flows on.
func endsLoop(f flow) (after flow, ends bool) {
	if f == returned {
		return returned, true
	}
	return proceed, f == broke
}

func (m *machine) loop(s *ir.Loop) stmt {
	cond := func() bool { return true }
	body := m.sequence(s.Body)
	step := m.sequence(s.Step)
	if counter := m.counter(s); counter != nil {
		return m.countedLoop(counter, m.int(s.Cond.(*ir.Binary).Y), body, step)
	}
	if s.Cond != nil {
		cond = m.condition(s.Cond)
	}
	return func() flow {
		for cond() {
			if after, ends := endsLoop(body.run()); ends {
				return after
			}
			step.run()
			m.poll()
		}
		return proceed
	}
}

// counter returns the cell of i if s has the form for (; i < n; i++), on ints.
func (m *machine) counter(s *ir.Loop) *value.Value {
	cond, _ := s.Cond.(*ir.Binary)
	if cond == nil || cond.Op != token.Less || len(s.Step) != 1 {
		return nil
	}
	if kindOf(cond.X) != value.KindInt || kindOf(cond.Y) != value.KindInt {
		return nil
	}
	step, _ := s.Step[0].(*ir.Assign)
	if step == nil || !step.Steps || step.Op != token.Plus || m.cellOf(step.Target) != m.cellOf(cond.X) {
		return nil
	}
	return m.cellOf(cond.X)
}

// countedLoop does the test and the step of such a loop itself.
//
//go:noinline
func (m *machine) countedLoop(counter *value.Value, limit intOperand, body, step sequence) stmt {
	return func() flow {
		for i := counter.Int(); i < limit.get(); i = counter.Int() {
			if after, ends := endsLoop(body.run()); ends {
				return after
			}
			i = counter.Int()
			if i < math.MaxInt32 {
				counter.SetInt(i + 1)
			} else {
				step.run() // The step wraps around, and warns.
			}
			m.poll()
		}
		return proceed
	}
}

// forIn walks a copy of the entries, so that the body may change the table.
func (m *machine) forIn(s *ir.ForIn) stmt {
	table := m.value(s.Table)
	body := m.sequence(s.Body)
	var keyCell, valueCell *value.Value
	if s.Key != nil {
		keyCell = m.cell(s.Key)
	}
	if s.Value != nil {
		valueCell = m.cell(s.Value)
	}
	return func() flow {
		container := table.get()
		t := container.Entries()
		if t == nil {
			m.fail(s.Table.Info().Pos, unwanted(container, "a table to loop over"))
		}
		var keys []value.Key
		var values []value.Value
		if keyCell != nil {
			keys = t.Keys()
		}
		if valueCell != nil {
			values = t.Values()
		}
		for i := range t.Len() {
			if keyCell != nil {
				*keyCell = value.String(keys[i].String())
			}
			if valueCell != nil {
				*valueCell = values[i]
			}
			if after, ends := endsLoop(body.run()); ends {
				return after
			}
			m.poll()
		}
		return proceed
	}
}

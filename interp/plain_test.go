package interp

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// A plain evaluator is the measure of the real one. It has no fast paths, goes by
// the kinds of the values alone, and checks each against the type that the checker gave it.
type plain struct {
	env    *builtin.Env
	vars   map[*ir.Var]value.Value
	result value.Value
	steps  int
}

// The ways for a plain run to stop. Any other panic is a type fault.
var (
	errBadData = errors.New("a run-time error that is not about types")
	errSkip    = errors.New("the program uses any, or runs too long")
)

func (p *plain) run(stmts []ir.Stmt) flow {
	for _, s := range stmts {
		if f := p.stmt(s); f != proceed {
			return f
		}
	}
	return proceed
}

func (p *plain) stmt(stmt ir.Stmt) flow {
	switch s := stmt.(type) {
	case *ir.Eval:
		p.eval(s.X)
	case *ir.Assign:
		p.assign(s)
	case *ir.If:
		for i, cond := range s.Conds {
			if p.truth(cond) {
				return p.run(s.Bodies[i])
			}
		}
		return p.run(s.Else)
	case *ir.Loop:
		for ; p.truth(s.Cond); p.run(s.Step) {
			if after, ends := endsLoop(p.run(s.Body)); ends {
				return after
			}
		}
	case *ir.ForIn:
		for k, v := range p.eval(s.Table).Table().Clone().All() {
			p.vars[s.Key] = value.String(k.String())
			p.vars[s.Value] = v
			if after, ends := endsLoop(p.run(s.Body)); ends {
				return after
			}
		}
	case *ir.Jump:
		return map[token.Kind]flow{token.Break: broke, token.Continue: continued}[s.Keyword]
	case *ir.Return:
		p.result = p.eval(s.Value)
		return returned
	}
	return proceed
}

func (p *plain) assign(s *ir.Assign) {
	typ := s.Target.Info().Type
	if load, ok := s.Target.(*ir.Load); ok {
		old := p.vars[load.Var]
		p.vars[load.Var] = promote(operate(s.Op, old, p.eval(s.Value)), typ)
		return
	}
	v := p.eval(s.Value)
	t, key, old := p.place(s.Target.(*ir.Index))
	if _, isNumber := v.Number(); isNumber && old.Kind() == value.KindString && t.Find(key) == nil {
		panic(errBadData)
	}
	t.Set(key, promote(operate(s.Op, old, v), t.Elem()))
}

// place returns an entry that is stored into, and its value or zero.
func (p *plain) place(x *ir.Index) (t *value.Table, key value.Key, old value.Value) {
	if outer, ok := x.Table.(*ir.Index); ok {
		holder, key, inner := p.place(outer)
		holder.Set(key, inner)
		t = inner.Table()
	} else {
		t = p.eval(x.Table).Table()
	}
	key = p.key(x.Key)
	if t.Find(key) == nil {
		return t, key, value.Zero(t.Elem())
	}
	return t, key, *t.Find(key)
}

func (p *plain) key(x ir.Expr) value.Key {
	key, ok := value.KeyOf(p.eval(x))
	if !ok {
		panic("not a key")
	}
	return key
}

func (p *plain) truth(x ir.Expr) bool { return number(p.eval(x)) != 0 }

func (p *plain) eval(x ir.Expr) value.Value {
	want := x.Info().Type
	p.steps++
	if p.steps > 20_000 || strings.HasSuffix(want.String(), "any") {
		panic(errSkip)
	}
	v := p.compute(x)
	if want.Kind() != value.KindVoid && v.Type() != want {
		panic(fmt.Sprintf("%T at offset %d is %s, but was checked as %s", x, x.Info().Pos, value.Describe(v), want))
	}
	if v.Kind() == value.KindString && len(v.Str()) > 10_000 {
		panic(errSkip)
	}
	return v
}

func (p *plain) compute(expr ir.Expr) value.Value {
	switch x := expr.(type) {
	case *ir.Const:
		return x.Value
	case *ir.Load:
		return p.vars[x.Var]
	case *ir.Table:
		t := value.NewTable(x.Type.Elem())
		for i, v := range x.Values {
			key := value.IntKey(int32(i))
			if len(x.Keys) > 0 {
				key = p.key(x.Keys[i])
			}
			t.Set(key, promote(p.eval(v), t.Elem()))
		}
		return t.Value()
	case *ir.Index:
		if place := p.eval(x.Table).Table().Find(p.key(x.Key)); place != nil {
			return *place
		}
		panic(errBadData)
	case *ir.Exists:
		return value.Truth(p.eval(x.Entry.Table).Table().Find(p.key(x.Entry.Key)) != nil)
	case *ir.Unary:
		if x.Op == token.Not {
			return value.Truth(!p.truth(x.X))
		}
		return operate(token.Star, value.Int(-1), p.eval(x.X))
	case *ir.Binary:
		switch x.Op {
		case token.And:
			return value.Truth(p.truth(x.X) && p.truth(x.Y))
		case token.Or:
			return value.Truth(p.truth(x.X) || p.truth(x.Y))
		}
		left := p.eval(x.X)
		if x.Type.Kind() == value.KindString {
			left = value.String(left.String()) // before the right side can change it
		}
		return operate(x.Op, left, p.eval(x.Y))
	case *ir.Conditional:
		if p.truth(x.Cond) {
			return promote(p.eval(x.Then), x.Type)
		}
		return promote(p.eval(x.Else), x.Type)
	case *ir.Call:
		return p.call(x)
	}
	return p.builtin(expr.(*ir.Builtin))
}

func (p *plain) call(x *ir.Call) value.Value {
	args := make([]value.Value, len(x.Args))
	for i, arg := range x.Args {
		args[i] = promote(p.eval(arg), x.Func.Frame.Vars[i].Type)
	}
	saved := maps.Clone(p.vars)
	for i, v := range args {
		p.vars[x.Func.Frame.Vars[i]] = v
	}
	f := p.run(x.Func.Body)
	for _, local := range x.Func.Frame.Vars {
		p.vars[local] = saved[local]
	}
	if f != returned {
		return value.Value{}
	}
	return promote(p.result, x.Func.Result)
}

func (p *plain) builtin(x *ir.Builtin) value.Value {
	call := &builtin.Call{Env: p.env, Result: x.Type}
	for i, arg := range x.Args {
		param := x.Forms[0].Signature().Param(i)
		v, ok := x.Func.Accept(param.Pattern, p.eval(arg))
		if !ok {
			panic(x.Func.Name + " was given " + value.Describe(v))
		}
		if param.Class == builtin.Elem {
			v = promote(v, call.Args[0].Table().Elem())
		}
		call.Args = append(call.Args, v)
	}
	v, err := x.Forms[0].Run(call)
	if err != nil {
		panic(errBadData)
	}
	return v
}

func promote(v value.Value, want value.Type) value.Value {
	if want.Kind() == value.KindAny {
		panic(errSkip)
	}
	if v.Kind() == value.KindInt && want.Kind() == value.KindDouble {
		v = value.Double(number(v))
	}
	if v.Type() != want {
		panic(fmt.Sprintf("%s flows into %s", value.Describe(v), want))
	}
	return v
}

func number(v value.Value) float64 {
	f, ok := v.Number()
	if !ok {
		panic(value.Describe(v) + " is used as a number")
	}
	return f
}

func operate(op token.Kind, a, b value.Value) value.Value {
	kinds := []value.Kind{a.Kind(), b.Kind()}
	switch {
	case op == token.Assign:
		return b
	case op == token.Plus && slices.Contains(kinds, value.KindString):
		return value.String(a.String() + b.String())
	case !isArithmetic(op) && a.Kind() == value.KindString:
		return value.Truth(holds(op, float64(strings.Compare(a.Str(), b.Str())), 0))
	case !isArithmetic(op):
		return value.Truth(holds(op, number(a), number(b)))
	}
	x, y := number(a), number(b)
	if y == 0 && (op == token.Slash || op == token.Percent) {
		panic(errBadData)
	}
	f := map[token.Kind]float64{
		token.Plus: x + y, token.Minus: x - y, token.Star: x * y, token.Slash: x / y, token.Percent: math.Mod(x, y),
	}[op]
	switch {
	case slices.Contains(kinds, value.KindDouble):
		return value.Double(f)
	case op == token.Star:
		return value.Int(a.Int() * b.Int()) // the product may be too long for a double
	}
	return value.Int(int32(int64(f)))
}

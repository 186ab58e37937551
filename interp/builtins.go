package interp

import (
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

func (m *machine) builtinCall(x *ir.Builtin) func() value.Value {
	call := &builtin.Call{Env: m.env, Args: make([]value.Value, len(x.Args)), Result: x.Type}
	m.builtinAt[call] = x.Pos
	if x.Func.Name == "int" || x.Func.Name == "floor" {
		m.truncated = x.Args[0]
	}
	args, run := m.arguments(x)
	run = m.probed(x, run)
	finish := func(v value.Value, err error) value.Value {
		if err != nil {
			m.fail(x.Pos, err)
		}
		return v
	}
	// An argument may run this same call again, by recursion, so none is put in
	// call.Args until all are known.
	switch len(args) {
	case 1:
		a := args[0]
		return func() value.Value {
			call.Args[0] = a.get()
			return finish(run(call))
		}
	case 2:
		a, b := args[0], args[1]
		return func() value.Value {
			call.Args[0], call.Args[1] = a.get(), b.get()
			return finish(run(call))
		}
	}
	return func() value.Value {
		m.evaluateInto(call.Args, args)
		return finish(run(call))
	}
}

// arguments builds the arguments of x, and returns what to run on them. That is the
// one form of x if the checker has shown that they suit it as they are.
func (m *machine) arguments(x *ir.Builtin) ([]valueOperand, builtinBody) {
	sig := x.Forms[0].Signature()
	static := len(x.Forms) == 1
	args := make([]valueOperand, len(x.Args))
	for i, arg := range x.Args {
		p := sig.Param(i)
		kind := kindOf(arg)
		switch {
		case p.Class == builtin.Elem:
			args[i] = m.valueAs(arg, x.Elem)
		case i == 0 && x.Func.Mutates && sig.Params[len(sig.Params)-1].Class == builtin.Elem:
			args[i] = m.container(arg) // push(t[k], v) makes t[k], as t[k][n] = v would.
		case len(x.Forms) == 1 && p.Type.Kind() == value.KindDouble && kind == value.KindInt:
			args[i] = m.valueAs(arg, p.Type)
		default:
			args[i] = m.value(arg)
			asIs := p.Class == builtin.Anything || p.Class == builtin.Null || p.Type == arg.Info().Type ||
				p.Class == builtin.Table && kind == value.KindTable || p.Class == builtin.Key && kind != value.KindAny
			static = static && asIs
		}
	}
	if static {
		return args, x.Forms[0].Run
	}
	return args, dispatch(x)
}

// dispatch returns a function that runs the first form of x to accept the arguments' values.
func dispatch(x *ir.Builtin) builtinBody {
	sigs := make([]builtin.Signature, len(x.Forms))
	for i, form := range x.Forms {
		sigs[i] = form.Signature()
	}
	accepted := make([]value.Value, len(x.Args))
	return func(call *builtin.Call) (value.Value, error) {
		refused := 0 // This is the furthest argument that any form got to.
	forms:
		for f, sig := range sigs {
			for i, v := range call.Args {
				var ok bool
				accepted[i], ok = x.Func.Accept(sig.Param(i).Pattern, v)
				if !ok {
					refused = max(refused, i)
					continue forms
				}
				if v.IsLongID() && x.Type.Kind() == value.KindAny {
					accepted[i] = v // The result can carry its digits, so that max(a, b) is exactly one of the two.
				}
			}
			copy(call.Args, accepted)
			return x.Forms[f].Run(call)
		}
		v := call.Args[refused]
		p := sigs[0].Param(refused)
		hint := conversionHint(v, diag.Article(p.Pattern.String())) + "\n" + x.Func.UsageHint()
		return v, diag.Errorf("%s cannot take %s for %s", x.Func.Name, value.Describe(v), p.Name).
			Hintf("%s", strings.TrimSpace(hint))
	}
}

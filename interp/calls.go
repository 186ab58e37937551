package interp

import (
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

const (
	maxCalls = 10_000
	// A call costs stack by the height of its function's tree. One taller than this
	// counts as several calls, which keeps the total far from Go's own limit.
	heightPerCall = 100
	// A recursive call also saves its function's variables, so many of which cost as much as a level of the tree.
	cellsPerLevel = 10
)

// A function is the built form of an ir.Func.
type function struct {
	ir     *ir.Func
	cells  []value.Value // the parameters, then the other locals
	body   sequence
	result value.Value
	load   int // what one call costs in stack
	active int // calls under way
}

// function returns the built form of f, whose body is ready after buildAll.
func (m *machine) function(f *ir.Func) *function {
	fn := m.functions[f]
	if fn == nil {
		fn = &function{ir: f, cells: m.frame(&f.Frame), result: value.Zero(f.Result)}
		fn.load = max(f.Height, len(fn.cells)/cellsPerLevel, heightPerCall)
		m.functions[f] = fn
		m.unbuilt = append(m.unbuilt, fn)
	}
	return fn
}

// buildAll builds the functions asked for so far, and those that they call.
func (m *machine) buildAll() {
	for ; len(m.unbuilt) > 0; m.unbuilt = m.unbuilt[1:] {
		m.building = m.unbuilt[0]
		m.building.body = m.sequence(m.building.ir.Body)
	}
}

// A callSite is a call of one of the program's functions.
type callSite struct {
	m   *machine
	fn  *function
	pos diag.Pos
	// pass sets the parameters. An argument may call fn itself, which puts back those already set.
	pass sequence
}

func (m *machine) callSite(x *ir.Call) *callSite {
	site := &callSite{m: m, fn: m.function(x.Func), pos: x.Pos}
	params := x.Func.Frame.Vars[:len(x.Args)]
	if site.fn == m.building && len(params) > 1 {
		site.pass = sequence{m.passTogether(x, site.fn)}
		return site
	}
	for i, arg := range x.Args {
		site.pass = append(site.pass, m.set(m.cell(params[i]), params[i].Type, arg, proceed))
	}
	return site
}

// passTogether builds the passing of arguments that may read the very parameters that they replace.
func (m *machine) passTogether(x *ir.Call, fn *function) stmt {
	args := make([]valueOperand, len(x.Args))
	for i, arg := range x.Args {
		args[i] = m.valueAs(arg, x.Func.Frame.Vars[i].Type)
	}
	return func() flow {
		m.evaluateInto(fn.cells, args)
		return proceed
	}
}

// evaluateInto evaluates all of args, and only then writes their values to dst.
func (m *machine) evaluateInto(dst []value.Value, args []valueOperand) {
	base := len(m.stack)
	for _, arg := range args {
		v := arg.get() // This may use the stack itself, so it comes before m.stack is read.
		m.stack = append(m.stack, v)
	}
	m.popInto(dst, base)
}

// popInto moves the stack, from base up, to dst. For so few values a loop is quicker than copy.
func (m *machine) popInto(dst []value.Value, base int) {
	for i := base; i < len(m.stack); i++ {
		dst[i-base] = m.stack[i]
	}
	m.stack = m.stack[:base]
}

// call runs the function, and returns the place of its result, which the next call reuses.
func (site *callSite) call() *value.Value {
	m := site.m
	fn := site.fn
	base := len(m.stack)
	fn.active++
	if fn.active > 1 {
		for i := 0; i < len(fn.cells); i++ {
			m.stack = append(m.stack, fn.cells[i])
		}
	}
	site.pass.run()
	m.load += fn.load
	if m.load > maxCalls*heightPerCall {
		site.tooDeep()
	}
	m.poll()
	m.calls = append(m.calls, site)

	fn.body.run()

	m.calls = m.calls[:len(m.calls)-1]
	m.load -= fn.load
	fn.active--
	m.popInto(fn.cells, base)
	return &fn.result
}

func (site *callSite) tooDeep() {
	site.m.fail(site.pos, diag.Errorf("calls are nested more than %d deep", len(site.m.calls)).
		Hintf("check that the recursion of %s comes to an end, or use a loop", site.fn.ir.Name))
}

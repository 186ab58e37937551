package interp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"hawk/internal/builtin"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/memory"
	"hawk/internal/output"
	"hawk/internal/value"
)

// A machine turns the checked tree into a tree of closures, and holds their state.
//
// The closures are built anew for each run, so a variable is a fixed cell that
// they point to directly: there are no frames to go through. A function that is
// entered while it is active saves its cells on a stack, and puts them back.
//
// Each closure has the Go type of its HAWK type, so numbers are never boxed,
// and only any looks at a value's kind. A statement returns its [flow]. The one
// use of panic is [machine.halt], which abandons a whole section.
type machine struct {
	source *diag.Source
	env    *builtin.Env
	warn   func(*diag.Error)
	*probes

	cells     map[*ir.Frame][]value.Value
	functions map[*ir.Func]*function
	unbuilt   []*function
	building  *function
	truncated ir.Expr // the argument of the call of int or floor that is being built
	builtinAt map[*builtin.Call]diag.Pos

	calls     []*callSite   // under way, outermost first
	load      int           // what they cost in stack
	stack     []value.Value // arguments on their way, and saved cells
	text      []byte        // strings being joined, innermost last
	doubted   map[diag.Pos]bool
	cancelled atomic.Bool
}

func newMachine(source *diag.Source, env *builtin.Env, probes *probes, warn func(*diag.Error)) *machine {
	return &machine{
		source: source, env: env, probes: probes, warn: warn,
		cells:     map[*ir.Frame][]value.Value{},
		functions: map[*ir.Func]*function{},
		builtinAt: map[*builtin.Call]diag.Pos{},
		doubted:   map[diag.Pos]bool{},
	}
}

// frame returns the cells of f. They start as zeros of their types, which END
// sees if exit has cut BEGIN short.
func (m *machine) frame(f *ir.Frame) []value.Value {
	cells, ok := m.cells[f]
	if !ok {
		cells = make([]value.Value, len(f.Vars))
		for i, v := range f.Vars {
			cells[i] = value.Zero(v.Type)
		}
		m.cells[f] = cells
	}
	return cells
}

func (m *machine) cell(v *ir.Var) *value.Value { return &m.frame(v.Frame)[v.Slot] }

// halted carries the reason for abandoning a section up to [machine.guard].
type halted struct{ reason error }

// halt abandons the running section, for an error, exit or cancellation. Threading
// that through the result of every expression would slow down all of them.
func (m *machine) halt(reason error) { panic(halted{reason}) }

// guard runs a section, or the patterns over a document, and returns the reason if it halts.
func (m *machine) guard(f func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
			return
		case halted:
			err = cause.reason
		default:
			err = panicError(cause)
		}
		for _, fn := range m.functions {
			fn.active = 0
		}
		m.calls = nil
		m.load = 0
		m.stack = nil
		m.text = nil
	}()
	f()
	return nil
}

// panicError stands in for a panic, so that a fault of ours loses no output and takes down no embedder.
// A shortage of memory is no fault, and stays as it is.
func panicError(cause any) error {
	if shortage, ok := cause.(*memory.Shortage); ok {
		return shortage
	}
	return fmt.Errorf("internal error: %v; this is a bug in hawk", cause)
}

// fail halts with a run-time error at pos. Exit and write errors have no place, and pass as they are.
func (m *machine) fail(pos diag.Pos, err error) {
	isOver := err == context.Canceled || err == context.DeadlineExceeded
	if isOver || errors.As(err, new(builtin.Exit)) || errors.As(err, new(*output.WriteError)) {
		m.halt(err)
	}
	failure := m.showable(err)
	failure.Notes = append(failure.Notes, m.callChain()...)
	m.halt(failure.At(m.source, pos))
}

// showable returns a copy of err without the run's secrets, which may be in the values that it quotes.
func (m *machine) showable(err error) *diag.Error {
	e := diag.Of(err)
	e.Msg = m.mask(e.Msg)
	e.Hint = m.mask(e.Hint)
	return e
}

// mask returns text without the run's secrets.
func (m *machine) mask(text string) string {
	if m.env.Web == nil {
		return text
	}
	return m.env.Web.Secrets().Mask(text)
}

// callChain describes the calls under way, innermost first, without the bulk of a deep recursion.
func (m *machine) callChain() (notes []string) {
	const ends = 4
	for i, site := range slices.Backward(m.calls) {
		switch fromTop := len(m.calls) - 1 - i; {
		case i < ends || fromTop < ends:
			notes = append(notes, fmt.Sprintf("in %s, called at %s", site.fn.ir.Name, m.source.Place(site.pos)))
		case fromTop == ends:
			notes = append(notes, "... and in "+diag.Count(len(m.calls)-2*ends, "more call"))
		}
	}
	return notes
}

// poll halts once the run is cancelled. Every loop, call and match passes here.
func (m *machine) poll() {
	if m.cancelled.Load() {
		m.halt(context.Canceled)
	}
}

// wrap returns the exact result n as an int, and warns if that changes it.
func (m *machine) wrap(n int64, pos diag.Pos) int32 {
	if n != int64(int32(n)) {
		m.overflow(pos)
	}
	return int32(n)
}

// overflow is apart from wrap, so that Go inlines that.
func (m *machine) overflow(pos diag.Pos) {
	if !m.doubted[pos] {
		m.doubt(pos, value.Overflow())
	}
}

// Doubt is part of [builtin.Host].
func (m *machine) Doubt(c *builtin.Call, err error) { m.doubt(m.builtinAt[c], err) }

// doubt warns of what the code at pos has just done, unless that place has had its warning.
func (m *machine) doubt(pos diag.Pos, err error) {
	warning := m.showable(err)
	warning.Msg = "warning: " + warning.Msg
	m.warnOnce(warning.At(m.source, pos))
}

func (m *machine) warnOnce(warning *diag.Error) {
	if !m.doubted[warning.Pos] {
		m.doubted[warning.Pos] = true
		m.warn(warning)
	}
}

package interp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"hawk/internal/advice/explain"
	"hawk/internal/builtin"
	"hawk/internal/input"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/pattern"
	"hawk/internal/output"
	"hawk/internal/value"
)

type (
	stream = input.Stream[[]pattern.Matches, *value.Table]
	item   = input.Item[[]pattern.Matches, *value.Table]
)

// A run takes one program through its sections and inputs.
type run struct {
	*machine
	program *Program
	config  Config
	input   input.Options

	stream  *stream // while the patterns run
	current item    // the input that they are on, or were on last
	counts  []int   // of each pattern's matches, kept only if they are asked for

	explanation *explain.Report // nil unless it is asked for

	exit      builtin.Exit
	failed    bool // an input has, or an action under KeepGoing
	unmatched bool
}

func newRun(p *Program, config Config) (*run, error) {
	if len(config.Inputs) == 0 && config.FilesFrom == "" {
		config.Inputs = p.DefaultInputs()
	}
	if config.Stdout == nil {
		config.Stdout = io.Discard
	}
	if config.Stderr == nil {
		config.Stderr = io.Discard
	}
	out, formatErr := output.New(config.Stdout, output.Options{Format: config.Format, RawCells: config.RawCells, Terminal: config.Terminal})
	options, inputErr := config.inputOptions()
	if err := cmp.Or(formatErr, inputErr); err != nil {
		return nil, err
	}
	r := &run{program: p, config: config, input: options, counts: make([]int, len(p.checked.Patterns))}
	r.explanation = newExplanation(p.checked, config)
	env := &builtin.Env{
		Host:     host{r},
		Out:      out,
		Base:     config.Base,
		Allow:    builtin.Permissions(config.Allow),
		Encoding: config.Encoding,
		Files:    r.newFileGuard(),
		MaxSize:  cmp.Or(config.MaxSize, input.DefaultMaxSize),
	}
	r.machine = newMachine(p.checked.Source, env, r.report)
	r.input.Warn = host{r}.Warning
	for name, text := range config.Vars {
		slot, declared := slices.BinarySearch(p.vars, name)
		if !declared {
			return nil, fmt.Errorf("the variable %s was not declared to Compile", name)
		}
		r.frame(p.checked.Globals)[slot] = value.String(strings.ToValidUTF8(text, "\ufffd"))
	}
	return r, nil
}

// flush writes out what is buffered. A failure is sticky, so the next write reports it.
func (r *run) flush() { _ = r.env.Out.Flush() }

// report passes on what does not stop the run, after the output that came before it.
func (r *run) report(err error) {
	r.flush()
	if r.config.Warn != nil {
		r.config.Warn(err)
	} else {
		fmt.Fprintln(r.config.Stderr, diag.Printable(err.Error()))
	}
}

func (r *run) status() int {
	switch {
	case r.exit != 0:
		return int(r.exit)
	case r.failed:
		return statusFailed
	case r.unmatched:
		return statusUnmatched
	}
	return 0
}

func (r *run) sections(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	checked := r.program.checked
	err := r.section(checked.Begin)
	if err == nil && len(checked.Patterns) > 0 {
		err = r.inputs(ctx)
	}
	if err == nil || r.exited(err) {
		if err = r.section(checked.End); r.exited(err) {
			err = nil
		}
	}
	if errors.Is(err, context.Canceled) {
		return cmp.Or(ctx.Err(), err) // a deadline says so
	}
	r.summarise(err == nil)
	return err
}

// exited reports whether err is a call of exit, and notes its status.
func (r *run) exited(err error) bool {
	var exit builtin.Exit
	if !errors.As(err, &exit) {
		return false
	}
	if exit != builtin.SameStatus {
		r.exit = exit
	}
	return true
}

func (r *run) built(section *ir.Func) *function {
	fn := r.function(section)
	r.buildAll()
	return fn
}

func (r *run) section(section *ir.Func) error {
	if section == nil {
		return nil
	}
	return r.guard(func() { r.built(section).body.run() })
}

func (r *run) inputs(ctx context.Context) (err error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var writeErr error
	r.input.Idle = func() {
		if writeErr = r.env.Out.Flush(); writeErr != nil {
			stop() // nobody is reading, so the wait is for nothing
		}
	}
	if r.stream, err = input.Open[[]pattern.Matches, *value.Table](ctx, r.input, r.program.patterns.Find); err != nil {
		return err
	}
	for err == nil {
		next, ok := r.stream.Next()
		if !ok {
			err = cmp.Or(writeErr, ctx.Err())
			break
		}
		err = r.document(next)
		if r.config.Progress != nil {
			p := r.stream.Progress()
			r.config.Progress(p.Documents, p.Failed, p.Queued)
		}
	}
	if closeErr := r.stream.Close(); closeErr != nil {
		r.failure(closeErr)
	}
	r.stream = nil
	return err
}

func (r *run) failure(err error) {
	r.failed = true
	r.report(err)
}

// document runs each pattern over one input.
func (r *run) document(in item) error {
	if in.Err != nil {
		r.failure(in.Err)
		return nil
	}
	r.current = in
	r.observe(in)
	err := r.guard(func() {
		for i, p := range r.program.checked.Patterns {
			action := r.built(p.Action)
			for action.cells[0] = range in.Prepared[i].All() {
				if r.poll(); action.body.run() == broke {
					break
				}
			}
			clear(action.cells[:1]) // or this would keep the page in memory
		}
	})
	var failure *diag.Error
	if !errors.As(err, &failure) {
		return err
	}
	failure.Notes = append(failure.Notes, "while reading "+inputName(in))
	if !r.config.KeepGoing {
		return err
	}
	r.failure(err)
	return nil
}

func inputName(in item) string {
	if name := in.Doc.Source(); name != "-" {
		return name
	}
	return "standard input"
}

package interp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/input"
	"hawk/internal/lang/analysis"
	"hawk/internal/lang/diag"
	"hawk/internal/live"
	"hawk/internal/page"
	"hawk/internal/value"
)

type (
	stream = input.Stream[prepared, *value.Table]
	item   = input.Item[prepared, *value.Table]
)

// A run takes one program through its sections and inputs.
type run struct {
	evaluator
	*console
	watcher
	ctx     context.Context
	program *Program
	config  Config
	input   input.Options

	stream  *stream      // from BEGIN until the last document; nil if the program has no pattern
	context *value.Table // what follow or visit passed to the current document
	arenas  *page.Arenas // nil unless the memory of one page may serve the next
	workers *workerPool  // nil unless the actions may run on several documents at once

	driver  *live.Driver // nil unless the program works its pages
	onInput bool         // The driver is on an input, and not in BEGIN or END.

	counts []int // of each pattern's matches, kept only if they are asked for

	exit      builtin.Exit
	unmatched bool
}

func newRun(ctx context.Context, p *Program, config Config) (*run, error) {
	if len(config.Inputs) == 0 && config.FilesFrom == "" {
		config.Inputs = p.DefaultInputs()
	}
	con, formatErr := newConsole(&config)
	options, inputErr := config.inputOptions()
	if err := cmp.Or(formatErr, inputErr); err != nil {
		return nil, err
	}
	r := &run{console: con, ctx: ctx, program: p, config: config, input: options}
	r.input.Written = slices.AppendSeq(analysis.Strings(p.checked), maps.Values(config.Vars))
	r.input.ActionsRequest = analysis.ActionsRequest(p.checked)
	r.planTabs()
	r.input.Warn = r.console.Warning
	r.input.Idle = r.idle
	r.counts = make([]int, len(p.checked.Patterns))
	env := r.newEnv(r, r.out)
	env.Crawl = r
	env.History = r
	env.Files = r.newFileGuard()
	env.Emitted = r.files
	warn := func(warning *diag.Error) { r.report(warning) }
	r.machine = newMachine(p.checked.Source, env, newProbes(p.checked, config.Explain), warn)
	for name, text := range config.Vars {
		slot, declared := slices.BinarySearch(p.vars, name)
		if !declared {
			return nil, fmt.Errorf("the variable %s was not declared to Compile", name)
		}
		r.frame(p.checked.Globals)[slot] = value.String(strings.ToValidUTF8(text, "\ufffd"))
	}
	return r, r.openState()
}

// newEnv returns what the built-ins need but for requests and files.
func (r *run) newEnv(host builtin.Host, out builtin.Printer) *builtin.Env {
	return &builtin.Env{
		Host:     host,
		Out:      out,
		Base:     r.config.Base,
		Allow:    builtin.Permissions(r.config.Allow),
		Encoding: r.config.Encoding,
		MaxSize:  cmp.Or(r.config.MaxSize, input.DefaultMaxSize),
	}
}

// idle is called while the run waits for input.
func (r *run) idle() {
	r.files.Flush()
	if r.out.Flush() != nil && r.stream != nil {
		r.stream.Stop() // Nobody is reading, so the wait is for nothing.
	}
}

func (r *run) status() int {
	switch {
	case r.broken:
		return statusBroken
	case r.exit != 0:
		return int(r.exit)
	case r.failed:
		return statusFailed
	case r.unmatched:
		return statusUnmatched
	}
	return 0
}

// all does the whole run, but for closing the output.
func (r *run) all() error {
	defer r.closeState()
	if err := r.ctx.Err(); err != nil {
		return err
	}
	session, err := input.NewSession(r.ctx, r.input)
	if err != nil {
		return err
	}
	r.env.Web = session
	r.startDriver(session)
	err = r.sections(session)
	if closeErr := session.Close(); closeErr != nil {
		r.failure(closeErr)
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return cmp.Or(r.ctx.Err(), err) // A deadline says so.
	}
	r.outcome.Forbidden += session.TurnedAway()
	err = r.reportChanges(err)
	r.summarise(err == nil)
	return err
}

// sections runs BEGIN, the patterns and END.
func (r *run) sections(session *input.Session) error {
	checked := r.program.checked
	if len(checked.Patterns) > 0 {
		r.stream = input.NewStream[prepared, *value.Table](session, r.prepare, r.matches)
	}
	err := r.section(checked.Begin)
	if r.stream != nil {
		if err == nil {
			r.visitOwnTab()
			err = r.documents()
		}
		r.stream.Close()
		r.noteMissed(r.stream)
		r.stream = nil
	}
	if err != nil && !r.exited(err) {
		return err
	}
	if err := r.section(checked.End); !r.exited(err) {
		return err
	}
	return nil
}

// exited reports whether err is a call of exit, and notes its status.
func (r *run) exited(err error) bool {
	exit, ok := errors.AsType[builtin.Exit](err)
	if ok {
		r.fellShort("the program called exit")
	}
	if ok && exit != builtin.SameStatus {
		r.exit = exit
	}
	return ok
}

// documents runs the patterns over every input.
func (r *run) documents() error {
	ctx, stopWorkers := context.WithCancel(r.ctx)
	defer stopWorkers()
	r.plan(ctx)
	for {
		next, ok := r.stream.Next()
		if !ok {
			return cmp.Or(r.out.Flush(), r.ctx.Err())
		}
		err := r.document(next)
		if r.config.Progress != nil {
			p := r.stream.Progress()
			r.config.Progress(p.Documents, p.Failed, p.Queued)
		}
		if err != nil {
			return err
		}
	}
}

// document runs each pattern over one input.
func (r *run) document(in item) error {
	if in.Err != nil {
		r.inputFailed(in.Err)
		return nil
	}
	r.doc = in.Doc
	r.context = in.Context
	in.Doc.AddWarnings(in.Prepared.warnings)
	err := r.patterns(in)
	in.Doc.Release()
	failure, ok := errors.AsType[*diag.Error](err)
	if !ok {
		return err
	}
	failure.Notes = append(failure.Notes, "while reading "+r.inputName(r.doc))
	if !r.config.KeepGoing {
		return err
	}
	r.failure(err)
	return nil
}

func (r *run) patterns(in item) error {
	if r.driver != nil {
		return r.workPages(in)
	}
	r.observe(in.Doc, in.Prepared.matches)
	if t := in.Prepared.transcript; t != nil {
		return r.guard(func() { t.replay(r) })
	}
	return r.actions(r.program.checked.Patterns, in.Prepared.matches)
}

// Warning reports a doubt of a built-in's, without the run's secrets.
func (r *run) Warning(msg string) { r.console.Warning(r.mask(msg)) }

// inputName names a document for a message. A form may have put a password into its address.
func (r *run) inputName(doc *page.Document) string {
	if name := doc.Source(); name != "-" {
		return r.mask(name)
	}
	return "standard input"
}

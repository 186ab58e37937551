// Package interp compiles and runs HAWK programs. Embedding takes two calls:
//
//	program, err := interp.Compile("links.hawk", `[@ a @] { print(this["href"]) }`)
//	...
//	err = program.Run(ctx, interp.Config{Stdin: page, Stdout: os.Stdout})
//
// A [Program] never changes, so any number of goroutines may run it at once.
package interp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"hawk/internal/lang/analysis"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/pattern"
	"hawk/internal/lang/token"
	"hawk/lexer"
	"hawk/parser"
	"hawk/types"
)

// A Program is a compiled HAWK program.
type Program struct {
	checked  *ir.Program
	vars     []string
	patterns *pattern.Set
}

// Compile checks the program src, which messages call name. Vars declares
// string globals, whose values each run takes from [Config.Vars].
// An error is an [*Error] that lists the mistakes found.
func Compile(name, src string, vars ...string) (_ *Program, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &Error{statusFailed, panicError(cause)}
		}
	}()
	vars = slices.Compact(slices.Sorted(slices.Values(vars)))
	for _, name := range vars {
		if !isName(name) {
			return nil, &Error{statusUsage, diag.Errorf("%s cannot be a variable's name", diag.Quote(name)).
				Hintf("a name is letters, digits, _ and -, starts with a letter or _, and is no keyword")}
		}
	}
	errs := &diag.List{Source: lexer.Decode(name, src)}
	syntax := parser.Parse(lexer.Scan(errs, vars), errs)
	if err := errs.Err(); err != nil {
		return nil, &Error{statusUsage, err}
	}
	checked := types.Check(syntax, vars, errs)
	if err := errs.Err(); err != nil {
		return nil, &Error{statusUsage, err}
	}
	matchers := make([]pattern.Matcher, len(checked.Patterns))
	for i, p := range checked.Patterns {
		matchers[i] = p.Matcher
	}
	return &Program{checked: checked, vars: vars, patterns: pattern.NewSet(matchers)}, nil
}

func isName(s string) bool {
	first := lexer.Scan(&diag.List{Source: &diag.Source{Text: s}}, []string{s})[0]
	return first.Kind == token.Name && first.Text == s
}

// Warnings returns advice on code that is valid, but is almost never what its
// writer meant. Which code gets a warning may change from release to release.
func (p *Program) Warnings() []error {
	warnings := make([]error, len(p.checked.Warnings))
	for i, w := range p.checked.Warnings {
		warnings[i] = w
	}
	return warnings
}

// DefaultInputs returns what p reads when a [Config] names no input: the paths
// given to open, or else "-" for standard input. It returns nil if p has no
// pattern, and so reads nothing at all, or if its BEGIN calls visit or browse.
func (p *Program) DefaultInputs() []string {
	switch {
	case len(p.checked.Patterns) == 0:
		return nil
	case len(p.checked.Opens) == 0 && !analysis.BringsPages(p.checked) && !analysis.Browses(p.checked):
		return []string{"-"}
	}
	return slices.Clone(p.checked.Opens)
}

// Run runs BEGIN, the patterns over each input, and END. It stops early when
// ctx is done. However it ends, all that the program printed is written.
// An error is an [*Error].
func (p *Program) Run(ctx context.Context, config Config) error {
	r, err := newRun(ctx, p, config)
	if err != nil {
		return &Error{statusUsage, err}
	}
	defer context.AfterFunc(ctx, func() { r.cancelled.Store(true) })()
	err = r.all()
	if filesErr := r.files.Close(); filesErr != nil {
		r.failure(filesErr) // It is told at once, since a closed pipe or a signal makes the run end in silence.
	}
	if closeErr := r.out.Close(); !errors.Is(err, closeErr) {
		err = join(err, closeErr)
	}
	if status := r.status(); err == nil && status != 0 {
		return &Error{Status: status}
	} else if err != nil {
		return &Error{statusFailed, err}
	}
	return nil
}

// join is errors.Join, except that one error stays itself.
func join(a, b error) error {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return errors.Join(a, b)
}

// An Error is a compilation or a run that did not succeed.
type Error struct {
	// Status is the exit status of the hawk command: 2 for a mistake in the
	// program or the Config, 1 for a run-time error or an input that failed, 3 for
	// [Config.RequireMatch] and for a run that [Config.State] finds broken, or what the program gave to exit.
	Status int
	// Err is the cause. It is nil if the program called exit, or if
	// [Config.Warn] has been told all there is to say.
	Err error
}

const (
	statusFailed    = 1
	statusUsage     = 2
	statusUnmatched = 3
	statusBroken    = 3
)

func (e *Error) Error() string {
	if e.Err == nil {
		return fmt.Sprintf("exit status %d", e.Status)
	}
	return e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }

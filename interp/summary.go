package interp

import (
	"cmp"
	"context"
	"errors"
	"io"

	"hawk/internal/diag"
	"hawk/internal/explain"
	"hawk/internal/input"
	"hawk/internal/ir"
	"hawk/internal/outline"
	"hawk/internal/page"
)

// Outline writes a starter program for the first page of the inputs, as hawk --outline does.
// Of config it uses the inputs, how they are read, and the writers. An error is an [*Error].
func Outline(ctx context.Context, config Config) error {
	config.Format, config.Jobs = "", 1
	if len(config.Inputs) == 0 && config.FilesFrom == "" {
		config.Inputs = []string{"-"}
	}
	several := len(config.Inputs) > 1
	if several {
		config.Inputs = config.Inputs[:1]
	}
	config.Vars = nil
	r, err := newRun(&Program{checked: &ir.Program{}}, config)
	if err != nil {
		return &Error{statusUsage, err}
	}
	if several {
		r.report(errors.New("warning: --outline reads only the first input"))
	}
	if err := cmp.Or(r.outline(ctx), r.env.Out.Close()); err != nil || r.failed {
		return &Error{statusFailed, err}
	}
	return nil
}

func (r *run) outline(ctx context.Context) error {
	r.input.Warn = func(msg string) { r.report(errors.New("warning: " + msg)) }
	pages, err := input.Open[page.Element, struct{}](ctx, r.input, (*page.Document).Root)
	if err != nil {
		return err
	}
	next, ok := pages.Next()
	for ; ok && next.Err != nil; next, ok = pages.Next() {
		r.failure(next.Err)
	}
	if err := pages.Close(); err != nil {
		r.failure(err)
	}
	switch {
	case ok:
		return r.env.Out.Print([]byte(outline.Starter(next.Doc)))
	case ctx.Err() != nil || r.failed:
		return ctx.Err()
	}
	return errors.New("there is no page to outline")
}

// newExplanation returns the report for Explain, or nil if it is not asked for.
func newExplanation(program *ir.Program, config Config) *explain.Report {
	if !config.Explain {
		return nil
	}
	var patterns []explain.Pattern
	for _, p := range program.Patterns {
		patterns = append(patterns, explain.Pattern{Place: program.Source.Place(p.Pos), Selector: p.Selector, Regex: p.Regex})
	}
	return explain.New(patterns)
}

// observe counts the matches in one input, for RequireMatch and Explain.
func (r *run) observe(in item) {
	if !r.config.RequireMatch && !r.config.Explain {
		return
	}
	counts := make([]int, len(r.counts))
	for i, pattern := range r.program.checked.Patterns {
		counts[i] = in.Prepared[i].count(pattern, in.Doc.Text())
		r.counts[i] += counts[i]
	}
	if r.explanation != nil {
		r.explanation.Observe(in.Doc, counts)
	}
}

// summarise reports on the patterns. Only a run that got to its end can tell that one never matched.
func (r *run) summarise(finished bool) {
	if r.explanation != nil {
		_ = r.env.Out.Close() // so that an aligned table comes first too; Run meets any failure again
		_, _ = io.WriteString(r.config.Stderr, r.explanation.String())
	}
	for i, pattern := range r.program.checked.Patterns {
		if finished && r.config.RequireMatch && r.counts[i] == 0 {
			r.unmatched = true
			err := diag.Errorf("this pattern never matched (--require-match)").At(r.source, pattern.Pos)
			if !r.config.Explain {
				err.Hintf("--explain shows what the page has in its place")
			}
			r.report(err)
		}
	}
}

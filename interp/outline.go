package interp

import (
	"cmp"
	"context"
	"errors"

	"hawk/internal/advice/outline"
	"hawk/internal/input"
	"hawk/internal/lang/ir"
	"hawk/internal/page"
)

// Outline writes a starter program for the first page of the inputs, as hawk --outline does.
// Of config it uses the inputs, how they are read, and the writers. An error is an [*Error].
func Outline(ctx context.Context, config Config) error {
	config.Format, config.Jobs, config.Vars = "", 1, nil
	if len(config.Inputs) == 0 && config.FilesFrom == "" {
		config.Inputs = []string{"-"}
	}
	several := len(config.Inputs) > 1
	if several {
		config.Inputs = config.Inputs[:1]
	}
	r, err := newRun(&Program{checked: &ir.Program{}}, config)
	if err != nil {
		return &Error{statusUsage, err}
	}
	if several {
		r.input.Warn("--outline reads only the first input")
	}
	if err := cmp.Or(r.outline(ctx), r.env.Out.Close()); err != nil || r.failed {
		return &Error{statusFailed, err}
	}
	return nil
}

func (r *run) outline(ctx context.Context) error {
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

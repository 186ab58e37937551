package interp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"hawk/internal/advice/outline"
	"hawk/internal/data/json"
	"hawk/internal/input"
	"hawk/internal/page"
	"hawk/internal/value"
	"hawk/internal/watch"
)

// Outline writes a starter program for the first page of the inputs, as hawk --outline does.
// Of config it uses the inputs, how they are read, the examples, the state file and the writers.
// An error is an [*Error].
func Outline(ctx context.Context, config Config) error {
	if len(config.Inputs) == 0 && config.FilesFrom == "" {
		config.Inputs = []string{"-"}
	}
	config.Format = ""
	con, err := newConsole(&config)
	options, optionsErr := config.inputOptions()
	if err := cmp.Or(err, optionsErr); err != nil {
		return &Error{statusUsage, err}
	}
	var remembered []*value.Table
	if config.State != "" {
		remembered, err = rememberedRecords(config.State)
		if err != nil {
			return &Error{statusUsage, err}
		}
	}
	options.Warn = con.Warning
	doc, err := firstPage(ctx, options, con.failure)
	var program string
	if doc != nil {
		program, err = outline.Program(outline.Request{
			Page:       doc,
			Examples:   config.Examples,
			Remembered: remembered,
			Run:        func(source string) ([]*value.Table, error) { return tryOn(ctx, source, doc) },
			Warn:       con.Warning,
		})
	}
	if ctx.Err() != nil {
		program, err = "", ctx.Err()
	}
	if err := cmp.Or(err, con.out.Print([]byte(program)), con.out.Close()); err != nil || con.failed {
		return &Error{statusFailed, err}
	}
	return nil
}

// rememberedRecords returns the latest records of a state file.
func rememberedRecords(path string) ([]*value.Table, error) {
	const limit = 10000 // A crawl may remember many more than one page has.
	records, err := watch.Records(path, limit)
	if err == nil && len(records) == 0 {
		err = fmt.Errorf("the state file %s remembers no record to look for", path)
	}
	return records, err
}

// firstPage returns the first page that loads from the first input. It passes each one that does not to failed, and
// returns neither a page nor an error if that has been told why there is none.
func firstPage(ctx context.Context, options input.Options, failed func(error)) (*page.Document, error) {
	if len(options.Names) > 1 {
		options.Names = options.Names[:1]
		options.Warn("--outline reads only the first input")
	}
	options.Jobs = 1
	session, err := input.NewSession(ctx, options)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err := session.Close(); err != nil {
			failed(err)
		}
	}()
	// With no pattern to match, a page that refreshes at once is always a redirect.
	matches := func(*page.Document) bool { return false }
	pages := input.NewStream[page.Element, struct{}](session, (*page.Document).Root, matches)
	defer pages.Close()
	err = errors.New("there is no page to outline")
	for {
		next, ok := pages.Next()
		switch {
		case !ok:
			return nil, err
		case next.Err == nil:
			return next.Doc, nil
		}
		failed(next.Err)
		err = nil
	}
}

// tryOn runs the actions of a program on one page, with no permissions, and returns the records that they write.
func tryOn(ctx context.Context, source string, doc *page.Document) ([]*value.Table, error) {
	program, err := Compile("outline", source)
	if err != nil {
		return nil, err
	}
	var output strings.Builder
	r, err := newRun(ctx, program, Config{Stdout: &output})
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { r.cancelled.Store(true) })()
	r.doc = doc
	err = r.actions(program.checked.Patterns, program.patterns.Find(doc))
	if err := cmp.Or(err, r.out.Close()); err != nil {
		return nil, err
	}
	var records []*value.Table
	for line := range strings.Lines(output.String()) {
		record, err := json.Parse(line)
		if err != nil {
			return nil, err
		}
		records = append(records, record.Table())
	}
	return records, nil
}

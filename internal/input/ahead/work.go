package ahead

import (
	"context"
	"io"
	"runtime"

	"hawk/internal/input/source"
	"hawk/internal/page"
)

// A Result is a document, an error, a warning, or nothing at all.
type Result[P any] struct {
	Doc      *page.Document
	Prepared P
	Shared   bool // the program has Doc already, so it is not prepared yet
	Place    source.Place
	Tab      io.Closer // nil, or for the receiver to close
	Err      error
	Warning  string
	Unread   bool // the warning is of an input that failed
}

// Workers are the [source.Sink] that turns jobs into prepared documents.
type Workers[P any] struct {
	*readAhead[Result[P]]
	options page.Options
	prepare func(*page.Document) P

	// Jobs beyond the cores help with waiting. Were they to parse at once too, they would only starve the collector.
	cores chan struct{}
}

// New returns up to jobs workers, which start as they are needed. Each calls prepare on the documents that it decodes.
func New[P any](ctx context.Context, jobs int, o page.Options, prepare func(*page.Document) P) *Workers[P] {
	return &Workers[P]{newReadAhead[Result[P]](ctx, jobs), o, prepare, make(chan struct{}, runtime.GOMAXPROCS(0))}
}

// Submit waits for room, and queues j.
func (w *Workers[P]) Submit(j source.Job) {
	w.submit(j.Cost, func(m source.Meter) Result[P] {
		if j.Notice != "" {
			return Result[P]{Warning: j.Notice}
		}
		r := w.do(j, m)
		if j.Optional && r.Err != nil && w.ctx.Err() == nil {
			r.Warning = r.Err.Error()
			r.Err = nil
			r.Unread = true
		}
		return r
	})
}

func (w *Workers[P]) do(j source.Job, m source.Meter) (r Result[P]) {
	defer source.RecoverAs(j.Name, func(err error) { r = Result[P]{Err: err, Tab: r.Tab} })
	src, err := j.Read(m)
	if err == source.ErrSkipped {
		return r
	}
	r = Result[P]{Doc: src.Shared, Shared: src.Shared != nil, Place: src.Place, Tab: src.Tab, Err: err}
	if r.Err != nil || r.Shared {
		return r
	}
	w.cores <- struct{}{}
	defer func() { <-w.cores }()
	if w.ctx.Err() != nil {
		return r
	}
	r.Doc, r.Err = src.Load(w.options)
	if r.Err == nil {
		r.Prepared = w.prepare(r.Doc)
	}
	return r
}

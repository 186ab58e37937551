package interp

import (
	"hawk/internal/lang/diag"
	"hawk/internal/page"
	"hawk/internal/value"
)

// These methods, with those of its evaluator and its console, make a run a [builtin.Host] and a [builtin.Crawl].

func (r *run) Context() *value.Table { return r.context }

func (r *run) Follow(link string, context *value.Table) error {
	if r.this == nil {
		return diag.Errorf("follow works only in an action, on a link of the current page").
			Hintf("name the first page on the command line or with open(...), or in BEGIN write visit(fetch(link))")
	}
	r.stream.Follow(link, context)
	return nil
}

func (r *run) Visit(doc *page.Document, context *value.Table) error {
	if r.stream == nil {
		return diag.Errorf("visit queues a page for the patterns, and no pattern is left to run").
			Hintf("call it in BEGIN or in an action; select and first search a fetched page at once")
	}
	r.stream.Visit(doc, context)
	return nil
}

func (r *run) Fail(err error) {
	if cause := r.ctx.Err(); cause != nil {
		r.halt(cause) // The request failed only because the run is over.
	}
	r.inputFailed(err)
}

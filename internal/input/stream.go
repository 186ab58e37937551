package input

import (
	"context"
	"io"
	"time"

	"hawk/internal/input/ahead"
	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/page"
)

// idleAfter is how much waiting adds up before Idle is called: too little to notice, and far more than a flush costs.
const idleAfter = 10 * time.Millisecond

// An Item is a document, or an input that failed.
type Item[P, C any] struct {
	Doc      *page.Document
	Prepared P
	Context  C         // what Follow or Visit passed along; zero on a start page
	Tab      io.Closer // that shows the page, or nil; the stream closes it when it moves on
	Err      error     // names the input and the cause; the other fields are then zero
}

// Progress counts what Next has given so far, and what is known to be waiting.
type Progress struct {
	Documents, Failed, Queued int
}

// A Stream is the documents of one run. P is what prepare gives, and C is the context that Follow passes along.
// Its methods belong to the goroutine that runs the program.
type Stream[P, C any] struct {
	session *Session
	ctx     context.Context
	cancel  context.CancelFunc
	prepare func(*page.Document) P
	workers *ahead.Workers[P]
	feeder  *feeder

	current *ahead.Task[ahead.Result[P]] // what Next gave last
	warned  int                          // how many of its warnings were passed on
	links   *pageLinks                   // nil until one of its links is followed

	context     C // of the current item
	contexts    contexts[C]
	visits      map[string]pendingVisit[C] // by name
	visitCounts map[string]int             // by source

	waited            time.Duration // since Idle was last called
	documents, failed int
	unread            int // records that SkipBadRecords passed over
	started, closed   bool
	warnedOfPipe      bool
}

// NewStream returns the session's one Stream, which reads nothing until Next is called, and must be closed.
//
// prepare runs on the workers, for each document. matches reports whether any pattern matches, and does nothing else:
// a fetched page in which none does, and which refreshes at once, is taken for a redirect.
func NewStream[P, C any](
	session *Session, prepare func(*page.Document) P, matches func(*page.Document) bool,
) *Stream[P, C] {
	s := &Stream[P, C]{
		session:     session,
		prepare:     prepare,
		contexts:    contexts[C]{live: map[string]C{}},
		visits:      map[string]pendingVisit[C]{},
		visitCounts: map[string]int{},
	}
	s.ctx, s.cancel = context.WithCancel(session.ctx)
	s.workers = ahead.New(s.ctx, session.options.Jobs, session.options.Page, prepare)
	s.feeder = newFeeder(s.ctx, session, s.workers, matches)
	return s
}

func (s *Stream[P, C]) start() {
	s.started = true
	go func() {
		defer s.workers.Finish()
		s.feeder.run()
	}()
}

// Next releases the current item. It returns the next in input order, or false at the end or once the stream is
// stopped.
func (s *Stream[P, C]) Next() (Item[P, C], bool) {
	if !s.started {
		s.start()
	}
	for {
		s.releaseCurrent()
		t, ok := await(s, s.workers.Ordered())
		if !ok {
			return Item[P, C]{}, false
		}
		await(s, t.Done)
		if s.ctx.Err() != nil {
			go closeTab(t)
			return Item[P, C]{}, false
		}
		s.current = t
		s.session.passWarnings()
		r := &t.Result
		if r.Shared {
			s.prepareVisit(r)
		}
		switch {
		case r.Err != nil:
			s.failed++
			return Item[P, C]{Err: s.session.printable(r.Err)}, true
		case r.Doc == nil:
			s.session.warn(r.Warning)
			if r.Unread {
				s.unread++
			}
		default:
			s.documents++
			s.noteReplay(r.Place.Replay)
			if s.session.options.Renders() {
				s.session.deliverRendered(r.Doc, r.Place)
			}
			s.passWarnings()
			if r.Place.Link != nextPageLink {
				s.context = s.takeContext(r.Place)
			}
			return Item[P, C]{Doc: r.Doc, Prepared: r.Prepared, Context: s.context, Tab: r.Tab}, true
		}
	}
}

// prepareVisit does on the program's goroutine what a worker does for other pages, since the program shares this one.
func (s *Stream[P, C]) prepareVisit(r *ahead.Result[P]) {
	defer source.RecoverAs(r.Doc.Source(), func(err error) { r.Err = err })
	if s.session.lastFetched == r.Doc {
		s.session.lastFetched = nil
	}
	s.warned = len(r.Doc.Warnings())
	r.Prepared = s.prepare(r.Doc)
}

// await receives from c, unless the context ends first. It calls Idle once the waiting has added up, so that a slow
// source flushes the output and the short waits for a worker do not.
func await[P, C, T any](s *Stream[P, C], c <-chan T) (value T, ok bool) {
	select {
	case value, ok = <-c:
		return value, ok
	default:
	}
	start := time.Now()
	patience := time.NewTimer(idleAfter - s.waited)
	defer patience.Stop()
	for idled := false; ; idled = true {
		select {
		case value, ok = <-c:
			if !idled {
				s.waited += time.Since(start)
			}
			return value, ok
		case <-s.ctx.Done():
			return value, false
		case <-patience.C:
			s.waited = 0
			s.session.options.Idle()
		}
	}
}

func (s *Stream[P, C]) releaseCurrent() {
	if s.current == nil {
		return
	}
	s.passWarnings() // The program may have parsed the page since.
	closeTab(s.current)
	s.workers.Release(s.current)
	s.current = nil
	s.warned = 0
	s.links = nil
	s.feeder.crawl.Released()
}

// closeTab waits for a task, and closes its tab if it has one.
func closeTab[P any](t *ahead.Task[ahead.Result[P]]) {
	<-t.Done
	if t.Result.Tab != nil {
		t.Result.Tab.Close()
	}
}

func (s *Stream[P, C]) passWarnings() {
	if doc := s.current.Result.Doc; doc != nil {
		s.warned = s.session.warnAbout(doc, s.warned)
	}
}

// Replace makes doc the current document, as when the current item's tab has moved on.
func (s *Stream[P, C]) Replace(doc *page.Document) {
	s.passWarnings()
	s.current.Result.Doc = doc
	s.warned = 0
	s.links = nil
}

// CountPage counts a page that did not come from Next towards MaxPages. The error says that name is one too many.
func (s *Stream[P, C]) CountPage(name string) error { return s.feeder.crawl.CountPage(name) }

// Limited reports whether MaxPages has kept a page from the program.
func (s *Stream[P, C]) Limited() bool { return s.feeder.crawl.Limited() }

// Missed counts the pages that the run has passed over without failing. forbidden are the links that robots.txt
// forbids, or that a recording lacks. unread are those skipped for want of a robots.txt, and the bad records.
func (s *Stream[P, C]) Missed() (forbidden, unread int) {
	skips := &s.feeder.skips
	return skips.Count(web.Forbidden) + s.contexts.awaited, skips.Count(web.NoRobots) + s.unread
}

// Progress returns the counts as they are now.
func (s *Stream[P, C]) Progress() Progress {
	queued := len(s.workers.Ordered()) + int(s.feeder.namesLeft.Load()) + s.feeder.crawl.Waiting()
	return Progress{Documents: s.documents, Failed: s.failed, Queued: queued}
}

// Stop makes Next return false, also if it is waiting. Idle may call it.
func (s *Stream[P, C]) Stop() { s.cancel() }

// Close stops the reading, and warns of skipped links. It does not wait for the feeder, which may be stuck on a read
// that cannot be interrupted.
func (s *Stream[P, C]) Close() {
	if s.closed {
		return
	}
	s.closed = true
	s.cancel()
	s.releaseCurrent()
	if s.started {
		go func() {
			for t := range s.workers.Ordered() {
				closeTab(t)
			}
		}()
	}
	s.session.warn(s.feeder.skips.Summary())
}

package input

import (
	"context"
	"time"

	"hawk/internal/input/web"
	"hawk/internal/page"
)

// idleAfter is how much waiting adds up before Idle is called: too little to notice, and far more than a flush costs.
const idleAfter = 10 * time.Millisecond

// An Item is a document, or an input that failed.
type Item[P, C any] struct {
	Doc      *page.Document
	Prepared P
	Context  C     // what Follow or Visit passed along; zero on a start page
	Err      error // names the input and the cause; the other fields are then zero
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
	ahead   *readAhead[result[P]]
	feeder  *feeder

	current *task[result[P]] // what Next gave last
	warned  int              // how many of its warnings were passed on
	resolve resolver         // of its links; nil until one is followed

	contexts    contexts[C]
	visits      map[string]pendingVisit[C] // by name
	visitCounts map[string]int             // by source

	waited            time.Duration // since Idle was last called
	documents, failed int
	started, closed   bool
	warnedOfPipe      bool
}

// NewStream returns the session's one Stream, which reads nothing until Next is called, and must be closed.
//
// prepare runs on the workers, for each document. matched reports whether it found anything: a fetched page on which
// it did not, and which refreshes at once, is taken for a redirect. If matched is nil, no page is.
func NewStream[P, C any](session *Session, prepare func(*page.Document) P, matched func(P) bool) *Stream[P, C] {
	o := session.options
	matches := func(doc *page.Document) bool { return matched == nil || matched(prepare(doc)) }
	session.refresh = func(p *web.Page) string { return refreshTarget(p, o.Page, matches) }

	ctx, cancel := context.WithCancel(session.ctx)
	s := &Stream[P, C]{session: session, ctx: ctx, cancel: cancel, prepare: prepare}
	s.ahead = newReadAhead[result[P]](ctx, o.Jobs)
	s.feeder = newFeeder(ctx, session, newWorkers(s.ahead, o.Page, prepare))
	return s
}

func (s *Stream[P, C]) start() {
	s.started = true
	go func() {
		defer s.ahead.finish()
		s.feeder.run()
	}()
}

// Next returns the next item in input order, or false at the end or once the stream is stopped.
func (s *Stream[P, C]) Next() (Item[P, C], bool) {
	if !s.started {
		s.start()
	}
	for {
		s.releaseCurrent()
		t, ok := await(s, s.ahead.ordered)
		if !ok {
			return Item[P, C]{}, false
		}
		await(s, t.done)
		if s.ctx.Err() != nil {
			return Item[P, C]{}, false
		}
		s.current = t
		s.session.passWarnings()
		r := &t.result
		if r.shared {
			s.prepareVisit(r)
		}
		switch {
		case r.err != nil:
			s.failed++
			return Item[P, C]{Err: printableError{r.err}}, true
		case r.doc == nil:
			s.session.warn(r.warning)
		default:
			s.documents++
			s.noteReplay(r.place.replay)
			if s.session.options.renders() {
				s.session.deliverRendered(r.doc, r.place)
			}
			s.passWarnings()
			return Item[P, C]{Doc: r.doc, Prepared: r.prepared, Context: s.takeContext(r.place)}, true
		}
	}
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
	s.ahead.release(s.current)
	s.current = nil
	s.warned = 0
	s.resolve = nil
	s.feeder.links.wake()
}

func (s *Stream[P, C]) passWarnings() {
	if doc := s.current.result.doc; doc != nil {
		s.warned = s.session.warnAbout(doc, s.warned)
	}
}

// Follow queues a link of the document that Next gave last. The page that it leads to gets context.
func (s *Stream[P, C]) Follow(ref string, context C) {
	if s.current == nil || s.current.result.doc == nil {
		return
	}
	from := &s.current.result
	if s.resolve == nil {
		s.resolve = newResolver(from.doc, from.place)
		s.warnIfPiped(from.doc.Origin())
	}
	target, ok := s.resolve(ref)
	if ok && s.contexts.put(from.place.replay, target, context) && from.place.replay == nil {
		s.feeder.links.push(link{target: target, referrer: from.doc.Source(), from: from.place})
	}
}

func (s *Stream[P, C]) warnIfPiped(from page.Origin) {
	if from.URL == "" && from.Folder == "" && from.Name != "" && !s.warnedOfPipe {
		s.warnedOfPipe = true
		s.session.warn("follow does nothing on " + displayName(from.Name) + "; give the page as a URL or a file")
	}
}

// Progress returns the counts as they are now.
func (s *Stream[P, C]) Progress() Progress {
	return Progress{Documents: s.documents, Failed: s.failed, Queued: len(s.ahead.ordered) + s.feeder.waiting()}
}

// Stop makes Next return false, also if it is waiting. Idle may call it.
func (s *Stream[P, C]) Stop() { s.cancel() }

// Close stops the reading and the browser, and warns of skipped links. It does not wait for the feeder, which may be
// stuck on a read that cannot be interrupted.
func (s *Stream[P, C]) Close() {
	if s.closed {
		return
	}
	s.closed = true
	s.cancel()
	if s.feeder.browser != nil {
		s.feeder.browser.Close()
	}
	s.releaseCurrent()
	s.session.warn(s.feeder.skips.summary())
}

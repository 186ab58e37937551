package input

import (
	"context"
	"net/http"
	"time"

	"hawk/internal/page"
)

// idleAfter is how much waiting adds up before Idle is called: too little to notice, and far more than a flush costs.
const idleAfter = 10 * time.Millisecond

// An Item is a document, or an input that failed.
type Item[P, C any] struct {
	Doc      *page.Document
	Prepared P
	Header   http.Header // of the response, for a fetched or archived page
	Context  C           // what Follow passed along; zero on a start page
	Err      error       // names the input and the cause; the other fields are then zero
}

// Progress counts what Next has given so far, and what is known to be waiting.
type Progress struct {
	Documents, Failed, Queued int
}

// A Stream is the documents of one run. P is what prepare gives, and C is the context that Follow passes along.
// Its methods belong to one goroutine.
type Stream[P, C any] struct {
	options   Options
	ctx       context.Context
	cancel    context.CancelFunc
	ahead     *ahead[result[P]]
	feeder    *feeder
	recording *recording

	current  *task[result[P]] // what Next gave last
	warned   int              // how many of its warnings were passed on
	resolve  resolver         // of its links; nil until one is followed
	contexts contexts[C]
	waited   time.Duration // since Idle was last called
	closed   bool

	documents, failed int
}

// Open starts reading ahead. prepare runs on the workers, once for each document. The Stream must be closed.
func Open[P, C any](ctx context.Context, o Options, prepare func(*page.Document) P) (*Stream[P, C], error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o = o.withDefaults()
	recording, err := startRecording(o)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	ahead := newAhead[result[P]](ctx, o.Jobs)
	s := &Stream[P, C]{options: o, ctx: ctx, cancel: cancel, ahead: ahead, recording: recording}
	s.feeder = newFeeder(ctx, o, recording, newWorkers(ahead, o.Page, prepare))
	go func() {
		defer ahead.finish()
		s.feeder.run()
	}()
	return s, nil
}

// Next returns the next item in input order, or false at the end or once the context is done.
func (s *Stream[P, C]) Next() (Item[P, C], bool) {
	for {
		s.releaseCurrent()
		t, ok := await(s, s.ahead.ordered)
		if !ok {
			return Item[P, C]{}, false
		}
		if await(s, t.done); s.ctx.Err() != nil {
			return Item[P, C]{}, false
		}
		s.current = t
		switch r := &t.result; {
		case r.err != nil:
			s.failed++
			return Item[P, C]{Err: printableError{r.err}}, true
		case r.doc == nil:
			s.warn(r.warning)
		default:
			s.documents++
			s.passWarnings()
			return Item[P, C]{Doc: r.doc, Prepared: r.prepared, Header: r.header, Context: s.contexts.take(r.place)}, true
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
			s.options.Idle()
		}
	}
}

func (s *Stream[P, C]) releaseCurrent() {
	if s.current == nil {
		return
	}
	s.passWarnings() // the program may have parsed the page since
	s.ahead.release(s.current)
	s.current, s.warned, s.resolve = nil, 0, nil
	s.feeder.links.wake()
}

func (s *Stream[P, C]) passWarnings() {
	if doc := s.current.result.doc; doc != nil {
		warnings := doc.Warnings()
		for _, warning := range warnings[s.warned:] {
			s.warn(displayName(doc.Source()) + ": " + warning)
		}
		s.warned = len(warnings)
	}
}

func (s *Stream[P, C]) warn(msg string) {
	if msg != "" {
		s.options.Warn(printable(msg))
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
	}
	target, ok := s.resolve(ref)
	if ok && s.contexts.put(from.place.replay, target, context) && from.place.replay == nil {
		s.feeder.links.push(link{target, from.place})
	}
}

// Progress returns the counts as they are now.
func (s *Stream[P, C]) Progress() Progress {
	return Progress{Documents: s.documents, Failed: s.failed, Queued: len(s.ahead.ordered) + s.feeder.waiting()}
}

// Close stops the reading, warns of skipped links, and finishes the recording, whose error it returns.
// It does not wait for the feeder, which may be stuck on a read that cannot be interrupted.
func (s *Stream[P, C]) Close() error {
	if s.closed {
		return nil
	}
	s.closed = true
	s.cancel()
	s.releaseCurrent()
	s.warn(s.feeder.skips.summary())
	return s.recording.finish()
}

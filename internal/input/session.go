package input

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"sync"

	"hawk/internal/input/cache"
	"hawk/internal/input/web"
	"hawk/internal/input/web/cookies"
	"hawk/internal/input/web/transport"
	"hawk/internal/page"
)

// A Session is what the requests of one run share, from BEGIN to END: the client, its cookies, the cache and the
// recording. Its methods belong to the goroutine that runs the program.
type Session struct {
	ctx       context.Context
	options   Options
	hasURLs   bool // among the named inputs
	cache     *cache.Store
	recording *recording
	replays   replays
	// refresh is set by the Stream, which knows what matches.
	refresh func(*web.Page) string

	lastFetched *page.Document // it may yet be parsed, and so have more to warn of
	warned      int            // how many of its warnings were passed on

	warnedOfArchive bool // that --render does not apply to it

	mu         sync.Mutex
	webOptions web.Options
	client     *web.Client // nil until a URL comes up
	warnings   []string    // from other goroutines, not yet passed on
}

// NewSession opens the files that the options name. The Session must be closed.
func NewSession(ctx context.Context, o Options) (*Session, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	s := &Session{ctx: ctx, options: o.withDefaults()}
	s.hasURLs = slices.ContainsFunc(o.Names, web.IsURL)
	s.replays.candidates = slices.Clone(o.Names)
	s.webOptions = s.options.web()
	s.webOptions.Refresh = func(p *web.Page) string { return s.refresh(p) }
	if err := s.openFiles(); err != nil {
		s.Close()
		return nil, printableError{err}
	}
	s.passWarnings()
	return s, nil
}

// openFiles comes to the recording last, so that no old one is replaced by a run that cannot start.
func (s *Session) openFiles() (err error) {
	o := s.options
	if o.Cookies != "" {
		s.webOptions.Cookies = new(cookies.Jar)
		if err := s.webOptions.Cookies.LoadFile(o.Cookies); err != nil {
			return err
		}
	}
	if o.CACert != "" {
		s.webOptions.Roots, err = transport.ReadRoots(o.CACert)
		if err != nil {
			return err
		}
	}
	if o.Cache != "" {
		s.cache, err = s.openStore(o.Cache, "--cache "+o.Cache, cache.Options{ReadOnly: o.Offline})
		if err != nil {
			return err
		}
		if sameFile(o.Cache, o.Record) {
			return errors.New("--cache and --record need a file each; a cache is already an archive of every answer")
		}
	}
	s.recording, err = startRecording(o)
	s.webOptions.Cache = s.cache
	s.webOptions.Recorder = s.recording.responses()
	return err
}

// openStore opens a cache or a recording, which messages call label.
func (s *Session) openStore(name, label string, o cache.Options) (*cache.Store, error) {
	o.Software = s.options.UserAgent
	o.Canonical = web.Identity
	o.Warn = func(msg string) { s.queueWarning(label + ": " + msg) }
	store, err := cache.Open(name, o)
	if err != nil {
		return nil, named(label, err)
	}
	return store, nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// web returns the client, which it makes on first use. Any goroutine may call it.
func (s *Session) web() *web.Client {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.client == nil {
		s.webOptions.Typed, s.webOptions.Written = s.options.userTexts()
		client, err := web.NewClient(s.webOptions)
		if err != nil {
			panic(err) // NewSession has validated the options.
		}
		s.client = client
	}
	return s.client
}

// queueWarning may be called on any goroutine.
func (s *Session) queueWarning(msg string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.warnings = append(s.warnings, msg)
}

// passWarnings passes on those that were queued, and the new ones of the page that was fetched last.
func (s *Session) passWarnings() {
	s.mu.Lock()
	queued := s.warnings
	s.warnings = nil
	s.mu.Unlock()
	for _, msg := range queued {
		s.warn(msg)
	}
	if s.lastFetched != nil {
		s.warned = s.warnAbout(s.lastFetched, s.warned)
	}
}

// warnAbout passes on a document's warnings but the first known, and returns how many it has.
func (s *Session) warnAbout(doc *page.Document, known int) int {
	warnings := doc.Warnings()
	for _, warning := range warnings[known:] {
		s.warn(displayName(doc.Source()) + ": " + warning)
	}
	return len(warnings)
}

func (s *Session) warn(msg string) {
	if msg != "" {
		s.options.Warn(printable(msg))
	}
}

// Close finishes the recording and the cache, and returns the first error in writing either.
func (s *Session) Close() error {
	s.passWarnings()
	s.mu.Lock()
	client := s.client
	s.mu.Unlock()

	if client != nil {
		client.Close()
	}
	var cacheErr error
	if s.cache != nil {
		if err := s.cache.Close(); err != nil {
			cacheErr = named("--cache "+s.options.Cache, err)
		}
	}
	s.replays.close()
	if err := cmp.Or(s.recording.finish(), cacheErr); err != nil {
		return printableError{err}
	}
	return nil
}

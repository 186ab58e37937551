package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"hawk/internal/input/auth"
	"hawk/internal/input/browser"
	"hawk/internal/input/local"
	"hawk/internal/input/source"
	"hawk/internal/input/store"
	"hawk/internal/input/store/cache"
	"hawk/internal/input/web"
	"hawk/internal/input/web/cookies"
	"hawk/internal/input/web/transport"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
	"hawk/internal/secret"
)

// A Session is what the requests of one run share, from BEGIN to END: the client, its cookies, the stores and the
// browser. Its methods belong to the goroutine that runs the program.
type Session struct {
	ctx     context.Context
	options Options

	client    *web.Client
	requests  *web.Queue       // the program's own
	browser   *browser.Browser // nil unless pages are rendered; it starts its process on first use
	cookies   cookies.Jar
	auth      *auth.File // nil without --auth
	cache     *cache.Store
	recording *store.Recording
	replays   store.Replays
	secrets   secret.Set

	lastFetched     *page.Document // it may yet be parsed, and so have more to warn of
	warned          int            // how many of its warnings were passed on
	warnedOfArchive bool           // that --render does not apply to it

	mu       sync.Mutex
	warnings []string // from other goroutines, not yet passed on
}

// NewSession opens the files that the options name. The Session must be closed.
func NewSession(ctx context.Context, o Options) (*Session, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	s := &Session{ctx: ctx, options: o.withDefaults()}
	if err := s.open(); err != nil {
		s.Close()
		return nil, s.printable(err)
	}
	s.requests = s.client.NewQueue()
	if o.Renders() {
		s.browser = s.newBrowser()
	}
	s.passWarnings()
	return s, nil
}

func (s *Session) open() (err error) {
	o := s.options.web()
	o.Cookies = &s.cookies
	if err := s.readAuth(); err != nil {
		return err
	}
	if s.options.Cookies != "" {
		if err := o.Cookies.LoadFile(s.options.Cookies); err != nil {
			return err
		}
	}
	if s.options.CACert != "" {
		o.Roots, err = transport.ReadRoots(s.options.CACert)
		if err != nil {
			return err
		}
	}
	if err := s.openStores(); err != nil {
		return err
	}
	o.Cache = s.cache
	o.Recording = s.recording
	o.Replays = &s.replays
	o.Secrets = &s.secrets
	s.client, err = web.NewClient(o)
	return err
}

// openStores comes to the recording last, so that no old one is replaced by a run that cannot start.
func (s *Session) openStores() (err error) {
	o := s.options
	common := cache.Options{Software: o.UserAgent, Canonical: web.Identity, Warn: s.queueWarning, ReadOnly: o.Offline}
	s.replays.Options = common
	for _, name := range o.Names {
		s.replays.Offer(local.PathOf(name))
	}
	if o.Cache != "" {
		s.cache, err = store.OpenCache(o.Cache, "--cache "+o.Cache, common)
	}
	switch {
	case err != nil || o.Record == "":
		return err
	case sameFile(o.Cache, o.Record):
		return errors.New("--cache and --record need a file each; a cache is already an archive of every answer")
	}
	s.recording, err = store.NewRecording(o.Record, store.RecordOptions{
		Software:   o.UserAgent,
		Inputs:     o.inputFiles(),
		MoreInputs: o.FilesFrom != "",
		Warn:       s.warn,
	})
	return err
}

// inputFiles returns the named inputs that are files.
func (o Options) inputFiles() (files []fs.FileInfo) {
	for _, name := range append([]string{o.FilesFrom}, o.Names...) {
		info, err := os.Stat(local.PathOf(name))
		if stdin, isFile := o.Stdin.(*os.File); isFile && name == source.Stdin {
			info, err = stdin.Stat()
		}
		if err == nil {
			files = append(files, info)
		}
	}
	return files
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// Close saves the login, ends the browser, and finishes the recording and the cache. It returns the first error in
// writing any of them.
func (s *Session) Close() error {
	authErr := s.writeAuth()
	if s.browser != nil {
		s.browser.Close()
	}
	if s.client != nil {
		s.client.Close()
		if lost := s.client.Lost(); len(lost) > 0 {
			const format = "the site turned away %s, as if a login were missing or had expired (first %.200s)"
			s.warn(fmt.Sprintf(format, diag.Count(len(lost), "request"), s.secrets.Mask(lost[0])))
		}
	}
	var cacheErr error
	if s.cache != nil {
		if err := s.cache.Close(); err != nil {
			cacheErr = source.Named("--cache "+s.options.Cache, err)
		}
	}
	s.replays.Close()
	s.passWarnings()
	if err := cmp.Or(s.recording.Close(), cacheErr, authErr); err != nil {
		return s.printable(err)
	}
	return nil
}

// TurnedAway counts the requests whose pages were withheld for want of a login.
func (s *Session) TurnedAway() int { return len(s.client.Lost()) }

// Secrets are those of the run, which reach no message and no store. Any goroutine may use them.
func (s *Session) Secrets() *secret.Set { return &s.secrets }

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
		s.warn(source.DisplayName(doc.Source()) + ": " + warning)
	}
	return len(warnings)
}

func (s *Session) warn(msg string) {
	if msg != "" {
		s.options.Warn(s.show(msg))
	}
}

// printable returns err with a text that is safe to show. Every error that leaves the package passes through it.
func (s *Session) printable(err error) error { return printableError{s.show(err.Error()), err} }

type printableError struct {
	text  string
	cause error
}

func (e printableError) Error() string { return e.text }
func (e printableError) Unwrap() error { return e.cause }

// show makes a message safe for a terminal, whatever a page, a server or a file name put into it. It masks secrets, and
// writes control characters, direction overrides and invalid bytes as escapes.
func (s *Session) show(msg string) string {
	msg = s.secrets.Mask(msg)
	var b strings.Builder
	for len(msg) > 0 {
		c, size := utf8.DecodeRuneInString(msg)
		if c == utf8.RuneError && size == 1 || !unicode.IsGraphic(c) {
			b.WriteString(strings.Trim(strconv.Quote(msg[:size]), `"`))
		} else {
			b.WriteString(msg[:size])
		}
		msg = msg[size:]
	}
	return b.String()
}

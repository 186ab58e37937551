// Package browser runs the scripts of a page in Chromium, works the page as a person would, and gives back its tree.
//
// The browser has no network. hawk has fetched the page already, and hands it over as the answer to the tab's first
// request. Each later request is intercepted and given to the caller's [Fetcher]. What cannot be intercepted, such as a
// WebSocket, goes to a proxy that does not exist.
//
// A [Browser] starts its process on first use, and again if that dies. The process has a window for each page that is
// open at one time. A [Tab] is one page's stay in a window: it answers the requests, waits until the page has settled,
// takes steps, and reads snapshots. A snapshot is markup, which parse.Literal reads back unchanged, and a number for
// each element. Selectors stay with the caller, who names a [Target] by those numbers.
//
// The files in scripts/ run in the browser. Those that watch the page's timers share its world. The others have a world
// of their own, with the page's tree but none of its changes to JavaScript's built-ins.
//
// The package speaks the DevTools protocol itself, since it needs some thirty commands. It does so over a pair of pipes
// and not a port: no other user of the machine can connect, and the browser ends when hawk does, however that happens.
//
// Tests that need a browser are skipped if there is none, unless HAWK_TEST_BROWSER is set.
package browser

import (
	"context"
	"errors"
	"sync"
	"time"

	"hawk/internal/input/web"
)

// Options say when a page is complete, and what a run does with it.
type Options struct {
	Timeout time.Duration // for a page to settle, and again after each scroll or step; 0 is no limit
	Scrolls int
	MaxSize int64 // of the markup, and of the responses that a tab keeps

	// WaitFor is a selector to wait for, or "". Matches reports whether it matches in the markup of a snapshot.
	WaitFor string
	Matches func(markup string) bool

	// Cookies is given to the browser before each page and step, and takes what that has changed.
	Cookies CookieJar
	// LocalStorage is what the browser starts with.
	LocalStorage Storage

	Live      bool // Tabs take steps.
	Responses bool // Tabs keep the answers to requests for data.
	Pictures  bool // Images and fonts are loaded.
	Show      bool // The windows are visible.

	// Pace, if set, waits until a step may make requests to the site of url. That takes up to Delay.
	Pace  func(ctx context.Context, url string)
	Delay time.Duration
}

// A Fetcher answers one request of a page, and follows no redirect. It is called on many goroutines. An error for a
// navigation fails the page, or the step.
type Fetcher func(context.Context, web.Resource) (*web.Page, error)

// A Visit is a page to open.
type Visit struct {
	Page  *web.Page // HTML, whose URL may have a fragment
	Fetch Fetcher
	Bare  bool // It only settles. WaitFor and Scrolls are left to [Tab.Complete].
}

// A Result is a rendered page.
type Result struct {
	Snapshot

	// Answer is what the document was loaded from. It is the page that was given, unless the tab has navigated away.
	Answer       *web.Page
	Stepped      bool           // A step has been taken in the tab.
	JSONRequests []web.Resource // those that were answered with JSON, each once
	Warnings     []string       // those that no earlier Result had
}

// A Browser renders pages. It is safe for many goroutines, and must be closed.
type Browser struct {
	options Options
	// loading is held by each page for reading, and by one that must have the browser to itself for writing.
	loading sync.RWMutex

	mu             sync.Mutex
	process        *process // nil until it is needed
	idle           []*window
	err            error   // why no process can be started
	sessionStorage Storage // what each new tab starts with; it is replaced, and never changed
}

var errClosed = errors.New("the browser is closed")

// New returns a Browser. It starts nothing yet.
func New(o Options) *Browser { return &Browser{options: o} }

// Open loads a page, and reads it once it is complete. The Tab must be closed, and ends with ctx. The error does not
// name the page.
func (b *Browser) Open(ctx context.Context, v Visit) (*Tab, *Result, error) {
	b.loading.RLock()
	t, result, err := b.attempt(ctx, v)
	b.loading.RUnlock()
	if !errors.Is(err, errGone) && !errors.Is(err, errSilent) || b.cannotStart() {
		return t, result, err
	}
	// Any of the open pages may have been the cause. So each tries again alone, and only that one fails.
	warning := err.Error() + ", so the page was loaded again in a new one"
	b.loading.Lock()
	t, result, err = b.attempt(ctx, v)
	b.loading.Unlock()
	if err == nil {
		result.Warnings = append(result.Warnings, warning)
	}
	return t, result, err
}

func (b *Browser) cannotStart() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.err != nil
}

func (b *Browser) attempt(ctx context.Context, v Visit) (*Tab, *Result, error) {
	// What kills one window may have killed the idle ones too, and the news takes a moment.
	const maxLostWindows = 10
	t, result, err := b.attemptInOneWindow(ctx, v)
	for lost := 1; err == errWindowLost && lost < maxLostWindows; lost++ {
		t, result, err = b.attemptInOneWindow(ctx, v)
	}
	return t, result, err
}

func (b *Browser) attemptInOneWindow(ctx context.Context, v Visit) (*Tab, *Result, error) {
	w, err := b.takeWindow(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := w.store(ctx, "sessionStorage", b.sharedSession()); err != nil {
		w.close(ctx)
		return nil, nil, beforePage(err)
	}
	t := newTab(ctx, w, v.Page, v.Fetch)
	t.browser = b
	result, err := t.load(v.Bare)
	if err != nil {
		t.leave()
		w.close(ctx)
		return nil, nil, err
	}
	return t, result, nil
}

func (b *Browser) takeWindow(ctx context.Context) (*window, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.process != nil && b.process.isGone() {
		b.stop()
	}
	if b.process == nil && b.err == nil {
		b.process, b.err = start(ctx, &b.options)
		if b.err == nil {
			return b.firstWindow(ctx)
		}
	}
	if b.err != nil {
		return nil, b.err
	}
	for len(b.idle) > 0 {
		w := b.idle[len(b.idle)-1]
		b.idle = b.idle[:len(b.idle)-1]
		if w.alive.Err() == nil {
			return w, nil
		}
		w.close(ctx)
	}
	return openWindow(ctx, b.process)
}

// firstWindow fills the localStorage of a new process. It is called with b.mu held, so no page comes before that.
func (b *Browser) firstWindow(ctx context.Context) (*window, error) {
	w, err := openWindow(ctx, b.process)
	if err == nil {
		err = w.store(ctx, "localStorage", b.options.LocalStorage)
	}
	if err != nil {
		b.stop()
	}
	return w, err
}

// giveBack keeps a window for another page, if it can take one.
func (b *Browser) giveBack(ctx context.Context, w *window) {
	if !w.clear(ctx) {
		w.close(ctx)
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if w.process == b.process {
		b.idle = append(b.idle, w)
	}
}

// stop is called with b.mu held.
func (b *Browser) stop() {
	if b.process != nil {
		b.process.stop()
	}
	b.process = nil
	b.idle = nil
}

// Close ends the browser, and removes its profile. The open tabs fail.
func (b *Browser) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.err = errClosed
	b.stop()
}

// Package browser runs the scripts of a page in headless Chromium, and gives back the tree that they build.
//
// The browser has no network. hawk has fetched the page already, and hands it over as the answer to the tab's first
// request. Each later request is intercepted and given to the caller's [Fetcher]. What cannot be intercepted, such as a
// WebSocket, goes to a proxy that does not exist.
//
// A [Browser] starts its process on first use, and again if that dies. The process has a tab for each page that is
// being rendered at one time. A load is one page's stay in a tab: it answers the requests, waits until the page has
// settled, and takes a snapshot. Two scripts run in the page: watch.js reports on its timers and its tree, and
// snapshot.js writes the tree as markup, which parse.Literal reads back unchanged.
//
// The package speaks the DevTools protocol itself, since it needs some twenty commands. It does so over a pair of pipes
// and not a port: no other user of the machine can connect, and the browser ends when hawk does, however that happens.
//
// Tests that need a browser are skipped if there is none, unless HAWK_TEST_BROWSER is set.
package browser

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"time"

	"hawk/internal/input/web"
)

// Options say when a page is complete.
type Options struct {
	Timeout time.Duration // for a page to settle, and again after each scroll; 0 is no limit
	Scrolls int
	MaxSize int64 // of the markup

	// WaitFor is a selector to wait for, or "". Matches reports whether it matches in the markup of a snapshot.
	WaitFor string
	Matches func(markup string) bool

	// Cookies is given to the browser before each page, and takes what the page has changed.
	Cookies CookieJar
}

// A Fetcher answers one request of a page, and follows no redirect. It is called on many goroutines. An error for a
// navigation fails the page.
type Fetcher func(context.Context, web.Resource) (*web.Page, error)

// A Result is a rendered page.
type Result struct {
	Markup   string
	URL      string // what the address bar would show
	Encoding string // of the document's source

	// Answer is what the document was loaded from. It is the page that was given, unless a script navigated away.
	Answer       *web.Page
	JSONRequests []string // each "URL" or "METHOD URL"
	Warnings     []string
}

// A Browser renders pages. It is safe for many goroutines, and must be closed.
type Browser struct {
	options Options
	// rendering is held by each page for reading, and by one that must have the browser to itself for writing.
	rendering sync.RWMutex

	mu      sync.Mutex
	process *process // nil until it is needed
	idle    []*tab
	err     error // why no process can be started
}

var errClosed = errors.New("the browser is closed")

// New returns a Browser. It starts nothing yet.
func New(o Options) *Browser { return &Browser{options: o} }

// Render loads an HTML page at its URL, which may have a fragment. The error does not name the page.
func (b *Browser) Render(ctx context.Context, p *web.Page, fetch Fetcher) (*Result, error) {
	first := *p
	first.Header = http.Header{}
	for name, values := range p.Header {
		if name != "Set-Cookie" { // The jar has seen those, and may know newer values.
			first.Header[name] = values
		}
	}
	b.rendering.RLock()
	result, err := b.attempt(ctx, &first, fetch)
	b.rendering.RUnlock()
	if errors.Is(err, errGone) || errors.Is(err, errSilent) {
		// Any of the open pages may have been the cause. So each tries again alone, and only that one fails.
		b.rendering.Lock()
		result, err = b.attempt(ctx, &first, fetch)
		b.rendering.Unlock()
		if err == nil {
			result.Warnings = append(result.Warnings, errGone.Error()+", so the page was loaded again in a new one")
		}
	}
	if err == nil && result.Answer == &first {
		result.Answer = p
	}
	return result, err
}

func (b *Browser) attempt(ctx context.Context, p *web.Page, fetch Fetcher) (*Result, error) {
	// What kills one tab may have killed the idle ones too, and the news takes a moment.
	const maxLostTabs = 10
	result, err := b.attemptInOneTab(ctx, p, fetch)
	for lost := 1; err == errTabLost && lost < maxLostTabs; lost++ {
		result, err = b.attemptInOneTab(ctx, p, fetch)
	}
	return result, err
}

func (b *Browser) attemptInOneTab(ctx context.Context, p *web.Page, fetch Fetcher) (*Result, error) {
	t, err := b.takeTab(ctx)
	if err != nil {
		return nil, err
	}
	result, err := b.renderIn(ctx, t, p, fetch)
	if err == nil && t.clear(ctx) {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.idle = append(b.idle, t)
	} else {
		t.close(ctx)
	}
	return result, err
}

func (b *Browser) renderIn(ctx context.Context, t *tab, p *web.Page, fetch Fetcher) (*Result, error) {
	if err := t.process.syncCookies(ctx, b.options.Cookies); err != nil {
		return nil, err
	}
	result, err := t.render(ctx, &b.options, p, fetch)
	if err != nil {
		return nil, err
	}
	return result, t.process.syncCookies(ctx, b.options.Cookies)
}

func (b *Browser) takeTab(ctx context.Context) (*tab, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.process != nil && b.process.isGone() {
		b.stop()
	}
	if b.process == nil && b.err == nil {
		b.process, b.err = start(ctx)
	}
	if b.err != nil {
		return nil, b.err
	}
	for len(b.idle) > 0 {
		t := b.idle[len(b.idle)-1]
		b.idle = b.idle[:len(b.idle)-1]
		if t.alive.Err() == nil {
			return t, nil
		}
		t.close(ctx)
	}
	return openTab(ctx, b.process)
}

// stop is called with b.mu held.
func (b *Browser) stop() {
	if b.process != nil {
		b.process.stop()
	}
	b.process = nil
	b.idle = nil
}

// Close ends the browser, and removes its profile. The pages that are being rendered fail.
func (b *Browser) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.err = errClosed
	b.stop()
}

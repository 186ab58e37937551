package browser

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"hawk/internal/input/web"
)

// A Tab is one page's stay in a window, with the pages that it leads to. Its methods are for one goroutine at a time.
type Tab struct {
	browser *Browser
	window  *window
	options *Options
	fetch   Fetcher
	parent  context.Context
	ctx     context.Context // It ends with the tab.
	cancel  context.CancelCauseFunc
	closing sync.Once

	top        *Frame
	frames     []*Frame        // the others that were read, which settle with it
	work       context.Context // of the load or the step under way
	state      state           // at the last probe
	look       Look            // at the last step
	readAt     string          // the state's Activity at the last snapshot
	unsettled  bool            // The page has once taken too long.
	lastNumber int             // of an element

	slots     chan struct{} // one for each request that is with fetch
	traffic   *traffic
	responses responses
	download  download

	mu           sync.Mutex
	abort        context.CancelCauseFunc // ends work; nil between steps
	turn         func()                  // waits until the step may make requests; nil while the page loads
	first        *web.Page               // nil once the browser has it
	document     *web.Page               // the last that the main frame was given
	navigations  int
	jsonRequests []web.Resource
	failures     []string         // of requests that the page may have needed
	frameFaults  map[string]error // why a frame has no document, by its id
	warnings     []string
	warned       int // how many of the warnings were in a Result
}

func newTab(ctx context.Context, w *window, p *web.Page, fetch Fetcher) *Tab {
	t := &Tab{window: w, options: w.process.options, fetch: fetch, parent: ctx, first: p, document: p}
	t.top = &Frame{tab: t, id: w.target}
	t.slots = make(chan struct{}, maxRequests)
	t.traffic = newTraffic()
	t.frameFaults = map[string]error{}
	t.responses.limit = t.options.MaxSize
	t.ctx, t.cancel = w.whileAlive(ctx)
	t.work = t.ctx
	w.tab.Store(t)
	w.process.mu.Lock()
	defer w.process.mu.Unlock()
	w.process.tabs = append(w.process.tabs, t)
	return t
}

// leave stops answering the page's requests.
func (t *Tab) leave() {
	t.window.tab.Store(nil)
	t.cancel(nil)
	p := t.window.process
	p.mu.Lock()
	defer p.mu.Unlock()
	p.tabs = slices.DeleteFunc(p.tabs, func(other *Tab) bool { return other == t })
}

// Close gives the tab's window back. Any goroutine may call it, and more than once.
func (t *Tab) Close() {
	t.closing.Do(func() {
		t.leave()
		t.browser.giveBack(t.parent, t.window)
	})
}

// Lost reports whether the tab has crashed or hung, or the browser has gone.
func (t *Tab) Lost() bool { return t.window.alive.Err() != nil || t.window.isGone() }

// operate runs the load or a step. A navigation that fails meanwhile ends it, and the cookies are shared on both sides.
func (t *Tab) operate(work func() error) error {
	var abort context.CancelCauseFunc
	t.work, abort = context.WithCancelCause(t.ctx)
	t.mu.Lock()
	t.abort = abort
	t.navigations = 0
	t.mu.Unlock()
	defer func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.abort = nil
		t.work = t.ctx
		abort(nil)
	}()
	if err := t.window.process.syncCookies(t.ctx, t.options.Cookies); err != nil {
		return err
	}
	if err := work(); err != nil {
		return err
	}
	return t.window.process.syncCookies(t.ctx, t.options.Cookies)
}

// fail ends the load or the step. If there is none, the page stays as it was.
func (t *Tab) fail(err error) {
	t.mu.Lock()
	abort := t.abort
	t.mu.Unlock()
	if abort == nil {
		t.warn(err.Error())
	} else {
		abort(err)
	}
}

// load shows the first page, and returns its tree once that is complete.
func (t *Tab) load(bare bool) (result *Result, err error) {
	wait := t.complete
	if bare {
		wait = func() error { return t.settle(fully) }
	}
	err = t.operate(func() error {
		if err := t.navigate(); err != nil {
			return beforePage(err)
		}
		if err := wait(); err != nil {
			return err
		}
		result, err = t.Read()
		return err
	})
	return result, err
}

// navigate returns once the tab has its first page, before the scripts have run.
func (t *Tab) navigate() error {
	ctx, cancel := t.window.process.bound(t.work)
	defer cancel()
	var answer struct{ ErrorText string }
	if err := t.window.call(ctx, "Page.navigate", args{"url": t.Address()}, &answer); err != nil {
		return err
	}
	if answer.ErrorText != "" {
		return errors.New("the browser could not load the page: " + answer.ErrorText)
	}
	return nil
}

// Address returns the URL of the document that the tab was last given.
func (t *Tab) Address() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.document.URL
}

// Read returns the page as it is now.
func (t *Tab) Read() (*Result, error) {
	t.readAt = t.state.Activity
	snapshot, err := t.top.Read()
	if err != nil {
		return nil, err
	}
	if !web.IsURL(snapshot.URL) {
		return nil, fmt.Errorf("a script left the page for %.100s", snapshot.URL)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	result := &Result{Snapshot: snapshot, Answer: t.document, Warnings: slices.Clone(t.warnings[t.warned:])}
	result.Stepped = t.turn != nil
	result.JSONRequests = slices.Clone(t.jsonRequests)
	if len(t.failures) > 0 {
		result.Warnings = append(result.Warnings, describeFailures(t.failures))
	}
	t.warned = len(t.warnings)
	t.failures = nil
	return result, nil
}

// IsStale reports whether [Tab.Read] may have anything new to give.
func (t *Tab) IsStale() bool {
	t.mu.Lock()
	hasNews := t.warned < len(t.warnings) || t.failures != nil
	t.mu.Unlock()
	report := func(ctx context.Context) error { return t.ask(ctx, "report()") }
	return hasNews || t.readAt == "" || t.bounded(report) != nil || t.state.Activity != t.readAt
}

// withFailures adds to a message the requests that have failed, which may be its cause.
func (t *Tab) withFailures(text string) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.failures) > 0 {
		text += "; " + describeFailures(t.failures)
	}
	return errors.New(text)
}

func describeFailures(failures []string) string {
	first := slices.Min(failures)
	if len(failures) == 1 {
		return "a request of the page failed: " + first
	}
	return fmt.Sprintf("%d requests of the page failed, such as %s", len(failures), first)
}

// observe takes note of an event.
func (t *Tab) observe(method string, e *event) {
	t.traffic.observe(method, e, t.window.target, t.options.Live)
	switch method {
	case "Page.javascriptDialogOpening":
		if e.Type != "beforeunload" {
			t.warn("the page opened a dialog (" + e.Type + "), which was dismissed")
		}
	case "Page.windowOpen":
		t.warn("the page tried to open a pop-up, which was blocked")
	case "Page.downloadWillBegin":
		if !t.download.begin(e) {
			t.warnOfDownload()
		}
	case "Page.downloadProgress":
		t.download.progress(e)
	case "Network.webSocketCreated":
		address, _, _ := strings.Cut(e.URL, "?")
		t.note(&t.failures, fmt.Sprintf("%.200s: hawk does not open WebSockets", address))
	}
}

const maxNotes = 200

func (t *Tab) warn(text string) { t.note(&t.warnings, text) }

// note adds text to one of t's lists, unless it is there already or the list is long.
func (t *Tab) note(list *[]string, text string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(*list) < maxNotes && !slices.Contains(*list, text) {
		*list = append(*list, text)
	}
}

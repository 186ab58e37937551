package browser

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"hawk/internal/input/unpack"
	"hawk/internal/input/web"
)

//go:embed snapshot.js
var snapshotScript string

// snapshotGrace is how long after its time is up a page may take to give its tree. One that fails is taken to hang.
const snapshotGrace = 5 * time.Second

var errTimeout = errors.New("timeout")

// A load is one page's stay in a tab.
type load struct {
	tab     *tab
	options *Options
	fetch   Fetcher
	ctx     context.Context
	fail    context.CancelCauseFunc
	slots   chan struct{} // one for each request that is with fetch
	traffic *traffic

	mu           sync.Mutex
	first        *web.Page // nil once the browser has it
	document     *web.Page // the last that the main frame was given
	navigations  int
	jsonRequests []string
	failures     []string // of requests that the page may have needed
	warnings     []string
}

// render loads p, and returns its tree once that is complete.
func (t *tab) render(ctx context.Context, o *Options, p *web.Page, fetch Fetcher) (*Result, error) {
	l := &load{tab: t, options: o, fetch: fetch, first: p, traffic: newTraffic()}
	l.slots = make(chan struct{}, maxRequests)
	l.ctx, l.fail = t.whileAlive(ctx)
	defer l.fail(nil)
	t.load.Store(l)
	defer t.load.Store(nil)

	if err := l.navigate(p.URL); err != nil {
		return nil, beforePage(err)
	}
	err := l.complete()
	timedOut := errors.Is(err, errTimeout)
	if err != nil && !timedOut {
		return nil, err
	}
	result, err := l.finalSnapshot(timedOut)
	if err != nil {
		return nil, err
	}
	if timedOut && o.WaitFor != "" && !o.Matches(result.Markup) {
		return nil, l.missingSelector()
	}
	if timedOut {
		l.warn(fmt.Sprintf("the page had not settled within --timeout (%s), and was read as it was; "+
			"--wait-for can name what to wait for", o.Timeout))
	}
	l.report(result)
	return result, nil
}

// navigate returns once the tab has the page, before its scripts have run.
func (l *load) navigate(url string) error {
	ctx, cancel := l.tab.process.bound(l.ctx)
	defer cancel()
	var answer struct{ ErrorText string }
	if err := l.tab.call(ctx, "Page.navigate", args{"url": url}, &answer); err != nil {
		return err
	}
	if answer.ErrorText != "" {
		return errors.New("the browser could not load the page: " + answer.ErrorText)
	}
	return nil
}

// finalSnapshot tries again if the page navigates just then.
func (l *load) finalSnapshot(timedOut bool) (*Result, error) {
	ctx, cancel := l.withTimeout()
	if timedOut {
		cancel()
		ctx, cancel = context.WithTimeoutCause(l.ctx, snapshotGrace, errTimeout)
	}
	defer cancel()
	result, err := l.snapshot(ctx)
	for tries := 1; isRefusal(err) && tries < 5; tries++ {
		result, err = l.snapshot(ctx)
	}
	switch {
	case errors.Is(err, errTimeout):
		const format = "the page was still busy after --timeout (%s); a script of it may loop for ever"
		return nil, fmt.Errorf(format, l.options.Timeout)
	case err != nil:
		return nil, err
	case !web.IsURL(result.URL):
		return nil, fmt.Errorf("a script left the page for %.100s", result.URL)
	}
	return result, nil
}

// snapshot runs in a world of its own, which has the page's tree but none of its changes to JavaScript's built-ins.
func (l *load) snapshot(ctx context.Context) (*Result, error) {
	var world struct{ ExecutionContextID int }
	err := l.tab.call(ctx, "Page.createIsolatedWorld", args{"frameId": l.tab.target, "worldName": "hawk"}, &world)
	if err != nil {
		return nil, err
	}
	var result Result
	limit := l.options.MaxSize
	script := fmt.Sprintf("(%s)(%d)", snapshotScript, limit)
	if err := l.tab.evaluate(ctx, world.ExecutionContextID, script, &result); err != nil {
		return nil, err
	}
	if int64(len(result.Markup)) > limit {
		return nil, unpack.TooLargeError{Limit: limit}
	}
	return &result, nil
}

func (l *load) missingSelector() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	text := fmt.Sprintf("nothing matched --wait-for %s within --timeout (%s)", l.options.WaitFor, l.options.Timeout)
	if len(l.failures) > 0 {
		text += "; " + describeFailures(l.failures)
	}
	return errors.New(text)
}

// report adds to result what became known while the page loaded. Requests race, so their lists are sorted.
func (l *load) report(result *Result) {
	l.mu.Lock()
	defer l.mu.Unlock()
	result.Answer = l.document
	result.JSONRequests = slices.Sorted(slices.Values(l.jsonRequests))
	result.Warnings = slices.Clone(l.warnings)
	if len(l.failures) > 0 {
		result.Warnings = append(result.Warnings, describeFailures(l.failures))
	}
}

func describeFailures(failures []string) string {
	first := slices.Min(failures)
	if len(failures) == 1 {
		return "a request of the page failed: " + first
	}
	return fmt.Sprintf("%d requests of the page failed, such as %s", len(failures), first)
}

// observe takes note of an event.
func (l *load) observe(method string, e *event) {
	l.traffic.observe(method, e, l.tab.target)
	switch method {
	case "Page.javascriptDialogOpening":
		if e.Type != "beforeunload" {
			l.warn("the page opened a dialog (" + e.Type + "), which was dismissed")
		}
	case "Page.windowOpen":
		l.warn("the page tried to open a pop-up, which was blocked")
	case "Page.downloadWillBegin":
		l.warn(downloadWarning)
	case "Network.webSocketCreated":
		address, _, _ := strings.Cut(e.URL, "?")
		l.note(&l.failures, fmt.Sprintf("%.200s: hawk does not open WebSockets", address))
	}
}

const downloadWarning = "the page started a download, which was refused"

func (l *load) warn(text string) { l.note(&l.warnings, text) }

// note adds text to one of l's lists, unless it is there already or the list is long.
func (l *load) note(list *[]string, text string) {
	const maxNotes = 200
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(*list) < maxNotes && !slices.Contains(*list, text) {
		*list = append(*list, text)
	}
}

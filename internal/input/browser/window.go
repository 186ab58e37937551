package browser

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// pagesPerWindow keeps the memory flat, since the process behind a window grows with each page.
	pagesPerWindow = 25
	// leaveTimeout is how long a page may take to make way for the next.
	leaveTimeout = 2 * time.Second
)

var (
	errCrashed    = errors.New("the page crashed its tab, perhaps by using too much memory")
	errWindowLost = errors.New("a tab of the browser crashed")
	errTabClosed  = errors.New("the page closed its tab")
)

// A window shows one page after another.
type window struct {
	session
	process *process
	target  string // its id, which is also that of its main frame
	pages   int
	tab     atomic.Pointer[Tab] // nil between pages

	alive context.Context // Its cause says how the window ended.
	end   context.CancelCauseFunc

	mu     sync.Mutex
	frames map[string]session // of the frames that have a process of their own, by id
}

// interception holds each request of a window or a frame, and holds its new frames and workers until they are set up.
func interception() []command { return []command{{"Fetch.enable", nil}, autoAttach(true)} }

func autoAttach(on bool) command {
	return command{"Target.setAutoAttach", args{"autoAttach": on, "waitForDebuggerOnStart": on, "flatten": true}}
}

// observation reports what the documents of a window or a frame do.
func observation(o *Options) []command {
	return []command{
		{"Page.enable", nil},
		{"Network.enable", args{"maxTotalBufferSize": 0, "maxResourceBufferSize": 0, "maxPostDataSize": 1}},
		{"Network.setBypassServiceWorker", args{"bypass": true}},
		{"Page.addScriptToEvaluateOnNewDocument", args{"source": pageScript(o.Live)}},
	}
}

// newWindow opens a window, and returns its id.
func (p *process) newWindow(ctx context.Context, url string) (string, error) {
	// In a shared window, all tabs but one would be hidden, and get no animation frames.
	var created struct{ TargetID string }
	params := args{"url": url, "browserContextId": p.context, "newWindow": true}
	err := p.call(ctx, "Target.createTarget", params, &created)
	return created.TargetID, err
}

func openWindow(ctx context.Context, p *process) (*window, error) {
	ctx, cancel := p.bound(ctx)
	defer cancel()
	target, err := p.newWindow(ctx, "about:blank")
	if err != nil {
		return nil, err
	}
	var attached struct{ SessionID string }
	if err := p.call(ctx, "Target.attachToTarget", args{"targetId": target, "flatten": true}, &attached); err != nil {
		return nil, err
	}
	w := &window{session: session{p.connection, attached.SessionID}, process: p, target: target}
	w.frames = map[string]session{}
	w.alive, w.end = context.WithCancelCause(context.Background())
	w.listen(w.handle)
	setUp, stop := w.whileAlive(ctx)
	defer stop(nil)
	err = w.run(setUp, slices.Concat(interception(), []command{
		{"Inspector.enable", nil}, // This reports a crash that has happened already.
		{"Emulation.setFocusEmulationEnabled", args{"enabled": true}},
	}, observation(p.options))...)
	if err != nil {
		w.close(ctx)
		return nil, beforePage(err)
	}
	return w, nil
}

// whileAlive returns a context that also ends with the window. One that has crashed leaves most calls unanswered.
func (w *window) whileAlive(ctx context.Context) (context.Context, context.CancelCauseFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(w.alive, func() { cancel(context.Cause(w.alive)) })
	return ctx, func(cause error) {
		stop()
		cancel(cause)
	}
}

// beforePage keeps a page from being blamed for the crash of a window that it had not reached.
func beforePage(err error) error {
	if err == errCrashed {
		return errWindowLost
	}
	return err
}

// handle takes the events of the window, and of its frames and workers.
func (w *window) handle(from session, method string, e *event) {
	t := w.tab.Load()
	child := session{w.connection, e.SessionID}
	switch method {
	case "Target.attachedToTarget":
		child.listen(w.handle)
		w.mu.Lock()
		w.frames[e.TargetInfo.TargetID] = child
		w.mu.Unlock()
		go w.adopt(child, e.TargetInfo.Type)
	case "Target.detachedFromTarget":
		w.mu.Lock()
		maps.DeleteFunc(w.frames, func(_ string, s session) bool { return s == child })
		w.mu.Unlock()
		child.detach()
	case "Inspector.targetCrashed":
		w.endIf(from, errCrashed)
	case "Inspector.detached":
		w.endIf(from, errTabClosed)
	case "Page.javascriptDialogOpening":
		go from.call(w.alive, "Page.handleJavaScriptDialog", args{"accept": e.Type == "beforeunload"}, nil)
	case "Fetch.requestPaused":
		if t == nil {
			go from.refuse(w.alive, e.RequestID)
		} else {
			t.intercept(from, e)
		}
	}
	if t != nil {
		t.observe(method, e)
	}
}

// endIf ends the window if from is the window itself, and not a frame or a worker.
func (w *window) endIf(from session, cause error) {
	if from.id == w.id {
		w.end(cause)
	}
}

// adopt lets a worker or another site's frame start. The requests of a worker are intercepted with those of its frame.
// If a call fails, the child has gone already.
func (w *window) adopt(child session, kind string) {
	var commands []command
	if kind == "iframe" {
		commands = interception()
		if o := w.process.options; o.Live {
			commands = append(commands, observation(o)...)
		}
	}
	child.runAtOnce(w.alive, append(commands, command{"Runtime.runIfWaitingForDebugger", nil})...)
}

// clear leaves the page, so that its scripts stop. It reports whether the window can take another.
func (w *window) clear(ctx context.Context) bool {
	w.pages++
	if w.pages >= pagesPerWindow || w.alive.Err() != nil {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, leaveTimeout)
	defer cancel()
	// What a window remembers must not reach the next page, or that would depend on the one that it happened to get.
	return w.run(ctx,
		command{"Runtime.evaluate", args{"expression": "window.name = ''; sessionStorage.clear()"}},
		command{"Page.navigate", args{"url": "about:blank"}},
		command{"Runtime.evaluate", args{"expression": "0"}}, // This is answered once the old page has let go.
	) == nil
}

// close also ends a script that would run for ever.
func (w *window) close(ctx context.Context) {
	ctx, cancel := w.process.bound(ctx)
	defer cancel()
	w.process.call(ctx, "Target.closeTarget", args{"targetId": w.target}, nil) // It may be closed already.
	w.end(errTabClosed)
	w.detach()
}

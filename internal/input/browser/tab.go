package browser

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"sync/atomic"
	"time"
)

//go:embed watch.js
var watchScript string

const (
	// pagesPerTab keeps the memory flat, since the process behind a tab grows with each page.
	pagesPerTab = 25
	// leaveTimeout is how long a page may take to make way for the next.
	leaveTimeout = 2 * time.Second
)

var (
	errCrashed   = errors.New("the page crashed its tab, perhaps by using too much memory")
	errTabLost   = errors.New("a tab of the browser crashed")
	errTabClosed = errors.New("the page closed its tab")
)

// A tab shows one page after another.
type tab struct {
	session
	process *process
	target  string // its id, which is also that of its main frame
	pages   int
	load    atomic.Pointer[load] // nil between pages

	alive context.Context // Its cause says how the tab ended.
	end   context.CancelCauseFunc
}

// interception holds each request of a tab or a frame, and holds its new frames and workers until they are set up.
func interception() []command {
	return []command{
		{"Fetch.enable", nil},
		{"Target.setAutoAttach", args{"autoAttach": true, "waitForDebuggerOnStart": true, "flatten": true}},
	}
}

func openTab(ctx context.Context, p *process) (*tab, error) {
	ctx, cancel := p.bound(ctx)
	defer cancel()
	// In a shared window, all tabs but one would be hidden, and get no animation frames.
	blank := args{"url": "about:blank", "browserContextId": p.context, "newWindow": true}
	var created struct{ TargetID, SessionID string }
	if err := p.call(ctx, "Target.createTarget", blank, &created); err != nil {
		return nil, err
	}
	err := p.call(ctx, "Target.attachToTarget", args{"targetId": created.TargetID, "flatten": true}, &created)
	if err != nil {
		return nil, err
	}
	t := &tab{session: session{p.connection, created.SessionID}, process: p, target: created.TargetID}
	t.alive, t.end = context.WithCancelCause(context.Background())
	t.listen(t.handle)
	setUp, stop := t.whileAlive(ctx)
	defer stop(nil)
	err = t.run(setUp, append(interception(),
		command{"Inspector.enable", nil}, // This reports a crash that has happened already.
		command{"Page.enable", nil},
		command{"Network.enable", args{"maxTotalBufferSize": 0, "maxResourceBufferSize": 0, "maxPostDataSize": 1}},
		command{"Network.setBypassServiceWorker", args{"bypass": true}},
		command{"Emulation.setFocusEmulationEnabled", args{"enabled": true}},
		command{"Page.addScriptToEvaluateOnNewDocument", args{"source": watchScript}},
	)...)
	if err != nil {
		t.close(ctx)
		return nil, beforePage(err)
	}
	return t, nil
}

// whileAlive returns a context that also ends with the tab. A tab that has crashed leaves most calls unanswered.
func (t *tab) whileAlive(ctx context.Context) (context.Context, context.CancelCauseFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(t.alive, func() { cancel(context.Cause(t.alive)) })
	return ctx, func(cause error) {
		stop()
		cancel(cause)
	}
}

// beforePage keeps a page from being blamed for the crash of a tab that it had not reached.
func beforePage(err error) error {
	if err == errCrashed {
		return errTabLost
	}
	return err
}

// An event holds the parameters of any of the events that a tab heeds.
type event struct {
	Type       string
	URL        string
	SessionID  string
	TargetInfo struct{ Type string }

	FrameID      string
	LoaderID     string
	RequestID    string
	NetworkID    string // of an intercepted request, its RequestID in the Network events
	ResourceType string
	Request      struct {
		URL, Method     string
		Headers         map[string]string
		PostDataEntries []struct{ Bytes []byte }
	}
}

// handle takes the events of the tab, and of its frames and workers.
func (t *tab) handle(m message) {
	var e event
	if json.Unmarshal(m.Params, &e) != nil {
		return
	}
	from := session{t.connection, m.Session}
	l := t.load.Load()
	switch m.Method {
	case "Target.attachedToTarget":
		child := session{t.connection, e.SessionID}
		child.listen(t.handle)
		go t.adopt(child, e.TargetInfo.Type)
	case "Target.detachedFromTarget":
		session{t.connection, e.SessionID}.stopListening()
	case "Inspector.targetCrashed":
		t.endIf(from, errCrashed)
	case "Inspector.detached":
		t.endIf(from, errTabClosed)
	case "Page.javascriptDialogOpening":
		go from.call(t.alive, "Page.handleJavaScriptDialog", args{"accept": e.Type == "beforeunload"}, nil)
	case "Fetch.requestPaused":
		if l == nil {
			go from.refuse(t.alive, e.RequestID)
		} else {
			l.intercept(from, &e)
		}
	}
	if l != nil {
		l.observe(m.Method, &e)
	}
}

// endIf ends the tab if from is the tab itself, and not a frame or a worker.
func (t *tab) endIf(from session, cause error) {
	if from.id == t.id {
		t.end(cause)
	}
}

// adopt lets a worker or another site's frame start. The requests of a worker are intercepted with those of its frame.
// If a call fails, the child has gone already.
func (t *tab) adopt(child session, kind string) {
	if kind == "iframe" {
		child.run(t.alive, interception()...)
	}
	child.call(t.alive, "Runtime.runIfWaitingForDebugger", nil, nil)
}

// clear leaves the page, so that its scripts stop. It reports whether the tab can take another.
func (t *tab) clear(ctx context.Context) bool {
	t.pages++
	if t.pages >= pagesPerTab {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, leaveTimeout)
	defer cancel()
	// What a tab remembers must not reach the next page, or that would depend on the tab that it happened to get.
	return t.run(ctx,
		command{"Runtime.evaluate", args{"expression": "window.name = ''; sessionStorage.clear()"}},
		command{"Page.navigate", args{"url": "about:blank"}},
		command{"Runtime.evaluate", args{"expression": "0"}}, // This is answered once the old page has let go.
	) == nil
}

// close also ends a script that would run for ever.
func (t *tab) close(ctx context.Context) {
	ctx, cancel := t.process.bound(ctx)
	defer cancel()
	t.process.call(ctx, "Target.closeTarget", args{"targetId": t.target}, nil) // It may be closed already.
	t.end(errTabClosed)
	t.stopListening()
}

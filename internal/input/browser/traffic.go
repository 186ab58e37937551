package browser

import (
	"hash/maphash"
	"maps"
	"sync"
	"time"

	"hawk/internal/input/web"
)

// handoverTime is how long a request counts as open while it is on its way between the page and hawk. It is far more
// than that takes. The limit is for the few requests whose end the page never reports.
const handoverTime = 3 * time.Second

// pendingNavigation stands for a navigation that has no request yet.
const pendingNavigation = "navigation"

// traffic keeps track of the requests that a page is waiting for. It is safe for many goroutines.
//
// A request is open from when the page announces it until the page has its answer. Interception alone would miss the
// time before and after, which on a busy machine is long enough to take the page for settled.
type traffic struct {
	mu        sync.Mutex
	announced map[string]time.Time // by the page, and when last heard of
	fetching  map[string]bool      // by hawk
	events    int
	assets    int
	seed      maphash.Seed
	seen      map[uint64]bool
}

type trafficCounts struct {
	open     int
	events   int // Each start and each end is one.
	assets   int // The browser works on these after their end, for a time that nothing reports.
	distinct int // Asking for the same thing again is no progress.
}

func newTraffic() *traffic {
	return &traffic{
		announced: map[string]time.Time{},
		fetching:  map[string]bool{},
		seed:      maphash.MakeSeed(),
		seen:      map[uint64]bool{},
	}
}

func (t *traffic) counts() trafficCounts {
	t.mu.Lock()
	defer t.mu.Unlock()
	maps.DeleteFunc(t.announced, func(_ string, heard time.Time) bool { return time.Since(heard) > handoverTime })
	open := len(t.announced) + len(t.fetching)
	return trafficCounts{open: open, events: t.events, assets: t.assets, distinct: len(t.seen)}
}

// observe takes note of an event. With frames, one that is loading counts as a request.
func (t *traffic) observe(method string, e *event, mainFrame string, frames bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch method {
	case "Network.requestWillBeSent":
		if e.Type != "Document" && !isData(e.Type) {
			t.assets++
		}
		// A worker's script has no loader. Its end is reported to the worker, as that of a frame may be to the frame.
		if isAwaited(e.Type) && e.LoaderID != "" && web.IsURL(e.Request.URL) &&
			(e.Type != "Document" || e.FrameID == mainFrame) {
			t.announced[e.RequestID] = time.Now()
			t.events++
		}
	case "Network.loadingFinished", "Network.loadingFailed":
		delete(t.announced, e.RequestID)
		delete(t.fetching, e.RequestID) // The page may have given up on it.
	case "Page.frameRequestedNavigation":
		if e.FrameID == mainFrame && web.IsURL(e.URL) {
			t.announced[pendingNavigation] = time.Now()
		}
	case "Page.frameStartedLoading":
		if frames && e.FrameID != mainFrame {
			t.announced[e.FrameID] = time.Now()
		}
	case "Page.frameStoppedLoading", "Page.frameDetached":
		if e.Reason != "swap" { // It goes on loading in another process.
			delete(t.announced, e.FrameID)
		}
	case "Page.frameStartedNavigating", "Page.navigatedWithinDocument", "Page.downloadWillBegin":
		delete(t.announced, pendingNavigation)
	}
}

// isAwaited reports whether a request of this type can change the tree, and has an end.
func isAwaited(resourceType string) bool {
	switch resourceType {
	case "Document", "Script", "Stylesheet", "XHR", "Fetch":
		return true
	}
	return false
}

// begin notes that hawk has taken a request, and returns the function to call when it is answered.
func (t *traffic) begin(id, content string) (end func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.fetching[id] = true
	t.events++
	return func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		delete(t.fetching, id)
		t.events++
		t.seen[maphash.String(t.seed, content)] = true
		if _, ok := t.announced[id]; ok {
			t.announced[id] = time.Now()
		}
	}
}

// forget drops the requests of a document that is being left, or those from before a step.
func (t *traffic) forget() {
	t.mu.Lock()
	defer t.mu.Unlock()
	clear(t.announced)
	clear(t.fetching)
	t.events++
}

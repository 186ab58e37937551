package input

import (
	"sync"

	"hawk/internal/input/web"
)

// A linkQueue carries links from the program to the feeder. With several connections, it has the first few fetched
// while they wait.
type linkQueue struct {
	woken chan struct{} // there may be a new link, or the program is done with a document

	mu    sync.Mutex
	links []link
	// prefetch is called on each link that comes within the window. It gives false for one that will be skipped, which
	// then takes no room. It is nil until links may be fetched ahead.
	prefetch func(link) (early *web.Prefetch, counts bool)
	seen     int // how many of the first links it has been called on
	begun    int // how many of those count
	window   int // how many may
}

func newLinkQueue() *linkQueue { return &linkQueue{woken: make(chan struct{}, 1)} }

func (q *linkQueue) push(l link) {
	q.mu.Lock()
	q.links = append(q.links, l)
	q.fillWindow()
	q.mu.Unlock()
	q.wake()
}

func (q *linkQueue) wake() {
	select {
	case q.woken <- struct{}{}:
	default:
	}
}

// fetchAhead has the first links given to prefetch, now or as they come, until window of them count.
func (q *linkQueue) fetchAhead(window int, prefetch func(link) (*web.Prefetch, bool)) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.window = window
	q.prefetch = prefetch
	q.fillWindow()
}

func (q *linkQueue) fillWindow() {
	for ; q.begun < q.window && q.seen < len(q.links); q.seen++ {
		l := &q.links[q.seen]
		l.early, l.inWindow = q.prefetch(*l)
		if l.inWindow {
			q.begun++
		}
	}
}

// pop takes the first link, which must be there. Its room in the window stays taken until fetchAhead is called again.
func (q *linkQueue) pop() link {
	q.mu.Lock()
	defer q.mu.Unlock()
	l := q.links[0]
	q.links[0] = link{}
	q.links = q.links[1:]
	q.seen = max(q.seen-1, 0)
	if l.inWindow {
		q.begun--
		q.window--
	}
	return l
}

func (q *linkQueue) len() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.links)
}

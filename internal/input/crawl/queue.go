package crawl

import (
	"sync"

	"hawk/internal/input/web"
)

// A Link is a followed link, or a visit.
type Link struct {
	Target string // an absolute URL whose only fragment is a route; a file: URL for a local file
	From   *Referrer
	Visit  *Visit // nil for a link

	ticket   *web.Ticket // for a link to the web, once it is in the window
	inWindow bool        // it takes up room there
}

// A Referrer is what its links need to know of a page.
type Referrer struct {
	Name   string
	Folder string // for a local file: the start folder, which links may not leave
	Web    bool
	Public bool
}

// A queue carries links from the program to the feeder. Its first links are a window, whose requests have begun.
type queue struct {
	woken chan struct{} // there may be a new link, or the program is done with a document
	// enter is called on each link that comes within the window, in order and with mu held. It gives false for one
	// that will be skipped, which then takes no room.
	enter func(*Link) bool

	mu      sync.Mutex
	links   []Link
	entered int // how many of the first links enter has been called on
	room    int // how many more may come within the window
	taken   int // how many have
}

func (q *queue) push(l Link) {
	q.mu.Lock()
	q.links = append(q.links, l)
	q.fillWindow()
	q.mu.Unlock()
	q.wake()
}

func (q *queue) wake() {
	select {
	case q.woken <- struct{}{}:
	default:
	}
}

func (q *queue) fillWindow() {
	for ; q.room > 0 && q.entered < len(q.links); q.entered++ {
		l := &q.links[q.entered]
		l.inWindow = q.enter(l)
		if l.inWindow {
			q.room--
			q.taken++
		}
	}
}

// pop takes the first link, which must be there. Until the next call, it and those behind it take up to window places.
func (q *queue) pop(window int) Link {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.room = window - q.taken
	q.fillWindow()
	l := q.links[0]
	q.links[0] = Link{}
	q.links = q.links[1:]
	q.entered = max(q.entered-1, 0)
	if l.inWindow {
		q.taken--
	}
	return l
}

func (q *queue) len() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.links)
}

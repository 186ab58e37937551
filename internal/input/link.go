package input

import (
	"strings"
	"sync"

	"hawk/internal/input/web"
	"hawk/internal/page"
)

// A place is where a document came from, as far as following its links goes. From the zero place, links lead nowhere.
type place struct {
	link string // the target of the link that led here; "" on a start page

	folder  string  // for a local file: the start folder, which links may not leave
	fetched bool    // for a page from the web
	public  bool    // and from a public address
	replay  *replay // for a page from one of our own recordings
}

// A replay identifies one recorded run.
type replay struct{ id string }

// A link is a followed link.
type link struct {
	target string // an absolute URL without a fragment; a file: URL for a local file
	from   place
}

// A resolver turns a document's links into targets. It gives false for one to pass over in silence, such as mailto:.
type resolver func(ref string) (target string, ok bool)

// newResolver remembers its answers: a page repeats its links with many fragments, and parsing a URL is slow.
func newResolver(doc *page.Document, at place) resolver {
	var resolve resolver
	switch {
	case at.fetched || at.replay != nil:
		resolve = func(ref string) (string, bool) { return web.Canonical(doc.Resolve(ref)) }
	case at.folder != "":
		resolve = localResolver(doc)
	default:
		return func(string) (string, bool) { return "", false }
	}
	targets := map[string]string{}
	return func(ref string) (string, bool) {
		if strings.TrimSpace(ref) == "" { // the href was missing
			return "", false
		}
		if hash := strings.IndexByte(ref, '#'); hash >= 0 {
			ref = ref[:hash+1]
		}
		target, known := targets[ref]
		if !known {
			if resolved, ok := resolve(ref); ok {
				target = resolved
			}
			targets[ref] = target
		}
		return target, target != ""
	}
}

// contexts holds the context of each followed link until its page comes up. The first link to a target wins.
type contexts[C any] struct {
	live     map[string]C
	replay   *replay
	replayed map[string]C
}

// of returns the contexts for the live run, or for a replay. A new replay drops those of the one before.
func (c *contexts[C]) of(r *replay) map[string]C {
	if r == nil {
		if c.live == nil {
			c.live = map[string]C{}
		}
		return c.live
	}
	if r != c.replay {
		c.replay, c.replayed = r, map[string]C{}
	}
	return c.replayed
}

// put reports whether target is new.
func (c *contexts[C]) put(r *replay, target string, context C) bool {
	all := c.of(r)
	_, known := all[target]
	if !known {
		all[target] = context
	}
	return !known
}

// take returns the context for a page, and keeps only the fact that its link was followed.
func (c *contexts[C]) take(p place) (context C) {
	if p.link != "" {
		all := c.of(p.replay)
		context, all[p.link] = all[p.link], context
	}
	return context
}

// A linkQueue carries links from the program to the feeder.
type linkQueue struct {
	mu    sync.Mutex
	links []link
	woken chan struct{} // there may be a new link, or no more to come
}

func newLinkQueue() *linkQueue { return &linkQueue{woken: make(chan struct{}, 1)} }

func (q *linkQueue) push(l link) {
	q.mu.Lock()
	q.links = append(q.links, l)
	q.mu.Unlock()
	q.wake()
}

func (q *linkQueue) wake() {
	select {
	case q.woken <- struct{}{}:
	default:
	}
}

// pop takes the first link, which must be there.
func (q *linkQueue) pop() (l link) {
	q.mu.Lock()
	defer q.mu.Unlock()
	l, q.links = q.links[0], q.links[1:]
	return l
}

func (q *linkQueue) len() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.links)
}

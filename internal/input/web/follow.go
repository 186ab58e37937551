package web

import (
	"context"
	"net/http"
)

// A Reason is why a link was not followed.
type Reason uint8

const (
	Visited     Reason = iota // it leads to a page that was fetched before
	OtherHost                 // it leaves the start URLs' sites
	Forbidden                 // by robots.txt
	NoRobots                  // robots.txt could not be read, which forbids everything
	NotPage                   // it leads to an image, a PDF or the like
	OtherFolder               // it leaves a local start file's folder
	Reasons                   // how many there are
)

// A Skip is the error for a link that was left alone. It is no failure.
type Skip struct {
	Reason  Reason
	Example string // what to show the user: the URL, or for NoRobots the fault
}

func (s *Skip) Error() string { return "skipped " + s.Example }

// A Link is a URL that a page gave.
type Link struct {
	URL        string // as Canonical gives it, and perhaps a Route
	Referrer   string // the URL of the page
	FromPublic bool   // the page came from a public address
}

// A visit is what a crawl has done at a URL.
type visit uint8

const (
	unvisited visit = iota
	passed          // it was a step in a chain of redirects
	settled         // a chain ended there
)

// A Prefetch is a link's request that went out ahead of its turn.
type Prefetch struct {
	done          chan struct{}
	chain         *chain // nil if no request was made
	cookieChanges int64  // the client's count when it began
}

// wastePerConnection is how many early answers for links may be dropped before a host is no longer asked ahead.
const wastePerConnection = 8

// AwaitStarts waits for the start URLs, since where they lead decides where links may. It must come before any link.
func (c *Client) AwaitStarts(ctx context.Context) { wait(ctx, c.lastTurn) }

// Admit returns the *Skip with which Follow would refuse link before asking for it, or nil. It may fetch robots.txt.
func (c *Client) Admit(ctx context.Context, link Link) error {
	_, err := c.admit(ctx, link)
	return err
}

// Prefetch starts to fetch a link that will be given to Follow. It does not wait, and any goroutine may call it.
// It returns nil for a link that will plainly be skipped.
func (c *Client) Prefetch(ctx context.Context, link Link) *Prefetch {
	r, err := c.linkRequest(link)
	if err != nil {
		return nil
	}
	p := &Prefetch{done: make(chan struct{}), cookieChanges: c.cookieChanges.Load()}
	r.order = c.prefetches.Add(1)
	go func() {
		defer close(p.done)
		// After a panic in some decoder there is no chain. Follow then meets it again, and its caller reports it.
		defer func() { _ = recover() }()
		if c.checkRobots(ctx, r) != nil || c.wastedOn(r.host()) > wastePerConnection*c.options.Connections {
			return
		}
		ch := c.begin(ctx, r)
		c.runAhead(ctx, ch, c.linkAdmitter(ctx))
		p.chain = ch
	}()
	return p
}

// Follow fetches a link, or finishes what early began, which may be nil. The error is a *Skip, or names the URL.
func (c *Client) Follow(ctx context.Context, link Link, early *Prefetch) (*Page, error) {
	var ch *chain
	if early != nil {
		if !wait(ctx, early.done) {
			return nil, ctx.Err()
		}
		ch = early.chain
	}
	r, err := c.admit(ctx, link)
	if err != nil {
		if ch != nil {
			c.options.Recorder.drop(ch.last)
		}
		return nil, err
	}
	// If the program has logged in since the request went out, the cache now holds the wrong answer too.
	if ch != nil && early.cookieChanges != c.cookieChanges.Load() && c.dropIfStale(ch) {
		ch = nil
		r.fresh = true
	}
	if ch == nil {
		ch = c.begin(ctx, r)
	}
	c.finish(ctx, ch, c.linkAdmitter(ctx))
	if last := ch.last; !last.redirects() && c.visitOf(last.request.page()) == settled {
		c.options.Recorder.drop(last)
		last.err = &Skip{Visited, last.request.text}
	}
	return c.deliver(ch, link.URL)
}

func (c *Client) admit(ctx context.Context, link Link) (request, error) {
	r, err := c.linkRequest(link)
	if err != nil {
		return request{}, err
	}
	return r, c.checkRobots(ctx, r)
}

// linkRequest refuses a link for the reasons that take no request to find out.
func (c *Client) linkRequest(link Link) (request, error) {
	loc, _, err := locate("", link.URL)
	if err != nil {
		return request{}, err
	}
	if c.visitOf(loc.text+Route(link.URL)) != unvisited {
		return request{}, &Skip{Visited, loc.text}
	}
	r := request{
		location: loc,
		route:    Route(link.URL),
		purpose:  forLink,
		method:   http.MethodGet,
		referrer: link.Referrer,
		secrets:  c.secretsFor(loc),
		guarded:  link.FromPublic,
	}
	return r, c.checkScope(loc)
}

// linkAdmitter judges the redirects of a link. A step that other links passed through may lead elsewhere this time,
// and so may any URL once a cookie has been set for it.
func (c *Client) linkAdmitter(ctx context.Context) admitter {
	return func(next *request, from *response) error {
		if c.visitOf(next.page()) == settled && !from.setsCookie() {
			return &Skip{Visited, next.text}
		}
		if err := c.checkScope(next.location); err != nil {
			return err
		}
		return c.checkRobots(ctx, *next)
	}
}

func (c *Client) checkScope(loc location) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.scope.contains(loc) {
		return &Skip{OtherHost, loc.text}
	}
	return nil
}

func (c *Client) visitOf(url string) visit {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.visits[Identity(url)]
}

func (c *Client) noteVisit(url string, v visit) {
	c.mu.Lock()
	defer c.mu.Unlock()
	id := Identity(url)
	c.visits[id] = max(c.visits[id], v)
}

// deliver ends the turn of a start URL, or of the given link.
func (c *Client) deliver(ch *chain, link string) (*Page, error) {
	for _, url := range ch.trail {
		c.noteVisit(url+ch.last.request.route, passed)
	}
	if !ch.last.redirects() {
		c.noteVisit(ch.last.request.page(), settled)
	}
	if c.options.Render {
		c.options.Recorder.drop(ch.last)
	} else if ch.last.isDocument() {
		c.options.Recorder.page(ch.last, link)
	}
	return ch.result()
}

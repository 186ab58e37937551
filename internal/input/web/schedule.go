package web

import (
	"context"
	"slices"

	"hawk/internal/request"
)

const (
	// windowPerConnection is how many requests may begin early for each connection. More than one keeps the others
	// busy while a slow answer holds up the queue.
	windowPerConnection = 4
	// wastePerConnection is how many early answers for links may be dropped before a host is no longer asked early.
	wastePerConnection = 8
)

// Window is how many tickets of a queue are worth beginning early. With one connection, none is.
func (c *Client) Window() int {
	if c.options.Connections == 1 {
		return 0
	}
	return windowPerConnection * c.options.Connections
}

// A Queue puts requests in order. Its methods may be called by one goroutine at a time.
type Queue struct {
	client  *Client
	count   int
	last    <-chan struct{}            // is closed when every ticket so far is committed
	leaders map[string]<-chan struct{} // by host, is closed when its first typed URL is
}

// NewQueue returns an empty Queue. Tickets wait only for those of their own queue.
func (c *Client) NewQueue() *Queue { return &Queue{client: c, leaders: map[string]<-chan struct{}{}} }

// A Ticket is a request's place in a Queue.
//
// Its turn comes when all the tickets before it are committed. Only then does it change what requests share: the
// cookies, the visited pages, the sites of the crawl and the recording. It may begin sooner, and go as far as it can
// without changing those. Its methods belong to one goroutine at a time, and every ticket must be committed.
type Ticket struct {
	client *Client
	first  hop
	err    error // why the request cannot be made

	turn, leader <-chan struct{} // nil if there is nothing to wait for
	done         chan struct{}

	early         chan struct{} // is closed when the early part is over; nil if there is none
	cookieChanges int64         // the client's count when that began

	chain    *chain // nil until a request is made
	accepted bool   // chain has been taken to its end, in turn
}

// Add takes the next ticket for r.
func (q *Queue) Add(r request.Request) *Ticket {
	t := &Ticket{client: q.client, turn: q.last, done: make(chan struct{})}
	t.first, t.err = q.client.firstHop(r)
	t.first.number = q.count
	q.count++
	q.last = t.done
	// A site's first answer is the one most likely to set cookies, so its other typed URLs do not begin before that.
	if t.err == nil && r.Is(request.Typed) {
		t.leader = q.leaders[t.first.host()]
		if t.leader == nil {
			q.leaders[t.first.host()] = t.done
		}
	}
	return t
}

// Wait waits until all the tickets so far are committed.
func (q *Queue) Wait(ctx context.Context) { wait(ctx, q.last) }

// Begin starts the request ahead of its turn, and does not wait. It gives false if it has nothing to start, as for a
// link that will plainly be skipped. A replay gives its answers in order, and so only in turn.
func (t *Ticket) Begin(ctx context.Context) bool {
	if t.err != nil || len(t.first.recordings) > 0 || t.client.checkBounds(&t.first) != nil {
		return false
	}
	t.early = make(chan struct{})
	t.cookieChanges = t.client.cookieChanges.Load()
	go t.runEarly(ctx)
	return true
}

func (t *Ticket) runEarly(ctx context.Context) {
	defer close(t.early)
	// After a panic in some decoder there is no chain. Wait then meets it again, and its caller reports it.
	defer func() { _ = recover() }()
	c := t.client
	if !wait(ctx, t.leader) || t.wastesTooMuch() || c.checkRobots(ctx, &t.first) != nil {
		return
	}
	h := t.first
	h.tentative = h.Is(request.Typed)
	ch := c.begin(ctx, h)
	c.advance(ctx, ch, false)
	t.chain = ch
}

// wastesTooMuch reports whether the host's cookies change so often that an early answer would only be dropped.
func (t *Ticket) wastesTooMuch() bool {
	c := t.client
	c.mu.Lock()
	defer c.mu.Unlock()
	wasted := c.wasted[t.first.host()]
	return t.first.Is(request.Typed) && wasted > 0 ||
		t.first.Is(request.Link) && wasted > wastePerConnection*c.options.Connections
}

// Admit waits for the ticket's turn, and returns the error that comes before any request for the page, or nil.
func (t *Ticket) Admit(ctx context.Context) error {
	if t.early != nil {
		<-t.early // It ends soon after ctx does.
	}
	switch {
	case !wait(ctx, t.turn):
		return ctx.Err()
	case t.err != nil:
		return t.err
	}
	return t.client.admit(ctx, &t.first)
}

// Wait returns the answer, in the ticket's turn. The error is a *Skip, or names the URL.
func (t *Ticket) Wait(ctx context.Context) (*Page, error) {
	if t.early == nil && !isOver(t.turn) {
		t.Begin(ctx)
	}
	if err := t.Admit(ctx); err != nil {
		return nil, err
	}
	c := t.client
	switch {
	case t.chain == nil:
		t.chain = c.begin(ctx, t.first)
	case t.isStale():
		c.mu.Lock()
		c.wasted[t.first.host()]++
		c.mu.Unlock()
		t.restart(ctx)
	case t.chain.last().hop.tentative:
		t.chain.last().hop.tentative = false
		c.cache.keep(t.chain.last())
	}
	if t.first.Is(request.Typed) {
		c.trust(&t.first)
	}
	return t.complete(ctx)
}

// isStale reports whether the early part went out with cookies that it should not have had. A typed URL must have
// exactly those of its turn. A link may lack what an earlier page has set, but not what the program has, by a login.
func (t *Ticket) isStale() bool {
	c := t.client
	res := t.chain.answers[0]
	afterLogin := t.first.Is(request.Link) && t.cookieChanges != c.cookieChanges.Load()
	return (t.first.Is(request.Typed) || afterLogin) && !res.stored && res.cookies != c.jar.headerFor(&t.first)
}

// restart drops the answers so far, and asks the server again. The cache may hold those answers too.
func (t *Ticket) restart(ctx context.Context) {
	t.client.record(t.chain, dropped)
	t.first.Fresh = true
	t.chain = t.client.begin(ctx, t.first)
}

// complete takes the chain to its end, in turn.
func (t *Ticket) complete(ctx context.Context) (*Page, error) {
	c := t.client
	c.advance(ctx, t.chain, true)
	if t.chain.wasTurnedAway() && !t.accepted {
		c.renewCookies(ctx, t.first.host())
		if t.chain.renewals != c.renewals.Load() {
			t.restart(ctx)
			c.advance(ctx, t.chain, true)
		}
	}
	ch := t.chain
	t.accepted = true
	if last := ch.last(); ch.refusal == nil && last.hop.Is(request.Link) && c.visitOf(last.hop.page()) == settled {
		ch.refusal = &Skip{Visited, last.hop.text}
	}
	return ch.result()
}

// Redirect goes on from the page that Wait gave to target, as if the server had redirected there.
func (t *Ticket) Redirect(ctx context.Context, target string) (*Page, error) {
	t.chain.refusal = t.client.redirect(ctx, t.chain, target)
	if t.chain.refusal != nil {
		return t.chain.result()
	}
	return t.complete(ctx)
}

// Commit makes the request count, and gives the next ticket its turn. It follows Wait or Admit.
func (t *Ticket) Commit() {
	defer close(t.done)
	c, ch := t.client, t.chain
	if ch == nil {
		return
	}
	if !t.accepted {
		c.record(ch, dropped)
		return
	}
	last := ch.last()
	succeeded := ch.refusal == nil && last.isDocument()
	if succeeded && t.first.Is(request.Input) && !c.options.Render {
		c.record(ch, delivered)
	} else {
		c.record(ch, taken)
	}
	if t.first.Is(request.Input) {
		c.noteTrail(ch)
	}
	if t.first.Is(request.Typed) && succeeded {
		c.AddSite(last.hop.text)
	}
	if t.first.Is(request.Program) && slices.ContainsFunc(ch.answers, (*response).setsCookie) {
		c.cookieChanges.Add(1)
	}
	c.logins.noteLanding(last)
	c.noteLoss(ch)
}

// Finish is Wait and Commit.
func (t *Ticket) Finish(ctx context.Context) (*Page, error) {
	defer t.Commit()
	return t.Wait(ctx)
}

// wait reports whether done is nil or was closed, with ctx still live.
func wait(ctx context.Context, done <-chan struct{}) bool {
	if done != nil {
		select {
		case <-done:
		case <-ctx.Done():
		}
	}
	return ctx.Err() == nil
}

func isOver(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return done == nil
	}
}

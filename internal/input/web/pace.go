package web

import (
	"cmp"
	"context"
	"math"
	"net/http"
	"slices"
	"sync"
	"time"

	"hawk/internal/request"
)

// A host that was slowed down gets one more connection once each of its connections has brought some good answers.
// Their number doubles whenever the growth ends in another refusal, since each refusal costs a pause.
const (
	firstProbation = 4
	maxProbation   = 128
)

// A pacer is the sender that keeps to --connections and --delay for each host, and slows down for one that is busy.
// The URLs that the user gave, and the resources of a page, pass it without waiting.
type pacer struct {
	next        sender
	connections int
	delay       time.Duration
	sleep       func(context.Context, time.Duration)

	mu    sync.Mutex
	hosts map[string]*hostPace
}

type hostPace struct {
	limit     int // of requests in flight
	inFlight  int
	waiting   []*waiter // in their order
	successes int       // since limit changed
	probation int       // how many it takes, for each connection
	grown     bool      // limit last changed upwards
	nextStart time.Time
	pauses    int // how often the host has said that it is busy
}

type waiter struct {
	order    int64
	admitted chan struct{}
}

func newPacer(next sender, o *Options, sleep func(context.Context, time.Duration)) *pacer {
	return &pacer{next: next, connections: o.Connections, delay: o.Delay, sleep: sleep, hosts: map[string]*hostPace{}}
}

func (p *pacer) send(ctx context.Context, h hop) *response {
	if h.Is(request.Paced) {
		// Those in flight end soon after their context does, so this wait needs none.
		<-p.enqueue(&h).admitted
		defer p.release(h.host())
		if ctx.Err() != nil {
			return &response{hop: h, err: ctx.Err()}
		}
		p.awaitStart(ctx, h.host())
	}
	res := p.next.send(ctx, h)
	p.noteAnswer(res)
	return res
}

// host is called with p.mu held.
func (p *pacer) host(name string) *hostPace {
	h := p.hosts[name]
	if h == nil {
		h = &hostPace{limit: p.connections, probation: firstProbation}
		p.hosts[name] = h
	}
	return h
}

func (p *pacer) enqueue(next *hop) *waiter {
	p.mu.Lock()
	defer p.mu.Unlock()
	h := p.host(next.host())
	w := &waiter{order: int64(next.number), admitted: make(chan struct{})}
	if next.Is(request.Link) {
		w.order += math.MaxInt32 // The program is waiting for its own requests, so those go first.
	}
	i, _ := slices.BinarySearchFunc(h.waiting, w, func(a, b *waiter) int { return cmp.Compare(a.order, b.order) })
	h.waiting = slices.Insert(h.waiting, i, w)
	h.admitWaiting()
	return w
}

func (p *pacer) release(host string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	h := p.host(host)
	h.inFlight--
	h.admitWaiting()
}

func (h *hostPace) admitWaiting() {
	for len(h.waiting) > 0 && h.inFlight < h.limit {
		close(h.waiting[0].admitted)
		h.waiting = h.waiting[1:]
		h.inFlight++
	}
}

// awaitStart waits until an admitted request may go out. If the host asks for a pause meanwhile, it waits anew.
func (p *pacer) awaitStart(ctx context.Context, host string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	h := p.host(host)
	for {
		pauses := h.pauses
		wait := max(time.Until(h.nextStart), 0)
		if p.connections > 1 {
			h.postpone(wait + p.delay) // The delay spaces the starts.
		}
		p.mu.Unlock()
		p.sleep(ctx, wait)
		p.mu.Lock()
		if h.pauses == pauses || ctx.Err() != nil {
			return
		}
	}
}

// noteAnswer starts the delay, if there is one connection. With more, it halves their number whenever the host says
// that it is busy, and lets it grow again slowly.
func (p *pacer) noteAnswer(res *response) {
	p.mu.Lock()
	defer p.mu.Unlock()
	h := p.host(res.hop.host())
	switch {
	case p.connections == 1:
		h.postpone(p.delay)
	case res.Status == http.StatusTooManyRequests || res.Status == http.StatusServiceUnavailable:
		h.slowDown()
		h.pauses++
		h.postpone(retryWait(0, res.Header.Get("Retry-After"), time.Now()))
	case res.Status != 0 && h.limit < p.connections:
		h.noteSuccess()
	}
}

func (h *hostPace) slowDown() {
	if h.grown {
		h.probation = min(2*h.probation, maxProbation)
	}
	h.limit = max(h.limit/2, 1)
	h.successes = 0
	h.grown = false
}

func (h *hostPace) noteSuccess() {
	h.successes++
	if h.successes >= h.probation*h.limit {
		h.limit++
		h.successes = 0
		h.grown = true
	}
}

// postpone lets no request start for at least d.
func (h *hostPace) postpone(d time.Duration) {
	if until := time.Now().Add(d); until.After(h.nextStart) {
		h.nextStart = until
	}
}

package web

import (
	"context"
	"net/http"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"hawk/internal/request"
)

const latency = 50 * time.Millisecond

// A slowHost takes a while over each request, and refuses those beyond its capacity.
type slowHost struct {
	capacity int

	mu                      sync.Mutex
	inFlight, most, refused int
}

func (h *slowHost) send(_ context.Context, next hop) *response {
	res := &response{hop: next}
	res.Status = http.StatusOK
	h.mu.Lock()
	h.inFlight++
	h.most = max(h.most, h.inFlight)
	if h.inFlight > h.capacity {
		res.Status = http.StatusTooManyRequests
		h.refused++
	}
	h.mu.Unlock()
	time.Sleep(latency)
	h.mu.Lock()
	defer h.mu.Unlock()
	h.inFlight--
	return res
}

// crawl sends count links at once, and returns how long they took on the test's own clock.
func (h *slowHost) crawl(t *testing.T, o Options, count int) (took time.Duration) {
	synctest.Test(t, func(t *testing.T) {
		p := newPacer(h, &o, sleep)
		r := hop{Request: request.Request{Kind: request.Link}, location: mustLocate(t, "http://a.test/")}
		start := time.Now()
		var all sync.WaitGroup
		for range count {
			all.Go(func() { p.send(t.Context(), r) })
		}
		all.Wait()
		took = time.Since(start)
	})
	return took
}

func TestPace(t *testing.T) {
	const delay = 20 * time.Millisecond
	for _, c := range []struct {
		options Options
		most    int
		took    time.Duration
	}{
		{Options{Connections: 8}, 8, 5 * latency},
		{Options{Connections: 8, Delay: delay}, 3, 39*delay + latency},
		{Options{Connections: 1, Delay: delay}, 1, 39*delay + 40*latency},
	} {
		host := &slowHost{capacity: 100}
		if took := host.crawl(t, c.options, 40); took != c.took || host.most != c.most {
			t.Errorf("%+v: took %s with %d at once, want %s with %d", c.options, took, host.most, c.took, c.most)
		}
	}
}

func TestBusyHostIsSlowedDown(t *testing.T) {
	host := &slowHost{capacity: 3}
	took := host.crawl(t, Options{Connections: 16}, 400)
	if host.refused > 40 || took > 400*latency*3/4 {
		t.Errorf("%d of 400 requests were refused, and they took %s", host.refused, took)
	}
}

// A refusingHost refuses its first request, and notes when each arrives.
type refusingHost struct{ arrivals chan time.Time }

func (h refusingHost) send(_ context.Context, next hop) *response {
	res := &response{hop: next}
	res.Status = http.StatusOK
	if len(h.arrivals) == 0 {
		res.Status = http.StatusTooManyRequests
		res.Header = http.Header{"Retry-After": {"10"}}
	}
	h.arrivals <- time.Now()
	time.Sleep(latency)
	return res
}

func TestPauseHoldsBackRequestsThatAwaitTheirStart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const count = 4
		host := refusingHost{make(chan time.Time, count)}
		p := newPacer(host, &Options{Connections: count, Delay: time.Second}, sleep)
		r := hop{Request: request.Request{Kind: request.Link}, location: mustLocate(t, "http://a.test/")}
		var all sync.WaitGroup
		for range count {
			all.Go(func() { p.send(t.Context(), r) })
		}
		all.Wait()
		refused := <-host.arrivals
		if pause := (<-host.arrivals).Sub(refused); pause < 10*time.Second {
			t.Errorf("the next request came after %s", pause)
		}
	})
}

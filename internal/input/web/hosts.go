package web

import (
	"sync"
	"time"
)

// hosts is what requests that run at the same time need to know of each other.
type hosts struct {
	mu     sync.Mutex
	states map[string]hostState
}

type hostState struct {
	lastRequest time.Time
	firstTurn   <-chan struct{} // of the first start URL on the host
	serial      bool            // its cookies change, so that asking ahead is in vain
}

func (h *hosts) update(host string, change func(*hostState)) hostState {
	h.mu.Lock()
	defer h.mu.Unlock()
	state := h.states[host]
	change(&state)
	h.states[host] = state
	return state
}

func (h *hosts) state(host string) hostState {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.states[host]
}

func (h *hosts) noteRequest(host string) {
	h.update(host, func(s *hostState) { s.lastRequest = time.Now() })
}

// untilRested is how long it is until delay has passed since the host's last request ended.
func (h *hosts) untilRested(host string, delay time.Duration) time.Duration {
	return time.Until(h.state(host).lastRequest.Add(delay))
}

package browser

import (
	"slices"
	"sync"

	"hawk/internal/input/web"
)

// responses holds the answers to a page's requests for data, in the order of the requests. Past its limit it drops the
// oldest. It is safe for many goroutines.
type responses struct {
	limit int64

	mu      sync.Mutex
	slots   []*slot
	size    int64
	dropped bool
}

// A slot has no answer while its request is open.
type slot struct{ answer *web.Page }

// cost counts the headers too, so that empty answers are bounded as well.
func (s *slot) cost() int64 {
	if s.answer == nil {
		return 0
	}
	return int64(len(s.answer.Body) + len(s.answer.URL) + 64*len(s.answer.Header))
}

// reserve returns the function to call with the answer to a new request, or with nil if it has none.
func (r *responses) reserve() func(*web.Page) {
	s := &slot{}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.slots = append(r.slots, s)
	return func(answer *web.Page) {
		r.mu.Lock()
		defer r.mu.Unlock()
		i := slices.Index(r.slots, s)
		switch {
		case i < 0:
		case answer == nil || isRedirect(answer):
			r.slots = slices.Delete(r.slots, i, i+1)
		default:
			s.answer = answer
			r.size += s.cost()
		}
		for r.size > r.limit {
			r.size -= r.slots[0].cost()
			r.slots = slices.Delete(r.slots, 0, 1)
			r.dropped = true
		}
	}
}

// Responses returns the answers to the page's requests for data, and whether older ones were dropped for their size.
func (t *Tab) Responses() (answers []*web.Page, dropped bool) {
	r := &t.responses
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, s := range r.slots {
		if s.answer != nil {
			answers = append(answers, s.answer)
		}
	}
	return answers, r.dropped
}

// TurnPage forgets the requests so far, which belong to a page that a step is about to replace.
func (t *Tab) TurnPage() {
	t.mu.Lock()
	t.jsonRequests = nil
	t.mu.Unlock()
	r := &t.responses
	r.mu.Lock()
	defer r.mu.Unlock()
	r.slots = nil
	r.size = 0
	r.dropped = false
}

package input

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"sync"
)

const (
	maxJobs = 256

	// budget bounds the text being worked on or waiting, in bytes. A parsed page takes about ten times as much.
	budget = 5 << 20
	// Small pages need far less to keep the workers busy, and a deeper queue would only raise the peak of memory.
	// The rest of the budget opens up behind a large page, so that the other workers go on while it is parsed.
	sharePerJob = 384 << 10
	largePage   = 256 << 10
	// pairBudget is for the two oldest documents, so that a run of big pages still keeps two cores busy.
	pairBudget = 32 << 20

	// The number of documents being worked on or waiting.
	minWindow    = 128
	windowPerJob = 2
	// The number that no worker has begun. Each may hold an open file.
	maxUnbegun = 16
)

// A readAhead runs tasks on workers and gives their results back in order, holding only a budget's worth at a time.
// One goroutine calls submit and finish; another receives from ordered, and calls release after each result.
type readAhead[R any] struct {
	ctx     context.Context
	ordered chan *task[R]
	todo    chan *task[R]
	spare   int // workers not started yet
	jobs    int

	mu                 sync.Mutex
	freed              sync.Cond
	used, usedByLarge  int64
	admitted, released int
}

type task[R any] struct {
	run    func(meter) R
	number int
	cost   int64
	result R
	done   chan struct{}
}

// A meter counts n more bytes to a task. Past the task's estimate, it waits while the budget is spent.
// It fails once the context is done.
type meter func(n int64) error

// reader counts what is read from r.
func (m meter) reader(r io.Reader) io.Reader { return meteredReader{r, m} }

type meteredReader struct {
	r     io.Reader
	count meter
}

func (m meteredReader) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	return n, cmp.Or(m.count(int64(n)), err)
}

func newReadAhead[R any](ctx context.Context, jobs int) *readAhead[R] {
	window := max(minWindow, jobs*windowPerJob)
	a := &readAhead[R]{
		ctx:     ctx,
		ordered: make(chan *task[R], window),
		todo:    make(chan *task[R], maxUnbegun),
		spare:   jobs,
		jobs:    jobs,
	}
	a.freed.L = &a.mu
	context.AfterFunc(ctx, func() {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.freed.Broadcast()
	})
	return a
}

// submit waits for room and queues run, whose document is thought to be cost bytes long.
// run is called even if the context is done, so that it can close its file.
func (a *readAhead[R]) submit(cost int64, run func(meter) R) {
	a.mu.Lock()
	t := &task[R]{run: run, number: a.admitted, done: make(chan struct{})}
	a.charge(t, cost)
	a.admitted++
	a.mu.Unlock()
	select {
	case a.ordered <- t:
	case <-a.ctx.Done():
	}
	if a.spare > 0 {
		a.spare--
		go a.work()
	}
	a.todo <- t
}

// charge is called with a.mu held.
func (a *readAhead[R]) charge(t *task[R], cost int64) {
	for !a.fits(t, cost) && a.ctx.Err() == nil {
		a.freed.Wait()
	}
	a.setCost(t, t.cost+cost)
}

func (a *readAhead[R]) setCost(t *task[R], cost int64) {
	if t.cost >= largePage {
		a.usedByLarge -= t.cost
	}
	if cost >= largePage {
		a.usedByLarge += cost
	}
	a.used += cost - t.cost
	t.cost = cost
}

// fits never holds back the oldest task, so each does in the end get its turn.
func (a *readAhead[R]) fits(t *task[R], cost int64) bool {
	older := t.number - a.released
	switch {
	case older == 0:
		return true
	case older == 1 && a.jobs > 1:
		return a.used+cost <= pairBudget
	case t.cost+cost >= largePage: // A large page is best begun early.
		return a.used+cost <= budget
	}
	return a.used+cost <= min(budget, int64(a.jobs)*sharePerJob+2*a.usedByLarge)
}

func (a *readAhead[R]) work() {
	for t := range a.todo {
		t.result = t.run(a.meterOf(t))
		t.run = nil
		close(t.done)
		// With a worker on every core, the reader of the results would wait for a time slice to end. This lets it
		// use the page while that is in the cache, and leaves fewer pages for the collector to mark.
		runtime.Gosched()
	}
}

func (a *readAhead[R]) meterOf(t *task[R]) meter {
	var total int64
	return func(n int64) error {
		total += n
		if total > t.cost {
			a.mu.Lock()
			defer a.mu.Unlock()
			a.charge(t, total-t.cost)
		}
		return a.ctx.Err()
	}
}

// finish says that no more tasks will come.
func (a *readAhead[R]) finish() {
	close(a.todo)
	close(a.ordered)
}

// release gives back the share of a task whose result is no longer in use.
func (a *readAhead[R]) release(t *task[R]) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.setCost(t, 0)
	a.released++
	a.freed.Broadcast()
}

// held is the number of tasks submitted and not yet released.
func (a *readAhead[R]) held() int {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.admitted - a.released
}

// Package ahead reads, decodes and prepares documents on several goroutines, and gives them back in input order.
// It works only as far ahead of the program as a budget of memory allows.
package ahead

import (
	"context"
	"runtime"
	"sync"

	"hawk/internal/input/source"
)

const (
	// Budget bounds the text being worked on or waiting, in bytes. A parsed page takes about ten times as much.
	Budget = 5 << 20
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
// One goroutine calls submit and Finish; another receives from Ordered, and calls Release after each result.
type readAhead[R any] struct {
	ctx     context.Context
	ordered chan *Task[R]
	todo    chan *Task[R]
	spare   int // workers not started yet
	jobs    int

	mu                 sync.Mutex
	freed              sync.Cond
	used, usedByLarge  int64
	admitted, released int
}

// A Task is one document's place in the order.
type Task[R any] struct {
	Done   chan struct{} // is closed when Result is there
	Result R

	run    func(source.Meter) R
	number int
	cost   int64
}

func newReadAhead[R any](ctx context.Context, jobs int) *readAhead[R] {
	window := max(minWindow, jobs*windowPerJob)
	a := &readAhead[R]{
		ctx:     ctx,
		ordered: make(chan *Task[R], window),
		todo:    make(chan *Task[R], maxUnbegun),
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
func (a *readAhead[R]) submit(cost int64, run func(source.Meter) R) {
	a.mu.Lock()
	t := &Task[R]{run: run, number: a.admitted, Done: make(chan struct{})}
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
func (a *readAhead[R]) charge(t *Task[R], cost int64) {
	for !a.fits(t, cost) && a.ctx.Err() == nil {
		a.freed.Wait()
	}
	a.setCost(t, t.cost+cost)
}

func (a *readAhead[R]) setCost(t *Task[R], cost int64) {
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
func (a *readAhead[R]) fits(t *Task[R], cost int64) bool {
	older := t.number - a.released
	switch {
	case older == 0:
		return true
	case older == 1 && a.jobs > 1:
		return a.used+cost <= pairBudget
	case t.cost+cost >= largePage: // A large page is best begun early.
		return a.used+cost <= Budget
	}
	return a.used+cost <= min(Budget, int64(a.jobs)*sharePerJob+2*a.usedByLarge)
}

func (a *readAhead[R]) work() {
	for t := range a.todo {
		t.Result = t.run(a.meterOf(t))
		t.run = nil
		close(t.Done)
		// With a worker on every core, the reader of the results would wait for a time slice to end. This lets it
		// use the page while that is in the cache, and leaves fewer pages for the collector to mark.
		runtime.Gosched()
	}
}

func (a *readAhead[R]) meterOf(t *Task[R]) source.Meter {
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

// Ordered gives the tasks in the order of their submission. It is closed after the last.
func (a *readAhead[R]) Ordered() <-chan *Task[R] { return a.ordered }

// Finish says that no more tasks will come.
func (a *readAhead[R]) Finish() {
	close(a.todo)
	close(a.ordered)
}

// Release gives back the share of a task whose result is no longer in use.
func (a *readAhead[R]) Release(t *Task[R]) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.setCost(t, 0)
	a.released++
	a.freed.Broadcast()
}

// Held is the number of tasks submitted and not yet released.
func (a *readAhead[R]) Held() int {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.admitted - a.released
}

package ahead

import (
	"sync"
	"testing"
	"testing/synctest"

	"hawk/internal/input/source"
)

func TestReadAheadIsBounded(t *testing.T) {
	for _, c := range []struct {
		name             string
		size, jobs, want int64
		metered          bool
	}{
		{"by count", 1, 4, minWindow, false},
		{"by the jobs' shares", sharePerJob / 8, 2, 16, false},
		{"by bytes", Budget / 10, 4, 10, false},
		{"by bytes found on the way", Budget / 10, 4, 10, true},
		{"two big pages at once", 2 * Budget, 4, 2, false},
		{"huge pages alone", pairBudget * 2 / 3, 4, 1, false},
		{"one job, one big page", 2 * Budget, 1, 1, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			a := newReadAhead[int](t.Context(), int(c.jobs))
			var mu sync.Mutex
			var read int64
			estimate := c.size
			if c.metered {
				estimate = 0
			}
			go func() {
				defer a.Finish()
				// The tasks read in order. The two oldest are never held back, so coming late they would add to a
				// full budget.
				turn := make(chan struct{})
				close(turn)
				for i := 0; i < 1000 && a.ctx.Err() == nil; i++ {
					mine := turn
					next := make(chan struct{})
					turn = next
					a.submit(estimate, func(m source.Meter) int {
						<-mine
						defer close(next)
						m.Reader(blanks{}).Read(make([]byte, c.size))
						mu.Lock()
						defer mu.Unlock()
						read++
						return i
					})
				}
			}()
			synctest.Wait()
			mu.Lock()
			defer mu.Unlock()
			if read != c.want {
				t.Errorf("%s: %d were read ahead, want %d", c.name, read, c.want)
			}
		})
	}
}

func TestFewTasksWaitForAWorker(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := newReadAhead[int](t.Context(), 1)
		go func() {
			defer a.Finish()
			for range minWindow {
				a.submit(0, func(source.Meter) int { <-t.Context().Done(); return 0 })
			}
		}()
		synctest.Wait()
		if got, want := a.Held(), maxUnbegun+2; got != want { // with the worker's and the feeder's
			t.Errorf("%d tasks may hold a file, want %d", got, want)
		}
	})
}

type blanks struct{}

func (blanks) Read(p []byte) (int, error) { return len(p), nil }

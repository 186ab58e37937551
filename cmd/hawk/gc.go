package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"

	"hawk/interp"
)

// Nearly all that hawk allocates is a page's tree, which is garbage a moment
// later. Go's default, a collection each time the heap doubles, would mark the
// few live trees over and over. A fixed memory limit avoids that, but thrashes on
// a page that does not fit under it. So the limit is moved after each collection,
// to leave room for the garbage of a number of pages. The peak then depends on
// how large the pages are, and not on how many.
const (
	roomInPages = 200
	minRoom     = 12 << 20
	maxLimit    = 120 << 20 // unless the live data needs more
)

// A pacer sets the pace of the garbage collector.
type pacer struct{ pages atomic.Uint64 }

func paceCollector(config *interp.Config) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	p := &pacer{}
	progress := config.Progress
	config.Progress = func(read, failed, queued int) {
		p.pages.Store(uint64(read))
		if progress != nil {
			progress(read, failed, queued)
		}
	}
	debug.SetGCPercent(-1)
	p.limitTo(2 * minRoom)
}

// limitTo sets the limit until the next collection is over.
func (p *pacer) limitTo(bytes uint64) {
	debug.SetMemoryLimit(int64(bytes))
	runtime.AddCleanup(new(*byte), func(p *pacer) { p.limitTo(p.measure().limit()) }, p)
}

func (p *pacer) measure() usage {
	m := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"},
		{Name: "/gc/heap/allocs:bytes"},
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/gc/scan/stack:bytes"},
	}
	metrics.Read(m)
	get := func(i int) uint64 { return m[i].Value.Uint64() }
	return usage{
		live:      get(0),
		allocated: get(1),
		overhead:  get(2) - get(3) - get(4) - get(5),
		stacks:    get(6),
		pages:     p.pages.Load(),
	}
}

// A usage is what the run holds after a collection, and has done so far.
type usage struct {
	live, stacks uint64 // the bytes that each collection goes through
	overhead     uint64 // all the bytes outside the heap, stacks included
	allocated    uint64
	pages        uint64
}

func (u usage) limit() uint64 {
	held := u.overhead + u.live
	var room uint64
	if u.pages > 0 {
		room = u.allocated / u.pages * roomInPages
	}
	// The heap may at least double, as by Go's default, so that marking costs in proportion to allocating.
	least := max(u.live+u.stacks, minRoom)
	return max(min(held+room, maxLimit), held+least)
}

// Package heap tunes Go's memory for the hawk command. Embedders keep their own settings.
//
// Most runs hold a few pages, and make a steady trickle of garbage. Go's default, a collection each time the heap
// doubles, would collect a small heap all the time, and let one huge page double the peak. So the collector is paced
// anew after each collection, by what is live and by how much garbage a page makes.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"

	"hawk/internal/cli/heap/hugepage"
)

const (
	// minRoom is the least garbage that may build up between two collections.
	minRoom = 14 << 20
	// Work that makes much garbage from each page gets room for roomInPages of them, up to maxPagesRoom.
	// The peak then depends on the work and the pages, and not on how many there are.
	roomInPages  = 32
	maxPagesRoom = 64 << 20
	// reserve is how much of the heap is backed by huge pages. Few runs need more.
	reserve = 40 << 20
	// firstRoom is how much is allocated before the first collection. It is enough for a run on one page.
	firstRoom = 8 << 20
	// goMinimum is Go's least heap size at GOGC=100. It scales with GOGC.
	goMinimum = 4 << 20
)

// A Pacer sets the pace of the garbage collector.
type Pacer struct{ pages atomic.Uint64 }

// Tune takes over the collector's pace, unless the user has set it.
func Tune() *Pacer {
	p := &Pacer{}
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		p.pace(100 * (reserve + firstRoom) / goMinimum)
		hugepage.Reserve(reserve)
	}
	return p
}

// SetPages says how many pages the run has read so far.
func (p *Pacer) SetPages(n int) { p.pages.Store(uint64(n)) }

// pace sets GOGC until the next collection is over.
func (p *Pacer) pace(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*byte), func(p *Pacer) { p.pace(p.measure(percent).percent()) }, p)
}

// measure works out what is live from the goal that the last collection set, at that GOGC.
// Package runtime/metrics has the exact figure, and costs every run 0.4 ms to start.
func (p *Pacer) measure(percent int) usage {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	u := usage{live: stats.NextGC * 100 / uint64(100+percent)}
	// The first pages fill the arenas and buffers that later ones reuse, and so say little.
	if pages := p.pages.Load(); pages >= roomInPages && stats.TotalAlloc > reserve {
		u.perPage = (stats.TotalAlloc - reserve) / pages
	}
	return u
}

// A usage is what the run holds after a collection, and what it has allocated for each page, in bytes.
type usage struct{ live, perPage uint64 }

// percent returns the GOGC for u. Room grows with the heap, so that marking costs in proportion to allocating, and for
// a large heap it nears Go's default.
func (u usage) percent() int {
	const large = 64 << 20
	live := max(u.live, goMinimum)
	room := max(minRoom, live/2, min(u.perPage*roomInPages, maxPagesRoom))
	if live > large {
		room = max(room, live-large/2)
	}
	return int(100 * room / live)
}

// Package heap tunes Go's memory for the hawk command. Embedders keep their own settings.
//
// Most runs hold a few pages, and make a steady trickle of garbage. Go's default, a collection each time the heap
// doubles, would collect a small heap all the time, and let one huge page double the peak. So the collector is paced
// anew after each collection, by what is live.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"

	"hawk/internal/cli/heap/hugepage"
)

const (
	// minRoom is the least garbage that may build up between two collections.
	minRoom = 16 << 20
	// reserve is how much of the heap is backed by huge pages. Few runs need more.
	reserve = 40 << 20
	// firstRoom is how much is allocated before the first collection. It is enough for a run on one page.
	firstRoom = 8 << 20
	// goMinimum is Go's least heap size at GOGC=100. It scales with GOGC.
	goMinimum = 4 << 20
)

// Tune takes over the collector's pace, unless the user has set it.
func Tune() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	pace(100 * (reserve + firstRoom) / goMinimum)
	hugepage.Reserve(reserve)
}

// pace sets GOGC until the next collection is over.
func pace(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*byte), func(struct{}) { pace(percentFor(live(percent))) }, struct{}{})
}

// live returns about how many bytes the last collection found, going by the goal that it set at that GOGC.
// Package runtime/metrics has the exact figure, and costs every run 0.4 ms to start.
func live(percent int) uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.NextGC * 100 / uint64(100+percent)
}

// percentFor returns the GOGC for a heap with that many live bytes. Room grows with the heap, so that marking costs
// in proportion to allocating, and for a large heap it nears Go's default.
func percentFor(live uint64) int {
	const large = 64 << 20
	live = max(live, goMinimum)
	room := max(minRoom, live/2)
	if live > large {
		room = live - large/2
	}
	return int(100 * room / live)
}

// Package memory tells that memory is running short while there is still time to end in good order.
// Once an allocation fails, Go ends the process with a dump, and the kernel kills one that outgrows its cgroup.
//
// There are two guards. Code that is about to make a block whose size the program decides calls [Claim], since
// one such block may be more than all that is left. Everything else grows by small steps, and [Watch] sees it coming.
//
// The limits are read from Linux's /proc and /sys. Elsewhere none is known, and the system swaps instead.
package memory

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"
)

// A Shortage is the error for memory that has run short.
type Shortage struct {
	limit string // the one that was met
	held  int64  // bytes
}

func (s *Shortage) Error() string {
	return fmt.Sprintf("out of memory: hawk holds %d MiB, and %s leaves too little for more", s.held>>20, s.limit)
}

const (
	// unguarded is what a run may hold whatever the limits seem to say. It cannot be why memory is short.
	unguarded = 16 << 20
	// fastestGrowth, in bytes a second, says how soon the room that is left could be gone.
	fastestGrowth = 4 << 30
)

// allowance is how many bytes past unguarded may be claimed before the room is measured again.
var allowance atomic.Int64

// Claim says that size bytes are about to be allocated. If they cannot be had it panics with a [*Shortage],
// which abandons the running section as any run-time error does.
func Claim(size int) {
	if allowance.Add(-int64(size)) < -unguarded {
		claimMeasured(int64(size))
	}
}

func claimMeasured(size int64) {
	u, shortage := makeRoom(size)
	if shortage != nil {
		allowance.Store(-unguarded)
		panic(shortage)
	}
	// Claims are only a part of what is allocated.
	allowance.Store((u.room-size)/8 - unguarded)
}

// Grow returns s with room for n more bytes. Left to append, a huge text grows by quarters, and unclaimed.
func Grow(s []byte, n int) []byte {
	if n <= cap(s)-len(s) {
		return s
	}
	size := max(len(s)+n, 2*len(s))
	Claim(size)
	return append(make([]byte, 0, size), s...)
}

// Watch never returns. It makes the collector work harder as a limit nears, and calls short once that is not enough.
// If memory still shrinks after that, it calls exhausted, which should end the process.
func Watch(short, exhausted func(error)) {
	ownsLimit := os.Getenv("GOMEMLIMIT") == ""
	pause := 20 * time.Millisecond // A run on one page is over by then.
	for {
		time.Sleep(pause)
		u, shortage := makeRoom(0)
		if shortage != nil {
			allowance.Store(-unguarded)
			short(shortage)
			for measure(0).room > u.room/4 {
				time.Sleep(time.Millisecond)
			}
			exhausted(shortage)
		}
		if ownsLimit && u.room != math.MaxInt64 {
			debug.SetMemoryLimit(max(u.mapped+u.room-2*u.margin(), 2*unguarded))
		}
		pause = time.Duration(min(max(u.room/(fastestGrowth/1000), 2), 1000)) * time.Millisecond
	}
}

// makeRoom finds out whether size more bytes can be had, if need be by giving all garbage back to the system.
func makeRoom(size int64) (usage, *Shortage) {
	u := measure(size)
	if u.room-size < u.margin() {
		debug.FreeOSMemory()
		u = measure(size)
	}
	if u.room-size < u.margin() && u.heap+size > unguarded {
		return u, &Shortage{u.limit, u.heap}
	}
	return u, nil
}

// A usage is what the process has and could have, in bytes.
type usage struct {
	heap   int64 // in objects
	mapped int64 // by Go, and not given back
	headroom
}

// margin is the room that is kept for ending the run.
func (u usage) margin() int64 { return min(max(u.heap/8, 8<<20), 256<<20) }

// measure returns the usage, as a block of size bytes would find it.
func measure(size int64) usage {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	// Go keeps the addresses of the memory that it gives back, and uses them again. But they are scattered,
	// so a large block can count on only a few of them.
	reusable := int64(stats.HeapReleased)
	if size > reusable/8 {
		reusable /= 8
	}
	return usage{
		heap:     int64(stats.HeapAlloc),
		mapped:   int64(stats.Sys - stats.HeapReleased),
		headroom: tightest(os.DirFS("/"), reusable),
	}
}

package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Nearly all that hawk allocates is a page's tree, which is garbage a moment
// later. Go's default pacing, a collection each time the heap doubles, would mark
// the few live trees over and over. A fixed memory limit avoids that, but
// thrashes on a page that does not fit under it. So the room between
// collections is a generous multiple of a small heap, and tends to Go's default for a large one.
const (
	startPercent = 400
	roomWanted   = 64 << 20
)

func tuneCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(startPercent)
	afterCollection()
}

// afterCollection arranges for the pace to be set anew after the next collection.
func afterCollection() {
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		percent := 100 * roomWanted / max(live[0].Value.Uint64(), 1)
		debug.SetGCPercent(int(min(max(percent, 100), startPercent)))
		afterCollection()
	}, struct{}{})
}

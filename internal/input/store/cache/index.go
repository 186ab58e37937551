package cache

import (
	"slices"
	"sync"
)

// An index holds the offsets of the records that answer each request. Its zero value is empty.
type index struct {
	inOrder bool // serve a request's records one after another, not the latest

	mu      sync.Mutex
	offsets map[keyHash][]extent // in the file's order
}

// An extent is where a record lies. Its size is 0 if it is a part of a recording, and must outlive its replacement.
type extent struct{ offset, size int64 }

func (x *index) add(hash keyHash, e extent) {
	if hash == noHash {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.offsets == nil {
		x.offsets = map[keyHash][]extent{}
	}
	x.offsets[hash] = append(x.offsets[hash], e)
}

// next returns the offset of the record that is to answer a request now.
func (x *index) next(hash keyHash) (offset int64, ok bool) {
	x.mu.Lock()
	defer x.mu.Unlock()
	offsets := x.offsets[hash]
	if len(offsets) == 0 {
		return 0, false
	}
	if x.inOrder && len(offsets) > 1 {
		x.offsets[hash] = offsets[1:]
		return offsets[0].offset, true
	}
	return offsets[len(offsets)-1].offset, true
}

// drop forgets a record.
func (x *index) drop(hash keyHash, offset int64) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.offsets[hash] = slices.DeleteFunc(x.offsets[hash], func(e extent) bool { return e.offset == offset })
}

// replaced returns the records that a later one answers for.
func (x *index) replaced() (all []extent) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for _, extents := range x.offsets {
		all = append(all, extents[:max(len(extents)-1, 0)]...)
	}
	return all
}

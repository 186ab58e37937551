package cache

import (
	"slices"
	"sync"
)

// An index holds the offsets of the records that answer each request. Its zero value is empty.
type index struct {
	inOrder bool // serve a request's records one after another, not the latest

	mu      sync.Mutex
	offsets map[keyHash][]int64 // in the file's order
}

func (x *index) add(hash keyHash, offset int64) {
	if hash == noHash {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.offsets == nil {
		x.offsets = map[keyHash][]int64{}
	}
	x.offsets[hash] = append(x.offsets[hash], offset)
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
		return offsets[0], true
	}
	return offsets[len(offsets)-1], true
}

// drop forgets a record.
func (x *index) drop(hash keyHash, offset int64) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.offsets[hash] = slices.DeleteFunc(x.offsets[hash], func(o int64) bool { return o == offset })
}

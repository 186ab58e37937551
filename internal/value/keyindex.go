package value

import (
	"hash/maphash"
	"math/rand/v2"
	"slices"
	"unsafe"

	"hawk/internal/memory"
)

// A keyIndex holds the keys of a table in order, and finds their positions.
//
// Since the keys are in order already, its hash table needs only positions.
// That takes a third of the memory of a Go map, and none that the collector scans.
type keyIndex struct {
	order   []Key
	deleted int   // how many positions of order hold tombstone
	next    int64 // higher than every int key; after a deletion, perhaps by more than one

	slots      []slot // open addressing, at most half full; nil up to maxScanned keys
	seed       maphash.Seed
	multiplier uint64 // the seed for int keys; both are random, so no page can make its keys collide
}

type slot struct {
	hash     uint32
	position uint32 // plus one; 0 is an empty slot
}

const maxScanned = 8

// tombstone marks a deleted position. No real key has both a name and a number.
var tombstone = Key{name: "deleted", isNum: true}

func (x *keyIndex) hash(k Key) uint32 {
	if k.isNum {
		mixed := uint64(uint32(k.num)) * x.multiplier
		// It is mixed twice, since one round leaves runs of ints in clusters.
		return uint32((mixed ^ mixed>>32) * 0x9e3779b97f4a7c15 >> 32)
	}
	return uint32(maphash.String(x.seed, k.name))
}

// find returns the position of k, or -1.
func (x *keyIndex) find(k Key) int {
	if x.slots == nil {
		return slices.Index(x.order, k)
	}
	hash := x.hash(k)
	mask := uint32(len(x.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		s := x.slots[i]
		if s.position == 0 || s.hash == hash && x.order[s.position-1] == k {
			return int(s.position) - 1
		}
	}
}

func (x *keyIndex) add(k Key) {
	x.order = append(roomForOne(x.order), k)
	if k.isNum {
		x.next = max(x.next, int64(k.num)+1)
	}
	switch {
	case len(x.order) <= maxScanned:
		return
	case x.slots == nil:
		x.slots = make([]slot, 4*maxScanned)
		x.seed = maphash.MakeSeed()
		x.multiplier = rand.Uint64() | 1
		for at, earlier := range x.order[:maxScanned] {
			x.place(slot{x.hash(earlier), uint32(at + 1)})
		}
	case 2*len(x.order) > len(x.slots):
		old := x.slots
		memory.Claim(2 * len(old) * int(unsafe.Sizeof(slot{})))
		x.slots = make([]slot, 2*len(old))
		for _, s := range old {
			if s.position != 0 && x.order[s.position-1] != tombstone {
				x.place(s)
			}
		}
	}
	x.place(slot{x.hash(k), uint32(len(x.order))})
}

// place puts s in the first slot from its hash that is empty, or whose key is deleted.
func (x *keyIndex) place(s slot) {
	mask := uint32(len(x.slots) - 1)
	i := s.hash & mask
	for x.slots[i].position != 0 && x.order[x.slots[i].position-1] != tombstone {
		i = (i + 1) & mask
	}
	x.slots[i] = s
}

// remove deletes k, which is present, and returns the position that it had.
func (x *keyIndex) remove(k Key) int {
	at := x.find(k)
	x.order[at] = tombstone
	x.deleted++
	if k.isNum && int64(k.num) == x.next-1 {
		x.next-- // This spares a table that is used as a stack the search in afterHighest.
	}
	return at
}

// afterHighest returns one more than the highest int key, and at least 0.
func (x *keyIndex) afterHighest() int64 {
	if x.next > 0 && x.find(IntKey(int32(x.next-1))) < 0 {
		x.next = 0
		for _, k := range x.order {
			if k.isNum && k != tombstone {
				x.next = max(x.next, int64(k.num)+1)
			}
		}
	}
	return x.next
}

// roomForOne doubles a full slice. Left to append, a big one grows by quarters, and is copied many more times.
func roomForOne[T Key | Value](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(NewSlice[T](max(2*len(s), 4)), s...)
}

// NewSlice returns an empty slice with room for size entries, which it claims from memory first.
func NewSlice[T Key | Value](size int) []T {
	var entry T
	memory.Claim(size * int(unsafe.Sizeof(entry)))
	return make([]T, 0, size)
}

package watch

import "math/bits"

// An index numbers the keys of records in the order in which they are added, and holds what is known of each.
//
// It is a hash table of its own because a Go map and its garbage take a million changed keys past 200 MB.
type index struct {
	slots   []int32 // each a number plus one, or 0; at most half are in use
	keys    []digest
	content []digest // of the compared fields, as they were emitted, or else as they were stored
	status  []status
	next    int // the number after the one found last, since records tend to keep their order
}

type status uint8

const (
	unseen status = iota
	known         // The program has asked for it.
	emitted
)

func newIndex(size int) *index {
	x := &index{keys: make([]digest, 0, size), content: make([]digest, 0, size), status: make([]status, 0, size)}
	x.rehash(size)
	return x
}

func (x *index) rehash(size int) {
	x.slots = make([]int32, 2<<bits.Len(uint(size)))
	for i, key := range x.keys {
		*x.slot(key) = int32(i + 1)
	}
}

// slot returns the one that has key, or else the free one where it belongs.
func (x *index) slot(key digest) *int32 {
	mask := digest(len(x.slots) - 1)
	at := key & mask
	for x.slots[at] != 0 && x.keys[x.slots[at]-1] != key {
		at = (at + 1) & mask
	}
	return &x.slots[at]
}

// find returns the number of a key.
func (x *index) find(key digest) (i int, found bool) {
	i = x.next
	if i >= len(x.keys) || x.keys[i] != key {
		i = int(*x.slot(key)) - 1
	}
	if i >= 0 {
		x.next = i + 1
	}
	return i, i >= 0
}

// add numbers a key that the index lacks.
func (x *index) add(key, content digest) int {
	if 2*len(x.keys) >= len(x.slots) {
		x.rehash(len(x.keys))
	}
	*x.slot(key) = int32(len(x.keys) + 1)
	x.keys = append(x.keys, key)
	x.content = append(x.content, content)
	x.status = append(x.status, unseen)
	return len(x.keys) - 1
}

package quick

import (
	"unsafe"

	"golang.org/x/net/html"

	"hawk/internal/memory"
)

// An Arena is the memory of trees. The zero value is ready for use, by one goroutine at a time. An arena need not be
// reset: if it is dropped, its trees last for as long as anything points into them.
type Arena struct {
	nodes      slabs[html.Node]
	attributes slabs[html.Attribute]
}

// Reset wipes all trees in the arena, and keeps their memory for the next. Strings taken from them stay as they are.
func (a *Arena) Reset() {
	a.nodes.reset()
	a.attributes.reset()
}

// Size gives the number of bytes that the arena holds for reuse.
func (a *Arena) Size() int { return a.nodes.size() + a.attributes.size() }

// Slabs start small, for the sake of fragments, and double in length up to a limit.
const (
	firstSlab   = 16
	longestSlab = 2 * manyAttributes
)

// slabs hands out zero values of T from a few large allocations.
type slabs[T any] struct {
	all     [][]T
	started int // how many of all are in use
	current []T // the last of those
	used    int // how much of current is in use
}

func (s *slabs[T]) next() *T {
	if s.used == len(s.current) {
		s.startSlab()
	}
	s.used++
	return &s.current[s.used-1]
}

// extend lengthens run by one value. The run must be empty or the last thing that was handed out.
func (s *slabs[T]) extend(run []T) []T {
	if s.used == len(s.current) {
		s.startSlab()
		s.used = copy(s.current, run)
	}
	s.used++
	return s.current[s.used-len(run)-1 : s.used : s.used]
}

func (s *slabs[T]) startSlab() {
	if s.started == len(s.all) {
		length := min(max(firstSlab, 2*len(s.current)), longestSlab)
		memory.Claim(s.bytes(length))
		s.all = append(s.all, make([]T, length))
	}
	s.current = s.all[s.started]
	s.started++
	s.used = 0
}

func (s *slabs[T]) reset() {
	for _, slab := range s.all[:s.started] {
		clear(slab)
	}
	*s = slabs[T]{all: s.all}
}

func (s *slabs[T]) size() int {
	total := 0
	for _, slab := range s.all {
		total += s.bytes(len(slab))
	}
	return total
}

func (s *slabs[T]) bytes(length int) int { return length * int(unsafe.Sizeof(s.current[0])) }

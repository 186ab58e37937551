package local

import (
	"slices"
	"sync"
)

// buffers holds the memory of files whose documents were discarded, for the next files to be read into.
// Fresh memory would cost more in page faults than parsing does. Goroutines may share a buffers.
type buffers struct {
	mu   sync.Mutex
	free [][]byte
}

// maxBuffer keeps one huge page from holding its memory for good.
const maxBuffer = 1 << 20

// get returns size bytes, which may hold anything.
func (b *buffers) get(size int) []byte {
	b.mu.Lock()
	defer b.mu.Unlock()
	for i, buffer := range slices.Backward(b.free) {
		if cap(buffer) >= size {
			b.free = slices.Delete(b.free, i, i+1)
			return buffer[:size]
		}
	}
	if len(b.free) > 0 {
		b.free = slices.Delete(b.free, 0, 1) // The new one takes its place.
	}
	return make([]byte, size)
}

func (b *buffers) put(buffer []byte) {
	if cap(buffer) > maxBuffer {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.free = append(b.free, buffer)
}

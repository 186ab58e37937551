package hugepage

import (
	"syscall"
	"unsafe"
)

const (
	pageSize  = 2 << 20
	chunkSize = 4 << 20 // Go maps its heap in aligned chunks of this size.

	madvCollapse = 25 // It turns memory that is in use into a huge page, from Linux 6.1.
)

// block makes an allocation go to the heap.
var block []byte

// This package imports next to nothing, so that it starts before the libraries whose tables fill the first chunk.
func init() {
	address := allocate(8 << 10)
	advise(address&^(chunkSize-1), chunkSize, syscall.MADV_HUGEPAGE)
	advise(address&^(pageSize-1), pageSize, madvCollapse)
}

// Reserve makes the heap grow by size bytes, a multiple of 4 MiB, and asks for huge pages there. Advice cannot be given
// sooner, since Go's mapping of a chunk would erase it. The memory is not touched, and is free for use after the
// next collection. Until then, one more chunk is.
func Reserve(size int) {
	address := allocate(size + 1)
	advise(address&^(chunkSize-1), uintptr(size)+2*chunkSize, syscall.MADV_HUGEPAGE)
}

// allocate returns the address of size bytes of garbage.
func allocate(size int) uintptr {
	block = make([]byte, size)
	address := uintptr(unsafe.Pointer(&block[0]))
	block = nil
	return address
}

func advise(address, size, advice uintptr) {
	syscall.RawSyscall(syscall.SYS_MADVISE, address, size, advice)
}

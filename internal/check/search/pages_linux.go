package search

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// allocate returns zeroed memory. A large block comes straight from the kernel,
// so that it can be in huge pages, which spare random access most of its misses
// in the address translation cache, and so that the collector does not count it.
func allocate[T uint32 | uint64](n int) (block []T, release func()) {
	size := n * int(unsafe.Sizeof(T(0)))
	if size < hugePage {
		return make([]T, n), func() {}
	}
	mapped, err := unix.Mmap(-1, 0, size+hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	if err != nil {
		return make([]T, n), func() {}
	}
	_ = unix.Madvise(mapped, unix.MADV_HUGEPAGE) // only advice
	aligned := &mapped[-uintptr(unsafe.Pointer(&mapped[0]))%hugePage]
	return unsafe.Slice((*T)(unsafe.Pointer(aligned)), n), func() { _ = unix.Munmap(mapped) }
}

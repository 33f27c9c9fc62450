//go:build !linux

package search

import "runtime/debug"

// allocate returns zeroed memory. Call release once nothing refers to it.
func allocate[T uint32 | uint64](n int) (block []T, release func()) {
	if n < 1<<22 {
		return make([]T, n), func() {}
	}
	return make([]T, n), debug.FreeOSMemory
}

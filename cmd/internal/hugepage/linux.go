//go:build linux && (amd64 || arm64)

package hugepage

import (
	"iter"
	"math"
	"syscall"
	"unsafe"
)

const (
	pageSize     = 2 << 20
	madvCollapse = 25
)

// inHeap shows where the heap begins.
var inHeap *int

var isWanted bool

func init() {
	if isWanted = !isCapped() && !isTurnedOff(); !isWanted {
		return
	}
	inHeap = new(int)
	start := uintptr(unsafe.Pointer(inHeap)) &^ (pageSize - 1)
	advise(start, mapHeap[[12 << 20]byte](), syscall.MADV_HUGEPAGE)
	advise(start, start+2*pageSize, madvCollapse) // what is in use may straddle two
	// Each later growth of the main stack would page in the tables of its frames.
	growStack[[12 << 10]byte](nil)
}

// Extend makes sure of 256 MB that are free, for a run that outgrows the first 32 MB.
func Extend() {
	if isWanted {
		end := mapHeap[[96 << 20]byte]()
		advise(end-256<<20, end, syscall.MADV_HUGEPAGE)
	}
}

// isCapped reports whether address space is too scarce to map ahead of need.
func isCapped() bool {
	var space, data syscall.Rlimit
	return syscall.Getrlimit(syscall.RLIMIT_AS, &space) != nil || syscall.Getrlimit(syscall.RLIMIT_DATA, &data) != nil ||
		min(space.Cur, data.Cur) <= math.MaxInt64
}

func advise(start, end, advice uintptr) {
	start &^= pageSize - 1
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, advice)
}

// mapHeap returns the end of a stack that has come and gone. Its size was the
// power of two that holds two Frames. A coroutine wakes no other thread.
func mapHeap[Frame any]() (end uintptr) {
	resume, _ := iter.Pull(func(func(struct{}) bool) {
		growStack[Frame](nil)
		var local byte
		end = uintptr(unsafe.Pointer(&local))
	})
	resume()
	return end
}

// growStack has room to copy and pass a Frame, but does neither.
//
//go:noinline
func growStack[Frame any](never *Frame) {
	if never != nil {
		takeByValue(*never)
	}
}

//go:noinline
func takeByValue[Frame any](Frame) {}

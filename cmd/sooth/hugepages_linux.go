package main

import (
	"iter"
	"math/bits"
	"os"
	"syscall"
	"unsafe"
)

// On a virtual machine, the first touch of a small page can cost 15 µs, which
// makes a megabyte of heap as dear as a small problem. A huge page costs little
// more for 512 times as much, but Linux mostly grants one only on request, the
// request holds only for memory that is mapped, and Go maps its heap piecemeal.
//
// So we make Go map much at once. A goroutine's stack is the one thing that is
// taken from the heap untouched, and given back without a collection. All this
// is advice: if the kernel or the runtime behaves otherwise, only time is lost.

const (
	hugePage     = 2 << 20
	madvCollapse = 25
)

// useHugePages covers the heap up to its first collection.
func useHugePages() {
	if _, capped := addressSpaceLeft(); capped || bits.UintSize < 64 {
		return
	}
	start := uintptr(unsafe.Pointer(os.Stdin)) &^ (hugePage - 1)
	_, end := mapHeap[[12 << 20]byte](32 << 20)
	advise(start, end, syscall.MADV_HUGEPAGE)
	advise(start, start+hugePage, madvCollapse)
}

// useMoreHugePages is for a run whose heap has outgrown the first ones.
func useMoreHugePages() {
	if _, capped := addressSpaceLeft(); !capped && bits.UintSize == 64 {
		start, end := mapHeap[[96 << 20]byte](256 << 20)
		advise(start, end, syscall.MADV_HUGEPAGE)
	}
}

func advise(start, end, advice uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start&^(hugePage-1), end-start&^(hugePage-1), advice)
}

// mapHeap returns the place of a stack that has come and gone. Its size is the
// power of two that holds two Frames. A coroutine wakes no other thread.
func mapHeap[Frame any](size uintptr) (start, end uintptr) {
	resume, _ := iter.Pull(func(func(struct{}) bool) { end = growStack[Frame](nil) })
	resume()
	return end - size, end
}

// growStack has room to copy and pass a Frame, but does neither.
//
//go:noinline
func growStack[Frame any](never *Frame) (top uintptr) {
	if never != nil {
		takeByValue(*never)
	}
	return uintptr(unsafe.Pointer(&never))
}

//go:noinline
func takeByValue[Frame any](Frame) {}

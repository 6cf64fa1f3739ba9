// Package hugepage puts the heap of a command that imports it on huge pages.
// No library may import it.
//
// On a virtual machine, the first touch of a small page can cost 15 µs, which
// makes a megabyte of heap as dear as a small problem. A huge page costs little
// more for 512 times as much. But Linux mostly grants one only on request, the
// request holds only for memory that is mapped, and Go maps its heap piecemeal.
//
// So we make Go map much at once. A goroutine's stack is the one thing that is
// taken from the heap untouched, and given back without a collection. All this
// is advice: if the kernel or the runtime behaves otherwise, only time is lost.
//
// Nothing is asked for under transparent_hugepage=never or GODEBUG=disablethp=1.
//
// The package imports almost nothing, so that it is initialised before the
// packages that allocate as they start.
package hugepage

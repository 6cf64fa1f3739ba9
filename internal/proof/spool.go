package proof

import (
	"fmt"
	"os"
	"runtime"
	"unsafe"

	"github.com/sooth-smt/sooth/internal/base/run"
)

const (
	largestTail  = 1 << 24 // bytes
	blockLength  = 1 << 8  // items
	cachedBlocks = 1 << 12
)

// A spool is a list that keeps only its end in memory, and the rest in a temporary
// file. If there can be no file, or that is full, the rest stays in memory too.
// The items must hold no pointers.
type spool[T any] struct {
	tail    []T
	spilled int // the items before the tail
	file    *os.File
	isStuck bool
	cache   []block[T] // direct-mapped
}

type block[T any] struct {
	start int
	items []T // never overwritten, since they have been handed out
}

func (s *spool[T]) len() int { return s.spilled + len(s.tail) }

func (s *spool[T]) truncate(length int) {
	if length < s.spilled {
		s.spilled, s.cache = length, nil
	}
	s.tail = s.tail[:length-s.spilled]
}

func sizeOf[T any]() int {
	var item T
	return int(unsafe.Sizeof(item))
}

func bytesOf[T any](items []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), sizeOf[T]()*len(items))
}

// spill moves a long tail to the file. No slice may straddle the present end.
func (s *spool[T]) spill() {
	isLong := sizeOf[T]()*len(s.tail) >= largestTail || run.SelfChecks && len(s.tail) >= 8*blockLength // so that small tests get here
	if isLong && s.write(s.tail) {
		s.tail = s.tail[:0]
	}
}

// addAll appends many items at once.
func (s *spool[T]) addAll(items []T) {
	if len(s.tail) > 0 || !s.write(items) {
		s.tail = append(s.tail, items...)
	}
}

func (s *spool[T]) write(items []T) (ok bool) {
	if s.file == nil && !s.isStuck {
		s.file = temporaryFile(s)
	}
	if s.isStuck = s.isStuck || s.file == nil; s.isStuck {
		return false
	}
	_, err := s.file.WriteAt(bytesOf(items), int64(sizeOf[T]())*int64(s.spilled))
	if s.isStuck = err != nil; !s.isStuck {
		s.spilled += len(items)
	}
	return !s.isStuck
}

// temporaryFile returns one that is gone when its owner is, or nil.
func temporaryFile[Owner any](owner *Owner) *os.File {
	file, err := os.CreateTemp("", "sooth-proof-")
	if err != nil {
		return nil
	}
	if os.Remove(file.Name()) != nil { // as on Windows, while it is open
		runtime.AddCleanup(owner, func(file *os.File) { _, _ = file.Close(), os.Remove(file.Name()) }, file)
	}
	return file
}

// slice returns items that are valid until the next spill or truncation.
func (s *spool[T]) slice(from, to int) []T {
	if from >= s.spilled {
		return s.tail[from-s.spilled : to-s.spilled]
	}
	return s.read(from, to)
}

func (s *spool[T]) read(from, to int) []T {
	if s.cache == nil {
		s.cache = make([]block[T], cachedBlocks)
	}
	b, start := &s.cache[from/blockLength%cachedBlocks], from-from%blockLength
	if b.start != start || to > start+len(b.items) {
		*b = block[T]{start, make([]T, min(max(to, start+blockLength), s.spilled)-start)}
		if _, err := s.file.ReadAt(bytesOf(b.items), int64(sizeOf[T]())*int64(start)); err != nil {
			panic(abort{fmt.Errorf("reading the clauses of a proof: %w", err)})
		}
	}
	return b.items[from-start : to-start]
}

// Package flat helps with the slices and hashes with which the solver keeps its tables.
package flat

import "slices"

// Grow makes room for extra more items. It doubles, where append would grow a
// large slice by a quarter and copy it many more times.
func Grow[T any](s []T, extra int) []T {
	if len(s)+extra > cap(s) {
		s = slices.Grow(s, max(len(s), extra, 16))
	}
	return s
}

// Push is append with the growth of Grow.
func Push[T any](s []T, item T) []T { return append(Grow(s, 1), item) }

// Extend lengthens s to at least n items, the new ones equal to fill.
func Extend[T any](s []T, n int, fill T) []T {
	old := len(s)
	if n <= old {
		return s
	}
	s = Grow(s, n-old)[:n]
	for at := old; at < n; at++ {
		s[at] = fill
	}
	return s
}

// Pop removes the last item of *s and returns it.
func Pop[T any](s *[]T) T {
	last := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return last
}

// A Slab starts many short lists with few allocations.
type Slab[T any] struct {
	free  []T
	chunk int
}

// Append is append, except that it takes a list's first room from the slab.
func (s *Slab[T]) Append(list []T, item T) []T {
	if cap(list) == 0 {
		list = s.Make(4)[:0]
	}
	return append(list, item)
}

// Make returns n zero items.
func (s *Slab[T]) Make(n int) []T {
	if len(s.free) < n {
		s.chunk = min(2*s.chunk+32, 4096)
		s.free = make([]T, max(n, s.chunk))
	}
	items := s.free[:n:n]
	s.free = s.free[n:]
	return items
}

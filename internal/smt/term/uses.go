package term

import "github.com/sooth-smt/sooth/internal/base/flat"

// Uses tells which terms occur more than once among those counted. A pass may
// dissolve the others into their one parent without walking a DAG as a tree.
type Uses struct {
	counts []uint8 // by index; saturating
	stack  []ID
}

// Count adds an occurrence of x. It enters a term only on its first.
func (u *Uses) Count(t *Table, x ID) {
	u.counts = flat.Extend(u.counts, t.Len(), 0)
	u.note(x)
	for len(u.stack) > 0 {
		for _, arg := range t.Args(flat.Pop(&u.stack)) {
			u.note(arg)
		}
	}
}

func (u *Uses) note(x ID) {
	count := &u.counts[x.Index()]
	if *count == 0 {
		u.stack = append(u.stack, x)
	}
	*count = min(*count, 254) + 1
}

// Of returns the occurrences of x, or 255 if there are more.
func (u *Uses) Of(x ID) int {
	if x.Index() >= len(u.counts) {
		return 0
	}
	return int(u.counts[x.Index()])
}

// Truncate forgets the terms from an index on.
func (u *Uses) Truncate(index int) { u.counts = u.counts[:min(index, len(u.counts))] }

// A Map gives some terms a small value. It is a table by index, with scopes.
type Map[V ~int32] struct {
	values []V // one more than the value, so that zero means none
	log    []ID
	scopes []int
}

// Get returns the value of x's node, or -1.
func (m *Map[V]) Get(x ID) V {
	if x.Index() >= len(m.values) {
		return -1
	}
	return m.values[x.Index()] - 1
}

// Set gives x's node its first value, for as long as the current scope lasts.
func (m *Map[V]) Set(x ID, value V) {
	if x.Index() >= len(m.values) {
		m.Reserve(x.Index() + 1)
	}
	m.values[x.Index()] = value + 1
	if len(m.scopes) > 0 {
		m.log = append(m.log, x)
	}
}

// Reserve makes room for the terms below an index.
func (m *Map[V]) Reserve(index int) { m.values = flat.Extend(m.values, index, 0) }

// Push opens a scope.
func (m *Map[V]) Push() { m.scopes = append(m.scopes, len(m.log)) }

// Pop forgets the values set in the innermost scope.
func (m *Map[V]) Pop() {
	for mark := flat.Pop(&m.scopes); len(m.log) > mark; {
		m.values[flat.Pop(&m.log).Index()] = 0
	}
}

// A Set holds terms, and tells a formula from its negation. It has scopes.
type Set struct{ signs [2]Map[int32] }

// Has reports whether x is in the set.
func (s *Set) Has(x ID) bool { return s.signs[x&1].Get(x) >= 0 }

// Add reports whether x is new.
func (s *Set) Add(x ID) bool {
	if s.Has(x) {
		return false
	}
	s.signs[x&1].Set(x, 0)
	return true
}

// Push opens a scope.
func (s *Set) Push() {
	s.signs[0].Push()
	s.signs[1].Push()
}

// Pop forgets the terms added in the innermost scope.
func (s *Set) Pop() {
	s.signs[0].Pop()
	s.signs[1].Pop()
}

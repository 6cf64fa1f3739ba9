package symbolic

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
)

type node = formula.Node

// A cell is the content of a slot: a scalar, or an array of the scalars of one
// kind in an object. The value is nil if it was never set on any path.
type cell struct {
	value, set *node
}

const pageSize = 32

// A page is shared by states until one of them, not its owner, writes to it.
type page struct {
	cells [pageSize]cell
	owner *state
}

// A state is the memory on the paths that satisfy its guard. The guard is
// relative to the entry of the present function, so that a function gives the
// same formulas wherever it is called from.
type state struct {
	guard *node
	pages []*page
}

func (s *state) get(slot int) cell {
	if i := slot / pageSize; i < len(s.pages) && s.pages[i] != nil {
		return s.pages[i].cells[slot%pageSize]
	}
	return cell{}
}

func (s *state) put(slot int, c cell) {
	i := slot / pageSize
	for len(s.pages) <= i {
		s.pages = append(s.pages, nil)
	}
	switch p := s.pages[i]; {
	case p == nil:
		s.pages[i] = &page{owner: s}
	case p.owner != s:
		s.pages[i] = &page{p.cells, s}
	}
	s.pages[i].cells[slot%pageSize] = c
}

// fork returns a copy with another guard. The original must not be written again.
func (s *state) fork(guard *node) *state { return &state{guard, slices.Clone(s.pages)} }

// differences lists the slots below limit in which two states differ.
func differences(s, t *state, limit int) (slots []int) {
	for first := 0; first < limit; first += pageSize {
		if i := first / pageSize; i < min(len(s.pages), len(t.pages)) && s.pages[i] == t.pages[i] {
			continue
		}
		for slot := first; slot < min(limit, first+pageSize); slot++ {
			if s.get(slot) != t.get(slot) {
				slots = append(slots, slot)
			}
		}
	}
	return slots
}

func (x *executor) live() bool { return x.state.guard != x.False }

// restrict returns a copy of a state for the paths on which p holds.
func (x *executor) restrict(s *state, p *node) *state { return s.fork(x.And(s.guard, p)) }

// merge joins two states with disjoint guards; p holds in s, and not in t.
func (x *executor) merge(p *node, s, t *state) *state {
	switch {
	case s.guard == x.False:
		return t.fork(t.guard)
	case t.guard == x.False:
		return s.fork(s.guard)
	}
	joined := s.fork(x.Or(s.guard, t.guard))
	for _, slot := range differences(s, t, len(x.slots)) {
		joined.put(slot, x.choose(p, s.get(slot), t.get(slot)))
	}
	return joined
}

func (x *executor) choose(p *node, c, d cell) cell {
	switch {
	case c.value == nil && d.value == nil:
		return c
	case c.value == nil:
		return cell{d.value, x.And(x.Not(p), d.set)}
	case d.value == nil:
		return cell{c.value, x.And(p, c.set)}
	}
	return cell{x.Ite(p, c.value, d.value), x.Ite(p, c.set, d.set)}
}

// leave ends the present state, and returns it.
func (x *executor) leave() *state {
	s := x.state
	x.state = s.fork(x.False)
	return s
}

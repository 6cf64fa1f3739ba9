package lra

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

// side tells a lower bound from an upper one.
type side uint8

const (
	lower side = iota
	upper
)

func (d side) opposite() side { return d ^ 1 }

// sign is the direction in which the side lies.
func (d side) sign() int { return 2*int(d) - 1 }

// flippedIf returns the opposite side for a negative coefficient.
func (d side) flippedIf(negative bool) side {
	if negative {
		return d ^ 1
	}
	return d
}

// boundID names a bound. Bounds come in pairs, an upper one and then a lower
// one: the two literals of an atom, or the two halves of an equation.
type boundID int32

const noBound boundID = -1

func (id boundID) side() side { return upper ^ side(id&1) }

type bound struct {
	value    num.Delta
	estimate float64 // of the value; only filters candidates for propagation
	x        variable
	lit      theory.Lit
	equation bool
	needed   bool
	branch   bool // made by the search for integers
}

type atomTable struct {
	bounds   []bound
	byVar    []boundID   // by Boolean variable: the first of its pair
	atoms    [][]boundID // by variable: the upper bounds of its atoms, increasing
	atomSlab flat.Slab[boundID]
	backlog  engine.Backlog
}

// tightening records the bound that a newer one replaced.
type tightening struct {
	x        variable
	side     side
	previous boundID
}

func (t *atomTable) boundOf(l theory.Lit) boundID {
	if int(l.Var()) >= len(t.byVar) || t.byVar[l.Var()] == noBound {
		return noBound
	}
	return t.byVar[l.Var()] + boundID(l&1)
}

func (t *atomTable) Mentions(v theory.Var) bool { return t.boundOf(v.Pos()) != noBound }

func (t *atomTable) addPair(high, low bound) boundID {
	id, v := boundID(len(t.bounds)), high.lit.Var()
	high.estimate, low.estimate = high.value.Real.Float64(), low.value.Real.Float64()
	t.bounds = flat.Push(flat.Push(t.bounds, high), low)
	t.byVar = flat.Extend(t.byVar, int(v)+1, noBound)
	t.byVar[v] = id
	return id
}

func (s *simplex) AtMost(sum engine.Sum, limit num.Rat) theory.Lit { return s.atom(sum, upper, limit) }

func (s *simplex) AtLeast(sum engine.Sum, limit num.Rat) theory.Lit { return s.atom(sum, lower, limit) }

func (s *simplex) atom(sum engine.Sum, d side, limit num.Rat) theory.Lit {
	x, scale := s.variableFor(sum)
	if !scale.IsOne() {
		limit = limit.Div(scale)
	}
	if d.flippedIf(scale.Sign() < 0) == upper {
		return s.upperAtom(x, num.Delta{Real: limit})
	}
	return s.upperAtom(x, num.Delta{Real: limit, Eps: num.Int(-1)}).Not()
}

// upperAtom returns the atom x <= limit.
func (s *simplex) upperAtom(x variable, limit num.Delta) theory.Lit {
	step := num.Delta{Eps: num.One()}
	if s.vars[x].integer {
		limit, step = num.Delta{Real: limit.Floor()}, num.Delta{Real: num.One()}
	}
	atoms := s.atoms[x]
	at, found := s.findAtom(x, &limit)
	if found {
		return s.bounds[atoms[at]].lit
	}
	l := s.core.NewLazyVar().Pos()
	id := s.addPair(bound{value: limit, x: x, lit: l}, bound{value: limit.Add(step), x: x, lit: l.Not()})
	s.atoms[x] = engine.InsertBound(s.core, &s.atomSlab, atoms, at, id, func(id boundID) theory.Lit { return s.bounds[id].lit })
	return l
}

// findAtom returns the position of the first atom of x whose limit is at least the given one.
func (s *simplex) findAtom(x variable, limit *num.Delta) (at int, exact bool) {
	atoms := s.atoms[x]
	for end := len(atoms); at < end; {
		middle := (at + end) / 2
		switch s.bounds[atoms[middle]].value.Cmp(limit) {
		case 0:
			return middle, true
		case -1:
			at = middle + 1
		default:
			end = middle
		}
	}
	return at, false
}

func (s *simplex) EqualIf(l theory.Lit, sum engine.Sum, value num.Rat) {
	x, scale := s.variableFor(sum)
	half := bound{value: num.Delta{Real: value.Div(scale)}, x: x, lit: l, equation: true, needed: true}
	if s.vars[x].integer && !half.value.IsInt() {
		s.core.AddLemma(l.Not())
		return
	}
	s.addPair(half, half)
	if s.core.Values()[l] == theory.True {
		s.backlog.Add(l)
	}
}

func (s *simplex) Need(l theory.Lit) {
	b := &s.bounds[s.boundOf(l)]
	if !b.needed && s.core.Values()[l] == theory.True {
		s.backlog.Add(l)
	}
	b.needed = true
}

func (s *simplex) dropAtoms(count int) {
	for id := len(s.bounds) - 2; id >= count; id -= 2 {
		b := &s.bounds[id]
		s.byVar[b.lit.Var()] = noBound
		if !b.equation {
			at, _ := s.findAtom(b.x, &b.value)
			s.atoms[b.x] = slices.Delete(s.atoms[b.x], at, at+1)
		}
	}
	s.bounds = s.bounds[:count]
}

func (s *simplex) assertAll(lits []theory.Lit) bool {
	for _, l := range lits {
		id := s.boundOf(l)
		consistent := true
		switch {
		case id == noBound || !s.bounds[id].needed:
		case !s.bounds[id].equation:
			consistent = s.tighten(id)
		case !l.Negated():
			consistent = s.tighten(id) && s.tighten(id+1)
		}
		if !consistent {
			s.core.Conflict(s.conflict)
			return false
		}
	}
	return true
}

// tighten puts a bound in force. It fails if the bound crosses the opposite one.
func (s *simplex) tighten(id boundID) bool {
	b, d := &s.bounds[id], id.side()
	v := &s.vars[b.x]
	previous := v.bounds[d]
	if previous != noBound && b.value.Cmp(&s.bounds[previous].value) != -d.sign() {
		return true
	}
	if other := v.bounds[d.opposite()]; other != noBound && b.value.Cmp(&s.bounds[other].value) == -d.sign() {
		s.conflict = append(s.conflict[:0], b.lit, s.bounds[other].lit)
		return false
	}
	s.tightenings = flat.Push(s.tightenings, tightening{b.x, d, previous})
	v.bounds[d] = id
	if v.row == inactive {
		s.activate(b.x)
	} else if v.row != nonbasic {
		s.rows[v.row].idle = 0
	}
	s.noteChange(b.x)
	if !v.queued && s.values[b.x].Cmp(&b.value) == d.sign() {
		s.enqueue(b.x)
	}
	return true
}

func (s *simplex) loosen(count int) {
	for at := len(s.tightenings) - 1; at >= count; at-- {
		t := s.tightenings[at]
		s.vars[t.x].bounds[t.side] = t.previous
	}
	s.tightenings = s.tightenings[:count]
}

// beginTemporaryBounds allows bounds that stand for no literal, until the returned
// function is called.
func (s *simplex) beginTemporaryBounds() (end func()) {
	tightenings, bounds := len(s.tightenings), len(s.bounds)
	return func() {
		s.loosen(tightenings)
		s.bounds = s.bounds[:bounds]
		s.forgetChanges()
	}
}

// violation returns the bound that x is beyond, or noBound.
func (s *simplex) violation(x variable) boundID {
	v, value := &s.vars[x], &s.values[x]
	if id := v.bounds[lower]; id != noBound && value.Cmp(&s.bounds[id].value) < 0 {
		return id
	}
	if id := v.bounds[upper]; id != noBound && value.Cmp(&s.bounds[id].value) > 0 {
		return id
	}
	return noBound
}

// canMove reports whether x has room towards a side.
func (s *simplex) canMove(x variable, d side) bool {
	id := s.vars[x].bounds[d]
	return id == noBound || s.values[x].Cmp(&s.bounds[id].value) == -d.sign()
}

func (v *varState) isFree() bool { return v.bounds == [2]boundID{noBound, noBound} }

func (s *simplex) isFixed(x variable) bool {
	low, high := s.vars[x].bounds[lower], s.vars[x].bounds[upper]
	return low != noBound && high != noBound && s.bounds[low].value.Equal(&s.bounds[high].value)
}

// appendBounds appends the literals of both bounds of x.
func (s *simplex) appendBounds(out []theory.Lit, x variable) []theory.Lit {
	return append(out, s.bounds[s.vars[x].bounds[lower]].lit, s.bounds[s.vars[x].bounds[upper]].lit)
}

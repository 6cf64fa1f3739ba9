package lra

import (
	"math"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/theory"
)

const longestPropagatedSum = 30

// propagator implies atoms from the bounds of the other variables of a slack's
// definition. Estimates in floating point pick the candidates; exact
// arithmetic confirms each one.
type propagator struct {
	changed []variable
	visited []uint32 // by slack: the round that last examined its definition
	round   uint32
	terms   []weighted
	reasons []theory.Lit // for each implied literal, a count and then that many
}

// weighted is a term of an equation Σ weight·x = 0.
type weighted struct {
	weight float64
	x      variable
}

func (s *simplex) noteChange(x variable) {
	if v := &s.vars[x]; !v.changed {
		v.changed = true
		s.propagator.changed = append(s.propagator.changed, x)
	}
}

func (s *simplex) forgetChanges() {
	for _, x := range s.propagator.changed {
		s.vars[x].changed = false
	}
	s.propagator.changed = s.propagator.changed[:0]
}

func (s *simplex) propagateBounds() {
	p := &s.propagator
	if len(p.changed) == 0 {
		return
	}
	p.visited = flat.Extend(p.visited, len(s.vars), 0)
	p.round++
	truth := s.core.Values()
	for _, x := range p.changed {
		if s.vars[x].slack && len(s.slacks.definitions[x]) <= longestPropagatedSum {
			s.propagateDefinition(x, truth)
		}
		for _, slack := range s.slacks.users[x] {
			s.propagateDefinition(slack, truth)
		}
	}
	s.forgetChanges()
}

func (s *simplex) propagateDefinition(slack variable, truth []theory.Truth) {
	p := &s.propagator
	if p.visited[slack] == p.round {
		return
	}
	p.visited[slack] = p.round
	definition := s.slacks.definitions[slack]
	p.terms = p.terms[:0]
	free := 0
	for at := range definition {
		m := &definition[at]
		if s.vars[m.Var].isFree() {
			if free++; free > 1 {
				return
			}
		}
		p.terms = append(p.terms, weighted{m.Coefficient.Float64(), m.Var})
	}
	p.terms = append(p.terms, weighted{-1, slack})
	s.propagateSide(slack, lower, truth)
	s.propagateSide(slack, upper, truth)
}

// extreme returns the bound at which a term is furthest towards a side.
func (s *simplex) extreme(t weighted, d side) boundID {
	return s.vars[t.x].bounds[d.flippedIf(t.weight < 0)]
}

// propagateSide bounds each term by putting all others at their extremes.
func (s *simplex) propagateSide(slack variable, d side, truth []theory.Truth) {
	terms := s.propagator.terms
	total, unbounded := 0.0, -1
	for at, t := range terms {
		if id := s.extreme(t, d); id != noBound {
			total += t.weight * s.bounds[id].estimate
		} else if unbounded >= 0 {
			return
		} else {
			unbounded = at
		}
	}
	if unbounded >= 0 {
		s.propagateTerm(slack, unbounded, d, total, truth)
		return
	}
	for at, t := range terms {
		s.propagateTerm(slack, at, d, total-t.weight*s.bounds[s.extreme(t, d)].estimate, truth)
	}
}

// propagateTerm implies the strongest atom on the term at a position, given an
// estimate of the others' sum.
func (s *simplex) propagateTerm(slack variable, target int, d side, others float64, truth []theory.Truth) {
	p := &s.propagator
	t := p.terms[target]
	implied := d.flippedIf(t.weight > 0)
	id := s.strongestAtom(t.x, implied, -others/t.weight)
	if id == noBound || truth[s.bounds[id].lit] != theory.Unassigned {
		return
	}

	definition := s.slacks.definitions[slack]
	coefficient := func(at int) num.Rat {
		if at == len(definition) {
			return num.Int(-1)
		}
		return definition[at].Coefficient
	}
	start := len(p.reasons)
	p.reasons = append(p.reasons, theory.Lit(len(definition)))
	var sum num.Delta
	for at, other := range p.terms {
		if at != target {
			b := &s.bounds[s.extreme(other, d)]
			sum.AddScaled(coefficient(at), &b.value)
			p.reasons = append(p.reasons, b.lit)
		}
	}
	// The atom follows if its negation is beyond the limit.
	limit := sum.Scale(coefficient(target).Inv().Neg())
	if s.bounds[id^1].value.Cmp(&limit) == implied.sign() {
		s.core.Imply(s.bounds[id].lit, theory.Reason(start))
	} else {
		p.reasons = p.reasons[:start]
	}
}

// strongestAtom returns the bound on a side of x that seems to follow from an
// estimated limit on that side, or noBound.
func (s *simplex) strongestAtom(x variable, d side, limit float64) boundID {
	const tolerance = 1e-9
	direction := float64(d.sign())
	if s.vars[x].integer {
		limit = direction * math.Floor(direction*limit+tolerance)
	}
	if present := s.vars[x].bounds[d]; present != noBound && direction*(limit-s.bounds[present].estimate) >= 0 {
		return noBound
	}
	limit -= direction * tolerance
	atoms := s.atoms[x]
	offset := boundID(d.opposite())
	at, end := 0, len(atoms)
	for at < end {
		if middle := (at + end) / 2; s.bounds[atoms[middle]+offset].estimate < limit {
			at = middle + 1
		} else {
			end = middle
		}
	}
	if at -= int(offset); at < 0 || at == len(atoms) {
		return noBound
	}
	return atoms[at] + offset
}

func (s *simplex) Explain(_ theory.Lit, why theory.Reason, out []theory.Lit) []theory.Lit {
	record := s.propagator.reasons[why:]
	return append(out, record[1:1+record[0]]...)
}

// record keeps a reason for as long as the current level lasts.
func (p *propagator) record(lits []theory.Lit) theory.Reason {
	start := len(p.reasons)
	p.reasons = append(append(p.reasons, theory.Lit(len(lits))), lits...)
	return theory.Reason(start)
}

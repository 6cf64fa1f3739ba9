package lra

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/theory"
)

const (
	flatStart     = 8 // rounds; most searches end sooner than a reduced basis would pay
	latticePeriod = 4
	longestPause  = 64 // rounds between attempts to round bounds that find nothing
)

// integerSearch paces the techniques that are dearer than a branch.
type integerSearch struct {
	rounds                      int
	nextCube                    int
	nextRounding, roundingPause int
	nextReduction               int
	directions                  []engine.Sum
	fractional                  []variable
}

// checkIntegers looks for whole values near a solution over the reals, or else
// cuts that solution off. Branches and cuts go through the core as new atoms.
func (s *simplex) checkIntegers() theory.Verdict {
	if !s.findFractional() {
		return theory.Consistent
	}
	s.patch()
	if !s.findFractional() {
		return theory.Consistent
	}
	search := &s.integers
	if !s.passesDivisibility() {
		s.core.Conflict(s.conflict)
		return theory.Continue
	}
	if search.rounds++; search.rounds >= search.nextCube {
		search.nextCube = search.rounds + search.rounds/2 + 2
		if s.cubeTest() {
			return theory.Consistent
		}
	}
	if search.rounds >= search.nextRounding {
		if s.roundBounds() {
			search.roundingPause = 0
			return theory.Continue
		}
		search.roundingPause = min(2*search.roundingPause+1, longestPause)
		search.nextRounding = search.rounds + search.roundingPause
	}
	x := s.selectBranch()
	switch {
	case search.rounds >= flatStart && s.branchOnFlat():
	case search.rounds%latticePeriod == 0 && s.branchOnLattice(x, search.rounds/latticePeriod%2 == 1):
	case search.rounds%2 == 1 && search.rounds > 1 && s.addGomoryCut(x):
	default:
		s.branch(x, s.values[x])
	}
	return theory.Continue
}

// findFractional lists the problem's integers whose values are not whole.
func (s *simplex) findFractional() bool {
	found := s.integers.fractional[:0]
	for x := range s.vars {
		if v := &s.vars[x]; v.integer && !v.slack && !s.values[x].IsInt() {
			found = append(found, variable(x))
		}
	}
	s.integers.fractional = found
	return len(found) > 0
}

// selectBranch prefers the variable with the narrowest range.
func (s *simplex) selectBranch() variable {
	var best variable
	bestWidth, ties := 0.0, 0
	for _, x := range s.integers.fractional {
		const unbounded = 1e18
		width := unbounded
		if b := s.vars[x].bounds; b[lower] != noBound && b[upper] != noBound {
			width = min(width, s.bounds[b[upper]].estimate-s.bounds[b[lower]].estimate)
		}
		if ties == 0 || width < bestWidth {
			best, bestWidth, ties = x, width, 1
		} else if width == bestWidth {
			if ties++; s.env.Intn(ties) == 0 {
				best = x
			}
		}
	}
	return best
}

// branch splits an integer variable around a value that is not whole.
func (s *simplex) branch(x variable, value num.Delta) {
	s.env.Stats.Branches++
	known := len(s.bounds)
	l := s.upperAtom(x, value)
	for id := known; id < len(s.bounds); id++ {
		s.bounds[id].branch = true
	}
	if value.Real.Round().Cmp(value.Floor()) > 0 {
		l = l.Not()
	}
	s.Need(l)
	s.Need(l.Not())
	s.core.Prefer(l)
}

// patch makes fractional variables whole by small moves of nonbasic ones that
// break no bound and no other integer.
func (s *simplex) patch() {
	for _, x := range s.integers.fractional {
		id := s.vars[x].row
		if id == nonbasic {
			s.patchWith(x, x, num.One())
			continue
		}
		r := &s.rows[id]
		for at := 0; at < len(r.entries) && !s.values[x].IsInt(); at++ {
			if y := r.entries[at].x; !s.isFixed(y) {
				s.patchWith(x, y, r.ratio(at))
			}
		}
	}
}

// patchWith tries the least moves of a nonbasic variable y, up and down, that make x whole.
func (s *simplex) patchWith(x, y variable, rate num.Rat) {
	value := s.values[x]
	if value.IsInt() {
		return
	}
	moves := [2]num.Delta{
		num.Delta{Real: value.Floor()}.Sub(value).Scale(rate.Inv()),
		num.Delta{Real: value.Ceil()}.Sub(value).Scale(rate.Inv()),
	}
	if s.vars[y].integer && s.values[y].IsInt() {
		step, ok := wholeStep(value, rate)
		if !ok {
			return
		}
		moves = [2]num.Delta{{Real: step}, {Real: step.Sub(rate.Den())}}
	}
	for at := range moves {
		if s.isHarmless(y, &moves[at]) {
			s.shift(y, &moves[at])
			return
		}
	}
}

// wholeStep returns the least positive integer k that makes value + k·rate whole.
func wholeStep(value num.Delta, rate num.Rat) (k num.Rat, ok bool) {
	modulus, small := rate.Den().Int64()
	scaled := value.Real.Mul(rate.Den())
	if !small || modulus == 1 || !value.Eps.IsZero() || !scaled.IsInt() {
		return k, false
	}
	unit, _ := rate.Num().EuclideanMod(rate.Den()).Int64()
	return scaled.Neg().Mul(num.Int(inverseModulo(unit, modulus))).EuclideanMod(rate.Den()), true
}

// inverseModulo is Euclid's extended algorithm, for coprime a and m.
func inverseModulo(a, m int64) int64 {
	inverse, next := int64(1), int64(0)
	for m != 0 {
		q := a / m
		a, m, inverse, next = m, a-q*m, next, inverse-q*next
	}
	return inverse
}

func (s *simplex) isHarmless(y variable, move *num.Delta) bool {
	harmless := func(x variable, rate num.Rat) bool {
		old := s.values[x]
		s.values[x].AddScaled(rate, move)
		fine := s.violation(x) == noBound && (!s.vars[x].integer || !old.IsInt() || s.values[x].IsInt())
		s.values[x] = old
		return fine
	}
	if !harmless(y, num.One()) {
		return false
	}
	for _, c := range s.columns[y] {
		if r := &s.rows[c.row]; !s.vars[r.basic].isFree() || !s.vars[r.basic].slack {
			if !harmless(r.basic, r.ratio(int(c.at))) {
				return false
			}
		}
	}
	return true
}

// passesDivisibility is the GCD test: in a row of integers, the fixed variables
// must add up to a multiple of the divisor common to the others.
func (s *simplex) passesDivisibility() bool {
	for _, x := range s.integers.fractional {
		if id := s.vars[x].row; id != nonbasic && !s.isDivisible(&s.rows[id]) {
			s.conflict = s.conflict[:0]
			for _, e := range s.rows[id].entries {
				if s.fixesRemainder(&s.rows[id], e) {
					s.conflict = s.appendBounds(s.conflict, e.x)
				}
			}
			s.certifyIndivisible(x)
			return false
		}
	}
	return true
}

// fixesRemainder reports that an entry is fixed, and that its value may matter
// to the GCD test: a whole multiple of an integer never does.
func (s *simplex) fixesRemainder(r *row, e entry) bool {
	isWhole := s.vars[e.x].integer && r.wide == nil && e.coefficient%r.denominator == 0
	return !isWhole && s.isFixed(e.x)
}

func (s *simplex) isDivisible(r *row) bool {
	common, constant := num.One(), num.Delta{}
	for at, e := range r.entries {
		switch {
		case s.isFixed(e.x):
			constant.AddScaled(r.ratio(at), &s.values[e.x])
		case s.vars[e.x].integer:
			common = num.GCD(common, r.ratio(at))
		default:
			return true
		}
	}
	return constant.Real.Div(common).IsInt()
}

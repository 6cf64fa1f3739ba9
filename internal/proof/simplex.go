package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

// simplex finds the multipliers of Farkas' lemma for a few inequalities.
//
// Gaussian elimination of the leaves yields the combinations of the
// inequalities in which all leaves cancel. A theory's conflict is mostly
// minimal, so there is just one. Otherwise Bland's rule pivots among them.
type simplex struct {
	pivots                     []pivotRow
	leaves, multipliers, spare engine.Sum // scratch
	storage                    engine.Sum
}

// A pivotRow is a combination of inequalities, solved for one leaf.
type pivotRow struct {
	leaves, multipliers engine.Sum
	pivot               engine.Monomial
}

// A combination of inequalities has no leaves. Its basic one has a positive
// multiplier, and occurs in no other combination.
type combination struct {
	multipliers engine.Sum // the variables are positions in the system
	basic       engine.Variable
}

func coefficient(sum engine.Sum, x engine.Variable) (k num.Rat, found bool) {
	low, high := 0, len(sum)
	for low < high {
		if middle := (low + high) / 2; sum[middle].Var < x {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low == len(sum) || sum[low].Var != x {
		return k, false
	}
	return sum[low].Coefficient, true
}

// addTo adds k·b to a sum that no one else refers to.
func (s *simplex) addTo(a *engine.Sum, k num.Rat, b engine.Sum) {
	*a, s.spare = engine.AddScaled(s.spare[:0], *a, k, b), *a
}

// keep copies a sum into storage that lasts for one system.
func (s *simplex) keep(sum engine.Sum) engine.Sum {
	if len(s.storage)+len(sum) > cap(s.storage) {
		s.storage = make(engine.Sum, 0, 2*(cap(s.storage)+len(sum)))
	}
	s.storage = append(s.storage, sum...)
	return slices.Clip(s.storage[len(s.storage)-len(sum):])
}

// refute returns positive coprime multipliers under which the inequalities
// add up to a contradiction, or nil.
func (s *simplex) refute(system []*inequality) engine.Sum {
	slices.SortStableFunc(system, func(a, b *inequality) int { return len(a.sum) - len(b.sum) })
	for combinations := s.eliminate(system); ; {
		var violated *combination
		for at := range combinations {
			if c := &combinations[at]; (violated == nil || c.basic < violated.basic) && isViolated(c.multipliers, system) {
				violated = c
			}
		}
		if violated == nil {
			return nil
		}
		entering := slices.IndexFunc(violated.multipliers, func(m engine.Monomial) bool { return m.Coefficient.Sign() < 0 })
		if entering < 0 {
			return coprime(violated.multipliers)
		}
		m := violated.multipliers[entering]
		*violated = combination{engine.AddScaled(nil, nil, m.Coefficient.Inv(), violated.multipliers), m.Var}
		for at := range combinations {
			if k, found := coefficient(combinations[at].multipliers, m.Var); found && &combinations[at] != violated {
				s.addTo(&combinations[at].multipliers, k.Neg(), violated.multipliers)
			}
		}
	}
}

// isViolated reports whether the basic inequality fails while the others are tight.
func isViolated(multipliers engine.Sum, system []*inequality) bool {
	var total, zero num.Delta
	for _, m := range multipliers {
		total.AddScaled(m.Coefficient, &system[m.Var].limit)
	}
	return total.Cmp(&zero) < 0
}

func coprime(sum engine.Sum) engine.Sum {
	var common num.Rat
	for _, m := range sum {
		common = num.GCD(common, m.Coefficient)
	}
	if common.IsOne() {
		return sum
	}
	return engine.AddScaled(nil, nil, common.Inv(), sum)
}

func (s *simplex) eliminate(system []*inequality) (combinations []combination) {
	s.pivots, s.storage = s.pivots[:0], s.storage[:0]
	leaves, multipliers := s.leaves, s.multipliers
	for position, row := range system {
		self := engine.Variable(position)
		leaves = append(leaves[:0], row.sum...)
		multipliers = append(multipliers[:0], engine.Monomial{Coefficient: num.One(), Var: self})
		for at := 0; at < len(s.pivots) && len(leaves) > 0; at++ {
			earlier := &s.pivots[at]
			if k, found := coefficient(leaves, earlier.pivot.Var); found {
				k = k.Div(earlier.pivot.Coefficient).Neg()
				s.addTo(&leaves, k, earlier.leaves)
				s.addTo(&multipliers, k, earlier.multipliers)
			}
		}
		if len(leaves) == 0 {
			combinations = append(combinations, combination{slices.Clone(multipliers), self})
			continue
		}
		// A unit keeps the numbers whole.
		pivot := max(0, slices.IndexFunc(leaves, func(m engine.Monomial) bool { return m.Coefficient.IsUnit() }))
		s.pivots = append(s.pivots, pivotRow{s.keep(leaves), s.keep(multipliers), leaves[pivot]})
	}
	s.leaves, s.multipliers = leaves, multipliers
	return combinations
}

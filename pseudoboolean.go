package sooth

// AtMost says that at most bound of the formulas are true. With weights, one
// for each formula, it says that those of the true formulas add up to at most
// bound. The bound and the weights are Int or Real terms.
//
// The result is a comparison, by [OpLe], with a sum of ites. Where the bound and
// the weights are numbers it is usually decided much faster than one built by hand.
func (s *Solver) AtMost(bound Term, formulas []Term, weights ...Term) Term {
	return s.counting(s.weightOfTrue(formulas, weights), bound)
}

// AtLeast is the counterpart of [Solver.AtMost]. The two together say "exactly".
func (s *Solver) AtLeast(bound Term, formulas []Term, weights ...Term) Term {
	return s.counting(bound, s.weightOfTrue(formulas, weights))
}

func (s *Solver) weightOfTrue(formulas, weights []Term) Term {
	if len(weights) > 0 && len(weights) != len(formulas) {
		return invalid(sortErrorf("%d formulas, but %d weights", len(formulas), len(weights)))
	}
	summands := make([]Term, len(formulas))
	zero, weight := s.Int(0), s.Int(1)
	for i, formula := range formulas {
		if len(weights) > 0 {
			weight = weights[i]
		}
		summands[i] = s.Ite(formula, weight, zero)
	}
	return s.Add(summands...)
}

func (s *Solver) counting(less, greater Term) Term {
	comparison := s.Le(less, greater)
	if comparison.Err() != nil {
		return comparison
	}
	return s.term(s.terms.Counting(comparison.id))
}

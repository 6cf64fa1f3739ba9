package run

import "iter"

// Stats counts the work of one solver since it was made.
type Stats struct {
	Decisions, Propagations, Conflicts, Restarts int64
	TheoryConflicts, TheoryPropagations          int64
	Lemmas, FinalChecks                          int64
	Variables, Clauses, Eliminated               int64
	Merges, Pivots, Branches, Cuts               int64
	ExchangedEqualities, EqualitySplits          int64
	ArrayLemmas, DatatypeLemmas, ProductLemmas   int64
	Instances                                    int64
	InstancesOf                                  map[string]int64 // by the name of the quantifier
}

// All yields each counter with its name, in a fixed order.
func (s *Stats) All() iter.Seq2[string, int64] {
	counters := []struct {
		name  string
		value int64
	}{
		{"variables", s.Variables}, {"clauses", s.Clauses}, {"eliminated-constants", s.Eliminated},
		{"decisions", s.Decisions}, {"propagations", s.Propagations},
		{"conflicts", s.Conflicts}, {"restarts", s.Restarts},
		{"theory-conflicts", s.TheoryConflicts}, {"theory-propagations", s.TheoryPropagations},
		{"theory-lemmas", s.Lemmas}, {"final-checks", s.FinalChecks},
		{"merges", s.Merges}, {"pivots", s.Pivots}, {"branches", s.Branches}, {"cuts", s.Cuts},
		{"exchanged-equalities", s.ExchangedEqualities}, {"equality-splits", s.EqualitySplits},
		{"array-lemmas", s.ArrayLemmas}, {"datatype-lemmas", s.DatatypeLemmas},
		{"product-lemmas", s.ProductLemmas}, {"instances", s.Instances},
	}
	return func(yield func(string, int64) bool) {
		for _, counter := range counters {
			if !yield(counter.name, counter.value) {
				return
			}
		}
	}
}

package sooth

import (
	"context"
	"iter"
)

// Solutions yields a model for each way in which the assertions let the given
// terms take values. There may be infinitely many. If a check answers Unknown,
// its error is yielded last. The terms' sorts may not involve an uninterpreted
// sort.
//
// Each model is valid for its turn of the loop. The loop's body may use the
// solver freely; what it asserts applies to the remaining solutions.
func (s *Solver) Solutions(ctx context.Context, terms ...Term) iter.Seq2[*Model, error] {
	return func(yield func(*Model, error) bool) {
		ctx, finish, err := s.limited(ctx)
		if err != nil {
			yield(nil, err)
			return
		}
		defer finish()
		var excluded []Term
		var last *Model
		for {
			fresh := excluded
			if last != nil && last == s.model {
				fresh = excluded[len(excluded)-1:]
			} else {
				s.beginProbe()
			}
			exclusion, found, err := s.nextSolution(ctx, terms, fresh)
			if err != nil {
				yield(nil, err)
			}
			if last = s.model; !found || !yield(last, nil) {
				return
			}
			excluded = append(excluded, exclusion)
		}
	}
}

// beginProbe opens a scope of the engine that the next change of the stack closes.
func (s *Solver) beginProbe() {
	s.forget()
	s.drive(s.engine.Push)
	s.probing = true
}

// nextSolution adds constraints to the probe, and returns a formula that
// excludes the solution that it then finds.
func (s *Solver) nextSolution(ctx context.Context, terms, constraints []Term) (exclusion Term, found bool, err error) {
	s.model = nil
	for _, t := range terms {
		if err := s.acceptTerm(t); err != nil {
			return Term{}, false, err
		}
		if s.terms.InvolvesUninterpreted(s.terms.Sort(t.id)) {
			return Term{}, false, unsupported("enumerating the values of the sort " + t.Sort().String())
		}
	}
	for _, constraint := range constraints {
		if err := constraint.Err(); err != nil {
			return Term{}, false, err
		}
		s.drive(func() { s.engine.Assert(s.linear(constraint.id)) })
	}
	assumed, _ := s.assumed(nil)
	if result, err := s.conclude(ctx, assumed); result != Sat {
		s.forget()
		return Term{}, false, err
	}
	differences := make([]Term, len(terms))
	for i, t := range terms {
		differences[i] = s.Not(s.Eq(t, s.model.WithContext(ctx).Eval(t)))
	}
	exclusion = s.Or(differences...)
	return exclusion, exclusion.Err() == nil, exclusion.Err()
}

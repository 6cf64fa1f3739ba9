package local

import (
	"math/bits"

	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// state is a complete assignment with what it takes to judge a flip at once.
//
// breaks[v] is the weight of the clauses whose only true literal is v's, and
// makes[v] the weight of the falsified clauses that mention v. A flip updates
// both by visiting only the clauses of the flipped variable.
type state struct {
	formula     *cnf.Formula
	occurrences clauses.Occurrences
	model       cnf.Model
	tallies     []tally // by clause
	falsified   []clauses.Index
	breaks      []int32
	makes       []int32 // nil if the method has no use for them
	random      uint64
}

type tally struct {
	trueLits int32
	critical theory.Var // the xor of the true literals' variables: with one, that one
	weight   int32
	position int32 // in falsified
}

// newState needs a formula with no empty clause and none that mentions a
// variable twice.
func newState(f *cnf.Formula, seed uint64, withMakes bool) *state {
	s := &state{
		formula: f, occurrences: clauses.NewOccurrences(f), random: seed,
		model: make(cnf.Model, f.Vars()), tallies: make([]tally, f.Len()), breaks: make([]int32, f.Vars()),
	}
	if withMakes {
		s.makes = make([]int32, f.Vars())
	}
	return s
}

// intn returns a pseudo-random number in [0, n), by wyrand.
func (s *state) intn(n int) int {
	s.random += 0xa0761d6478bd642f
	high, low := bits.Mul64(s.random, s.random^0xe7037ed1a0b428db)
	high, _ = bits.Mul64(high^low, uint64(n))
	return int(high)
}

func (s *state) chance(probability float64) bool { return float64(s.intn(1<<30)) < probability*(1<<30) }

// start takes the given assignment, or a random one if that is nil, and gives
// every clause the weight 1.
func (s *state) start(model cnf.Model) {
	for v := range theory.Var(len(s.model)) {
		s.model[v] = model.Holds(v.Pos()) || model == nil && s.intn(2) == 0
	}
	clear(s.breaks)
	clear(s.makes)
	s.falsified = s.falsified[:0]
	for i, clause := range s.formula.All() {
		t := tally{weight: 1}
		for _, l := range clause {
			if s.model.Holds(l) {
				t.trueLits++
				t.critical ^= l.Var()
			}
		}
		s.tallies[i] = t
		switch t.trueLits {
		case 0:
			s.falsify(clauses.Index(i))
		case 1:
			s.breaks[t.critical]++
		}
	}
}

func (s *state) clause(c clauses.Index) []theory.Lit { return s.formula.Clause(int(c)) }

func (s *state) randomFalsified() clauses.Index { return s.falsified[s.intn(len(s.falsified))] }

// gain is the weight that flipping v would satisfy, less what it would falsify.
func (s *state) gain(v theory.Var) int32 { return s.makes[v] - s.breaks[v] }

func (s *state) addMakes(c clauses.Index, weight int32) {
	for _, l := range s.clause(c) {
		s.makes[l.Var()] += weight
	}
}

func (s *state) falsify(c clauses.Index) {
	s.tallies[c].position = int32(len(s.falsified))
	s.falsified = append(s.falsified, c)
	if s.makes != nil {
		s.addMakes(c, s.tallies[c].weight)
	}
}

func (s *state) satisfy(c clauses.Index) {
	last, position := s.falsified[len(s.falsified)-1], s.tallies[c].position
	s.falsified[position], s.tallies[last].position = last, position
	s.falsified = s.falsified[:len(s.falsified)-1]
	if s.makes != nil {
		s.addMakes(c, -s.tallies[c].weight)
	}
}

// flip changes the value of v.
func (s *state) flip(v theory.Var) {
	nowTrue := v.Pos()
	if s.model[v] {
		nowTrue = v.Neg()
	}
	s.model[v] = !s.model[v]
	tallies, breaks := s.tallies, s.breaks
	gaining, losing := s.occurrences.Of(nowTrue), s.occurrences.Of(nowTrue.Not())
	for _, c := range gaining {
		t := &tallies[c]
		switch t.trueLits++; t.trueLits {
		case 1:
			s.satisfy(c)
			breaks[v] += t.weight
		case 2:
			breaks[t.critical] -= t.weight
		}
		t.critical ^= v
	}
	for _, c := range losing {
		t := &tallies[c]
		t.critical ^= v
		switch t.trueLits--; t.trueLits {
		case 0:
			s.falsify(c)
			breaks[v] -= t.weight
		case 1:
			breaks[t.critical] += t.weight
		}
	}
}

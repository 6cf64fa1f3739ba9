package lra

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

// slackTable names sums of the problem's variables. A definition has coprime
// integer coefficients, the first of them positive.
type slackTable struct {
	definitions []engine.Sum // by variable
	users       [][]variable // by variable: the short definitions that mention it
	byHash      map[uint64]variable
	monomials   flat.Slab[engine.Monomial]
	userSlab    flat.Slab[variable]
	scratch     engine.Sum
	longestBits int // of any coefficient so far
}

// variableFor returns x and scale such that sum = scale·x.
func (s *simplex) variableFor(sum engine.Sum) (x variable, scale num.Rat) {
	if len(sum) == 1 {
		return sum[0].Var, sum[0].Coefficient
	}
	for _, m := range sum {
		scale = num.GCD(scale, m.Coefficient)
	}
	if sum[0].Coefficient.Sign() < 0 {
		scale = scale.Neg()
	}
	if !scale.IsOne() {
		s.slacks.scratch = engine.AddScaled(s.slacks.scratch[:0], nil, scale.Inv(), sum)
		sum = s.slacks.scratch
	}
	key, x, found := s.slacks.find(sum)
	if !found {
		x = s.newSlack(key, sum)
	}
	return x, scale
}

// find returns the slack of a definition, or the key at which to enter it.
func (t *slackTable) find(sum engine.Sum) (key uint64, x variable, found bool) {
	for _, m := range sum {
		key = flat.Mix(key, uint64(m.Var)) + m.Coefficient.Hash()
	}
	for ; ; key++ {
		if x, found = t.byHash[key]; !found || slices.EqualFunc(t.definitions[x], sum, sameMonomial) {
			return key, x, found
		}
	}
}

func sameMonomial(a, b engine.Monomial) bool {
	return a.Var == b.Var && a.Coefficient.Equal(b.Coefficient)
}

func (s *simplex) newSlack(key uint64, sum engine.Sum) variable {
	t := &s.slacks
	x := s.NewVariable(!slices.ContainsFunc(sum, func(m engine.Monomial) bool { return !s.vars[m.Var].integer }))
	s.vars[x].slack, s.vars[x].row = true, inactive
	t.definitions[x] = t.monomials.Make(len(sum))
	for at, m := range sum {
		t.definitions[x][at], t.longestBits = m, max(t.longestBits, m.Coefficient.BitLen())
	}
	if t.byHash == nil {
		t.byHash = map[uint64]variable{}
	}
	t.byHash[key] = x
	if len(sum) <= longestPropagatedSum {
		for _, m := range sum {
			t.users[m.Var] = t.userSlab.Append(t.users[m.Var], x)
		}
	}
	return x
}

// dropSlack takes the newest slack out of the tableau and the table.
func (s *simplex) dropSlack(x variable) {
	if s.vars[x].row == nonbasic {
		shortest := slices.MinFunc(s.columns[x], func(a, b cell) int {
			return len(s.rows[a.row].entries) - len(s.rows[b.row].entries)
		})
		s.pivot(shortest.row, int(shortest.at))
	}
	if s.vars[x].row != inactive {
		s.deactivateRow(s.vars[x].row)
	}
	t := &s.slacks
	key, _, _ := t.find(t.definitions[x])
	delete(t.byHash, key)
	if len(t.definitions[x]) <= longestPropagatedSum {
		for _, m := range t.definitions[x] {
			flat.Pop(&t.users[m.Var])
		}
	}
}

// activate gives an inactive slack its value and its row.
func (s *simplex) activate(x variable) {
	definition := s.slacks.definitions[x]
	s.values[x] = s.evaluate(definition)
	id := s.newRow(x, definition)
	for _, m := range definition {
		if source := s.vars[m.Var].row; source != nonbasic {
			s.substituteAll(source)
		}
	}
	s.rows[id].idle = 0
}

// expansion returns a variable as a sum of the problem's variables.
func (s *simplex) expansion(x variable) engine.Sum {
	if s.vars[x].slack {
		return s.slacks.definitions[x]
	}
	return engine.Sum{{Coefficient: num.One(), Var: x}}
}

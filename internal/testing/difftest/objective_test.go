package difftest

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/testing/randsmt"
)

// TestObjectives has z3 certify each optimum with plain checks, since its own
// optimiser misreports strict bounds.
func TestObjectives(t *testing.T) {
	for _, family := range randsmt.Families() {
		t.Run(family.Name, func(t *testing.T) {
			z3, outcomes := requirePeer(t), map[string]int{}
			for seed := *firstSeed; seed < *firstSeed+*problems/2; seed++ {
				certifyOptima(t, z3, randsmt.New(family, seed), seed, outcomes)
			}
			t.Log(outcomes)
		})
	}
}

// A goal is an objective, and the Real term that it maximises if sign is 1, or minimises.
type goal struct {
	objective sooth.Objective
	value     sooth.Term
	sign      int64
	mentions  []*randsmt.Expr
}

func drawGoal(g *randsmt.Generator, b *builder, choice uint64) goal {
	s := b.solver
	if sorts := g.BitVecSorts(); len(sorts) > 0 && sorts[0].Width <= 8 && choice%4 < 2 {
		e := g.Term(sorts[0], int(choice%7/2))
		value := s.ToReal(s.Apply(sooth.OpUBVToInt, b.term(e)))
		if choice%4 == 1 {
			return goal{sooth.Maximize(b.term(e)), value, 1, []*randsmt.Expr{e}}
		}
		return goal{sooth.Minimize(b.term(e)), value, -1, []*randsmt.Expr{e}}
	}
	if sorts := g.NumericSorts(); len(sorts) > 0 && choice%3 > 0 {
		e := g.Term(sorts[choice%uint64(len(sorts))], int(choice%7/2))
		if choice%3 == 1 {
			return goal{sooth.Maximize(b.term(e)), s.ToReal(b.term(e)), 1, []*randsmt.Expr{e}}
		}
		return goal{sooth.Minimize(b.term(e)), s.ToReal(b.term(e)), -1, []*randsmt.Expr{e}}
	}
	var softs []sooth.Soft
	result := goal{value: s.Real(0, 1), sign: -1}
	for i := range 4 + choice%9 {
		e, weight := g.Formula(), big.NewRat(int64((choice+i*i)%7)-1, 2)
		if i%2 == 0 {
			e = randsmt.Not(e)
		}
		softs, result.mentions = append(softs, sooth.Soft{Formula: b.term(e), Weight: weight}), append(result.mentions, e)
		result.value = s.Add(result.value, s.Ite(b.term(e), s.Int(0), s.BigReal(weight)))
	}
	result.objective = sooth.Prefer(softs...)
	return result
}

func certifyOptima(t *testing.T, z3 *peer, g *randsmt.Generator, seed uint64, outcomes map[string]int) {
	b := newBuilder(sooth.Options{CheckModels: true, Threads: 1 + int(seed%2)})
	s, formulas := b.solver, g.Assertions()
	formulas = formulas[:min(max(len(formulas)/int(2+seed%5), g.PreambleLen()), 40)]
	goals := []goal{drawGoal(g, b, seed), drawGoal(g, b, seed/3)}
	known := s.And(b.terms(formulas)...)
	require.NoError(t, s.Assert(known))
	declarations := randsmt.Script{{Formulas: formulas}, {Formulas: goals[0].mentions}, {Formulas: goals[1].mentions}}.Declarations()

	ctx, cancel := context.WithTimeoutCause(t.Context(), limitFor(g), errUndecided)
	defer cancel()
	result, optima, err := s.Optimize(ctx, []sooth.Objective{goals[0].objective, goals[1].objective})
	label := fmt.Sprintf("seed %d: %v\n%s(assert %v)\n%v, then %v", seed, optima, declarations, known, goals[0].value, goals[1].value)
	if errors.Is(err, errUndecided) && !*strict || errors.Is(err, sooth.ErrIncomplete) && !g.IsDecidable() {
		outcomes["undecided"]++
		return
	}
	require.NoError(t, err, label)
	deny := func(answer string, formula sooth.Term) {
		var query strings.Builder
		fmt.Fprintf(&query, "%s(assert %v)\n(check-sat)\n", declarations, s.And(known, formula))
		if z3.ask(query.String()) == answer {
			require.True(t, answer == "sat" && z3.retractsSat(query.String()), "z3 finds %s: %v\n%s", answer, formula, label)
			outcomes["z3 is wrong"]++
		}
	}
	if result == sooth.Unsat {
		deny("sat", s.Bool(true))
		return
	}
	model, err := s.Model()
	require.NoError(t, err)
	for i, optimum := range optima {
		sign := s.Int(goals[i].sign)
		gain := s.Mul(sign, goals[i].value)
		switch best := s.Mul(sign, s.BigReal(optimum.Value)); {
		case optimum.Value == nil:
			outcomes["unbounded"]++
			deny("unsat", s.Gt(gain, s.BigInt(new(big.Int).Lsh(big.NewInt(1), 400))))
		case optimum.Attained:
			outcomes["attained"]++
			deny("sat", s.Gt(gain, best))
			if value, err := model.Rat(goals[i].value); g.IsDecidable() || !errors.Is(err, sooth.ErrIncomplete) {
				require.NoError(t, err)
				require.Equal(t, optimum.Value.String(), value.String(), label)
			}
			known = s.And(known, s.Eq(gain, best))
		default:
			outcomes["approached"]++
			deny("sat", s.Ge(gain, best))
			deny("unsat", s.Gt(gain, s.Sub(best, s.Real(1, 1<<60))))
		}
	}
}

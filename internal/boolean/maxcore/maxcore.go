// Package maxcore minimises the weight of falsified soft literals by the
// core-guided algorithm OLL (Morgado, Dodaro and Marques-Silva, "Core-Guided
// MaxSAT with Soft Cardinality Constraints"), over any solver that takes
// assumptions and names a core.
//
// The objective is kept as lower + the weights of the false goals. A core, a
// set of goals that cannot all hold, moves its least weight into lower and is
// replaced by the goal "at most one of these is false"; when that goal in turn
// joins a core, "at most two" follows it. Heavy goals are assumed first
// (stratification), and cores are relaxed only once the remaining goals are
// satisfiable (Berg and Järvisalo, "Weight-Aware Core Extraction").
//
// Every clause added only defines fresh variables, so the oracle keeps all the
// models it had.
package maxcore

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Oracle is an incremental solver that holds the hard constraints. It must not
// keep the slices that it is given.
type Oracle interface {
	// NewLit returns a literal of a fresh variable.
	NewLit() theory.Lit
	// AddClause adds a hard clause.
	AddClause(lits ...theory.Lit)
	// Solve decides the hard constraints together with the assumptions.
	Solve(assumptions []theory.Lit) cnf.Status
	// Core returns, after Unsatisfiable, assumptions that suffice for it.
	Core() []theory.Lit
	// Holds gives, after Satisfiable, the value of a soft literal.
	Holds(l theory.Lit) bool
}

// Prober is an Oracle that can bound its effort, which makes it worth trying
// to shrink cores.
type Prober interface {
	// Probe is Solve, but answers Unknown unless the answer comes quickly.
	Probe(assumptions []theory.Lit) cnf.Status
}

// Collector is an Oracle that can find many cores in one call. With thousands
// of small cores, a call for each would take quadratic time.
type Collector interface {
	// Cores is Core for all that it found. They may overlap.
	Cores() [][]theory.Lit
}

// Soft is a literal that costs a weight, which is not negative, when false.
type Soft struct {
	Lit    theory.Lit
	Weight num.Rat
}

// Result is the outcome of a minimisation.
type Result struct {
	// Status is Satisfiable if some model was found.
	Status cnf.Status
	// Optimal tells whether Cost is the minimum. If not, the oracle gave up.
	Optimal bool
	// Cost is the cost of the best model.
	Cost num.Rat
	// Assumptions have, if Optimal, exactly the optimal solutions as models.
	// Asserting them fixes this objective before the next one is minimised.
	Assumptions []theory.Lit
}

// goal is a soft literal of the reformulated objective.
type goal struct {
	Soft
	// If counter is set, Lit says that at most bound of its inputs are true,
	// and exceeding each further bound costs step.
	counter *totalizer
	bound   int
	step    num.Rat
	// settled goals hold in every optimal solution, and are always assumed.
	settled bool
}

// core is a set of goals that cannot all hold, and the weight taken from each.
type core struct {
	goals  []*goal
	weight num.Rat
}

type search struct {
	oracle   Oracle
	softs    []Soft
	improved func(cost num.Rat)
	goals    []*goal
	goalOf   map[theory.Lit]*goal
	pending  []core  // found, but not yet relaxed
	stratum  num.Rat // the least weight of a goal that is assumed
	lower    num.Rat
	result   Result
}

// Minimize finds a model of least cost. It calls improved for each model that
// is better than all before it, while the oracle still has that model.
func Minimize(oracle Oracle, softs []Soft, improved func(cost num.Rat)) Result {
	s := search{oracle: oracle, softs: softs, improved: improved, goalOf: map[theory.Lit]*goal{}, lower: num.Int(0)}
	if status := oracle.Solve(nil); status != cnf.Satisfiable {
		return Result{Status: status}
	}
	s.recordModel()
	for _, soft := range softs {
		s.addGoal(goal{Soft: soft})
	}
	s.lowerStratum(true)
	for !s.result.Optimal && s.step() {
	}
	return s.result
}

// step makes one call of the oracle, and reports whether that answered.
func (s *search) step() bool {
	assumptions := s.assumptions()
	switch s.oracle.Solve(assumptions) {
	case cnf.Unsatisfiable:
		return s.takeCores()
	case cnf.Satisfiable:
		s.recordModel()
		s.settle()
		if len(s.pending) > 0 {
			s.relaxPending()
		} else if !s.lowerStratum(false) && len(s.assumptions()) == len(assumptions) {
			// The lengths differ if a goal below the stratum has just been settled.
			s.result.Optimal, s.result.Assumptions = true, assumptions
		}
		return true
	default:
		return false
	}
}

func (s *search) addGoal(g goal) {
	if known := s.goalOf[g.Lit]; known != nil {
		known.Weight = known.Weight.Add(g.Weight)
		return
	}
	s.goals = append(s.goals, &g)
	s.goalOf[g.Lit] = &g
}

func (s *search) assumptions() []theory.Lit {
	var settled, open []theory.Lit
	for _, g := range s.goals {
		if g.settled {
			settled = append(settled, g.Lit)
		} else if g.Weight.Sign() > 0 && g.Weight.Cmp(s.stratum) >= 0 {
			open = append(open, g.Lit)
		}
	}
	return append(settled, open...)
}

// lowerStratum admits the heaviest goals not yet assumed, down to half their
// weight, and reports whether there were any.
func (s *search) lowerStratum(first bool) bool {
	heaviest := num.Int(0)
	for _, g := range s.goals {
		if !g.settled && (first || g.Weight.Cmp(s.stratum) < 0) && g.Weight.Cmp(heaviest) > 0 {
			heaviest = g.Weight
		}
	}
	s.stratum = heaviest.Div(num.Int(2))
	return heaviest.Sign() > 0
}

func (s *search) recordModel() {
	cost := num.Int(0)
	for _, soft := range s.softs {
		if !s.oracle.Holds(soft.Lit) {
			cost = cost.Add(soft.Weight)
		}
	}
	if s.result.Status != cnf.Satisfiable || cost.Cmp(s.result.Cost) < 0 {
		s.result.Status, s.result.Cost = cnf.Satisfiable, cost
		s.improved(cost)
	}
}

// settle marks the goals that alone would cost more than the best model.
func (s *search) settle() {
	gap := s.result.Cost.Sub(s.lower)
	for _, g := range s.goals {
		g.settled = g.settled || g.Weight.Cmp(gap) > 0
	}
}

// takeCores fails only if the oracle contradicts the model that it gave before.
func (s *search) takeCores() (hasTaken bool) {
	collector, collects := s.oracle.(Collector)
	if !collects {
		return s.takeCore(s.shrink(slices.Clone(s.oracle.Core())))
	}
	isSpent := func(l theory.Lit) bool { return !s.goalOf[l].settled && s.goalOf[l].Weight.IsZero() }
	for _, lits := range collector.Cores() {
		if !slices.ContainsFunc(lits, isSpent) && s.takeCore(lits) {
			hasTaken = true
		}
	}
	return hasTaken
}

// takeCore moves the weight of a core into the lower bound, unless all its goals are settled.
func (s *search) takeCore(lits []theory.Lit) bool {
	var c core
	taken := map[theory.Lit]bool{}
	for _, l := range lits {
		if g := s.goalOf[l]; !g.settled && !taken[l] {
			taken[l] = true
			if len(c.goals) == 0 || g.Weight.Cmp(c.weight) < 0 {
				c.weight = g.Weight
			}
			c.goals = append(c.goals, g)
		}
	}
	if len(c.goals) == 0 {
		return false
	}
	for _, g := range c.goals {
		g.Weight = g.Weight.Sub(c.weight)
	}
	s.lower = s.lower.Add(c.weight)
	s.pending = append(s.pending, c)
	return true
}

// relaxPending adds the goals that charge for a second false goal in a core.
func (s *search) relaxPending() {
	for _, c := range s.pending {
		violations := make([]theory.Lit, len(c.goals))
		for i, g := range c.goals {
			violations[i] = g.Lit.Not()
			if g.counter != nil {
				s.addBound(g.counter, g.bound+1, g.step)
				g.counter = nil
			}
		}
		s.addBound(newTotalizer(violations), 1, c.weight)
	}
	s.pending = s.pending[:0]
}

func (s *search) addBound(counter *totalizer, bound int, step num.Rat) {
	if bound < counter.inputs {
		atMost := counter.exceeds(s.oracle, bound).Not()
		s.addGoal(goal{Soft: Soft{atMost, step}, counter: counter, bound: bound, step: step})
	}
}

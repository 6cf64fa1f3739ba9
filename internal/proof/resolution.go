package proof

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A Resolution reads a refutation without assumptions as a resolution proof.
// Its leaves are consequences of one assertion, definitions and theory lemmas.
type Resolution struct {
	prover    *prover
	positions []ClauseID // by step
	values    []theory.Truth
	trail     []theory.Lit
	reasons   []stepID // of the literals on the trail
	isPivot   []bool   // by variable
}

// A ClauseID counts the clauses of a Resolution from 0, in the order in which they are visited.
type ClauseID int32

// A Ground says why a clause holds.
type Ground uint8

// The grounds.
const (
	Resolvent   Ground = iota
	Consequence        // of an assertion, once the constants that were eliminated from it are substituted
	Definition         // valid, and about the subterms of one formula
	TheoryLemma
	SplitLemma // valid over the reals on either side of a bound on integers
)

// A Clause is a node of the proof.
type Clause struct {
	Lits   []theory.Lit
	Ground Ground
	// Formula is the assertion of a Consequence, or the bound of a SplitLemma.
	Formula term.ID
	Rule    engine.Rule // of a TheoryLemma
	// A Resolvent is First resolved with each of Chain in turn, and may then have gained literals.
	First ClauseID
	Chain []Link
}

// A Link is a clause that has the pivot, to be resolved with one that has its negation.
type Link struct {
	Clause ClauseID
	Pivot  theory.Lit
}

// NewResolution returns a reader of r.
func NewResolution(r Refutation) *Resolution {
	p := newProver(&Writer{}, r.Log)
	p.theories = r.Theories
	p.traceAssertions()
	return &Resolution{prover: p, values: make([]theory.Truth, 2*r.Vars), isPivot: make([]bool, r.Vars)}
}

// Meaning returns the formula that a literal stands for. It may be called only during Visit.
func (r *Resolution) Meaning(l theory.Lit) term.ID { return r.prover.meaning(l) }

// StandIn returns the meaning of the literal that a formula has, which is equivalent to it.
func (r *Resolution) StandIn(formula term.ID) term.ID { return r.prover.standIn(formula) }

// Visit shows the clauses that the refutation needs, each after its premises and
// the empty one last.
func (r *Resolution) Visit(ctx context.Context, visit func(*Clause)) (err error) {
	defer func() {
		cause := recover()
		if stop, isAbort := cause.(abort); isAbort {
			err = stop.err
		} else if cause != nil {
			panic(cause)
		}
	}()
	var clause Clause
	for position, id := range r.neededSteps() {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		r.positions[id] = ClauseID(position)
		r.describe(&clause, id)
		visit(&clause)
	}
	return nil
}

func (r *Resolution) neededSteps() (needed []stepID) {
	const unneeded ClauseID = -1
	p := r.prover
	r.positions, p.seen = flat.Extend(r.positions[:0], p.steps.len(), unneeded), flat.Extend(p.seen, len(p.facts)+1, 0)
	need := func(id stepID) {
		if id == 0 {
			unjustified("a premise is not in the log")
		}
		if r.positions[id] == unneeded {
			r.positions[id], needed = 0, append(needed, id)
		}
	}
	need(p.find(nil))
	for at := 0; at < len(needed); at++ {
		p.eachPremise(needed[at], need)
	}
	slices.Sort(needed)
	return needed
}

func (r *Resolution) describe(c *Clause, id stepID) {
	p := r.prover
	*c = Clause{Lits: p.litsOf(id), Chain: c.Chain[:0]}
	switch s := *p.stepAt(id); s.origin {
	case learned:
		r.linkPremises(c, r.propagate(id))
	case asserted:
		if c.Ground = Definition; s.subject != term.True {
			c.Ground, c.Formula = Consequence, r.assertionOf(s.subject)
		}
	case defining, choosing, guarding:
		c.Ground = Definition
	case lemma:
		c.Ground, c.Rule = TheoryLemma, s.rule
	case splitLemma:
		c.Ground, c.Formula = SplitLemma, p.compare(term.Le, p.splits[s.detail].sum, p.splits[s.detail].value)
	default:
		unjustified("a clause has no place in a resolution proof")
	}
}

func (r *Resolution) assertionOf(conjunct term.ID) term.ID {
	for {
		switch why := at(r.prover.causes, conjunct, cause{}); why.kind {
		case byUser:
			return conjunct
		case bySplitting, byRewriting, byJoining:
			conjunct = why.parent
		default:
			unjustified("a conjunct comes from no assertion")
		}
	}
}

// propagate makes a learned clause false, and returns the premise that unit propagation then makes false.
func (r *Resolution) propagate(id stepID) (conflict stepID) {
	p := r.prover
	for _, l := range p.litsOf(id) {
		r.assign(l.Not(), 0)
	}
	for before := -1; conflict == 0; {
		if before == len(r.trail) {
			unjustified("a clause does not follow from its premises")
		}
		before = len(r.trail)
		p.eachPremise(id, func(premise stepID) {
			if conflict == 0 && !r.propagateClause(premise) {
				conflict = premise
			}
		})
	}
	return conflict
}

// propagateClause reports false if all the literals are.
func (r *Resolution) propagateClause(id stepID) bool {
	unit := theory.Lit(-1)
	for _, l := range r.prover.litsOf(id) {
		switch value := r.values[l]; {
		case value == theory.False:
		case value == theory.True || unit >= 0:
			return true
		default:
			unit = l
		}
	}
	if unit >= 0 {
		r.assign(unit, id)
	}
	return unit >= 0
}

func (r *Resolution) assign(l theory.Lit, reason stepID) {
	r.values[l], r.values[l.Not()] = theory.True, theory.False
	r.trail, r.reasons = append(r.trail, l), append(r.reasons, reason)
}

// linkPremises resolves the conflict with the reasons that it rests on, and empties the trail.
func (r *Resolution) linkPremises(c *Clause, conflict stepID) {
	mark := func(id stepID) {
		for _, l := range r.prover.litsOf(id) {
			r.isPivot[l.Var()] = true
		}
	}
	c.First = r.positions[conflict]
	for mark(conflict); len(r.trail) > 0; {
		l, reason := flat.Pop(&r.trail), flat.Pop(&r.reasons)
		if r.isPivot[l.Var()] && reason != 0 {
			c.Chain = append(c.Chain, Link{r.positions[reason], l})
			mark(reason)
		}
		r.isPivot[l.Var()], r.values[l], r.values[l.Not()] = false, theory.Unassigned, theory.Unassigned
	}
}

// An Inequality says Sum <= Limit. The variables of its sum are the IDs of terms.
type Inequality struct {
	Sum   engine.Sum
	Limit num.Delta
	// IsReversed is set in the second half of an equation, which follows the first.
	IsReversed bool
}

// Multipliers returns those by which the inequalities add up to a contradiction,
// or nil. Its variables are their positions.
func (r *Resolution) Multipliers(inequalities []Inequality) engine.Sum {
	rows, system := make([]inequality, len(inequalities)), make([]*inequality, len(inequalities))
	for position, row := range inequalities {
		rows[position] = inequality{sum: row.Sum, limit: row.Limit, source: term.ID(position), reversed: row.IsReversed}
		system[position] = &rows[position]
	}
	multipliers := r.prover.canceller.refute(system)
	if multipliers == nil {
		multipliers = r.prover.simplex.refute(system)
	}
	multipliers = slices.Clone(multipliers)
	for at, m := range multipliers {
		multipliers[at].Var = engine.Variable(system[m.Var].source)
	}
	return multipliers
}

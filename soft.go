package sooth

import (
	"fmt"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/boolean/maxcore"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// satisfy minimises the weight of the false formulas, and keeps it there.
func (o *optimizer) satisfy(softs []Soft) Optimum {
	oracle := &softOracle{optimizer: o, variables: map[term.ID]theory.Var{}}
	goals := make([]maxcore.Soft, len(softs))
	var rebate num.Rat
	for i, soft := range softs {
		goal := maxcore.Soft{Lit: oracle.literal(soft.Formula.id), Weight: num.One()}
		if soft.Weight != nil {
			goal.Weight = num.FromBigRat(soft.Weight)
		}
		if goal.Weight.Sign() < 0 {
			rebate = rebate.Add(goal.Weight)
			goal = maxcore.Soft{Lit: goal.Lit.Not(), Weight: goal.Weight.Neg()}
		}
		goals[i] = goal
	}
	o.solver.engine.CollectCores(true)
	result := maxcore.Minimize(oracle, goals, func(num.Rat) {})
	o.solver.engine.CollectCores(false)
	if !result.Optimal && o.err == nil {
		o.err = fmt.Errorf("%w: the soft assertions have no optimum", ErrInternal)
	}
	for _, formula := range oracle.formulas(result.Assumptions) {
		o.require(formula)
	}
	return Optimum{result.Cost.Add(rebate).BigRat(), true}
}

// A softOracle presents formulas to the MaxSAT search as literals.
type softOracle struct {
	*optimizer
	atoms     []term.ID // by variable
	variables map[term.ID]theory.Var
	last      []theory.Lit // the assumptions of the last check
}

func (o *softOracle) literal(formula term.ID) theory.Lit {
	v, ok := o.variables[formula.Positive()]
	if !ok {
		v = theory.Var(len(o.atoms))
		o.atoms, o.variables[formula.Positive()] = append(o.atoms, formula.Positive()), v
	}
	if formula.Negated() {
		return v.Neg()
	}
	return v.Pos()
}

func (o *softOracle) formula(l theory.Lit) term.ID { return o.atoms[l.Var()].NotIf(l.Negated()) }

func (o *softOracle) formulas(lits []theory.Lit) []term.ID {
	ids := make([]term.ID, len(lits))
	for i, l := range lits {
		ids[i] = o.formula(l)
	}
	return ids
}

func (o *softOracle) NewLit() theory.Lit {
	terms := o.solver.terms
	return o.literal(terms.Apply(terms.NewFunc("", nil, term.Bool)))
}

func (o *softOracle) AddClause(lits ...theory.Lit) {
	o.require(o.solver.terms.Connect(term.Or, o.formulas(lits)))
}

func (o *softOracle) Solve(assumptions []theory.Lit) cnf.Status {
	o.last = append(o.last[:0], assumptions...)
	switch {
	case o.feasible(o.formulas(assumptions)...):
		return cnf.Satisfiable
	case o.err == nil:
		return cnf.Unsatisfiable
	}
	return cnf.Unknown
}

func (o *softOracle) Core() []theory.Lit { return o.softsAt(o.solver.engineCore()) }

func (o *softOracle) Cores() (cores [][]theory.Lit) {
	o.solver.drive(func() {
		for _, positions := range o.solver.engine.Cores() {
			cores = append(cores, o.softsAt(positions))
		}
	})
	return cores
}

func (o *softOracle) softsAt(positions []int) (core []theory.Lit) {
	for _, position := range positions {
		if position >= len(o.assumed) {
			core = append(core, o.last[position-len(o.assumed)])
		}
	}
	return core
}

func (o *softOracle) Holds(l theory.Lit) bool {
	holds, err := o.solver.model.WithContext(o.ctx).Bool(o.solver.term(o.formula(l)))
	if o.err == nil {
		o.err = err
	}
	return holds
}

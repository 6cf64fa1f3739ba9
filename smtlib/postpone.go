package smtlib

import (
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// An assertion with a product may come before the one that fixes a factor. So
// it waits until something is to be said, and only then is asserted or refused.
// If that happens at a deeper level than its own, it waits again after the pop.

// An assertion is a formula of the script.
type assertion struct {
	formula sooth.Term
	name    string
	isNamed bool
	at      scan.Position
}

// A postponed assertion is not among the solver's for as long as its level lasts.
type postponed struct {
	assertion
	level   int    // the open levels when it was read
	placed  int    // those when the solver got it, or notPlaced
	refusal *Error // once that has been reported
}

const notPlaced = -1

func (a assertion) addTo(solver *sooth.Solver) error {
	if a.isNamed {
		return solver.AssertNamed(a.name, a.formula)
	}
	return solver.Assert(a.formula)
}

// whyRefused returns the error that asserting or assuming a formula would give.
func whyRefused(formula sooth.Term) error { return sooth.Prefer(sooth.Soft{Formula: formula}).Err() }

// add asserts or postpones. A client that waits for success has to hear at once.
func (in *Interpreter) add(a assertion) {
	if in.settings.printSuccess || whyRefused(a.formula) == nil {
		in.check(a.at, a.addTo(in.solver))
		return
	}
	in.postponed, in.isWaiting = append(in.postponed, postponed{assertion: a, level: len(in.levels), placed: notPlaced}), true
}

// settle is place, if some assertion has never had its turn.
func (in *Interpreter) settle() {
	if in.isWaiting {
		in.place()
	}
}

// place gives the solver the postponed assertions, and reports those that it refuses.
func (in *Interpreter) place() {
	in.isWaiting = false
	for i := range in.postponed {
		p := &in.postponed[i]
		if p.placed != notPlaced || in.ctx.Err() != nil {
			continue
		}
		if p.placed, in.last = len(in.levels), (outcome{}); p.refusal != nil {
			in.solver.Refuse(p.refusal)
		} else if err := p.addTo(in.solver); err != nil {
			p.refusal = in.errorAt(p.at, err)
			in.report(p.refusal)
		}
	}
	in.postponed = slices.DeleteFunc(in.postponed, func(p postponed) bool { return p.placed == p.level })
}

// withdrawPostponed follows a pop.
func (in *Interpreter) withdrawPostponed() {
	in.postponed = slices.DeleteFunc(in.postponed, func(p postponed) bool { return p.level > len(in.levels) })
	for i := range in.postponed {
		if p := &in.postponed[i]; p.placed > len(in.levels) {
			p.placed = notPlaced
		}
	}
}

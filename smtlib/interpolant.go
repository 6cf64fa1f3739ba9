package smtlib

import (
	"context"
	"errors"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// A partition is the tree that get-interpolants names, with the root last.
type partition struct {
	parts   [][]sooth.Term
	parents []int
	// isMentioned has the formulas of the last check: its assertions and assumptions.
	isMentioned map[sooth.Term]bool
}

// getInterpolants is the command of OpenSMT and SMTInterpol. What it does not name belongs to the
// root. It needs no option, which many scripts for SMTInterpol do not set.
func (in *Interpreter) getInterpolants() {
	in.require(sooth.Unsat, sooth.ErrNoInterpolant)
	checked := in.solver.Assertions()
	for _, a := range in.last.assumptions {
		checked = append(checked, a.term)
	}
	p := partition{isMentioned: map[sooth.Term]bool{}}
	for _, formula := range checked {
		p.isMentioned[formula] = false
	}
	in.readTree(&p)
	root := len(p.parts) - 1
	p.parts[root] = append(p.parts[root], slices.DeleteFunc(checked, func(t sooth.Term) bool { return p.isMentioned[t] })...)
	parts := make([]sooth.Term, len(p.parts))
	for i, conjuncts := range p.parts {
		parts[i] = in.solver.And(conjuncts...)
	}
	interpolants, err := in.interpolate(parts, p.parents[:root])
	in.check(in.command, err)
	texts := make([]string, len(interpolants))
	for i, t := range interpolants {
		texts[i] = t.String()
	}
	in.reply(list(texts))
}

// readTree reads the rest of the command. A part is the parent of the part before it,
// and of the last part of each list in between: in A (B C) D, both A and C are children of D.
func (in *Interpreter) readTree(p *partition) {
	s := in.scanner
	var orphans []int // the nodes that wait for a parent
	starts := []int{0}
	isAfterPart := false
	for s.Next(); len(starts) > 0; {
		var part []sooth.Term
		switch s.Kind {
		case scan.Close:
			if !isAfterPart || len(starts) == 1 && len(p.parts) < 2 {
				in.failExpecting(aNamedAssertion)
			}
			if flat.Pop(&starts); len(starts) > 0 {
				s.Next()
			}
			isAfterPart = false
			continue
		case scan.Open:
			if s.Next(); !in.isAtAnd() {
				starts, isAfterPart = append(starts, len(orphans)), false
				continue
			}
			part = in.readConjunction(p)
		default:
			part = append(part, in.namedAssertion(p))
		}
		start := starts[len(starts)-1]
		for _, child := range orphans[start:] {
			p.parents[child] = len(p.parts)
		}
		orphans, isAfterPart = append(orphans[:start], len(p.parts)), true
		p.parts, p.parents = append(p.parts, part), append(p.parents, 0)
		s.Next()
	}
}

func (in *Interpreter) isAtAnd() bool {
	return in.scanner.Kind == scan.Symbol && operatorOf(in.scanner.Name) == operator.And
}

func (in *Interpreter) readConjunction(p *partition) (conjuncts []sooth.Term) {
	for s, depth := in.scanner, in.scanner.Depth; s.Depth >= depth; {
		switch s.Next() {
		case scan.Close:
		case scan.Open:
			if s.Next(); !in.isAtAnd() {
				in.failExpecting("and")
			}
		default:
			conjuncts = append(conjuncts, in.namedAssertion(p))
		}
	}
	return conjuncts
}

const aNamedAssertion = "the name of an assertion"

func (in *Interpreter) namedAssertion(p *partition) sooth.Term {
	if in.scanner.Kind != scan.Symbol {
		in.failExpecting(aNamedAssertion)
	}
	formula := in.term()
	if _, isChecked := p.isMentioned[formula]; !isChecked {
		in.failExpecting(aNamedAssertion)
	}
	p.isMentioned[formula] = true
	return formula
}

// getInterpolant is z3's command for two formulas, or cvc5's if it begins with a new name.
func (in *Interpreter) getInterpolant() {
	s := in.scanner
	if s.Next() == scan.Symbol && in.settings.interpolants && !in.isDeclared(s.Name) && operatorOf(s.Name) == operator.Invalid {
		in.defineInterpolant(in.symbolText(in.names.Text(s.Name)))
		return
	}
	a := in.formulaAtHand("the first part")
	s.Next()
	b := in.formulaAtHand("the second part")
	in.close()
	interpolants, err := in.interpolate([]sooth.Term{a, b}, nil)
	in.check(in.command, err)
	in.reply(interpolants[0].String())
}

// defineInterpolant replies with a formula that the assertions imply, and that implies a conjecture.
func (in *Interpreter) defineInterpolant(name string) {
	in.scanner.Next()
	conjecture := in.formulaAtHand("the conjecture")
	if in.scanner.Next() == scan.Open {
		in.failUnsupported("a grammar for an interpolant")
	} else if in.scanner.Kind != scan.Close {
		in.failExpecting(aClosing)
	}
	interpolants, err := in.interpolate([]sooth.Term{in.solver.And(in.solver.Assertions()...), in.solver.Not(conjecture)}, nil)
	if errors.Is(err, sooth.ErrNoInterpolant) {
		in.reply("fail")
		return
	}
	in.check(in.command, err)
	in.reply(list([]string{"define-fun", name, "()", "Bool", interpolants[0].String()}))
}

func (in *Interpreter) formulaAtHand(role string) sooth.Term {
	at := in.scanner.Position()
	return in.converted(in.term(), sooth.BoolSort(), role, at)
}

func (in *Interpreter) interpolate(parts []sooth.Term, parents []int) (interpolants []sooth.Term, err error) {
	in.check(in.command, in.exhausted.reason) // an assertion or a definition may be missing
	in.search(in.timeout, func(ctx context.Context) { interpolants, err = in.solver.Interpolate(ctx, parts, parents) })
	return interpolants, err
}

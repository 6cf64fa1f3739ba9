package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A program computes the class of an instance's body without making the instance.
// A formula that is true or false is in the class of TrueNode or FalseNode, and what
// the relevant terms leave open is NoNode.
type program struct {
	steps []operation // each after those of its arguments
	uses  []bool      // by variable: it occurs in the body
}

type operation struct {
	x        term.ID
	kind     term.Kind
	symbol   engine.Symbol
	isGround bool
	args     []int32 // twice the position of a step, and one more to negate it
}

// entersFor tells the subterms in which a variable of a quantifier may be free.
func (s *solver) entersFor(q term.Quantifier) func(term.ID) bool {
	first := s.Terms.VariableNumber(q.Variables[0])
	return func(x term.ID) bool { return s.Terms.MayHaveFree(x, first) }
}

func (s *solver) compileBody(q term.Quantifier) (p program) {
	t := s.Terms
	s.walk.Order(t, s.entersFor(q), q.Body)
	for _, variable := range q.Variables {
		p.uses = append(p.uses, s.walk.Has(variable))
	}
	positions := map[term.ID]int32{}
	stepOf := func(x term.ID) int32 {
		at, isKnown := positions[x.Positive()]
		if !isKnown {
			at, positions[x.Positive()] = int32(len(p.steps)), int32(len(p.steps))
			p.steps = append(p.steps, operation{x: x.Positive(), kind: t.Kind(x), isGround: !t.HasVariable(x)})
		}
		return 2*at + int32(x&1)
	}
	for _, x := range s.walk.Order(t, func(x term.ID) bool { return t.HasVariable(x) && t.Kind(x) != term.Forall }, q.Body) {
		step := operation{x: x, kind: t.Kind(x), symbol: engine.SymbolOf(t, x)}
		for _, arg := range t.Args(x) {
			step.args = append(step.args, stepOf(arg))
		}
		positions[x], p.steps = int32(len(p.steps)), append(p.steps, step)
	}
	stepOf(q.Body)
	return p
}

func negatedIf(n node, negate bool) node {
	if negate && n != engine.NoNode {
		return n ^ 1
	}
	return n
}

func (s *solver) evaluate(q *quantifier, binding []term.ID) node {
	s.results = s.results[:0]
	for at := range q.body.steps {
		step := &q.body.steps[at]
		s.args = s.args[:0]
		for _, arg := range step.args {
			s.args = append(s.args, negatedIf(s.results[arg>>1], arg&1 != 0))
		}
		switch {
		case step.isGround:
			s.results = append(s.results, s.classOfTerm(step.x))
		case step.kind == term.Variable:
			s.results = append(s.results, s.classOfTerm(binding[s.Terms.VariableNumber(step.x)-s.Terms.VariableNumber(q.Variables[0])]))
		default:
			s.results = append(s.results, s.apply(step, s.args))
		}
	}
	return negatedIf(s.results[len(s.results)-1], q.Body.Negated())
}

func (s *solver) classOfTerm(x term.ID) node {
	switch isLeaf := len(s.Terms.Args(x)) == 0; {
	case !s.Formulas.IsRelevant(x) && (!isLeaf || s.Terms.Sort(x) == term.Bool && x.Positive() != term.True):
	case s.Terms.Sort(x) == term.Bool:
		if truth := s.Formulas.Truth(x); truth != theory.Unassigned {
			return negatedIf(engine.TrueNode, truth == theory.False)
		}
	case s.Formulas.NodeOf(x) != engine.NoNode:
		return s.graph.Root(s.Formulas.NodeOf(x))
	}
	return engine.NoNode
}

func (s *solver) apply(step *operation, args []node) node {
	isOpen := slices.Contains(args, engine.NoNode)
	switch kind := step.kind; {
	case kind == term.Or && slices.Contains(args, engine.TrueNode):
		return engine.TrueNode
	case kind == term.Ite && args[0] != engine.NoNode:
		return args[1+args[0]]
	case isOpen:
	case kind == term.Or:
		return engine.FalseNode
	case kind == term.Xor:
		return negatedIf(engine.TrueNode, args[0] == args[1])
	case kind == term.Eq && args[0] == args[1]:
		return engine.TrueNode
	case kind == term.Eq && s.graph.AreApart(args[0], args[1]):
		return engine.FalseNode
	case step.symbol != engine.LeafSymbol && step.symbol != engine.ConstArraySymbol:
		return s.relevantApplication(step.symbol, args)
	}
	return engine.NoNode
}

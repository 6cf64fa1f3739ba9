package pipeline

import (
	"github.com/sooth-smt/sooth/combine"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/encode"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/sat"
	"github.com/sooth-smt/sooth/theory"
)

const rewritingRounds = 4

// stages are the engines that assertions pass through. A method that reports
// false was stopped, and leaves them of no further use.
type stages struct {
	terms     *term.Table
	builder   *rewrite.Builder
	rewriters []*rewrite.Rewriter // each works on the results of the one before
	encoder   *encode.Encoder
	core      *sat.Solver
	theories  engine.Combination
	log       *proof.Log // nil unless proving
	features  term.Features
	final     bool // they take no further assertion
}

func newStages(terms *term.Table, env *run.Env) *stages {
	s := &stages{terms: terms, builder: rewrite.NewBuilder(terms, env), core: sat.NewIn(env)}
	s.rewriters = []*rewrite.Rewriter{rewrite.New(s.builder)}
	s.theories = combine.New(s.core.Core(), env, terms)
	s.core.Attach(s.theories)
	s.startLog(env)
	s.encoder = encode.New(terms, env, s.builder, s.core, s.theories)
	return s
}

func (s *stages) push() {
	s.rewriters[0].Push()
	s.encoder.Push()
	if s.log != nil {
		s.log.Push(s.core.NumVars())
	}
}

func (s *stages) pop() {
	s.rewriters[0].Pop()
	s.encoder.Pop()
	if s.log != nil {
		s.log.Pop()
	}
}

func (s *stages) note(formulas []term.ID) {
	for _, formula := range formulas {
		s.features |= s.terms.Features(formula)
	}
}

func (s *stages) assert(formulas []term.ID) bool {
	if s.log != nil {
		s.log.Rewrite(s.rewriters[0], formulas)
	}
	conjuncts, ok := s.rewriters[0].Assertions(formulas)
	s.note(conjuncts)
	return ok && s.encoder.Assert(conjuncts)
}

// assertFinally is assert for all the formulas that there will be.
func (s *stages) assertFinally(formulas []term.ID) bool {
	if s.final = true; s.log != nil {
		return s.assertProvably(formulas)
	}
	conjuncts, ok := s.rewriters[0].Assertions(formulas)
	if ok {
		conjuncts = append(conjuncts, s.builder.LearnEqualities(conjuncts)...)
		conjuncts = s.builder.SumCaseDefinitions(conjuncts)
	}
	for ok && len(s.rewriters) < rewritingRounds && s.builder.HasDefinitions(conjuncts) {
		next := rewrite.New(s.builder)
		s.rewriters = append(s.rewriters, next)
		conjuncts, ok = next.Assertions(conjuncts)
	}
	if !ok {
		return false
	}
	if s.note(conjuncts); s.features&term.HasFreeSort != 0 {
		conjuncts = s.builder.BreakSymmetries(conjuncts)
	}
	s.chooseArithmetic(conjuncts)
	return s.encoder.Assert(rewrite.Conjuncts(s.terms, conjuncts))
}

// chooseArithmetic gives difference logic its own engines.
func (s *stages) chooseArithmetic(conjuncts []term.ID) {
	sort := term.Int
	switch s.features & (term.HasInt | term.HasReal | term.HasFunction | term.HasArray) {
	case term.HasInt:
	case term.HasReal:
		sort = term.Real
	default:
		return
	}
	if shape, ok := encode.DifferenceShape(s.terms, conjuncts, sort); ok {
		s.theories.Expect(shape)
	}
}

func (s *stages) literals(formulas []term.ID) ([]theory.Lit, bool) {
	normal := make([]term.ID, len(formulas))
	for at, formula := range formulas {
		if normal[at] = s.rewriters[0].Term(formula); normal[at] == term.None {
			return nil, false
		}
	}
	s.note(normal)
	return s.encoder.Literals(normal)
}

// extendedModel adds the eliminated constants to a model of what was encoded.
type extendedModel struct {
	model.Source
	rewriters []*rewrite.Rewriter
}

func (m extendedModel) Constant(x term.ID) term.ID {
	for _, rewriter := range m.rewriters {
		if definition := rewriter.Definition(x); definition != term.None {
			return definition
		}
	}
	return m.Source.Constant(x)
}

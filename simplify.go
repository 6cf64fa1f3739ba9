package sooth

import (
	"context"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Simplify returns a term that equals t in every model, whatever is asserted.
// If t has no declared symbol, quantifier, selector or division by zero, that is
// its value. Otherwise later versions may simplify more. If ctx ends or
// [Options.MemoryLimit] is passed, the term is invalid with that cause.
func (s *Solver) Simplify(ctx context.Context, t Term) Term {
	if !s.owns(t.region) {
		return invalid(disown(t.region, "Term"))
	}
	ctx, finish, err := s.limited(ctx)
	if err != nil {
		return invalid(err)
	}
	defer finish()
	if ctx.Err() != nil {
		return invalid(context.Cause(ctx))
	}
	env := new(run.Env)
	defer env.StopOn(ctx)()
	builder := rewrite.NewBuilder(s.terms, env)
	builder.KeepsTesters = true
	normal := rewrite.New(builder).KeepingCounts().Term(t.id)
	if normal == term.None {
		return invalid(context.Cause(ctx))
	}
	if s.terms.Features(normal)&term.HasSymbol == 0 {
		var source anyModel
		if value := model.NewEvaluator(s.terms, &source, func() bool { return false }).Eval(normal); !source.isConsulted {
			return s.term(value)
		}
	}
	return s.term(s.respell(normal))
}

// anyModel notes when a value depends on a function that models differ in, such as division by zero.
type anyModel struct {
	model.Open
	isConsulted bool
}

func (m *anyModel) Table(term.Func) []model.Point {
	m.isConsulted = true
	return nil
}

// respell turns a normal form into a term as the constructors make them.
func (s *Solver) respell(root term.ID) term.ID {
	w := &s.walk
	w.begin(s.terms)
	for w.stack = append(w.stack, root); len(w.stack) > 0; {
		height, id := len(w.stack), w.stack[len(w.stack)-1].Positive()
		if w.seen(id) {
			flat.Pop(&w.stack)
			continue
		}
		var args []Term
		for _, arg := range s.terms.Args(id) {
			if w.seen(arg) {
				args = append(args, s.term(w.image(arg)))
			} else {
				w.stack = append(w.stack, arg)
			}
		}
		if len(w.stack) == height {
			w.set(id, s.respellNode(id, args).id)
		}
	}
	return w.image(root)
}

func (s *Solver) respellNode(id term.ID, args []Term) Term {
	kind, sort := s.terms.Kind(id), s.terms.Sort(id)
	var t Term
	switch {
	case len(args) == 0:
		return s.term(id)
	case kind == term.Linear:
		t = s.respellSum(id, args)
	case kind.IsBitVector(), kind == term.Forall, kind == term.Pattern, kind == term.NoPattern, kind == term.Construct:
		ids, _ := s.operands(args)
		return s.term(s.terms.WithArgs(id, ids))
	case kind == term.ConstArray:
		t = s.ConstArray(s.sort(sort), args[0])
	case kind == term.App:
		if division, isByZero := s.terms.Func(id).Division(); isByZero {
			return s.Apply(Op(division), args[0], s.Int(0))
		}
		t = s.function(s.terms.Func(id)).Call(args...)
	case kind == term.Or && s.areMostlyNegated(id):
		for i, arg := range args {
			args[i] = s.Not(arg)
		}
		t = s.Not(s.And(args...))
	default:
		t = s.Apply(Op(kind), args...)
	}
	if sort == term.Real {
		return s.ToReal(t)
	}
	return t
}

func (s *Solver) respellSum(id term.ID, args []Term) Term {
	sort := s.terms.Sort(id)
	for i, weight := range s.terms.Coefficients(id) {
		if !weight.IsOne() {
			args[i] = s.Mul(s.number(weight, sort), args[i])
		}
	}
	if constant := s.terms.Value(id); !constant.IsZero() {
		args = append(args, s.number(constant, sort))
	}
	return s.Add(args...)
}

// areMostlyNegated reports whether a disjunction reads better as a negated conjunction.
func (s *Solver) areMostlyNegated(id term.ID) bool {
	args, negated := s.terms.Args(id), 0
	for _, arg := range args {
		if arg.Negated() {
			negated++
		}
	}
	return 2*negated > len(args)
}

package oracle

import (
	"strconv"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/formula"
)

type node = formula.Node

// A translation turns nodes into the terms of one solver.
type translation struct {
	*sooth.Solver
	builder *formula.Builder
	terms   map[*node]sooth.Term
	funcs   map[signature]sooth.Func
	// residues, if not nil, makes the integers that have bounds bit-vectors, and integer turns those back.
	residues map[residue]sooth.Term
	integer  *formula.Symbol
	// visible, if not nil, holds the nodes to translate. Others become unknowns.
	visible map[*node]bool
	// applications are those translated so far, and facts what is yet to be said of them.
	applications []*node
	facts        []sooth.Term
}

// A signature is a symbol as the solver sees it. Each is a function of its own.
type signature struct {
	symbol *formula.Symbol
	words  string // tells which arguments are bit-vectors
	result sooth.Sort
}

func sortOf(s formula.Sort) sooth.Sort {
	return [...]sooth.Sort{sooth.BoolSort(), sooth.IntSort(), sooth.RealSort()}[s]
}

func (t *translation) number(sort formula.Sort, n formula.Number) sooth.Term {
	switch small, ok := n.Int64(); {
	case sort == formula.Real:
		return t.BigReal(n.Rat())
	case ok:
		return t.Int(small)
	}
	return t.BigInt(n.Int())
}

func (t *translation) term(n *node) sooth.Term {
	term, done := t.terms[n]
	if done {
		return term
	}
	switch {
	case n.IsArray: // an argument of a function; all that matters is which array it is
		term = t.Const("array", sooth.IntSort())
	case t.isWord(n) && n.Op != formula.Sum && !n.IsConstant():
		term = t.asInt(n)
	case t.isHidden(n):
		term = t.Const("part", sortOf(n.Sort))
		t.bound(term, n.Range)
	default:
		term = t.operate(n)
	}
	t.terms[n] = term
	return term
}

func (t *translation) isHidden(n *node) bool {
	return t.visible != nil && !t.visible[n] && len(n.Args) > 0
}

func (t *translation) bound(term sooth.Term, r formula.Interval) {
	if r.Bounded {
		t.facts = append(t.facts, t.Le(t.number(formula.Int, r.Lo), term, t.number(formula.Int, r.Hi)))
	}
}

func (t *translation) operate(n *node) sooth.Term {
	if t.residues != nil {
		if term, ok := t.compareWords(n); ok {
			return term
		}
	}
	switch n.Op {
	case formula.Apply:
		term := t.apply(n, sortOf(n.Sort))
		t.bound(term, n.Range)
		return term
	case formula.Constant:
		if n.Sort == formula.Bool {
			return t.Bool(n.Is(1))
		}
		return t.number(n.Sort, n.Value)
	case formula.Sum:
		return t.sum(n, 0)
	case formula.Le:
		return t.Le(t.sum(n.Args[0], 1), t.sum(n.Args[0], -1))
	case formula.Eq:
		return t.Eq(t.sum(n.Args[0], 1), t.sum(n.Args[0], -1))
	}
	args := make([]sooth.Term, len(n.Args))
	for i, arg := range n.Args {
		args[i] = t.term(arg)
	}
	switch n.Op {
	case formula.Div:
		if n.Args[0].Sort == formula.Real {
			return t.ToInt(t.Div(args[0], t.number(formula.Real, n.Value)))
		}
		return t.IntDiv(args[0], t.number(formula.Int, n.Value))
	case formula.Mod:
		return t.Mod(args[0], t.number(formula.Int, n.Value))
	case formula.Ite:
		return t.Ite(args[0], args[1], args[2])
	case formula.In:
		return t.Le(args...)
	case formula.Same:
		return t.Eq(args...)
	case formula.Not:
		return t.Not(args[0])
	case formula.And:
		return t.And(args...)
	}
	panic("oracle: a pointer or an array has reached the solver")
}

// sum translates a sum if side is 0. Otherwise it gives the left or the right
// side, 1 or -1, of a comparison of the sum with zero.
func (t *translation) sum(n *node, side int) sooth.Term {
	constant, coefficients, atoms := n.Linear()
	var terms []sooth.Term
	for i, atom := range atoms {
		c := coefficients[i]
		if side != 0 && c.Sign() != side {
			continue
		}
		if side != 0 {
			c = c.Abs()
		}
		term := t.term(atom)
		if n.Sort != atom.Sort {
			term = t.ToReal(term)
		}
		if !c.Is(1) {
			term = t.Mul(t.number(n.Sort, c), term)
		}
		terms = append(terms, term)
	}
	switch {
	case side > 0:
		constant = formula.N(0)
	case side < 0:
		constant = constant.Neg()
	}
	if !constant.Is(0) || len(terms) == 0 {
		terms = append(terms, t.number(n.Sort, constant))
	}
	return t.Add(terms...)
}

func (t *translation) apply(n *node, result sooth.Sort) sooth.Term {
	args := make([]sooth.Term, len(n.Args))
	for i, arg := range n.Args {
		if t.isWord(arg) {
			args[i] = t.low(arg, argumentWidth)
		} else {
			args[i] = t.term(arg)
		}
	}
	t.applications = append(t.applications, n)
	return t.function(n.Symbol, args, result)
}

func (t *translation) function(s *formula.Symbol, args []sooth.Term, result sooth.Sort) sooth.Term {
	key := signature{symbol: s, result: result}
	domain := make([]sooth.Sort, len(args))
	for i, arg := range args {
		if domain[i] = arg.Sort(); s.Mixed {
			domain[i] = sooth.RealSort()
		}
		if _, isWord := domain[i].BitVec(); isWord {
			key.words += strconv.Itoa(i) + " "
		}
	}
	f, declared := t.funcs[key]
	if !declared {
		f = t.Func(s.Name, domain, result)
		t.funcs[key] = f
	}
	return f.Call(args...)
}

package difftest

import (
	"maps"
	"math/big"
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/testing/randsmt"
)

// A builder makes a solver's terms from expressions. It declares a symbol at
// its first use, so that a discarded scope frees sorts and symbols too.
type builder struct {
	solver *sooth.Solver
	sorts  map[string]sooth.Sort
	funcs  map[string]sooth.Func
	ops    map[string]sooth.Op
}

func newBuilder(options sooth.Options) *builder {
	b := &builder{
		solver: &sooth.Solver{Options: options},
		sorts:  map[string]sooth.Sort{"Bool": sooth.BoolSort(), "Int": sooth.IntSort(), "Real": sooth.RealSort()},
		funcs:  map[string]sooth.Func{},
		ops:    map[string]sooth.Op{},
	}
	for op := sooth.OpBVSDivO; op >= sooth.OpTrue; op-- {
		b.ops[op.String()] = op
	}
	return b
}

func (b *builder) discard() error {
	err := b.solver.Discard()
	maps.DeleteFunc(b.sorts, func(_ string, s sooth.Sort) bool { return s.Err() != nil })
	maps.DeleteFunc(b.funcs, func(_ string, f sooth.Func) bool { return f.Err() != nil })
	return err
}

func (b *builder) sort(s *randsmt.Sort) sooth.Sort {
	if s.Index != nil {
		return b.solver.ArraySort(b.sort(s.Index), b.sort(s.Element))
	}
	if s.Width > 0 {
		return b.solver.BitVecSort(s.Width)
	}
	if _, ok := b.sorts[s.Text]; !ok && s.Group != nil {
		b.defineDatatypes(s.Group)
	} else if !ok {
		b.sorts[s.Text] = b.solver.NewSort(s.Text)
	}
	return b.sorts[s.Text]
}

func (b *builder) defineDatatypes(group []*randsmt.Sort) {
	datatypes := make([]sooth.Datatype, len(group))
	for i, d := range group {
		datatypes[i].Sort = b.solver.NewSort(d.Text)
		b.sorts[d.Text] = datatypes[i].Sort
	}
	for i, d := range group {
		for _, v := range d.Variants {
			variant := sooth.Variant{Name: v.Name}
			for at, field := range v.Fields {
				variant.Fields = append(variant.Fields, sooth.Field{Name: v.Selector(at), Sort: b.sort(field)})
			}
			datatypes[i].Variants = append(datatypes[i].Variants, variant)
		}
	}
	if err := b.solver.DefineDatatypes(datatypes...); err != nil {
		panic(err)
	}
	for _, d := range datatypes {
		for _, c := range d.Sort.Constructors() {
			b.funcs[c.Make.Name()], b.funcs["(_ is "+c.Make.Name()+")"] = c.Make, c.Test
			for _, selector := range c.Selectors {
				b.funcs[selector.Name()] = selector
			}
		}
	}
}

func (b *builder) terms(exprs []*randsmt.Expr) []sooth.Term {
	terms := make([]sooth.Term, len(exprs))
	for i, e := range exprs {
		terms[i] = b.term(e)
	}
	return terms
}

func (b *builder) term(e *randsmt.Expr) sooth.Term {
	args := b.terms(e.Args)
	switch e.Kind {
	case randsmt.Numeral:
		n, _ := new(big.Int).SetString(e.Head, 10)
		if e.Sort.Width > 0 {
			return b.solver.BigBitVec(n, e.Sort.Width)
		}
		if e.Sort == randsmt.Real {
			return b.solver.BigReal(new(big.Rat).SetInt(n))
		}
		return b.solver.BigInt(n)
	case randsmt.ConstArray:
		return b.solver.ConstArray(b.sort(e.Sort), args[0])
	case randsmt.Member:
		b.sort(e.Sort)
		return b.funcs[e.Head].Call(args...)
	case randsmt.Quantifier:
		if e.Head == "exists" {
			return b.solver.Exists(args[1:], args[0])
		}
		return b.solver.Forall(args[1:], args[0])
	case randsmt.Symbol:
		if _, ok := b.funcs[e.Head]; !ok {
			domain := make([]sooth.Sort, len(args))
			for i, arg := range args {
				domain[i] = arg.Sort()
			}
			b.funcs[e.Head] = b.solver.Func(e.Head, domain, b.sort(e.Sort))
		}
		return b.funcs[e.Head].Call(args...)
	default:
		if strings.HasPrefix(e.Head, "(_ ") {
			return b.indexed(strings.Fields(strings.Trim(e.Head, "(_)")), args[0])
		}
		return b.solver.Apply(b.ops[e.Head], args...)
	}
}

// indexed applies an operator that is given as its name and indices.
func (b *builder) indexed(words []string, x sooth.Term) sooth.Term {
	first, _ := strconv.Atoi(words[1])
	last, _ := strconv.Atoi(words[len(words)-1])
	switch b.ops[words[0]] {
	case sooth.OpExtract:
		return b.solver.Extract(first, last, x)
	case sooth.OpZeroExtend:
		return b.solver.ZeroExtend(first, x)
	case sooth.OpSignExtend:
		return b.solver.SignExtend(first, x)
	default:
		return b.solver.IntToBV(first, x)
	}
}

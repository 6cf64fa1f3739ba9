package randsmt

import (
	"math/big"
	"slices"
	"strconv"
)

func (g *Generator) anySort() *Sort {
	if len(g.sorts) == 0 || g.chance(8) {
		return Bool
	}
	return pick(g, g.sorts...)
}

func (g *Generator) atom(depth int) *Expr {
	sort := g.anySort()
	switch {
	case g.has(quantifiers) && depth >= 0 && g.binders < 2 && g.chance(10+15*max(depth, 0)):
		return g.quantified(depth)
	case g.hasDatatypes() && g.chance(20):
		return g.member(Bool, max(depth, 1))
	case len(g.sorts) == 0 && len(g.functions) == 0:
		return pick(g, g.constants[Bool]...)
	case sort == Bool || g.has(functions) && g.chance(10):
		return g.application(Bool, max(depth, 1))
	case sort.Width > 0 && !g.chance(20+g.equalShare):
		return g.bitPredicate(sort, depth)
	case sort == Real && g.has(division) && g.chance(8):
		return apply("is_int", Bool, g.Term(Real, depth))
	case sort.IsNumeric() && !g.chance(g.equalShare):
		return g.comparison(pick(g, "<=", "<", ">=", ">"), sort, depth)
	case sort.IsNumeric() && g.chance(70):
		return g.comparison("=", sort, depth)
	}
	operator, count := "=", pick(g, 2, 2, 2, 2, 2, 2, 2, 3)
	if g.chance(15) {
		operator, count = "distinct", 2+g.rand.IntN(g.scale)
	}
	return apply(operator, Bool, g.several(count, sort, depth)...)
}

// several avoids repeats, which would make most atoms trivial.
func (g *Generator) several(count int, sort *Sort, depth int) []*Expr {
	var terms []*Expr
	for len(terms) < count {
		if t := g.Term(sort, depth); !slices.Contains(terms, t) || g.chance(10) {
			terms = append(terms, t)
		}
	}
	return terms
}

func (g *Generator) comparison(operator string, sort *Sort, depth int) *Expr {
	if g.has(differences) {
		pair, c := g.several(2, sort, depth), g.number(sort)
		return apply(operator, Bool, pick(g,
			[]*Expr{apply("-", sort, pair...), c},
			[]*Expr{pair[0], apply("+", sort, pair[1], c)},
			[]*Expr{c, apply("-", sort, pair...)},
			pair, []*Expr{pair[0], c})...)
	}
	switch {
	case g.has(conjunctive | pseudoBoolean):
		return apply(operator, Bool, g.sum(1+g.rand.IntN(g.scale), sort, 0), g.number(sort))
	case g.chance(40):
		return apply(operator, Bool, g.sum(1+g.rand.IntN(3), sort, depth), g.number(sort))
	case g.chance(25):
		return apply(operator, Bool, g.Term(sort, depth), g.number(sort))
	}
	return apply(operator, Bool, g.several(pick(g, 2, 2, 2, 2, 2, 3), sort, depth)...)
}

// NumericSorts returns those of Int and Real that the problem uses.
func (g *Generator) NumericSorts() []*Sort {
	return slices.DeleteFunc(slices.Clone(g.sorts), func(s *Sort) bool { return !s.IsNumeric() })
}

// Term returns a term of a sort that the problem uses, about so deep.
func (g *Generator) Term(sort *Sort, depth int) *Expr {
	switch {
	case sort == Bool && depth > 0 && g.chance(40):
		return g.atom(depth - 1)
	case sort == Bool && g.chance(15):
		return pick(g, apply("true", Bool), apply("false", Bool), Not(g.Term(Bool, 0)), apply("or", Bool, g.Term(Bool, 0), g.Term(Bool, 0)))
	case sort.IsNumeric() && !g.has(conjunctive) && g.chance(g.valueShare):
		return g.number(sort)
	case sort.Width > 0 && g.chance(5+g.valueShare):
		return g.word(sort)
	case depth <= 0 || g.chance(25):
		return g.constant(sort)
	case len(g.terms[sort]) > 0 && g.chance(35):
		return pick(g, g.terms[sort]...)
	}
	t := g.compound(sort, depth)
	if t.size() < 16 {
		g.terms[sort] = append(g.terms[sort], t)
	}
	return t
}

func (g *Generator) constant(sort *Sort) *Expr {
	const mostFresh = 30
	if g.fresh == mostFresh || g.has(symmetry|slabs) || !g.chance(g.onceShare) {
		return pick(g, g.constants[sort]...)
	}
	g.fresh++
	return &Expr{Symbol, "u" + strconv.Itoa(g.fresh), sort, nil}
}

func (e *Expr) size() int {
	size := 1
	for _, arg := range e.Args {
		size += arg.size()
	}
	return size
}

func (g *Generator) compound(sort *Sort, depth int) *Expr {
	if g.hasDatatypes() && g.chance(60) {
		if e := g.member(sort, depth); e != nil {
			return e
		}
	}
	switch {
	case g.chance(g.iteShare):
		return apply("ite", sort, g.condition(depth-1), g.Term(sort, depth-1), g.Term(sort, depth-1))
	case sort.Width > 0 && (g.chance(40) || len(g.functions)+len(g.arraySorts) == 0):
		return g.bitOperation(sort, depth-1)
	case sort == Int && g.has(bitVectors) && g.chance(40):
		return apply(pick(g, "ubv_to_int", "ubv_to_int", "sbv_to_int"), Int, g.Term(pick(g, g.BitVecSorts()...), depth-g.rand.IntN(2)))
	case sort == Int && g.has(packing) && g.chance(40):
		return g.packedWord()
	case sort.Index != nil && g.has(storeRuns) && g.chance(70):
		return g.storeRun(sort)
	case sort.IsNumeric() && g.has(iteTrees) && g.chance(80/len(g.sorts)):
		return g.iteTree(sort, depth+g.rand.IntN(3))
	case sort.IsNumeric() && (g.chance(35) || len(g.functions)+len(g.arraySorts) == 0):
		return g.arithmetic(sort, depth-1)
	case sort.Index != nil && g.has(constArrays) && g.chance(25):
		return &Expr{ConstArray, "", sort, []*Expr{g.Term(sort.Element, depth-1)}}
	case sort.Index != nil && g.chance(75):
		return apply("store", sort, g.Term(sort, depth-g.rand.IntN(2)), g.Term(sort.Index, depth-1), g.Term(sort.Element, depth-1))
	}
	return g.application(sort, depth)
}

func (g *Generator) condition(depth int) *Expr {
	if len(g.atoms) > 0 && g.chance(40) {
		if atom := pick(g, g.atoms...); atom.size() < 16 {
			return atom
		}
	}
	return g.Term(Bool, depth+g.rand.IntN(2))
}

// application returns a read of an array or a call of a function, if the
// problem has either for the sort.
func (g *Generator) application(sort *Sort, depth int) *Expr {
	for _, array := range g.sorts {
		if array.Element == sort && g.chance(70) {
			return apply("select", sort, g.Term(array, depth-g.rand.IntN(2)), g.Term(array.Index, depth-1))
		}
	}
	return g.call(sort, depth)
}

func (g *Generator) call(sort *Sort, depth int) *Expr {
	candidates := slices.DeleteFunc(slices.Clone(g.functions), func(f function) bool { return f.result != sort })
	if len(candidates) == 0 {
		return pick(g, g.constants[sort]...)
	}
	f := pick(g, candidates...)
	args := make([]*Expr, len(f.domain))
	for i, argSort := range f.domain {
		args[i] = g.Term(argSort, depth-1)
	}
	return &Expr{Symbol, f.name, sort, args}
}

func (g *Generator) iteTree(sort *Sort, depth int) *Expr {
	switch {
	case depth > 0 && g.chance(80):
		return apply("ite", sort, g.condition(0), g.iteTree(sort, depth-1), g.iteTree(sort, depth-1))
	case len(g.terms[sort]) > 0 && g.chance(8):
		return pick(g, g.terms[sort]...)
	}
	return g.number(sort)
}

func (g *Generator) arithmetic(sort *Sort, depth int) *Expr {
	x := g.Term(sort, depth)
	switch {
	case g.has(products) && g.chance(50):
		return g.product(x, depth)
	case g.has(differences):
		return apply(pick(g, "+", "-"), sort, x, g.number(sort))
	case sort == Int && g.has(division) && g.constants[Real] != nil && g.chance(35):
		return apply("to_int", Int, g.Term(Real, depth+g.rand.IntN(2)))
	case sort == Real && g.constants[Int] != nil && g.chance(35):
		return apply("to_real", Real, g.Term(Int, depth))
	case sort == Int && g.has(division) && g.chance(12):
		return apply("abs", Int, x)
	case sort == Int && g.has(division) && g.chance(50):
		return apply(pick(g, "div", "mod"), Int, x, g.divisor(Int))
	case sort == Real && (g.chance(10) || g.has(zeroDivisors) && g.chance(40)):
		return apply("/", Real, x, g.divisor(Real))
	}
	switch g.rand.IntN(7) {
	case 0:
		return apply("-", sort, x)
	case 1:
		return apply("-", sort, append([]*Expr{x}, g.several(pick(g, 1, 1, 2), sort, depth)...)...)
	case 2, 3:
		return apply("+", sort, x, g.number(sort))
	case 4:
		c, d := g.coefficient(sort), g.coefficient(sort)
		return apply("*", sort, pick(g, []*Expr{x, c}, []*Expr{x, c}, []*Expr{c, x, d}, []*Expr{apply("+", sort, c, d), x}, []*Expr{c, d})...)
	}
	return g.sum(2+g.rand.IntN(2), sort, depth)
}

func (g *Generator) sum(count int, sort *Sort, depth int) *Expr {
	terms := g.several(count, sort, depth)
	for i := range terms {
		if g.has(pseudoBoolean) && g.chance(2*g.iteShare) {
			terms[i] = apply("ite", sort, g.Term(Bool, 0), number(1, sort), number(0, sort))
		} else if sort == Real && g.constants[Int] != nil && g.chance(30) {
			terms[i] = apply("to_real", Real, g.Term(Int, depth))
		}
		if g.chance(50) || g.has(conjunctive) {
			terms[i] = apply("*", sort, g.coefficient(sort), terms[i])
		}
	}
	return connect("+", terms)
}

func (g *Generator) divisor(sort *Sort) *Expr {
	switch {
	case g.has(zeroDivisors) && g.chance(40):
		return pick(g, number(0, sort), apply("-", sort, number(1, sort), number(1, sort)))
	case g.has(wideNumbers) && g.chance(20):
		return g.wide(sort)
	}
	return number(pick(g, 1, 1, 1, -1)*(1+g.rand.IntN(g.spread+2)), sort)
}

func (g *Generator) small() int { return g.rand.IntN(2*g.spread+1) - g.spread }

func (g *Generator) number(sort *Sort) *Expr {
	n := number(g.small(), sort)
	if g.has(wideNumbers) && g.chance(30) {
		n = g.wide(sort)
	}
	if sort == Real && g.chance(15) {
		return apply("/", Real, n, number(2+g.rand.IntN(4), Real))
	}
	return n
}

// coefficient is seldom 0.
func (g *Generator) coefficient(sort *Sort) *Expr {
	for {
		if n := g.number(sort); n.Head != "0" || g.chance(10) {
			return n
		}
	}
}

func (g *Generator) wide(sort *Sort) *Expr {
	n := new(big.Int).Lsh(big.NewInt(1), pick[uint](g, 15, 30, 31, 31, 32, 53, 61, 62, 63, 63, 64))
	e := &Expr{Numeral, n.Add(n, big.NewInt(g.rand.Int64N(3)-1)).String(), sort, nil}
	return pick(g, e, apply("-", sort, e))
}

func number(n int, sort *Sort) *Expr {
	if n < 0 {
		return apply("-", sort, number(-n, sort))
	}
	return &Expr{Numeral, strconv.Itoa(n), sort, nil}
}

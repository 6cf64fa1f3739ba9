package randsmt

import (
	"slices"
	"strconv"
)

// A Family is a kind of problem: a logic, or a shape that the solver treats
// in a way of its own.
type Family struct {
	Name   string
	traits traits
	// sorts returns the sorts of the problem's constants, other than Bool.
	sorts func(g *Generator) []*Sort
}

type traits uint32

const (
	functions     traits = 1 << iota // uninterpreted functions and predicates
	differences                      // arithmetic atoms are mostly x - y <= c
	division                         // div, mod, abs, to_int and is_int
	zeroDivisors                     // some divisors are 0
	wideNumbers                      // numbers near 2³¹, 2⁶³ and the like
	constArrays                      // constant arrays
	iteTrees                         // ite terms whose leaves are numbers
	definitions                      // many assertions x = t
	symmetry                         // a finite domain whose members are interchangeable
	pseudoBoolean                    // sums over variables that are 0 or 1
	conjunctive                      // dense rows of equations and inequalities, few clauses
	slabs                            // thin slabs, which hold many real points and few integer ones
	structure                        // many asserted distincts and diamonds
	lookups                          // functions and arrays are fixed on a small range, and read within it
	bitVectors
	packing      // bytes that conditions choose, packed into one integer
	allDifferent // distincts of integers with few values
	storeRuns    // runs of stores at numbers, or at constant distances from one index
	quantifiers
	products
)

// Families returns every family.
func Families() []Family {
	return slices.Concat(linearFamilies(), bitVectorFamilies(), datatypeFamilies(), undecidableFamilies())
}

func linearFamilies() []Family {
	just := func(sorts ...*Sort) func(*Generator) []*Sort {
		return func(*Generator) []*Sort { return sorts }
	}
	u, v := &Sort{Text: "U"}, &Sort{Text: "V"}
	free := func(g *Generator) []*Sort { return []*Sort{u, v}[:1+g.rand.IntN(2)] }
	numeric := func(g *Generator) []*Sort { return pick(g, []*Sort{Int}, []*Sort{Real}, []*Sort{Int, Real}) }
	mixed := func(g *Generator) []*Sort { return g.arraysOver(pick(g, Int, Real, u), pick(g, Int, Real, u, Bool)) }
	return []Family{
		{"Bool", 0, just()},
		{"Equality", 0, free},
		{"QF_UF", functions, free},
		{"Symmetric", functions | symmetry, just(u)},
		{"QF_LRA", 0, just(Real)},
		{"QF_LIA", 0, just(Int)},
		{"Division", division, just(Int)},
		{"QF_LIRA", division, just(Int, Real)},
		{"Rows", conjunctive, numeric},
		{"Slabs", conjunctive | slabs, func(g *Generator) []*Sort { return []*Sort{Int, Real}[:pick(g, 1, 1, 2)] }},
		{"Wide", wideNumbers | division, numeric},
		{"ZeroDivisors", division | zeroDivisors, numeric},
		{"IteTrees", iteTrees, numeric},
		{"PseudoBoolean", pseudoBoolean, just(Int)},
		{"QF_IDL", differences, just(Int)},
		{"QF_RDL", differences, just(Real)},
		{"WideDifferences", differences | wideNumbers, numeric},
		{"QF_UFIDL", functions | differences, just(Int)},
		{"QF_UFLRA", functions, just(Real)},
		{"QF_UFLIA", functions, just(Int)},
		{"QF_UFLIRA", functions | division, just(Int, Real, u)},
		{"QF_AX", 0, func(g *Generator) []*Sort { return []*Sort{u, v, g.arraySort(u, v)} }},
		{"QF_ALIA", 0, func(g *Generator) []*Sort { return []*Sort{Int, g.arraySort(Int, Int)} }},
		{"QF_AUFLIA", functions, func(g *Generator) []*Sort { return g.arraysOver(Int, Int) }},
		{"FiniteArrays", functions | constArrays, func(g *Generator) []*Sort { return g.arraysOver(Bool, pick(g, Bool, Bool, Int)) }},
		{"ConstArrays", constArrays, func(g *Generator) []*Sort { return g.arraysOver(Int, pick(g, Int, Real, Bool)) }},
		{"Sets", functions | constArrays, func(g *Generator) []*Sort { return []*Sort{u, g.arraySort(u, pick(g, Bool, Bool, u))} }},
		{"Lookups", functions | lookups, func(g *Generator) []*Sort { return g.arraysOver(Int, pick(g, Int, Real)) }},
		{"StoreRuns", storeRuns, func(g *Generator) []*Sort { return []*Sort{Int, g.arraySort(Int, Int)} }},
		{"AllDifferent", allDifferent, just(Int)},
		{"Packed", packing | division, just(Int)},
		{"Distincts", functions | structure, func(g *Generator) []*Sort { return []*Sort{pick(g, u, u, Int, Real)} }},
		{"Definitions", functions | definitions | iteTrees, mixed},
		{"Mixture", functions | division | zeroDivisors | iteTrees, mixed},
	}
}

func (g *Generator) arraySort(index, element *Sort) *Sort {
	text := "(Array " + index.Text + " " + element.Text + ")"
	if g.arraySorts[text] == nil {
		g.arraySorts[text] = &Sort{Text: text, Index: index, Element: element}
	}
	return g.arraySorts[text]
}

// arraysOver returns two sorts, the arrays from one to the other, and perhaps
// a further array sort made of those.
func (g *Generator) arraysOver(a, b *Sort) []*Sort {
	array := g.arraySort(a, b)
	sorts := []*Sort{a, b, array}
	switch g.rand.IntN(8) {
	case 0, 1:
		return append(sorts, g.arraySort(a, array))
	case 2:
		return append(sorts, g.arraySort(array, b))
	case 3:
		return append(sorts, g.arraySort(b, a))
	}
	return sorts
}

// lookupPreamble confines the integers to a few values, at which it fixes the
// arrays and the functions of one integer. A model then respects those by the
// values alone, with no equality that the arithmetic knows of.
func (g *Generator) lookupPreamble() (formulas []*Expr) {
	last := 1 + g.rand.IntN(2)
	for _, x := range g.constants[Int] {
		formulas = append(formulas, apply("<=", Bool, number(0, Int), x, number(last, Int)))
	}
	for at := range last + 1 {
		index := number(at, Int)
		for _, f := range g.functions {
			if slices.Equal(f.domain, []*Sort{Int}) && f.result.IsNumeric() {
				formulas = append(formulas, equal(&Expr{Symbol, f.name, f.result, []*Expr{index}}, g.number(f.result)))
			}
		}
		for _, array := range g.constants[g.sorts[2]] {
			formulas = append(formulas, equal(apply("select", array.Sort.Element, array, index), g.number(array.Sort.Element)))
		}
	}
	return formulas
}

// symmetricPreamble says that the domain's members differ, and that the other
// constants and most applications to members lie among them.
func (g *Generator) symmetricPreamble() []*Expr {
	sort := g.sorts[0]
	for i := range 2 + g.rand.IntN(3) {
		g.domain = append(g.domain, &Expr{Symbol, "e" + strconv.Itoa(i), sort, nil})
	}
	var formulas []*Expr
	if g.chance(80) {
		formulas = append(formulas, apply("distinct", Bool, g.domain...))
	} else if g.chance(70) {
		formulas = append(formulas, g.symmetrise(Not(equal(g.domain[0], g.domain[1]))))
	}
	for _, x := range g.constants[sort] {
		if g.chance(70) {
			formulas = append(formulas, g.amongDomain(x))
		}
	}
	g.constants[sort] = append(g.constants[sort], g.domain...)
	for range 1 + g.rand.IntN(4) {
		formulas = append(formulas, g.symmetrise(g.amongDomain(g.call(sort, 1+g.rand.IntN(2)))))
	}
	return formulas
}

func (g *Generator) amongDomain(x *Expr) *Expr {
	var choices []*Expr
	for _, member := range g.domain {
		choices = append(choices, equal(x, member))
	}
	return apply("or", Bool, choices...)
}

// symmetrise conjoins the images of a formula under the permutations of the
// domain. Now and then it leaves some out, so that the symmetry is only apparent.
func (g *Generator) symmetrise(formula *Expr) *Expr {
	images, seen := []*Expr{formula}, map[string]bool{formula.String(): true}
	for i := 0; i < len(images); i++ {
		for j := range len(g.domain) - 1 {
			image := swap(images[i], g.domain[j], g.domain[j+1])
			if text := image.String(); !seen[text] {
				seen[text], images = true, append(images, image)
			}
		}
	}
	if g.chance(3) {
		images = images[:1+g.rand.IntN(len(images))]
	}
	return connect("and", images)
}

func swap(e, a, b *Expr) *Expr {
	switch {
	case e == a:
		return b
	case e == b:
		return a
	case len(e.Args) == 0:
		return e
	}
	args := make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = swap(arg, a, b)
	}
	return e.with(args)
}

// allDifferentPreamble gives the integers about as many values as there are of
// them, and keeps them or their neighbours apart.
func (g *Generator) allDifferentPreamble() (formulas []*Expr) {
	xs := g.constants[Int]
	for _, x := range xs {
		formulas = append(formulas, apply(pick(g, "<=", "<=", "<"), Bool, number(pick(g, 0, 0, 0, -1), Int), x, number(len(xs)-g.rand.IntN(2), Int)))
	}
	for range 1 + g.rand.IntN(2) {
		args := slices.Clone(xs)
		for at, x := range args {
			args[at] = pick(g, x, x, x, apply("+", Int, x, number(g.rand.IntN(5)-2, Int)))
		}
		formulas = append(formulas, apply("distinct", Bool, append(args, g.number(Int))[:len(xs)+g.rand.IntN(2)]...))
	}
	return formulas
}

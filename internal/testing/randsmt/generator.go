package randsmt

import (
	"math/rand/v2"
	"slices"
	"strconv"
)

// A Generator makes formulas over one random vocabulary. They share atoms and
// terms, so that they constrain one another. Each generator draws its own
// proportions, as in Groce et al., "Swarm Testing".
type Generator struct {
	rand   *rand.Rand
	traits traits

	arraySorts  map[string]*Sort
	bitVecSorts map[int]*Sort
	sorts       []*Sort
	constants   map[*Sort][]*Expr
	functions   []function
	domain      []*Expr
	terms       map[*Sort][]*Expr // shallow terms, kept for reuse
	atoms       []*Expr
	preamble    []*Expr
	binders     int   // the quantifiers that are being made
	hidden      []int // the numerators of a point
	fresh       int   // the constants that were made for one occurrence

	scale      int // roughly the number of constants of a sort
	depth      int // of terms
	spread     int // numbers are mostly within ±spread
	unitShare  int // the percentage of assertions that are literals
	treeShare  int // the percentage of assertions that are not clauses
	iteShare   int
	equalShare int // the percentage of arithmetic atoms that are equations
	atomCount  int
	// valueShare is the percentage of terms that are numbers. If it is high, whole factors and conditions have no symbol.
	valueShare int
	// onceShare is the percentage of constants that are new, and so mostly unconstrained.
	onceShare int
}

type function struct {
	name   string
	domain []*Sort
	result *Sort
}

// New returns a generator whose output follows from its arguments.
func New(family Family, seed uint64) *Generator {
	g := &Generator{
		rand: rand.New(rand.NewPCG(seed, uint64(family.traits)<<8|uint64(len(family.Name)))), traits: family.traits,
		arraySorts: map[string]*Sort{}, bitVecSorts: map[int]*Sort{}, constants: map[*Sort][]*Expr{}, terms: map[*Sort][]*Expr{},
	}
	g.scale = pick(g, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8)
	g.depth = pick(g, 0, 1, 1, 1, 2, 2, 3)
	g.spread = pick(g, 1, 2, 3, 5, 12, 40)
	g.unitShare, g.treeShare = pick(g, 0, 10, 30, 90), pick(g, 0, 10, 50)
	g.iteShare, g.equalShare = pick(g, 0, 0, 5, 25), pick(g, 0, 15, 30, 60)
	g.atomCount = g.scale * pick(g, 3, 5, 10)
	g.valueShare, g.onceShare = pick(g, 10, 10, 10, 10, 10, 30, 60), pick(g, 0, 0, 0, 0, 0, 5, 25)
	if g.chance(6) && !g.has(symmetry|wideNumbers|conjunctive|bitVectors|quantifiers|products) {
		// Random 3-SAT over many atoms: enough search to restart and forget.
		g.scale, g.depth, g.unitShare, g.treeShare = 6+g.rand.IntN(6), min(g.depth, 1), 0, 0
		g.atomCount = 60 + g.rand.IntN(60)
	}
	if g.has(bitVectors) {
		g.scale, g.atomCount = min(g.scale, 4), min(g.atomCount, 20)
	}
	if g.has(quantifiers | products) {
		g.scale, g.atomCount, g.depth = min(g.scale, 3), min(g.atomCount, 10), min(max(g.depth, 1), 2)
	}
	if g.has(conjunctive) {
		g.unitShare, g.iteShare, g.atomCount = 90, 0, 4*g.scale
	}
	if g.has(slabs) {
		g.scale, g.spread = pick(g, 3, 3, 4, 4, 5, 6), pick(g, 4, 7, 12, 30)
	}
	if g.has(structure) {
		g.scale += 4
	}
	g.declare(family.sorts(g))
	switch {
	case g.has(symmetry):
		g.preamble = g.symmetricPreamble()
	case g.has(allDifferent):
		g.preamble = g.allDifferentPreamble()
	case g.has(lookups):
		g.preamble = g.lookupPreamble()
	case g.has(pseudoBoolean) || !g.has(slabs) && g.chance(35):
		g.preamble = g.box()
	}
	return g
}

func (g *Generator) has(t traits) bool { return g.traits&t != 0 }

func (g *Generator) chance(percent int) bool { return g.rand.IntN(100) < percent }

func pick[T any](g *Generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

func (g *Generator) declare(sorts []*Sort) {
	g.sorts = slices.DeleteFunc(slices.Clone(sorts), func(s *Sort) bool { return s == Bool })
	all := append([]*Sort{Bool}, g.sorts...)
	for i, sort := range all {
		count := max(2, g.scale-g.rand.IntN(2))
		switch {
		case g.constants[sort] != nil:
			continue
		case len(g.sorts) == 0:
			count = g.atomCount
		case sort.Index != nil:
			count = 1 + count/2
		}
		for j := range count {
			g.constants[sort] = append(g.constants[sort], &Expr{Symbol, "pxyab"[i:i+1] + strconv.Itoa(j), sort, nil})
		}
	}
	if !g.has(functions) {
		return
	}
	for _, result := range append(all, pick(g, all...)) {
		f := function{name: "f" + strconv.Itoa(len(g.functions)), result: result}
		for range pick(g, 1, 1, 1, 1, 2, 2, 3) {
			if len(g.sorts) == 0 || g.chance(10) {
				f.domain = append(f.domain, Bool)
			} else {
				f.domain = append(f.domain, pick(g, g.sorts...))
			}
		}
		g.functions = append(g.functions, f)
	}
}

// box bounds the numeric constants. Over the integers, narrow bounds make the
// theory non-convex.
func (g *Generator) box() []*Expr {
	var bounds []*Expr
	for _, x := range slices.Concat(g.constants[Int], g.constants[Real]) {
		low, high := 0, 1
		if !g.has(pseudoBoolean) || g.chance(5) {
			low = g.small()
			high = low + g.rand.IntN(2*g.spread+1)
		}
		if g.chance(92) {
			bounds = append(bounds, apply("<=", Bool, number(low, x.Sort), x))
		}
		if g.chance(92) {
			bounds = append(bounds, apply("<=", Bool, x, number(high, x.Sort)))
		}
	}
	return bounds
}

// Assertions returns so many formulas that they are usually unsatisfiable
// together. A random prefix of them is satisfiable about half of the time.
func (g *Generator) Assertions() []*Expr {
	formulas := slices.Clone(g.preamble)
	for range g.plenty() {
		formulas = append(formulas, g.Formula())
	}
	return formulas
}

// PreambleLen returns how many of the first assertions set the scene.
func (g *Generator) PreambleLen() int { return len(g.preamble) }

func (g *Generator) plenty() int {
	switch {
	case g.has(slabs):
		return 4 + 3*g.scale
	case g.has(symmetry):
		return 6 + 400/(10+g.unitShare)
	case g.unitShare == 0:
		return 5 * g.atomCount
	}
	return 4 + g.atomCount*40/(10+g.unitShare)
}

// Session gives run the commands of an incremental script, one by one. For a
// check, run reports whether the answer was unsat; the script then backs off,
// and so stays near the border between the two answers.
func (g *Generator) Session(run func(Command) (unsat bool)) {
	namedShare, assumingShare, pushShare := pick(g, 0, 0, 30, 100), pick(g, 0, 40, 90), pick(g, 0, 50, 90, 90)
	assert := func(formula *Expr) {
		verb := Assert
		if g.chance(namedShare) {
			verb = AssertNamed
		}
		run(Command{verb, []*Expr{formula}})
	}
	for _, formula := range g.preamble {
		assert(formula)
	}
	depth, batch := 0, 2+g.plenty()/5
	for range 4 + g.rand.IntN(16) {
		if g.chance(pushShare) {
			run(Command{Verb: Push})
			depth++
		}
		for range g.rand.IntN(batch) {
			assert(g.Formula())
		}
		var assumptions []*Expr
		for g.chance(assumingShare) && len(assumptions) < 8 {
			assumptions = append(assumptions, g.literal())
		}
		unsat := g.chance(85) && run(Command{Check, assumptions})
		if unsat && depth == 0 && len(assumptions) == 0 {
			return
		}
		if unsat {
			batch = 1 + (batch+1)/2
		}
		for pop := unsat || g.chance(15); pop && depth > 0; pop = g.chance(25) {
			run(Command{Verb: Pop})
			depth--
		}
	}
}

// Formula returns one more formula.
func (g *Generator) Formula() *Expr {
	var formula *Expr
	switch {
	case g.has(definitions) && g.chance(25) || g.unitShare > 0 && g.chance(2):
		x := pick(g, g.constants[g.anySort()]...)
		formula = equal(x, g.Term(x.Sort, g.depth+1))
	case g.has(pseudoBoolean) && g.chance(4):
		formula = g.cases()
	case g.has(slabs) && g.chance(90):
		formula = g.slab()
	case g.has(structure) && g.chance(25):
		formula = pick(g, g.diamond(), apply("distinct", Bool, g.several(3+g.rand.IntN(2), g.sorts[0], g.depth)...))
	case g.chance(g.unitShare):
		formula = g.literal()
	case g.chance(g.treeShare):
		formula = g.tree(1 + g.rand.IntN(3))
	default:
		formula = apply("or", Bool, g.literal(), g.literal(), g.literal())
	}
	if g.has(symmetry) {
		return g.symmetrise(formula)
	}
	return formula
}

func (g *Generator) literal() *Expr {
	i := g.rand.IntN(g.atomCount)
	if i >= len(g.atoms) {
		i, g.atoms = len(g.atoms), append(g.atoms, g.atom(g.depth))
	}
	if g.chance(50) {
		return Not(g.atoms[i])
	}
	return g.atoms[i]
}

func (g *Generator) tree(depth int) *Expr {
	if depth == 0 {
		return g.literal()
	}
	operator, count := pick(g, "and", "or", "or", "or", "=>", "xor", "=", "distinct", "ite", "not", "diamond"), pick(g, 2, 2, 2, 3)
	switch operator {
	case "diamond":
		return g.diamond()
	case "ite":
		count = 3
	case "not":
		count = 1
	}
	args := make([]*Expr, count)
	for i := range args {
		args[i] = g.tree(g.rand.IntN(depth))
	}
	return apply(operator, Bool, args...)
}

// slab confines a dense sum to a short range. All slabs hold one hidden real
// point, so that only integrality can refute them.
func (g *Generator) slab() *Expr {
	const denominator = 7
	sort, center := g.sorts[len(g.sorts)-1], 0
	var terms []*Expr
	for i, x := range slices.Concat(g.constants[Int], g.constants[Real]) {
		if i == len(g.hidden) {
			g.hidden = append(g.hidden, g.rand.IntN(4*denominator)-2*denominator)
		}
		if x.Sort != sort {
			x = apply("to_real", Real, x)
		}
		if k := g.small(); g.chance(80) || len(terms) == 0 {
			terms, center = append(terms, apply("*", sort, number(k, sort), x)), center+k*g.hidden[i]
		}
	}
	margin := func() int { return pick(g, 0, 1, 1, 2, g.spread/2, g.spread, 2*g.spread) }
	low, high := number(center/denominator-margin(), sort), number(center/denominator+margin(), sort)
	return apply(pick(g, "<=", "<=", "<=", "<"), Bool, low, connect("+", terms), high)
}

// cases lists the values of a constant for each choice of two Booleans. They
// are nearly always those of a weighted sum.
func (g *Generator) cases() *Expr {
	x, conditions := pick(g, g.constants[Int]...), g.several(2, Bool, 0)
	base, weights := g.rand.IntN(2), [2]int{g.small(), g.small()}
	var clauses []*Expr
	for choice := range 4 {
		value, clause := base, slices.Clone(conditions)
		for bit, weight := range weights {
			if choice>>bit&1 != 0 {
				value, clause[bit] = value+weight, Not(clause[bit])
			}
		}
		if g.chance(5) {
			value++
		}
		clauses = append(clauses, apply("or", Bool, append(clause, equal(x, number(value, Int)))...))
	}
	return apply("and", Bool, clauses[pick(g, 0, 0, 0, 0, 1):]...)
}

// diamond offers two paths of equations, usually between the same two terms.
func (g *Generator) diamond() *Expr {
	sort := g.anySort()
	from, to := g.Term(sort, 0), g.Term(sort, 0)
	path := func() *Expr {
		via := g.Term(sort, g.depth)
		if g.chance(15) {
			to = g.Term(sort, 0)
		}
		return apply("and", Bool, equal(from, via), equal(via, to))
	}
	return apply("or", Bool, path(), path())
}

func equal(x, y *Expr) *Expr { return apply("=", Bool, x, y) }

func connect(operator string, args []*Expr) *Expr {
	if len(args) == 1 {
		return args[0]
	}
	return apply(operator, args[0].Sort, args...)
}

package products

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// Loop invariants are mostly identities of polynomials, given some equations. No
// tangent proves those. So the true equations are solved for what they have
// linearly, and the solutions are put into the comparisons: a Gröbner basis with
// reduction, but without the pairs that would complete it.

const (
	mostEquations         = 300
	mostSubstitutionSteps = 20_000
	mostIdentities        = 20 // lemmas in one final check
)

// An equation says that a sum is zero if a true formula is.
type equation struct{ sum, premise term.ID }

// A reduct equals some term, given the premises.
type reduct struct {
	x        term.ID
	premises []term.ID // sorted
	products []int     // likewise: the positions of those that were multiplied out, if a proof is wanted
}

// given returns r with the premises of another.
func (r reduct) given(other reduct) reduct {
	return reduct{r.x, union(r.premises, other.premises), union(r.products, other.products)}
}

// assuming returns a term with one more premise than r has.
func (r reduct) assuming(premise, x term.ID) reduct {
	return reduct{x: x, premises: []term.ID{premise}}.given(r)
}

type substitution struct {
	*solver
	degrees   map[term.ID]int    // the highest of each factor in a product
	solutions map[term.ID]reduct // by a leaf that is no product
	rows      []reduct           // zero, and each without the last leaves of those before it
	reducts   map[term.ID]reduct // under the present solutions
	products  []engine.Product
	steps     int
}

// substitute waits twice as long after each attempt that finds nothing.
func (s *solver) substitute(facts []fact) {
	if s.rounds < s.nextSubstitution {
		return
	}
	u := substitution{solver: s, degrees: map[term.ID]int{}, solutions: map[term.ID]reduct{}, reducts: map[term.ID]reduct{}}
	for _, x := range s.nonlinear {
		for _, factor := range s.factors(x) {
			u.degrees[factor] = max(u.degrees[factor], len(s.factors(x)))
		}
	}
	var unsolved []equation
	for _, e := range s.nearProducts(s.equations(facts)) {
		if !u.solve(e) {
			unsolved = append(unsolved, e)
		}
	}
	for _, e := range unsolved {
		if row := u.eliminateRows(u.reduce(e.sum)); s.Terms.Kind(row.x) != term.Number {
			u.rows = append(u.rows, row.assuming(e.premise, row.x))
		}
	}
	before := s.lemmas
	u.checkDisequalities()
	for _, f := range facts {
		if s.lemmas < before+mostIdentities {
			u.checkIdentity(f.sum.x)
		}
	}
	if s.substitutionPause = 2*s.substitutionPause + 1; s.lemmas > before {
		s.substitutionPause = 0
	}
	s.nextSubstitution = s.rounds + s.substitutionPause
}

// equations lists those of the E-graph, and then those among the facts.
func (s *solver) equations(facts []fact) (equations []equation) {
	t, graph := s.Terms, s.Graph()
	firsts := map[engine.Node]term.ID{}
	for _, x := range s.Formulas.Relevant() {
		n := s.Formulas.NodeOf(x)
		if n == engine.NoNode || !t.Sort(x).IsNumeric() {
			continue
		}
		first, isKnown := firsts[graph.Root(n)]
		if isKnown {
			equations = append(equations, equation{s.difference(x, first), t.Eq(x, first)})
		}
		if !isKnown || t.Kind(x) == term.Number {
			firsts[graph.Root(n)] = x
		}
	}
	for _, f := range facts {
		if f.equalIf != term.None {
			equations = append(equations, equation{f.sum.x, f.equalIf})
		}
	}
	return equations
}

// nearProducts keeps the equations that shared leaves link to a product, the shortest first.
func (s *solver) nearProducts(equations []equation) (near []equation) {
	byLeaf := map[term.ID][]int{}
	for at, e := range equations {
		for _, leaf := range s.leaves(e.sum) {
			byLeaf[leaf] = append(byLeaf[leaf], at)
		}
	}
	isTaken := make([]bool, len(equations))
	var queue []term.ID
	for _, x := range s.nonlinear {
		if s.Formulas.IsRelevant(x) {
			queue = append(append(queue, x), s.factors(x)...)
		}
	}
	for ; len(queue) > 0 && len(near) < mostEquations; queue = queue[1:] {
		for _, at := range byLeaf[queue[0]] {
			if !isTaken[at] {
				isTaken[at], near, queue = true, append(near, equations[at]), append(queue, s.leaves(equations[at].sum)...)
			}
		}
	}
	slices.SortStableFunc(near, func(a, b equation) int { return len(s.leaves(a.sum)) - len(s.leaves(b.sum)) })
	return near
}

// solve reports false if an equation says something, but has no leaf to be solved for.
// It spares the factors of the highest products, in which all else is best expressed.
func (u *substitution) solve(e equation) bool {
	t, r := u.Terms, u.reduce(e.sum)
	leaves := u.leaves(r.x)
	pivots := slices.DeleteFunc(slices.Clone(leaves), func(leaf term.ID) bool {
		return t.Kind(leaf) == term.Mul || slices.ContainsFunc(leaves, func(other term.ID) bool { return other != leaf && u.mayHaveFactor(other, leaf) })
	})
	if len(pivots) == 0 {
		return len(leaves) == 0
	}
	pivot := slices.MinFunc(pivots, func(a, b term.ID) int { return cmp.Or(u.degrees[a]-u.degrees[b], int(b-a)) })
	if len(leaves) == 2 {
		other := leaves[0] ^ leaves[1] ^ pivot
		u.degrees[other] = max(u.degrees[other], u.degrees[pivot])
	}
	u.solutions[pivot] = r.assuming(e.premise, u.without(pivot, pivot, r.x))
	clear(u.reducts)
	return true
}

// mayHaveFactor is true of any product that was too large to be multiplied out.
func (s *solver) mayHaveFactor(x, factor term.ID) bool {
	return slices.ContainsFunc(s.factors(x), func(own term.ID) bool {
		return own == factor || s.Terms.Kind(own) == term.Linear || s.Terms.Kind(own) == term.Mul
	})
}

// reduce leaves terms as they are once the steps are spent.
func (u *substitution) reduce(x term.ID) reduct {
	t := u.Terms
	r, isKnown := u.reducts[x]
	if isKnown {
		return r
	}
	solution, isSolved := u.solutions[x]
	switch u.steps++; {
	case u.steps > mostSubstitutionSteps || u.Env.Stopped():
		return reduct{x: x}
	case isSolved:
		r = u.reduce(solution.x).given(solution)
	case t.Kind(x) == term.Linear || t.Kind(x) == term.Mul:
		args := slices.Clone(t.Args(x))
		for at, arg := range args {
			part := u.reduce(arg)
			args[at], r = part.x, r.given(part)
		}
		if t.Kind(x) == term.Mul {
			r.x = u.Formulas.Normal(t.Make(term.Mul, max(t.Sort(args[0]), t.Sort(args[1])), args...))
			if r.x != x && engine.IsProving(u.Core) {
				r.products = append(r.products, len(u.products))
				u.products = append(u.products, engine.Product{Left: args[0], Right: args[1], Whole: r.x, Like: x})
			}
		} else {
			r.x = u.Formulas.Normal(t.Linear(term.Real, append([]num.Rat{t.Value(x)}, t.Coefficients(x)...), args))
		}
	default:
		r.x = x
	}
	u.reducts[x] = r
	return r
}

// eliminateRows is Gaussian elimination, with the products for variables.
func (u *substitution) eliminateRows(r reduct) reduct {
	for _, row := range u.rows {
		if pivot := slices.Max(u.leaves(row.x)); slices.Contains(u.leaves(r.x), pivot) {
			r.x = u.without(pivot, r.x, row.x)
			r = r.given(row)
		}
	}
	return r
}

// checkDisequalities refutes those whose sides have one reduct.
func (u *substitution) checkDisequalities() {
	t := u.Terms
	for _, x := range u.Formulas.Relevant() {
		if args := t.Args(x); t.Kind(x) == term.Eq && t.Sort(args[0]).IsNumeric() && u.Formulas.Truth(x) == theory.False {
			if r := u.eliminateRows(u.reduce(u.difference(args[0], args[1]))); t.Kind(r.x) == term.Number && t.Value(r.x).IsZero() {
				u.conclude(r, x)
			}
		}
	}
}

// checkIdentity equates a sum with its reduct, if that has another value and no new product.
func (u *substitution) checkIdentity(sum term.ID) {
	r := u.eliminateRows(u.reduce(sum))
	if gap, hasValue := u.quantity(u.difference(sum, r.x)); hasValue && gap.sign() != 0 {
		u.conclude(r, u.hasSign(gap.x, 0))
	}
}

// conclude adds the lemma that the premises of a reduct imply a formula.
func (u *substitution) conclude(r reduct, formula term.ID) {
	why := engine.Certificate{Rule: engine.ByProducts}
	for _, at := range r.products {
		why.Products = append(why.Products, u.products[at])
	}
	u.addClause(why, u.Terms.And(r.premises...).Not(), formula)
}

// without adds to x the multiple of a sum that cancels a leaf.
func (s *solver) without(leaf, x, sum term.ID) term.ID {
	factor := s.weight(x, leaf).Div(s.weight(sum, leaf)).Neg()
	return s.Formulas.Normal(s.Terms.Linear(term.Real, []num.Rat{{}, num.One(), factor}, []term.ID{x, sum}))
}

func (s *solver) weight(sum, leaf term.ID) num.Rat {
	if sum == leaf {
		return num.One()
	}
	return s.Terms.Coefficients(sum)[slices.Index(s.Terms.Args(sum), leaf)]
}

func union[T cmp.Ordered](a, b []T) []T {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

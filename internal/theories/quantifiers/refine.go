package quantifiers

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

const (
	mostCounterexamples = 10        // in one refinement
	mostTuples          = 100       // that are enumerated for a quantifier in one refinement
	mostRefined         = 3000      // instances in one check, after the first refinement
	mostModelTerms      = 1_000_000 // that checking models may make in one check
)

// A refiner instantiates quantifiers without their triggers.
type refiner struct {
	*solver
	evaluator *model.Evaluator
	pools     map[term.Sort][]term.ID // a relevant term of each class, early generations first
	indices   map[term.Sort]*valueIndex
}

// A valueIndex finds the terms of one sort by their values.
type valueIndex struct {
	terms map[term.ID]term.ID
	next  node // it has the pool, and the classes before this node
}

func (s *solver) Refine(e *model.Evaluator) theory.Verdict {
	if s.madeByMatching == 0 {
		s.madeByMatching = s.made
	}
	if s.made >= min(mostInstances, s.madeByMatching+mostRefined) {
		return theory.GiveUp
	}
	r := refiner{solver: s, evaluator: e, indices: map[term.Sort]*valueIndex{}}
	r.fillPools()
	before, verdict := len(s.instances), theory.Consistent
	for turn := 0; turn < len(s.active) && !s.Env.Stopped(); turn++ {
		q := s.active[(turn+s.nextChecked)%len(s.active)]
		if len(s.instances)-before >= mostCounterexamples || s.modelTerms > mostModelTerms {
			s.nextChecked, verdict = s.nextChecked+turn, theory.Continue
			break
		}
		if q.formula != term.True && !r.check(q) {
			verdict = theory.Continue
		}
	}
	for _, q := range s.active {
		if verdict != theory.Consistent && q.formula != term.True && !q.isRecursive && !s.Env.Stopped() {
			r.enumerate(q)
		}
	}
	return verdict
}

func (r *refiner) fillPools() {
	relevant := slices.Clone(r.Formulas.Relevant())
	slices.SortStableFunc(relevant, func(a, b term.ID) int { return cmp.Compare(r.generationOf(a), r.generationOf(b)) })
	r.pools = map[term.Sort][]term.ID{term.Bool: {term.True, term.False}}
	isPooled := map[node]bool{}
	for _, x := range relevant {
		sort, n := r.Terms.Sort(x), r.Formulas.NodeOf(x)
		switch {
		case sort == term.Bool || n == engine.NoNode && !r.Terms.IsConstant(x):
		case n == engine.NoNode:
			r.pools[sort] = append(r.pools[sort], x)
		case !isPooled[r.graph.Root(n)]:
			isPooled[r.graph.Root(n)], r.pools[sort] = true, append(r.pools[sort], x)
		}
	}
}

// pool is never empty.
func (r *refiner) pool(sort term.Sort) []term.ID {
	if len(r.pools[sort]) == 0 && r.Terms.InvolvesUninterpreted(sort) {
		r.pools[sort] = []term.ID{r.Terms.FreshConstant(sort)}
	} else if len(r.pools[sort]) == 0 {
		r.pools[sort] = []term.ID{r.Terms.Default(sort)}
	}
	return r.pools[sort]
}

// check reports whether a quantifier is true in the model, and else adds an instance that is not.
func (r *refiner) check(q *quantifier) bool {
	terms := r.Terms.Len()
	v := r.completion.decide(q.formula, r.evaluator)
	if v.counterexample != nil && !q.isRecursive {
		binding := slices.Clone(v.counterexample)
		// Numbers come last. Their bounds are made of the other values, and an Element in a lemma would differ from all others for good.
		for _, isNumeric := range [...]bool{false, true} {
			for at, variable := range q.Variables {
				if r.Terms.Sort(variable).IsNumeric() == isNumeric {
					binding[at] = r.generalise(q, binding, at)
				}
			}
		}
		if !slices.Contains(binding, term.None) {
			r.add(q, binding)
		}
	}
	r.modelTerms += r.Terms.Len() - terms
	return v.truth == theory.True
}

// generalise returns a term to stand for one value of a counterexample. A number
// by itself rules out little, so it tries the bounds that the body sets, as in
// virtual substitution (Loos and Weispfenning, "Applying Linear Quantifier Elimination").
func (r *refiner) generalise(q *quantifier, binding []term.ID, at int) term.ID {
	value := binding[at]
	if !q.body.uses[at] || slices.Contains(binding, term.None) {
		return term.True
	}
	if r.Terms.Sort(value).IsNumeric() && len(q.triggers) == 0 {
		for _, bound := range r.bounds(q, binding, at) {
			binding[at] = bound
			if r.evaluator.Eval(r.Terms.Instance(&r.walk, q.Body, q.Variables, binding)) == term.False {
				return bound
			}
		}
	}
	return r.termWithValue(value)
}

func (r *refiner) bounds(q *quantifier, binding []term.ID, at int) (bounds []term.ID) {
	const mostBounds = 8
	t, variable := r.Terms, q.Variables[at]
	sort := t.Sort(variable)
	for _, step := range q.body.steps {
		if step.isGround || step.kind != term.Le && step.kind != term.Ge && step.kind != term.Eq || len(bounds) == mostBounds {
			continue
		}
		if solution := r.solution(step.x, variable); solution != term.None {
			bounds = append(bounds, r.Formulas.Normal(t.Instance(&r.walk, solution, q.Variables, binding)))
		}
	}
	exact := slices.Clone(bounds)
	for position, bound := range exact {
		bounds = append(bounds, t.Affine(sort, num.One(), bound, num.One()), t.Affine(sort, num.One(), bound, num.Int(-1)))
		for _, other := range exact[:position] {
			if half := num.Frac(1, 2); sort == term.Real {
				bounds = append(bounds, t.Linear(sort, []num.Rat{{}, half, half}, []term.ID{bound, other}))
			}
		}
	}
	return bounds
}

// termWithValue prefers a relevant term, and returns None if no term can have the value.
func (r *refiner) termWithValue(value term.ID) term.ID {
	sort := r.Terms.Sort(value)
	index := r.indices[sort]
	if index == nil {
		index = &valueIndex{terms: map[term.ID]term.ID{}}
		r.indices[sort] = index
		for _, x := range slices.Backward(r.pool(sort)) {
			index.terms[r.evaluator.Eval(x)] = x
		}
	}
	if x, isKnown := index.terms[value]; isKnown {
		return x
	}
	if !r.Terms.InvolvesUninterpreted(sort) {
		return value
	}
	for ; int(index.next) < r.graph.Len(); index.next++ {
		if n := index.next; r.graph.Root(n) == n && r.Nodes.SortOf(n) == sort {
			x := r.Nodes.TermOf(n)
			found := r.evaluator.Eval(x)
			if _, isKnown := index.terms[found]; !isKnown {
				index.terms[found] = x
			}
			if found == value {
				return x
			}
		}
	}
	return term.None
}

// add reports whether the instance is new, or was not relied on.
func (r *refiner) add(q *quantifier, binding []term.ID) bool {
	var generation int32
	for at, x := range binding {
		binding[at] = r.Formulas.Normal(x)
		generation = max(generation, r.generationOf(binding[at]))
	}
	key := r.keyOf(q, binding)
	if at, isKnown := r.byClasses[key]; isKnown && at >= 0 && (r.instances[at].isRelied || int(at) >= r.encoded) {
		return false
	}
	r.byClasses[key] = int32(len(r.instances))
	r.instantiate(q, binding, nil, generation+1)
	return true
}

// enumerate adds the first instance over the pools that is neither known nor true
// (Reynolds, Barbosa and Fontaine, "Revisiting Enumerative Instantiation").
func (r *refiner) enumerate(q *quantifier) {
	binding, budget := make([]term.ID, len(q.Variables)), mostTuples
	// fill tries the tuples whose places in the pools add up to a sum.
	var fill func(at, sum int) (isDone bool)
	fill = func(at, sum int) bool {
		if at == len(binding) {
			budget--
			return budget < 0 || sum == 0 && r.evaluate(q, binding) != engine.TrueNode && r.add(q, binding)
		}
		pool := []term.ID{term.True}
		if q.body.uses[at] {
			pool = r.pool(r.Terms.Sort(q.Variables[at]))
		}
		for place := min(sum, len(pool)-1); place >= 0; place-- {
			if binding[at] = pool[place]; fill(at+1, sum-place) {
				return true
			}
			if at == len(binding)-1 {
				break
			}
		}
		return false
	}
	for sum := 0; !fill(0, sum); sum++ {
	}
}

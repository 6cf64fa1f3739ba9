package randsmt

import "slices"

func undecidableFamilies() []Family {
	u := &Sort{Text: "U"}
	numeric := func(g *Generator) []*Sort {
		return pick(g, []*Sort{Int}, []*Sort{Int}, []*Sort{Real}, []*Sort{Int, Real})
	}
	return []Family{
		{"Products", products, numeric},
		{"Quotients", products | division | zeroDivisors | functions, numeric},
		{"UF", quantifiers | functions, func(*Generator) []*Sort { return []*Sort{u} }},
		{"LIRA", quantifiers | division, numeric},
		{"UFLIA", quantifiers | functions | definitions, func(g *Generator) []*Sort { return []*Sort{Int, u}[:1+g.rand.IntN(2)] }},
		{"AUFLIA", quantifiers | functions | constArrays, func(g *Generator) []*Sort { return g.arraysOver(pick(g, Int, Int, u), pick(g, Int, Bool)) }},
		{"UFBV", quantifiers | functions | bitVectors, func(g *Generator) []*Sort { return []*Sort{g.bitVecSort(pick(g, 1, 2, 3, 16))} }},
		{"WordsAsIntegers", quantifiers | products | functions | bitVectors, func(g *Generator) []*Sort { return []*Sort{g.bitVecSort(pick(g, 2, 4, 32)), Int} }},
		{"Everything", quantifiers | products | functions | zeroDivisors | division | definitions, func(g *Generator) []*Sort {
			sorts := g.datatypes(pick(g, Int, Int, Real, u))
			return append(sorts, g.arraySort(sorts[2], pick(g, sorts...)))
		}},
	}
}

// IsDecidable reports that the problem has neither quantifiers nor products.
func (g *Generator) IsDecidable() bool { return !g.has(quantifiers | products) }

// quantified binds some constants of a formula, so every variable shadows a constant, and often another variable.
func (g *Generator) quantified(depth int) *Expr {
	g.binders++
	defer func() { g.binders-- }()
	body := connect(pick(g, "or", "or", "or", "and", "=>", "="), []*Expr{g.atom(depth), Not(g.atom(depth)), g.atom(depth)}[g.rand.IntN(3):])
	head := pick(g, "forall", "forall", "exists")
	if f := g.call(g.anySort(), 0); len(f.Args) > 0 && g.chance(15) {
		body = equal(f, g.Term(f.Sort, depth+1))
		return bind("forall", body, f.Args)
	}
	constants := body.constants(nil)
	g.rand.Shuffle(len(constants), func(i, j int) { constants[i], constants[j] = constants[j], constants[i] })
	return bind(head, body, constants[:min(len(constants), pick(g, 1, 1, 2, 3))])
}

func bind(head string, body *Expr, terms []*Expr) *Expr {
	e := &Expr{Quantifier, head, Bool, []*Expr{body}}
	for _, x := range terms {
		if x.Kind == Symbol && len(x.Args) == 0 && !slices.Contains(e.Args[1:], x) {
			e.Args = append(e.Args, x)
		}
	}
	if len(e.Args) == 1 {
		return body
	}
	return e
}

func (e *Expr) constants(found []*Expr) []*Expr {
	if e.Kind == Symbol && len(e.Args) == 0 && !slices.Contains(found, e) {
		return append(found, e)
	}
	for _, arg := range e.Args {
		found = arg.constants(found)
	}
	return found
}

func (g *Generator) product(x *Expr, depth int) *Expr {
	y := pick(g, x, g.Term(x.Sort, depth), g.Term(x.Sort, depth))
	switch {
	case !g.has(division) || g.chance(50):
		return apply("*", x.Sort, x, y)
	case x.Sort == Int:
		return apply(pick(g, "div", "mod"), Int, x, y)
	}
	return apply("/", Real, x, y)
}

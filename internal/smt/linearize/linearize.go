// Package linearize spells products and divisions linearly, where a factor or
// the divisor has few values: it is an ite of numbers, or an assertion fixes it.
//
// If t is 2 or 3, then t·y is ite(t = 2, 2·y, 3·y). What rests on an assertion is
// also made a premise of the result. So the result follows from the original
// formula alone, whichever assertions a core or a pop leaves out, and is
// equivalent to it wherever they hold. They do hold in every model, since only
// linear conjuncts fix anything, and those are kept as they are.
package linearize

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Equations indexes what a stack of assertions equates, once a product needs
// that. The zero value is ready for use.
type Equations struct {
	others  map[term.ID][]term.ID // the terms that each is equated with
	log     []entry
	indexed int                 // assertions
	known   map[term.ID]term.ID // results so far
}

type entry struct {
	position int // of the assertion
	side     term.ID
}

// Truncate forgets all but the first assertions, and every term of the others.
func (e *Equations) Truncate(count int) {
	e.known = nil
	e.unindex(count)
}

func (e *Equations) unindex(count int) {
	for len(e.log) > 0 && e.log[len(e.log)-1].position >= count {
		side := flat.Pop(&e.log).side
		if others := e.others[side]; len(others) > 1 {
			e.others[side] = others[:len(others)-1]
		} else {
			delete(e.others, side)
		}
	}
	e.indexed = min(e.indexed, count)
}

// add indexes the next assertion, and returns its linear conjuncts.
func (e *Equations) add(terms *term.Table, formula term.ID) []term.ID {
	linear := slices.DeleteFunc(rewrite.Conjuncts(terms, []term.ID{formula}), func(x term.ID) bool { return isNonlinear(terms, x) })
	for _, x := range linear {
		sides := terms.Args(x)
		if x.Negated() || terms.Kind(x) != term.Eq || !terms.Sort(sides[0]).IsNumeric() {
			continue
		}
		if e.others == nil {
			e.others = map[term.ID][]term.ID{}
		}
		for at, side := range sides {
			if terms.Kind(side) == term.ToReal {
				side = terms.Args(side)[0]
			}
			if terms.Kind(side) != term.Number {
				e.others[side], e.log = append(e.others[side], sides[1-at]), append(e.log, entry{e.indexed, side})
			}
		}
	}
	e.indexed++
	return linear
}

func isNonlinear(terms *term.Table, x term.ID) bool { return terms.Features(x)&term.HasNonlinear != 0 }

// Linear returns a linear term that equals x wherever the assertions hold, and
// whether there is one. If x is a formula, it implies the result.
func (e *Equations) Linear(terms *term.Table, assertions []term.ID, x term.ID) (term.ID, bool) {
	if !isNonlinear(terms, x) {
		return x, true
	}
	linear, ok := e.known[x]
	if ok {
		return linear, true
	}
	if linear, ok = e.spell(terms, assertions, x); ok {
		if e.known == nil {
			e.known = map[term.ID]term.ID{}
		}
		e.known[x] = linear
	}
	return linear, ok
}

func (e *Equations) spell(terms *term.Table, assertions []term.ID, x term.ID) (term.ID, bool) {
	for e.indexed < len(assertions) {
		e.add(terms, assertions[e.indexed])
	}
	var kept []term.ID
	isFormula := terms.Sort(x) == term.Bool
	if isFormula {
		kept = e.add(terms, x)
		defer e.unindex(len(assertions))
	}
	p := pass{terms: terms, finder: finder{terms: terms, equations: e}, images: map[term.ID]term.ID{}}
	linear, ok := p.replace(x)
	switch {
	case !ok:
		return x, false
	case !isFormula || len(p.premises) == 0:
		return linear, true
	}
	slices.Sort(p.premises)
	linear = terms.Make(term.Implies, term.Bool, append(slices.Compact(p.premises), linear)...)
	if len(kept) > 0 {
		linear = terms.Make(term.And, term.Bool, append(kept, linear)...)
	}
	return linear, true
}

// mostNodes bounds the terms above the products of one formula, since nothing can stop a pass.
const mostNodes = 1 << 17

// A pass replaces the products and divisions of one term.
type pass struct {
	terms *term.Table
	finder
	images   map[term.ID]term.ID
	premises []term.ID
}

func (p *pass) image(x term.ID) (image term.ID, known bool) {
	if !isNonlinear(p.terms, x) {
		return x, true
	}
	image, known = p.images[x.Positive()]
	return image.NotIf(x.Negated()), known
}

func (p *pass) replace(root term.ID) (term.ID, bool) {
	for stack := []term.ID{root}; len(stack) > 0; {
		height, x := len(stack), stack[len(stack)-1].Positive()
		if _, known := p.image(x); known {
			flat.Pop(&stack)
			continue
		}
		args := slices.Clone(p.terms.Args(x))
		for at, arg := range args {
			var known bool
			if args[at], known = p.image(arg); !known {
				stack = append(stack, arg)
			}
		}
		if len(stack) > height {
			continue
		}
		if p.images[x] = p.node(x, args); p.images[x] == term.None || len(p.images) > mostNodes {
			return term.None, false
		}
	}
	return p.image(root)
}

// node returns x's operator over linear arguments as a linear term, or term.None.
func (p *pass) node(x term.ID, args []term.ID) term.ID {
	kind, sort := p.terms.Kind(x), p.terms.Sort(x)
	switch {
	case kind == term.Mul:
		return p.product(sort, p.terms.Args(x), args)
	case (kind == term.Div || kind == term.IntDiv || kind == term.Mod) && !p.terms.Folds(args[1]):
		return p.byCases(args[1], p.valuesOf(p.terms.Args(x)[1]), func(divisor term.ID) term.ID {
			return p.terms.Make(kind, sort, args[0], divisor)
		})
	}
	return p.terms.WithArgs(x, args)
}

// product splits on every unknown factor but the one with the most values.
func (p *pass) product(sort term.Sort, originals, factors []term.ID) term.ID {
	type split struct {
		factor term.ID
		values valueSet
	}
	var splits []split
	var rest []term.ID
	for at, factor := range factors {
		if !p.terms.Folds(factor) {
			splits = append(splits, split{factor, p.valuesOf(originals[at])})
		} else {
			rest = append(rest, factor)
		}
	}
	slices.SortStableFunc(splits, func(a, b split) int { return b.values.cost() - a.values.cost() })
	if len(splits) > 0 {
		rest, splits = append(rest, splits[0].factor), splits[1:]
	}
	product := rest[0]
	if len(rest) > 1 {
		product = p.terms.Make(term.Mul, sort, rest...)
	}
	for i := 0; i < len(splits) && product != term.None; i++ {
		product = p.byCases(splits[i].factor, splits[i].values, func(k term.ID) term.ID {
			return p.terms.Make(term.Mul, sort, k, product)
		})
	}
	return product
}

// byCases chooses among a term for each value of x. It returns term.None if those are unknown.
func (p *pass) byCases(x term.ID, values valueSet, at func(number term.ID) term.ID) term.ID {
	result := term.None
	var tests []term.ID
	for _, value := range values.numbers {
		number := p.terms.Number(value, p.terms.Sort(x))
		test, then := p.terms.Make(term.Eq, term.Bool, x, number), at(number)
		if tests = append(tests, test); result != term.None {
			then = p.terms.Make(term.Ite, p.terms.Sort(then), test, then, result)
		}
		result = then
	}
	switch {
	case !values.isAsserted || len(tests) == 0:
	case len(tests) == 1:
		p.premises = append(p.premises, tests[0])
	default:
		p.premises = append(p.premises, p.terms.Make(term.Or, term.Bool, tests...))
	}
	return result
}

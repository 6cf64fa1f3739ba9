package prove

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/oracle"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

// Recursion is proved by induction on the depth of calls: what is claimed of a
// call may be assumed of all calls that it makes. The claim is that two
// counterparts are equivalent (Godlin and Strichman, "Inference rules for proving
// the equivalence of recursive procedures", 2008), or else a contract.

// A contract is a linear relation among the arguments and results of a recursive
// function on integers, or of one on each side when their parameters of the
// same name are equal.
type contract struct {
	funcs    [2]*ir.Func
	relation *relation
}

// recursive lists the recursive functions that one side reaches.
func recursive(p *pair.Pair, side int) []*ir.Func {
	return slices.DeleteFunc(slices.Clone(p.Footprints[side].Funcs), func(f *ir.Func) bool { return !f.Footprint().Recursive })
}

// counterparts pairs the recursive functions that the sides reach: by name, and the rest by type.
func counterparts(p *pair.Pair) (both [][2]*ir.Func) {
	first, second := recursive(p, pair.Old), recursive(p, pair.New)
	for _, alike := range []func(f, g *ir.Func) bool{func(f, g *ir.Func) bool { return f.Name == g.Name }, pair.Matches} {
		first = slices.DeleteFunc(first, func(f *ir.Func) bool {
			i := slices.IndexFunc(second, func(g *ir.Func) bool { return alike(f, g) })
			if i >= 0 {
				both = append(both, [2]*ir.Func{f, second[i]})
				second = slices.Delete(second, i, i+1)
			}
			return i >= 0
		})
	}
	return both
}

// coupled returns the greatest set of counterparts that it can prove equivalent on
// the assumption that they all are. The compared function is left to the caller.
func (a *attempt) coupled(plan symbolic.Plan) map[*ir.Func]string {
	var helpers []*comparison
	plan.Coupled, plan.Case = map[*ir.Func]string{}, nil
	for _, funcs := range counterparts(a.pair) {
		if plan.Abstract && a.layout.Abstracts(funcs[pair.Old]) {
			continue
		}
		if funcs != a.pair.Funcs || a.pair.Conditional() { // a recursive call need not meet the precondition
			helper := a.helper(a.ctx, funcs)
			if helper == nil {
				continue
			}
			helpers = append(helpers, helper)
		}
		plan.Coupled[funcs[pair.Old]], plan.Coupled[funcs[pair.New]] = funcs[pair.Old].Name, funcs[pair.Old].Name
	}
	for i := 0; i < len(helpers); i++ {
		if funcs := helpers[i].pair.Funcs; plan.Coupled[funcs[pair.Old]] != "" && !a.prove(helpers[i], plan) {
			plan.Coupled[funcs[pair.Old]], plan.Coupled[funcs[pair.New]], i = "", "", -1
		}
	}
	return plan.Coupled
}

func isArithmetic(f *ir.Func) bool {
	footprint := f.Footprint()
	return f.Result.Kind.IsInteger() && !footprint.Prints && !footprint.Exits && !footprint.Untyped &&
		!slices.ContainsFunc(footprint.Globals, func(v *ir.Var) bool { return !v.IsConstant() }) &&
		!slices.ContainsFunc(f.Params, func(v *ir.Var) bool { return !v.Type.Kind.IsInteger() })
}

// findContracts proves what it can of each recursive function, and of counterparts of different types.
func (a *attempt) findContracts() {
	var all [][2]*ir.Func
	if a.layout.Flat { // the arguments of a call then include all of memory
		return
	}
	for side := range a.pair.Funcs {
		for _, f := range recursive(a.pair, side) {
			var funcs [2]*ir.Func
			funcs[side] = f
			all = append(all, funcs)
		}
	}
	for _, funcs := range counterparts(a.pair) {
		if !pair.Matches(funcs[pair.Old], funcs[pair.New]) {
			all = append(all, funcs)
		}
	}
	for _, funcs := range all {
		if !slices.ContainsFunc(funcs[:], func(f *ir.Func) bool { return f != nil && !isArithmetic(f) }) {
			a.findContract(contract{funcs: funcs})
		}
	}
}

func (a *attempt) findContract(c contract) {
	funcs, programs := c.funcs, a.pair.Programs
	for side, f := range c.funcs {
		if f == nil {
			funcs[side], programs[side] = funcs[1-side], programs[1-side]
		}
	}
	p := pair.Make(programs, funcs, a.pair.Options)
	c.guess(p)
	var roots [2]symbolic.Call
	var calls [2][]symbolic.Call
	var assumptions []*node
	for side, f := range c.funcs {
		if f == nil {
			continue
		}
		execution, err := a.world.Execute(a.ctx, p, side, symbolic.Plan{})
		if err != nil {
			a.stale = a.stale || errors.Is(err, symbolic.ErrLayout)
			return
		}
		roots[side], calls[side] = execution.Root, execution.Calls
		assumptions = append(assumptions, execution.Assumptions...)
	}
	for a.tighten(c.relation, columnsOf(roots), func(claim *node) (sooth.Result, *oracle.Model) {
		return a.lemma(oracle.Query{
			Purpose: "a recursive function keeps a contract", Goal: a.world.Not(claim),
			Assumptions: append(c.facts(a.world.Builder, calls), assumptions...), Refinements: 2,
		})
	}) {
		if a.ctx.Err() != nil {
			return
		}
	}
	a.contracts = append(a.contracts, c)
}

func columnsOf(calls [2]symbolic.Call) []*node {
	return slices.Concat(calls[0].Result, calls[0].Args, calls[1].Result, calls[1].Args)
}

// guess runs the functions on small numbers.
func (c *contract) guess(p *pair.Pair) {
	columns := 0
	for _, f := range c.funcs {
		if f != nil {
			columns += 1 + len(f.Params)
		}
	}
	var bounds []bound
	for j := -1; j < columns && !c.isJoint(); j++ {
		if j != 0 {
			bounds = append(bounds, comparisons(0, j, 0)...)
		}
	}
	c.relation = newRelation(columns, bounds)
	random, setup := rand.New(rand.NewPCG(1, 2)), p.Setup(20_000)
	for range 40 {
		inputs := &interp.Inputs{Fill: func(place interp.Place) interp.Value {
			return interp.Value{Bits: place.Kind.Wrap(random.Int64N(14) - 3)}
		}}
		var point []number
		for side, f := range c.funcs {
			if f == nil {
				continue
			}
			if run := interp.Execute(setup, inputs, p.Calls(side, nil)...); run.Finished() {
				point = append(point, formula.FromInt(f.Result.Kind.Big(run.Result[0].Bits)))
			}
			for i, param := range f.Params {
				k := param.Type.Kind
				point = append(point, formula.FromInt(k.Big(inputs.Values[interp.Place{Kind: k, Name: p.NamesOf(side)[i]}].Bits)))
			}
		}
		if len(point) == columns {
			c.relation.add(point)
		}
	}
}

func (c *contract) isJoint() bool { return c.funcs[pair.Old] != nil && c.funcs[pair.New] != nil }

// facts returns what the contract says of some calls.
func (c *contract) facts(b *formula.Builder, calls [2][]symbolic.Call) (facts []*node) {
	for side, f := range c.funcs {
		calls[side] = slices.DeleteFunc(slices.Clone(calls[side]), func(call symbolic.Call) bool { return call.Func != f })
		if f == nil {
			calls[side] = []symbolic.Call{{Guard: b.True}}
		}
	}
	for _, x := range calls[pair.Old] {
		for _, y := range calls[pair.New] {
			premises := []*node{x.Guard, y.Guard}
			for i := range x.Args {
				for j := range y.Args {
					if x.Func.Params[i].Name == y.Func.Params[j].Name {
						premises = append(premises, b.Eq(x.Args[i], y.Args[j]))
					}
				}
			}
			facts = append(facts, b.Implies(b.And(premises...), c.relation.of(b, columnsOf([2]symbolic.Call{x, y}))))
		}
	}
	return facts
}

// promised returns what the contracts of one function say of a call.
func (a *attempt) promised(call symbolic.Call) *node {
	var facts []*node
	for _, c := range a.contracts {
		if !c.isJoint() {
			facts = append(facts, c.facts(a.world.Builder, [2][]symbolic.Call{{call}, {call}})...)
		}
	}
	return a.world.And(facts...)
}

package pair

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// changedTraits tells of a function that is defined with other attributes than before, or is newly declared not to return.
func (p *Pair) changedTraits() (obstacle string) {
	for _, f := range p.Reached(Old) {
		if g := p.Programs[New].Func(f.Name); g != nil && f.Defined && !f.Library {
			obstacle = cmp.Or(obstacle, f.Traits.Change(f.Name, g.Traits))
		}
	}
	for _, g := range p.Reached(New) {
		if g.Traits.Has(ir.NewNoReturn) {
			obstacle = cmp.Or(obstacle, "only the new version declares that "+g.Name+" does not return")
		}
	}
	return obstacle
}

// droppedCall tells of a function that is taken to be pure, and that only one version calls. If the outcomes
// agree, its result does not matter. Unless two calls cancel, it is then likely there for its effects.
func (p *Pair) droppedCall() string {
	for side, footprint := range p.Footprints {
		for _, f := range footprint.Funcs {
			isNamesake := func(g *ir.Func) bool { return g.Name == f.Name }
			if !f.Defined && !f.Event && !f.Pure && !f.Library && f.Assigns == nil && p.Funcs[side].Name != ir.Bare &&
				!slices.ContainsFunc(p.Footprints[1-side].Funcs, isNamesake) && !p.repeatsCall(side, f) {
				return "only one version calls " + f.Name + ", which may have effects"
			}
		}
	}
	return ""
}

// repeatsCall reports whether a function of one side calls f in two places.
func (p *Pair) repeatsCall(side int, f *ir.Func) bool {
	return slices.ContainsFunc(p.Reached(side), func(caller *ir.Func) bool {
		calls := 0
		ir.Walk(caller.Body, func(e *ir.Expr) {
			if e.Op == ir.Call && e.Func == f {
				calls++
			}
		})
		return calls > 1
	})
}

// newShift tells if the new version has more shifts that may reach the sign bit. Compilers define those, and C does not.
func (p *Pair) newShift() (obstacle string) {
	surplus := 0
	for side := range p.Funcs {
		for _, f := range p.Reached(side) {
			ir.Walk(f.Body, func(e *ir.Expr) {
				if e.Op == ir.Shl && e.Text == ir.IntoSign && !f.Unchanged {
					surplus, obstacle = surplus+2*side-1, e.Pos.String()+": the new version has one more signed shift, which may overflow"
				}
			})
		}
	}
	if surplus <= 0 {
		return ""
	}
	return obstacle
}

// Reached lists the function of one side, and all that it calls.
func (p *Pair) Reached(side int) []*ir.Func {
	return append([]*ir.Func{p.Funcs[side]}, p.Footprints[side].Funcs...)
}

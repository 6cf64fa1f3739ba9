package symbolic

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// A jump is a state that has left by a Break, Continue, Goto or Return, and has not landed yet.
type jump struct {
	kind   ir.StmtKind
	target *ir.Stmt
	state  *state
	// when, if not nil, is simpler than the state's guard, and as good for telling it from the state that it joins.
	when *node
}

func (x *executor) jump(kind ir.StmtKind, target *ir.Stmt, s *state) {
	x.frame.jumps = append(x.frame.jumps, jump{kind: kind, target: target, state: s})
}

// land makes the present state the union of itself and those that jumped here.
func (x *executor) land(kind ir.StmtKind, target *ir.Stmt) {
	lands := func(j jump) bool { return j.kind == kind && j.target == target }
	jumps := x.frame.jumps
	if !slices.ContainsFunc(jumps, lands) {
		return
	}
	for _, j := range slices.Backward(jumps) {
		if lands(j) && j.when != nil {
			x.state = x.merge(j.when, j.state, x.state)
		} else if lands(j) {
			x.state = x.merge(j.state.guard, j.state, x.state)
		}
	}
	x.frame.jumps = slices.DeleteFunc(slices.Clone(jumps), lands)
}

// awaited reports whether a state is to land at a label in s.
func (x *executor) awaited(s *ir.Stmt) bool {
	return slices.ContainsFunc(x.frame.jumps, func(j jump) bool { return j.kind == ir.Goto && s.Holds(j.target) })
}

func (x *executor) block(body []*ir.Stmt) {
	for _, s := range body {
		if x.live() || x.awaited(s) {
			x.statement(s)
		}
	}
}

func (x *executor) statement(s *ir.Stmt) {
	x.spend()
	switch s.Kind {
	case ir.Eval:
		x.cells(nil, s.X)
	case ir.Declare:
		x.declare(s)
	case ir.If:
		x.ifStatement(s)
	case ir.Loop:
		x.structured(func() { x.loop(s) })
	case ir.Switch:
		x.structured(func() { x.switchStatement(s) })
	case ir.Label:
		x.land(ir.Goto, s)
	case ir.Return:
		if s.X != nil {
			for i, c := range x.cells(nil, s.X) {
				x.state.put(x.frame.result+i, c)
			}
		}
		fallthrough
	case ir.Break, ir.Continue, ir.Goto:
		x.jump(s.Kind, s.Target, x.leave())
	}
}

// structured runs a construct. If no path jumps into or out of it, the guard after it
// is the one before, which is simpler than the union of its paths.
func (x *executor) structured(construct func()) {
	guard, pending := x.state.guard, x.frame.jumps
	construct()
	if x.live() && slices.Equal(x.frame.jumps, pending) {
		x.state.guard = guard
	}
}

func (x *executor) declare(s *ir.Stmt) {
	o := x.frame.objects[s.Var.Index]
	if s.X != nil {
		length := x.eval(s.X)
		x.require(x.Lt(x.zero, length), harmless)
		o.size = x.Scale(length, formula.N(o.typ.Elem.Size()))
	}
	x.clear(o, s.Zeroed)
}

func (x *executor) ifStatement(s *ir.Stmt) {
	p := x.False
	if x.live() {
		p = x.test(s.X)
	}
	awaited := func(body []*ir.Stmt) bool { return slices.ContainsFunc(body, x.awaited) }
	x.structured(func() {
		before, entered := x.state, awaited(s.Body)
		x.state = x.restrict(before, p)
		x.block(s.Body)
		then := x.state
		x.state = x.restrict(before, x.Not(p))
		if entered || awaited(s.Else) { // a path comes to a side, whatever p says
			p = then.guard
		}
		x.block(s.Else)
		x.state = x.merge(p, then, x.state)
	})
}

// branch runs side 0 where p holds and side 1 where it does not. Neither has a label.
func (x *executor) branch(p *node, run func(side int)) {
	x.structured(func() {
		before := x.state
		x.state = x.restrict(before, p)
		run(0)
		then := x.state
		x.state = x.restrict(before, x.Not(p))
		run(1)
		x.state = x.merge(p, then, x.state)
	})
}

func (x *executor) switchStatement(s *ir.Stmt) {
	if x.live() {
		value, entered := x.eval(s.X), x.awaited(s)
		entry := x.leave()
		enter := func(kind ir.StmtKind, target *ir.Stmt, p *node) {
			if x.jump(kind, target, x.restrict(entry, p)); !entered {
				x.frame.jumps[len(x.frame.jumps)-1].when = p
			}
		}
		var misses []*node
		kind, otherwise := ir.Break, s
		for _, label := range s.Cases {
			if label.X == nil {
				kind, otherwise = ir.Goto, label
				continue
			}
			p := x.Eq(value, x.Constant(label.X))
			if label.Step != label.X {
				p = x.And(x.Le(x.Constant(label.X), value), x.Le(value, x.Constant(label.Step)))
			}
			enter(ir.Goto, label, p)
			misses = append(misses, x.Not(p))
		}
		enter(kind, otherwise, x.And(misses...))
	}
	x.block(s.Body)
	x.land(ir.Break, s)
}

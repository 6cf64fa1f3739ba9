package symbolic

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// jumps are the states that left by each kind of jump, and have not landed yet.
type jumps struct {
	breaks, continues, returns []*state
}

func (j *jumps) count() int { return len(j.breaks) + len(j.continues) + len(j.returns) }

func (x *executor) block(body []*ir.Stmt) {
	for _, s := range body {
		if !x.live() {
			return
		}
		x.statement(s)
	}
}

func (x *executor) statement(s *ir.Stmt) {
	x.spend()
	f := x.frame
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
	case ir.Break:
		f.breaks = append(f.breaks, x.leave())
	case ir.Continue:
		f.continues = append(f.continues, x.leave())
	case ir.Return:
		if s.X != nil {
			for i, c := range x.cells(nil, s.X) {
				x.state.put(f.result+i, c)
			}
		}
		f.returns = append(f.returns, x.leave())
	case ir.Case:
	}
}

// structured runs a construct. If no path jumps out of it, the guard after it is
// the one before, which is simpler than the union of its paths.
func (x *executor) structured(construct func()) {
	guard, pending := x.state.guard, x.frame.count()
	construct()
	if x.live() && x.frame.count() == pending {
		x.state.guard = guard
	}
}

func (x *executor) declare(s *ir.Stmt) {
	o := x.frame.objects[s.Var.Index]
	if s.X != nil {
		length := x.eval(s.X)
		x.assume(x.Lt(x.zero, length))
		o.size = x.Scale(length, formula.N(o.typ.Elem.Cells()))
	}
	x.clear(o, s.Zeroed)
}

func (x *executor) ifStatement(s *ir.Stmt) {
	switch p := x.test(s.X); p {
	case x.True:
		x.block(s.Body)
	case x.False:
		x.block(s.Else)
	default:
		x.branch(p, func(side int) { x.block([2][]*ir.Stmt{s.Body, s.Else}[side]) })
	}
}

// branch runs side 0 where p holds and side 1 where it does not.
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

// breakable runs a construct, and lands its breaks after it.
func (x *executor) breakable(construct func()) {
	f := x.frame
	outer := f.breaks
	f.breaks = nil
	construct()
	x.gather(f.breaks)
	f.breaks = outer
}

func (x *executor) switchStatement(s *ir.Stmt) {
	value := x.eval(s.X)
	var misses []*node
	for _, label := range s.Body {
		if label.Kind == ir.Case && label.X != nil {
			misses = append(misses, x.Not(x.Eq(value, x.Constant(label.X))))
		}
	}
	entry := x.leave()
	x.breakable(func() {
		enter := func(p *node) { x.state = x.merge(p, x.restrict(entry, p), x.state) }
		for _, item := range s.Body {
			switch {
			case item.Kind == ir.Case && item.X == nil:
				enter(x.And(misses...))
			case item.Kind == ir.Case:
				enter(x.Eq(value, x.Constant(item.X)))
			case x.live():
				x.statement(item)
			}
		}
		if !slices.ContainsFunc(s.Body, func(item *ir.Stmt) bool { return item.Kind == ir.Case && item.X == nil }) {
			enter(x.And(misses...))
		}
	})
}

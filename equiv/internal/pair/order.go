package pair

import (
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// An access is what evaluating an expression may read and write. The variable nil
// stands for all that is not a private local: memory, globals, output and events.
type access struct {
	reads, writes []*ir.Var
}

func (a access) conflicts(b access) bool {
	meets := func(x, y []*ir.Var) bool {
		return slices.ContainsFunc(x, func(v *ir.Var) bool { return slices.Contains(y, v) })
	}
	return meets(a.writes, b.writes) || meets(a.writes, b.reads) || meets(b.writes, a.reads)
}

func (a *access) add(b access) {
	for _, v := range b.reads {
		if !slices.Contains(a.reads, v) {
			a.reads = append(a.reads, v)
		}
	}
	for _, v := range b.writes {
		if !slices.Contains(a.writes, v) {
			a.writes = append(a.writes, v)
		}
	}
}

func private(v *ir.Var) []*ir.Var {
	if v == nil || v.Global || v.Exposed {
		return []*ir.Var{nil}
	}
	return []*ir.Var{v}
}

// unsequenced tells of an expression, in code that has changed, whose outcome may depend on the order of its operands.
func (p *Pair) unsequenced() (obstacle string) {
	var visit func(e *ir.Expr) access
	visit = func(e *ir.Expr) (all access) {
		for i, arg := range e.Args {
			if i == 0 && (e.Op == ir.Assign || e.Op == ir.Address) { // only its address is computed
				for arg.Op == ir.Member {
					arg = arg.Args[0]
				}
				if arg.Op == ir.Variable {
					continue
				}
				arg = arg.Args[0]
			}
			part := visit(arg)
			if (e.Op != ir.Comma || e.Text == ir.Unordered) && e.Op != ir.Choose && all.conflicts(part) {
				obstacle = fmt.Sprintf("%s: the outcome may depend on the order of evaluation", e.Pos)
			}
			all.add(part)
		}
		roots(e.Body, func(inner *ir.Expr) { all.add(visit(inner)) })
		all.add(own(e))
		return all
	}
	for side := range p.Funcs {
		for _, f := range p.Reached(side) {
			roots(f.Body, func(e *ir.Expr) {
				if e.Effects && !f.Unchanged && !f.Library {
					visit(e)
				}
			})
		}
	}
	return obstacle
}

// roots calls visit for each expression of some statements that lies in no other.
func roots(body []*ir.Stmt, visit func(*ir.Expr)) {
	ir.Statements(body, func(s *ir.Stmt) {
		for _, e := range []*ir.Expr{s.X, s.Step} {
			if e != nil {
				visit(e)
			}
		}
	})
}

// own returns what an expression accesses, its operands aside.
func own(e *ir.Expr) access {
	all := private(nil)
	if e.Volatile {
		return access{writes: all}
	}
	switch e.Op {
	case ir.Variable:
		if !e.Var.IsConstant() && e.Type.Kind != ir.Array {
			return access{reads: private(e.Var)}
		}
	case ir.Deref:
		return access{reads: private(e.Root())}
	case ir.Assign, ir.Update:
		return access{writes: private(e.Args[0].Root())}
	case ir.Copy, ir.Fill, ir.Print, ir.Flush, ir.Exit:
		return access{writes: all}
	case ir.Call:
		footprint := e.Func.Footprint()
		if !footprint.IsPure() {
			return access{writes: all}
		}
		if footprint.Reads || slices.ContainsFunc(footprint.Globals, func(v *ir.Var) bool { return !v.IsConstant() }) {
			return access{reads: all}
		}
	}
	return access{}
}

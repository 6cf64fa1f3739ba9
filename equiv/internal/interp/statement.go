package interp

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// proceed is what a statement gives if it is no Break, Continue or Return.
const proceed = ir.Eval

func (m *machine) block(body []*ir.Stmt) ir.StmtKind {
	for _, s := range body {
		if jump := m.statement(s); jump != proceed {
			return jump
		}
	}
	return proceed
}

func (m *machine) statement(s *ir.Stmt) ir.StmtKind {
	m.spend(1)
	switch s.Kind {
	case ir.Eval:
		m.discard(s.X)
	case ir.Declare:
		m.declare(s)
	case ir.If:
		if m.eval(s.X).Bits != 0 {
			return m.block(s.Body)
		}
		return m.block(s.Else)
	case ir.Loop:
		return m.loop(s)
	case ir.Switch:
		return m.choose(s)
	case ir.Return:
		if s.X != nil {
			m.result = m.cells(nil, s.X)
		}
		return ir.Return
	case ir.Break, ir.Continue:
		return s.Kind
	case ir.Case:
	}
	return proceed
}

func (m *machine) declare(s *ir.Stmt) {
	cells := s.Var.Type.Cells()
	if s.X != nil {
		length := m.eval(s.X).Bits
		if length <= 0 {
			m.stop(Undefined, s.Pos, "an array length that is not positive")
		}
		cells = min(length, maxLocal+1) * s.Var.Type.Elem.Cells()
	}
	o := &m.frame[s.Var.Index]
	o.name, o.typ = s.Var.Name, s.Var.Type
	m.reset(o, cells, s.Zeroed)
}

func (m *machine) loop(s *ir.Stmt) ir.StmtKind {
	visit := m.setup.Trace.begin(ir.LoopSite{Path: m.path, Loop: s})
	for {
		m.spend(1)
		visit.record(m)
		if !s.TestLast && m.eval(s.X).Bits == 0 {
			if visit != nil {
				visit.Refused = true
			}
			return proceed
		}
		switch m.block(s.Body) {
		case ir.Break:
			return proceed
		case ir.Return:
			return ir.Return
		}
		if s.Step != nil {
			m.discard(s.Step)
		}
		if s.TestLast && m.eval(s.X).Bits == 0 {
			return proceed
		}
	}
}

func (m *machine) choose(s *ir.Stmt) ir.StmtKind {
	value := m.eval(s.X).Bits
	start := slices.IndexFunc(s.Body, func(c *ir.Stmt) bool { return c.Kind == ir.Case && c.X != nil && c.X.Int == value })
	if start < 0 {
		start = slices.IndexFunc(s.Body, func(c *ir.Stmt) bool { return c.Kind == ir.Case && c.X == nil })
	}
	if start >= 0 {
		if jump := m.block(s.Body[start:]); jump != ir.Break {
			return jump
		}
	}
	return proceed
}

func (m *machine) call(e *ir.Expr, used bool) []Value {
	var args []Value
	for _, arg := range e.Args {
		args = m.cells(args, arg)
	}
	if !e.Func.Defined {
		return m.opaque(e, args)
	}
	outer := m.path
	m.path = outer.Through(e)
	result := m.enter(e.Func, args, used)
	m.path = outer
	return result
}

func (m *machine) enter(f *ir.Func, args []Value, used bool) []Value {
	if m.depth++; m.depth > maxDepth {
		m.stop(OutOfSteps, f.Pos, "the recursion is too deep")
	}
	m.spend(4 + len(f.Vars))
	frame, function := m.frame, m.function
	m.frame, m.function = make([]object, len(f.Vars)), f
	for i, param := range f.Params {
		n := param.Type.Cells()
		m.frame[i], args = object{name: param.Name, typ: param.Type, cells: args[:n]}, args[n:]
	}
	if m.block(f.Body) != ir.Return || f.Result.Kind == ir.Void {
		if m.result = nil; used && f.Result.Kind != ir.Void {
			m.stop(Undefined, f.Pos, f.Name+" ends without a result")
		}
	}
	for i := range m.frame {
		m.frame[i].cells = nil
	}
	m.frame, m.function, m.depth = frame, function, m.depth-1
	return m.result
}

// opaque looks up the result of a function with no body.
func (m *machine) opaque(e *ir.Expr, args []Value) (result []Value) {
	var texts []string
	for _, arg := range e.Args {
		for cell := range arg.Type.Cells() {
			value := args[len(texts)]
			if value.unset || value.Real != nil && value.Real.Approx {
				m.stop(Abandoned, arg.Pos, "an argument is not known exactly")
			}
			texts = append(texts, value.Exact(arg.Type.KindAt(cell)))
		}
	}
	name := CallName(e.Func.Name, texts)
	for cell := range e.Type.Cells() {
		result = append(result, m.inputs.at(Place{Opaque, e.Type.KindAt(cell), name, cell}, e.Type))
	}
	return result
}

package interp

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// block runs statements, from a label within them if there is one. It returns
// the jump that leaves them, or nil.
func (m *machine) block(body []*ir.Stmt, label *ir.Stmt) (jump *ir.Stmt) {
	for i := 0; i < len(body); i++ {
		if label != nil && !body[i].Holds(label) {
			continue
		}
		if jump, label = m.statement(body[i], label), nil; jump == nil {
			continue
		}
		if jump.Kind != ir.Goto || !holds(body[i+1:], jump.Target) {
			return jump
		}
		label = jump.Target
	}
	return nil
}

func holds(body []*ir.Stmt, label *ir.Stmt) bool {
	return slices.ContainsFunc(body, func(s *ir.Stmt) bool { return s.Holds(label) })
}

func (m *machine) statement(s, label *ir.Stmt) (jump *ir.Stmt) {
	m.spend(1)
	switch s.Kind {
	case ir.Eval:
		m.discard(s.X)
	case ir.Declare:
		m.declare(s)
	case ir.If:
		return m.branch(s, label)
	case ir.Loop:
		return m.loop(s, label)
	case ir.Switch:
		return m.choose(s, label)
	case ir.Return:
		if s.X != nil {
			m.result = m.cells(nil, s.X)
		}
		return s
	case ir.Break, ir.Continue, ir.Goto:
		return s
	case ir.Label:
	}
	return nil
}

func (m *machine) declare(s *ir.Stmt) {
	size := s.Var.Type.Size()
	if s.X != nil {
		length := m.eval(s.X).Bits
		if length <= 0 {
			m.stop(Undefined, s.Pos, "an array length that is not positive")
		}
		if length > maxOffset {
			m.stop(Abandoned, s.Pos, "an array is too large")
		}
		size = length * s.Var.Type.Elem.Size()
	}
	m.frame[s.Var.Index] = object{name: s.Var.Name, typ: s.Var.Type, size: size, zeroed: s.Zeroed, sealed: !s.Var.Exposed}
}

func (m *machine) branch(s, label *ir.Stmt) *ir.Stmt {
	if label == nil && m.eval(s.X).Bits == 0 || label != nil && !holds(s.Body, label) {
		return m.block(s.Else, label)
	}
	jump := m.block(s.Body, label)
	if jump != nil && jump.Kind == ir.Goto && holds(s.Else, jump.Target) {
		return m.block(s.Else, jump.Target)
	}
	return jump
}

func (m *machine) loop(s, label *ir.Stmt) *ir.Stmt {
	visit := m.setup.Trace.begin(ir.LoopSite{Path: m.path, Loop: s})
	for ; ; label = nil {
		m.spend(1)
		visit.record(m)
		if label == nil && !s.TestLast && m.eval(s.X).Bits == 0 {
			if visit != nil {
				visit.Refused = true
			}
			return nil
		}
		switch jump := m.block(s.Body, label); {
		case jump == nil:
		case jump.Target != s:
			return jump
		case jump.Kind == ir.Break:
			return nil
		}
		if s.Step != nil {
			m.discard(s.Step)
		}
		if s.TestLast && m.eval(s.X).Bits == 0 {
			return nil
		}
	}
}

func (m *machine) choose(s, label *ir.Stmt) *ir.Stmt {
	if label == nil {
		value := m.eval(s.X).Bits
		for _, c := range s.Cases {
			if c.X != nil {
				m.setup.Coverage.note(c.X, c.Covers(value), value, c.X.Int)
			}
			if c.Covers(value) || c.X == nil && label == nil {
				label = c
			}
		}
	}
	if label != nil {
		if jump := m.block(s.Body, label); jump != nil && jump.Target != s {
			return jump
		}
	}
	return nil
}

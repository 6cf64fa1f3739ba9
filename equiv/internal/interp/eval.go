package interp

import (
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// discard evaluates e for its effects.
func (m *machine) discard(e *ir.Expr) {
	switch {
	case e.Op == ir.Call:
		m.call(e, false)
	case e.Type.Kind == ir.Struct:
		m.cells(nil, e)
	default:
		m.eval(e)
	}
}

// leading evaluates all operands of a comma but the last, and returns that.
func (m *machine) leading(e *ir.Expr) *ir.Expr {
	last := len(e.Args) - 1
	for _, arg := range e.Args[:last] {
		m.discard(arg)
	}
	return e.Args[last]
}

func (m *machine) read(at Value, e *ir.Expr) Value {
	value := m.load(at, e.Pos)
	if value.unset {
		m.stop(Undefined, e.Pos, "read of "+at.target.name+at.target.typ.PathTo(at.Bits)+", which is not initialized")
	}
	return value
}

// eval evaluates an expression whose type is scalar or void.
func (m *machine) eval(e *ir.Expr) Value {
	m.run.Steps++
	switch e.Op {
	case ir.Const:
		return m.constant(e)
	case ir.Variable, ir.Deref, ir.Member:
		return m.read(m.locate(e), e)
	case ir.Address:
		return m.locate(e.Args[0])
	case ir.Advance:
		return m.advance(e)
	case ir.Assign:
		value := m.eval(e.Args[1])
		m.store(m.locate(e.Args[0]), value, e.Pos)
		return value
	case ir.Update:
		return m.update(e)
	case ir.Previous:
		return m.previous
	case ir.Not:
		return Value{Bits: 1 - m.eval(e.Args[0]).Bits}
	case ir.Choose:
		return m.eval(e.Args[2-m.eval(e.Args[0]).Bits])
	case ir.Comma:
		return m.eval(m.leading(e))
	case ir.Call:
		if result := m.call(e, true); len(result) > 0 {
			return result[0]
		}
		return Value{}
	case ir.Math:
		return m.library(e)
	case ir.Print:
		m.print(e)
		return Value{}
	case ir.Exit:
		m.run.Status = m.eval(e.Args[0]).Bits
		m.stop(Exited, e.Pos, "")
	}
	return m.operate(e)
}

func (m *machine) constant(e *ir.Expr) Value {
	switch {
	case !e.Type.Kind.IsFloating():
		return Value{Bits: e.Int}
	case m.setup.Precision != 0:
		return Rational(e.Exact)
	}
	return Float(e.Float)
}

func (m *machine) update(e *ir.Expr) Value {
	at := m.locate(e.Args[0])
	previous := m.read(at, e.Args[0])
	m.previous = previous
	value := m.eval(e.Args[1])
	m.store(at, value, e.Pos)
	if e.Int == 1 {
		return previous
	}
	return value
}

func (m *machine) advance(e *ir.Expr) Value {
	pointer, count := m.eval(e.Args[0]), m.eval(e.Args[1]).Bits
	switch {
	case pointer.target == nil:
		m.stop(Undefined, e.Pos, "arithmetic on a null pointer")
	case e.Int > 0 && (count < 0 || count >= e.Int):
		m.stop(Undefined, e.Pos, "access out of the bounds of "+pointer.target.name)
	case count < -maxIndex<<4 || count > maxIndex<<4 || count < 0 && e.Args[1].Type.Kind == ir.Uint64:
		m.stop(Abandoned, e.Pos, "an index is too large")
	}
	pointer = pointer.plus(count * e.Type.Elem.Cells())
	m.check(pointer, 1, e.Pos)
	return pointer
}

// operate applies a conversion, or an arithmetic or comparison operator.
func (m *machine) operate(e *ir.Expr) Value {
	var y Value
	x, k := m.eval(e.Args[0]), e.Args[0].Type.Kind
	if len(e.Args) > 1 {
		y = m.eval(e.Args[1])
	}
	switch {
	case e.Op == ir.Reinterpret:
		return m.reinterpret(e, x)
	case k == ir.Pointer:
		return m.relate(e, x, y)
	case (k.IsFloating() || e.Type.Kind.IsFloating()) && m.setup.Precision != 0:
		return m.onReals(e, x, y)
	case e.Op == ir.Convert:
		return m.convert(e, x)
	case k.IsFloating():
		return onFloats(e.Op, k, x.Float(), y.Float())
	}
	result, fault := ir.Compute(e.Op, k, x.Bits, y.Bits)
	if fault != "" {
		m.stop(Undefined, e.Pos, fault)
	}
	return Value{Bits: result}
}

func truth(holds bool) Value {
	if holds {
		return Value{Bits: 1}
	}
	return Value{}
}

// relate compares or subtracts pointers.
func (m *machine) relate(e *ir.Expr, x, y Value) Value {
	switch {
	case e.Op == ir.Equal:
		return truth(x.target == y.target && x.Bits == y.Bits)
	case x.target != y.target && x.target != nil && x.target.space == Pointee:
		m.stop(Abandoned, e.Pos, "the order of two parameters is not known")
	case x.target != y.target || x.target == nil:
		m.stop(Undefined, e.Pos, "pointers into different objects")
	case e.Op == ir.Distance:
		return Value{Bits: (x.Bits - y.Bits) / e.Args[0].Type.Elem.Cells()}
	}
	return truth(x.Bits < y.Bits || e.Op == ir.LessEq && x.Bits == y.Bits)
}

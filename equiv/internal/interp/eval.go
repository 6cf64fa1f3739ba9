package interp

import (
	"slices"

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

// leading evaluates all of a comma or a block but the last operand, and returns that.
func (m *machine) leading(e *ir.Expr) *ir.Expr {
	m.block(e.Body, nil)
	last := len(e.Args) - 1
	for _, arg := range e.Args[:last] {
		m.discard(arg)
	}
	return e.Args[last]
}

func (m *machine) read(at Value, t *ir.Type, e *ir.Expr) Value {
	value := m.load(at, t, e.Pos)
	if value.unset && e.Text != ir.Unit {
		m.run.Harmful = len(m.run.Events) == 0 || at.target.sealed // an event may set whatever it can reach
		m.stop(Undefined, e.Pos, "read of "+at.target.label(at.Bits, t.Kind)+", which is not initialized")
	}
	value.unset = false
	return value
}

// eval evaluates an expression whose type is scalar or void.
func (m *machine) eval(e *ir.Expr) Value {
	m.run.Steps++
	switch e.Op {
	case ir.Const:
		return m.constant(e)
	case ir.Variable, ir.Deref, ir.Member:
		return m.read(m.locate(e), e.Type, e)
	case ir.Address:
		return m.locate(e.Args[0])
	case ir.Advance:
		return m.advance(e)
	case ir.Assign:
		value := m.eval(e.Args[1])
		m.store(m.locate(e.Args[0]), e.Type.Kind, value, e.Pos)
		return value
	case ir.Update:
		return m.update(e)
	case ir.Previous:
		return m.previous
	case ir.Not:
		return Value{Bits: 1 - m.eval(e.Args[0]).Bits}
	case ir.Choose:
		return m.eval(e.Args[2-m.eval(e.Args[0]).Bits])
	case ir.Entry:
		return m.entry(e.Func)
	case ir.Copy, ir.Fill:
		m.transfer(e)
		return Value{}
	case ir.Comma, ir.Block:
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
	case ir.Flush:
		return m.flush(e)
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
	previous := m.read(at, e.Type, e.Args[0])
	m.previous = previous
	value := m.eval(e.Args[1])
	m.store(at, e.Type.Kind, value, e.Pos)
	if e.Int == 1 {
		return previous
	}
	return value
}

func (m *machine) entry(f *ir.Func) Value {
	if m.entries[f] == nil {
		m.entries[f] = &object{name: f.Name, typ: ir.Basic(ir.Void), function: f}
	}
	return Value{target: m.entries[f]}
}

// advance lets a pointer leave its object, as compilers do. Only an access there is undefined.
func (m *machine) advance(e *ir.Expr) Value {
	pointer, count := m.eval(e.Args[0]), m.eval(e.Args[1]).Bits
	stride := e.Type.Elem.Stride()
	switch limit := 1 << 50 / stride; {
	case e.Int > 0 && (count < 0 || count >= e.Int):
		m.check(pointer, 0, e.Pos)
		// Programs index one row of a matrix to reach the next, but not one field to reach another.
		m.run.Harmful = e.Args[0].Op == ir.Address && e.Args[0].Args[0].Op == ir.Member ||
			pointer.target.size != unbounded && (count < 0 && pointer.Bits == 0 || count > 0 && count >= (pointer.target.size-pointer.Bits)/stride)
		m.stop(Undefined, e.Pos, "access out of the bounds of "+pointer.target.name)
	case count < -limit || count > limit || count < 0 && e.Args[1].Type.Kind == ir.Uint64:
		m.stop(Abandoned, e.Pos, "an index is too large")
	}
	return pointer.plus(count * stride)
}

// addressBits is the width of the addresses within one region of the input.
const addressBits = 36

// isInput reports whether an object, which may be nil, is memory that the input points to.
func (o *object) isInput() bool { return o != nil && o.region != nil && o.region.space == Pointee }

// rank places the memory of the input, as if in one object with wide gaps. What is met later lies
// lower, so that a loop from one pointer up to the next has no iteration.
func (m *machine) rank(o *object) int64 {
	const highest = 1 << 10
	return highest - int64(slices.Index(m.inputs.regions, o.region))
}

// retype converts from or to a pointer. Only the input's memory has an address:
// any will do for it, but that of a variable is the compiler's to choose.
func (m *machine) retype(e *ir.Expr, x Value) Value {
	o := x.target
	switch from := e.Args[0].Type.Kind; {
	case from != ir.Pointer:
		if i := (x.Bits+1<<(addressBits-1))>>addressBits - 1; m.exposed[i] != nil {
			return Value{Bits: x.Bits - (i+1)<<addressBits, target: m.exposed[i]}
		}
	case o == nil:
	case e.Type.Kind == ir.Pointer:
		if x.Bits == 0 && o.typ.IsOpen() && extends(e.Type.Elem, o.typ.Elem) {
			if o.typ = ir.ArrayOf(e.Type.Elem, ir.Open); o.region != nil {
				o.region.typ = o.typ
			}
		}
	case !o.isInput():
		m.stop(Abandoned, e.Pos, "the address of "+o.name+" is not known")
	default:
		i := m.rank(o)
		m.exposed[i] = o
		return Value{Bits: (i+1)<<addressBits + x.Bits}
	}
	return x
}

// extends reports whether a type tells more of some memory than another: that has no size, or is its first field.
func extends(t, known *ir.Type) bool {
	return t.Size() > known.Size() && (known.Size() == 0 || t.Kind == ir.Struct && !t.Union && len(t.Fields) > 0 && t.Fields[0].Type == known)
}

// operate applies a conversion, or an arithmetic or comparison operator.
func (m *machine) operate(e *ir.Expr) Value {
	var y Value
	x, k := m.eval(e.Args[0]), e.Args[0].Type.Kind
	if len(e.Args) > 1 {
		y = m.eval(e.Args[1])
	}
	switch {
	case e.Op == ir.Widen && x.Bits < 0:
		m.stop(Abandoned, e.Pos, "a number is too large")
	case e.Op == ir.Widen:
		return x
	case e.Op == ir.Reinterpret:
		return m.reinterpret(e, x)
	case e.Op == ir.Convert && (k == ir.Pointer || e.Type.Kind == ir.Pointer):
		return m.retype(e, x)
	case k == ir.Pointer:
		result := m.relate(e, x, y)
		m.setup.Coverage.note(e, result.Bits != 0, 0, 0)
		return result
	case (k.IsFloating() || e.Type.Kind.IsFloating()) && m.setup.Precision != 0:
		return m.onReals(e, x, y)
	case e.Op == ir.Convert:
		if e.Type.Kind == ir.Bool {
			m.setup.Coverage.note(e, x.Bits != 0, x.Bits, 0)
		}
		return m.convert(e, x)
	case k.IsFloating():
		return onFloats(e.Op, k, x.Float(), y.Float())
	}
	result, fault := ir.Compute(e.Op, k, x.Bits, y.Bits)
	if fault != "" {
		m.run.Harmful = e.Op == ir.Div || e.Op == ir.Rem // the processor traps
		m.stop(Undefined, e.Pos, fault)
	}
	if e.Type.Kind == ir.Bool {
		m.setup.Coverage.note(e, result != 0, x.Bits, y.Bits)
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
	case x.target == y.target && e.Op == ir.Distance:
		return Value{Bits: (x.Bits - y.Bits) / e.Args[0].Type.Elem.Stride()}
	case x.target == y.target && e.Op == ir.Equal:
		return truth(x.Bits == y.Bits)
	case x.target == y.target:
	case e.Op != ir.Equal && e.Op != ir.Distance && x.target.isInput() && y.target.isInput():
		isLess := m.rank(x.target) < m.rank(y.target)
		m.inputs.note(Place{Space: Opaque, Kind: ir.Bool, Name: x.target.name + " < " + y.target.name}, truth(isLess), "("+x.target.name+" < "+y.target.name+")")
		return truth(isLess)
	case e.Op != ir.Equal:
		m.stop(Abandoned, e.Pos, "the order of two objects is not known")
	case x.target != nil && y.target != nil && x.target.isLiteral() && y.target.isLiteral():
		m.stop(Abandoned, e.Pos, "two string literals may share memory")
	default:
		return truth(false)
	}
	return truth(x.Bits < y.Bits || e.Op == ir.LessEq && x.Bits == y.Bits)
}

package interp

import (
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// Limits on the memory of a run, in cells.
const (
	maxIndex = 1 << 20
	maxLocal = 1 << 22
)

// An object is a variable, or the memory behind a pointer parameter. Locals
// keep their cells in a slice. The others, which the caller sees, keep those
// that were touched in a map.
type object struct {
	name     string
	typ      *ir.Type
	cells    []Value
	touched  map[int64]Value
	written  map[int64]bool
	space    Space
	input    bool // an untouched cell comes from the inputs, and is not zero
	readOnly bool
}

func (o *object) address() string {
	if o.typ.Kind == ir.Array {
		return o.name
	}
	return "&" + o.name
}

func (o *object) place(cell int64) Place { return Place{o.space, o.typ.KindAt(cell), o.name, cell} }

// reset gives a local new cells.
func (m *machine) reset(o *object, cells int64, zeroed bool) {
	if cells > maxLocal {
		m.stop(Abandoned, nil, "an array is too large")
	}
	m.spend(int(cells / 16))
	if int64(len(o.cells)) != cells {
		o.cells = make([]Value, cells)
	}
	for i := range o.cells {
		o.cells[i] = Value{unset: !zeroed}
	}
}

func (m *machine) object(v *ir.Var) *object {
	if !v.Global {
		o := &m.frame[v.Index]
		if o.typ == nil { // a temporary, or a declaration that was jumped over
			o.name, o.typ = v.Name, v.Type
			m.reset(o, v.Type.Cells(), false)
		}
		return o
	}
	if o := m.globals[v]; o != nil {
		return o
	}
	o := &object{name: v.Name, typ: v.Type, space: Global, touched: map[int64]Value{}}
	m.globals[v] = o
	if o.input = m.setup.IsInput(v) && (!m.inputs.FromStart || !v.Defined); !o.input {
		for _, initial := range v.Init {
			for i, value := range m.cells(nil, initial.Value) {
				o.touched[initial.Offset+int64(i)] = value
			}
		}
	}
	o.readOnly = v.ReadOnly
	return o
}

// locate returns the address of an lvalue.
func (m *machine) locate(e *ir.Expr) Value {
	switch e.Op {
	case ir.Variable:
		return Value{target: m.object(e.Var)}
	case ir.Member:
		return m.locate(e.Args[0]).plus(e.Int)
	}
	pointer := m.eval(e.Args[0])
	if pointer.target == nil {
		m.stop(Undefined, e.Pos, "use of a null pointer")
	}
	return pointer
}

func (v Value) plus(cells int64) Value {
	v.Bits += cells
	return v
}

// check stops the run unless an address is within its object, or at most slack cells past it.
func (m *machine) check(at Value, slack int64, pos *syntax.Position) {
	size := int64(len(at.target.cells))
	switch o := at.target; {
	case o.touched != nil && o.typ.IsOpen():
		if at.Bits < -maxIndex || at.Bits > maxIndex {
			m.stop(Abandoned, pos, "an index is too large")
		}
		m.run.Backward = m.run.Backward || at.Bits < 0
		if at.Bits >= 0 || o.space == Pointee {
			return
		}
	case o.touched != nil:
		size = o.typ.Cells()
	case size == 0:
		m.stop(Undefined, pos, "use of "+o.name+" after its end")
	}
	if at.Bits < 0 || at.Bits >= size+slack {
		m.stop(Undefined, pos, "access out of the bounds of "+at.target.name)
	}
}

// load reads a cell, which may be unset.
func (m *machine) load(at Value, pos *syntax.Position) Value {
	m.check(at, 0, pos)
	o := at.target
	if o.touched == nil {
		return o.cells[at.Bits]
	}
	value, ok := o.touched[at.Bits]
	if !ok && o.input {
		place := o.place(at.Bits)
		if place.Kind == ir.Pointer {
			m.stop(Abandoned, pos, "a pointer is read from the input")
		}
		value = m.inputs.at(place, o.typ)
		o.touched[at.Bits] = value
	}
	return value
}

func (m *machine) store(at, value Value, pos *syntax.Position) {
	m.check(at, 0, pos)
	switch o := at.target; {
	case o.touched == nil:
		o.cells[at.Bits] = value
	case o.readOnly:
		m.stop(Undefined, pos, "write to the constant "+o.name)
	default:
		if o.written == nil {
			o.written = map[int64]bool{}
		}
		o.touched[at.Bits], o.written[at.Bits] = value, true
	}
}

// cells appends the cells of a value of any type.
func (m *machine) cells(out []Value, e *ir.Expr) []Value {
	if e.Type.Kind != ir.Struct {
		return append(out, m.eval(e))
	}
	m.spend(int(e.Type.Cells()))
	switch e.Op {
	case ir.Call:
		return append(out, m.call(e, true)...)
	case ir.Choose:
		return m.cells(out, e.Args[2-m.eval(e.Args[0]).Bits])
	case ir.Comma:
		return m.cells(out, m.leading(e))
	case ir.Assign:
		values := m.cells(nil, e.Args[1])
		at := m.locate(e.Args[0])
		for i, value := range values {
			m.store(at.plus(int64(i)), value, e.Pos)
		}
		return append(out, values...)
	}
	at := m.locate(e)
	for i := range e.Type.Cells() {
		out = append(out, m.load(at.plus(i), e.Pos))
	}
	return out
}

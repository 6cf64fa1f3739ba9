package interp

import (
	"fmt"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

const (
	// maxOffset bounds the bytes of an input that a run may reach.
	maxOffset = 1 << 23
	// unbounded is the size of memory that the caller provides.
	unbounded = -1
)

// An object is a variable, an allocation, a function, or memory that the input
// points to. A byte in none of its cells comes from its region of the input, if it
// has one, and is otherwise zero or unset.
type object struct {
	contents
	name     string
	typ      *ir.Type
	size     int64
	region   *object
	variable *ir.Var // if global
	function *ir.Func
	// written holds what was stored, if the caller can see the object.
	written map[int64]ir.Kind

	zeroed, readOnly, allocated, dead bool
	sealed                            bool // it is a local whose address is never let out
	// These are of a region, which both runs share and neither writes.
	isRegion bool
	space    Space
	image    int64 // its address in the Image of the inputs
}

func (o *object) address() string {
	if o.typ.Kind == ir.Array || o.function != nil {
		return o.name
	}
	return "&" + o.name
}

// label names a scalar of the object in C.
func (o *object) label(offset int64, k ir.Kind) string {
	path, t := o.typ.Find(offset, k)
	if t == nil || t.Size() != k.Size() {
		return fmt.Sprintf("*(%s *)((char *)%s + %d)", strings.Replace(k.String(), "pointer", "void *", 1), o.address(), offset)
	}
	if rest, ok := strings.CutPrefix(path, "[0]."); ok && o.typ.IsOpen() && o.typ.Holds(ir.Pointer) {
		return o.name + "->" + rest
	}
	return o.name + path
}

func (m *machine) object(v *ir.Var) *object {
	if !v.Global {
		o := &m.frame[v.Index]
		if o.typ == nil { // a temporary, or a declaration that was jumped over
			o.name, o.typ, o.size, o.sealed = v.Name, v.Type, v.Type.Size(), !v.Exposed
		}
		return o
	}
	if o := m.globals[v]; o != nil {
		return o
	}
	if v.Fault != nil {
		m.stop(Abandoned, v.Pos, v.Fault.Message)
	}
	o := &object{name: v.Name, typ: v.Type, size: v.Type.Size(), variable: v, zeroed: true, written: map[int64]ir.Kind{}}
	if m.globals[v] = o; v.Type.IsOpen() || v.Type.Size() == 0 {
		o.size = unbounded
	}
	isFixed := m.inputs.FromStart || v.Static && (m.inputs.History != nil || v.Type.Holds(ir.Pointer) && !m.inputs.AnyPointers)
	switch {
	case m.setup.IsInput(v) && (!v.Defined || !isFixed):
		o.region = m.inputs.region(Global, v.Name, v.Type)
	case v.Constructed && m.setup.Started:
		m.stop(Abandoned, v.Pos, "a constructor assigns "+v.Name)
	default:
		m.initialize(o, v)
	}
	m.clobber(o)
	o.readOnly = v.ReadOnly
	return o
}

func (m *machine) initialize(o *object, v *ir.Var) {
	for _, initial := range v.Init {
		values := m.cells(nil, initial.Value)
		for i, c := range initial.Value.Type.Cells() {
			o.put(initial.Offset+c.Offset, cell{values[i], c.Kind})
		}
	}
}

// own returns the object of this run for a region.
func (m *machine) own(region *object) *object {
	o := m.pointees[region]
	if o == nil {
		o = &object{name: region.name, typ: region.typ, size: unbounded, region: region, written: map[int64]ir.Kind{}}
		m.pointees[region] = o
	}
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
	return m.eval(e.Args[0])
}

func (v Value) plus(bytes int64) Value {
	v.Bits += bytes
	return v
}

// check stops the run unless some bytes are within their object.
func (m *machine) check(at Value, size int64, pos *syntax.Position) {
	switch o := at.target; {
	case o == nil && -maxOffset <= at.Bits && at.Bits <= maxOffset:
		m.harm(pos, "use of a null pointer")
	case o == nil || o.function != nil:
		m.stop(Abandoned, pos, "what lies at an address is not known")
	case o.dead:
		m.harm(pos, "use of "+o.name+" after its end")
	case o.size != unbounded && (at.Bits < 0 || at.Bits > o.size-size) || o.variable != nil && at.Bits < 0:
		m.harm(pos, "access out of the bounds of "+o.name)
	case o.size == unbounded && (at.Bits < -maxOffset || at.Bits > maxOffset-size):
		m.stop(Abandoned, pos, "an index is too large")
	case at.Bits < 0:
		m.run.Backward = true
	}
}

// load reads a scalar, which may be unset.
func (m *machine) load(at Value, t *ir.Type, pos *syntax.Position) Value {
	m.check(at, t.Kind.Size(), pos)
	value := m.fetch(at.target, at.Bits, t)
	if value.secret {
		m.stop(Abandoned, pos, "the bits of a pointer or a number are not known")
	}
	return value
}

func (m *machine) fetch(o *object, offset int64, t *ir.Type) Value {
	size, reals := t.Kind.Size(), m.setup.Precision != 0
	switch c := o.get(offset); {
	case c.kind.Size() == size:
		return c.as(t.Kind, reals)
	case !o.touches(offset, size):
		return m.untouched(o, offset, t)
	}
	var whole Value
	for i := range size {
		b := m.fetchByte(o, offset+i)
		whole.Bits, whole.unset, whole.secret = whole.Bits|b.Bits<<(8*i), whole.unset || b.unset, whole.secret || b.secret
	}
	return cell{whole, ir.Unsigned(size)}.as(t.Kind, reals)
}

func (m *machine) fetchByte(o *object, offset int64) Value {
	if c := o.get(offset); c.kind != ir.Void {
		return c.byteAt(0)
	}
	for at, c := range o.overlapping(offset, 1) {
		return c.byteAt(offset - at)
	}
	return m.untouched(o, offset, ir.Basic(ir.Uint8))
}

func (m *machine) untouched(o *object, offset int64, t *ir.Type) Value {
	switch {
	case o.isRegion:
		value := m.input(o, offset, t)
		o.put(offset, cell{value, t.Kind})
		return value
	case o.region == nil:
		return Value{unset: !o.zeroed}
	}
	value := m.fetch(o.region, offset, t)
	if value.target != nil {
		value.target = m.own(value.target)
	}
	return value
}

func (m *machine) store(at Value, k ir.Kind, value Value, pos *syntax.Position) {
	m.check(at, k.Size(), pos)
	o := at.target
	if o.readOnly {
		m.harm(pos, "write to the constant "+o.name)
	}
	if o.put(at.Bits, cell{value, k}); o.written != nil {
		o.written[at.Bits] = k
	}
}

// cells appends the cells of a value of any type.
func (m *machine) cells(out []Value, e *ir.Expr) []Value {
	if e.Type.Kind != ir.Struct {
		return append(out, m.eval(e))
	}
	m.spend(int(e.Type.Size() / 4))
	switch e.Op {
	case ir.Call:
		return append(out, m.call(e, true)...)
	case ir.Choose:
		return m.cells(out, e.Args[2-m.eval(e.Args[0]).Bits])
	case ir.Comma, ir.Block:
		return m.cells(out, m.leading(e))
	case ir.Assign:
		values := m.cells(nil, e.Args[1])
		at := m.locate(e.Args[0])
		for i, c := range e.Type.Cells() {
			m.store(at.plus(c.Offset), c.Kind, values[i], e.Pos)
		}
		return append(out, values...)
	}
	return m.loadAll(out, m.locate(e), e.Type, e.Pos)
}

func (m *machine) loadAll(out []Value, at Value, t *ir.Type, pos *syntax.Position) []Value {
	for _, c := range t.Cells() {
		out = append(out, m.load(at.plus(c.Offset), t.TypeOf(c), pos))
	}
	return out
}

// transfer does a Copy or a Fill.
func (m *machine) transfer(e *ir.Expr) {
	to, from, size := m.eval(e.Args[0]), m.eval(e.Args[1]), m.eval(e.Args[2]).Bits
	if size == 0 {
		return
	}
	if size < 0 || size > 1<<40 {
		size = 1 << 40
	}
	if m.check(to, size, e.Pos); e.Op == ir.Fill {
		m.spend(int(min(size, 1<<30)))
		for i := range size {
			m.store(to.plus(i), ir.Uint8, from, e.Pos)
		}
		return
	}
	if d := to.Bits - from.Bits; e.Text == ir.Disjoint && to.target == from.target && d != 0 && max(d, -d) < size {
		m.harm(e.Pos, "memcpy of ranges that overlap")
	}
	m.move(to, from, size, e.Pos)
}

// move copies bytes. It keeps cells whole where it can, so that pointers survive it.
func (m *machine) move(to, from Value, size int64, pos *syntax.Position) {
	m.check(from, size, pos)
	m.spend(int(min(size, 1<<30)))
	var pieces []cell
	for done := int64(0); done < size; done += pieces[len(pieces)-1].kind.Size() {
		t := from.target.natural(from.Bits + done)
		if t.Kind.Size() > size-done {
			t = ir.Basic(ir.Uint8)
		}
		pieces = append(pieces, cell{m.fetch(from.target, from.Bits+done, t), t.Kind})
	}
	for _, piece := range pieces {
		m.store(to, piece.kind, piece.Value, pos)
		to = to.plus(piece.kind.Size())
	}
}

// natural returns the type of the scalar that was stored at an offset, or else that belongs there.
func (o *object) natural(offset int64) *ir.Type {
	if k := o.get(offset).kind; k != ir.Void {
		return &ir.Type{Kind: k, Elem: ir.Basic(ir.Void)}
	}
	t := ir.Basic(ir.Uint8)
	if o.region != nil {
		t = o.region.natural(offset)
	} else if _, declared := o.typ.Find(offset, ir.Pointer); declared != nil {
		t = declared
	}
	if o.touches(offset, t.Kind.Size()) {
		return ir.Basic(ir.Uint8)
	}
	return t
}

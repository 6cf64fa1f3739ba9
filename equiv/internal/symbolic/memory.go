package symbolic

import (
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// foreign is the object of a pointer that comes from the input.
const foreign = -1

// maxObject bounds the cells of any object, as the address space does.
const maxObject = 1 << 60

// An object is a variable, or the memory behind a pointer parameter. If it holds
// an array, it has one slot for each kind of scalar in it, indexed by cell.
// Otherwise it has one slot for each cell.
type object struct {
	name     string
	variable *ir.Var
	typ      *ir.Type
	number   int64
	first    int
	kinds    []ir.Kind // of its slots
	indexed  bool
	size     *node // in cells; nil if not known
}

// A slot is a place in a state.
type slot struct {
	object *object
	kind   ir.Kind
}

func (x *executor) allocate(name, key string, t *ir.Type, v *ir.Var) *object {
	o := &object{name: name, variable: v, typ: t, number: x.number(key, name), first: len(x.slots), indexed: t.Holds(ir.Array)}
	if !t.IsOpen() {
		o.size = x.Int(t.Cells())
	}
	for k := ir.Bool; k <= ir.Pointer && o.indexed; k++ {
		if t.Holds(k) {
			o.kinds = append(o.kinds, k)
		}
	}
	for cell := int64(0); cell < t.Cells() && !o.indexed; cell++ {
		o.kinds = append(o.kinds, t.KindAt(cell))
	}
	for _, k := range o.kinds {
		x.slots = append(x.slots, slot{o, k})
	}
	x.objects[o.number] = o
	return o
}

// label names a slot of the object.
func (o *object) label(i int) string {
	if o.indexed {
		return o.name
	}
	return o.name + o.typ.PathTo(int64(i))
}

// clear makes an object zero, or unset. An array is never unset: to read zero
// where C is undefined only makes the claim stronger.
func (x *executor) clear(o *object, zeroed bool) {
	for i, k := range o.kinds {
		switch {
		case o.indexed:
			x.state.put(o.first+i, cell{x.Fill(x.Zero(k)), x.True})
		case zeroed:
			x.state.put(o.first+i, cell{x.Zero(k), x.True})
		default:
			x.state.put(o.first+i, cell{})
		}
	}
}

// fillWithInput makes the contents of an object unknown.
func (x *executor) fillWithInput(o *object, scope string, space interp.Space, name string) {
	for i, k := range o.kinds {
		value := x.Pointer(x.Int(foreign), x.Int(0))
		s := source{place: interp.Place{Space: space, Kind: k, Name: name}}
		switch {
		case k == ir.Pointer && o.indexed:
			value = x.Fill(value)
		case k == ir.Pointer:
		case o.indexed:
			s.typ = o.typ
			value = x.Table(x.input(scope, name, s))
		default:
			s.place.Cell = int64(i)
			value = x.Apply(x.input(scope, name+o.typ.PathTo(int64(i)), s))
		}
		x.state.put(o.first+i, cell{value, x.True})
	}
}

// global makes a global, with what it holds on entry.
func (x *executor) global(v *ir.Var) *object {
	if o := x.globals[v]; o != nil {
		return o
	}
	scope := "shared"
	switch {
	case v.Literal:
	case v.IsConstant() && !v.Type.Holds(ir.Pointer):
		scope = fmt.Sprint(v.Type, interp.Initial(v, x.pair.Setup(0).Precision))
	case !x.pair.IsShared(v):
		scope = fmt.Sprint("side ", x.side)
	}
	o := x.allocate(v.Name, scope+" global "+v.Name, v.Type, v)
	if x.globals[v] = o; x.pair.IsInput(v) {
		x.fillWithInput(o, scope, interp.Global, v.Name)
		return o
	}
	x.clear(o, true)
	for _, initial := range v.Init {
		for i, c := range x.cells(nil, initial.Value) {
			x.write(o, x.Int(initial.Offset+int64(i)), v.Type.KindAt(initial.Offset+int64(i)), x.True, c)
		}
	}
	return o
}

// A place is an address. Its object is known, or else chosen by a formula.
type place struct {
	object *object
	choice *node
	offset *node
}

func (x *executor) locate(e *ir.Expr) place {
	switch {
	case e.Op == ir.Variable && e.Var.Global:
		return place{object: x.global(e.Var), offset: x.zero}
	case e.Op == ir.Variable:
		return place{object: x.frame.objects[e.Var.Index], offset: x.zero}
	case e.Op == ir.Member:
		return x.plus(x.locate(e.Args[0]), e.Int)
	}
	pointer := x.eval(e.Args[0])
	x.assume(x.Not(x.Eq(pointer.Args[0], x.zero)))
	return place{choice: pointer.Args[0], offset: pointer.Args[1]}
}

func (x *executor) plus(p place, cells int64) place {
	p.offset = x.Shift(p.offset, formula.N(cells))
	return p
}

func (x *executor) address(p place) *node {
	if p.object != nil {
		p.choice = x.Int(p.object.number)
	}
	return x.Pointer(p.choice, p.offset)
}

// candidates returns, in order, the numbers of the objects that a choice may be.
func candidates(choice *node) (numbers []int64) {
	seen := map[*node]bool{}
	var visit func(*node)
	visit = func(n *node) {
		switch number, _ := n.Value.Int64(); {
		case seen[n]:
		case n.Op == formula.Ite:
			seen[n] = true
			visit(n.Args[1])
			visit(n.Args[2])
		default:
			numbers = append(numbers, number)
		}
	}
	visit(choice)
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// targets calls f for each live object of kind k that a place may be in, with
// the condition for that. It assumes that the place is within the object.
func (x *executor) targets(p place, k ir.Kind, f func(o *object, when *node)) {
	objects := []*object{p.object}
	if p.object == nil {
		objects = objects[:0]
		for _, number := range candidates(p.choice) {
			if o := x.objects[number]; o != nil && slices.Contains(o.kinds, k) {
				objects = append(objects, o)
			}
		}
	}
	for _, o := range objects {
		when := x.True
		if len(objects) > 1 {
			when = x.Eq(p.choice, x.Int(o.number))
		}
		if o.size != nil && p.offset != x.zero {
			x.assume(x.Implies(when, x.And(x.Le(x.zero, p.offset), x.Lt(p.offset, o.size))))
		}
		if o.size == nil {
			x.assume(x.Implies(when, x.In(p.offset, formula.Between(formula.N(-maxObject), formula.N(maxObject)))))
		}
		f(o, when)
	}
}

func (x *executor) load(p place, k ir.Kind, pos *syntax.Position) (result cell) {
	found := false
	take := func(when *node, c cell) {
		if found {
			c = x.choose(when, c, result)
		}
		result, found = c, true
	}
	x.targets(p, k, func(o *object, when *node) {
		for i, kind := range o.kinds {
			switch c := x.state.get(o.first + i); {
			case kind != k:
			case o.indexed:
				take(when, cell{x.Select(c.value, p.offset), x.True})
			default:
				if here := x.isCell(p.offset, i); here != x.False {
					take(x.And(when, here), c)
				}
			}
		}
	})
	if k == ir.Pointer && result.value != nil && slices.Contains(candidates(result.value.Args[0]), foreign) {
		syntax.Unsupported(*pos, "pointer that is read from the input")
	}
	return result
}

func (x *executor) isCell(offset *node, i int) *node {
	if offset.IsConstant() {
		return x.Bool(offset.Is(int64(i)))
	}
	return x.Eq(offset, x.Int(int64(i)))
}

func (x *executor) store(p place, k ir.Kind, c cell) {
	x.targets(p, k, func(o *object, when *node) { x.write(o, p.offset, k, when, c) })
}

func (x *executor) write(o *object, offset *node, k ir.Kind, when *node, c cell) {
	for i, kind := range o.kinds {
		switch old := x.state.get(o.first + i); {
		case kind != k:
		case o.indexed:
			x.state.put(o.first+i, cell{x.Ite(when, x.Store(old.value, offset, x.valueOf(c, k)), old.value), x.True})
		default:
			if here := x.And(when, x.isCell(offset, i)); here == x.True {
				x.state.put(o.first+i, c)
			} else if here != x.False {
				x.state.put(o.first+i, x.choose(here, c, old))
			}
		}
	}
}

func (x *executor) valueOf(c cell, k ir.Kind) *node {
	if c.value == nil {
		return x.Zero(k)
	}
	return c.value
}

// use returns the value in a cell, and assumes that there is one.
func (x *executor) use(c cell, k ir.Kind) *node {
	x.assume(x.isSet(c))
	return x.valueOf(c, k)
}

func (x *executor) isSet(c cell) *node {
	if c.value == nil {
		return x.False
	}
	return c.set
}

// cells appends the cells of a value of any type.
func (x *executor) cells(out []cell, e *ir.Expr) []cell {
	switch {
	case e.Op == ir.Call:
		return append(out, x.call(e)...)
	case e.Op == ir.Choose:
		return append(out, x.conditional(e)...)
	case e.Type.Kind == ir.Void:
		x.eval(e)
		return out
	case e.Op == ir.Comma:
		return x.cells(out, x.leading(e))
	case e.Type.Kind != ir.Struct:
		return append(out, cell{x.eval(e), x.True})
	case e.Op == ir.Assign:
		values := x.cells(nil, e.Args[1])
		p := x.locate(e.Args[0])
		for i, c := range values {
			x.store(x.plus(p, int64(i)), e.Type.KindAt(int64(i)), c)
		}
		return append(out, values...)
	}
	p := x.locate(e)
	for i := range e.Type.Cells() {
		out = append(out, x.load(x.plus(p, i), e.Type.KindAt(i), e.Pos))
	}
	return out
}

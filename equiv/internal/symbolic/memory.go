package symbolic

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// maxObject bounds the bytes of any object, as the address space does.
const maxObject = 1 << 60

// A place is an address. Its object is known, or else chosen by a formula.
type place struct {
	object *object
	choice *node
	offset *node
	base   *node // if not nil, the pointer that it is reached through, which must not be null
}

func (x *executor) locate(e *ir.Expr) place {
	switch {
	case e.Op == ir.Variable && e.Var.Global:
		return place{object: x.global(e.Var), offset: x.zero}
	case e.Op == ir.Variable:
		return place{object: x.frame.objects[e.Var.Index], offset: x.zero}
	case e.Op == ir.Member:
		return x.plus(x.locate(e.Args[0]), e.Int)
	case e.Args[0].Op == ir.Advance:
		base := x.eval(e.Args[0].Args[0])
		p := through(x.advance(e.Args[0], base))
		p.base = base
		return p
	}
	return through(x.eval(e.Args[0]))
}

func through(pointer *node) place {
	return place{choice: pointer.Args[0], offset: pointer.Args[1], base: pointer}
}

func (x *executor) plus(p place, bytes int64) place {
	p.offset = x.Shift(p.offset, formula.N(bytes))
	return p
}

func (x *executor) address(p place) *node {
	if p.object != nil {
		p.choice = x.Int(p.object.number)
	}
	return x.Pointer(p.choice, p.offset)
}

// targets calls f for each live object that some bytes may be in, with the
// condition for that. It requires that they are within the object.
func (x *executor) targets(p place, size *node, writes bool, f func(o *object, when *node)) {
	touches := x.Lt(x.zero, size)
	objects := []*object{p.object}
	if p.object == nil {
		isNull := x.Eq(p.base.Args[0], x.zero)
		if x.layout.Flat {
			isNull = x.And(isNull, x.Eq(x.pointerIn(p.base.Args[1]), x.zero))
		}
		x.require(x.Implies(touches, x.Not(isNull)), harmful)
		objects = objects[:0]
		for _, number := range candidates(p.choice) {
			if o := x.objects[number]; o != nil && o.function == nil {
				objects = append(objects, o)
			} else if number != outside {
				if x.plan.Total {
					x.giveUp("an object is used after its end")
				}
				x.require(x.Not(x.And(touches, x.Eq(p.choice, x.Int(number)))), harmful)
			}
		}
		if len(objects) == 0 { // a store through null must not vanish, or any two would be alike
			x.needFlat()
		}
	}
	for _, o := range objects {
		when := x.True
		if len(objects) > 1 {
			when = x.Eq(p.choice, x.Int(o.number))
		}
		x.requireWithin(o, x.And(when, touches), p.offset, size, writes)
		f(o, when)
	}
}

func (x *executor) requireWithin(o *object, when, offset, size *node, writes bool) {
	if v := o.variable; writes && x.frame.function != nil && v != nil && v.Global && v.ReadOnly {
		x.require(x.Not(when), harmful)
	}
	if base := x.originOf(offset); o.number == outside && x.origins[base].size != nil {
		x.require(x.Implies(when, x.And(x.Le(base, offset), x.Le(x.Add(offset, size), x.Add(base, x.origins[base].size)))), harmful)
	}
	switch {
	case o.size != nil:
		within := x.And(x.Le(x.zero, offset), x.Le(x.Add(offset, size), o.size))
		if x.plan.Total && writes && within != x.True && (!o.isGlobal() || o.storage == inCells) { // what is written there would be compared with nothing
			x.giveUp("a write may lie outside %s", o.name)
		}
		x.require(x.Implies(when, within), harmful)
	case o.storage != inHeap:
		if o.absent != nil && !x.pair.TestsNull() {
			x.require(x.Not(x.And(when, o.absent)), harmful)
		}
		x.assume(x.Implies(when, x.In(offset, formula.Between(formula.N(-maxObject), formula.N(maxObject)))))
	case x.pair.Strict: // nothing is known of the caller's memory but what the old version does with it
		may := func(what string) *node {
			return x.Truth(x.Apply(x.symbol(what, what, ir.Bool), x.Add(o.home, offset), size))
		}
		x.require(x.Implies(when, x.And(may("readable"), x.Implies(x.Bool(writes), may("writable")))), harmless)
	}
}

// memoryOf returns the slot of the memory that holds an object's bytes, and where in it they start.
func (x *executor) memoryOf(o *object) (at int, home *node) {
	switch o.storage {
	case inHeap:
		return x.streams.first + heapSlot, o.home
	case inBytes:
		return o.first, x.zero
	}
	x.giveUp("the bytes of %s are not known", o.name)
	return 0, nil
}

// rewrite changes the memory that holds an object, where a condition holds.
func (x *executor) rewrite(o *object, when *node, change func(memory, home *node) *node) {
	at, home := x.memoryOf(o)
	memory := x.state.get(at).value
	x.state.put(at, cell{x.Ite(when, change(memory, home), memory), x.True})
}

func (x *executor) load(p place, t *ir.Type) (result cell) {
	found := false
	x.targets(p, x.Int(t.Kind.Size()), false, func(o *object, when *node) {
		c := x.peek(o, p.offset, t)
		if found {
			c = x.choose(when, c, result)
		}
		result, found = c, true
	})
	if t.Kind == ir.Pointer && result.value != nil && slices.Contains(candidates(result.value.Args[0]), foreign) {
		x.needFlat()
	}
	return result
}

// peek reads a scalar of one object.
func (x *executor) peek(o *object, offset *node, t *ir.Type) (result cell) {
	if o.storage >= inBytes {
		at, home := x.memoryOf(o)
		value := x.Load(x.state.get(at).value, x.Add(home, offset), t.Kind)
		if t.Kind == ir.Pointer && x.loads[value.Symbol] == ir.Pointer && value.Args[0] == x.heap() {
			if earlier, known := x.origins[value]; known && !ir.MayOverlap(earlier.typ, t.Elem) {
				t = ir.PointerTo(ir.Basic(ir.Void))
			}
			x.origins[value] = origin{space: ofMemory, typ: t.Elem}
		}
		return x.imported(value, t.Kind)
	}
	found := false
	for i, part := range o.cells {
		switch c := x.state.get(o.first + i); {
		case part.Kind != t.Kind:
		case o.storage == inArrays:
			return cell{x.Select(c.value, offset), x.True}
		default:
			if here := x.isAt(offset, part.Offset); here != x.False {
				if found {
					c = x.choose(here, c, result)
				}
				result, found = c, true
			}
		}
	}
	return result
}

func (x *executor) isAt(offset *node, at int64) *node {
	if offset.IsConstant() {
		return x.Bool(offset.Is(at))
	}
	return x.Eq(offset, x.Int(at))
}

func (x *executor) store(p place, k ir.Kind, c cell) {
	x.targets(p, x.Int(k.Size()), true, func(o *object, when *node) { x.write(o, p.offset, k, when, c) })
}

func (x *executor) storeAll(p place, t *ir.Type, values []cell) {
	for i, c := range t.Cells() {
		x.store(x.plus(p, c.Offset), c.Kind, values[i])
	}
}

func (x *executor) write(o *object, offset *node, k ir.Kind, when *node, c cell) {
	if o.storage >= inBytes {
		x.rewrite(o, when, func(memory, home *node) *node { return x.Write(memory, x.Add(home, offset), k, x.exported(c, k)) })
		return
	}
	for i, part := range o.cells {
		switch old := x.state.get(o.first + i); {
		case part.Kind != k:
		case o.storage == inArrays:
			x.state.put(o.first+i, cell{x.Ite(when, x.Store(old.value, offset, x.settled(c, k)), old.value), x.True})
		default:
			if here := x.And(when, x.isAt(offset, part.Offset)); here == x.True {
				x.state.put(o.first+i, c)
			} else if here != x.False {
				x.state.put(o.first+i, x.choose(here, c, old))
			}
		}
	}
}

// move does a Copy or a Fill.
func (x *executor) move(e *ir.Expr) {
	args := x.arguments(e.Args)
	if !x.live() {
		return
	}
	if p, q, size := args[0].value, args[1].value, args[2].value; e.Text == ir.Disjoint && !x.apart(p.Args[1], q.Args[1]) {
		distance := x.Abs(x.Sub(p.Args[1], q.Args[1]))
		x.require(x.Not(x.And(x.Eq(p.Args[0], q.Args[0]), x.Truth(distance), x.Lt(distance, size))), harmful)
	}
	if !x.layout.Flat || x.plan.Elementwise && e.Func != nil && !x.inContract && !e.Args[0].Type.Elem.HasPadding() {
		x.inline(e.Func, x.frame.path.Through(e), args)
		return
	}
	to, size := through(args[0].value), args[2].value
	change := func(when *node, source ...*node) {
		x.targets(to, size, true, func(o *object, there *node) {
			// Programs often skip a call for no bytes, and this gives them the same memory.
			x.rewrite(o, x.And(when, there, x.Truth(size)), func(memory, home *node) *node {
				address := x.Add(home, to.offset)
				if x.clobbered != nil {
					return x.transfer(ir.Copy, memory, address, size, x.clobbered, address)
				}
				return x.transfer(e.Op, memory, address, size, source...)
			})
		})
	}
	if e.Op == ir.Fill {
		change(x.True, args[1].value)
		return
	}
	from := through(args[1].value)
	x.targets(from, size, false, func(o *object, when *node) {
		at, home := x.memoryOf(o)
		change(when, x.state.get(at).value, x.Add(home, from.offset))
	})
}

func (x *executor) valueOf(c cell, k ir.Kind) *node {
	if c.value == nil {
		return x.Zero(k)
	}
	return c.value
}

// settled returns the value in a cell, or what stands for none.
func (x *executor) settled(c cell, k ir.Kind) *node {
	if set := x.isSet(c); set != x.True {
		return x.Ite(set, x.valueOf(c, k), x.unset(k, x.zero))
	}
	return c.value
}

// use returns the value in a cell, and requires that there is one.
func (x *executor) use(c cell, k ir.Kind) *node {
	x.require(x.isSet(c), harmful)
	return x.valueOf(c, k)
}

func (x *executor) isSet(c cell) *node {
	if c.value == nil {
		return x.False
	}
	return c.set
}

func (x *executor) arguments(list []*ir.Expr) (args []cell) {
	for _, arg := range list {
		args = x.cells(args, arg)
	}
	return args
}

// cells appends the cells of a value of any type.
func (x *executor) cells(out []cell, e *ir.Expr) []cell {
	switch {
	case e.Op == ir.Call:
		return append(out, x.call(e)...)
	case e.Op == ir.Choose:
		return append(out, x.conditional(e)...)
	case e.Op == ir.Comma || e.Op == ir.Block:
		return x.cells(out, x.leading(e))
	case e.Type.Kind == ir.Void:
		x.eval(e)
		return out
	case e.Type.Kind != ir.Struct:
		return append(out, cell{x.eval(e), x.True})
	case e.Op == ir.Assign:
		values := x.cells(nil, e.Args[1])
		x.storeAll(x.locate(e.Args[0]), e.Type, values)
		return append(out, values...)
	}
	p := x.locate(e)
	for _, c := range e.Type.Cells() {
		out = append(out, x.load(x.plus(p, c.Offset), e.Type.TypeOf(c)))
	}
	return out
}

package symbolic

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

func (x *executor) leading(e *ir.Expr) *ir.Expr {
	x.block(e.Body)
	last := len(e.Args) - 1
	for _, arg := range e.Args[:last] {
		x.cells(nil, arg)
	}
	return e.Args[last]
}

func (x *executor) test(e *ir.Expr) *node {
	p := x.Truth(x.eval(e))
	for _, fact := range x.plan.Case {
		if p == fact || p == x.Not(fact) {
			return x.Bool(p == fact)
		}
	}
	return p
}

// provided returns a value, and requires that it is defined.
func (x *executor) provided(value, defined *node) *node {
	x.require(defined, harmless)
	return value
}

// eval evaluates an expression whose type is scalar or void.
func (x *executor) eval(e *ir.Expr) *node {
	k := e.Type.Kind
	switch e.Op {
	case ir.Const:
		return x.Constant(e)
	case ir.Variable, ir.Deref, ir.Member:
		return x.read(x.locate(e), e)
	case ir.Address:
		return x.address(x.locate(e.Args[0]))
	case ir.Advance:
		return x.advance(e, x.eval(e.Args[0]))
	case ir.Entry:
		return x.Pointer(x.Int(x.entry(e.Func).number), x.zero)
	case ir.Copy, ir.Fill:
		x.move(e)
	case ir.Assign:
		value := x.assigned(e)
		x.assign(x.locate(e.Args[0]), e.Args[0], value)
		return value
	case ir.Update:
		return x.update(e)
	case ir.Previous:
		return x.previous
	case ir.Not:
		return x.Indicator(x.Not(x.test(e.Args[0])))
	case ir.Comma, ir.Block:
		return x.eval(x.leading(e))
	case ir.Call, ir.Choose:
		if result := x.cells(nil, e); len(result) > 0 {
			return x.use(result[0], k)
		}
	case ir.Print:
		x.print(e)
	case ir.Flush:
		return x.flush(e)
	case ir.Exit:
		x.exit(x.eval(e.Args[0]))
	default:
		return x.operate(e)
	}
	return x.zero
}

// read returns the scalar at a place. Where none was ever set, any value would
// do; an unknown keeps it from looking as if the two versions agree.
func (x *executor) read(p place, e *ir.Expr) *node {
	k := e.Type.Kind
	c := x.load(p, e.Type)
	if e.Volatile {
		return x.imported(x.Apply(x.symbol("volatile "+k.String(), "volatile", valueKind(k)), x.touch(p, k)), k).value
	}
	if c.value == nil {
		c = cell{x.unset(k, p.offset), x.False}
	}
	return x.use(c, k)
}

// assign stores a scalar in an lvalue, which is at a place.
func (x *executor) assign(p place, e *ir.Expr, value *node) {
	c, k := cell{value, x.True}, e.Type.Kind
	if x.store(p, k, c); e.Volatile {
		x.touch(p, k, x.exported(c, k))
	}
}

// assigned evaluates the right side of an assignment.
func (x *executor) assigned(e *ir.Expr) *node {
	value := x.eval(e.Args[1])
	if v := e.Args[0].Var; v != nil && x.plan.Assigned != nil && v.Type.Kind.IsArithmetic() {
		return x.plan.Assigned(x.side, x.frame.function, v, value)
	}
	return value
}

func (x *executor) update(e *ir.Expr) *node {
	p := x.locate(e.Args[0])
	previous := x.read(p, e.Args[0])
	x.previous = previous
	value := x.assigned(e)
	if x.assign(p, e.Args[0], value); e.Int == 1 {
		return previous
	}
	return value
}

func (x *executor) advance(e *ir.Expr, pointer *node) *node {
	count := x.eval(e.Args[1])
	if e.Int > 0 {
		x.require(x.In(count, formula.Between(formula.N(0), formula.N(e.Int-1))), harmful)
	}
	return x.Pointer(pointer.Args[0], x.Add(pointer.Args[1], x.Scale(count, formula.N(e.Type.Elem.Stride()))))
}

func (x *executor) operate(e *ir.Expr) *node {
	var args [2]*node
	for i, arg := range e.Args {
		args[i] = x.eval(arg)
	}
	switch from := e.Args[0].Type.Kind; {
	case e.Op == ir.Math:
		return x.provided(x.Library(e.Text, args[:len(e.Args)]))
	case e.Op == ir.Widen, e.Op == ir.Convert && from == ir.Pointer && e.Type.Kind == ir.Pointer:
		return args[0]
	case e.Op == ir.Convert && from == ir.Pointer:
		return x.toBits(from, x.outward(args[0], true).Args[1])
	case e.Op == ir.Convert && e.Type.Kind == ir.Pointer:
		return x.Pointer(x.zero, args[0])
	case e.Op == ir.Convert:
		return x.provided(x.Convert(from, e.Type.Kind, args[0]))
	case e.Op == ir.Reinterpret:
		return x.Reinterpret(from, e.Type.Kind, args[0])
	case from == ir.Pointer:
		return x.relate(e, args[0], args[1])
	case (e.Op == ir.Div || e.Op == ir.Rem) && from.IsInteger():
		value, defined := x.Operate(e.Op, from, args[0], args[1])
		x.require(defined, harmful) // the processor traps
		return value
	}
	return x.provided(x.Operate(e.Op, e.Args[0].Type.Kind, args[0], args[1]))
}

// relate compares or subtracts pointers.
func (x *executor) relate(e *ir.Expr, p, q *node) *node {
	for _, i := range candidates(p.Args[0]) {
		for _, j := range candidates(q.Args[0]) {
			if i != j && (x.mayPointTo(i, j) || x.mayPointTo(j, i)) {
				x.needFlat()
			}
		}
	}
	if x.layout.Flat && (p.Args[0] != q.Args[0] || !p.Args[0].IsConstant()) {
		p, q = x.outward(p, e.Op != ir.Equal), x.outward(q, e.Op != ir.Equal)
	}
	if e.Op == ir.Equal {
		return x.Indicator(x.Eq(p, q))
	}
	if !x.layout.Flat && x.Eq(p.Args[0], q.Args[0]) != x.True {
		x.needFlat() // one may be null
	}
	if e.Op == ir.Distance {
		bytes, stride := x.Sub(p.Args[1], q.Args[1]), formula.N(e.Args[0].Type.Elem.Stride())
		x.assume(x.Eq(x.Mod(bytes, stride), x.zero))
		return x.Div(bytes, stride)
	}
	value, _ := x.Operate(e.Op, ir.Int64, p.Args[1], q.Args[1])
	return value
}

// mayPointTo reports whether the first object is that of a parameter, which might in truth be null or point
// into the second. What the program compares may be one object, whatever is assumed of other parameters.
func (x *executor) mayPointTo(first, second int64) bool {
	switch o, other := x.objects[first], x.objects[second]; {
	case o == nil || o.absent == nil:
		return false
	case other == nil:
		return second == outside && !x.pair.TestsNull() // a pointer that starts as zero
	default:
		return other.absent != nil || other.isGlobal()
	}
}

func (x *executor) conditional(e *ir.Expr) []cell {
	p := x.test(e.Args[0])
	if p.IsConstant() {
		return x.cells(nil, e.Args[1+slices.Index([]*node{x.True, x.False}, p)])
	}
	var sides [2][]cell
	evaluate := func(side int) { sides[side] = x.cells(nil, e.Args[1+side]) }
	if e.Args[1].Effects || e.Args[2].Effects {
		x.branch(p, evaluate)
	} else {
		guard := x.state.guard
		for side, condition := range []*node{p, x.Not(p)} {
			x.state.guard = x.And(guard, condition)
			evaluate(side)
		}
		x.state.guard = guard
	}
	for i := range sides[0] {
		sides[0][i] = x.choose(p, sides[0][i], sides[1][i])
	}
	return sides[0]
}

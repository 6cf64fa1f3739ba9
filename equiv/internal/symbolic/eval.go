package symbolic

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

func (x *executor) leading(e *ir.Expr) *ir.Expr {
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

// provided returns a value, and assumes that it is defined.
func (x *executor) provided(value, defined *node) *node {
	x.assume(defined)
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
		return x.advance(e)
	case ir.Assign:
		value := x.assigned(e)
		x.store(x.locate(e.Args[0]), k, cell{value, x.True})
		return value
	case ir.Update:
		return x.update(e)
	case ir.Previous:
		return x.previous
	case ir.Not:
		return x.Indicator(x.Not(x.test(e.Args[0])))
	case ir.Comma:
		return x.eval(x.leading(e))
	case ir.Call, ir.Choose:
		if result := x.cells(nil, e); len(result) > 0 {
			return x.use(result[0], k)
		}
	case ir.Print:
		x.print(e)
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
	c := x.load(p, k, e.Pos)
	if c.value == nil && k != ir.Pointer {
		c = cell{x.Apply(x.symbol("unset "+k.String(), "unset", k), p.offset), x.False}
	}
	return x.use(c, k)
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
	p, k := x.locate(e.Args[0]), e.Type.Kind
	previous := x.read(p, e)
	x.previous = previous
	value := x.assigned(e)
	if x.store(p, k, cell{value, x.True}); e.Int == 1 {
		return previous
	}
	return value
}

func (x *executor) advance(e *ir.Expr) *node {
	pointer, count := x.eval(e.Args[0]), x.eval(e.Args[1])
	if e.Int > 0 {
		x.assume(x.In(count, formula.Between(formula.N(0), formula.N(e.Int-1))))
	}
	return x.Pointer(pointer.Args[0], x.Add(pointer.Args[1], x.Scale(count, formula.N(e.Type.Elem.Cells()))))
}

func (x *executor) operate(e *ir.Expr) *node {
	var args [2]*node
	for i, arg := range e.Args {
		args[i] = x.eval(arg)
	}
	switch from := e.Args[0].Type.Kind; {
	case e.Op == ir.Math:
		return x.provided(x.Library(e.Text, args[:len(e.Args)]))
	case e.Op == ir.Convert:
		return x.provided(x.Convert(from, e.Type.Kind, args[0]))
	case e.Op == ir.Reinterpret:
		return x.Reinterpret(from, e.Type.Kind, args[0])
	case from != ir.Pointer:
		return x.provided(x.Operate(e.Op, from, args[0], args[1]))
	case e.Op == ir.Equal:
		return x.Indicator(x.Eq(args[0], args[1]))
	}
	p, q := args[0].Args, args[1].Args
	if x.Eq(p[0], q[0]) == x.False {
		x.giveUp("pointers into different objects are ordered at line %d", e.Pos.Line)
	}
	if e.Op == ir.Distance {
		return x.provided(x.Div(x.Sub(p[1], q[1]), formula.N(e.Args[0].Type.Elem.Cells())), x.Eq(p[0], q[0]))
	}
	value, _ := x.Operate(e.Op, ir.Int64, p[1], q[1])
	return x.provided(value, x.Eq(p[0], q[0]))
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

// print appends to a stream, whose text is a term: a function of the text so
// far and of the next byte, or of the next value for each conversion.
func (x *executor) print(e *ir.Expr) {
	var value *node
	if len(e.Args) > 0 {
		value = x.eval(e.Args[0])
	}
	at := x.streams.first + int(e.Int)
	text := x.state.get(at).value
	switch {
	case value == nil:
		for _, char := range []byte(e.Text) {
			text = x.emit(text, "%c", x.Int(int64(char)))
		}
	case value.Op == formula.Pointer:
		text = x.printString(text, e, value)
	default:
		text = x.emit(text, e.Text, value)
	}
	x.state.put(at, cell{text, x.True})
}

func (x *executor) emit(text *node, conversion string, args ...*node) *node {
	return x.Apply(x.symbol("print "+conversion, "print"+conversion, ir.Pointer), append([]*node{text}, args...)...)
}

// printString prints a string byte by byte if it is constant, and otherwise as a function of its array.
func (x *executor) printString(before *node, e *ir.Expr, pointer *node) *node {
	after, k, start := before, e.Args[0].Type.Elem.Kind, pointer.Args[1]
	x.targets(place{choice: pointer.Args[0], offset: start}, k, func(o *object, when *node) {
		if !o.indexed {
			x.giveUp("%s is printed as a string", o.name)
		}
		array := x.state.get(o.first + slices.Index(o.kinds, k)).value
		text := x.emit(before, e.Text, array, start)
		for i, spelled := int64(0), before; e.Text == "%s" && i < o.typ.Cells(); i++ {
			char := x.Select(array, x.Shift(start, formula.N(i)))
			if char.Is(0) {
				text = spelled
			}
			if char.Is(0) || !char.IsConstant() {
				break
			}
			spelled = x.emit(spelled, "%c", x.Mod(char, formula.N(256)))
		}
		after = x.Ite(when, text, after)
	})
	return after
}

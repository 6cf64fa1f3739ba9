package symbolic

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

const maxCallDepth = 400

// A frame is a function in progress.
type frame struct {
	jumps    []jump
	caller   *frame
	function *ir.Func
	path     ir.Path
	guard    *node // says that it is reached
	objects  []*object
	result   int // its first slot
	depth    int
	stack    int // counts the locals that escape, in it and its callers
}

// A Call is a call of a recursive function, other than the one being executed.
type Call struct {
	Func         *ir.Func
	Guard        *node
	Args, Result []*node
}

func (x *executor) call(e *ir.Expr) []cell {
	args := x.arguments(e.Args)
	if e.Func.Indirect && x.live() {
		return x.dispatch(e, args, candidates(args[0].value.Args[0]))
	}
	return x.invoke(e.Func, e, e.Args, args)
}

// invoke calls a function with the cells of a list of arguments.
func (x *executor) invoke(f *ir.Func, e *ir.Expr, list []*ir.Expr, args []cell) []cell {
	switch {
	case !x.live():
		return make([]cell, len(e.Type.Cells()))
	case !f.Defined || x.isAbstract(f) && (!f.Library || !slices.ContainsFunc(args, func(c cell) bool { return x.literalSize(c) > 0 })):
		return x.external(f, e, list, args)
	case !f.Footprint().Recursive || x.plan.TailCalls && f.AsLoop() != nil:
		return x.inline(f, x.frame.path.Through(e), args)
	}
	// A level counts unless the path to it is forced.
	levels, guard := 0, x.reached()
	for above := x.frame; above != nil; above = above.caller {
		if above.function == f {
			if above.guard != guard || x.plan.Bound == 0 {
				levels++
			}
			guard = above.guard
		}
	}
	if x.plan.Bound == 0 {
		return x.recurse(f, e, args, levels <= x.plan.Inline[x.side] && x.plan.Inline[x.side] > 0)
	}
	if levels > x.plan.Bound || x.frame.depth > maxCallDepth {
		x.cut(Cut{Func: f})
		return make([]cell, len(f.Result.Cells()))
	}
	return x.inline(f, x.frame.path.Through(e), args)
}

func (x *executor) inline(f *ir.Func, path ir.Path, args []cell) []cell {
	if f.Fault != nil {
		x.giveUp("%s", f.Fault)
	}
	if x.spend(); x.plan.TailCalls {
		f = cmp.Or(f.AsLoop(), f)
	}
	caller, outer, guard, top := x.frame, x.outer, x.state.guard, len(x.slots)
	x.frame = &frame{caller: caller, function: f, path: path, guard: x.reached(), result: top, depth: caller.depth + 1, stack: caller.stack}
	x.outer, x.state.guard = x.And(outer, guard), x.True
	result, parts := &object{name: "result"}, f.Result.Cells()
	for i, c := range parts {
		x.slots = append(x.slots, slot{result, c.Kind})
		x.state.put(top+i, cell{})
	}
	x.frame.objects = make([]*object, len(f.Vars))
	for _, v := range x.inOrderOfEscape(f) {
		x.frame.objects[v.Index] = x.local(v)
		x.clear(x.frame.objects[v.Index], false)
	}
	for i, param := range f.Params {
		for _, c := range param.Type.Cells() {
			x.write(x.frame.objects[i], x.Int(c.Offset), c.Kind, x.True, args[0])
			args = args[1:]
		}
	}
	x.block(f.Body)
	x.slots = x.slots[:top+len(parts)]
	x.land(ir.Return, nil)
	for _, o := range x.frame.objects {
		if delete(x.objects, o.number); o.storage == inHeap {
			x.clear(o, true) // what it held last is no part of the outcome
		}
	}
	cells := make([]cell, len(parts))
	for i := range cells {
		cells[i] = x.state.get(top + i)
	}
	if x.frame, x.outer, x.slots = caller, outer, x.slots[:top]; x.live() {
		x.state.guard = guard
	}
	return cells
}

func (x *executor) contract(f *ir.Func, path ir.Path, args []cell) []cell {
	x.inContract = true
	defer func() { x.inContract = false }()
	return x.inline(f, path, args)
}

func parameterKinds(f *ir.Func) (kinds []ir.Kind) {
	for _, param := range f.Params {
		for _, c := range param.Type.Cells() {
			kinds = append(kinds, c.Kind)
		}
	}
	return kinds
}

// An access is all that a call can read and write, besides its result.
type access struct {
	layout string
	in     []*node
	out    []int // slots
}

func (x *executor) access(f *ir.Func, args []cell) (a access) {
	footprint := f.Footprint()
	if footprint.Exits || f.Result.Holds(ir.Pointer) {
		x.needFlat()
	}
	var objects []*object
	add := func(o *object, name string, written bool) {
		if slices.Contains(objects, o) || o != x.streams && o.typ.Holds(ir.Pointer) {
			x.needFlat()
		}
		objects, a.layout = append(objects, o), a.layout+fmt.Sprintf(" %s %d %d %t", name, o.storage, o.cells, written)
		for i, c := range o.cells {
			if a.in = append(a.in, x.valueOf(x.state.get(o.first+i), c.Kind)); written {
				a.out = append(a.out, o.first+i)
			}
		}
	}
	if x.layout.Flat {
		for i, k := range parameterKinds(f) {
			a.in = append(a.in, x.exported(args[i], k))
		}
		add(x.streams, "all", !footprint.IsPure())
		return a
	}
	for i, k := range parameterKinds(f) {
		value := x.valueOf(args[i], k)
		if k != ir.Pointer {
			a.in = append(a.in, value)
			continue
		}
		numbers := slices.DeleteFunc(candidates(value.Args[0]), func(n int64) bool { return n == 0 })
		if len(numbers) != 1 || x.objects[numbers[0]] == nil {
			x.needFlat()
		}
		a.in = append(a.in, x.Indicator(x.Eq(value.Args[0], x.zero)), value.Args[1])
		add(x.objects[numbers[0]], "*", footprint.Indirect)
	}
	for _, v := range slices.SortedFunc(slices.Values(footprint.Globals), func(u, v *ir.Var) int { return cmp.Compare(u.Name, v.Name) }) {
		if !v.IsConstant() || v.Type.Holds(ir.Pointer) {
			add(x.global(v), fmt.Sprint(v.Name, v.Type), footprint.MayWrite(v))
		}
	}
	if footprint.Prints {
		add(x.streams, "output", true)
	}
	return a
}

// recurse makes the outcome of a call a function of what it can read. Both
// programs use the same functions if the plan couples them. A call that is
// inlined as well ties the functions to the body.
func (x *executor) recurse(f *ir.Func, e *ir.Expr, args []cell, inline bool) (result []cell) {
	a := x.access(f, args)
	name := cmp.Or(x.plan.Coupled[f], f.Name+x.suffix())
	symbol := func(part string, k ir.Kind) *formula.Symbol {
		return x.symbol("call "+name+a.layout+" "+part, name+part, k)
	}
	call := Call{Func: f, Guard: x.reached(), Args: a.in}
	parts := f.Result.Cells()
	for i, c := range parts {
		call.Result = append(call.Result, x.Apply(symbol(fmt.Sprint(".", c.Offset), c.Kind), a.in...))
		result = append(result, x.imported(call.Result[i], c.Kind))
	}
	if inline && len(a.out) == 0 && !f.Result.Holds(ir.Pointer) {
		for i, c := range x.inline(f, x.frame.path.Through(e), args) {
			x.assume(x.Implies(x.isSet(c), x.Eq(call.Result[i], x.valueOf(c, parts[i].Kind))))
		}
	}
	for i, at := range a.out {
		s := symbol(fmt.Sprint(".out", i), x.slots[at].kind)
		if x.slots[at].object.storage == inArrays {
			x.state.put(at, cell{x.Table(s, a.in...), x.True})
		} else {
			x.state.put(at, cell{x.Apply(s, a.in...), x.True})
		}
	}
	if footprint := f.Footprint(); footprint.Exits || footprint.Events {
		status := x.Apply(symbol(".status", ir.Int32), a.in...)
		x.exitIf(x.Not(x.Eq(status, x.Int(returned))), status)
	}
	x.Calls = append(x.Calls, call)
	if x.plan.Contract != nil {
		x.assume(x.plan.Contract(call))
	}
	return result
}

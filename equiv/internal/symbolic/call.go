package symbolic

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

const maxCallDepth = 400

// A frame is a function in progress.
type frame struct {
	jumps
	caller   *frame
	function *ir.Func
	path     ir.Path
	guard    *node // says that it is reached
	objects  []*object
	result   int // its first slot
	depth    int
}

// A Call is a call of a recursive function, other than the one being executed.
type Call struct {
	Func         *ir.Func
	Guard        *node
	Args, Result []*node
}

func (x *executor) call(e *ir.Expr) []cell {
	var args []cell
	for _, arg := range e.Args {
		args = x.cells(args, arg)
	}
	f := e.Func
	switch {
	case !x.live():
		return make([]cell, f.Result.Cells())
	case !f.Defined:
		return x.opaque(f, args)
	case !x.footprint(f).Recursive || x.plan.TailCalls && f.AsLoop() != nil:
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
		return x.recurse(e, args, levels <= x.plan.Inline[x.side] && x.plan.Inline[x.side] > 0)
	}
	if levels > x.plan.Bound || x.frame.depth > maxCallDepth {
		x.cut(Cut{Func: f})
		return make([]cell, f.Result.Cells())
	}
	return x.inline(f, x.frame.path.Through(e), args)
}

func (x *executor) footprint(f *ir.Func) *ir.Footprint {
	if x.footprints[f] == nil {
		x.footprints[f] = f.Footprint()
	}
	return x.footprints[f]
}

func (x *executor) inline(f *ir.Func, path ir.Path, args []cell) []cell {
	if x.spend(); x.plan.TailCalls {
		f = cmp.Or(f.AsLoop(), f)
	}
	caller, outer, guard, top := x.frame, x.outer, x.state.guard, len(x.slots)
	x.frame = &frame{caller: caller, function: f, path: path, guard: x.reached(), result: top, depth: caller.depth + 1}
	x.outer, x.state.guard = x.And(outer, guard), x.True
	result := x.allocate("result", "", ir.Basic(ir.Void), nil)
	for i := range f.Result.Cells() {
		x.slots = append(x.slots, slot{result, f.Result.KindAt(i)})
		x.state.put(top+int(i), cell{})
	}
	for i, v := range f.Vars {
		o := x.allocate(v.Name, "", v.Type, v)
		x.frame.objects = append(x.frame.objects, o)
		x.clear(o, false)
		for n := int64(0); i < len(f.Params) && n < v.Type.Cells(); n++ {
			x.write(o, x.Int(n), v.Type.KindAt(n), x.True, args[0])
			args = args[1:]
		}
	}
	x.block(f.Body)
	for _, o := range x.frame.objects {
		delete(x.objects, o.number)
	}
	x.slots = x.slots[:top+int(f.Result.Cells())]
	x.gather(x.frame.returns)
	cells := make([]cell, f.Result.Cells())
	for i := range cells {
		cells[i] = x.state.get(top + i)
	}
	if x.frame, x.outer, x.slots = caller, outer, x.slots[:top]; x.live() {
		x.state.guard = guard
	}
	return cells
}

func parameterKinds(f *ir.Func) (kinds []ir.Kind) {
	for _, param := range f.Params {
		for i := range param.Type.Cells() {
			kinds = append(kinds, param.Type.KindAt(i))
		}
	}
	return kinds
}

// opaque calls a function with no body. A pointer argument is a string literal.
func (x *executor) opaque(f *ir.Func, args []cell) (result []cell) {
	kinds := parameterKinds(f)
	values := make([]*node, len(args))
	for i, arg := range args {
		if values[i] = x.valueOf(arg, kinds[i]); kinds[i] == ir.Pointer {
			values[i] = values[i].Args[0]
		}
	}
	for i := range f.Result.Cells() {
		s := source{place: interp.Place{Space: interp.Opaque, Kind: f.Result.KindAt(i), Name: f.Name, Cell: i}, args: kinds}
		result = append(result, cell{x.Apply(x.input("shared", f.Name+f.Result.PathTo(i), s), values...), x.True})
	}
	return result
}

// An access is all that a call can read and write, besides its result.
type access struct {
	layout string
	in     []*node
	out    []int // slots
}

func (x *executor) access(f *ir.Func, args []cell) (a access) {
	footprint := x.footprint(f)
	if footprint.Exits || f.Result.Holds(ir.Pointer) {
		x.giveUp("the recursive function %s exits or returns a pointer", f.Name)
	}
	var objects []*object
	add := func(o *object, name string, written bool) {
		if slices.Contains(objects, o) || o != x.streams && o.typ.Holds(ir.Pointer) {
			x.giveUp("the recursive function %s reaches %s in two ways, or pointers in it", f.Name, o.name)
		}
		objects, a.layout = append(objects, o), a.layout+fmt.Sprintf(" %s %t %d %t", name, o.indexed, o.kinds, written)
		for i, k := range o.kinds {
			if a.in = append(a.in, x.valueOf(x.state.get(o.first+i), k)); written {
				a.out = append(a.out, o.first+i)
			}
		}
	}
	for i, k := range parameterKinds(f) {
		value := x.valueOf(args[i], k)
		if k != ir.Pointer {
			a.in = append(a.in, value)
			continue
		}
		numbers := slices.DeleteFunc(candidates(value.Args[0]), func(n int64) bool { return n == 0 })
		if len(numbers) != 1 || x.objects[numbers[0]] == nil {
			x.giveUp("a pointer argument of the recursive function %s has no single target", f.Name)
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
func (x *executor) recurse(e *ir.Expr, args []cell, inline bool) (result []cell) {
	f := e.Func
	a := x.access(f, args)
	name := cmp.Or(x.plan.Coupled[f], f.Name+x.suffix())
	symbol := func(part string, k ir.Kind) *formula.Symbol {
		return x.symbol("call "+name+a.layout+" "+part, name+part, k)
	}
	call := Call{Func: f, Guard: x.reached(), Args: a.in}
	for i := range f.Result.Cells() {
		call.Result = append(call.Result, x.Apply(symbol(f.Result.PathTo(i), f.Result.KindAt(i)), a.in...))
		result = append(result, cell{call.Result[i], x.True})
	}
	if inline && len(a.out) == 0 {
		for i, c := range x.inline(f, x.frame.path.Through(e), args) {
			x.assume(x.Implies(x.isSet(c), x.Eq(call.Result[i], x.valueOf(c, f.Result.KindAt(int64(i))))))
		}
	}
	for i, at := range a.out {
		s := symbol(fmt.Sprint(".out", i), x.slots[at].kind)
		if x.slots[at].object.indexed {
			x.state.put(at, cell{x.Table(s, a.in...), x.True})
		} else {
			x.state.put(at, cell{x.Apply(s, a.in...), x.True})
		}
	}
	x.Calls = append(x.Calls, call)
	if x.plan.Contract != nil {
		x.assume(x.plan.Contract(call))
	}
	return result
}

package symbolic

import (
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// maxInlined is the size up to which an unchanged function without loops is inlined all the same.
const maxInlined = 120

// isAbstract reports whether a function with a body is taken as one without.
// Both programs have it, so it needs no meaning beyond being the same function
// (Godlin and Strichman, "Regression verification", 2009).
func (x *executor) isAbstract(f *ir.Func) bool {
	return f.Unchanged && (f.Fault != nil || x.plan.Abstract && x.layout.Abstracts(f))
}

// Abstracts reports whether [Plan.Abstract] applies to a function. Only a flat layout can show it memory.
func (l *Layout) Abstracts(f *ir.Func) bool {
	footprint := f.Footprint()
	if !f.Defined || !f.Unchanged || !f.Proved && !footprint.Loops && !footprint.Recursive && footprint.Size <= maxInlined {
		return false
	}
	return l.Flat || !l.Overlaps && footprint.IsPure() && !footprint.Reads && f.Result.Kind.IsArithmetic() &&
		!slices.ContainsFunc(footprint.Globals, func(v *ir.Var) bool { return !v.IsConstant() }) &&
		!slices.ContainsFunc(f.Params, func(v *ir.Var) bool { return !v.Type.Kind.IsArithmetic() })
}

// external calls a function without looking into it.
func (x *executor) external(f *ir.Func, e *ir.Expr, list []*ir.Expr, args []cell) (result []cell) {
	var kinds []ir.Kind
	var values []*node
	reads := f.ReadsMemory()
	for _, arg := range list {
		for _, c := range arg.Type.Cells() {
			value := args[len(kinds)]
			if x.layout.Flat {
				values = append(values, x.exported(value, c.Kind))
			} else if values = append(values, x.settled(value, c.Kind)); c.Kind == ir.Pointer { // a string literal
				values[len(kinds)] = value.value.Args[0]
			}
			kinds = append(kinds, c.Kind)
		}
		reads = reads || arg.Type.Holds(ir.Pointer) && !arg.IsLiteral() && (arg.Type.Kind != ir.Pointer || arg.Type.Elem.Kind != ir.Function) || arg.Type.IsPunned()
	}
	isEvent, s := f.Event || !f.Defined && e.Func.Event, source{args: kinds}
	if f.Defined {
		footprint := f.Footprint()
		isEvent = !footprint.IsPure() || x.pair.Strict
		reads = reads || footprint.Reads || slices.ContainsFunc(footprint.Globals, func(v *ir.Var) bool { return !v.IsConstant() })
	}
	switch {
	case f.Is(ir.Free) && slices.Equal(kinds, []ir.Kind{ir.Pointer}):
		x.release(f, args, values[0])
	case isEvent:
		values, s = []*node{x.event(f, args, kinds, values)}, source{event: true}
	case reads:
		values, s.args = append(values, x.stream(heapSlot)), append(s.args, ir.Void)
	}
	if f.Defined && !isEvent && x.live() && !x.inContract {
		x.Hazards = append(x.Hazards, Hazard{Index: len(x.Assumptions), Loop: x.parent, Closed: true})
		x.Assumptions = append(x.Assumptions, x.Implies(x.reached(), x.Truth(x.Apply(x.symbol("defined "+f.Name, "defined", ir.Bool), values...))))
	}
	for _, c := range e.Type.Cells() {
		s.place = interp.Place{Space: interp.Opaque, Kind: c.Kind, Name: f.Name, Offset: c.Offset}
		symbol := x.input("shared", f.Name+e.Type.PathTo(c), valueKind(c.Kind), s)
		if reads && !isEvent {
			x.takesMemory(symbol, len(values)-1)
		}
		result = append(result, x.imported(x.Apply(symbol, values...), c.Kind))
	}
	if f.Is(ir.Malloc) && len(result) == 1 && e.Type.Kind == ir.Pointer {
		x.origins[result[0].value.Args[1]] = origin{space: ofLocal, size: args[0].value}
	}
	return result
}

// release frees memory, unless its address is null. What it held is no part of the outcome.
func (x *executor) release(free *ir.Func, args []cell, address *node) {
	x.branch(x.Truth(address), func(side int) {
		if side == 1 || !x.live() {
			return
		}
		if size := x.origins[address].size; size != nil {
			x.rewrite(x.objects[outside], x.True, func(memory, _ *node) *node { return x.transfer(ir.Fill, memory, address, size, x.zero) })
		}
		x.event(free, args, []ir.Kind{ir.Pointer}, []*node{address})
	})
}

// touch appends an access of a volatile scalar to the trace, with the value if it is a write, and returns the trace.
func (x *executor) touch(p place, k ir.Kind, value ...*node) *node {
	symbol := x.symbol(fmt.Sprint("access ", k, len(value)), "access", ir.Pointer)
	trace := x.Apply(symbol, append(value, x.stream(traceSlot), x.exported(cell{x.address(p), x.True}, ir.Pointer))...)
	x.state.put(x.streams.first+traceSlot, cell{trace, x.True})
	// It may be all that an endless loop does.
	x.mayLeave(trace)
	return trace
}

// mayLeave lets a run end at an event. What would be undefined after it then excludes no input.
func (x *executor) mayLeave(trace *node) {
	leaves := x.Truth(x.Apply(x.symbol("leaves", "leaves", ir.Bool), trace))
	x.Resumed = append(x.Resumed, x.Not(leaves))
	x.exitIf(leaves, x.Int(left))
}

// event appends a call to the trace, and returns that. The trace holds all that the
// callee can see, so its result and the memory that it leaves are functions of the trace.
func (x *executor) event(f *ir.Func, cells []cell, kinds []ir.Kind, args []*node) *node {
	seen := []*node{x.stream(traceSlot)}
	allocates := f.Is(ir.Malloc) // it touches no memory that the program has
	symbol := x.symbol(fmt.Sprintf("event %s %v", f.Name, kinds), f.Name, ir.Pointer)
	if !allocates {
		seen = append(seen, x.stream(ir.Stdout), x.stream(ir.Stderr), x.stream(heapSlot))
		x.takesMemory(symbol, len(seen)-1)
	}
	trace := x.Apply(symbol, append(seen, args...)...)
	x.state.put(x.streams.first+traceSlot, cell{trace, x.True})
	if errno := x.globals[f.Errno]; allocates && errno != nil {
		x.write(errno, x.zero, ir.Int32, x.True, cell{x.Apply(x.symbol("errno after", "errno", ir.Int32), trace), x.True})
	}
	if allocates {
		return trace
	}
	after := x.Apply(x.symbol("memory after", "memory", ir.Pointer), trace)
	if f.Assigns != nil && slices.Equal(kinds, parameterKinds(f.Assigns)) {
		x.clobbered = after
		x.contract(f.Assigns, x.frame.path, cells)
		x.clobbered = nil
	} else {
		x.state.put(x.streams.first+heapSlot, cell{after, x.True})
	}
	switch {
	case f.NoReturn:
		x.exit(x.Int(left))
	case !f.Is(ir.Free) && !f.Is(ir.Realloc):
		x.mayLeave(trace)
	}
	return trace
}

// dispatch calls through a pointer, which is to one of some objects.
func (x *executor) dispatch(e *ir.Expr, args []cell, numbers []int64) []cell {
	pointer := args[0].value
	if len(numbers) > 1 {
		var sides [2][]cell
		p := x.Eq(pointer.Args[0], x.Int(numbers[0]))
		x.branch(p, func(side int) { sides[side] = x.dispatch(e, args, [2][]int64{numbers[:1], numbers[1:]}[side]) })
		for i := range sides[0] {
			sides[0][i] = x.choose(p, sides[0][i], sides[1][i])
		}
		return sides[0]
	}
	if o := x.objects[numbers[0]]; o != nil && o.function != nil && o.function.Fits(e) {
		return x.invoke(o.function, e, e.Args[1:], args[1:])
	}
	if numbers[0] != outside {
		x.giveUp("a function is called by another type at line %d", e.Pos.Line)
	}
	x.require(x.Not(x.Eq(pointer.Args[1], x.zero)), harmful)
	return x.invoke(e.Func, e, e.Args, args)
}

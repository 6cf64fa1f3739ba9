package symbolic

import (
	"maps"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// Limits on unrolling a loop whose condition is always constant.
const (
	maxCounted      = 5000
	maxCountedNodes = 400_000
	maxText         = 48 // bytes of a string that it goes through
)

// A Loop is the summary of a loop: one iteration, from unknown Heads. The rest
// of the execution takes it for the last one, and an invariant of the Heads is
// all that ties it to the entry.
type Loop struct {
	Site   ir.LoopSite
	Parent *Loop
	// Rotated tells that its test has moved from the start of an iteration to the end.
	Rotated bool
	// Guard says that the loop is reached, and Continue that the iteration is not the last.
	Guard, Continue *node
	// Variables are those that an iteration may change, and Context the
	// integers that it mentions and leaves alone.
	Variables, Context []Variable
	// Reads are the integers in memory that it mentions by plain expressions.
	Reads []Variable
	// The first Start assumptions are made before the loop, and the first End
	// before the end of its iteration.
	Start, End int
}

// A Variable is a part of the state of a loop.
type Variable struct {
	Name string
	Kind ir.Kind
	// Var is the scalar variable under which a trace records it, or nil.
	Var               *ir.Var
	Entry, Head, Next *node
	// Memory tells a row of bytes.
	Memory bool
}

// A Cut is a path that was not followed, since a loop or a recursion went too far.
type Cut struct {
	Guard *node
	Loop  *ir.Stmt // or else
	Func  *ir.Func
}

func (x *executor) loop(s *ir.Stmt) {
	if x.awaited(s) { // the paths that jump into it join the others in their first iteration
		x.iterate(s, false)
	}
	switch {
	case x.plan.Bound > 0:
		x.unroll(s)
	case x.plan.Summarize || !x.unrollCounted(s):
		for range x.plan.Peel[ir.LoopSite{Path: x.frame.path, Loop: s}] {
			x.iterate(s, false)
		}
		x.summarize(s)
	}
	x.land(ir.Break, s)
	x.forget(s)
}

// forget unsets the variables that last for one iteration.
func (x *executor) forget(s *ir.Stmt) {
	for _, v := range s.Locals {
		x.clear(x.frame.objects[v.Index], false)
	}
}

// check leaves a loop where its condition is false, and reports whether that is constant.
func (x *executor) check(s *ir.Stmt) (constant bool) {
	if !x.live() {
		return true
	}
	p := x.test(s.X)
	if p != x.True {
		x.jump(ir.Break, s, x.restrict(x.state, x.Not(p)))
		x.state = x.restrict(x.state, p)
	}
	return p.IsConstant()
}

// iterate runs one iteration, and reports whether the loop's condition was
// constant. A rotated iteration starts just after the condition was found true.
func (x *executor) iterate(s *ir.Stmt, rotated bool) (constant bool) {
	x.spend()
	if rotated {
		x.assume(x.test(s.X))
	} else if !s.TestLast {
		constant = x.check(s)
	}
	x.structured(func() {
		x.block(s.Body)
		x.land(ir.Continue, s)
	})
	if s.Step != nil && x.live() {
		x.cells(nil, s.Step)
	}
	if s.TestLast || rotated {
		constant = x.check(s)
	}
	x.forget(s)
	return constant
}

// unroll runs a loop up to the bound. Iterations that no path leaves are free.
func (x *executor) unroll(s *ir.Stmt) {
	for n, free := 0, 0; x.live(); {
		if n > x.plan.Bound || free > maxCounted {
			x.cut(Cut{Loop: s})
			return
		}
		guard := x.state.guard
		if x.iterate(s, false); x.state.guard == guard && (s.X.Op != ir.Const || free < x.plan.Bound) && !x.endless[s] {
			free++
		} else {
			n++
		}
		x.endless[s] = x.endless[s] || free > maxCounted
	}
}

func (x *executor) cut(c Cut) {
	c.Guard = x.reached()
	x.Cuts = append(x.Cuts, c)
	x.alive = x.And(x.alive, x.Not(c.Guard))
	x.leave()
}

// checkpoint returns a function that undoes all that is executed after this call.
func (x *executor) checkpoint() (rollBack func()) {
	saved, frame, execution, alive := x.state, *x.frame, *x.Execution, x.alive
	x.state = saved.fork(saved.guard)
	return func() {
		x.state, *x.frame, *x.Execution, x.alive = saved.fork(saved.guard), frame, execution, alive
	}
}

// unrollCounted unrolls a loop if constants decide its condition until it ends.
func (x *executor) unrollCounted(s *ir.Stmt) bool {
	text := x.constantText()
	if x.endless[s] && text == 0 {
		return false
	}
	rollBack, size, loops := x.checkpoint(), x.Size(), len(x.Loops)
	for n := 0; x.live(); n++ {
		guard := x.state.guard
		constant := x.iterate(s, false) && (s.X.Op != ir.Const || x.state.guard == guard || !x.live()) || n < text
		if !constant || n > maxCounted || x.Size() > size+maxCountedNodes || len(x.Loops) > loops+16 {
			x.endless[s] = text == 0 && (n > 0 || constant || len(x.Loops) > loops)
			rollBack()
			return false
		}
	}
	return true
}

// constantText returns the size of a short string literal that the present function of the library was given, or 0.
// Its loops are likely to end with that string.
func (x *executor) constantText() int {
	for i := 0; x.frame.function.Library && i < len(x.frame.function.Params); i++ {
		if size := x.literalSize(x.state.get(x.frame.objects[i].first)); size > 0 {
			return size
		}
	}
	return 0
}

func (x *executor) literalSize(c cell) int {
	if c.value == nil || c.value.Op != formula.Pointer || !c.value.Args[0].IsConstant() || !c.value.Args[1].IsConstant() {
		return 0
	}
	if o := x.objects[candidates(c.value.Args[0])[0]]; o != nil && o.variable != nil && o.variable.Literal && o.typ.Len <= maxText {
		return int(o.typ.Len)
	}
	return 0
}

// summarize finds the slots that an iteration may change, by running it until
// no more turn up, and leaves the states in which the last iteration ends the loop.
func (x *executor) summarize(s *ir.Stmt) {
	rotated := x.plan.Rotate && !s.TestLast && !s.X.Effects && s.X.Op != ir.Const
	if rotated {
		x.check(s)
	}
	if !x.live() {
		return
	}
	x.forget(s)
	f, entry, outer, parent := x.frame, x.state, x.outer, x.parent
	pending, exits := len(f.jumps), len(x.exits)
	loop := &Loop{Site: ir.LoopSite{Path: f.path, Loop: s}, Parent: parent, Rotated: rotated, Guard: x.reached(), Start: len(x.Assumptions)}
	x.Loops = append(x.Loops, loop)
	x.outer, x.parent = x.And(outer, entry.guard), loop
	changing := map[int][]int64{} // for a pointer, with the objects that it may be in
	for rollBack := x.checkpoint(); ; rollBack() {
		x.state.guard = x.True
		heads := x.havoc(changing)
		head := x.state
		x.state = head.fork(x.True)
		if x.iterate(s, rotated); !x.live() || !x.widen(changing, entry, head) {
			if x.describe(loop, entry, heads); x.plan.Reads && x.live() {
				loop.Reads = x.reads(s, [3]*state{entry, head, x.state})
			}
			break
		}
	}
	loop.Continue, loop.End = x.And(x.alive, x.state.guard), len(x.Assumptions)
	x.Assumptions = append(x.Assumptions, x.Implies(loop.Guard, x.Not(loop.Continue)))
	x.leave()
	x.outer, x.parent = outer, parent
	// The last iteration ends somehow, so the last way to end needs no condition of its own.
	ways := f.jumps[pending:]
	_, prints := changing[x.streams.first+ir.Stdout]
	if _, complains := changing[x.streams.first+ir.Stderr]; len(ways) == 0 && len(x.exits) == exits && (prints || complains) {
		x.giveUp("the loop at line %d of %s prints, and never ends", s.Pos.Line, s.Pos.Filename)
	}
	if len(ways) == 1 {
		ways[0].state.guard = x.True
	}
	for _, way := range ways {
		way.state.guard = x.And(entry.guard, way.state.guard)
	}
}

// A head is the unknown in a slot at the head of a loop. A pointer has a second one, for its object.
type head struct {
	slot          int
	value, object *node
}

func (x *executor) havoc(changing map[int][]int64) (heads []head) {
	for _, at := range slices.Sorted(maps.Keys(changing)) {
		o, k := x.slots[at].object, x.slots[at].kind
		symbol := x.Unknown(o.label(at-o.first)+x.suffix(), k)
		h := head{slot: at, value: x.Apply(symbol)}
		value := h.value
		switch objects := changing[at]; {
		case o.storage == inArrays && k == ir.Pointer:
			x.needBytes(o)
		case o.storage == inArrays:
			h.value = x.Table(symbol)
			value = h.value
		case len(objects) > 0:
			h.object = x.Apply(x.Unknown(symbol.Name+".object", ir.Pointer))
			choice := x.Int(objects[0])
			for _, number := range objects[1:] {
				choice = x.Ite(x.Eq(h.object, x.Int(number)), x.Int(number), choice)
			}
			value = x.Pointer(choice, value)
		}
		set := x.True
		if o.storage == inCells && o.typ != nil && o.typ.Kind.IsScalar() && !x.pair.Strict && x.isSet(x.state.get(at)) != x.True {
			set = x.Truth(x.Apply(x.Unknown(symbol.Name+".set", ir.Bool))) // so that a read is searched for harm
		}
		x.state.put(at, cell{value, set})
		heads = append(heads, h)
	}
	return heads
}

// widen adds what the iteration just run has changed, and reports whether that is news.
func (x *executor) widen(changing map[int][]int64, entry, head *state) (grown bool) {
	for _, at := range differences(head, x.state, len(x.slots)) {
		objects, known := changing[at]
		before := len(objects)
		for _, c := range []cell{entry.get(at), x.state.get(at)} {
			if o := x.slots[at].object; x.slots[at].kind == ir.Pointer && o.storage == inCells {
				objects = append(objects, candidates(x.valueOf(c, ir.Pointer).Args[0])...)
			}
		}
		// The objects of calls that have returned are new each time, and dead.
		objects = slices.DeleteFunc(objects, func(number int64) bool { return number > 0 && x.objects[number] == nil })
		slices.Sort(objects)
		changing[at] = slices.Compact(objects)
		grown = grown || !known || len(changing[at]) > before
	}
	return grown
}

func (x *executor) describe(loop *Loop, entry *state, heads []head) {
	changes := map[*object]bool{}
	for _, h := range heads {
		o, k := x.slots[h.slot].object, x.slots[h.slot].kind
		changes[o] = true
		v := Variable{Name: o.label(h.slot - o.first), Kind: k, Head: h.value}
		v.Entry, v.Next = x.valueOf(entry.get(h.slot), k), x.valueOf(x.state.get(h.slot), k)
		if x.pair.Strict && o.storage == inCells {
			v.Entry, v.Next = x.settled(entry.get(h.slot), k), x.settled(x.state.get(h.slot), k)
		}
		v.Memory = o.storage == inBytes && (o != x.streams || h.slot == o.first+heapSlot)
		if o.variable != nil && o.storage == inCells && o.typ.Kind.IsScalar() && (o.variable.Global || slices.Contains(x.frame.objects, o)) {
			v.Var = o.variable
		}
		if h.object != nil {
			loop.Variables = append(loop.Variables,
				Variable{Name: v.Name + ".object", Kind: ir.Void, Entry: v.Entry.Args[0], Head: h.object, Next: v.Next.Args[0]})
			v.Entry, v.Next = v.Entry.Args[1], v.Next.Args[1]
		}
		loop.Variables = append(loop.Variables, v)
	}
	ir.Walk([]*ir.Stmt{loop.Site.Loop}, func(e *ir.Expr) {
		if e.Op != ir.Variable || !e.Type.Kind.IsInteger() && e.Type.Kind != ir.Pointer {
			return
		}
		o := x.locate(e).object
		if value := entry.get(o.first).value; o.storage == inCells && value != nil && !changes[o] {
			if changes[o] = true; e.Type.Kind == ir.Pointer {
				value = value.Args[1]
			}
			loop.Context = append(loop.Context, Variable{Name: o.name, Kind: e.Type.Kind, Var: e.Var, Entry: value, Head: value, Next: value})
		}
	})
}

// reads evaluates the plain reads of a loop on entry, at its head and after an iteration. Whether they are defined there does not matter.
func (x *executor) reads(s *ir.Stmt, states [3]*state) (reads []Variable) {
	present, execution := x.state, *x.Execution
	defer func() { x.state, *x.Execution = present, execution }()
	ir.Walk([]*ir.Stmt{s}, func(e *ir.Expr) {
		plain := e.Op == ir.Deref && e.Type.Kind.IsInteger() && !e.Effects
		e.Walk(func(part *ir.Expr) { plain = plain && part.Op != ir.Previous && !slices.Contains(s.Locals, part.Var) })
		if !plain {
			return
		}
		var values [3]*node
		for i, state := range states {
			x.state = state.fork(x.True)
			values[i] = x.eval(e)
		}
		if !slices.ContainsFunc(reads, func(v Variable) bool { return v.Head == values[1] }) {
			reads = append(reads, Variable{Kind: e.Type.Kind, Entry: values[0], Head: values[1], Next: values[2]})
		}
	})
	return reads
}

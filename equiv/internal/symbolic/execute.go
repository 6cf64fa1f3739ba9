package symbolic

import (
	"context"
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
)

// Limits on one execution.
const (
	maxNodes      = 1_500_000
	maxStatements = 2_000_000
)

// A Plan says what becomes of loops and recursion.
type Plan struct {
	// Bound, if positive, unrolls them so far and cuts the paths that go on.
	Bound int
	// Summarize summarises even the loops that constants control.
	Summarize bool
	// Peel unrolls the first iterations of a loop before it is summarised.
	Peel map[ir.LoopSite]int
	// Inline is the depth to which each side inlines recursive calls.
	Inline [2]int
	// Reads gives each summary its [Loop.Reads].
	Reads bool
	// Rotate summarises a loop that tests first as one that tests last.
	Rotate bool
	// Total assumes of no input that it is defined. What is undefined gives some value, which is the same for both programs.
	Total bool
	// Elementwise makes loops of memcpy, memmove and memset, even under a flat layout.
	Elementwise bool
	// TailCalls turns a function that only calls itself last into a loop.
	TailCalls bool
	// Abstract takes the larger functions that have not changed as uninterpreted.
	Abstract bool
	// Assigned, if not nil, is shown each value that is assigned to a scalar
	// variable, and returns an equal one to use instead.
	Assigned func(side int, f *ir.Func, v *ir.Var, value *node) *node
	// Case lists conditions on the inputs that are assumed.
	Case []*node
	// Coupled gives one name to recursive functions that are taken to be equivalent.
	Coupled map[*ir.Func]string
	// Contract, if not nil, gives what may be assumed of a recursive call.
	Contract func(Call) *node
}

// An Execution describes all runs of a function.
type Execution struct {
	// Assumptions hold for each run that ends and has no undefined behaviour.
	Assumptions []*node
	Hazards     []Hazard
	// Resumed says of each event that may not return that it does.
	Resumed []*node
	Loops   []*Loop // in order of entry
	Cuts    []Cut
	Calls   []Call
	// Root is the call that was executed.
	Root Call

	exits  []exit
	result []cell
	memory []cell // the slots that are compared
	flat   *node  // the memory at the end
	output output
	status *node // of an exit, or one of these
}

const (
	returned = -1
	left     = -2 // by an event that did not return
)

// The slots of the streams, after those of ir. The trace holds the events.
const (
	traceSlot = ir.Streams + iota
	heapSlot
)

// An output is what has been printed, and the trace.
type output [heapSlot]*node

type exit struct {
	guard, status *node
	output        output
}

// A Hazard is an assumption that the run has no undefined behaviour at some point.
type Hazard struct {
	Index int   // in the Assumptions
	Loop  *Loop // the innermost around it
	// Harmful tells that compiled code would crash, or corrupt or leak memory.
	Harmful bool
	// Closed tells that it stands for all those in a function that was not looked into.
	Closed bool
}

const harmful, harmless = true, false

type executor struct {
	*World
	*Execution
	ctx  context.Context
	pair *pair.Pair
	side int
	plan Plan

	state *state
	frame *frame
	outer *node // says that the function or loop that the state's guard is relative to is reached
	alive *node // says that the run has not exited or been cut
	slots []slot

	objects    map[int64]*object
	globals    map[*ir.Var]*object
	streams    *object
	endless    map[*ir.Stmt]bool // loops that are not worth unrolling again
	parent     *Loop
	previous   *node // for ir.Previous
	zero       *node
	steps      int
	inContract bool  // nothing is undefined there
	clobbered  *node // if not nil, the memory that a Fill copies from, in an assigns clause
	stale      bool  // the layout has changed
	limit      int   // on the number of nodes
}

// A Limitation is a reason why a function cannot be executed by some plan.
type Limitation string

func (l Limitation) Error() string { return string(l) }

func (x *executor) giveUp(format string, args ...any) {
	panic(Limitation(fmt.Sprintf(format, args...)))
}

func (x *executor) spend() {
	if x.steps++; x.steps > maxStatements || x.Size() > x.limit {
		x.giveUp("the formula is too large")
	}
	if x.steps%64 == 0 && x.ctx.Err() != nil {
		x.giveUp("the time ran out")
	}
}

func (x *executor) suffix() string { return [2]string{".old", ".new"}[x.side] }

// reached says that the run gets to the present point.
func (x *executor) reached() *node { return x.And(x.alive, x.And(x.outer, x.state.guard)) }

func (x *executor) assume(p *node) {
	if p != x.True && x.live() {
		x.Assumptions = append(x.Assumptions, x.Implies(x.reached(), p))
	}
}

// require assumes what keeps the run from undefined behaviour.
func (x *executor) require(p *node, harmful bool) {
	if p != x.True && x.live() && !x.inContract && !x.plan.Total {
		x.Hazards = append(x.Hazards, Hazard{Index: len(x.Assumptions), Loop: x.parent, Harmful: harmful})
		x.assume(p)
	}
}

func (x *executor) stream(i int) *node { return x.state.get(x.streams.first + i).value }

func (x *executor) printed() (all output) {
	for i := range all {
		all[i] = x.stream(i)
	}
	return all
}

func (x *executor) exit(status *node) {
	x.exitIf(x.True, status)
	x.leave()
}

func (x *executor) exitIf(p, status *node) {
	guard := x.And(x.reached(), p)
	x.exits = append(x.exits, exit{guard, status, x.printed()})
	x.alive = x.And(x.alive, x.Not(guard))
}

// Execute runs one side of a pair. Its error is a [Limitation].
func (w *World) Execute(ctx context.Context, p *pair.Pair, side int, plan Plan) (execution *Execution, err error) {
	x := &executor{
		World: w, Execution: &Execution{Assumptions: slices.Clone(plan.Case)}, ctx: ctx, pair: p, side: side, plan: plan,
		state: &state{guard: w.True}, frame: &frame{}, outer: w.True, alive: w.True, zero: w.Int(0), limit: w.Size() + maxNodes,
		objects: map[int64]*object{}, globals: map[*ir.Var]*object{},
		endless: map[*ir.Stmt]bool{},
	}
	defer func() {
		caught := recover()
		if limitation, ok := caught.(Limitation); ok {
			err = limitation
		} else if caught != nil {
			panic(caught)
		}
		if x.stale {
			execution, err = nil, ErrLayout
		}
	}()
	f := p.Funcs[side]
	args, visible := x.start(f)
	for i, precondition := range p.Preconditions[side] {
		if precondition.Fault == nil {
			x.assume(x.Truth(x.valueOf(x.contract(precondition, ir.Path(i+1), args)[0], ir.Bool)))
		}
	}
	x.result = x.inline(f, 0, args)
	if f.Result.Kind.IsScalar() { // there may be none, which is defined unless the caller uses it
		x.Root.Result = []*node{x.valueOf(x.result[0], f.Result.Kind)}
	}
	for i, c := range f.Result.Cells() {
		if result := &x.result[i]; x.layout.Flat && c.Kind == ir.Pointer && result.value != nil {
			result.value = x.outward(result.value, true).Args[1]
		}
	}
	for _, o := range visible {
		for i := range o.cells {
			x.memory = append(x.memory, x.state.get(o.first+i))
		}
	}
	x.flat, x.output, x.status = x.stream(heapSlot), x.printed(), x.Int(returned)
	for _, e := range slices.Backward(x.exits) {
		x.status = x.Ite(e.guard, e.status, x.status)
		for i := range x.output {
			x.output[i] = x.Ite(e.guard, e.output[i], x.output[i])
		}
	}
	return x.Execution, nil
}

// start makes the memory on entry. It returns the arguments, and the objects that are compared.
func (x *executor) start(f *ir.Func) (args []cell, visible []*object) {
	texts := &ir.Type{Kind: ir.Struct}
	for i, name := range []string{"stdout", "stderr", "buffer", "trace", "memory"} {
		texts.Fields = append(texts.Fields, ir.Field{Name: name, Type: &ir.Type{Kind: ir.Pointer}, Offset: 8 * int64(i)})
	}
	x.streams = x.allocate("output", "", texts, inCells)
	x.streams.storage = inBytes
	for i, field := range texts.Fields {
		x.state.put(x.streams.first+i, cell{x.Apply(x.symbol(field.Name, field.Name, ir.Pointer)), x.True})
	}
	if x.layout.Flat {
		x.objects[outside] = &object{name: "memory", typ: ir.Basic(ir.Void), storage: inHeap, home: x.zero}
	}
	for _, both := range x.pair.Shared {
		if o := x.global(both[x.side]); !x.layout.Flat {
			visible = append(visible, o)
		}
	}
	for _, v := range x.pair.Footprints[x.side].Globals {
		x.global(v)
	}
	x.Root = Call{Func: f, Guard: x.True}
	for i, param := range f.Params {
		name, t := x.pair.NamesOf(x.side)[i], param.Type
		for _, c := range t.Cells() {
			s := source{place: interp.Place{Space: interp.Param, Kind: c.Kind, Name: name, Offset: c.Offset}}
			switch {
			case c.Kind != ir.Pointer || x.layout.Flat:
				value := x.Apply(x.input("shared", name+t.PathTo(c), valueKind(c.Kind), s))
				if args, x.Root.Args = append(args, x.imported(value, c.Kind)), append(x.Root.Args, value); t.Kind == ir.Pointer {
					x.origins[value] = origin{space: ofParameter, typ: t.Elem}
				}
			case t.Kind != ir.Pointer:
				args = append(args, cell{x.Pointer(x.Int(foreign), x.zero), x.True})
			default:
				o := x.allocate(name, "pointee "+name, ir.ArrayOf(t.Elem, ir.Open), inArrays)
				x.fillWithInput(o, "shared", interp.Pointee)
				o.absent = x.Truth(x.Apply(x.input("shared", name+".null", ir.Bool, s)))
				choice := x.Int(o.number)
				if x.pair.TestsNull() { // otherwise null shows only in an access
					choice = x.Ite(o.absent, x.zero, choice)
				}
				args, visible = append(args, cell{x.Pointer(choice, x.zero), x.True}), append(visible, o)
			}
		}
	}
	return args, visible
}

// heap returns the flat memory on entry.
func (w *World) heap() *node { return w.Apply(w.symbol("memory", "memory", ir.Pointer)) }

// Match says that a variable of two loops has equal values.
func (w *World) Match(v Variable, x, y *node) *node {
	if v.Memory {
		return w.SameMemory(x, y)
	}
	return w.Eq(w.element(x), w.element(y))
}

// element returns x, or if that is an array, its element at an unknown index.
// To prove two such elements equal is to prove the arrays equal.
func (w *World) element(x *node) *node {
	if !x.IsArray {
		return x
	}
	return w.Select(x, w.Apply(w.symbol("any index", "index", ir.Pointer)))
}

// Agreement says that two executions have the same outcome, after a substitution.
// What is plainly the same is left out, unless that is all.
func (w *World) Agreement(both [2]*Execution, replace func(*node) *node) *node {
	var plain, claims []*node
	compare := func(when, x, y *node) {
		x, y = w.element(replace(x)), w.element(replace(y))
		if claim := w.Implies(replace(when), w.Identical(x, y)); x == y {
			plain = append(plain, claim)
		} else {
			claims = append(claims, claim)
		}
	}
	before, after := both[pair.Old], both[pair.New]
	returns := w.Eq(before.status, w.Int(returned))
	others := slices.Concat(after.result, after.memory)
	for i, c := range slices.Concat(before.result, before.memory) {
		switch d := others[i]; {
		case c.value == nil:
		case d.value == nil:
			compare(returns, c.set, w.False)
		default:
			if c.set != d.set {
				compare(w.And(returns, c.set), w.True, d.set)
			}
			compare(w.And(returns, c.set), c.value, d.value)
		}
	}
	if same := w.SameMemory(replace(before.flat), replace(after.flat)); same != w.True {
		claims = append(claims, w.Implies(replace(returns), same))
	}
	if len(before.exits)+len(after.exits) > 0 {
		compare(w.True, before.status, after.status)
	}
	for i, text := range before.output {
		if text != after.output[i] || len(text.Args) > 0 {
			compare(w.True, text, after.output[i])
		}
	}
	if claims == nil {
		claims = plain[:min(len(plain), 20)]
	}
	return w.And(claims...)
}

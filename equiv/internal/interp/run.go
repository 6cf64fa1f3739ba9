// Package interp runs C functions on concrete inputs, and stops at undefined
// behaviour. Inputs are chosen when first read, so memory behind a pointer needs
// no size, and a linked structure grows as it is walked (Khurshid, Pasareanu and
// Visser, "Generalized symbolic execution for model checking and testing", 2003).
//
// Memory keeps scalars as they were stored, and takes them apart into bytes only
// for an access of another size. Where the language or the library leaves a
// result open, the run is abandoned: none is invented.
package interp

import (
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/scalar"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

const maxDepth = 2000

// A Setup says how a function is run.
type Setup struct {
	// IsInput tells the globals that may hold anything on entry.
	IsInput func(*ir.Var) bool
	// Aliases lets parameters point into the same memory.
	Aliases bool
	// Overlap makes pointer parameters of one type point to the same memory.
	Overlap bool
	// Started tells that the constructors have run, so that what they assign has no known start.
	Started bool
	// Precision, if not zero, reads floating types as reals.
	Precision scalar.Precision
	// Skew changes each result that libraries differ on: one of the maths library by so many ulps.
	Skew int64
	// Steps bounds the work.
	Steps int
	// Trace, if not nil, records the run.
	Trace *Trace
	// Coverage, if not nil, records its branches.
	Coverage Coverage
}

// A Call is a function with the names of its parameters as inputs.
type Call struct {
	Func  *ir.Func
	Names []string
	// Preconditions must hold, or the run is Excluded.
	Preconditions []*ir.Func
}

// An End is the way in which a run ended.
type End uint8

// The ends.
const (
	Returned End = iota
	Exited
	Left      // by an event that does not return
	Undefined // the program has undefined behaviour
	OutOfSteps
	Abandoned // the interpreter cannot tell what comes next
	Excluded  // by a precondition
)

// A Run is the outcome of running a function.
type Run struct {
	End    End
	Why    string           // for an End from Undefined on
	Where  *syntax.Position // likewise; may be nil
	Func   *ir.Func         // that was called last
	Result []Value
	Status int64 // if Exited
	Output [ir.Streams][]byte
	Events []Event
	Steps  int
	// Harmful tells undefined behaviour that crashes, or corrupts or leaks memory, in compiled code too.
	Harmful bool
	// Skewed tells that a result depended on the library, and Backward
	// that memory before a pointer parameter was used.
	Skewed, Backward bool

	machine  *machine
	results  [][]cell // of the calls before the last
	requests []int64  // the sizes that malloc was asked for
	starved  bool     // and one was refused
	wrote    bool     // text that Output lacks
}

// IsCutShort reports whether the interpreter gave up on the run.
func (r *Run) IsCutShort() bool { return r.End == OutOfSteps || r.End == Abandoned }

// Finished reports whether the run has an outcome to compare.
func (r *Run) Finished() bool { return r.End <= Left }

type machine struct {
	setup     Setup
	inputs    *Inputs
	run       *Run
	globals   map[*ir.Var]*object
	pointees  map[*object]*object // by their regions
	entries   map[*ir.Func]*object
	exposed   map[int64]*object // the objects whose addresses were made integers
	counts    map[string]int    // of the events of each function
	lastEvent string
	frame     []object
	function  *ir.Func
	path      ir.Path
	depth     int
	previous  Value   // for ir.Previous
	result    []Value // of the function that is returning
}

type stopped struct{}

func (m *machine) stop(end End, pos *syntax.Position, why string) {
	m.run.End, m.run.Where, m.run.Why = end, pos, why
	panic(stopped{})
}

func (m *machine) harm(pos *syntax.Position, why string) {
	m.run.Harmful = true
	m.stop(Undefined, pos, why)
}

func catchStop() {
	if caught := recover(); caught != nil && caught != (stopped{}) {
		panic(caught)
	}
}

func (m *machine) spend(steps int) {
	if m.run.Steps += steps; m.run.Steps > m.setup.Steps {
		m.stop(OutOfSteps, nil, "the run is too long")
	}
}

func newMachine(setup Setup, inputs *Inputs) *machine {
	m := &machine{
		setup: setup, inputs: inputs, globals: map[*ir.Var]*object{}, pointees: map[*object]*object{},
		entries: map[*ir.Func]*object{}, exposed: map[int64]*object{}, counts: map[string]int{},
	}
	m.run = &Run{machine: m}
	return m
}

// Execute makes some calls, one after the other.
func Execute(setup Setup, inputs *Inputs, calls ...Call) (run *Run) {
	m := newMachine(setup, inputs)
	run = m.run
	defer catchStop()
	for i, call := range calls {
		if i > 0 {
			var result []cell
			for j, c := range run.Func.Result.Cells() {
				result = append(result, cell{run.Result[j], c.Kind})
			}
			run.results = append(run.results, result)
		}
		run.Func, run.Result = call.Func, nil
		run.Result = m.start(call)
	}
	return run
}

// Calls returns how many calls the run began.
func (r *Run) Calls() int { return len(r.results) + 1 }

func (m *machine) start(call Call) []Value {
	var args []Value
	for i, param := range call.Func.Params {
		name, t := call.Names[i], param.Type
		o := &object{name: name, typ: t, size: t.Size(), region: m.inputs.region(Param, name, t)}
		args = m.loadAll(args, Value{target: o}, t, param.Pos)
	}
	for _, precondition := range call.Preconditions {
		m.require(precondition, args)
	}
	return m.enter(call.Func, args, true)
}

// require stops the run unless a precondition is seen to hold.
func (m *machine) require(precondition *ir.Func, args []Value) {
	defer func() {
		if m.run.End == Undefined {
			m.run.End, m.run.Harmful = Excluded, false
		}
	}()
	if m.enter(precondition, args, true)[0].Bits == 0 {
		m.stop(Excluded, precondition.Pos, "the precondition does not hold")
	}
}

// Initial returns, as text, the scalars of a global that do not start as zero. They are not
// known if the initializer is beyond the interpreter, as an address that is made a number is.
func Initial(v *ir.Var, precision scalar.Precision) (scalars map[ir.Cell]string, known bool) {
	m := newMachine(Setup{IsInput: func(*ir.Var) bool { return false }, Precision: precision, Steps: 1 << 30}, &Inputs{})
	defer catchStop()
	o := m.object(v)
	scalars = map[ir.Cell]string{}
	note := func(offset int64, c cell) {
		if text := c.Exact(c.kind); c.kind != ir.Void && text != "0" && text != "NULL" {
			scalars[ir.Cell{Offset: offset, Kind: c.kind}] = text
		}
	}
	note(0, o.first)
	for offset, c := range o.rest {
		note(offset, c)
	}
	return scalars, true
}

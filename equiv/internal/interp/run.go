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
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/scalar"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

const maxDepth = 2000

// A Setup says how a function is run.
type Setup struct {
	// Names are the names of the parameters as inputs.
	Names []string
	// Preconditions must hold, or the run is Excluded.
	Preconditions []*ir.Func
	// IsInput tells the globals that may hold anything on entry.
	IsInput func(*ir.Var) bool
	// Nullable lets the pointers of the input be null, and Aliases lets parameters point into the same memory.
	Nullable, Aliases bool
	// Overlap makes pointer parameters of one type point to the same memory.
	Overlap bool
	// Precision, if not zero, reads floating types as reals.
	Precision scalar.Precision
	// Skew moves, by so many ulps, each result that depends on the maths library.
	Skew int64
	// Steps bounds the work.
	Steps int
	// Trace, if not nil, records the run.
	Trace *Trace
	// Coverage, if not nil, records its branches.
	Coverage Coverage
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
	Result []Value
	Status int64 // if Exited
	Output [ir.Streams][]byte
	Events []Event
	Steps  int
	// Harmful tells undefined behaviour that crashes, or corrupts or leaks memory, in compiled code too.
	Harmful bool
	// Skewed tells that a result depended on the maths library, and Backward
	// that memory before a pointer parameter was used.
	Skewed, Backward bool

	machine  *machine
	requests []int64 // the sizes that malloc was asked for
	starved  bool    // and one was refused
	wrote    bool    // text that Output lacks
}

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

// Call runs a function.
func Call(f *ir.Func, setup Setup, inputs *Inputs) (run *Run) {
	m := newMachine(setup, inputs)
	run = m.run
	defer catchStop()
	var args []Value
	for i, param := range f.Params {
		name, t := setup.Names[i], param.Type
		o := &object{name: name, typ: t, size: t.Size(), region: inputs.region(Param, name, t)}
		args = m.loadAll(args, Value{target: o}, t, param.Pos)
	}
	for _, precondition := range setup.Preconditions {
		m.require(precondition, args)
	}
	run.Result = m.enter(f, args, true)
	return run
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

// Initial returns, as text, the scalars of a global that do not start as zero, by their names within it.
func Initial(v *ir.Var, precision scalar.Precision) (scalars map[ir.Cell]string) {
	m := newMachine(Setup{IsInput: func(*ir.Var) bool { return false }, Precision: precision, Steps: 1 << 30}, &Inputs{})
	scalars = map[ir.Cell]string{{}: v.Text} // if it has no meaning
	defer catchStop()
	o := m.object(v)
	clear(scalars)
	note := func(offset int64, c cell) {
		if text := c.Exact(c.kind); c.kind != ir.Void && text != "0" && text != "NULL" {
			scalars[ir.Cell{Offset: offset, Kind: c.kind}] = text
		}
	}
	note(0, o.first)
	for offset, c := range o.rest {
		note(offset, c)
	}
	return scalars
}

// State returns the entries of the static variables after a run that returned,
// unless some cannot be told.
func (r *Run) State() (state []Entry, ok bool) {
	entries := map[Place]Value{}
	for _, entry := range r.machine.inputs.State {
		entries[entry.Place] = entry.Value
	}
	for v, o := range r.machine.globals {
		for offset, k := range o.written {
			c := o.get(offset)
			if v.Static && (c.kind != k || c.target != nil) {
				return nil, false
			}
			if v.Static {
				entries[Place{Global, k, v.Name, offset}] = c.Value
			}
		}
	}
	state = []Entry{}
	for place, value := range entries {
		state = append(state, Entry{place, value})
	}
	slices.SortFunc(state, func(x, y Entry) int {
		return cmp.Or(cmp.Compare(x.Name, y.Name), cmp.Compare(x.Offset, y.Offset), cmp.Compare(x.Kind, y.Kind))
	})
	for i := 1; i < len(state); i++ {
		if before := state[i-1]; before.Name == state[i].Name && before.Offset+before.Kind.Size() > state[i].Offset {
			return nil, false
		}
	}
	return state, r.End == Returned
}

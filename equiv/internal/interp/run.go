// Package interp runs C functions on concrete inputs, and stops at undefined
// behaviour. Inputs are fetched when first read, so memory behind a pointer
// parameter needs no size.
package interp

import (
	"maps"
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
	// IsInput tells the globals that may hold anything on entry.
	IsInput func(*ir.Var) bool
	// Nullable lets pointer parameters be null.
	Nullable bool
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
}

// An End is the way in which a run ended.
type End uint8

// The ends.
const (
	Returned End = iota
	Exited
	Undefined // the program has undefined behaviour
	OutOfSteps
	Abandoned // the interpreter cannot tell what comes next
)

// A Run is the outcome of running a function.
type Run struct {
	End    End
	Why    string           // for an End from Undefined on
	Where  *syntax.Position // likewise; may be nil
	Result []Value
	Status int64 // if Exited
	Output [ir.Streams][]byte
	Steps  int
	// Skewed tells that a result depended on the maths library, and Backward
	// that memory before a pointer parameter was used.
	Skewed, Backward bool

	machine *machine
}

// Finished reports whether the run has an outcome to compare.
func (r *Run) Finished() bool { return r.End <= Exited }

type machine struct {
	setup    Setup
	inputs   *Inputs
	run      *Run
	globals  map[*ir.Var]*object
	pointees map[string]*object
	frame    []object
	function *ir.Func
	path     ir.Path
	depth    int
	previous Value   // for ir.Previous
	result   []Value // of the function that is returning
}

type stopped struct{}

func (m *machine) stop(end End, pos *syntax.Position, why string) {
	m.run.End, m.run.Where, m.run.Why = end, pos, why
	panic(stopped{})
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
	m := &machine{setup: setup, inputs: inputs, globals: map[*ir.Var]*object{}, pointees: map[string]*object{}}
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
		if param.Type.Kind == ir.Pointer {
			args = append(args, m.pointerArgument(f, i))
			continue
		}
		o := &object{name: setup.Names[i], typ: param.Type, space: Param, touched: map[int64]Value{}, input: true}
		for cell := range param.Type.Cells() {
			args = append(args, m.load(Value{Bits: cell, target: o}, param.Pos))
		}
	}
	run.Result = m.enter(f, args, true)
	return run
}

func (m *machine) pointerArgument(f *ir.Func, i int) Value {
	t := f.Params[i].Type
	if m.setup.Overlap {
		i = slices.IndexFunc(f.Params, func(p *ir.Var) bool { return p.Type.Same(t) })
	}
	name := m.setup.Names[i]
	if m.setup.Nullable && m.inputs.at(Place{IsNull, ir.Bool, name, 0}, ir.Basic(ir.Bool)).Bits != 0 {
		return Value{}
	}
	if m.pointees[name] == nil {
		m.pointees[name] = &object{
			name: name, typ: ir.ArrayOf(t.Elem, ir.Open), space: Pointee, touched: map[int64]Value{}, input: true,
		}
	}
	return Value{target: m.pointees[name]}
}

// Initial returns, as text, the cells of a global that do not start as zero.
func Initial(v *ir.Var, precision scalar.Precision) (cells map[int64]string) {
	m := newMachine(Setup{IsInput: func(*ir.Var) bool { return false }, Precision: precision, Steps: 1 << 30}, &Inputs{})
	defer catchStop()
	cells = map[int64]string{}
	for cell, value := range m.object(v).touched {
		if text := value.Exact(v.Type.KindAt(cell)); text != "0" && text != "NULL" {
			cells[cell] = text
		}
	}
	return cells
}

// A Region is memory that the caller can see: a global, or else what is behind a parameter.
type Region struct {
	Global *ir.Var
	Param  string
}

// Written returns the cells of a region that the run assigned, in order.
func (r *Run) Written(region Region) []int64 {
	o := r.machine.pointees[region.Param]
	if region.Global != nil {
		o = r.machine.globals[region.Global]
	}
	if o == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(o.written))
}

// Final returns a cell of a region as the run left it, with its kind and its
// name in C. It is unset if it cannot be told.
func (r *Run) Final(region Region, cell int64) (value Value, k ir.Kind, label string) {
	saved := *r
	defer func() { *r = saved }()
	defer catchStop()
	value.unset = true
	o := r.machine.pointees[region.Param]
	if region.Global != nil {
		o = r.machine.object(region.Global)
	}
	k, label = o.typ.KindAt(cell), o.name+o.typ.PathTo(cell)
	return r.machine.load(Value{Bits: cell, target: o}, nil), k, label
}

// Differ reports whether two values of kind k, from different runs, surely differ.
func Differ(k ir.Kind, precision scalar.Precision, x, y Value) bool {
	switch {
	case x.unset || y.unset:
		return false
	case k.IsFloating() && precision != 0:
		sign, _ := precision.Compare(x.real(), y.real())
		return sign != 0
	case k == ir.Pointer:
		dangling := func(v Value) bool { return v.target != nil && v.target.touched == nil }
		return !dangling(x) && !dangling(y) && x.target.identity(x.Bits) != y.target.identity(y.Bits)
	}
	return x.Bits != y.Bits
}

// identity tells addresses apart. A constant is known by what it holds from
// the address on, since its name means nothing to the caller.
func (o *object) identity(cell int64) string {
	switch {
	case o == nil:
		return ""
	case !o.readOnly || o.input:
		return string(rune('0'+o.space)) + o.name + Value{Bits: cell}.Format(ir.Int64)
	}
	var content []string
	for ; cell < o.typ.Cells(); cell++ {
		content = append(content, o.touched[cell].Format(o.typ.KindAt(cell)))
	}
	return CallName("", content)
}

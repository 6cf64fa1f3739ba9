package interp

import (
	"bytes"
	"maps"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// A Change is a scalar with its two final values.
type Change struct {
	Label  string
	Kind   ir.Kind
	Values [2]Value
}

// A Difference is what surely tells two runs apart.
type Difference struct {
	Differs bool
	// Private tells that the runs differ only in static variables, of which they let out no address.
	Private bool
	// Calls is how many calls of a history it takes to show the difference.
	Calls int
	// Changes are the scalars of memory that the runs leave different.
	Changes []Change
	// Event is the number of the first event that differs, from 1, or 0.
	Event int
	// Freed names, for each run, the memory of the caller that it alone frees.
	Freed [2][]string
}

// A comparison finds the Difference of two runs. Their allocations have no names in
// common, so they are paired as pointers to them are met.
type comparison struct {
	Difference
	runs     [2]*Run
	partners map[*object]*object
	pending  [][2]*object
}

// Compare compares two finished runs of programs with some globals in common.
func Compare(runs [2]*Run, shared [][2]*ir.Var) Difference {
	x, y := runs[0], runs[1]
	if Starved(runs) {
		return Difference{}
	}
	c := &comparison{runs: runs, partners: map[*object]*object{}}
	for c.Calls = 1; c.Calls < min(x.Calls(), y.Calls()); c.Calls++ {
		if !slices.EqualFunc(x.results[c.Calls-1], y.results[c.Calls-1], func(a, b cell) bool { return !c.differ(a.kind, a.Value, b.Value) }) {
			return Difference{Differs: true, Calls: c.Calls}
		}
	}
	c.events()
	c.Differs = c.Event > 0 || x.End != y.End || x.Status != y.Status ||
		!x.wrote && !y.wrote && !slices.EqualFunc(x.Output[:], y.Output[:], bytes.Equal)
	if x.End != Returned || y.End != Returned {
		return c.Difference
	}
	result := x.Func.Result
	for i, part := range result.Cells() {
		c.Differs = c.differ(part.Kind, x.Result[i], y.Result[i]) || c.Differs || !result.IsPunned() && c.leaks(x.Result[i], y.Result[i])
	}
	for _, region := range x.machine.inputs.regions {
		if x.machine.pointees[region] != nil || y.machine.pointees[region] != nil {
			c.pending = append(c.pending, [2]*object{x.machine.own(region), y.machine.own(region)})
		}
	}
	c.globals(shared, false)
	if !c.Differs {
		c.globals(shared, true)
		c.Private = c.Differs
	}
	return c.Difference
}

// CompareEvents compares two runs that were cut short, as far as both got. An event need not
// return, so whatever might be undefined after it excludes no input.
func CompareEvents(runs [2]*Run) Difference {
	c := &comparison{runs: runs, partners: map[*object]*object{}}
	if c.events(); c.Event == 0 || Starved(runs) || slices.ContainsFunc(runs[:], func(r *Run) bool { return !r.Finished() && len(r.Events) < c.Event }) {
		return Difference{}
	}
	c.Differs, c.Calls = true, min(runs[0].Calls(), runs[1].Calls())
	return c.Difference
}

// globals compares the private globals or the others, and all else that is pending.
func (c *comparison) globals(shared [][2]*ir.Var, private bool) {
	x, y := c.runs[0].machine, c.runs[1].machine
	for _, both := range shared {
		if both[0].IsPrivate() == private && (x.globals[both[0]] != nil || y.globals[both[1]] != nil) {
			c.attempt(func() { c.meet(x.object(both[0]), y.object(both[1])) })
		}
	}
	for ; len(c.pending) > 0; c.pending = c.pending[1:] {
		c.attempt(func() { c.objects(c.pending[0]) })
	}
}

// meet makes partners of an object of each run, unless either has one.
func (c *comparison) meet(o, p *object) {
	if c.partners[o] == nil && c.partners[p] == nil {
		c.partners[o], c.partners[p], c.pending = p, o, append(c.pending, [2]*object{o, p})
	}
}

// Starved reports whether an allocation failed that the other run may not have made.
func Starved(runs [2]*Run) bool {
	x, y := runs[0].requests, runs[1].requests
	n := min(len(x), len(y))
	return (runs[0].starved || runs[1].starved) && !slices.Equal(x[:n], y[:n]) || runs[0].starved != runs[1].starved && runs[1].Finished()
}

// attempt does something that may stop a machine, and leaves the runs as they ended.
func (c *comparison) attempt(work func()) {
	x, y := *c.runs[0], *c.runs[1]
	defer func() { *c.runs[0], *c.runs[1] = x, y }()
	defer catchStop()
	work()
}

func (c *comparison) events() {
	x, y := c.runs[0].Events, c.runs[1].Events
	for i := range max(len(x), len(y)) {
		differs := i >= min(len(x), len(y)) || x[i].Name != y[i].Name
		for j := 0; !differs && j < min(len(x[i].args), len(y[i].args)); j++ {
			a, b := x[i].args[j], y[i].args[j]
			differs = a.kind == b.kind && c.differ(a.kind, a.Value, b.Value)
		}
		if differs {
			c.Event = i + 1
			return
		}
	}
}

func (c *comparison) objects(both [2]*object) {
	for side, o := range both {
		if o.dead && !both[1-side].dead && !o.allocated {
			c.Freed[side], c.Differs = append(c.Freed[side], o.name), true
		}
	}
	if both[0].dead || both[1].dead {
		return
	}
	kinds := maps.Clone(both[1].written)
	maps.Copy(kinds, both[0].written)
	o := both[0]
	for _, offset := range slices.Sorted(maps.Keys(kinds)) {
		change := Change{Label: o.label(offset, kinds[offset]), Kind: kinds[offset]}
		_, declared := o.typ.Find(offset, change.Kind)
		exact := declared != nil && declared.Kind == change.Kind
		if !exact && o.isPadding(offset) {
			continue
		}
		t := &ir.Type{Kind: change.Kind, Elem: ir.Basic(ir.Void)}
		for side, run := range c.runs {
			change.Values[side] = run.machine.fetch(both[side], offset, t)
		}
		x, y := change.Values[0], change.Values[1]
		if c.differ(change.Kind, x, y) || exact && !o.typ.IsPunned() && c.leaks(x, y) {
			c.Changes, c.Differs = append(c.Changes, change), true
		}
	}
}

func (o *object) isPadding(offset int64) bool {
	for before := range int64(8) {
		if _, t := o.typ.Find(offset-before, ir.Void); t != nil && t.Size() > before {
			return false
		}
	}
	return o.typ.Holds(ir.Struct) && !o.typ.IsPunned()
}

// leaks reports whether only the new run hands out what is not initialized.
func (c *comparison) leaks(x, y Value) bool { return !x.unset && y.unset && len(c.runs[1].Events) == 0 }

// differ reports whether a value of each run, of kind k, surely differ.
func (c *comparison) differ(k ir.Kind, x, y Value) bool {
	switch precision := c.runs[0].machine.setup.Precision; {
	case x.unset || y.unset || x.secret || y.secret:
		return false
	case k.IsFloating() && precision != 0:
		sign, _ := precision.Compare(x.real(), y.real())
		return sign != 0
	case x.target == nil || y.target == nil:
		return x.Bits != y.Bits && x.target == y.target || x.target != y.target && (x == Value{} || y == Value{})
	}
	return c.differentAddresses(x, y)
}

func (c *comparison) differentAddresses(x, y Value) bool {
	o, p := x.target, y.target
	isLocal := func(o *object) bool { return o.written == nil && o.function == nil }
	isPrivate := func(o *object) bool {
		return o.variable != nil && o.variable.Static || o.function != nil && o.function.Static
	}
	switch {
	case isLocal(o) || isLocal(p):
		return false
	case o.allocated && p.allocated:
		c.meet(o, p)
		return c.partners[o] != p || x.Bits != y.Bits
	case o.isText() && p.isText(): // its name means nothing to the caller
		s, known := c.runs[0].machine.shownText(x, constantText)
		t, alsoKnown := c.runs[1].machine.shownText(y, constantText)
		return known && alsoKnown && s != t
	case o.name != p.name && isPrivate(o) && isPrivate(p):
		return false
	case o.name == p.name && o.variable != nil && p.variable != nil && o.variable.IsPrivate() && o.typ.Same(p.typ):
		c.meet(o, p)
	}
	return o.name != p.name || (o.variable == nil) != (p.variable == nil) || x.Bits != y.Bits
}

var constantText = &ir.Type{Kind: ir.Pointer, Elem: ir.Basic(ir.Int8), Pointee: ir.Qualifiers{Const: true}}

func (o *object) isText() bool {
	return o.readOnly && o.region == nil && o.typ.Kind == ir.Array && o.typ.Elem.Size() == 1
}

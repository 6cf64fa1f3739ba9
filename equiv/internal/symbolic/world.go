// Package symbolic runs a C function on unknown inputs, and gives its outcome
// as formulas.
//
// Paths are merged where they meet, and calls are inlined. Undefined behaviour
// becomes assumptions. A loop is unrolled, or summarised by its last iteration,
// which starts from unknown values: see [Loop]. A recursive call is inlined to
// some depth, and then becomes an uninterpreted function of all that it can read.
//
// Memory is modelled as cheaply as the programs allow: see [Layout]. A call that
// exists for its effects is an event. It extends a trace, which is part of the
// outcome, and the memory after it is an unknown function of that trace.
package symbolic

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/semantics"
)

// A World holds the symbols that the executions of both programs share.
type World struct {
	*semantics.Algebra
	symbols map[string]*formula.Symbol
	sources map[*formula.Symbol]source
	objects map[string]int64
	names   []string // of the objects, by number

	layout     *Layout
	layers     map[*formula.Symbol]layer
	loads      map[*formula.Symbol]ir.Kind
	reads      map[read]*node
	neighbours map[[2]*node][]read // those that go through no layer, by their places
	origins    map[*node]origin
	homes      map[*node]string // the names of the globals in the flat memory
}

// A source tells which input a symbol is. The place of an array lacks its offset,
// and that of a function with no body its arguments or its number.
type source struct {
	place        interp.Place
	array, event bool
	args         []ir.Kind // of a pure function; Void for the memory that it reads
}

// NewWorld returns a world with no symbols.
func NewWorld(reals bool, layout *Layout) *World {
	return &World{
		Algebra: semantics.New(reals), names: []string{"NULL"},
		symbols: map[string]*formula.Symbol{}, sources: map[*formula.Symbol]source{}, objects: map[string]int64{},
		layout: layout, layers: map[*formula.Symbol]layer{}, loads: map[*formula.Symbol]ir.Kind{}, reads: map[read]*node{},
		neighbours: map[[2]*node][]read{}, origins: map[*node]origin{}, homes: map[*node]string{},
	}
}

// symbol returns the one symbol for a key.
func (w *World) symbol(key, name string, k ir.Kind) *formula.Symbol {
	if w.symbols[key] == nil {
		w.symbols[key] = w.Unknown(name, k)
	}
	return w.symbols[key]
}

func (w *World) input(scope, label string, k ir.Kind, s source) *formula.Symbol {
	symbol := w.symbol(fmt.Sprint(scope, " ", s), label, k)
	w.sources[symbol] = s
	return symbol
}

// number returns the number of an object: the one for its key, or a new one if that is empty.
func (w *World) number(key, name string) int64 {
	if n, ok := w.objects[key]; ok && key != "" {
		return n
	}
	w.objects[key], w.names = int64(len(w.names)), append(w.names, name)
	return w.objects[key]
}

// Inputs reads the inputs off a model, given the applications that it speaks of.
func (w *World) Inputs(applications []*node, value func(*node) formula.Number) *interp.Inputs {
	image := &interp.Image{Globals: map[string]int64{}, Named: map[interp.Place]interp.Value{}, Cells: map[interp.Place]interp.Value{}}
	address := func(n *node) int64 { return ir.Uint64.Small(value(n).Int()) }
	events := map[string][]*node{} // the traces that end in each function
	for _, app := range slices.SortedFunc(slices.Values(applications), formula.ByID) {
		if name, ok := w.homes[app]; ok {
			image.Globals[name] = address(app)
		}
		if k, ok := w.loads[app.Symbol]; ok {
			// A read above some writes tells of the memory on entry, unless a read of that does.
			place := interp.Place{Kind: k, Offset: address(app.Args[1])}
			if _, known := image.Cells[place]; !known || app.Args[0] == w.heap() {
				image.Cells[place] = w.concrete(k, value(app))
			}
		}
		s, ok := w.sources[app.Symbol]
		switch {
		case !ok:
			continue
		case s.array:
			if s.place.Offset, ok = value(app.Args[0]).Int64(); !ok {
				continue
			}
		case s.event:
			if !slices.Contains(events[s.place.Name], app.Args[0]) {
				events[s.place.Name] = append(events[s.place.Name], app.Args[0])
			}
			s.place.Name = interp.EventName(s.place.Name, 1+slices.Index(events[s.place.Name], app.Args[0]))
		case s.place.Space == interp.Opaque:
			var texts []string
			for i, k := range s.args {
				texts = append(texts, w.text(k, value(app.Args[i])))
			}
			s.place.Name = interp.CallName(s.place.Name, texts)
		}
		image.Named[s.place] = w.concrete(s.place.Kind, value(app))
	}
	if w.layout.Flat {
		return &interp.Inputs{Image: image}
	}
	return &interp.Inputs{Values: image.Named}
}

// Numbers lists the applications that are integer inputs or their indices, which are best kept small.
func (w *World) Numbers(applications []*node) (numbers []*node) {
	for _, app := range applications {
		s, ok := w.sources[app.Symbol]
		if ok && s.place.Kind.IsInteger() || w.loads[app.Symbol].IsInteger() && w.loads[app.Symbol] != ir.Uint64 && w.loads[app.Symbol].Size() > 1 {
			numbers = append(numbers, app)
		}
		if s.array {
			numbers = append(numbers, app.Args[0])
		}
	}
	return numbers
}

// Spread returns conditions that keep the pointers of the input far from each other,
// unless they are null. The interpreter gives each its own memory.
func (w *World) Spread(applications []*node) (conditions []*node) {
	for _, app := range applications {
		if w.sources[app.Symbol].place.Kind == ir.Pointer && w.layout.Flat || w.homes[app] != "" || w.loads[app.Symbol] == ir.Pointer && app.Args[0] == w.heap() {
			home := w.Int(int64(len(conditions)+1) << 32)
			conditions = append(conditions, w.Or(w.Eq(app, w.Int(0)), w.Eq(app, home)))
		}
	}
	return conditions
}

func (w *World) text(k ir.Kind, n formula.Number) string {
	if object, _ := n.Int64(); k == ir.Pointer || k == ir.Void {
		return w.names[max(0, min(object, int64(len(w.names)-1)))]
	}
	return w.concrete(k, n).Exact(k)
}

func (w *World) concrete(k ir.Kind, n formula.Number) interp.Value {
	switch {
	case !k.IsFloating():
		return interp.Value{Bits: valueKind(k).Small(n.Int())}
	case w.Reals:
		return interp.Rational(new(big.Rat).Set(n.Rat()))
	}
	return interp.Rounded(k, semantics.FromKey(n))
}

// Package symbolic runs a C function on unknown inputs, and gives its outcome
// as formulas.
//
// Paths are merged where they meet, and calls are inlined. Undefined behaviour
// becomes assumptions. A loop is unrolled, or summarised by its last iteration,
// which starts from unknown values: see [Loop]. A recursive call is inlined to
// some depth, and then becomes an uninterpreted function of all that it can read.
package symbolic

import (
	"fmt"
	"math/big"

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
}

// A source tells which input a symbol is. The place of an array lacks its cell,
// and that of a function with no body its arguments.
type source struct {
	place interp.Place
	typ   *ir.Type  // of an array
	args  []ir.Kind // of a function
}

// NewWorld returns a world with no symbols.
func NewWorld(reals bool) *World {
	return &World{
		Algebra: semantics.New(reals), names: []string{"NULL"},
		symbols: map[string]*formula.Symbol{}, sources: map[*formula.Symbol]source{}, objects: map[string]int64{},
	}
}

// symbol returns the one symbol for a key.
func (w *World) symbol(key, name string, k ir.Kind) *formula.Symbol {
	if w.symbols[key] == nil {
		w.symbols[key] = w.Unknown(name, k)
	}
	return w.symbols[key]
}

func (w *World) input(scope, label string, s source) *formula.Symbol {
	symbol := w.symbol(fmt.Sprintf("%s %v %d", scope, s.place, s.args), label, s.place.Kind)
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
func (w *World) Inputs(applications []*node, value func(*node) formula.Number) map[interp.Place]interp.Value {
	inputs := map[interp.Place]interp.Value{}
	for _, app := range applications {
		s, ok := w.sources[app.Symbol]
		if !ok {
			continue
		}
		if s.typ != nil {
			cell, small := value(app.Args[0]).Int64()
			if s.place.Cell = cell; !small || s.typ.Kind == ir.Struct && uint64(cell) >= uint64(s.typ.Cells()) {
				continue
			}
		}
		if s.place.Space == interp.Opaque {
			var texts []string
			for i, k := range s.args {
				texts = append(texts, w.text(k, value(app.Args[i])))
			}
			s.place.Name = interp.CallName(s.place.Name, texts)
		}
		inputs[s.place] = w.concrete(s.place.Kind, value(app))
	}
	return inputs
}

// Numbers lists the applications that are integer inputs or their indices, which are best kept small.
func (w *World) Numbers(applications []*node) (numbers []*node) {
	for _, app := range applications {
		s, ok := w.sources[app.Symbol]
		if ok && s.place.Kind.IsInteger() {
			numbers = append(numbers, app)
		}
		if ok && s.typ != nil {
			numbers = append(numbers, app.Args[0])
		}
	}
	return numbers
}

func (w *World) text(k ir.Kind, n formula.Number) string {
	if object, _ := n.Int64(); k == ir.Pointer {
		return w.names[max(0, min(object, int64(len(w.names)-1)))]
	}
	return w.concrete(k, n).Exact(k)
}

func (w *World) concrete(k ir.Kind, n formula.Number) interp.Value {
	switch {
	case k.IsInteger():
		return interp.Value{Bits: k.Small(n.Int())}
	case w.Reals:
		return interp.Rational(new(big.Rat).Set(n.Rat()))
	}
	return interp.Rounded(k, semantics.FromKey(n))
}

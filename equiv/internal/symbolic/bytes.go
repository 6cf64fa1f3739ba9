package symbolic

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// A memory is a row of bytes, as a term: an unknown, a choice between two, or a
// layer over another. A read goes down through the layers as far as it plainly can
// (McCarthy's read over write). Where it cannot, it stays an application, whose
// axiom the solver is told only if a proof needs it. So the two programs read the
// same node wherever they have written the same. A pointer in memory is its address.
//
// The layers are store(memory, address, value), fill(memory, address, size, byte)
// and copy(memory, address, size, source memory, source address).

// Limits on how far a store sinks, and on how many layers one axiom explains.
const (
	maxSinking   = 64
	maxExplained = 24
)

// A read is a scalar of a memory.
type read struct {
	memory, address *node
	kind            ir.Kind
}

// A layer tells what a symbol writes: a scalar of some kind, or else a range.
type layer struct {
	op   ir.Op // Assign, Fill or Copy
	kind ir.Kind
}

// An origin tells what an address points into, if all of its offset is known not to lead elsewhere.
type origin struct {
	space originKind
	typ   *ir.Type
	size  *node // of what malloc gave
}

type originKind uint8

const (
	ofLocal originKind = iota // or what malloc gave
	ofGlobal
	ofParameter
	ofMemory // a pointer that lies in memory on entry
)

// originOf returns the atom of an address that has an origin, or nil. No other term
// may be so negative as to cancel it.
func (w *World) originOf(address *node) (base *node) {
	_, coefficients, atoms := address.Linear()
	for i, atom := range atoms {
		_, known := w.origins[atom]
		switch r := atom.Range.Scale(coefficients[i]); {
		case known && base == nil && coefficients[i].Is(1):
			base = atom
		case known || !r.Bounded || r.Lo.Cmp(formula.N(-1<<40)) < 0:
			return nil
		}
	}
	return base
}

// pointerIn returns the pointer of the input that an address is a few bytes from, or else the address.
func (w *World) pointerIn(address *node) *node {
	const page = 12 // bits
	if base := w.originOf(address); base != nil {
		if d := w.Sub(address, base); d.IsConstant() && d.Value.Size() <= page {
			return base
		}
	}
	return address
}

// apart reports whether two addresses are in different objects, or are assumed to be.
func (w *World) apart(a, b *node) bool {
	a, b = w.originOf(a), w.originOf(b)
	if a == nil || b == nil || a == b {
		return false
	}
	x, y := w.origins[a], w.origins[b]
	if x.space > y.space {
		x, y = y, x
	}
	switch {
	case x.space == ofLocal || y.space == ofGlobal:
		return true
	case w.layout.Overlaps:
		return false
	}
	return y.space == ofParameter && !w.layout.Relates || !ir.MayOverlap(x.typ, y.typ)
}

func (w *World) layerSymbol(l layer, name string, build func(args ...*node) *node) *formula.Symbol {
	s := w.symbol("layer "+name, name, ir.Pointer)
	w.layers[s], s.Build, s.Mixed = l, build, w.Reals && l.kind.IsFloating()
	return s
}

// extent returns the bytes that a layer writes.
func (w *World) extent(memory *node) *node {
	if l := w.layers[memory.Symbol]; l.op == ir.Assign {
		return w.Int(l.kind.Size())
	}
	return memory.Args[2]
}

// misses says that a layer leaves some bytes alone.
func (w *World) misses(memory, address *node, size int64) *node {
	if w.apart(address, memory.Args[1]) {
		return w.True
	}
	d, extent := w.Sub(address, memory.Args[1]), w.extent(memory)
	if extent.Is(size) && isMultiple(d, size) {
		return w.Not(w.Eq(d, w.Int(0)))
	}
	return w.Or(w.Le(d, w.Int(-size)), w.Le(extent, d), w.Le(extent, w.Int(0)))
}

func isMultiple(n *node, size int64) bool {
	constant, coefficients, _ := n.Linear()
	return !slices.ContainsFunc(append([]formula.Number{constant}, coefficients...), func(c formula.Number) bool { return !c.Mod(formula.N(size)).Is(0) })
}

// Write returns a memory with a scalar written. Stores that commute are kept in order of address.
func (w *World) Write(memory, address *node, k ir.Kind, value *node) *node {
	s := w.layerSymbol(layer{ir.Assign, k}, "store."+k.String(), func(args ...*node) *node { return w.Write(args[0], args[1], k, args[2]) })
	var above []*node
	for ; len(above) < maxSinking && w.layers[memory.Symbol].op == ir.Assign; memory = memory.Args[0] {
		other := memory.Args[1]
		if other == address && w.layers[memory.Symbol].kind.Size() <= k.Size() {
			continue
		}
		if w.misses(memory, address, k.Size()) != w.True || !w.precedes(address, other) {
			break
		}
		above = append(above, memory)
	}
	memory = w.Apply(s, memory, address, value)
	for _, store := range slices.Backward(above) {
		memory = w.Apply(store.Symbol, memory, store.Args[1], store.Args[2])
	}
	return memory
}

func (w *World) precedes(a, b *node) bool {
	if d := w.Sub(a, b); d.IsConstant() {
		return d.Value.Sign() < 0
	}
	a, b = w.originOf(a), w.originOf(b)
	return a != nil && b != nil && a.ID < b.ID
}

// transfer returns a memory with a range filled or copied. The source is a byte, or a memory and an address.
func (w *World) transfer(op ir.Op, memory, address, size *node, source ...*node) *node {
	bytes, _ := size.Value.Int64()
	switch k := ir.Unsigned(bytes); {
	case size.Is(0):
		return memory
	case size.IsConstant() && k != ir.Void && op == ir.Copy:
		return w.Write(memory, address, k, w.Load(source[0], source[1], k))
	}
	name := "fill"
	if op == ir.Copy {
		name = "copy"
	}
	s := w.layerSymbol(layer{op: op}, name, func(args ...*node) *node { return w.transfer(op, args[0], args[1], args[2], args[3:]...) })
	return w.Apply(s, append([]*node{memory, address, size}, source...)...)
}

// Load returns a scalar of a memory.
func (w *World) Load(memory, address *node, k ir.Kind) *node {
	for {
		if _, ok := w.layers[memory.Symbol]; !ok || w.misses(memory, address, k.Size()) != w.True {
			break
		}
		memory = memory.Args[0]
	}
	r := read{memory, address, k}
	if w.reads[r] == nil {
		w.reads[r] = w.resolve(r)
		if _, layered := w.layers[memory.Symbol]; !layered {
			w.neighbours[w.placeOf(r)] = append(w.neighbours[w.placeOf(r)], r)
		}
	}
	return w.reads[r]
}

func (w *World) resolve(r read) *node {
	m, size := r.memory, r.kind.Size()
	if m.Op == formula.Ite {
		return w.Ite(m.Args[0], w.Load(m.Args[1], r.address, r.kind), w.Load(m.Args[2], r.address, r.kind))
	}
	if l, ok := w.layers[m.Symbol]; ok {
		d := w.Sub(r.address, m.Args[1])
		switch covered := w.covers(r); {
		case covered == w.True:
			return w.top(r)
		case l.kind.Size() == size && isMultiple(d, size) && (size > 1 || w.originOf(d) == nil && d.Range.Bounded && d.Range.Hi.Size() < 40):
			return w.Ite(covered, w.top(r), w.Load(m.Args[0], r.address, r.kind))
		case size > 1 && d.IsConstant() && w.extent(m).IsConstant():
			return w.assemble(r)
		}
	}
	return w.Apply(w.loadSymbol(r.kind), m, r.address)
}

// covers says that all of a read lies in the top layer.
func (w *World) covers(r read) *node {
	d, size := w.Sub(r.address, r.memory.Args[1]), r.kind.Size()
	room := w.Shift(w.extent(r.memory), formula.N(-size))
	switch {
	case room.Is(0):
		return w.Eq(d, room)
	case room.IsConstant() && room.Value.Sign() < 0:
		return w.False
	}
	return w.And(w.Le(w.Int(0), d), w.Le(d, room))
}

// top returns the value of a read that the top layer covers.
func (w *World) top(r read) *node {
	m, l, size := r.memory, w.layers[r.memory.Symbol], r.kind.Size()
	d := w.Sub(r.address, m.Args[1])
	switch {
	case l.op == ir.Copy:
		return w.Load(m.Args[3], w.Add(m.Args[4], d), r.kind)
	case l.op == ir.Fill:
		return w.fromBits(r.kind, w.Scale(m.Args[3], formula.N(0x0101010101010101>>(64-8*size))))
	case l.kind == r.kind:
		return m.Args[2]
	}
	bits := w.toBits(l.kind, m.Args[2])
	part := func(i int64) *node {
		return w.Mod(w.Div(bits, formula.PowerOfTwo(uint(8*i))), formula.PowerOfTwo(uint(8*size)))
	}
	value := part(0)
	for i := int64(1); i <= l.kind.Size()-size; i++ {
		value = w.Ite(w.Eq(d, w.Int(i)), part(i), value)
	}
	return w.fromBits(r.kind, value)
}

// assemble returns a read as the sum of its bytes.
func (w *World) assemble(r read) *node {
	sum := w.Int(0)
	for i := range r.kind.Size() {
		sum = w.Add(sum, w.Scale(w.Load(r.memory, w.Shift(r.address, formula.N(i)), ir.Uint8), formula.PowerOfTwo(uint(8*i))))
	}
	return w.fromBits(r.kind, sum)
}

// toBits returns the bytes of a value as an unsigned number.
func (w *World) toBits(k ir.Kind, value *node) *node {
	switch {
	case k.IsFloating() && value == w.Zero(k):
		return w.Int(0)
	case k.IsFloating():
		return w.Reinterpret(k, ir.Unsigned(k.Size()), value)
	}
	return w.Mod(value, formula.PowerOfTwo(uint(8*k.Size())))
}

func (w *World) fromBits(k ir.Kind, bits *node) *node {
	switch {
	case k == ir.Pointer:
		return bits
	case bits.Is(0):
		return w.Zero(k)
	case k.IsFloating():
		return w.Reinterpret(ir.Unsigned(k.Size()), k, bits)
	}
	value, _ := w.Convert(ir.Unsigned(k.Size()), k, bits)
	return value
}

func (w *World) loadSymbol(k ir.Kind) *formula.Symbol {
	name := "load." + k.String()
	if s := w.symbols[name]; s != nil {
		return s
	}
	s := w.symbol(name, name, valueKind(k))
	w.loads[s] = k
	if k.Size() > 1 {
		w.takesMemory(s, 0)
	}
	own := s.Axiom
	s.Build = func(args ...*node) *node { return w.Load(args[0], args[1], k) }
	s.Axiom = func(app *node) *node {
		facts := w.explain(app)
		if own != nil {
			facts = append(facts, own(app))
		}
		return w.And(facts...)
	}
	return s
}

// valueKind returns the kind whose range the values of k have in memory.
func valueKind(k ir.Kind) ir.Kind {
	if k == ir.Pointer {
		return ir.Uint64
	}
	return k
}

// explain returns what is true of a read, and of those that it leads to.
func (w *World) explain(app *node) (facts []*node) {
	// A value that is computed on a path not taken may be out of range. Nothing is said of that.
	equals := func(when, value *node) {
		if app.Range.Bounded {
			when = w.And(when, w.In(value, app.Range))
		}
		facts = append(facts, w.Implies(when, w.Eq(app, value)))
	}
	for range maxExplained {
		r := read{app.Args[0], app.Args[1], w.loads[app.Symbol]}
		if _, ok := w.layers[r.memory.Symbol]; !ok {
			if unsigned := ir.Unsigned(r.kind.Size()); r.kind.IsSigned() || r.kind == ir.Pointer {
				equals(w.True, w.fromBits(r.kind, w.Load(r.memory, r.address, unsigned)))
			}
			if w.isReadInParts(r) {
				equals(w.True, w.assemble(r))
			}
			break
		}
		if covered := w.covers(r); covered != w.False {
			equals(covered, w.top(r))
		}
		below := w.Load(r.memory.Args[0], r.address, r.kind)
		if equals(w.misses(r.memory, r.address, r.kind.Size()), below); below.Symbol != app.Symbol {
			break
		}
		app = below
	}
	return facts
}

// isReadInParts reports whether a read has met one of another size that shares a byte with it.
func (w *World) isReadInParts(r read) bool {
	return r.kind.Size() > 1 && slices.ContainsFunc(w.neighbours[w.placeOf(r)], func(other read) bool {
		d, _ := w.Sub(other.address, r.address).Value.Int64()
		return other.kind.Size() != r.kind.Size() && -other.kind.Size() < d && d < r.kind.Size()
	})
}

// placeOf returns a read's memory and address, without the constant of that.
func (w *World) placeOf(r read) [2]*node {
	constant, _, _ := r.address.Linear()
	return [2]*node{r.memory, w.Shift(r.address, constant.Neg())}
}

// takesMemory tells that an argument of a symbol is a memory.
func (w *World) takesMemory(s *formula.Symbol, arg int) {
	s.Row, s.Extensional = arg, func(x, y *node) *node {
		address := w.Apply(w.symbol("difference", "difference", ir.Pointer), x, y)
		return w.Implies(w.Eq(w.Load(x, address, ir.Uint8), w.Load(y, address, ir.Uint8)), w.Identical(x, y))
	}
}

// SameMemory says that two memories are one term, or have the same byte at an
// unknown address. To prove that is to prove them equal.
func (w *World) SameMemory(x, y *node) *node {
	if x == y {
		return w.True
	}
	address := w.Apply(w.symbol("any address", "address", ir.Pointer))
	return w.Or(w.Identical(x, y), w.Eq(w.Load(x, address, ir.Uint8), w.Load(y, address, ir.Uint8)))
}

package symbolic

import (
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// The numbers of two objects that are no variables.
const (
	// outside is that of null, and under a flat layout of all memory that the caller can see.
	outside = 0
	// foreign is that of a pointer in the input, which only a flat layout can follow.
	foreign = -1
)

// A Layout says how memory is modelled. It starts with what is cheapest, and
// an execution that needs more changes it and fails with [ErrLayout].
type Layout struct {
	// Flat puts all that the caller can see into one memory, in which a pointer is an
	// address. Otherwise each global and parameter has an object of its own.
	Flat bool
	// Relates lets parameters overlap if their types do, and Overlaps lets anything overlap.
	Relates, Overlaps bool

	// moved holds the locals that need more than their types tell: those whose addresses
	// get into memory or to other code, and arrays of pointers that a loop changes.
	moved map[*ir.Var]storage
}

// ErrLayout tells that the layout has changed, which voids all that was built with it.
const ErrLayout = Limitation("the layout of memory has changed")

func (x *executor) needFlat() {
	if !x.layout.Flat && x.live() {
		x.layout.Flat = true
		panic(ErrLayout)
	}
}

// relocate asks for another storage for a variable. The execution goes on only to find more such variables.
func (x *executor) relocate(v *ir.Var, s storage) {
	if x.layout.moved == nil {
		x.layout.moved = map[*ir.Var]storage{}
	}
	x.layout.moved[v], x.stale = max(s, x.layout.moved[v]), true
}

func (x *executor) needBytes(o *object) {
	if x.needFlat(); o.variable == nil || o.isGlobal() {
		x.giveUp("a loop changes the pointers in %s", o.name)
	}
	x.relocate(o.variable, inBytes)
	panic(ErrLayout)
}

// A storage is where an object keeps what it holds.
type storage uint8

const (
	inCells  storage = iota // a slot for each cell
	inArrays                // a slot for each kind of scalar, indexed by offset
	inBytes                 // slots that each hold a term: a memory of its own
	inHeap                  // no slot: the flat memory, from its home on
)

// An object is a variable, a function, or the memory behind a pointer parameter.
type object struct {
	name     string
	variable *ir.Var
	function *ir.Func
	typ      *ir.Type
	number   int64
	storage  storage
	first    int
	cells    []ir.Cell // one for each slot
	size     *node     // nil if not known
	home     *node     // its address under a flat layout; nil for a local that does not escape
	absent   *node     // of what lies behind a parameter, says that the parameter is null
}

// A slot is a place in a state.
type slot struct {
	object *object
	kind   ir.Kind
}

func typedStorage(t *ir.Type) storage {
	if t.Holds(ir.Array) {
		return inArrays
	}
	return inCells
}

func (x *executor) allocate(name, key string, t *ir.Type, s storage) *object {
	o := &object{name: name, typ: t, number: x.number(key, name), first: len(x.slots), storage: s}
	if t.Size() > 0 {
		o.size = x.Int(t.Size())
	}
	switch s {
	case inCells:
		o.cells = t.Cells()
	case inArrays:
		for k := ir.Bool; k <= ir.Pointer; k++ {
			if t.Holds(k) {
				o.cells = append(o.cells, ir.Cell{Kind: k})
			}
		}
	case inBytes:
		o.cells = []ir.Cell{{Kind: ir.Pointer}}
	}
	for _, c := range o.cells {
		x.slots = append(x.slots, slot{o, c.Kind})
	}
	x.objects[o.number] = o
	return o
}

// storageOf returns the storage of a variable that only this execution can reach.
func (x *executor) storageOf(v *ir.Var) storage {
	if x.layout.Flat && (v.Exposed || v.Type.IsPunned()) {
		return inBytes
	}
	return typedStorage(v.Type)
}

// homeOf returns the address that a key stands for in both programs.
func (x *executor) homeOf(key, name string) *node {
	s := x.symbol("home "+key, "&"+name, ir.Pointer)
	s.Range = formula.Between(formula.N(1<<12), formula.N(maxObject))
	return x.Apply(s)
}

// inOrderOfEscape lists the variables of a function, with those that escape in the order in which
// their addresses are first taken. So their homes do not depend on the order of their declarations.
func (x *executor) inOrderOfEscape(f *ir.Func) (vars []*ir.Var) {
	if !slices.ContainsFunc(f.Vars, func(v *ir.Var) bool { return x.layout.moved[v] == inHeap }) {
		return f.Vars
	}
	ir.Walk(f.Body, func(e *ir.Expr) {
		if v := e.Root(); e.Op == ir.Address && x.layout.moved[v] == inHeap && !slices.Contains(vars, v) {
			vars = append(vars, v)
		}
	})
	return append(vars, slices.DeleteFunc(slices.Clone(f.Vars), func(v *ir.Var) bool { return slices.Contains(vars, v) })...)
}

// local makes a variable of a call. Those that escape lie one after the other, as on a stack.
func (x *executor) local(v *ir.Var) *object {
	s := max(x.storageOf(v), x.layout.moved[v])
	o := x.allocate(v.Name, "", v.Type, s)
	if o.variable = v; s == inHeap {
		x.frame.stack++
		o.home = x.homeOf(fmt.Sprint("stack ", x.frame.stack, v.Type.Size()), v.Name)
		x.origins[o.home] = origin{space: ofLocal}
	}
	return o
}

func (o *object) isGlobal() bool { return o.variable != nil && o.variable.Global }

// label names a slot of the object.
func (o *object) label(i int) string {
	if o.storage == inCells || len(o.cells) > 1 && o.storage == inBytes {
		return o.name + o.typ.PathTo(o.cells[i])
	}
	return o.name
}

// unsetSymbol stands for what was never set. It is the same for both programs,
// which agree if they both leave something unset, and not if only one does.
func (x *executor) unsetSymbol(k ir.Kind) *formula.Symbol {
	return x.symbol("unset "+k.String(), "unset", k)
}

func (x *executor) unset(k ir.Kind, offset *node) *node {
	value := x.Apply(x.unsetSymbol(k), offset)
	if k == ir.Pointer {
		return x.Pointer(x.zero, value)
	}
	return value
}

// clear makes an object zero, or unset.
func (x *executor) clear(o *object, zeroed bool) {
	if o.storage == inBytes {
		x.state.put(o.first, cell{x.Apply(x.symbol("unset memory", "unset", ir.Pointer)), x.True})
	}
	if o.storage >= inBytes {
		if zeroed && o.size != nil {
			x.rewrite(o, x.True, func(memory, home *node) *node { return x.transfer(ir.Fill, memory, home, o.size, x.zero) })
		}
		return
	}
	for i, c := range o.cells {
		switch {
		case o.storage == inCells && zeroed:
			x.state.put(o.first+i, cell{x.Zero(c.Kind), x.True})
		case o.storage == inCells:
			x.state.put(o.first+i, cell{})
		case zeroed:
			x.state.put(o.first+i, cell{x.Fill(x.Zero(c.Kind)), x.True})
		case c.Kind == ir.Pointer:
			x.state.put(o.first+i, cell{x.Fill(x.unset(c.Kind, x.zero)), x.True})
		default:
			x.state.put(o.first+i, cell{x.Table(x.unsetSymbol(c.Kind)), x.True})
		}
	}
}

// fillWithInput makes the contents of a typed object unknown.
func (x *executor) fillWithInput(o *object, scope string, space interp.Space) {
	for i, c := range o.cells {
		value := x.Pointer(x.Int(foreign), x.zero)
		s := source{place: interp.Place{Space: space, Kind: c.Kind, Name: o.name, Offset: c.Offset}, array: o.storage == inArrays}
		switch {
		case c.Kind == ir.Pointer && s.array:
			value = x.Fill(value)
		case c.Kind == ir.Pointer:
		case s.array:
			value = x.Table(x.input(scope, o.name, c.Kind, s))
		default:
			value = x.Apply(x.input(scope, o.label(i), c.Kind, s))
		}
		x.state.put(o.first+i, cell{value, x.True})
	}
}

// global makes a global, with what it holds on entry.
func (x *executor) global(v *ir.Var) *object {
	if o := x.globals[v]; o != nil {
		return o
	}
	input := x.pair.IsInput(v)
	// One that is shared may be no input of main, and yet an event may change it.
	constant := v.IsConstant() || !input && !v.Written && !x.pair.IsShared(v)
	scope, s := x.scopeOf(v, constant), x.storageOf(v)
	if x.layout.Flat && !constant {
		s = inHeap
	}
	key := scope + " global " + v.Name
	o := x.allocate(v.Name, key, v.Type, s)
	if x.globals[v], o.variable = o, v; x.layout.Flat {
		o.home = x.homeOf(key, v.Name)
	}
	if s == inHeap {
		x.origins[o.home], x.homes[o.home] = origin{space: ofGlobal, typ: v.Type}, v.Name
	}
	if input {
		x.fillWithInput(o, scope, interp.Global)
		return o
	}
	x.clear(o, true)
	for _, initial := range v.Init {
		x.storeAll(place{object: o, offset: x.Int(initial.Offset)}, initial.Value.Type, x.cells(nil, initial.Value))
	}
	return o
}

// scopeOf returns a text that two globals of one name have in common only if they may have one address.
func (x *executor) scopeOf(v *ir.Var, constant bool) string {
	if constant && !v.Literal && !v.Type.Holds(ir.Pointer) {
		if scalars, known := interp.Initial(v, x.pair.Precision()); known {
			return fmt.Sprint(v.Type, scalars)
		}
	}
	if v.Literal || x.pair.IsShared(v) || x.pair.IsAlike(v) {
		return "shared"
	}
	return fmt.Sprint("side ", x.side)
}

// entry returns the object of a function. Both programs give it the same address if they give it the same meaning.
func (x *executor) entry(f *ir.Func) *object {
	key := "function " + f.Name
	if !x.pair.IsCommon(f) {
		key += x.suffix()
	}
	o := &object{name: f.Name, function: f, number: x.number(key, f.Name), home: x.homeOf(key, f.Name)}
	x.objects[o.number] = o
	return o
}

// candidates returns, in order, the numbers of the objects that a choice may be.
func candidates(choice *node) (numbers []int64) {
	if choice.IsConstant() {
		number, _ := choice.Value.Int64()
		return []int64{number}
	}
	seen := map[*node]bool{}
	var visit func(*node)
	visit = func(n *node) {
		switch number, _ := n.Value.Int64(); {
		case seen[n]:
		case n.Op == formula.Ite:
			seen[n] = true
			visit(n.Args[1])
			visit(n.Args[2])
		default:
			numbers = append(numbers, number)
		}
	}
	visit(choice)
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// outward returns a pointer as an address in the flat memory, as far as its objects
// have homes. If it must be one, a local without a home escapes.
func (x *executor) outward(pointer *node, must bool) *node {
	choice, offset := pointer.Args[0], pointer.Args[1]
	result := pointer
	for _, number := range candidates(choice) {
		switch o := x.objects[number]; {
		case number == outside:
		case o != nil && o.home != nil:
			result = x.Ite(x.Eq(choice, x.Int(number)), x.Pointer(x.zero, x.Add(o.home, offset)), result)
		case o != nil && must && x.live():
			x.relocate(o.variable, inHeap)
		case must: // the object has ended
			result = x.Ite(x.Eq(choice, x.Int(number)), x.unset(ir.Pointer, x.zero), result)
		}
	}
	return result
}

// exported returns a cell as memory and other code see it: a pointer is its address.
func (x *executor) exported(c cell, k ir.Kind) *node {
	value := x.settled(c, k)
	if k == ir.Pointer {
		return x.outward(value, true).Args[1]
	}
	return value
}

// imported is the inverse of exported.
func (x *executor) imported(value *node, k ir.Kind) cell {
	if k == ir.Pointer {
		value = x.Pointer(x.zero, value)
	}
	return cell{value, x.True}
}

// Package pair sets two versions of a function side by side: it decides what
// their inputs are and what is compared, and runs them both.
package pair

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/scalar"
)

// The two sides.
const (
	Old = iota
	New
)

const firstPrecision scalar.Precision = 256

// Options say what a comparison means.
type Options struct {
	Reals bool
	// Strict assumes nothing but that the old version is defined and ends.
	Strict bool
	// Compared holds the names of the functions that get verdicts of their own.
	Compared map[string]bool
}

// A Pair is a function in two programs.
type Pair struct {
	Options
	Programs   [2]*ir.Program
	Funcs      [2]*ir.Func
	Footprints [2]*ir.Footprint
	// Names are those of the parameters, as the old version has them.
	Names []string
	// Shared are the globals of both programs that either version mentions.
	// Their final values are compared.
	Shared [][2]*ir.Var
	// Preconditions are those that each side assumes on entry.
	Preconditions [2][]*ir.Func
	// Obstacle, if not empty, tells why equal outcomes would not mean equivalence.
	Obstacle string

	fixed   map[*ir.Var]bool // globals that start from their initial values
	common  [][2]*ir.Var
	matches bool
}

// Matches reports whether two functions have the same type.
func Matches(f, g *ir.Func) bool {
	var m ir.Matcher
	return m.Same(f.Result, g.Result) && f.Variadic == g.Variadic &&
		slices.EqualFunc(f.Params, g.Params, func(p, q *ir.Var) bool { return m.Same(p.Type, q.Type) })
}

// Make pairs two functions. Their outcomes can be compared only if their types match.
func Make(programs [2]*ir.Program, funcs [2]*ir.Func, options Options) *Pair {
	p := &Pair{Programs: programs, Funcs: funcs, Options: options, fixed: map[*ir.Var]bool{}, matches: Matches(funcs[Old], funcs[New])}
	p.Footprints = [2]*ir.Footprint{funcs[Old].Footprint(), funcs[New].Footprint()}
	for i, param := range funcs[Old].Params {
		p.Names = append(p.Names, nameOf(param, i))
	}
	var named [2]map[string]*ir.Var
	for side, program := range programs {
		named[side] = map[string]*ir.Var{}
		for _, v := range program.Globals {
			named[side][v.Name] = v
		}
	}
	seen := map[*ir.Var]bool{}
	for side, footprint := range p.Footprints {
		for _, v := range footprint.Globals {
			if both := [2]*ir.Var{named[Old][v.Name], named[New][v.Name]}; !seen[v] {
				seen[both[Old]], seen[both[New]] = true, true
				p.classify(side, both)
			}
		}
	}
	if p.comparesVariables() && !p.Footprints[Old].Prints && !p.Footprints[Old].Events &&
		!slices.ContainsFunc(p.Shared, func(both [2]*ir.Var) bool { return both[Old].Written || both[New].Written }) {
		p.Obstacle = "there is nothing to compare: the statements return nothing, and assign no variable in common"
	}
	p.Obstacle = cmp.Or(p.Obstacle, p.changedTraits(), p.droppedCall())
	if options.Strict {
		p.Obstacle = cmp.Or(p.Obstacle, p.unsequenced(), p.newShift())
	}
	return p
}

// comparesVariables reports whether the pair is of bare statements that return nothing.
func (p *Pair) comparesVariables() bool {
	return p.Funcs[Old].Name == ir.Bare && p.Funcs[Old].Result.Kind == ir.Void
}

func nameOf(param *ir.Var, i int) string {
	if param.Name == "" {
		return fmt.Sprint("#", i+1)
	}
	return param.Name
}

// AssumePreconditions limits the inputs to those that the old version was meant for. The
// new version's preconditions count only if the old one has none, since they may be stronger.
func (p *Pair) AssumePreconditions() {
	if p.Preconditions[Old] = p.Funcs[Old].Requires; p.Preconditions[Old] == nil {
		p.Preconditions[New] = p.Funcs[New].Requires
	}
}

// Conditional reports whether any precondition is assumed.
func (p *Pair) Conditional() bool { return p.Preconditions[Old] != nil || p.Preconditions[New] != nil }

// classify decides the part of a global, which one side may lack.
func (p *Pair) classify(side int, both [2]*ir.Var) {
	x, y := both[side], both[1-side]
	alike := y != nil && x.Type.Same(y.Type)
	sameStart := !alike || !x.Defined || !y.Defined || x.Unchanged || p.startAlike(x, y)
	unwritten := func(v *ir.Var) bool { return v.IsConstant() || v.Defined && !v.Written && v.Fault == nil }
	constants := alike && unwritten(x) && unwritten(y) &&
		(x.IsConstant() || y.IsConstant() || !sameStart)
	shared := alike && !constants
	// Only main is sure to be called first, and once.
	first := p.Funcs[Old].Name == "main" && !p.Footprints[Old].Recursive && !p.Footprints[New].Recursive &&
		!x.Constructed && (y == nil || !y.Constructed)
	for owner, v := range both {
		if v == nil {
			continue
		}
		p.fixed[v] = v.Defined && first && v.Fault == nil || v.IsConstant() || !shared && unwritten(v)
		if v.Fault != nil && !v.Unchanged {
			p.Obstacle = v.Fault.Error()
		}
		for _, initial := range v.Init {
			initial.Value.Walk(func(e *ir.Expr) {
				if e.Op == ir.Entry && !p.fixed[v] && !p.IsCommon(e.Func) {
					p.Obstacle = fmt.Sprintf("the global %s starts with a pointer to %s, which has changed", v.Name, e.Func.Name)
				}
				if e.Op == ir.Variable && !p.fixed[v] && e.Var.Static && !p.IsAlike(e.Var) {
					p.Obstacle = fmt.Sprintf("the global %s starts with a pointer to %s, which has changed", v.Name, e.Var.Name)
				}
			})
		}
		if !shared && !v.Library && p.Footprints[owner].MayWrite(v) && (!v.Static || p.isUsedElsewhere(owner, v)) {
			p.Obstacle = fmt.Sprintf("the global %s is assigned, and the other file has none of that name and type", v.Name)
		}
	}
	if shared {
		p.Shared = append(p.Shared, both)
	}
	if y != nil && !x.Library {
		p.Obstacle = cmp.Or(both[Old].Traits.Change(x.Name, both[New].Traits), p.Obstacle)
	}
	if shared && !sameStart && !first {
		p.Obstacle = fmt.Sprintf("the global %s starts with different values", x.Name)
	}
	if y != nil && !alike && p.comparesVariables() && both[Old].Written && both[New].Written {
		p.Obstacle = fmt.Sprintf("the types of %s differ: %s and %s", x.Name, both[Old].Type, both[New].Type)
	}
	if shared && (x.IsPrivate() && !y.Defined || y.IsPrivate() && !x.Defined) {
		p.Obstacle = fmt.Sprintf("the global %s is static in one version, and belongs to another file in the other", x.Name)
	}
}

// startAlike reports whether two globals are known to have the same initial value.
func (p *Pair) startAlike(v, w *ir.Var) bool {
	first, known := interp.Initial(v, p.Precision())
	second, alsoKnown := interp.Initial(w, p.Precision())
	if !known || !alsoKnown {
		return !v.Edited && !w.Edited
	}
	return maps.Equal(first, second)
}

// isUsedElsewhere reports whether a static variable can be seen by a function that gets no verdict, or through a global.
func (p *Pair) isUsedElsewhere(side int, v *ir.Var) bool {
	return slices.ContainsFunc(p.Programs[side].Funcs, func(f *ir.Func) bool {
		return (!f.Static || f.IsAutomatic()) && !p.Compared[f.Name] && f != p.Funcs[side] && slices.Contains(f.Footprint().Globals, v)
	}) || slices.Contains(p.Programs[side].Exported().Globals, v)
}

// NamesOf returns the names of one side's parameters as inputs. They are the
// old side's Names, unless the functions differ in type.
func (p *Pair) NamesOf(side int) (names []string) {
	if side == Old || p.matches {
		return p.Names
	}
	for _, param := range p.Funcs[New].Params {
		names = append(names, param.Name)
	}
	return names
}

// IsInput reports whether a global may hold anything on entry.
func (p *Pair) IsInput(v *ir.Var) bool { return !p.fixed[v] && !v.IsConstant() }

// IsShared reports whether a global is one of Shared.
func (p *Pair) IsShared(v *ir.Var) bool {
	return slices.ContainsFunc(p.Shared, func(both [2]*ir.Var) bool { return both[Old] == v || both[New] == v })
}

// IsCommon reports whether a pointer to a function means the same in both programs.
func (p *Pair) IsCommon(f *ir.Func) bool { return !f.Defined || f.Unchanged || p.Compared[f.Name] }

// IsAlike reports whether a global starts the same in both programs, with pointers only to what is common to them.
func (p *Pair) IsAlike(v *ir.Var) bool { return p.isAlike(v, map[*ir.Var]bool{}) }

func (p *Pair) isAlike(v *ir.Var, seen map[*ir.Var]bool) bool {
	if v.Unchanged || v.Literal || seen[v] {
		return true
	}
	seen[v] = true
	alike := !v.Edited && v.Fault == nil && p.Programs[Old].Global(v.Name) != nil && p.Programs[New].Global(v.Name) != nil
	for _, initial := range v.Init {
		initial.Value.Walk(func(e *ir.Expr) {
			alike = alike && (e.Op != ir.Entry || p.IsCommon(e.Func)) && (e.Op != ir.Variable || p.isAlike(e.Var, seen))
		})
	}
	return alike
}

// Relates reports whether either version compares pointers, which may then be into one object.
func (p *Pair) Relates() bool { return p.Footprints[Old].Relates || p.Footprints[New].Relates }

// TestsNull reports whether either version mentions the null pointer.
func (p *Pair) TestsNull() bool { return p.Footprints[Old].TestsNull || p.Footprints[New].TestsNull }

// Transfers reports whether just one version copies or fills whole elements.
func (p *Pair) Transfers() bool { return p.Footprints[Old].Transfers != p.Footprints[New].Transfers }

// IsBitwise reports whether either version has a bit operation or a shift.
func (p *Pair) IsBitwise() bool { return p.Footprints[Old].Bitwise || p.Footprints[New].Bitwise }

// SuitsBitVectors reports whether bit-vectors might tell more of the versions than integers do.
func (p *Pair) SuitsBitVectors() bool {
	return !p.Reals && (p.IsBitwise() || p.Footprints[Old].Multiplies || p.Footprints[New].Multiplies)
}

// Precision returns that at which floating types are first computed, or 0 if they are not reals.
func (o Options) Precision() scalar.Precision {
	if o.Reals {
		return firstPrecision
	}
	return 0
}

package equiv

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
)

// maxShown is how many scalars of a global a counterexample shows.
const maxShown = 8

// compareInterfaces returns a settled job for each function or global that other
// files could use and now cannot, and for each such global that starts differently.
func compareInterfaces(programs [2]*ir.Program, options pair.Options) (jobs []job) {
	const gone = "other files can use it in the old version, and not in the new one"
	for _, f := range programs[pair.Old].Funcs {
		if !f.Defined || f.Library || f.Static || f.Name == ir.Bare {
			continue
		}
		if g := programs[pair.New].Func(f.Name); g == nil && programs[pair.New].Func(ir.Bare) == nil || g != nil && g.Static {
			jobs = append(jobs, job{funcs: [2]*ir.Func{f}, settled: Function{Name: f.Name, Verdict: Unknown, Reason: gone}})
		}
	}
	jobs = slices.Concat(jobs, compareAutomatic(programs, ir.Constructor), compareAutomatic(programs, ir.Destructor))
	for _, w := range programs[pair.New].Globals {
		if w.Defined && w.Traits.Has(ir.Section) && programs[pair.Old].Global(w.Name) == nil {
			jobs = append(jobs, job{settled: Function{Name: w.Name, Global: true, Verdict: Unknown, Reason: "it is new, and has a section of its own"}})
		}
	}
	for _, v := range programs[pair.Old].Globals {
		if !v.Defined || v.Static || v.Library {
			continue
		}
		result := Function{Name: v.Name, Global: true, Verdict: Unknown, Reason: gone}
		if w := programs[pair.New].Global(v.Name); w != nil && w.Defined && !w.Static {
			result = compareGlobals(programs, [2]*ir.Var{v, w}, options)
		}
		if result.Verdict != Equivalent {
			jobs = append(jobs, job{settled: result})
		}
	}
	if programs[pair.Old].Unread != programs[pair.New].Unread {
		jobs = append(jobs, job{settled: Function{Name: "(declarations)", Global: true, Verdict: Unknown, Reason: "some that were not understood have changed"}})
	}
	return jobs
}

// compareAutomatic returns a settled job unless the programs have the same constructors, or destructors, in the same order.
func compareAutomatic(programs [2]*ir.Program, trait string) (jobs []job) {
	var names [2][]string
	for side, program := range programs {
		funcs := slices.DeleteFunc(slices.Clone(program.Funcs), func(f *ir.Func) bool { return !f.Traits.Has(trait) })
		slices.SortStableFunc(funcs, func(f, g *ir.Func) int { return cmp.Compare(f.Pos.Line, g.Pos.Line) })
		for _, f := range funcs {
			names[side] = append(names[side], f.Name)
		}
	}
	for side := range names {
		for _, name := range names[side] {
			if !slices.Contains(names[1-side], name) {
				jobs = append(jobs, job{settled: Function{Name: name, Verdict: Unknown, Reason: "only one version runs it before or after main"}})
			}
		}
	}
	if jobs == nil && !slices.Equal(names[pair.Old], names[pair.New]) {
		return []job{{settled: Function{Name: "(" + trait + "s)", Verdict: Unknown, Reason: "they run in another order"}}}
	}
	return jobs
}

func compareGlobals(programs [2]*ir.Program, both [2]*ir.Var, options pair.Options) Function {
	v, w := both[pair.Old], both[pair.New]
	result := Function{Name: v.Name, Global: true, Verdict: Unknown}
	switch fault := cmp.Or(v.Fault, w.Fault); {
	case v.Unchanged:
		result.Verdict = Equivalent
		return result
	case fault != nil:
		result.Reason = fault.Error()
		return result
	case !slices.Equal(v.Traits, w.Traits):
		result.Reason = v.Traits.Change(v.Name, w.Traits)
		return result
	case !v.Type.Same(w.Type) || w.ReadOnly && !v.ReadOnly || v.Qualifiers.Atomic != w.Qualifiers.Atomic:
		result.Reason = fmt.Sprintf("the types differ, in themselves or in their fields: %s and %s", v.Type, w.Type)
		return result
	}
	var starts [2]map[ir.Cell]string
	for side, global := range both {
		var known bool
		if starts[side], known = interp.Initial(global, options.Precision()); !known && v.Edited {
			result.Reason = "its initializer has changed, and has no known value"
			return result
		}
	}
	all := map[ir.Cell]string{}
	maps.Copy(all, starts[pair.Old])
	maps.Copy(all, starts[pair.New])
	c := &Counterexample{Inputs: []Binding{}}
	for _, cell := range slices.SortedFunc(maps.Keys(all), func(x, y ir.Cell) int { return cmp.Or(cmp.Compare(x.Offset, y.Offset), cmp.Compare(x.Kind, y.Kind)) }) {
		x, y := cmp.Or(starts[pair.Old][cell], "0"), cmp.Or(starts[pair.New][cell], "0")
		isPlain := func(text string) bool { return cell.Kind != ir.Pointer || text == "0" || strings.HasPrefix(text, `"`) }
		switch name := v.Name + v.Type.PathTo(cell); {
		case x == y:
		case v.Type.IsPunned() || !isPlain(x) || !isPlain(y):
			result.Reason = name + " starts as " + x + " and as " + y
		case len(c.Old.Memory) < maxShown:
			c.Old.Memory, c.New.Memory = append(c.Old.Memory, Binding{name, x}), append(c.New.Memory, Binding{name, y})
		}
	}
	if c.Old.Memory != nil {
		return Function{Name: v.Name, Global: true, Verdict: Different, Counterexample: c}
	}
	if name := cmp.Or(changedTarget(v, programs[pair.New]), changedTarget(w, programs[pair.Old])); name != "" {
		result.Reason = "it points to " + name + ", which has changed"
	}
	if result.Reason == "" {
		result.Verdict = Equivalent
	}
	return result
}

// changedTarget names something static that a global starts with a pointer to, and that no other verdict covers.
func changedTarget(v *ir.Var, other *ir.Program) (name string) {
	for _, initial := range v.Init {
		initial.Value.Walk(func(e *ir.Expr) {
			switch {
			case e.Op == ir.Variable && e.Var.Static && !e.Var.Literal && !e.Var.Unchanged:
				name = e.Var.Name
			case e.Op == ir.Entry && e.Func.Static && other.Func(e.Func.Name) == nil:
				name = e.Func.Name
			}
		})
	}
	return name
}

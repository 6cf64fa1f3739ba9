package pair

import (
	"maps"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// Link makes two programs agree on their common names, and finds what has not
// changed. It must come before anything else is asked of them.
func Link(programs [2]*ir.Program, strict bool) {
	markNewNoReturns(programs)
	shareEvents(programs, strict)
	matchStatics(programs)
	matchStaticFuncs(programs)
	shareLibraryGlobals(programs)
	for _, program := range programs {
		for _, f := range program.Funcs {
			if v := program.Global("errno"); (f.Is(ir.Malloc) || f.Is(ir.Realloc)) && v != nil && v.Library {
				f.Errno = v
			}
		}
		markConstructed(program)
	}
	markUnchanged(programs)
}

func markConstructed(program *ir.Program) {
	for _, f := range program.Funcs {
		if f.Traits.Has(ir.Constructor) {
			for _, v := range f.Footprint().Globals {
				v.Constructed = v.Constructed || f.Footprint().MayWrite(v)
			}
		}
	}
}

// markNewNoReturns finds the promises not to return that the old version did not rely on.
func markNewNoReturns(programs [2]*ir.Program) {
	for _, g := range programs[New].Funcs {
		mayReturn := func(f *ir.Func) bool { return f.Name == g.Name && !f.NoReturn }
		if g.NoReturn && !g.Defined && !g.Library && slices.ContainsFunc(programs[Old].Funcs, mayReturn) {
			g.Traits = g.Traits.With(ir.NewNoReturn)
		}
	}
}

// shareEvents makes a function with no body an event for both programs, if it is for one.
func shareEvents(programs [2]*ir.Program, strict bool) {
	events, leaves, library := map[string]bool{}, map[string]bool{}, map[string]bool{}
	pointed := false // a call through a pointer may be of a function with effects, whatever its type
	note := func(e *ir.Expr) { pointed = pointed || e.Op == ir.Entry }
	for _, program := range programs {
		for _, f := range program.Funcs {
			ir.Walk(f.Body, note)
			events[f.Name] = events[f.Name] || f.Event
			leaves[f.Name], library[f.Name] = leaves[f.Name] || f.NoReturn, library[f.Name] || f.Library && !f.Defined
		}
		for _, v := range program.Globals {
			for _, initial := range v.Init {
				initial.Value.Walk(note)
			}
		}
	}
	for side, program := range programs {
		for _, f := range program.Funcs {
			inert := f.Assigns != nil && f.Assigns.Body == nil && !leaves[f.Name]
			if f.Event = !f.Defined && !inert && (strict || events[f.Name] || f.Indirect && pointed); !f.Defined {
				f.NoReturn, f.Library, f.Moved = leaves[f.Name], library[f.Name], programs[1-side].Func(f.Name) != nil
			}
		}
	}
}

// matchStatics gives a static variable that was renamed its old name back. A wrong guess costs only the proof.
func matchStatics(programs [2]*ir.Program) {
	isRenamed := func(v *ir.Var, other int) bool {
		return v.Static && v.Defined && !v.Literal && programs[other].Global(v.Name) == nil
	}
	before, usersBefore := inOrderOfUse(programs[Old])
	after, usersAfter := inOrderOfUse(programs[New])
	after = slices.DeleteFunc(after, func(w *ir.Var) bool { return !isRenamed(w, Old) })
	for _, v := range slices.DeleteFunc(before, func(v *ir.Var) bool { return !isRenamed(v, New) }) {
		for _, w := range after {
			if isRenamed(w, Old) && maps.Equal(usersBefore[v], usersAfter[w]) && v.ReadOnly == w.ReadOnly && v.Type.Same(w.Type) && new(differ).sameInitials(v, w) {
				w.Name = v.Name
				break
			}
		}
	}
}

// inOrderOfUse lists the static variables that a program mentions, each with the names of the functions that use it, unless it is constant.
func inOrderOfUse(program *ir.Program) (statics []*ir.Var, users map[*ir.Var]map[string]bool) {
	users = map[*ir.Var]map[string]bool{}
	program.WalkUnderstood(func(e *ir.Expr) {
		if e.Op == ir.Variable && e.Var.Static && users[e.Var] == nil {
			users[e.Var], statics = map[string]bool{}, append(statics, e.Var)
		}
	})
	for _, f := range program.Funcs {
		ir.Walk(f.Body, func(e *ir.Expr) {
			if e.Op == ir.Variable && users[e.Var] != nil && !e.Var.IsConstant() {
				users[e.Var][f.Name] = true
			}
		})
	}
	return statics, users
}

// matchStaticFuncs gives a static function its old name back, if nothing else of it has changed.
func matchStaticFuncs(programs [2]*ir.Program) {
	isRenamed := func(f *ir.Func, other int) bool {
		return f.Static && f.Defined && !f.Library && f.Fault == nil &&
			!slices.ContainsFunc(programs[other].Funcs, func(g *ir.Func) bool { return g.Name == f.Name })
	}
	for _, f := range programs[Old].Funcs {
		if !isRenamed(f, New) {
			continue
		}
		for _, g := range programs[New].Funcs {
			if !isRenamed(g, Old) || !Matches(f, g) {
				continue
			}
			name := g.Name
			if g.Name = f.Name; (&differ{targets: map[*ir.Stmt]*ir.Stmt{}}).sameBlocks(f.Body, g.Body) {
				break
			}
			g.Name = name
		}
	}
}

// shareLibraryGlobals gives a program the globals of the library, such as errno, that only the other declares.
func shareLibraryGlobals(programs [2]*ir.Program) {
	for side, program := range programs {
		for _, v := range program.Globals {
			if other := programs[1-side]; v.Library && !v.Defined && other.Global(v.Name) == nil {
				twin := *v
				other.Globals = append(other.Globals, &twin)
			}
		}
	}
}

package pair

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// A definition is a function or a global in both programs.
type definition [2]*ir.Origin

// A differ compares definitions, but for the names of locals and the layout of the text.
type differ struct {
	types   ir.Matcher
	targets map[*ir.Stmt]*ir.Stmt // of the old program, with their counterparts
	sameGap bool                  // what was not read of the two programs is the same
	// users lists, for each definition met, those that are unchanged only if it is.
	users   map[definition][]definition
	changed []definition
	present definition
	pending []func()
}

// markUnchanged finds the greatest set of definitions that are alike, and use only others of the set.
func markUnchanged(programs [2]*ir.Program) {
	x, y := programs[Old], programs[New]
	d := &differ{
		types: ir.Matcher{Qualified: true}, users: map[definition][]definition{}, sameGap: x.Unread == y.Unread && slices.Equal(x.Missing, y.Missing),
	}
	funcs, globals := map[string]*ir.Func{}, map[string]*ir.Var{}
	for _, g := range y.Funcs {
		if g.Defined {
			funcs[g.Name] = g
		}
	}
	for _, w := range y.Globals {
		globals[w.Name] = w
	}
	for _, f := range x.Funcs {
		if g := funcs[f.Name]; g != nil && f.Defined {
			d.useFuncs(f, g)
		}
	}
	for _, v := range x.Globals {
		if w := globals[v.Name]; w != nil {
			d.useGlobals(v, w)
		}
	}
	for i := 0; i < len(d.pending); i++ {
		d.pending[i]()
	}
	for both := range d.users {
		both[Old].Unchanged, both[New].Unchanged = true, true
	}
	for i := 0; i < len(d.changed); i++ {
		if both := d.changed[i]; both[Old] != nil {
			both[Old].Unchanged, both[New].Unchanged = false, false
			d.changed = append(d.changed, d.users[both]...)
			delete(d.users, both)
		}
	}
}

// Identify notes that the two functions do the same for every caller, which may leave those unchanged.
func (p *Pair) Identify() {
	p.Funcs[Old].Proved, p.Funcs[New].Proved = true, true
	markUnchanged(p.Programs)
}

// use notes that the present definition rests on another, which is compared in its turn.
func (d *differ) use(both definition, alike func() bool) {
	if d.users == nil {
		return
	}
	if d.users[both] == nil {
		d.pending = append(d.pending, func() {
			x, y := both[Old], both[New]
			d.present, d.targets = both, map[*ir.Stmt]*ir.Stmt{}
			if x.Proved && y.Proved {
				return
			}
			if x.Text != y.Text || (x.Fault != nil || y.Fault != nil) && (x.Text == "" || !d.sameGap) || !alike() {
				x.Edited, y.Edited = true, true
				d.changed = append(d.changed, both)
			}
		})
	}
	d.users[both] = append(d.users[both], d.present)
}

func (d *differ) useFuncs(f, g *ir.Func) bool {
	if f.Name != g.Name {
		return false
	}
	d.use(definition{&f.Origin, &g.Origin}, func() bool {
		return f.Defined == g.Defined && slices.Equal(f.Traits, g.Traits) && f.Variadic == g.Variadic && len(f.Params) == len(g.Params) && d.types.Same(f.Result, g.Result) &&
			slices.EqualFunc(f.Vars, g.Vars, func(v, w *ir.Var) bool { return d.types.Same(v.Type, w.Type) }) && d.sameBlocks(f.Body, g.Body)
	})
	return true
}

func (d *differ) useGlobals(v, w *ir.Var) bool {
	if v.Name != w.Name {
		return false
	}
	d.use(definition{&v.Origin, &w.Origin}, func() bool {
		return v.Defined == w.Defined && v.IsConstant() == w.IsConstant() && v.Qualifiers.Volatile == w.Qualifiers.Volatile &&
			v.Qualifiers.Atomic == w.Qualifiers.Atomic && slices.Equal(v.Traits, w.Traits) && d.types.Same(v.Type, w.Type) && d.sameInitials(v, w)
	})
	return true
}

func (d *differ) sameInitials(v, w *ir.Var) bool {
	return slices.EqualFunc(v.Init, w.Init, func(x, y ir.Initial) bool { return x.Offset == y.Offset && d.same(x.Value, y.Value) })
}

func (d *differ) sameBlocks(x, y []*ir.Stmt) bool { return slices.EqualFunc(x, y, d.sameStatements) }

func (d *differ) sameStatements(s, t *ir.Stmt) bool {
	return s.Kind == t.Kind && s.Zeroed == t.Zeroed && s.TestLast == t.TestLast && d.correspond(s, t) && d.correspond(s.Target, t.Target) &&
		slices.EqualFunc(s.Cases, t.Cases, d.correspond) && d.sameVariables(s.Var, t.Var) && d.same(s.X, t.X) && d.same(s.Step, t.Step) &&
		d.sameBlocks(s.Body, t.Body) && d.sameBlocks(s.Else, t.Else)
}

func (d *differ) correspond(s, t *ir.Stmt) bool {
	if s == nil || t == nil || s.Kind != ir.Loop && s.Kind != ir.Switch && s.Kind != ir.Label {
		return (s == nil) == (t == nil)
	}
	if d.targets[s] == nil {
		d.targets[s] = t
	}
	return d.targets[s] == t
}

func (d *differ) sameVariables(v, w *ir.Var) bool {
	switch {
	case v == nil || w == nil:
		return v == w
	case v.Global && w.Global:
		return d.useGlobals(v, w)
	}
	return v.Global == w.Global && v.Index == w.Index
}

func (d *differ) same(e, f *ir.Expr) bool {
	switch {
	case e == nil || f == nil:
		return e == f
	case e.Op != f.Op || e.Volatile != f.Volatile || e.Text != f.Text || (e.Func == nil) != (f.Func == nil) || !d.types.Same(e.Type, f.Type):
		return false
	case e.Func == nil && e.Int != f.Int || e.Func != nil && !d.useFuncs(e.Func, f.Func):
		return false
	case (e.Exact == nil) != (f.Exact == nil) || e.Exact != nil && e.Exact.Cmp(f.Exact) != 0:
		return false
	}
	return d.sameVariables(e.Var, f.Var) && slices.EqualFunc(e.Args, f.Args, d.same) && d.sameBlocks(e.Body, f.Body)
}

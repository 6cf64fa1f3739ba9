package ir

import "slices"

// AsLoop returns a function like f, with a loop in place of its calls of
// itself. It returns nil unless f has such calls, makes each as its last act,
// is recursive in no other way, and lets out no address of its variables.
func (f *Func) AsLoop() *Func {
	footprint := f.Footprint()
	fit := footprint.Recursive && !slices.ContainsFunc(footprint.Funcs, func(g *Func) bool {
		return g != f && slices.Contains(g.Footprint().Funcs, f)
	})
	if !fit {
		return nil
	}
	Statements(f.Body, func(s *Stmt) { fit = fit && s.Kind != Goto })
	g, loop := *f, &Stmt{Kind: Loop, Pos: f.Pos, X: &Expr{Type: Basic(Bool), Int: 1}}
	g.footprint = nil
	g.Vars = slices.Clone(f.Vars)
	for _, param := range f.Params {
		g.Vars = append(g.Vars, &Var{Type: param.Type, Pos: param.Pos, Index: len(g.Vars)})
	}
	loop.Body = append(tailCalls{f, g.Vars[len(f.Vars):], loop}.rewrite(f.Body, true), &Stmt{Kind: Break, Target: loop})
	loop.Locals, g.Body = g.Vars[len(f.Params):], []*Stmt{loop}
	Walk(g.Body, func(e *Expr) {
		fit = fit && e.Func != f && (e.Op != Address || e.Root() == nil || e.Root().Global)
	})
	if !fit {
		return nil
	}
	return &g
}

// tailCalls rewrites the calls of f, with a spare variable for each parameter.
type tailCalls struct {
	f      *Func
	spares []*Var
	loop   *Stmt
}

// rewrite copies statements, which end the function if last is set. It does not look into loops.
func (t tailCalls) rewrite(body []*Stmt, last bool) (out []*Stmt) {
	for i, original := range body {
		s, ends := *original, last && i == len(body)-1
		switch {
		case s.Kind == If:
			s.Body, s.Else = t.rewrite(s.Body, ends), t.rewrite(s.Else, ends)
		case s.Kind == Return && s.X != nil && s.X.Op == Choose:
			branch := func(e *Expr) []*Stmt { return t.rewrite([]*Stmt{{Kind: Return, Pos: s.Pos, X: e}}, true) }
			s = Stmt{Kind: If, Pos: s.Pos, X: s.X.Args[0], Body: branch(s.X.Args[1]), Else: branch(s.X.Args[2])}
		case s.X != nil && s.X.Op == Call && s.X.Func == t.f && (s.Kind == Return || s.Kind == Eval && ends && t.f.Result.Kind == Void):
			out = append(out, t.jump(s.X)...)
			continue
		default: // jumps know their targets by identity
			out = append(out, original)
			continue
		}
		out = append(out, &s)
	}
	return out
}

func (t tailCalls) jump(call *Expr) (out []*Stmt) {
	name := func(v *Var) *Expr { return &Expr{Op: Variable, Type: v.Type, Pos: call.Pos, Var: v} }
	assign := func(v *Var, value *Expr) {
		out = append(out, &Stmt{X: &Expr{Op: Assign, Effects: true, Type: v.Type, Pos: call.Pos, Args: []*Expr{name(v), value}}})
	}
	for i, spare := range t.spares {
		assign(spare, call.Args[i])
	}
	for i, spare := range t.spares {
		assign(t.f.Params[i], name(spare))
	}
	return append(out, &Stmt{Kind: Continue, Target: t.loop})
}

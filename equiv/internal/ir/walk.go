package ir

// Walk calls visit for e and every expression in it.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
}

// Walk calls visit for every expression in some statements.
func Walk(body []*Stmt, visit func(*Expr)) {
	for _, s := range body {
		s.X.Walk(visit)
		s.Step.Walk(visit)
		Walk(s.Body, visit)
		Walk(s.Else, visit)
	}
}

// Root returns the variable that an lvalue or an address lies in, or nil if it
// goes through a pointer held in memory.
func (e *Expr) Root() *Var {
	for {
		switch {
		case e.Op == Variable:
			return e.Var
		case e.Op == Member || e.Op == Address:
			e = e.Args[0]
		case (e.Op == Deref || e.Op == Advance) && !e.Args[0].IsLvalue():
			e = e.Args[0]
		default:
			return nil
		}
	}
}

// A Footprint is what a function and all that it calls may touch.
type Footprint struct {
	Funcs     []*Func // those called, directly or not
	Globals   []*Var  // those mentioned
	Written   map[*Var]bool
	Constants []*Expr
	Indirect  bool // it writes through a pointer
	Prints    bool
	Exits     bool
	TestsNull bool
	Floats    bool
	Recursive bool // the function is among its own Funcs
}

// Footprint computes the footprint of f.
func (f *Func) Footprint() *Footprint {
	p := &Footprint{Written: map[*Var]bool{}}
	called, mentioned := map[*Func]bool{}, map[*Var]bool{}
	var visit func(*Expr)
	visit = func(e *Expr) {
		p.Floats = p.Floats || e.Type.Kind.IsFloating()
		switch e.Op {
		case Const:
			p.Constants = append(p.Constants, e)
			p.TestsNull = p.TestsNull || e.Type.Kind == Pointer
		case Variable:
			if e.Var.Global && !mentioned[e.Var] {
				mentioned[e.Var] = true
				for _, initial := range e.Var.Init {
					initial.Value.Walk(visit)
				}
				p.Globals = append(p.Globals, e.Var)
			}
		case Assign, Update:
			if root := e.Args[0].Root(); root == nil {
				p.Indirect = true
			} else if root.Global {
				p.Written[root] = true
			}
		case Print:
			p.Prints = true
		case Exit:
			p.Exits = true
		case Call:
			if !called[e.Func] {
				called[e.Func] = true
				p.Funcs = append(p.Funcs, e.Func)
				Walk(e.Func.Body, visit)
			}
		}
	}
	Walk(f.Body, visit)
	p.Recursive = called[f]
	return p
}

// MayWrite reports whether a global that the footprint mentions may change.
func (p *Footprint) MayWrite(global *Var) bool {
	return p.Written[global] || p.Indirect && global.Written && !global.ReadOnly
}

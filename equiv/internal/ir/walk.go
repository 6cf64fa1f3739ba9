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
	Walk(e.Body, visit)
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

// Statements calls visit for some statements and all within them, but for those in expressions.
func Statements(body []*Stmt, visit func(*Stmt)) {
	for _, s := range body {
		visit(s)
		Statements(s.Body, visit)
		Statements(s.Else, visit)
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

// WalkUnderstood calls visit for every expression of the definitions that have no fault.
func (p *Program) WalkUnderstood(visit func(*Expr)) {
	for _, f := range p.Funcs {
		if f.Fault == nil {
			Walk(f.Body, visit)
		}
	}
	for _, v := range p.Globals {
		for _, initial := range v.Init {
			if v.Fault == nil {
				initial.Value.Walk(visit)
			}
		}
	}
}

package ir

import "slices"

// A Footprint is what a function and all that it calls may touch.
type Footprint struct {
	Funcs      []*Func // those called or pointed to, directly or not
	Pointed    []*Func // those whose address is taken
	Globals    []*Var  // those mentioned
	Written    map[*Var]bool
	Constants  []*Expr
	Size       int  // counts the expressions
	Indirect   bool // it writes through a pointer
	Reads      bool // it goes through a pointer at all
	Events     bool // it makes an event, or calls what was not understood
	Prints     bool
	Transfers  bool // it copies or fills whole elements
	Exits      bool
	TestsNull  bool
	Relates    bool // it compares or subtracts two pointers, or makes one an integer
	Floats     bool
	Loops      bool
	Bitwise    bool // it has a bit operation or a shift
	Multiplies bool // it multiplies or divides integers
	// Untyped tells that memory may be reached other than by the declared types of variables and parameters.
	Untyped   bool
	Recursive bool // the function is among its own Funcs

	seenFuncs map[*Func]bool
	seenVars  map[*Var]bool
}

func newFootprint() *Footprint {
	return &Footprint{Written: map[*Var]bool{}, seenFuncs: map[*Func]bool{}, seenVars: map[*Var]bool{}}
}

// Exported returns the footprint of the globals that other files can name, with all that they point to at the start.
func (p *Program) Exported() *Footprint {
	all := newFootprint()
	for _, v := range p.Globals {
		if !v.Static {
			all.variable(v)
		}
	}
	return all
}

// Footprint returns the footprint of f. The program must not change afterwards.
func (f *Func) Footprint() *Footprint {
	if f.footprint == nil {
		p := newFootprint()
		p.function(f)
		for _, precondition := range f.Requires {
			if precondition.Fault == nil {
				p.function(precondition)
			}
		}
		p.Recursive = p.seenFuncs[f]
		p.seenFuncs, p.seenVars, f.footprint = nil, nil, p
	}
	return f.footprint
}

func (p *Footprint) function(f *Func) {
	if f.ReadsMemory() {
		p.Untyped, p.Reads = true, true
	}
	if f.Assigns != nil {
		p.function(f.Assigns)
	}
	if f.Fault != nil || f.Event {
		p.Events, p.Untyped, p.Indirect, p.Reads = true, true, true, true
	}
	p.Untyped = p.Untyped || f.Indirect || f.Result.IsPunned() || slices.ContainsFunc(f.Vars, func(v *Var) bool { return v.Type.IsPunned() })
	Statements(f.Body, func(s *Stmt) { p.Loops = p.Loops || s.Kind == Loop })
	Walk(f.Body, p.visit)
}

func (p *Footprint) visit(e *Expr) {
	p.Size++
	p.Floats = p.Floats || e.Type.Kind.IsFloating()
	if e.Volatile {
		p.Events, p.Untyped = true, true
	}
	switch e.Op {
	case Const:
		p.Constants = append(p.Constants, e)
		p.TestsNull = p.TestsNull || e.Type.Kind == Pointer
	case Variable:
		p.variable(e.Var)
	case Deref:
		p.Reads, p.Untyped = p.Reads || e.Root() == nil, p.Untyped || e.Type.IsPunned()
	case Assign, Update:
		p.write(e.Args[0].Root())
	case Copy, Fill, Flush:
		p.Transfers = p.Transfers || e.Func != nil
		p.Indirect, p.Reads, p.Untyped = true, true, p.Untyped || e.Func == nil
	case Convert:
		from, to := e.Args[0].Type.Kind == Pointer, e.Type.Kind == Pointer
		p.Untyped, p.Relates = p.Untyped || from || to, p.Relates || from && !to
	case Equal, Less, LessEq, Distance:
		p.Relates = p.Relates || e.Args[0].Type.Kind == Pointer && e.Args[0].Op != Const && e.Args[1].Op != Const
	case And, Or, Xor, Shl, Shr:
		p.Bitwise = true
	case Mul, Div, Rem:
		p.Multiplies = p.Multiplies || e.Type.Kind.IsInteger()
	case Print:
		p.Prints, p.Reads = p.Prints || e.Int != Buffer, true
	case Exit:
		p.Exits = true
	case Entry:
		if p.Untyped = true; !slices.Contains(p.Pointed, e.Func) {
			p.Pointed = append(p.Pointed, e.Func)
		}
	case Call:
		if !e.Func.Defined && slices.ContainsFunc(e.Args, func(arg *Expr) bool { return arg.Type.Holds(Pointer) && !arg.IsLiteral() || arg.Type.IsPunned() }) {
			p.Untyped, p.Reads = true, true
		}
	}
	if e.Func != nil && !p.seenFuncs[e.Func] {
		p.seenFuncs[e.Func] = true
		p.Funcs = append(p.Funcs, e.Func)
		p.function(e.Func)
	}
}

func (p *Footprint) variable(v *Var) {
	if !v.Global || p.seenVars[v] {
		return
	}
	p.seenVars[v], p.Untyped = true, p.Untyped || v.Fault != nil || v.Type.IsPunned()
	for _, initial := range v.Init {
		initial.Value.Walk(p.visit)
	}
	p.Globals = append(p.Globals, v)
}

func (p *Footprint) write(root *Var) {
	if root == nil {
		p.Indirect = true
	} else if root.Global {
		p.Written[root] = true
	}
}

// IsLiteral reports whether e is the address of a string literal.
func (e *Expr) IsLiteral() bool {
	return e.Op == Address && e.Args[0].Op == Variable && e.Args[0].Var.Literal
}

// MayWrite reports whether a global that the footprint mentions may change.
func (p *Footprint) MayWrite(global *Var) bool {
	return p.Written[global] || p.Indirect && global.Written && !global.ReadOnly
}

// IsPure reports whether a call changes nothing but its own variables.
func (p *Footprint) IsPure() bool {
	return !p.Indirect && !p.Events && !p.Prints && !p.Exits && len(p.Written) == 0
}

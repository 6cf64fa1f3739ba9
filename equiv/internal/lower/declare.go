package lower

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// declaration returns the statements that give local variables their start.
func (c *checker) declaration(pos syntax.Position, d *syntax.Declaration) (out []*ir.Stmt) {
	b := c.specifiers(pos, d.Specifiers)
	for _, name := range d.Names {
		what := c.declare(b, name.Declarator)
		switch {
		case what.name == "" || name.Width != nil:
			syntax.Fail(*what.pos, "expected a name to declare")
		case d.Body != nil && (what.signature == nil || len(d.Names) > 1):
			syntax.Fail(*what.pos, "expected \";\" after the declaration of %s", what.name)
		case b.alias && (what.signature != nil || what.length != nil):
			syntax.Unsupported(*what.pos, "typedef of a function or of an array of varying length")
		case b.alias:
			c.bind(*what.pos, what.name, symbol{typedef: what.typ})
		case what.signature != nil:
			c.declareFunction(what, d.Body)
		case c.function == nil || b.static || b.extern:
			c.declareGlobal(b, what, name.Value)
		default:
			out = append(out, c.declareLocal(what, name.Value)...)
		}
	}
	if d.Body != nil && len(d.Names) == 0 {
		syntax.Fail(pos, "expected the name of a function")
	}
	return out
}

func (c *checker) declareLocal(d declared, value *syntax.Initializer) []*ir.Stmt {
	v := c.local(d.name, d.typ, d.pos)
	v.ReadOnly = d.constant
	// Bare statements may declare a name again, from its earlier value.
	if !c.bare {
		c.bind(*d.pos, d.name, symbol{variable: v})
	}
	out := []*ir.Stmt{{Kind: ir.Declare, Pos: d.pos, Var: v, X: d.length}}
	if value != nil {
		if d.length != nil {
			syntax.Fail(*d.pos, "an array of varying length cannot have an initializer")
		}
		out[0].Zeroed = value.Braces != nil || d.typ.Kind == ir.Array
		for _, initial := range c.initializer(&v.Type, value) {
			out = append(out, evaluate(initialize(v, initial)))
		}
	}
	if v.Type.Cells() == 0 && d.length == nil {
		syntax.Fail(*d.pos, "the size of %s is not known", d.name)
	}
	if c.bare {
		c.bind(*d.pos, d.name, symbol{variable: v})
	}
	return out
}

func initialize(v *ir.Var, initial ir.Initial) *ir.Expr {
	place, t := variable(v, v.Pos), initial.Value.Type
	if !v.Type.Kind.IsScalar() {
		place = member(place, t, initial.Offset)
	}
	return node(ir.Assign, t, v.Pos, place, initial.Value)
}

func (c *checker) declareGlobal(b base, d declared, value *syntax.Initializer) {
	if d.length != nil {
		syntax.Fail(*d.pos, "the length of %s must be constant", d.name)
	}
	v := c.file.names[d.name].variable
	switch {
	case c.function != nil && b.static && !c.bare:
		name := c.function.Name + "::" + d.name
		for slices.ContainsFunc(c.program.Globals, func(g *ir.Var) bool { return g.Name == name }) {
			name += "'"
		}
		v = c.global(name, d.typ, d.pos)
		c.bind(*d.pos, d.name, symbol{variable: v})
	case v == nil:
		if earlier, taken := c.file.names[d.name]; taken && !earlier.standard {
			syntax.Fail(*d.pos, "%s is declared twice", d.name)
		}
		v = c.global(d.name, d.typ, d.pos)
		c.file.set(d.name, symbol{variable: v})
	case v.Type.IsOpen() && d.typ.Kind == ir.Array && v.Type.Elem.Same(d.typ.Elem):
		v.Type = d.typ
	case !v.Type.Same(d.typ) && !d.typ.IsOpen() || v.Init != nil && value != nil:
		syntax.Fail(*d.pos, "%s is declared twice", d.name)
	}
	c.scope.set(d.name, symbol{variable: v})
	v.Static, v.ReadOnly = v.Static || b.static, d.constant
	v.Defined = v.Defined || !b.extern || value != nil
	if value != nil {
		initials := c.initializer(&v.Type, value)
		for _, initial := range initials {
			requireStatic(initial.Value)
		}
		v.Init = initials
	}
	if v.Type.Cells() == 0 && (v.Defined || !v.Type.IsOpen()) {
		syntax.Fail(*d.pos, "the size of %s is not known", d.name)
	}
}

// requireStatic checks that e can be evaluated before the program starts.
func requireStatic(e *ir.Expr) {
	if e.Op == ir.Address && e.Root() != nil && e.Root().Global {
		return
	}
	isConst := e.Op == ir.Variable && e.Var.ReadOnly && e.Var.Init != nil
	if e.Effects || e.Op == ir.Deref || e.Op == ir.Variable && !isConst {
		syntax.Fail(*e.Pos, "the initializer of a global must be constant")
	}
	for _, arg := range e.Args {
		requireStatic(arg)
	}
}

// declareFunction reads a prototype or a definition.
func (c *checker) declareFunction(d declared, body *syntax.Block) {
	if d.signature.Variadic && body == nil && isBuiltin(d.name) {
		return
	}
	if d.signature.Variadic {
		syntax.Unsupported(*d.pos, "variadic function")
	}
	if body != nil && c.function != nil && c.function.Name != ir.Bare {
		syntax.Unsupported(*d.pos, "nested function")
	}
	if d.typ.Kind == ir.Array || d.typ.Kind == ir.Struct && body != nil && d.typ.Cells() == 0 {
		syntax.Fail(*d.pos, "a function cannot return %s", d.typ)
	}
	outer, function, bare := c.scope, c.function, c.bare
	defer func() { c.scope, c.function, c.bare = outer, function, bare }()
	c.open()
	c.function, c.bare = &ir.Func{Name: d.name, Pos: d.pos, Result: d.typ, Defined: body != nil}, false
	c.parameters(d.signature)

	f, fresh := c.file.names[d.name].function, c.function
	unspecified := body == nil && len(d.signature.Params) == 0
	switch _, taken := c.file.names[d.name]; {
	case f == nil && taken || f != nil && f.Defined && body != nil:
		syntax.Fail(*d.pos, "%s is declared twice", d.name)
	case f == nil:
		f = fresh
		c.unknown[f] = unspecified
		c.program.Funcs = append(c.program.Funcs, f)
		c.file.set(d.name, symbol{function: f})
	case !f.Result.Same(fresh.Result) || !unspecified && !c.unknown[f] && !SameParameters(f, fresh):
		syntax.Fail(*d.pos, "%s does not match its declaration or use at line %d", d.name, f.Pos.Line)
	case body != nil || c.unknown[f] && !unspecified:
		*f, c.unknown[f] = *fresh, false
	}
	if body != nil {
		c.function = f
		f.Body = c.statements(body.Items)
		if f.Name == "main" && f.Result.Kind == ir.Int32 {
			f.Body = append(f.Body, &ir.Stmt{Kind: ir.Return, Pos: d.pos, X: integer(ir.Int32, 0, d.pos)})
		}
	}
}

// SameParameters reports whether two functions take the same types.
func SameParameters(f, g *ir.Func) bool {
	return slices.EqualFunc(f.Params, g.Params, func(p, q *ir.Var) bool { return p.Type.Same(q.Type) })
}

func (c *checker) parameters(signature *syntax.Dimension) {
	for _, p := range signature.Params {
		d := c.declare(c.specifiers(signature.Pos, p.Specifiers), p.Declarator)
		if d.pos == nil {
			d.pos = &signature.Pos
		}
		switch {
		case d.signature != nil:
			syntax.Unsupported(*d.pos, "function pointer")
		case d.typ.Kind == ir.Void && d.name == "" && len(signature.Params) == 1:
			return
		case d.typ.Kind == ir.Array:
			d.typ, d.constant = ir.PointerTo(d.typ.Elem), false
		case d.typ.Cells() == 0:
			syntax.Fail(*d.pos, "a parameter cannot be of type %s", d.typ)
		}
		v := c.local(d.name, d.typ, d.pos)
		v.ReadOnly = d.constant
		c.function.Params = append(c.function.Params, v)
		if d.name != "" {
			c.bind(*d.pos, d.name, symbol{variable: v})
		}
	}
}

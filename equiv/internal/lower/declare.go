package lower

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func (c *checker) outerDeclaration(d *cc.Declaration) {
	if fault := c.attempt(func() { c.declaration(d) }); fault != nil {
		c.poison(d, fault)
	} else if d.DeclarationSpecifiers == nil && d.InitDeclaratorList != nil && len(c.source.Missing) > 0 {
		c.skip(d) // it may be the use of a macro
	}
}

// declaration returns the statements that give local variables their start.
func (c *checker) declaration(d *cc.Declaration) (out []*ir.Stmt) {
	pos := syntax.At(d)
	switch {
	case d.Case == cc.DeclarationAssert:
		c.staticAssert(pos, d.StaticAssertDeclaration)
		return nil
	case d.Case == cc.DeclarationAuto:
		syntax.Unsupported(*pos, "__auto_type")
	case d.InitDeclaratorList != nil && d.InitDeclaratorList.InitDeclarator.Declarator.Name() == "__func__":
		return nil // the parser declares it in every function
	}
	if s := d.DeclarationSpecifiers; d.InitDeclaratorList == nil && s != nil && s.TypeSpecifier != nil && s.TypeSpecifier.StructOrUnionSpecifier != nil {
		c.structTag(s.TypeSpecifier.StructOrUnionSpecifier.Token.SrcStr(), true) // by itself, it hides a tag of an outer scope
	}
	b := c.specifiers(pos, d.DeclarationSpecifiers)
	c.checkEnum(b, pos)
	for list := d.InitDeclaratorList; list != nil; list = list.InitDeclaratorList {
		item := list.InitDeclarator
		what := c.declarator(b, pos, item.Declarator)
		for _, more := range []*cc.AttributeSpecifierList{list.AttributeSpecifierList, item.AttributeSpecifierList, d.AttributeSpecifierList} {
			c.readAttributes(&what.attributes, more)
		}
		switch what.check(what.pos); {
		case b.alias:
			c.declareTypedef(what)
		case what.typ.Kind == ir.Function:
			if f := c.declareFunction(b, what); item.Asm != nil && c.defined[what.name] {
				f.Traits = f.Traits.With(strings.ReplaceAll(tokens(item.Asm), " ", ""))
			} else if item.Asm != nil && (!f.Library || !c.source.IsSystem(pos)) {
				f.Name = what.name + " " + tokens(item.Asm)
			}
		case item.Asm != nil && !c.source.IsSystem(pos):
			syntax.Unsupported(*what.pos, "variable with an assembler name")
		case c.function == nil || b.static || b.extern:
			c.declareGlobal(b, what, item.Initializer)
		default:
			out = append(out, c.declareLocal(what, item.Initializer)...)
		}
	}
	return out
}

// staticAssert fails if a condition is understood, and false.
func (c *checker) staticAssert(pos *syntax.Position, d *cc.StaticAssertDeclaration) {
	var condition *ir.Expr
	if c.attempt(func() { condition = c.expression(d.ConstantExpression) }) == nil && isNull(condition) {
		syntax.Fail(*pos, "a static assertion fails")
	}
}

// checkEnum takes the meaning from an enum that an attribute makes narrower.
func (c *checker) checkEnum(b base, pos *syntax.Position) {
	if b.typ.Kind.IsInteger() && b.typ != ir.Basic(b.typ.Kind) && (b.packed || b.unsupported != "") {
		*b.typ = ir.Type{Kind: ir.Opaque, Tag: "packed enum"}
		syntax.Unsupported(*pos, b.typ.Tag)
	}
}

func (c *checker) declareTypedef(d declared) {
	if d.requireFixed(); d.aligned > 0 && d.aligned != d.typ.Align() {
		syntax.Unsupported(*d.pos, "typedef with an alignment")
	}
	c.bind(d.pos, d.name, symbol{typedef: &d.qualified})
}

func (c *checker) declareLocal(d declared, value *cc.Initializer) []*ir.Stmt {
	v := c.local(d.name, d.typ, d.pos)
	v.ReadOnly = d.Const
	// Bare statements may declare a name again, from its earlier value.
	if !c.bare {
		c.bind(d.pos, d.name, symbol{variable: v})
	}
	out := []*ir.Stmt{{Kind: ir.Declare, Pos: d.pos, Var: v, X: d.length}}
	if value != nil {
		if d.length != nil {
			syntax.Fail(*d.pos, "an array of varying length cannot have an initializer")
		}
		out[0].Zeroed = value.Case == cc.InitializerInitList || d.typ.Kind == ir.Array
		out = append(out, c.initializeAll(v, c.initializer(&v.Type, value))...)
	}
	if d.length == nil {
		requireSize(d.pos, d.name, v.Type)
	}
	if c.bare {
		c.bind(d.pos, d.name, symbol{variable: v})
	}
	return out
}

func requireSize(pos *syntax.Position, name string, t *ir.Type) {
	switch {
	case t.Kind == ir.Opaque:
		syntax.Unsupported(*pos, t.Tag)
	case t.Kind == ir.Void || t.IsOpen():
		syntax.Fail(*pos, "the size of %s is not known", name)
	case t.Size() == 0:
		syntax.Unsupported(*pos, t.String()+", which is empty or was not read")
	}
}

func (c *checker) initializeAll(v *ir.Var, initials []ir.Initial) (out []*ir.Stmt) {
	var steps []*ir.Expr
	varying, effects := 0, false
	for _, initial := range initials {
		steps = append(steps, c.initialize(v, initial))
		if effects = effects || initial.Value.Effects; initial.Value.Op != ir.Const {
			varying++
		}
	}
	if effects && varying > 1 {
		return []*ir.Stmt{evaluate(unordered(steps...))}
	}
	for _, step := range steps {
		out = append(out, evaluate(step))
	}
	return out
}

func (c *checker) initialize(v *ir.Var, initial ir.Initial) *ir.Expr {
	place := variable(v, v.Pos)
	if !v.Type.Kind.IsScalar() {
		place = member(place, initial.Value.Type, initial.Offset)
	}
	return c.store(v.Pos, place, initial.Value, false)
}

func (c *checker) declareGlobal(b base, d declared, value *cc.Initializer) {
	if d.length != nil {
		syntax.Fail(*d.pos, "the length of %s must be constant", d.name)
	}
	earlier, taken := c.file.names[d.name]
	v := earlier.variable
	switch {
	case c.function != nil && b.static && !c.bare:
		v = c.global(c.unusedName(c.function.Name+"::"+d.name), d.typ, d.pos)
		c.bind(d.pos, d.name, symbol{variable: v})
	case earlier.fault != nil:
		panic(earlier.fault)
	case v == nil && taken && earlier.typedef == nil:
		syntax.Fail(*d.pos, "%s is declared twice", d.name)
	case v == nil || v.Library && !c.types.Same(v.Type, d.typ):
		v = c.global(d.name, d.typ, d.pos)
		v.Library = c.source.IsSystem(d.pos)
		c.file.set(d.name, symbol{variable: v})
	case v.Type.IsOpen() && d.typ.Kind == ir.Array && v.Type.Elem.Same(d.typ.Elem):
		v.Type = d.typ
	case !v.Type.Same(d.typ) && !d.typ.IsOpen() || v.Init != nil && value != nil:
		syntax.Fail(*d.pos, "%s is declared twice", d.name)
	}
	c.scope.set(d.name, symbol{variable: v})
	v.Traits = v.Traits.With(c.traits(d)...)
	// What has a section of its own is found by the linker, even without a name.
	v.Static, v.ReadOnly, v.Qualifiers = (v.Static || b.static) && !v.Traits.Has(ir.Section), d.Const, d.Qualifiers
	v.Defined = v.Defined || !b.extern || value != nil
	if value != nil {
		c.initializeGlobal(v, value)
	}
	if v.Defined && !v.Type.IsOpen() {
		requireSize(d.pos, d.name, v.Type)
	}
}

func (c *checker) unusedName(name string) string {
	for slices.ContainsFunc(c.program.Globals, func(g *ir.Var) bool { return g.Name == name }) {
		name += "'"
	}
	return name
}

func (c *checker) initializeGlobal(v *ir.Var, value *cc.Initializer) {
	initials := c.initializer(&v.Type, value)
	for _, initial := range initials {
		requireStatic(initial.Value)
	}
	v.Init = initials
}

// requireStatic checks that e can be evaluated before the program starts.
func requireStatic(e *ir.Expr) {
	if e.Op == ir.Address && e.Root() != nil && e.Root().Global && !e.Effects {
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

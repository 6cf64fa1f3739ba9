package lower

import (
	"fmt"
	"slices"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// declareFunction reads a prototype, or the head of a definition.
func (c *checker) declareFunction(b base, d declared) *function {
	earlier, taken := c.file.names[d.name]
	f := earlier.function
	switch {
	case earlier.fault != nil && !c.defined[d.name]:
		panic(earlier.fault)
	case f == nil && taken && earlier.typedef == nil && earlier.fault == nil:
		syntax.Fail(*d.pos, "%s is declared twice", d.name)
	case f == nil:
		f = c.newFunction(d.name, d.pos, d.typ)
	case c.source.IsSystem(f.Pos) && !f.Defined && !c.source.IsSystem(d.pos) && (d.typ.Complete || c.defined[d.name]):
		f.Pos, f.Result, f.typ = d.pos, d.typ.Elem, d.typ // the built-in headers declare more than the real ones
	case !c.types.Same(f.Result, d.typ.Elem) || f.typ.Complete && d.typ.Complete && !c.types.Same(f.typ, d.typ):
		syntax.Fail(*d.pos, "%s does not match its declaration or use at line %d", d.name, f.Pos.Line)
	case d.typ.Complete:
		f.typ = d.typ
	}
	c.scope.set(d.name, symbol{function: f})
	f.Static, f.NoReturn, f.Pure = f.Static || b.static, f.NoReturn || d.noReturn, f.Pure || d.pure
	if !c.source.IsSystem(d.pos) {
		f.Traits = f.Traits.With(c.traits(d)...)
	}
	c.noteContract(f, d)
	f.Library = f.Library || !c.defined[d.name] && c.source.IsSystem(d.pos)
	return f
}

// traits returns those that a declaration gives its name.
func (c *checker) traits(d declared) ir.Traits {
	traits := d.traits.With(c.pragmaTraits(d.name)...)
	if d.aligned > 0 {
		traits = traits.With(fmt.Sprintf("aligned(%d)", d.aligned))
	}
	for i, param := range d.params {
		if param.restricted && c.options.Strict { // otherwise parameters are taken not to overlap
			traits = traits.With(fmt.Sprintf("restrict(%d)", i+1))
		}
	}
	return traits
}

// pragmaTraits returns those that pragmas give a name.
func (c *checker) pragmaTraits(name string) (traits ir.Traits) {
	if slices.Contains(c.source.Weak, name) {
		traits = append(traits, ir.Weak)
	}
	if pragmas := c.source.PragmasAround(name); pragmas != "" {
		traits = append(traits, pragmas)
	}
	return traits
}

func (c *checker) newFunction(name string, pos *syntax.Position, t *ir.Type) *function {
	f := &function{Func: &ir.Func{Name: name, Pos: pos, Result: t.Elem, Library: !c.defined[name] && isStandard(name)}, typ: t}
	c.program.Funcs = append(c.program.Funcs, f.Func)
	c.file.set(name, symbol{function: f})
	return f
}

// definition reads a function with its body.
func (c *checker) definition(d *cc.FunctionDefinition) *function {
	pos, name := syntax.At(d.Declarator), d.Declarator.Name()
	var f *function
	fault := c.attempt(func() {
		b := c.specifiers(pos, d.DeclarationSpecifiers)
		head := c.declarator(b, pos, d.Declarator)
		if head.check(pos); head.typ.Kind != ir.Function {
			syntax.Fail(*pos, "expected \";\" after the declaration of %s", name)
		}
		if f = c.declareFunction(b, head); f.Defined {
			syntax.Fail(*head.pos, "%s is declared twice", name)
		}
		f.Pos, f.Defined, f.Variadic = head.pos, true, head.typ.Variadic
		if b.inline && !b.extern && !f.Static { // it may give other files no definition
			f.Traits = f.Traits.With("inline")
		}
		c.open()
		c.body = body{function: f.Func, labels: map[string]*label{}}
		if c.parameters(head.params, d.DeclarationList); f.Variadic {
			c.declareRest(pos)
		}
		f.promoted = promotions(f)
		c.requireNoPragma(pos, name)
		if f.Result.Kind != ir.Void {
			requireSize(pos, "the result", f.Result)
		}
		f.Body = c.items(d.CompoundStatement)
		if name == "main" && f.Result.Kind == ir.Int32 {
			f.Body = append(f.Body, &ir.Stmt{Kind: ir.Return, Pos: pos, X: integer(ir.Int32, 0, pos)})
		}
		c.finishJumps()
	})
	if f == nil {
		if f = c.file.names[name].function; f == nil {
			f = c.newFunction(name, pos, &ir.Type{Kind: ir.Function, Elem: &ir.Type{Kind: ir.Opaque}})
			f.Static = slices.ContainsFunc(cc.NodeTokens(d.DeclarationSpecifiers), func(t cc.Token) bool { return t.Ch == rune(cc.STATIC) })
		}
	}
	if f.Defined, f.Header, f.Library = true, pos.Filename != c.source.Name, c.source.IsSystem(pos); fault != nil {
		c.abandon(f.Func, d, fault)
	}
	return f
}

// promotions returns a trait for each parameter of an old-style definition that is passed as a wider type than it has.
func promotions(f *function) (traits ir.Traits) {
	for i, param := range f.Params {
		passed := promoted(param.Type)
		if f.typ.Complete && i < len(f.typ.Fields) {
			passed = f.typ.Fields[i].Type
		}
		if passed.Kind != param.Type.Kind {
			traits = append(traits, fmt.Sprintf("parameter %d is passed as %s", i+1, passed))
		}
	}
	return traits
}

// markPromotions gives those traits to the functions that are not only called by name within the file.
func (c *checker) markPromotions() {
	for _, found := range c.file.names {
		if f := found.function; f != nil && (!f.Static || f.pointed) {
			f.Traits = f.Traits.With(f.promoted...)
		}
	}
}

// parameters declares those of the present function, whose types may follow in the old style.
func (c *checker) parameters(params []declared, types *cc.DeclarationList) {
	for ; types != nil; types = types.DeclarationList {
		pos := syntax.At(types.Declaration)
		b := c.specifiers(pos, types.Declaration.DeclarationSpecifiers)
		for list := types.Declaration.InitDeclaratorList; list != nil; list = list.InitDeclaratorList {
			d := c.declarator(b, pos, list.InitDeclarator.Declarator).adjusted()
			i := slices.IndexFunc(params, func(p declared) bool { return p.name == d.name && p.typ == nil })
			if i < 0 {
				syntax.Fail(*d.pos, "%s is not a parameter", d.name)
			}
			params[i] = d
		}
	}
	for _, d := range params {
		if d.typ == nil {
			d.typ = ir.Basic(ir.Int32)
		}
		v := c.local(d.name, d.typ, d.pos)
		v.ReadOnly, c.function.Params = d.Const, append(c.function.Params, v)
		if d.name != "" {
			c.bind(d.pos, d.name, symbol{variable: v})
		}
	}
	for _, v := range c.function.Params {
		requireSize(v.Pos, v.Name, v.Type)
		c.value(variable(v, v.Pos))
	}
}

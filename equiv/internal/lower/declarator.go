package lower

import (
	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A declared is what a declarator says.
type declared struct {
	qualified
	attributes
	name   string
	pos    *syntax.Position
	length *ir.Expr   // of an array whose length varies
	params []declared // of a function; in the old style they have no types yet
}

// declarator applies a declarator, which may be nil, to a base.
func (c *checker) declarator(b base, pos *syntax.Position, d *cc.Declarator) declared {
	out := declared{qualified: b.qualified, attributes: b.attributes, pos: pos}
	for d != nil {
		c.pointers(&out, d.Pointer)
		direct := d.DirectDeclarator
		for ; direct.Case != cc.DirectDeclaratorIdent && direct.Case != cc.DirectDeclaratorDecl; direct = direct.DirectDeclarator {
			if direct.Case == cc.DirectDeclaratorFuncParam || direct.Case == cc.DirectDeclaratorFuncIdent {
				c.deriveFunction(&out, direct.ParameterTypeList, direct.IdentifierList)
			} else {
				c.deriveArray(&out, direct.AssignmentExpression)
			}
		}
		if d = direct.Declarator; d == nil {
			out.name, out.pos = direct.Token.SrcStr(), syntax.At(direct.Token)
		}
	}
	return out
}

func (c *checker) abstractDeclarator(b base, pos *syntax.Position, d *cc.AbstractDeclarator) declared {
	out := declared{qualified: b.qualified, attributes: b.attributes, pos: pos}
	for d != nil {
		c.pointers(&out, d.Pointer)
		direct := d.DirectAbstractDeclarator
		for d = nil; direct != nil; direct = direct.DirectAbstractDeclarator {
			switch direct.Case {
			case cc.DirectAbstractDeclaratorDecl:
				d = direct.AbstractDeclarator
			case cc.DirectAbstractDeclaratorFunc:
				c.deriveFunction(&out, direct.ParameterTypeList, nil)
			default:
				c.deriveArray(&out, direct.AssignmentExpression)
			}
		}
	}
	return out
}

func (c *checker) typeName(name *cc.TypeName) qualified {
	pos := syntax.At(name)
	d := c.abstractDeclarator(c.memberSpecifiers(pos, name.SpecifierQualifierList), pos, name.AbstractDeclarator)
	d.check(pos)
	d.requireFixed()
	return d.qualified
}

func (d *declared) requireFixed() {
	if d.length != nil {
		syntax.Unsupported(*d.pos, "array of varying length within another type")
	}
}

func (c *checker) pointers(d *declared, p *cc.Pointer) {
	for ; p != nil; p = p.Pointer {
		d.requireFixed()
		d.qualified = qualified{typ: &ir.Type{Kind: ir.Pointer, Elem: d.typ, Pointee: d.Qualifiers}}
		for list := p.TypeQualifiers; list != nil; list = list.TypeQualifiers {
			c.qualify(&d.Qualifiers, &d.attributes, list.TypeQualifier)
		}
	}
}

func (c *checker) deriveArray(d *declared, length cc.ExpressionNode) {
	d.requireFixed()
	elem := d.typ
	if elem.Size() == 0 && !elem.Complete || elem.Kind == ir.Function {
		syntax.Unsupported(*d.pos, "array of "+elem.String())
	}
	if d.typ = ir.ArrayOf(elem, ir.Open); length == nil {
		return
	}
	switch n := c.convert(c.integral(c.expression(length)), ir.Basic(ir.Int64)); {
	case n.Op != ir.Const:
		d.length = n
	case n.Int < 0:
		syntax.Fail(*n.Pos, "the length of an array cannot be negative")
	case n.Int > maxBytes/elem.Stride():
		syntax.Unsupported(*n.Pos, "array that is very large")
	default:
		d.typ.Len = n.Int
	}
}

func (c *checker) deriveFunction(d *declared, typed *cc.ParameterTypeList, names *cc.IdentifierList) {
	if d.typ.Kind == ir.Array || d.typ.Kind == ir.Function {
		syntax.Fail(*d.pos, "a function cannot return %s", d.typ)
	}
	t := &ir.Type{Kind: ir.Function, Elem: d.typ, Complete: typed != nil}
	d.qualified, d.params = qualified{typ: t}, nil
	for ; names != nil; names = names.IdentifierList {
		d.params = append(d.params, declared{name: names.Token2.SrcStr(), pos: syntax.At(names.Token2)})
	}
	if typed == nil {
		return
	}
	// A parameter may give the length of a later one. It belongs to no function yet.
	outer := c.body
	c.body = body{function: &ir.Func{}}
	c.open()
	t.Variadic = typed.Case == cc.ParameterTypeListVar
	for list := typed.ParameterList; list != nil; list = list.ParameterList {
		param := c.parameter(list.ParameterDeclaration)
		if param.typ.Kind == ir.Void && list == typed.ParameterList && list.ParameterList == nil {
			break
		}
		c.scope.set(param.name, symbol{variable: c.local(param.name, param.typ, param.pos)})
		d.params, t.Fields = append(d.params, param), append(t.Fields, ir.Field{Type: param.typ})
	}
	c.close()
	c.body = outer
}

func (c *checker) parameter(p *cc.ParameterDeclaration) (d declared) {
	pos := syntax.At(p)
	if b := c.specifiers(pos, p.DeclarationSpecifiers); p.Declarator != nil {
		d = c.declarator(b, pos, p.Declarator)
	} else {
		d = c.abstractDeclarator(b, pos, p.AbstractDeclarator)
	}
	c.readAttributes(&d.attributes, p.AttributeSpecifierList)
	return d.adjusted()
}

// adjusted turns a parameter that is an array or a function into a pointer.
func (d declared) adjusted() declared {
	if d.check(d.pos); d.length != nil && d.length.Effects {
		syntax.Unsupported(*d.pos, "parameter whose length has an effect")
	}
	switch d.typ.Kind {
	case ir.Array:
		d.qualified = qualified{typ: &ir.Type{Kind: ir.Pointer, Elem: d.typ.Elem, Pointee: d.Qualifiers}}
	case ir.Function:
		d.qualified = qualified{typ: ir.PointerTo(d.typ)}
	}
	return d
}

package lower

import (
	"math/big"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func (c *checker) operand(o *syntax.Operand) *ir.Expr {
	var e *ir.Expr
	pos, suffixes := &o.Pos, o.Suffixes
	switch {
	case o.Atom.Type == syntax.Ident && len(suffixes) > 0 && suffixes[0].Call:
		e, suffixes = c.call(pos, o.Atom.Value, suffixes[0].Args), suffixes[1:]
	case o.Atom.Type == syntax.Ident:
		e = c.name(pos, o.Atom.Value, suffixes)
	case o.Atom.Type == syntax.Number:
		e = number(pos, o.Atom.Value)
	case o.Atom.Type == syntax.Char:
		e = character(pos, o.Atom.Value)
	case o.Strings != nil:
		e = c.stringLiteral(pos, o.Strings)
	case o.Group != nil:
		e = c.list(o.Group)
	case o.Cast != nil:
		e = c.cast(pos, o.Cast)
	case o.SizeOf != nil:
		e = c.sizeOf(pos, o.SizeOf)
	default:
		e = c.prefix(pos, o.Prefix, c.operand(o.Inner))
	}
	for _, suffix := range suffixes {
		e = c.suffix(e, suffix)
	}
	return e
}

func (c *checker) name(pos *syntax.Position, name string, suffixes []*syntax.Suffix) *ir.Expr {
	found, ok := c.lookup(name)
	switch {
	case found.variable != nil:
		return variable(found.variable, pos)
	case found.constant != nil:
		return integer(ir.Int32, found.constant.Int, pos)
	case found.function != nil:
		syntax.Unsupported(*pos, "function pointer")
	case ok || !c.bare:
		syntax.Fail(*pos, "%s is not declared", name)
	}
	t := ir.Basic(ir.Int32)
	if len(suffixes) > 0 && suffixes[0].Index != nil {
		t = ir.ArrayOf(t, ir.Open)
	}
	free := c.global(name, t, pos)
	c.file.set(name, symbol{variable: free})
	return variable(free, pos)
}

func (c *checker) cast(pos *syntax.Position, cast *syntax.Cast) *ir.Expr {
	t := c.typeName(*pos, cast.Type)
	switch {
	case cast.Literal != nil:
		return c.compoundLiteral(pos, t, cast.Literal)
	case t.Kind == ir.Void:
		return c.discard(c.operand(cast.Operand))
	}
	return sequenceIfLvalue(c.convert(c.operand(cast.Operand), t))
}

func (c *checker) compoundLiteral(pos *syntax.Position, t *ir.Type, braces *syntax.Braces) *ir.Expr {
	initials := c.initializer(&t, &syntax.Initializer{Pos: *pos, Braces: braces})
	if t.Cells() == 0 || t.Cells() > 1<<12 {
		syntax.Unsupported(*pos, "compound literal that is empty or very large")
	}
	v := c.local("", t, pos)
	var effects []*ir.Expr
	for cell := range t.Cells() {
		zero := &ir.Expr{Op: ir.Const, Type: &ir.Type{Kind: t.KindAt(cell)}, Pos: pos, Exact: new(big.Rat)}
		effects = append(effects, initialize(v, ir.Initial{Offset: cell, Value: zero}))
	}
	for _, initial := range initials {
		effects = append(effects, initialize(v, initial))
	}
	return after(v, effects...)
}

func (c *checker) sizeOf(pos *syntax.Position, s *syntax.SizeOf) *ir.Expr {
	var t *ir.Type
	if s.Type != nil {
		t = c.typeName(*pos, s.Type)
	} else {
		t = c.operand(s.Operand).Type
	}
	if t.Cells() == 0 {
		syntax.Unsupported(*pos, "sizeof "+t.String())
	}
	size, _ := t.Bytes()
	return integer(ir.Uint64, size, pos)
}

func (c *checker) prefix(pos *syntax.Position, operator string, x *ir.Expr) *ir.Expr {
	switch operator {
	case "+":
		return sequenceIfLvalue(c.promote(c.arithmetic(x)))
	case "-":
		x = c.promote(c.arithmetic(x))
		return node(ir.Neg, x.Type, pos, x)
	case "~":
		x = c.promote(c.integral(x))
		return node(ir.Complement, x.Type, pos, x)
	case "!":
		return c.promote(node(ir.Not, ir.Basic(ir.Bool), pos, c.truth(x)))
	case "*":
		return c.deref(pos, x)
	case "&":
		return c.address(pos, x)
	}
	return c.update(pos, operator[1:], x, integer(ir.Int32, 1, pos))
}

// sequenceIfLvalue keeps the value of e, and takes away its address.
func sequenceIfLvalue(e *ir.Expr) *ir.Expr {
	if e.IsLvalue() {
		return sequence(e)
	}
	return e
}

func (c *checker) address(pos *syntax.Position, x *ir.Expr) *ir.Expr {
	if !x.IsLvalue() {
		syntax.Fail(*pos, "this has no address")
	}
	if x.Op == ir.Deref && x.Args[0].Op == ir.Advance && x.Args[0].Int > 0 {
		x.Args[0].Int++ // the address just past an array may be taken
	}
	return node(ir.Address, ir.PointerTo(x.Type), pos, x)
}

func (c *checker) deref(pos *syntax.Position, pointer *ir.Expr) *ir.Expr {
	pointer = c.sized(c.value(pointer))
	return node(ir.Deref, pointer.Type.Elem, pos, pointer)
}

func (c *checker) suffix(x *ir.Expr, s *syntax.Suffix) *ir.Expr {
	pos := &s.Pos
	switch {
	case s.Call:
		syntax.Unsupported(*pos, "call through a function pointer")
	case s.Index != nil:
		index := c.list(s.Index)
		if x.Type.Kind.IsInteger() && !index.Type.Kind.IsInteger() {
			x, index = index, x
		}
		element := c.advance(pos, c.value(x), index)
		if x.Type.Kind == ir.Array {
			element.Int = x.Type.Len
		}
		return c.deref(pos, element)
	case s.Step != "":
		e := c.update(pos, s.Step[1:], x, integer(ir.Int32, 1, pos))
		e.Int = 1
		return e
	case s.Arrow:
		x = c.deref(pos, x)
	}
	i := fieldIndex(*pos, x.Type, s.Field)
	return member(c.inMemory(x), x.Type.Fields[i].Type, x.Type.Fields[i].Offset)
}

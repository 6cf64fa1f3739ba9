package lower

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// node makes an expression, and folds it if it is an integer constant.
func node(op ir.Op, t *ir.Type, pos *syntax.Position, args ...*ir.Expr) *ir.Expr {
	e := &ir.Expr{Op: op, Type: t, Pos: pos, Args: args}
	e.Effects = op == ir.Assign || op == ir.Update || op == ir.Call || op == ir.Print || op == ir.Exit ||
		op == ir.Flush || op == ir.Copy || op == ir.Fill || op == ir.Block ||
		haveEffects(args)
	if len(args) == 0 || !isInteger(args[0]) {
		return e
	}
	switch x, y := args[0], args[len(args)-1]; {
	case op == ir.Choose && !args[2-x.Int].IsLvalue():
		return args[2-x.Int]
	case op == ir.Convert && t.Kind.IsInteger():
		return integer(t.Kind, t.Kind.Wrap(x.Int), pos)
	case op == ir.Not:
		return integer(ir.Bool, 1-x.Int, pos)
	case ir.Neg <= op && op <= ir.Equal && isInteger(y):
		// Compilers take 1 << 31 for the sign bit, and programs rely on it.
		value, fault := ir.Compute(op, x.Type.Kind, x.Int, y.Int)
		if fault == "" || op == ir.Shl && value != 0 {
			return integer(t.Kind, value, pos)
		}
	}
	return e
}

func isInteger(e *ir.Expr) bool { return e.Op == ir.Const && e.Type.Kind.IsInteger() }

func isNull(e *ir.Expr) bool { return e.Op == ir.Const && !e.Type.Kind.IsFloating() && e.Int == 0 }

func integer(k ir.Kind, value int64, pos *syntax.Position) *ir.Expr {
	return &ir.Expr{Op: ir.Const, Type: ir.Basic(k), Pos: pos, Int: value}
}

func variable(v *ir.Var, pos *syntax.Position) *ir.Expr {
	return &ir.Expr{Op: ir.Variable, Type: v.Type, Pos: pos, Var: v}
}

func member(whole *ir.Expr, t *ir.Type, offset int64) *ir.Expr {
	e := node(ir.Member, t, whole.Pos, whole)
	e.Int, e.Volatile = offset, whole.Volatile
	return e
}

func nothing(pos *syntax.Position) *ir.Expr { return integer(ir.Void, 0, pos) }

// sequence evaluates expressions in order, and yields the last.
func sequence(parts ...*ir.Expr) *ir.Expr {
	return node(ir.Comma, parts[len(parts)-1].Type, parts[0].Pos, parts...)
}

func haveEffects(operands []*ir.Expr) bool {
	return slices.ContainsFunc(operands, func(e *ir.Expr) bool { return e.Effects })
}

// unordered is sequence for expressions to which C gives no order.
func unordered(parts ...*ir.Expr) *ir.Expr { return unorderedIf(true, parts...) }

// unorderedIf is unordered where the order may matter, and otherwise sequence.
func unorderedIf(matters bool, parts ...*ir.Expr) *ir.Expr {
	e := sequence(parts...)
	if matters {
		e.Text = ir.Unordered
	}
	return e
}

func (c *checker) constant(e *ir.Expr) int64 {
	if !isInteger(e) {
		syntax.Fail(*e.Pos, "expected an integer constant")
	}
	return e.Int
}

// maxValue bounds the bytes of a struct that is handled as a row of cells.
const maxValue = 1 << 18

// value turns an array into a pointer to its first element, and a function into a pointer to it.
func (c *checker) value(e *ir.Expr) *ir.Expr {
	switch t := e.Type; {
	case t.Kind == ir.Array:
		return addressOf(e.Pos, unaccessed(e), t.Elem)
	case t.Kind == ir.Function:
		return e.Args[0]
	case t.Kind == ir.Opaque:
		syntax.Unsupported(*e.Pos, cmp.Or(t.Tag, "use of a declaration that was not read"))
	case t.Kind == ir.Struct && (t.Size() == 0 || t.Size() > maxValue):
		syntax.Unsupported(*e.Pos, "copy of a struct that is incomplete or very large")
	case t.Kind == ir.Struct && e.IsLvalue() && (e.Volatile || t.HasVolatile()):
		syntax.Unsupported(*e.Pos, "copy of a struct with volatile or atomic fields")
	case t.Kind == ir.Void && e.Op == ir.Deref:
		syntax.Fail(*e.Pos, "a pointer to void is dereferenced")
	}
	return e
}

// discard evaluates e for its effects alone.
func (c *checker) discard(e *ir.Expr) *ir.Expr {
	switch {
	case e.Op == ir.Variable && !e.Volatile:
		return nothing(e.Pos)
	case e.Type.Kind == ir.Void:
		return c.value(e)
	}
	return sequence(c.value(e), nothing(e.Pos))
}

func (c *checker) integral(e *ir.Expr) *ir.Expr {
	if !c.value(e).Type.Kind.IsInteger() {
		syntax.Fail(*e.Pos, "expected an integer, found %s", e.Type)
	}
	return e
}

func (c *checker) arithmetic(e *ir.Expr) *ir.Expr {
	if !c.value(e).Type.Kind.IsArithmetic() {
		syntax.Fail(*e.Pos, "expected a number, found %s", e.Type)
	}
	return e
}

func (c *checker) promote(e *ir.Expr) *ir.Expr { return c.convert(e, common(e.Type, e.Type)) }

// common returns the type of the usual arithmetic conversions.
func common(t, u *ir.Type) *ir.Type { return ir.Basic(max(t.Kind, u.Kind, ir.Int32)) }

func (c *checker) truth(e *ir.Expr) *ir.Expr { return c.convert(e, ir.Basic(ir.Bool)) }

func (c *checker) convert(e *ir.Expr, to *ir.Type) *ir.Expr {
	e = c.value(e)
	from := e.Type
	switch {
	case to.Kind == ir.Opaque:
		syntax.Unsupported(*e.Pos, to.Tag)
	case to.Kind == ir.Bool && c.tests[e] != nil:
		return c.tests[e]
	case from.Kind == to.Kind && (to.Kind < ir.Pointer || sameWithinFile(from, to)):
		return e
	case to.Kind == ir.Bool && e.Op == ir.Convert && e.Args[0].Type.Kind == ir.Bool:
		return e.Args[0]
	case from.Kind.IsArithmetic() && to.Kind.IsArithmetic():
		return node(ir.Convert, to, e.Pos, e)
	case to.Kind == ir.Pointer && isNull(e) && from.Kind != ir.Void:
		return node(ir.Const, to, e.Pos)
	case to.Kind == ir.Bool && from.Kind == ir.Pointer:
		return node(ir.Not, to, e.Pos, node(ir.Equal, to, e.Pos, e, node(ir.Const, from, e.Pos)))
	case from.Kind == ir.Pointer && to.Kind.IsInteger():
		if offset, ok := fromNull(e); ok {
			return integer(to.Kind, to.Kind.Wrap(offset), e.Pos)
		}
		return c.convert(node(ir.Convert, ir.Basic(ir.Uint64), e.Pos, e), to)
	case from.Kind == ir.Pointer && to.Kind == ir.Pointer:
		return node(ir.Convert, to, e.Pos, e)
	case from.Kind.IsInteger() && to.Kind == ir.Pointer:
		return node(ir.Convert, to, e.Pos, c.convert(e, ir.Basic(ir.Uint64)))
	}
	syntax.Fail(*e.Pos, "expected %s, found %s", to, from)
	return nil
}

// sameWithinFile is [ir.Type.Same] for the types of one file, where each struct is one of its own.
func sameWithinFile(t, u *ir.Type) bool {
	for t != u && t.Kind == u.Kind && t.Len == u.Len && (t.Kind == ir.Pointer || t.Kind == ir.Array) {
		t, u = t.Elem, u.Elem
	}
	return t == u || t.Kind == u.Kind && t.Kind != ir.Struct && t.Same(u)
}

// fromNull returns the offset of an address or an lvalue from a null pointer, as offsetof asks for it.
func fromNull(e *ir.Expr) (offset int64, ok bool) {
	switch {
	case e.Op == ir.Const:
		return 0, e.Type.Kind == ir.Pointer
	case e.Op == ir.Member:
		offset = e.Int
	case e.Op == ir.Advance && isInteger(e.Args[1]):
		offset = e.Args[1].Int * e.Type.Elem.Stride()
	case e.Op != ir.Address && e.Op != ir.Deref:
		return 0, false
	}
	if e.Op != ir.Member && e.Op != ir.Address && e.Args[0].IsLvalue() {
		return 0, false
	}
	base, ok := fromNull(e.Args[0])
	return base + offset, ok
}

// inMemory returns an lvalue that holds the value of e.
func (c *checker) inMemory(e *ir.Expr) *ir.Expr {
	if e.IsLvalue() {
		return e
	}
	e = c.value(e)
	temporary := c.local("", e.Type, e.Pos)
	return after(temporary, node(ir.Assign, e.Type, e.Pos, variable(temporary, e.Pos), e))
}

// after returns the lvalue v, as it is after some effects.
func after(v *ir.Var, effects ...*ir.Expr) *ir.Expr {
	address := node(ir.Address, ir.PointerTo(v.Type), v.Pos, variable(v, v.Pos))
	return node(ir.Deref, v.Type, v.Pos, sequence(append(effects, address)...))
}

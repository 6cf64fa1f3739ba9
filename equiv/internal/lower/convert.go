package lower

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// node makes an expression, and folds it if it is an integer constant.
func node(op ir.Op, t *ir.Type, pos *syntax.Position, args ...*ir.Expr) *ir.Expr {
	e := &ir.Expr{Op: op, Type: t, Pos: pos, Args: args}
	e.Effects = op == ir.Assign || op == ir.Update || op == ir.Call || op == ir.Print || op == ir.Exit ||
		slices.ContainsFunc(args, func(arg *ir.Expr) bool { return arg.Effects })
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
	e.Int = offset
	return e
}

func nothing(pos *syntax.Position) *ir.Expr { return integer(ir.Void, 0, pos) }

// sequence evaluates expressions in order, and yields the last.
func sequence(parts ...*ir.Expr) *ir.Expr {
	return node(ir.Comma, parts[len(parts)-1].Type, parts[0].Pos, parts...)
}

func (c *checker) constant(e *ir.Expr) int64 {
	if !isInteger(e) {
		syntax.Fail(*e.Pos, "expected an integer constant")
	}
	return e.Int
}

// value turns an array into a pointer to its first element.
func (c *checker) value(e *ir.Expr) *ir.Expr {
	if e.Type.Kind == ir.Array {
		return node(ir.Address, ir.PointerTo(e.Type.Elem), e.Pos, e)
	}
	if e.Type.Kind == ir.Struct && (e.Type.Cells() == 0 || e.Type.Cells() > 1<<16) {
		syntax.Unsupported(*e.Pos, "copy of a struct that is incomplete or very large")
	}
	return e
}

// discard evaluates e for its effects alone.
func (c *checker) discard(e *ir.Expr) *ir.Expr {
	switch {
	case e.Op == ir.Variable:
		return nothing(e.Pos)
	case e.Type.Kind == ir.Void:
		return e
	}
	return sequence(c.value(e), nothing(e.Pos))
}

func (c *checker) integral(e *ir.Expr) *ir.Expr {
	if !e.Type.Kind.IsInteger() {
		syntax.Fail(*e.Pos, "expected an integer, found %s", e.Type)
	}
	return e
}

func (c *checker) arithmetic(e *ir.Expr) *ir.Expr {
	if !e.Type.Kind.IsArithmetic() {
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
	case from.Same(to):
		return e
	case to.Kind == ir.Bool && e.Op == ir.Convert && e.Args[0].Type.Kind == ir.Bool:
		return e.Args[0]
	case from.Kind.IsArithmetic() && to.Kind.IsArithmetic():
		return node(ir.Convert, to, e.Pos, e)
	case to.Kind == ir.Pointer && isNull(e) && from.Kind != ir.Void:
		return node(ir.Const, to, e.Pos)
	case to.Kind == ir.Bool && from.Kind == ir.Pointer:
		return node(ir.Not, to, e.Pos, node(ir.Equal, to, e.Pos, e, node(ir.Const, from, e.Pos)))
	case from.Kind.IsScalar() && to.Kind.IsScalar():
		syntax.Unsupported(*e.Pos, "pointer conversion from "+from.String()+" to "+to.String())
	}
	syntax.Fail(*e.Pos, "expected %s, found %s", to, from)
	return nil
}

// inMemory returns an lvalue that holds the value of e.
func (c *checker) inMemory(e *ir.Expr) *ir.Expr {
	if e.IsLvalue() {
		return e
	}
	temporary := c.local("", e.Type, e.Pos)
	return after(temporary, node(ir.Assign, e.Type, e.Pos, variable(temporary, e.Pos), e))
}

// after returns the lvalue v, as it is after some effects.
func after(v *ir.Var, effects ...*ir.Expr) *ir.Expr {
	address := node(ir.Address, ir.PointerTo(v.Type), v.Pos, variable(v, v.Pos))
	return node(ir.Deref, v.Type, v.Pos, sequence(append(effects, address)...))
}

package lower

import (
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func (c *checker) list(l *syntax.List) *ir.Expr {
	if len(l.Items) == 1 {
		return c.expression(l.Items[0])
	}
	parts := make([]*ir.Expr, len(l.Items))
	for i, item := range l.Items {
		parts[i] = c.value(c.expression(item))
	}
	return sequence(parts...)
}

func (c *checker) expression(e *syntax.Expression) *ir.Expr { return c.tree(e.Tree()) }

func (c *checker) tree(t *syntax.Tree) *ir.Expr {
	if t.Operand != nil {
		return c.operand(t.Operand)
	}
	pos, x := &t.Operator.Pos, c.tree(t.Left)
	if t.Middle != nil {
		return c.choose(pos, c.truth(x), c.value(c.list(t.Middle)), c.value(c.tree(t.Right)))
	}
	y := c.value(c.tree(t.Right))
	switch operator := t.Operator.Value; operator {
	case "=":
		return node(ir.Assign, x.Type, pos, c.assignable(x), c.convert(y, x.Type))
	case "&&":
		return c.promote(node(ir.Choose, ir.Basic(ir.Bool), pos, c.truth(x), c.truth(y), integer(ir.Bool, 0, pos)))
	case "||":
		return c.promote(node(ir.Choose, ir.Basic(ir.Bool), pos, c.truth(x), integer(ir.Bool, 1, pos), c.truth(y)))
	case "==", "!=", "<", ">", "<=", ">=":
		return c.promote(c.compare(pos, operator, c.value(x), y))
	default:
		if simple, compound := strings.CutSuffix(operator, "="); compound {
			return c.update(pos, simple, x, y)
		}
		return c.binary(pos, operator, c.value(x), y)
	}
}

func (c *checker) assignable(e *ir.Expr) *ir.Expr {
	if !e.IsLvalue() || e.Type.Kind == ir.Array {
		syntax.Fail(*e.Pos, "this cannot be assigned to")
	}
	if root := e.Root(); root != nil && root.ReadOnly {
		syntax.Fail(*e.Pos, "%s is const", root.Name)
	}
	return e
}

func (c *checker) update(pos *syntax.Position, operator string, x, y *ir.Expr) *ir.Expr {
	previous := node(ir.Previous, c.assignable(x).Type, pos)
	return node(ir.Update, x.Type, pos, x, c.convert(c.binary(pos, operator, previous, y), x.Type))
}

// unify converts two operands to one type.
func (c *checker) unify(x, y *ir.Expr) (left, right *ir.Expr) {
	t := x.Type
	switch {
	case t.Kind.IsArithmetic() && y.Type.Kind.IsArithmetic():
		t = common(t, y.Type)
	case isNull(x) && y.Type.Kind == ir.Pointer:
		t = y.Type
	}
	return c.convert(x, t), c.convert(y, t)
}

func (c *checker) choose(pos *syntax.Position, condition, x, y *ir.Expr) *ir.Expr {
	if x.Type.Kind == ir.Void || y.Type.Kind == ir.Void {
		x, y = c.discard(x), c.discard(y)
	}
	x, y = c.unify(x, y)
	return node(ir.Choose, x.Type, pos, condition, x, y)
}

func (c *checker) compare(pos *syntax.Position, operator string, x, y *ir.Expr) *ir.Expr {
	if x, y = c.unify(x, y); !x.Type.Kind.IsScalar() {
		syntax.Fail(*pos, "%s cannot compare values of type %s", operator, x.Type)
	}
	if operator[0] == '>' {
		x, y = c.swap(x, y)
	}
	op, boolean := ir.Equal, ir.Basic(ir.Bool)
	switch operator {
	case "<", ">":
		op = ir.Less
	case "<=", ">=":
		op = ir.LessEq
	case "!=":
		return node(ir.Not, boolean, pos, node(op, boolean, pos, x, y))
	}
	return node(op, boolean, pos, x, y)
}

// swap returns y and x, such that x is still evaluated first.
func (c *checker) swap(x, y *ir.Expr) (first, second *ir.Expr) {
	if !x.Effects && !y.Effects || x.Op == ir.Const || y.Op == ir.Const {
		return y, x
	}
	saved := variable(c.local("", x.Type, x.Pos), x.Pos)
	return sequence(node(ir.Assign, x.Type, x.Pos, saved, x), y), saved
}

func (c *checker) binary(pos *syntax.Position, operator string, x, y *ir.Expr) *ir.Expr {
	op := ir.Add + ir.Op(strings.IndexByte("+-*/%&|^<>", operator[0]))
	switch left, right := x.Type.Kind == ir.Pointer, y.Type.Kind == ir.Pointer; {
	case op == ir.Sub && left && right:
		return node(ir.Distance, ir.Basic(ir.Int64), pos, c.sized(x), c.convert(y, x.Type))
	case op == ir.Sub && left:
		return c.advance(pos, x, node(ir.Neg, ir.Basic(ir.Int64), pos, c.convert(c.integral(y), ir.Basic(ir.Int64))))
	case op == ir.Add && left:
		return c.advance(pos, x, y)
	case op == ir.Add && right:
		return c.advance(pos, y, x)
	case op == ir.Shl || op == ir.Shr:
		x = c.promote(c.integral(x))
		return node(op, x.Type, pos, x, c.promote(c.integral(y)))
	case op >= ir.Rem:
		x, y = c.unify(c.integral(x), c.integral(y))
	default:
		x, y = c.unify(c.arithmetic(x), c.arithmetic(y))
	}
	return node(op, x.Type, pos, x, y)
}

func (c *checker) sized(pointer *ir.Expr) *ir.Expr {
	if pointer.Type.Kind != ir.Pointer {
		syntax.Fail(*pointer.Pos, "expected a pointer or an array, found %s", pointer.Type)
	}
	if pointer.Type.Elem.Cells() == 0 {
		syntax.Unsupported(*pointer.Pos, "access through "+pointer.Type.String())
	}
	return pointer
}

func (c *checker) advance(pos *syntax.Position, pointer, count *ir.Expr) *ir.Expr {
	return node(ir.Advance, pointer.Type, pos, c.sized(pointer), c.integral(count))
}

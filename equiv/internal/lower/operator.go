package lower

import (
	"strings"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func (c *checker) infix(left cc.ExpressionNode, operator cc.Token, right cc.ExpressionNode) *ir.Expr {
	pos, x, y := syntax.At(operator), c.value(c.expression(left)), c.value(c.expression(right))
	x, y = c.exactly(operator.SrcStr(), x, y)
	switch operator := operator.SrcStr(); operator {
	case "&&":
		return c.promote(node(ir.Choose, ir.Basic(ir.Bool), pos, c.truth(x), c.truth(y), integer(ir.Bool, 0, pos)))
	case "||":
		return c.promote(node(ir.Choose, ir.Basic(ir.Bool), pos, c.truth(x), integer(ir.Bool, 1, pos), c.truth(y)))
	case "==", "!=", "<", ">", "<=", ">=":
		return c.promote(c.compare(pos, operator, x, y))
	default:
		return c.binary(pos, operator, x, y)
	}
}

func (c *checker) assignment(n *cc.AssignmentExpression, used bool) *ir.Expr {
	pos, x, y := syntax.At(n.Token), c.expression(n.UnaryExpression), c.value(c.expression(n.AssignmentExpression))
	operator := strings.TrimSuffix(n.Token.SrcStr(), "=")
	if _, isBits := c.bitFields[x]; isBits || operator != "" {
		return c.update(pos, operator, x, y, false)
	}
	return c.store(pos, c.assignable(x), c.convert(y, x.Type), used)
}

// store assigns a value of the type of its place. What has no one type is copied as it lies in memory.
func (c *checker) store(pos *syntax.Position, place, value *ir.Expr, used bool) *ir.Expr {
	if !used && value.IsLvalue() && place.Type.IsPunned() {
		return node(ir.Copy, ir.Basic(ir.Void), pos, c.address(pos, place), c.address(pos, value), sizeOf(pos, place.Type))
	}
	return node(ir.Assign, place.Type, pos, place, value)
}

func (c *checker) assignable(e *ir.Expr) *ir.Expr {
	if !e.IsLvalue() || e.Type.Kind == ir.Array || e.Type.Kind == ir.Function || e.Type.Kind == ir.Void {
		syntax.Fail(*e.Pos, "this cannot be assigned to")
	}
	if root := e.Root(); root != nil && root.ReadOnly {
		syntax.Fail(*e.Pos, "%s is const", root.Name)
	}
	return c.value(e)
}

func (c *checker) update(pos *syntax.Position, operator string, x, y *ir.Expr, postfix bool) *ir.Expr {
	if b, isBits := c.bitFields[x]; isBits {
		return c.updateBits(pos, operator, b, y, postfix)
	}
	previous := node(ir.Previous, c.assignable(x).Type, pos)
	calls := false
	y.Walk(func(e *ir.Expr) { calls = calls || e.Op == ir.Call })
	if root := x.Root(); calls && (root == nil || root.Global || x.Op != ir.Variable || root.Exposed) {
		// The call may change x, and C lets none come between the read and the write.
		saved := variable(c.local("", y.Type, pos), pos)
		moves := x.Op != ir.Variable // the call may change where x is, too
		return unorderedIf(moves, node(ir.Assign, y.Type, pos, saved, y), c.update(pos, operator, x, saved, postfix))
	}
	e := node(ir.Update, x.Type, pos, x, c.convert(c.binary(pos, operator, previous, y), x.Type))
	if postfix {
		e.Int = 1
	}
	return e
}

// unify converts two operands to one type.
func (c *checker) unify(x, y *ir.Expr) (left, right *ir.Expr) {
	t := x.Type
	switch {
	case t.Kind.IsArithmetic() && y.Type.Kind.IsArithmetic():
		t = common(t, y.Type)
	case y.Type.Kind == ir.Pointer && (isNull(x) || t.Kind != ir.Pointer || y.Type.Elem.Kind == ir.Void && !isNull(y)):
		t = y.Type
	}
	return c.convert(x, t), c.convert(y, t)
}

func (c *checker) choose(pos *syntax.Position, condition, x, y *ir.Expr) *ir.Expr {
	if x.Type.Kind == ir.Void || y.Type.Kind == ir.Void {
		x, y = c.discard(x), c.discard(y)
	}
	pointee := x.Type.Pointee.With(y.Type.Pointee)
	x, y = c.unify(x, y)
	e := node(ir.Choose, x.Type, pos, condition, x, y)
	if e.Type.Pointee != pointee {
		return node(ir.Comma, &ir.Type{Kind: ir.Pointer, Elem: e.Type.Elem, Pointee: pointee}, pos, e)
	}
	return e
}

func (c *checker) compare(pos *syntax.Position, operator string, x, y *ir.Expr) *ir.Expr {
	if c.tests[x] != nil && isNull(y) && (operator == "==" || operator == "!=") {
		x = c.tests[x]
	} else if c.tests[y] != nil && isNull(x) && (operator == "==" || operator == "!=") {
		y = c.tests[y]
	}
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
		return c.operate(op, pos, x, c.promote(c.integral(y)))
	case op >= ir.Rem:
		x, y = c.unify(c.integral(x), c.integral(y))
	default:
		x, y = c.unify(c.arithmetic(x), c.arithmetic(y))
	}
	return c.operate(op, pos, x, y)
}

// operate applies an arithmetic operator, by way of unsigned numbers if the options say that it wraps.
func (c *checker) operate(op ir.Op, pos *syntax.Position, args ...*ir.Expr) *ir.Expr {
	t := args[0].Type
	wraps := op == ir.Shl && c.options.Strict || c.options.Wraps && (op == ir.Shl || op == ir.Neg || ir.Add <= op && op <= ir.Mul)
	if !wraps || !t.Kind.IsSigned() || c.exact {
		return node(op, t, pos, args...)
	}
	unsigned, intoSign := ir.Basic(t.Kind+1), op == ir.Shl && !c.options.Wraps && mayReachSign(args[0], args[1])
	for i, arg := range args {
		if i == 0 || op != ir.Shl {
			args[i] = c.convert(arg, unsigned)
		}
	}
	e := node(op, unsigned, pos, args...)
	if intoSign && e.Op == ir.Shl {
		e.Text = ir.IntoSign
	}
	return c.convert(e, t)
}

// mayReachSign reports false for a shift of a narrow unsigned number by a small constant.
func mayReachSign(x, count *ir.Expr) bool {
	if x.Op != ir.Convert || !isInteger(count) {
		return true
	}
	from := x.Args[0].Type.Kind
	return from.IsSigned() || int64(from.Bits())+count.Int >= int64(x.Type.Kind.Bits())
}

func (c *checker) pointer(e *ir.Expr) *ir.Expr {
	if e.Type.Kind != ir.Pointer {
		syntax.Fail(*e.Pos, "expected a pointer or an array, found %s", e.Type)
	}
	return e
}

// sized checks that a pointer can advance. As in GNU C, one to void does so by bytes.
func (c *checker) sized(pointer *ir.Expr) *ir.Expr {
	if elem := c.pointer(pointer).Type.Elem; elem.Size() == 0 && elem.Kind != ir.Void {
		syntax.Unsupported(*pointer.Pos, "arithmetic on "+pointer.Type.String())
	}
	return pointer
}

func (c *checker) advance(pos *syntax.Position, pointer, count *ir.Expr) *ir.Expr {
	if count.Type.Kind == ir.Uint64 && (count.Op == ir.Neg || count.Op == ir.Complement || isInteger(count) && count.Int < 0) {
		count = c.convert(count, ir.Basic(ir.Int64)) // compilers let the address wrap
	}
	return node(ir.Advance, pointer.Type, pos, c.sized(pointer), c.integral(count))
}

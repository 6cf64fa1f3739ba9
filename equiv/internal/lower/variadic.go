package lower

import (
	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A variadic function with a body gets one more parameter, which points to the further
// arguments. Each has a slot of its own, and a va_list holds a pointer to the next.

// slotSize is that of a slot, and of every scalar or more.
const slotSize = 8

func slots() *ir.Type { return ir.PointerTo(ir.Basic(ir.Uint64)) }

// declareRest gives the present function its last parameter.
func (c *checker) declareRest(pos *syntax.Position) {
	c.function.Params = append(c.function.Params, c.local("(...)", slots(), pos))
}

// packRest replaces the further arguments of a call by a pointer to their slots.
func (c *checker) packRest(call *ir.Expr) {
	named, pos := len(call.Func.Params)-1, call.Pos
	rest := call.Args[named:]
	array := c.local("", ir.ArrayOf(slots().Elem, int64(len(rest)+1)), pos)
	array.Type = ir.Wrapped(array.Type)
	array.Type.Union = true // its slots are read by other types than that of the array
	var steps []*ir.Expr
	for i, arg := range rest {
		if !arg.Type.Kind.IsScalar() {
			syntax.Unsupported(*arg.Pos, "struct among the further arguments of a function")
		}
		steps = append(steps, node(ir.Assign, arg.Type, pos, member(variable(array, pos), arg.Type, int64(i*slotSize)), arg))
	}
	call.Args = append(call.Args[:named:named], unordered(append(steps, addressOf(pos, variable(array, pos), slots().Elem))...))
}

// cursor returns the pointer that a va_list holds, as an lvalue.
func (c *checker) cursor(list *ir.Expr) *ir.Expr {
	return c.field(list.Pos, c.deref(list.Pos, list), "__next")
}

// variadic lowers the builtins behind stdarg.h, and returns nil for any other.
func (c *checker) variadic(pos *syntax.Position, name string, list []cc.ExpressionNode) *ir.Expr {
	switch name {
	case "va_start":
		if arity(pos, name, 2, len(list)); c.function == nil || !c.function.Variadic {
			syntax.Fail(*pos, "va_start in a function with a fixed number of arguments")
		}
		rest := variable(c.function.Params[len(c.function.Params)-1], pos)
		return c.discard(node(ir.Assign, rest.Type, pos, c.cursor(c.expression(list[0])), rest))
	case "va_copy":
		arity(pos, name, 2, len(list))
		return c.discard(node(ir.Assign, slots(), pos, c.cursor(c.expression(list[0])), c.cursor(c.expression(list[1]))))
	case "va_end":
		arity(pos, name, 1, len(list))
		return c.effect(list[0])
	case "va_next": // of a list, and of the size of what is wanted
		if arity(pos, name, 2, len(list)); c.constant(c.expression(list[1])) > slotSize {
			syntax.Unsupported(*pos, "va_arg of a large type")
		}
		return c.update(pos, "+", c.cursor(c.expression(list[0])), integer(ir.Int32, 1, pos), true)
	}
	return nil
}

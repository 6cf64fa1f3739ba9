package lower

import (
	"fmt"
	"slices"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A variadic function with a body gets one more parameter, which points to the further arguments.
// As in the registers of x86-64, floating ones are counted apart from the others: they lie in the odd
// slots of an array, and the others in the even ones. A va_list points to the next of each class.

const (
	slotSize = 8
	classes  = 2
)

func slots() *ir.Type { return ir.PointerTo(ir.Basic(ir.Uint64)) }

func classOf(pos *syntax.Position, t *ir.Type) int64 {
	switch {
	case !t.Kind.IsScalar():
		syntax.Unsupported(*pos, t.String()+" among the further arguments of a function")
	case t.Kind.IsFloating():
		return 1
	}
	return 0
}

// declareRest gives the present function its last parameter.
func (c *checker) declareRest(pos *syntax.Position) {
	c.function.Params = append(c.function.Params, c.local("(...)", slots(), pos))
}

// fixArity returns a function that takes the arguments of a call as parameters, and passes them on to the variadic one.
func (c *checker) fixArity(call *ir.Expr) *ir.Func {
	f, pos := call.Func, call.Pos
	named := len(f.Params) - 1
	if len(call.Args) < named {
		arity(pos, f.Name, named, len(call.Args))
	}
	var types []*ir.Type
	for _, param := range f.Params[:named] {
		types = append(types, param.Type)
	}
	for _, arg := range call.Args[named:] {
		types = append(types, arg.Type)
	}
	name := fmt.Sprint(f.Name, types[named:])
	if g := c.library[name]; g != nil {
		return g.Func
	}
	g := &ir.Func{Name: name, Pos: pos, Result: f.Result, Defined: true, Static: true, Library: true}
	c.body = body{function: g}
	var args []*ir.Expr
	for _, t := range types {
		args = append(args, variable(c.local("", t, pos), pos))
	}
	g.Params = slices.Clone(g.Vars)
	storage := ir.Wrapped(ir.ArrayOf(slots().Elem, classes*int64(len(args)-named+1)))
	storage.Union = true // its slots hold any type
	array := variable(c.local("", storage, pos), pos)
	var counts [classes]int64
	for _, arg := range args[named:] {
		class := classOf(pos, arg.Type)
		g.Body = append(g.Body, evaluate(node(ir.Assign, arg.Type, pos, member(array, arg.Type, (classes*counts[class]+class)*slotSize), arg)))
		counts[class]++
	}
	inner := node(ir.Call, f.Result, pos, append(args[:named], addressOf(pos, array, slots().Elem))...)
	last := evaluate(inner)
	if inner.Func = f; f.Result.Kind != ir.Void {
		last.Kind = ir.Return
	}
	g.Body, c.library[name], c.program.Funcs = append(g.Body, last), &function{Func: g}, append(c.program.Funcs, g)
	return g
}

// cursor returns, as an lvalue, the pointer that a va_list holds for a class.
func (c *checker) cursor(list cc.ExpressionNode, class int64) *ir.Expr {
	pos := syntax.At(list)
	return c.field(pos, c.deref(pos, c.expression(list)), fmt.Sprint("__next", class))
}

// variadic lowers the builtins behind stdarg.h, and returns nil for any other.
func (c *checker) variadic(pos *syntax.Position, name string, list []cc.ExpressionNode) *ir.Expr {
	set := func(value func(class int64) *ir.Expr) *ir.Expr {
		if arity(pos, name, 2, len(list)); haveEffects(c.arguments(list)) {
			syntax.Unsupported(*pos, name+" with an effect in an argument")
		}
		return sequence(node(ir.Assign, slots(), pos, c.cursor(list[0], 0), value(0)), node(ir.Assign, slots(), pos, c.cursor(list[0], 1), value(1)), nothing(pos))
	}
	switch name {
	case "va_start":
		if c.function == nil || !c.function.Variadic {
			syntax.Fail(*pos, "va_start in a function with a fixed number of arguments")
		}
		rest := variable(c.function.Params[len(c.function.Params)-1], pos)
		return set(func(class int64) *ir.Expr { return c.advance(pos, rest, integer(ir.Int64, class, pos)) })
	case "va_copy":
		return set(func(class int64) *ir.Expr { return c.cursor(list[1], class) })
	case "va_end":
		arity(pos, name, 1, len(list))
		return c.effect(list[0])
	case "va_next": // of a list, and of a pointer to the type that is wanted
		arity(pos, name, 2, len(list))
		return c.update(pos, "+", c.cursor(list[0], classOf(pos, c.pointer(c.expression(list[1])).Type.Elem)), integer(ir.Int32, classes, pos), true)
	}
	return nil
}

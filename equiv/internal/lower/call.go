package lower

import (
	"fmt"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func entry(f *function, pos *syntax.Position) *ir.Expr {
	e := node(ir.Entry, ir.PointerTo(f.typ), pos)
	e.Func, f.pointed = f.Func, true
	return e
}

// designator returns a function that is named other than in a call.
func (c *checker) designator(pos *syntax.Position, f *function) *ir.Expr {
	if f.Traits.Has(ir.Weak) {
		syntax.Unsupported(*pos, "address of the weak function "+f.Name)
	}
	c.requireLibraryType(pos, f)
	if model := c.model(f.Name); !c.defined[f.Name] && model != nil {
		f = model
	}
	f.Event = f.Event || !c.defined[f.Name] && !f.Defined && f.Library && !f.Pure
	return node(ir.Deref, f.typ, pos, entry(f, pos))
}

func (c *checker) call(n *cc.PostfixExpression, used bool) *ir.Expr {
	var list []cc.ExpressionNode
	for args := n.ArgumentExpressionList; args != nil; args = args.ArgumentExpressionList {
		list = append(list, args.AssignmentExpression)
	}
	name, pos := identifier(n.PostfixExpression), syntax.At(n.PostfixExpression)
	found, declared := c.lookup(name)
	if name == "" || found.variable != nil {
		return c.indirect(pos, c.value(c.expression(n.PostfixExpression)), c.arguments(list), used)
	}
	if !c.defined[name] {
		if found.fault != nil && !c.source.IsSystem(&found.fault.Pos) {
			panic(found.fault)
		}
		if found.function != nil {
			c.requireLibraryType(pos, found.function)
		}
		if e := c.builtin(pos, name, list, used); e != nil {
			return e
		}
	}
	args, f := c.arguments(list), found.function
	if c.resolve(name); declared && f == nil {
		syntax.Fail(*pos, "%s is not a function", name)
	}
	if f == nil {
		floats := slices.ContainsFunc(args, func(arg *ir.Expr) bool { return arg.Type.Kind.IsFloating() })
		switch {
		case c.defined[name]:
		case strings.HasPrefix(name, "__"):
			syntax.Unsupported(*pos, name)
		case len(c.source.Missing) > 0:
			c.undeclared(pos, name)
		case used && hasWideResult(name):
			syntax.Unsupported(*pos, "result of "+name+" without its header")
		case floats && !c.bare && !isStandard(name):
			syntax.Fail(*pos, "%s is not declared: it needs a prototype", name)
		}
		f = c.newFunction(name, pos, &ir.Type{Kind: ir.Function, Elem: ir.Basic(ir.Int32)})
	}
	return c.apply(pos, f, args, used)
}

// indirect calls through a pointer. One function with no body stands for all of a type.
func (c *checker) indirect(pos *syntax.Position, pointer *ir.Expr, args []*ir.Expr, used bool) *ir.Expr {
	t := pointer.Type.Elem
	if pointer.Type.Kind != ir.Pointer || t.Kind != ir.Function {
		syntax.Fail(*pos, "expected a function, found %s", pointer.Type)
	}
	name := "any " + t.String()
	f := c.library[name]
	if f == nil || !sameWithinFile(f.Result, t.Elem) {
		f = &function{Func: &ir.Func{Name: name, Pos: pos, Result: t.Elem, Indirect: true}}
		c.library[name], c.program.Funcs = f, append(c.program.Funcs, f.Func)
	}
	e := c.apply(pos, &function{Func: f.Func, typ: t}, args, used)
	e.Args = slices.Insert(e.Args, 0, pointer)
	return e
}

func (c *checker) arguments(list []cc.ExpressionNode) []*ir.Expr {
	args := make([]*ir.Expr, len(list))
	for i, item := range list {
		if args[i] = c.value(c.expression(item)); args[i].Type.Kind == ir.Void {
			syntax.Fail(*args[i].Pos, "an argument needs a value")
		}
	}
	return args
}

func arity(pos *syntax.Position, name string, wanted, given int) {
	if wanted != given {
		syntax.Fail(*pos, "%s takes %d arguments, not %d", name, wanted, given)
	}
}

func (c *checker) apply(pos *syntax.Position, f *function, args []*ir.Expr, used bool) *ir.Expr {
	c.requireFinal(pos, f.Func)
	params := f.typ.Fields
	if f.typ.Complete && (!f.typ.Variadic || len(args) < len(params)) {
		arity(pos, f.Name, len(params), len(args))
	}
	writes := false
	for i, arg := range args {
		t := promoted(arg.Type)
		if i < len(params) {
			t = params[i].Type
		}
		_, literal := literalText(arg)
		args[i], writes = c.convert(arg, t), writes || isWritable(t) && !literal
	}
	if !f.Defined && (f.Indirect || !c.defined[f.Name]) {
		effects := !used || len(args) == 0 || writes || f.Result.Holds(ir.Pointer) || f.Library && !f.Result.Kind.IsFloating()
		f.Event = f.Event || f.NoReturn || f.Result.Kind == ir.Void || effects && !f.Pure
	}
	c.sites++
	e := c.value(node(ir.Call, f.Result, pos, args...))
	e.Func, e.Int = f.Func, c.sites
	caller := c.function
	c.late = append(c.late, func() { c.adapt(caller, e) })
	return e
}

// promoted returns the type in which a value is passed without a prototype.
func promoted(t *ir.Type) *ir.Type {
	switch {
	case t.Kind == ir.Float:
		return ir.Basic(ir.Double)
	case t.Kind.IsArithmetic():
		return common(t, t)
	}
	return t
}

// requireFinal fails at a call of a definition that another file may replace.
func (c *checker) requireFinal(pos *syntax.Position, f *ir.Func) {
	if f.Traits.Has(ir.Weak) && c.defined[f.Name] {
		syntax.Unsupported(*pos, "call of the weak function "+f.Name)
	}
}

// isWritable reports whether a function may change memory through a parameter of type t.
func isWritable(t *ir.Type) bool {
	return t.Kind == ir.Pointer && (!t.Pointee.Const || t.Elem.Holds(ir.Pointer)) || t.Kind == ir.Struct && t.Holds(ir.Pointer)
}

// adapt converts the arguments of a call to the parameters of a definition,
// which may have come later or in the old style.
func (c *checker) adapt(caller *ir.Func, call *ir.Expr) {
	f := call.Func
	if !f.Defined || f.Fault != nil || caller == nil || caller.Fault != nil {
		return
	}
	caller.Fault = c.attempt(func() {
		c.requireFinal(call.Pos, f)
		if f.Variadic {
			f = c.fixArity(call)
			call.Func = f
		}
		arity(call.Pos, f.Name, len(f.Params), len(call.Args))
		for i, param := range f.Params {
			// No compiler converts these. A number that is not negative fills its register.
			arg := call.Args[i]
			narrow := arg.Type.Size() < param.Type.Size() && (!isInteger(arg) || arg.Int < 0)
			if caller.Name != ir.Bare && (narrow || arg.Type.Kind.IsFloating() != param.Type.Kind.IsFloating()) {
				syntax.Unsupported(*arg.Pos, fmt.Sprintf("%s passed for %s without a prototype", arg.Type, param.Type))
			}
			call.Args[i] = c.convert(arg, param.Type)
		}
	})
}

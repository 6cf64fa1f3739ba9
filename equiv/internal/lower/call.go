package lower

import (
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func (c *checker) call(pos *syntax.Position, name string, list []*syntax.Expression) *ir.Expr {
	found, declared := c.lookup(name)
	f := found.function
	if declared && f == nil {
		syntax.Fail(*pos, "%s is not a function", name)
	}
	if !c.defined[name] && isBuiltin(name) {
		return c.builtin(pos, name, list)
	}
	args := c.arguments(list)
	if f == nil {
		f = &ir.Func{Name: name, Pos: pos, Result: ir.Basic(ir.Int32)}
		c.unknown[f] = true
		c.program.Funcs = append(c.program.Funcs, f)
		c.file.set(name, symbol{function: f})
		for _, arg := range args {
			if arg.Type.Kind.IsFloating() && !c.bare {
				syntax.Fail(*pos, "%s is not declared: it needs a prototype", name)
			}
		}
	}
	if c.unknown[f] {
		c.unknown[f] = false
		for _, arg := range args {
			t := arg.Type
			if t.Kind.IsArithmetic() {
				t = common(t, t)
			}
			f.Params = append(f.Params, &ir.Var{Type: t, Pos: pos})
		}
	}
	e := c.apply(pos, f, args)
	c.late = append(c.late, func() { checkOpaque(e) })
	return e
}

func (c *checker) arguments(list []*syntax.Expression) []*ir.Expr {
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

func (c *checker) apply(pos *syntax.Position, f *ir.Func, args []*ir.Expr) *ir.Expr {
	arity(pos, f.Name, len(f.Params), len(args))
	for i, param := range f.Params {
		args[i] = c.convert(args[i], param.Type)
	}
	c.sites++
	e := c.value(node(ir.Call, f.Result, pos, args...))
	e.Func, e.Int = f, c.sites
	return e
}

// checkOpaque refuses a call that would give a function with no body a way to
// memory: it could then be no pure function of its arguments.
func checkOpaque(call *ir.Expr) {
	if call.Func.Defined {
		return
	}
	for _, arg := range call.Args {
		if _, literal := literalText(arg); !literal && arg.Type.Holds(ir.Pointer) {
			syntax.Unsupported(*arg.Pos, "pointer passed to "+call.Func.Name+", which has no body")
		}
	}
	if call.Type.Holds(ir.Pointer) {
		syntax.Unsupported(*call.Pos, "pointer returned by "+call.Func.Name+", which has no body")
	}
}

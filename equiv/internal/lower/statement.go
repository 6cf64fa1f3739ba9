package lower

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func evaluate(e *ir.Expr) *ir.Stmt { return &ir.Stmt{Kind: ir.Eval, Pos: e.Pos, X: e} }

func (c *checker) statements(items []*syntax.Statement) (out []*ir.Stmt) {
	for _, item := range items {
		out = append(out, c.statement(item)...)
	}
	return out
}

func (c *checker) scoped(items ...*syntax.Statement) []*ir.Stmt {
	c.open()
	defer c.close()
	return c.statements(items)
}

func (c *checker) statement(s *syntax.Statement) []*ir.Stmt {
	out := &ir.Stmt{Pos: &s.Pos}
	switch {
	case s.Declaration != nil:
		return c.declaration(s.Pos, s.Declaration)
	case s.Expression != nil:
		out = evaluate(c.discard(c.list(s.Expression)))
	case s.Block != nil:
		return c.scoped(s.Block.Items...)
	case s.If != nil:
		out.Kind, out.X, out.Body = ir.If, c.truth(c.list(s.If.Condition)), c.scoped(s.If.Then)
		if s.If.Else != nil {
			out.Else = c.scoped(s.If.Else)
		}
	case s.Return != nil:
		return c.returnStatement(out, s.Return.Value)
	case s.For != nil:
		if init := s.For.Init; init.Declaration == nil && init.Expression == nil && *init != (syntax.Statement{Pos: init.Pos}) {
			syntax.Fail(init.Pos, "expected a declaration or an expression")
		}
		c.open()
		defer c.close()
		return append(c.statement(s.For.Init), c.loop(out, s.For.Condition, s.For.Step, s.For.Body))
	case s.While != nil:
		c.loop(out, s.While.Control, nil, s.While.Body)
	case s.Do != nil:
		c.loop(out, s.Do.Condition, nil, s.Do.Body).TestLast = true
	case s.Switch != nil:
		c.switchStatement(out, s.Switch)
	case s.Case != nil || s.Default:
		syntax.Unsupported(s.Pos, "case label that is not directly in a switch")
	case s.Jump == "break" && c.loops+c.switches > 0:
		out.Kind = ir.Break
	case s.Jump == "continue" && c.loops > 0:
		out.Kind = ir.Continue
	case s.Jump != "":
		syntax.Fail(s.Pos, "%s outside a loop", s.Jump)
	default:
		return nil
	}
	return []*ir.Stmt{out}
}

func (c *checker) returnStatement(out *ir.Stmt, value *syntax.List) []*ir.Stmt {
	out.Kind = ir.Return
	switch {
	case value == nil && (c.bare || c.function.Result.Kind != ir.Void):
		syntax.Fail(*out.Pos, "return needs a value")
	case value == nil:
	case c.bare:
		if out.X = c.value(c.list(value)); out.X.Type.Kind == ir.Void {
			syntax.Fail(*out.Pos, "return needs a value")
		}
		c.returns = append(c.returns, out)
	case c.function.Result.Kind == ir.Void:
		return []*ir.Stmt{evaluate(c.discard(c.list(value))), out}
	default:
		out.X = c.convert(c.list(value), c.function.Result)
	}
	return []*ir.Stmt{out}
}

func (c *checker) loop(out *ir.Stmt, condition, step *syntax.List, body *syntax.Statement) *ir.Stmt {
	first := len(c.function.Vars)
	out.Kind, out.X = ir.Loop, integer(ir.Bool, 1, out.Pos)
	if condition != nil {
		out.X = c.truth(c.list(condition))
	}
	if step != nil {
		out.Step = c.discard(c.list(step))
	}
	c.loops++
	out.Body = c.scoped(body)
	c.loops--
	out.Locals = slices.Clone(c.function.Vars[first:])
	return out
}

func (c *checker) switchStatement(out *ir.Stmt, s *syntax.Controlled) {
	out.Kind, out.X = ir.Switch, c.promote(c.integral(c.list(s.Control)))
	if s.Body.Block == nil {
		syntax.Unsupported(s.Body.Pos, "switch without braces")
	}
	c.open()
	c.switches++
	seen, hasDefault := map[int64]bool{}, false
	for _, item := range s.Body.Block.Items {
		label := &ir.Stmt{Kind: ir.Case, Pos: &item.Pos}
		switch {
		case item.Case != nil:
			label.X = c.convert(c.integral(c.expression(item.Case)), out.X.Type)
			if seen[c.constant(label.X)] {
				syntax.Fail(item.Pos, "case %d appears twice", label.X.Int)
			}
			seen[label.X.Int] = true
		case item.Default && hasDefault:
			syntax.Fail(item.Pos, "default appears twice")
		case item.Default:
			hasDefault = true
		default:
			out.Body = append(out.Body, c.statement(item)...)
			continue
		}
		out.Body = append(out.Body, label)
	}
	c.switches--
	c.close()
}

package lower

import (
	"slices"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A body is where the checker stands in a function.
type body struct {
	function *ir.Func
	// The innermost statements that a break, a continue and a case belong to.
	breaks, continues, cases *ir.Stmt
	labels                   map[string]*label // nil in a statement expression, which nothing may jump out of
	backward                 []*ir.Stmt        // the gotos whose labels came before them

	exact   bool       // integers do not wrap or overflow, as in a contract
	bare    bool       // the statements stand outside any function
	returns []*ir.Stmt // of the bare statements
}

func evaluate(e *ir.Expr) *ir.Stmt { return &ir.Stmt{Kind: ir.Eval, Pos: e.Pos, X: e} }

func (c *checker) items(block *cc.CompoundStatement) (out []*ir.Stmt) {
	for list := block.BlockItemList; list != nil; list = list.BlockItemList {
		out = append(out, c.item(list.BlockItem)...)
	}
	return out
}

func (c *checker) item(item *cc.BlockItem) []*ir.Stmt {
	switch item.Case {
	case cc.BlockItemDecl:
		return c.declaration(item.Declaration)
	case cc.BlockItemStmt:
		return c.statement(item.Statement)
	}
	syntax.Unsupported(*syntax.At(item), "nested function or local label")
	return nil
}

func (c *checker) statement(s *cc.Statement) []*ir.Stmt {
	switch {
	case s == nil:
		return nil
	case s.Case == cc.StatementCompound:
		c.open()
		defer c.close()
		return c.items(s.CompoundStatement)
	case s.Case == cc.StatementExpr && s.ExpressionStatement.ExpressionList == nil:
		return nil
	case s.Case == cc.StatementExpr:
		return []*ir.Stmt{evaluate(c.effect(s.ExpressionStatement.ExpressionList))}
	case s.Case == cc.StatementLabeled:
		return append([]*ir.Stmt{c.labelled(s.LabeledStatement)}, c.statement(s.LabeledStatement.Statement)...)
	case s.Case == cc.StatementSelection:
		return []*ir.Stmt{c.selection(s.SelectionStatement)}
	case s.Case == cc.StatementIteration:
		return c.iteration(s.IterationStatement)
	case s.Case == cc.StatementJump:
		return c.jump(s.JumpStatement)
	}
	syntax.Unsupported(*syntax.At(s), "inline assembly")
	return nil
}

func (c *checker) selection(s *cc.SelectionStatement) *ir.Stmt {
	out := &ir.Stmt{Kind: ir.If, Pos: syntax.At(s.Token), X: c.expression(s.ExpressionList)}
	if s.Case != cc.SelectionStatementSwitch {
		out.X, out.Body, out.Else = c.truth(out.X), c.statement(s.Statement), c.statement(s.Statement2)
		return out
	}
	breaks, cases := c.breaks, c.cases
	out.Kind, out.X, c.breaks, c.cases = ir.Switch, c.promote(c.integral(out.X)), out, out
	out.Body = c.statement(s.Statement)
	c.breaks, c.cases = breaks, cases
	return out
}

func (c *checker) iteration(s *cc.IterationStatement) (before []*ir.Stmt) {
	c.open()
	defer c.close()
	condition, step := s.ExpressionList, s.ExpressionList2
	switch s.Case {
	case cc.IterationStatementForDecl:
		before = c.declaration(s.Declaration)
	case cc.IterationStatementFor:
		if condition, step = s.ExpressionList2, s.ExpressionList3; s.ExpressionList != nil {
			before = []*ir.Stmt{evaluate(c.effect(s.ExpressionList))}
		}
	}
	first, pos := len(c.function.Vars), syntax.At(s.Token)
	out := &ir.Stmt{Kind: ir.Loop, Pos: pos, X: integer(ir.Bool, 1, pos), TestLast: s.Case == cc.IterationStatementDo}
	if condition != nil {
		out.X = c.truth(c.expression(condition))
	}
	if step != nil {
		out.Step = c.effect(step)
	}
	breaks, continues := c.breaks, c.continues
	c.breaks, c.continues = out, out
	out.Body = c.statement(s.Statement)
	c.breaks, c.continues = breaks, continues
	out.Locals = slices.Clone(c.function.Vars[first:])
	if out.TestLast && isInteger(out.X) && out.X.Int == 0 && !isTarget(out) {
		return out.Body
	}
	return append(before, out)
}

func isTarget(loop *ir.Stmt) (is bool) {
	ir.Statements(loop.Body, func(s *ir.Stmt) { is = is || s.Target == loop })
	return is
}

func (c *checker) jump(s *cc.JumpStatement) []*ir.Stmt {
	out := &ir.Stmt{Pos: syntax.At(s.Token)}
	switch s.Case {
	case cc.JumpStatementBreak:
		out.Kind, out.Target = ir.Break, c.breaks
	case cc.JumpStatementContinue:
		out.Kind, out.Target = ir.Continue, c.continues
	case cc.JumpStatementGotoExpr:
		syntax.Unsupported(*out.Pos, "computed goto")
	}
	switch {
	case out.Target != nil:
	case c.labels == nil:
		syntax.Unsupported(*out.Pos, "jump out of a statement expression")
	case s.Case == cc.JumpStatementReturn:
		return c.returnStatement(out, s.ExpressionList)
	case s.Case == cc.JumpStatementGoto:
		target := c.label(s.Token2)
		if out.Kind, out.Target = ir.Goto, target.Stmt; target.placed {
			c.backward = append(c.backward, out)
		}
	default:
		syntax.Fail(*out.Pos, "%s outside a loop", s.Token.SrcStr())
	}
	return []*ir.Stmt{out}
}

func (c *checker) returnStatement(out *ir.Stmt, value cc.ExpressionNode) []*ir.Stmt {
	out.Kind = ir.Return
	switch {
	case value == nil && (c.bare || c.function.Result.Kind != ir.Void):
		syntax.Fail(*out.Pos, "return needs a value")
	case value == nil:
	case c.bare:
		if out.X = c.value(c.expression(value)); out.X.Type.Kind == ir.Void {
			syntax.Fail(*out.Pos, "return needs a value")
		}
		c.returns = append(c.returns, out)
	case c.function.Result.Kind == ir.Void:
		return []*ir.Stmt{evaluate(c.effect(value)), out}
	default:
		out.X = c.convert(c.expression(value), c.function.Result)
	}
	return []*ir.Stmt{out}
}

// statementExpression lowers GNU C's ({ ... }).
func (c *checker) statementExpression(pos *syntax.Position, block *cc.CompoundStatement) *ir.Expr {
	if c.function == nil {
		syntax.Fail(*pos, "expected a constant")
	}
	outer := c.body
	c.body = body{function: c.function, bare: c.bare, exact: c.exact}
	c.open()
	var statements []*ir.Stmt
	result := nothing(pos)
	for list := block.BlockItemList; list != nil; list = list.BlockItemList {
		if s := list.BlockItem.Statement; list.BlockItemList == nil && s != nil && s.Case == cc.StatementExpr && s.ExpressionStatement.ExpressionList != nil {
			result = c.value(c.expression(s.ExpressionStatement.ExpressionList))
		} else {
			statements = append(statements, c.item(list.BlockItem)...)
		}
	}
	c.close()
	c.body = outer
	placeLabels(statements, nil)
	e := node(ir.Block, result.Type, pos, result)
	e.Body = statements
	return e
}

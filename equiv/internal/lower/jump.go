package lower

import (
	"slices"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A label is a target of goto, which may be used before it is placed.
type label struct {
	*ir.Stmt
	placed bool
}

func (c *checker) label(name cc.Token) *label {
	if c.labels == nil {
		syntax.Unsupported(*syntax.At(name), "label in a statement expression")
	}
	if c.labels[name.SrcStr()] == nil {
		c.labels[name.SrcStr()] = &label{Stmt: &ir.Stmt{Kind: ir.Label, Pos: syntax.At(name)}}
	}
	return c.labels[name.SrcStr()]
}

func (c *checker) labelled(s *cc.LabeledStatement) *ir.Stmt {
	pos := syntax.At(s.Token)
	if s.Case == cc.LabeledStatementLabel {
		l := c.label(s.Token)
		if l.placed {
			syntax.Fail(*pos, "the label %s appears twice", s.Token.SrcStr())
		}
		l.Pos, l.placed = pos, true
		return l.Stmt
	}
	if c.cases == nil {
		syntax.Fail(*pos, "%s outside a switch", s.Token.SrcStr())
	}
	out, k := &ir.Stmt{Kind: ir.Label, Pos: pos}, c.cases.X.Type.Kind
	bound := func(n cc.ExpressionNode) *ir.Expr { return integer(k, k.Wrap(c.constant(c.expression(n))), pos) }
	if s.ConstantExpression != nil {
		out.X = bound(s.ConstantExpression)
		if out.Step = out.X; s.ConstantExpression2 != nil {
			out.Step = bound(s.ConstantExpression2)
		}
	}
	for _, other := range c.cases.Cases {
		if out.X == nil && other.X == nil || out.X != nil && (other.Covers(out.X.Int) || other.X != nil && out.Covers(other.X.Int)) {
			syntax.Fail(*pos, "this %s appears twice", s.Token.SrcStr())
		}
	}
	c.cases.Cases = append(c.cases.Cases, out)
	return out
}

// finishJumps makes loops of the present function's backward gotos.
func (c *checker) finishJumps() {
	f := c.function
	placeLabels(f.Body, nil)
	ir.Statements(f.Body, func(s *ir.Stmt) {
		if s.Kind == ir.Goto && !c.isPlaced(s.Target) {
			syntax.Fail(*s.Pos, "the label of this goto is not defined")
		}
	})
	if len(c.backward) > 0 {
		f.Body = c.closeLoops(f.Body)
		placeLabels(f.Body, nil)
	}
}

func (c *checker) isPlaced(target *ir.Stmt) bool {
	for _, l := range c.labels {
		if l.Stmt == target {
			return l.placed
		}
	}
	return false
}

func placeLabels(list, around []*ir.Stmt) {
	for _, s := range list {
		if s.Kind == ir.Label {
			s.Within = slices.Clone(around)
		}
		if len(s.Body)+len(s.Else) > 0 {
			placeLabels(s.Body, append(around, s))
			placeLabels(s.Else, append(around, s))
		}
	}
}

// closeLoops wraps in a loop each stretch of a list from a label to the last
// goto back to it. Inner lists and later labels come first, so the loops nest.
func (c *checker) closeLoops(list []*ir.Stmt) []*ir.Stmt {
	for _, s := range list {
		s.Body, s.Else = c.closeLoops(s.Body), c.closeLoops(s.Else)
	}
	for first := len(list) - 1; first >= 0 && len(c.backward) > 0; first-- {
		var gotos []*ir.Stmt
		last := first
		for i := first; i < len(list); i++ {
			ir.Statements(list[i:i+1], func(s *ir.Stmt) {
				if s.Kind == ir.Goto && list[first].Holds(s.Target) && slices.Contains(c.backward, s) {
					gotos, last = append(gotos, s), i
				}
			})
		}
		if gotos != nil {
			c.backward = slices.DeleteFunc(c.backward, func(s *ir.Stmt) bool { return slices.Contains(gotos, s) })
			list = slices.Concat(list[:first], c.repeat(list[first:last+1], gotos), list[last+1:])
		}
	}
	return list
}

// repeat returns a loop over a stretch of statements, which the gotos continue.
// If their labels lie within its first statement, a variable tells which is meant.
func (c *checker) repeat(stretch, gotos []*ir.Stmt) []*ir.Stmt {
	pos := stretch[0].Pos
	loop := &ir.Stmt{Kind: ir.Loop, Pos: pos, X: integer(ir.Bool, 1, pos)}
	end := &ir.Stmt{Kind: ir.Break, Pos: pos, Target: loop}
	if stretch[0].Kind == ir.Label {
		for _, s := range gotos {
			s.Kind, s.Target = ir.Continue, loop
		}
		loop.Body = append(slices.Clone(stretch[1:]), end)
		return []*ir.Stmt{stretch[0], loop}
	}
	which := variable(c.local("", ir.Basic(ir.Int32), pos), pos)
	set := func(n int) *ir.Stmt {
		return evaluate(node(ir.Assign, which.Type, pos, which, integer(ir.Int32, int64(n), pos)))
	}
	for i, s := range gotos {
		chosen := node(ir.Equal, ir.Basic(ir.Bool), pos, which, integer(ir.Int32, int64(i+1), pos))
		loop.Body = append(loop.Body, &ir.Stmt{Kind: ir.If, Pos: pos, X: chosen, Body: []*ir.Stmt{{Kind: ir.Goto, Pos: s.Pos, Target: s.Target}}})
		*s = ir.Stmt{Kind: ir.If, Pos: s.Pos, X: loop.X, Body: []*ir.Stmt{set(i + 1), {Kind: ir.Continue, Pos: s.Pos, Target: loop}}}
	}
	loop.Body = append(append(loop.Body, stretch...), end)
	return []*ir.Stmt{set(0), loop}
}

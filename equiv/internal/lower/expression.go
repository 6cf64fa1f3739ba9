package lower

import (
	"slices"
	"strconv"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func (c *checker) expression(n cc.ExpressionNode) *ir.Expr {
	switch n := n.(type) {
	case *cc.PrimaryExpression:
		return c.primary(n)
	case *cc.PostfixExpression:
		return c.postfix(n)
	case *cc.UnaryExpression:
		return c.unary(n)
	case *cc.CastExpression:
		return c.cast(n)
	case *cc.MultiplicativeExpression:
		return c.infix(n.MultiplicativeExpression, n.Token, n.CastExpression)
	case *cc.AdditiveExpression:
		return c.infix(n.AdditiveExpression, n.Token, n.MultiplicativeExpression)
	case *cc.ShiftExpression:
		return c.infix(n.ShiftExpression, n.Token, n.AdditiveExpression)
	case *cc.RelationalExpression:
		return c.infix(n.RelationalExpression, n.Token, n.ShiftExpression)
	case *cc.EqualityExpression:
		return c.infix(n.EqualityExpression, n.Token, n.RelationalExpression)
	case *cc.AndExpression:
		return c.infix(n.AndExpression, n.Token, n.EqualityExpression)
	case *cc.ExclusiveOrExpression:
		return c.infix(n.ExclusiveOrExpression, n.Token, n.AndExpression)
	case *cc.InclusiveOrExpression:
		return c.infix(n.InclusiveOrExpression, n.Token, n.ExclusiveOrExpression)
	case *cc.LogicalAndExpression:
		return c.infix(n.LogicalAndExpression, n.Token, n.InclusiveOrExpression)
	case *cc.LogicalOrExpression:
		return c.infix(n.LogicalOrExpression, n.Token, n.LogicalAndExpression)
	case *cc.AssignmentExpression:
		return c.assignment(n, true)
	case *cc.ConditionalExpression:
		return c.conditional(n, c.expression)
	case *cc.ConstantExpression:
		return c.expression(n.ConditionalExpression)
	case *cc.ExpressionList:
		return c.list(n, c.expression)
	}
	syntax.Unsupported(*syntax.At(n), "this expression")
	return nil
}

// effect lowers an expression whose value is not used. That tells a call which exists for its effects.
func (c *checker) effect(n cc.ExpressionNode) *ir.Expr {
	switch n := n.(type) {
	case *cc.PrimaryExpression:
		if n.Case == cc.PrimaryExpressionExpr {
			return c.effect(n.ExpressionList)
		}
	case *cc.PostfixExpression:
		if n.Case == cc.PostfixExpressionCall {
			return c.discard(c.call(n, false))
		}
	case *cc.AssignmentExpression:
		return c.discard(c.assignment(n, false))
	case *cc.ConditionalExpression:
		if n.ExpressionList != nil {
			return c.conditional(n, c.effect)
		}
	case *cc.LogicalAndExpression:
		pos := syntax.At(n.Token)
		return node(ir.Choose, ir.Basic(ir.Void), pos, c.truth(c.expression(n.LogicalAndExpression)), c.effect(n.InclusiveOrExpression), nothing(pos))
	case *cc.LogicalOrExpression:
		pos := syntax.At(n.Token)
		return node(ir.Choose, ir.Basic(ir.Void), pos, c.truth(c.expression(n.LogicalOrExpression)), nothing(pos), c.effect(n.LogicalAndExpression))
	case *cc.ExpressionList:
		return c.list(n, c.effect)
	}
	return c.discard(c.expression(n))
}

func (c *checker) list(l *cc.ExpressionList, last func(cc.ExpressionNode) *ir.Expr) *ir.Expr {
	var parts []*ir.Expr
	for ; l.ExpressionList != nil; l = l.ExpressionList {
		parts = append(parts, c.effect(l.AssignmentExpression))
	}
	return sequence(append(parts, c.value(last(l.AssignmentExpression)))...)
}

func (c *checker) conditional(n *cc.ConditionalExpression, branch func(cc.ExpressionNode) *ir.Expr) *ir.Expr {
	pos, condition := syntax.At(n.Token), c.value(c.expression(n.LogicalOrExpression))
	if n.ExpressionList == nil { // GNU C's x ?: y
		saved := variable(c.local("", condition.Type, pos), pos)
		return c.choose(pos, c.truth(node(ir.Assign, saved.Type, pos, saved, condition)), saved, c.value(branch(n.ConditionalExpression)))
	}
	return c.choose(pos, c.truth(condition), c.value(branch(n.ExpressionList)), c.value(branch(n.ConditionalExpression)))
}

func (c *checker) primary(n *cc.PrimaryExpression) *ir.Expr {
	if n.Case == cc.PrimaryExpressionGeneric {
		syntax.Unsupported(*syntax.At(n), "_Generic")
	}
	pos, text := syntax.At(n.Token), n.Token.SrcStr()
	switch n.Case {
	case cc.PrimaryExpressionIdent:
		return c.name(pos, text, ir.Basic(ir.Int32))
	case cc.PrimaryExpressionInt, cc.PrimaryExpressionFloat:
		return c.number(pos, text)
	case cc.PrimaryExpressionChar, cc.PrimaryExpressionLChar:
		return character(pos, text)
	case cc.PrimaryExpressionString:
		return c.stringLiteral(pos, text)
	case cc.PrimaryExpressionExpr:
		return c.expression(n.ExpressionList)
	case cc.PrimaryExpressionStmt:
		return c.statementExpression(pos, n.CompoundStatement)
	}
	syntax.Unsupported(*pos, "wide string")
	return nil
}

// identifier returns the name that n consists of, or "".
func identifier(n cc.ExpressionNode) string {
	p, ok := n.(*cc.PrimaryExpression)
	switch {
	case ok && p.Case == cc.PrimaryExpressionExpr:
		return identifier(p.ExpressionList)
	case ok && p.Case == cc.PrimaryExpressionIdent:
		return p.Token.SrcStr()
	}
	return ""
}

// name looks up an identifier. In bare statements, one that is free becomes a global of type t.
func (c *checker) name(pos *syntax.Position, name string, t *ir.Type) *ir.Expr {
	found, ok := c.resolve(name)
	switch {
	case found.variable != nil:
		if found.variable.Traits.Has(ir.Weak) {
			syntax.Unsupported(*pos, "the weak variable "+name)
		}
		return qualify(variable(found.variable, pos), found.variable.Qualifiers)
	case found.constant != nil:
		return integer(found.constant.Type.Kind, found.constant.Int, pos)
	case found.function != nil:
		return c.designator(pos, found.function)
	case name == "__func__" && c.function != nil:
		return c.stringLiteral(pos, strconv.Quote(c.function.Name))
	case ok || !c.bare || len(c.source.Missing) > 0:
		c.undeclared(pos, name)
	}
	free := c.global(name, t, pos)
	c.file.set(name, symbol{variable: free})
	return variable(free, pos)
}

// qualify gives a new lvalue its qualifiers.
func qualify(e *ir.Expr, q ir.Qualifiers) *ir.Expr {
	if q.Atomic {
		syntax.Unsupported(*e.Pos, "atomic object")
	}
	if q.Volatile {
		e.Volatile, e.Effects = true, true
	}
	return e
}

func (c *checker) postfix(n *cc.PostfixExpression) *ir.Expr {
	pos := syntax.At(n.Token)
	switch n.Case {
	case cc.PostfixExpressionCall:
		return c.call(n, true)
	case cc.PostfixExpressionIndex:
		return c.index(pos, n)
	case cc.PostfixExpressionComplit:
		return c.compoundLiteral(pos, c.typeName(n.TypeName), &cc.Initializer{Case: cc.InitializerInitList, Token: n.Token3, InitializerList: n.InitializerList})
	case cc.PostfixExpressionSelect:
		return c.field(pos, c.expression(n.PostfixExpression), n.Token2.SrcStr())
	case cc.PostfixExpressionPSelect:
		return c.field(pos, c.deref(pos, c.expression(n.PostfixExpression)), n.Token2.SrcStr())
	}
	return c.update(pos, n.Token.SrcStr()[1:], c.expression(n.PostfixExpression), integer(ir.Int32, 1, pos), true)
}

func (c *checker) index(pos *syntax.Position, n *cc.PostfixExpression) *ir.Expr {
	var x *ir.Expr
	if name := identifier(n.PostfixExpression); name != "" {
		x = c.name(syntax.At(n.PostfixExpression), name, ir.ArrayOf(ir.Basic(ir.Int32), ir.Open))
	} else {
		x = c.expression(n.PostfixExpression)
	}
	index := c.expression(n.ExpressionList)
	if x.Type.Kind.IsInteger() && !index.Type.Kind.IsInteger() {
		x, index = index, x
	}
	element := c.advance(pos, c.first(x), index)
	if x.Type.Kind == ir.Array && !isTrailing(x) {
		element.Int = x.Type.Len
	}
	return c.deref(pos, element)
}

// first is value for what is indexed. An array that is accessed must not lie just past another.
func (c *checker) first(x *ir.Expr) *ir.Expr {
	if x.Type.Kind == ir.Array {
		return addressOf(x.Pos, x, x.Type.Elem)
	}
	return c.value(x)
}

// isTrailing reports whether an array ends a struct behind a pointer, or lies in
// a union. Programs use such arrays beyond their lengths, and compilers let them.
func isTrailing(array *ir.Expr) bool {
	if array.Op != ir.Member {
		return false
	}
	whole := array.Args[0].Type
	return whole.Union || array.Root() == nil && array.Int >= whole.Fields[len(whole.Fields)-1].Offset
}

func (c *checker) field(pos *syntax.Position, x *ir.Expr, name string) *ir.Expr {
	path := fieldPath(pos, x.Type, name)
	x = c.inMemory(x)
	for _, i := range path {
		f := x.Type.Fields[i]
		if f.Width > 0 {
			return c.bitField(pos, x, f)
		}
		x = qualify(member(x, f.Type, f.Offset), f.Qualifiers)
	}
	return x
}

func (c *checker) cast(n *cc.CastExpression) *ir.Expr {
	t := c.typeName(n.TypeName).typ
	if t.Kind == ir.Void {
		return c.effect(n.CastExpression)
	}
	e := c.convert(c.expression(n.CastExpression), t)
	if e.Type.Kind == ir.Pointer && e.Type.Pointee != t.Pointee || e.IsLvalue() || c.bitFields[e].unit != nil {
		return node(ir.Comma, t, e.Pos, e)
	}
	return e
}

func (c *checker) compoundLiteral(pos *syntax.Position, q qualified, value *cc.Initializer) *ir.Expr {
	if c.function == nil {
		v := c.global(c.unusedName("(literal)"), q.typ, pos)
		v.Static, v.Defined, v.ReadOnly = true, true, q.Const
		c.initializeGlobal(v, value)
		return variable(v, pos)
	}
	initials := c.initializer(&q.typ, value)
	requireSize(pos, "a compound literal", q.typ)
	v := c.local("", q.typ, pos)
	e := node(ir.Block, ir.Basic(ir.Void), pos, nothing(pos))
	e.Body = append([]*ir.Stmt{{Kind: ir.Declare, Pos: pos, Var: v, Zeroed: true}}, c.initializeAll(v, initials)...)
	return after(v, e)
}

func (c *checker) unary(n *cc.UnaryExpression) *ir.Expr {
	pos := syntax.At(n.Token)
	switch n.Case {
	case cc.UnaryExpressionInc, cc.UnaryExpressionDec:
		return c.update(pos, n.Token.SrcStr()[1:], c.expression(n.UnaryExpression), integer(ir.Int32, 1, pos), false)
	case cc.UnaryExpressionSizeofExpr:
		return sizeOf(pos, c.expression(n.UnaryExpression).Type)
	case cc.UnaryExpressionSizeofType:
		return sizeOf(pos, c.typeName(n.TypeName).typ)
	case cc.UnaryExpressionAlignofType:
		t := c.typeName(n.TypeName).typ
		sizeOf(pos, t)
		return integer(ir.Uint64, t.Align(), pos)
	case cc.UnaryExpressionAddrof:
		return c.address(pos, c.expression(n.CastExpression))
	case cc.UnaryExpressionDeref:
		return c.deref(pos, c.expression(n.CastExpression))
	case cc.UnaryExpressionPlus:
		return sequenceIfLvalue(c.promote(c.arithmetic(c.expression(n.CastExpression))))
	case cc.UnaryExpressionMinus:
		_, x := c.exactly("-", integer(ir.Int32, 0, pos), c.arithmetic(c.expression(n.CastExpression)))
		return c.operate(ir.Neg, pos, c.promote(x))
	case cc.UnaryExpressionCpl:
		x := c.promote(c.integral(c.expression(n.CastExpression)))
		return node(ir.Complement, x.Type, pos, x)
	case cc.UnaryExpressionNot:
		return c.promote(node(ir.Not, ir.Basic(ir.Bool), pos, c.truth(c.expression(n.CastExpression))))
	}
	syntax.Unsupported(*pos, n.Token.SrcStr())
	return nil
}

func sizeOf(pos *syntax.Position, t *ir.Type) *ir.Expr {
	if t.Size() == 0 && (!t.Complete || t.Kind == ir.Function) {
		syntax.Unsupported(*pos, "sizeof "+t.String())
	}
	return integer(ir.Uint64, t.Size(), pos)
}

// sequenceIfLvalue keeps the value of e, and takes away its address.
func sequenceIfLvalue(e *ir.Expr) *ir.Expr {
	if e.IsLvalue() {
		return sequence(e)
	}
	return e
}

func (c *checker) address(pos *syntax.Position, x *ir.Expr) *ir.Expr {
	switch {
	case x.Type.Kind == ir.Function:
		return x.Args[0]
	case !x.IsLvalue():
		syntax.Fail(*pos, "this has no address")
	}
	return addressOf(pos, unaccessed(x), x.Type)
}

// unaccessed returns an lvalue of which only the address is wanted. Each of its indices may then be
// just past its array, as in &a[n], m[rows] and &m[rows][0].
func unaccessed(x *ir.Expr) *ir.Expr {
	if x.Op != ir.Member && x.Op != ir.Deref && x.Op != ir.Advance && x.Op != ir.Address ||
		x.Op != ir.Member && x.Op != ir.Address && x.Args[0].IsLvalue() { // a pointer is read there
		return x
	}
	e := *x
	e.Args = slices.Concat([]*ir.Expr{unaccessed(x.Args[0])}, x.Args[1:])
	if e.Op == ir.Advance && e.Int > 0 {
		e.Int++
	}
	return &e
}

func addressOf(pos *syntax.Position, x *ir.Expr, elem *ir.Type) *ir.Expr {
	t := ir.PointerTo(elem)
	if root := x.Root(); root != nil {
		t.Pointee.Const, root.Exposed = root.ReadOnly, root.Exposed || x.Op == ir.Variable && root.Type.Kind.IsScalar()
	}
	e, whole := node(ir.Address, t, pos, x), x
	for whole.Op == ir.Member {
		whole = whole.Args[0]
	}
	t.Pointee.Volatile, e.Effects = x.Volatile, whole.Op == ir.Deref && whole.Args[0].Effects
	return e
}

func (c *checker) deref(pos *syntax.Position, pointer *ir.Expr) *ir.Expr {
	pointer = c.pointer(c.value(pointer))
	return qualify(node(ir.Deref, pointer.Type.Elem, pos, pointer), pointer.Type.Pointee)
}

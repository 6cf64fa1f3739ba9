package lower

import (
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// noteContract arranges for the clauses before a declaration to be read, once all names are known.
func (c *checker) noteContract(f *function, d declared) {
	var assigns []*syntax.Clause
	for _, clause := range c.source.Clauses {
		switch {
		case c.function != nil || clause.Pos.Filename != d.pos.Filename || d.pos.Line < clause.First || d.pos.Line > clause.Last || c.taken[clause]:
			continue
		case clause.Assigns:
			assigns = append(assigns, clause)
		default:
			c.late = append(c.late, func() { f.Requires = append(f.Requires, c.contract(f.Func, d.params, clause)) })
		}
		c.taken[clause] = true
	}
	if assigns != nil && !c.defined[f.Name] {
		c.late = append(c.late, func() {
			if contract := c.contract(f.Func, d.params, assigns...); contract.Fault == nil && !f.Variadic && !f.typ.Variadic {
				f.Assigns = contract
			}
		})
	}
}

// assume makes each assumption a precondition of the functions that have its names.
func (c *checker) assume() *syntax.Error {
	for _, clause := range c.source.Clauses {
		if clause.Pos.Filename != syntax.AssumeFile {
			continue
		}
		if clause.Fault != nil {
			return clause.Fault
		}
		for _, f := range c.program.Funcs {
			if !f.Defined || f.Library || f.Fault != nil {
				continue
			}
			switch contract := c.contract(f, nil, clause); {
			case contract.Fault == nil:
				f.Requires = append(f.Requires, contract)
			case f.Misfits == nil:
				f.Misfits = map[string]string{clause.Text: contract.Fault.Message}
			default:
				f.Misfits[clause.Text] = contract.Fault.Message
			}
		}
	}
	return nil
}

// contract makes a function of some clauses, with the parameters of f under the names that a declaration gives them.
func (c *checker) contract(f *ir.Func, params []declared, clauses ...*syntax.Clause) *ir.Func {
	out := &ir.Func{Name: "the contract of " + f.Name, Pos: &clauses[0].Pos, Result: ir.Basic(ir.Bool), Defined: true}
	if f.Defined {
		params = slices.Clone(params[:min(len(params), len(f.Params))])
		for i, v := range f.Params {
			if i == len(params) {
				params = append(params, declared{name: v.Name, pos: v.Pos})
			}
			params[i].typ = v.Type
		}
	}
	var texts []string
	for _, clause := range clauses {
		texts = append(texts, clause.Text)
	}
	out.Text = strings.Join(texts, ", ")
	fault := c.attempt(func() {
		c.scope, c.body = &scope{outer: c.file}, body{function: out, exact: true}
		c.parameters(params, nil)
		for _, clause := range clauses {
			out.Body = append(out.Body, c.clause(clause)...)
		}
	})
	if fault != nil {
		if out.Fault, out.Body = fault, nil; strings.HasPrefix(fault.Pos.Filename, "<") {
			out.Fault = &syntax.Error{Pos: *out.Pos, Message: fault.Message, Unsupported: true}
		}
	}
	return out
}

func (c *checker) clause(clause *syntax.Clause) []*ir.Stmt {
	switch {
	case clause.Fault != nil:
		panic(clause.Fault)
	case clause.Expression == nil:
		return nil
	case clause.Assigns:
		c.function.Result = ir.Basic(ir.Void)
		return []*ir.Stmt{evaluate(c.effect(clause.Expression))}
	}
	e := c.truth(c.expression(clause.Expression))
	e.Walk(func(part *ir.Expr) {
		if part.Op == ir.Call && (!part.Func.Defined || !part.Func.Library) || part.Op == ir.Print || part.Op == ir.Exit {
			syntax.Unsupported(clause.Pos, "call in a precondition")
		}
	})
	return []*ir.Stmt{{Kind: ir.Return, Pos: &clause.Pos, X: e}}
}

// exactly widens the integer operands of an operator in a contract, where C would let the result wrap or overflow.
func (c *checker) exactly(operator string, x, y *ir.Expr) (left, right *ir.Expr) {
	natural := func(e *ir.Expr) bool { return !e.Type.Kind.IsSigned() || isInteger(e) && e.Int >= 0 }
	if !c.exact || !x.Type.Kind.IsInteger() || !y.Type.Kind.IsInteger() ||
		natural(x) && natural(y) && !slices.Contains([]string{"+", "-", "*", "<<"}, operator) {
		return x, y
	}
	widen := func(e *ir.Expr) *ir.Expr {
		if e.Type.Kind != ir.Uint64 || isInteger(e) && e.Int >= 0 {
			return c.convert(e, ir.Basic(ir.Int64))
		}
		return &ir.Expr{Op: ir.Widen, Effects: e.Effects, Type: ir.Basic(ir.Int64), Pos: e.Pos, Args: []*ir.Expr{e}}
	}
	return widen(x), widen(y)
}

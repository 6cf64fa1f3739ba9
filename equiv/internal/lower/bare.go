package lower

import (
	"slices"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// bareStatements makes a function of the top level. Its free names are globals
// of type int. So are its own variables, if it has no result to compare.
func (c *checker) bareStatements(block *cc.CompoundStatement) {
	pos := &syntax.Position{Filename: c.source.Name, Line: 1, Column: 1}
	f := &ir.Func{Name: ir.Bare, Pos: pos, Result: ir.Basic(ir.Void), Defined: true}
	c.program.Funcs = append(c.program.Funcs, f)
	for list := block.BlockItemList; list != nil; list = list.BlockItemList {
		if list.BlockItem.Case == cc.BlockItemFuncDef {
			c.noteDefinition(list.BlockItem.Declarator)
		}
	}
	fault := c.attempt(func() {
		c.requireNoPragma(pos, syntax.BareFunction)
		c.open()
		c.body = body{function: f, bare: true, labels: map[string]*label{}}
		for list := block.BlockItemList; list != nil; list = list.BlockItemList {
			f.Body = append(f.Body, c.bareItem(list.BlockItem)...)
		}
		if len(c.returns) == 0 {
			c.exportVariables(f)
		} else {
			c.unifyResults(f)
		}
		c.finishJumps()
	})
	if fault != nil {
		f.Origin, f.Body = ir.Origin{Fault: fault}, nil
	}
}

// bareItem reads functions, and what headers declare, as if outside the statements.
func (c *checker) bareItem(item *cc.BlockItem) []*ir.Stmt {
	inHeader := item.Declaration != nil && syntax.At(item.Declaration).Filename != c.source.Name
	if item.Case != cc.BlockItemFuncDef && !inHeader {
		return c.item(item)
	}
	scope, statements := c.scope, c.body
	if c.body = (body{}); inHeader {
		c.scope = c.file
		c.outerDeclaration(item.Declaration)
	} else {
		c.definition(&cc.FunctionDefinition{
			DeclarationSpecifiers: item.DeclarationSpecifiers, Declarator: item.Declarator, CompoundStatement: item.CompoundStatement,
		})
	}
	c.scope, c.body = scope, statements
	return nil
}

// unifyResults gives f the widest type of its returns.
func (c *checker) unifyResults(f *ir.Func) {
	for _, free := range c.program.Globals {
		free.Static = free.Static || !free.Defined && free.Pos.Filename == c.source.Name // a name that one file alone assigns is a temporary
	}
	f.Result = c.returns[0].X.Type
	for _, r := range c.returns {
		if f.Result.Kind.IsArithmetic() && r.X.Type.Kind.IsArithmetic() {
			f.Result = common(f.Result, r.X.Type)
		}
	}
	if f.Result.Kind.IsInteger() && f.Result.Kind != ir.Uint64 {
		f.Result = ir.Basic(ir.Int64)
	} else if f.Result.Kind.IsFloating() {
		f.Result = ir.Basic(ir.Double)
	}
	for _, r := range c.returns {
		r.X = c.convert(r.X, f.Result)
	}
}

// exportVariables ends f by copying its outermost variables to globals. They
// start as zero, so that the copy is defined.
func (c *checker) exportVariables(f *ir.Func) {
	temporary := !c.isData(f)
	for _, s := range f.Body {
		v := s.Var
		if v == nil || c.scope.names[v.Name].variable != v {
			continue
		}
		if v.Type.Holds(ir.Pointer) {
			if !c.source.HasStatements() {
				syntax.Unsupported(*v.Pos, "pointer in a file that has only declarations")
			}
			continue
		}
		global := c.file.names[v.Name].variable
		if global == nil {
			global = c.global(v.Name, v.Type, v.Pos)
			global.Static = temporary
		}
		if !global.Type.Same(v.Type) || global.ReadOnly {
			syntax.Fail(*v.Pos, "%s is declared twice", v.Name)
		}
		whole := ir.Wrapped(v.Type)
		from := c.value(member(variable(v, v.Pos), whole, 0))
		s.Zeroed = true
		f.Body = append(f.Body, evaluate(node(ir.Assign, whole, v.Pos, member(variable(global, v.Pos), whole, 0), from)))
	}
}

// isData reports whether bare statements would also do as a file of globals, which other files may use.
func (c *checker) isData(f *ir.Func) bool {
	return !c.source.HasStatements() && !slices.ContainsFunc(f.Body, func(s *ir.Stmt) bool {
		return s.X != nil && (s.X.Op != ir.Assign || syntax.Catch(func() { requireStatic(s.X.Args[1]) }) != nil)
	})
}

// Package lower checks the names and types of a C file and turns it into the
// typed form of package ir.
package lower

import (
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A symbol is what a name stands for: one of these.
type symbol struct {
	variable *ir.Var
	function *ir.Func
	typedef  *ir.Type
	constant *ir.Expr
	standard bool // the file may declare the name anew
}

type scope struct {
	outer *scope
	names map[string]symbol
	tags  map[string]*ir.Type
}

type checker struct {
	program  *ir.Program
	scope    *scope
	file     *scope
	function *ir.Func
	loops    int // around the present statement
	switches int
	sites    int64

	defined  map[string]bool     // the functions that have a body in the file
	unknown  map[*ir.Func]bool   // functions whose parameters no declaration has given
	literals map[string]*ir.Var  // by their text
	library  map[string]*ir.Func // the library functions lowered so far
	late     []func()            // checks that need the whole file

	bare    bool       // the statements stand outside any function
	returns []*ir.Stmt // of the bare statements
}

// Read parses and checks a file.
func Read(name, text string) (program *ir.Program, err error) {
	defer syntax.Catch(&err)
	c := &checker{
		program: &ir.Program{}, defined: map[string]bool{}, unknown: map[*ir.Func]bool{},
		literals: map[string]*ir.Var{}, library: map[string]*ir.Func{},
	}
	c.open()
	c.file = c.scope
	file := syntax.Parse(name, text, c.holds)
	c.program.Includes = file.Includes
	c.topLevel(file.Items)
	for _, check := range c.late {
		check()
	}
	markWritten(c.program)
	return c.program, nil
}

func (c *checker) holds(condition *syntax.Tree) bool {
	return c.constant(c.tree(condition)) != 0
}

func (c *checker) open() {
	c.scope = &scope{outer: c.scope}
}

func (c *checker) close() { c.scope = c.scope.outer }

func (c *checker) lookup(name string) (symbol, bool) {
	for s := c.scope; s != nil; s = s.outer {
		if found, ok := s.names[name]; ok {
			return found, true
		}
	}
	return symbol{}, false
}

func (s *scope) set(name string, meaning symbol) {
	if s.names == nil {
		s.names = map[string]symbol{}
	}
	s.names[name] = meaning
}

func (c *checker) bind(pos syntax.Position, name string, meaning symbol) {
	earlier, taken := c.scope.names[name]
	repeated := earlier.typedef != nil && meaning.typedef != nil && earlier.typedef.Same(meaning.typedef)
	if taken && !earlier.standard && !repeated && !c.bare {
		syntax.Fail(pos, "%s is declared twice", name)
	}
	meaning.standard = pos.Filename == syntax.HeaderName
	c.scope.set(name, meaning)
}

func (c *checker) topLevel(items []*syntax.Statement) {
	bare := false
	for _, item := range items {
		if d := item.Declaration; d == nil {
			bare = bare || *item != syntax.Statement{Pos: item.Pos}
		} else if d.Body != nil && len(d.Names) == 1 {
			c.defined[declaredName(d.Names[0].Declarator)] = true
		}
	}
	// A file of declarations alone is bare statements too: there is nothing else to compare.
	if bare || len(c.defined) == 0 && items[len(items)-1].Pos.Filename != syntax.HeaderName {
		c.bareStatements(items)
		return
	}
	for _, item := range items {
		if item.Declaration != nil {
			c.declaration(item.Pos, item.Declaration)
		}
	}
}

// bareStatements makes a function of the top level. Its free names are globals
// of type int. So are its own variables, if it has no result to compare.
func (c *checker) bareStatements(items []*syntax.Statement) {
	f := &ir.Func{Name: ir.Bare, Pos: &items[len(items)-1].Pos, Result: ir.Basic(ir.Void), Defined: true}
	c.program.Funcs = append(c.program.Funcs, f)
	c.open()
	for _, item := range items {
		c.function, c.bare = f, true
		f.Body = append(f.Body, c.statement(item)...)
	}
	if len(c.returns) == 0 {
		c.exportVariables(f)
		return
	}
	for _, free := range c.program.Globals {
		free.Static = free.Static || !free.Defined // a name that one file alone assigns is a temporary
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
	for _, s := range f.Body {
		v := s.Var
		if v == nil || c.scope.names[v.Name].variable != v || v.Type.Holds(ir.Pointer) {
			continue
		}
		global := c.file.names[v.Name].variable
		if global == nil {
			global = c.global(v.Name, v.Type, v.Pos)
			global.Static = true
		}
		if !global.Type.Same(v.Type) || global.ReadOnly {
			syntax.Fail(*v.Pos, "%s is declared twice", v.Name)
		}
		whole := &ir.Type{Kind: ir.Struct}
		whole.AddField(v.Name, v.Type)
		from := c.value(member(variable(v, v.Pos), whole, 0))
		s.Zeroed = true
		f.Body = append(f.Body, evaluate(node(ir.Assign, whole, v.Pos, member(variable(global, v.Pos), whole, 0), from)))
	}
}

func (c *checker) global(name string, t *ir.Type, pos *syntax.Position) *ir.Var {
	v := &ir.Var{Name: name, Type: t, Pos: pos, Global: true, Index: len(c.program.Globals)}
	c.program.Globals = append(c.program.Globals, v)
	return v
}

func (c *checker) local(name string, t *ir.Type, pos *syntax.Position) *ir.Var {
	if c.function == nil {
		syntax.Fail(*pos, "expected a constant")
	}
	v := &ir.Var{Name: name, Type: t, Pos: pos, Index: len(c.function.Vars)}
	c.function.Vars = append(c.function.Vars, v)
	return v
}

// markWritten finds the variables that are assigned, or whose address is put
// to any use but an access on the spot.
func markWritten(p *ir.Program) {
	accessed := map[*ir.Expr]bool{}
	visit := func(e *ir.Expr) {
		switch {
		case e.Op == ir.Deref:
			base := e.Args[0]
			for base.Op == ir.Advance {
				base = base.Args[0]
			}
			if base.Op == ir.Address {
				accessed[base] = true
			}
		case e.Op == ir.Assign || e.Op == ir.Update || e.Op == ir.Address && !accessed[e]:
			if root := e.Args[0].Root(); root != nil {
				root.Written = true
			}
		}
	}
	for _, f := range p.Funcs {
		ir.Walk(f.Body, visit)
	}
	for _, g := range p.Globals {
		for _, initial := range g.Init {
			initial.Value.Walk(visit)
		}
	}
}

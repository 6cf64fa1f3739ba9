// Package lower checks the names and types of a parsed C file and turns it into
// the typed form of package ir.
//
// Each declaration and each function body is read on its own. One that is at
// fault, or has a construct with no meaning here, leaves its error on the names
// that it declares, and so reaches only the code that uses them.
package lower

import (
	"strings"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// Options choose among the meanings of C.
type Options struct {
	syntax.Config
	// Strict defines a left shift into or past the sign bit, as compilers do, and makes restrict a trait.
	Strict bool
}

// A symbol is what a name stands for: one of these.
type symbol struct {
	variable *ir.Var
	function *function
	typedef  *qualified
	constant *ir.Expr
	fault    *syntax.Error
}

// A function is one as it has been declared so far.
type function struct {
	*ir.Func
	typ      *ir.Type
	pointed  bool      // its address is taken
	promoted ir.Traits // see promotions
}

type scope struct {
	outer *scope
	names map[string]symbol
	tags  map[string]*ir.Type
}

// A unit is what the checkers of a file and of the library share.
type unit struct {
	program  *ir.Program
	options  Options
	sites    int64
	literals map[string]*ir.Var   // by their text
	library  map[string]*function // the library's functions that have been asked for
	late     []func()             // work that needs the whole file
}

type checker struct {
	*unit
	source *syntax.File
	scope  *scope
	file   *scope
	body

	defined   map[string]bool         // the functions that have a body in the file
	taken     map[*syntax.Clause]bool // the clauses that have found their functions
	bitFields map[*ir.Expr]bitField
	tests     map[*ir.Expr]*ir.Expr // for the results of isdigit and its kin, whether they are not zero
	skipped   []cc.Node             // the declarations that were not understood
	types     ir.Matcher
}

// Read parses and checks a file.
func Read(name, text string, options Options) (*ir.Program, error) {
	source, fault := syntax.Parse(name, text, options.Config)
	if fault != nil {
		return nil, fault
	}
	u := &unit{program: &ir.Program{Missing: source.Missing}, options: options, literals: map[string]*ir.Var{}, library: map[string]*function{}}
	c := u.newChecker(source)
	for _, d := range source.Declarations {
		if d.FunctionDefinition != nil {
			c.noteDefinition(d.FunctionDefinition.Declarator)
		}
	}
	for _, d := range source.Declarations {
		switch {
		case d.FunctionDefinition != nil:
			c.definition(d.FunctionDefinition)
		case d.Declaration != nil:
			c.outerDeclaration(d.Declaration)
		case d.AsmStatement != nil:
			c.skip(d)
		}
	}
	if source.Bare != nil {
		c.bareStatements(source.Bare)
	}
	if fault := c.assume(); fault != nil {
		return nil, fault
	}
	for i := 0; i < len(u.late); i++ {
		u.late[i]()
	}
	c.exposeSkipped()
	c.markPromotions()
	c.doubt()
	markUses(c.program)
	return c.program, nil
}

func (u *unit) newChecker(source *syntax.File) *checker {
	c := &checker{
		unit: u, source: source, defined: map[string]bool{}, taken: map[*syntax.Clause]bool{},
		bitFields: map[*ir.Expr]bitField{}, tests: map[*ir.Expr]*ir.Expr{},
	}
	c.open()
	c.file = c.scope
	return c
}

// noteDefinition keeps the library's model of a function from hiding the file's own.
func (c *checker) noteDefinition(d *cc.Declarator) {
	if !c.source.IsSystem(syntax.At(d)) {
		c.defined[d.Name()] = true
	}
}

func (c *checker) open() { c.scope = &scope{outer: c.scope} }

func (c *checker) close() { c.scope = c.scope.outer }

func (c *checker) lookup(name string) (symbol, bool) {
	for s := c.scope; s != nil; s = s.outer {
		if found, ok := s.names[name]; ok {
			return found, true
		}
	}
	return symbol{}, false
}

// resolve is lookup for a use, which fails if the declaration did.
func (c *checker) resolve(name string) (symbol, bool) {
	found, ok := c.lookup(name)
	if found.fault != nil {
		panic(found.fault)
	}
	return found, ok
}

func (s *scope) set(name string, meaning symbol) {
	if s.names == nil {
		s.names = map[string]symbol{}
	}
	s.names[name] = meaning
}

func (c *checker) bind(pos *syntax.Position, name string, meaning symbol) {
	if earlier, taken := c.scope.names[name]; taken && (earlier.typedef == nil || meaning.typedef == nil && c.scope != c.file) && !c.bare {
		syntax.Fail(*pos, "%s is declared twice", name)
	}
	c.scope.set(name, meaning)
}

func (c *checker) global(name string, t *ir.Type, pos *syntax.Position) *ir.Var {
	v := &ir.Var{Name: name, Type: t, Pos: pos, Global: true}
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

// undeclared fails at a name that is not known. A missing header might have declared it.
func (c *checker) undeclared(pos *syntax.Position, name string) {
	if len(c.source.Missing) > 0 {
		panic(c.lack(pos, name+" is not declared"))
	}
	syntax.Fail(*pos, "%s is not declared", name)
}

// lack returns a fault that a missing header may be to blame for.
func (c *checker) lack(pos *syntax.Position, problem string) *syntax.Error {
	return &syntax.Error{Pos: *pos, Message: problem + ", and " + strings.Join(c.source.Missing, ", ") + " was not found", Unsupported: true}
}

// markUses finds the variables that are assigned, or whose address is put
// to any use but an access on the spot.
func markUses(p *ir.Program) {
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
				root.Written, root.Exposed = true, root.Exposed || e.Op == ir.Address
			}
		}
	}
	for _, f := range p.Funcs {
		if ir.Walk(f.Body, visit); f.Assigns != nil {
			ir.Walk(f.Assigns.Body, visit)
		}
	}
	for _, g := range p.Globals {
		for _, initial := range g.Init {
			initial.Value.Walk(visit)
		}
	}
}

package lower

import (
	_ "embed"
	"math/big"
	"slices"
	"strings"
	"sync"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/scalar"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// librarySource defines the standard functions that C can express, one to a line.
//
//go:embed library.h
var librarySource string

// standardNames are functions of the C library that have no model, and that a
// file may declare by itself. No result is invented for them.
//
//go:embed library.txt
var standardNames string

var standardList = sync.OnceValue(func() []string { return strings.Fields(standardNames) })

// hasWideResult tells more of them, whose results compilers know not to be int even without a declaration.
func hasWideResult(name string) bool {
	return slices.Contains([]string{"aligned_alloc", "fwrite", "towlower", "towupper"}, name)
}

func isStandard(name string) bool {
	return slices.Contains(standardList(), name) || hasWideResult(name)
}

func libraryLine(name string) string {
	for line := range strings.Lines(librarySource) {
		if head, _, _ := strings.Cut(line, "("); strings.HasSuffix(head, " "+name) || strings.HasSuffix(head, "*"+name) {
			return line
		}
	}
	return ""
}

// model returns the library's definition of a function, or nil.
func (c *checker) model(name string) *function { return c.instance(name, nil) }

// instance lowers a line of the library, with T standing for element.
func (c *checker) instance(name string, element *ir.Type) *function {
	if f := c.library[name]; f != nil && (element == nil || f.typ.Fields[0].Type.Elem == element) {
		return f
	}
	line := libraryLine(name)
	if line == "" || element == nil && strings.Contains(line, "T *") {
		return nil
	}
	source := syntax.ParseLibrary("typedef int T; void __first(void) {}\n" + line)
	inner := c.newChecker(source)
	for _, d := range source.Declarations {
		switch {
		case d.Declaration != nil && (d.Declaration.InitDeclaratorList == nil || d.Declaration.InitDeclaratorList.InitDeclarator.Declarator.Name() == name ||
			d.Declaration.InitDeclaratorList.InitDeclarator.Declarator.IsTypename()):
			inner.declaration(d.Declaration)
		case d.FunctionDefinition != nil && d.FunctionDefinition.Declarator.Name() == name:
			if inner.defined[name] = true; element != nil {
				inner.file.set("T", symbol{typedef: &qualified{typ: element}})
			}
			inner.definition(d.FunctionDefinition)
		}
	}
	c.library[name] = inner.file.names[name].function
	return c.library[name]
}

// mathFunction returns the double function of which name is a form.
func mathFunction(name string) (base string, k ir.Kind, ok bool) {
	if scalar.Arity(name) > 0 {
		return name, ir.Double, true
	}
	base, ok = strings.CutSuffix(name, "f")
	return base, ir.Float, ok && scalar.Arity(base) > 0
}

// libraryKinds returns the kinds of the result and the fixed parameters of a function that has a meaning here, or nil.
func (c *checker) libraryKinds(name string) []ir.Kind {
	switch name {
	case "exit":
		return []ir.Kind{ir.Void, ir.Int32}
	case "abort":
		return []ir.Kind{ir.Void}
	case "memcpy", "memmove":
		return []ir.Kind{ir.Pointer, ir.Pointer, ir.Pointer, ir.Uint64}
	case "memset":
		return []ir.Kind{ir.Pointer, ir.Pointer, ir.Int32, ir.Uint64}
	case "printf", "puts":
		return []ir.Kind{ir.Int32, ir.Pointer}
	case "putchar":
		return []ir.Kind{ir.Int32, ir.Int32}
	case "fputc", "putc":
		return []ir.Kind{ir.Int32, ir.Int32, ir.Pointer}
	case "fprintf", "fputs", "sprintf":
		return []ir.Kind{ir.Int32, ir.Pointer, ir.Pointer}
	case "snprintf":
		return []ir.Kind{ir.Int32, ir.Pointer, ir.Uint64, ir.Pointer}
	case "__errno_location", "__error":
		return []ir.Kind{ir.Pointer}
	}
	if base, k, ok := mathFunction(name); ok {
		kinds := slices.Repeat([]ir.Kind{k}, 1+scalar.Arity(base))
		if base == "ldexp" {
			kinds[2] = ir.Int32
		}
		return kinds
	}
	if f := c.model(name); f != nil {
		return kindsOf(f.typ)
	}
	return nil
}

func kindsOf(function *ir.Type) []ir.Kind {
	kinds := []ir.Kind{function.Elem.Kind}
	for _, param := range function.Fields {
		kinds = append(kinds, param.Type.Kind)
	}
	return kinds
}

// requireLibraryType fails if the file declares a function that has a meaning here in a way of its own.
// It may then be another file's, or the library's called wrongly.
func (c *checker) requireLibraryType(pos *syntax.Position, f *function) {
	name, _, renamed := strings.Cut(f.Name, " ")
	if c.defined[name] || c.source.IsSystem(f.Pos) && !renamed {
		return
	}
	kinds := c.libraryKinds(name)
	if kinds != nil && (renamed || kinds[0] != f.Result.Kind ||
		f.typ.Complete && (!slices.Equal(kinds, kindsOf(f.typ)) || f.typ.Variadic != strings.HasSuffix(name, "printf"))) {
		syntax.Unsupported(*pos, name+", which is not declared as the library declares it")
	}
}

// builtin lowers a call of a function that has a meaning here, and returns nil for any other.
func (c *checker) builtin(pos *syntax.Position, name string, list []cc.ExpressionNode, used bool) *ir.Expr {
	plain, intrinsic := strings.CutPrefix(name, "__builtin_")
	if !used {
		if e := c.output(pos, plain, list); e != nil {
			return e
		}
	}
	if intrinsic {
		if e := c.intrinsic(pos, plain, list); e != nil {
			return e
		}
	}
	void := ir.Basic(ir.Void)
	arguments := func(n int) []*ir.Expr {
		arity(pos, name, n, len(list))
		return c.arguments(list)
	}
	switch plain {
	case "exit":
		return node(ir.Exit, void, pos, c.convert(c.convert(arguments(1)[0], ir.Basic(ir.Uint8)), ir.Basic(ir.Int32)))
	case "abort":
		arguments(0)
		return node(ir.Exit, void, pos, integer(ir.Int32, ir.AbortStatus, pos))
	case "memcpy", "memmove", "memset":
		return c.memory(pos, plain, arguments(3), used)
	case "sprintf", "snprintf":
		return c.format(pos, plain == "snprintf", list)
	case "__errno_location", "__error":
		return c.address(pos, variable(c.errno(pos), pos))
	case "alloca", "setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp", "vfork":
		syntax.Unsupported(*pos, "call of "+plain)
	}
	if base, k, ok := mathFunction(plain); ok {
		return c.math(pos, base, k, c.arguments(list))
	}
	f := c.model(name)
	if f == nil && intrinsic {
		f = c.model(plain)
	}
	if f == nil {
		return nil
	}
	e := c.apply(pos, f, c.arguments(list), used)
	if slices.Contains(strings.Fields(characterTests), name) {
		return c.nonzeroIf(pos, name, c.truth(e))
	}
	return e
}

// characterTests are the functions of ctype.h that may give any number but 0 for true.
const characterTests = `isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit`

// nonzeroIf returns 0 unless a test holds, and otherwise a number that only the library knows.
func (c *checker) nonzeroIf(pos *syntax.Position, name string, test *ir.Expr) *ir.Expr {
	name, t := ir.TrueOf+name, ir.Basic(ir.Int32)
	if c.library[name] == nil {
		c.library[name] = &function{Func: &ir.Func{Name: name, Pos: pos, Result: t, Library: true, Pure: true}}
	}
	unknown := &ir.Expr{Op: ir.Call, Type: t, Pos: pos, Func: c.library[name].Func}
	nonzero := node(ir.Choose, t, pos, c.truth(unknown), unknown, integer(ir.Int32, 1, pos))
	e := node(ir.Choose, t, pos, test, nonzero, integer(ir.Int32, 0, pos))
	c.tests[e] = test
	return e
}

// intrinsic lowers those of the compiler's own functions that C cannot express.
func (c *checker) intrinsic(pos *syntax.Position, name string, list []cc.ExpressionNode) *ir.Expr {
	k := ir.Double
	switch name {
	case "expect":
		arity(pos, name, 2, len(list))
		if args := c.arguments(list); !args[1].Effects {
			return sequenceIfLvalue(c.convert(args[0], ir.Basic(ir.Int64)))
		}
	case "prefetch":
		if args := c.arguments(list); len(args) > 0 {
			return c.discard(args[0])
		}
	case "add_overflow", "sub_overflow", "mul_overflow":
		arity(pos, name, 3, len(list))
		return c.checkedArithmetic(pos, name[:3], c.arguments(list))
	case "fpclassify", "isnormal":
		args, least := c.arguments(list), 0x1p-1022
		if len(args) > 0 && args[len(args)-1].Type.Kind == ir.Float {
			least = 0x1p-126
		}
		return c.apply(pos, c.model("__"+name+"_from"), append(args, floatingConstant(ir.Double, least, pos)), true)
	case "inff", "huge_valf", "nanf":
		k = ir.Float
		fallthrough
	case "inf", "huge_val", "nan":
		dividend := 1.0
		if strings.HasPrefix(name, "nan") {
			dividend = 0
		}
		return node(ir.Div, ir.Basic(k), pos, floatingConstant(k, dividend, pos), floatingConstant(k, 0, pos))
	}
	return c.variadic(pos, name, list)
}

func floatingConstant(k ir.Kind, x float64, pos *syntax.Position) *ir.Expr {
	return &ir.Expr{Op: ir.Const, Type: ir.Basic(k), Pos: pos, Float: x, Exact: new(big.Rat).SetFloat64(x)}
}

// checkedArithmetic lowers __builtin_add_overflow and its kin, for operands that the type of the result can hold.
func (c *checker) checkedArithmetic(pos *syntax.Position, operation string, args []*ir.Expr) *ir.Expr {
	t := c.pointer(args[2]).Type.Elem
	fits := func(e *ir.Expr) bool {
		k := c.integral(e).Type.Kind
		return k == t.Kind || k.Bits() < t.Kind.Bits() && (t.Kind.IsSigned() || !k.IsSigned()) ||
			isInteger(e) && t.Kind.Big(t.Kind.Wrap(e.Int)).Cmp(k.Big(e.Int)) == 0
	}
	if !t.Kind.IsInteger() || t.Kind == ir.Bool || !fits(args[0]) || !fits(args[1]) {
		syntax.Unsupported(*pos, "__builtin_"+operation+"_overflow on mixed types")
	}
	return c.apply(pos, c.instance("__checked_"+operation, t), []*ir.Expr{args[2], args[0], args[1]}, true)
}

func (c *checker) errno(pos *syntax.Position) *ir.Var {
	i := slices.IndexFunc(c.program.Globals, func(v *ir.Var) bool { return v.Name == "errno" })
	if i >= 0 {
		return c.program.Globals[i]
	}
	v := c.global("errno", ir.Basic(ir.Int32), pos)
	v.Library = true
	return v
}

func (c *checker) math(pos *syntax.Position, name string, k ir.Kind, args []*ir.Expr) *ir.Expr {
	arity(pos, name, scalar.Arity(name), len(args))
	double := ir.Basic(ir.Double)
	for i, arg := range args {
		through := k
		if name == "ldexp" && i == 1 {
			through = ir.Int32
		}
		args[i] = c.convert(c.convert(arg, ir.Basic(through)), double)
	}
	e := node(ir.Math, double, pos, args...)
	// A library's sinf need not be its sin, rounded.
	if e.Text = name; k == ir.Float && !scalar.IsExact(name) {
		e.Text += scalar.SingleSuffix
	}
	return c.convert(e, ir.Basic(k))
}

// memory lowers memcpy, memmove and memset. Where they work on whole elements,
// they get a function that does so.
func (c *checker) memory(pos *syntax.Position, name string, args []*ir.Expr, used bool) *ir.Expr {
	elements := func(pointer *ir.Expr) *ir.Expr {
		for pointer = c.pointer(uncast(pointer)); pointer.Type.Elem.Kind == ir.Array; {
			pointer = c.value(c.deref(pos, pointer))
		}
		if pointer.Type.Elem.Kind == ir.Void {
			pointer = c.convert(pointer, &ir.Type{Kind: ir.Pointer, Elem: ir.Basic(ir.Uint8), Pointee: pointer.Type.Pointee})
		}
		if q := pointer.Type.Pointee; q.Volatile || q.Atomic {
			syntax.Unsupported(*pos, name+" of a volatile or atomic object")
		}
		return pointer
	}
	if used {
		saved := variable(c.local("", c.pointer(args[0]).Type, pos), pos)
		return unorderedIf(haveEffects(args), node(ir.Assign, saved.Type, pos, saved, args[0]), c.memory(pos, name, []*ir.Expr{saved, args[1], args[2]}, false), saved)
	}
	args[0], args[2] = elements(args[0]), c.convert(args[2], ir.Basic(ir.Uint64))
	to, op := args[0].Type.Elem, ir.Copy
	typed := to.Size() > 0 && to.Size() <= maxValue && !to.IsPunned() && isMultiple(args[2], to.Size())
	if name == "memset" {
		op, args[1] = ir.Fill, c.convert(args[1], ir.Basic(ir.Uint8))
		if to.Kind == ir.Int8 || to.Kind == ir.Uint8 {
			name = "fill_bytes"
		} else {
			typed = typed && isNull(args[1])
		}
	} else {
		args[1] = elements(args[1])
		from := args[1].Type.Elem
		if isInteger(args[2]) && args[2].Int == to.Size() && from.Kind.IsArithmetic() && to.Kind.IsArithmetic() &&
			from.Kind.Bits() == to.Kind.Bits() && from.Kind.IsFloating() != to.Kind.IsFloating() {
			return c.discard(node(ir.Assign, to, pos, c.deref(pos, args[0]), node(ir.Reinterpret, to, pos, c.deref(pos, args[1]))))
		}
		typed = typed && sameWithinFile(from, to)
	}
	e := node(op, ir.Basic(ir.Void), pos, args...)
	if name == "memcpy" {
		e.Text = ir.Disjoint
	}
	if typed {
		e.Func = c.instance(name, to).Func
		c.sites++
		e.Int = c.sites
	}
	return e
}

func isMultiple(e *ir.Expr, size int64) bool {
	return size == 1 || isInteger(e) && e.Int%size == 0 ||
		e.Op == ir.Mul && (isMultiple(e.Args[0], size) || isMultiple(e.Args[1], size))
}

package lower

import (
	_ "embed"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/scalar"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// librarySource defines the standard functions that C can express, one to a line.
//
//go:embed library.h
var librarySource string

func libraryLine(name string) string {
	for line := range strings.Lines(librarySource) {
		if head, _, _ := strings.Cut(line, "("); strings.HasSuffix(head, " "+name) || strings.HasSuffix(head, "*"+name) {
			return line
		}
	}
	return ""
}

// isRefused tells the standard functions that are not pure, and have no model here.
func isRefused(name string) bool {
	return slices.Contains(strings.Fields(`malloc calloc realloc free alloca rand srand random srandom drand48
		time clock getchar getc fgetc gets fgets scanf fscanf sscanf sprintf snprintf fopen fclose fread fwrite
		read write system getenv qsort bsearch setjmp longjmp signal raise atexit perror va_start va_arg`), name)
}

// mathFunction returns the double function of which name is a form.
func mathFunction(name string) (base string, k ir.Kind, ok bool) {
	if scalar.Arity(name) > 0 {
		return name, ir.Double, true
	}
	base, ok = strings.CutSuffix(name, "f")
	return base, ir.Float, ok && scalar.Arity(base) > 0
}

func isBuiltin(name string) bool {
	switch name {
	case "printf", "fprintf", "puts", "fputs", "putchar", "fputc", "putc", "fflush", "exit", "abort", "assert":
		return true
	}
	_, _, isMath := mathFunction(name)
	return isMath || isRefused(name) || libraryLine(name) != ""
}

func (c *checker) builtin(pos *syntax.Position, name string, list []*syntax.Expression) *ir.Expr {
	if isRefused(name) {
		syntax.Unsupported(*pos, "call of "+name)
	}
	if e := c.output(pos, name, list); e != nil {
		return e
	}
	args, void := c.arguments(list), ir.Basic(ir.Void)
	abort := node(ir.Exit, void, pos, integer(ir.Int32, ir.AbortStatus, pos))
	switch name {
	case "exit":
		arity(pos, name, 1, len(args))
		return node(ir.Exit, void, pos, c.convert(c.convert(args[0], ir.Basic(ir.Uint8)), ir.Basic(ir.Int32)))
	case "abort":
		arity(pos, name, 0, len(args))
		return abort
	case "assert":
		arity(pos, name, 1, len(args))
		return node(ir.Choose, void, pos, c.truth(args[0]), nothing(pos), abort)
	case "memcpy", "memmove", "memset":
		arity(pos, name, 3, len(args))
		return c.memory(pos, name, args)
	}
	if base, k, ok := mathFunction(name); ok {
		return c.math(pos, base, k, args)
	}
	return c.apply(pos, c.libraryFunction(name, nil), args)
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

// libraryFunction lowers a line of the library, with T standing for element.
func (c *checker) libraryFunction(name string, element *ir.Type) *ir.Func {
	if f := c.library[name]; f != nil && (element == nil || f.Result.Elem.Same(element)) {
		return f
	}
	inner := &checker{
		program: c.program, sites: c.sites, unknown: c.unknown, literals: c.literals, library: c.library,
	}
	inner.open()
	inner.file = inner.scope
	items := syntax.Parse("<library>", "typedef int T;"+libraryLine(name), nil).Items
	for i, item := range items {
		if i == len(items)-1 && element != nil {
			inner.file.set("T", symbol{typedef: element})
		}
		inner.declaration(item.Pos, item.Declaration)
	}
	f := inner.file.names[name].function
	f.Library, c.library[name], c.sites = true, f, inner.sites
	return f
}

// memory lowers memcpy, memmove and memset, which must work on whole elements.
func (c *checker) memory(pos *syntax.Position, name string, args []*ir.Expr) *ir.Expr {
	element := func(pointer *ir.Expr) *ir.Expr {
		for c.sized(pointer).Type.Elem.Kind == ir.Array {
			pointer = c.value(c.deref(pos, pointer))
		}
		return pointer
	}
	args[0], args[2] = element(args[0]), c.convert(args[2], ir.Basic(ir.Uint64))
	to := args[0].Type.Elem
	size, _ := to.Bytes()
	if !isMultiple(args[2], size) {
		syntax.Unsupported(*pos, name+" of a size that is not plainly a multiple of the element's")
	}
	if name == "memset" {
		if size == 1 && (to.Kind == ir.Int8 || to.Kind == ir.Uint8) {
			return c.apply(pos, c.libraryFunction("fill_bytes", to), args)
		}
		if !isNull(args[1]) {
			syntax.Unsupported(*pos, "memset of wide elements to anything but 0")
		}
		return c.apply(pos, c.libraryFunction(name, to), args)
	}
	args[1] = element(args[1])
	from := args[1].Type.Elem
	if from.Same(to) {
		return c.apply(pos, c.libraryFunction(name, to), args)
	}
	if !isInteger(args[2]) || args[2].Int != size || !from.Kind.IsArithmetic() || !to.Kind.IsArithmetic() ||
		from.Kind.Bits() != to.Kind.Bits() {
		syntax.Unsupported(*pos, name+" between different types")
	}
	op := ir.Convert
	if from.Kind.IsFloating() || to.Kind.IsFloating() {
		op = ir.Reinterpret
	}
	return c.discard(node(ir.Assign, to, pos, c.deref(pos, args[0]), node(op, to, pos, c.deref(pos, args[1]))))
}

func isMultiple(e *ir.Expr, size int64) bool {
	return size == 1 || isInteger(e) && e.Int%size == 0 ||
		e.Op == ir.Mul && (isMultiple(e.Args[0], size) || isMultiple(e.Args[1], size))
}

package lower

import (
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// output lowers a call of a printing function, and returns nil for any other.
// The calls have no value here, so using one is an error.
func (c *checker) output(pos *syntax.Position, name string, list []*syntax.Expression) *ir.Expr {
	format, stream := "%c", int64(ir.Stdout)
	switch name {
	case "fflush":
		return nothing(pos)
	case "printf", "putchar":
	case "puts":
		format = "%s\n"
	case "fputs", "fputc", "putc":
		arity(pos, name, 2, len(list))
		if stream, list = streamOf(list[1]), list[:1]; name == "fputs" {
			format = "%s"
		}
	case "fprintf":
		arity(pos, name, max(2, len(list)), len(list))
		stream, list = streamOf(list[0]), list[1:]
	default:
		return nil
	}
	args := c.arguments(list)
	if strings.HasSuffix(name, "printf") {
		arity(pos, name, max(1, len(args)), len(args))
		var literal bool
		if format, literal = literalText(args[0]); !literal {
			syntax.Unsupported(*pos, "format that is not a string literal")
		}
		args = args[1:]
	}
	return c.print(pos, stream, format, args)
}

func streamOf(e *syntax.Expression) int64 {
	tree := e.Tree()
	if tree.Operand == nil {
		syntax.Unsupported(tree.Operator.Pos, "stream that is computed")
	}
	name := tree.Operand.Atom.Value
	if name != "stdout" && name != "stderr" || len(tree.Operand.Suffixes) > 0 {
		syntax.Unsupported(tree.Operand.Pos, "stream other than stdout and stderr")
	}
	if name == "stderr" {
		return ir.Stderr
	}
	return ir.Stdout
}

// print splits a format into texts and single conversions.
func (c *checker) print(pos *syntax.Position, stream int64, format string, args []*ir.Expr) *ir.Expr {
	var steps []*ir.Expr
	for i, arg := range args { // all are evaluated before anything is printed
		if _, literal := literalText(arg); !literal && arg.Op != ir.Const {
			args[i] = variable(c.local("", arg.Type, pos), arg.Pos)
			steps = append(steps, node(ir.Assign, arg.Type, pos, args[i], arg))
		}
	}
	emit := func(text string, arg ...*ir.Expr) {
		e := node(ir.Print, ir.Basic(ir.Void), pos, arg...)
		e.Text, e.Int = text, stream
		steps = append(steps, e)
	}
	for {
		text, rest, more := strings.Cut(format, "%")
		if emit(text); !more {
			return sequence(steps...)
		}
		sized := strings.TrimLeft(rest, "-+ #0123456789.")
		tail := strings.TrimLeft(sized, "hlzjt")
		if tail == "" || !strings.ContainsAny(tail[:1], "%diuxXocsfFeEgG") || len(rest)-len(sized) > 8 {
			syntax.Unsupported(*pos, "conversion %"+rest[:min(len(rest), len(rest)-len(tail)+1)])
		}
		flags, size, verb := rest[:len(rest)-len(sized)], sized[:len(sized)-len(tail)], tail[:1]
		if format = tail[1:]; verb == "%" {
			emit("%")
			continue
		}
		if len(args) == 0 {
			syntax.Fail(*pos, "the format needs more arguments")
		}
		if text, literal := literalText(args[0]); literal && flags+verb == "s" {
			emit(text)
		} else {
			emit("%"+flags+strings.Replace(verb, "i", "d", 1), c.printed(args[0], size, verb))
		}
		args = args[1:]
	}
}

// printed converts an argument to the type that a conversion reads.
func (c *checker) printed(arg *ir.Expr, size, verb string) *ir.Expr {
	switch verb {
	case "s":
		if t := arg.Type; t.Kind != ir.Pointer || t.Elem.Kind != ir.Int8 && t.Elem.Kind != ir.Uint8 {
			syntax.Fail(*arg.Pos, "%%s needs a string, found %s", t)
		}
		return arg
	case "f", "F", "e", "E", "g", "G":
		if !arg.Type.Kind.IsFloating() {
			syntax.Fail(*arg.Pos, "%%%s needs a double, found %s", verb, arg.Type)
		}
		return c.convert(arg, ir.Basic(ir.Double))
	case "c":
		size = "hh"
	}
	k := ir.Int64
	switch size {
	case "":
		k = ir.Int32
	case "h":
		k = ir.Int16
	case "hh":
		k = ir.Int8
	}
	if verb != "d" && verb != "i" {
		k++
	}
	return c.convert(c.integral(arg), ir.Basic(k))
}

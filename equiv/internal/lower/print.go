package lower

import (
	"math"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// output lowers a call of a printing function whose result is not used. It
// returns nil for any other, and for what the formats here cannot express.
func (c *checker) output(pos *syntax.Position, name string, list []cc.ExpressionNode) (e *ir.Expr) {
	format, stream, known := "%c", int64(ir.Stdout), len(list) > 0
	switch {
	case !known, name == "printf", name == "putchar":
	case name == "puts":
		format = "%s\n"
	case len(list) == 2 && (name == "fputs" || name == "fputc" || name == "putc"):
		stream, known = c.streamOf(list[1])
		if list = list[:1]; name == "fputs" {
			format = "%s"
		}
	case len(list) > 1 && name == "fprintf":
		stream, known = c.streamOf(list[0])
		list = list[1:]
	default:
		known = false
	}
	if !known {
		return nil
	}
	args := c.arguments(list)
	if strings.HasSuffix(name, "printf") {
		if format, known = literalText(args[0]); !known {
			return nil
		}
		args = args[1:]
	}
	if syntax.Catch(func() { e = c.print(pos, stream, format, args) }) != nil {
		return nil
	}
	return e
}

// format lowers sprintf, or snprintf if it is limited. It returns nil for what the formats here cannot express.
func (c *checker) format(pos *syntax.Position, limited bool, list []cc.ExpressionNode) (e *ir.Expr) {
	args := c.arguments(list)
	if !limited && len(args) > 0 {
		args = slices.Insert(args, 1, wide(math.MaxInt64, pos))
	}
	if len(args) < 3 {
		return nil
	}
	format, known := literalText(args[2])
	if !known || syntax.Catch(func() {
		var steps []*ir.Expr
		effects := haveEffects(args)
		for i, t := range []*ir.Type{ir.PointerTo(ir.Basic(ir.Int8)), ir.Basic(ir.Uint64)} {
			saved := variable(c.local("", t, pos), pos)
			steps, args[i] = append(steps, node(ir.Assign, t, pos, saved, c.convert(args[i], t))), saved
		}
		e = unorderedIf(effects, append(steps, c.print(pos, ir.Buffer, format, args[3:]), node(ir.Flush, ir.Basic(ir.Int32), pos, args[:2]...))...)
	}) != nil {
		return nil
	}
	return e
}

func (c *checker) streamOf(n cc.ExpressionNode) (stream int64, known bool) {
	name := identifier(n)
	if found, _ := c.lookup(name); found.variable == nil || !found.variable.Library {
		return 0, false
	}
	if name == "stderr" || name == "__stderrp" {
		return ir.Stderr, true
	}
	return ir.Stdout, name == "stdout" || name == "__stdoutp"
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
	if len(steps) > 1 {
		steps = []*ir.Expr{unordered(steps...)}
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
		if t := arg.Type; size != "" || t.Kind != ir.Pointer || t.Elem.Kind != ir.Int8 && t.Elem.Kind != ir.Uint8 {
			syntax.Fail(*arg.Pos, "%%s needs a string, found %s", t)
		}
		return arg
	case "f", "F", "e", "E", "g", "G":
		if !arg.Type.Kind.IsFloating() {
			syntax.Fail(*arg.Pos, "%%%s needs a double, found %s", verb, arg.Type)
		}
		return c.convert(arg, ir.Basic(ir.Double))
	case "c":
		if size != "" {
			syntax.Unsupported(*arg.Pos, "wide character")
		}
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

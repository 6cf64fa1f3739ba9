package symbolic

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// print appends to a stream, whose text is a term: a function of the text so
// far and of the next byte, or of the next value for each conversion.
func (x *executor) print(e *ir.Expr) {
	var value *node
	if len(e.Args) > 0 {
		value = x.eval(e.Args[0])
	}
	at := x.streams.first + int(e.Int)
	text := x.state.get(at).value
	switch {
	case value == nil:
		for _, char := range []byte(e.Text) {
			text = x.emit(text, "%c", x.Int(int64(char)))
		}
	case value.Op == formula.Pointer:
		text = x.printString(text, e, value)
	default:
		text = x.emit(text, e.Text, value)
	}
	x.state.put(at, cell{text, x.True})
}

func (x *executor) emit(text *node, conversion string, args ...*node) *node {
	return x.Apply(x.symbol("print "+conversion, "print"+conversion, ir.Pointer), append([]*node{text}, args...)...)
}

// printString prints a string byte by byte if it is constant, and otherwise as a function of its array.
func (x *executor) printString(before *node, e *ir.Expr, pointer *node) *node {
	after, start, t := before, pointer.Args[1], e.Args[0].Type.Elem
	x.targets(through(pointer), x.Int(1), false, func(o *object, when *node) {
		var text *node
		if i := slices.Index(o.cells, ir.Cell{Kind: t.Kind}); o.storage == inArrays && i >= 0 {
			text = x.emit(before, e.Text, x.state.get(o.first+i).value, start)
		} else {
			x.needFlat()
			at, home := x.memoryOf(o)
			text = x.emit(before, e.Text, x.state.get(at).value, x.Add(home, start))
		}
		for i, spelled := int64(0), before; e.Text == "%s" && i < o.typ.Size(); i++ {
			char := x.peek(o, x.Shift(start, formula.N(i)), t).value
			if char.Is(0) {
				text = spelled
			}
			if char.Is(0) || !char.IsConstant() {
				break
			}
			spelled = x.emit(spelled, "%c", x.Mod(char, formula.N(256)))
		}
		after = x.Ite(when, text, after)
	})
	return after
}

// flush ends a sprintf. The length and the bytes of its text are unknown functions of the text.
func (x *executor) flush(e *ir.Expr) *node {
	to, limit, text := through(x.eval(e.Args[0])), x.eval(e.Args[1]), x.stream(ir.Buffer)
	x.state.put(x.streams.first+ir.Buffer, cell{x.Apply(x.symbol("buffer", "buffer", ir.Pointer)), x.True})
	measure := x.symbol("text length", "length", ir.Int32)
	measure.Range.Lo = formula.N(0)
	length := x.Apply(measure, text)
	size := x.Ite(x.Lt(length, limit), x.Shift(length, formula.N(1)), limit)
	bytes := x.Apply(x.symbol("text bytes", "bytes", ir.Pointer), text, size)
	x.targets(to, size, true, func(o *object, when *node) {
		x.rewrite(o, when, func(memory, home *node) *node {
			return x.transfer(ir.Copy, memory, x.Add(home, to.offset), size, bytes, x.zero)
		})
	})
	return length
}

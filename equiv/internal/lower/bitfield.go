package lower

import (
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A bitField is some bits of an unsigned lvalue, its unit. It is read by shifts
// and masks, and written by an update of the unit.
type bitField struct {
	ir.Field
	unit *ir.Expr
}

// bitField returns the value of a field, and remembers where it lies in case it is assigned.
func (c *checker) bitField(pos *syntax.Position, whole *ir.Expr, f ir.Field) *ir.Expr {
	if f.Width > 32 && f.Width < 64 {
		syntax.Unsupported(*pos, "bit-field that is wider than int") // compilers disagree on its type
	}
	b := bitField{f, qualify(member(whole, ir.Basic(ir.Unsigned(f.Type.Size())), f.Offset), f.Qualifiers)}
	b.unit.Text = ir.Unit
	e := c.extract(b.Field, b.unit)
	if e == b.unit {
		e = sequence(e)
	}
	c.bitFields[e] = b
	return e
}

func wide(n int64, pos *syntax.Position) *ir.Expr { return integer(ir.Uint64, n, pos) }

// extract returns the value of a field in a unit, promoted.
func (c *checker) extract(f ir.Field, unit *ir.Expr) *ir.Expr {
	pos, t := unit.Pos, ir.Basic(ir.Uint64)
	bits := node(ir.And, t, pos, node(ir.Shr, t, pos, c.convert(unit, t), wide(f.Shift, pos)), wide(1<<f.Width-1, pos))
	if sign := int64(1) << (f.Width - 1); f.Type.Kind.IsSigned() {
		bits = node(ir.Sub, t, pos, node(ir.Xor, t, pos, bits, wide(sign, pos)), wide(sign, pos))
	}
	switch {
	case f.Width == 64:
		return c.convert(bits, f.Type)
	case f.Width == 32 && !f.Type.Kind.IsSigned():
		return c.convert(bits, ir.Basic(ir.Uint32))
	}
	return c.convert(bits, ir.Basic(ir.Int32))
}

// inPlace returns a value moved to the bits of a field.
func (c *checker) inPlace(f ir.Field, value *ir.Expr) *ir.Expr {
	pos, t := value.Pos, ir.Basic(ir.Uint64)
	bits := node(ir.And, t, pos, c.convert(c.convert(value, f.Type), t), wide(1<<f.Width-1, pos))
	return node(ir.Shl, t, pos, bits, wide(f.Shift, pos))
}

// updateBits is [checker.update] for a bit-field. With no operator it assigns y.
func (c *checker) updateBits(pos *syntax.Position, operator string, b bitField, y *ir.Expr, postfix bool) *ir.Expr {
	c.assignable(b.unit)
	saved := variable(c.local("", y.Type, pos), pos)
	previous, value, t := node(ir.Previous, b.unit.Type, pos), saved, ir.Basic(ir.Uint64)
	if operator != "" {
		value = c.binary(pos, operator, c.extract(b.Field, previous), saved)
	}
	rest := node(ir.And, t, pos, c.convert(previous, t), wide(^((1<<b.Width-1)<<b.Shift), pos))
	e := node(ir.Update, b.unit.Type, pos, b.unit, c.convert(node(ir.Add, t, pos, rest, c.inPlace(b.Field, value)), b.unit.Type))
	if postfix {
		e.Int = 1
	}
	return unordered(node(ir.Assign, y.Type, pos, saved, y), c.extract(b.Field, e))
}

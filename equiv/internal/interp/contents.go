package interp

import (
	"iter"
	"math"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// A cell is a scalar as it was stored. Its kind is Void where none starts.
type cell struct {
	Value
	kind ir.Kind
}

// contents are the cells of an object by their offsets. No two overlap.
type contents struct {
	first cell // at offset 0, so that a scalar needs no map
	rest  map[int64]cell
	// width is the size of all cells, as long as they have one and lie at multiples of it.
	width int64
	mixed bool
}

func (c *contents) get(offset int64) cell {
	if offset == 0 {
		return c.first
	}
	return c.rest[offset]
}

func (c *contents) set(offset int64, content cell) {
	switch {
	case offset == 0:
		c.first = content
	case content.kind == ir.Void:
		delete(c.rest, offset)
	case c.rest == nil:
		c.rest = map[int64]cell{offset: content}
	default:
		c.rest[offset] = content
	}
}

// overlapping yields the cells that share a byte with a scalar, but for one just like it.
func (c *contents) overlapping(offset, size int64) iter.Seq2[int64, cell] {
	return func(yield func(int64, cell) bool) {
		if !c.mixed && (c.width == 0 || c.width == size && offset%size == 0) {
			return
		}
		for at := offset - 7; at < offset+size; at++ {
			if other := c.get(at); other.kind != ir.Void && at+other.kind.Size() > offset && !yield(at, other) {
				return
			}
		}
	}
}

func (c *contents) touches(offset, size int64) bool {
	for range c.overlapping(offset, size) {
		return true
	}
	return false
}

// put stores a cell. What remains of those that it overlaps stays as bytes.
func (c *contents) put(offset int64, content cell) {
	size := content.kind.Size()
	if c.get(offset).kind.Size() != size {
		for at, other := range c.overlapping(offset, size) {
			for i := range other.kind.Size() {
				if offset <= at+i && at+i < offset+size {
					c.set(at+i, cell{})
				} else {
					c.set(at+i, cell{other.byteAt(i), ir.Uint8})
				}
			}
		}
		c.mixed, c.width = c.mixed || c.width != 0 && c.width != size || offset%size != 0, size
	}
	c.set(offset, content)
}

// bits returns the bytes of a cell as a number, unless the language leaves them open.
func (c cell) bits() Value {
	switch {
	case c.unset || c.secret:
		return c.Value
	case c.target != nil || c.Real != nil || c.kind.IsFloating() && math.IsNaN(c.Float()):
		return Value{secret: true}
	case c.kind == ir.Float:
		return Value{Bits: int64(math.Float32bits(float32(c.Float())))}
	}
	return c.Value
}

func (c cell) byteAt(i int64) Value {
	v := c.bits()
	v.Bits = v.Bits >> (8 * i) & 0xff
	return v
}

// as returns the bytes of a cell as a value of another kind of that size.
func (c cell) as(k ir.Kind, reals bool) Value {
	if c.kind == k {
		return c.Value
	}
	v := c.bits()
	switch {
	case v.unset || v.secret || v.Bits == 0:
	case k == ir.Bool && v.Bits != 1 || k.IsFloating() && reals:
		v.secret = true
	case k == ir.Float:
		return Float(float64(math.Float32frombits(uint32(v.Bits))))
	case k == ir.Double:
		return Float(v.Float())
	default:
		v.Bits = k.Wrap(v.Bits)
	}
	return v
}

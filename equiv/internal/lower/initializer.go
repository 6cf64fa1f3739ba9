package lower

import (
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A filler lays the items of an initializer over an object.
type filler struct {
	*checker
	out     []ir.Initial
	extent  int64                            // the cells reached so far
	lowered map[*syntax.Initializer]*ir.Expr // an item is looked at once for each level that it might fill
}

// initializer returns the values that an initializer gives to the parts of an
// object. If *t is an open array, it sets the length.
func (c *checker) initializer(t **ir.Type, value *syntax.Initializer) []ir.Initial {
	if (*t).Kind.IsScalar() && value.Value != nil {
		return []ir.Initial{{Value: c.convert(c.expression(value.Value), *t)}}
	}
	f := &filler{checker: c, lowered: map[*syntax.Initializer]*ir.Expr{}}
	if (*t).Cells() == 0 && !(*t).IsOpen() || !f.whole(*t, 0, value) {
		syntax.Fail(value.Pos, "the initializer does not suit the type %s", *t)
	}
	if (*t).IsOpen() {
		size := (*t).Elem.Cells()
		*t = ir.ArrayOf((*t).Elem, (f.extent+size-1)/size)
	}
	return f.out
}

// whole fills all of an object from one item, if the item is fit for that.
func (f *filler) whole(t *ir.Type, offset int64, item *syntax.Initializer) bool {
	if offset < f.extent && !t.Kind.IsScalar() {
		f.out = slices.DeleteFunc(f.out, func(i ir.Initial) bool { return offset <= i.Offset && i.Offset < offset+t.Cells() })
	}
	if item.Braces != nil {
		items := item.Braces.Items
		text := t.Kind == ir.Array && len(items) == 1 && items[0].Path == nil && items[0].Value.Value != nil
		if text && f.whole(t, offset, items[0].Value) {
			return true
		}
		if rest := f.parts(t, offset, items, nil, true); len(rest) > 0 {
			syntax.Fail(rest[0].Value.Pos, "too many initializers")
		}
		f.extent = max(f.extent, offset+t.Cells())
		return true
	}
	if f.lowered[item] == nil {
		f.lowered[item] = f.expression(item.Value)
	}
	switch e := f.lowered[item]; {
	case t.Kind.IsScalar() || t.Kind == ir.Struct && e.Type == t:
		f.out = append(f.out, ir.Initial{Offset: offset, Value: f.convert(e, t)})
	case t.Kind == ir.Array && (t.Elem.Kind == ir.Int8 || t.Elem.Kind == ir.Uint8) && e.Op == ir.Variable && e.Var.Literal:
		if !t.IsOpen() && int64(len(e.Var.Init)) > t.Len {
			syntax.Fail(item.Pos, "the string is too long")
		}
		for _, char := range e.Var.Init {
			f.out = append(f.out, ir.Initial{Offset: offset + char.Offset, Value: f.convert(char.Value, t.Elem)})
		}
		if t.IsOpen() {
			t = e.Type
		}
	default:
		return false
	}
	f.extent = max(f.extent, offset+t.Cells())
	return true
}

// parts fills the parts of an object in order, and returns the items left
// over. The path is what remains of the first item's designators; only the
// level that has the braces starts on a new one.
func (f *filler) parts(t *ir.Type, offset int64, items []*syntax.Designated, path []*syntax.Designator, braced bool) []*syntax.Designated {
	for i, first := int64(0), true; len(items) > 0; i, first = i+1, false {
		if braced {
			path = items[0].Path
		} else if !first && items[0].Path != nil {
			break
		}
		if len(path) > 0 {
			i, path = f.designate(t, path[0]), path[1:]
		}
		part, at := t, offset
		switch {
		case t.Kind == ir.Array && (i < t.Len || t.IsOpen()):
			part, at = t.Elem, offset+i*t.Elem.Cells()
		case i < int64(len(t.Fields)):
			part, at = t.Fields[i].Type, offset+t.Fields[i].Offset
		case i > 0:
			return items
		}
		if len(path) == 0 && f.single(part, at, items[0].Value) {
			items = items[1:]
		} else {
			items = f.parts(part, at, items, path, false)
		}
		path = nil
	}
	return items
}

// single is whole, but leaves earlier values alone if the item does not fit.
func (f *filler) single(t *ir.Type, offset int64, item *syntax.Initializer) bool {
	before := f.out
	if offset < f.extent {
		before = slices.Clone(f.out)
	}
	if f.whole(t, offset, item) {
		return true
	}
	f.out = before
	return false
}

func (f *filler) designate(t *ir.Type, d *syntax.Designator) int64 {
	if d.Index == nil {
		return int64(fieldIndex(d.Pos, t, d.Field))
	}
	i := f.constant(f.expression(d.Index))
	if t.Kind != ir.Array || i < 0 || i >= maxCells/t.Elem.Cells() || !t.IsOpen() && i >= t.Len {
		syntax.Fail(d.Pos, "%s has no element %d", t, i)
	}
	return i
}

func fieldIndex(pos syntax.Position, t *ir.Type, name string) int {
	i := slices.IndexFunc(t.Fields, func(f ir.Field) bool { return f.Name == name })
	if i < 0 {
		syntax.Fail(pos, "%s has no field %s", t, name)
	}
	return i
}

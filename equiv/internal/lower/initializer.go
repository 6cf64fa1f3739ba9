package lower

import (
	"slices"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A filler lays the items of an initializer over an object.
type filler struct {
	*checker
	out     []ir.Initial
	extent  int64                        // the bytes reached so far
	lowered map[*cc.Initializer]*ir.Expr // an item is looked at once for each level that it might fill
}

// initializer returns the values that an initializer gives to the parts of an
// object. If *t is an open array, it sets the length.
func (c *checker) initializer(t **ir.Type, value *cc.Initializer) []ir.Initial {
	if kind := (*t).Kind; value.Case == cc.InitializerExpr && (kind.IsScalar() || kind == ir.Opaque) {
		return []ir.Initial{{Value: c.convert(c.expression(value.AssignmentExpression), *t)}}
	}
	pos := syntax.At(value)
	if !(*t).IsOpen() {
		requireSize(pos, "what is initialized", *t)
	}
	f := &filler{checker: c, lowered: map[*cc.Initializer]*ir.Expr{}}
	if !f.whole(*t, 0, value) {
		syntax.Fail(*pos, "the initializer does not suit the type %s", *t)
	}
	if (*t).IsOpen() {
		size := (*t).Elem.Stride()
		*t = ir.ArrayOf((*t).Elem, (f.extent+size-1)/size)
	}
	return f.out
}

// erase drops the earlier values within an aggregate.
func (f *filler) erase(t *ir.Type, offset int64) {
	if offset < f.extent && !t.Kind.IsScalar() {
		f.out = slices.DeleteFunc(slices.Clone(f.out), func(i ir.Initial) bool { return offset <= i.Offset && i.Offset < offset+t.Size() })
	}
}

// whole fills all of an object from one item, if the item is fit for that.
func (f *filler) whole(t *ir.Type, offset int64, item *cc.Initializer) bool {
	if item.Case == cc.InitializerInitList {
		f.erase(t, offset)
		items := item.InitializerList
		text := t.Kind == ir.Array && items != nil && items.InitializerList == nil && items.Designation == nil && items.Initializer.Case == cc.InitializerExpr
		if text && f.whole(t, offset, items.Initializer) {
			return true
		}
		if rest := f.parts(t, offset, items, nil, true); rest != nil {
			syntax.Fail(*syntax.At(rest.Initializer), "too many initializers")
		}
		f.extent = max(f.extent, offset+t.Size())
		return true
	}
	switch e := f.lower(item); {
	case t.Kind.IsScalar() || t.Kind == ir.Opaque || t.Kind == ir.Struct && e.Type == t:
		f.erase(t, offset)
		f.out = append(f.out, ir.Initial{Offset: offset, Value: f.convert(e, t)})
	case t.Kind == ir.Array && (t.Elem.Kind == ir.Int8 || t.Elem.Kind == ir.Uint8) && e.Op == ir.Variable && e.Var.Literal:
		if !t.IsOpen() && int64(len(e.Var.Init)) > t.Len {
			syntax.Fail(*e.Pos, "the string is too long")
		}
		f.erase(t, offset)
		for _, char := range e.Var.Init {
			f.out = append(f.out, ir.Initial{Offset: offset + char.Offset, Value: f.convert(char.Value, t.Elem)})
		}
		if t.IsOpen() {
			t = e.Type
		}
	default:
		return false
	}
	f.extent = max(f.extent, offset+t.Size())
	return true
}

func (f *filler) lower(item *cc.Initializer) *ir.Expr {
	if f.lowered[item] == nil {
		f.lowered[item] = f.expression(item.AssignmentExpression)
	}
	return f.lowered[item]
}

// parts fills the parts of an object in order, and returns the items left
// over. The path is what remains of the first item's designators; only the
// level that has the braces starts on a new one.
func (f *filler) parts(t *ir.Type, offset int64, items *cc.InitializerList, path []int64, braced bool) *cc.InitializerList {
	for i, first := int64(0), true; items != nil; i, first = i+1, false {
		if braced {
			path = f.designate(t, items.Designation)
		} else if !first && items.Designation != nil {
			break
		}
		if len(path) > 0 {
			i, path = path[0], path[1:]
		} else if t.Union && !first {
			break
		}
		if t.Union && offset < f.extent && (len(path) > 0 || i > 0 || !first) {
			syntax.Unsupported(*syntax.At(items.Initializer), "union that is initialized twice")
		}
		part := ir.Field{Type: t}
		switch {
		case t.Kind == ir.Array && (i < t.Len || t.IsOpen()):
			part = ir.Field{Type: t.Elem, Offset: i * t.Elem.Size()}
		case i < int64(len(t.Fields)):
			part = t.Fields[i]
		case i > 0:
			return items
		}
		switch at := offset + part.Offset; {
		case part.Type.Size() == 0 || part.Type == t && !t.Kind.IsScalar():
			syntax.Unsupported(*syntax.At(items.Initializer), "initializer of "+part.Type.String())
		case part.Width > 0:
			f.bits(part, at, items.Initializer)
			items = items.InitializerList
		case len(path) == 0 && f.whole(part.Type, at, items.Initializer):
			items = items.InitializerList
		default:
			items = f.parts(part.Type, at, items, path, false)
		}
		path = nil
	}
	return items
}

// bits fills a bit-field byte by byte, since its unit may hold other members.
func (f *filler) bits(field ir.Field, offset int64, item *cc.Initializer) {
	if item.Case != cc.InitializerExpr || f.lower(item).Effects {
		syntax.Unsupported(*syntax.At(item), "initializer of a bit-field with braces or an effect")
	}
	value := f.inPlace(field, f.lower(item))
	pos, mask := value.Pos, int64(1<<field.Width-1)<<field.Shift
	for n := field.Shift / 8; n <= (field.Shift+field.Width-1)/8; n++ {
		part := node(ir.Shr, value.Type, pos, value, wide(8*n, pos))
		if i := slices.IndexFunc(f.out, func(i ir.Initial) bool { return i.Offset == offset+n }); i >= 0 {
			rest := node(ir.And, value.Type, pos, f.convert(f.out[i].Value, value.Type), wide(^mask>>(8*n)&0xff, pos))
			part, f.out = node(ir.Add, value.Type, pos, part, rest), slices.Delete(f.out, i, i+1)
		}
		f.out = append(f.out, ir.Initial{Offset: offset + n, Value: f.convert(part, ir.Basic(ir.Uint8))})
		f.extent = max(f.extent, offset+n+1)
	}
}

// designate returns the indices of the elements and fields that a designation leads through.
func (f *filler) designate(t *ir.Type, designation *cc.Designation) (path []int64) {
	if designation == nil {
		return nil
	}
	for list := designation.DesignatorList; list != nil; list = list.DesignatorList {
		switch d, pos := list.Designator, syntax.At(list.Designator); d.Case {
		case cc.DesignatorField:
			for _, i := range fieldPath(pos, t, d.Token2.SrcStr()) {
				path, t = append(path, int64(i)), t.Fields[i].Type
			}
		case cc.DesignatorIndex:
			i := f.constant(f.expression(d.ConstantExpression))
			if t.Kind != ir.Array || i < 0 || i >= maxBytes/t.Elem.Stride() || !t.IsOpen() && i >= t.Len {
				syntax.Fail(*pos, "%s has no element %d", t, i)
			}
			path, t = append(path, i), t.Elem
		default:
			syntax.Unsupported(*pos, "designator of a range, or in the old style")
		}
	}
	return path
}

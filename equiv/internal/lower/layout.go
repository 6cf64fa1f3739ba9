package lower

import (
	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// maxBytes bounds the size of a type, so that no offset overflows.
const maxBytes = 1 << 40

// A layout places the fields of a struct or union as the System V ABI for x86-64 does.
type layout struct {
	ir.Type
	attributes
	limit int64 // on alignment, by #pragma pack
	bits  int64 // used so far
}

// structTag returns the type of a tag, which it declares if it is new.
func (c *checker) structTag(tag string, innermost bool) *ir.Type {
	t := c.tagged(tag, innermost)
	if t == nil {
		t = &ir.Type{Kind: ir.Struct, Tag: tag}
		c.setTag(tag, t)
	}
	return t
}

func (c *checker) structType(s *cc.StructOrUnionSpecifier) *ir.Type {
	tag, pos, defines := s.Token.SrcStr(), syntax.At(s.StructOrUnion), s.Case == cc.StructOrUnionSpecifierDef
	t := c.structTag(tag, defines)
	if t.Kind != ir.Struct || defines && t.Complete {
		syntax.Fail(*pos, "%s is defined twice", tag)
	}
	if !defines {
		return t
	}
	l := layout{Type: *t, limit: c.source.Packing(s.Token3)} // t stays incomplete until its last field
	l.Union, l.Complete, l.Alignment = s.StructOrUnion.Case == cc.StructOrUnionUnion, true, 1
	c.readAttributes(&l.attributes, s.AttributeSpecifierList)
	c.readAttributes(&l.attributes, s.AttributeSpecifierList2)
	l.check(pos)
	for list := s.StructDeclarationList; list != nil; list = list.StructDeclarationList {
		if list.StructDeclaration != nil && list.StructDeclaration.Case == cc.StructDeclarationDecl {
			c.fields(&l, list.StructDeclaration)
		}
	}
	l.Alignment = max(l.Alignment, l.aligned)
	if l.Bytes = roundUp(l.Bytes, l.Alignment); l.Bytes > maxBytes {
		syntax.Unsupported(*pos, "struct that is very large")
	}
	*t = l.Type
	return t
}

func (c *checker) fields(l *layout, d *cc.StructDeclaration) {
	pos := syntax.At(d)
	b := c.memberSpecifiers(pos, d.SpecifierQualifierList)
	c.checkEnum(b, pos)
	if d.StructDeclaratorList == nil && b.typ.Kind == ir.Struct && b.typ.Tag == "" {
		l.add(declared{qualified: b.qualified, attributes: b.attributes, pos: pos})
	}
	for list := d.StructDeclaratorList; list != nil; list = list.StructDeclaratorList {
		field := c.declarator(b, pos, list.StructDeclarator.Declarator)
		if list.StructDeclaratorList == nil {
			c.readAttributes(&field.attributes, d.AttributeSpecifierList)
		}
		if width := list.StructDeclarator.ConstantExpression; width != nil {
			l.addBits(field, c.constant(c.expression(width)))
		} else {
			l.add(field)
		}
	}
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }

func (l *layout) add(d declared) {
	d.check(d.pos)
	t := d.typ
	switch {
	case d.length != nil || t.Kind == ir.Opaque && t.Bytes == 0:
		syntax.Unsupported(*d.pos, "field of type "+t.String())
	case t.Size() == 0 && t.Kind != ir.Array && !t.Complete || t.Kind == ir.Function:
		syntax.Fail(*d.pos, "%s cannot be a field", d.name)
	}
	align := t.Align()
	if l.packed || d.packed {
		align = 1
	}
	if align = max(align, d.aligned); l.limit > 0 {
		align = min(align, l.limit)
	}
	offset := roundUp(l.bits, 8*align) / 8
	l.Fields, l.Alignment = append(l.Fields, ir.Field{Name: d.name, Type: t, Qualifiers: d.Qualifiers, Offset: offset}), max(l.Alignment, align)
	l.reach(8 * (offset + t.Size()))
}

func (l *layout) addBits(d declared, width int64) {
	d.check(d.pos)
	if !d.typ.Kind.IsInteger() || width < 0 || width > int64(d.typ.Kind.Bits()) {
		syntax.Fail(*d.pos, "a bit-field of type %s cannot have %d bits", d.typ, width)
	}
	start, unit := l.bits, 8*d.typ.Size()
	packed := l.packed || d.packed || l.limit > 0
	if d.aligned > 0 || packed && (start%unit+width > unit || d.typ.Size() > 1 && (l.packed || d.packed || l.limit < d.typ.Size())) {
		syntax.Unsupported(*d.pos, "packed bit-field")
	}
	if width == 0 || start%unit+width > unit {
		start = roundUp(start, unit)
	}
	if d.name != "" {
		l.Fields = append(l.Fields, ir.Field{
			Name: d.name, Type: d.typ, Qualifiers: d.Qualifiers, Offset: start / unit * d.typ.Size(), Width: width, Shift: start % unit,
		})
		l.Alignment = max(l.Alignment, d.typ.Size())
	}
	l.reach(start + width)
}

// reach notes where a field ends.
func (l *layout) reach(bits int64) {
	if l.Bytes = max(l.Bytes, roundUp(bits, 8)/8); !l.Union {
		l.bits = min(bits, 16*maxBytes)
	}
}

// findField returns the indices that lead to a field, through anonymous members.
func findField(t *ir.Type, name string) []int {
	for i, field := range t.Fields {
		if field.Name == name {
			return []int{i}
		}
		if field.Name == "" {
			if rest := findField(field.Type, name); rest != nil {
				return append([]int{i}, rest...)
			}
		}
	}
	return nil
}

func fieldPath(pos *syntax.Position, t *ir.Type, name string) []int {
	if t.Kind == ir.Struct && !t.Complete {
		syntax.Unsupported(*pos, "member of "+t.String()+", whose definition was not read")
	}
	path := findField(t, name)
	if t.Kind != ir.Struct || path == nil {
		syntax.Fail(*pos, "%s has no field %s", t, name)
	}
	return path
}

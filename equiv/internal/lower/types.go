package lower

import (
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

const maxCells = 1 << 24

// A base is what the specifiers of a declaration say.
type base struct {
	typ                             *ir.Type
	constant, static, extern, alias bool
}

func (c *checker) specifiers(pos syntax.Position, list []*syntax.Specifier) base {
	var b base
	var words []string
	named := 0
	for _, s := range list {
		switch word := s.Word.Value; {
		case s.Struct != nil:
			b.typ, named = c.structType(s.Struct), named+1
		case s.Enum != nil:
			b.typ, named = c.enumType(s.Enum), named+1
		case s.Word.Type == syntax.TypedefName:
			found, _ := c.lookup(word)
			if b.typ, named = found.typedef, named+1; b.typ == nil {
				syntax.Fail(s.Word.Pos, "%s is not a type here", word)
			}
		case syntax.IsBasicType(word):
			words = append(words, word)
		default:
			b.constant = b.constant || word == "const"
			b.static = b.static || word == "static"
			b.extern = b.extern || word == "extern"
			b.alias = b.alias || word == "typedef"
		}
	}
	if named > 1 || named == 1 && len(words) > 0 {
		syntax.Fail(pos, "a declaration has two types")
	}
	if b.typ == nil {
		b.typ = ir.Basic(basicKind(pos, words))
	}
	return b
}

func basicKind(pos syntax.Position, words []string) ir.Kind {
	size := slices.DeleteFunc(slices.Sorted(slices.Values(words)), func(w string) bool { return strings.HasSuffix(w, "signed") })
	unsigned := ir.Kind(0)
	if slices.Contains(words, "unsigned") {
		unsigned = 1
	}
	switch strings.Join(size, " ") {
	case "char":
		return ir.Int8 + unsigned
	case "short", "int short":
		return ir.Int16 + unsigned
	case "", "int":
		return ir.Int32 + unsigned
	case "long", "int long", "long long", "int long long":
		return ir.Int64 + unsigned
	case "double long":
		syntax.Unsupported(pos, "long double")
	}
	kind, ok := map[string]ir.Kind{"void": ir.Void, "_Bool": ir.Bool, "float": ir.Float, "double": ir.Double}[words[0]]
	if !ok || len(words) > 1 {
		syntax.Fail(pos, "%s is not a type", strings.Join(words, " "))
	}
	return kind
}

func (c *checker) tagged(tag string, innermost bool) *ir.Type {
	for s := c.scope; s != nil; s = s.outer {
		if t := s.tags[tag]; t != nil || innermost {
			return t
		}
	}
	return nil
}

func (c *checker) setTag(tag string, t *ir.Type) {
	if c.scope.tags == nil {
		c.scope.tags = map[string]*ir.Type{}
	}
	if tag != "" {
		c.scope.tags[tag] = t
	}
}

func (c *checker) structType(s *syntax.Struct) *ir.Type {
	t := c.tagged(s.Tag, s.Defined)
	if t == nil {
		t = &ir.Type{Kind: ir.Struct, Tag: s.Tag}
		c.setTag(s.Tag, t)
	}
	if t.Kind != ir.Struct || s.Defined && t.Fields != nil {
		syntax.Fail(s.Pos, "%s is defined twice", s.Tag)
	}
	whole := *t // t stays incomplete until its last field
	for _, d := range s.Fields {
		b := c.specifiers(s.Pos, d.Specifiers)
		if len(d.Names) == 0 {
			syntax.Unsupported(s.Pos, "anonymous member")
		}
		for _, name := range d.Names {
			field := c.declare(b, name.Declarator)
			switch {
			case name.Width != nil:
				syntax.Unsupported(*field.pos, "bit-field")
			case field.typ.IsOpen():
				syntax.Unsupported(*field.pos, "flexible array member")
			case field.signature != nil || name.Value != nil || field.typ.Cells() == 0:
				syntax.Fail(*field.pos, "%s cannot be a field", field.name)
			}
			whole.AddField(field.name, field.typ)
		}
	}
	if s.Defined && (whole.Cells() == 0 || whole.Cells() > maxCells) {
		syntax.Unsupported(s.Pos, "struct that is empty or very large")
	}
	*t = whole
	return t
}

// enumType follows GCC: an enum is unsigned unless a member is negative.
func (c *checker) enumType(e *syntax.Enum) *ir.Type {
	if len(e.Members) == 0 {
		t := c.tagged(e.Tag, false)
		if t == nil || t.Kind == ir.Struct {
			syntax.Fail(e.Pos, "unknown enum %s", e.Tag)
		}
		return t
	}
	t, next := ir.Basic(ir.Uint32), int64(0)
	for _, member := range e.Members {
		if member.Value != nil {
			next = c.constant(c.expression(member.Value))
		}
		if next != ir.Int32.Wrap(next) {
			syntax.Unsupported(member.Name.Pos, "enumerator beyond the range of int")
		}
		if next < 0 {
			t = ir.Basic(ir.Int32)
		}
		c.bind(member.Name.Pos, member.Name.Value, symbol{constant: integer(ir.Int32, next, &member.Name.Pos)})
		next++
	}
	c.setTag(e.Tag, t)
	return t
}

// A declared is what a declarator says.
type declared struct {
	name      string
	pos       *syntax.Position
	typ       *ir.Type          // of a function, the result
	signature *syntax.Dimension // of a function
	length    *ir.Expr          // of an array whose length varies
	constant  bool
}

func declaredName(d *syntax.Declarator) string {
	for d.Inner != nil {
		d = d.Inner
	}
	return d.Name
}

func (c *checker) declare(b base, d *syntax.Declarator) declared {
	out := declared{typ: b.typ, constant: b.constant}
	derive := func(pos syntax.Position) {
		if out.signature != nil {
			syntax.Unsupported(pos, "function pointer")
		}
		if out.length != nil {
			syntax.Unsupported(pos, "inner array dimension that is not constant")
		}
	}
	for ; d != nil; d = d.Inner {
		out.name, out.pos = d.Name, &d.Pos
		for _, word := range d.Pointers {
			if word == "*" {
				derive(d.Pos)
				out.typ, out.constant = ir.PointerTo(out.typ), false
			}
			out.constant = out.constant || word == "const"
		}
		for _, suffix := range slices.Backward(d.Suffixes) {
			if derive(suffix.Pos); suffix.Array {
				out.typ, out.length = c.arrayType(out.typ, suffix)
			} else {
				out.signature = suffix
			}
		}
	}
	return out
}

func (c *checker) arrayType(elem *ir.Type, d *syntax.Dimension) (t *ir.Type, varying *ir.Expr) {
	if elem.Cells() == 0 {
		syntax.Fail(d.Pos, "the elements of an array cannot be of type %s", elem)
	}
	if d.Length == nil {
		return ir.ArrayOf(elem, ir.Open), nil
	}
	length := c.convert(c.integral(c.expression(d.Length)), ir.Basic(ir.Int64))
	switch {
	case length.Op != ir.Const:
		return ir.ArrayOf(elem, ir.Open), length
	case length.Int <= 0:
		syntax.Fail(d.Pos, "the length of an array must be positive")
	case length.Int > maxCells/elem.Cells():
		syntax.Unsupported(d.Pos, "array of more than 16 million scalars")
	}
	return ir.ArrayOf(elem, length.Int), nil
}

func (c *checker) typeName(pos syntax.Position, name *syntax.TypeName) *ir.Type {
	d := c.declare(c.specifiers(pos, name.Specifiers), name.Declarator)
	if d.name != "" || d.signature != nil || d.length != nil {
		syntax.Fail(pos, "expected a type of constant size")
	}
	return d.typ
}

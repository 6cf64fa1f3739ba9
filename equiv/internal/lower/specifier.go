package lower

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A qualified is a type with its qualifiers.
type qualified struct {
	typ *ir.Type
	ir.Qualifiers
}

// attributes are those of GNU C that bear on meaning.
type attributes struct {
	packed, noReturn, pure bool
	aligned                int64
	restricted             bool
	traits                 ir.Traits
	unsupported            string
}

// A base is what the specifiers of a declaration say.
type base struct {
	qualified
	attributes
	static, extern, alias, inline bool

	words []string // of a basic type
	named int      // counts the other types
}

func (c *checker) specifiers(pos *syntax.Position, list *cc.DeclarationSpecifiers) base {
	var b base
	for ; list != nil; list = list.DeclarationSpecifiers {
		c.specifier(&b, list.TypeSpecifier, list.TypeQualifier, list.AlignmentSpecifier, list.AttributeSpecifierList)
		if s := list.StorageClassSpecifier; s != nil {
			b.static = b.static || s.Case == cc.StorageClassSpecifierStatic
			b.extern = b.extern || s.Case == cc.StorageClassSpecifierExtern
			b.alias = b.alias || s.Case == cc.StorageClassSpecifierTypedef
			if s.Case == cc.StorageClassSpecifierThreadLocal {
				b.traits = b.traits.With("thread_local")
			}
		}
		b.inline = b.inline || list.FunctionSpecifier != nil && list.FunctionSpecifier.Case == cc.FunctionSpecifierInline
		b.noReturn = b.noReturn || list.FunctionSpecifier != nil && list.FunctionSpecifier.Case == cc.FunctionSpecifierNoreturn
	}
	return b.finish(pos)
}

func (c *checker) memberSpecifiers(pos *syntax.Position, list *cc.SpecifierQualifierList) base {
	var b base
	for ; list != nil; list = list.SpecifierQualifierList {
		c.specifier(&b, list.TypeSpecifier, list.TypeQualifier, list.AlignmentSpecifier, list.AttributeSpecifierList)
	}
	return b.finish(pos)
}

func (c *checker) specifier(b *base, t *cc.TypeSpecifier, q *cc.TypeQualifier, a *cc.AlignmentSpecifier, list *cc.AttributeSpecifierList) {
	c.readAttributes(&b.attributes, list)
	switch {
	case t != nil:
		c.typeSpecifier(b, t)
	case q != nil:
		c.qualify(&b.Qualifiers, &b.attributes, q)
	case a != nil && a.TypeName != nil:
		b.aligned = max(b.aligned, c.typeName(a.TypeName).typ.Align())
	case a != nil:
		b.aligned = max(b.aligned, c.constant(c.expression(a.ConstantExpression)))
	}
}

func (c *checker) qualify(to *ir.Qualifiers, a *attributes, q *cc.TypeQualifier) {
	to.Const = to.Const || q.Case == cc.TypeQualifierConst
	to.Volatile = to.Volatile || q.Case == cc.TypeQualifierVolatile
	to.Atomic = to.Atomic || q.Case == cc.TypeQualifierAtomic
	a.restricted = a.restricted || q.Case == cc.TypeQualifierRestrict
	c.readAttributes(a, q.AttributeSpecifierList)
}

func (c *checker) typeSpecifier(b *base, s *cc.TypeSpecifier) {
	var named qualified
	switch s.Case {
	case cc.TypeSpecifierStructOrUnion:
		named.typ = c.structType(s.StructOrUnionSpecifier)
	case cc.TypeSpecifierEnum:
		named.typ = c.enumType(s.EnumSpecifier)
	case cc.TypeSpecifierTypeName:
		found, _ := c.resolve(s.Token.SrcStr())
		if found.typedef == nil {
			syntax.Fail(*syntax.At(s), "%s is not a type here", s.Token.SrcStr())
		}
		if named = *found.typedef; named.typ.Tag == syntax.Undeclared {
			c.undeclared(syntax.At(s), s.Token.SrcStr())
		}
	case cc.TypeSpecifierTypeofExpr:
		e := c.expression(s.ExpressionList)
		named.typ, named.Volatile = e.Type, e.Volatile
	case cc.TypeSpecifierTypeofType:
		named = c.typeName(s.TypeName)
	case cc.TypeSpecifierAtomic:
		named = c.typeName(s.AtomicTypeSpecifier.TypeName)
		named.Atomic = true
	default:
		b.words = append(b.words, strings.Trim(s.Token.SrcStr(), "_"))
		return
	}
	b.typ, b.Qualifiers, b.named = named.typ, b.With(named.Qualifiers), b.named+1
}

func (b base) finish(pos *syntax.Position) base {
	if b.named > 1 || b.named == 1 && len(b.words) > 0 {
		syntax.Fail(*pos, "a declaration has two types")
	}
	if b.typ == nil {
		b.typ = basicType(pos, b.words)
	}
	return b
}

func basicType(pos *syntax.Position, words []string) *ir.Type {
	size := slices.DeleteFunc(slices.Sorted(slices.Values(words)), func(w string) bool { return strings.HasSuffix(w, "signed") })
	unsigned := ir.Kind(0)
	if slices.Contains(words, "unsigned") {
		unsigned = 1
	}
	opaque := &ir.Type{Kind: ir.Opaque, Tag: strings.Join(words, " ")}
	switch name := strings.Join(size, " "); name {
	case "char":
		return ir.Basic(ir.Int8 + unsigned)
	case "short", "int short":
		return ir.Basic(ir.Int16 + unsigned)
	case "", "int":
		return ir.Basic(ir.Int32 + unsigned)
	case "long", "int long", "long long", "int long long":
		return ir.Basic(ir.Int64 + unsigned)
	case "void", "Bool", "bool", "float", "double":
		if len(words) == 1 {
			return ir.Basic(map[string]ir.Kind{"void": ir.Void, "Bool": ir.Bool, "bool": ir.Bool, "float": ir.Float, "double": ir.Double}[name])
		}
	case "double long", "int128", "int128_t", "uint128_t", "Float128", "float128":
		opaque.Bytes, opaque.Alignment = 16, 16
		return opaque
	default:
		if len(words) == 1 || strings.Contains(strings.ToLower(name), "complex") {
			return opaque
		}
	}
	syntax.Fail(*pos, "%s is not a type", opaque.Tag)
	return nil
}

func (c *checker) readAttributes(a *attributes, list *cc.AttributeSpecifierList) {
	for ; list != nil; list = list.AttributeSpecifierList {
		for values := list.AttributeSpecifier.AttributeValueList; values != nil; values = values.AttributeValueList {
			value := values.AttributeValue
			if value == nil {
				continue
			}
			switch name := strings.Trim(value.Token.SrcStr(), "_"); name {
			case "packed":
				a.packed = true
			case "noreturn":
				a.noReturn = true
			case "pure", "const":
				a.pure, a.traits = true, a.traits.With(name)
			case ir.Weak, ir.Section, ir.Constructor, ir.Destructor, "visibility", "symver", "nonnull", "returns_nonnull", "ms_abi", "interrupt", "target":
				if value.ArgumentExpressionList != nil {
					name += "(" + strings.TrimSpace(tokens(value.ArgumentExpressionList)) + ")"
				}
				a.traits = a.traits.With(name)
			case "aligned":
				alignment := int64(16)
				if value.ArgumentExpressionList != nil {
					alignment = c.constant(c.expression(value.ArgumentExpressionList.AssignmentExpression))
				}
				a.aligned = max(a.aligned, alignment)
			case "mode", "vector_size", "ext_vector_type", "cleanup", "scalar_storage_order", "ms_struct", "transparent_union",
				"alias", "weakref", "ifunc", "returns_twice", "naked", "optimize":
				a.unsupported = name
			}
		}
	}
}

func (a *attributes) check(pos *syntax.Position) {
	if a.unsupported != "" {
		syntax.Unsupported(*pos, "attribute "+a.unsupported)
	}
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

// enumType follows GCC: an enum is unsigned unless a member is negative, and wider than int only if it must be.
func (c *checker) enumType(e *cc.EnumSpecifier) *ir.Type {
	tag := e.Token2.SrcStr()
	if e.EnumTypeSpecifier != nil {
		syntax.Unsupported(*syntax.At(e), "enum with an underlying type")
	}
	if e.EnumeratorList == nil {
		t := c.tagged(tag, false)
		if t == nil || t.Kind == ir.Struct {
			syntax.Fail(*syntax.At(e), "unknown enum %s", tag)
		}
		return t
	}
	var next, least, greatest int64
	var wide []*ir.Expr
	for list := e.EnumeratorList; list != nil; list = list.EnumeratorList {
		member, pos := list.Enumerator, syntax.At(list.Enumerator)
		if member.ConstantExpression != nil {
			value := c.expression(member.ConstantExpression)
			if next = c.constant(value); next < 0 && value.Type.Kind == ir.Uint64 {
				syntax.Unsupported(*pos, "enumerator beyond the range of long")
			}
		}
		constant := integer(ir.Int32, next, pos)
		if next != ir.Int32.Wrap(next) {
			constant.Type, wide = ir.Basic(ir.Int64), append(wide, constant)
		}
		c.bind(pos, member.Token.SrcStr(), symbol{constant: constant})
		least, greatest, next = min(least, next), max(greatest, next), next+1
	}
	k := ir.Uint32
	if least < 0 {
		k = ir.Int32
	}
	if k.Wrap(least) != least || k.Wrap(greatest) != greatest {
		k += 2
	}
	t := &ir.Type{Kind: k} // its own, so that an attribute can spoil it
	for _, constant := range wide {
		constant.Type = ir.Basic(k)
	}
	c.setTag(tag, t)
	return t
}

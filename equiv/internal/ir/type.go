package ir

import (
	"fmt"
	"math/big"
	"slices"
)

// A Kind is a scalar type, or a class of derived types.
type Kind uint8

// The kinds. Integers come in order of rank, each signed one before its unsigned one.
const (
	Void Kind = iota
	Bool
	Int8
	Uint8
	Int16
	Uint16
	Int32
	Uint32
	Int64
	Uint64
	Float
	Double
	Pointer
	Array
	Struct
)

// IsInteger reports whether k is an integer type; Bool is one.
func (k Kind) IsInteger() bool { return Bool <= k && k <= Uint64 }

// IsFloating reports whether k is Float or Double.
func (k Kind) IsFloating() bool { return k == Float || k == Double }

// IsArithmetic reports whether k is an integer or floating type.
func (k Kind) IsArithmetic() bool { return Bool <= k && k <= Double }

// IsScalar reports whether a value of kind k fills one cell.
func (k Kind) IsScalar() bool { return Bool <= k && k <= Pointer }

// IsSigned reports whether k is a signed integer type.
func (k Kind) IsSigned() bool { return k == Int8 || k == Int16 || k == Int32 || k == Int64 }

// Bits returns the width of a scalar kind.
func (k Kind) Bits() uint {
	return [...]uint{0, 1, 8, 8, 16, 16, 32, 32, 64, 64, 32, 64, 64}[k]
}

// Range returns the least and greatest values of an integer kind.
func (k Kind) Range() (least, greatest *big.Int) {
	least, greatest = new(big.Int), new(big.Int).Lsh(big.NewInt(1), k.Bits())
	if k.IsSigned() {
		least.Neg(greatest.Rsh(greatest, 1))
	}
	return least, greatest.Sub(greatest, big.NewInt(1))
}

// Wrap converts an integer to kind k. Every integer is held in an int64, a
// Uint64 by its bits.
func (k Kind) Wrap(n int64) int64 {
	spare := 64 - k.Bits()
	switch {
	case k == Bool && n != 0:
		return 1
	case k.IsSigned():
		return n << spare >> spare
	}
	return int64(uint64(n) << spare >> spare)
}

// Big returns the number that n stands for in kind k.
func (k Kind) Big(n int64) *big.Int {
	if k == Uint64 {
		return new(big.Int).SetUint64(uint64(n))
	}
	return big.NewInt(n)
}

// Small is the inverse of [Kind.Big]. A number out of range wraps.
func (k Kind) Small(n *big.Int) int64 {
	return k.Wrap(int64(new(big.Int).And(n, Uint64.Big(-1)).Uint64()))
}

func (k Kind) String() string {
	return [...]string{
		"void", "bool", "char", "unsigned char", "short", "unsigned short", "int", "unsigned", "long",
		"unsigned long", "float", "double", "pointer", "array", "struct",
	}[k]
}

// Open is the Len of an array whose length the type does not give.
const Open = -1

// A Type is a C type without its qualifiers. Memory is counted in cells, one
// for each scalar.
type Type struct {
	Kind   Kind
	Elem   *Type   // of a Pointer or Array
	Len    int64   // of an Array
	Tag    string  // of a Struct
	Fields []Field // of a Struct; nil while it is incomplete
	cells  int64   // of a Struct
}

// A Field is a member of a struct, Offset cells from its start.
type Field struct {
	Name   string
	Type   *Type
	Offset int64
}

// Basic returns the type of a kind up to Double.
func Basic(k Kind) *Type { return &basic[k] }

var basic = [...]Type{
	{Kind: Void}, {Kind: Bool}, {Kind: Int8}, {Kind: Uint8}, {Kind: Int16}, {Kind: Uint16}, {Kind: Int32},
	{Kind: Uint32}, {Kind: Int64}, {Kind: Uint64}, {Kind: Float}, {Kind: Double},
}

// PointerTo returns the type of pointers to elem.
func PointerTo(elem *Type) *Type { return &Type{Kind: Pointer, Elem: elem} }

// ArrayOf returns the type of arrays of elem.
func ArrayOf(elem *Type, length int64) *Type { return &Type{Kind: Array, Elem: elem, Len: length} }

// AddField appends a member to a struct.
func (t *Type) AddField(name string, member *Type) {
	t.Fields = append(t.Fields, Field{name, member, t.cells})
	t.cells += member.Cells()
}

// IsOpen reports whether t is an array of unknown length.
func (t *Type) IsOpen() bool { return t.Kind == Array && t.Len == Open }

// Cells returns the size of t in cells, or 0 if it is incomplete.
func (t *Type) Cells() int64 {
	switch t.Kind {
	case Void:
		return 0
	case Array:
		return max(t.Len, 0) * t.Elem.Cells()
	case Struct:
		return t.cells
	}
	return 1
}

// Bytes returns the size and alignment of t in bytes.
func (t *Type) Bytes() (size, align int64) {
	switch t.Kind {
	case Array:
		size, align = t.Elem.Bytes()
		return size * t.Len, align
	case Struct:
		align = 1
		for _, field := range t.Fields {
			fieldSize, fieldAlign := field.Type.Bytes()
			size = (size+fieldAlign-1)/fieldAlign*fieldAlign + fieldSize
			align = max(align, fieldAlign)
		}
		return (size + align - 1) / align * align, align
	}
	size = int64(t.Kind.Bits()+7) / 8
	return size, size
}

// step returns the element or field of an aggregate that holds a cell, and the
// cell's offset in it.
func (t *Type) step(cell int64) (part *Type, index, offset int64) {
	if t.Kind == Array {
		size := t.Elem.Cells()
		offset = (cell%size + size) % size
		return t.Elem, (cell - offset) / size, offset
	}
	i := len(t.Fields) - 1
	for t.Fields[i].Offset > cell {
		i--
	}
	return t.Fields[i].Type, int64(i), cell - t.Fields[i].Offset
}

// KindAt returns the kind of a cell.
func (t *Type) KindAt(cell int64) Kind {
	for t.Kind >= Array {
		t, _, cell = t.step(cell)
	}
	return t.Kind
}

// PathTo returns the selectors that lead to a cell, such as "[2].x".
func (t *Type) PathTo(cell int64) string {
	if t.Kind < Array {
		return ""
	}
	part, index, offset := t.step(cell)
	if t.Kind == Array {
		return fmt.Sprintf("[%d]%s", index, part.PathTo(offset))
	}
	return "." + t.Fields[index].Name + part.PathTo(offset)
}

// Holds reports whether t is of kind k, or has a part that is.
func (t *Type) Holds(k Kind) bool {
	return t.Kind == k || t.Kind == Array && t.Elem.Holds(k) ||
		slices.ContainsFunc(t.Fields, func(f Field) bool { return f.Type.Holds(k) })
}

// Same reports whether two types, perhaps of different files, are laid out
// alike. Fields may be renamed, but not reordered.
func (t *Type) Same(u *Type) bool { return t.same(u, nil) }

func (t *Type) same(u *Type, assumed [][2]*Type) bool {
	if t == u || slices.Contains(assumed, [2]*Type{t, u}) {
		return true
	}
	if t.Kind != u.Kind || t.Len != u.Len || len(t.Fields) != len(u.Fields) {
		return false
	}
	assumed = append(assumed, [2]*Type{t, u})
	for i, field := range t.Fields {
		namesake := slices.IndexFunc(u.Fields, func(f Field) bool { return f.Name == field.Name })
		if namesake >= 0 && namesake != i || !field.Type.same(u.Fields[i].Type, assumed) {
			return false
		}
	}
	return t.Elem == nil || t.Elem.same(u.Elem, assumed)
}

func (t *Type) String() string {
	switch {
	case t.Kind == Pointer:
		return t.Elem.String() + " *"
	case t.IsOpen():
		return t.Elem.String() + "[]"
	case t.Kind == Array:
		return fmt.Sprintf("%s[%d]", t.Elem, t.Len)
	case t.Kind == Struct && t.Tag != "":
		return "struct " + t.Tag
	}
	return t.Kind.String()
}

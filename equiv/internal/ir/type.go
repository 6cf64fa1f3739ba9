package ir

import (
	"fmt"
	"slices"
	"strings"
)

// Open is the Len of an array whose length the type does not give.
const Open = -1

// Qualifiers belong to what holds or points to a value, and not to its type.
type Qualifiers struct {
	Const, Volatile, Atomic bool
}

// With returns the union of two sets of qualifiers.
func (q Qualifiers) With(r Qualifiers) Qualifiers {
	return Qualifiers{q.Const || r.Const, q.Volatile || r.Volatile, q.Atomic || r.Atomic}
}

// A Type is a C type without its qualifiers, laid out as on x86-64.
type Type struct {
	Kind     Kind
	Elem     *Type      // of a Pointer or Array; the result of a Function
	Pointee  Qualifiers // of a Pointer
	Len      int64      // of an Array
	Tag      string     // of a Struct; the name of an Opaque type
	Fields   []Field    // of a Struct; the parameters of a Function
	Union    bool
	Variadic bool
	// Complete tells a Struct whose fields are known, or a Function whose parameters are.
	Complete bool
	// Bytes and Alignment are those of a Struct or an Opaque type.
	Bytes, Alignment int64
}

// A Field is a member of a struct, Offset bytes from its start. A bit-field has a
// Width, and lies Shift bits into the integer of its Type that is there.
type Field struct {
	Name string
	Type *Type
	Qualifiers
	Offset       int64
	Width, Shift int64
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

// Wrapped returns a struct whose one field is of type t.
func Wrapped(t *Type) *Type {
	return &Type{Kind: Struct, Fields: []Field{{Type: t}}, Complete: true, Bytes: t.Size(), Alignment: t.Align()}
}

// IsOpen reports whether t is an array of unknown length.
func (t *Type) IsOpen() bool { return t.Kind == Array && t.Len == Open }

// Size returns the bytes of t, or 0 if it is incomplete.
func (t *Type) Size() int64 {
	switch {
	case t.Kind == Array:
		return max(t.Len, 0) * t.Elem.Size()
	case t.Kind > Array:
		return t.Bytes
	}
	return t.Kind.Size()
}

// Stride returns the bytes by which a pointer to t advances.
func (t *Type) Stride() int64 { return max(t.Size(), 1) }

// Align returns the alignment of t.
func (t *Type) Align() int64 {
	switch {
	case t.Kind == Array:
		return t.Elem.Align()
	case t.Kind > Array:
		return max(t.Alignment, 1)
	}
	return t.Stride()
}

// isBytes reports whether the cells of t are its bytes, since its parts are no row of scalars.
func (t *Type) isBytes() bool {
	return t.Union || t.Kind == Opaque || t.Kind == Struct && slices.ContainsFunc(t.Fields, func(f Field) bool { return f.Width > 0 })
}

// IsPunned reports whether some bytes of t have no one scalar type.
func (t *Type) IsPunned() bool { return t.has((*Type).isBytes) }

// HasVolatile reports whether a field within t is volatile or atomic.
func (t *Type) HasVolatile() bool {
	return t.has(func(part *Type) bool {
		return part.Kind == Struct && slices.ContainsFunc(part.Fields, func(f Field) bool { return f.Volatile || f.Atomic })
	})
}

// HasPadding reports whether some bytes of t are in none of its cells.
func (t *Type) HasPadding() bool {
	bytes := t.Size()
	for _, c := range t.Cells() {
		bytes -= c.Kind.Size()
	}
	return bytes > 0
}

// Holds reports whether t is of kind k, or has a part that is.
func (t *Type) Holds(k Kind) bool { return t.has(func(part *Type) bool { return part.Kind == k }) }

// MayOverlap reports whether one of two objects might be a part of the other.
func MayOverlap(t, u *Type) bool {
	contains := func(whole, part *Type) bool {
		for part.Kind == Array {
			part = part.Elem
		}
		return whole.has(func(p *Type) bool {
			return p.Size() == 0 && p.Kind != Array || p.Kind.IsInteger() && part.Kind.IsInteger() && p.Size() == part.Size() ||
				p.Kind == part.Kind && (p.Kind != Struct || p.Tag == part.Tag || p.Same(part))
		})
	}
	return contains(t, u) || contains(u, t)
}

func (t *Type) has(test func(*Type) bool) bool {
	return test(t) || t.Kind == Array && t.Elem.has(test) ||
		t.Kind == Struct && slices.ContainsFunc(t.Fields, func(f Field) bool { return f.Type.has(test) })
}

// A Cell is a scalar in a value.
type Cell struct {
	Offset int64
	Kind   Kind
}

// Cells lists the scalars of t.
func (t *Type) Cells() []Cell { return t.appendCells(nil, 0) }

func (t *Type) appendCells(cells []Cell, offset int64) []Cell {
	switch {
	case t.Kind.IsScalar():
		return append(cells, Cell{offset, t.Kind})
	case t.isBytes():
		return ArrayOf(Basic(Uint8), t.Bytes).appendCells(cells, offset)
	case t.Kind == Struct:
		for _, field := range t.Fields {
			cells = field.Type.appendCells(cells, offset+field.Offset)
		}
	case t.Kind == Array:
		for i := range t.Len {
			cells = t.Elem.appendCells(cells, offset+i*t.Elem.Size())
		}
	}
	return cells
}

// Find returns the selectors, such as "[2].x", that lead to the scalar at an
// offset, and its type. Of a union's members it prefers one of kind k. The type is
// nil if no scalar starts there.
func (t *Type) Find(offset int64, k Kind) (path string, scalar *Type) {
	switch {
	case t.Kind.IsScalar() && offset == 0:
		return "", t
	case t.Kind == Array:
		size := t.Elem.Stride()
		within := (offset%size + size) % size
		path, scalar = t.Elem.Find(within, k)
		return fmt.Sprintf("[%d]%s", (offset-within)/size, path), scalar
	}
	for _, field := range t.Fields {
		if t.Kind != Struct || offset < field.Offset || offset >= field.Offset+field.Type.Size() && !field.Type.IsOpen() {
			continue
		}
		rest, found := field.Type.Find(offset-field.Offset, k)
		if found != nil && field.Width == 0 && (scalar == nil || found.Kind == k && scalar.Kind != k) {
			path, scalar = strings.TrimSuffix("."+field.Name, ".")+rest, found
		}
	}
	if scalar == nil && offset != 0 {
		path = fmt.Sprintf("@%d", offset)
	}
	return path, scalar
}

// TypeOf returns the type with which to read a cell of t.
func (t *Type) TypeOf(c Cell) *Type {
	if c.Kind != Pointer {
		return Basic(c.Kind)
	}
	_, scalar := t.Find(c.Offset, c.Kind)
	return scalar
}

// PathTo is the path of [Type.Find].
func (t *Type) PathTo(c Cell) string {
	path, _ := t.Find(c.Offset, c.Kind)
	return path
}

// Same reports whether two types, perhaps of different files, are laid out
// alike. Fields may be renamed, but not reordered.
func (t *Type) Same(u *Type) bool { return new(Matcher).Same(t, u) }

// A Matcher compares types, and remembers the structs that it has compared.
type Matcher struct {
	// Qualified makes it matter which fields and pointees are volatile or atomic.
	Qualified bool

	known   map[[2]*Type]bool
	assumed [][2]*Type // true in known, for as long as the present comparison does not fail
}

// Same is [Type.Same].
func (m *Matcher) Same(t, u *Type) bool {
	same := m.same(t, u)
	for _, both := range m.assumed {
		if !same && m.known[both] {
			delete(m.known, both)
		}
	}
	m.assumed = m.assumed[:0]
	return same
}

func (m *Matcher) same(t, u *Type) bool {
	switch {
	case t == u:
		return true
	case t.Kind != u.Kind || t.Len != u.Len || len(t.Fields) != len(u.Fields) || t.Bytes != u.Bytes || t.Alignment != u.Alignment ||
		t.Union != u.Union || t.Variadic != u.Variadic || t.Kind == Opaque && t.Tag != u.Tag || !m.sameQualifiers(t.Pointee, u.Pointee):
		return false
	case t.Kind != Struct:
		return m.sameFields(t, u) && (t.Elem == nil || m.same(t.Elem, u.Elem))
	case !t.Complete || !u.Complete:
		return t.Complete == u.Complete && t.Tag == u.Tag
	}
	both := [2]*Type{t, u}
	if same, known := m.known[both]; known {
		return same
	}
	if m.known == nil {
		m.known = map[[2]*Type]bool{}
	}
	m.known[both], m.assumed = true, append(m.assumed, both)
	same := m.sameFields(t, u) && !isPermuted(t.names(), u.names())
	m.known[both] = same
	return same
}

func (m *Matcher) sameFields(t, u *Type) bool {
	for i, f := range t.Fields {
		g := u.Fields[i]
		if f.Offset != g.Offset || f.Width != g.Width || f.Shift != g.Shift || !m.sameQualifiers(f.Qualifiers, g.Qualifiers) || !m.same(f.Type, g.Type) {
			return false
		}
	}
	return true
}

func (m *Matcher) sameQualifiers(q, r Qualifiers) bool {
	return !m.Qualified || q.Volatile == r.Volatile && q.Atomic == r.Atomic
}

// names lists the fields of a struct, with those of its anonymous members in their places.
func (t *Type) names() (names []string) {
	for _, f := range t.Fields {
		if f.Name == "" && f.Type.Kind == Struct {
			names = append(names, f.Type.names()...)
		} else {
			names = append(names, f.Name)
		}
	}
	return names
}

// isPermuted reports whether a name has another place in the second list than in the first.
func isPermuted(before, after []string) bool {
	for i, name := range before {
		if (i >= len(after) || after[i] != name) && slices.Contains(after, name) {
			return true
		}
	}
	return false
}

func (t *Type) String() string {
	switch {
	case t.Kind == Pointer:
		return t.Elem.String() + " *"
	case t.IsOpen():
		return t.Elem.String() + "[]"
	case t.Kind == Array:
		return fmt.Sprintf("%s[%d]", t.Elem, t.Len)
	case t.Kind == Function:
		var params []string
		for _, param := range t.Fields {
			params = append(params, param.Type.String())
		}
		return fmt.Sprintf("%s (%s)", t.Elem, strings.Join(params, ", "))
	case t.Kind == Opaque:
		return t.Tag
	case t.Union:
		return strings.TrimSpace("union " + t.Tag)
	}
	return strings.TrimSpace(t.Kind.String() + " " + t.Tag)
}

package ir

import "math/big"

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
	Struct // or union
	Function
	Opaque // one whose values have no meaning here, such as long double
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

// Size returns the bytes of a scalar kind.
func (k Kind) Size() int64 { return int64(k.Bits()+7) / 8 }

// Unsigned returns the unsigned kind of so many bytes, or Void if there is none.
func Unsigned(size int64) Kind {
	for k := Uint8; k <= Uint64; k += 2 {
		if k.Size() == size {
			return k
		}
	}
	return Void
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
		"unsigned long", "float", "double", "pointer", "array", "struct", "function", "opaque",
	}[k]
}

package lower

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

func (c *checker) number(pos *syntax.Position, spelling string) *ir.Expr {
	text := strings.ToLower(spelling)
	hex := strings.HasPrefix(text, "0x")
	if strings.ContainsAny(text, ".p") || !hex && strings.Contains(text, "e") {
		return floating(pos, text)
	}
	digits := strings.TrimRight(text, "ul")
	suffix := text[len(digits):]
	value, err := strconv.ParseUint(digits, 0, 64)
	if err != nil || strings.ContainsAny(digits, "_o") || len(suffix) > 3 || strings.Count(suffix, "u") > 1 {
		syntax.Fail(*pos, "%s is not a valid number", spelling)
	}
	unsigned, decimal := strings.Contains(suffix, "u"), digits[0] != '0'
	if decimal && !unsigned && value > math.MaxInt64 && !c.exact {
		syntax.Unsupported(*pos, "the constant "+spelling+", which is too large for long and has no suffix u")
	}
	k := ir.Int32
	if strings.Contains(suffix, "l") {
		k = ir.Int64
	}
	for ; k < ir.Uint64; k++ {
		allowed := k.IsSigned() && !unsigned || !k.IsSigned() && (unsigned || !decimal)
		if allowed && value <= math.MaxInt64 && k.Wrap(int64(value)) == int64(value) {
			break
		}
	}
	return integer(k, int64(value), pos)
}

func floating(pos *syntax.Position, text string) *ir.Expr {
	if strings.HasSuffix(text, "l") {
		syntax.Unsupported(*pos, "long double")
	}
	k := ir.Double
	digits, single := strings.CutSuffix(text, "f")
	if single {
		k = ir.Float
	}
	value, err := strconv.ParseFloat(digits, int(k.Bits()))
	if err != nil && !errors.Is(err, strconv.ErrRange) || strings.Contains(digits, "_") {
		syntax.Unsupported(*pos, "the constant "+text)
	}
	exact, ok := new(big.Rat).SetString(digits)
	if !ok || exact.Num().BitLen()+exact.Denom().BitLen() > 1<<14 {
		syntax.Fail(*pos, "%s is out of range", text)
	}
	return &ir.Expr{Op: ir.Const, Type: ir.Basic(k), Pos: pos, Float: value, Exact: exact}
}

func character(pos *syntax.Position, quoted string) *ir.Expr {
	text := unquote(pos, strings.TrimPrefix(quoted, "L"))
	if len(text) != 1 || quoted[0] != '\'' && (quoted[0] != 'L' || text[0] >= 0x80) {
		syntax.Unsupported(*pos, "character constant that is not one byte")
	}
	return integer(ir.Int32, int64(int8(text[0])), pos)
}

func (c *checker) stringLiteral(pos *syntax.Position, quoted string) *ir.Expr {
	if quoted = strings.TrimPrefix(quoted, "u8"); quoted[0] != '"' {
		syntax.Unsupported(*pos, "wide string")
	}
	text := unquote(pos, quoted)
	if c.literals[text] == nil {
		v := c.global(strconv.Quote(text), ir.ArrayOf(ir.Basic(ir.Int8), int64(len(text)+1)), pos)
		v.Literal, v.ReadOnly, v.Static, v.Defined = true, true, true, true
		for i := range len(text) {
			v.Init = append(v.Init, ir.Initial{Offset: int64(i), Value: integer(ir.Int8, int64(int8(text[i])), pos)})
		}
		c.literals[text] = v
	}
	return variable(c.literals[text], pos)
}

// literalText returns the C string in a string literal, if e is one.
func literalText(e *ir.Expr) (string, bool) {
	if e = uncast(e); e.Op == ir.Address {
		e = e.Args[0]
	}
	if e.Op != ir.Variable || !e.Var.Literal {
		return "", false
	}
	text, err := strconv.Unquote(e.Var.Name)
	text, _, _ = strings.Cut(text, "\x00")
	return text, err == nil
}

// uncast returns a pointer as it was before its conversions.
func uncast(e *ir.Expr) *ir.Expr {
	for (e.Op == ir.Convert || e.Op == ir.Comma && len(e.Args) == 1) && e.Type.Kind == ir.Pointer && e.Args[0].Type.Kind == ir.Pointer {
		e = e.Args[0]
	}
	return e
}

func unquote(pos *syntax.Position, quoted string) string {
	var out []byte
	rest := strings.NewReplacer("\\\n", "", "\\\r\n", "").Replace(quoted[1 : len(quoted)-1])
	// digits reads up to limit digits.
	digits := func(base, limit int) (value uint64) {
		n := 0
		for ; n < min(limit, len(rest)); n++ {
			digit, err := strconv.ParseUint(rest[n:n+1], base, 8)
			if err != nil {
				break
			}
			value = min(value*uint64(base)+digit, utf8.MaxRune)
		}
		if n == 0 {
			syntax.Fail(*pos, "unknown escape sequence in %s", quoted)
		}
		rest = rest[n:]
		return value
	}
	octet := func(value uint64) byte {
		if value > math.MaxUint8 {
			syntax.Unsupported(*pos, "escape sequence that is not one byte")
		}
		return byte(value)
	}
	for rest != "" {
		if rest[0] != '\\' || len(rest) == 1 {
			out, rest = append(out, rest[0]), rest[1:]
			continue
		}
		switch simple := strings.IndexByte(`abefnrtv\'"?`, rest[1]); {
		case simple >= 0:
			out, rest = append(out, "\a\b\x1b\f\n\r\t\v\\'\"?"[simple]), rest[2:]
		case rest[1] == 'x':
			rest = rest[2:]
			out = append(out, octet(digits(16, len(rest))))
		case rest[1] == 'u':
			rest = rest[2:]
			out = utf8.AppendRune(out, rune(digits(16, 4)))
		default:
			rest = rest[1:]
			out = append(out, octet(digits(8, 3)))
		}
	}
	return string(out)
}

package interp

import (
	"math"
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// A conversion is a parsed conversion of printf.
type conversion struct {
	flags            string
	width, precision int // the precision is -1 if not given
	verb             byte
}

func parseConversion(text string) conversion {
	sizes := strings.TrimLeft(text[1:len(text)-1], "-+ #0")
	c := conversion{flags: text[1 : len(text)-1-len(sizes)], precision: -1, verb: text[len(text)-1]}
	width, precision, precise := strings.Cut(sizes, ".")
	if c.width, _ = strconv.Atoi(width); precise {
		c.precision, _ = strconv.Atoi(precision)
	}
	return c
}

func (c conversion) has(flag string) bool { return strings.Contains(c.flags, flag) }

func (m *machine) print(e *ir.Expr) {
	text := e.Text
	if len(e.Args) > 0 {
		c := parseConversion(text)
		m.spend(c.width + c.precision + 20)
		switch value := m.eval(e.Args[0]); c.verb {
		case 'c':
			text = c.pad("", string([]byte{byte(value.Bits)}), false)
		case 's':
			text = c.pad("", m.text(value, c.precision, e), false)
		case 'd', 'u', 'x', 'X', 'o':
			text = c.integer(value.Bits)
		default:
			text = m.printFloat(e, c, value)
		}
	}
	m.run.Output[e.Int] = append(m.run.Output[e.Int], text...)
}

func (m *machine) flush(e *ir.Expr) Value {
	to, limit, text := m.eval(e.Args[0]), uint64(m.eval(e.Args[1]).Bits), m.run.Output[ir.Buffer]
	if m.run.Output[ir.Buffer] = nil; limit > 0 {
		for i, char := range append(text[:min(uint64(len(text)), limit-1)], 0) {
			m.store(to.plus(int64(i)), ir.Uint8, Value{Bits: int64(char)}, e.Pos)
		}
	}
	return Value{Bits: int64(len(text))}
}

func (m *machine) text(at Value, limit int, e *ir.Expr) string {
	var text []byte
	for ; len(text) != limit; at.Bits++ {
		m.spend(1)
		char := m.read(at, ir.Basic(ir.Uint8), e).Bits
		if char == 0 {
			break
		}
		text = append(text, byte(char))
	}
	return string(text)
}

func (m *machine) printFloat(e *ir.Expr, c conversion, value Value) string {
	x := value.Float()
	text := c.floating(x)
	if value.Real != nil && value.Real.Approx && (c.floating(x*(1+1e-15)+1e-30) != text || c.floating(x*(1-1e-15)-1e-30) != text) {
		m.stop(Abandoned, e.Pos, "the precision does not suffice")
	}
	return text
}

func (c conversion) pad(prefix, body string, zeros bool) string {
	room := max(0, c.width-len(prefix)-len(body))
	switch {
	case c.has("-"):
		return prefix + body + strings.Repeat(" ", room)
	case zeros && c.has("0"):
		return prefix + strings.Repeat("0", room) + body
	}
	return strings.Repeat(" ", room) + prefix + body
}

func (c conversion) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case c.has("+"):
		return "+"
	case c.has(" "):
		return " "
	}
	return ""
}

func (c conversion) cased(text string) string {
	if c.verb < 'a' {
		return strings.ToUpper(text)
	}
	return text
}

func (c conversion) integer(n int64) string {
	prefix, base := "", 10
	switch c.verb | 0x20 {
	case 'd':
		prefix, n = c.sign(n < 0), max(n, -n)
	case 'o':
		base = 8
	case 'x':
		if base = 16; c.has("#") && n != 0 {
			prefix = "0x"
		}
	}
	digits := strconv.FormatUint(uint64(n), base)
	if n == 0 && c.precision == 0 {
		digits = ""
	}
	digits = strings.Repeat("0", max(0, c.precision-len(digits))) + digits
	if base == 8 && c.has("#") && !strings.HasPrefix(digits, "0") {
		prefix = "0"
	}
	return c.cased(c.pad(prefix, digits, c.precision < 0))
}

func (c conversion) floating(x float64) string {
	sign := c.sign(math.Signbit(x))
	switch {
	case math.IsNaN(x):
		return c.cased(c.pad(sign, "nan", false))
	case math.IsInf(x, 0):
		return c.cased(c.pad(sign, "inf", false))
	}
	x, style, precision := math.Abs(x), c.verb|0x20, c.precision
	if precision < 0 {
		precision = 6
	}
	if style == 'g' {
		style, precision = 'e', max(precision, 1)-1
		_, written, _ := strings.Cut(strconv.FormatFloat(x, 'e', precision, 64), "e")
		if exponent, _ := strconv.Atoi(written); -4 <= exponent && exponent <= precision {
			style, precision = 'f', precision-exponent
		}
	}
	digits, exponent, scientific := strings.Cut(strconv.FormatFloat(x, style, precision, 64), "e")
	switch {
	case c.has("#") && precision == 0:
		digits += "."
	case !c.has("#") && c.verb|0x20 == 'g' && precision > 0:
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	if scientific {
		digits += "e" + exponent
	}
	return c.cased(c.pad(sign, digits, true))
}

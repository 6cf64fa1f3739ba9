package verify_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// operations compute on values of a width. The result is yet to be cut to that, or is 0 or 1 for a formula.
func operations(width uint) (words, formulas map[string]func(a, b int64) int64) {
	signed := func(a int64) int64 { return a << (64 - width) >> (64 - width) }
	number := func(holds bool) int64 { return map[bool]int64{true: 1}[holds] }
	overflows := func(exact int64) int64 { return number(signed(exact) != exact) }
	divided := func(byZero func(a int64) int64, divide func(a, b int64) int64) func(a, b int64) int64 {
		return func(a, b int64) int64 {
			if b == 0 {
				return byZero(a)
			}
			return divide(a, b)
		}
	}
	same := func(a int64) int64 { return a }
	words = map[string]func(a, b int64) int64{
		"bvadd": func(a, b int64) int64 { return a + b }, "bvsub": func(a, b int64) int64 { return a - b },
		"bvmul": func(a, b int64) int64 { return a * b }, "bvand": func(a, b int64) int64 { return a & b },
		"bvor": func(a, b int64) int64 { return a | b }, "bvxor": func(a, b int64) int64 { return a ^ b },
		"bvnand": func(a, b int64) int64 { return ^(a & b) }, "bvxnor": func(a, b int64) int64 { return ^(a ^ b) },
		"bvshl": func(a, b int64) int64 { return a << b }, "bvlshr": func(a, b int64) int64 { return a >> b },
		"bvashr": func(a, b int64) int64 { return signed(a) >> b },
		"bvudiv": divided(func(int64) int64 { return -1 }, func(a, b int64) int64 { return a / b }),
		"bvurem": divided(same, func(a, b int64) int64 { return a % b }),
		"bvsdiv": divided(func(a int64) int64 { return 2*number(signed(a) < 0) - 1 }, func(a, b int64) int64 { return signed(a) / signed(b) }),
		"bvsrem": divided(same, func(a, b int64) int64 { return signed(a) % signed(b) }),
		"bvsmod": divided(same, func(a, b int64) int64 { return (signed(a)%signed(b) + signed(b)) % signed(b) }),
	}
	formulas = map[string]func(a, b int64) int64{
		"=": func(a, b int64) int64 { return number(a == b) }, "bvult": func(a, b int64) int64 { return number(a < b) },
		"bvuge": func(a, b int64) int64 { return number(a >= b) }, "bvsle": func(a, b int64) int64 { return number(signed(a) <= signed(b)) },
		"bvsgt":   func(a, b int64) int64 { return number(signed(a) > signed(b)) },
		"bvuaddo": func(a, b int64) int64 { return number((a+b)>>width != 0) }, "bvumulo": func(a, b int64) int64 { return number(a*b>>width != 0) },
		"bvsaddo": func(a, b int64) int64 { return overflows(signed(a) + signed(b)) },
		"bvssubo": func(a, b int64) int64 { return overflows(signed(a) - signed(b)) },
		"bvsmulo": func(a, b int64) int64 { return overflows(signed(a) * signed(b)) },
		"bvsdivo": divided(func(int64) int64 { return 0 }, func(a, b int64) int64 { return overflows(signed(a) / signed(b)) }),
	}
	return words, formulas
}

// The checker's circuits are the meaning of the operators, so they are held against machine arithmetic. An
// operand is also spelled so that it is no constant, for which products and divisions have other circuits.
func TestCircuitsCompute(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 5))
	for _, width := range []uint{1, 2, 3, 4, 7, 12} {
		var proof strings.Builder
		terms, clauses := 1, 0
		define := func(format string, args ...any) int {
			terms++
			fmt.Fprintf(&proof, "t %d %s\n", terms, fmt.Sprintf(format, args...))
			return terms
		}
		claim := func(formula int, holds int64) {
			clauses++
			fmt.Fprintf(&proof, "c %d %d rup b%d\n", clauses, int64(formula)*(2*holds-1), formula)
		}
		operand := func(value int64) int {
			if random.IntN(2) == 0 {
				return define("bvnot %d", define("word %d %d", width, ^value))
			}
			return define("word %d %d", width, value)
		}
		words, formulas := operations(width)
		for pair := range int64(256) {
			a, b := pair%(1<<width), pair>>width%(1<<width)
			if width > 4 {
				a, b = random.Int64N(1<<width), random.Int64N(1<<width)>>random.UintN(width)
			}
			x, y := operand(a), operand(b)
			for name, f := range words {
				claim(define("= %d %d", define("%s %d %d", name, x, y), define("word %d %d", width, f(a, b))), 1)
			}
			for name, f := range formulas {
				claim(define("%s %d %d", name, x, y), f(a, b))
			}
		}
		text := fmt.Sprintf("sooth-proof 2\ncheck 1\n%sc %d -1 assume\nc %d rup %[2]d\nunsat %[3]d\nend\n", &proof, clauses+1, clauses+2)
		_, err := check("(assert false) (check-sat)", text)
		require.NoError(t, err, "width %d", width)
	}
}

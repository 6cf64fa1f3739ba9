package sooth_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
)

// TestOpsKeepTheirNumbers guards programs that have stored an Op.
func TestOpsKeepTheirNumbers(t *testing.T) {
	names := strings.Fields(`invalid application number element const true false not and or xor => = distinct ite
		+ - - * / div mod abs to_real to_int is_int <= < >= > select store
		invalid invalid invalid invalid invalid invalid invalid invalid invalid invalid
		bit-vector extract zero_extend sign_extend int_to_bv ubv_to_int sbv_to_int concat bvnot bvand bvor bvxor
		bvneg bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr
		bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge bvnego bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo`)
	s := sooth.New()
	for number := range 256 {
		op := sooth.Op(number)
		if number < len(names) && names[number] != "invalid" {
			require.Equal(t, names[number], op.String())
			continue
		}
		if op != sooth.OpForall {
			require.Equal(t, "invalid", op.String())
		}
		require.ErrorIs(t, s.Apply(op, s.Int(1), s.Int(2)).Err(), errors.ErrUnsupported)
	}
}

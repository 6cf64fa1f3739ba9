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
		+ - - * / div mod abs to_real to_int is_int <= < >= > select store`)
	s := sooth.New()
	for number := range 256 {
		op := sooth.Op(number)
		if number < len(names) {
			require.Equal(t, names[number], op.String())
			continue
		}
		require.Equal(t, "invalid", op.String())
		require.ErrorIs(t, s.Apply(op, s.Int(1), s.Int(2)).Err(), errors.ErrUnsupported)
	}
}

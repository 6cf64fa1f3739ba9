package verify_test

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// chain returns the start of a proof in which each term from 4 to the last has the one before it for a part.
func chain(second, third, link string, last int) string {
	var proof strings.Builder
	fmt.Fprintf(&proof, "sooth-proof 2\ncheck 1\nt 2 %s\nt 3 %s\n", second, third)
	for t := 4; t <= last; t++ {
		fmt.Fprintf(&proof, "t %d %s\n", t, fmt.Sprintf(link, t-1))
	}
	return proof.String()
}

// The stack is cut down so that a term need not be as deep as the checker allows.
func TestDeepTermsFitTheStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(8 << 20))
	const script = "(declare-const p Bool) (declare-const x Int) (declare-const w (_ BitVec 1)) (check-sat)"
	for _, steps := range []struct{ second, third, link, rest string }{
		{"apply $w", "apply $w", "bvadd 2 %d", "t 40001 bit 0 40000"},
		{"apply $w", "apply $w", "bvnot %d", "t 40001 bvnot 3\nt 40002 = 40000 40001\nc 1 40002 ring"},
		{"number 1", "apply $x", "* 2 2 %d", "t 40001 = 3 40000\nc 1 40001 linear"},
		{"apply $p", "number 1", "ite 2 3 %d", "t 40001 = 3 40000\nc 1 1 rup v40001"},
		{"variable Bool", "apply $p", "or 2 %d", "t 40001 forall 40000 2"},
		{"apply $p", "apply $p", "or 2 %d", "c 1 40000 suppose\nc 2 40000 swap 1 2 2"},
	} {
		_, err := check(script, chain(steps.second, steps.third, steps.link, 40_000)+steps.rest+"\nend\n")
		require.ErrorContains(t, err, "refutes no check", steps.rest)
	}
}

func TestQuotientsDoNotSquareANumberWithoutEnd(t *testing.T) {
	proof := "sooth-proof 2\ncheck 1\nt 2 number 1\nt 3 number 2\n"
	for term := 4; term < 100; term += 2 {
		proof += fmt.Sprintf("t %d / 2 %d\nt %d / %[2]d %[1]d\n", term, term-1, term+1)
	}
	_, err := check("(check-sat)", proof)
	require.ErrorContains(t, err, "a quotient is too large")
}

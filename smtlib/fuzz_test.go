package smtlib_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/smtlib"
)

// FuzzRun looks for panics, wrong models, and sessions that bad input leaves
// unusable.
func FuzzRun(f *testing.F) {
	for _, path := range scriptPaths(f) {
		script, err := os.ReadFile(path)
		require.NoError(f, err)
		f.Add(string(script[:min(len(script), 2000)]))
	}
	f.Add(constants + "(assert-soft p :weight 2 :id g)(minimize x)(assert (> x 0))(check-sat q)(get-objectives)(get-model)")
	f.Add("(declare-sort L 1)(define-sort M (K) (Array K (L K)))(declare-datatype T ((a)))(declare-const m (M Int))(check-sat)(get-value (m))")
	f.Fuzz(func(t *testing.T, script string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		var out, diagnostics strings.Builder
		in := smtlib.NewInterpreter(&out, smtlib.Options{Solver: sooth.Options{CheckModels: true}, Stderr: &diagnostics})
		if err := in.Run(ctx, "in", strings.NewReader(script)); err != nil && !errors.Is(err, context.DeadlineExceeded) {
			require.ErrorAs(t, err, new(*smtlib.Error))
		}
		require.NotContains(t, diagnostics.String(), `; unknown: "`+sooth.ErrInternal.Error())
		require.NoError(t, in.Run(t.Context(), "in", strings.NewReader("(reset)")))
		out.Reset()
		require.NoError(t, in.Run(t.Context(), "in", strings.NewReader("(declare-const x Bool)(assert (xor x x))(check-sat)")))
		require.Equal(t, "unsat\n", out.String())
	})
}

// FuzzParseTerm checks that a term that is printed reads back as itself.
func FuzzParseTerm(f *testing.F) {
	f.Add("(let ((y (f (+ x 1.5)))) (ite (< y -2 (/ x 3)) (! p :named q) ((_ divisible 2) (to_int y))))")
	f.Add("(= (select (store ((as const (Array Int Bool)) p) x false) (div x 2 3)) (=> p p (xor p)) (distinct x 1))")
	f.Add(`(= "a b" (str.from_int x))`)
	f.Add("(= (bvadd ((_ int_to_bv 4) x) #xa) ((_ extract 3 0) (concat #b01 (_ bv5 3))))")
	f.Add("(forall ((y Int) (z Real)) (exists ((w Int)) (< (* y w) (f z) x)))")
	f.Fuzz(func(t *testing.T, text string) {
		s := sooth.New()
		known := []sooth.Func{
			s.Func("p", nil, sooth.BoolSort()), s.Func("x", nil, sooth.IntSort()),
			s.Func("f", []sooth.Sort{sooth.RealSort()}, sooth.RealSort()),
		}
		term, err := smtlib.ParseTerm(s, text, known...)
		if err != nil {
			return
		}
		again, err := smtlib.ParseTerm(s, term.String(), known...)
		require.NoError(t, err)
		require.True(t, again == term, "%v reads back as %v", term, again)
	})
}

package quantifiers_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/smtlib"
)

// chain repeats a text for each level from 1 on. Its first verb is the level, and its second the one below.
func chain(levels int, format string) string {
	var text strings.Builder
	for level := 1; level <= levels; level++ {
		fmt.Fprintf(&text, format, level, level-1)
	}
	return text.String()
}

// A walk that took what these scripts share for a tree would not end.
func TestChainsOfDefinitions(t *testing.T) {
	const macro = `(declare-fun f%[1]d (Int) Int) (assert (forall ((x Int)) (! (= (f%[1]d x) BODY) :pattern ((f%[1]d x)))))`
	for name, test := range map[string]struct{ script, answer string }{
		"macros that call one": {
			"(declare-fun f0 (Int) Int)" + chain(600, strings.Replace(macro, "BODY", "(+ 1 (f%[2]d (* 2 x)))", 1)),
			"sat",
		},
		"macros that call two": {
			"(declare-fun f0 (Int) Int)" + chain(60, strings.Replace(macro, "BODY", "(+ (f%[2]d (- x)) (f%[2]d (* 2 x)))", 1)) +
				"(assert (forall ((x Int)) (>= (f60 x) 0)))",
			"unknown",
		},
		"a ground term in two patterns": {
			"(declare-sort U 0) (declare-fun g (U U) U) (declare-fun h (U) U) (declare-fun p (U U) Bool) (declare-const t0 U)" +
				chain(60, "(define-fun t%d () U (g t%d t%[2]d))") +
				"(assert (forall ((x U)) (or (p x t60) (p (h x) t60)))) (assert (not (p t0 t60))) (assert (not (p (h t0) t60)))",
			"unsat",
		},
		"quantifiers that are disjuncts": {
			"(declare-fun p (Int) Bool) (declare-fun r (Int) Bool) (define-fun q0 () Bool (forall ((x Int)) (p x)))" +
				chain(40, `(define-fun q%d () Bool (forall ((x Int)) (forall ((w Int)) (or (p (+ x w))
					(forall ((y Int)) (or (r y) q%d)) (forall ((y Int)) (or (not (r y)) q%[2]d))))))`) + "(assert q40)",
			"sat",
		},
	} {
		t.Run(name, func(t *testing.T) {
			var out strings.Builder
			interpreter := smtlib.NewInterpreter(&out, smtlib.Options{})
			require.NoError(t, interpreter.Run(t.Context(), "in", strings.NewReader(test.script+"(check-sat)")))
			require.Equal(t, test.answer+"\n", out.String())
		})
	}
}

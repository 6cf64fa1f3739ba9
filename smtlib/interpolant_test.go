package smtlib_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/smtlib"
)

const (
	interpolating = "(set-option :produce-interpolants true)(declare-fun f (Int) Int)" +
		"(declare-const a Int)(declare-const b Int)(declare-const x Int)(declare-const y Int)(declare-const z Int)"
	ascending = "(assert (! (< x y) :named A))(assert (! (< y z) :named B))(assert (! (< z a) :named C))(assert (! (< a x) :named D))"
)

// twoParts asks for the interpolant of two formulas.
func twoParts(a, b string) string {
	return interpolating + "(assert (! " + a + " :named A))(assert (! " + b + " :named B))(check-sat)(get-interpolants A B)"
}

func TestInterpolants(t *testing.T) {
	const cycle = interpolating + ascending + "(check-sat)"
	checkDialogues(t, smtlib.Options{Solver: sooth.Options{CheckInterpolants: true}}, []dialogue{
		{"a sequence", cycle + "(get-interpolants A B C D)", "unsat;((< x y) (<= (- x z) (- 2)) (>= (- a x) 3))"},
		{"a tree", cycle + "(get-interpolants A (C) B D)", "unsat;((< x y) (> a z) (>= (- a x) 3))"},
		{"a list may come first", cycle + "(get-interpolants (A) (B C) D)", "unsat;((< x y) (< y z) (>= (- a y) 2))"},
		{"conjunctions", cycle + "(get-interpolants (and A (and B)) (and C D))", "unsat;((<= (- x z) (- 2)))"},
		{"the root has the rest", cycle + "(get-interpolants B C)", "unsat;((< y z))"},
		{"and the assumptions", interpolating + "(assert (! (< x y 0) :named A))(assert (! (< z x) :named B))(check-sat-assuming ((> z 0)))(get-interpolants A B)",
			"unsat;((<= x (- 2)))"},
		{"an assumption may be a part", interpolating + "(define-const G Bool (> x 0))(assert (! (< x y 0) :named A))(check-sat-assuming (G))(get-interpolants G A)",
			"unsat;((> x 0))"},
		{"beside cores", "(set-option :produce-unsat-cores true)(set-option :produce-proofs true)" + cycle + "(get-interpolants A B)(get-unsat-core)(get-interpolants D B)",
			"unsat;((< x y));(A B C D);((< a x))"},
		{"scopes", interpolating + "(assert (! (< x y 0) :named A))(push)(assert (! (> x 0) :named B))(check-sat)(get-interpolants A B)(pop)(get-interpolants A B)" +
			"(assert (! (> y 0) :named B))(check-sat)(get-interpolants A B)", "unsat;((<= x (- 2)));(error);unsat;((< y 0))"},
		{"one side may be false", twoParts("(< a a)", "(> b 0)") + "(get-interpolants B A)", "unsat;(false);(true)"},
		{"parity", twoParts("(= x (* 2 a))", "(= x (+ (* 2 b) 1))"), "unsat;((= (mod x 2) 0))"},
		{"a cut of both sides", twoParts("(<= 0 (- x (* 10 a)) 4)", "(<= 5 (- x (* 10 b)) 9)"), "unsat;((<= (mod x 10) 4))"},
		{"a term of neither side", twoParts("(and (<= x a x) (= (f a) y))", "(and (<= x b x) (distinct (f b) y))"), "unsat;((= y (f x)))"},
		{"a function of a quotient", twoParts("(and (= x (* 2 a)) (> (f a) 0))", "(and (= x (* 2 b)) (< (f b) 0))"), "unsat;((> (f (div x 2)) 0))"},
		{"an equality that no integers satisfy", twoParts("(= (+ y (* 2 a)) (f x))", "(= (f x) (+ y (* 2 b) 1))"), "unsat;((= (mod (+ y (f x)) 2) 0))"},
		{"and that the E-graph finds", twoParts("(and (= (f x) (ite (> a 0) (* 2 a) y)) (> a 3) (> (f (ite (> a 0) (* 2 a) y)) 0))",
			"(and (= (f x) (ite (> b 0) (+ (* 2 b) 1) z)) (> b 3) (> (f (ite (> b 0) (+ (* 2 b) 1) z)) 0))"), "unsat;((= (mod (f x) 2) 0))"},
		{"ite and distinct", twoParts("(and (distinct x a y) (= z (ite (= x y) 0 1)))", "(< z 1)"), "unsat;((> z 0))"},
		{"integers among reals", interpolating + "(declare-const r Real)(get-interpolant (< (to_real x) r 0.5) (> x 0))", "(<= x 0)"},
		{"names keep their bars", interpolating + "(declare-const |a b| Int)(get-interpolant (< |a b| x 0) (> |a b| 0))", "(<= |a b| (- 2))"},
		{"z3 ignores the assertions", interpolating + "(assert false)(get-interpolant (< x a y) (< y x))(get-interpolant (< x y) (< y z))", "(<= (- x y) (- 2));(error)"},
		{"cvc5", interpolating + "(assert (< x a y))(get-interpolant |my I| (or (< x y) (> z 0) (< z 0)))(get-interpolant I (< x 0))",
			"(define-fun |my I| () Bool (<= (- x y) (- 2)));fail"},
		{"the options of OpenSMT", "(set-option :produce-interpolants 1)(set-option :certify-interpolants 0)(get-option :produce-interpolants)(get-option :check-interpolants)",
			"true;false"},
	})
}

func TestLetsOfAnInterpolantCaptureNothing(t *testing.T) {
	const sum = "(f (+ ?t0 x y z))"
	got := runWith(t, smtlib.Options{}, strings.NewReader(interpolating+"(declare-const ?t0 Int)(get-interpolant (< 0 "+sum+" 9) (not (< 0 "+sum+" 9)))"))
	assert.Contains(t, got, "(let (")
	assert.NotContains(t, got, "(let ((?t0 ")
}

func TestMistakesInInterpolation(t *testing.T) {
	const cycle = interpolating + ascending + "(check-sat)\n"
	for script, want := range map[string]string{
		interpolating + ascending + "\n(get-interpolants A B)":                            "2:1: interpolant is not available: there has been no check",
		interpolating + "(check-sat)\n(get-interpolants A B)":                             "2:1: interpolant is not available: the last check answered sat",
		cycle + "(get-interpolants)":                                                      "2:18: found a closing parenthesis, expected the name of an assertion",
		cycle + "(get-interpolants A)":                                                    "2:20: found a closing parenthesis, expected the name of an assertion",
		cycle + "(get-interpolants A (B))":                                                "2:24: found a closing parenthesis, expected the name of an assertion",
		cycle + "(get-interpolants A () B)":                                               "2:22: found a closing parenthesis, expected the name of an assertion",
		cycle + "(get-interpolants A x)":                                                  "2:21: found x, expected the name of an assertion",
		cycle + "(get-interpolants A E)":                                                  "2:21: unknown constant E",
		cycle + "(get-interpolants (and A (or B)) C)":                                     "2:27: found or, expected and",
		cycle + "(get-interpolant x A)":                                                   "2:18: sort mismatch: the first part is Int, expected Bool",
		cycle + "(get-interpolant I A ((S Bool)) ((S Bool (A))))":                         "2:22: unsupported operation: a grammar for an interpolant",
		cycle + "(get-interpolant A (forall ((i Int)) (> i x)))":                          "2:1: unsupported operation: interpolants for quantifiers",
		cycle + "(declare-const m (Array Int Int))(get-interpolant A (= (select m x) 0))": "interpolants for arrays",
		cycle + "(declare-const w (_ BitVec 2))(get-interpolant A (= w #b01))":            "interpolants for bit-vectors",
	} {
		got := runWith(t, smtlib.Options{}, strings.NewReader(script+"(push)(assert false)(check-sat)"))
		assert.Contains(t, got, want)
		assert.True(t, strings.HasSuffix(got, "\nunsat\n"), got)
	}
}

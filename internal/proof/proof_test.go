package proof_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/check/verify"
	"github.com/sooth-smt/sooth/smtlib"
)

// prove returns the proof of a script, after verifying that it refutes as many
// checks as answered unsat.
func prove(t *testing.T, script string) (proof string, statistics map[string]int64) {
	t.Helper()
	var replies, text strings.Builder
	options := smtlib.Options{Proof: sooth.NewProof(&text)}
	interpreter := smtlib.NewInterpreter(&replies, options)
	if err := interpreter.Run(t.Context(), "script", strings.NewReader(script)); err != nil {
		require.ErrorAs(t, err, new(*smtlib.Error))
	}
	unsat := strings.Count("\n"+strings.ReplaceAll(replies.String(), "\n", "\n\n"), "\nunsat\n")
	if unsat == 0 {
		require.ErrorIs(t, options.Proof.Close(), sooth.ErrNoProof)
		return "", nil
	}
	require.NoError(t, options.Proof.Close())
	result, err := verify.Check(t.Context(), strings.NewReader(script), strings.NewReader(text.String()))
	require.NoError(t, err)
	require.Len(t, result.Refuted, unsat)
	statistics = map[string]int64{}
	for name, count := range interpreter.Solver().Statistics() {
		statistics[name] = count
	}
	return text.String(), statistics
}

func TestLeastVersion(t *testing.T) {
	linear, words := "(check-sat-assuming ((< 0 x 1)))", "(check-sat-assuming ((bvult v #x00)))"
	var long strings.Builder
	for n := range 2000 {
		fmt.Fprintf(&long, "(check-sat-assuming ((< %d x %d)))", n, n+1)
	}
	for checks, versions := range map[string][]string{
		linear: {"1"}, long.String(): {"1"}, words: {"2"}, linear + words: {"2"}, long.String() + words: {"1", "2"},
	} {
		proof, _ := prove(t, declarations+checks)
		var found []string
		for line := range strings.Lines(proof) {
			if version, isHeader := strings.CutPrefix(line, "sooth-proof "); isHeader {
				found = append(found, strings.TrimSpace(version))
			}
		}
		require.Equal(t, versions, found)
	}
}

// The first product is made before its factor is known to be -1, which the checker reads as a negation.
func TestProductOfTwoValues(t *testing.T) {
	proof, _ := prove(t, "(declare-const x Real) (declare-const y Real) (assert (= y (* y x))) (assert (< (* y y) 1)) (assert (= (- 1) y)) (check-sat)")
	require.NotEmpty(t, proof)
}

func TestExampleScripts(t *testing.T) {
	paths, err := filepath.Glob("../../testdata/*.smt2")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		script, err := os.ReadFile(path)
		require.NoError(t, err)
		if replies, _ := os.ReadFile(strings.TrimSuffix(path, "smt2") + "out"); strings.Contains(string(replies), "unsat") {
			t.Run(filepath.Base(path), func(t *testing.T) { prove(t, string(script)) })
		}
	}
}

const declarations = `(declare-sort U 0) (declare-fun f (U) U) (declare-const a U) (declare-const b U) (declare-const c U)
(declare-const d U) (declare-const p Bool) (declare-const q Bool) (declare-const x Int) (declare-const y Int)
(declare-const z Int) (declare-const r Real) (declare-const m (Array Int Int)) (declare-fun g (Int) Int)
(declare-fun k (U) Int) (declare-datatype L ((nil) (cons (hd Int) (tl L)))) (declare-const l L)
(declare-const v (_ BitVec 8)) (declare-const w (_ BitVec 8))
`

func TestEachTechnique(t *testing.T) {
	for name, assertion := range map[string]string{
		"false":                     "false",
		"equalities in common":      "(and (or (and (= a b) (= b d)) (and (= a c) (= c d))) (distinct (f a) (f d)))",
		"solved equations":          "(and (= (+ x y) 3) (= (- z x) 1) (distinct (+ y z) 4))",
		"circular definitions":      "(and (= a (f b)) (= b (f a)) (distinct a (f (f a))))",
		"lifted ites":               "(and (= (ite p 1 (ite q 2 3)) 2) (< (ite q 5 (ite p 6 4)) 5))",
		"equal tables":              "(and (= (ite p 1 (ite q 2 3)) (ite q 3 (ite (> x 0) 2 4))) (not p))",
		"dead operands":             "(and p (or (not (or q (or p (= a b) q) (> x 0))) (distinct (ite p a b) a) (< (ite p x y) x) (ite p false q)))",
		"nested disjunctions":       "(and (not p) (xor q (= (ite p 1 (ite (> x 0) 1 (ite (> y 0) 1 (ite (> z 0) 1 2)))) 1)) (= q (< 0 z)) (<= x 0) (<= y 0))",
		"factored ites":             "(> (ite p x (- x 16)) x)",
		"guarded branches":          "(and (> (ite p x (ite q y (ite (> r 0) z (ite (> r 1) (g x) (ite (= a b) 0 (g y)))))) 0) (>= 0 x) (>= 0 y) (>= 0 z) (>= 0 (g y)))",
		"divisions":                 "(or (> (mod x (- 3)) 2) (< (abs (div y 2)) 0) (> (to_int r) r) (not (is_int (to_real x))))",
		"division by zero":          "(and (= x y) (distinct (div x 0) (div y (- 1 1))))",
		"reads over offsets":        "(distinct (select (store (store m x 1) (+ x 1) 2) x) 1)",
		"overwritten stores":        "(distinct (store (store m x 1) x (select m x)) m)",
		"exchanged equalities":      "(and (<= x y z) (<= z x) (< (g x) (g z)))",
		"a wide distinct":           "(and (distinct (g x) (g y) 0 1) (<= 0 (g x) 1))",
		"a denied distinct":         "(and (not (distinct x y z)) (< x y z))",
		"related quotients":         "(and (< (mod x 33554432) 131072) (>= (mod x 268435456) 268435455))",
		"a disjunct twice over":     "(let ((s (or p q))) (and (xor (or s (ite (< x x) p (or s (= a b)))) s) (distinct a b)))",
		"a bound with a function":   "(forall ((n Int) (u U)) (< n (k u)))",
		"a dropped quantifier":      "(and (not p) (forall ((n Int)) (or p (< n n))))",
		"pulled quantifiers":        "(and (forall ((n Int)) (forall ((u U)) (< (k u) (g n)))) (= (k a) (g 0)))",
		"expanded quantifiers":      "(and (forall ((s Bool) (t (_ BitVec 1))) (or s (= t #b0) p)) (not p))",
		"reads under a quantifier":  "(and (forall ((n Int)) (> (select (store m x 1) n) 0)) (< (select m y) 0) (distinct x y))",
		"products of numbers":       "(and (= x (- 1)) (= y 5) (> (* x y (g x)) 0) (> (g x) 0))",
		"monotone products":         "(and (< 0 x y) (< 0 z (g z)) (> (* x z) (* y (g z))))",
		"multiplied equations":      "(and (= (g x) (+ x 1)) (= (g y) (* y (g x))) (distinct (* (g y) z) (+ (* x y z) (* y z))))",
		"a remainder by a variable": "(and (< y 0) (>= (mod x y) (- y)))",
		"a cycle":                   "(and (= l (cons x (tl l))) (= (tl l) (cons y l)))",
		"injectivity":               "(and (= (cons x (cons y l)) (cons z (cons 1 nil))) (or (< x z) ((_ is cons) l)))",
		"clashing tags":             "(not (exists ((j L)) (not ((_ is nil) j))))",
		"operators of one word":     "(and (= v w) (bvult (concat (bvadd (bvmul v))) (bvand (bvor (bvxor ((_ repeat 1) w))))))",
		"solved words":              "(and (= (bvadd v w #x01) #x00) (distinct v (bvnot w)))",
		"an even multiple":          "(= (bvmul #x06 v) (bvadd w w #x01))",
		"signed operators":          "(or (bvsgt (bvsrem v #x04) #x03) (and (bvsaddo v w) (= w #x00)) (< (sbv_to_int v) (- 128)))",
		"words as indices":          "(distinct (select (store (store ((as const (Array (_ BitVec 8) Int)) 0) v 1) (bvadd v #x01) 2) v) 1)",
		"words under a function":    "(and (bvule v w) (bvule w v) (< (g (ubv_to_int v)) (g (ubv_to_int w))))",
		"a word of an integer":      "(and (= ((_ int_to_bv 2) x) #b01) (= (mod x 2) 0))",
		"counting":                  "(and ((_ at-least 2) p q (< x 0) (not q)) ((_ pble 2 3 2.5) p (< x 0)))",
		"divisibility":              "(and (= (+ (* 6 x) (* 10 y) (* 3 z)) 1) (<= 2 z 2))",
	} {
		t.Run(name, func(t *testing.T) {
			for _, form := range []string{"(assert %s) (check-sat)", "(check-sat) (push 1) (assert %s) (check-sat)", "(check-sat-assuming (%s))"} {
				proof, _ := prove(t, declarations+fmt.Sprintf(form, assertion))
				require.NotEmpty(t, proof, form)
			}
		})
	}
}

func TestCuts(t *testing.T) {
	_, statistics := prove(t, declarations+`(assert (<= 0 (- (* 2830 x) (* 2451 y)) 9))
		(assert (<= 1 (- (* 2831 x) (* 2450 y)) 10)) (check-sat)`)
	require.Positive(t, statistics["cuts"])
}

func TestSymmetry(t *testing.T) {
	const holes = 14
	var script, cases, pigeons strings.Builder
	script.WriteString("(declare-sort Hole 0) (declare-fun hole (Int) Hole)")
	for at := range holes {
		fmt.Fprintf(&script, "(declare-const h%d Hole)", at)
		fmt.Fprintf(&cases, " (= h h%d)", at)
	}
	fmt.Fprintf(&script, "(define-fun inside ((h Hole)) Bool (or%s)) (push 1)", &cases)
	for at := range holes + 1 {
		fmt.Fprintf(&script, "(assert (inside (hole %d)))", at)
		fmt.Fprintf(&pigeons, " (hole %d)", at)
	}
	fmt.Fprintf(&script, "(assert (distinct%s)) (check-sat) (check-sat) (pop 1) (check-sat-assuming ((distinct h0 h0)))", &pigeons)
	proof, _ := prove(t, script.String())
	require.Contains(t, proof, " swap ")
}

func TestShapeIsProvedOnce(t *testing.T) {
	proof, _ := prove(t, declarations+`(assert (or (distinct (bvand v v) v) (distinct (bvand w w) w))) (check-sat)`)
	require.Equal(t, 1, strings.Count(proof, " variable "))
	require.Equal(t, 2, strings.Count(proof, " substitute "))
}

func TestNamesOfAnyForm(t *testing.T) {
	proof, _ := prove(t, "(declare-sort |a b| 1) (declare-const || (|a b| Int)) (declare-const |\"%é\n| (|a b| Int))"+
		"(declare-fun abs ((Array Int (|a b| Int))) Bool) (define-sort A () (Array Int (|a b| Int)))"+
		"(assert (= || |\"%é\n|)) (assert (xor (abs ((as const A) ||)) (abs ((as const A) |\"%é\n|)))) (check-sat)")
	require.Contains(t, proof, "apply $%22%25%C3%A9%0A\n")
}

func TestOuterStepsAreWrittenOnce(t *testing.T) {
	round := "(push 1) (declare-const n Int) (assert (< z n x)) (check-sat) (pop 1)"
	proof, _ := prove(t, declarations+"(assert (< x y z)) (check-sat)"+strings.Repeat(round, 20))
	require.Equal(t, 21, strings.Count(proof, " assume\n"))
}

// The stack is cut down so that a term need not be as deep as a script may make it.
func TestDeepTerms(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(16 << 20))
	nested := func(open, inner string) string {
		return strings.Repeat(open, 25_000) + inner + strings.Repeat(")", 25_000)
	}
	for _, assertion := range []string{
		"(and (= a b) (distinct " + nested("(f ", "a") + nested(" (f ", "b") + "))",
		"(< " + nested("(+ 1 ", "x") + " x)",
		"(and (= x 1) (distinct x " + nested("(* x ", "x") + "))",
		"(and (not q) " + nested("(and p ", "q") + ")",
		"(and (not p) (not q) " + nested("(or p ", "q") + ")",
	} {
		proof, _ := prove(t, declarations+"(assert "+assertion+") (check-sat)")
		require.NotEmpty(t, proof)
	}
}

// TestManual keeps the example in the manual a proof.
func TestManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/proof-format.md")
	require.NoError(t, err)
	block := func(language string) *strings.Reader {
		_, rest, _ := strings.Cut(string(manual), "```"+language+"\n")
		text, _, _ := strings.Cut(rest, "```")
		return strings.NewReader(text)
	}
	_, err = verify.Check(t.Context(), block("smt2"), block("text"))
	require.NoError(t, err)
}

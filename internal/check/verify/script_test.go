package verify_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/check/verify"
)

// ofFalse refutes a first check at which false is asserted.
const ofFalse = "sooth-proof 1\ncheck 1\nc 1 -1 assume\nc 2 rup 1\nunsat 2\nend\n"

// ofImplication refutes (implies true false), if that has its built-in meaning.
const ofImplication = "sooth-proof 1\ncheck 1\nt 2 => 1 -1\nc 1 2 assume\nc 2 rup 1 d2\nunsat 2\nend\n"

const lists = `(declare-datatype L (par (E) ((nil) (cons (hd E) (tl (L E))))))`

// Each of these would assert false if it were read leniently.
func TestNoProofRestsOnARejectedCommand(t *testing.T) {
	unused := func(term string) string { return "(assert (let ((unused " + term + ")) false))" }
	for _, script := range []string{
		`(assert (let ((p true) (p false)) p))`,
		`(assert (let ((let false)) let))`,
		`(define-fun f ((p Bool) (p Bool)) Bool p) (assert (f true false))`,
		`(define-fun f ((p Bool)) Bool (! p :named n)) (assert (f false))`,
		`(define-fun f () Bool (! false :named f)) (assert f)`,
		`(define-fun p () Bool false) (assert (p))`,
		`(define-fun true () Bool false) (assert true)`,
		`(define-fun not ((p Bool)) Bool p) (assert (not false))`,
		`(set-logic QF_LIA) (define-fun abs () Bool false) (assert abs)`,
		`(set-logic QF_LIA) (define-sort Int () Bool) (define-fun p () Int false) (assert p)`,
		`(define-sort S (A A) A) (define-fun p () (S Int Bool) false) (assert p)`,
		`(define-fun |forall| ((p Bool)) Bool p) (assert (forall false))`,
		`(assert (! false))`,
		`(assert (! false named n))`,
		`(assert (! false :weight 1 2))`,
		`(assert (! false :named as))`,
		`(assert (! false :id #z))`,
		`(assert false false)`,
		`(declare-const c Real) (declare-fun f (Int) Int)` + unused("(f 1.0)"),
		`(define-fun c () Real 4)` + unused("(mod c 2)"),
		`(declare-const a (Array Int Int))` + unused("(store a 1 (/ 4 2))"),
		`(set-logic QF_LRA)` + unused("(div 4 2)"),
		unused("(mod 7 4 2)"), unused("(div (to_real 4) 2)"), unused("((_ divisible 0) 4)"), unused("(as 1.0 Int)"),
		unused("((as const (Array Int Int)) 0.0)"), unused("(xor 5)"), unused("|-5|"), unused("-.5"), unused("(-5)"), unused("+"),
		`(declare-const x Int) (declare-const p Bool) (assert (distinct p p (< (^ 2 x) 0)))`,
		`(define-fun f ((p Bool)) Bool (! p :pattern ((! false :named n)))) (assert n)`,
		unused("(forall ((x Int)) (let () (! (! true :qid q) :pattern (x (slip x)))))"),
		`(declare-datatype T ((a) (b))) (define-fun is-a ((x T)) Bool slip)` + unused("(is-a b)"),
		`(declare-datatype T ((a))) (declare-const match Slip) (assert (match a ((a false))))`,
		`(declare-datatype D (par (X) ((leaf) (node (set (Array (D Bool) Bool)))))) (declare-const d (D Bool))` + unused("d"),
		`(declare-datatypes () ((T a (b Int)))) (declare-datatypes () ((T a))) (define-const a Bool false) (assert a)`,
		unused("((_ bv5 4))"),
		lists + `(push) (declare-const l (L Int)) (pop)` + unused("nil"),
		lists + `(declare-const l (L Int) slip)` + unused("nil"),
	} {
		script += "(check-sat)"
		replies, _ := solve(script)
		require.NotContains(t, replies, "unsat", script)
		result, err := check(script, ofFalse)
		require.ErrorContains(t, err, "was passed over", script)
		require.NotEmpty(t, result.Omitted.First, script)
	}
}

func TestNoProofRefutesACheckThatWasNotRead(t *testing.T) {
	for _, script := range []string{
		`(assert false) (check-sat-assuming (undeclared))`,
		`(check-sat-assuming (false) false)`,
		`(assert false) (check-sat-using (try-for smt soon))`,
		`(assert false) (check-sat`,
		`(benchmark b) (assert false) (check-sat)`,
		`(push 10000000000000000000) (assert false) (pop 1) (check-sat)`,
	} {
		_, err := check(script, ofFalse)
		require.ErrorAs(t, err, new(*verify.Rejection), script)
	}
}

func TestNameDoesNotFallBackToTheBuiltIn(t *testing.T) {
	const definition = `(define-fun implies ((a Bool) (b Bool)) Bool true)`
	const query = `(assert (implies true false)) (check-sat)`
	for _, prefix := range []string{
		`(define-fun implies ((a Bool) (b Bool)) Bool (str.prefixof "a" "ab"))`,
		`(define-fun implies ((a Bool) (b Bool)) Bool slip)`,
		`(define-fun-rec implies ((a Bool) (b Bool)) Bool true)`,
		`(define-funs-rec ((f () Int) (implies ((a Bool) (b Bool)) Bool)) (1 true))`,
		`(declare-datatypes ((T 0)) (((implies (a Bool) (b Bool)))))`,
		`(declare-datatypes () ((T (c (implies Bool)))))`,
		`(declare-rel implies (Bool Bool))`,
		`(assert (! (forall ((x Int)) true) :named implies))`,
		`(assert-soft (! true :named implies))`,
		`(get-value ((! true :named implies)))`,
		`(set-option :GLOBAL-DECLS true) (push)` + definition + `(pop)`,
		`(set-option :global-declarations "true")` + definition + `(reset-assertions)`,
		`(set-option :global-declarations true) (set-option :global-declarations no) (push)` + definition + `(pop)`,
		`(set-option :global-declarations true) (push) (set-option :global-declarations false)` + definition + `(pop)`,
	} {
		_, err := check(prefix+query, ofImplication)
		require.ErrorAs(t, err, new(*verify.Rejection), prefix)
		_, err = check(prefix+"(reset)"+query, ofImplication)
		require.NoError(t, err, prefix)
	}
}

func TestSortDoesNotFallBackToTheBuiltIn(t *testing.T) {
	const query = `(declare-const n Int) (assert (= (* 2 n) 1)) (check-sat)`
	_, proof := solve(query)
	for prefix, isVerified := range map[string]bool{
		`(define-sort Int () RoundingMode)`:                         false,
		`(declare-sort-parameter Int)`:                              false,
		`(declare-datatype Int ((zero)))`:                           false,
		`(declare-datatypes ((Int 0)) (((zero))))`:                  false,
		`(declare-datatypes () ((Int zero)))`:                       false,
		`(declare-datatypes ((Pair 0)) (((pair (a Int) (b Int)))))`: true,
		`(define-fun-rec f ((x Int)) Int (* 2 x))`:                  true,
		`(push) (declare-sort-parameter Int) (pop)`:                 true,
	} {
		_, err := check(prefix+query, proof)
		require.Equal(t, isVerified, err == nil, "%s: %v", prefix, err)
	}
}

func TestOverloadedFunctionIsWithheld(t *testing.T) {
	const declaration, query = `(declare-fun f (Real) Int)`, `(assert (distinct (f 1) (f 1.0))) (check-sat)`
	_, proof := solve(declaration + query)
	for second, isVerified := range map[string]bool{
		`(declare-fun f (Int) Int)`:      false,
		`(define-fun f ((n Int)) Int n)`: false,
		`(declare-fun f (Real) Int)`:     true,
		`(declare-fun f (Bool) Int)`:     true,
	} {
		_, err := check(declaration+second+query, proof)
		require.Equal(t, isVerified, err == nil, "%s: %v", second, err)
	}
}

func TestProofsInTheDialectOfZ3Verify(t *testing.T) {
	for _, formula := range []string{
		`(if and or p)`,
		`(> (+ p q (- p)) 1)`,
		`(and (distinct p x (ite q p 0)) (not p))`,
		`(and (> (rem x -3) 0) ((_ divisible 2) p))`,
		`(or (distinct (^ -2 3) -8) (distinct (^ 2 -2) 0.25) (distinct (^ x 1) x))`,
		`(and ((_ at-most 1) p q) ((_ at-least 2) p q))`,
		`(or ((_ pbeq 2 1 3) p q) ((_ pbge 2.5 2) p) ((_ pble -2 1 -1) p q) (_ at-least 1))`,
		`(= ((_ int2bv 2) p) #b10)`,
		`(distinct (select (store b x p 1) x p) (select ((as const (Array Int Bool Real)) 1) 0 q))`,
	} {
		script := prelude + "(declare-const b (Array Int Bool Real)) (assert " + formula + ") (check-sat)"
		replies, proof := solve(script)
		require.Equal(t, []string{"unsat"}, replies, formula)
		result, err := check(script, proof)
		require.NoError(t, err, formula)
		require.Zero(t, result.Omitted.Count)
	}
}

func TestOnlyAMistakeLeavesItsNameFree(t *testing.T) {
	const query = `(define-fun p () Bool false) (assert p) (check-sat)`
	result, err := check("\n (define-fun p () Bool flase)"+query, ofFalse)
	require.NoError(t, err)
	require.Equal(t, verify.Omissions{First: []verify.Omission{{2, 2, `"flase" is not declared`}}, Count: 1}, result.Omitted)
	_, err = check(`(defin-fun p () Bool true)`+query, ofFalse)
	require.NoError(t, err)
	for _, first := range []string{
		`(define-fun-rec p () Bool true)`,
		`(define-fun p () Bool (forall ((x Int)) true))`,
		`(define-fun p () Bool (< (sin 0.0) 1.0))`,
		`(define-fun p () Bool (= RNE RNE))`,
		lists + `(define-fun p () Bool (= ((as nil (L Int))) (nil)))`,
		`(define-fun p () Bool (forall ((x Int)) (not (! false :pattern ((slip x))))))`,
		"(declare-const |lambda 2:32| Int)\n(define-fun p () Bool (select (lambda ((x Int)) true) 0))",
		"(assert (select (lambda ((x Int)) true) 0)) (define-const |lambda 1:18| Bool true) (define-const p Bool |lambda 1:18|)",
	} {
		replies, _ := solve(first + query)
		require.Contains(t, replies[0], "p is already declared")
		_, err = check(first+query, ofFalse)
		require.ErrorAs(t, err, new(*verify.Rejection), first)
	}
}

func TestProofDoesNotSettleTheSortOfAConstructor(t *testing.T) {
	proof := strings.Replace(ofFalse, "check 1", "check 1\nt 2 variable $L 1 Int\ncheck 2", 1)
	_, err := check(lists+"(check-sat) (assert (let ((unused nil)) false)) (check-sat)", proof)
	require.ErrorContains(t, err, "the sort of a constructor is ambiguous")
}

func TestConstructorHasTheOneInstanceInScope(t *testing.T) {
	for _, declarations := range []string{
		`(push) (declare-const k (L Int)) (pop) (declare-const l (L Bool))`,
		`(declare-datatype Box (par (E) ((box (content (L E)))))) (declare-const b (Box Int))`,
		`(declare-sort Set 1) (define-sort Lists (E) (Set (L E))) (declare-const s (Lists Int))`,
		`(set-option :global-declarations true) (push) (declare-const l (L Int)) (pop)`,
	} {
		script := lists + declarations + "(assert (distinct nil nil)) (check-sat)"
		replies, proof := solve(script)
		require.Equal(t, []string{"unsat"}, replies, declarations)
		_, err := check(script, proof)
		require.NoError(t, err, declarations)
	}
}

func TestOmissionsAreCountedBeyondThoseKept(t *testing.T) {
	result, err := check(strings.Repeat("(assert x)", 1000)+"(assert false) (check-sat) stray", ofFalse)
	require.NoError(t, err)
	require.Equal(t, 1001, result.Omitted.Count)
	require.Less(t, len(result.Omitted.First), 1000)
}

func TestDeepestTermIsRead(t *testing.T) {
	for depth, isVerified := range map[int]bool{1_000_000: true, 1_000_002: false} {
		_, err := check(fmt.Sprint("(assert ", strings.Repeat("(not ", depth), "false", strings.Repeat(")", depth), ")(check-sat)"), ofFalse)
		require.Equal(t, isVerified, err == nil, err)
	}
}

// The proofs in testdata were written by the release that brought their version, and must never be written anew.
func TestStoredProofsStillVerify(t *testing.T) {
	proofs, err := filepath.Glob("testdata/*.proof")
	require.NoError(t, err)
	require.NotEmpty(t, proofs)
	for _, path := range proofs {
		proof, err := os.ReadFile(path)
		require.NoError(t, err)
		script, err := os.ReadFile(strings.TrimSuffix(path, ".proof") + ".smt2")
		require.NoError(t, err)
		_, err = check(string(script), string(proof))
		require.NoError(t, err, path)
	}
}

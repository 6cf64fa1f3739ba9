package verify_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/check/verify"
)

// A damage replaces one piece of a problem or of its proof.
type damage struct{ old, new, reason string }

// A specimen is a proof written out in full, with ways to break it.
type specimen struct {
	name, problem, proof string
	damages              []damage
}

var specimens = slices.Concat(firstSpecimens, theorySpecimens)

var firstSpecimens = []specimen{
	{
		name:    "connectives",
		problem: `(declare-const p Bool) (declare-const q Bool) (assert (and p (=> p q))) (assert (not q)) (check-sat)`,
		proof: `check 1; t 2 apply $p; t 3 apply $q; t 4 => 2 3; t 5 and 2 4
			c 1 5 assume; c 2 -3 assume; c 3 2 rup 1 d5.0; c 4 3 rup 1 3 d5 d4; c 5 rup 2 4; unsat 5; end`,
		damages: []damage{
			{"sooth-proof 2", "sooth-proof 3", "line 1: the first line"},
			{"check 1", "sooth-proof 3", "line 2: the version is not 2"},
			{"rup 2 4", "rup 2 3", "line 11: clause 5: unit propagation finds no conflict"},
			{"rup 2 4", "rup 2 5", "clause 5 has not been derived"},
			{"d5.0", "d5.1", "clause 3: unit propagation"},
			{"d5.0", "d5.2", "no such argument"},
			{"d5 d4", "d5", "clause 4: unit propagation"},
			{"c 3 2 rup", "c 3 -2 rup", "clause 3: unit propagation"},
			{"t 3 apply $q", "t 2 apply $q", "term 2: its number is not the next that is fresh"},
			{"t 4 => 2 3", "t 4 => 2 4", "term 4 has not been defined"},
			{"c 2 -3", "c 1 -3", "not the next that is fresh"},
			{"$q", "$r", `does not declare "r"`},
			{"unsat 5", "unsat 4", "not empty"},
			{"unsat 5\n", "", "refutes no check"},
			{"\nend", "", "stops short"},
			{"\nend", "\nend\nend", "goes on"},
			{"check 1", "check 2", "no such check"},
			{"-3 assume", "-3 trust", `"trust" is no rule`},
			{"(not q)", "q", "clause 2: the problem does not assert"},
			{"(not q)", "(not q q)", "line 1 was passed over"},
			{"(assert (not q)) (check-sat)", "(check-sat) (assert (not q))", "does not assert"},
			{"(assert (not q))", "(assert-soft (not q))", "does not assert"},
			{"(check-sat)", "(exit) (check-sat)", "no such check"},
			{"(check-sat)", "(reset-assertions) (check-sat)", "does not declare"},
			{"(declare-const p", "(declare-fun and (Bool Bool) Bool) (declare-const p", "does not assert"},
			{"(declare-const p", "(define-fun-rec and ((a Bool) (b Bool)) Bool true) (declare-const p", "does not assert"},
			{"(and p (=> p q))", "(let ((q p)) (and p (=> p q)))", "does not assert"},
		},
	},
	{
		name: "scopes",
		problem: `(declare-const p Bool) (assert p) (push 2) (assert (not p)) (check-sat) (check-sat) (pop 1)
			(check-sat-assuming ((not p))) (check-sat)`,
		proof: `check 1; t 2 apply $p; c 1 2 assume; c 2 -2 assume; c 3 rup 1 2; unsat 3; check 2; unsat 3
			check 3; c 4 -2 assume; c 5 rup 1 4; unsat 5; end`,
		damages: []damage{
			{"rup 1 4", "rup 1 2", "clause 2 rests on an assertion that was popped"},
			{"unsat 5", "unsat 3", "clause 3 rests on an assertion that was popped"},
			{"unsat 5", "check 4\nunsat 5", "clause 5 rests on an assertion that was popped"},
			{"check 3", "check 4", "does not assert this formula at check 4"},
			{"check 3", "check 1", "out of order"},
			{"(check-sat) (pop 1)", "(pop 1) (check-sat)", "popped"},
		},
	},
	{
		name: "farkas",
		problem: `(declare-const x Real) (declare-const y Real)
			(assert (< x y)) (assert (= (* 2 y) 1)) (assert (>= x 0.5)) (check-sat)`,
		proof: `check 1; t 2 apply $x; t 3 apply $y; t 4 < 2 3; t 5 sum 0 2 3; t 6 number 1; t 7 = 5 6; t 8 number 1/2; t 9 >= 2 8
			c 1 4 assume; c 2 7 assume; c 3 9 assume; c 4 -4 -7 -9 farkas 2 4 1 7 2 9; c 5 rup 1 2 3 4; unsat 5; end`,
		damages: []damage{
			{"farkas 2 4", "farkas 3 4", "clause 4: the multiples do not cancel"},
			{"2 4 1 7 2 9", "-2 4 -1 7 -2 9", "no such bound"},
			{"2 4 1 7 2 9", "0 4", "a multiplier is zero"},
			{"2 4 1 7 2 9", "1 7 -1 7", "no contradiction"},
			{"c 4 -4 -7 -9", "c 4 -4 -7", "not the negation of a literal"},
			{"2 9", "2 9 1 2", "a term gives no bound"},
			{"number 1/2", "number 1/0", "denominator"},
			{"t 4 < 2 3", "t 4 or 2 3", "wrong sort"},
		},
	},
	{
		name:    "rounding",
		problem: `(declare-const n Int) (assert (= (* 2 n) 1)) (check-sat)`,
		proof: `check 1; t 2 apply $n; t 3 sum 0 2 2; t 4 number 1; t 5 = 3 4; c 1 5 assume; c 2 -5 farkas 1 5 -1 5
			t 6 = 5 -1; c 3 6 linear; c 4 rup 1 2; unsat 4; end`,
		damages: []damage{
			{"n Int", "n Real", "clause 2: the sum of the multiples is no contradiction"},
			{"= 5 -1", "= 5 1", "clause 3: the sides have different normal forms"},
			{"c 3 6 linear", "c 3 -6 linear", "not an equation"},
		},
	},
	{
		name:    "floors",
		problem: `(declare-const x Real) (assert (> (to_int x) x)) (check-sat)`,
		proof: `check 1; t 2 apply $x; t 3 to_int 2; t 4 > 3 2; c 1 4 assume; c 2 -4 farkas 1 4 1 3
			t 5 sum 1 1 3; t 6 < 2 5; c 3 6 farkas 1 -6 -1 3; c 4 rup 1 2; unsat 4; end`,
		damages: []damage{
			{"1 4 1 3", "1 4 -1 3", "do not cancel"},
			{"t 6 < 2 5", "t 6 < 2 3", "no contradiction"},
		},
	},
	{
		name: "rewriting",
		problem: `(declare-const c Bool) (declare-const n Int)
			(assert (= n (ite c 1 3))) (assert (= (+ n n) 4)) (check-sat)`,
		proof: `check 1; t 2 apply $c; t 3 apply $n; t 4 number 1; t 5 number 3; t 6 ite 2 4 5; t 7 = 3 6
			t 8 + 3 3; t 9 number 4; t 10 = 8 9; t 11 = 10 -1; c 1 7 assume; c 2 10 assume; c 3 11 linear 1
			t 12 number 0; t 13 number 2; t 14 ite 2 12 13; t 15 + 14 4; t 16 = 6 15; c 4 16 linear s2
			t 17 <= 6 4; t 18 <= 4 4; t 19 <= 5 4; c 5 17 -2 -18 rup l17; c 6 rup 2 3; unsat 6; end`,
		damages: []damage{
			{"linear 1", "linear", "clause 3: the sides have different normal forms"},
			{"linear 1", "linear 2", "clause 3: the sides have different normal forms"},
			{"linear s2", "linear", "clause 4: the sides have different normal forms"},
			{"ite 2 12 13", "ite 2 12 12", "clause 4: the sides have different normal forms"},
			{"17 -2 -18 rup", "17 -2 -19 rup", "clause 5: unit propagation"},
			{"rup l17", "rup l2", "no comparison"},
		},
	},
	{
		name:    "values",
		problem: `(declare-const p Bool) (declare-const q Bool) (assert (= (ite p 1 2) (ite q 3 4))) (check-sat)`,
		proof: `check 1; t 2 apply $p; t 3 apply $q; t 4 number 1; t 5 number 2; t 6 number 3; t 7 number 4
			t 8 ite 2 4 5; t 9 ite 3 6 7; t 10 = 8 9; t 11 = 8 5; c 1 -10 rup v10; c 2 10 assume; c 3 rup 1 2; unsat 3; end`,
		damages: []damage{
			{"t 6 number 3", "t 6 number 2", "clause 1: unit propagation"},
			{"t 6 number 3", "t 6 + 4 4", "not known"},
			{"v10", "v11", "clause 1: unit propagation"},
		},
	},
	{
		name: "congruence",
		problem: `(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (U) U) (declare-const a U) (declare-const b U)
			(declare-const c Bool) (assert c) (assert (not (= (f (ite c a b)) (f a)))) (check-sat)`,
		proof: `check 1; t 2 apply $a; t 3 apply $b; t 4 apply $c; t 5 ite 4 2 3; t 6 apply $f 5; t 7 apply $f 2; t 8 = 6 7
			t 9 apply $g 2; t 10 apply $f 3; c 1 4 assume; c 2 -8 assume; c 3 8 equality 1 d5 c6 7; c 4 rup 2 3; unsat 4; end`,
		damages: []damage{
			{"1 d5 c6 7", "1 c6 7", "clause 3: congruent terms have different arguments"},
			{"1 d5 c6 7", "d5 c6 7", "do not settle"},
			{"1 d5 c6 7", "1 d5", "no conflict"},
			{"c6 7", "c6 9", "different functions"},
			{"c6 7", "c6 10", "different arguments"},
			{"$f 2", "$f 4", "wrong sort"},
			{"$f 2", "$f 2 2", "wrong number"},
		},
	},
	{
		name: "arrays",
		problem: `(declare-const a (Array Int Int)) (declare-const i Int)
			(assert (distinct a (store a i (select a i)))) (check-sat)`,
		proof: `check 1; t 2 apply $a; t 3 apply $i; t 4 select 2 3; t 5 store 2 3 4; t 6 = 2 5
			t 7 diff 2 5; t 8 select 2 7; t 9 select 5 7; t 10 = 8 9; t 11 = 3 7; c 1 -6 assume; c 2 6 -10 equality d7
			c 3 11 10 equality p7 8 5 9; c 4 -11 10 equality c4 8 p7 5 9; c 5 rup 1 2 3 4; unsat 5; end`,
		damages: []damage{
			{"t 7 diff 2 5", "t 7 apply $i", "clause 2: the classes do not settle"},
			{"t 7 diff 2 5", "t 7 diff 2 2", "clause 2: the equalities lead to no conflict"},
			{"c 3 11 10", "c 3 10", "may write the index"},
			{"p7 8 5 9", "p7 8 9", "gap"},
			{"p7 8 5 9", "p7 8 2 9", "no store"},
			{"p7 8 5 9", "p7 4 5 9", "no read at its index"},
			{"c 4 -11 10 equality c4 8", "c 4 10 equality", "no read at its index"},
		},
	},
	{
		name: "constant arrays",
		problem: `(define-sort I () Int) (declare-const i I)
			(assert (= (store ((as const (Array I Int)) 0) i 1) ((as const (Array I Int)) 1))) (check-sat)`,
		proof: `check 1; t 2 number 0; t 3 number 1; t 4 apply $i; t 5 const 2 $Array 2 $I 0 $Int 0; t 6 const 3 $Array 2 $I 0 $Int 0
			t 7 store 5 4 3; t 8 = 7 6; c 1 8 assume; c 2 equality 1 p4 5 7 6; unsat 2; end`,
		damages: []damage{{"(define-sort I () Int)", "(declare-sort I 0)", "may write the index"}},
	},
}

func (s specimen) text() string {
	return "sooth-proof 2\n" + strings.NewReplacer("; ", "\n", "\t", "").Replace(s.proof) + "\n"
}

func check(problem, proof string) (verify.Result, error) {
	return verify.Check(context.Background(), strings.NewReader(problem), strings.NewReader(proof))
}

func TestDamagedStepsAreRejected(t *testing.T) {
	for _, s := range specimens {
		t.Run(s.name, func(t *testing.T) {
			_, err := check(s.problem, s.text())
			require.NoError(t, err)
			for _, d := range s.damages {
				require.Contains(t, s.problem+s.text(), d.old)
				_, err := check(strings.Replace(s.problem, d.old, d.new, 1), strings.Replace(s.text(), d.old, d.new, 1))
				require.ErrorAs(t, err, new(*verify.Rejection), d.new)
				require.ErrorContains(t, err, d.reason, d.new)
			}
		})
	}
}

func TestEveryTruncationIsRejected(t *testing.T) {
	for _, s := range specimens {
		for length := range len(s.text()) - 1 {
			_, err := check(s.problem, s.text()[:length])
			require.ErrorAs(t, err, new(*verify.Rejection), "%s, cut at %d", s.name, length)
		}
	}
}

func TestProofOfAnotherProblemIsRejected(t *testing.T) {
	for _, s := range specimens {
		for _, other := range specimens {
			_, err := check(s.problem, other.text())
			require.Equal(t, s.name == other.name, err == nil, "%s, with the proof of %s", s.name, other.name)
		}
	}
}

func TestResultNamesTheRefutedChecks(t *testing.T) {
	result, err := check(specimens[1].problem, strings.ReplaceAll(specimens[1].text(), "\n", "\r\n"))
	require.NoError(t, err)
	require.Equal(t, verify.Result{Refuted: []int{1, 2, 3}, Checks: 4}, result)
}

func TestFailureToReadIsNoRejection(t *testing.T) {
	s := specimens[0]
	_, err := verify.Check(t.Context(), strings.NewReader(s.problem), iotest.ErrReader(iotest.ErrTimeout))
	require.ErrorIs(t, err, iotest.ErrTimeout)
	_, err = verify.Check(t.Context(), iotest.ErrReader(iotest.ErrTimeout), strings.NewReader(s.text()))
	require.ErrorIs(t, err, iotest.ErrTimeout)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = verify.Check(ctx, strings.NewReader(s.problem), strings.NewReader(s.text()))
	require.ErrorIs(t, err, context.Canceled)
}

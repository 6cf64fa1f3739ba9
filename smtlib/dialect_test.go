package smtlib_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/smtlib"
)

type dialogue struct{ name, script, want string } // replies are separated by semicolons

func checkDialogues(t *testing.T, options smtlib.Options, dialogues []dialogue) {
	t.Helper()
	for _, d := range dialogues {
		got := runWith(t, options, strings.NewReader(d.script))
		assert.Equal(t, strings.ReplaceAll(d.want, ";", "\n")+"\n", errorReply.ReplaceAllString(got, "(error)"), "%s: %s", d.name, got)
	}
}

func TestDialect(t *testing.T) {
	checkDialogues(t, smtlib.Options{}, []dialogue{
		{"Bools as numbers", constants + "(assert (= (if q p 7) (- r p) 1))(check-sat)(get-value (p q r))", "sat;((p true) (q true) (r 2.0))"},
		{"but not as arguments", constants + "(declare-fun f (Int) Int)(assert (= (f p) 0))", "(error)"},
		{"counts in a logic of reals", "(set-logic QF_LRA)(declare-const p Bool)(assert ((_ pbeq -1.5 -1.5 2) p p))(check-sat)", "unsat"},
		{"counts of nothing", "(assert (_ at-most 0))(check-sat)(assert (_ at-least 1))(check-sat)", "sat;unsat"},
		{"counts in definitions", constants + "(define-fun one ((a Bool) (b Bool)) Bool ((_ pbeq 1 1 1) a b))(assert (one p p))(check-sat)", "unsat"},
		{"powers", "(define-const n Int 3)(simplify (^ (- 2) (+ n 0)))(simplify (^ 2 (- 2)))(simplify (^ 1.5 2))(simplify (^ (- 1) 100000000000000000001))",
			"(- 8);(/ 1.0 4.0);(/ 9.0 4.0);(- 1)"},
		{"new names may be declared", "(set-logic QF_LIA)(declare-fun rem (Int) Int)(declare-const if Int)(assert (= (rem 1) if 4))(check-sat)(eval if :completion true)", "sat;4"},
		{"three indices", "(define-const a (Array Int Bool Real Int) (store ((as const (Array Int Bool Real Int)) 4) 1 true 2 5))(simplify (select a 1 true 2))(simplify (select a 1 false 2))", "5;4"},
		{"simplify ignores the assertions and keeps the model", constants + "(assert (= x 1))(check-sat)(simplify (and (not false) p (= q q)))(simplify (+ x 0 x) :som true)(eval x)", "sat;p;(* 2 x);1"},
		{"simplify decides ground atoms", "(simplify (distinct 1 2 3))(simplify (div 1 0))", "true;(div 1 0)"},
		{"eval needs a model", "(eval 1)", "(error)"},
	})
}

func TestProducts(t *testing.T) {
	const (
		numbers = constants + "(declare-const k Int)"
		product = "(assert (= (* k x) 84))"
	)
	checkDialogues(t, smtlib.Options{}, []dialogue{
		{"fixed later", numbers + product + "(assert (= 12 k))(check-sat)(eval x)", "sat;7"},
		{"fixed by a conjunct", numbers + "(assert (and (= (* k x) 84) (= k 12)))(check-sat)(eval x)", "sat;7"},
		{"fixed by a chain", numbers + "(assert (= k (* 4 r)))(assert (= r 3))" + product + "(check-sat)(eval x)", "sat;7"},
		{"fixed to a choice", numbers + "(assert (= k (ite p 5 12)))" + product + "(check-sat)(get-value (p x))", "sat;((p false) (x 7))"},
		{"divisors and powers", numbers + "(assert (= k 3))(assert (= (div x k) (^ k 2)))(assert (= (rem x k) 2))(check-sat)(eval x)", "sat;29"},
		{"a divisor fixed to zero", numbers + "(assert (= k 0))(assert (distinct (div x k) (div x 0)))(check-sat)", "unsat"},
		{"a popped equation fixes nothing", numbers + "(push)(assert (= k 5))" + product + "(check-sat)(pop)" + product + "(check-sat)", "unsat;sat"},
		{"each scope fixes anew", numbers + product + "(push)(assert (= k 5))(check-sat)(pop)(push)(assert (= k 6))(check-sat)(eval x)(pop)(check-sat)(push)(pop)(check-sat)",
			"unsat;sat;14;sat;sat"},
		{"reset-assertions", "(set-option :global-declarations true)" + numbers + "(assert (= k 5))" + product + "(reset-assertions)" + product + "(check-sat)", "sat"},
		{"a disjunct fixes nothing", numbers + "(assert (or p (= k 5)))" + product + "(check-sat)(eval p)", "sat;true"},
		{"an assumption fixes nothing", numbers + product + "(check-sat-assuming ((= k 5)))(check-sat)", "unsat;sat"},
		{"nor does a product", numbers + "(assert (= k (ite (> (* k x) 0) 2 3)))(assert (> x 0))(check-sat)(eval k)", "sat;2"},
		{"signs", numbers + "(assert (< (* x x r r) 0))(check-sat)", "unsat"},
		{"order", numbers + "(assert (< 0 x k))(assert (> r 0))(assert (>= (* x r) (* r k)))(check-sat)", "unsat"},
		{"an equation times a factor", numbers + "(assert (! (= k (ite p (+ x 1) x)) :named e))(assert (> (* k r) (+ (* x r) (abs r))))(check-sat)", "unsat"},
		{"an identity, given equations", "(declare-fun g (Int) Int)(declare-fun c (Int) Int)(declare-const n Int)(assert (= (* 2 (g n)) (* n (- n 1))))(assert (= (c n) (* (g n) (g n))))" +
			"(assert (= (g (+ n 1)) (+ (g n) n)))(assert (distinct (+ (c n) (* n n n)) (* (g (+ n 1)) (g (+ n 1)))))(check-sat)", "unsat"},
		{"factoring", numbers + "(assert (< 1 x k))(assert (= (* x k) 391))(check-sat)(eval x)", "sat;17"},
		{"quotients of one dividend", numbers + "(assert (< (mod x 4294967296) 16777216))(assert (< (mod x 33554432) 131072))(assert (>= (mod x 268435456) 1048576))(check-sat)", "unsat"},
		{"remainders", numbers + "(assert (> k 0))(assert (>= (mod x k) k))(check-sat)", "unsat"},
		{"a variable divisor may be zero", numbers + "(assert (= (div 1 k) 7))(check-sat)(eval k)", "sat;0"},
		{"strict bounds", numbers + "(assert (< 0 r 1))(assert (< (* r r) (/ r 2)))(check-sat)", "sat"},
		{"no irrational solution", numbers + "(assert (= (* r r) 2))(check-sat)(get-info :reason-unknown)", `unknown;(:reason-unknown "(incomplete (theory arithmetic))")`},
		{"an optimum", numbers + "(assert (<= 0 x k 9))(assert (= (+ x k) 9))(maximize (* x k))(check-sat)(eval (* x k))", "sat;20"},
		{"no end of better values", numbers + "(maximize (* x x))(check-sat)", "unknown"},
		{"cores name the equation", cores + numbers + "(assert (! (= k 5) :named e))(assert (! (= (* k x) 84) :named m))(check-sat)(get-unsat-core)", "unsat;(e m)"},
		{"also of an unnamed product", cores + "(set-option :minimal-unsat-cores true)" + numbers + "(assert (! (= k 5) :named e))" + product + "(check-sat)(get-unsat-core)", "unsat;(e)"},
		{"assumptions", numbers + "(assert (= k 5))(check-sat-assuming (p (= (* k x) 84)))(get-unsat-assumptions)", "unsat;((= (* k x) 84))"},
		{"objectives", cores + numbers + "(assert (! (= k 5) :named e))(assert (<= 0 x 9))(assert-soft (< (* p x) 4))(maximize (* k p x))(check-sat)(get-objectives)",
			"sat;(objectives; ( 0); ((* k p x) 15);)"},
	})
}

func TestParetoFronts(t *testing.T) {
	const front = "(set-option :opt.priority pareto)" + constants + "(assert (<= 0 x 2))(assert (= r x))(maximize x)(minimize r)"
	const point = "(check-sat)(eval x)"
	checkDialogues(t, smtlib.Options{}, []dialogue{
		{"it ends and starts anew", front + point + point + point + "(check-sat)" + point, "sat;2;sat;1;sat;0;unsat;sat;2"},
		{"a change starts it anew", front + point + "(push)" + point + "(pop)" + point + "(check-sat p)(eval x)(check-sat p)(eval x)", "sat;2;sat;2;sat;2;sat;2;sat;1"},
		{"its end has no core or proof", cores + "(set-option :produce-proofs true)" + front + "(assert (= x 1))(check-sat)(check-sat)(get-unsat-core)(get-proof)", "sat;unsat;(error);(error)"},
		{"soft assertions", "(set-option :opt.priority pareto)" + constants + "(assert (<= 0 x 3))(maximize x)(assert-soft (< x 3))(assert-soft (< x 1) :weight 2)" + point + point + point + "(check-sat)",
			"sat;3;sat;2;sat;0;unsat"},
		{"an unbounded one", "(set-option :opt.priority pareto)" + constants + "(maximize x)(maximize r)(check-sat)", "unknown"},
	})
}

func TestEscapesUnderZ3(t *testing.T) {
	checkDialogues(t, smtlib.Options{LikeZ3: true}, []dialogue{
		{"values", `(declare-const |a\|b| Int)(declare-const |c\\| Int)(assert (< 0 |a\|b| |c\\| 3))(check-sat)(get-value (|a\|b|))(get-model)`,
			`sat;((|a\|b| 1));(;  (define-fun |a\|b| () Int 1);  (define-fun |c\\| () Int 2);)`},
		{"datatypes", `(declare-datatype |T\|| ((a_b) (|a\|b|) (c (|f\\| Int))))(declare-const x |T\||)(assert (= x |a\|b|))(check-sat)(get-model)(simplify (|f\\| x))`,
			`sat;(;  (define-fun x () |T\|| |a\|b|););(|f\\| x)`},
		{"abstract values", `(declare-sort |U\|| 0)(declare-const u |U\||)(check-sat)(eval u)(eval (= u |@U\|_0|))`, `sat;(as |@U\|_0| |U\||);true`},
		{"cores", cores + `(assert (! false :named |\|\||))(check-sat)(get-unsat-core)`, `unsat;(|\|\||)`},
	})
}

func TestNoProofIsAnError(t *testing.T) {
	for script, isProved := range map[string]bool{
		"(assert (= (* p x) 1))(assert (not p))":          true,
		"(assert (< (sin x) (sin x)))":                    false,
		"(assert (< (sin x) 1))(assert (< x x))":          true,
		"(declare-const s String)(assert (distinct s s))": true,
		"(assert (> (^ 2 (+ 1 1)) 4))":                    false,
		`(declare-const |a\|| Int)(assert (< x x))`:       false,
	} {
		options := smtlib.Options{LikeZ3: true, Proof: sooth.NewProof(io.Discard)}
		got := errorReply.ReplaceAllString(runWith(t, options, strings.NewReader(constants+script+`(check-sat)(echo "on")`)), "(error)")
		if isProved {
			assert.Equal(t, "unsat\n\"on\"\n", got, script)
			assert.NoError(t, options.Proof.Close(), script)
		} else {
			assert.Equal(t, "unsat\n(error)\n\"on\"\n", got, script)
			assert.ErrorIs(t, options.Proof.Close(), sooth.ErrNoProof, script)
		}
	}
}

// endless repeats a text for ever, and cancels a context after some of it.
type endless struct {
	text   string
	reads  int
	cancel context.CancelFunc
}

func (e *endless) Read(buffer []byte) (int, error) {
	if e.reads++; e.reads == 100 {
		e.cancel()
	}
	return copy(buffer, e.text), nil
}

func TestCancellingEndsAnyCommand(t *testing.T) {
	for start, rest := range map[string]string{
		"(assert (and ": "true ", "(assert (let (": "(a true) ", "(declare-fun f (": "Int ",
		"(assert oops ": "skipped ", "(set-info :a (": "b ", "; ": "comment ",
	} {
		ctx, cancel := context.WithCancel(t.Context())
		script := io.MultiReader(strings.NewReader(start), &endless{text: rest, cancel: cancel})
		require.ErrorIs(t, smtlib.NewInterpreter(io.Discard, smtlib.Options{}).Run(ctx, "in", script), context.Canceled, start)
	}
}

func TestTimeoutStopsExpansion(t *testing.T) {
	script := "(set-option :timeout 1)(push)(declare-fun f0 (Int) Int)"
	for i := range 16 {
		script += fmt.Sprintf("(define-fun f%d ((x Int)) Int (f%d (f%[2]d x)))", i+1, i)
	}
	script += strings.Repeat("(assert (= (f16 0) 0))", 100_000)
	got := run(t, script+"(check-sat)(get-info :reason-unknown)(pop)(set-option :timeout 0)(check-sat)")
	require.Equal(t, "unknown\n(:reason-unknown timeout)\nsat\n", got)
}

func TestALabelMakesOneConstantForEachSortInScope(t *testing.T) {
	var variables, labels strings.Builder
	for i := range 100 {
		fmt.Fprintf(&variables, "(x%d Int)", i)
		fmt.Fprintf(&labels, "(! true :named n%d)", i)
	}
	in := smtlib.NewInterpreter(io.Discard, smtlib.Options{})
	script := "(assert (forall (" + variables.String() + ") (and " + labels.String() + ")))(check-sat)"
	require.NoError(t, in.Run(t.Context(), "in", strings.NewReader(script)))
	model, err := in.Solver().Model()
	require.NoError(t, err)
	require.LessOrEqual(t, strings.Count(model.String(), "define-fun"), 200)
}

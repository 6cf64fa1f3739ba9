package smtlib_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sooth-smt/sooth/smtlib"
)

// verdicts returns the replies that are not errors, separated by blanks.
func verdicts(t *testing.T, options smtlib.Options, script string) string {
	t.Helper()
	replies := runWith(t, options, strings.NewReader(script))
	return strings.Join(strings.Fields(errorReply.ReplaceAllString(replies, "")), " ")
}

func TestWhatOthersHaveIsRefused(t *testing.T) {
	for _, commands := range []string{
		"(declare-sort-parameter A)(declare-fun id (A) A)(assert (distinct (id 0) (id 0)))",
		"(declare-const g (-> Int Int))(assert (distinct g g))",
		"(declare-fun g (Int) Int)(assert (distinct f g))",
		"(declare-codatatypes ((S 0)) (((more (rest S)))))",
		"(declare-heap (Int Int))",
		"(block-model)",
		"(assert-not true)",
		"(declare-funs ((a Int) (b Int)))",
		"(assert (< (int.pow2 count) 0))",
		"(assert (< (piand 1 1 1) 0))",
		"(assert (some.operator count))",
		"(assert (= #f0m7 #f1m7))",
		"(assert (= 1/2 0))",
		"(assert (= -1/2 0))",
		"(assert (= 1.5e3 0))",
		"(declare-const r (Relation Int))(assert (distinct r r))",
		"(define-sort F () (_ FiniteField 3))(assert (= (as ff0 F) (as ff1 F)))",
		"(declare-const a (Array Int Int))(assert (distinct (a 0) (a 0)))",
		"(declare-const sin Real)(assert (> (sin sin) 2))",
		"(declare-fun f (Bool) Bool)(assert (xor (f p) (f p)))",
		"(declare-fun bvadd (Int Int) Int)(assert (= (bvadd #b0 #b0) #b1))",
		"(declare-fun select (Int) Int)(declare-const a (Array Int Int))(assert (distinct (select a 0) (select a 0)))",
		"(declare-fun g (Real) Int)(define-fun g ((n Int)) Int 1)(assert (= (g 0) 2))",
		"(define-fun g () Bool (! (set.member 1 2) :named all))(assert all)",
		"(assert-soft (set.member 1 2))",
		"(maximize (str.len \"a\"))",
	} {
		got := verdicts(t, smtlib.Options{}, prelude+"(push)"+commands+"(check-sat)(check-sat false)(pop)(assert oops)(check-sat)")
		assert.Equal(t, "unknown unsat sat", got, commands)
	}
	assert.Equal(t, "unsupported unknown", verdicts(t, smtlib.Options{}, "(set-logic HO_ALL)"+prelude+"(assert ((f) 1))(check-sat)"))
}

func TestMistakesAreDropped(t *testing.T) {
	for _, commands := range []string{
		"(asert false)", "(assert (> cuont 0))", "(assert (> max 0))", "(assert (distnct 1 1))", "(assert (forgotten 1))",
		"(assert (!= 1 1))", "(assert (= f 1))", "(assert (> f 1))", "(assert (= f count))", "(assert (> 1x 0))",
		"(declare-const b Boolean)(assert b)", "(declare-const count Int)(assert count)",
		"(get-interpolants a b)", "(get-abduct a true)", "(apply simplify)", "(quit)",
	} {
		assert.Equal(t, "sat", verdicts(t, smtlib.Options{}, prelude+commands+"(check-sat)"), commands)
	}
}

func TestFailedDefinitionHidesTheBuiltin(t *testing.T) {
	const function, sort = "(assert (implies true false))", "(declare-const a Real)(assert (distinct a a))"
	for definition, use := range map[string]string{
		`(define-fun implies ((a Bool) (b Bool)) Bool (set.member 1 2))`:             function,
		"(define-fun implies ((a Bool) (b Bool)) Bool oops)":                         function,
		"(define-fn implies ((a Bool) (b Bool)) Bool true)":                          function,
		"(declare-fun implies (Bool Bool) (Set Int))":                                function,
		"(declare-const implies (Set Int))":                                          function,
		"(define-const implies Bool oops)":                                           function,
		"(define-fun-rec implies ((a Bool) (b Bool)) Bool oops)":                     function,
		"(define-funs-rec ((g () Int) (implies ((a Bool) (b Bool)) Bool)) (0 oops))": function,
		"(declare-datatype T ((implies (a Bool) (b Oops))))":                         function,
		"(declare-datatypes ((T 1)) ((par (X) ((make (implies Oops))))))":            function,
		"(define-fun g () Bool (and (set.member 1 2) (! true :named implies)))":      function,
		"(define-sort Real () (Set Int))":                                            sort,
		"(declare-sort Real oops)":                                                   sort,
		"(declare-sort-parameter Real)":                                              sort,
		"(declare-datatypes () ((Real (one (field (Set Int))))))":                    sort,
		"(declare-codatatypes ((Real 0)) (((one))))":                                 sort,
	} {
		script := "(push)" + definition + "(push)" + use + "(check-sat)(pop 2)" + use + "(check-sat)"
		assert.Equal(t, "unknown unsat", verdicts(t, smtlib.Options{}, script), definition)
		assert.Equal(t, "unknown unknown", verdicts(t, smtlib.Options{}, "(set-option :global-declarations true)"+script), definition)
	}
}

func TestRefusalHidesOnlyWhatItDeclares(t *testing.T) {
	script := "(declare-codatatypes ((T 0) (L 1)) (((make (n Int))) (par (X) ((c (m (Array Int X)))))))(define-fun-rec g ((x Int)) Int (set.card x))" +
		"(declare-const a (Array Int Int))(assert (> (select a 0) (+ (select a 0) 1)))(check-sat)"
	assert.Equal(t, "unsat", verdicts(t, smtlib.Options{}, script))
}

func TestFailedDefinitionHidesAnInheritedOne(t *testing.T) {
	script := "(define-fun g () Bool false)(reset-assertions)(define-fun g () Bool (set.member 1 2))(assert g)(check-sat)"
	assert.Equal(t, "unknown", verdicts(t, smtlib.Options{LikeZ3: true}, script))
}

func TestLineEndsInSymbolsAreKept(t *testing.T) {
	script := "(declare-const |a\rb| Int)(declare-const |a\nb| Int)(declare-const |a\r\nb| Int)" +
		"(assert (< 0 |a\rb| |a\nb| |a\r\nb| 4))(check-sat)(get-value (|a\rb|))"
	assert.Equal(t, "sat\n((|a\rb| 1))\n", run(t, script))
}

func TestOptionsInCapitals(t *testing.T) {
	options := smtlib.Options{Settings: []smtlib.Setting{{Name: "SMT.RANDOM_SEED", Value: "3"}}}
	script := "(set-option :AUTO_CONFIG false)(set-option :MODEL.V2 true)(set-option :TIMEOUT 70)(get-option :Timeout)(get-option :seed)"
	assert.Equal(t, "70\n3\n", runWith(t, options, strings.NewReader(script)))
}

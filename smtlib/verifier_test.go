package smtlib_test

import (
	"testing"

	"github.com/sooth-smt/sooth/smtlib"
)

const (
	unary = "(declare-fun f (Int) Int)(declare-fun p (Int) Bool)(declare-const a Int)"
	lists = "(declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T)))))))(declare-const l (L Int))"
)

func TestQuantifiers(t *testing.T) {
	const growing = "(assert (forall ((x Int)) (! (> (f x) x) :pattern ((f x)) :qid growing)))"
	const incomplete = `unknown;(:reason-unknown "(incomplete quantifiers)")`
	checkDialogues(t, smtlib.Options{}, []dialogue{
		{"an inner name shadows", "(assert (forall ((x Int)) (exists ((x Int)) (= x 3))))(check-sat)", "sat"},
		{"a name shadows a constant", unary + "(assert (= a 1))(assert (exists ((a Int)) (= a 2)))(check-sat)(eval a)", "sat;1"},
		{"the last of two names counts", "(assert (exists ((x Int) (x Bool)) x))(check-sat)(assert (forall ((x Bool) (x Int)) (> x 0)))(check-sat)", "sat;unsat"},
		{"a let captures nothing", "(assert (forall ((x Int)) (let ((y x)) (exists ((x Int)) (> x y)))))(check-sat)", "sat"},
		{"nor does a macro", "(define-fun top ((y Int)) Bool (forall ((x Int)) (<= x y)))(assert (exists ((x Int)) (top x)))(check-sat)", "unsat"},
		{"nor a macro inside itself", "(define-fun below ((b Bool) (y Int)) Bool (exists ((x Int)) (and b (< x y))))" +
			"(assert (not (forall ((x Int)) (below (below true x) x))))(check-sat)", "unsat"},
		{"nor an instance", unary + "(assert (forall ((x Int)) (! (exists ((y Int)) (and (p y) (distinct y x))) :pattern ((f x)))))" +
			"(assert (forall ((y Int)) (= (p y) (= y a))))(assert (> (f a) 0))(check-sat)", "unsat"},
		{"a variable has no name outside", "(assert (forall ((x Int)) (! (> x 0) :named n)))(check-sat)", "(error);sat"},
		{"matching is modulo equality", unary + "(assert (forall ((x Int)) (! (p (f (f x))) :pattern ((f (f x))))))" +
			"(set-option :smt.mbqi false)(declare-const b Int)(assert (= b (f a)))(assert (not (p (f b))))(check-sat)", "unsat"},
		{"a pop takes its instances", unary + "(push)" + growing + "(assert (< (f a) a))(check-sat)(pop)(assert (< (f a) a))(check-sat)", "unsat;sat"},
		{"cores", cores + unary + "(assert (! (forall ((x Int)) (p x)) :named all))(assert (! (> a 0) :named spare))(assert (! (not (p a)) :named one))" +
			"(check-sat)(get-unsat-core)", "unsat;(all one)"},
		{"saturation leaves values", unary + "(set-option :smt.mbqi false)" + growing + "(assert (= (f a) 4))(assert (> a 2))(check-sat)(get-info :reason-unknown)(eval a)",
			incomplete + ";3"},
		{"the old name of that option", unary + "(set-option :MBQI false)(set-option :SOFT_TIMEOUT 9000)(get-option :timeout)" +
			"(get-option :smt.mbqi)", "9000;false"},
		{"a pattern guards an inconsistency", unary + "(set-option :MBQI false)(assert (forall ((x Int)) (! (distinct (f x) (f 0)) :pattern ((p x)))))" +
			"(check-sat)(assert (p 0))(check-sat)", "unknown;unsat"},
		{"also over a finite sort", "(set-option :smt.mbqi false)(declare-fun g (Bool) Int)(assert (forall ((b Bool)) (! (= (g b) (ite b 5 6)) :pattern ((g b)))))" +
			"(assert (forall ((b Bool)) (! (= (g b) 5) :pattern ((g b)))))(check-sat)(set-option :smt.mbqi true)(check-sat)", "unknown;unsat"},
		{"a matching loop ends", unary + "(assert (forall ((x Int)) (! (< (f x) (f (f x))) :pattern ((f x)))))(assert (p (f a)))(check-sat)(get-info :reason-unknown)", incomplete},
		{"labels", unary + "(set-option :smt.mbqi false)" + growing +
			"(assert (not (and (! (> (f a) a) :lblneg @1) (=> (! (> a 0) :lblpos +2) (! (> a 1) :lblneg @3)))))(check-sat)(labels)", "unknown;(labels +2 @3)"},
		{"a definition gives a model", unary + "(assert (forall ((x Int)) (= (f x) (+ x a))))(assert (= (f 1) 5))(check-sat)(eval (f 100))", "sat;104"},
		{"a recursive model keeps its name", "(set-logic UFLIA)(declare-fun store (Int) Bool)(assert (forall ((x Int)) (= (store x) (or (<= x 0) (not (store (- x 1)))))))" +
			"(check-sat)(get-model)", "sat;(;  (define-fun-rec store ((?x0 Int)) Bool (or (<= ?x0 0) (not (store (+ (- 1) (* 1 ?x0))))));)"},
		{"a function as no pattern", unary + "(assert (forall ((x Int)) (! (= x 1) :no-pattern f)))(check-sat)", "unsat"},
		{"recursion unfolds", "(define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))(declare-const n Int)(assert (= (sum n) 10))(check-sat)(eval n)", "sat;4"},
		{"recursion may have no solution", "(define-fun-rec up ((n Int)) Int (+ 1 (up n)))(check-sat)", "unsat"},
		{"numbers do not grow without end", "(define-fun-rec f ((n Int) (y Int)) Int (ite (<= n 0) y (f (- n 1) (* y y))))(assert (> (f 60 3) 0))(check-sat)(get-info :reason-unknown)", incomplete},
		{"a sort may be small", "(declare-sort U 0)(declare-const u U)(assert (forall ((x U)) (= x u)))(check-sat)" +
			"(declare-const m (Array U Bool))(assert (distinct m ((as const (Array U Bool)) true) ((as const (Array U Bool)) false)))(check-sat)", "sat;unsat"},
	})
}

func TestDatatypes(t *testing.T) {
	checkDialogues(t, smtlib.Options{}, []dialogue{
		{"values", lists + "(assert (= (hd l) 1))(assert ((_ is cons) l))(assert (is-nil (tl l)))(check-sat)(eval l)", "sat;(cons 1 (as nil (L Int)))"},
		{"acyclicity", lists + "(declare-const m (L Int))(assert (= l (cons 1 m)))(assert (= m (cons 2 l)))(check-sat)", "unsat"},
		{"a selector on the wrong constructor", lists + "(assert (is-nil l))(assert (= (hd l) 5))(check-sat)(eval (hd (as nil (L Int))))", "sat;5"},
		{"finite", "(declare-datatypes () ((Two (two (low Bool) (high Bool)))))(declare-fun g (Int) Two)" +
			"(assert (distinct (g 0) (g 1) (g 2) (g 3)))(check-sat)(assert (distinct (g 0) (g 1) (g 2) (g 3) (g 4)))(check-sat)", "sat;unsat"},
		{"mutual, in the old form", "(declare-datatypes () ((Even zero (up (odd Odd))) (Odd (succ (even Even)))))(declare-const e Even)" +
			"(assert (= e (up (succ e))))(check-sat)", "unsat"},
		{"match", lists + "(assert (= 3 (match l ((nil 0) ((cons h t) (match t ((nil h) (other 0))))))))(check-sat)(eval l)", "sat;(cons 3 (as nil (L Int)))"},
		{"one field settles one parameter", "(declare-datatype E (par (A B) ((left (a A)) (right (b B)))))(simplify ((as left (E Int Int)) 1))", "((as left (E Int Int)) 1)"},
		{"a selector may be an array", lists + "(assert (distinct (select hd l) (hd l)))(check-sat)", "(error);unknown"},
		{"a tester may be overloaded", lists + "(declare-fun is-nil (Int) Bool)(assert (is-nil (cons 1 l)))(check-sat)", "(error);unknown"},
		{"par may be empty", "(declare-datatype A (par () ((a))))(assert (distinct a a))(check-sat)", "(error);(error);unknown"},
		{"z3's match", lists + "(assert (= 3 (match l (case nil 0) (case (cons h t) h))))(check-sat)(eval (hd l))", "sat;3"},
		{"a name twice in a pattern", lists + "(assert (match l (((cons h h) (= h l)) (nil false))))(check-sat)", "unsat"},
		{"a Bool among the cases", lists + "(assert (< 0 (match l ((nil true) (other 0)))))(check-sat)(eval (is-nil l))", "sat;true"},
		{"an Int may mean a Real", "(declare-datatype B (par (T) ((box (content T)))))(declare-const b (B Real))(assert (= b (box 1)))(check-sat)", "(error);unknown"},
		{"no parameter hides a constructor", "(declare-datatype E ((x!0) (k)))(declare-fun g (Int) E)(assert (forall ((x Int)) (distinct (g x) k)))" +
			"(check-sat)(get-model)", "sat;(;  (define-fun g ((x!1 Int)) E x!0);)"},
		{"nor does a variable", "(declare-datatype E ((?x0) (k)))(declare-fun p (E E) Bool)(simplify (forall ((e E)) (! (p e ?x0) :qid q)))",
			"(forall ((?x0!2 E)) (! (p ?x0!2 ?x0) :qid q))"},
		{"a match with a gap", lists + "(assert (match l ((nil false))))(check-sat)", "(error);sat"},
		{"an array as a field", "(declare-datatype S ((s (bytes (Array Int (_ BitVec 8))))))(declare-const x S)(declare-const y S)" +
			"(assert (= (bytes x) (store (bytes y) 0 (select (bytes x) 0))))(assert (distinct x y))(check-sat)" +
			"(assert (= (select (bytes x) 0) (select (bytes y) 0)))(check-sat)", "sat;unsat"},
		{"recursion through arrays", "(declare-datatype T ((leaf) (node (children (Array Int T)))))(declare-const x T)(declare-const y T)(declare-const z T)" +
			"(assert (distinct x y z))(check-sat)(assert (is-node x))(assert (= x (select (children x) 0)))(check-sat)", "sat;unknown"},
		{"one that indexes itself is refused", "(declare-datatype T ((a) (b (m (Array T Int)))))(assert (distinct a a))(check-sat)", "(error);(error);unknown"},
		{"stores cover a finite one", "(declare-datatype E ((e (b Bool))))(declare-const i E)(declare-const j E)(define-sort S () (Array E Bool))" +
			"(assert (= (store (store ((as const S) true) i false) j false) ((as const S) false)))(check-sat)(assert (= (b i) (b j)))(check-sat)", "sat;unsat"},
		{"a pop frees the names", "(push)(declare-datatype T ((a)))(pop)(declare-datatype T ((b) (a)))(assert (distinct a b))(check-sat)", "sat"},
	})
}

func TestOpaqueTheories(t *testing.T) {
	checkDialogues(t, smtlib.Options{}, []dialogue{
		{"an axiom is kept", unary + "(assert (forall ((r RoundingMode) (x Int)) (p x)))(check-sat)(assert (not (p a)))(check-sat)", "unknown;unsat"},
		{"functions are functions", `(declare-const s String)(assert (= s "a"))(assert (distinct (str.len s) (str.len "a")))(check-sat)`, "unsat"},
		{"a pop forgets its literals alone", `(declare-const s String)(assert (= s "a"))(push)(assert (= s "b"))(pop)(assert (= s "b"))(assert (distinct "a" "b"))(check-sat)`, "unsat"},
		{"no sat rests on one", "(push)(assert (> (sin real.pi) 2))(check-sat)(pop)(check-sat)", "unknown;sat"},
		{"a wrong sort may be no mistake", `(assert (< "b" "a"))(check-sat)`, "(error);unknown"},
	})
}

func TestChainsOfBitVectorComparisons(t *testing.T) {
	const words = "(declare-const x (_ BitVec 4))(declare-const y (_ BitVec 4))"
	checkDialogues(t, smtlib.Options{}, []dialogue{
		{"unsigned", words + "(assert (bvult #x6 x y #x9))(check-sat)(eval x)(eval y)", "sat;#x7;#x8"},
		{"signed", words + "(assert (bvsgt #x1 x y #xe))(check-sat)(eval x)(eval y)", "sat;#x0;#xf"},
		{"no room", words + "(assert (bvslt #x6 x y #x9))(check-sat)", "unsat"},
		{"negated", words + "(assert (not (bvule #x0 x #xe)))(check-sat)(eval x)", "sat;#xf"},
	})
}

func TestIntegersOfBitVectors(t *testing.T) {
	const words = "(declare-const x (_ BitVec 64))(declare-const y (_ BitVec 64))(declare-const n Int)"
	checkDialogues(t, smtlib.Options{}, []dialogue{
		{"equal words", words + "(assert (or (= x y) (= x (bvnot y))))(assert (distinct (bv2nat x) (bv2nat y) (bv2nat (bvnot y))))(check-sat)", "unsat"},
		{"order", words + "(assert (bvult x y))(assert (<= (bv2nat y) n (bv2nat x)))(check-sat)", "unsat"},
		{"sums", words + "(assert (< (+ (bv2nat x) (bv2nat y)) 18446744073709551616))(assert (distinct (bv2nat (bvadd x y)) (+ (bv2nat x) (bv2nat y))))(check-sat)", "unsat"},
		{"there and back", words + "(assert (distinct ((_ int2bv 64) (+ (bv2nat x) 1)) (bvadd x (_ bv1 64))))(check-sat)", "unsat"},
		{"in an instance", words + "(assert (exists ((i Int)) (= (bv2nat x) (+ (* 2 i) 7))))(check-sat)(eval ((_ extract 0 0) x))", "sat;#b1"},
		{"an optimum", words + "(assert (= (bvand x (_ bv5 64)) x))(maximize (bv2nat x))(check-sat)(eval x)", "sat;#x0000000000000005"},
	})
}

func TestAssumedValues(t *testing.T) {
	checkDialogues(t, smtlib.Options{}, []dialogue{
		{"both answers", constants + "(assert (< x 3))(check-sat-assuming-model (x p) (2 true))(eval p)(check-sat-assuming-model (p x) (true 3))(get-unsat-model-interpolant)",
			"sat;true;unsat;(not (= x 3))"},
		{"lists of two lengths", constants + "(check-sat-assuming-model (x p) (2))(check-sat-assuming-model (x) (2 true))", "(error);(error)"},
	})
}

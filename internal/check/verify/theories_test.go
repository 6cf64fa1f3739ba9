package verify_test

// theorySpecimens have the terms and rules that version 2 adds.
var theorySpecimens = []specimen{
	{
		name:    "instances",
		problem: `(declare-fun p (Int) Bool) (assert (forall ((x Int)) (p x))) (assert (exists ((y Int)) (not (p y)))) (check-sat)`,
		proof: `check 1; t 2 variable Int; t 3 apply $p 2; t 4 forall 3 2; t 5 witness 0 4; t 6 apply $p 5; t 7 number 7; t 8 apply $p 7
			t 9 number 1/2; c 1 4 assume; c 2 -4 assume; c 3 4 -6 skolem 1; c 4 -4 6 instance 5; c 5 rup 1 2 3 4; unsat 5; end`,
		damages: []damage{
			{"4 -6 skolem", "4 -8 skolem", "not the instance at the witnesses"},
			{"4 -6 skolem", "4 6 skolem", "not the instance at the witnesses"},
			{"4 -6 skolem", "-4 -6 skolem", "too few quantifiers"},
			{"4 -6 skolem", "-6 skolem", "not two literals"},
			{"skolem 1", "skolem 2", "too few quantifiers"},
			{"witness 0", "witness 1", "too few quantifiers"},
			{"instance 5", "instance 7", "not that instance"},
			{"instance 5", "instance 9", "wrong sort"},
			{"instance 5", "instance 5 5", "too few quantifiers"},
			{"-4 6 instance", "4 6 instance", "too few quantifiers"},
			{"forall 3 2", "forall 3 3", "no variable"},
		},
	},
	{
		name: "generalisation",
		problem: `(declare-fun q (Int) Bool) (declare-const g Bool)
			(assert (forall ((x Int)) (and g (q x)))) (assert (not (forall ((x Int)) (q x)))) (check-sat)`,
		proof: `check 1; t 2 variable Int; t 3 apply $q 2; t 4 apply $g; t 5 and 4 3; t 6 forall 5 2; t 7 forall 3 2; t 8 number 0; t 9 apply $q 8
			c 1 -6 5 instance 2; c 2 -6 3 rup 1 d5; c 3 -6 7 generalize 2 2; c 4 -5 3 rup d5; c 5 -6 9 substitute 2 2 8
			c 6 6 assume; c 7 -7 assume; c 8 rup 3 6 7; unsat 8; end`,
		damages: []damage{
			{"c 5 -6 9 substitute 2 2 8", "c 5 -5 7 generalize 4 2", "free in another literal"},
			{"-6 7 generalize", "-6 -7 generalize", "not that generalisation"},
			{"-6 7 generalize", "7 generalize", "not that generalisation"},
			{"generalize 2 2", "generalize 2 8", "no variable"},
			{"-6 9 substitute", "9 substitute", "not the image"},
			{"substitute 2 2 8", "substitute 2 8 2", "no variable"},
			{"substitute 2 2 8", "substitute 2 2 4", "wrong sort"},
			{"substitute 2 2 8", "substitute 2 2", "has no term"},
			{"substitute 2 2 8", "substitute 4 2 8", "not the image"},
		},
	},
	{
		name: "witnesses are no functions of a truth value",
		problem: `(declare-fun r (Int) Bool) (declare-fun s (Int) Bool)
			(assert (forall ((x Int)) (r x))) (assert (forall ((x Int)) (s x))) (assert (not (r 0))) (check-sat)`,
		proof: `check 1; t 2 variable Int; t 3 apply $r 2; t 4 apply $s 2; t 5 forall 3 2; t 6 forall 4 2; t 7 witness 0 5; t 8 witness 0 6
			t 9 = 7 8; t 10 number 0; t 11 apply $r 10; t 12 = 3 4; t 13 = 5 6
			c 1 5 assume; c 2 -11 assume; c 3 -5 11 instance 10; c 4 rup 1 2 3; unsat 4; end`,
		damages: []damage{
			{"c 4 rup", "c 4 -5 -6 9 equality c7 8\nc 5 rup", "a witness is no function"},
			{"c 4 rup", "c 4 -12 13 equality c5 6\nc 5 rup", "different arguments"},
		},
	},
	{
		name: "definitions",
		problem: `(define-fun-rec one ((n Int)) Int 1)
(assert (distinct (select (lambda ((i Int)) (one i)) 5) 1)) (check-sat)`,
		proof: `check 1; t 2 variable Int; t 3 apply $one 2; t 4 number 1; t 5 = 3 4; t 6 forall 5 2; t 7 apply $lambda%202:28; t 8 select 7 2
			t 9 = 8 3; t 10 forall 9 2; t 11 number 5; t 12 select 7 11; t 13 apply $one 11; t 14 = 12 13; t 15 = 13 4; t 16 = 12 4
			c 1 6 assume; c 2 10 assume; c 3 -16 assume; c 4 -6 15 instance 11; c 5 -10 14 instance 11; c 6 -14 -15 16 equality
			c 7 rup 1 2 3 4 5 6; unsat 7; end`,
		damages: []damage{
			{"Int 1)", "Int 2)", "clause 1: the problem does not assert"},
			{"(one i))", "(one 0))", "clause 2: the problem does not assert"},
			{"2:28", "2:27", "does not declare"},
		},
	},
	{
		name: "constructors",
		problem: `(declare-datatype L ((nil) (cons (hd Int) (tl L)))) (declare-const k L)
			(assert (not ((_ is nil) k))) (assert (= (tl k) k)) (check-sat)`,
		proof: `check 1; t 2 apply $k; t 3 tag 2; t 4 number 0; t 5 number 1; t 6 = 3 4; t 7 = 3 5; t 8 field 1 0 2; t 9 field 1 1 2
			t 10 construct $L 0 1 8 9; t 11 = 2 10; t 12 = 9 2; t 13 construct $L 0 0; t 14 = 13 10; t 15 tag 13; t 16 tag 10
			c 1 -6 assume; c 2 12 assume; c 3 11 rup 1 d3 d3.1; c 4 -14 equality d13 d10 c15 16; c 5 equality 2 3 y10; unsat 5; end`,
		damages: []damage{
			{"(nil) (cons", "(nil) (other) (cons", "no such field"},
			{"(tl L)))", "(tl L)) (other))", "clause 3: unit propagation"},
			{"d3 d3.1", "d3 d3.0", "clause 3: unit propagation"},
			{"d3 d3.1", "d3 d3.2", "no such constructor"},
			{"d13 d10", "d13", "clause 4: the equalities lead to no conflict"},
			{"d13 d10", "d13 d2", "do not settle"},
			{"equality 2 3 y10", "equality 3 y10", "a cycle has a gap"},
			{"y10", "y10 13", "a cycle has a gap"},
			{"y10", "y2", "a cycle has a gap"},
			{"1 8 9", "1 9 8", "wrong sort"},
			{"1 8 9", "1 8", "wrong number"},
			{"t 15 tag 13", "t 15 tag 4", "no datatype"},
			{"(nil) (cons", "(nil (again L)) (cons", "does not declare"},
		},
	},
	{
		name:    "gates",
		problem: `(declare-const v (_ BitVec 2)) (declare-const w (_ BitVec 2)) (assert (= v w)) (assert (bvult v w)) (check-sat)`,
		proof: `check 1; t 2 apply $v; t 3 apply $w; t 4 = 2 3; t 5 bvult 2 3; t 6 bit 0 2; t 7 bit 1 2; t 8 bit 0 3; t 9 bit 1 3
			t 10 gate 136 -6 8 -1; t 11 gate 232 -7 9 10; t 12 gate 102 6 8 -1; t 13 gate 102 7 9 -1
			c 1 4 assume; c 2 5 assume; c 3 11 rup 2 b5; c 4 -10 rup 1 b4.0 d10; c 5 4 12 13 rup d4; c 6 rup 1 3 4 b4.1 d11 s7; unsat 6; end`,
		damages: []damage{
			{"gate 136", "gate 238", "clause 3: unit propagation"},
			{"gate 136", "gate 392", "more than eight rows"},
			{"-7 9 10", "7 9 10", "clause 3: unit propagation"},
			{"c 3 11", "c 3 -11", "clause 3: unit propagation"},
			{"b4.0", "b4.1", "clause 4: unit propagation"},
			{"b4.0", "b4.2", "no such bit"},
			{"b4.0", "b5.0", "not an equation"},
			{"4 12 13 rup", "4 12 rup", "clause 5: unit propagation"},
			{"d11 s7", "d10 s7", "clause 6: unit propagation"},
			{"bit 1 3", "bit 2 3", "no such bit"},
			{"-6 8 -1", "-6 2 -1", "not Boolean"},
			{"w (_ BitVec 2)", "w (_ BitVec 3)", "wrong sort"},
		},
	},
	{
		name:    "conversions",
		problem: `(declare-const u (_ BitVec 1)) (assert (<= 2 (ubv_to_int u))) (check-sat)`,
		proof: `check 1; t 2 apply $u; t 3 ubv_to_int 2; t 4 number 2; t 5 <= 4 3; t 6 extract 0 0 2; t 7 word 1 1; t 8 = 6 7; t 9 number 1
			t 10 number 0; t 11 ite 8 9 10; t 12 = 3 11; t 13 number 3; t 14 int_to_bv 1 13; t 15 = 14 7
			c 1 5 assume; c 2 12 rup d3; c 3 15 rup d14; c 4 rup 1 d3; unsat 4; end`,
		damages: []damage{
			{"ite 8 9 10", "ite 8 10 9", "clause 2: unit propagation"},
			{"BitVec 1", "BitVec 2", "clause 2: unit propagation"},
			{"t 13 number 3", "t 13 number 4", "clause 3: unit propagation"},
			{"t 13 number 3", "t 13 number 1/2", "wrong sort"},
			{"extract 0 0", "extract 1 0", "no such bits"},
		},
	},
	{
		name:    "rings",
		problem: `(declare-const h (_ BitVec 4)) (assert (= (bvmul #x3 h) #x1)) (assert (distinct h #xb)) (check-sat)`,
		proof: `check 1; t 2 apply $h; t 3 word 4 3; t 4 word 4 1; t 5 word 4 11; t 6 bvmul 3 2; t 7 = 6 4; t 8 = 2 5
			t 9 bvnot 2; t 10 bvadd 2 4; t 11 bvmul 9 10; t 12 bvmul 10 10; t 13 bvneg 12; t 14 = 11 13
			c 1 7 assume; c 2 -8 assume; c 3 -7 8 ring 11 7; c 4 14 ring *; c 5 rup 1 2 3; unsat 5; end`,
		damages: []damage{
			{"ring 11 7", "ring 3 7", "clause 3: the sides are different polynomials"},
			{"ring 11 7", "ring 1/3 7", "not whole"},
			{"-7 8 ring", "8 ring", "not the negation of a literal"},
			{"-7 8 ring", "7 8 ring", "not the negation of a literal"},
			{"-7 8 ring", "-7 -8 ring", "not an equation"},
			{"ring *", "ring", "clause 4: the sides are different polynomials"},
			{"bvnot 2", "bvneg 2", "clause 4: the sides are different polynomials"},
			{"bvmul 10 10", "bvand 10 10", "clause 4: the sides are different polynomials"},
		},
	},
	{
		name:    "signs and divisions",
		problem: `(declare-const d Int) (declare-const e Int) (assert (<= 0 d)) (assert (< (* d d) 0)) (check-sat)`,
		proof: `check 1; t 2 apply $d; t 3 apply $e; t 4 number 0; t 5 * 2 2; t 6 <= 4 2; t 7 <= 4 5; t 8 div 3 2; t 9 mod 3 2; t 10 = 2 4
			t 11 <= 4 9; t 12 / 3 2; t 13 * 2 12; t 14 = 3 13; t 15 <= 5 4; t 16 * 2 2 2
			c 1 6 assume; c 2 -7 assume; c 3 -6 7 rup d5; c 4 10 11 rup d8; c 5 10 14 rup d12; c 6 rup 1 2 3; unsat 6; end`,
		damages: []damage{
			{"-6 7 rup", "-6 15 rup", "clause 3: unit propagation"},
			{"-6 7 rup", "-6 -15 rup", "clause 3: unit propagation"},
			{"rup d5", "rup d16", "not two factors"},
			{"c 4 10 11", "c 4 11", "clause 4: unit propagation"},
			{"c 5 10 14", "c 5 14", "clause 5: unit propagation"},
			{"* 2 12", "* 2 8", "clause 5: unit propagation"},
		},
	},
	{
		name:    "runs",
		problem: `(declare-const m Bool) (declare-const n Bool) (assert m) (assert (= (ite m 1 (ite n 2 3)) 2)) (check-sat)`,
		proof: `check 1; t 2 apply $m; t 3 apply $n; t 4 number 1; t 5 number 2; t 6 number 3; t 7 ite 3 5 6; t 8 ite 2 4 7; t 9 = 8 5
			t 10 <= 8 4; t 11 <= 6 8; t 12 = 8 8; c 1 2 assume; c 2 9 assume; c 3 -9 -2 rup l9.01; c 4 -10 2 rup l10.1; c 5 -11 -3 rup l11.00
			c 6 rup 1 2 3; unsat 6; end`,
		damages: []damage{
			{"l9.01", "l9.00", "a branch off the run is possible"},
			{"l9.01", "l9.1", "a branch off the run is possible"},
			{"l9.01", "l9.011", "no such step"},
			{"l9.01", "l9.02", "no such step"},
			{"l9.01", "l12.0", "has no number"},
			{"-9 -2 rup", "-9 2 rup", "clause 3: unit propagation"},
			{"<= 8 4", "<= 8 5", "a branch off the run is possible"},
			{"<= 6 8", "<= 5 8", "a branch off the run is possible"},
		},
	},
	{
		name: "symmetry",
		problem: `(declare-sort S 0) (declare-const a S) (declare-const b S) (declare-const c S) (declare-fun t (S) Bool)
			(assert (and (or (t a) (t b)) (not (t a)) (not (t b)))) (check-sat)`,
		proof: `check 1; t 2 apply $a; t 3 apply $b; t 4 apply $c; t 5 apply $t 2; t 6 apply $t 3; t 7 or 5 6; t 8 and 7 -5 -6; t 9 apply $t 4
			t 10 variable Bool; c 1 8 assume; c 2 8 suppose; c 3 -5 rup 2 d8; c 4 -6 swap 3 2 3; c 5 rup 2 3 4 d8 d7; c 6 -8 discharge 5
			c 7 rup 1 6; unsat 7; end`,
		damages: []damage{
			{"c 4 -6 swap 3 2 3", "c 4 -9 swap 3 2 4", "not symmetric"},
			{"c 4 -6 swap", "c 4 6 swap", "not the image"},
			{"swap 3 2 3", "swap 3 2 5", "no constant"},
			{"c 3 -5 rup 2", "c 3 -5 rup 1", "out of reach"},
			{"c 3 -5 rup 2 d8", "c 3 8 assume", "out of reach"},
			{"c 2 8 suppose", "c 2 8 assume", "no hypothesis is open"},
			{"c 2 8 suppose", "c 2 10 suppose", "one closed formula"},
			{"-8 discharge", "-7 discharge", "does not deny the last hypothesis"},
			{"discharge 5", "discharge 4", "not empty"},
			{"c 6 -8 discharge 5", "unsat 5", "still open"},
			{"c 7 rup 1 6", "c 7 rup 5", "popped"},
			{"unsat 7", "unsat 5", "popped"},
		},
	},
	{
		name:    "foreign sorts",
		problem: `(declare-const z (_ FloatingPoint 3 5)) (assert (forall ((y (_ FloatingPoint 3 5))) (distinct y z))) (check-sat)`,
		proof: `check 1; t 2 variable $FloatingPoint_3_5 0; t 3 apply $z; t 4 = 2 3; t 5 forall -4 2; t 6 = 3 3
			c 1 5 assume; c 2 -5 -6 instance 3; c 3 6 equality; c 4 rup 1 2 3; unsat 4; end`,
		damages: []damage{
			{"$FloatingPoint_3_5", "$Float32", "wrong sort"},
			{"z (_ FloatingPoint 3 5)", "z FloatingPoint_3_5", "does not declare"},
		},
	},
}

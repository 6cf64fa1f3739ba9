package verify_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/check/verify"
)

var faultyScripts = flag.Int("scripts", 600, "how many random scripts with errors to read")

const prelude = `(declare-const p Bool) (declare-const q Bool) (declare-const x Int) (declare-const r Real) (declare-const a (Array Int Int))`

// commands are right, most of them, and use all that the reader knows.
var commands = strings.Split(`(set-option :global-declarations true)
(set-option :global-decls false)
(push 1)
(push 2)
(pop 1)
(reset-assertions)
(declare-sort U 0)
(declare-sort Pair 2)
(define-sort M (K V) (Array K V))
(declare-const u U)
(declare-const m (M Int Real))
(declare-fun f (Int) Int)
(declare-fun g (Real Bool) Real)
(define-const c Real 2)
(define-fun h ((y Int) (z Real)) Real (+ (* y z) 1))
(define-fun implies ((y Bool) (z Bool)) Bool (! q :named n))
(define-fun abs ((y Int)) Int (- y))
(define-fun-rec iff ((y Bool) (z Bool)) Bool true)
(declare-datatypes ((U 0)) (((mod (div Int)))))
(assert false)
(assert (! (not p) :named n :weight 1))
(assert (and p (or q) (xor p q) (=> p q)))
(assert (implies true false))
(assert (iff p (not p)))
(assert (let ((y x) (z 1)) (< y (- y z))))
(assert (< (abs x) 0))
(assert (> (h 2 r) (g c p) (/ r 2) -1.5))
(assert (distinct (f x) (f (div x 1)) (mod x 2)))
(assert (= (select (store a x 1) x) (to_int r) 2))
(assert (= a ((as const (Array Int Int)) 0)))
(assert (and ((_ divisible 2) (+ (* 2 x) 1)) (is_int (to_real (as x Int)))))
(assert (<= (ite p 1 2) (* 0 ((as f Int) x))))
(assert-soft (! p :named n))
(set-option :GLOBAL-DECLS true)
(declare-fun g (Int Bool) Real)
(define-fun rem ((y Real)) Real y)
(declare-datatype T (par (A) ((if (Real A) (abs Int)))))
(declare-const b (Array Int Bool Real))
(define-fun square ((y Int)) Int (^ y 2))
(assert (if or and (= (+ p q) (ite p q 3))))
(assert (< (rem x -3) (^ -2 3) (square 2) (^ 0.5 -1)))
(assert (and ((_ at-most 1) p q (not p)) ((_ at-least 1) q) (_ at-most 0)))
(assert (and ((_ pble 2 1.5 -1) p q) ((_ pbge 3 2) p)))
(assert ((_ pbeq 2 1 3) p q))
(assert (distinct (select (store b x p 1) x p) (select ((as const (Array Int Bool Real)) 1) 0 q)))
(declare-const w (_ BitVec 4))
(declare-const s (Array String (_ FloatingPoint 3 5)))
(declare-datatypes ((L 1)) ((par (E) ((nil) (cons (hd E) (tl (L E)))))))
(declare-datatypes (E) ((L nil (cons (hd E) (tl L)))))
(declare-const l (L Int))
(define-fun-rec len ((k (L Int))) Int (match k ((nil 0) ((cons e t) (+ 1 (len t))))))
(assert (and ((_ is cons) l) (= (tl l) (as nil (L Int))) (= (len l) (hd l) 2)))
(assert (= l (cons x l)))
(assert (forall ((y Int) (z Bool)) (! (or z (> (f y) y)) :pattern ((f y)) :qid n)))
(assert (forall ((y Int)) (let ((z y)) (! (and (! p :pattern ((f z))) (< y z)) :pattern (z (f z)) :no-pattern (f y)))))
(assert (and ((_ is nil) nil) (is-cons (cons r nil))))
(assert (exists ((y Int)) (< (f y) (* y y 0) y)))
(assert (distinct (select (lambda ((y Int)) (+ y 1)) x) (+ x 1)))
(assert (bvult (bvor w #x3) ((_ zero_extend 2) ((_ extract 1 0) (bvneg w)))))
(assert (distinct (bvsub w (_ bv1 4)) (bvadd w ((_ int2bv 4) 15))))
(assert (> (bv2nat ((_ rotate_left 1) w)) 15))
(assert (< (* x x) (div x 0) 0))
(check-sat)
(check-sat p (not q))
(check-sat-assuming (q (not q)))
(check-sat-using (try-for smt 4000))`, "\n")

var (
	logics  = strings.Fields("ALL ALL ALL QF_UF QF_LIA QF_LRA QF_AUFLIRA QF_AX HORN")
	atom    = regexp.MustCompile(`[^() ]+`)
	atoms   = append(atom.FindAllString(strings.Join(commands, " "), -1), strings.Fields(`forall |let| |-1| 1.0 0 () (p) (+) "true" #b1 1x Int Real`)...)
	errorAt = regexp.MustCompile(`^\(error "(\d+):`)
)

// mutate replaces, drops, repeats or brackets one word, and keeps the parentheses in balance.
func mutate(random *rand.Rand, command string) string {
	spans := atom.FindAllStringIndex(command, -1)
	if len(spans) == 0 {
		return command
	}
	span := spans[random.IntN(len(spans))]
	word, other := command[span[0]:span[1]], atoms[random.IntN(len(atoms))]
	choices := []string{other, other, other, "", word + " " + other, "(" + word + ")", "|" + word + "|"}
	return command[:span[0]] + choices[random.IntN(len(choices))] + command[span[1]:]
}

// faultyScript has one command on each line.
func faultyScript(random *rand.Rand) []string {
	lines := []string{"(set-logic " + logics[random.IntN(len(logics))] + ")", prelude}
	if random.IntN(2) == 0 {
		slices.Reverse(lines) // so that a logic of reals decides the sort of numerals
	}
	for range 14 {
		command := commands[random.IntN(len(commands))]
		if random.IntN(3) == 0 {
			command = mutate(random, command)
		}
		lines = append(lines, command)
	}
	return append(lines, "(check-sat)")
}

// answersTo returns the solver's answer to each check, "" where the command failed.
func answersTo(lines []string) (answers []string, rejected map[int]bool, proof string) {
	replies, proof := solveWithin(strings.Join(lines, "\n"), brief)
	rejected = map[int]bool{}
	for _, reply := range replies {
		if match := errorAt.FindStringSubmatch(reply); match != nil {
			line, _ := strconv.Atoi(match[1])
			if strings.Contains(reply, "proof is not available") {
				continue // the check has its answer
			}
			if rejected[line] = true; isCheck.MatchString(lines[line-1]) {
				answers = append(answers, "")
			}
		} else if reply == "sat" || reply == "unsat" || reply == "unknown" {
			answers = append(answers, reply)
		}
	}
	return answers, rejected, proof
}

var (
	isCheck           = regexp.MustCompile(`^\( ?\|?check-sat(-assuming|-using)?[| )]`)
	namesWithheldSort = regexp.MustCompile(`term \d+: the declaration of`)
	// isSkipped matches the commands that bear on no answer of unsat.
	isSkipped = regexp.MustCompile(`^\( ?\|?(assert-soft|set-option\|? :[^gG])`)
)

// The two readers must agree on which commands count. The checker may omit more
// only where it withholds a name or knows a form to be beyond it, or where a command that it passed over has made
// the solver's numerals Int again.
func TestCheckerOmitsWhatTheSolverRejects(t *testing.T) {
	var byBoth, verified int
	for seed := range uint64(*faultyScripts) {
		lines := faultyScript(rand.New(rand.NewPCG(seed, 3)))
		script := strings.Join(lines, "\n")
		_, rejected, proof := answersTo(lines)
		read, _ := check(script, "sooth-proof 1\ncheck 1000\n")
		omitted, isWithheld := map[int]bool{}, false
		for _, o := range read.Omitted.First {
			omitted[o.Line] = true
			isWithheld = isWithheld || !rejected[o.Line] && (strings.HasSuffix(o.Reason, "was passed over") || strings.HasSuffix(o.Reason, "not supported") ||
				strings.HasSuffix(o.Reason, "wrong sort") && strings.Contains(script, "QF_LRA"))
			if !rejected[o.Line] && !isWithheld && !strings.Contains(lines[o.Line-1], "set-logic") {
				t.Fatalf("only the checker omits line %d: %s\n%s", o.Line, o.Reason, script)
			}
		}
		for line := range rejected {
			require.True(t, omitted[line] || isSkipped.MatchString(lines[line-1]), "only the solver rejects line %d\n%s", line, script)
			byBoth++
		}
		if _, err := check(script, proof); proof != "" && !isWithheld && !namesWithheldSort.MatchString(fmt.Sprint(err)) {
			require.NoError(t, err, script)
			verified++
		}
	}
	require.Greater(t, min(byBoth, verified), *faultyScripts/4)
}

func TestMutationsOfFaultyScriptsAreVerifiedOnlyIfUnsat(t *testing.T) {
	var rejections, verified int
	for seed := range uint64(*faultyScripts / 3) {
		random := rand.New(rand.NewPCG(seed, 4))
		original := faultyScript(random)
		_, _, proof := answersTo(original)
		for try := 0; try < 8 && proof != ""; try++ {
			lines, at := slices.Clone(original), 2+random.IntN(len(original)-2)
			if try%2 == 0 {
				lines[at] = mutate(random, lines[at])
			} else {
				lines = slices.Insert(lines, at, mutate(random, commands[random.IntN(len(commands))]))
			}
			script := strings.Join(lines, "\n")
			result, err := check(script, proof)
			if err != nil {
				require.ErrorAs(t, err, new(*verify.Rejection))
				rejections++
				continue
			}
			answers, _, _ := answersTo(lines)
			require.Len(t, answers, result.Checks, script)
			for _, check := range result.Refuted {
				require.Contains(t, []string{"unsat", "unknown"}, answers[check-1], "check %d\n%s", check, script)
			}
			verified++
		}
	}
	require.Greater(t, min(rejections, verified), *faultyScripts/10)
}

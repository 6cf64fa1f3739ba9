package smtlib_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

const prelude = "(declare-const count Int)(declare-const p Bool)(declare-fun f (Int) Int)(declare-sort Pair 2)" +
	"(define-fun twice ((n Int)) Int (+ n n))\n"

func TestErrorMessages(t *testing.T) {
	for command, want := range map[string]string{
		"(assert (> cuont 0))":                                  "2:12: unknown constant cuont; did you mean count?",
		"(assert (distnct 1 2))":                                "2:10: unknown function distnct; did you mean distinct?",
		"(assert (!= 1 2))":                                     "2:10: unknown function !=; did you mean distinct?",
		"(assert (== 1 2))":                                     "2:10: unknown function ==; did you mean =?",
		"(assert ((_ pble 1 1) p p))":                           "2:9: sort mismatch: pble has 1 weight, but 2 arguments",
		"(assert ((_ at-most) p))":                              "2:20: found a closing parenthesis, expected a number",
		"(assert ((_ at-most 1 2) p))":                          "2:23: found 2, expected a closing parenthesis",
		"(assert ((_ at-most 1) p 1))":                          "2:9: sort mismatch: argument 2 of at-most is Int, expected Bool",
		"(assert (= (rem 1) 1))":                                "2:12: sort mismatch: rem takes 2 arguments, found 1",
		"(assert (select ((as const (Array Int Bool)) p) 1 2))": "2:9: sort mismatch: select takes 2 arguments, found 3",
		"(declare-const b bool)":                                "2:18: unknown sort bool; did you mean Bool?",
		"(checksat)":                                            "2:2: unknown command checksat; did you mean check-sat?",
		"(assert (and p\r\n  (or p 1)))":                        "3:3: sort mismatch: argument 2 of or is Int, expected Bool",
		"(assert (= |é€| |é€|))":                                "2:12: unknown constant |é€|",
		`(set-info :a "é€" x)`:                                  "2:19: found x, expected a closing parenthesis",
		"(assert (p))":                                          "2:10: p is a constant, expected a function",
		"(assert (= f 1))":                                      "2:12: sort mismatch: f takes 1 argument, found 0",
		"(assert (= (twice p) 1))":                              "2:12: sort mismatch: argument 1 of twice is Bool, expected Int",
		"(assert (= (twice 1 2) 1))":                            "2:12: sort mismatch: twice takes 1 argument, found 2",
		"(assert xor)":                                          "2:9: xor is a function, expected a term",
		"(assert ())":                                           "2:10: found a closing parenthesis, expected the name of a function",
		"(assert ((and p p)))":                                  "2:9: found two opening parentheses, expected one and the name of a function",
		"(assert)":                                              "2:8: found a closing parenthesis, expected a term",
		"(assert p p)":                                          "2:11: found p, expected a closing parenthesis",
		"(assert (let ((a p) (a p)) a))":                        "2:9: this let binds a twice",
		"(assert (let (a p) a))":                                "2:15: found a, expected a binding such as (x 1)",
		"(assert (! p))":                                        "2:13: found a closing parenthesis, expected an attribute such as :named",
		"(assert (! p :named count))":                           "2:21: count is already declared",
		"(assert (as count Bool))":                              "2:13: sort mismatch: the term is Int, expected Bool",
		"(assert (> 1x 0))":                                     "2:12: found 1x, expected a number such as 12 or 0.5; a symbol cannot begin with a digit",
		"(assert |a\\(|)":                                       "2:9: unknown constant |a_[|",
		"(define-fun g ((a Int)) Int (! a :named b))":           "2:41: the term named b holds a parameter, expected a closed term",
		"(define-fun g ((a Int) (a Int)) Int a)":                "2:31: g has two parameters named a",
		"(define-fun g () Int (! 1 :named g))":                  "2:22: g is already a label in its own body",
		"(declare-const let Int)":                               "2:16: found the reserved word let, expected a new name",
		"(declare-const or Int)":                                "2:16: or is already declared by the logic",
		"(declare-const q (Pair Int))":                          "2:18: the sort Pair takes 2 arguments, found 1",
		"(pop 1)":                                               "2:1: cannot pop 1, as the number of open levels is 0",
		"(get-model)":                                           "2:1: model is not available: there has been no check since the assertions changed",
		"(get-unsat-core)":                                      "2:1: unsat core is not available: :produce-unsat-cores is false",
		"(set-option :print-success 1)":                         "2:28: found 1, expected true or false",
		") ) junk":                                              "2:1: found a closing parenthesis, expected a command in parentheses",
		"(assert (and p\n(not p":                                "2:1: this parenthesis is never closed",
		"(assert (not p)\n(check-sat)":                          "2:1: this parenthesis is never closed; at 3:1: found an opening parenthesis, expected a closing parenthesis",
		"(echo \"abc)\n(check-sat)":                             "2:1: this parenthesis is never closed; at 2:7: this string is never closed",
		"(benchmark b :formula true)(check-sat)":                "2:2: this is an SMT-LIB 1 file, expected SMT-LIB 2",
	} {
		assert.Equal(t, `(error "in:`+want+"\")\n", run(t, prelude+command), command)
	}
}

// TestRefusals checks that no assertion beyond the solver leads to a false sat,
// and that the refusal ends with its level.
func TestRefusals(t *testing.T) {
	for commands, feature := range map[string]string{
		"(assert (= (^ 2 count) 3))":                                               "not a whole number",
		"(assert (= (^ 2 0.5) 3))":                                                 "not a whole number",
		"(assert (= (^ 0 0) 3))":                                                   "zero to a power",
		"(assert (= (^ 2 (^ 2 100)) 3))":                                           "limit of 100000 digits",
		"(assert (= (_ bv0 1048577) (_ bv1 1048577)))":                             "limit of 1048576 bits",
		"(assert (set.member 1 (set.singleton 2)))":                                "sets",
		"(define-fun q () Bool (sep.emp))(assert q)":                               "separation",
		"(declare-codatatypes ((T 0)) (((a) (b))))(assert (= a b))":                "codatatypes",
		"(assert (= (bvredxor #x01) #b0))":                                         "bit-vectors",
		"(define-sort W () (_ BitVec 9999999))(declare-const v W)(assert (= v v))": "limit of 1048576 bits",
		"(assert (= 0 1" + strings.Repeat("0", scan.MaxNumeral) + "))":             "limit of 100000 digits",
		"(assert (= 0 -1" + strings.Repeat("0", scan.MaxNumeral) + "))":            "limit of 100000 digits",
		"(assert " + strings.Repeat("x", scan.MaxToken+1) + ")":                    "limit of 16777216 bytes",
		"(assert " + nested(1_000_001) + ")":                                       "limit of 1000000",
	} {
		got := run(t, prelude+"(push 1)"+commands+"(check-sat)(get-info :reason-unknown)(check-sat-assuming (false))(pop 1)(check-sat)")
		lines := strings.Split(got, "\n")
		require.Contains(t, lines[len(lines)-6], feature, scan.Excerpt(commands))
		require.Equal(t, []string{"unknown", "(:reason-unknown incomplete)", "unsat", "sat", ""}, lines[len(lines)-5:], scan.Excerpt(commands))
	}
}

func nested(depth int) string {
	return strings.Repeat("(not ", depth) + "p" + strings.Repeat(")", depth)
}

func TestDeepestNesting(t *testing.T) {
	require.Equal(t, "sat\n((p true))\n", run(t, prelude+"(assert "+nested(1_000_000)+")(check-sat)(get-value (p))"))
}

func TestFailureLeavesNoName(t *testing.T) {
	got := run(t, "(assert (let ((a true)) (and (! a :named b) oops)))(declare-const v (Set Int))"+
		"(declare-const a Int)(declare-const b Int)(declare-const v Int)(assert (< a b v))(check-sat)")
	require.Equal(t, "(error)\n(error)\nsat\n", errorReply.ReplaceAllString(got, "(error)"))
}

package verify_test

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/check/verify"
	"github.com/sooth-smt/sooth/internal/testing/randsmt"
	"github.com/sooth-smt/sooth/smtlib"
)

var mutatedProblems = flag.Uint64("problems", 2, "how many random problems of each family to mutate")

// solve returns the replies to a script, and the proof of those that are unsat.
// Each sat among them has had its model checked.
func solve(script string) (replies []string, proof string) { return solveWithin(script, 0) }

// brief is for random scripts, of which some are hard. Their tests pass over an unknown.
const brief = time.Second / 20

func solveWithin(script string, limit time.Duration) (replies []string, proof string) {
	var out, text strings.Builder
	options := smtlib.Options{Solver: sooth.Options{CheckModels: true}, Proof: sooth.NewProof(&text), Timeout: limit}
	_ = smtlib.NewInterpreter(&out, options).Run(context.Background(), "", strings.NewReader(script)) // errors are replies
	_ = options.Proof.Close()                                                                         // or there is no proof
	return strings.Split(strings.TrimSpace(out.String()), "\n"), text.String()
}

// swaps turn a problem into another. Made in its proof too, they leave the
// assumptions right, so that it is for the rules to object.
var swaps = [][2][2]string{
	{{"(<= ", "(< "}, {" <= ", " < "}},
	{{"(< ", "(<= "}, {" < ", " <= "}},
	{{"(> ", "(>= "}, {" > ", " >= "}},
	{{"(>= ", "(<= "}, {" >= ", " <= "}},
	{{"(and ", "(or "}, {" and ", " or "}},
	{{"(=> ", "(or "}, {" => ", " or "}},
	{{"(+ ", "(- "}, {" + ", " - "}},
	{{"(mod ", "(div "}, {" mod ", " div "}},
	{{"(distinct ", "(= "}, {" distinct ", " = "}},
	{{"Int", "Real"}, {" Int", " Real"}},
	{{"(* ", "(+ "}, {" * ", " + "}},
	{{"(bvadd ", "(bvsub "}, {" bvadd ", " bvsub "}},
	{{"(bvmul ", "(bvand "}, {" bvmul ", " bvand "}},
	{{"(bvor ", "(bvxor "}, {" bvor ", " bvxor "}},
	{{"(bvnot ", "(bvneg "}, {" bvnot ", " bvneg "}},
	{{"(bvult ", "(bvule "}, {" bvult ", " bvule "}},
	{{"(bvsgt ", "(bvugt "}, {" bvsgt ", " bvugt "}},
	{{"(bvudiv ", "(bvurem "}, {" bvudiv ", " bvurem "}},
	{{"(bvlshr ", "(bvashr "}, {" bvlshr ", " bvashr "}},
	{{"zero_extend", "sign_extend"}, {"zero_extend", "sign_extend"}},
	{{"(forall ", "(exists "}, {"", ""}},
	{{"(exists ", "(forall "}, {"", ""}},
	{{")))))\n", "))(spare)))\n"}, {"", ""}}, // one more constructor
	{{" 1)", " 2)"}, {"number 1\n", "number 2\n"}},
	{{" 0)", " 3)"}, {"number 0\n", "number 3\n"}},
}

// replaceOne replaces a random occurrence.
func replaceOne(random *rand.Rand, text, old, replacement string) string {
	parts := strings.Split(text, old)
	if len(parts) == 1 || old == "" {
		return text
	}
	at := 1 + random.IntN(len(parts)-1)
	return strings.Join(parts[:at], old) + replacement + strings.Join(parts[at:], old)
}

// shortestUnsat returns the first prefix of the formulas that is not found satisfiable, and its proof if it has one.
func shortestUnsat(formulas []*randsmt.Expr) (prefix []*randsmt.Expr, proof string) {
	for length := range min(len(formulas), 40) {
		if replies, proof := solveWithin(randsmt.Query(formulas[:length+1]...).String(), brief); replies[0] != "sat" {
			return formulas[:length+1], proof
		}
	}
	return nil, ""
}

func TestSatisfiableMutationsAreNeverVerified(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var byAssumption, byRule int
	try := func(problem, proof string) {
		if replies, _ := solveWithin(problem, brief); !slices.Equal(replies, []string{"sat"}) {
			return
		}
		_, err := check(problem, proof)
		require.ErrorAs(t, err, new(*verify.Rejection), "%s\n%s", problem, proof)
		if strings.Contains(err.Error(), "the problem does not") {
			byAssumption++
		} else {
			byRule++
		}
	}
	for _, family := range randsmt.Families() {
		for seed := range *mutatedProblems {
			formulas, proof := shortestUnsat(randsmt.New(family, seed).Assertions())
			if proof == "" {
				continue
			}
			problem, last := randsmt.Query(formulas...).String(), len(formulas)-1
			_, err := check(problem, proof)
			require.NoError(t, err)
			try(randsmt.Query(formulas[:last]...).String(), proof)
			try(randsmt.Query(append(formulas[:last:last], randsmt.Not(formulas[last]))...).String(), proof)
			for _, swap := range swaps {
				if inProblem, inProof := swap[0], swap[1]; strings.Contains(problem, inProblem[0]) {
					try(strings.ReplaceAll(problem, inProblem[0], inProblem[1]), strings.ReplaceAll(proof, inProof[0], inProof[1]))
					try(replaceOne(random, problem, inProblem[0], inProblem[1]), replaceOne(random, proof, inProof[0], inProof[1]))
				}
			}
		}
	}
	t.Logf("rejected: %d for an assumption, %d by a rule", byAssumption, byRule)
	require.Greater(t, min(byAssumption, byRule), 15)
}

// FuzzCheck asks that nothing panics, and that no satisfiable check is refuted.
func FuzzCheck(f *testing.F) {
	for _, s := range specimens {
		f.Add(s.problem, s.text())
	}
	f.Fuzz(func(t *testing.T, problem, proof string) {
		result, err := check(problem, proof)
		if errors.As(err, new(*verify.Rejection)) {
			return
		}
		require.NoError(t, err)
		replies, _ := solveWithin(problem, brief)
		isAnswer := func(reply string) bool { return reply == "sat" || reply == "unsat" || reply == "unknown" }
		if len(replies) == result.Checks && !slices.ContainsFunc(replies, func(reply string) bool { return !isAnswer(reply) }) {
			for _, check := range result.Refuted {
				require.NotEqual(t, "sat", replies[check-1])
			}
		}
	})
}

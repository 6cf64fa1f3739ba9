package difftest

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/testing/randsmt"
	"github.com/sooth-smt/sooth/smtlib"
)

var partitions = flag.Int("partitions", 2, "random problems of interpolation in each family")

const longRun = 10 // partitions

var interpolatedFamilies = strings.Fields(`Bool Equality QF_UF Distincts QF_LRA QF_LIA Division Rows IteTrees PseudoBoolean
	QF_IDL QF_RDL QF_UFIDL QF_UFLRA QF_UFLIA QF_LIRA QF_UFLIRA ZeroDivisors Wide Slabs`)

// TestInterpolants has each interpolant checked by Sooth, and its printed form by z3 where that is installed.
func TestInterpolants(t *testing.T) {
	for _, family := range randsmt.Families() {
		if slices.Contains(interpolatedFamilies, family.Name) {
			t.Run(family.Name, func(t *testing.T) {
				eachPartition(t, func(seed uint64) (randsmt.Partition, bool) {
					g := randsmt.New(family, seed)
					formulas, found := contradiction(t.Context(), g.Assertions())
					return g.Partition(formulas), found
				})
			})
		}
	}
	for _, loop := range randsmt.Loops() {
		t.Run(loop.Name, func(t *testing.T) {
			eachPartition(t, func(seed uint64) (randsmt.Partition, bool) { return loop.Partition(seed), true })
		})
	}
}

// contradiction returns the first formulas that cannot all be true, without those that are false by themselves.
func contradiction(ctx context.Context, formulas []*randsmt.Expr) (prefix []*randsmt.Expr, found bool) {
	ctx, cancel := context.WithTimeout(ctx, *limit)
	defer cancel()
	all, single := newBuilder(sooth.Options{}), newBuilder(sooth.Options{})
	for _, formula := range formulas {
		if result, _ := single.solver.Check(ctx, single.term(formula)); result != sooth.Sat {
			continue
		}
		prefix, _ = append(prefix, formula), all.solver.Assert(all.term(formula))
		if result, _ := all.solver.Check(ctx); result != sooth.Sat {
			return prefix, result == sooth.Unsat
		}
	}
	return nil, false
}

type interpolantTally struct {
	problems, confirmed, unconfirmed, undecided int
	interpolants, constant, withQuotient        int
	bytes, longest                              int
}

func eachPartition(t *testing.T, draw func(seed uint64) (randsmt.Partition, bool)) {
	var tally interpolantTally
	z3 := newPeer(t)
	for seed := *firstSeed; tally.problems < *partitions; seed++ {
		p, found := draw(seed)
		if !found {
			continue
		}
		tally.problems++
		script := interpolationScript(p)
		var reply strings.Builder
		options := smtlib.Options{Solver: sooth.Options{Seed: seed, CheckInterpolants: true}, Timeout: *limit}
		err := smtlib.NewInterpreter(&reply, options).Run(t.Context(), "", strings.NewReader(script))
		if err != nil && !*strict && isUndecided(reply.String()) {
			tally.undecided++
			t.Logf("seed %d: %v", seed, err)
			continue
		}
		require.NoError(t, err, "seed %d\n%s", seed, script)
		interpolants := items(strings.TrimPrefix(reply.String(), "unsat\n"))
		require.Len(t, interpolants, len(p.Parents))
		tally.add(interpolants)
		require.Empty(t, unsharedSymbols(p, interpolants), "seed %d\n%s%s", seed, script, &reply)
		if z3 == nil {
			continue
		}
		verdict := confirmInterpolants(z3, p, interpolants)
		require.NotEqual(t, "sat", verdict, "seed %d\n%s%s", seed, script, &reply)
		if verdict == "unsat" {
			tally.confirmed++
		} else {
			tally.unconfirmed++
			t.Logf("seed %d: z3 gives up", seed)
		}
	}
	t.Logf("%+v", tally)
	if *partitions >= longRun {
		require.Greater(t, tally.interpolants, tally.constant, "some interpolants say something")
	}
}

func isUndecided(reply string) bool {
	return strings.HasPrefix(reply, "unknown") || strings.Contains(reply, context.DeadlineExceeded.Error()) ||
		strings.Contains(reply, sooth.ErrIncomplete.Error())
}

func (tally *interpolantTally) add(interpolants []string) {
	for _, text := range interpolants {
		tally.interpolants, tally.bytes, tally.longest = tally.interpolants+1, tally.bytes+len(text), max(tally.longest, len(text))
		if text == "true" || text == "false" {
			tally.constant++
		} else if strings.Contains(text, "(div ") || strings.Contains(text, "(mod ") {
			tally.withQuotient++
		}
	}
}

func interpolationScript(p randsmt.Partition) string {
	script := "(set-option :produce-interpolants true)\n" + randsmt.Query(p.Parts...).Declarations()
	subtrees := make([]string, len(p.Parts))
	for node, part := range p.Parts {
		script += fmt.Sprintf("(assert (! %v :named part%d))\n", part, node)
		if subtrees[node] += fmt.Sprintf("part%d", node); node == len(p.Parents) {
			break
		}
		if siblings := &subtrees[p.Parents[node]]; *siblings == "" {
			*siblings = subtrees[node] + " "
		} else {
			*siblings += "(" + subtrees[node] + ") "
		}
	}
	return script + "(check-sat)\n(get-interpolants " + subtrees[len(p.Parents)] + ")\n"
}

// items takes apart a list that has no quoted symbol.
func items(list string) (items []string) {
	list = strings.TrimSpace(list)
	for start, depth, at := 1, 0, 1; at < len(list); at++ {
		switch c := list[at]; {
		case depth == 0 && (c == ' ' || c == ')'):
			items, start = append(items, list[start:at]), at+1
		case c == '(':
			depth++
		case c == ')':
			depth--
		}
	}
	return items
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune("() \n", c) })
}

func unsharedSymbols(p randsmt.Partition, interpolants []string) (unshared []string) {
	declarations := randsmt.Query(p.Parts...).Declarations()
	for top, interpolant := range interpolants {
		occurs := map[bool]map[string]bool{false: {}, true: {}}
		for node, part := range p.Parts {
			for node < top {
				node = p.Parents[node]
			}
			for _, word := range words(part.String()) {
				occurs[node == top][word] = true
			}
		}
		for _, word := range words(interpolant) {
			if (!occurs[true][word] || !occurs[false][word]) && strings.Contains(declarations, "(declare-fun "+word+" ") {
				unshared = append(unshared, word)
			}
		}
	}
	return unshared
}

// confirmInterpolants returns unsat if z3 finds that each follows from its children and its part.
func confirmInterpolants(z3 *peer, p randsmt.Partition, interpolants []string) (verdict string) {
	for node, part := range p.Parts {
		query := randsmt.Query(p.Parts...).Declarations() + fmt.Sprintf("(assert %v)\n", part)
		for child, interpolant := range interpolants {
			if p.Parents[child] == node {
				query += "(assert " + interpolant + ")\n"
			} else if child == node {
				query += "(assert (not " + interpolant + "))\n"
			}
		}
		answer := z3.ask(query + "(check-sat)\n")
		if answer == "unknown" && *partitions >= longRun {
			answer = askPatiently(query + "(check-sat)\n")
		}
		if answer == "sat" {
			return answer
		} else if answer != "unsat" {
			verdict = "unknown"
		}
	}
	return cmp.Or(verdict, "unsat")
}

// askPatiently gives a query to z3's two solvers for arithmetic in turn, each in a process of its own.
func askPatiently(query string) (answer string) {
	for _, solver := range []string{"6", "2"} {
		z3 := exec.Command("z3", "-in", "-smt2", fmt.Sprint("-T:", max(1, int(*limit/time.Second))), "smt.arith.solver="+solver)
		z3.Stdin = strings.NewReader(query)
		reply, _ := z3.Output() // its status is 1 after a timeout
		if answer = strings.TrimSpace(string(reply)); answer == "sat" || answer == "unsat" {
			break
		}
	}
	return answer
}

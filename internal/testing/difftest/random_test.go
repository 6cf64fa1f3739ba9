package difftest

import (
	"errors"
	"flag"
	"sort"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/testing/randsmt"
)

var (
	problems  = flag.Uint64("problems", 2, "random problems in each family")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first problem")
	limit     = flag.Duration("limit", 2*time.Second, "time for each check")
	proofs    = flag.Bool("proofs", true, "verify a proof of each unsat answer")
	strict    = flag.Bool("strict", false, "fail when a check runs out of time")
)

const (
	enoughForBothAnswers = 10 // problems
	failuresPerFamily    = 2
	shrinkingTime        = 20 * time.Second
)

// limitFor is shorter where many searches have no end.
func limitFor(g *randsmt.Generator) time.Duration {
	if g.IsDecidable() {
		return *limit
	}
	return *limit / 8
}

// TestOneShot looks for the shortest unsatisfiable prefix of a list of
// assertions, with a fresh solver for each check. A fault is likeliest to
// change the answer there, and confirming it confirms the longer ones.
func TestOneShot(t *testing.T) {
	eachProblem(t, randsmt.Families(), func(g *randsmt.Generator, tr trial) *session {
		formulas := g.Assertions()
		var failed *session
		length := sort.Search(len(formulas)+1, func(n int) bool {
			if failed != nil {
				return true
			}
			s := tr.newSession()
			s.unchecked = true
			unsat := s.play(randsmt.Query(formulas[:n]...))
			if s.failure != nil {
				failed = s
			}
			return unsat
		})
		if failed != nil || length > len(formulas) {
			return failed
		}
		s := tr.newSession()
		s.play(randsmt.Query(formulas[:length]...))
		return s
	})
}

func TestIncremental(t *testing.T) {
	eachProblem(t, randsmt.Families(), func(g *randsmt.Generator, tr trial) *session {
		s := tr.newSession()
		g.Session(s.run)
		s.count()
		return s
	})
}

// eachProblem reports the failure of each session that solve returns.
func eachProblem(t *testing.T, families []randsmt.Family, solve func(*randsmt.Generator, trial) *session) {
	var tried, sat, unsat int64
	for _, family := range families {
		t.Run(family.Name, func(t *testing.T) {
			tr := trial{z3: newPeer(t), tally: new(tally)}
			failures := 0
			for tr.seed = *firstSeed; tr.seed < *firstSeed+*problems && failures < failuresPerFamily; tr.seed++ {
				g := randsmt.New(family, tr.seed)
				tr.mayGiveUp, tr.limit = !g.IsDecidable(), limitFor(g)
				switch s := solve(g, tr); {
				case s == nil || s.failure == nil:
				case errors.Is(s.failure, errUndecided) && !*strict:
					tr.tally.undecided++
					t.Logf("seed %d: %v", tr.seed, s.failure)
				default:
					failures++
					report(t, s)
				}
			}
			t.Logf("%+v", *tr.tally)
			tried, sat, unsat = tried+int64(*problems), sat+tr.tally.sat, unsat+tr.tally.unsat
			if *problems >= enoughForBothAnswers && !t.Failed() {
				require.Positive(t, min(tr.tally.sat, tr.tally.unsat), "both answers occur")
			}
		})
	}
	if tried >= enoughForBothAnswers && !t.Failed() {
		require.Positive(t, min(sat, unsat), "both answers occur in some family")
	}
}

func report(t *testing.T, s *session) {
	t.Helper()
	tr, failure, deadline := s.trial, s.failure, time.Now().Add(shrinkingTime)
	tr.tally = new(tally)
	script := randsmt.Shrink(s.script, func(candidate randsmt.Script) bool {
		if time.Now().After(deadline) {
			return false
		}
		again := tr.newSession()
		again.play(candidate)
		if !sameKind(s.failure, again.failure) {
			return false
		}
		failure = again.failure
		return true
	})
	t.Errorf("seed %d: %v\n%v", tr.seed, failure, script)
}

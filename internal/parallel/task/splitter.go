package task

import (
	"cmp"
	"hash/fnv"
	"math"
	"runtime/debug"
	"slices"
	"time"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/base/version"
	"github.com/sooth-smt/sooth/theory"
)

const (
	// splitWidth is the number of variables that a split adds to a cube.
	splitWidth = 2
	// Each split lengthens the slice, so that where splitting does not help,
	// the cubes still come to an end.
	sliceGrowth  = 1.5
	longestSlice = 24 * time.Hour
	// A search gets at least so many times as long as it took to load.
	loadingFactor = 3
)

// A splitter is the search.Peer of the search of one cube. It stops the search
// when its time is up, and meanwhile notes which variables it is fighting over.
type splitter struct {
	cube     Cube
	slice    time.Duration
	created  time.Time
	stop     func() // set before the search
	timer    *time.Timer
	imposes  bool // the cube is not among the search's clauses yet
	misfit   bool // the search's variables are not those of the cube
	digest   uint64
	weights  []float64 // by literal
	learned  float64
	assigned []theory.Var
}

func newSplitter(t Task) *splitter {
	slice := min(float64(t.Settings.Slice)*math.Pow(sliceGrowth, float64(t.Cube.Splits)), float64(longestSlice))
	s := &splitter{cube: *t.Cube, slice: time.Duration(slice), created: time.Now()}
	for _, l := range t.Cube.Literals {
		s.assigned = append(s.assigned, l.Var())
	}
	return s
}

// buildDigest differs between builds, which might give the same clauses other meanings.
func buildDigest() uint64 {
	digest, name := fnv.New64a(), version.Number
	if info, found := debug.ReadBuildInfo(); found {
		name += info.Main.Version
	}
	digest.Write([]byte(name))
	return digest.Sum64()
}

func (s *splitter) Join(digest uint64, vars int) {
	isSecondSearch := s.timer != nil
	s.digest, s.weights = digest^buildDigest(), make([]float64, 2*vars)
	if s.imposes && (isSecondSearch || s.cube.Splits > 0 && s.digest != s.cube.Digest) {
		s.misfit = true
		s.stop()
	} else if !isSecondSearch {
		s.timer = time.AfterFunc(max(s.slice, loadingFactor*time.Since(s.created)), s.stop)
	}
}

func (s *splitter) Take(into search.Batch) search.Batch {
	if s.imposes && !s.misfit {
		for _, l := range s.cube.Literals {
			into = into.With([]theory.Lit{l}, 1)
		}
		s.cube.Literals = nil
	}
	return into
}

// Offer weighs short and late clauses most.
func (s *splitter) Offer(lits []theory.Lit, _ int) {
	if len(lits) == 1 {
		s.assigned = append(s.assigned, lits[0].Var())
	}
	s.learned++
	weight := s.learned / float64(len(lits))
	for _, l := range lits {
		if int(l) < len(s.weights) {
			s.weights[l] += weight
		}
	}
}

// finish returns the result of a search that has not decided its cube.
func (s *splitter) finish() Result {
	switch {
	case s.misfit:
		return GiveUp("the workers are different builds of Sooth")
	case s.timer == nil || s.timer.Stop():
		return GiveUp("the search of a cube gave up")
	}
	return Result{Outcome: Split, Variables: s.contested(), Digest: s.digest}
}

// contested returns the variables that learned clauses mention most with both
// signs, for then either value shortens many of them. There may be none.
func (s *splitter) contested() []theory.Var {
	for _, v := range s.assigned {
		if int(v.Neg()) < len(s.weights) {
			s.weights[v.Pos()], s.weights[v.Neg()] = 0, 0
		}
	}
	score := func(v theory.Var) float64 {
		positive, negative := s.weights[v.Pos()], s.weights[v.Neg()]
		return positive*negative + positive + negative
	}
	var variables []theory.Var
	for v := range theory.Var(len(s.weights) / 2) {
		if score(v) > 0 {
			variables = append(variables, v)
		}
	}
	slices.SortFunc(variables, func(a, b theory.Var) int { return cmp.Compare(score(b), score(a)) })
	return variables[:min(len(variables), splitWidth)]
}

package lookahead

import (
	"math"
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

// candidateShare is the number of variables for each that is tried at a node.
const candidateShare = 12

// preselect lists the free variables that are worth a trial, the best first.
// Each is in the low half of a word that sorts by its rating.
func (s *Search) preselect() []uint64 {
	rating := func(v theory.Var) float32 { return s.weights[v.Pos()] * s.weights[v.Neg()] }
	vars := theory.Var(len(s.values) / 2)
	var total float32
	for v := range vars {
		if s.values[v.Pos()] == free {
			total += rating(v)
		}
	}
	mean := total / float32(int(vars)-len(s.trail))
	s.candidates = s.candidates[:0]
	for v := range vars {
		if s.values[v.Pos()] == free && rating(v) >= 0.9*mean {
			s.candidates = append(s.candidates, uint64(^math.Float32bits(rating(v)))<<32|uint64(v))
		}
	}
	slices.Sort(s.candidates)
	return s.candidates[:min(len(s.candidates), 4+int(vars)/candidateShare)]
}

// choose tries both signs of each candidate, and asserts the opposite of any
// that fails. It returns the milder sign of the variable that does most on both
// sides, or -1 if the node must be looked at afresh.
func (s *Search) choose() (decision theory.Lit, alive bool) {
	candidates := s.preselect()
	for {
		decision = -1
		best, before := float32(-1), len(s.trail)
		for _, candidate := range candidates {
			l := theory.Var(uint32(candidate)).Pos()
			if s.values[l] != free {
				continue
			}
			var scores [2]float32
			for sign := range theory.Lit(2) {
				if scores[sign], alive = s.try(l | sign); !alive {
					if !s.commit((l | sign).Not()) {
						return -1, false
					}
					break
				}
			}
			if score := (scores[0] + leastWeight) * (scores[1] + leastWeight); score > best {
				if best, decision = score, l; scores[1] < scores[0] {
					decision = l.Not()
				}
			}
		}
		if len(s.trail) == before {
			return decision, true
		}
	}
}

func (s *Search) try(l theory.Lit) (score float32, alive bool) {
	length := len(s.trail)
	if score, alive = s.propagate(l); !alive {
		s.refute(l)
	}
	s.undo(length)
	return score, alive
}

package lookahead

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/theory"
)

// prover derives, at each conflict, the clause that forbids the decisions in
// force. The search next reverses the last of them, with that clause as the
// reason. Other reasons are looked up only when a conflict needs them.
type prover struct {
	proof    search.ClausalProof
	conflict [3]theory.Lit
	lemmas   [][]theory.Lit // in the order of the trail; each forces its last literal
	premises [][]theory.Lit
	pool     []theory.Lit
	earlier  []bool // by literal: it is false before the point reached on the trail
	needed   []bool // by variable
}

// refute follows a propagation that failed. The trial, if any, is the last decision.
func (s *Search) refute(trial ...theory.Lit) {
	if s.proof == nil {
		return
	}
	lemma := make([]theory.Lit, 0, s.depth+1)
	for _, n := range s.path[1 : s.depth+1] {
		if !n.flipped {
			lemma = append(lemma, n.decision.Not())
		}
	}
	for _, l := range trial {
		lemma = append(lemma, l.Not())
	}
	if s.proof.NeedsPremises() {
		s.namePremises(lemma)
	}
	s.proof.Derive(lemma)
	s.lemmas = append(s.lemmas, lemma)
}

func (s *Search) namePremises(lemma []theory.Lit) {
	for _, l := range s.trail {
		s.earlier[l.Not()] = true
	}
	s.premises, s.pool = s.premises[:0], s.pool[:0]
	s.need(s.conflict[:])
	lemmas := s.lemmas
	for _, l := range slices.Backward(s.trail) {
		s.earlier[l.Not()] = false
		var reason []theory.Lit
		if last := len(lemmas) - 1; last >= 0 && forced(lemmas[last]) == l {
			reason, lemmas = lemmas[last], lemmas[:last]
		}
		if s.needed[l.Var()] && !slices.Contains(lemma, l.Not()) {
			if reason == nil {
				reason = s.clauseForcing(l)
			}
			s.need(reason)
		}
		s.needed[l.Var()] = false
	}
	for _, premise := range slices.Backward(s.premises) {
		s.proof.Premise(premise)
	}
}

func forced(lemma []theory.Lit) theory.Lit { return lemma[len(lemma)-1] }

func (s *Search) need(premise []theory.Lit) {
	s.premises = append(s.premises, premise)
	for _, l := range premise {
		s.needed[l.Var()] = true
	}
}

func (s *Search) clauseForcing(l theory.Lit) []theory.Lit {
	rests := s.triggers[l.Not()]
	rest := rests[slices.IndexFunc(rests, func(p pair) bool { return s.earlier[p[0]] && s.earlier[p[1]] })]
	s.pool = append(s.pool, l, rest[0], rest[1])
	return s.pool[len(s.pool)-3:]
}

// retireLemmas deletes those whose literals were undone, except the newest.
func (s *Search) retireLemmas() {
	for newest := len(s.lemmas) - 1; newest > 0 && s.values[forced(s.lemmas[newest-1])] == free; newest-- {
		s.proof.Delete(s.lemmas[newest-1])
		s.lemmas = slices.Delete(s.lemmas, newest-1, newest)
	}
}

package sat

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/search"
)

// sharing is the state of the exchange of clauses with other searches.
type sharing struct {
	peer  search.Peer
	inbox search.Batch
}

// joinPeer joins the setup's peer, unless the search is being resumed with it.
func (s *Solver) joinPeer() {
	if s.sharing.peer == s.setup.Peer {
		return
	}
	if s.sharing = (sharing{peer: s.setup.Peer}); s.sharing.peer != nil {
		s.sharing.peer.Join(s.digest(), s.NumVars())
		s.sharing.inbox = s.sharing.peer.Take(nil)
	}
	if s.setup.Strategy.Shuffle {
		s.shuffle()
	}
}

func (s *Solver) digest() uint64 {
	digest := uint64(s.NumVars())
	for _, words := range [...][]Lit{s.arena, s.trail} {
		for _, word := range words {
			digest = flat.Mix(digest, uint64(word))
		}
	}
	return digest
}

// shuffle gives each variable that is to be decided an activity below that of one conflict.
func (s *Solver) shuffle() {
	const steps = 1 << 30
	o := &s.order
	increment := o.increment
	for v := range Var(s.NumVars()) {
		if o.position[v] != neverQueued {
			o.increment = increment * float64(s.env.Intn(steps)) / steps / 2
			o.bump(v)
		}
	}
	o.increment = increment
}

func (s *Solver) shareLearned(clause []Lit, glue int) {
	s.sharing.peer.Offer(clause, glue)
	s.sharing.inbox = s.sharing.peer.Take(s.sharing.inbox)
}

// importClause adds a clause of the inbox, at any level, once propagation
// rests. It passes over one with an eliminated variable, whose value is arbitrary.
func (s *Solver) importClause(lits []Lit, glue int) {
	if !slices.ContainsFunc(lits, s.isEliminated) && !s.addDuringSearch(lits, learnedMeta(max(glue, coreGlue+1))|s.givenMeta()) {
		s.resolveConflict()
	}
}

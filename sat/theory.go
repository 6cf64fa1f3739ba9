package sat

import (
	"math"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/theory"
)

// theoryLink is the state of the conversation with a theory.
type theoryLink struct {
	theory      theory.Theory
	own         ownTheory // nil if the theory is not one of those
	told        int       // the theory has seen the trail up to here
	conflicting bool      // the solver's conflict clause is the theory's
	isChecking  bool      // a final check is under way
	lemmas      []lemma
	lemmaLits   []Lit
	nextLemma   int
	preferred   []Lit
	explanation []Lit
}

// An ownTheory is one of this module's. It promises that its lemmas and
// explanations hold in every scope, and it can tell which variables it knows.
type ownTheory interface {
	Mentioned() search.VarSet
}

// lemma is a clause that waits for the theory to return.
type lemma struct {
	start, end int
	meta       clauseMeta
}

// queue returns its copy of the clause.
func (t *theoryLink) queue(lits []Lit, meta clauseMeta) []Lit {
	start := len(t.lemmaLits)
	t.lemmaLits = append(t.lemmaLits, lits...)
	t.lemmas = append(t.lemmas, lemma{start, len(t.lemmaLits), meta})
	return t.lemmaLits[start:]
}

func (t *theoryLink) clear() {
	t.clearLemmas()
	t.preferred, t.conflicting = t.preferred[:0], false
}

func (t *theoryLink) clearLemmas() {
	t.lemmas, t.lemmaLits, t.nextLemma = t.lemmas[:0], t.lemmaLits[:0], 0
}

// Core returns the solver as a theory sees it.
func (s *Solver) Core() theory.Core { return (*core)(s) }

// Attach makes the search consult t. It may be called once, outside any scope.
func (s *Solver) Attach(t theory.Theory) {
	s.backtrack(0)
	s.link.theory = t
	s.link.own, _ = t.(ownTheory)
}

// propagate runs the clauses and the theory in turn until neither adds
// anything. It returns false with a false clause in s.conflict.
func (s *Solver) propagate() bool {
	link := &s.link
	if link.theory == nil {
		return s.propagateUnits()
	}
	for {
		if link.conflicting || !s.addLemmas() || !s.propagateUnits() {
			return false
		}
		s.reportTrail()
		news := s.trail[link.told:]
		link.told = len(s.trail)
		consistent := link.theory.Propagate(news)
		if consistent && link.told == len(s.trail) && len(link.lemmas) == 0 {
			return true
		}
	}
}

func (s *Solver) finalCheck() theory.Verdict {
	if s.link.theory == nil {
		return theory.Consistent
	}
	s.env.Stats.FinalChecks++
	s.link.isChecking = true
	verdict := s.link.theory.FinalCheck()
	s.link.isChecking = false
	return verdict
}

func (s *Solver) phase(v Var) Lit {
	if s.modes.stable && s.targets.target.has(v) {
		return s.targets.target.literal(v)
	}
	if s.link.theory != nil {
		switch s.link.theory.Phase(v) {
		case theory.True:
			return v.Pos()
		case theory.False:
			return v.Neg()
		case theory.Unassigned:
		}
	}
	return s.phases[v]
}

func (s *Solver) takePreferred() Lit {
	for link := &s.link; len(link.preferred) > 0; {
		l := link.preferred[len(link.preferred)-1]
		link.preferred = link.preferred[:len(link.preferred)-1]
		if s.values[l] == theory.Unassigned {
			return l
		}
	}
	return noLit
}

// explain returns the theory's reason for l as a clause that starts with l.
func (s *Solver) explain(l Lit, why theory.Reason) []Lit {
	clause := s.link.theory.Explain(l, why, append(s.link.explanation[:0], l))
	for at := 1; at < len(clause); at++ {
		clause[at] = clause[at].Not()
	}
	s.link.explanation = clause
	if s.setup.Log != nil {
		s.setup.Log.Explained(clause)
	}
	return clause
}

func (s *Solver) cacheTheoryConflict() {
	if s.link.conflicting {
		s.link.conflicting = false
		s.cacheExplanation(s.conflict)
	}
}

// cacheExplanation keeps a short theory clause if two of its literals are of
// the current level: the coming backjump then frees both watches.
func (s *Solver) cacheExplanation(lits []Lit) {
	if len(lits) > s.setup.Strategy.CacheLimit {
		return
	}
	// Not simplified, which would need the marks that the analysis is using.
	clause, depth := s.scratch[:0], 0
	for _, l := range lits {
		if level := s.levelOf(l); level > s.base() {
			clause = append(clause, l)
		} else {
			depth = max(depth, level)
		}
	}
	s.scratch = clause
	slices.Sort(clause)
	if clause = slices.Compact(clause); len(clause) < 2 {
		return
	}
	s.raiseLatest(clause)
	s.raiseLatest(clause[1:])
	if s.levelOf(clause[1]) == s.level() {
		s.proveShortened(clause, lits)
		s.store(clause, learnedMeta(max(s.glue(clause), coreGlue+1))|depthMeta(int32(depth)))
	}
}

// addLemmas stores the waiting lemmas, up to the first that is false.
func (s *Solver) addLemmas() bool {
	link := &s.link
	for link.nextLemma < len(link.lemmas) {
		next := link.lemmas[link.nextLemma]
		link.nextLemma++
		lits := link.lemmaLits[next.start:next.end]
		if s.report(search.LemmaAdded, s.level(), lits); !s.addDuringSearch(lits, next.meta) {
			return false
		}
	}
	link.clearLemmas()
	return true
}

// addDuringSearch returns false, with the clause in s.conflict, if it is false.
// The glue in meta may be too high.
func (s *Solver) addDuringSearch(lits []Lit, meta clauseMeta) bool {
	clause, depth, satisfied := s.simplified(lits)
	depth = max(depth, meta.depth())
	if !satisfied && len(clause) < len(lits) {
		s.prove(clause, lits)
	}
	switch {
	case satisfied:
		return true
	case len(clause) == 0:
		s.conflict = s.conflict[:0]
		return false
	case len(clause) == 1:
		s.assignFact(clause[0], depth)
		return true
	}
	s.raiseBestWatch(clause)
	s.raiseBestWatch(clause[1:])
	if meta.glue() > len(clause) {
		meta = learnedMeta(max(len(clause), coreGlue+1))
	}
	meta = meta&^metaDepth | depthMeta(depth)
	if s.original != nil && meta&metaLearned == 0 {
		s.original.lemmas.Add(clause...)
	}
	why := s.store(clause, meta)
	switch {
	case s.values[clause[0]] == theory.False:
		s.conflict, s.conflictDepth = append(s.conflict[:0], clause...), depth
		return false
	case s.values[clause[0]] == theory.Unassigned && s.values[clause[1]] == theory.False:
		// The literal may be due at a lower level. If a backjump loses it,
		// the watches still catch a violation.
		s.assign(clause[0], why)
	}
	return true
}

// raiseBestWatch moves to the front a literal that is not false, or else the
// one that became false last.
func (s *Solver) raiseBestWatch(lits []Lit) {
	rank := func(l Lit) int {
		if s.values[l] != theory.False {
			return math.MaxInt
		}
		return s.levelOf(l)
	}
	best := 0
	for at, l := range lits {
		if rank(l) > rank(lits[best]) {
			best = at
		}
	}
	lits[0], lits[best] = lits[best], lits[0]
}

// core keeps the theory's operations out of the Solver's own methods.
type core Solver

func (c *core) Values() []theory.Truth { return c.values }

func (c *core) NewVar() Var { return (*Solver)(c).NewVar() }

func (c *core) NewLazyVar() Var {
	v := c.NewVar()
	c.order.remove(v)
	c.order.position[v] = neverQueued
	return v
}

func (c *core) Wake(v Var) {
	if c.order.position[v] == neverQueued {
		c.order.insert(v)
	}
}

func (c *core) Imply(l Lit, why theory.Reason) {
	c.env.Stats.TheoryPropagations++
	(*Solver)(c).assign(l, reason(why)<<reasonBits|byTheory)
}

func (c *core) Conflict(lits []Lit) {
	c.env.Stats.TheoryConflicts++
	c.link.conflicting = true
	c.conflict, c.conflictDepth = c.conflict[:0], 0
	for _, l := range lits {
		c.conflict = append(c.conflict, l.Not())
	}
	if c.setup.Log != nil {
		c.setup.Log.TheoryLemma(c.conflict)
	}
}

func (c *core) AddLemma(lits ...Lit) { c.addLemma(lits, 0) }

func (c *core) Learn(lits ...Lit) { c.addLemma(lits, learnedMeta(max(len(lits), coreGlue+1))) }

func (c *core) addLemma(lits []Lit, meta clauseMeta) {
	c.env.Stats.Lemmas++
	if kept := c.link.queue(lits, meta); c.setup.Log != nil {
		c.setup.Log.TheoryLemma(kept)
	}
}

// Env lets this module's theories share the stop flag.
func (c *core) Env() *run.Env { return c.env }

func (c *core) Prefer(l Lit) {
	c.Wake(l.Var())
	c.order.bump(l.Var())
	c.link.preferred = append(c.link.preferred, l)
}

func (c *core) Restart() { (*Solver)(c).reopen() }

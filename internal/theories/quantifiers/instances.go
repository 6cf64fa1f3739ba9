package quantifiers

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

const (
	fewestPerRound      = 300 // instances that a round may always make, if it has the matches
	mostBesideConflicts = 100
)

type instanceKind uint8

const (
	substitution instanceKind = iota
	skolemisation
	replacement // by an equivalent formula
)

// An instance is a lemma about a quantifier.
type instance struct {
	of         *quantifier
	kind       instanceKind
	isRelied   bool // in this final check
	generation int32
	lemma      term.ID // in normal form
	binding    span    // a term for each variable
	premises   span    // the terms that were matched
}

// A span is a part of a list of terms.
type span struct{ start, end int32 }

func (p span) of(terms []term.ID) []term.ID { return terms[p.start:p.end] }

func appendSpan(list *[]term.ID, terms []term.ID) span {
	*list = append(*list, terms...)
	return span{int32(len(*list) - len(terms)), int32(len(*list))}
}

type instanceStore struct {
	instances []instance // oldest first
	terms     []term.ID
	encoded   int // the instances that are older than this final check

	byClasses   map[uint64]int32 // the position of an instance by its key, or -1 for a match of this round
	generations []int32          // by relevant term
	dated       int              // the relevant terms that have a generation
	unrelied    []int32
}

func (s *solver) beginRelying() {
	s.encoded, s.dated, s.unrelied = len(s.instances), 0, s.unrelied[:0]
	for at := range s.instances {
		s.instances[at].isRelied, s.unrelied = false, append(s.unrelied, int32(at))
	}
	s.date(0)
}

// date gives a generation to the terms that have just become relevant.
func (s *solver) date(generation int32) {
	relevant := s.Formulas.Relevant()
	s.generations = flat.Extend(s.generations, s.Terms.Len(), 0)
	for _, x := range relevant[s.dated:] {
		s.generations[x.Index()] = generation
	}
	s.dated = len(relevant)
}

func (s *solver) generationOf(x term.ID) int32 {
	if x.Index() < len(s.generations) && s.Formulas.IsRelevant(x) {
		return s.generations[x.Index()]
	}
	return 0
}

func (s *solver) relyOnInstances() {
	isMissing := func(x term.ID) bool { return !s.Formulas.IsRelevant(x) }
	for before := -1; before != len(s.unrelied); {
		before = len(s.unrelied)
		s.unrelied = slices.DeleteFunc(s.unrelied, func(at int32) bool {
			i := &s.instances[at]
			switch formula := i.of.formula; {
			case i.isRelied:
			case formula != term.True && isMissing(formula) || slices.ContainsFunc(i.premises.of(s.terms), isMissing):
			case (s.Formulas.Truth(formula) == theory.False) == (i.kind == skolemisation):
				s.rely(i)
			}
			return i.isRelied
		})
	}
}

func (s *solver) rely(i *instance) {
	i.isRelied = true
	s.Formulas.Rely(i.lemma)
	s.date(max(i.generation, s.generationOf(i.of.formula)))
}

// keyOf hashes a quantifier with the classes of some terms. A collision only costs an instance.
func (s *solver) keyOf(q *quantifier, binding []term.ID) uint64 {
	key := flat.Scramble(uint64(q.position))
	for _, x := range binding {
		if n := s.Formulas.NodeOf(x); n != engine.NoNode {
			key = flat.Mix(key, uint64(s.graph.Root(n)))
		} else {
			key = flat.Mix(key, 1<<32+uint64(x))
		}
	}
	return key
}

// indexInstances prefers, of those that are now alike, one that is relied on.
func (s *solver) indexInstances() {
	clear(s.byClasses)
	for _, isRelied := range [...]bool{false, true} {
		for at := range s.instances {
			if i := &s.instances[at]; i.kind == substitution && i.isRelied == isRelied {
				s.byClasses[s.keyOf(i.of, i.binding.of(s.terms))] = int32(at)
			}
		}
	}
}

// revive relies on an instance that other terms have matched again.
func (s *solver) revive(at int32, premises []term.ID) (isRevived bool) {
	i := &s.instances[at]
	if i.isRelied || int(at) >= s.encoded {
		return false
	}
	if own := i.premises.of(s.terms); len(own) == len(premises) && s.isInnermost(at) {
		copy(own, premises)
	}
	s.rely(i)
	return true
}

// isInnermost reports that an instance will outlive no term.
func (s *solver) isInnermost(at int32) bool {
	return len(s.scopes) == 0 || int(at) >= s.scopes[len(s.scopes)-1].instances
}

// instantiateMatches takes first the matches that are false already (Reynolds, Tinelli
// and de Moura, "Finding Conflicting Instances of Quantified Formulas in SMT"), and
// then the cheapest. The rest wait for a round that matches their quantifiers in full.
func (s *solver) instantiateMatches() {
	allowed, conflicts := max(fewestPerRound, (len(s.instances)-len(s.unrelied))/2), 0
	rank := func(m match) int32 {
		if m.isConflict {
			return m.cost - highestLimit
		}
		return m.cost
	}
	slices.SortStableFunc(s.matches, func(a, b match) int { return cmp.Compare(rank(a), rank(b)) })
	for at, m := range s.matches {
		if m.isConflict {
			conflicts++
		}
		if at >= allowed || conflicts > 0 && at >= conflicts+mostBesideConflicts || s.Env.Stopped() {
			m.of.lastRound = 0
		} else {
			s.instantiate(m.of, m.binding.of(s.matched), m.premises.of(s.matched), m.cost)
		}
	}
}

func (s *solver) instantiate(q *quantifier, binding, premises []term.ID, generation int32) {
	stats := &s.Env.Stats
	q.made++
	if s.made, stats.Instances = s.made+1, stats.Instances+1; q.Name != "" {
		if stats.InstancesOf == nil {
			stats.InstancesOf = map[string]int64{}
		}
		stats.InstancesOf[q.Name]++
	}
	i := instance{of: q, generation: generation, binding: appendSpan(&s.terms, binding), premises: appendSpan(&s.terms, premises)}
	body := s.Terms.Instance(&s.walk, q.Body, q.Variables, binding)
	if run.SelfChecks {
		s.checkInstance(q, binding, body)
	}
	if q.formula == term.True {
		s.record(i, body, engine.Certificate{Rule: engine.ByArrays})
	} else {
		s.record(i, s.Terms.Or(q.formula.Not(), body), engine.Certificate{Rule: engine.ByInstance, Terms: binding})
	}
	for _, guard := range q.baseCases {
		s.Formulas.Prefer(s.Formulas.Normal(s.Terms.Instance(&s.walk, guard, q.Variables, binding)))
	}
}

func (s *solver) record(i instance, lemma term.ID, why engine.Certificate) {
	i.lemma = s.Formulas.AddInstance(lemma, why)
	s.instances = append(s.instances, i)
}

package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// What one trigger may do in one round.
const (
	mostSteps   = 200_000
	mostMatches = 2000
)

const (
	// solvingPenalty is for a sum in a pattern that meets a term that is no sum.
	solvingPenalty = 3
	// A match may pass the limit on costs by so much, if its instance is false already.
	conflictSlack = 1
	// A recursion that squares its argument ends at so many bits.
	longestNumber = 1 << 16
	// Every so many rounds all rows are matched, since an instance that was true may no longer be.
	fullRoundPeriod = 8
)

// A thoroughness says how much is matched.
type thoroughness uint8

const (
	changedRows thoroughness = iota
	allRows
	equalValues // and modulo the values that the other theories give
)

// A match is an instance to be.
type match struct {
	of                *quantifier
	binding, premises span
	cost              int32
	isConflict        bool
}

type matcher struct {
	matches      []match
	matched      []term.ID
	thoroughness thoroughness // that the last round had in effect
	hasRevived   bool

	quantifier *quantifier
	trigger    *trigger
	registers  []cell
	premises   []term.ID
	binding    []term.ID
	steps      int // that are left
	room       int // for matches
	results    []node
	args       []node
}

// matchAll is a round. It reports whether it has made more terms relevant.
func (s *solver) matchAll(mode thoroughness) (hasRevived bool) {
	s.fillDatabase(mode == equalValues)
	s.indexInstances()
	if s.round%fullRoundPeriod == 0 {
		mode = max(mode, allRows)
	}
	s.matches, s.matched, s.hasRevived, s.thoroughness = s.matches[:0], s.matched[:0], false, max(mode, allRows)
	for _, q := range s.active {
		if s.isDominant(q) {
			s.isHeldBack = true
			continue
		}
		isIncremental := mode == changedRows && q.lastRound == s.round-1
		if s.quantifier, q.lastRound = q, s.round; isIncremental {
			s.thoroughness = changedRows
		}
		for _, t := range q.triggers {
			s.matchTrigger(t, isIncremental)
		}
	}
	return s.hasRevived
}

// isDominant reports that a quantifier has far more instances than all others together,
// as in a wide matching loop. It then waits for a higher limit on costs.
func (s *solver) isDominant(q *quantifier) bool {
	const headStart = 400
	return q.made*firstLimit*firstLimit > (s.made-q.made+headStart)*int(s.limit*s.limit)
}

// matchTrigger starts at each changed row, as in the semi-naive evaluation of a
// query, unless some relation has fewer rows than those.
func (s *solver) matchTrigger(t *trigger, isIncremental bool) {
	smallest, changes := 0, 0
	for at, a := range t.atoms {
		if a.relation.round != s.round {
			return
		}
		if changes += len(a.relation.changed); len(a.relation.rows) < len(t.atoms[smallest].relation.rows) {
			smallest = at
		}
	}
	s.registers = flat.Extend(s.registers[:0], t.registers, cell{engine.NoNode, engine.NoNode})
	for at := range t.grounds {
		o := &t.grounds[at]
		n := s.Formulas.NodeOf(o.x)
		if n == engine.NoNode {
			return
		}
		isIncremental = isIncremental && o.class == s.classOf(n)
		o.class, s.registers[o.register] = s.classOf(n), cell{n, s.classOf(n)}
	}
	s.trigger, s.steps, s.room = t, mostSteps, mostMatches
	if !isIncremental || changes >= len(t.atoms[smallest].relation.rows) {
		s.join(t.joinsFrom(smallest), 0)
		return
	}
	for at, a := range t.atoms {
		for _, id := range a.relation.changed {
			s.tryRow(t.joinsFrom(at), id, 0)
		}
	}
}

// join is given the latest generation among the rows so far.
func (s *solver) join(joins []join, generation int32) {
	switch {
	case len(joins) == 0:
		s.consider(generation)
	case joins[0].key < 0:
		for _, id := range joins[0].relation.rows {
			if !s.tryRow(joins, id, generation) {
				return
			}
		}
	default:
		j := &joins[0]
		for _, entry := range s.rowsWith(j.relation, j.key, s.registers[j.registers[j.key]].class) {
			if !s.tryRow(joins, rowID(uint32(entry)), generation) {
				return
			}
		}
	}
}

// tryRow returns false once the trigger has had its share of the round.
func (s *solver) tryRow(joins []join, id rowID, generation int32) bool {
	if s.steps--; s.steps < 0 || s.room == 0 || s.Env.Stopped() {
		s.quantifier.lastRound = 0
		return false
	}
	j, r := &joins[0], &s.rows[id]
	for column, c := range s.cells[r.first:][:len(j.registers)] {
		if held := &s.registers[j.registers[column]]; j.binds[column] {
			*held = c
		} else if held.class != c.class {
			return true
		}
	}
	if r.generation+int32(s.quantifier.Weight)+s.trigger.penalty >= s.limit+conflictSlack {
		s.isHeldBack = true
		return true
	}
	premises := len(s.premises)
	if j.isPattern {
		s.premises = append(s.premises, r.term)
	}
	s.join(joins[1:], max(generation, r.generation))
	s.premises = s.premises[:premises]
	return true
}

// consider keeps the present binding, if its instance is new and not yet true.
func (s *solver) consider(generation int32) {
	q := s.quantifier
	penalty, isMatch := s.bind()
	if !isMatch {
		return
	}
	key := s.keyOf(q, s.binding)
	if at, isKnown := s.byClasses[key]; isKnown {
		s.hasRevived = at >= 0 && s.revive(at, s.premises) || s.hasRevived
		return
	}
	cost := max(generation, s.generationOf(q.formula)) + 1 + int32(q.Weight) + s.trigger.penalty + penalty
	truth := s.evaluate(q, s.binding)
	switch {
	case truth == engine.TrueNode:
	case cost > s.limit && (truth != engine.FalseNode || cost > s.limit+conflictSlack):
		s.isHeldBack = true
		return
	default:
		s.room--
		s.matches = append(s.matches, match{q, appendSpan(&s.matched, s.binding), appendSpan(&s.matched, s.premises), cost, truth == engine.FalseNode})
	}
	s.byClasses[key] = -1
}

// bind reads the terms of the variables from the registers. One that the body lacks gets True.
func (s *solver) bind() (penalty int32, isMatch bool) {
	q := s.quantifier
	s.binding = s.binding[:0]
	for at, variable := range q.Variables {
		x := term.True
		if n := s.registers[at].node; n != engine.NoNode {
			if x = s.Nodes.TermOf(n); s.Terms.Sort(x) != s.Terms.Sort(variable) { // the arrays of all sorts share their symbols
				return 0, false
			}
		}
		if s.Terms.Kind(x) == term.Number && s.Terms.Value(x).BitLen() > longestNumber {
			return 0, false
		}
		s.binding = append(s.binding, s.asNumeral(x))
	}
	for _, o := range s.trigger.formulas {
		met := s.Nodes.TermOf(s.registers[o.register].node)
		switch {
		case s.Terms.Sort(met) != s.Terms.Sort(o.x):
			return 0, false
		case o.unknown != term.None:
			if s.solveFor(o, met); s.Terms.Kind(met) != term.Linear {
				penalty = solvingPenalty
			}
		case !s.areAlike(s.Formulas.Normal(s.Terms.Instance(&s.walk, o.x, q.Variables, s.binding)), met):
			return 0, false
		}
	}
	for at, isUsed := range q.body.uses {
		if !isUsed {
			s.binding[at] = term.True
		}
	}
	return penalty, true
}

// asNumeral returns n for a term f(n) that equals it, as verifiers wrap their literals.
// The sums in an instance then fold, where they would else be new terms without end.
func (s *solver) asNumeral(x term.ID) term.ID {
	if args := s.Terms.Args(x); s.Terms.Kind(x) == term.App && len(args) == 1 && s.Terms.Kind(args[0]) == term.Number &&
		s.graph.Root(s.Formulas.NodeOf(x)) == s.graph.Root(s.Formulas.NodeOf(args[0])) {
		return args[0]
	}
	return x
}

func (s *solver) solveFor(o operand, value term.ID) {
	variables := s.quantifier.Variables
	solution := s.Terms.Instance(&s.walk, s.isolate(o.x, o.unknown, value), variables, s.binding)
	s.binding[slices.Index(variables, o.unknown)] = s.Formulas.Normal(solution)
}

// areAlike reports whether a term is in the class of one that has a node, or has its number.
func (s *solver) areAlike(x, met term.ID) bool {
	if n := s.Formulas.NodeOf(x); n != engine.NoNode && s.classOf(n) == s.classOf(s.Formulas.NodeOf(met)) {
		return true
	}
	if !s.Terms.Sort(x).IsNumeric() {
		return false
	}
	form, hasForm := s.Formulas.Form(x)
	other, hasOther := s.Formulas.Form(met)
	if !hasForm || !hasOther {
		return false
	}
	a, b := s.values.Number(form), s.values.Number(other)
	return a.Equal(&b)
}

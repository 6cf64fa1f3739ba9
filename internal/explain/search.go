package explain

import (
	"fmt"
	"io"
	"slices"

	"github.com/sooth-smt/sooth/internal/run"
	"github.com/sooth-smt/sooth/theory"
)

// Search records a run of the CDCL core.
type Search struct {
	Notation
	Limit
	// Drawn is the number, from 1, of the conflict that WriteGraph draws.
	Drawn int

	abstraction
	rows      []row
	trail     []assignment
	last      run.EventKind // of the latest row
	forgotten int
	conflicts int
	drawn     *conflict
}

// Observe takes the next event.
func (s *Search) Observe(e run.Event) {
	switch {
	case e.Kind == run.Given:
		s.give(e.Clause)
	case e.Kind == run.Undone:
		s.undo(e.Level)
	case e.Kind <= run.TheoryPropagated:
		s.assign(e)
	case e.Kind == run.Forgot && s.last == run.Forgot && len(s.rows) < s.Steps:
		s.forgotten++
		s.rows[len(s.rows)-1].change = fmt.Sprintf("%d clauses", s.forgotten)
	default:
		s.noteConflict(e)
		s.add(e.Kind, s.describe(e))
	}
}

func (s *Search) add(kind run.EventKind, r row) {
	if s.last = kind; s.allows(len(s.rows)) {
		s.rows = append(s.rows, r)
	}
}

func (s *Search) describe(e run.Event) row {
	r := row{change: s.clause(e.Clause)}
	switch e.Kind {
	case run.Conflicted:
		r.rule = "Conflict"
	case run.TheoryConflicted:
		r.rule, r.note = "TheoryConflict", "impossible: "+s.conjunction(e.Clause)
	case run.LemmaAdded:
		r.rule, r.note = "TheoryLemma", s.disjunction(e.Clause)
	case run.Learned:
		r.rule = "Learn"
	case run.Forgot:
		r.rule, s.forgotten = "Forget", 1
	case run.Restarted:
		r = row{rule: "Restart", state: s.Notation.trail(s.trail)}
	default:
		if r.rule = "Fail"; len(e.Clause) == 0 {
			r.change = ""
		} else {
			r.change = "assuming " + r.change
		}
	}
	return r
}

func (s *Search) assign(e run.Event) {
	s.trail = append(s.trail, assignment{
		lit: e.Lit, level: e.Level, reason: slices.Clone(e.Clause),
		decision: e.Kind == run.Decided || e.Kind == run.Assumed, byTheory: e.Kind == run.TheoryPropagated,
	})
	s.mention(e.Lit)
	r := row{rule: "UnitPropagate", change: s.literal(e.Lit), state: s.Notation.trail(s.trail)}
	switch {
	case s.last == run.Learned:
		r.rule, r.change = "Backjump", fmt.Sprintf("%s at level %d", r.change, e.Level)
	case e.Kind == run.Decided:
		r.rule = "Decide"
	case e.Kind == run.Assumed:
		r.rule = "Assume"
	case e.Kind == run.TheoryPropagated:
		r.rule, r.note = "TheoryPropagate", s.implication(e.Clause)
		fallthrough
	case e.Kind == run.Propagated:
		r.change += " by " + s.clause(e.Clause)
	}
	s.add(e.Kind, r)
}

func (s *Search) undo(level int) {
	for len(s.trail) > 0 && s.trail[len(s.trail)-1].level > level {
		s.trail = s.trail[:len(s.trail)-1]
	}
	if s.last == run.Restarted && len(s.rows) > 0 && len(s.rows) < s.Steps {
		s.rows[len(s.rows)-1].state = s.Notation.trail(s.trail)
	}
}

// WriteTable writes the steps since it was last called, after the part of a
// script's abstraction that is new.
func (s *Search) WriteTable(w io.Writer) error {
	if err := s.writeAbstraction(w); err != nil {
		return err
	}
	rows := s.rows
	s.rows, s.last = nil, run.Given
	if len(rows) == 0 {
		return nil
	}
	return writeTransitions(w, rows)
}

// conflict is the state of the search at a conflict.
type conflict struct {
	trail    []assignment
	clause   []theory.Lit
	byTheory bool
	learned  []theory.Lit // nil if the conflict ended the search
	meanings map[theory.Lit]string
}

func (s *Search) noteConflict(e run.Event) {
	if e.Kind == run.Learned && s.conflicts == s.Drawn {
		s.drawn.learned = slices.Clone(e.Clause)
	}
	if e.Kind != run.Conflicted && e.Kind != run.TheoryConflicted {
		return
	}
	if s.conflicts++; s.conflicts == s.Drawn {
		s.drawn = &conflict{
			trail: slices.Clone(s.trail), clause: slices.Clone(e.Clause), byTheory: e.Kind == run.TheoryConflicted,
			meanings: map[theory.Lit]string{},
		}
		for _, a := range s.trail {
			s.drawn.meanings[a.lit] = s.meaning(a.lit)
		}
	}
}

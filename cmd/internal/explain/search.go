package explain

import (
	"fmt"
	"io"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/theory"
)

// Search records a run of the CDCL core.
type Search struct {
	Notation
	Limit
	// Drawn is the number, from 1, of the conflict that WriteGraph draws.
	Drawn int

	steps     int            // in all checks
	events    []search.Event // by row
	rows      []row
	trail     []assignment
	last      search.EventKind // of the latest row
	forgotten int
	conflicts int
	drawn     *conflict
}

// Observe takes the next event.
func (s *Search) Observe(e search.Event) {
	switch {
	case e.Kind == search.Given || e.Kind >= search.Began:
	case e.Kind == search.Undone:
		s.undo(e.Level)
	case e.Kind <= search.TheoryPropagated:
		s.assign(e)
	case e.Kind == search.Forgot && s.last == search.Forgot && s.steps < s.Steps:
		s.forgotten++
		s.rows[len(s.rows)-1].change = fmt.Sprintf("%d clauses", s.forgotten)
	default:
		if e.Kind == search.Conflicted && s.last == search.LemmaAdded && len(e.Clause) == 0 && len(s.events) > 0 {
			e.Clause = s.events[len(s.events)-1].Clause // the core has dropped its false literals
		}
		s.noteConflict(e)
		s.add(e, s.describe(e))
	}
}

func (s *Search) add(e search.Event, r row) {
	if s.last = e.Kind; !s.allows(s.steps) {
		return
	}
	e.Clause = slices.Clone(e.Clause)
	s.steps++
	s.rows, s.events = append(s.rows, r), append(s.events, e)
}

func (s *Search) describe(e search.Event) row {
	r := row{change: s.clause(e.Clause)}
	switch e.Kind {
	case search.Conflicted:
		r.rule = "Conflict"
	case search.TheoryConflicted:
		r.rule = "TheoryConflict"
	case search.LemmaAdded:
		r.rule = "TheoryLemma"
	case search.ToArithmetic, search.ToEGraph:
		r = row{rule: "Exchange", change: s.literal(e.Lit)}
	case search.Split:
		r = row{rule: "Split", change: s.literal(e.Lit)}
	case search.Learned:
		r.rule = "Learn"
	case search.Forgot:
		r.rule, s.forgotten = "Forget", 1
	case search.Restarted:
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

func (s *Search) assign(e search.Event) {
	s.trail = append(s.trail, assignment{
		lit: e.Lit, level: e.Level, reason: slices.Clone(e.Clause),
		decision: e.Kind == search.Decided || e.Kind == search.Assumed, byTheory: e.Kind == search.TheoryPropagated,
	})
	r := row{rule: "UnitPropagate", change: s.literal(e.Lit), state: s.Notation.trail(s.trail)}
	switch {
	case s.last == search.Learned:
		r.rule, r.change = "Backjump", fmt.Sprintf("%s at level %d", r.change, e.Level)
	case e.Kind == search.Decided:
		r.rule = "Decide"
	case e.Kind == search.Assumed:
		r.rule = "Assume"
	case e.Kind == search.TheoryPropagated:
		r.rule = "TheoryPropagate"
		fallthrough
	case e.Kind == search.Propagated:
		r.change += " by " + s.clause(e.Clause)
	}
	s.add(e, r)
}

func (s *Search) undo(level int) {
	for len(s.trail) > 0 && s.trail[len(s.trail)-1].level > level {
		s.trail = s.trail[:len(s.trail)-1]
	}
	if s.last == search.Restarted && len(s.rows) > 0 && s.steps < s.Steps {
		s.rows[len(s.rows)-1].state = s.Notation.trail(s.trail)
	}
}

// WriteTable writes the steps.
func (s *Search) WriteTable(w io.Writer) error { return writeTransitions(w, s.rows) }

// conflict is the state of the search at a conflict.
type conflict struct {
	trail    []assignment
	clause   []theory.Lit
	byTheory bool
	learned  []theory.Lit // nil if the conflict ended the search
	meanings map[theory.Lit]string
}

func (s *Search) noteConflict(e search.Event) {
	if e.Kind == search.Learned && s.conflicts == s.Drawn {
		s.drawn.learned = slices.Clone(e.Clause)
	}
	if e.Kind != search.Conflicted && e.Kind != search.TheoryConflicted {
		return
	}
	if s.conflicts++; s.conflicts == s.Drawn {
		s.drawn = &conflict{
			trail: slices.Clone(s.trail), clause: slices.Clone(e.Clause), byTheory: e.Kind == search.TheoryConflicted,
		}
	}
}

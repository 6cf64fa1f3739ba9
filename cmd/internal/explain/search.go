package explain

import (
	"fmt"
	"io"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/theory"
)

// Search records a run of the CDCL core.
type Search struct {
	Notation
	Limit
	// Drawn is the number, from 1, of the conflict that WriteGraph draws.
	Drawn int

	steps     int         // in all checks
	events    []run.Event // by row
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
	case e.Kind == run.Given || e.Kind >= run.Began:
	case e.Kind == run.Undone:
		s.undo(e.Level)
	case e.Kind <= run.TheoryPropagated:
		s.assign(e)
	case e.Kind == run.Forgot && s.last == run.Forgot && s.steps < s.Steps:
		s.forgotten++
		s.rows[len(s.rows)-1].change = fmt.Sprintf("%d clauses", s.forgotten)
	default:
		if e.Kind == run.Conflicted && s.last == run.LemmaAdded && len(e.Clause) == 0 && len(s.events) > 0 {
			e.Clause = s.events[len(s.events)-1].Clause // the core has dropped its false literals
		}
		s.noteConflict(e)
		s.add(e, s.describe(e))
	}
}

func (s *Search) add(e run.Event, r row) {
	if s.last = e.Kind; !s.allows(s.steps) {
		return
	}
	e.Clause = slices.Clone(e.Clause)
	s.steps++
	s.rows, s.events = append(s.rows, r), append(s.events, e)
}

func (s *Search) describe(e run.Event) row {
	r := row{change: s.clause(e.Clause)}
	switch e.Kind {
	case run.Conflicted:
		r.rule = "Conflict"
	case run.TheoryConflicted:
		r.rule = "TheoryConflict"
	case run.LemmaAdded:
		r.rule = "TheoryLemma"
	case run.ToArithmetic, run.ToEGraph:
		r = row{rule: "Exchange", change: s.literal(e.Lit)}
	case run.Split:
		r = row{rule: "Split", change: s.literal(e.Lit)}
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
	r := row{rule: "UnitPropagate", change: s.literal(e.Lit), state: s.Notation.trail(s.trail)}
	switch {
	case s.last == run.Learned:
		r.rule, r.change = "Backjump", fmt.Sprintf("%s at level %d", r.change, e.Level)
	case e.Kind == run.Decided:
		r.rule = "Decide"
	case e.Kind == run.Assumed:
		r.rule = "Assume"
	case e.Kind == run.TheoryPropagated:
		r.rule = "TheoryPropagate"
		fallthrough
	case e.Kind == run.Propagated:
		r.change += " by " + s.clause(e.Clause)
	}
	s.add(e, r)
}

func (s *Search) undo(level int) {
	for len(s.trail) > 0 && s.trail[len(s.trail)-1].level > level {
		s.trail = s.trail[:len(s.trail)-1]
	}
	if s.last == run.Restarted && len(s.rows) > 0 && s.steps < s.Steps {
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
		}
	}
}

package explain

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/theory"
)

// Script records the checks of an SMT-LIB script.
type Script struct {
	Search
	// Out, if set, gets each check's abstraction, clauses and table as it ends.
	Out io.Writer

	checking bool
	given    [][]theory.Lit
	err      error
}

// Err returns the first error in writing to Out.
func (s *Script) Err() error { return s.err }

// Observe takes the next event.
func (s *Script) Observe(e search.Event) {
	switch {
	case e.Kind == search.Began:
		s.checking, s.given, s.rows, s.events, s.trail, s.last = true, nil, nil, nil, nil, e.Kind
	case !s.checking:
	case e.Kind == search.Given:
		if s.allows(len(s.given)) {
			s.given = append(s.given, slices.Clone(e.Clause))
		}
	case e.Kind == search.Ended:
		s.checking = false
		s.drawn.name(e.Meaning)
		if s.Out != nil {
			s.err = cmp.Or(s.err, s.writeCheck(e.Meaning))
		}
	default:
		s.Search.Observe(e)
	}
}

// name gives the nodes of a conflict their terms, once.
func (c *conflict) name(meaning func(theory.Lit) string) {
	if c != nil && c.meanings == nil {
		c.meanings = map[theory.Lit]string{}
		for l := range c.ancestors(nil) {
			c.meanings[l] = meaning(l)
		}
	}
}

func (s *Script) writeCheck(meaning func(theory.Lit) string) error {
	mentioned := slices.Concat(s.given...)
	for i, e := range s.events {
		s.rows[i].note = note(e, meaning)
		mentioned = append(append(mentioned, e.Lit), e.Clause...)
	}
	vars := map[theory.Var]bool{}
	for _, l := range mentioned {
		vars[l.Var()] = true
	}
	var text strings.Builder
	text.WriteString("Abstraction\n")
	for _, v := range slices.Sorted(maps.Keys(vars)) {
		fmt.Fprintf(&text, "%4s  %s\n", v.Pos(), meaning(v.Pos()))
	}
	text.WriteString("\nClauses\n")
	for _, clause := range s.given {
		fmt.Fprintf(&text, "%6s%s\n", "", s.clause(clause))
	}
	if _, err := fmt.Fprintln(s.Out, text.String()); err != nil {
		return err
	}
	return s.WriteTable(s.Out)
}

// note puts a step of a theory in the script's own terms.
func note(e search.Event, meaning func(theory.Lit) string) string {
	join := func(lits []theory.Lit, negate theory.Lit, separator string) string {
		texts := make([]string, len(lits))
		for i, l := range lits {
			texts[i] = meaning(l ^ negate)
		}
		return strings.Join(texts, separator)
	}
	switch e.Kind {
	case search.TheoryConflicted:
		return "impossible: " + cmp.Or(join(e.Clause, 1, " and "), "the assertions")
	case search.LemmaAdded:
		return "valid: " + join(e.Clause, 0, " or ")
	case search.TheoryPropagated:
		if len(e.Clause) == 1 {
			return "valid: " + meaning(e.Lit)
		}
		return meaning(e.Lit) + ", since " + join(e.Clause[1:], 1, " and ")
	case search.ToArithmetic:
		return "congruence closure tells arithmetic " + meaning(e.Lit)
	case search.ToEGraph:
		return "arithmetic tells congruence closure " + meaning(e.Lit)
	case search.Split:
		return "the theories' models disagree on " + meaning(e.Lit)
	default:
		return ""
	}
}

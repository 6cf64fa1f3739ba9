// Package lrat checks refutations in the text form of LRAT (Cruz-Filipe, Heule,
// Hunt, Kaufmann and Schneider-Kamp, "Efficient Certified RAT Verification").
// It shares nothing with the solver but the type of formulas.
//
// The clauses of the formula are numbered from 1. A line "ID d IDS 0" deletes
// clauses. A line "ID LITERALS 0 HINTS 0" adds one: with its literals false,
// each hinted clause must be unit or false, and one must be false. Failing that
// the clause must be a resolution asymmetric tautology on its first literal:
// for each clause N with the opposite literal, the hints after "-N" must refute
// the resolvent.
package lrat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sooth-smt/sooth/sat/cnf"
)

// Rejection says why a proof is not valid.
type Rejection struct {
	Line   int
	Reason string
}

func (r *Rejection) Error() string { return fmt.Sprintf("line %d: %s", r.Line, r.Reason) }

// literal is twice the index of a variable, plus one if negated.
type literal int32

// denseVars bounds the variables that are their own index. The others are
// numbered as they appear, so that memory follows the size of the input.
const denseVars = 1 << 22

type checker struct {
	clauses map[int64][]literal
	dense   int64
	sparse  map[int64]literal
	isTrue  []bool // by literal
	trail   []literal
}

// Check returns nil if the proof refutes f, a [*Rejection] if it does not, and
// any other error if it could not be read to its end.
func Check(ctx context.Context, f *cnf.Formula, proof io.Reader) error {
	c := checker{clauses: make(map[int64][]literal, f.Len()), sparse: map[int64]literal{}}
	c.dense = int64(min(f.Vars(), denseVars))
	c.isTrue = make([]bool, 2*c.dense)
	for i, clause := range f.All() {
		if ctx.Err() != nil {
			break
		}
		lits := make([]literal, len(clause))
		for at, l := range clause {
			lits[at] = c.literal(int64(l.Var()) + 1)
			if l.Negated() {
				lits[at] ^= 1
			}
		}
		c.clauses[int64(i)+1] = lits
	}
	r := newReader(proof)
	for ctx.Err() == nil {
		s, err := r.next()
		if errors.Is(err, io.EOF) {
			return &Rejection{r.line, "the proof ends without the empty clause"}
		} else if err != nil {
			return err
		}
		if err := c.apply(s); err != nil {
			return &Rejection{s.line, fmt.Sprintf("step %d: %v", s.id, err)}
		}
		if !s.deletion && len(s.lits) == 0 {
			return nil
		}
	}
	return context.Cause(ctx)
}

func (c *checker) literal(number int64) literal {
	if number < 0 {
		return c.literal(-number) ^ 1
	}
	if number <= c.dense {
		return literal(2 * (number - 1))
	}
	l, known := c.sparse[number]
	if !known {
		l = literal(len(c.isTrue))
		c.sparse[number], c.isTrue = l, append(c.isTrue, false, false)
	}
	return l
}

func (c *checker) apply(s *step) error {
	if s.deletion {
		for _, id := range s.hints {
			delete(c.clauses, id)
		}
		return nil
	}
	if _, taken := c.clauses[s.id]; taken {
		return errors.New("its number is in use")
	}
	clause := make([]literal, len(s.lits))
	for i, number := range s.lits {
		clause[i] = c.literal(number)
	}
	err := c.justify(clause, s.hints)
	c.undo(0)
	c.clauses[s.id] = clause
	return err
}

func (c *checker) justify(clause []literal, hints []int64) error {
	if c.falsify(clause, -1) {
		return nil
	}
	units, groups := splitHints(hints)
	if conflict, err := c.propagate(units); conflict || err != nil {
		return err
	}
	if len(clause) == 0 {
		return errors.New("its hints end without a conflict")
	}
	return c.checkResolvents(clause[0]^1, groups)
}

// splitHints cuts before the first negative hint.
func splitHints(hints []int64) (units, rest []int64) {
	at := slices.IndexFunc(hints, func(id int64) bool { return id < 0 })
	if at < 0 {
		return hints, nil
	}
	return hints[:at], hints[at:]
}

func (c *checker) checkResolvents(opposite literal, groups []int64) error {
	hintsFor := map[int64][]int64{}
	for len(groups) > 0 {
		id := -groups[0]
		hintsFor[id], groups = splitHints(groups[1:])
	}
	var partners []int64
	for id, clause := range c.clauses {
		if slices.Contains(clause, opposite) {
			partners = append(partners, id)
		}
	}
	slices.Sort(partners)
	shared := len(c.trail)
	for _, id := range partners {
		if !c.falsify(c.clauses[id], opposite) {
			if conflict, err := c.propagate(hintsFor[id]); err != nil {
				return err
			} else if !conflict {
				return fmt.Errorf("its hints end without a conflict, and do not refute its resolvent with clause %d", id)
			}
		}
		c.undo(shared)
	}
	return nil
}

// falsify makes the literals false, but for one, and reports a contradiction.
func (c *checker) falsify(clause []literal, except literal) bool {
	for _, l := range clause {
		if l == except {
			continue
		}
		if c.isTrue[l] {
			return true
		}
		c.assign(l ^ 1)
	}
	return false
}

func (c *checker) assign(l literal) {
	if !c.isTrue[l] {
		c.isTrue[l], c.trail = true, append(c.trail, l)
	}
}

func (c *checker) undo(length int) {
	for _, l := range c.trail[length:] {
		c.isTrue[l] = false
	}
	c.trail = c.trail[:length]
}

func (c *checker) propagate(hints []int64) (conflict bool, err error) {
	for _, id := range hints {
		clause, known := c.clauses[id]
		if !known {
			return false, fmt.Errorf("its hint %d names no clause", id)
		}
		unit := literal(-1)
		for _, l := range clause {
			if c.isTrue[l^1] || l == unit {
				continue
			}
			if unit >= 0 {
				return false, fmt.Errorf("its hint %d is neither unit nor false", id)
			}
			unit = l
		}
		if unit < 0 {
			return true, nil
		}
		c.assign(unit)
	}
	return false, nil
}

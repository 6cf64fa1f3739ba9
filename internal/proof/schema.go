package proof

import (
	"encoding/binary"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A schema is a valid clause over variables. A solver of its own finds the proof,
// which then serves every clause of that shape by substitution. So a rule that
// is a law of words or of linear arithmetic needs no code here.
type schema struct {
	clause    clauseRef // 0 if the shape is not valid
	positions []int     // of the literals that the proof needs
	variables []termRef
}

// A shape is the top of some terms, down to those that are taken for variables.
type shape struct {
	terms   *term.Table
	opens   func(term.ID) bool
	numbers map[term.ID]int // positions in order
	order   []term.ID       // each after its arguments
	leaves  []term.ID
	key     []byte
}

func (s *shape) write(numbers ...int) {
	for _, n := range numbers {
		s.key = binary.AppendVarint(s.key, int64(n))
	}
}

// add returns the number of a term, with its sign in the low bit.
func (s *shape) add(signed term.ID) int {
	t, x := s.terms, signed.Positive()
	if number, isKnown := s.numbers[x]; isKnown {
		return 2*number + int(signed&1)
	}
	if kind := t.Kind(x); kind != term.KindTrue && !s.opens(x) {
		s.leaves = append(s.leaves, x)
		s.write(-1)
	} else {
		args := make([]int, len(t.Args(x)))
		for at, arg := range t.Args(x) {
			args[at] = s.add(arg)
		}
		s.write(int(kind), len(args))
		s.write(args...)
		s.writePayload(x)
	}
	if t.Width(x) > 0 {
		s.write(t.Width(x))
	} else {
		s.write(-int(t.Sort(x)))
	}
	s.numbers[x], s.order = len(s.order), append(s.order, x)
	return s.add(signed)
}

func (s *shape) writePayload(x term.ID) {
	switch t := s.terms; t.Kind(x) {
	case term.Linear:
		for _, weight := range t.Coefficients(x) {
			s.key = appendRational(s.key, weight)
		}
		fallthrough
	case term.Number:
		s.key = appendRational(s.key, t.Value(x))
	case term.BitVec:
		s.key = append(t.WordOf(x).Big().Append(s.key, 16), ' ')
	case term.Extract:
		s.write(t.LowestBit(x))
	default:
	}
}

// copyTo returns the copy of each term, in order. The leaves become new constants.
func (s *shape) copyTo(to *term.Table) (copies, constants []term.ID) {
	t := s.terms
	for _, x := range s.order {
		sort, args := t.Sort(x), make([]term.ID, len(t.Args(x)))
		if t.Width(x) > 0 {
			sort = to.BitVecSort(t.Width(x))
		}
		if len(constants) < len(s.leaves) && s.leaves[len(constants)] == x {
			constants = append(constants, to.FreshConstant(sort))
			copies = append(copies, constants[len(constants)-1])
			continue
		}
		for at, arg := range t.Args(x) {
			args[at] = copies[s.numbers[arg.Positive()]].NotIf(arg.Negated())
		}
		copies = append(copies, to.Like(t, x, sort, args))
	}
	return copies, constants
}

// bySchema proves a clause, or fewer of its literals, whatever the terms are that
// it may not open. It returns no clause if that is not so.
func (p *prover) bySchema(clause []term.ID, opens func(term.ID) bool) (c clauseRef, needed []term.ID) {
	s := shape{terms: p.terms, opens: opens, numbers: map[term.ID]int{}}
	for _, literal := range clause {
		s.write(-2, s.add(literal))
	}
	known, isKnown := p.out.schemas[string(s.key)]
	if !isKnown {
		known = p.proveSchema(&s, clause)
		p.out.schemas[string(s.key)] = known
	}
	if known.clause == 0 {
		return 0, nil
	}
	d := p.draft().cite(known.clause)
	for at, variable := range known.variables {
		d.number("", int32(variable)).hint("", s.leaves[at])
	}
	for _, position := range known.positions {
		needed = append(needed, clause[position])
	}
	return d.by("substitute", needed...), needed
}

func (p *prover) proveSchema(s *shape, clause []term.ID) (proved schema) {
	table := term.NewTable()
	copies, constants := s.copyTo(table)
	denials := make([]term.ID, len(clause))
	for at, literal := range clause {
		denials[at] = copies[s.numbers[literal.Positive()]].NotIf(!literal.Negated())
	}
	r, isRefuted := p.refuter(p.out.ctx, table, denials)
	if p.out.checkContext(); !isRefuted {
		return proved
	}
	inner := newProver(p.out, r.Log)
	var literals []term.ID
	for _, a := range r.Failed {
		proved.positions, literals = append(proved.positions, a.Position), append(literals, a.Formula.Not())
	}
	proved.clause = inner.deny(r).rup(literals...)
	for _, constant := range constants {
		proved.variables = append(proved.variables, inner.ref(constant))
	}
	return proved
}

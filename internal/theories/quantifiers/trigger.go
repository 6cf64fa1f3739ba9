package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const mostAtoms = 64 // of a trigger

// A register holds a node during matching. The first are those of the variables.
type register int32

// A trigger is a conjunctive query: an atom for each application in its patterns.
type trigger struct {
	atoms     []atom
	grounds   []operand // constants and numbers
	formulas  []operand // terms that no function of the E-graph heads, in the order of their solving
	registers int
	penalty   int32    // added to the cost of a match
	joins     [][]join // by the atom that they start at; nil until needed
}

type atom struct {
	relation  *relation
	registers []register // by column
	isPattern bool       // not just a part of one
}

type operand struct {
	x        term.ID
	register register
	unknown  term.ID // a variable that x is solved for, or None
	class    node    // of a ground term, when it was last matched
}

// A join finds the rows of an atom, given the registers of the joins before it.
type join struct {
	atom
	key   int    // a column whose register is bound, or -1
	binds []bool // by column: its register is not bound yet
}

func (s *solver) isMatchable(x term.ID) bool {
	f := engine.SymbolOf(s.Terms, x)
	return f != engine.LeafSymbol && f != engine.ConstArraySymbol
}

// newTrigger returns nil unless the patterns determine every variable of the body.
func (s *solver) newTrigger(q *quantifier, patterns []term.ID, penalty int32) *trigger {
	t := &trigger{registers: len(q.Variables), penalty: penalty}
	registers := map[term.ID]register{}
	for at, variable := range q.Variables {
		registers[variable] = register(at)
	}
	isBound := make([]bool, len(q.Variables))
	var applications []term.ID
	registerOf := func(x term.ID) register {
		r, isKnown := registers[x]
		switch {
		case isKnown && int(r) < len(isBound):
			isBound[r] = true
		case !isKnown:
			r = register(t.registers)
			if registers[x], t.registers = r, t.registers+1; s.isMatchable(x) {
				applications = append(applications, x)
			} else if s.Terms.HasVariable(x) {
				t.formulas = append(t.formulas, operand{x: x, register: r, unknown: term.None})
			} else {
				t.grounds = append(t.grounds, operand{x: x, register: r})
			}
		}
		return r
	}
	for _, pattern := range patterns {
		if !s.isMatchable(pattern.Positive()) {
			return nil
		}
		registerOf(pattern.Positive())
	}
	outermost := len(applications)
	for at := 0; at < len(applications) && at <= mostAtoms; at++ {
		x := applications[at]
		a := atom{s.relationOf(engine.SymbolOf(s.Terms, x)), []register{registers[x]}, at < outermost}
		for _, arg := range s.Terms.Args(x) {
			a.registers = append(a.registers, registerOf(arg))
		}
		t.atoms = append(t.atoms, a)
	}
	if len(t.atoms) == 0 || len(t.atoms) > mostAtoms || !s.orderFormulas(q, t, isBound) {
		return nil
	}
	t.joins = make([][]join, len(t.atoms))
	return t
}

// orderFormulas puts each after those that are solved for its variables, and
// reports whether all the variables are then bound.
func (s *solver) orderFormulas(q *quantifier, t *trigger, isBound []bool) bool {
	for done := range t.formulas {
		at := slices.IndexFunc(t.formulas[done:], func(o operand) bool {
			unbound := s.unboundIn(q, o.x, isBound)
			return len(unbound) == 0 || len(unbound) == 1 && s.isSolvable(o.x, unbound[0])
		})
		if at < 0 {
			return false
		}
		t.formulas[done], t.formulas[done+at] = t.formulas[done+at], t.formulas[done]
		for _, variable := range s.unboundIn(q, t.formulas[done].x, isBound) {
			t.formulas[done].unknown, isBound[slices.Index(q.Variables, variable)] = variable, true
		}
	}
	for at, isUsed := range q.body.uses {
		if isUsed && !isBound[at] {
			return false
		}
	}
	return true
}

func (s *solver) unboundIn(q *quantifier, x term.ID, isBound []bool) (unbound []term.ID) {
	s.walk.Order(s.Terms, s.Terms.HasVariable, x)
	for at, variable := range q.Variables {
		if !isBound[at] && s.walk.Has(variable) {
			unbound = append(unbound, variable)
		}
	}
	return unbound
}

// isSolvable reports that x is a sum with a variable for one summand, and in no other,
// and that every value of x is that of some value of the variable.
func (s *solver) isSolvable(x, variable term.ID) bool {
	t := s.Terms
	at := slices.Index(t.Args(x), variable)
	if t.Kind(x) != term.Linear || at < 0 || t.Sort(variable) != t.Sort(x) || t.Sort(x) == term.Int && !t.Coefficients(x)[at].IsUnit() {
		return false
	}
	s.walk.Order(t, t.HasVariable, slices.Concat(t.Args(x)[:at], t.Args(x)[at+1:])...)
	return !s.walk.Has(variable)
}

// joinsFrom orders the atoms, each time taking one whose result is known, or else
// one with the most arguments that are.
func (t *trigger) joinsFrom(start int) []join {
	if t.joins[start] != nil {
		return t.joins[start]
	}
	isBound := make([]bool, t.registers)
	for _, o := range t.grounds {
		isBound[o.register] = true
	}
	known := func(a atom) (count int) {
		for column, r := range a.registers {
			if isBound[r] && column == 0 {
				count += len(isBound)
			} else if isBound[r] {
				count++
			}
		}
		return count
	}
	rest := slices.Clone(t.atoms)
	for next := start; len(rest) > 0; {
		j := join{atom: rest[next], key: -1}
		for column, r := range j.registers {
			isGround := slices.ContainsFunc(t.grounds, func(o operand) bool { return o.register == r })
			if isBound[r] && (j.key < 0 || !isGround && j.key > 0) {
				j.key = column
			}
		}
		for _, r := range j.registers {
			j.binds, isBound[r] = append(j.binds, !isBound[r]), true
		}
		t.joins[start], rest, next = append(t.joins[start], j), slices.Delete(rest, next, next+1), 0
		for at, a := range rest {
			if known(a) > known(rest[next]) {
				next = at
			}
		}
	}
	return t.joins[start]
}

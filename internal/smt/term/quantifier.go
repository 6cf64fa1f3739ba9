package term

import "slices"

// A Forall has its body for a first argument, then its variables, and then its
// Pattern and NoPattern nodes. A Variable is known by its number and its sort.
//
// Invariant: the variables of a Forall have consecutive numbers, above those of
// each Forall inside it in which they occur. So formulas that differ only in the
// names of bound variables are one term, and no substitution of closed terms
// can capture (Axelsson and Claessen, "Using Circular Programs for Higher-Order Syntax").

// A Quantifier is a Forall taken apart.
type Quantifier struct {
	Body      ID
	Variables []ID
	Hints     []ID
	Weight    int // how many generations an instance is past the terms that it matched
	Name      string
}

// Quantifier takes apart a Forall.
func (t *Table) Quantifier(x ID) Quantifier {
	args := t.Args(x)
	end := 1
	for end < len(args) && t.Kind(args[end]) == Variable {
		end++
	}
	return Quantifier{args[0], args[1:end], args[end:], int(t.nodes[x>>1].payload), t.names[x.Positive()]}
}

// VariableNumber returns that of a Variable.
func (t *Table) VariableNumber(x ID) int { return int(t.nodes[x>>1].payload) }

// HasVariable reports whether a Variable occurs in x, free or bound.
func (t *Table) HasVariable(x ID) bool { return t.Features(x)&HasQuantifier != 0 }

// LastVariable returns the highest number that a Forall binds.
func (t *Table) LastVariable(x ID) int {
	args := t.Args(x)
	for t.Kind(args[len(args)-1]) != Variable {
		args = args[:len(args)-1]
	}
	return t.VariableNumber(args[len(args)-1])
}

// MayHaveFree reports whether the variables of a quantifier, of which the first has a number, may be free in a part of it.
func (t *Table) MayHaveFree(x ID, first int) bool {
	return t.HasVariable(x) && (t.Kind(x) != Forall || t.LastVariable(x) < first)
}

// Forall puts together a quantifier whose variables meet the invariant.
func (t *Table) Forall(q Quantifier) ID {
	return t.named(t.intern(Forall, Bool, int32(q.Weight), slices.Concat([]ID{q.Body}, q.Variables, q.Hints), nil), q.Name)
}

// named keeps the first name that a Forall is given.
func (t *Table) named(x ID, name string) ID {
	if t.names == nil {
		t.names = map[ID]string{}
	}
	if name != "" && t.names[x] == "" {
		t.names[x] = name
	}
	return x
}

// Bind returns the Forall of a quantifier that has different constants, at least
// one, in the place of its variables.
func (t *Table) Bind(w *Walk, q Quantifier) ID {
	positions, oldest := make(map[ID]int, len(q.Variables)), slices.Min(q.Variables)
	for at, constant := range q.Variables {
		positions[constant] = at
	}
	order := w.Order(t, func(x ID) bool { return x >= oldest }, append([]ID{q.Body}, q.Hints...)...)
	first, isChanged := 0, func(x ID) bool { return w.Image(x) != x }
	for _, x := range order { // True marks those with one of the constants
		if _, isBound := positions[x]; isBound || slices.ContainsFunc(t.Args(x), isChanged) {
			if w.Set(x, True); t.Kind(x) == Forall {
				first = max(first, t.LastVariable(x)+1)
			}
		}
	}
	q.Variables = slices.Clone(q.Variables)
	for at, constant := range q.Variables {
		q.Variables[at] = t.intern(Variable, t.Sort(constant), int32(first+at), nil, nil)
	}
	for _, x := range order {
		if at, isBound := positions[x]; isBound {
			w.Set(x, q.Variables[at])
		} else if isChanged(x) {
			w.Set(x, t.WithArgs(x, w.Images(t.Args(x))))
		}
	}
	q.Body, q.Hints = w.Image(q.Body), w.Images(q.Hints)
	return t.Forall(q)
}

// Instance returns a part of a closed quantifier with terms in the place of its
// variables. They must be closed too, unless the part has no quantifier.
func (t *Table) Instance(w *Walk, part ID, variables, values []ID) ID {
	first := t.VariableNumber(variables[0])
	enters := func(x ID) bool { return t.MayHaveFree(x, first) }
	return w.Replace(t, part, enters, func(x ID) ID {
		if at := t.VariableNumber(x) - first; at >= 0 {
			return values[at]
		}
		return x
	})
}

// FreshConstants returns a new constant of the sort of each term.
func (t *Table) FreshConstants(like []ID) []ID {
	constants := make([]ID, len(like))
	for at, x := range like {
		constants[at] = t.FreshConstant(t.Sort(x))
	}
	return constants
}

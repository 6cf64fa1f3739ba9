package rewrite

import "github.com/sooth-smt/sooth/internal/smt/term"

// So many pairs of constructors are taken apart for one equation. The search does the rest.
const mostDecompositions = 32

// member applies a selector, a tester or a tag. A tester becomes an equation, unless testers are kept.
func (b *Builder) member(f term.Func, x term.ID) term.ID {
	t := b.terms
	signature, d := *t.Signature(f), t.Datatype(t.Sort(x))
	if t.Kind(x) == term.Construct {
		switch constructor := t.Signature(t.Func(x)).Constructor; {
		case signature.Role == term.Tag:
			return t.Element(constructor, signature.Range)
		case signature.Role == term.Tests:
			return term.True.NotIf(constructor != signature.Constructor)
		case constructor == signature.Constructor:
			return t.Args(x)[signature.Field]
		}
	}
	switch {
	case signature.Role != term.Tests || b.KeepsTesters:
		return t.Apply(f, x)
	case len(d.Constructors) == 1:
		return term.True
	case d.IsEnumeration:
		return b.Eq(x, t.Apply(d.Constructors[signature.Constructor].Func))
	}
	return b.Eq(t.Apply(d.Tag, x), t.Element(signature.Constructor, t.Signature(d.Tag).Range))
}

// equalRecords takes terms of a datatype.
func (b *Builder) equalRecords(x, y term.ID) term.ID {
	pairs, isPossible := b.Decompose(x, y)
	if !isPossible {
		return term.False
	}
	differences := make([]term.ID, len(pairs))
	for at, sides := range pairs {
		if b.terms.IsDatatype(b.terms.Sort(sides[0])) {
			differences[at] = b.terms.Eq(min(sides[0], sides[1]), max(sides[0], sides[1])).Not()
		} else {
			differences[at] = b.Eq(sides[0], sides[1]).Not()
		}
	}
	return b.Or(differences...).Not()
}

// Decompose returns the pairs of parts that are equal just if two terms of a
// datatype are, unless their constructors clash.
func (b *Builder) Decompose(x, y term.ID) (parts [][2]term.ID, isPossible bool) {
	t := b.terms
	for pairs, at := [][2]term.ID{{x, y}}, 0; at < len(pairs); at++ {
		switch x, y := pairs[at][0], pairs[at][1]; {
		case x == y:
		case t.Kind(x) != term.Construct || t.Kind(y) != term.Construct || at > mostDecompositions:
			parts = append(parts, pairs[at])
		case t.Func(x) != t.Func(y):
			return nil, false
		default:
			for field, arg := range t.Args(x) {
				pairs = append(pairs, [2]term.ID{arg, t.Args(y)[field]})
			}
		}
	}
	return parts, true
}

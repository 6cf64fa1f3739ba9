package sooth

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A Datatype lists the variants of a sort, for [Solver.DefineDatatypes].
type Datatype struct {
	Sort     Sort
	Variants []Variant
}

// A Variant is one form that the values of a datatype have.
type Variant struct {
	Name   string
	Fields []Field
}

// A Field is a part of a variant.
type Field struct {
	Name string
	Sort Sort
}

// A Constructor has the functions of one variant.
type Constructor struct {
	// Make builds a value from its fields.
	Make Func
	// Test tells whether a value was built so.
	Test Func
	// Selectors return the fields. On a value of another variant each is uninterpreted.
	Selectors []Func
}

// DefineDatatypes turns sorts into algebraic datatypes, whose values are the finite
// trees that their constructors build. The fields may have those very sorts. Each
// sort must come from [Solver.NewSort] since the last Push, and have no term or
// function yet. After an error nothing has changed.
func (s *Solver) DefineDatatypes(datatypes ...Datatype) error {
	sorts, variants := make([]term.Sort, len(datatypes)), make([][]term.Variant, len(datatypes))
	for i, d := range datatypes {
		if err := s.acceptSort(d.Sort); err != nil {
			return err
		}
		if d.Sort.builtin || d.Sort.region != s.regions[len(s.regions)-1] || !s.terms.IsUnused(d.Sort.id) || slices.Contains(sorts[:i], d.Sort.id) {
			return sortErrorf("%v cannot become a datatype, expected a new sort that is not yet in use", d.Sort)
		}
		sorts[i] = d.Sort.id
		for _, v := range d.Variants {
			variant := term.Variant{Name: v.Name}
			for _, field := range v.Fields {
				if err := s.acceptSort(field.Sort); err != nil {
					return err
				}
				variant.FieldNames, variant.Fields = append(variant.FieldNames, field.Name), append(variant.Fields, field.Sort.id)
			}
			variants[i] = append(variants[i], variant)
		}
	}
	if len(sorts) == 0 {
		return nil
	}
	if illFounded, ok := s.terms.DefineDatatypes(sorts, variants); !ok {
		return sortErrorf("the datatype %v is not well founded", s.sort(illFounded))
	}
	return nil
}

// Constructors returns those of a datatype, in the order of its variants. Other sorts have none.
func (s Sort) Constructors() (constructors []Constructor) {
	if !s.isDeclared() || !s.region.solver.terms.IsDatatype(s.id) {
		return nil
	}
	solver := s.region.solver
	for _, c := range solver.terms.Datatype(s.id).Constructors {
		constructor := Constructor{Make: solver.function(c.Func), Test: solver.function(c.Tester)}
		for _, selector := range c.Selectors {
			constructor.Selectors = append(constructor.Selectors, solver.function(selector))
		}
		constructors = append(constructors, constructor)
	}
	return constructors
}

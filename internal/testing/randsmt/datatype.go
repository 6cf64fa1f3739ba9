package randsmt

import (
	"slices"
	"strconv"
	"strings"
)

// A Variant is a constructor of a datatype. Its selectors have its name and their position.
type Variant struct {
	Name   string
	Fields []*Sort
}

// Selector returns the name of one.
func (v Variant) Selector(field int) string { return v.Name + "_" + strconv.Itoa(field) }

func datatypeFamilies() []Family {
	u := &Sort{Text: "U"}
	return []Family{
		{"QF_DT", structure, func(g *Generator) []*Sort { return g.datatypes(Bool) }},
		{"QF_UFDT", functions | definitions, func(g *Generator) []*Sort { return g.datatypes(pick(g, Bool, u)) }},
		{"QF_UFDTLIA", functions, func(g *Generator) []*Sort { return g.datatypes(pick(g, Int, Int, Real)) }},
		{"DatatypesAndWords", functions | bitVectors, func(g *Generator) []*Sort { return g.datatypes(g.bitVecSort(pick(g, 1, 2, 8))) }},
		{"ArraysOfDatatypes", functions | constArrays, func(g *Generator) []*Sort {
			sorts := g.datatypes(pick(g, Int, Bool, u))
			index := pick(g, sorts...)
			if sorts[2] == u { // a datatype over it may be finite, and constant arrays then give unknown
				index = u
			}
			return append(sorts, g.arraySort(index, pick(g, sorts...)))
		}},
		{"ArraysInDatatypes", functions, func(g *Generator) []*Sort {
			element := pick(g, Int, Bool, u)
			return append(g.datatypes(g.arraySort(element, element)), element)
		}},
	}
}

// datatypes returns a sort, and two datatypes whose fields have it or each other.
func (g *Generator) datatypes(base *Sort) []*Sort {
	group := []*Sort{{Text: "D"}, {Text: "E"}}
	for i, d := range group {
		d.Group = group
		choices := append([]*Sort{base, Bool}, group[:i]...)
		for len(d.Variants) == 0 || len(d.Variants) < 6 && g.chance(55) {
			v := Variant{Name: "c" + d.Text + strconv.Itoa(len(d.Variants))}
			for range pick(g, 0, 0, 1, 1, 2) {
				v.Fields = append(v.Fields, pick(g, choices...))
			}
			if d.Variants = append(d.Variants, v); len(d.Variants) == 1 && g.chance(60) { // the first makes it well founded
				choices = append(choices, group...)
			}
		}
	}
	return append(slices.Clone(group), base)
}

// member returns a constructor or a selector applied, or nil if the sort has neither.
func (g *Generator) member(sort *Sort, depth int) *Expr {
	if sort.Variants != nil && g.chance(55) {
		v := pick(g, sort.Variants...)
		e := &Expr{Member, v.Name, sort, nil}
		for _, field := range v.Fields {
			e.Args = append(e.Args, g.Term(field, depth-1))
		}
		return e
	}
	d := pick(g, g.sorts[0].Group...)
	v := pick(g, d.Variants...)
	if field := slices.Index(v.Fields, sort); field >= 0 && g.chance(80) {
		return &Expr{Member, v.Selector(field), sort, []*Expr{g.Term(d, depth-1)}}
	}
	if sort == Bool {
		return &Expr{Member, "(_ is " + v.Name + ")", Bool, []*Expr{g.Term(d, depth-1)}}
	}
	return nil
}

func (g *Generator) hasDatatypes() bool { return len(g.sorts) > 0 && g.sorts[0].Group != nil }

func declareDatatypes(group []*Sort) string {
	var names, bodies strings.Builder
	for _, d := range group {
		names.WriteString("(" + d.Text + " 0)")
		bodies.WriteString("(")
		for _, v := range d.Variants {
			bodies.WriteString("(" + v.Name)
			for at, field := range v.Fields {
				bodies.WriteString(" (" + v.Selector(at) + " " + field.Text + ")")
			}
			bodies.WriteString(")")
		}
		bodies.WriteString(")")
	}
	return "(declare-datatypes (" + names.String() + ") (" + bodies.String() + "))\n"
}

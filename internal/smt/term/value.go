package term

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/word"
)

// Default returns the value term that a model gives where nothing calls for another.
func (t *Table) Default(s Sort) ID { return t.defaultOf(s, map[Sort]ID{}) }

func (t *Table) defaultOf(s Sort, known map[Sort]ID) ID {
	x, isKnown := known[s]
	switch kind := t.SortKind(s); {
	case isKnown:
	case kind == BoolKind:
		x = False
	case s.IsNumeric():
		x = t.Number(num.Rat{}, s)
	case kind == BitVecKind:
		x = t.Word(word.Zero(t.SortWidth(s)))
	case kind == ArrayKind:
		x = t.Make(ConstArray, s, t.defaultOf(t.sorts[s].element, known))
	case kind == DatatypeKind:
		d := t.Datatype(s)
		var fields []ID
		for _, field := range t.funcs[d.Constructors[d.Base].Func].Domain {
			fields = append(fields, t.defaultOf(field, known))
		}
		x = t.Apply(d.Constructors[d.Base].Func, fields...)
	default:
		x = t.Element(0, s)
	}
	known[s] = x
	return x
}

// IsListable reports that NthValue gives all the values of a sort, of which there are LeastSize.
func (t *Table) IsListable(s Sort) bool {
	return t.Cardinality(s) != Infinite && t.LeastSize(s) < countless && !t.Reaches([]Sort{s}, t.Parts, t.IsArray)
}

// NthValue returns a value term of such a sort.
func (t *Table) NthValue(s Sort, n int) ID {
	if s == Bool {
		return True.NotIf(n == 0)
	}
	if t.IsBitVec(s) {
		return t.Word(word.New(t.SortWidth(s), uint64(n)))
	}
	for _, c := range t.Datatype(s).Constructors {
		count := 1
		for _, field := range t.funcs[c.Func].Domain {
			count *= t.LeastSize(field)
		}
		if n >= count {
			n -= count
			continue
		}
		var fields []ID
		for _, field := range t.funcs[c.Func].Domain {
			fields, n = append(fields, t.NthValue(field, n%t.LeastSize(field))), n/t.LeastSize(field)
		}
		return t.Apply(c.Func, fields...)
	}
	panic("term: a sort has fewer values")
}

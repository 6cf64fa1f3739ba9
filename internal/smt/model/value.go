package model

import (
	"math/big"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A value is a handle to a meaning, such that two values of a sort mean the
// same exactly when they are equal. A Bool is 0 or 1, an element is its number,
// a number or a bit-vector is an index into Evaluator.numbers, an array one into
// Evaluator.arrays, and a record one into Evaluator.records.
// In each sort, 0 is the value of what the source leaves open.
type value int32

const (
	falsehood value = 0
	truth     value = 1
)

func boolean(b bool) value {
	if b {
		return truth
	}
	return falsehood
}

// numberKey identifies a rational: by words if they suffice, or else by bytes.
type numberKey struct {
	numerator, denominator int64
	wide                   string
}

// number returns the value of r, which must not be changed afterwards.
func (e *Evaluator) number(r *big.Rat) value {
	var key numberKey
	switch {
	case r.IsInt() && r.Num().IsInt64():
		key = numberKey{numerator: r.Num().Int64(), denominator: 1}
	case r.Num().IsInt64() && r.Denom().IsInt64():
		key = numberKey{numerator: r.Num().Int64(), denominator: r.Denom().Int64()}
	default:
		key.wide = r.Num().Text(16) + "/" + r.Denom().Text(16)
	}
	v, ok := e.numberValues[key]
	if !ok {
		v = value(len(e.numbers))
		e.numbers = append(e.numbers, r)
		e.numberValues[key] = v
	}
	return v
}

type sortedValue struct {
	sort  term.Sort
	value value
}

// term returns the value term of v.
func (e *Evaluator) term(v value, sort term.Sort) term.ID {
	switch {
	case sort == term.Bool:
		return term.True.NotIf(v == falsehood)
	case sort.IsNumeric():
		return e.terms.Number(num.FromBigRat(e.numbers[v]), sort)
	case e.terms.IsBitVec(sort):
		return e.terms.Word(word.FromBig(e.terms.SortWidth(sort), e.numbers[v].Num()))
	case e.terms.IsDatatype(sort):
		return e.recordTerm(sortedValue{sort, v})
	case e.terms.IsArray(sort):
		id, ok := e.compoundTerms[sortedValue{sort, v}]
		if !ok {
			id = e.arrayTerm(v, sort)
			e.compoundTerms[sortedValue{sort, v}] = id
		}
		return id
	}
	id := e.terms.Element(int(v), sort)
	if e.firstElement == 0 || id.Index() < e.firstElement {
		e.firstElement = id.Index()
	}
	return id
}

// FirstElement returns the lowest index of an Element in the value terms
// returned so far, or 0 if there was none.
func (e *Evaluator) FirstElement() int { return e.firstElement }

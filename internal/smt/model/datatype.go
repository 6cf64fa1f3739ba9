package model

import (
	"encoding/binary"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A record is a value of a datatype. Value 0 of each is its base constructor
// with 0 in every field.
type record struct {
	constructor int
	fields      string // as tupleKey spells them
}

func (e *Evaluator) record(sort term.Sort, constructor int, fields []value) value {
	if constructor == e.terms.Datatype(sort).Base && !slices.ContainsFunc(fields, func(v value) bool { return v != 0 }) {
		return 0
	}
	return intern(&e.records, e.recordValues, record{constructor, tupleKey(fields)})
}

func (e *Evaluator) constructorOf(v value, sort term.Sort) int {
	if v == 0 {
		return e.terms.Datatype(sort).Base
	}
	return e.records[v].constructor
}

func (e *Evaluator) field(v value, at int) value {
	if v == 0 {
		return 0
	}
	return value(binary.LittleEndian.Uint32([]byte(e.records[v].fields[4*at:][:4])))
}

// member applies a selector, a tester or a tag.
func (e *Evaluator) member(f term.Func, v value) value {
	signature := e.terms.Signature(f)
	switch constructor := e.constructorOf(v, signature.Domain[0]); {
	case signature.Role == term.Tag:
		return value(constructor)
	case signature.Role == term.Tests:
		return boolean(constructor == signature.Constructor)
	case constructor == signature.Constructor:
		return e.field(v, signature.Field)
	}
	return e.call(f, v)
}

func (e *Evaluator) recordTerm(root sortedValue) term.ID {
	for stack := []sortedValue{root}; len(stack) > 0; e.poll() {
		height, top := len(stack), stack[len(stack)-1]
		if _, isKnown := e.compoundTerms[top]; isKnown {
			flat.Pop(&stack)
			continue
		}
		f := e.terms.Datatype(top.sort).Constructors[e.constructorOf(top.value, top.sort)].Func
		var args []term.ID
		for at, sort := range e.terms.Signature(f).Domain {
			field := sortedValue{sort, e.field(top.value, at)}
			if _, isKnown := e.compoundTerms[field]; !isKnown && e.terms.IsDatatype(sort) {
				stack = append(stack, field)
			} else {
				args = append(args, e.term(field.value, sort))
			}
		}
		if len(stack) == height {
			e.compoundTerms[top] = e.terms.Apply(f, args...)
		}
	}
	return e.compoundTerms[root]
}

func (e *Evaluator) countRecords(sort term.Sort) int {
	var count int64
	for _, c := range e.terms.Datatype(sort).Constructors {
		product := int64(1)
		for _, field := range e.terms.Signature(c.Func).Domain {
			product = min(product*int64(e.cardinality(field)), countless)
		}
		count = min(count+product, countless)
	}
	return int(count)
}

func (e *Evaluator) allRecords(sort term.Sort) (values []value) {
	for position, c := range e.terms.Datatype(sort).Constructors {
		rows := [][]value{nil}
		for _, field := range e.terms.Signature(c.Func).Domain {
			var longer [][]value
			for _, row := range rows {
				e.poll()
				for _, v := range e.domain(field) {
					longer = append(longer, append(slices.Clip(row), v))
				}
			}
			rows = longer
		}
		for _, row := range rows {
			values = append(values, e.record(sort, position, row))
		}
	}
	return values
}

// Package model evaluates terms in a solver's satisfying assignment.
//
// It is the check on the engines, so it shares no logic with them: it follows
// the SMT-LIB definitions of the operators, in math/big. What the assignment
// leaves open is false, zero, the first element of its sort, or the constant
// array of that.
package model

import (
	"encoding/binary"
	"maps"
	"math/big"
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/term"
)

// An Evaluator computes each term's value once. Terms and symbols may be added
// to the table while it is in use, but not removed.
type Evaluator struct {
	terms      *term.Table
	source     Source
	quantified Quantified // the source, if it is one
	stopped    func() bool
	// A map, since a query in a long session touches few of the table's terms.
	values    map[term.ID]value
	functions map[term.Func]*table

	numbers       []*big.Rat
	numberValues  map[numberKey]value
	arrays        []array
	arrayValues   map[array]value
	nodes         []node
	trees         map[node]tree
	cardinalities map[term.Sort]int
	domains       map[term.Sort][]value
	records       []record
	recordValues  map[record]value
	walk          term.Walk
	expansions    int // of macros, that are under way
	compoundTerms map[sortedValue]term.ID
	firstElement  int
}

// A table is that of a function in the source. If that repeats arguments, the first row counts.
type table struct {
	results   map[string]value
	rows      [][]value // the arguments, in the source's order
	otherwise value
}

// NewEvaluator returns an evaluator for the assignment that source gives.
// Once stopped reports true, a query gives up and returns term.None; it may be
// made again.
func NewEvaluator(terms *term.Table, source Source, stopped func() bool) *Evaluator {
	quantified, _ := source.(Quantified)
	return &Evaluator{
		records: []record{{}}, recordValues: map[record]value{},
		terms: terms, source: source, quantified: quantified, stopped: stopped,
		values: map[term.ID]value{}, functions: map[term.Func]*table{},
		numbers: []*big.Rat{new(big.Rat)}, numberValues: map[numberKey]value{{denominator: 1}: 0},
		arrays: []array{{}}, arrayValues: map[array]value{{}: 0},
		nodes: []node{{}}, trees: map[node]tree{},
		cardinalities: map[term.Sort]int{}, domains: map[term.Sort][]value{}, compoundTerms: map[sortedValue]term.ID{},
	}
}

// Eval returns the value term of x. Terms of one sort that are equal in the
// model get the same one. It is term.None if it rests on a quantifier of unknown value.
func (e *Evaluator) Eval(x term.ID) (result term.ID) {
	defer e.catchInterruption(&result)
	if v := e.evaluate(x); !v.isUndecided() {
		return e.term(v, e.terms.Sort(x))
	}
	return term.None
}

// interruption is the panic by which a query gives up.
type interruption struct{}

func (e *Evaluator) poll() {
	if e.stopped() {
		panic(interruption{})
	}
}

func (e *Evaluator) catchInterruption(result *term.ID) {
	switch cause := recover(); cause {
	case nil:
	case interruption{}:
		maps.DeleteFunc(e.values, func(_ term.ID, v value) bool { return v == pending })
		*result = term.None
	default:
		panic(cause)
	}
}

// A Function is Otherwise, except at the points. That is a value term, or a term over the variables.
type Function struct {
	Points    []Point
	Otherwise term.ID
	Variables []term.ID
}

// Function returns the value of f. If it is stopped, Otherwise is term.None.
func (e *Evaluator) Function(f term.Func) (value Function) {
	defer e.catchInterruption(&value.Otherwise)
	if definition, isMacro := e.macro(f); isMacro {
		return Function{Otherwise: e.quantified.Spell(f, e), Variables: definition.Variables}
	}
	signature := *e.terms.Signature(f)
	if len(signature.Domain) == 0 {
		return Function{Otherwise: e.Eval(e.terms.Apply(f))}
	}
	table := e.function(f)
	for _, row := range table.rows {
		result := table.results[tupleKey(row)]
		if result == table.otherwise {
			continue
		}
		point := Point{Result: e.term(result, signature.Range)}
		for i, arg := range row {
			point.Args = append(point.Args, e.term(arg, signature.Domain[i]))
		}
		value.Points = append(value.Points, point)
	}
	value.Otherwise = e.term(table.otherwise, signature.Range)
	return value
}

// pending marks a term whose operands are being evaluated.
const pending value = -1

// A frame is a term whose operands, up to next, have values.
type frame struct {
	id       term.ID
	operands []term.ID
	next     int
}

func (e *Evaluator) evaluate(root term.ID) value {
	var args []value
	for stack := e.visit(nil, root); len(stack) > 0; {
		top := &stack[len(stack)-1]
		if e.shortCircuit(top); top.next < len(top.operands) {
			top.next++
			stack = e.visit(stack, top.operands[top.next-1])
			continue
		}
		e.poll()
		args = args[:0]
		for _, operand := range top.operands {
			args = append(args, e.known(operand))
		}
		e.values[top.id] = e.apply(top.id, args)
		stack = stack[:len(stack)-1]
	}
	return e.known(root)
}

// shortCircuit drops the operands that cannot matter, which may be recursive calls or quantifiers.
func (e *Evaluator) shortCircuit(f *frame) {
	if f.next == 0 || f.next == len(f.operands) {
		return
	}
	switch kind, last := e.terms.Kind(f.id), e.known(f.operands[f.next-1]); {
	case kind == term.Or && last == truth, kind == term.And && last == falsehood:
		f.operands = f.operands[:f.next]
	case kind == term.Ite && f.next == 1 && last.isUndecided():
		f.operands = f.operands[:1]
	case kind == term.Ite && f.next == 1:
		f.operands = []term.ID{f.operands[0], f.operands[2-last], f.operands[2-last]}
	}
}

// visit pushes a term that has no value yet. The operand of a constant is its
// definition, if it has one.
func (e *Evaluator) visit(stack []frame, id term.ID) []frame {
	id = id.Positive()
	if v, ok := e.values[id]; ok {
		if v == pending && e.expansions == 0 {
			panic("model: a constant is defined in terms of itself")
		}
		return stack
	}
	e.values[id] = pending
	operands := e.terms.Args(id)
	if e.terms.IsConstant(id) || e.terms.Kind(id) == term.Diff { // which is a Skolem constant
		operands = nil
		if definition := e.source.Constant(id); definition != term.None {
			operands = []term.ID{definition}
		}
		e.poll()
	} else if e.terms.Kind(id) == term.Forall {
		operands = e.truthOf(id)
		e.poll()
	}
	return append(stack, frame{id: id, operands: operands})
}

// known takes a term that has been visited. A recursive call behind an undecided guard may still be pending.
func (e *Evaluator) known(id term.ID) value {
	v := e.values[id.Positive()]
	if v == pending {
		return undecided
	}
	return v ^ boolean(id.Negated())
}

func (e *Evaluator) apply(id term.ID, args []value) value {
	if slices.ContainsFunc(args, value.isUndecided) {
		return e.applyUndecided(id, args)
	}
	switch e.terms.Kind(id) {
	case term.Forall:
		return append(args, undecided)[0]
	case term.Diff:
		return append(args, 0)[0]
	case term.Construct:
		return e.record(e.terms.Sort(id), e.terms.Signature(e.terms.Func(id)).Constructor, args)
	case term.KindTrue:
		return truth
	case term.Element:
		return value(e.terms.ElementNumber(id))
	case term.App:
		return e.application(id, args)
	case term.And:
		return boolean(!slices.Contains(args, falsehood))
	case term.Or:
		return boolean(slices.Contains(args, truth))
	case term.Xor:
		return args[0] ^ args[1]
	case term.Implies:
		return boolean(slices.Contains(args[:len(args)-1], falsehood) || args[len(args)-1] == truth)
	case term.Eq:
		return boolean(args[0] == args[1])
	case term.Distinct:
		slices.Sort(args)
		return boolean(len(slices.Compact(args)) == len(args))
	case term.Ite:
		return args[2-args[0]]
	case term.Select:
		return e.read(args[0], args[1])
	case term.Store:
		return e.write(args[0], args[1], args[2], e.terms.Sort(id))
	case term.ConstArray:
		return e.array(array{background: args[0]})
	default:
		if e.terms.Kind(id).IsBitVector() {
			return e.bitVector(id, args)
		}
		return e.arithmetic(id, args)
	}
}

func (e *Evaluator) application(id term.ID, args []value) value {
	var v value
	switch {
	case e.terms.Signature(e.terms.Func(id)).Role != term.Uninterpreted:
		v = e.member(e.terms.Func(id), args[0])
	case !e.terms.IsConstant(id):
		v = e.call(e.terms.Func(id), args...)
	case len(args) > 0:
		v = args[0]
	}
	return e.wellSorted(v, e.terms.Sort(id))
}

// wellSorted guards against the one ill-sorted value that would go unnoticed.
func (e *Evaluator) wellSorted(v value, sort term.Sort) value {
	if sort == term.Int && !v.isUndecided() && !e.numbers[v].IsInt() {
		panic("model: an Int has the value " + e.numbers[v].String())
	}
	return v
}

func (e *Evaluator) call(f term.Func, args ...value) value {
	if definition, isMacro := e.macro(f); isMacro {
		return e.expand(definition, args)
	}
	table := e.function(f)
	if result, isListed := table.results[tupleKey(args)]; isListed {
		return result
	}
	return table.otherwise
}

func (e *Evaluator) function(f term.Func) *table {
	if table, ok := e.functions[f]; ok {
		return table
	}
	table, points := &table{results: map[string]value{}}, e.source.Table(f)
	e.poll()
	for _, point := range points {
		row := make([]value, len(point.Args))
		for i, arg := range point.Args {
			row[i] = e.evaluate(arg)
		}
		key := tupleKey(row)
		if _, repeated := table.results[key]; !repeated {
			table.results[key] = e.evaluate(point.Result)
			table.rows = append(table.rows, row)
		}
	}
	if e.quantified != nil {
		if otherwise := e.quantified.Otherwise(f); otherwise != term.None {
			table.otherwise = e.evaluate(otherwise)
		}
	}
	e.functions[f] = table
	return table
}

func tupleKey(values []value) string {
	key := make([]byte, 0, 32)
	for _, v := range values {
		key = binary.LittleEndian.AppendUint32(key, uint32(v))
	}
	return string(key)
}

package sooth

import (
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Apply returns op applied to args. It is the general form of [Solver.And],
// [Solver.Add] and the like, for parsers and translators.
func (s *Solver) Apply(op Op, args ...Term) Term {
	kind := operator.Kind(op)
	if kind.Info().Form != operator.Plain {
		return invalid(unsupported("Apply of the operator " + op.String()))
	}
	ids, bad := s.operands(args)
	if ids == nil {
		return bad
	}
	if err := s.checkOperands(kind, ids); err != nil {
		return invalid(err)
	}
	return s.term(s.build(kind, ids))
}

// operands returns the IDs of args in scratch space, or nil and an invalid term.
func (s *Solver) operands(args []Term) ([]term.ID, Term) {
	s.init()
	ids := s.scratch[:0]
	for _, arg := range args {
		if !s.owns(arg.region) {
			return nil, invalid(disown(arg.region, "Term"))
		}
		ids = append(ids, arg.id)
	}
	s.scratch = ids
	return ids, Term{}
}

// checkOperands also converts those Int operands that have to be Real.
func (s *Solver) checkOperands(op operator.Kind, ids []term.ID) error {
	info := op.Info()
	switch arity := info.Arity; {
	case arity.Least == arity.Most && len(ids) != arity.Least:
		return arityError(op.String(), "", arity.Least, len(ids))
	case len(ids) < arity.Least:
		return arityError(op.String(), "at least ", arity.Least, len(ids))
	case len(ids) == 0:
		return nil
	}
	want, from := term.Bool, 0
	switch info.Domain {
	case operator.Access:
		return s.checkAccess(op, ids)
	case operator.Branches:
		if s.terms.Sort(ids[0]) != term.Bool {
			return s.argumentError(op.String(), ids, 0, "Bool")
		}
		want, from = s.commonSort(ids[1:]), 1
	case operator.AllAlike:
		want = s.commonSort(ids)
	case operator.AllNumeric:
		if want = s.commonSort(ids); !want.IsNumeric() {
			return s.argumentError(op.String(), ids, 0, "Int or Real")
		}
	case operator.AllInt:
		want = term.Int
	case operator.AllReal:
		want = term.Real
	case operator.OneWidth, operator.AnyWidths:
		return s.checkBitVectors(op, ids)
	case operator.AllBool:
	case operator.OwnDomain:
		return unsupported("Apply of the operator " + op.String())
	}
	for i := from; i < len(ids); i++ {
		if s.terms.Sort(ids[i]) != want && !s.convert(&ids[i], want) {
			return s.argumentError(op.String(), ids, i, s.sort(want).String())
		}
	}
	return nil
}

func (s *Solver) checkAccess(op operator.Kind, ids []term.ID) error {
	array := s.terms.Sort(ids[0])
	if !s.terms.IsArray(array) {
		return s.argumentError(op.String(), ids, 0, "an array")
	}
	index, element := s.terms.ArrayParts(array)
	want := [...]term.Sort{array, index, element}
	if i := s.convertEach(ids, want[:]...); i >= 0 {
		return s.argumentError(op.String(), ids, i, s.sort(want[i]).String())
	}
	return nil
}

// commonSort is the sort of the first term, or Real if Int and Real are mixed.
func (s *Solver) commonSort(ids []term.ID) term.Sort {
	first := s.terms.Sort(ids[0])
	if first == term.Int {
		for _, id := range ids[1:] {
			if s.terms.Sort(id) == term.Real {
				return term.Real
			}
		}
	}
	return first
}

// convert gives *id the wanted sort, and reports whether it could.
func (s *Solver) convert(id *term.ID, want term.Sort) bool {
	switch got := s.terms.Sort(*id); {
	case got != term.Int || want != term.Real:
		return got == want
	case s.terms.Kind(*id) == term.Number:
		*id = s.terms.Number(s.terms.Value(*id), term.Real)
	default:
		*id = s.terms.Make(term.ToReal, term.Real, *id)
	}
	return true
}

// convertEach returns the position of the first term it cannot convert, or -1.
func (s *Solver) convertEach(ids []term.ID, want ...term.Sort) int {
	for i := range ids {
		if !s.convert(&ids[i], want[i]) {
			return i
		}
	}
	return -1
}

func arityError(name, bound string, want, got int) error {
	noun := "arguments"
	if want == 1 {
		noun = "argument"
	}
	return sortErrorf("%s takes %s%d %s, found %d", name, bound, want, noun, got)
}

func (s *Solver) argumentError(name string, ids []term.ID, i int, want string) error {
	return sortErrorf("argument %d of %s is %v, expected %s", i+1, name, s.sort(s.terms.Sort(ids[i])), want)
}

// build makes the term from checked operands, which it may overwrite.
func (s *Solver) build(kind operator.Kind, ids []term.ID) term.ID {
	switch kind { // those that are not always a node of their own
	case operator.True, operator.False:
		return term.True.NotIf(kind == operator.False)
	case operator.Not:
		return ids[0].Not()
	case operator.And, operator.Or:
		return s.terms.Connect(kind, ids)
	case operator.Add, operator.Sub, operator.Neg, operator.Mul:
		return s.arithmetic(kind, ids)
	case operator.ToReal:
		return ids[0]
	case operator.Distinct:
		if len(ids) < 2 {
			return term.True
		}
	case operator.Concat, operator.BVAnd, operator.BVOr, operator.BVXor, operator.BVAdd, operator.BVMul:
		if len(ids) == 1 {
			return ids[0]
		}
	}
	switch kind.Info().Nesting {
	case operator.LeftAssociative:
		return s.associateLeft(kind, ids)
	case operator.Chainable:
		for i := range len(ids) - 1 {
			ids[i] = s.terms.Make(kind, term.Bool, ids[i], ids[i+1])
		}
		return s.terms.Connect(term.And, ids[:len(ids)-1])
	case operator.Flat:
	}
	return s.terms.Make(kind, s.resultSort(kind, ids), ids...)
}

func (s *Solver) resultSort(kind operator.Kind, ids []term.ID) term.Sort {
	switch kind.Info().Range {
	case operator.GivesBool:
		return term.Bool
	case operator.GivesInt:
		return term.Int
	case operator.GivesReal:
		return term.Real
	case operator.GivesFirst:
		return s.terms.Sort(ids[0])
	case operator.GivesLast:
		return s.terms.Sort(ids[len(ids)-1])
	case operator.GivesElement:
		_, element := s.terms.ArrayParts(s.terms.Sort(ids[0]))
		return element
	case operator.GivesAllBits:
		return s.terms.BitVecSort(s.totalWidth(ids))
	case operator.OwnRange:
	}
	panic("sooth: no sort rule for the operator " + kind.String())
}

func (s *Solver) associateLeft(kind term.Kind, ids []term.ID) term.ID {
	t, left := s.terms, ids[0]
	for _, right := range ids[1:] {
		if kind == term.Div && t.Kind(left) == term.Number && t.Kind(right) == term.Number && isQuickDivision(t.Value(left), t.Value(right)) {
			left = t.Number(t.Value(left).Div(t.Value(right)), term.Real)
		} else {
			left = t.Make(kind, s.resultSort(kind, ids), left, right)
		}
	}
	return left
}

// isQuickDivision leaves numbers longer than any numeral to the check, which
// can be stopped: nested quotients double their length.
func isQuickDivision(dividend, divisor num.Rat) bool {
	const longest = 1 << 19
	return !divisor.IsZero() && (!divisor.IsWide() || min(dividend.BitLen(), divisor.BitLen()) <= longest)
}

func (s *Solver) arithmetic(kind term.Kind, ids []term.ID) term.ID {
	t := s.terms
	switch {
	case len(ids) > 1:
		return t.Make(kind, t.Sort(ids[0]), ids...)
	case len(ids) == 0 && kind == term.Mul:
		return t.Number(num.One(), term.Int)
	case len(ids) == 0:
		return t.Number(num.Rat{}, term.Int)
	case kind == term.Add || kind == term.Mul:
		return ids[0]
	case t.Kind(ids[0]) == term.Number:
		return t.Number(t.Value(ids[0]).Neg(), t.Sort(ids[0]))
	}
	return t.Make(term.Neg, t.Sort(ids[0]), ids[0])
}

// acceptTerm returns why a term cannot be given to the engines, or nil.
func (s *Solver) acceptTerm(t Term) error {
	switch {
	case !s.owns(t.region):
		return disown(t.region, "Term")
	case s.holdsElement(t.id):
		return unsupported("a model's value of an uninterpreted sort, inside a formula")
	}
	return nil
}

// acceptFormula is acceptTerm for a term that has to be Boolean.
func (s *Solver) acceptFormula(t Term, role string) error {
	if err := s.acceptTerm(t); err != nil {
		return err
	}
	if s.terms.Sort(t.id) != term.Bool {
		return sortErrorf("%s is %v, expected Bool", role, t.Sort())
	}
	return nil
}

func (s *Solver) holdsElement(root term.ID) bool {
	if s.firstElement == 0 {
		return false
	}
	w := &s.walk
	w.begin(s.terms)
	for w.stack = append(w.stack, root); len(w.stack) > 0; {
		id := w.stack[len(w.stack)-1]
		w.stack = w.stack[:len(w.stack)-1]
		if id.Index() < s.firstElement || s.terms.Features(id)&term.HasFreeSort == 0 || w.seen(id) {
			continue
		}
		if s.terms.Kind(id) == term.Element {
			return true
		}
		w.set(id, id)
		w.stack = append(w.stack, s.terms.Args(id)...)
	}
	return false
}

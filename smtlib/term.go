package smtlib

import (
	"fmt"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

const maxNesting = 1_000_000

// A frame is an open parenthesis of a term. Terms are read with a stack of
// frames and one of operands, so that depth costs no recursion.
type frame struct {
	kind    frameKind
	op      operator.Kind
	indices int32 // how many of its first operands are the operator's indices
	callee  ref   // in the globals
	base    int32 // the frame's first operand, or for a let its first local
	at      scan.Position
}

type frameKind uint8

const (
	applying      frameKind = iota // a theory's operator
	calling                        // a function or macro
	filling                        // a constant array; the first operand has its sort
	testing                        // a tester; the callee is its constructor
	updating                       // the callee is the selector of the field
	approximating                  // a function of a theory that the solver lacks; the callee is its name
	ascribing                      // (as f S); the first operand has the sort S
	letBinding                     // the term of the newest local
	letBody
	annotating
)

// isWrapper reports whether the frame ends with its one subterm, and is that term.
func (k frameKind) isWrapper() bool { return k == letBody || k == annotating }

func (k frameKind) takesOperands() bool { return k != letBinding && !k.isWrapper() }

func (p *parser) nextTerm() sooth.Term {
	p.scanner.Next()
	return p.term()
}

// term reads the term that begins with the token at hand.
func (p *parser) term() sooth.Term {
	for s := p.scanner; ; s.Next() {
		p.spend(1)
		var t sooth.Term
		switch s.Kind {
		case scan.Symbol:
			t = p.lookUp(s.Name)
		case scan.Open:
			var complete bool
			if t, complete = p.openTerm(); !complete {
				continue
			}
		case scan.Close:
			t = p.closeApplication()
		default:
			t = p.literal()
		}
		for len(p.frames) > p.floor && p.frames[len(p.frames)-1].kind.isWrapper() {
			p.closeWrapper(t)
		}
		switch {
		case len(p.frames) == p.floor:
			return t
		case p.frames[len(p.frames)-1].kind == letBinding:
			p.locals[len(p.locals)-1].term = t
			p.close()
			p.nextBinding()
		default:
			p.operands = flat.Push(p.operands, t)
		}
	}
}

// lookUp returns what a symbol without arguments stands for.
func (p *parser) lookUp(name scan.Name) sooth.Term {
	switch m := p.meaning(name); {
	case m.local != 0:
		return p.locals[m.local-1].term
	case m.global != 0:
		g := &p.globals[m.global-1]
		if g.callee != nil {
			return p.calleeAsTerm(m.global)
		}
		return g.term
	}
	switch operatorOf(name) {
	case operator.Invalid:
		return p.undeclaredConstant(name)
	case operator.True, operator.And: // z3py prints an empty conjunction so
		return p.solver.Bool(true)
	case operator.False, operator.Or:
		return p.solver.Bool(false)
	default:
		panic(failure{p.errorf(p.scanner.Position(), "%s is a function, expected a term", p.spell(name))})
	}
}

// openTerm reads the head of a list. It pushes a frame, unless the list is
// complete without a subterm.
func (p *parser) openTerm() (t sooth.Term, complete bool) {
	s := p.scanner
	f := frame{base: int32(len(p.operands)), at: s.Position()}
	if len(p.frames) >= maxNesting {
		p.failUnsupported(fmt.Sprintf("a term nested deeper than the limit of %d", maxNesting))
	}
	switch {
	case s.Next() == scan.Open:
		p.qualifiedHead(&f)
	case s.Kind != scan.Symbol:
		p.failExpecting("the name of a function")
	case !p.isReserved():
		p.head(&f, s.Name)
	case s.Name == nameLet:
		f.kind, f.base = letBinding, int32(len(p.locals))
		p.frames = flat.Push(p.frames, f)
		p.expect(scan.Open, "a list of bindings")
		p.nextBinding()
		return t, false
	case s.Name == nameAnnotation:
		f.kind = annotating
	case s.Name == nameForall || s.Name == nameExists:
		return p.quantifier(s.Name == nameForall, f.at), true
	case s.Name == nameLambda:
		return p.lambda(f.at), true
	case s.Name == nameMatch:
		return p.match(f.at), true
	case s.Name == nameAs:
		return p.ascribedConstant(), true
	case s.Name == nameIndexed:
		name := p.symbol("an indexed name")
		if digits, ok := bitVecDigits(p.names.Text(name)); ok {
			return p.decimalBitVec(digits, f.at), true
		}
		if constant, ok := p.indexedOpaqueConstant(name); ok {
			return constant, true
		}
		p.indexedHead(&f, name) // z3py prints a count of no formulas so
		t, p.operands = p.apply(&f, p.operands[f.base:]), p.operands[:f.base]
		return t, true
	default:
		p.failExpecting("the name of a function")
	}
	p.frames = flat.Push(p.frames, f)
	return t, false
}

func (p *parser) head(f *frame, name scan.Name) {
	switch m := p.meaning(name); {
	case p.isConstant(name):
		p.failConstantApplied(name)
	case m.global != 0:
		f.kind, f.callee = calling, m.global
		p.hasGuessed = p.hasGuessed || operatorOf(name) != operator.Invalid || p.testedBy(name) != 0 // z3 overloads those
		p.checkNotRefused(name, p.globals[m.global-1].callee.refusal)
	default:
		if f.op = operatorOf(name); f.op == operator.Invalid {
			p.undeclaredHead(f, name)
		}
	}
}

func (p *parser) undeclaredHead(f *frame, name scan.Name) {
	if constructor := p.testedBy(name); constructor != 0 {
		f.kind, f.callee = testing, constructor
	} else if opaqueRangeOf(p.names.Text(name)) != noRange {
		f.kind, f.callee = approximating, ref(name)
	} else {
		p.failUnknown("function", name)
	}
}

func (p *parser) checkNotRefused(name scan.Name, refusal *Error) {
	if refusal != nil {
		p.fail("the declaration of %s failed: %w", p.spell(name), refusal)
	}
}

// nextBinding reads up to the next term of the innermost let.
func (p *parser) nextBinding() {
	if p.scanner.Next() == scan.Open {
		p.prepareLocal(p.binder("a variable"), sooth.Term{})
		return
	}
	if p.scanner.Kind != scan.Close {
		p.failExpecting("a binding such as (x 1)")
	}
	f := &p.frames[len(p.frames)-1]
	f.kind = letBody
	if name, ok := p.bindFrom(int(f.base)); !ok {
		p.failAt(f.at, "this let binds %s twice", p.spell(name))
	}
}

// closeWrapper ends the let or annotation around t.
func (p *parser) closeWrapper(t sooth.Term) {
	f := flat.Pop(&p.frames)
	if f.kind == annotating {
		p.attributes(t)
		return
	}
	p.close()
	p.unbindTo(int(f.base))
}

func (p *parser) closeApplication() sooth.Term {
	if len(p.frames) == p.floor || !p.frames[len(p.frames)-1].kind.takesOperands() {
		p.failExpecting("a term")
	}
	f := &p.frames[len(p.frames)-1]
	args := p.operands[f.base:]
	p.frames, p.operands = p.frames[:len(p.frames)-1], p.operands[:f.base]
	if f.kind == filling || f.kind == ascribing {
		return p.applyQualified(f, args[0], args[1:])
	}
	return p.apply(f, args)
}

func (p *parser) apply(f *frame, args []sooth.Term) sooth.Term {
	switch {
	case f.callee == 0:
	case f.kind == testing:
		return p.test(p.globals[f.callee-1].member, args, f.at)
	case f.kind == updating:
		return p.update(p.globals[f.callee-1].member, args, f.at)
	case f.kind == approximating:
		return p.approximate(f, args)
	default:
		return p.call(f.callee, args, f.at)
	}
	if f.op.Info().Form != operator.Plain {
		return p.valid(p.derive(f, args[:f.indices], args[f.indices:]), f.at)
	}
	if t := p.solver.Apply(sooth.Op(f.op), args...); t.Err() == nil {
		return t
	}
	return p.valid(p.applyLoosely(f.op, args), f.at)
}

func (p *parser) valid(t sooth.Term, at scan.Position) sooth.Term {
	if err := t.Err(); err != nil {
		p.check(at, err)
	}
	return t
}

func (p *parser) call(target ref, args []sooth.Term, at scan.Position) sooth.Term {
	g := &p.globals[target-1]
	c := g.callee
	if g.origin == declared {
		return p.valid(c.function.Call(args...), at)
	}
	if g.member != nil {
		return p.callMember(g.member, args, sooth.Sort{}, at)
	}
	if p.checkNotRefused(g.name, c.refusal); g.origin == implied {
		return p.valid(c.function.Call(args...), at)
	}
	if len(args) != len(c.parameters) {
		p.failAt(at, "%w: %s takes %s, found %d", sooth.ErrSort, p.spell(g.name), countOf(len(c.parameters), "argument"), len(args))
	}
	for i, arg := range args {
		if want := c.parameters[i].Sort(); !fits(arg.Sort(), want) {
			p.failAt(at, "%w: argument %d of %s is %v, expected %v", sooth.ErrSort, i+1, p.spell(g.name), arg.Sort(), want)
		}
	}
	return p.substituted(c.body, c.parameters, args, at)
}

func countOf(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func fits(got, want sooth.Sort) bool {
	return got == want || got == sooth.IntSort() && want == sooth.RealSort()
}

// converted returns t at the wanted sort.
func (p *parser) converted(t sooth.Term, want sooth.Sort, role string, at scan.Position) sooth.Term {
	got := t.Sort()
	if got == want {
		return t
	}
	if !fits(got, want) {
		p.failAt(at, "%w: %s is %v, expected %v", sooth.ErrSort, role, got, want)
	}
	return p.solver.ToReal(t)
}

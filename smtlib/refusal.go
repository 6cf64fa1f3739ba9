package smtlib

import (
	"errors"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// A command fails by a mistake, which every solver would report, or by a
// refusal, which wraps errors.ErrUnsupported. The script means the same without
// a mistaken command. Without a refused one it may not, so no sat may follow.

// A refusal is an error that also counts as errors.ErrUnsupported.
type refusal struct{ error }

func (r refusal) Unwrap() []error { return []error{r.error, errors.ErrUnsupported} }

func isRefusal(err error) bool { return errors.Is(err, errors.ErrUnsupported) }

func asRefusal(err *Error) *Error {
	if isRefusal(err) {
		return err
	}
	return &Error{err.File, err.Line, err.Column, refusal{err.Err}}
}

// A claim is a name that the present command gives a meaning, if it succeeds.
type claim struct {
	name   scan.Name
	isSort bool
}

// abandon undoes a failed command, skips the rest of it and reports it.
func (in *Interpreter) abandon(command string, before mark, err *Error) {
	isForeign := in.isForeign || in.hasGuessed || len(in.opaques) > 0 // whose sort rules are not known in full
	in.undo(before)
	atEnd := in.scanner.Kind == scan.End
	if !in.skipCommand() {
		if in.scanner.Err() != nil {
			return
		}
		err = in.unclosed(in.command, err, atEnd)
	}
	if isForeign && (constrains(command) || declares(command)) {
		err = asRefusal(err)
	}
	if isRefusal(err) && constrains(command) {
		in.refuse(err)
	}
	in.isForeign = in.isForeign || isRefusal(err) && declares(command)
	for _, c := range in.claims {
		in.markFailed(c, err)
	}
	if in.ctx.Err() == nil {
		in.report(err)
	}
}

// undo forgets what a command has declared. Its names stay, since its claims speak of them.
func (in *Interpreter) undo(before mark) {
	before.names = in.names.Len()
	in.forgetTo(before)
}

func constrains(command string) bool {
	return command == "assert" || command == "assert-soft" || command == "minimize" || command == "maximize" ||
		strings.HasSuffix(command, "-rec") // a recursive definition can be unsatisfiable by itself
}

func declares(command string) bool {
	return strings.HasPrefix(command, "declare") || strings.HasPrefix(command, "define")
}

// refuse keeps checks from answering sat until the level is popped.
func (in *Interpreter) refuse(why error) {
	in.solver.Refuse(why)
	in.last = outcome{}
}

// skipCommand claims the labels in the rest of the command, and reports whether it ends.
func (in *Interpreter) skipCommand() bool {
	s := in.scanner
	for s.Depth > 0 {
		isLabel := s.Kind == scan.Keyword && in.names.Text(s.Name) == ":named"
		if s.Next() == scan.End {
			return false
		}
		if isLabel && s.Kind == scan.Symbol && in.clash(s.Name) == nil {
			in.claims = append(in.claims, claim{name: s.Name})
		}
	}
	return true
}

// markFailed makes later uses of a name fail as its declaration did, whatever
// it meant before. The name stays free to be declared.
func (s *scope) markFailed(c claim, why *Error) {
	var earlier *Error
	if errors.As(why.Err, &earlier) && isRefusal(earlier) == isRefusal(why) {
		why = earlier
	}
	if int(c.name) < len(builtins) {
		why = asRefusal(why) // the uses are no mistakes: they make sense either way
	}
	if c.isSort {
		s.bindSort(c.name, namedSort{refusal: why})
	} else {
		s.bindGlobal(c.name, refused, sooth.Term{}, &callee{refusal: why})
	}
}

// failUnknown reports a constant, function or sort that has no declaration.
func (p *parser) failUnknown(what string, name scan.Name) {
	text := p.names.Text(name)
	if feature := foreignFeature(text, what == "function"); feature != "" {
		p.failUnsupported(feature + ", as " + p.spell(name) + " is not declared")
	}
	known := p.termNames
	if what == "sort" {
		known = p.sortNames
	}
	nearest := usualName(text)
	if nearest == "" || what != "function" {
		nearest = p.nearest(text, known)
	}
	err := p.errorf(p.scanner.Position(), "unknown %s %s%s", what, p.spell(name), didYouMean(nearest))
	if nearest == "" && what != "constant" && !isIdentifier(text) || isForeignLiteral(text) {
		err = asRefusal(err)
	}
	panic(failure{err})
}

// failConstantApplied reports the symbol at hand at the head of a list. z3
// applies arrays, and cvc5 lets a constant have the name of an operator.
func (p *parser) failConstantApplied(name scan.Name) {
	err := p.errorf(p.scanner.Position(), "%s is a constant, expected a function", p.spell(name))
	_, _, isArray := p.lookUp(name).Sort().Array()
	if isArray || operatorOf(name) != operator.Invalid || foreignFeature(p.names.Text(name), true) != "" {
		err = asRefusal(err)
	}
	panic(failure{err})
}

// calleeAsTerm is for a symbol without the arguments that it may need. As in z3, a
// macro stands for the array of its values.
func (p *parser) calleeAsTerm(target ref) sooth.Term {
	g, at := &p.globals[target-1], p.scanner.Position()
	if p.checkNotRefused(g.name, g.callee.refusal); g.member != nil {
		p.hasGuessed = p.hasGuessed || p.takesArray() // z3 makes an array of any function
		return p.callMember(g.member, nil, sooth.Sort{}, at)
	}
	if g.origin == defined && p.takesArray() {
		p.unprovable = "a function that stands for an array"
		return p.arrayOf("lambda", g.callee.parameters, g.callee.body, at)
	}
	err := p.errorf(at, "%w: %s takes %s, found 0", sooth.ErrSort, p.spell(g.name), countOf(len(g.domain()), "argument"))
	if p.mayBeFunction() {
		err = asRefusal(err)
	}
	panic(failure{err})
}

// takesArray reports whether the token at hand is a branch of an ite, or the array of a select or store.
func (p *parser) takesArray() bool {
	if len(p.frames) == p.floor {
		return false
	}
	f := &p.frames[len(p.frames)-1]
	isFirst, domain := int(f.base) == len(p.operands), f.op.Info().Domain
	return f.kind == applying && (domain == operator.Branches && !isFirst || domain == operator.Access && isFirst)
}

// mayBeFunction reports whether a higher-order logic could have a function in
// the place of the token at hand. It may read on.
func (p *parser) mayBeFunction() bool {
	if len(p.frames) == p.floor {
		return false
	}
	f := &p.frames[len(p.frames)-1]
	if f.kind != applying {
		return f.kind != calling
	}
	isFirst := int(f.base) == len(p.operands)
	switch f.op.Info().Domain {
	case operator.AllAlike:
		return isFirst && (p.scanner.Next() == scan.Open || p.scanner.Kind == scan.Symbol && !p.isConstant(p.scanner.Name))
	case operator.Branches:
		return !isFirst
	case operator.Access:
		return true
	default:
		return false
	}
}

func (p *parser) isConstant(name scan.Name) bool {
	m := p.meaning(name)
	return m.local != 0 || m.global != 0 && p.globals[m.global-1].callee == nil
}

// rejectClash fails if the name of a function to be is taken. With another
// signature z3 and cvc5 overload it, and their calls would be no mistakes. If a
// call could even mean either function, it must mean neither.
func (in *Interpreter) rejectClash(name scan.Name, clash *Error, domain []sooth.Sort, result sooth.Sort) {
	if clash == nil {
		return
	}
	var isAmbiguous bool
	if known := in.meaning(name).global; known == 0 {
		in.isForeign = true
		isAmbiguous = takesNumbers(operatorOf(name)) && slices.Contains(domain, sooth.BoolSort())
	} else if g := &in.globals[known-1]; !slices.Equal(domain, g.domain()) || result != g.result() {
		in.isForeign = true
		isAmbiguous = !slices.Equal(domain, g.domain()) && slices.EqualFunc(domain, g.domain(), fits)
	}
	if isAmbiguous {
		clash, in.claims = asRefusal(clash), append(in.claims, claim{name: name})
	}
	panic(failure{clash})
}

// unknownCommand fails. Unless the command is a slip or a query, it counts as
// a refused assertion, since it may be one.
func (in *Interpreter) unknownCommand(command string) {
	s := in.scanner
	nearest := in.nearest(command, commandNames)
	err := in.errorf(s.Position(), "unknown command %s%s", in.spell(s.Name), didYouMean(nearest))
	switch {
	case strings.Contains(command, "datatype"):
		in.claimDatatypes(strings.HasSuffix(command, "s"))
	case declares(command) || declares(nearest):
		in.claimFirstArgument(strings.Contains(command, "sort"))
	case !strings.HasPrefix(command, "block") && s.Next() == scan.Close:
		panic(failure{err}) // with no arguments it asserts nothing
	}
	if !isSlip(command, nearest) && !isQuery(command) {
		err = asRefusal(err)
		in.refuse(err)
	}
	panic(failure{err})
}

// claimIfFree claims a name, unless the script has declared it.
func (in *Interpreter) claimIfFree(name scan.Name, isSort bool) {
	if isSort && !in.isDeclaredSort(name) || !isSort && !in.isDeclared(name) {
		in.claims = append(in.claims, claim{name, isSort})
	}
}

// claimFirstArgument claims a name, or the heads of a list of declarations.
func (in *Interpreter) claimFirstArgument(areSorts bool) {
	s := in.scanner
	for previous := s.Kind; s.Next() != scan.End; previous = s.Kind {
		if s.Kind == scan.Symbol && (s.Depth <= 2 || s.Depth == 3 && previous == scan.Open) {
			in.claimIfFree(s.Name, areSorts)
		}
		if s.Depth <= 1 {
			return
		}
	}
}

// claimDatatypes claims every symbol of the command but the sorts of fields.
func (in *Interpreter) claimDatatypes(areSeveral bool) {
	s, fieldDepth, parDepth := in.scanner, 4, 0
	if areSeveral {
		fieldDepth++
	}
	for previous := s.Kind; s.Depth > 0 && s.Next() != scan.End; previous = s.Kind {
		if s.Depth < parDepth {
			fieldDepth, parDepth = fieldDepth-1, 0
		}
		switch {
		case s.Kind != scan.Symbol:
		case in.names.Text(s.Name) == "par" && previous == scan.Open && parDepth == 0:
			fieldDepth, parDepth = fieldDepth+1, s.Depth
		case s.Depth < fieldDepth || s.Depth == fieldDepth && previous == scan.Open:
			in.claimIfFree(s.Name, false)
			in.claimIfFree(s.Name, true)
		}
	}
}

package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// mostSpelt bounds the terms that a speller visits, which may double with each level of macros.
const mostSpelt = 1 << 18

// A speller replaces the symbols in a body by their values.
type speller struct {
	*completion
	evaluator *model.Evaluator
	inner     []term.ID // the variables of the quantifiers inside
	// isExact is false after a compound of an uninterpreted sort, which the nested
	// solver does not know to be finite.
	isExact        bool
	expanding      []term.Func
	keepsRecursion bool
	visited        int
}

// spell returns None if some value is not known, or if it gives up.
func (p *speller) spell(root term.ID) term.ID {
	t, images := p.Terms, map[term.ID]term.ID{}
	image := func(x term.ID) term.ID {
		if !t.HasVariable(x) {
			return p.evaluator.Eval(x)
		}
		return images[x.Positive()].NotIf(x.Negated())
	}
	isSpelt := func(x term.ID) bool {
		return t.HasVariable(x) && t.Kind(x) != term.Pattern && t.Kind(x) != term.NoPattern
	}
	for _, x := range slices.Clone(p.walk.Order(t, isSpelt, root)) {
		if p.visited++; p.visited > mostSpelt || p.Env.Stopped() {
			return term.None
		}
		args := slices.Clone(t.Args(x))
		if t.Kind(x) == term.Forall {
			args = args[:1]
		}
		for at, arg := range args {
			if args[at] = image(arg); args[at] == term.None {
				return term.None
			}
		}
		if images[x] = p.spellNode(x, args); images[x] == term.None {
			return term.None
		}
		p.isExact = p.isExact && (t.IsUninterpreted(t.Sort(x)) || !t.InvolvesUninterpreted(t.Sort(x)))
	}
	return image(root)
}

func (p *speller) spellNode(x term.ID, args []term.ID) term.ID {
	t, sort := p.Terms, p.Terms.Sort(x)
	switch kind := t.Kind(x); {
	case kind == term.Forall:
		q := t.Quantifier(x)
		for _, variable := range q.Variables {
			args, p.inner = append(args, p.isInUniverse(variable).Not()), append(p.inner, variable)
		}
		return t.Forall(term.Quantifier{Body: t.Or(args...), Variables: q.Variables})
	case kind == term.Div || kind == term.IntDiv || kind == term.Mod:
		return p.choose(t.Eq(args[1], t.Number(num.Rat{}, sort)), p.call(term.ByZero(kind), args[:1]), t.WithArgs(x, args))
	case kind != term.App:
		return t.WithArgs(x, args)
	}
	switch signature := t.Signature(t.Func(x)); signature.Role {
	case term.Uninterpreted:
		return p.call(t.Func(x), args)
	case term.Selects:
		tester := t.Datatype(signature.Domain[0]).Constructors[signature.Constructor].Tester
		return p.choose(t.Apply(tester, args[0]), t.WithArgs(x, args), p.call(t.Func(x), args))
	default:
		return t.WithArgs(x, args)
	}
}

func (p *speller) choose(condition, then, otherwise term.ID) term.ID {
	if then == term.None || otherwise == term.None {
		return term.None
	}
	return p.Terms.Make(term.Ite, p.Terms.Sort(then), condition, then, otherwise)
}

func (p *speller) call(f term.Func, args []term.ID) term.ID {
	t := p.Terms
	if definition, isMacro := p.macros[f]; isMacro {
		if isRecursive := slices.Contains(p.expanding, f); isRecursive && p.keepsRecursion {
			return t.Apply(f, args...)
		} else if isRecursive {
			return term.None
		}
		p.expanding = append(p.expanding, f)
		body := p.spell(definition.Body)
		if p.expanding = p.expanding[:len(p.expanding)-1]; body == term.None {
			return body
		}
		return t.Instance(&p.walk, body, definition.Variables, args)
	}
	return p.lookUp(f, slices.Clone(args))
}

// lookUp spells out the table of a function, and may change the arguments.
func (p *speller) lookUp(f term.Func, args []term.ID) term.ID {
	t := p.Terms
	for at, arg := range args {
		// Spelling may have taken the variables out of an argument, and left a term that is no value.
		if !t.HasVariable(arg) {
			if args[at] = p.evaluator.Eval(arg); args[at] == term.None {
				return term.None
			}
		}
	}
	table := p.evaluator.Function(f)
	result := table.Otherwise
	for _, point := range table.Points {
		var tests []term.ID
		for at, arg := range args {
			if t.HasVariable(arg) {
				tests = append(tests, t.Eq(arg, point.Args[at]))
			} else if arg != point.Args[at] {
				tests = append(tests, term.False)
			}
		}
		if !slices.Contains(tests, term.False) {
			result = p.choose(t.And(tests...), point.Result, result)
		}
	}
	return result
}

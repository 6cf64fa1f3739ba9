package pipeline

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A language has an injective function, and one that is defined by an axiom.
type language struct {
	*term.Table
	injective, defined, helper term.Func
	flag                       term.ID
}

func newLanguage() language {
	t, integer := term.NewTable(), []term.Sort{term.Int}
	return language{
		t, t.NewFunc("f", integer, term.Int), t.NewFunc("g", integer, term.Int),
		t.NewFunc("h", []term.Sort{term.Bool, term.Int}, term.Int), t.Apply(t.NewFunc("p", nil, term.Bool)),
	}
}

func (l language) number(n int) term.ID    { return l.Number(num.Int(int64(n)), term.Int) }
func (l language) eq(x, y term.ID) term.ID { return l.Make(term.Eq, term.Bool, x, y) }

// axiom has what the E-graph and the arithmetic must take in mid-search: an
// ite, a Boolean argument and new shared terms.
func (l language) axiom(application term.ID) term.ID {
	x := l.Args(application)[0]
	isSmall := l.Make(term.Le, term.Bool, x, l.number(1))
	next := l.Apply(l.helper, l.flag, l.Make(term.Ite, term.Int, isSmall, l.Make(term.Add, term.Int, x, l.number(1)), l.Make(term.Add, term.Int, x, x)))
	return l.Make(term.And, term.Bool, l.eq(application, next), l.Make(term.Le, term.Bool, l.Make(term.Add, term.Int, next, next), x))
}

// testTheory decides a language through everything that a Host offers.
type testTheory struct {
	engine.Lazy
	engine.Host
	language language
	unfolded []engine.Node
	scopes   []int
	counts   map[string]int
}

func (p *testTheory) Register(engine.Node) { p.counts["nodes"]++ }
func (p *testTheory) PushScope()           { p.scopes = append(p.scopes, len(p.unfolded)) }
func (p *testTheory) PopScope()            { p.unfolded = p.unfolded[:flat.Pop(&p.scopes)] }

func (p *testTheory) Value(engine.Node, engine.Model) (term.ID, bool) { return term.None, false }

func (p *testTheory) argument(n engine.Node) engine.Node {
	_, args := p.Graph().Application(n)
	return args[0]
}

func (p *testTheory) CheckValues(values engine.Valuation) theory.Verdict {
	verdict := theory.Consistent
	for _, n := range p.Graph().Applications(engine.FirstSymbol + engine.Symbol(p.language.defined)) {
		switch {
		case slices.Contains(p.unfolded, n):
		case p.Formulas.IsRelevant(p.Nodes.TermOf(n)):
			p.counts["lemmas"]++
			p.Formulas.AddLemma(p.language.axiom(p.Nodes.TermOf(n)), engine.Certificate{})
			p.unfolded, verdict = append(p.unfolded, n), theory.Continue
		default:
			p.counts["irrelevant"]++
		}
	}
	images := p.Graph().Applications(engine.FirstSymbol + engine.Symbol(p.language.injective))
	for at, a := range images {
		for _, b := range images[:at] {
			switch g := p.Graph(); {
			case g.Root(a) != g.Root(b) && values.Representative(a) == values.Representative(b):
				values.AddCarePair(a, b)
			case g.Root(a) == g.Root(b) && g.Root(p.argument(a)) != g.Root(p.argument(b)):
				p.counts["clauses"]++
				p.Core.AddLemma(g.Equal(a, b).Not(), g.Equal(p.argument(a), p.argument(b)))
				return theory.Continue
			}
		}
	}
	return verdict
}

// TestPluginAgreesWithEagerAxioms gives a second solver no plug-in, and every
// instance of the axioms instead.
func TestPluginAgreesWithEagerAxioms(t *testing.T) {
	counts, answers := map[string]int{}, map[Answer]int{}
	for seed := range uint64(400) {
		r, l := rand.New(rand.NewPCG(seed, 0)), newLanguage()
		lazy, eager := New(l.Table, run.NewEnv(seed)), New(l.Table, run.NewEnv(seed))
		lazy.plugins = append(lazy.plugins, engine.PluginSpec{Features: term.HasFunction, New: func(host engine.Host) engine.Plugin {
			return &testTheory{Host: host, language: l, counts: counts}
		}})
		numbers, images := []term.ID{l.number(0), l.number(2)}, []term.ID(nil)
		pick := func() term.ID { return numbers[r.IntN(len(numbers))] }
		for range 3 {
			numbers = append(numbers, l.Apply(l.NewFunc("x", nil, term.Int)))
		}
		for range 3 {
			image, value := l.Apply(l.injective, pick()), l.Apply(l.defined, pick())
			for _, other := range images {
				eager.Assert(l.Make(term.Or, term.Bool, l.eq(image, other).Not(), l.eq(l.Args(image)[0], l.Args(other)[0])))
			}
			eager.Assert(l.axiom(value))
			images, numbers = append(images, image), append(numbers, image, value, image, value)
		}
		literal := func() term.ID {
			atoms := []term.ID{l.eq(pick(), pick()), l.eq(pick(), pick()), l.Make(term.Le, term.Bool, pick(), pick()), l.flag}
			return atoms[r.IntN(len(atoms))].NotIf(r.IntN(3) == 0)
		}
		for range 25 {
			formula, assumed := l.Make(term.Or, term.Bool, literal(), literal()), []term.ID{literal(), literal()}
			var found []Answer
			for _, s := range []*Solver{lazy, eager} {
				s.Push()
				s.Assert(formula)
				found = append(found, s.Check(t.Context(), 1, assumed))
			}
			require.Equal(t, found[1], found[0], "seed %d", seed)
			if answers[found[0]]++; found[0] == Unsat || r.IntN(5) == 0 {
				lazy.Pop()
				eager.Pop()
			}
		}
	}
	require.Zero(t, answers[Unknown])
	require.Greater(t, min(answers[Sat], answers[Unsat]), 1000)
	require.Len(t, counts, 4, "%v", counts)
}

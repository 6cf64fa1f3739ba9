package proof

import (
	"iter"
	"maps"
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// assertions tells how each conjunct comes from the user's formulas.
type assertions struct {
	rewriter *rewrite.Rewriter // the first
	batches  []batch
	traced   int     // the batches below have been entered in causes
	causes   []cause // by term
	caused   []term.ID
	// symbols has the meanings of the solver's own symbols that are no variables to the checker.
	symbols map[term.ID]newSymbol
}

// A newSymbol is a Skolem constant, or else a formula with a fixed value.
type newSymbol struct {
	meaning  term.ID // the quantifier, or the value
	position int     // of the variable
	batch    int
}

func newAssertions(rewriter *rewrite.Rewriter) assertions {
	return assertions{rewriter: rewriter, symbols: map[term.ID]newSymbol{}}
}

// A batch is a list of formulas that were rewritten together, or one that
// follows from a disjunction.
type batch struct {
	formulas []term.ID
	rewriter *rewrite.Rewriter
	parent   term.ID             // the disjunction
	isLemma  bool                // the formula is that the disjunction implies an equality
	why      *engine.Certificate // nil unless the formula is a theory's lemma
	serial   int                 // of its scope
	caused   int                 // how many formulas had a cause before it was traced
}

// A cause is the first way in which a formula became known.
type cause struct {
	kind   causeKind
	parent term.ID
	detail int32
}

type causeKind uint8

const (
	noCause     causeKind = iota
	byUser                // the detail is the serial of its scope
	bySplitting           // the detail is its position in the parent
	byRewriting           // the detail is the batch
	byJoining             // the detail is the batch
	byTheory              // the detail is the batch
)

// Rewrite records that formulas are given to a rewriter: the user's, or else
// conjuncts that came out of an earlier one.
func (g *Log) Rewrite(rewriter *rewrite.Rewriter, formulas []term.ID) {
	g.batches = append(g.batches, batch{formulas: slices.Clone(formulas), rewriter: rewriter, serial: g.scopes[len(g.scopes)-1].serial})
}

// TermLemma records that a theory's lemma has been given to a rewriter.
func (g *Log) TermLemma(rewriter *rewrite.Rewriter, formula term.ID, why engine.Certificate) {
	why.Terms, why.Products = slices.Clone(why.Terms), slices.Clone(why.Products)
	for position, x := range why.Terms {
		if _, isKnown := g.symbols[x.Positive()]; why.Rule == engine.ByNewSymbol && !isKnown {
			g.symbols[x.Positive()] = newSymbol{meaning: term.True.NotIf(x.Negated()), batch: len(g.batches)}
		} else if why.Rule == engine.BySkolemisation {
			g.symbols[x] = newSymbol{g.terms.Args(formula)[0], position, len(g.batches)}
		}
	}
	g.batches = append(g.batches, batch{formulas: []term.ID{formula}, rewriter: rewriter, why: &why})
}

// Join returns, in normal form, the equalities that hold in every branch of one of the conjuncts.
func (g *Log) Join(conjuncts []term.ID) (equalities []term.ID) {
	for _, formula := range conjuncts {
		for _, sides := range g.builder.ImpliedEqualities(formula) {
			normal := g.builder.Eq(sides[0], sides[1])
			g.batches = append(g.batches, batch{formulas: []term.ID{normal, sides[0], sides[1]}, parent: formula})
			equalities = append(equalities, normal)
		}
	}
	return equalities
}

// JoinLemma records a lemma in normal form: that a disjunction, which need not
// hold, implies the equality of two terms.
func (g *Log) JoinLemma(lemma, disjunction term.ID, sides [2]term.ID) {
	g.batches = append(g.batches, batch{formulas: []term.ID{lemma, sides[0], sides[1]}, parent: disjunction, isLemma: true})
}

func (a *assertions) dropBatches(count int) {
	if count < a.traced {
		for _, x := range a.caused[a.batches[count].caused:] {
			a.causes[x] = cause{}
		}
		a.caused, a.traced = a.caused[:a.batches[count].caused], count
	}
	a.batches = a.batches[:count]
	maps.DeleteFunc(a.symbols, func(_ term.ID, s newSymbol) bool { return s.batch >= count })
}

func (g *Log) traceAssertions() {
	for ; g.traced < len(g.batches); g.traced++ {
		b := &g.batches[g.traced]
		if b.caused = len(g.caused); b.rewriter == nil {
			g.trace(b.formulas[0], cause{byJoining, b.parent, int32(g.traced)})
			continue
		}
		if b.why != nil {
			g.trace(b.formulas[0], cause{kind: byTheory, detail: int32(g.traced)})
			g.trace(b.rewriter.Normal(b.formulas[0]), cause{byRewriting, b.formulas[0], int32(g.traced)})
			continue
		}
		if b.rewriter == g.rewriter {
			for _, formula := range b.formulas {
				g.trace(formula, cause{kind: byUser, detail: int32(b.serial)})
			}
		}
		for _, conjunct := range rewrite.Conjuncts(g.terms, b.formulas) {
			g.trace(b.rewriter.Normal(conjunct), cause{byRewriting, conjunct, int32(g.traced)})
		}
	}
}

// trace gives a formula and its conjuncts their causes, unless they have one.
func (g *Log) trace(x term.ID, why cause) {
	if at(g.causes, x, cause{}).kind != noCause {
		return
	}
	put(&g.causes, x, why, cause{})
	g.caused = append(g.caused, x)
	if isDisjunction(g.terms, x.Not()) {
		for at, disjunct := range disjuncts(g.terms, x) {
			g.trace(disjunct.Not(), cause{bySplitting, x, int32(at)})
		}
	}
}

func isDisjunction(terms *term.Table, x term.ID) bool {
	kind := terms.Kind(x)
	if x.Negated() {
		return kind == term.And
	}
	return kind == term.Or || kind == term.Implies
}

// disjuncts yields those of x or of its negation, whichever is a disjunction.
func disjuncts(terms *term.Table, x term.ID) iter.Seq2[int, term.ID] {
	return func(yield func(int, term.ID) bool) {
		kind, args := terms.Kind(x), terms.Args(x)
		for at, arg := range args {
			if !yield(at, arg.NotIf(kind == term.And || kind == term.Implies && at < len(args)-1)) {
				return
			}
		}
	}
}

// fact returns the unit clause of a formula that was asserted, or that came from one.
func (p *prover) fact(x term.ID) clauseRef {
	if c := at(p.factRefs, x, 0); p.isUsable(c) || x == term.True {
		return c
	}
	c := p.descend(func() clauseRef { return p.byCause(x) })
	put(&p.factRefs, x, c, 0)
	return c
}

func (p *prover) byCause(x term.ID) (c clauseRef) {
	switch why := at(p.causes, x, cause{}); why.kind {
	case byUser:
		d := p.draft()
		d.support = why.detail
		c = d.by("assume", x)
	case bySplitting:
		c = p.draft().cite(p.fact(why.parent)).unfoldAt(why.parent, int(why.detail)).rup(x)
	case byRewriting:
		c = p.draft().cite(p.fact(why.parent), p.equation(p.batches[why.detail].rewriter, why.parent)).rup(x)
	case byJoining:
		sides := p.batches[why.detail].formulas[1:]
		equality := p.equality(sides[0], sides[1])
		d := p.draft().cite(p.joined(why.parent, equality), p.normalized(equality))
		if !p.batches[why.detail].isLemma {
			d.cite(p.fact(why.parent))
		} else if x != why.parent.Not() {
			d.unfold(x)
		}
		c = d.rup(x)
	case byTheory:
		c = p.validFormula(x, p.batches[why.detail].why)
	case noCause:
		unjustified("a conjunct comes from no assertion")
	}
	return c
}

// equality returns a = b as it stands.
func (p *prover) equality(a, b term.ID) term.ID { return p.terms.Make(term.Eq, term.Bool, a, b) }

// joined returns the clause that a disjunction implies an equality, as each of its branches does.
func (p *prover) joined(disjunction, equality term.ID) clauseRef {
	return p.once(lemmaKey{joinLemma, disjunction, equality}, func() clauseRef {
		whole := p.draft().unfold(disjunction)
		for _, branch := range p.terms.Args(disjunction) {
			d := p.draft()
			clause := p.gatherEqualities(d, branch, []term.ID{equality}, map[term.ID]bool{})
			whole.cite(d.cite(p.byEquality(clause)).rup(branch.Not(), equality))
		}
		return whole.rup(disjunction.Not(), equality)
	})
}

// gatherEqualities appends the negations of the equalities that a formula
// implies, and cites in d why it does.
func (p *prover) gatherEqualities(d *draft, formula term.ID, clause []term.ID, seen map[term.ID]bool) []term.ID {
	if seen[formula] {
		return clause
	}
	switch seen[formula] = true; {
	case p.terms.Kind(formula) == term.Eq && !formula.Negated():
		return append(clause, formula.Not())
	case p.terms.Kind(formula) == term.Or && formula.Negated():
		d.unfold(formula)
		for _, arg := range p.terms.Args(formula) {
			clause = p.gatherEqualities(d, arg.Not(), clause, seen)
		}
	default:
		for _, sides := range p.builder.ImpliedEqualities(formula) {
			equality := p.equality(sides[0], sides[1])
			d.cite(p.joined(formula, equality))
			clause = append(clause, equality.Not())
		}
	}
	return clause
}

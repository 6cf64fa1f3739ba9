package proof

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/rewrite"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A Refutation is a log whose last search has ended in unsat.
type Refutation struct {
	Log      *Log
	Theories engine.Combination
	Vars     int // how many the engines have
	// Rewriters are those that the assumptions have passed through, in order.
	Rewriters []*rewrite.Rewriter
	// Failed has the assumptions that are to blame, the one that was found false first.
	Failed []Assumption
	// Confinements have broken a symmetry of the Conjuncts. There are then no assumptions.
	Confinements []rewrite.Confinement
	Conjuncts    []term.ID
	Refuter      Refuter
}

// A Refuter runs an elementary solver on assumptions alone. It reports false if they can hold, or ctx ends.
type Refuter func(ctx context.Context, terms *term.Table, assumptions []term.ID) (r Refutation, isRefuted bool)

// An Assumption is a formula, with the literal of its normal form.
type Assumption struct {
	Formula  term.ID
	Lit      theory.Lit
	Position int // among all the assumptions
}

// A prover justifies the steps of one log in one text. What it has written for
// one check serves later ones, as long as the scopes that it rests on are open.
type prover struct {
	*Log
	refuter  Refuter
	theories engine.Combination
	out      *Writer
	spelling Names
	plain    *rewrite.Builder // knows the values of no ite

	known    []mark // the log's scopes at the last refutation
	isClosed []bool // by serial

	termRefs    []termRef   // by index
	stepRefs    []clauseRef // by step
	factRefs    []clauseRef // by term
	rewritten   map[*rewrite.Rewriter]*[]rewriting
	bounds      []*[2]inequality // by term
	atomNodes   []engine.Node    // by variable; may be stale
	scanned     engine.Node      // the nodes below have been entered there
	seen        []int            // by literal: the last visit that cited its fact
	visit       int
	depth       int // of descend
	spare       []*draft
	literalRefs []termRef
	transient
	closure   closure
	simplex   simplex
	canceller canceller
	system    []*inequality
	walk      term.Walk
}

// transient is what a prover forgets at any pop.
type transient struct {
	meanings    map[theory.Var]term.ID
	lemmas      map[lemmaKey]clauseRef
	comparisons map[comparison]rewriting
	wireRefs    []termRef // by gate
	placesOf    term.ID
	places      map[term.ID]place
	pairs       map[term.ID]map[term.ID]term.ID
}

func newTransient() transient {
	return transient{
		meanings: map[theory.Var]term.ID{},
		lemmas:   map[lemmaKey]clauseRef{}, comparisons: map[comparison]rewriting{}, pairs: map[term.ID]map[term.ID]term.ID{},
	}
}

// A lemmaKey names a valid clause that may be wanted again.
type lemmaKey struct {
	kind lemmaKind
	x, y term.ID
}

type lemmaKind int32

const (
	aliasLemma lemmaKind = iota
	comparisonLemma
	casesLemma
	guardLemma
	offsetLemma
	joinLemma
	instanceLemma
	identityLemma
	lawLemma
)

func (p *prover) once(key lemmaKey, prove func() clauseRef) clauseRef {
	c, known := p.lemmas[key]
	if !known {
		c = prove()
		p.lemmas[key] = c
	}
	return c
}

// levelsPerStack lets terms be deeper than the stack of one goroutine allows.
const levelsPerStack = 1 << 12

// descend does one level of a recursion over terms.
func (p *prover) descend(prove func() clauseRef) clauseRef {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth%levelsPerStack != 0 {
		return prove()
	}
	var c clauseRef
	done := make(chan any)
	go func() {
		defer func() { done <- recover() }()
		c = prove()
	}()
	if cause := <-done; cause != nil {
		panic(cause)
	}
	return c
}

func newProver(out *Writer, log *Log) *prover {
	plain := rewrite.NewBuilder(log.terms, run.NewEnv(0))
	plain.Prove(log.IsElementary())
	return &prover{
		Log: log, out: out, plain: plain,
		termRefs: []termRef{trueRef}, rewritten: map[*rewrite.Rewriter]*[]rewriting{}, transient: newTransient(),
	}
}

// catchUp forgets what belonged to scopes that have been popped.
func (p *prover) catchUp() {
	common := 0
	for common < min(len(p.known), len(p.scopes)) && p.known[common].serial == p.scopes[common].serial {
		common++
	}
	if common < len(p.known) {
		m := p.known[common]
		p.termRefs, p.stepRefs, p.factRefs = cut(p.termRefs, m.terms), cut(p.stepRefs, m.steps), cut(p.factRefs, 2*m.terms)
		p.bounds = cut(p.bounds, 2*m.terms)
		for _, list := range p.rewritten {
			*list = cut(*list, m.terms)
		}
		p.scanned, p.transient = min(p.scanned, engine.Node(m.nodes)), newTransient()
		for _, closed := range p.known[common:] {
			put(&p.isClosed, closed.serial, true, false)
		}
	}
	p.known = append(p.known[:common], p.scopes[common:]...)
}

// isUsable reports whether a clause has been written and rests on no closed scope.
func (p *prover) isUsable(c clauseRef) bool {
	return c > 0 && !at(p.isClosed, p.out.supports[c], false)
}

// refute returns the empty clause.
func (p *prover) refute(r Refutation) clauseRef {
	if len(r.Confinements) > 0 {
		return p.refuteSymmetric(r)
	}
	d := p.deny(r)
	for _, a := range r.Failed {
		d.cite(p.draft().by("assume", a.Formula))
	}
	return d.rup()
}

func (p *prover) begin(r Refutation) {
	p.theories, p.refuter = r.Theories, r.Refuter
	p.catchUp()
	p.traceAssertions()
	p.nameable = theory.Var(r.Vars)
}

// deny cites why the failed assumptions cannot all hold.
func (p *prover) deny(r Refutation) *draft {
	p.begin(r)
	d := p.draft()
	if len(r.Failed) == 0 {
		return d.cite(p.step(p.find(nil)))
	}
	var denial []theory.Lit
	for _, a := range r.Failed {
		normal := a.Formula
		for _, rewriter := range r.Rewriters {
			d.cite(p.equation(rewriter, normal))
			normal = rewriter.Normal(normal)
		}
		d.cite(p.bridge(normal))
		denial = append(denial, a.Lit.Not())
	}
	for _, id := range [...]stepID{p.find(denial), p.find(denial[:1])} {
		if id != 0 {
			return d.cite(p.step(id))
		}
	}
	return d
}

// step returns the clause of a step, after writing those that it needs in their order.
func (p *prover) step(goal stepID) clauseRef {
	const due clauseRef = -1
	p.stepRefs = flat.Extend(p.stepRefs, p.steps.len(), 0)
	var needed []stepID
	need := func(id stepID) {
		if id == 0 {
			unjustified("a premise is not in the log")
		}
		if p.stepRefs[id] != due && !p.isUsable(p.stepRefs[id]) {
			p.stepRefs[id], needed = due, append(needed, id)
		}
	}
	p.seen = flat.Extend(p.seen, len(p.facts)+1, 0)
	need(goal)
	for at := 0; at < len(needed); at++ {
		p.eachPremise(needed[at], need)
	}
	slices.Sort(needed)
	for _, id := range needed {
		p.stepRefs[id] = p.justify(id)
	}
	return p.stepRefs[goal]
}

// eachPremise visits the facts that a step takes for granted, and then its premises.
func (p *prover) eachPremise(id stepID, visit func(stepID)) {
	premises := p.premisesOf(id)
	p.visit++
	for _, premise := range premises {
		if premise == 0 {
			break
		}
		for _, l := range p.litsOf(premise) {
			if fact := at(p.facts, l.Not(), 0); fact != 0 && fact < id && p.seen[l.Not()] != p.visit {
				p.seen[l.Not()] = p.visit
				visit(fact)
			}
		}
	}
	for _, premise := range premises {
		visit(premise)
	}
}

func (p *prover) justify(id stepID) clauseRef {
	s, lits := *p.stepAt(id), p.litsOf(id)
	switch s.origin {
	case learned:
		d := p.draft()
		p.eachPremise(id, func(premise stepID) { d.cite(p.stepRefs[premise]) })
		return d.rupOf(lits)
	case blasted:
		return p.circuitClause(s, lits).rupOf(lits)
	}
	clause := p.meaningsOf(lits)
	if slices.Contains(clause, term.True) {
		return p.draft().rup(clause...)
	}
	switch s.origin {
	case lemma:
		return p.theoryLemma(clause, s.rule)
	case splitLemma:
		return p.bySplit(clause, p.splits[s.detail])
	case asserted:
		return p.connective(p.draft().cite(p.fact(s.subject)), s.subject, clause)
	case defining:
		return p.definition(s.subject, clause)
	case choosing:
		return p.choice(s.subject, term.ID(s.detail), lits)
	default:
		return p.draft().unfold(p.meaning(theory.Var(s.detail).Pos())).rup(clause...)
	}
}

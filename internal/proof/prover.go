package proof

import (
	"context"
	"slices"
	"strconv"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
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
}

// An Assumption is a formula, with the literal of its normal form.
type Assumption struct {
	Formula term.ID
	Lit     theory.Lit
}

// A prover justifies the steps of one log in one text. What it has written for
// one check serves later ones, as long as the scopes that it rests on are open.
type prover struct {
	*Log
	ctx      context.Context //nolint:containedctx // set for each refutation
	theories engine.Combination
	out      *Writer
	spelling Names
	plain    *rewrite.Builder // knows the values of no ite

	known    []mark // the log's scopes at the last refutation
	isClosed []bool // by serial
	first    clauseRef
	supports []int32 // by clause from first on: the serial of the innermost scope that it rests on

	termRefs    []termRef   // by index
	stepRefs    []clauseRef // by step
	factRefs    []clauseRef // by term
	rewritten   map[*rewrite.Rewriter]*[]rewriting
	bounds      []*[2]inequality // by term
	atomNodes   []engine.Node    // by variable; may be stale
	scanned     engine.Node      // the nodes below have been entered there
	seen        []int            // by literal: the last visit that cited its fact
	visit       int
	spare       []*draft
	literalRefs []termRef
	transient
	closure   closure
	simplex   simplex
	canceller canceller
	system    []*inequality
}

// transient is what a prover forgets at any pop.
type transient struct {
	meanings    map[theory.Var]term.ID
	lemmas      map[lemmaKey]clauseRef
	comparisons map[comparison]rewriting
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
)

func (p *prover) once(key lemmaKey, prove func() clauseRef) clauseRef {
	c, known := p.lemmas[key]
	if !known {
		c = prove()
		p.lemmas[key] = c
	}
	return c
}

func newProver(out *Writer, log *Log) *prover {
	plain := rewrite.NewBuilder(log.terms, run.NewEnv(0))
	plain.Proving = true
	return &prover{
		Log: log, out: out, plain: plain, first: out.clauses + 1,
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
	return c > 0 && !at(p.isClosed, p.supports[c-p.first], false)
}

// refute returns the empty clause.
func (p *prover) refute(r Refutation) clauseRef {
	p.theories = r.Theories
	p.catchUp()
	p.traceAssertions()
	p.nameable = theory.Var(r.Vars)
	d := p.draft()
	if len(r.Failed) == 0 {
		return d.cite(p.step(p.find(nil))).rup()
	}
	var denial []theory.Lit
	for _, a := range r.Failed {
		normal := a.Formula
		d.cite(p.draft().conclude("assume", p.ref(normal)))
		for _, rewriter := range r.Rewriters {
			d.cite(p.equation(rewriter, normal))
			normal = rewriter.Normal(normal)
		}
		d.cite(p.bridge(normal))
		denial = append(denial, a.Lit.Not())
	}
	for _, id := range [...]stepID{p.find(denial), p.find(denial[:1])} {
		if id != 0 {
			return d.cite(p.step(id)).rup()
		}
	}
	return d.rup()
}

// step returns the clause of a step, after writing those that it needs in their order.
func (p *prover) step(goal stepID) clauseRef {
	const due clauseRef = -1
	p.stepRefs = flat.Extend(p.stepRefs, len(p.steps), 0)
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
	s, lits := p.steps[id], p.litsOf(id)
	clause := p.meaningsOf(lits)
	switch s.origin {
	case learned:
		d := p.draft()
		p.eachPremise(id, func(premise stepID) { d.cite(p.stepRefs[premise]) })
		return d.rup(clause...)
	case lemma:
		return p.theoryLemma(clause, engine.Rule(s.detail))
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

// A draft is the justification of a clause, so far. Concluding uses it up.
type draft struct {
	p       *prover
	text    []byte
	support int32
}

func (p *prover) draft() *draft {
	if len(p.spare) == 0 {
		return &draft{p: p}
	}
	return flat.Pop(&p.spare)
}

func (d *draft) number(prefix string, n int32) *draft {
	d.text = append(strconv.AppendInt(append(d.text, prefix...), int64(n), 10), ' ')
	return d
}

// cite adds premises, and skips any that are no clause.
func (d *draft) cite(premises ...clauseRef) *draft {
	for _, c := range premises {
		if c != 0 {
			d.number("", int32(c)).support = max(d.support, d.p.supports[c-d.p.first])
		}
	}
	return d
}

func (d *draft) hint(prefix string, x term.ID) *draft { return d.number(prefix, int32(d.p.ref(x))) }

// unfold cites the meaning of the operator at the top of x.
func (d *draft) unfold(x term.ID) *draft { return d.hint("d", x.Positive()) }

// unfoldAt cites the clause that ties a connective to one argument.
func (d *draft) unfoldAt(x term.ID, position int) *draft {
	d.unfold(x)
	d.text = d.text[:len(d.text)-1]
	return d.number(".", int32(position))
}

func (d *draft) split(x term.ID) *draft { return d.hint("s", x) }

func (d *draft) congruent(x, y term.ID) *draft { return d.hint("c", x).hint("", y) }

func (d *draft) multiple(k num.Rat, source term.ID) *draft {
	d.text = appendRational(d.text, k)
	return d.hint("", source)
}

func (d *draft) conclude(rule string, literals ...termRef) clauseRef {
	p, w := d.p, d.p.out
	w.clauses++
	w.word("c").integer(int(w.clauses)).refs(literals...).word(rule)
	w.buffer = append(w.buffer, d.text...)
	w.endLine()
	p.supports = flat.Push(p.supports, d.support)
	d.text, d.support, p.spare = d.text[:0], 0, append(p.spare, d)
	return w.clauses
}

// by concludes a clause of formulas.
func (d *draft) by(rule string, clause ...term.ID) clauseRef {
	refs := d.p.literalRefs[:0]
	for _, x := range clause {
		refs = append(refs, d.p.ref(x))
	}
	d.p.literalRefs = refs
	return d.conclude(rule, refs...)
}

func (d *draft) rup(clause ...term.ID) clauseRef { return d.by("rup", clause...) }

// equate concludes x = y.
func (d *draft) equate(rule string, x, y term.ID) clauseRef {
	return d.conclude(rule, d.p.out.newTerm("=", d.p.ref(x), d.p.ref(y)))
}

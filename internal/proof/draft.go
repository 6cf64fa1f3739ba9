package proof

import (
	"strconv"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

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
			d.number("", int32(c)).support = max(d.support, d.p.out.supports[c])
		}
	}
	return d
}

func (d *draft) hint(prefix string, x term.ID) *draft { return d.number(prefix, int32(d.p.ref(x))) }

func (d *draft) hints(list []term.ID) *draft {
	for _, x := range list {
		d.hint("", x)
	}
	return d
}

func (d *draft) word(text string) *draft {
	d.text = append(append(d.text, text...), ' ')
	return d
}

// unfold cites the meaning of the operator at the top of x.
func (d *draft) unfold(x term.ID) *draft { return d.hint("d", x.Positive()) }

func (d *draft) unfoldIf(kind term.Kind, x term.ID) *draft {
	if d.p.terms.Kind(x) == kind {
		d.unfold(x)
	}
	return d
}

// unfoldAt cites the clause that ties a connective to one argument.
func (d *draft) unfoldAt(x term.ID, position int) *draft {
	return d.unfold(x).part(position)
}

// part narrows the last hint.
func (d *draft) part(position int) *draft {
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
	switch rule {
	case "assume", "rup", "farkas", "equality", "linear":
	default:
		w.needsVersion2 = true
	}
	w.clauses++
	w.word("c").integer(int(w.clauses)).refs(literals...).word(rule)
	w.buffer = append(w.buffer, d.text...)
	w.endLine()
	w.supports = flat.Push(w.supports, d.support)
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

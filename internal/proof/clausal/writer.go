// Package clausal writes refutations of CNF formulas as text in the standard
// formats DRAT (Wetzler, Heule and Hunt, 2014) and LRAT (Cruz-Filipe, Heule,
// Hunt, Kaufmann and Schneider-Kamp, 2017).
//
// LRAT names clauses by number, and the engines keep no numbers. So the writer
// finds them by a 64-bit hash of the set of literals. A collision could spoil a
// proof, which its checker would say, but never an answer.
package clausal

import (
	"bufio"
	"io"
	"slices"
	"strconv"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/boolean/clauses"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Format is a proof format.
type Format uint8

// The formats.
const (
	LRAT Format = iota
	DRAT
)

type clauseID int64

// entry is a clause with the number of times that the engines hold it.
type entry struct {
	id     clauseID
	copies int32
}

// Writer is a [search.ClausalProof] that streams its steps.
type Writer struct {
	// Original, if set, gives the name in the file of each variable.
	Original []theory.Var
	// OnError, if set, is called when a write fails.
	OnError func()

	format  Format
	out     *bufio.Writer
	line    []byte
	refuted bool

	known    map[uint64]entry
	last     clauseID
	units    []clauseID // by literal
	premises []theory.Lit
	ends     []int // of the premises
	deleted  []clauseID
	isFalse  []bool // by literal, while a step is replayed
	assigned []theory.Lit
}

// NewWriter starts a refutation of f.
func NewWriter(w io.Writer, format Format, f *cnf.Formula) *Writer {
	p := &Writer{format: format, out: bufio.NewWriterSize(w, 1<<16)}
	if format == DRAT {
		return p
	}
	p.known = make(map[uint64]entry, f.Len())
	p.units, p.isFalse = make([]clauseID, 2*f.Vars()), make([]bool, 2*f.Vars())
	var normal []theory.Lit
	for _, clause := range f.All() {
		normal, _ = clauses.Normalize(append(normal[:0], clause...))
		p.last++
		p.remember(normal)
	}
	return p
}

func hash(lits []theory.Lit) (sum uint64) {
	for _, l := range lits {
		sum += flat.Scramble(uint64(l))
	}
	return sum
}

// remember files a clause under the latest number.
func (p *Writer) remember(lits []theory.Lit) {
	key := hash(lits)
	p.known[key] = entry{p.last, p.known[key].copies + 1}
	if len(lits) == 1 {
		p.units[lits[0]] = p.last
	}
}

// NeedsPremises reports whether the format has hints.
func (p *Writer) NeedsPremises() bool { return p.format == LRAT }

// Premise names a clause, with no repeated literal, for the next Derive.
func (p *Writer) Premise(lits []theory.Lit) {
	if p.format == LRAT {
		p.premises = append(p.premises, lits...)
		p.ends = append(p.ends, len(p.premises))
	}
}

// Derive writes a clause that follows by unit propagation.
func (p *Writer) Derive(lits []theory.Lit) {
	if p.refuted {
		return
	}
	p.refuted = len(lits) == 0
	if p.format == DRAT {
		p.clause(lits)
		p.endLine()
		return
	}
	p.writeDeletions()
	p.last++
	p.number(int64(p.last))
	p.clause(lits)
	p.line = append(p.line, "0 "...)
	p.hints(lits)
	p.endLine()
	p.remember(lits)
}

// Delete retires a clause. Unit clauses stay.
func (p *Writer) Delete(lits []theory.Lit) {
	if p.refuted || len(lits) < 2 {
		return
	}
	if p.format == DRAT {
		p.line = append(p.line, "d "...)
		p.clause(lits)
		p.endLine()
		return
	}
	key := hash(lits)
	if e := p.known[key]; e.copies > 1 {
		p.known[key] = entry{e.id, e.copies - 1}
	} else if e.copies == 1 {
		delete(p.known, key)
		p.deleted = append(p.deleted, e.id)
	}
}

// Flush writes what is buffered, and returns the first error of any write.
func (p *Writer) Flush() error { return p.out.Flush() }

// hints replays the propagation. That finds the unit clauses it needs, and the
// premises that it does not, which checkers would refuse.
func (p *Writer) hints(derived []theory.Lit) {
	for _, l := range derived {
		p.falsify(l)
	}
	start := 0
	for _, end := range p.ends {
		if p.propagate(p.premises[start:end]) {
			break
		}
		start = end
	}
	for _, l := range p.assigned {
		p.isFalse[l] = false
	}
	p.premises, p.ends, p.assigned = p.premises[:0], p.ends[:0], p.assigned[:0]
}

func (p *Writer) falsify(l theory.Lit) {
	p.isFalse[l] = true
	p.assigned = append(p.assigned, l)
}

// propagate writes the hints for one premise, and reports whether it is false.
func (p *Writer) propagate(premise []theory.Lit) bool {
	if slices.ContainsFunc(premise, func(l theory.Lit) bool { return p.isFalse[l.Not()] }) {
		return false
	}
	conflict := true
	for _, l := range premise {
		if p.isFalse[l] {
			continue
		}
		if unit := p.units[l.Not()]; unit != 0 {
			p.number(int64(unit))
			p.falsify(l)
		} else {
			p.falsify(l.Not())
			conflict = false
		}
	}
	p.number(int64(p.known[hash(premise)].id))
	return conflict
}

func (p *Writer) writeDeletions() {
	if len(p.deleted) == 0 {
		return
	}
	p.number(int64(p.last))
	p.line = append(p.line, "d "...)
	for _, id := range p.deleted {
		p.number(int64(id))
	}
	p.deleted = p.deleted[:0]
	p.endLine()
}

func (p *Writer) number(n int64) { p.line = append(strconv.AppendInt(p.line, n, 10), ' ') }

func (p *Writer) clause(lits []theory.Lit) {
	for _, l := range lits {
		v := l.Var()
		if p.Original != nil {
			v = p.Original[v]
		}
		if l.Negated() {
			p.line = append(p.line, '-')
		}
		p.number(int64(v) + 1)
	}
}

func (p *Writer) endLine() {
	p.line = append(p.line, "0\n"...)
	if _, err := p.out.Write(p.line); err != nil && p.OnError != nil {
		p.OnError()
	}
	p.line = p.line[:0]
}

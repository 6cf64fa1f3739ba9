// Package dimacs reads and writes DIMACS CNF and the two WCNF formats of the
// MaxSAT Evaluation. It imports no solver.
package dimacs

import (
	"fmt"
	"io"
	"math"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// MaxVariable is the highest variable number that a clause may use.
const MaxVariable = 1<<30 - 1

// Problem is the content of a file.
type Problem struct {
	// Formula has the clauses in the order of the file. Its variables end at
	// the highest one that a clause uses, whatever the header says.
	Formula *cnf.Formula
	// Weighted tells WCNF from CNF.
	Weighted bool
	// Weights has, for WCNF, the weight of each clause or [cnf.Hard]. The
	// other weights add up to less than that.
	Weights []uint64
	// DeclaredVars is the header's count of variables, or 0.
	DeclaredVars uint64
	// Warnings lists the irregularities that were tolerated.
	Warnings []*Error
}

// Read reads CNF after a "p cnf" header, the old WCNF after "p wcnf", and the
// WCNF of 2022 if there is no header. Layout is free, comments may stand
// between any two numbers, and "%" ends the formula. Wrong counts in the header
// and a missing last 0 are only warnings. A fault in the text is an [*Error].
func Read(r io.Reader) (*Problem, error) {
	p := parser{
		scanner: scanner{source: r, buffer: make([]byte, 0, bufferSize), line: 1},
		problem: &Problem{Formula: new(cnf.Formula), Weighted: true},
		top:     cnf.Hard,
	}
	if err := p.header(); err != nil {
		return nil, err
	}
	for !isEnd(p.peekPastComments()) {
		if err := p.clause(); err != nil {
			return nil, err
		}
	}
	if err := p.failure(); err != nil {
		return nil, err
	}
	p.checkCounts()
	return p.problem, nil
}

type parser struct {
	scanner
	problem         *Problem
	headerAt        Position // zero if there is no header
	declaredClauses uint64
	top             uint64 // the least weight that means hard
	softTotal       uint64
	lits            []theory.Lit
}

func isEnd(c int) bool { return c == endOfInput || c == '%' }

func (p *parser) peekPastComments() int {
	for {
		if c := p.peek(); c != 'c' {
			return c
		}
		p.skipLine()
	}
}

func (p *parser) warn(at Position, format string, values ...any) {
	p.problem.Warnings = append(p.problem.Warnings, &Error{at, fmt.Sprintf(format, values...)})
}

func (p *parser) header() (err error) {
	p.peekPastComments()
	at := p.position()
	if !p.accept("p") {
		return nil
	}
	p.headerAt = at
	p.problem.Weighted = p.accept("wcnf")
	if !p.problem.Weighted && !p.accept("cnf") {
		return p.unexpected(`"cnf" or "wcnf"`)
	}
	if p.problem.DeclaredVars, err = p.count("the number of variables"); err != nil {
		return err
	}
	if p.declaredClauses, err = p.count("the number of clauses"); err != nil {
		return err
	}
	line := p.line
	if p.problem.Weighted && !isEnd(p.peekPastComments()) && p.line == line {
		p.top, err = p.count("the weight of hard clauses")
	}
	return err
}

func (p *parser) count(what string) (uint64, error) {
	p.peek()
	n, ok := p.number(0, math.MaxUint64)
	if !ok {
		return 0, p.unexpected(what + ", below 2^64")
	}
	return n, nil
}

func (p *parser) clause() error {
	if p.problem.Weighted {
		if err := p.weight(); err != nil {
			return err
		}
	}
	lits := p.lits[:0]
	for {
		c := p.peekPastComments()
		if isEnd(c) {
			p.warn(p.position(), "the last clause does not end with 0")
			if len(lits) == 0 {
				return p.unexpected("a literal or 0")
			}
			break
		}
		sign := 0
		if c == '-' {
			sign = 1
		}
		n, ok := p.number(sign, MaxVariable)
		if !ok {
			return p.unexpected(fmt.Sprintf("0 or a literal between -%d and %[1]d", MaxVariable))
		}
		if n == 0 {
			break
		}
		lits = append(lits, theory.Var(n-1).Pos()|theory.Lit(sign))
	}
	p.lits = lits
	p.problem.Formula.Add(lits...)
	return nil
}

func (p *parser) weight() error {
	at, weight := p.position(), cnf.Hard
	if !p.accept("h") {
		n, ok := p.number(0, math.MaxUint64)
		switch {
		case !ok && p.headerAt == Position{}:
			return p.unexpected(`a weight or "h" (without a "p cnf" header the file is read as WCNF)`)
		case !ok:
			return p.unexpected("a weight below 2^64")
		case n < p.top:
			weight = n
		}
	}
	if weight != cnf.Hard {
		if weight >= cnf.Hard-p.softTotal {
			return &Error{at, "the soft weights add up to 2^64-1 or more"}
		}
		p.softTotal += weight
	}
	p.problem.Weights = append(p.problem.Weights, weight)
	return nil
}

func (p *parser) checkCounts() {
	if p.headerAt == (Position{}) {
		return
	}
	f := p.problem.Formula
	if uint64(f.Vars()) > p.problem.DeclaredVars {
		p.warn(p.headerAt, "the header declares %d variables, but variable %d occurs", p.problem.DeclaredVars, f.Vars())
	}
	if uint64(f.Len()) != p.declaredClauses {
		p.warn(p.headerAt, "the header declares %d clauses, but the file has %d", p.declaredClauses, f.Len())
	}
}

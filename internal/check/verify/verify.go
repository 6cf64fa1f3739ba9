// Package verify checks proofs that SMT-LIB scripts are unsatisfiable. The
// format and its rules are in docs/proof-format.md.
//
// It shares nothing with the solver but the scanner: it reads the script
// itself, builds its own terms and counts with math/big.
//
// The kernel is this file, term.go, variable.go and rup.go. Each theory adds a
// file of rules, and the other files read the script.
//
// Invariant: every clause that it has accepted is true, for all values of its
// variables, in each model of the assertions that the script had made up to the
// clause's support. If that is a hypothesis, the hypotheses up to it take their place.
//
// It fails closed. A command that is wrong, that the solver rejects or that the
// checker cannot interpret is an [Omission]: it asserts nothing, and a name that
// it would have declared does not fall back to another meaning.
package verify

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// Version 2 adds to version 1, and changes nothing of it.
const header, oldHeader = "sooth-proof 2", "sooth-proof 1"

// A Rejection says at which line a proof is wrong, and why.
type Rejection struct {
	Line   int
	Reason string
}

func (r *Rejection) Error() string { return fmt.Sprintf("line %d: %s", r.Line, r.Reason) }

// A Result says what a proof shows.
type Result struct {
	Refuted []int     // the script's checks that are unsatisfiable, counted from 1
	Checks  int       // how many checks it has
	Omitted Omissions // as far as the script was read, even if the proof is rejected
}

type clause struct {
	literals []term
	support  *assertion // the innermost that it rests on; nil if it is valid
}

type checker struct {
	*terms
	script  *script
	line    line
	defined []term // by the proof's number
	clauses []clause
	support *assertion // of the step at hand
	result  Result

	propagator
	arithmetic
	circuit
	hypotheses []*hypothesis
}

// Check reads a script and a proof. If the proof is wrong, or refutes no
// check, the error is a [*Rejection].
func Check(ctx context.Context, problem, proof io.Reader) (Result, error) {
	ts := newTerms(ctx)
	c := &checker{terms: ts, script: newScript(problem, ts), defined: []term{truth, truth}, clauses: make([]clause, 1)}
	c.arithmetic = arithmetic{terms: ts, bounds: map[boundKey]*constraint{}, tables: map[term]*valueTable{}}
	c.circuit = circuit{terms: ts, buses: map[term]bus{}}
	lines := bufio.NewScanner(proof)
	lines.Buffer(make([]byte, 1<<16), math.MaxInt)
	number := 0
	next := func() bool {
		number++
		return ctx.Err() == nil && lines.Scan()
	}
	f := attempt(func() {
		isHeader := next() && slices.Contains([]string{header, oldHeader}, strings.TrimPrefix(lines.Text(), `"`))
		require(isHeader, `the first line is not "`+header+`"`)
		for more := true; more; more = c.step() {
			c.line = line{}
			require(next(), `the proof stops short of its "end"`)
			c.line.rest = lines.Bytes()
		}
		require(len(c.result.Refuted) > 0, "the proof refutes no check")
		require(!next(), `the proof goes on after its "end"`)
		c.script.advanceTo(math.MaxInt)
	})
	if err := cmp.Or(context.Cause(ctx), lines.Err(), c.script.scanner.Err()); err != nil {
		return Result{}, err
	}
	if f != nil {
		return Result{Omitted: c.script.omissions}, &Rejection{number, c.line.subject() + f.reason}
	}
	c.result.Checks, c.result.Omitted = c.script.checks, c.script.omissions
	return c.result, nil
}

// step checks one line, and reports whether more are due.
func (c *checker) step() (more bool) {
	l := &c.line
	word := l.word()
	switch string(word) {
	case "t":
		c.define()
	case "c":
		c.derive()
	case "check":
		check := l.natural(l.word())
		require(len(c.hypotheses) == 0, "a hypothesis is still open")
		require(check > c.script.checks, "the checks are out of order")
		require(c.script.advanceTo(check), "the problem has no such check")
		if omission := cmp.Or(c.script.lost, c.script.failed); omission != nil {
			fail("the problem does not say what check %d asks (%v)", check, omission)
		}
	case "unsat":
		require(len(c.hypotheses) == 0, "a hypothesis is still open")
		require(len(c.premise(l.word())) == 0, "the clause is not empty")
		if _, isKnown := slices.BinarySearch(c.result.Refuted, c.script.checks); !isKnown {
			c.result.Refuted = append(c.result.Refuted, c.script.checks)
		}
	case "sooth-proof": // a long proof raises its version when it first needs to
		require(string(l.word()) == "2", "the version is not 2")
	case "end", `end"`: // get-proof puts the text in quotes
		return false
	default:
		fail("%q is no kind of line", excerpt(word))
	}
	require(len(l.word()) == 0, "the line is too long")
	return true
}

func (c *checker) derive() {
	l := &c.line
	l.kind, l.id = "clause", l.natural(l.word())
	require(l.id == len(c.clauses), "its number is not the next that is fresh")
	var buffer [16]term
	literals := buffer[:0]
	word := l.word()
	for ; len(word) > 0 && word[0] <= '9'; word = l.word() {
		literals = append(literals, c.formula(word))
	}
	derived := clause{literals: append([]term(nil), literals...)}
	c.support = nil
	switch string(word) {
	case "assume":
		c.assume(derived.literals)
	case "rup":
		c.rup(derived.literals)
	case "linear":
		c.linear(derived.literals)
	case "farkas":
		c.farkas(derived.literals)
	case "equality":
		c.equality(derived.literals)
	case "ring":
		c.ring(derived.literals)
	case "substitute":
		c.substituted(derived.literals)
	case "instance":
		c.instance(derived.literals)
	case "skolem":
		c.skolem(derived.literals)
	case "generalize":
		c.generalize(derived.literals)
	case "suppose":
		c.openHypothesis(derived.literals)
	case "discharge":
		c.discharge(derived.literals)
	case "swap":
		c.swap(derived.literals)
	default:
		fail("%q is no rule", excerpt(word))
	}
	derived.support = c.support
	c.clauses = append(c.clauses, derived)
}

func (c *checker) assume(literals []term) {
	require(len(literals) == 1, "an assumption is one formula")
	require(len(c.hypotheses) == 0, "an assertion is out of reach under a hypothesis")
	if c.support = c.script.asserted[literals[0]]; c.support == nil {
		fail("the problem does not assert this formula at check %d%s", c.script.checks, c.script.firstOmission())
	}
}

// premise returns the literals of an earlier clause, on which the step at hand then rests.
func (c *checker) premise(word []byte) []term {
	id := c.line.natural(word)
	if id == 0 || id >= len(c.clauses) {
		fail("clause %d has not been derived", id)
	}
	p := &c.clauses[id]
	if p.support != nil {
		if p.support.popped {
			fail("clause %d rests on an assertion that was popped", id)
		}
		if len(c.hypotheses) > 0 && p.support.position < len(c.script.stack) {
			fail("clause %d rests on an assertion, which is out of reach under a hypothesis", id)
		}
		if c.support == nil || p.support.position > c.support.position {
			c.support = p.support
		}
	}
	return p.literals
}

// term returns the term of a number, negated if the number is.
func (c *checker) term(word []byte) term {
	if len(word) > 1 && word[0] == '-' && word[1] != '-' {
		return c.formula(word[1:]).not()
	}
	id := c.line.natural(word)
	if id == 0 || id >= len(c.defined) {
		fail("term %d has not been defined", id)
	}
	return c.defined[id]
}

func (c *checker) formula(word []byte) term {
	t := c.term(word)
	require(c.sort(t) == boolSort, "a term is not Boolean")
	return t
}

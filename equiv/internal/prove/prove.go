// Package prove decides whether two functions are equivalent, by turns of
// sampling, induction and unrolling, each with more time in every round.
package prove

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/search"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

const (
	firstSlice        = 400 * time.Millisecond
	timePerExpression = 50 * time.Microsecond
	longProgram       = 8000 // expressions
	quickTurns        = 8    // the first of the schedule
	// Most differences in real code are found by mutation, which gets one part of the time to so many for the rest.
	searchShare = 2
	// Sampling takes so many steps before anything else, in a turn, and in all.
	firstSteps = 300_000
	turnSteps  = 10_000_000
	maxTurns   = 4
)

// A comparison is a pair of functions with what running them has shown.
type comparison struct {
	pair *pair.Pair
	*search.Searcher
}

// A Query is a question that the solver was asked.
type Query struct {
	Purpose string
	Script  string
	Result  sooth.Result
	// Needed tells an unsatisfiable query of the attempt that succeeded.
	Needed bool
	// Proof is the refutation of a needed Script, if proofs are kept.
	Proof string

	solver *sooth.Solver // until it is known whether the proof is needed
}

// Keep is what a prover keeps of its queries.
type Keep int

// What can be kept.
const (
	Nothing Keep = iota
	Scripts
	Proofs
)

// A Prover works on one pair of functions.
type Prover struct {
	*comparison
	// Method, once not empty, tells how equivalence was proved.
	Method string
	// Vacuous tells that the proof covers no input.
	Vacuous bool
	// Reason tells why there is no proof yet, and Established what there is instead.
	Reason, Established string
	// Err tells that a query or a proof could not be written.
	Err     error
	Queries []Query

	keep    Keep
	layout  symbolic.Layout
	round   int
	turns   []turn
	next    int // of the turns
	helpers map[*ir.Func]*comparison
	// The time spent on the turns, and on mutating inputs between them.
	proving, mutating time.Duration
	// What the first executions showed.
	abstracted bool // they left unchanged functions closed
	exact      bool // there is no loop or recursion to summarise
	wraps      bool // a loop changes an unsigned variable
	recursion  bool
	// How far to peel loops: to bring partners in step, once more, and until those without a partner have ended.
	aligned, peeled, unpaired map[ir.LoopSite]int
}

// New returns a prover that has tried nothing yet.
func New(p *pair.Pair, keep Keep) *Prover {
	prover := &Prover{comparison: &comparison{p, search.New(p)}, keep: keep, helpers: map[*ir.Func]*comparison{}}
	prover.layout.Relates, prover.layout.Overlaps = p.Relates(), p.Strict
	for side, footprint := range p.Footprints {
		pointers := slices.ContainsFunc(p.Funcs[side].Params, func(v *ir.Var) bool { return v.Type.Holds(ir.Pointer) })
		prover.layout.Flat = prover.layout.Flat || footprint.Untyped || p.Strict && pointers
		// What is proved of a recursive function is used for calls whose arguments may overlap.
		prover.layout.Overlaps = prover.layout.Overlaps || len(recursive(p, side)) > 0
	}
	prover.turns = prover.schedule()
	return prover
}

// Lemma tries the quickest approaches on two functions that others call, with any arguments.
func Lemma(ctx context.Context, p *pair.Pair, keep Keep) *Prover {
	prover := New(p, keep)
	for _, footprint := range p.Footprints {
		if footprint.Reads && !footprint.IsPure() {
			prover.layout.Flat, prover.layout.Overlaps = true, true
		}
	}
	prover.turns = prover.turns[:quickTurns]
	for prover.round < 2 && !prover.Done() && ctx.Err() == nil {
		prover.Step(ctx)
	}
	return prover
}

// SeparatesTypes reports whether the proof took pointers of the input to be apart by their types.
func (p *Prover) SeparatesTypes() bool { return p.layout.Flat && !p.layout.Overlaps }

// Done reports whether there is a verdict, or nothing left to try.
func (p *Prover) Done() bool {
	return p.Witness != nil || p.Err != nil || len(p.turns) == 0 || p.Method != "" && p.pair.Obstacle == ""
}

// Step gives the next approach its turn. A round gives each that remains one.
func (p *Prover) Step(ctx context.Context) {
	if p.round == 0 {
		p.glance(ctx)
		p.round++
		return
	}
	if p.layout.Flat && p.proving > searchShare*p.mutating+firstSlice {
		start := time.Now()
		p.take(ctx, searchTurn((*search.Searcher).Mutate), firstSlice)
		p.mutating += time.Since(start)
		return
	}
	defer func(start time.Time) { p.proving += time.Since(start) }(time.Now())
	proved := p.Method != ""
	if p.take(ctx, p.turns[p.next], (firstSlice+time.Duration(p.Size)*timePerExpression)<<min(2*(p.round-1), 20)) {
		p.next++
	} else {
		p.turns = slices.Delete(p.turns, p.next, p.next+1)
	}
	if !proved && p.Method != "" {
		if p.checkVacuity(ctx); p.Vacuous {
			p.proveTotally(ctx)
		}
	}
	if p.next == len(p.turns) {
		p.next, p.round = 0, p.round+1
	}
}

// glance searches briefly, before anything is proved.
func (p *Prover) glance(ctx context.Context) {
	if p.Sample(ctx, firstSteps); p.layout.Flat {
		p.Mutate(ctx, 2*firstSteps)
	}
}

// take gives an approach its turn, anew each time that the layout of memory changes.
func (p *Prover) take(ctx context.Context, t turn, slice time.Duration) (again bool) {
	for stale := true; stale; stale = stale && ctx.Err() == nil {
		limited, cancel := context.WithTimeout(ctx, slice)
		a := p.newAttempt(limited, slice/4)
		a.outer = ctx
		again, stale = t(a), a.stale
		a.file(len(a.queries))
		cancel()
	}
	return again
}

func (a *attempt) succeed(method string) {
	a.Method = method
	for i := range a.queries {
		q := &a.queries[i]
		if q.Needed = q.Result == sooth.Unsat; !q.Needed || a.keep != Proofs {
			continue
		}
		var script, proof strings.Builder
		if err := q.solver.WriteProof(context.WithoutCancel(a.ctx), &script, &proof); err != nil {
			a.Err = fmt.Errorf("cannot write the proof that %s: %w", q.Purpose, err)
		}
		q.Script, q.Proof = script.String(), proof.String()
	}
}

func (a *attempt) record(purpose string, solver *sooth.Solver, result sooth.Result) {
	var script strings.Builder
	if err := solver.WriteScript(&script); err != nil {
		a.Err = err
	}
	q := Query{Purpose: purpose, Script: script.String(), Result: result}
	if a.keep == Proofs && result == sooth.Unsat {
		q.solver = solver
	}
	a.queries = append(a.queries, q)
}

// file moves the attempt's first n queries to the prover.
func (a *attempt) file(n int) {
	for _, q := range a.queries[:n] {
		q.solver = nil
		a.Queries = append(a.Queries, q)
	}
	a.queries = a.queries[n:]
}

// helper returns the comparison of two recursive functions that the pair calls,
// or nil if they are plainly not equivalent.
func (p *Prover) helper(ctx context.Context, funcs [2]*ir.Func) *comparison {
	if !pair.Matches(funcs[pair.Old], funcs[pair.New]) {
		return nil
	}
	c := p.helpers[funcs[pair.Old]]
	if c == nil {
		both := pair.Make(p.pair.Programs, funcs, p.pair.Options)
		c = &comparison{both, search.New(both)}
		c.Sample(ctx, firstSteps)
		p.helpers[funcs[pair.Old]] = c
	}
	if c.Witness != nil || c.pair.Obstacle != "" {
		return nil
	}
	return c
}

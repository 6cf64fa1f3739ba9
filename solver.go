package sooth

import (
	"fmt"
	"io"
	"iter"
	"maps"
	"runtime/debug"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/linearize"
	"github.com/sooth-smt/sooth/internal/smt/pipeline"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/syntax/printer"
)

// Options tune a [Solver]. The zero value gives the defaults.
type Options struct {
	// Seed determines the random choices. The same calls with the same seed
	// give the same run.
	Seed uint64
	// CheckModels makes a check evaluate the assertions and assumptions in the
	// model, with code that shares no logic with the search, before it answers
	// Sat.
	CheckModels bool
	// MemoryLimit, if positive, makes a check give up when the live heap of
	// the whole process passes so many bytes.
	MemoryLimit int64
	// Proofs makes a check keep what [Solver.WriteProof] needs. It then runs on
	// one thread, and without the techniques that cannot justify themselves.
	Proofs bool
	// Threads, if above 1, lets a check that is not over at once run so many
	// different searches, at most 256, each with its own copy of the problem.
	// Which model or core is found then varies from run to run, and
	// [Solver.Statistics] counts the first search only.
	Threads int
	// PatternsOnly makes a check instantiate quantifiers only where their
	// patterns match. It then soon answers Unknown where it cannot answer Unsat.
	PatternsOnly bool
	// CheckInterpolants makes [Solver.Interpolate] hold its results to their
	// definition, with one more search for each part.
	CheckInterpolants bool
}

// A Solver makes terms, holds a stack of assertions and decides them. The zero
// Solver is ready for use. It must not be copied.
type Solver struct {
	// Options may be changed between calls.
	Options Options

	terms        *term.Table
	regions      []*region
	declared     []term.Func
	sortParams   map[term.Sort][]term.Sort
	firstElement int // no Element has a lower index; 0 if there is none
	scratch      []term.ID
	walk         walk
	binder       term.Walk

	env    run.Env
	seed   uint64
	hooks  search.Hooks
	engine *pipeline.Solver
	broken error // set for good once the engine has panicked

	assertions []term.ID
	equations  linearize.Equations // among them
	named      []namedAssertion
	refusal    error
	scopes     []scope
	// onceAssumed has the assumptions of the checks that kept a proof. A later proof may pass through their terms.
	onceAssumed []term.ID

	// What the last check found, until the stack changes.
	model     *Model
	candidate *Model
	core      *coreState
	// probing is set while the engine has a scope on top of the user's, with
	// the constraints of an enumeration or an optimisation.
	probing bool
	// isRefuter is set if the solver repeats the check of another, for a proof.
	isRefuter    bool
	isLinearized bool // the engine has been given other formulas than those that a proof has to start from
}

// A namedAssertion reaches the engine as an assumption of every check.
type namedAssertion struct {
	name     string
	position int // in Solver.assertions
}

// A scope records what Pop restores.
type scope struct {
	assertions, named, onceAssumed, regions int
	refusal                                 error
}

// New returns a solver with no assertions and the default options.
func New() *Solver { return new(Solver) }

func (s *Solver) init() {
	if s.terms == nil {
		s.allocate()
	}
}

func (s *Solver) allocate() {
	s.terms = term.NewTable()
	s.regions = []*region{{solver: s}}
	s.scratch = make([]term.ID, 0, 16)
	s.engine = pipeline.New(s.terms, &s.env)
}

// drive runs a step of the engine. A panic there is a fault of ours, which
// must neither end the caller's program nor let a later answer be trusted.
func (s *Solver) drive(step func()) {
	if s.broken != nil {
		return
	}
	defer func() {
		if cause := recover(); cause != nil {
			s.broken = fmt.Errorf("%w: %v", ErrInternal, cause)
			if run.SelfChecks {
				s.broken = fmt.Errorf("%w\n%s", s.broken, debug.Stack())
			}
		}
	}()
	step()
}

// forget drops what the last check found, before the stack changes.
func (s *Solver) forget() {
	s.init()
	s.model, s.candidate, s.core = nil, nil, nil
	if s.probing {
		s.probing = false
		s.drive(func() { s.engine.Pop() })
	}
}

// Assert adds a formula to the innermost scope. If it returns an error, the
// formula counts as refused: see [Solver.Refuse].
func (s *Solver) Assert(formula Term) error {
	if err := s.record(formula); err != nil {
		return err
	}
	s.drive(func() { s.engine.Assert(s.linear(formula.id)) })
	return nil
}

// AssertNamed is like [Solver.Assert], and lets a [Core] cite the formula by
// name. Such assertions are slower to decide.
func (s *Solver) AssertNamed(name string, formula Term) error {
	if err := s.record(formula); err != nil {
		return err
	}
	s.named = append(s.named, namedAssertion{name, len(s.assertions) - 1})
	return nil
}

func (s *Solver) record(formula Term) error {
	if err := s.acceptFormula(formula, "the assertion"); err != nil {
		s.Refuse(err)
		return err
	}
	s.forget()
	s.assertions = append(s.assertions, formula.id)
	return nil
}

// Refuse records that an assertion was left out, for example one that
// could not be read. Until the innermost scope is closed, a check that would answer
// Sat answers Unknown, with an error that wraps [ErrIncomplete] and reason.
func (s *Solver) Refuse(reason error) {
	s.forget()
	if s.refusal != nil {
		return
	}
	s.refusal = fmt.Errorf("%w: an assertion was refused", ErrIncomplete)
	if reason != nil {
		s.refusal = fmt.Errorf("%w: %w", s.refusal, reason)
	}
}

// Assertions returns the assertions of all open scopes, as they were given.
func (s *Solver) Assertions() []Term { return s.termsOf(s.assertions) }

// Push opens a scope.
func (s *Solver) Push() {
	s.forget()
	s.drive(s.engine.Push)
	s.scopes = append(s.scopes, scope{len(s.assertions), len(s.named), len(s.onceAssumed), len(s.regions), s.refusal})
	s.regions = append(s.regions, &region{solver: s, start: s.terms.Mark()})
}

// Pop closes the innermost scope and withdraws its assertions. Terms, sorts
// and functions made in it stay valid.
func (s *Solver) Pop() error { return s.pop(false) }

// Discard is like [Solver.Pop], and also frees the terms, sorts and functions
// first made in the scope, so that a long run of scopes holds steady memory.
// Using one of them afterwards gives [ErrStale].
func (s *Solver) Discard() error { return s.pop(true) }

func (s *Solver) pop(release bool) error {
	if len(s.scopes) == 0 {
		return ErrNoScope
	}
	s.forget()
	var inUse term.Mark
	s.drive(func() { inUse = s.engine.Pop() })
	top := s.scopes[len(s.scopes)-1]
	s.scopes = s.scopes[:len(s.scopes)-1]
	s.assertions, s.named, s.refusal = s.assertions[:top.assertions], s.named[:top.named], top.refusal
	s.onceAssumed = s.onceAssumed[:top.onceAssumed]
	s.equations.Truncate(top.assertions)
	if release || s.regions[top.regions].start == s.terms.Mark() {
		s.release(top.regions, inUse)
	}
	return nil
}

// ResetAssertions closes all scopes and withdraws every assertion. Terms,
// sorts and functions stay valid.
func (s *Solver) ResetAssertions() {
	for len(s.scopes) > 0 {
		_ = s.Pop() // a scope is open
	}
	s.forget()
	s.assertions, s.named, s.onceAssumed, s.refusal = nil, nil, nil, nil
	s.equations.Truncate(0)
	s.engine = pipeline.New(s.terms, &s.env)
}

// Depth returns the number of open scopes.
func (s *Solver) Depth() int { return len(s.scopes) }

// Statistics yields counters of the work done since the solver was made, such
// as "conflicts", in a fixed order. Later versions may count other things.
func (s *Solver) Statistics() iter.Seq2[string, int64] { return s.env.Stats.All() }

// Instances returns how many instances the checks have made of the quantifiers
// of each name in [Hints]. A count far above the others points to a matching loop.
func (s *Solver) Instances() map[string]int64 { return maps.Clone(s.env.Stats.InstancesOf) }

// Instrument is for Sooth's own commands, which observe or divide the searches.
func (s *Solver) Instrument(hooks search.Hooks) { s.hooks = hooks }

// WriteScript writes an SMT-LIB script that declares what the assertions use,
// makes them in their scopes and ends with check-sat. Names are altered as by
// [Term.String].
func (s *Solver) WriteScript(w io.Writer) error {
	s.init()
	script := printer.Script{Assertions: s.assertions, Names: map[int]string{}, Refused: s.refusal != nil || slices.ContainsFunc(s.assertions, s.isOpaque)}
	for _, named := range s.named {
		script.Names[named.position] = named.name
	}
	for _, scope := range s.scopes {
		script.Pushes = append(script.Pushes, scope.assertions)
	}
	_, err := io.WriteString(w, s.printer().Script(script))
	return err
}

func (s *Solver) printer() *printer.Printer { return printer.New(s.terms, s.sortParams) }

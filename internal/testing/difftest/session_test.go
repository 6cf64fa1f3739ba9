package difftest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/testing/randsmt"
)

// The kinds of failure. Shrinking keeps the kind.
var (
	errWrongUnsat = errors.New("unsat, but the core is satisfiable")
	errWrongSat   = errors.New("sat, but a peer says unsat")
	errWrongModel = errors.New("z3 refutes the model")
	errWrongProof = errors.New("unsat, but with no proof that verifies")
	errLivelock   = errors.New("final checks follow one another with no progress")
	errUndecided  = errors.New("out of time")
)

func sameKind(a, b error) bool {
	for _, kind := range []error{errWrongUnsat, errWrongSat, errWrongModel, errWrongProof, errLivelock, errUndecided, sooth.ErrInternal, sooth.ErrIncomplete} {
		if errors.Is(a, kind) != errors.Is(b, kind) {
			return false
		}
	}
	return a != nil && b != nil
}

// A trial runs scripts in ways that follow from a seed, and counts the outcomes.
type trial struct {
	z3        *peer
	seed      uint64
	limit     time.Duration
	tally     *tally
	mayGiveUp bool
	asText    bool // the answers are confirmed at the end, by a proof of the script
}

type tally struct{ scripts, sat, unsat, confirmed, proved, undecided, unknown, conflicts, restarts int64 }

// A session is a script under way. It stops at its first failure.
type session struct {
	trial
	*builder
	script randsmt.Script
	stack  randsmt.Script // the assertions and pushes in force
	// unchecked leaves unsat answers as they are, for a caller that confirms
	// a stronger one.
	unchecked bool
	failure   error
}

func (t trial) newSession() *session {
	t.tally.scripts++
	options := sooth.Options{Seed: t.seed % 4, CheckModels: true, Proofs: t.seed%5 == 3, PatternsOnly: t.seed%9 == 8}
	if t.seed%5 == 4 {
		options.Threads = 2 + int(t.seed%2)
	}
	return &session{trial: t, builder: newBuilder(options)}
}

// play runs a script and reports whether it ended with unsat.
func (s *session) play(script randsmt.Script) (unsat bool) {
	for _, command := range script {
		unsat = s.run(command)
	}
	s.finish()
	return unsat
}

func (s *session) finish() {
	if s.count(); s.asText && s.failure == nil {
		s.failure = s.confirmScript()
	}
}

func (s *session) count() {
	for name, value := range s.solver.Statistics() {
		switch name {
		case "conflicts":
			s.tally.conflicts += value
		case "restarts":
			s.tally.restarts += value
		}
	}
}

func (s *session) run(command randsmt.Command) (unsat bool) {
	if s.failure != nil {
		return false
	}
	s.script = append(s.script, command)
	switch command.Verb {
	case randsmt.Assert:
		s.failure = s.solver.Assert(s.term(command.Formulas[0]))
	case randsmt.AssertNamed:
		s.failure = s.solver.AssertNamed(strconv.Itoa(len(s.stack)), s.term(command.Formulas[0]))
	case randsmt.Push:
		s.solver.Push()
	case randsmt.Pop:
		s.failure = s.pop()
		return false
	case randsmt.Check:
		unsat, s.failure = s.check(command.Formulas)
		return unsat
	}
	s.stack = append(s.stack, command)
	return false
}

func (s *session) pop() error {
	for s.stack[len(s.stack)-1].Verb != randsmt.Push {
		s.stack = s.stack[:len(s.stack)-1]
	}
	s.stack = s.stack[:len(s.stack)-1]
	if s.seed%3 == 0 {
		return s.solver.Pop()
	}
	return s.discard()
}

func (s *session) check(assumptions []*randsmt.Expr) (unsat bool, err error) {
	assumed := s.terms(assumptions)
	if s.seed%11 == 10 {
		// An interrupted check must leave the solver sound.
		ctx, cancel := context.WithTimeout(context.Background(), time.Duration(len(s.script)%16+1)*20*time.Microsecond)
		_, _ = s.solver.Check(ctx, assumed...)
		cancel()
	}
	ctx, cancel := context.WithTimeoutCause(context.Background(), s.limit, errUndecided)
	defer cancel()
	switch result, err := s.solver.Check(ctx, assumed...); {
	case s.mayGiveUp && errors.Is(err, sooth.ErrIncomplete):
		s.tally.unknown++
		return false, nil
	case result == sooth.Unknown && s.isLivelocked():
		return false, errLivelock
	case result == sooth.Unknown:
		return false, err
	case result == sooth.Sat:
		s.tally.sat++
		return false, s.confirmModel(assumptions)
	case s.asText:
		s.tally.unsat++
		return true, nil
	case s.unchecked:
		s.tally.unsat++
		return true, s.confirmProof(ctx)
	}
	s.tally.unsat++
	core, err := s.solver.Core()
	if s.seed%7 == 6 && len(core.Names) < 20 {
		if core, err = s.solver.MinimalCore(ctx); s.mayGiveUp && errors.Is(err, sooth.ErrIncomplete) {
			core, err = s.solver.Core()
		}
	}
	if err != nil {
		return true, err
	}
	return true, cmp.Or(s.confirmUnsat(ctx, s.members(core, assumptions)), s.confirmProof(ctx))
}

// isLivelocked tells a search that is stuck from one that is slow.
func (s *session) isLivelocked() bool {
	counts := maps.Collect(s.solver.Statistics())
	return counts["final-checks"] > counts["propagations"]+counts["conflicts"]+500
}

// members returns the formulas that a core says are unsatisfiable together.
func (s *session) members(core sooth.Core, assumptions []*randsmt.Expr) (formulas []*randsmt.Expr) {
	for i, command := range s.stack {
		if command.Verb == randsmt.Assert || slices.Contains(core.Names, strconv.Itoa(i)) {
			formulas = append(formulas, command.Formulas...)
		}
	}
	for _, assumption := range assumptions {
		if slices.Contains(core.Assumptions, s.term(assumption)) {
			formulas = append(formulas, assumption)
		}
	}
	return formulas
}

func (s *session) confirmUnsat(ctx context.Context, formulas []*randsmt.Expr) error {
	switch query := randsmt.Query(formulas...).String(); s.z3.ask(query) {
	case "unsat":
		s.tally.confirmed++
		return nil
	case "sat":
		if !s.z3.retractsSat(query) {
			return fmt.Errorf("%w, says z3", errWrongUnsat)
		}
	default:
		switch askCVC5(query) {
		case "unsat":
			s.tally.confirmed++
			return nil
		case "sat":
			return fmt.Errorf("%w, says cvc5", errWrongUnsat)
		}
	}
	// A second opinion: the same formulas, assumed in the opposite order.
	fresh := newBuilder(sooth.Options{Seed: s.seed + 1, CheckModels: true})
	slices.Reverse(formulas)
	result, err := fresh.solver.Check(ctx, fresh.terms(formulas)...)
	if result == sooth.Sat {
		return fmt.Errorf("%w, says a fresh solver", errWrongUnsat)
	}
	if s.mayGiveUp && errors.Is(err, sooth.ErrIncomplete) {
		return nil
	}
	return err
}

var elementName = regexp.MustCompile(`@[UV]_\d+`)

// confirmModel has z3 read some of the models, which the solver's own
// evaluator has all accepted. With quantifiers that rests on a search, so z3 decides those problems too.
func (s *session) confirmModel(assumptions []*randsmt.Expr) error {
	if s.z3 == nil || s.seed%13 != 1 && !s.mayGiveUp {
		return nil
	}
	model, err := s.solver.Model()
	if err != nil {
		return err
	}
	formulas := slices.Clone(assumptions)
	for _, command := range s.stack {
		formulas = append(formulas, command.Formulas...)
	}
	query := randsmt.Query(formulas...)
	// z3 takes the index sort of a constant array for infinite, which a declared sort need not be.
	if strings.Contains(query.String(), "(as const (Array U") {
		return nil
	}
	if s.mayGiveUp {
		switch answer := s.z3.ask(query.String()); {
		case answer == "unsat":
			return fmt.Errorf("%w: z3\n%v", errWrongSat, model)
		case answer != "sat" && askCVC5(query.String()) == "unsat":
			return fmt.Errorf("%w: cvc5\n%v", errWrongSat, model)
		}
	}
	// The definitions come without their datatypes, and without the sizes of the sorts that a quantifier needs.
	if s.seed%13 != 1 || s.sorts["D"].Err() == nil || s.mayGiveUp && s.sorts["U"].Err() == nil {
		return nil
	}
	// z3 is slow to expand large definitions.
	if text := withModel(query, model.String()); len(text) < 6000 && s.z3.ask(text) == "unsat" {
		return fmt.Errorf("%w\n%v", errWrongModel, model)
	}
	return nil
}

// withModel returns the text of a query with definitions for its declarations.
func withModel(query randsmt.Script, definitions string) string {
	var text strings.Builder
	names := slices.Compact(slices.Sorted(slices.Values(elementName.FindAllString(definitions, -1))))
	for _, sort := range []string{"U", "V"} {
		fmt.Fprintf(&text, "(declare-sort %s 0)\n", sort)
		elements := ""
		for _, name := range names {
			if name[1:2] == sort {
				fmt.Fprintf(&text, "(declare-const %s %s)\n", name, sort)
				elements += " " + name
			}
		}
		if strings.Count(elements, " ") > 1 {
			fmt.Fprintf(&text, "(assert (distinct%s))\n", elements)
		}
	}
	return text.String() + definitions + strings.TrimPrefix(query.String(), query.Declarations())
}

package sooth

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/syntax/printer"
)

// WriteProof follows a check that answered Unsat. It writes the assertions and
// that check's assumptions as an SMT-LIB script to problem, and their
// refutation to refutation. The command "sooth verify" checks the two.
//
// Unless the check ran with [Options.Proofs], it is run again.
func (s *Solver) WriteProof(ctx context.Context, problem, refutation io.Writer) error {
	if s.core == nil {
		return ErrNoProof
	}
	names := s.printer()
	script := names.Script(printer.Script{Assertions: slices.Concat(s.assertions, s.core.assumed[len(s.named):]), Mentioned: s.onceAssumed})
	if _, err := io.WriteString(problem, script); err != nil {
		return err
	}
	p := NewProof(refutation)
	spelling := proof.Names{
		Func: names.FuncName,
		Sort: func(sort term.Sort) (string, []term.Sort) { return names.SortName(sort), s.sortParams[sort] },
	}
	if err := p.add(ctx, s, 1, spelling); err != nil {
		return err
	}
	return p.Close()
}

// A Proof is a text that refutes some of the checks of an SMT-LIB script. It is
// for a program that runs such a script, and that gives each sort and function
// the name that it has there. Others use [Solver.WriteProof].
type Proof struct {
	writer *proof.Writer
	last   int // the check that was last refuted
}

// NewProof starts a proof. It is written to w as it grows, and is whole once it is closed.
func NewProof(w io.Writer) *Proof { return &Proof{writer: proof.NewWriter(w)} }

// Add refutes the solver's last check, which has to have answered Unsat. The
// number says which of the script's checks that was, counting from 1, and has
// to rise from call to call. If writing fails or is cut short, so does Close.
//
// Unless the check ran with [Options.Proofs], it is run again.
func (p *Proof) Add(ctx context.Context, s *Solver, check int) error {
	return p.add(ctx, s, check, proof.Names{
		Func: func(f term.Func) string { return s.terms.Signature(f).Name },
		Sort: func(sort term.Sort) (string, []term.Sort) { return s.terms.SortName(sort), s.sortParams[sort] },
	})
}

func (p *Proof) add(ctx context.Context, s *Solver, check int, names proof.Names) error {
	switch {
	case s.core == nil:
		return ErrNoProof
	case check <= p.last:
		return fmt.Errorf("the number of the check is %d, expected one above %d", check, p.last)
	}
	ctx, finish, err := s.limited(ctx)
	if err != nil {
		return err
	}
	defer finish()
	refuter, err := s.refuter(ctx)
	if err != nil {
		return err
	}
	p.last = check
	refuter.drive(func() { err = p.writer.Refute(ctx, check, refuter.engine.Refutation(refuter.core.assumed), names) })
	if refuter.broken != nil {
		return refuter.broken
	} else if errors.Is(err, proof.ErrUnjustified) {
		return fmt.Errorf("%w: %w", ErrInternal, err)
	}
	return err
}

// Close ends the proof. It returns [ErrNoProof], and writes nothing, if nothing was added.
func (p *Proof) Close() error {
	if p.last == 0 {
		return ErrNoProof
	}
	return p.writer.Close()
}

// refuter returns a solver whose engine has the refutation of s's last check.
func (s *Solver) refuter(ctx context.Context) (*Solver, error) {
	formulas := slices.Concat(s.assertions, s.core.assumed)
	var walk term.Walk
	obstacle := s.obstacleToProof(&walk, formulas...)
	if s.core.isLogged && obstacle == nil {
		return s, nil
	}
	if err := s.obstacleToProof(&walk, s.core.assumed[len(s.named):]...); err != nil { // the checker cannot read such a check
		return nil, err
	}
	again := &Solver{Options: s.Options, terms: s.terms, isRefuter: true}
	again.Options.CheckModels = false
	again.ResetAssertions()
	for _, formula := range formulas {
		if s.obstacleToProof(&walk, formula) == nil {
			again.engine.Assert(formula)
		}
	}
	result, err := again.conclude(ctx, nil)
	switch {
	case obstacle != nil && (result == Sat || errors.Is(err, ErrIncomplete)):
		err = obstacle
	case result == Sat:
		err = fmt.Errorf("%w: the check answered sat when it was run again", ErrInternal)
	case errors.Is(err, ErrIncomplete):
		err = fmt.Errorf("%w: %w", ErrNoProof, err)
	}
	return again, err
}

// isLogging reports whether a check is to keep what a proof needs.
func (s *Solver) isLogging() bool {
	return s.isRefuter || s.Options.Proofs && !s.isLinearized
}

// obstacleToProof reports formulas of which a proof cannot speak.
func (s *Solver) obstacleToProof(walk *term.Walk, formulas ...term.ID) error {
	isOpaqueCall := func(x term.ID) bool {
		return s.terms.Kind(x) == term.App && s.terms.Signature(s.terms.Func(x)).IsOpaque
	}
	if slices.ContainsFunc(formulas, s.isOpaque) && slices.ContainsFunc(walk.Order(s.terms, s.isOpaque, formulas...), isOpaqueCall) {
		return fmt.Errorf("%w: %w", ErrNoProof, unsupported("a proof for a function of a theory that the solver lacks"))
	}
	return nil
}

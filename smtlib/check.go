package smtlib

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// An outcome is what the last check found, until the assertions change.
type outcome struct {
	checked     bool
	number      int // among the checks of the session
	result      sooth.Result
	reason      error                 // for unknown
	elements    map[string]sooth.Term // abstract values that were printed
	optima      []sooth.Optimum
	front       front
	unprovable  string // what the assumptions have that no proof can speak of
	assumptions []assumption
	// assumedInCore is set after z3's (check-sat a b), whose users expect the
	// assumptions from get-unsat-core.
	assumedInCore bool
}

type assumption struct {
	term sooth.Term
	text string
}

func (in *Interpreter) checkSat() {
	assumptions := in.assumptions()
	in.decide(assumptions, in.timeout)
	in.last.assumedInCore = len(assumptions) > 0
}

func (in *Interpreter) checkSatAssuming() {
	in.expect(scan.Open, "a list of assumptions")
	assumptions := in.assumptions()
	in.close()
	in.decide(assumptions, in.timeout)
}

// checkSatAssumingModel is Yices' command that assumes a value for each of some constants.
func (in *Interpreter) checkSatAssumingModel() {
	var assumptions []assumption
	for in.expect(scan.Open, "a list of constants"); in.more(); {
		term, text := in.termAsWritten()
		assumptions = append(assumptions, assumption{term, text})
	}
	in.expect(scan.Open, "a list of values")
	for i, constant := range assumptions {
		in.scanner.Next()
		at := in.scanner.Position()
		value, text := in.termAsWritten()
		assumptions[i] = assumption{in.valid(in.solver.Eq(constant.term, value), at), list([]string{"=", constant.text, text})}
	}
	in.close()
	in.close()
	in.unprovable = "check-sat-assuming-model"
	in.decide(assumptions, in.timeout)
}

// checkSatUsing ignores z3's tactic, but for the time that try-for allows.
func (in *Interpreter) checkSatUsing() {
	s, timeout := in.scanner, in.timeout
	if s.Next() == scan.Open && in.names.Text(in.symbol("a tactic")) == "try-for" {
		s.Next()
		in.skipValue()
		s.Next()
		timeout = milliseconds(uint64(in.count("a number of milliseconds")))
	}
	if !s.SkipTo(0) {
		in.failExpecting(aClosing)
	}
	in.decide(nil, timeout)
}

// assumptions reads formulas up to a closing parenthesis.
func (in *Interpreter) assumptions() (list []assumption) {
	for in.more() {
		at := in.scanner.Position()
		term, text := in.termAsWritten()
		term = in.converted(term, sooth.BoolSort(), "an assumption", at)
		list = append(list, assumption{term, text})
	}
	return list
}

func (in *Interpreter) termAsWritten() (sooth.Term, string) {
	in.scanner.Keep()
	term := in.term()
	return term, in.scanner.Kept()
}

func (in *Interpreter) decide(assumptions []assumption, timeout time.Duration) {
	in.assertLambdas()
	terms := make([]sooth.Term, len(assumptions))
	for i, a := range assumptions {
		terms[i] = a.term
	}
	last := outcome{checked: true, assumptions: assumptions, unprovable: in.unprovable}
	in.search(timeout, func(ctx context.Context) {
		if len(in.goals) == 0 {
			last.result, last.reason = in.solver.Check(ctx, terms...)
		} else {
			in.optimize(ctx, terms, &last)
		}
	})
	in.conclude(last)
}

func (in *Interpreter) conclude(last outcome) {
	last.number = in.checks
	in.last, in.expanding = last, 0
	if last.reason != nil && in.endsWithTimeout() {
		return
	}
	if in.reply(last.result.String()); last.result == sooth.Unsat {
		in.addToProof()
	}
	isFault := errors.Is(last.reason, sooth.ErrInternal)
	if isFault && in.firstError == nil {
		in.firstError = in.errorAt(in.command, last.reason)
	}
	if isFault || errors.Is(last.reason, sooth.ErrMemoryLimit) || last.reason != nil && in.settings.verbosity > 0 {
		fmt.Fprintln(in.diagnostic, "; unknown:", quoteMessage(last.reason.Error()))
	}
	if in.settings.dumpModels && last.result == sooth.Sat {
		in.printModel(in.model())
	}
}

// endsWithTimeout reports whether z3 would now say timeout and stop.
func (in *Interpreter) endsWithTimeout() bool {
	return in.options.LikeZ3 && errors.Is(in.ctx.Err(), context.DeadlineExceeded)
}

func (in *Interpreter) search(timeout time.Duration, run func(context.Context)) {
	ctx := in.ctx
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	if in.options.Supervise == nil {
		run(ctx)
	} else {
		in.options.Supervise(ctx, run)
	}
}

// reasonUnknown uses the standard's two words where they fit, and else z3's.
func reasonUnknown(reason error) string {
	var theory search.Incomplete
	switch {
	case errors.As(reason, &theory):
		return quoteString("(incomplete " + string(theory) + ")")
	case errors.Is(reason, sooth.ErrMemoryLimit):
		return "memout"
	case errors.Is(reason, context.DeadlineExceeded):
		return "timeout"
	case errors.Is(reason, context.Canceled):
		return "interrupted"
	}
	return "incomplete"
}

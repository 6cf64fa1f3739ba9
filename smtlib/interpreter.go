// Package smtlib runs SMT-LIB 2.6 scripts and parses SMT-LIB terms.
//
// An [Interpreter] builds terms as it reads, with no syntax tree between, and
// answers each command at its closing parenthesis, so it can serve a client
// over a pipe. A command that fails is answered (error "file:line:column: ..."),
// changes nothing, and the script goes on.
package smtlib

import (
	"cmp"
	"context"
	"io"
	"strings"
	"time"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// Options are the settings that an [Interpreter] starts with, and to which
// (reset) returns. The zero value gives the defaults.
type Options struct {
	// Solver tunes the solver.
	Solver sooth.Options
	// Timeout, if positive, limits each check, which then answers unknown. It
	// also limits the expansion of definitions before it, to no less than a second.
	Timeout time.Duration
	// Settings are made as if by set-option. Unknown ones are ignored.
	Settings []Setting
	// LikeZ3 follows z3 where its clients rely on it: declarations outlive
	// reset-assertions, an unsat core also lists assumptions, a quoted symbol
	// may hold \|, and a run cut short by its context's deadline ends with the
	// reply timeout.
	LikeZ3 bool
	// Proof, if set, gets the refutation of each check that answers unsat. The
	// caller closes it.
	Proof *sooth.Proof
	// Stderr is the output channel "stderr". If nil, its text is dropped.
	Stderr io.Writer
	// OpenChannel opens a file that a script names as an output channel. If
	// nil, such a request is answered unsupported.
	OpenChannel func(name string) (io.Writer, error)
	// Supervise, if set, is called for every search, which it must run once,
	// under ctx or a context derived from it. It may show progress, or cancel
	// this search alone.
	Supervise func(ctx context.Context, search func(context.Context))
}

// A Setting is an option's name, without the colon, and its value.
type Setting struct{ Name, Value string }

// An Interpreter holds the state of an SMT-LIB session. It is for one
// goroutine at a time.
type Interpreter struct {
	parser
	options             Options
	settings            settings
	stdout              io.Writer
	regular, diagnostic io.Writer // the output channels
	line                []byte
	writeErr            error

	levels     []level
	depth      int64
	assertions []string // as written, for get-assertions
	hasLabels  bool     // an assertion was labelled while cores were off
	axioms     []axiom
	goals      []goal
	last       outcome
	checks     int // so far, with those that failed
	exhausted  exhaustion
	// isForeign is set once a logic or a declaration was beyond the solver.
	// What then looks like a mistake may be right, and counts as a refusal.
	isForeign  bool
	barsProofs string // what the script has that no proof can speak of

	command    scan.Position
	firstError *Error
	replied    bool
	exited     bool
}

// NewInterpreter returns an interpreter that writes each reply to out with one
// call of Write.
func NewInterpreter(out io.Writer, options Options) *Interpreter {
	in := &Interpreter{options: options, stdout: out}
	in.names, in.escapes = newNames(), options.LikeZ3
	in.start()
	return in
}

// start puts the interpreter in the standard's start mode.
func (in *Interpreter) start() {
	in.forgetTo(mark{names: len(builtins)})
	in.solver = &sooth.Solver{Options: in.options.Solver}
	in.solver.Options.Proofs = in.options.Solver.Proofs || in.options.Proof != nil
	in.logic, in.regular, in.diagnostic = logic{}, in.stdout, cmp.Or(in.options.Stderr, io.Discard)
	in.levels, in.depth, in.exhausted, in.isForeign, in.axioms = nil, 0, exhaustion{}, false, nil
	in.forgetAssertions()
	in.settings, in.timeout, in.barsProofs = settings{}, in.options.Timeout, ""
	for _, setting := range in.options.Settings {
		_ = in.set(setting.Name, setting.Value) // documented as ignored
	}
}

// Solver returns the solver that the commands act on; reset and
// reset-assertions may replace it. The caller may build terms, assert and
// check, but must leave the scopes to the script.
func (in *Interpreter) Solver() *sooth.Solver { return in.solver }

// Run executes the commands of a script in UTF-8, until its end or (exit).
// The name is for error messages. A further call continues the session.
//
// If ctx ends, or reading or writing fails, Run stops and returns the cause.
// Otherwise it returns the first failed command's [*Error], or nil.
func (in *Interpreter) Run(ctx context.Context, name string, script io.Reader) error {
	in.open(ctx, name, script)
	in.firstError, in.writeErr, in.exited = nil, nil, false
	strayLine := int32(0)
	for !in.exited && in.writeErr == nil && ctx.Err() == nil && in.scanner.Next() != scan.End {
		in.command = in.scanner.Position()
		if in.scanner.Kind == scan.Open {
			in.execute()
		} else if in.command.Line != strayLine {
			strayLine = in.command.Line
			in.report(in.unexpected("a command in parentheses"))
		}
	}
	if in.endsWithTimeout() {
		in.reply("timeout")
	}
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case in.scanner.Err() != nil:
		return in.scanner.Err()
	case in.writeErr != nil:
		return in.writeErr
	case in.firstError != nil:
		return in.firstError
	}
	return nil
}

// execute runs the command that has just been opened.
func (in *Interpreter) execute() {
	before, name := in.mark(), ""
	in.replied, in.claims, in.unprovable, in.lambdas, in.hasGuessed = false, in.claims[:0], "", nil, false
	err := in.attempt(func() {
		name = in.names.Text(in.symbol("a command"))
		in.isQuerying = !constrains(name) && !declares(name) && !strings.HasPrefix(name, "check-sat")
		in.dispatch(name)
	})
	if err != nil && isPassedOver(name) {
		if reason := in.exhaustedBy(err); reason != nil {
			in.undo(before)
			err = in.attempt(func() { in.passOver(name, reason) })
		}
	}
	if err == nil {
		in.assertLambdas()
	}
	if in.unprovable != "" && err == nil && (constrains(name) || declares(name)) {
		in.barsProofs = in.unprovable
	}
	switch {
	case err != nil:
		in.abandon(name, before, err)
	case in.settings.printSuccess && !in.replied:
		in.reply("success")
	}
}

func (in *Interpreter) report(err *Error) {
	if in.firstError == nil {
		in.firstError = err
	}
	in.reply("(error " + quoteMessage(err.Error()) + ")")
}

func (in *Interpreter) reply(text string) {
	if in.replied = true; in.scanner.Escaped {
		text = withEscapes(text)
	}
	in.line = append(append(in.line[:0], text...), '\n')
	if _, err := in.regular.Write(in.line); err != nil {
		in.writeErr = err
	}
}

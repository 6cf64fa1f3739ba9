package smtlib

import (
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/heap"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// pollInterval is the work between two polls, counted in tokens.
const pollInterval = 1 << 15

// spend fails from time to time if the run is over or memory is short.
func (p *parser) spend(work int) {
	if p.untilPoll -= work; p.untilPoll < 0 {
		p.poll()
	}
}

func (p *parser) poll() {
	p.untilPoll = pollInterval
	p.check(p.scanner.Position(), context.Cause(p.ctx))
	if limit := p.solver.Options.MemoryLimit; limit > 0 && heap.Exceeds(limit) {
		p.check(p.scanner.Position(), sooth.ErrMemoryLimit)
	}
}

// A cancellableReader ends with its context, and with it any skipping of text.
type cancellableReader struct {
	ctx    context.Context
	reader io.Reader
}

func (r cancellableReader) Read(buffer []byte) (int, error) {
	if r.ctx.Err() != nil {
		return 0, context.Cause(r.ctx)
	}
	return r.reader.Read(buffer)
}

// leastExpansionTime keeps a short timeout, on a busy machine, from dropping
// definitions that later checks need.
const leastExpansionTime = time.Second

// timed does work whose cost has no proportion to its text. All such work
// between two checks gets the time of one check.
func (p *parser) timed(at scan.Position, work func(context.Context) error) {
	if p.timeout == 0 {
		p.check(at, work(p.ctx))
		return
	}
	start := time.Now()
	ctx, cancel := context.WithDeadline(p.ctx, start.Add(max(p.timeout, leastExpansionTime)-p.expanding))
	defer cancel()
	err := context.Cause(ctx)
	if err == nil {
		err = work(ctx)
	}
	if p.expanding += time.Since(start); err != nil {
		p.expanding = 0
	}
	p.check(at, err)
}

// expand is timed for the making of a term.
func (p *parser) expand(at scan.Position, build func(context.Context) sooth.Term) (t sooth.Term) {
	p.timed(at, func(ctx context.Context) error {
		t = build(ctx)
		return t.Err()
	})
	return t
}

func (p *parser) substituted(t sooth.Term, from, to []sooth.Term, at scan.Position) sooth.Term {
	return p.expand(at, func(ctx context.Context) sooth.Term { return p.solver.SubstituteContext(ctx, t, from, to) })
}

func (p *parser) simplified(t sooth.Term, at scan.Position) sooth.Term {
	return p.expand(at, func(ctx context.Context) sooth.Term { return p.solver.Simplify(ctx, t) })
}

// An exhaustion records that memory or time ran out while a command was being
// read. Until that level is popped nothing more is kept, and checks answer unknown.
type exhaustion struct {
	reason error // nil unless it has happened
	depth  int64
}

// exhaustedBy returns the limit that a failure is due to, or nil.
func (in *Interpreter) exhaustedBy(err error) error {
	switch {
	case errors.Is(err, sooth.ErrMemoryLimit):
		return sooth.ErrMemoryLimit
	case errors.Is(err, context.DeadlineExceeded) && in.ctx.Err() == nil:
		return context.DeadlineExceeded
	}
	return nil
}

func (in *Interpreter) exhaust(reason error) {
	if in.exhausted.reason == nil {
		in.exhausted = exhaustion{reason, in.depth}
	}
	if in.settings.globalDeclarations {
		in.exhausted.depth = 0 // a lost declaration would have outlived any pop
	}
	in.last = outcome{}
}

// isPassedOver tells the commands that an exhaustion drops.
func isPassedOver(command string) bool {
	return constrains(command) || declares(command) || strings.HasPrefix(command, "check-sat")
}

// passOver ends a command for which there is no memory or time.
func (in *Interpreter) passOver(command string, reason error) {
	in.exhaust(reason)
	known := in.names.Len()
	if !in.scanner.SkipTo(0) {
		in.failExpecting(aClosing)
	}
	in.names.Truncate(known)
	if strings.HasPrefix(command, "check-sat") {
		in.conclude(outcome{checked: true, reason: reason})
	}
}

package sooth

import (
	"context"
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/heap"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Substitute returns t with each from[i] replaced by to[i], all at once. It
// visits a shared subterm once, and none that is older than all of from, so a
// macro is cheap to expand if its parameters are constants made just before it.
func (s *Solver) Substitute(t Term, from, to []Term) Term {
	return s.substitute(limits{ctx: context.Background()}, t, from, to)
}

// SubstituteContext is like [Solver.Substitute], but gives up if ctx ends or
// [Options.MemoryLimit] is passed. The term is then invalid with that cause.
func (s *Solver) SubstituteContext(ctx context.Context, t Term, from, to []Term) Term {
	if ctx == nil {
		return invalid(unsupported("a nil context"))
	}
	return s.substitute(limits{ctx, s.Options.MemoryLimit}, t, from, to)
}

// limits say when a walk is to give up.
type limits struct {
	ctx    context.Context
	memory int64 // 0 for none
}

// pollInterval is the arguments that walks visit between two looks at the limits.
const pollInterval = 1 << 14

func (l limits) err() error {
	if l.memory > 0 && heap.Exceeds(l.memory) {
		return ErrMemoryLimit
	}
	return context.Cause(l.ctx)
}

func (s *Solver) substitute(l limits, t Term, from, to []Term) Term {
	if !s.owns(t.region) {
		return invalid(disown(t.region, "Term"))
	}
	if len(from) != len(to) {
		return invalid(sortErrorf("%d terms to replace, but %d replacements", len(from), len(to)))
	}
	w := &s.walk
	w.begin(s.terms)
	oldest := s.terms.Len()
	for i, old := range from {
		pair, bad := s.operands([]Term{old, to[i]})
		if pair == nil {
			return bad
		}
		if !s.convert(&pair[1], s.terms.Sort(old.id)) {
			return invalid(fmt.Errorf("%w: replacement %d is %v, expected %v", ErrSort, i+1, to[i].Sort(), old.Sort()))
		}
		w.set(old.id, pair[1])
		oldest = min(oldest, old.id.Index())
	}
	return s.rebuild(l, t.id, oldest)
}

// rebuild extends the walk's images upwards to root. Nodes before oldest stay.
func (s *Solver) rebuild(l limits, root term.ID, oldest int) Term {
	if root.Index() < oldest {
		return s.term(root)
	}
	w := &s.walk
	for w.stack = append(w.stack, root); len(w.stack) > 0; {
		top := len(w.stack) - 1
		id := w.stack[top].Positive()
		if w.seen(id) {
			w.stack = w.stack[:top]
			continue
		}
		args, images := s.terms.Args(id), s.scratch[:0]
		if w.untilPoll -= len(args); w.untilPoll < 0 {
			w.untilPoll = pollInterval
			if err := l.err(); err != nil {
				return invalid(err)
			}
		}
		for _, arg := range args {
			switch {
			case arg.Index() < oldest:
				images = append(images, arg)
			case w.seen(arg):
				images = append(images, w.image(arg))
			default:
				w.stack = append(w.stack, arg)
			}
		}
		s.scratch = images
		if slices.Equal(images, args) {
			w.set(id, id)
		} else if len(images) == len(args) {
			w.set(id, s.terms.WithArgs(id, images))
		}
	}
	return s.term(w.image(root))
}

// A walk maps terms to terms during one traversal. Starting the next costs
// nothing, since each entry is stamped with its traversal.
type walk struct {
	stamp     uint32
	entries   []walkEntry
	stack     []term.ID
	untilPoll int // carries over, so that many short walks are limited too
}

type walkEntry struct {
	stamp uint32
	image term.ID
}

func (w *walk) begin(terms *term.Table) {
	if w.stamp++; w.stamp == 0 {
		clear(w.entries)
		w.stamp = 1
	}
	if len(w.entries) < terms.Len() {
		w.entries = make([]walkEntry, 2*terms.Len())
	}
	w.stack = w.stack[:0]
}

func (w *walk) seen(id term.ID) bool { return w.entries[id.Index()].stamp == w.stamp }

func (w *walk) image(id term.ID) term.ID { return w.entries[id.Index()].image.NotIf(id.Negated()) }

func (w *walk) set(id, image term.ID) {
	w.entries[id.Index()] = walkEntry{w.stamp, image.NotIf(id.Negated())}
}

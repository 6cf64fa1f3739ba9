package engine

import (
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

// A Backlog holds literals that were true before an engine could assert them.
// They may be of a lower level than that at which it does, so a backtrack can
// retract one that stays true.
type Backlog struct {
	lits     []theory.Lit
	asserted int
}

// Add appends true literals.
func (b *Backlog) Add(lits ...theory.Lit) { b.lits = append(b.lits, lits...) }

// Pending returns the literals that are not in force.
func (b *Backlog) Pending() []theory.Lit { return b.lits[b.asserted:] }

// Advance records that so many of the pending literals are now in force.
func (b *Backlog) Advance(count int) { b.asserted += count }

// Mark returns how many literals are in force.
func (b *Backlog) Mark() int32 { return int32(b.asserted) }

// Backtrack follows the retraction of the literals from a mark on. Those that
// are still true are pending again.
func (b *Backlog) Backtrack(mark int32, values []theory.Truth) {
	still := slices.DeleteFunc(b.lits[mark:], func(l theory.Lit) bool { return values[l] != theory.True })
	b.lits, b.asserted = b.lits[:int(mark)+len(still)], int(mark)
}

package run

import (
	"context"

	"github.com/sooth-smt/sooth/theory"
)

// A Partner trades clauses with one search. It speaks only of the variables
// that existed when the search began, since later ones differ from run to run.
//
// A clause that a search offers must follow from the clauses that it began
// with, those that it took, and the theory: a technique that merely preserves
// satisfiability has to run before Join, or not at all while there is a Partner.
type Partner interface {
	// Join is called as the search begins. Searches with the same digest have
	// the same variables and clauses.
	Join(digest uint64, vars int)
	// Offer passes on a learned clause, which is valid during the call.
	Offer(lits []theory.Lit, glue int)
	// Take appends the clauses that have come for the search.
	Take(into Parcel) Parcel
}

// A Parcel is a stack of clauses, each as its literals, glue and length.
type Parcel []theory.Lit

// With returns the parcel with one more clause.
func (p Parcel) With(lits []theory.Lit, glue int) Parcel {
	return append(append(p, lits...), theory.Lit(glue), theory.Lit(len(lits)))
}

// Pop removes the last clause, which is valid until the parcel grows.
func (p *Parcel) Pop() (lits []theory.Lit, glue int) {
	end := len(*p) - 2
	start := end - int((*p)[end+1])
	lits, glue, *p = (*p)[start:end], int((*p)[end]), (*p)[:start]
	return lits, glue
}

type partnerKey struct{}

// WithPartner returns a context that gives the check under it a partner. It
// reaches the search through layers whose interface is public.
func WithPartner(ctx context.Context, partner Partner) context.Context {
	return context.WithValue(ctx, partnerKey{}, partner)
}

// PartnerIn returns the partner of a context, or nil.
func PartnerIn(ctx context.Context) Partner {
	partner, _ := ctx.Value(partnerKey{}).(Partner)
	return partner
}

// IsWatched reports whether each step of the search has to be accounted for,
// which rules out clauses and answers from elsewhere.
func (e *Env) IsWatched() bool { return e.Proving || e.Proof != nil || e.Observe != nil }

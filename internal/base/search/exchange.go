package search

import "github.com/sooth-smt/sooth/theory"

// A Peer shares clauses with one search. It speaks only of the variables
// that existed when the search began, since later ones differ from run to run.
//
// A clause that a search offers must follow from the clauses that it began
// with, those that it took, and the theory: a technique that adds clauses which
// merely preserve satisfiability has to run before Join, or not at all while
// there is a Peer.
type Peer interface {
	// Join is called as the search begins. Searches with the same digest have
	// the same variables and clauses.
	Join(digest uint64, vars int)
	// Offer passes on a learned clause, which is valid during the call.
	Offer(lits []theory.Lit, glue int)
	// Take appends the clauses that have come for the search.
	Take(into Batch) Batch
}

// A Batch is a stack of clauses, each as its literals, glue and length.
type Batch []theory.Lit

// With returns the batch with one more clause.
func (b Batch) With(lits []theory.Lit, glue int) Batch {
	return append(append(b, lits...), theory.Lit(glue), theory.Lit(len(lits)))
}

// Pop removes the last clause, which is valid until the batch grows.
func (b *Batch) Pop() (lits []theory.Lit, glue int) {
	end := len(*b) - 2
	start := end - int((*b)[end+1])
	lits, glue, *b = (*b)[start:end], int((*b)[end]), (*b)[:start]
	return lits, glue
}

package search

// Incomplete names the theory for which a search has found neither a model nor a refutation.
type Incomplete string

// The theories that may leave a search so, in z3's words.
const (
	IncompleteQuantifiers Incomplete = "quantifiers"
	IncompleteArithmetic  Incomplete = "(theory arithmetic)"
	IncompleteDatatypes   Incomplete = "(theory datatype)"
)

func (i Incomplete) Error() string { return "the search gave up on " + string(i) }

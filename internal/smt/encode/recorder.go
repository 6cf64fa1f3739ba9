package encode

import (
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// A Recorder is a search.ClauseLog that also wants to know what the variables stand
// for, and why each clause is given.
type Recorder interface {
	engine.CircuitRecorder
	Literal(x term.ID, l theory.Lit)
	Node(x term.ID, n engine.Node)
	Variable(x term.ID, u engine.Variable)
	// Dissolved says that a disjunction is merged into its parent, and has no literal.
	Dissolved(x term.ID)

	// Asserting says that the clauses to come follow from a conjunct.
	Asserting(formula term.ID)
	// Defining says that they define a term.
	Defining(x term.ID)
	// Choosing says that each has conditions under which a numeric ite is one
	// of its branches, and then a bound on the difference of the two.
	Choosing(root, branch term.ID)
	// Guarding says that they define a literal as the disjunction of such conditions.
	Guarding(root, branch term.ID, guard theory.Lit, unless []theory.Lit)
}

// premise returns a true literal for the conjunct at hand. In a proof it has to
// be one of its own, since a theory's lemma is to be valid by itself.
func (e *Encoder) premise(kind term.Kind, args []term.ID) theory.Lit {
	if e.recorder == nil {
		return e.scopeTruth()
	}
	l := e.core.NewVar().Pos()
	e.recorder.Literal(e.terms.Make(kind, term.Bool, args...), l)
	e.core.AddClause(l)
	return l
}

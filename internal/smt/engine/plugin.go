package engine

import (
	"iter"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/model"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// Theory is a theory of this module. What it reports holds in every scope.
type Theory interface {
	theory.Theory
	// Mentions reports whether the value of v has a bearing on the theory.
	Mentions(v theory.Var) bool
}

// A Plugin is a theory of terms in the E-graph. Its FinalCheck sees to its own
// literals, and CheckValues to its agreement with the others.
type Plugin interface {
	Theory
	// Register takes note of a new node whose term has the theory's features.
	Register(n Node)
	// CheckValues follows final checks that found no fault. If it has only care
	// pairs to report, it returns Consistent.
	CheckValues(values Valuation) theory.Verdict
	// Value returns the value term of a node, after a check that found no fault,
	// if the sort of the node is the theory's.
	Value(n Node, model Model) (value term.ID, isOwn bool)
}

// An Owner is a Plugin that has a kind of sort to itself. It encodes atoms and
// operators without the E-graph, so a problem has nodes only where it has
// functions or arrays. It shares those nodes whose values it decides.
//
// Its methods that encode give up once the run is stopped.
type Owner interface {
	Plugin
	Definer
	// Interprets reports whether a term with the theory's features is for the
	// Owner to encode. The E-graph sees such a term as a leaf.
	Interprets(x term.ID) bool
	// Literal encodes a formula that it interprets.
	Literal(formula term.ID) theory.Lit
	// Assert is Literal for a formula that is to be true.
	Assert(formula term.ID)
	// Has reports whether it has encoded a term.
	Has(x term.ID) bool
	// Constant returns the value term of a constant that it has encoded, in a model of the core.
	Constant(x term.ID, isTrue func(theory.Lit) bool) term.ID
	// Bits yields the literals that a term which it has encoded has for its bits, by position.
	Bits(x term.ID) iter.Seq2[int, theory.Lit]

	// EqualIf and DifferIf add lemmas that relate two shared nodes whenever l is true.
	EqualIf(l theory.Lit, a, b Node)
	DifferIf(l theory.Lit, a, b Node)
	// Aliases yields, in a final check, each class whose value an earlier class has,
	// with the first such class, by their roots.
	Aliases(yield func(root, first Node) bool)
}

// A Definer is a Plugin that encodes what it has to say of a term as soon as that has a node.
type Definer interface {
	// Define follows the making of each node of the theory's sorts, and of each conversion from one.
	Define(n Node)
}

// A Partial is a Plugin that may find no fault although it knows of no model.
// It works within a budget for each check.
type Partial interface {
	BeginCheck()
	// Doubt says what the last final check has left open, or is empty.
	Doubt() search.Incomplete
	// Deepen raises a budget that held the last search back, and reports whether it has.
	Deepen() bool
}

// An Instantiator is a Partial that goes on once the search has ended, with a model at hand.
type Instantiator interface {
	Partial
	// Complete extends the values of the ground terms to quantifiers.
	Complete(ground model.Source) model.Quantified
	// Refine adds instances that the last completion calls for, of which an evaluator is
	// given. It returns Consistent if every quantifier that it relies on is true there.
	Refine(e *model.Evaluator) theory.Verdict
}

// A SortCloser is a Plugin that may need an uninterpreted sort to be finite.
type SortCloser interface {
	// IsClosed reports, after a check that found no fault, that a sort may have
	// no element but those of the classes.
	IsClosed(sort term.Sort) bool
}

// A PluginSpec tells the combination when and how to start a theory.
type PluginSpec struct {
	Features term.Features                     // the first term with one of these calls for the theory
	Rule     Rule                              // by which most of its lemmas hold
	Owns     func(*term.Table, term.Sort) bool // nil unless the Plugin is an Owner
	Defines  func(*term.Table, term.Sort) bool // nil unless it is a Definer and no Owner
	New      func(Host) Plugin
}

// Host is what a Plugin works with.
type Host struct {
	Core     theory.Core
	Env      *run.Env
	Terms    *term.Table
	Graph    func() Equality // starts the E-graph if need be
	Nodes    Nodes
	Formulas Formulas
	Encoder  func() Encoder
}

// Nodes gives the terms of the E-graph's nodes. An equality atom has none.
type Nodes interface {
	TermOf(n Node) term.ID
	SortOf(n Node) term.Sort
}

// Formulas is the Boolean structure of a problem, as a theory sees it during a
// final check.
type Formulas interface {
	// AddLemma asserts a valid formula, built from new terms and those of nodes.
	// It is rewritten and encoded as the check ends, without a restart.
	AddLemma(formula term.ID, why Certificate)
	// IsRelevant reports whether the assertions, the assumptions or such lemmas
	// may rely on a term under the present assignment.
	IsRelevant(x term.ID) bool
	// Relevant lists those terms without their signs. It only grows during a final check.
	Relevant() []term.ID
	// AddInstance is AddLemma for a formula that nothing relies on unless Rely says
	// so. It returns the normal form.
	AddInstance(formula term.ID, why Certificate) term.ID
	// Rely makes such a normal form relevant for the rest of the final check, once it has been encoded.
	Rely(instance term.ID)
	// Normal returns the normal form that a term would have in a lemma.
	Normal(x term.ID) term.ID
	// NodeOf returns the node of a term, or NoNode.
	NodeOf(x term.ID) Node
	// Prefer has the search try a normal formula first, if the lemmas that wait give it a literal.
	Prefer(formula term.ID)
	// Truth returns the present value of a formula that has a literal.
	Truth(formula term.ID) theory.Truth
	// Form returns a numeric term over the arithmetic's variables, unless one of its leaves has none.
	Form(x term.ID) (form Form, ok bool)
	// Decide takes a formula by itself, with a small budget. It gives a model if the result is True.
	Decide(formula term.ID) (isSatisfiable theory.Truth, m model.Source)
}

// Encoder encodes for an Owner the subterms that it does not interpret.
type Encoder interface {
	// Condition returns the literal of a formula on which either value has a bearing.
	Condition(formula term.ID) theory.Lit
	// Node gives a term a node.
	Node(x term.ID) Node
	// Equate makes two terms equal in the present scope, in the E-graph.
	Equate(x, y term.ID)
	// AddClause adds a clause to the present scope. In a final check it first
	// brings back any eliminated variables, which undoes the decisions.
	AddClause(lits ...theory.Lit)
	// IsObserved reports that someone is shown the clauses, so none should be put off.
	IsObserved() bool
	// Recorder is nil unless a proof is wanted.
	Recorder() CircuitRecorder
}

// Valuation says which classes of the E-graph are to get the same value,
// although they are not known to be equal.
type Valuation interface {
	// Representative returns the same node for all nodes of the same value.
	Representative(n Node) Node
	// Number returns the present value of a form.
	Number(form Form) num.Delta
	// AddCarePair reports two nodes of the same value that the search must either
	// merge or set apart.
	AddCarePair(a, b Node)
	// AreOffsets reports that two nodes differ by a constant other than zero.
	AreOffsets(a, b Node) bool
	// AppendClashes appends literals that do not hold of the present values. While
	// all are false, a node differs from some others, which now have other values.
	AppendClashes(out []theory.Lit, n Node, others []Node) []theory.Lit
}

// Lazy has the methods of a Theory that does nothing before a final check.
type Lazy struct{}

// Propagate finds no conflict.
func (Lazy) Propagate([]theory.Lit) bool { return true }

// FinalCheck leaves the work to CheckValues.
func (Lazy) FinalCheck() theory.Verdict { return theory.Consistent }

// Explain is never called, since nothing is implied.
func (Lazy) Explain(_ theory.Lit, _ theory.Reason, out []theory.Lit) []theory.Lit { return out }

// Phase leaves the choice to the core.
func (Lazy) Phase(theory.Var) theory.Truth { return theory.Unassigned }

// NewLevel has nothing to record.
func (Lazy) NewLevel() {}

// Backtrack has nothing to undo.
func (Lazy) Backtrack(int) {}

// Mentions is false: the atoms are those of the E-graph.
func (Lazy) Mentions(theory.Var) bool { return false }

package engine

import (
	"github.com/sooth-smt/sooth/internal/base/run"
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

// A MergeListener is a Plugin that hears of each merge of classes made after it
// was, before the literals that led to it. It returns false after a conflict.
type MergeListener interface {
	Merged(m Merge) bool
}

// A SortCloser is a Plugin that may need an uninterpreted sort to be finite.
type SortCloser interface {
	// IsClosed reports, after a check that found no fault, that a sort may have
	// no element but those of the classes.
	IsClosed(sort term.Sort) bool
}

// A PluginSpec tells the combination when and how to start a theory.
type PluginSpec struct {
	Features term.Features // the first term with one of these calls for the theory
	Rule     Rule          // by which most of its lemmas hold
	New      func(Host) Plugin
}

// Host is what a Plugin works with.
type Host struct {
	Core     theory.Core
	Env      *run.Env
	Terms    *term.Table
	Graph    Equality
	Nodes    Nodes
	Formulas Formulas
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
}

// Valuation says which classes of the E-graph are to get the same value,
// although they are not known to be equal.
type Valuation interface {
	// Representative returns the same node for all nodes of the same value.
	Representative(n Node) Node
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

package encode

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// NodeOf returns the node of a term, or NoNode.
func (e *Encoder) NodeOf(x term.ID) engine.Node { return e.nodes[x&1].Get(x) }

func (e *Encoder) node(root term.ID) engine.Node {
	if n := e.NodeOf(root); n != engine.NoNode {
		return n
	}
	for e.stack = append(e.stack, root); len(e.stack) > 0; {
		x, height := e.stack[len(e.stack)-1], len(e.stack)
		if e.NodeOf(x) != engine.NoNode {
			flat.Pop(&e.stack)
			continue
		}
		f := engine.SymbolOf(e.terms, x)
		if f == engine.LeafSymbol {
			e.setNode(x, f, e.newLeaf(x))
			continue
		}
		e.args = e.args[:0]
		for _, arg := range e.terms.Args(x) {
			if e.args = append(e.args, e.NodeOf(arg)); e.NodeOf(arg) == engine.NoNode {
				e.stack = append(e.stack, arg)
			}
		}
		if len(e.stack) == height {
			e.setNode(x, f, e.theories.NewNode(x, f, e.args...))
		}
	}
	return e.NodeOf(root)
}

// isFree reports that a term needs no definition: it is a constant, or stands for a Skolem constant.
func (e *Encoder) isFree(x term.ID) bool {
	return len(e.terms.Args(x)) == 0 || e.terms.Kind(x) == term.Diff
}

func (e *Encoder) newLeaf(x term.ID) engine.Node {
	if e.terms.Sort(x) == term.Bool || !e.isFree(x) && e.theories.Interpreter(x) == nil {
		e.schedule(x, asNode)
	}
	return e.theories.NewNode(x, engine.LeafSymbol)
}

func (e *Encoder) setNode(x term.ID, f engine.Symbol, n engine.Node) {
	e.nodes[x&1].Set(x, n)
	if e.recorder != nil {
		e.recorder.Node(x, n)
	}
	if e.variables.Get(x) >= 0 {
		e.share(x)
	}
	if e.theories.Definer(e.terms.Sort(x)) != nil {
		e.schedule(x, asOwnedNode)
	} else if f == engine.ToIntSymbol || f.IsNonlinear() {
		e.schedule(x, asNode)
	}
}

func (e *Encoder) defineNode(x term.ID) {
	n, graph := e.NodeOf(x), e.theories.Equality()
	switch args := e.terms.Args(x); {
	case e.terms.Sort(x) == term.Bool:
		graph.Bind(n, e.condition(x))
	case e.terms.Kind(x) == term.Ite:
		condition := e.condition(args[0])
		graph.MergeIf(condition, n, e.node(args[1]))
		graph.MergeIf(condition.Not(), n, e.node(args[2]))
	case e.terms.Kind(x) == term.Linear:
		e.share(x)
	default:
		e.variable(x)
	}
}

// share purifies a term that has a node: it gives the node its linear form.
func (e *Encoder) share(x term.ID) {
	var form engine.Form
	form.Sum, form.Constant = e.addTo(e.sums.Make(max(1, len(e.terms.Args(x))))[:0], x, false)
	form.Sum = num.Collect(form.Sum)
	e.theories.Share(e.NodeOf(x), form)
}

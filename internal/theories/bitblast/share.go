package bitblast

import (
	"github.com/sooth-smt/sooth/internal/base/word"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/theories/bitblast/circuit"
	"github.com/sooth-smt/sooth/theory"
)

// A sort of this width has more values than there can be nodes.
const wideWidth = 32

// sharing relates the circuit to the E-graph.
type sharing struct {
	nodeOf term.Map[engine.Node]
	shared []engine.Node
	clause []theory.Lit

	// What the last final check found.
	firstWith map[valueKey]engine.Node // the first root with each value of a shared class
	fresh     map[engine.Node]term.ID  // the values that the model has given to other classes
	nextFresh uint64
}

// valueKey identifies a word: by a machine word if that suffices, or else by bytes.
type valueKey struct {
	width int
	low   uint64
	wide  string
}

func keyOf(value word.Word) valueKey {
	if low, fits := value.Uint64(); fits {
		return valueKey{width: value.Width(), low: low}
	}
	return valueKey{width: value.Width(), wide: string(value.Big().Bytes())}
}

func (s *solver) Register(n engine.Node) {
	if x := s.Nodes.TermOf(n); s.Terms.Width(x) > 0 {
		s.nodeOf.Set(x, n)
	}
}

func (s *solver) Define(n engine.Node) {
	x := s.Nodes.TermOf(n)
	isConverted := s.Terms.Kind(x) == term.UBVToInt
	if isConverted {
		s.toIntegers, x = append(s.toIntegers, x), s.Terms.Args(x)[0]
	}
	if (isConverted || s.Has(x) || s.Interprets(x) || s.Terms.Width(x) < wideWidth) && s.blast(x) {
		s.shareIfNode(x)
	}
}

// shareIfNode takes a term with a bus. An ite that the E-graph has is in the
// class of a branch, and has the bits of that.
func (s *solver) shareIfNode(x term.ID) {
	n := s.nodeOf.Get(x)
	if n == engine.NoNode || s.Graph().IsShared(n) || s.Terms.Kind(x) == term.Ite && !s.Interprets(x) {
		return
	}
	s.freeze(s.bus(x))
	s.Graph().Share(n)
	s.shared = append(s.shared, n)
}

func (s *solver) busOfNode(n engine.Node) circuit.Bus { return s.bus(s.Nodes.TermOf(n)) }

// addLemma adds the clause that l implies one of some frozen wires.
func (s *solver) addLemma(rule engine.Rule, position int, l theory.Lit, wires ...circuit.Wire) {
	s.clause = append(s.clause[:0], l.Not())
	for _, w := range wires {
		if w == circuit.True {
			return
		} else if w != circuit.False {
			s.clause = append(s.clause, s.circuit.Literal(w))
		}
	}
	s.certify(rule, position)
	s.Core.AddLemma(s.clause...)
}

// EqualIf and DifferIf make no gates: they are called in mid-search, when the
// variable of a gate that exists may have been eliminated.

func (s *solver) EqualIf(l theory.Lit, a, b engine.Node) {
	y := s.busOfNode(b)
	for at, w := range s.busOfNode(a) {
		if w != y[at] {
			s.addLemma(engine.ByEqualBit, at, l, w, y[at].Not())
			s.addLemma(engine.ByEqualBit, at, l, w.Not(), y[at])
		}
	}
}

func (s *solver) DifferIf(l theory.Lit, a, b engine.Node) {
	x, y, clause := s.busOfNode(a), s.busOfNode(b), []theory.Lit{l.Not()}
	for at := range x {
		if x[at] == y[at].Not() {
			return
		}
	}
	for at := range x {
		switch low, high := min(x[at], y[at]), max(x[at], y[at]); {
		case low == high:
		case low.IsConstant():
			clause = append(clause, s.circuit.Literal(high^low))
		default:
			differs, gate := s.Core.NewVar().Pos(), circuit.False
			if s.proof != nil { // the gate gets no literal
				gate = s.circuit.Xor(low, high)
				s.proof.Wire(differs.Var(), engine.Wire(gate))
			}
			s.addLemma(engine.ByGate, int(gate), differs, low, high)
			s.addLemma(engine.ByGate, int(gate), differs, low.Not(), high.Not())
			clause = append(clause, differs)
		}
	}
	s.certify(engine.ByUnequalBits, 0)
	s.Core.AddLemma(clause...)
}

func (s *solver) Aliases(yield func(root, first engine.Node) bool) {
	if s.firstWith == nil {
		s.firstWith, s.fresh = map[valueKey]engine.Node{}, map[engine.Node]term.ID{}
	}
	clear(s.firstWith)
	clear(s.fresh)
	s.nextFresh = 0
	graph := s.Graph()
	for _, n := range s.shared {
		if graph.SharedMember(n) != n {
			continue
		}
		key := keyOf(s.present(s.busOfNode(n)))
		if first, taken := s.firstWith[key]; !taken {
			s.firstWith[key] = graph.Root(n)
		} else if !yield(graph.Root(n), first) {
			return
		}
	}
}

func (s *solver) Value(n engine.Node, _ engine.Model) (value term.ID, isOwn bool) {
	width := s.Terms.SortWidth(s.Nodes.SortOf(n))
	if width == 0 {
		return term.None, false
	}
	if member := s.Graph().SharedMember(n); member != engine.NoNode {
		return s.Terms.Word(s.present(s.busOfNode(member))), true
	}
	root := s.Graph().Root(n)
	for ; s.fresh[root] == 0; s.nextFresh++ {
		candidate := word.New(width, s.nextFresh)
		if _, taken := s.firstWith[keyOf(candidate)]; !taken {
			s.fresh[root] = s.Terms.Word(candidate)
		}
	}
	return s.fresh[root], true
}

// Package arrays decides the extensional theory of arrays by lemmas on demand,
// after Christ and Hoenicke, "Weakly Equivalent Arrays".
//
// Select and store are uninterpreted to the E-graph. At a final check its
// classes of arrays are the vertices of a graph, with an edge for each store.
// Arrays joined by a path agree at every index that no store on the path
// writes, so two reads that disagree across such a path give a lemma. A store
// counts as a read of what it wrote.
//
// Invariant, after a check that adds nothing: reads agree across all such
// paths, and arrays that must differ have reads that do.
package arrays

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

type (
	node = engine.Node
	pair = engine.Pair
)

// read says that array[index] = value.
type read struct{ array, index, value node }

type solver struct {
	engine.Lazy
	core     theory.Core
	env      *run.Env
	graph    engine.Equality
	nodes    engine.Nodes
	terms    *term.Table
	formulas engine.Formulas

	reads        []read
	stores       []node
	constants    []read // with no index
	sharedArrays []node // arrays used as an index or an argument
	witnessed    map[pair]bool
	witnessLog   []pair
	enumerated   []term.Sort // each value of which has a node
	scopes       []scopeMark

	values   engine.Valuation
	weak     weakGraph
	findings int  // lemmas, atoms to decide and mismatches, in this check
	progress bool // some of them are work for the search
	// covered has the index sorts of constant arrays that differ, yet are joined
	// by so many stores that those may write every index.
	covered []term.Sort
	model   []contents // by vertex
}

type scopeMark struct{ reads, stores, constants, sharedArrays, witnesses, enumerated int }

// New returns a solver for the arrays among the nodes of a host.
func New(host engine.Host) engine.Plugin {
	return &solver{
		core: host.Core, env: host.Env, graph: host.Graph(), nodes: host.Nodes, terms: host.Terms, formulas: host.Formulas,
		witnessed: map[pair]bool{},
	}
}

func (s *solver) isArray(n node) bool { return s.terms.IsArray(s.nodes.SortOf(n)) }

func (s *solver) Register(n node) {
	f, args := s.graph.Application(n)
	switch f {
	case engine.SelectSymbol:
		s.reads, args = append(s.reads, read{args[0], args[1], n}), args[1:2]
	case engine.StoreSymbol:
		s.stores = append(s.stores, n)
		s.reads, args = append(s.reads, read{n, args[1], args[2]}), args[1:2]
	case engine.ConstArraySymbol:
		if index, _ := s.terms.ArrayParts(s.nodes.SortOf(n)); index == term.Bool {
			s.reads = append(s.reads, read{n, engine.TrueNode, args[0]}, read{n, engine.FalseNode, args[0]})
		} else {
			s.constants = append(s.constants, read{n, engine.NoNode, args[0]})
		}
		return
	default:
	}
	for _, arg := range args {
		if s.isArray(arg) {
			s.sharedArrays = append(s.sharedArrays, arg)
		}
	}
}

func (s *solver) PushScope() {
	s.scopes = append(s.scopes, scopeMark{len(s.reads), len(s.stores), len(s.constants), len(s.sharedArrays), len(s.witnessLog), len(s.enumerated)})
}

func (s *solver) PopScope() {
	mark := flat.Pop(&s.scopes)
	s.reads, s.stores = s.reads[:mark.reads], s.stores[:mark.stores]
	s.constants, s.sharedArrays = s.constants[:mark.constants], s.sharedArrays[:mark.sharedArrays]
	s.enumerated = s.enumerated[:mark.enumerated]
	for len(s.witnessLog) > mark.witnesses {
		delete(s.witnessed, flat.Pop(&s.witnessLog))
	}
}

func (s *solver) CheckValues(values engine.Valuation) theory.Verdict {
	s.values, s.findings, s.progress, s.covered, s.model = values, 0, false, s.covered[:0], nil
	if s.witnessDifferences(); s.findings == 0 {
		s.checkReads()
	}
	if s.findings == 0 {
		s.enumerateCoveredSorts()
		s.arrangeSharedArrays()
	}
	switch {
	case s.progress:
		return theory.Continue
	case s.env.Stopped() || s.findings == 0 && slices.ContainsFunc(s.covered, s.isCompound):
		return theory.GiveUp
	}
	return theory.Consistent
}

func (s *solver) IsClosed(sort term.Sort) bool { return slices.Contains(s.covered, sort) }

// equal returns an atom that the search will decide.
func (s *solver) equal(a, b node) theory.Lit { return engine.Woken(s.core, s.graph.Equal(a, b)) }

func (s *solver) countLemma() {
	s.findings, s.progress = s.findings+1, true
	s.env.Stats.ArrayLemmas++
}

// witnessDifferences is extensionality: arrays that differ do so at some index.
func (s *solver) witnessDifferences() {
	var unwitnessed []pair
	covered := map[pair]bool{}
	for _, wanted := range [...]bool{true, false} {
		for set := range s.graph.Apart() {
			sides := pair{A: set[0], B: set[1]}
			if !s.isArray(sides.A) || s.witnessed[sides] != wanted {
				continue
			}
			a, b := s.graph.Root(sides.A), s.graph.Root(sides.B)
			if classes := (pair{A: min(a, b), B: max(a, b)}); !covered[classes] {
				if covered[classes] = true; !wanted {
					unwitnessed = append(unwitnessed, sides)
				}
			}
		}
	}
	for _, sides := range unwitnessed {
		s.witnessed[sides], s.witnessLog = true, append(s.witnessLog, sides)
		s.addExtensionality(s.nodes.TermOf(sides.A), s.nodes.TermOf(sides.B))
	}
}

func (s *solver) addExtensionality(a, b term.ID) {
	t := s.terms
	indexSort, elementSort := t.ArrayParts(t.Sort(a))
	index := t.Make(term.Diff, indexSort, a, b)
	agree := t.Make(term.Eq, term.Bool, t.Make(term.Select, elementSort, a, index), t.Make(term.Select, elementSort, b, index))
	s.countLemma()
	s.formulas.AddLemma(t.Make(term.Or, term.Bool, t.Make(term.Eq, term.Bool, a, b), agree.Not()), engine.Certificate{Rule: engine.ByArrays})
}

// arrangeSharedArrays has the search settle whether arrays are equal, where a
// function or another array could tell them apart.
func (s *solver) arrangeSharedArrays() {
	var classes []node
	seen := map[node]bool{}
	for _, n := range s.sharedArrays {
		if root := s.graph.Root(n); !seen[root] {
			seen[root], classes = true, append(classes, n)
		}
	}
	for at, a := range classes {
		if s.env.Stopped() {
			return
		}
		for _, b := range classes[:at] {
			if s.nodes.SortOf(a) != s.nodes.SortOf(b) {
				continue
			}
			if l := s.equal(a, b); s.core.Values()[l] == theory.Unassigned {
				s.findings, s.progress = s.findings+1, true
			}
		}
	}
}

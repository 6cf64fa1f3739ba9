package quantifiers

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// database has a relation for each function in a trigger, with a row for each
// relevant application up to congruence (Zhang, Wang, Willsey and Tatlock,
// "Relational E-matching"). It is filled anew in each round, and knows which rows
// were not in the last.
type database struct {
	round     int32
	relations []*relation // by symbol; nil if no trigger has it
	rows      []row
	cells     []cell
	history   []sighting // by the node that owns a signature
	values    engine.Valuation
	byValue   bool // classes of one value count as one
}

// A row is an application. Its first cell has the result, and the others the arguments.
type row struct {
	term       term.ID
	first      int32
	generation int32
}

type cell struct{ node, class node }

type rowID int32

type relation struct {
	round         int32 // in which it last had a row
	rows, changed []rowID
	columns       []column
}

// A column has the class of each row in the high half of a word, and the row in the low. It is sorted.
type column struct {
	round   int32
	entries []uint64
}

type sighting struct {
	round   int32
	classes uint64 // a hash
}

func (s *solver) relationOf(f engine.Symbol) *relation {
	if s.relations = flat.Extend(s.relations, int(f)+1, nil); s.relations[f] == nil {
		s.relations[f] = new(relation)
	}
	return s.relations[f]
}

func (s *solver) classOf(n node) node {
	if s.byValue {
		return s.values.Representative(n)
	}
	return s.graph.Root(n)
}

// fillDatabase begins a round.
func (s *solver) fillDatabase(byValue bool) {
	s.round, s.byValue, s.rows, s.cells = s.round+1, byValue, s.rows[:0], s.cells[:0]
	s.history = flat.Extend(s.history, s.graph.Len(), sighting{})
	for _, x := range s.Formulas.Relevant() {
		n := s.Formulas.NodeOf(x)
		if n == engine.NoNode {
			continue
		}
		f, args := s.graph.Application(n)
		if len(args) == 0 {
			continue
		}
		owner := s.graph.Find(f, args...)
		if owner == engine.NoNode {
			owner = n
		}
		seen := &s.history[owner]
		if seen.round == s.round {
			continue
		}
		classes := flat.Scramble(uint64(s.classOf(n))<<32 + uint64(x))
		for _, arg := range args {
			classes = flat.Mix(classes, uint64(s.classOf(arg)))
		}
		isChanged := *seen != sighting{s.round - 1, classes}
		*seen = sighting{s.round, classes}
		if s.addRow(f, x, isChanged, n, args...); f == engine.StoreSymbol { // which is a read of what it wrote
			s.addRow(engine.SelectSymbol, x, isChanged, args[2], n, args[1])
		}
	}
}

func (s *solver) addRow(f engine.Symbol, x term.ID, isChanged bool, result node, args ...node) {
	if int(f) >= len(s.relations) || s.relations[f] == nil {
		return
	}
	r, id := s.relations[f], rowID(len(s.rows))
	if r.round != s.round {
		r.round, r.rows, r.changed = s.round, r.rows[:0], r.changed[:0]
	}
	if r.rows = append(r.rows, id); isChanged {
		r.changed = append(r.changed, id)
	}
	s.rows = append(s.rows, row{x, int32(len(s.cells)), s.generations[x.Index()]})
	s.cells = append(s.cells, cell{result, s.classOf(result)})
	for _, arg := range args {
		s.cells = append(s.cells, cell{arg, s.classOf(arg)})
	}
}

// rowsWith returns the entries of the rows that have a class in a column.
func (s *solver) rowsWith(r *relation, at int, class node) []uint64 {
	r.columns = flat.Extend(r.columns, at+1, column{})
	c := &r.columns[at]
	if c.round != s.round {
		c.round, c.entries = s.round, c.entries[:0]
		for _, id := range r.rows {
			c.entries = append(c.entries, uint64(s.cells[int(s.rows[id].first)+at].class)<<32|uint64(id))
		}
		slices.Sort(c.entries)
	}
	start, _ := slices.BinarySearch(c.entries, uint64(class)<<32)
	end := start
	for end < len(c.entries) && node(c.entries[end]>>32) == class {
		end++
	}
	return c.entries[start:end]
}

// relevantApplication returns the root of a relevant application of f to some classes, or NoNode.
func (s *solver) relevantApplication(f engine.Symbol, args []node) node {
	if owner := s.graph.Find(f, args...); owner != engine.NoNode && s.history[owner].round == s.round {
		return s.graph.Root(owner)
	}
	return engine.NoNode
}

package explain

import (
	"fmt"
	"io"
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

// WriteGraph draws the assignments that led to the chosen conflict, and the cut
// between the literals of the learned clause and what follows from them.
func (s *Search) WriteGraph(w io.Writer) error {
	c := s.drawn
	if c == nil {
		return fmt.Errorf("there is no conflict %d to draw: the search had %d", s.Drawn, s.conflicts)
	}
	caption := fmt.Sprintf("Conflict %d ends the search", s.Drawn)
	if c.learned != nil {
		caption = fmt.Sprintf("Conflict %d: the red edges are the cut, and give the clause %s", s.Drawn, s.clause(c.learned))
	}
	g := newGraph(caption+"\nliteral@level; blue: decision; yellow: first UIP; dashed: by a theory", "LR")
	causes, beyondCut := c.ancestors(nil), c.ancestors(c.learned)
	isBeyond := func(l theory.Lit) bool {
		return beyondCut[l] && c.learned != nil && !slices.Contains(c.learned, l.Not())
	}
	const conflictID = 0
	id := func(l theory.Lit) int { return int(l.Var()) + 1 }
	drawEdges := func(to int, clause []theory.Lit, byTheory, beyond bool) {
		for _, l := range clause {
			var looks []string
			if beyond && slices.Contains(c.learned, l) {
				looks = append(looks, `color="#c62828", penwidth=2`)
			}
			if byTheory {
				looks = append(looks, "style=dashed")
			}
			if id(l) != to {
				g.edge(id(l), to, s.shortClause(clause), looks...)
			}
		}
	}
	var side []int
	for _, a := range c.trail {
		if causes[a.lit] {
			g.node(id(a.lit), s.label(a), c.look(a))
			drawEdges(id(a.lit), a.reason, a.byTheory, isBeyond(a.lit))
			if isBeyond(a.lit) && len(a.reason) > 0 {
				side = append(side, id(a.lit))
			}
		}
	}
	g.node(conflictID, "conflict", conflictNode)
	drawEdges(conflictID, c.clause, c.byTheory, true)
	if c.learned != nil {
		g.line(`  subgraph cluster_cut { label="conflict side"; style=dashed; color="#c62828"`)
		for _, node := range append(side, conflictID) {
			g.line("    %d", node)
		}
		g.line("  }")
	}
	return g.write(w)
}

// shortClause labels an edge, unless that would crowd the picture.
func (s *Search) shortClause(clause []theory.Lit) string {
	if len(clause) > 4 {
		return ""
	}
	return s.clause(clause)
}

func (s *Search) label(a assignment) string {
	const longest = 60
	label := fmt.Sprintf("%s@%d", s.literal(a.lit), a.level)
	if meaning := []rune(s.drawn.meanings[a.lit]); len(meaning) > longest {
		label += "\n" + string(meaning[:longest]) + "..."
	} else if len(meaning) > 0 {
		label += "\n" + string(meaning)
	}
	return label
}

func (c *conflict) look(a assignment) string {
	isUIP := c.learned != nil && a.lit == c.learned[0].Not()
	switch {
	case isUIP && a.decision:
		return `fillcolor="#dbe9f6;0.5:#fdeeb3"`
	case isUIP:
		return notableNode
	case a.decision:
		return givenNode
	}
	return plainNode
}

// ancestors returns the true literals from which the conflict follows. It does
// not look behind the negations of the given literals.
func (c *conflict) ancestors(stops []theory.Lit) map[theory.Lit]bool {
	found := map[theory.Lit]bool{}
	for _, l := range c.clause {
		found[l.Not()] = true
	}
	for _, a := range slices.Backward(c.trail) {
		if found[a.lit] && len(a.reason) > 0 && !slices.Contains(stops, a.lit.Not()) {
			for _, l := range a.reason[1:] {
				found[l.Not()] = true
			}
		}
	}
	return found
}

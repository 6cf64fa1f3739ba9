package explain

import (
	"io"
	"strings"

	"github.com/sooth-smt/sooth/sat/classic"
)

// DPLL records a run of [classic.DPLL].
type DPLL struct {
	Notation
	Limit
	// Satisfied tells WriteGraph that the last branch ended in a model.
	Satisfied bool

	rows     []row
	trail    []assignment
	branches []branch
	choices  []int // the branches that end in a decision not yet reversed
}

// branch is a node of the search tree: a choice, and all that followed from it.
type branch struct {
	parent       int
	choice       string
	forced, pure []string
	conflict     string
}

// Observe takes the next step.
func (d *DPLL) Observe(step classic.Step) {
	if !d.allows(len(d.rows)) {
		return
	}
	if d.branches == nil {
		d.branches = []branch{{}}
	}
	current := &d.branches[len(d.branches)-1]
	r := row{change: d.literal(step.Lit)}
	switch step.Rule {
	case classic.Conflict:
		current.conflict = d.clause(step.Clause)
		d.rows = append(d.rows, row{rule: "Conflict", change: current.conflict})
		return
	case classic.Fail:
		d.rows = append(d.rows, row{rule: "Fail"})
		return
	case classic.UnitPropagate:
		current.forced = append(current.forced, r.change)
		r.rule, r.change = "UnitPropagate", r.change+" by "+d.clause(step.Clause)
	case classic.PureLiteral:
		r.rule, current.pure = "PureLiteral", append(current.pure, r.change)
	case classic.Decide:
		r.rule, d.choices = "Decide", append(d.choices, len(d.branches)-1)
		d.branches = append(d.branches, branch{parent: len(d.branches) - 1, choice: r.change})
	case classic.Backtrack:
		r.rule = "Backtrack"
		d.branches = append(d.branches, branch{parent: d.choices[len(d.choices)-1], choice: r.change})
		d.choices = d.choices[:len(d.choices)-1]
		for len(d.trail) > 0 && d.trail[len(d.trail)-1].level > len(d.choices) {
			d.trail = d.trail[:len(d.trail)-1]
		}
	}
	d.trail = append(d.trail, assignment{lit: step.Lit, level: len(d.choices), decision: step.Rule == classic.Decide})
	r.state = d.Notation.trail(d.trail)
	d.rows = append(d.rows, r)
}

// WriteTable writes the steps.
func (d *DPLL) WriteTable(w io.Writer) error { return writeTransitions(w, d.rows) }

// WriteGraph draws the search tree.
func (d *DPLL) WriteGraph(w io.Writer) error {
	g := newGraph("The DPLL tree: an edge is a choice, and a node is what follows from it", "TB")
	g.line("graph [ordering=out]")
	for i, b := range d.branches {
		lines, look := append(wrap("unit:", b.forced), wrap("pure:", b.pure)...), plainNode
		if b.conflict != "" {
			lines, look = append(lines, "conflict "+b.conflict), conflictNode
		} else if d.Satisfied && i == len(d.branches)-1 {
			lines, look = append(lines, "satisfied"), modelNode
		}
		g.node(i, strings.Join(lines, "\n"), look)
		if i > 0 {
			g.edge(b.parent, i, b.choice, "fontsize=14")
		}
	}
	return g.write(w)
}

func wrap(title string, words []string) (lines []string) {
	const wordsInLine = 6
	for start := 0; start < len(words); start += wordsInLine {
		lines = append(lines, strings.TrimSpace(title+" "+strings.Join(words[start:min(start+wordsInLine, len(words))], " ")))
		title = ""
	}
	return lines
}

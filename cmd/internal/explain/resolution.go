package explain

import (
	"fmt"
	"io"
	"slices"

	"github.com/sooth-smt/sooth/sat/classic"
)

// Resolution records a run of a method that derives clauses by resolution.
type Resolution struct {
	Notation
	Limit
	inferences []classic.Inference
}

// Observe takes the next clause.
func (r *Resolution) Observe(inference classic.Inference) {
	if r.allows(len(r.inferences)) {
		r.inferences = append(r.inferences, inference)
	}
}

// WriteTable lists the clauses.
func (r *Resolution) WriteTable(w io.Writer) error {
	rows := make([]row, len(r.inferences))
	for i, inference := range r.inferences {
		rows[i] = row{rule: "Given", change: r.clause(inference.Clause)}
		if p := inference.Premises; p[0] != 0 {
			rows[i].rule, rows[i].state = "Resolve", fmt.Sprintf("steps %d and %d, on %s", p[0], p[1], r.literal(inference.Pivot.Pos()))
		}
	}
	return writeTable(w, row{rule: "Rule", change: "Clause", state: "From"}, rows)
}

// WriteGraph draws the derivation of the empty clause, or else all that was derived.
func (r *Resolution) WriteGraph(w io.Writer) error {
	count := len(r.inferences)
	refuted := count > 0 && len(r.inferences[count-1].Clause) == 0
	caption, needed := "The resolvents, none of which is empty", slices.Repeat([]bool{!refuted}, count+1)
	if refuted {
		caption, needed[count] = "A refutation by resolution", true
	}
	for i, inference := range slices.Backward(r.inferences) {
		if needed[i+1] {
			needed[inference.Premises[0]], needed[inference.Premises[1]] = true, true
		}
	}
	g := newGraph(caption+"\nblue: given; an edge bears the variable resolved on", "TB")
	for i, inference := range r.inferences {
		if !needed[i+1] {
			continue
		}
		label, look := r.clause(inference.Clause), givenNode
		for _, premise := range inference.Premises {
			if premise != 0 {
				look = plainNode
				g.edge(premise, i+1, r.literal(inference.Pivot.Pos()))
			}
		}
		if len(inference.Clause) == 0 {
			label, look = "empty clause", conflictNode
		}
		g.node(i+1, label, look)
	}
	return g.write(w)
}

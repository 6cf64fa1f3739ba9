// Package explain records what the real engines do, and shows it as a table of
// the transition rules of Nieuwenhuis, Oliveras and Tinelli, or as a graph in
// Graphviz's language. Literals are written as in DIMACS.
package explain

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sooth-smt/sooth/theory"
)

const (
	// trailWidth is the most characters that show the end of the trail.
	trailWidth = 64
	// changeWidth is the most by which one long clause widens its column.
	changeWidth = 40
)

// Notation gives each literal the number by which the user knows it. Nil is the
// identity.
type Notation func(theory.Lit) theory.Lit

func (n Notation) literal(l theory.Lit) string {
	if n != nil {
		l = n(l)
	}
	return l.String()
}

// clause sorts the literals, whose order the engines keep changing.
func (n Notation) clause(lits []theory.Lit) string {
	words := make([]string, len(lits))
	for i, l := range slices.Sorted(slices.Values(lits)) {
		words[i] = n.literal(l)
	}
	return "(" + strings.Join(words, " ") + ")"
}

// Limit ends a run that is too long to read.
type Limit struct {
	// Steps is the most that are recorded.
	Steps int
	// Stop is called when there are more.
	Stop func()
}

// allows reports whether there is room for a step after so many.
func (l Limit) allows(recorded int) bool {
	if recorded >= l.Steps {
		l.Stop()
	}
	return recorded < l.Steps
}

// assignment is an entry of the trail.
type assignment struct {
	lit      theory.Lit
	level    int
	decision bool
	byTheory bool
	reason   []theory.Lit
}

// trail writes the latest assignments, with the decisions in brackets.
func (n Notation) trail(trail []assignment) string {
	var words []string
	width := 0
	for _, a := range slices.Backward(trail) {
		word := n.literal(a.lit)
		if a.decision {
			word = "[" + word + "]"
		}
		if width += len(word) + 1; width > trailWidth {
			words = append(words, "...")
			break
		}
		words = append(words, word)
	}
	slices.Reverse(words)
	return strings.Join(words, " ")
}

// row is one step. Its note, if any, gets a line of its own.
type row struct{ rule, change, state, note string }

func writeTable(w io.Writer, heading row, rows []row) error {
	ruleWidth, width := len(heading.rule), len(heading.change)
	for _, r := range rows {
		ruleWidth = max(ruleWidth, len(r.rule))
		width = max(width, min(utf8.RuneCountInString(r.change), changeWidth))
	}
	var text strings.Builder
	for i, r := range slices.Concat([]row{heading}, rows) {
		number := fmt.Sprint(i)
		if i == 0 {
			number = "Step"
		}
		line := fmt.Sprintf("%4s  %-*s  %-*s  %s", number, ruleWidth, r.rule, width, r.change, r.state)
		fmt.Fprintln(&text, strings.TrimRight(line, " "))
		if r.note != "" {
			fmt.Fprintf(&text, "%8s%s\n", "", r.note)
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func writeTransitions(w io.Writer, rows []row) error {
	return writeTable(w, row{rule: "Rule", change: "Change", state: "Trail, with [decisions]"}, rows)
}

package explain

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/theory"
)

// abstraction is what a script's search has that a CNF formula's has not.
type abstraction struct {
	// Meaning, if set, writes the term for which a literal stands, or gives "".
	Meaning func(theory.Lit) string

	shown   map[theory.Var]string
	unshown map[theory.Var]string
	given   []string
}

func (a *abstraction) meaning(l theory.Lit) string {
	if a.Meaning == nil {
		return ""
	}
	if text := a.Meaning(l); text != "" {
		return text
	}
	return l.String()
}

// mention makes sure that the variable of l gets explained.
func (a *abstraction) mention(l theory.Lit) {
	if a.Meaning == nil {
		return
	}
	if a.shown == nil {
		a.shown, a.unshown = map[theory.Var]string{}, map[theory.Var]string{}
	}
	// After a pop, a variable may come to mean something else.
	if text := a.Meaning(l.Var().Pos()); text != a.shown[l.Var()] {
		a.shown[l.Var()], a.unshown[l.Var()] = text, text
	}
}

func (a *abstraction) give(clause []theory.Lit) {
	if a.Meaning != nil {
		for _, l := range clause {
			a.mention(l)
		}
		a.given = append(a.given, Notation(nil).clause(clause))
	}
}

func (a *abstraction) join(lits []theory.Lit, negate theory.Lit, separator string) string {
	texts := make([]string, len(lits))
	for i, l := range lits {
		a.mention(l)
		texts[i] = a.meaning(l ^ negate)
	}
	return strings.Join(texts, separator)
}

// conjunction writes what a clause forbids.
func (a *abstraction) conjunction(clause []theory.Lit) string { return a.join(clause, 1, " and ") }

func (a *abstraction) disjunction(clause []theory.Lit) string { return a.join(clause, 0, " or ") }

// implication writes a clause as the reason of its first literal.
func (a *abstraction) implication(clause []theory.Lit) string {
	if len(clause) == 1 {
		return a.meaning(clause[0]) + " always holds"
	}
	return a.meaning(clause[0]) + " since " + a.conjunction(clause[1:])
}

func (a *abstraction) writeAbstraction(w io.Writer) error {
	var text strings.Builder
	if len(a.unshown) > 0 {
		text.WriteString("Abstraction\n")
		for _, v := range slices.Sorted(maps.Keys(a.unshown)) {
			fmt.Fprintf(&text, "%4s  %s\n", v.Pos(), a.unshown[v])
		}
	}
	if len(a.given) > 0 {
		fmt.Fprintf(&text, "Clauses\n      %s\n", strings.Join(a.given, "\n      "))
	}
	clear(a.unshown)
	a.given = nil
	_, err := io.WriteString(w, text.String())
	return err
}

package encode

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/syntax/printer"
	"github.com/sooth-smt/sooth/theory"
)

// decoder is the encoding read backwards. It also knows the atoms that the
// theories made for themselves, which have no term.
type decoder struct {
	*Encoder
	printer    *printer.Printer
	formulas   map[theory.Var]term.ID
	atoms      map[theory.Var]engine.Node
	bits       map[theory.Var]bit
	ofVariable map[engine.Variable]term.ID
}

// A bit is one of a constant, or of an application of a function.
type bit struct {
	of       term.ID
	position int
}

// Meanings returns a function that writes what a literal stands for, in
// SMT-LIB. A connective's arguments are written as literals, and what the
// solver made up has a name that starts with @. It is valid until the next change.
func (e *Encoder) Meanings() func(theory.Lit) string {
	g := decoder{
		Encoder: e, printer: printer.New(e.terms, nil),
		formulas: map[theory.Var]term.ID{}, atoms: map[theory.Var]engine.Node{},
		bits: map[theory.Var]bit{}, ofVariable: map[engine.Variable]term.ID{},
	}
	hasNodes := false
	for x := term.ID(2*e.terms.Len()) - 1; x >= 0; x-- {
		hasNodes = hasNodes || x > term.False && e.NodeOf(x) != engine.NoNode
		if l := e.literals.Get(x); l >= 0 && !x.Negated() {
			g.formulas[l.Var()] = x.NotIf(l.Negated())
		}
		g.ofVariable[e.variables.Get(x)] = x
		if e.terms.Kind(x) == term.App && e.terms.Width(x) > 0 && e.theories.IsEncoded(x) {
			for position, l := range e.theories.Owner(e.terms.Sort(x)).Bits(x) {
				g.bits[l.Var()] = bit{x.Positive(), position}
			}
		}
	}
	if hasNodes {
		graph := e.theories.Equality()
		for n := range engine.Node(graph.Len()) {
			if f, _ := graph.Application(n); f != engine.LeafSymbol && graph.Lit(n) >= 0 {
				g.atoms[graph.Lit(n).Var()] = n
			}
		}
	}
	return g.meaning
}

func (g decoder) meaning(l theory.Lit) string {
	if text, ok := g.bound(l); ok {
		return text
	}
	text, negated := "@b"+l.Var().Pos().String(), l.Negated()
	if x, ok := g.formulas[l.Var()]; ok {
		text, negated = g.formula(x.Positive()), negated != x.Negated()
	} else if n, ok := g.atoms[l.Var()]; ok {
		text = g.nodeText(n)
	} else if b, ok := g.bits[l.Var()]; ok {
		text = fmt.Sprintf("(= ((_ extract %d %[1]d) %s) #b1)", b.position, g.printer.Term(b.of))
	}
	if negated {
		return "(not " + text + ")"
	}
	return text
}

func (g decoder) formula(x term.ID) string {
	connective := map[term.Kind]string{term.Or: "or", term.Xor: "xor", term.Ite: "ite"}[g.terms.Kind(x)]
	if connective == "" {
		return g.printer.Term(x)
	}
	var args []string
	for _, arg := range g.terms.Args(x) {
		args = append(args, (g.literals.Get(arg) ^ theory.Lit(arg&1)).String())
	}
	return application(connective, args...)
}

func application(f string, args ...string) string {
	return "(" + f + " " + strings.Join(args, " ") + ")"
}

func (g decoder) nodeText(n engine.Node) string {
	if x := g.theories.TermOf(n); x != term.None {
		return g.printer.Term(x)
	}
	_, sides := g.theories.Equality().Application(n)
	return application("=", g.nodeText(sides[0]), g.nodeText(sides[1]))
}

// bound writes an arithmetic literal with no negative coefficient on either side.
func (g decoder) bound(l theory.Lit) (text string, ok bool) {
	if len(g.ofVariable) == 1 { // no variable
		return "", false
	}
	arithmetic, ok := g.theories.Arithmetic().(engine.Describer)
	if !ok {
		return "", false
	}
	sum, limit, ok := arithmetic.Describe(l.Var())
	if !ok {
		return "", false
	}
	var left, right []string
	for _, m := range sum {
		if m.Coefficient.Sign() > 0 {
			left = append(left, g.product(m.Coefficient, m.Var))
		} else {
			right = append(right, g.product(m.Coefficient.Neg(), m.Var))
		}
	}
	if !limit.Real.IsZero() {
		right = append(right, numeral(limit.Real))
	}
	relations := [2]string{"<=", ">"}
	if limit.Eps.Sign() < 0 {
		relations = [2]string{"<", ">="}
	}
	return application(relations[l&1], total(left), total(right)), true
}

func (g decoder) product(k num.Rat, x engine.Variable) string {
	text := fmt.Sprintf("@x%d", x)
	if leaf, ok := g.ofVariable[x]; ok {
		text = g.printer.Term(leaf)
	}
	if k.IsOne() {
		return text
	}
	return application("*", numeral(k), text)
}

func numeral(k num.Rat) string {
	if k.IsInt() {
		return printer.Number(k, term.Int)
	}
	return printer.Number(k, term.Real)
}

func total(summands []string) string {
	if len(summands) > 1 {
		return application("+", summands...)
	}
	return cmp.Or(strings.Join(summands, ""), "0")
}

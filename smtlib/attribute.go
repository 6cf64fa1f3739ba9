package smtlib

import (
	"math"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// A signedLabel is z3's mark on a formula, which the command labels reports if the assertions rely on it.
type signedLabel struct {
	name    string
	formula sooth.Term // negated for :lblneg
}

// attributes reads the rest of an annotation, and passes over those that it does not know.
func (p *parser) attributes(t sooth.Term) {
	s := p.scanner
	if s.Next() != scan.Keyword {
		p.failExpecting("an attribute such as :named")
	}
	for s.Kind == scan.Keyword {
		switch keyword := p.names.Text(s.Name); {
		case keyword == ":named":
			p.label(t)
		case s.Next() == scan.Keyword || s.Kind == scan.Close:
			continue
		case !p.hint(keyword):
			p.signedLabel(keyword, t)
			p.skipValue()
		}
		s.Next()
	}
	if s.Kind != scan.Close {
		p.failExpecting("an attribute or " + aClosing)
	}
}

func (p *parser) label(t sooth.Term) {
	name, clash := p.newSymbol()
	if clash != nil {
		panic(failure{clash})
	}
	if !p.isClosed(t) {
		p.fail("the term named %s holds a parameter, expected a closed term", p.spell(name))
	}
	p.bindGlobal(name, labelled, t, nil)
}

// hint reads the value at hand, if its attribute is one of a quantifier and stands on the body.
func (p *parser) hint(keyword string) (isRead bool) {
	s, hints := p.scanner, p.hints
	if hints == nil || slices.ContainsFunc(p.frames[p.floor:], func(f frame) bool { return !f.kind.isWrapper() }) {
		return false
	}
	switch {
	case keyword == ":pattern" && s.Kind == scan.Open:
		hints.Patterns = append(hints.Patterns, p.pattern())
	case keyword == ":no-pattern" && (s.Kind != scan.Symbol || p.isConstant(s.Name)): // z3 lets it be a function
		hints.NoPatterns = append(hints.NoPatterns, p.innerTermAtHand(nil))
	case keyword == ":qid" && s.Kind == scan.Symbol:
		hints.Name = strings.Clone(p.names.Text(s.Name))
	case keyword == ":weight" && s.Kind == scan.Numeral && s.Small:
		hints.Cost = int(min(s.Digits, math.MaxInt32)) - 1
	default:
		return false
	}
	return true
}

// pattern reads a list of terms. It drops one that begins with a function, as in (f x).
func (p *parser) pattern() (terms []sooth.Term) {
	s := p.scanner
	for p.more() {
		if s.Kind == scan.Symbol && !p.isConstant(s.Name) {
			if !s.SkipTo(s.Depth - 1) {
				p.failExpecting(aClosing)
			}
			return nil
		}
		terms = append(terms, p.innerTermAtHand(nil))
	}
	return terms
}

func (p *parser) signedLabel(keyword string, t sooth.Term) {
	if keyword != ":lblpos" && keyword != ":lblneg" || p.scanner.Kind != scan.Symbol || t.Sort() != sooth.BoolSort() {
		return
	}
	if keyword == ":lblneg" {
		t = p.solver.Not(t)
	}
	p.signedLabels = append(p.signedLabels, signedLabel{string(p.scanner.Text()), t})
}

func (in *Interpreter) getLabels() {
	in.close()
	formulas, err := in.model().Justification()
	in.check(in.command, err)
	isNeeded, isListed := map[sooth.Term]bool{}, map[string]bool{}
	for _, formula := range formulas {
		isNeeded[formula] = true
	}
	items := []string{"labels"}
	for _, l := range in.signedLabels {
		if isNeeded[l.formula] && !isListed[l.name] {
			items, isListed[l.name] = append(items, l.name), true
		}
	}
	in.reply(list(items))
}

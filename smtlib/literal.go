package smtlib

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// literal returns the value of the token at hand.
func (p *parser) literal() sooth.Term {
	s := p.scanner
	switch s.Kind {
	case scan.Numeral, scan.Decimal:
	case scan.Bits:
		return p.bitVecLiteral()
	case scan.String:
		return p.opaqueCall(quoteString(s.Contents()), nil, p.opaqueSort("String"), s.Position())
	default:
		p.failExpecting("a term")
	}
	isReal := s.Kind == scan.Decimal || p.logic.realNumerals
	switch {
	case !s.Small:
		return p.bigNumber(string(s.Text()), isReal)
	case !isReal:
		return p.solver.Int(s.Digits)
	}
	denominator := int64(1)
	for range s.Scale {
		denominator *= 10
	}
	return p.solver.Real(s.Digits, denominator)
}

// bigNumber returns the value of digits with at most one point among them.
func (p *parser) bigNumber(text string, isReal bool) sooth.Term {
	p.spend(len(text))
	whole, fraction, hasPoint := strings.Cut(text, ".")
	digits, _ := new(big.Int).SetString(whole+fraction, 10)
	if !hasPoint && !isReal {
		return p.solver.BigInt(digits)
	}
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil)
	return p.solver.BigReal(new(big.Rat).SetFrac(digits, scale))
}

// undeclaredConstant reads an abstract value, or as z3 does -5 as a number.
func (p *parser) undeclaredConstant(name scan.Name) sooth.Term {
	if value, ok := p.abstractValue(name); ok {
		return value
	}
	if constant, ok := p.opaqueConstant(p.names.Text(name)); ok {
		return constant
	}
	if !p.isNegativeNumber(name) {
		p.failUnknown("constant", name)
	}
	return p.negativeNumber(name, p.logic.realNumerals)
}

// isNegativeNumber reports whether the symbol at hand is spelt like one.
func (p *parser) isNegativeNumber(name scan.Name) bool {
	digits, isNegative := strings.CutPrefix(p.names.Text(name), "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	return isNegative && !p.scanner.Quoted && whole != "" && strings.Trim(whole+fraction, "0123456789") == ""
}

func (p *parser) negativeNumber(name scan.Name, isReal bool) sooth.Term {
	digits := p.names.Text(name)[len("-"):]
	if len(digits) > scan.MaxNumeral {
		p.failUnsupported(fmt.Sprintf("a number is longer than the limit of %d digits", scan.MaxNumeral))
	}
	return p.solver.Neg(p.bigNumber(digits, isReal))
}

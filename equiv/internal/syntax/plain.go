package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// A Plain is an expression of only names, numbers, signs, binary operators,
// parentheses and calls. Long generated programs consist of these, so they are
// read without reflection, into what the grammar would give.
type Plain struct {
	expression *Expression
}

// maxPlainDepth bounds how often the grammar can retry what lies in parentheses.
const maxPlainDepth = 8

// Parse implements [participle.Parseable].
func (p *Plain) Parse(tokens *lexer.PeekingLexer) error {
	start := tokens.MakeCheckpoint()
	if p.expression = plainExpression(tokens, maxPlainDepth); p.expression == nil {
		tokens.LoadCheckpoint(start)
		return participle.NextMatch
	}
	return nil
}

func plainExpression(tokens *lexer.PeekingLexer, depth int) *Expression {
	e := &Expression{First: plainOperand(tokens, depth)}
	for last := e.First; last != nil; {
		next := tokens.Peek()
		if next.Value == ";" || next.Value == "," || next.Value == ")" {
			return e
		}
		if tokens.Next().Type != operator {
			break
		}
		last = plainOperand(tokens, depth)
		e.Links = append(e.Links, &Link{Operator: *next, Operand: last})
	}
	return nil
}

func plainOperand(tokens *lexer.PeekingLexer, depth int) *Operand {
	first := tokens.Next()
	o := &Operand{Pos: first.Pos}
	var ok bool
	switch {
	case depth == 0:
	case first.Type == Ident && tokens.Peek().Value == "(":
		call := &Suffix{Pos: tokens.Next().Pos, Call: true}
		o.Atom, o.Suffixes = *first, []*Suffix{call}
		call.Args, ok = plainList(tokens, depth-1)
	case first.Type == Ident || first.Type == Number:
		o.Atom, ok = *first, true
	case first.Value == "(":
		o.Group = &List{}
		o.Group.Items, ok = plainList(tokens, depth-1)
	case first.Value == "-":
		o.Prefix, o.Inner = first.Value, plainOperand(tokens, depth-1)
		ok = o.Inner != nil
	}
	if !ok {
		return nil
	}
	return o
}

// plainList reads expressions up to a closing parenthesis.
func plainList(tokens *lexer.PeekingLexer, depth int) (items []*Expression, ok bool) {
	for {
		item := plainExpression(tokens, depth)
		if item == nil {
			return nil, false
		}
		items = append(items, item)
		if end := tokens.Next().Value; end != "," {
			return items, end == ")"
		}
	}
}

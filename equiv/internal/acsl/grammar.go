// Package acsl reads the requires and assigns clauses of function contracts in the
// ANSI/ISO C Specification Language, and writes them as GNU C.
//
// The grammar knows only as much of C's expressions as it takes to find the
// operators that ACSL adds. The rest is copied, so that macros and types mean
// what they do in the file.
package acsl

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

type locations struct {
	Nothing bool    `parser:"( @'\\\\nothing'"`
	List    []*term `parser:"| @@ (',' @@)* )"`
	From    []*term `parser:"('\\\\from' ('\\\\nothing' | @@ (',' @@)*))?"`
}

type predicate struct {
	Sides []*implication `parser:"@@ ('<==>' @@)*"`
	Then  *predicate     `parser:"('?' @@"`
	Else  *predicate     `parser:"':' @@)?"`
}

type implication struct {
	Parts []*connection `parser:"@@ ('==>' @@)*"`
}

// A connection is joined by C's operators that bind less than comparisons.
type connection struct {
	First    *chain      `parser:"@@"`
	Operator string      `parser:"(@('&&' | '||' | '&' | '|' | '^')"`
	Rest     *connection `parser:"@@)?"`
}

// A chain is a term, or comparisons such as 0 <= i < n.
type chain struct {
	First *term   `parser:"@@"`
	Links []*link `parser:"@@*"`
}

type link struct {
	Operator string `parser:"@('<' | '<=' | '>' | '>=' | '==' | '!=')"`
	Term     *term  `parser:"@@"`
}

type term struct {
	Prefixes []string  `parser:"@('-' | '+' | '!' | '~' | '*' | '&')*"`
	Primary  *primary  `parser:"@@"`
	Suffixes []*suffix `parser:"@@*"`
	Operator string    `parser:"(@('+' | '-' | '*' | '/' | '%' | '<<' | '>>')"`
	Rest     *term     `parser:"@@)?"`
}

type primary struct {
	Quantifier *quantifier `parser:"  @@"`
	Builtin    string      `parser:"| @('\\\\valid' | '\\\\valid_read' | '\\\\separated')"`
	Pointers   []*term     `parser:"  '(' @@ (',' @@)* ')'"`
	Token      string      `parser:"| @(Name | Constant | '\\\\true' | '\\\\false' | '\\\\null')"`
	Type       []string    `parser:"| (?= '(' Name+ '*'* ')') '(' @Name+ @'*'* ')'"`
	Cast       *primary    `parser:"  @@?"`
	Group      *span       `parser:"| '(' @@ ')'"`
}

type quantifier struct {
	Kind  string     `parser:"@('\\\\forall' | '\\\\exists')"`
	Name  string     `parser:"(Name (?! ';'))+ @Name ';'"`
	Low   *term      `parser:"@@"`
	Range []*link    `parser:"@@ @@"`
	Joint string     `parser:"@('==>' | '&&')"`
	Body  *predicate `parser:"@@"`
}

type suffix struct {
	Selector  []string     `parser:"  @('.' | '->') @Name"`
	Index     *span        `parser:"| '[' @@ ']'"`
	Type      []string     `parser:"| (?= '(' Name+ '*'* ')') '(' @Name+ @'*'* ')'"`
	Arguments []*predicate `parser:"| '(' @@ (',' @@)* ')'"`
}

// A span is one value, or the range from First to Last.
type span struct {
	First *predicate `parser:"@@"`
	Last  *predicate `parser:"('..' @@)?"`
}

func build[Root predicate | locations]() *participle.Parser[Root] {
	return participle.MustBuild[Root](participle.Elide("Space"), participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
		{Name: "Space", Pattern: `[\s@]+`},
		{Name: "Keyword", Pattern: `\\\w+`},
		{Name: "Name", Pattern: `[A-Za-z_]\w*`},
		{Name: "Constant", Pattern: `\d+\.\d+(?:[eE][-+]?\d+)?[fF]?|\d+[eE][-+]\d+|\d\w*|'(?:[^'\\\n]|\\.\w*)'`},
		{Name: "Operator", Pattern: `<==>|==>|\.\.|->|<<|>>|&&|\|\||[<>=!]=|[-+*/%&|^!~<>?:;,.()\[\]]`},
	})))
}

var (
	predicateParser = sync.OnceValue(build[predicate])
	locationsParser = sync.OnceValue(build[locations])
)

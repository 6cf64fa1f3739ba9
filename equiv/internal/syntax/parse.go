// Package syntax reads C: it scans, preprocesses and parses a file.
//
// The grammar is LL(1), because tokens are classified between preprocessing and
// parsing: a pass finds the typedef names, and marks each parenthesis that
// opens a type.
package syntax

import (
	"errors"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// maxStatement bounds the tokens between two semicolons or commas, and with
// them the depth of every recursion over an expression.
const maxStatement = 200_000

// grammar is built on first use, to keep the start of the process quick.
var grammar struct {
	once   sync.Once
	parser *participle.Parser[File]
}

func fileParser() *participle.Parser[File] {
	grammar.once.Do(func() {
		grammar.parser = participle.MustBuild[File](participle.Lexer(&stream{}), participle.UseLookahead(0))
	})
	return grammar.parser
}

// Parse reads a file, after the standard header. It calls holds to evaluate the
// condition of an #if, and [Fail] if the text is at fault.
func Parse(name, text string, holds func(*Tree) bool) *File {
	p := &preprocessor{macros: map[string]*macro{}, holds: holds, budget: maxExpansion + expansionPerByte*len(text)}
	source := newScanner(name, text)
	tokens := p.read(p.read(nil, newScanner(HeaderName, header)), source)
	file := parse(fileParser(), tokens, source.pos)
	file.Includes = p.includes
	return file
}

// HeaderName is the file name in the positions of the standard declarations.
const HeaderName = "<standard>"

func parseExpression(tokens []Token, end Position) *Expression {
	parser, err := participle.ParserForProduction[Expression](fileParser())
	if err != nil {
		panic(err)
	}
	return parse(parser, tokens, end)
}

func parse[T any](parser *participle.Parser[T], tokens []Token, end Position) *T {
	classify(tokens)
	peeker, err := lexer.Upgrade(&stream{tokens, end})
	if err != nil {
		panic(err)
	}
	tree, err := parser.ParseFromLexer(peeker)
	var unexpected *participle.UnexpectedTokenError
	var other participle.Error
	switch {
	case errors.As(err, &unexpected):
		explain(unexpected, tokens)
	case errors.As(err, &other):
		Fail(other.Position(), "%s", other.Message())
	case err != nil:
		Fail(end, "%v", err)
	}
	return tree
}

// explain fails with a syntax error in the user's terms.
func explain(err *participle.UnexpectedTokenError, tokens []Token) {
	found := err.Unexpected
	if i := slices.Index(tokens, found); i > 0 {
		switch before := tokens[i-1]; {
		case before.Type == Ident && found.Value == ":":
			Unsupported(before.Pos, "label")
		case before.Type == Ident && found.Type == Ident && found.Pos.Line == before.Pos.Line:
			Fail(before.Pos, "unknown type name %s", before.Value)
		case found.Type == Ident && len(before.Value) == 1 && strings.ContainsAny(before.Value, "(,{;"):
			Fail(found.Pos, "unknown type name %s", found.Value)
		}
	}
	what := "\"" + found.Value + "\""
	if found.EOF() {
		what = "end of file"
	}
	// The library lists the rest of the production: its first item is enough.
	_, rest, _ := strings.Cut(err.Message(), "(expected ")
	expected, _, _ := strings.Cut(strings.TrimSuffix(rest, ")"), " ")
	switch expected = strings.TrimLeft(expected, "("); {
	case expected == "":
		Fail(found.Pos, "unexpected %s", what)
	case expected == "Operand" || expected == "List" || expected == "Initializer" || expected == "Expression":
		expected = "an expression"
	case expected == "Statement":
		expected = "a statement"
	case expected[0] != '"':
		expected = "a name"
	}
	Fail(found.Pos, "unexpected %s, expected %s", what, expected)
}

// classify gives the tokens the classes that the grammar speaks of.
func classify(tokens []Token) {
	typedefs := map[string]bool{}
	depth, length := 0, 0
	typedefDepth := -1 // the depth of the typedef being read
	typed := false     // the tokens just read specify a type, so a name is being declared
	for i := range tokens {
		t, before := &tokens[i], Token{}
		if i > 0 {
			before = tokens[i-1]
		}
		classifyWord(t)
		tag := before.Value == "struct" || before.Value == "enum"
		if t.Type == Ident && !tag && before.Value != "." && before.Value != "->" {
			switch {
			case typedefs[t.Value] && !typed && before.Value != "*":
				t.Type = TypedefName
			case depth == typedefDepth || typedefDepth >= 0 && before.Value == "*" && tokens[i-2].Value == "(":
				typedefs[t.Value] = true
			}
		}
		if before.Value == "(" && (t.Type == specifier || t.Type == TypedefName || t.Value == "struct" || t.Value == "enum") {
			tokens[i-1].Type = typeParen
		}
		typed = tag || t.Type == TypedefName || t.Value == "}" && typedefDepth >= 0 ||
			t.Type == specifier && (typed || IsBasicType(t.Value))
		length++
		switch t.Value {
		case "typedef":
			typedefDepth = depth
		case "(", "[", "{":
			depth++
		case ")", "]", "}":
			depth--
		case ",":
			length = 0
		case ";":
			if length = 0; depth <= typedefDepth {
				typedefDepth = -1
			}
		}
		if depth > maxNesting || length > maxStatement {
			Fail(t.Pos, "the code is nested too deeply")
		}
	}
}

// IsBasicType reports whether a keyword is part of the name of a type.
func IsBasicType(word string) bool {
	switch word {
	case "void", "_Bool", "char", "short", "int", "long", "signed", "unsigned", "float", "double":
		return true
	}
	return false
}

func classifyWord(t *Token) {
	if t.Type == painted {
		t.Type = Ident
	}
	switch t.Value {
	case "const", "static", "extern", "typedef", "inline", "register", "auto", "restrict",
		"__inline", "__inline__", "__restrict", "__restrict__", "_Noreturn":
		t.Type = specifier
	case "if", "else", "for", "while", "do", "switch", "case", "default", "break", "continue", "return",
		"sizeof", "struct", "enum":
		t.Type = keyword
	case "goto", "union", "volatile", "asm", "__asm__", "_Complex", "_Generic", "_Atomic", "_Alignas", "_Alignof",
		"_Thread_local", "_Static_assert", "__int128", "typeof", "__typeof__", "va_list", "FILE":
		Unsupported(t.Pos, t.Value)
	case "\"", "'":
		Fail(t.Pos, "the quotation is not closed")
	default:
		if IsBasicType(t.Value) {
			t.Type = specifier
		} else if t.Value != "?" && precedence(t.Value) > 0 {
			t.Type = operator
		}
	}
}

// A stream hands finished tokens to the parser.
type stream struct {
	tokens []Token
	end    Position
}

func (s *stream) Next() (Token, error) {
	if len(s.tokens) == 0 {
		return lexer.EOFToken(s.end), nil
	}
	t := s.tokens[0]
	s.tokens = s.tokens[1:]
	return t, nil
}

func (s *stream) Lex(string, io.Reader) (lexer.Lexer, error) { return s, nil }

func (*stream) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Ident": Ident, "Number": Number, "Char": Char, "String": String, "Keyword": keyword,
		"Specifier": specifier, "TypedefName": TypedefName, "Operator": operator, "TypeParen": typeParen,
	}
}

// Package syntax preprocesses and parses C with modernc.org/cc, as the system's
// compiler would, or with built-in headers where there is none.
//
// The library's type checker is not used: it gives nothing for a file with one
// fault, and a fault must matter only to what depends on it. For the same reason a
// header that is missing reads as empty, and a name that it would have made a
// type becomes the type [Undeclared]. Each is learnt from an error, and the file
// is then parsed again.
package syntax

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"modernc.org/cc/v4"
)

// Limits on one file.
const (
	maxNesting       = 1000
	maxStatement     = 1 << 20 // bytes between two semicolons or commas
	maxExpansion     = 1_000_000
	expansionPerByte = 20
	maxRepairs       = 64
)

// Undeclared is the tag of the struct that stands for a type from a missing header.
const Undeclared = "__undeclared"

// BareFunction is the name of the function that is put around bare statements.
const BareFunction = "__bare"

// A File is a parsed translation unit.
type File struct {
	Name string
	// Declarations are those outside any function, headers included.
	Declarations []*cc.ExternalDeclaration
	// Bare, if not nil, holds the whole file, which consists of statements.
	Bare *cc.CompoundStatement
	// Missing lists the headers that were not found.
	Missing []string
	// Doubts are the conditional directives that those might decide.
	Doubts  []Doubt
	Clauses []*Clause
	// Weak lists the names in a #pragma weak.
	Weak []string

	headers *headers
	ast     *cc.AST
	packed  bool // there is a #pragma pack

	// What each [Pragma] bears on, by the names that the file declares.
	around map[string][]string
	within map[string]*Pragma
	layout *Pragma
}

// IsSystem reports whether a position is in a header of the system, or a built-in one.
func (f *File) IsSystem(pos *Position) bool { return f.headers.isSystem(pos.Filename) }

// Packing returns the alignment that #pragma pack allows at a token, or 0 for
// any. The library orders pragmas and tokens, but keeps that to itself.
func (f *File) Packing(t cc.Token) (limit int64) {
	if !f.packed {
		return 0
	}
	events := reflect.ValueOf(f.ast).Elem().FieldByName("packEvents")
	if events.Kind() != reflect.Slice {
		Unsupported(*At(t), "#pragma pack")
	}
	for i := range events.Len() {
		seq, pack := events.Index(i).FieldByName("seq"), events.Index(i).FieldByName("val")
		if !seq.CanInt() || !pack.CanInt() {
			Unsupported(*At(t), "#pragma pack")
		}
		if seq.Int() <= int64(t.Seq()) {
			limit = pack.Int()
		}
	}
	return limit
}

// A reader parses one file, again after each repair.
type reader struct {
	name, text string
	config     *Config
	host       host
	missing    []string
	size       int    // of the user's files, as far as they have been read
	repairs    string // directives and declarations that precede the file
	clauses    []*Clause
}

// Parse reads a file with its headers.
func Parse(name, text string, config Config) (*File, *Error) {
	r := &reader{name: name, text: normalize(text), config: &config, host: config.host()}
	if fault := r.checkNesting(); fault != nil {
		return nil, fault
	}
	f, fault := r.repeat(false)
	if fault == nil && !f.looksBare() {
		return r.withClauses(f), nil
	}
	repairs := r.repairs
	r.repairs = ""
	bare, bareFault := r.repeat(true)
	switch {
	case bareFault == nil && (fault == nil || bare.HasStatements()):
		return r.withClauses(bare), nil
	case fault == nil:
		r.repairs = repairs
		return r.withClauses(f), nil
	case bareFault != nil && bareFault.Pos.Filename == name && fault.Pos.Filename == name &&
		(bareFault.Pos.Line > fault.Pos.Line || bareFault.Pos.Line == fault.Pos.Line && bareFault.Pos.Column > fault.Pos.Column+16):
		return nil, bareFault
	}
	return nil, fault
}

// ParseLibrary reads a text of this module, which includes only built-in headers.
func ParseLibrary(text string) *File {
	f, fault := Parse("<library>", text, Config{noSystem: true})
	if fault != nil {
		panic(fault)
	}
	return f
}

func (r *reader) repeat(bare bool) (*File, *Error) {
	for repairs := 0; ; repairs++ {
		f, fault := r.parse(bare)
		switch {
		case repairs < maxRepairs && r.repair(f, fault):
		case fault != nil:
			return nil, r.explain(f, fault)
		default:
			f.Doubts = f.doubts()
			return f, nil
		}
	}
}

func (r *reader) parse(bare bool) (f *File, fault *Error) {
	h := &headers{config: r.config, system: r.host.folders, missing: r.missing, texts: map[string]string{r.name: r.text}}
	f = &File{Name: r.name, Missing: r.missing, headers: h}
	abi, err := cc.NewABI("linux", "amd64")
	if err != nil {
		panic(err)
	}
	folders := slices.Concat(r.config.included, r.config.system, []string{overrideFolder}, r.host.folders, []string{builtinFolder, stubFolder})
	open := false // there is a Pragma
	config := &cc.Config{
		ABI: abi, FS: h, FSOnly: true, SysIncludePaths: folders, IncludePaths: slices.Concat([]string{""}, r.config.quoted, folders),
		ExpansionLimit: maxExpansion + expansionPerByte*max(len(r.text), r.size),
		PragmaHandler: func(tokens []cc.Token) error {
			switch open = open || h.openPragma(tokens) != ""; {
			case len(tokens) == 0:
			case tokens[0].SrcStr() == "pack":
				f.packed = true
			case tokens[0].SrcStr() == "weak":
				for _, t := range tokens[1:] {
					f.Weak = append(f.Weak, t.SrcStr())
				}
			case tokens[0].SrcStr() == "once" && !h.first(At(tokens[0]).Filename):
				return cc.SkipSource
			}
			return nil
		},
	}
	// The last source ends some loops of the parser that the end of the input does not.
	opening, closing := "\n", "\n"
	if bare {
		opening, closing = "void "+BareFunction+"(void) {\n", ";}\n"
	}
	defer func() {
		if caught := recover(); caught != nil {
			fault = &Error{Pos: Position{Filename: r.name, Line: 1, Column: 1}, Message: "the file is not C that can be parsed"}
		}
	}()
	sources := slices.Concat([]cc.Source{
		{Name: "<predefined>", Value: r.host.predefined + "#define __has_builtin(name) __has_builtin(name)\n"},
		{Name: "<prelude>", Value: builtin("prelude.h") + r.repairs},
		{Name: "flags", Value: normalize(r.config.directives)},
		{Name: "<opening>", Value: opening},
		{Name: r.name, Value: r.text},
		{Name: "<closing>", Value: closing},
	}, r.clauseSources(), []cc.Source{{Name: "<end>", Value: "int __end;\n"}})
	if f.ast, err = cc.Parse(config, sources); err == nil && open {
		err = f.placePragmas(*config, sources)
	}
	if err != nil {
		return f, r.firstError(err)
	}
	for unit := f.ast.TranslationUnit; unit != nil; unit = unit.TranslationUnit {
		if d := unit.ExternalDeclaration.FunctionDefinition; bare && d != nil && d.Declarator.Name() == BareFunction {
			f.Bare = d.CompoundStatement
		} else if !r.takeClause(d) {
			f.Declarations = append(f.Declarations, unit.ExternalDeclaration)
		}
	}
	if bare && At(f.Bare.Token2).Filename != "<closing>" {
		return f, &Error{Pos: *At(f.Bare.Token2), Message: "unexpected '}'"}
	}
	return f, nil
}

// firstError reads the position off the library's message.
func (r *reader) firstError(err error) *Error {
	line, _, _ := strings.Cut(err.Error(), "\n")
	parts := regexp.MustCompile(`^(.*?):(\d+):(\d+): (.*)$`).FindStringSubmatch(line)
	if parts == nil {
		return &Error{Pos: Position{Filename: r.name, Line: 1, Column: 1}, Message: line}
	}
	fault := &Error{Pos: Position{Filename: parts[1]}, Message: parts[4]}
	fault.Pos.Line, _ = strconv.Atoi(parts[2])
	fault.Pos.Column, _ = strconv.Atoi(parts[3])
	if fault.Pos.Filename == "<closing>" || fault.Pos.Filename == "<end>" || fault.Pos.Filename == "" {
		text := strings.TrimRight(r.text, "\n")
		fault.Pos = Position{Filename: r.name, Line: 1 + strings.Count(text, "\n"), Column: len(text) - strings.LastIndexByte(text, '\n')}
		fault.Message = "unexpected end of file"
	}
	return fault
}

// explain puts a syntax error in the user's terms.
func (r *reader) explain(f *File, fault *Error) *Error {
	if name, pos := f.suspect(fault); name != "" {
		fault = &Error{Pos: pos, Message: "unknown type name " + name}
	}
	if strings.HasPrefix(fault.Message, "macro expansion limit") {
		fault.Message = "the expansion of a macro is too large"
	}
	if len(r.missing) > 0 {
		fault.Message += fmt.Sprintf(" (%s was not found)", strings.Join(r.missing, ", "))
	}
	return fault
}

// checkNesting bounds the depth of every recursion over the file.
func (r *reader) checkNesting() *Error {
	pos, depth, length := Position{Filename: r.name, Line: 1}, 0, 0
	for _, char := range []byte(code(r.text)) {
		pos.Column++
		length++
		switch char {
		case '\n':
			pos.Line, pos.Column = pos.Line+1, 0
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case ';', ',':
			length = 0
		case ' ':
			length--
		}
		if depth > maxNesting || length > maxStatement {
			return &Error{Pos: pos, Message: "the code is nested too deeply"}
		}
	}
	return nil
}

// looksBare reports whether a file that parses as C defines no function, or
// has an assignment or a call that passed for a declaration without a type.
func (f *File) looksBare() bool {
	defines := false
	for _, d := range f.Declarations {
		switch {
		case d.FunctionDefinition != nil:
			at := At(d.FunctionDefinition.Declarator)
			defines = defines || at.Filename == f.Name || !f.IsSystem(at)
		case d.Declaration != nil && d.Declaration.DeclarationSpecifiers == nil && d.Declaration.InitDeclaratorList != nil &&
			d.Declaration.InitDeclaratorList.InitDeclarator.Initializer != nil:
			return true
		}
	}
	return !defines
}

// HasStatements reports whether a bare file holds more than declarations.
func (f *File) HasStatements() bool {
	for list := f.Bare.BlockItemList; list != nil; list = list.BlockItemList {
		if s := list.BlockItem.Statement; s != nil && (s.ExpressionStatement == nil || s.ExpressionStatement.ExpressionList != nil) {
			return true
		}
	}
	return false
}

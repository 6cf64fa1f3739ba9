package lower

import (
	"fmt"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// attempt calls read, and returns its error with the checker as it was before.
func (c *checker) attempt(read func()) *syntax.Error {
	scope, body := c.scope, c.body
	fault := syntax.Catch(read)
	if c.scope, c.body = scope, body; fault != nil && !fault.Unsupported && len(c.source.Missing) > 0 {
		return c.lack(&fault.Pos, fault.Message)
	}
	return fault
}

func tokens(n cc.Node) string {
	var text strings.Builder
	for _, t := range cc.NodeTokens(n) {
		text.WriteString(t.SrcStr())
		text.WriteByte(' ')
	}
	return text.String()
}

// spelling returns the tokens of some code that was not understood, and all that pragmas say of it.
func (c *checker) spelling(n cc.Node) string {
	var text strings.Builder
	records := false
	for _, t := range cc.NodeTokens(n) {
		word := t.SrcStr()
		fmt.Fprint(&text, word, " ", c.pragmaTraits(word))
		if records = records || word == "struct" || word == "union"; records && word == "}" {
			fmt.Fprint(&text, c.source.Packing(t), " ")
		}
		if pragma := c.source.PragmaWithin(word); pragma != nil {
			text.WriteString(pragma.Digest)
		}
	}
	return text.String()
}

// requireNoPragma fails if a pragma leaves a function without a meaning.
func (c *checker) requireNoPragma(pos *syntax.Position, function string) {
	if pragma := c.source.PragmaWithin(function); pragma != nil {
		syntax.Unsupported(*pos, "#pragma "+pragma.Text)
	}
}

// namesIn lists the tokens of some code, with the words in its strings if an assembler may read those.
func namesIn(n cc.Node) (names []string) {
	assembled := false
	for _, t := range cc.NodeTokens(n) {
		text := t.SrcStr()
		if names = append(names, text); assembled && t.Ch == rune(cc.STRINGLITERAL) {
			names = append(names, syntax.Words(strings.NewReplacer(`\n`, " ", `\t`, " ").Replace(text))...)
		}
		assembled = assembled || slices.Contains([]string{"asm", "alias", "weakref", "ifunc"}, strings.Trim(text, "_"))
	}
	return names
}

// mentions returns expressions that stand for all outside it that some code which was not understood might use.
func (c *checker) mentions(n cc.Node) (all []*ir.Expr) {
	seen, pos := map[string]bool{}, syntax.At(n)
	mentionType := func(q qualified) {
		if q.typ != nil {
			all = append(all, node(ir.Const, &ir.Type{Kind: ir.Pointer, Elem: q.typ, Pointee: q.Qualifiers}, pos))
		}
	}
	for _, name := range namesIn(n) {
		if seen[name] {
			continue
		}
		seen[name] = true
		mentionType(qualified{typ: c.tagged(name, false)})
		switch found, _ := c.lookup(name); {
		case found.variable != nil && found.variable.Global:
			all = append(all, node(ir.Address, ir.PointerTo(found.variable.Type), pos, variable(found.variable, pos)))
		case found.function != nil:
			all = append(all, entry(found.function, pos))
		case found.typedef != nil:
			mentionType(*found.typedef)
		case found.constant != nil:
			all = append(all, found.constant)
		}
	}
	return all
}

// abandon leaves in a function only its fault, and what tells whether it has changed.
func (c *checker) abandon(f *ir.Func, n cc.Node, fault *syntax.Error) {
	f.Origin, f.Body, f.Vars = ir.Origin{Fault: fault, Text: c.spelling(n)}, nil, slices.Clip(f.Params)
	mention := func() {
		for _, e := range c.mentions(n) {
			f.Body = append(f.Body, evaluate(e))
		}
	}
	if c.scope == c.file { // it may declare by itself what the file defines later
		c.late = append(c.late, mention)
	} else {
		mention()
	}
}

// poison gives the fault of a declaration to the names that it declares.
func (c *checker) poison(d *cc.Declaration, fault *syntax.Error) {
	if !c.source.IsSystem(syntax.At(d)) && d.InitDeclaratorList == nil {
		c.skip(d)
	}
	for list := d.InitDeclaratorList; list != nil; list = list.InitDeclaratorList {
		declarator := list.InitDeclarator.Declarator
		name, pos := declarator.Name(), syntax.At(declarator)
		v := c.file.names[name].variable
		if v == nil && list.InitDeclarator.Initializer != nil {
			v = c.global(name, &ir.Type{Kind: ir.Opaque}, pos)
			v.Static = slices.Contains(strings.Fields(tokens(d.DeclarationSpecifiers)), "static")
		}
		if v == nil {
			if c.file.set(name, symbol{fault: fault}); !c.source.IsSystem(pos) {
				c.skip(d)
			}
			continue
		}
		c.file.set(name, symbol{variable: v})
		v.Origin, v.Defined, v.Init = ir.Origin{Fault: fault, Text: c.spelling(d)}, true, nil
		for _, e := range c.mentions(d) {
			v.Init = append(v.Init, ir.Initial{Value: e})
		}
	}
}

// skip notes a declaration that was not understood.
func (c *checker) skip(n cc.Node) {
	c.program.Unread += c.spelling(n)
	c.skipped = append(c.skipped, n)
}

// exposeSkipped makes a global that points to all that is static and that a skipped declaration
// mentions. An alias, assembly or the macro of a missing header may let other files use it.
func (c *checker) exposeSkipped() {
	var initials []ir.Initial
	for _, n := range c.skipped {
		for _, e := range c.mentions(n) {
			if e.Op == ir.Entry && e.Func.Static || e.Op == ir.Address && e.Root().Static {
				initials = append(initials, ir.Initial{Offset: int64(len(initials)) * ir.Pointer.Size(), Value: e})
			}
		}
	}
	if initials != nil {
		v := c.global("(declarations)", ir.ArrayOf(ir.PointerTo(ir.Basic(ir.Void)), int64(len(initials))), initials[0].Value.Pos)
		v.Defined, v.ReadOnly, v.Init = true, true, initials
	}
}

// doubt gives a fault to what depends on a conditional directive that a missing
// header might decide: the function around it, or else all of the file.
func (c *checker) doubt() {
	for _, d := range c.source.Doubts {
		origin := ir.Origin{Fault: c.lack(&d.Pos, "the macro "+d.Macro+" is not defined")}
		i := slices.IndexFunc(c.source.Declarations, func(outer *cc.ExternalDeclaration) bool {
			if outer.FunctionDefinition == nil {
				return false
			}
			body := outer.FunctionDefinition.CompoundStatement
			first, last := syntax.At(body.Token), syntax.At(body.Token2)
			return first.Filename == d.Pos.Filename && first.Line < d.Pos.Line && d.Last < last.Line
		})
		for _, f := range c.program.Funcs {
			if f.Defined && !f.Library && (i < 0 || f.Name == c.source.Declarations[i].FunctionDefinition.Declarator.Name()) {
				f.Origin = origin
			}
		}
		for _, v := range c.program.Globals {
			// The lines that were skipped might assign any variable.
			if v.Written = true; i < 0 && v.Defined && !v.Literal {
				v.Origin = origin
			}
		}
	}
}

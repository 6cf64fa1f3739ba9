package syntax

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"modernc.org/cc/v4"
)

// These match the tokens of a pragma, with a blank between any two.
var (
	// A compiler acts on these. It ignores the others.
	actingPragma = lazyPattern(`^(GCC|clang|STDC|omp|acc|weak|redefine_extname|pack|scalar_storage_order|ms_struct|options|align|float_control)\b`)
	// Of those, these have no bearing on meaning, or are understood.
	settledPragma = lazyPattern(`^(GCC|clang) (diagnostic|warning|error|poison|system_header|dependency|unroll|novector)\b|^weak \w+$|` +
		`^pack \( ((push , )?(1|2|4|8|16) |push , [A-Za-z_]\w* , (1|2|4|8|16) |(push|pop)( , [A-Za-z_]\w*)? )?\)$`)
	layoutPragma = lazyPattern(`^(pack|scalar_storage_order|ms_struct|options|align)\b`)
)

// lazyPattern compiles a pattern on first use, so that no start of the command pays for it.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

const visibilityPragma = "GCC visibility "

// A Pragma is one that bears on meaning, and is not understood.
type Pragma struct {
	Text string
	// Digest is that of the preprocessed text that it may change the meaning of, with the pragmas in their places.
	Digest string

	offset int // in the preprocessed file
}

// openPragma returns the text of a pragma if it is a [Pragma] of the user's, and otherwise "".
func (h *headers) openPragma(tokens []cc.Token) string {
	var words []string
	for _, t := range tokens {
		if word := strings.TrimSpace(t.SrcStr()); word != "" {
			words = append(words, word)
		}
	}
	text := strings.Join(words, " ")
	if !actingPragma().MatchString(text) || settledPragma().MatchString(text) || h.isSystem(At(tokens[0]).Filename) {
		return ""
	}
	return text
}

// placePragmas preprocesses the file again, since the parser does not tell which declarations a pragma lies between.
func (f *File) placePragmas(config cc.Config, sources []cc.Source) error {
	var text strings.Builder
	var pragmas []Pragma
	f.headers.once = nil
	handler := config.PragmaHandler
	config.PragmaHandler = func(tokens []cc.Token) error {
		if pragma := f.headers.openPragma(tokens); pragma != "" {
			pragmas = append(pragmas, Pragma{Text: pragma, offset: text.Len()})
			text.WriteString(" /*" + strings.ReplaceAll(pragma, "*/", "* /") + "*/ ")
		}
		return handler(tokens)
	}
	if err := cc.Preprocess(&config, sources, &text); err != nil {
		return err
	}
	if i := slices.IndexFunc(pragmas, func(p Pragma) bool { return layoutPragma().MatchString(p.Text) }); i >= 0 {
		f.layout = &Pragma{Text: pragmas[i].Text, Digest: digest(text.String())}
	}
	f.around, f.within = map[string][]string{}, map[string]*Pragma{}
	f.scanPragmas(text.String(), pragmas)
	return nil
}

// scanPragmas notes the pragmas around each name outside braces, and those within the braces that follow it.
func (f *File) scanPragmas(text string, pragmas []Pragma) {
	var names []string // of the declaration that begins at start
	var inner string
	blanked, oldStyle := code(text), regexp.MustCompile(`\)\s*([A-Za-z]|_[^_])`)
	start, depth, passed, around := 0, 0, 0, describePragmas(pragmas, 0)
	for _, span := range regexp.MustCompile(`[{};]|\w+`).FindAllStringIndex(blanked, -1) {
		for ; passed < len(pragmas) && pragmas[passed].offset < span[0]; passed++ {
			if around = describePragmas(pragmas, passed+1); depth > 0 && !strings.HasPrefix(pragmas[passed].Text, visibilityPragma) {
				inner = pragmas[passed].Text
			}
		}
		switch token := text[span[0]:span[1]]; {
		case token == "{":
			depth++
		case token == "}":
			if depth--; depth > 0 {
				continue
			}
			if inner != "" {
				pragma := &Pragma{Text: inner, Digest: digest(text[start:span[1]])}
				for _, name := range names {
					f.within[name] = pragma
				}
			}
			start, names, inner = span[1], nil, ""
		case depth > 0:
		case token == ";":
			// The parameters of an old-style definition have semicolons too.
			if !oldStyle.MatchString(blanked[start:span[1]]) {
				start, names = span[1], nil
			}
		default:
			names, f.around[token] = append(names, token), slices.Compact(append(f.around[token], around))
		}
	}
}

// describePragmas lists those that may bear on a declaration which follows the first n.
func describePragmas(pragmas []Pragma, n int) string {
	var list []string
	for i, p := range pragmas {
		top := len(list) - 1
		switch {
		case i >= n && strings.HasPrefix(p.Text, visibilityPragma):
		case i >= n:
			list = append(list, "a later #pragma "+p.Text)
		case p.Text == visibilityPragma+"pop" && top >= 0 && strings.HasPrefix(list[top], "#pragma "+visibilityPragma+"push"):
			list = list[:top]
		default:
			list = append(list, "#pragma "+p.Text)
		}
	}
	return strings.Join(list, ", ")
}

// digest hashes a text, with one blank where it has white space outside its quotes.
func digest(text string) string {
	text = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\s+`).ReplaceAllStringFunc(text, func(match string) string {
		if strings.TrimSpace(match) == "" {
			return " "
		}
		return match
	})
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.TrimSpace(text))))
}

// PragmasAround describes each [Pragma] that may bear on the declarations of a name. It is empty if there is none.
func (f *File) PragmasAround(name string) string {
	return strings.Join(f.around[name], "; then ")
}

// PragmaWithin returns a [Pragma] that leaves a function without a meaning, or nil. It
// is one in its body, or one anywhere that lays out structs.
func (f *File) PragmaWithin(function string) *Pragma {
	if f.layout != nil {
		return f.layout
	}
	return f.within[function]
}

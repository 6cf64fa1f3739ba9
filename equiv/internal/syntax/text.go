package syntax

import (
	"iter"
	"regexp"
	"strings"
)

// normalize gives a text the line ends that the scanner knows. The scanner also fails at a quote
// that is not closed, even in an #error or an #if 0, so that becomes a character that C has no use for.
func normalize(text string) string {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\ufeff")) + "\n"
	out := []byte(text)
	for start, passage := range passages(text) {
		if len(passage) == 1 {
			out[start] = '`'
		}
	}
	if strings.Contains(text, "__attribute__") {
		moveEnumAttributes(out)
	}
	if strings.Contains(text, "__FILE__") {
		hideFileName(out)
	}
	return string(out)
}

// hideFileName puts a macro of prelude.h in place of __FILE__, which the library does not let
// anyone define. Two versions seldom have the same name, and that is no part of the program.
func hideFileName(text []byte) {
	for _, match := range regexp.MustCompile(`(#[ \t]*(?:include|define|undef)[ \t]+)?\b__FILE__\b`).FindAllStringSubmatchIndex(code(string(text)), -1) {
		if match[2] < 0 {
			copy(text[match[0]:], "__FILE_0")
		}
	}
}

// moveEnumAttributes puts before the keyword enum the attributes that follow it, where the parser takes none.
func moveEnumAttributes(text []byte) {
	pattern := regexp.MustCompile(`\benum([ \t]+)(__attribute__ ?\(\([\w, ]*\)\))`)
	if !pattern.Match(text) {
		return
	}
	for _, match := range pattern.FindAllStringSubmatchIndex(code(string(text)), -1) {
		copy(text[match[0]:], string(text[match[4]:match[5]])+string(text[match[2]:match[3]])+"enum")
	}
}

// passages yields, by their offsets, the comments of a text, what it quotes, and each quote that is not closed.
func passages(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for start := 0; start < len(text); start++ {
			rest, length := text[start:], 0
			switch {
			case strings.HasPrefix(rest, "//"):
				length = strings.IndexByte(rest, '\n')
			case strings.HasPrefix(rest, "/*"):
				if length = strings.Index(rest[2:], "*/") + 4; length < 4 {
					return
				}
			case rest[0] == '"' || rest[0] == '\'':
				length = quotedLength(rest)
			}
			if length > 0 && !yield(start, rest[:length]) {
				return
			}
			start += max(length-1, 0)
		}
	}
}

func quotedLength(text string) int {
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		switch text[i] {
		case text[0]:
			return i + 1
		case '\\':
			i++
		}
	}
	return 1
}

// code returns a text with blanks in place of its comments and of what it quotes.
func code(text string) string {
	out := []byte(text)
	for start, passage := range passages(text) {
		for i := range len(passage) {
			if passage[i] != '\n' {
				out[start+i] = ' '
			}
		}
	}
	return string(out)
}

// Words returns the names and numbers in a text.
func Words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool {
		return r != '_' && (r < '0' || r > '9') && (r|0x20 < 'a' || r|0x20 > 'z')
	})
}

// directive splits a line into the name of its directive, if it is one, and the words after it.
func directive(line string) (name string, operands []string) {
	if rest, ok := strings.CutPrefix(strings.TrimSpace(line), "#"); ok {
		if all := Words(rest); len(all) > 0 {
			return all[0], all[1:]
		}
	}
	return "", nil
}

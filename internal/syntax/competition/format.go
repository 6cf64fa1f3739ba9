package competition

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/input"
)

// Sniff tells DIMACS from SMT-LIB by content, and returns the text to be read.
// A blank text is right in every format, so there the name's extension decides.
func Sniff(name string, text input.Text) (all io.Reader, isDIMACS bool, err error) {
	head, err := text.Head()
	if err != nil || len(head) > 0 {
		return text, err == nil && beginsDIMACS(head), err
	}
	name = strings.ToLower(name)
	for _, compression := range []string{".gz", ".bz2", ".xz", ".zst"} {
		name = strings.TrimSuffix(name, compression)
	}
	switch filepath.Ext(name) {
	case ".cnf", ".dimacs":
		if _, err := text.Peek(text.Buffered() + 1); err == io.EOF { //nolint:errorlint // readers return io.EOF itself
			return strings.NewReader("p cnf 0 0"), true, nil // with no header it would be WCNF
		}
		return text, true, nil
	case ".wcnf":
		return text, true, nil
	}
	return text, false, nil
}

// beginsDIMACS accepts a comment, a header or the start of a clause. A script
// can begin with none of these.
func beginsDIMACS(head []byte) bool {
	isWord := len(head) == 1 || head[1] <= ' '
	return head[0] == 'c' && !isCommandName(head) || (head[0] == 'p' || head[0] == 'h') && isWord || head[0] == '-' || head[0]-'0' <= 9
}

// isCommandName spots a script's command that has lost its parenthesis.
func isCommandName(head []byte) bool {
	return strings.HasPrefix(string(head[:min(len(head), 16)]), "check-sat")
}

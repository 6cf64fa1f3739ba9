package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/base/version"
)

// runPrompt runs a session with a person, whose mistakes are no failure.
func (c *solveCommand) runPrompt(ctx context.Context) error {
	fmt.Printf("Sooth %s. Type SMT-LIB commands, or help. Ctrl-C stops a check; Ctrl-D or quit leaves.\n", version.Number)
	ignore := context.CancelFunc(func() {})
	onInterrupt.Store(&ignore)
	defer onInterrupt.Store(nil)
	err := c.solveScript(ctx, source{stdinName, newPrompt(os.Stdin, os.Stdout)})
	if errors.Is(err, cli.Failed) {
		return nil
	}
	return err
}

// A prompt reads whole commands from the terminal, with editing and history.
// The terminal is raw only meanwhile, so Ctrl-C is a signal during a check.
type prompt struct {
	editor   *term.Terminal
	keys     keyboard
	entered  strings.Reader
	pending  string // the earlier lines of an unfinished command
	declared vocabulary
}

// longestLine is where the editor starts to ignore what is typed.
const longestLine = 4096

const promptHelp = `A command is in parentheses, and may take several lines. For example:

  (declare-const x Int)   ; an unknown: Bool, Int, Real or (Array Int Int)
  (assert (< 2 x 4))      ; a constraint
  (check-sat)             ; sat, unsat or unknown
  (get-model)             ; the values, after sat
  (get-value ((* 2 x)))   ; the value of any term
  (push)                  ; opens a scope
  (pop)                   ; drops all since the push
  (reset)                 ; starts afresh

Tab completes commands and names; after an opening parenthesis it lists the commands.
The arrow keys bring back earlier lines. Ctrl-C stops a check, or drops what is being typed.
To leave, type quit, exit or Ctrl-D. For files and flags, run sooth --help.
`

func newPrompt(keys io.Reader, screen io.Writer) *prompt {
	p := &prompt{keys: keyboard{source: keys}}
	p.editor = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{&p.keys, screen}, "")
	p.editor.AutoCompleteCallback = p.complete
	return p
}

func (p *prompt) Read(into []byte) (int, error) {
	if p.entered.Len() == 0 {
		text, err := p.readCommands()
		if err != nil {
			fmt.Println()
			return 0, err
		}
		p.entered.Reset(text)
	}
	return p.entered.Read(into)
}

func (p *prompt) readCommands() (text string, err error) {
	fd := int(os.Stdin.Fd())
	cooked, err := term.MakeRaw(fd)
	if err != nil {
		return "", err
	}
	defer term.Restore(fd, cooked) //nolint:errcheck // fails only if the terminal is gone
	if width, height, err := term.GetSize(fd); err == nil && width > 0 {
		_ = p.editor.SetSize(width, height) // ReadLine reports a failure to write
	}
	if os.Getenv("TERM") != "dumb" {
		p.editor.SetBracketedPasteMode(true) // so that a pasted tab completes nothing
		defer p.editor.SetBracketedPasteMode(false)
	}
	return p.edit()
}

// edit reads lines until they hold whole commands.
func (p *prompt) edit() (text string, err error) {
	for p.pending = ""; p.pending == "" || depthAfter(p.pending) > 0; {
		if p.editor.SetPrompt("sooth> "); p.pending != "" {
			p.editor.SetPrompt("  ...> ")
		}
		line, err := p.editor.ReadLine()
		if err != nil && !errors.Is(err, term.ErrPasteIndicator) {
			return "", err
		}
		if utf8.RuneCountInString(line) >= longestLine {
			fmt.Fprintf(p.editor, "Dropped: a line at the prompt has fewer than %d characters. Use a file or a pipe.\n", longestLine)
			p.keys.cancelled = true
		}
		if p.pending += line + "\n"; p.keys.cancelled {
			p.pending, p.keys.cancelled = "", false
		}
	}
	switch strings.ToLower(strings.TrimSpace(p.pending)) {
	case "help", "(help)", "?":
		_, err := io.WriteString(p.editor, promptHelp)
		return "\n", err
	case "quit", "(quit)", "exit":
		return "", io.EOF
	}
	p.declared.learn(p.pending)
	return p.pending, nil
}

// complete extends the word at the cursor as far as is certain, or else lists
// the choices. With nothing to add, Tab is a blank.
func (p *prompt) complete(line string, cursor int, key rune) (newLine string, newCursor int, ok bool) {
	if key != '\t' {
		return "", 0, false
	}
	stem, choices := p.declared.complete(p.pending + line[:cursor])
	added := " "
	if len(choices) > 1 || len(choices) == 1 && choices[0] != stem {
		added = commonPrefix(choices)[len(stem):]
	}
	if added == "" {
		fmt.Fprintln(p.editor, strings.Join(choices, "  "))
	}
	return line[:cursor] + added + line[cursor:], cursor + len(added), true
}

// A keyboard gives the editor one byte at a time, so that it holds none back
// from a later line. The editor would take Ctrl-C for the end of the input;
// here it drops the command being typed.
type keyboard struct {
	source    io.Reader
	cancelled bool
}

func (k *keyboard) Read(into []byte) (int, error) {
	const ctrlC, endEraseEnter = 3, "\x05\x15\r"
	n, err := k.source.Read(into[:1])
	if n == 1 && into[0] == ctrlC {
		k.cancelled = true
		return copy(into, endEraseEnter), nil
	}
	return n, err
}

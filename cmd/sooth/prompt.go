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
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// converse runs a session with a person, whose mistakes are no failure.
func (c *solveCommand) converse(ctx context.Context) error {
	fmt.Printf("Sooth %s. Type SMT-LIB commands. Ctrl-C stops a check; Ctrl-D or (exit) leaves.\n", version.Number)
	ignore := context.CancelFunc(func() {})
	onInterrupt.Store(&ignore)
	defer onInterrupt.Store(nil)
	err := c.solveScript(ctx, source{stdinName, newPrompt()})
	if errors.Is(err, cli.Failed) {
		return nil
	}
	return err
}

// A prompt reads whole commands from the terminal, with editing and history.
// The terminal is raw only meanwhile, so Ctrl-C is a signal during a check.
type prompt struct {
	editor  *term.Terminal
	keys    keyboard
	entered strings.Reader
}

// longestLine is where the editor starts to ignore what is typed.
const longestLine = 4096

func newPrompt() *prompt {
	p := new(prompt)
	p.editor = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{&p.keys, os.Stdout}, "")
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
	for text == "" || isUnfinished(text) {
		if p.editor.SetPrompt("sooth> "); text != "" {
			p.editor.SetPrompt("  ...> ")
		}
		if width, height, err := term.GetSize(fd); err == nil && width > 0 {
			_ = p.editor.SetSize(width, height) // ReadLine reports a failure to write
		}
		line, err := p.editor.ReadLine()
		if err != nil {
			return "", err
		}
		if utf8.RuneCountInString(line) >= longestLine {
			fmt.Fprintf(p.editor, "Dropped: a line at the prompt has fewer than %d characters. Use a file or a pipe.\n", longestLine)
			p.keys.cancelled = true
		}
		if text += line + "\n"; p.keys.cancelled {
			text, p.keys.cancelled = "", false
		}
	}
	return text, nil
}

// isUnfinished reports whether text ends within a command.
func isUnfinished(text string) bool {
	s := scan.New(strings.NewReader(text), scan.NewNames())
	for s.Next() != scan.End {
	}
	return s.Depth > 0
}

// A keyboard gives the editor one byte at a time, so that it holds none back
// from a later line. The editor would take Ctrl-C for the end of the input;
// here it drops the command being typed.
type keyboard struct{ cancelled bool }

func (k *keyboard) Read(into []byte) (int, error) {
	const ctrlC, endEraseEnter = 3, "\x05\x15\r"
	n, err := os.Stdin.Read(into[:1])
	if n == 1 && into[0] == ctrlC {
		k.cancelled = true
		return copy(into, endEraseEnter), nil
	}
	return n, err
}

package main

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/smtlib"
)

// typeIn returns the commands that some keys enter, and what the screen showed.
func typeIn(t *testing.T, keys string) (commands, screen string) {
	t.Helper()
	var shown strings.Builder
	p := newPrompt(strings.NewReader(keys), &shown)
	for {
		text, err := p.edit()
		if err != nil {
			require.ErrorIs(t, err, io.EOF)
			return commands, shown.String()
		}
		commands += text
	}
}

func TestPromptEditing(t *testing.T) {
	for keys, want := range map[string]string{
		"(get-mo\t)\r": "(get-model)\n",
		"(declare-c\t total In\t)\r(assert\r(> to\tt\t 0))\r": "(declare-const total Int)\n(assert\n(> total 0))\n",
		"(set-option :produce-u\t\ttrue)\r":                   "(set-option :produce-unsat-cores true)\n",
		"\x1b[200~(declare-const x\tInt)\r\x1b[201~":          "(declare-const x\tInt)\n",
		"(assert\x03(pop)\r":                                  "(pop)\n",
		"(assert\rquit\r)\r":                                  "(assert\nquit\n)\n",
		"(push)\rquit\r(pop)\r":                               "(push)\n",
		" exit \r(pop)\r":                                     "",
		"(quit)\r(pop)\r":                                     "",
	} {
		commands, _ := typeIn(t, keys)
		require.Equal(t, want, commands, "%q", keys)
	}
}

func TestPromptListsChoices(t *testing.T) {
	_, screen := typeIn(t, "(get-unsat-\t")
	require.Contains(t, screen, "get-unsat-assumptions  get-unsat-core")
}

func TestPromptHelpHasASessionThatWorks(t *testing.T) {
	commands, screen := typeIn(t, "help\r")
	require.Empty(t, strings.TrimSpace(commands))
	var session, replies strings.Builder
	for line := range strings.Lines(screen) {
		if strings.HasPrefix(line, "  (") {
			session.WriteString(line)
		}
	}
	require.NoError(t, smtlib.NewInterpreter(&replies, smtlib.Options{}).Run(t.Context(), "", strings.NewReader(session.String())))
	require.Contains(t, replies.String(), "(define-fun x () Int 3)")
}

func TestCompletedCommandsExist(t *testing.T) {
	for _, command := range strings.Fields(commandWords) {
		var replies strings.Builder
		_ = smtlib.NewInterpreter(&replies, smtlib.Options{}).Run(t.Context(), "", strings.NewReader("("+command+")")) // most lack arguments
		require.NotContains(t, replies.String(), "unknown command")
	}
}

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jessevdk/go-flags"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/syntax/suggest"
)

const description = `Sooth is an SMT solver. It decides linear integer and real arithmetic, bit-vectors, uninterpreted functions, arrays and datatypes, in any mixture. It also solves DIMACS CNF and WCNF.

With quantifiers or products of variables the answer may be unknown. Strings and floating point are read but have no meaning, so they never give sat. The search for integers may not end on an unbounded problem, so set --timeout.

A file's format, compression and encoding are told by its content. With no FILE, or with -, Sooth reads standard input; on a terminal it gives a prompt. The flags that clients pass to z3, cvc5 and Yices, such as -in, -smt2, -T:n and --incremental, are accepted.

Exit status: 0 for SMT-LIB, or 1 if a command failed; 10, 20 or 0 for DIMACS; 2 for a wrong call.`

// parseAndRun fills in a command's flags from args, and runs it.
func parseAndRun(ctx context.Context, command subcommand, args []string) error {
	name := strings.TrimSpace("sooth " + command.name)
	parser := flags.NewParser(command.flags, flags.HelpFlag|flags.PassDoubleDash)
	parser.Name, parser.LongDescription = name, command.help
	parser.Groups()[0].ShortDescription = "Options"
	extra, err := parser.ParseArgs(args)
	switch {
	case flags.WroteHelp(err):
		fmt.Println(strings.TrimSpace(err.Error()))
		if command.name == "" {
			fmt.Print(listCommands(""))
		}
		return nil
	case err != nil:
		return wrongCall(name, explain(err, parser, args))
	case len(extra) > 0:
		return wrongCall(name, fmt.Errorf("unexpected argument %q", extra[0]))
	}
	if limited, ok := command.flags.(limitedRunner); ok {
		return limited.within(ctx, command.flags.Run)
	}
	return command.flags.Run(ctx)
}

// explain drops the names of Go types from an error, and suggests a flag.
func explain(err error, parser *flags.Parser, args []string) error {
	message := strings.ReplaceAll(err.Error(), "`", "'")
	if before, rest, found := strings.Cut(message, " (expected "); found {
		_, cause, _ := strings.Cut(rest, ")")
		message = before + strings.NewReplacer("strconv.ParseUint: ", "", "strconv.ParseInt: ", "", "strconv.ParseFloat: ", "").Replace(cause)
	}
	flag, isUnknown := strings.CutPrefix(strings.TrimSuffix(message, "'"), "unknown flag '")
	if !isUnknown {
		return errors.New(message)
	}
	// The parser takes -word for a run of letters, and names only the first.
	if at := slices.IndexFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-"+flag) }); at >= 0 && utf8.RuneCountInString(flag) == 1 {
		written, _, _ := strings.Cut(args[at], "=")
		flag, message = written[1:], "unknown flag '"+written+"'"
	}
	var known []string
	for _, option := range parser.Groups()[0].Options() {
		known = append(known, option.LongName)
	}
	if slices.Contains(known, flag) {
		return fmt.Errorf("%s; did you mean --%s?", message, flag)
	}
	return errors.New(message + didYouMean(flag, "--", known))
}

// didYouMean suggests the nearest of the known words, after a prefix.
func didYouMean(word, prefix string, known []string) string {
	if nearest, ok := suggest.Nearest(word, slices.Values(known)); ok {
		return "; did you mean " + prefix + nearest + "?"
	}
	return ""
}

// commandsAfter returns the next word of each command whose name begins with prefix.
func commandsAfter(prefix string) (words []string) {
	for _, s := range subcommands {
		if rest, found := strings.CutPrefix(s.name, prefix); found {
			words = append(words, strings.Fields(rest)[0])
		}
	}
	return words
}

// asFlags turns "help", "help COMMAND" and "version" into flags, unless a file has the name.
func asFlags(args []string) []string {
	if len(args) == 0 || args[0] != "help" && args[0] != "version" || exists(args[0]) {
		return args
	}
	return append(slices.Clone(args[1:]), "--"+args[0])
}

// listCommands describes the subcommands whose names begin with prefix, each
// by the first line of its help.
func listCommands(prefix string) string {
	var list strings.Builder
	for _, s := range subcommands {
		if summary, _, _ := strings.Cut(s.help, "\n"); strings.HasPrefix(s.name, prefix) {
			fmt.Fprintf(&list, "  sooth %-14s %s\n", s.name, summary)
		}
	}
	if list.Len() == 0 {
		return ""
	}
	return "\nCommands, each with a --help of its own:\n" + list.String()
}

// runGroup answers a call such as "sooth cnf", which names no whole command.
func runGroup(group string, args []string) error {
	usage := "Usage:\n  sooth " + group + " COMMAND ...\n" + listCommands(group+" ")
	if len(args) > 0 && (args[0] == "-h" || args[0] == "--help") {
		fmt.Print(usage)
		return nil
	}
	if len(args) > 0 {
		fmt.Fprintf(os.Stderr, "sooth %s: unknown command %q%s\n", group, args[0], didYouMean(args[0], "", commandsAfter(group+" ")))
	}
	fmt.Fprint(os.Stderr, usage)
	return cli.WrongCall
}

func wrongCall(command string, err error) error {
	fmt.Fprintf(os.Stderr, "%s: %v\nTry %[1]s --help.\n", command, err)
	return cli.WrongCall
}

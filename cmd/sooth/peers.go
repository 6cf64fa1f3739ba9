package main

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sooth-smt/sooth/internal/base/version"
	"github.com/sooth-smt/sooth/smtlib"
)

// peerFlags is what the flags of z3, cvc5 and Yices ask for.
type peerFlags struct {
	likeZ3   bool
	total    time.Duration // for the whole run
	settings []smtlib.Setting
}

// take removes the flags of other solvers, and returns the other
// arguments, with Sooth's own flag in the place of any that has one.
func (p *peerFlags) take(args []string) (rest []string, err error) {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			return append(rest, args[i:]...), nil
		}
		if isOwnWithValue(arg) && i+1 < len(args) {
			i++
			rest = append(rest, arg, args[i]) // whatever the value looks like
			continue
		}
		if takesValue(arg) && i+1 < len(args) {
			i++
			arg += "=" + args[i]
		}
		var own string
		if strings.HasPrefix(arg, "--") || strings.HasPrefix(arg, "-L") {
			own, err = p.translateLong(arg)
		} else {
			own, err = p.translateShort(arg)
		}
		if err != nil {
			return nil, err
		}
		if own != "" {
			rest = append(rest, own)
		}
	}
	return rest, nil
}

// isOwnWithValue reports whether arg is a flag of Sooth's that takes the next argument.
func isOwnWithValue(arg string) bool {
	name, isLong := strings.CutPrefix(arg, "--")
	return isLong && slices.ContainsFunc(reflect.VisibleFields(reflect.TypeFor[solveCommand]()), func(field reflect.StructField) bool {
		return field.Tag.Get("long") == name && field.Type.Kind() != reflect.Bool
	})
}

func takesValue(flag string) bool {
	return slices.Contains([]string{
		"--lang", "-L", "--input-language", "--output-lang", "--tlimit", "--tlimit-per", "--rlimit", "--rlimit-per",
		"--random-seed", "--verbosity",
	}, flag)
}

// translateShort takes z3's flags: -flag, -flag:number and name=value.
func (p *peerFlags) translateShort(arg string) (own string, err error) {
	flag, number, hasNumber := strings.Cut(arg, ":")
	switch {
	case arg == "-version":
		return "--version", nil
	case arg == "-?", arg == "-help":
		return "--help", nil
	case arg == "-i", arg == "-q", arg == "-m": // cvc5's
		return "", nil
	case arg == "-in", arg == "-smt2", arg == "-nw", arg == "-dimacs", arg == "-wcnf", hasNumber && flag == "-v":
	case arg == "-st":
		own = "--stats"
	case arg == "-model":
		p.set("dump-models", "true")
	case hasNumber && flag == "-T":
		p.total, err = parseCount(arg, number, time.Second)
	case hasNumber && flag == "-t":
		own = "--timeout=" + number + "ms"
	case hasNumber && flag == "-memory":
		own = "--memory=" + number + "MB"
	case hasNumber && flag == "-file":
		own = number
	case isParameter(arg):
		name, value, _ := strings.Cut(arg, "=")
		p.set(name, value)
	default:
		return arg, nil
	}
	p.likeZ3 = true
	return own, err
}

// isParameter tells z3's name=value from a file with such a name.
func isParameter(arg string) bool {
	name, value, ok := strings.Cut(arg, "=")
	const nameCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._"
	isOfFile := func(part string) bool { return strings.Contains(strings.ToLower(value), part) }
	return ok && name != "" && strings.Trim(name, nameCharacters) == "" && !exists(arg) &&
		!slices.ContainsFunc([]string{"/", `\`, ".smt", "cnf", ".dimacs", ".gz", ".bz2", ".xz", ".zst"}, isOfFile)
}

// translateLong takes the flags of cvc5, CVC4 and Yices.
func (p *peerFlags) translateLong(arg string) (own string, err error) {
	flag, value, _ := strings.Cut(arg, "=")
	switch flag {
	case "--incremental", "--no-incremental", "--interactive", "--no-interactive", "--no-interactive-prompt",
		"--quiet", "--smt2", "--smt2-model-format", "--no-strict-parsing", "--rlimit", "--rlimit-per", "--verbosity",
		"--strings-exp", "--arrays-exp", "--fp-exp", "--full-saturate-quant", "--finite-model-find", "--nl-ext-tplanes":
	case "--lang", "-L", "--input-language", "--output-lang":
		if !strings.HasPrefix(value, "smt") && value != "auto" {
			err = fmt.Errorf("%s: found %q, expected smt2", flag, value)
		}
	case "--produce-models", "--produce-assignments", "--produce-assertions", "--produce-unsat-cores",
		"--produce-unsat-assumptions", "--minimal-unsat-cores", "--print-success", "--global-declarations",
		"--dump-models", "--check-models", "--produce-interpolants":
		p.set(flag[len("--"):], "true")
	case "--tlimit":
		p.total, err = parseCount(arg, value, time.Millisecond)
	case "--tlimit-per":
		own = "--timeout=" + value + "ms"
	case "--random-seed":
		own = "--seed=" + value
	case "--stats-internal":
		own = "--stats"
	default:
		own = arg
	}
	return own, err
}

func (p *peerFlags) set(name, value string) {
	p.settings = append(p.settings, smtlib.Setting{Name: name, Value: value})
}

func parseCount(flag, number string, unit time.Duration) (time.Duration, error) {
	count, err := strconv.ParseUint(number, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%s: found %q, expected a whole number", flag, number)
	}
	return time.Duration(count) * unit, nil
}

// versionLine under the name z3 begins as z3's does, since clients choose their features by it.
func versionLine(command string) string {
	if strings.TrimSuffix(filepath.Base(command), ".exe") == "z3" {
		return "Z3 version 4.8.12 - in fact Sooth " + version.Number
	}
	return "Sooth version " + version.Number
}

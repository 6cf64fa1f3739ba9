package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A solver is a command that takes a script as its last argument.
type solver struct {
	name             string
	command          []string
	incrementalFlags []string
}

var knownSolvers = map[string]solver{
	"yices": {command: []string{"yices-smt2"}, incrementalFlags: []string{"--incremental"}},
	"cvc5":  {command: []string{"cvc5"}, incrementalFlags: []string{"--incremental"}},
}

func findSolvers(commands []string) (solvers []solver, err error) {
	for _, command := range commands {
		words := strings.Fields(command)
		if len(words) == 0 {
			return nil, errors.New("a solver's command is empty")
		}
		s, known := knownSolvers[words[0]]
		if !known {
			s.command = words[:1]
		}
		s.command = slices.Concat(s.command, words[1:])
		s.name = strings.Join(append([]string{filepath.Base(words[0])}, words[1:]...), " ")
		if slices.ContainsFunc(solvers, func(other solver) bool { return other.name == s.name }) {
			s.name = command
		}
		if s.command[0], err = exec.LookPath(s.command[0]); err != nil {
			return nil, err
		}
		solvers = append(solvers, s)
	}
	return solvers, nil
}

type outcome string

const (
	solved   outcome = "solved" // every check was answered sat or unsat
	timedOut outcome = "timeout"
	failed   outcome = "failed"
)

// A run is what one solver made of one script.
type run struct {
	outcome outcome
	answers []string
	time    time.Duration
}

// solve runs the solver on the copy of a script that is in the folder.
func (s solver) solve(ctx context.Context, sc script, folder string, limit time.Duration) (run, error) {
	args := s.command[1:]
	if sc.incremental {
		args = slices.Concat(args, s.incrementalFlags)
	}
	// A file, since reading a pipe would take processor time from the solver.
	output, err := os.CreateTemp(folder, "output")
	if err != nil {
		return run{}, err
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	command := exec.CommandContext(limited, s.command[0], slices.Concat(args, []string{filepath.Join(folder, copyName)})...)
	command.Stdout = output
	killWithChildren(command)
	start := time.Now()
	if err := command.Run(); command.ProcessState == nil && limited.Err() == nil {
		return run{}, errors.Join(fmt.Errorf("%s: %w", s.name, err), output.Close())
	}
	result := run{outcome: failed, time: time.Since(start)}
	isLate := limited.Err() != nil
	text, err := os.ReadFile(output.Name())
	result.answers = answersIn(string(text))
	if len(result.answers) == len(sc.statuses) && !slices.Contains(result.answers, "unknown") && !isLate {
		result.outcome = solved
	} else if isLate {
		result.outcome = timedOut
	}
	return result, errors.Join(err, output.Close(), ctx.Err())
}

func answersIn(output string) (answers []string) {
	for line := range strings.Lines(output) {
		if line = strings.TrimRight(line, "\r\n"); line == "sat" || line == "unsat" || line == "unknown" {
			answers = append(answers, line)
		}
	}
	return answers
}

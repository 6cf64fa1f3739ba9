package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/syntax/competition"
	"github.com/sooth-smt/sooth/internal/syntax/input"
)

// A source is one input, decompressed and in UTF-8.
type source struct {
	name string
	text io.Reader
}

const stdinName = "stdin"

// A sniffedSource is a problem of either kind.
type sniffedSource struct {
	source
	isDIMACS bool
}

// openSource reads standard input if the path is empty or "-".
func openSource(path string) (in sniffedSource, closeInput func(), err error) {
	if in.name = path; path == "" || path == "-" {
		path, in.name = "-", stdinName
	}
	text, closeInput, err := openInput(path)
	if err != nil {
		return in, nil, err
	}
	if in.text, in.isDIMACS, err = competition.Sniff(path, text); err != nil {
		closeInput()
		return in, nil, fmt.Errorf("%s: %w", in.name, err)
	}
	return in, closeInput, nil
}

// commandHint helps with a missing file that was meant as the name of a command.
func commandHint(path string) string {
	if len(os.Args) < 2 || os.Args[1] != path || strings.ContainsAny(path, "./") {
		return ""
	}
	known := append(commandsAfter(""), "help", "version")
	return cmp.Or(didYouMean(path, "sooth ", known), "; sooth help lists the commands")
}

// openInput opens a file, or standard input for "-", and decodes it.
func openInput(path string) (text input.Text, closeInput func(), err error) {
	file, closeInput := os.Stdin, func() {}
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			fmt.Fprintf(os.Stderr, "sooth: %v%s\n", err, commandHint(path))
			return text, nil, cli.WrongCall
		}
		closeInput = func() { _ = file.Close() } // it was only read
	}
	if text, err = input.Decode(file); err != nil {
		closeInput()
		if !errors.As(err, new(*os.PathError)) {
			err = fmt.Errorf("%s: %w", file.Name(), err)
		}
		return text, nil, err
	}
	return text, closeInput, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

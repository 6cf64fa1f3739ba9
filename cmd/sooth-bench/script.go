package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/sooth-smt/sooth/internal/syntax/input"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// copyName tells a solver nothing about the script.
const copyName = "input.smt2"

var (
	scriptName    = regexp.MustCompile(`\.smt2(\.(gz|bz2|xz|zst))?$`)
	statusCommand = regexp.MustCompile(`\(set-info\s+:status\s+\w+\s*\)`)
)

// A script is what the race needs to know of a file.
type script struct {
	path        string
	logic       string
	statuses    []string // for each check, the answer that the file claims, if any
	incremental bool
}

// group names the script's row of the table.
func (s script) group() string {
	if len(s.statuses) > 1 {
		return "incremental"
	}
	return s.logic
}

// findScripts lists the files that are named, and the scripts in the folders that are.
func findScripts(roots []string) (paths []string, err error) {
	for _, root := range roots {
		info, err := os.Stat(root)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			paths = append(paths, root)
			continue
		}
		// With the separator, a root that is a symbolic link is followed.
		err = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && scriptName.MatchString(path) {
				paths = append(paths, path)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	if len(paths) == 0 {
		return nil, errors.New("found no .smt2 file")
	}
	return paths, nil
}

// copyScript puts a file into a folder, decompressed and without its statuses.
func copyScript(path, folder string) (script, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return script{}, err
	}
	decoded, err := input.Decode(bytes.NewReader(text))
	if err == nil {
		text, err = io.ReadAll(decoded)
	}
	if err != nil {
		return script{}, fmt.Errorf("%s: %w", path, err)
	}
	return survey(path, text), os.WriteFile(filepath.Join(folder, copyName), statusCommand.ReplaceAll(text, nil), 0o600)
}

func survey(path string, text []byte) script {
	s, status := script{path: path, logic: "no logic"}, ""
	names := scan.NewNames()
	scanner := scan.New(bytes.NewReader(text), names)
	word := func() string {
		if kind := scanner.Next(); kind != scan.Symbol && kind != scan.Keyword {
			return ""
		}
		return names.Text(scanner.Name)
	}
	for scanner.Next() != scan.End {
		if scanner.Kind != scan.Open {
			continue
		}
		switch word() {
		case "set-logic":
			s.logic = word()
		case "set-info":
			if word() == ":status" {
				status = word()
			}
		case "check-sat", "check-sat-assuming":
			s.statuses, status = append(s.statuses, status), ""
			s.incremental = s.incremental || len(s.statuses) > 1
		case "push":
			s.incremental = true
		case "exit":
			return s
		}
		scanner.SkipTo(0)
	}
	return s
}

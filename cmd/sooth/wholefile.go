package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// A wholeFile is written under a temporary name, and gets its own only when it
// is complete. A pipe or a device is written in place.
type wholeFile struct {
	*os.File
	target string // empty if there is nothing to rename
}

// createWhole refuses to replace one of the inputs.
func createWhole(path string, inputs ...string) (*wholeFile, error) {
	if existing, err := os.Stat(path); err == nil {
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(existing, info) {
				return nil, wrongCall("sooth", fmt.Errorf("writing %s would destroy the input", path))
			}
		}
		if !existing.Mode().IsRegular() {
			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			return &wholeFile{File: file}, err
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return nil, err
		}
	}
	file, err := os.OpenFile(fmt.Sprintf("%s.%d.part", path, os.Getpid()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return &wholeFile{file, path}, nil
}

func (f *wholeFile) commit() error {
	if err := f.Close(); err != nil || f.target == "" {
		return err
	}
	return os.Rename(f.Name(), f.target)
}

// discard removes what was written, unless it was committed.
func (f *wholeFile) discard() {
	_ = f.Close() // commit has reported any error that matters
	if f.target != "" {
		_ = os.Remove(f.Name())
	}
}

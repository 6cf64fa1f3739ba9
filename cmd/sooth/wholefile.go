package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sooth-smt/sooth/internal/base/cli"
)

// A wholeFile gets its name only when it is complete. Until then it has none,
// where the system allows, or else a temporary one. A pipe or a device is
// written in place.
type wholeFile struct {
	*os.File
	target    string // empty if there is nothing to rename
	temporary string
	isUnnamed bool
}

// createWhole refuses to replace one of the inputs.
func createWhole(path string, inputs ...string) (*wholeFile, error) {
	if err := cli.CheckOutput(path, inputs); err != nil {
		return nil, wrongCall("sooth", err)
	}
	target := path
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = nil
	case err != nil:
	case !existing.Mode().IsRegular():
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		return &wholeFile{File: file}, err
	default:
		target, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	dir, _ := filepath.Split(target)
	f := &wholeFile{target: target, temporary: fmt.Sprintf("%ssooth-%d.part", dir, os.Getpid())}
	if f.File, f.isUnnamed = createUnnamed(dir+".", path); f.isUnnamed {
		return f, nil
	}
	if err := f.createTemporary(); err != nil {
		return nil, cannotWrite(path, err)
	}
	return f, nil
}

func cannotWrite(path string, err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		err = inner
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func (f *wholeFile) createTemporary() error {
	return removedAtExit(f.temporary, func() (err error) {
		f.File, err = os.OpenFile(f.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	})
}

func (f *wholeFile) commit() error {
	if f.isUnnamed {
		if err := removedAtExit(f.temporary, func() error { return link(f.File, f.temporary) }); err != nil {
			return cannotWrite(f.target, err)
		}
	}
	if err := f.Close(); err != nil || f.target == "" {
		return err
	}
	return os.Rename(f.temporary, f.target)
}

// discard drops what was written, unless it was committed.
func (f *wholeFile) discard() { _ = f.Close() } // commit has reported any error that matters

//go:build !linux

package main

import (
	"errors"
	"os"
)

func createUnnamed(_, _ string) (file *os.File, ok bool) { return nil, false }

func link(*os.File, string) error { return errors.ErrUnsupported }

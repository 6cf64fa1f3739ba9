//go:build !linux

package main

import "github.com/sooth-smt/sooth/internal/base/cli"

func addressSpaceLeft() (room cli.ByteSize, capped bool) { return 0, false }

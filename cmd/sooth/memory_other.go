//go:build !linux

package main

func addressSpaceLeft() (room byteSize, capped bool) { return 0, false }

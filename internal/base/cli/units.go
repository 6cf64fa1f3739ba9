// Package cli holds what the commands have in common: the values of flags, the
// exit statuses and the output for many files.
package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// A Duration is written as for Go, or as a bare number of seconds.
type Duration time.Duration

// UnmarshalFlag reads the value of a flag.
func (d *Duration) UnmarshalFlag(text string) error {
	value, err := time.ParseDuration(text)
	if err != nil {
		value, err = time.ParseDuration(text + "s")
	}
	if err != nil || value < 0 {
		return fmt.Errorf("found %q, expected a time such as 500ms, 10s or 2m", text)
	}
	*d = Duration(value)
	return nil
}

// A ByteSize has a binary unit, which is megabytes if left out.
type ByteSize int64

// UnmarshalFlag reads the value of a flag.
func (b *ByteSize) UnmarshalFlag(text string) error {
	upper := strings.ToUpper(text)
	digits := strings.TrimRight(upper, "KMGTIB ")
	unit, known := map[string]float64{
		"B": 1, "K": 1 << 10, "KB": 1 << 10, "KIB": 1 << 10, "": 1 << 20, "M": 1 << 20, "MB": 1 << 20, "MIB": 1 << 20,
		"G": 1 << 30, "GB": 1 << 30, "GIB": 1 << 30, "T": 1 << 40, "TB": 1 << 40, "TIB": 1 << 40,
	}[strings.TrimSpace(upper[len(digits):])]
	number, err := strconv.ParseFloat(digits, 64)
	if size := number * unit; known && err == nil && size >= 0 && size < math.MaxInt64/2 {
		*b = ByteSize(size)
		return nil
	}
	return fmt.Errorf("found %q, expected a size such as 500MB or 2GB", text)
}

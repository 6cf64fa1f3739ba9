package run

import (
	"os"
	"strconv"
)

// Knob returns a setting under measurement.
func Knob(name string, fallback int) int {
	if n, err := strconv.Atoi(os.Getenv("K_" + name)); err == nil {
		return n
	}
	return fallback
}

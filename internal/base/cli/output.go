package cli

import (
	"fmt"
	"os"
)

// CheckOutput fails if path is, under any name, one of the files that are read.
// The input "-" is standard input.
func CheckOutput(path string, inputs []string) error {
	output, err := os.Stat(path)
	if err != nil || !output.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(output, info) {
			return fmt.Errorf("writing %s would destroy the input", path)
		}
	}
	return nil
}

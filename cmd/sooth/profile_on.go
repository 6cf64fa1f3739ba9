//go:build soothprofile

package main

import (
	"errors"
	"os"
	"runtime/pprof"
)

// profiled writes a CPU profile of the run to sooth.prof.
func profiled(run func([]string) error, args []string) error {
	file, err := os.Create("sooth.prof")
	if err != nil {
		return err
	}
	if err = pprof.StartCPUProfile(file); err == nil {
		err = run(args)
		pprof.StopCPUProfile()
	}
	return errors.Join(err, file.Close())
}

//go:build !soothprofile

package main

// profiled does not profile: linking the profiler would slow every start.
func profiled(run func([]string) error, args []string) error { return run(args) }

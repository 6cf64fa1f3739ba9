package main

import (
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/sooth-smt/sooth/internal/base/cli"
)

// temporaries are the files that must not outlive the process.
var temporaries struct {
	sync.Mutex
	paths []string
}

// exit is the one way out of the process.
func exit(status cli.Status) {
	temporaries.Lock() // for good, so that no more are made
	for _, path := range temporaries.paths {
		_ = os.Remove(path) // it may have been renamed
	}
	os.Exit(int(status))
}

// removedAtExit lets create make a file that exit removes, also at a signal.
func removedAtExit(path string, create func() error) error {
	catchInterrupts()
	exitAtSignals()
	temporaries.Lock()
	defer temporaries.Unlock()
	err := create()
	if err == nil {
		temporaries.paths = append(temporaries.paths, path)
	}
	return err
}

var exitAtSignals = sync.OnceFunc(func() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGPIPE} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	go func() {
		number, _ := (<-signals).(syscall.Signal)
		exit(128 + cli.Status(number))
	}()
})

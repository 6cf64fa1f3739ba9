package main

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/sooth-smt/sooth/internal/base/heap"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

const (
	progressDelay    = 2 * time.Second
	progressInterval = 200 * time.Millisecond
	eraseLine        = "\r\x1b[K"
)

var showsProgress = sync.OnceValue(func() bool { return isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb" })

// withProgress runs a search, and keeps one line on a terminal up to date if
// it takes long. The line is gone before the answer comes.
func withProgress(ctx context.Context, search func(context.Context)) {
	if !showsProgress() {
		search(ctx)
		return
	}
	start, done := time.Now(), make(chan struct{})
	var painter sync.WaitGroup
	painter.Go(func() {
		for wait := progressDelay; ; wait = progressInterval {
			select {
			case <-time.After(wait):
				fmt.Fprintf(os.Stderr, "%ssolving: %.1f s, %d MB", eraseLine, time.Since(start).Seconds(), heap.Used()>>20)
			case <-done:
				if wait != progressDelay {
					fmt.Fprint(os.Stderr, eraseLine)
				}
				return
			}
		}
	})
	search(ctx)
	close(done)
	painter.Wait()
}

package main

import (
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

const (
	progressDelay    = 2 * time.Second
	progressInterval = 200 * time.Millisecond
	eraseLine        = "\r\x1b[K"
)

var progressIsShown atomic.Bool

// showProgress keeps one line on a terminal up to date.
func showProgress(text string) {
	if term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		fmt.Fprint(os.Stderr, eraseLine+text)
		progressIsShown.Store(true)
	}
}

func eraseProgress() {
	if progressIsShown.Swap(false) {
		fmt.Fprint(os.Stderr, eraseLine)
	}
}

func notify(format string, args ...any) {
	eraseProgress()
	fmt.Fprintf(os.Stderr, "sooth-cluster: "+format+"\n", args...)
}

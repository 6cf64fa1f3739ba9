package smtlib

import (
	"strings"

	"github.com/sooth-smt/sooth"
)

// An exhaustion records that memory ran out while a command was being read.
// Until that level is popped nothing more is kept, and checks answer unknown.
type exhaustion struct {
	active bool
	depth  int64
}

func (in *Interpreter) exhaust() {
	if !in.exhausted.active {
		in.exhausted = exhaustion{true, in.depth}
	}
	if in.settings.globalDeclarations {
		in.exhausted.depth = 0 // a lost declaration would have outlived any pop
	}
	in.last = outcome{}
}

// needsMemory tells the commands that are passed over once it has run out.
func needsMemory(command string) bool {
	verb, _, _ := strings.Cut(command, "-")
	switch verb {
	case "assert", "declare", "define", "check", "minimize", "maximize":
		return true
	}
	return false
}

// passOver ends a command for which there is no memory.
func (in *Interpreter) passOver(command string) {
	in.exhaust()
	known := in.names.Len()
	if !in.scanner.SkipTo(0) {
		in.failExpecting(aClosing)
	}
	in.names.Truncate(known)
	if strings.HasPrefix(command, "check-sat") {
		in.conclude(outcome{checked: true, reason: sooth.ErrMemoryLimit})
	}
}

package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestPropositionalScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/cnf",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
	})
}

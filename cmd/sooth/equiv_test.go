package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestEquivScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/equiv",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
	})
}

package main

import (
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestClients lets real clients drive Sooth. Each is skipped unless it is installed.
func TestClients(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/clients",
		Setup: func(env *testscript.Env) error {
			docs, err := filepath.Abs("../../docs")
			env.Setenv("DOCS", docs)
			env.Setenv("HOME", env.WorkDir)
			return err
		},
	})
}

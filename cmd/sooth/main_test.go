package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain also puts the command on the path of the scripts under the name by which clients know it.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sooth": main, "z3": main}) }

package sooth_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const module = "github.com/sooth-smt/sooth"

func goCommand(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.Command("go", args...)
	command.Dir, command.Stderr = dir, &stderr
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOWORK=off")
	output, err := command.Output()
	require.NoError(t, err, stderr.String())
	return strings.TrimSpace(string(output))
}

// within reports whether a package is one of roots, or lies below one.
func within(pkg string, roots []string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return pkg == root || strings.HasPrefix(pkg, root+"/") })
}

// TestImports states which way imports point. A package of this module is
// named by its directory, and the root package is "sooth".
func TestImports(t *testing.T) {
	engines := []string{"sat", "euf", "lra", "combine", "internal/smt/engine", "internal/smt/rewrite", "internal/smt/encode", "internal/smt/pipeline", "internal/proof"}
	rules := []struct {
		why      string
		packages []string
		never    []string
		directly bool
	}{
		{why: "the core knows no terms", packages: []string{"sat", "theory"}, never: []string{"internal/smt/term", "euf", "lra", "combine"}},
		{why: "theories do not know each other", packages: []string{"euf"}, never: []string{"lra", "combine"}},
		{why: "theories do not know each other", packages: []string{"lra"}, never: []string{"euf", "combine"}},
		{why: "theories see the core through its contract", packages: []string{"euf", "lra"}, never: []string{"sat"}},
		{why: "engines do not know their callers", packages: engines, never: []string{"sooth", "smtlib", "equiv"}},
		{
			why:      "what checks the engines shares no logic with them",
			packages: []string{"internal/smt/model", "internal/syntax/scan", "internal/testing/randsmt", "internal/smt/term", "internal/base/num"},
			never:    append([]string{"sooth"}, engines...),
		},
		{
			why:      "clients use the public API",
			packages: []string{"smtlib", "equiv"},
			never:    append([]string{"internal/smt/term", "internal/smt/model"}, engines...),
			directly: true,
		},
		{why: "the generator is for tests", packages: []string{"sooth", "smtlib", "sat", "equiv", "cmd"}, never: []string{"internal/testing/randsmt"}},
	}
	direct, all := listImports(t, "Imports"), listImports(t, "Deps")
	for _, rule := range rules {
		imports := all
		if rule.directly {
			imports = direct
		}
		for pkg, list := range imports {
			for _, imported := range list {
				if within(pkg, rule.packages) && within(imported, rule.never) {
					t.Errorf("%s imports %s, but %s", pkg, imported, rule.why)
				}
			}
		}
	}
	for _, imported := range all["cmd/sooth"] {
		if within(imported, []string{"github.com/nats-io"}) {
			t.Errorf("cmd/sooth links %s, but has to start fast", imported)
		}
	}
	for _, pkg := range []string{"sooth", "smtlib", "sat"} {
		for _, imported := range all[pkg] {
			host, _, _ := strings.Cut(imported, "/")
			if strings.Contains(host, ".") && !within(imported, []string{"golang.org/x"}) {
				t.Errorf("%s links %s, but may link only the standard library and x/", pkg, imported)
			}
		}
	}
}

func listImports(t *testing.T, field string) map[string][]string {
	listing := goCommand(t, ".", "list", "-f", `{{.ImportPath}} {{join .`+field+` " "}}`, "./...")
	imports := map[string][]string{}
	for line := range strings.Lines(strings.NewReplacer(module+"/", "", module, "sooth").Replace(listing)) {
		words := strings.Fields(line)
		imports[words[0]] = words[1:]
	}
	require.Contains(t, imports["sooth"], "internal/smt/term")
	return imports
}

func TestImportFromAnotherModule(t *testing.T) {
	root, err := os.Getwd()
	require.NoError(t, err)
	sums, err := os.ReadFile("go.sum")
	require.NoError(t, err)
	dir := t.TempDir()
	for name, text := range map[string]string{
		"go.sum": string(sums),
		"go.mod": "module example.com/client\n",
		"main.go": `package main

import (
	"context"
	"fmt"

	"github.com/sooth-smt/sooth"
)

func main() {
	s := sooth.New()
	x := s.Const("x", sooth.IntSort())
	fmt.Println(s.Check(context.Background(), s.Lt(s.Int(2), x, s.Int(4))))
	model, _ := s.Model()
	fmt.Println(model.Int(x))
}
`,
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	goCommand(t, dir, "mod", "edit", "-require="+module+"@v0.0.0", "-replace="+module+"="+root)
	require.Equal(t, "sat <nil>\n3 <nil>", goCommand(t, dir, "run", "-mod=mod", "."))
}

// TestCheckerIsIndependent keeps the proof checker fit for an audit.
func TestCheckerIsIndependent(t *testing.T) {
	const checker = "./internal/check/verify"
	linked := goCommand(t, ".", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", checker)
	require.Equal(t, []string{module + "/internal/syntax/scan", module + "/internal/check/verify"}, strings.Fields(linked))
	lines := 0
	for _, name := range strings.Fields(goCommand(t, ".", "list", "-f", `{{join .GoFiles " "}}`, checker)) {
		text, err := os.ReadFile(filepath.Join(checker, name))
		require.NoError(t, err)
		lines += strings.Count(string(text), "\n")
	}
	require.Less(t, lines, 3000)
}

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

// A layer is a set of directories, and the layers that they may import. A
// package belongs to the layer that names the longest prefix of its path. The
// root package is "sooth".
type layer struct{ name, directories, imports string }

var layers = []layer{
	{"base", "internal/base theory", ""},
	{"syntax", "internal/syntax", "base"},
	{"cnf", "sat/cnf sat/dimacs internal/boolean/clauses", "base"},
	{"terms", "internal/smt/operator internal/smt/term internal/smt/model internal/smt/engine internal/smt/rewrite internal/syntax/printer", "base syntax"},
	{"check", "internal/check", "syntax cnf"},
	{"proof", "internal/proof", "base syntax cnf terms"},
	{"engines", "sat euf lra combine internal/boolean internal/theories internal/parallel/portfolio", "base cnf terms"},
	{"smt", "internal/smt", "base syntax cnf terms proof engines"},
	{"api", "sooth", "base syntax cnf terms proof engines smt"},
	{"clients", "smtlib equiv", "base syntax terms api"},
	{"competition", "internal/syntax/competition", "base syntax cnf engines"},
	{"parallel", "internal/parallel", "base syntax cnf engines api clients competition"},
	{"testing", "internal/testing", "base syntax cnf terms check engines api clients"},
	{"cmd", "cmd", "base syntax cnf check proof engines api clients competition parallel"},
}

func layerOf(pkg string) (found layer, ok bool) {
	longest := 0
	for _, l := range layers {
		for _, directory := range strings.Fields(l.directories) {
			if len(directory) > longest && within(pkg, []string{directory}) {
				found, longest = l, len(directory)
			}
		}
	}
	return found, longest > 0
}

func TestLayersFormNoCycle(t *testing.T) {
	var below []string
	for _, l := range layers {
		require.Subset(t, below, strings.Fields(l.imports), "%s imports a layer above it", l.name)
		below = append(below, l.name)
	}
}

func TestImportsFollowTheLayers(t *testing.T) {
	direct := listImports(t, "Imports")
	for pkg, list := range direct {
		from, ok := layerOf(pkg)
		require.True(t, ok, "%s is in no layer", pkg)
		for _, imported := range list {
			if _, isOurs := direct[imported]; !isOurs {
				continue
			}
			if to, _ := layerOf(imported); to != from && !slices.Contains(strings.Fields(from.imports), to.name) {
				t.Errorf("%s imports %s, but the layer %s may not import %s", pkg, imported, from.name, to.name)
			}
		}
	}
}

// TestImportsWithinLayers has the rules that are finer than the layers.
func TestImportsWithinLayers(t *testing.T) {
	engines := []string{"sat", "euf", "lra", "combine", "internal/smt/engine", "internal/smt/rewrite", "internal/smt/encode", "internal/smt/pipeline", "internal/proof"}
	direct, all := listImports(t, "Imports"), listImports(t, "Deps")
	for _, rule := range []struct {
		why             string
		imports         map[string][]string
		packages, never []string
	}{
		{"the core knows no terms", all, []string{"sat", "theory"}, []string{"internal/smt/term", "euf", "lra", "combine"}},
		{"theories do not know each other", all, []string{"euf"}, []string{"lra", "combine"}},
		{"theories do not know each other", all, []string{"lra"}, []string{"euf", "combine"}},
		{"theories see the core through its contract", all, []string{"euf", "lra"}, []string{"sat"}},
		{
			"what checks the engines shares no logic with them", all,
			[]string{"internal/smt/model", "internal/testing/randsmt", "internal/smt/term"}, append([]string{"sooth"}, engines...),
		},
		{"clients use the public API", direct, []string{"smtlib", "equiv"}, append([]string{"internal/smt/term", "internal/smt/model"}, engines...)},
	} {
		for pkg, list := range rule.imports {
			for _, imported := range list {
				if within(pkg, rule.packages) && within(imported, rule.never) {
					t.Errorf("%s imports %s, but %s", pkg, imported, rule.why)
				}
			}
		}
	}
}

func TestLinkedLibraries(t *testing.T) {
	all := listImports(t, "Deps")
	for _, imported := range all["cmd/sooth"] {
		if imported == "net" || imported == "os/user" || within(imported, []string{"github.com/nats-io"}) {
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

// TestCheckerIsIndependent keeps the proof checker fit for an audit.
func TestCheckerIsIndependent(t *testing.T) {
	const checker = "./internal/check/verify"
	linked := goCommand(t, ".", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", checker)
	require.Equal(t, []string{module + "/internal/syntax/scan", module + "/internal/check/verify"}, strings.Fields(linked))
	lines, kernel := 0, 0
	for _, name := range strings.Fields(goCommand(t, ".", "list", "-f", `{{join .GoFiles " "}}`, checker)) {
		text, err := os.ReadFile(filepath.Join(checker, name))
		require.NoError(t, err)
		length := strings.Count(string(text), "\n")
		require.Less(t, length, 450, name)
		if lines += length; slices.Contains([]string{"verify.go", "term.go", "variable.go", "rup.go"}, name) {
			kernel += length
		}
	}
	require.Less(t, kernel, 1000)
	require.Less(t, lines, 5500)
}

package manual

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"text/template"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"
)

// TestGoSnippets puts them into one program, which gives them their variables and prints
// what they find. It is built without cgo in a module of its own, set up as the manual says.
func TestGoSnippets(t *testing.T) {
	snippets, setup := map[string][]string{}, "go mod init example.com/client\n"
	for _, p := range readPages(t) {
		for _, b := range p.blocks() {
			if b.language == "go" {
				snippets[p.name()] = append(snippets[p.name()], b.text)
			} else if strings.HasPrefix(b.text, "go mod ") {
				setup += b.text
			}
		}
	}
	next := func(page string) string {
		require.NotEmpty(t, snippets[page], page)
		snippet := snippets[page][0]
		snippets[page] = snippets[page][1:]
		return snippet
	}
	archive, err := txtar.ParseFile("testdata/snippets.txtar")
	require.NoError(t, err)
	var program strings.Builder
	frame := template.Must(template.New("").Funcs(template.FuncMap{"next": next}).Parse(string(archive.Files[0].Data)))
	require.NoError(t, frame.Execute(&program, nil))
	for page, left := range snippets {
		require.Empty(t, left, "testdata/snippets.txtar has no place for these snippets of %s", page)
	}

	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte(program.String()), 0o600))
	// With the sums at hand, the go command asks no server for them.
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.sum"), []byte(readPage(t, "go.sum").text), 0o600))
	var output []byte
	for line := range strings.Lines(setup + "go run .") {
		args := strings.Fields(line)[1:]
		for i := range args {
			args[i] = strings.Replace(args[i], "../sooth", root(t), 1)
		}
		var stderr strings.Builder
		command := exec.Command("go", args...)
		command.Dir, command.Stderr = dir, &stderr
		command.Env = append(command.Environ(), "CGO_ENABLED=0", "GOWORK=off")
		output, err = command.Output()
		require.NoError(t, err, "%s\n%s", line, &stderr)
	}
	require.Equal(t, string(archive.Files[1].Data), string(output))
}

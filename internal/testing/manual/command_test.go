package manual

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"
)

// notRun gives the reason why a command that has one of these texts is passed over.
var notRun = map[string]string{
	"go test ./...": "it would run this test again",
	"go mod ":       "TestGoSnippets runs it",
	"nats":          "it needs a server; the tests of sooth-cluster start one",
	"--git 8a979f6": "it needs a clone of zlib",
	"--git eff308a": "it needs a clone of zlib",
	"soothprofile":  "it would write into the source tree",
	"./sooth ":      "it needs the build with soothprofile",
	"sooth.prof ":   "it needs the build with soothprofile",
}

// programs are those that a command may need, by a text that it has.
var programs = map[string]string{"--git": "git", "(why3": "why3"}

// standIns fill in what the manual leaves to the reader, and shorten its long runs.
var standIns = strings.NewReplacer(
	"FOLDER", ".", "FILE", "problem.cnf", "~/", "./",
	"--peer yices", "--peer sooth", "--peer z3", "", "--peer opensmt", "",
	"-run Interpolants", "-run Interpolants/QF_UFLIA", "-partitions 1000", "-partitions 1",
)

// A shell runs the commands of one page, in a folder that has the files of which the page speaks.
type shell struct {
	t        *testing.T
	dir, bin string
}

func TestCommands(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a POSIX shell")
	}
	bin := t.TempDir()
	shell{t, bin, bin}.succeed("go install ./cmd/sooth ./cmd/sooth-bench")
	for _, p := range readPages(t) {
		t.Run(p.name(), func(t *testing.T) {
			s := shell{t, t.TempDir(), bin}
			s.prepare(p)
			for _, b := range p.blocks() {
				switch b.language {
				case "sh":
					s.runLines(b.text)
				case "console":
					s.runTranscript(b.text)
				case "smt2":
					s.runScript(b.text)
				default:
					require.NotRegexp(t, `(?m)^(go|sooth|sooth-bench|sooth-cluster) `, b.text, "commands belong in a block marked sh")
				}
			}
		})
	}
}

// prepare unpacks the page's archive in testdata, and runs the commands in its comment.
func (s shell) prepare(p page) {
	for _, folder := range []string{"docs", "testdata"} {
		require.NoError(s.t, os.Symlink(filepath.Join(root(s.t), folder), filepath.Join(s.dir, folder)))
	}
	archive, err := txtar.ParseFile("testdata/" + p.name() + ".txtar")
	if errors.Is(err, fs.ErrNotExist) {
		return
	}
	require.NoError(s.t, err)
	require.NoError(s.t, txtar.Write(archive, s.dir))
	s.succeed(string(archive.Comment))
}

func (s shell) canRun(command string) bool {
	for text, reason := range notRun {
		if strings.Contains(command, text) {
			s.t.Logf("not run, as %s: %s", reason, command)
			return false
		}
	}
	for text, program := range programs {
		if _, err := exec.LookPath(program); err != nil && strings.Contains(command, text) {
			s.t.Logf("not run, as %s is missing: %s", program, command)
			return false
		}
	}
	return true
}

// run returns both outputs together. The go command runs in the module, and with no
// profile, under which it would compile every package again.
func (s shell) run(line string) (output string, err error) {
	command := exec.Command("sh", "-c", `go() { command go -C "$MODULE" "$@"; }; `+standIns.Replace(line))
	command.Dir = s.dir
	command.Env = append(command.Environ(), "MODULE="+root(s.t), "GOBIN="+s.bin, "GOFLAGS=-pgo=off -buildvcs=false",
		"PATH="+s.bin+string(os.PathListSeparator)+os.Getenv("PATH"), "GIT_CONFIG_GLOBAL="+os.DevNull)
	text, err := command.CombinedOutput()
	return string(text), err
}

func (s shell) succeed(line string) (output string) {
	output, err := s.run(line)
	require.NoError(s.t, err, "%s\n%s", line, output)
	return output
}

// runLines takes a comment of one word for the reply to its line.
func (s shell) runLines(text string) {
	for line := range strings.Lines(text) {
		command, comment, _ := strings.Cut(strings.TrimSpace(line), "  # ")
		if command == "" || !s.canRun(command) {
			continue
		}
		if output := s.succeed(command); len(strings.Fields(comment)) == 1 {
			require.Equal(s.t, comment+"\n", output, command)
		}
	}
}

// runTranscript holds each command to the lines after it, in which three dots
// stand for any text. A file that cat shows is made.
func (s shell) runTranscript(text string) {
	for _, step := range strings.Split("\n"+text, "\n$ ")[1:] {
		command, shown, _ := strings.Cut(step, "\n")
		if name, isFile := strings.CutPrefix(command, "cat "); isFile {
			s.write(name, shown)
		} else if s.canRun(command) {
			output, _ := s.run(command) // the exit status is part of some answers
			pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(shown)), `\.\.\.`, ".*")
			require.Regexp(s.t, `(?s)\A`+pattern+`\z`, strings.TrimSpace(output), command)
		}
	}
}

// runScript takes the comments of a script, if it has any, for its replies.
func (s shell) runScript(text string) {
	s.write("shown.smt2", text)
	output, replies := s.succeed("sooth shown.smt2"), ""
	for line := range strings.Lines(text) {
		_, reply, _ := strings.Cut(line, " ; ")
		replies += reply
	}
	if replies != "" {
		require.Equal(s.t, replies, output, text)
	}
}

func (s shell) write(name, text string) {
	require.NoError(s.t, os.WriteFile(filepath.Join(s.dir, name), []byte(text+"\n"), 0o600))
}

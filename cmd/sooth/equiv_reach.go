package main

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/sooth-smt/sooth/equiv"
)

// A reach is what the changes between two revisions may bear on.
type reach struct {
	*repository
	graph includeGraph
	// files lists the C files that have changed or include what has, and then the other sources that have changed.
	files []change
	// edited holds the paths that have changed, and touched the base names of those and of all that includes them.
	edited, touched map[string]bool
	read            sync.Map // holds the absolute paths of the files that were read
}

func isC(name string) bool { return path.Ext(name) == ".c" }

// isOtherSource reports whether a file is in a language that is linked with C.
func isOtherSource(name string) bool {
	return slices.Contains([]string{".s", ".S", ".asm", ".cc", ".cpp", ".cxx", ".hpp", ".m", ".y", ".l"}, path.Ext(name))
}

func findReach(ctx context.Context, repository *repository) (*reach, error) {
	changes, err := repository.changes(ctx)
	if err != nil {
		return nil, err
	}
	graph, err := repository.includes(ctx)
	if err != nil {
		return nil, err
	}
	r := &reach{repository: repository, graph: graph, edited: map[string]bool{}, touched: map[string]bool{}}
	for _, c := range changes {
		r.edited[c[0]], r.edited[c[1]] = true, true
	}
	for _, c := range changes {
		users := slices.Concat(graph.users(c[0]), graph.users(c[1]))
		if isC(c.path()) || isOtherSource(c.path()) || path.Ext(c.path()) == ".h" || slices.ContainsFunc(users, isC) {
			r.files = append(r.files, c)
		}
		r.touched[path.Base(c[0])], r.touched[path.Base(c[1])] = true, true
		for _, user := range users {
			if r.touched[path.Base(user)] = true; isC(user) && !r.edited[user] {
				r.files = append(r.files, change{user, user})
			}
		}
	}
	slices.SortFunc(r.files, func(c, d change) int {
		return cmp.Or(cmp.Compare(r.rank(c), r.rank(d)), strings.Compare(c.path(), d.path()))
	})
	r.files = slices.Compact(r.files)
	return r, nil
}

// rank puts the edited C files first, and last what can be judged only once all C files are read.
func (r *reach) rank(c change) int {
	switch {
	case !isC(c.path()):
		return 2
	case !r.edited[c.path()]:
		return 1
	}
	return 0
}

// reader is that of the repository, and notes what it reads.
func (r *reach) reader(ctx context.Context, side int) func(string) ([]byte, error) {
	read := r.repository.reader(ctx, side)
	return func(name string) ([]byte, error) {
		text, err := read(name)
		if err == nil {
			r.read.Store(absoluteIn(".", name), true)
		}
		return text, err
	}
}

func (r *reach) wasRead(c change) bool {
	return slices.ContainsFunc(c[:], func(name string) bool {
		_, read := r.read.Load(absoluteIn(".", r.local(name)))
		return read
	})
}

// qualify adds to the report on a file what only the repository tells.
func (r *reach) qualify(report *equiv.Report, c change) {
	if users := r.graph[path.Base(c[1])]; users != nil && r.edited[c[1]] {
		report.Notes = append(report.Notes, "compared by itself, and not as a part of "+strings.Join(slices.Compact(slices.Sorted(slices.Values(users))), ", "))
	}
	i := slices.IndexFunc(report.Missing, func(header string) bool { return r.touched[path.Base(header)] })
	switch {
	case i >= 0 && report.Verdict == equiv.Equivalent:
		report.Verdict = equiv.Unknown
		report.Notes = append(report.Notes, "the change reaches "+report.Missing[i]+", which was not found; -I tells where headers are")
	case c[0] == c[1] && r.edited[c[1]] && report.Verdict == equiv.Equivalent &&
		!slices.ContainsFunc(report.Functions, func(f equiv.Function) bool { return !f.Unchanged }):
		report.Notes = append(report.Notes, "nothing has changed in the code that is compiled and used")
	}
}

// anyFile stands for what an #include names by a macro.
const anyFile = "*"

// An includeGraph maps the base name of a file to the files that may include it.
type includeGraph map[string][]string

// includes reads the #include lines of both revisions.
func (r *repository) includes(ctx context.Context) (includeGraph, error) {
	graph, named := includeGraph{}, regexp.MustCompile(`include\w*\s*["<]([^">]+)`)
	for _, revision := range r.revisions {
		args := []string{"grep", "-z", "-I", "--no-color", "--no-line-number", "--no-column", "-E", "-e", "^[^[:alnum:]]*#[[:space:]]*include"}
		output, err := r.git(ctx, slices.Concat(args, strings.Fields(revision), []string{"--"})...)
		if failure := new(exec.ExitError); err != nil && (!errors.As(err, &failure) || failure.ExitCode() != 1) { // 1 is for no match
			return nil, err
		}
		for line := range strings.Lines(output) {
			file, text, _ := strings.Cut(line, "\x00")
			header := anyFile
			if match := named.FindStringSubmatch(text); match != nil {
				header = path.Base(match[1])
			}
			graph[header] = append(graph[header], strings.TrimPrefix(file, revision+":"))
		}
	}
	return graph, nil
}

// users returns the files that may include a file, directly or not. A C file stands for itself, wherever else it is included.
func (g includeGraph) users(file string) []string {
	found, pending := map[string]bool{}, []string{file}
	if path.Ext(file) == ".h" {
		pending = append(pending, anyFile)
	}
	for i := 0; i < len(pending); i++ {
		if isC(pending[i]) {
			continue
		}
		for _, user := range g[path.Base(pending[i])] {
			if !found[user] {
				found[user], pending = true, append(pending, user)
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

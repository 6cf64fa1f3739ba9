package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A repository is two revisions of a git repository. Its paths start at the top, and have slashes.
type repository struct {
	top       string    // relative to the current folder
	revisions [2]string // the second is empty for the working tree
	trees     [2]map[string]blob
}

type blob struct {
	id     string
	isLink bool
}

// A change is a file's path in each revision, or "" where it does not exist.
type change [2]string

func (c change) path() string { return cmp.Or(c[1], c[0]) }

// git returns what a command prints.
func (r *repository) git(ctx context.Context, args ...string) (string, error) {
	command := exec.CommandContext(ctx, "git", args...)
	command.Dir = r.top
	output, err := command.Output()
	if failure := new(exec.ExitError); errors.As(err, &failure) && len(failure.Stderr) > 0 {
		message, _, _ := bytes.Cut(failure.Stderr, []byte("\n"))
		err = fmt.Errorf("git: %s", bytes.TrimPrefix(message, []byte("fatal: ")))
	}
	return string(output), err
}

func records(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == 0 })
}

// openRepository finds the revisions that one or two arguments name, as git diff reads them.
func openRepository(ctx context.Context, args []string) (*repository, error) {
	r := &repository{}
	top, err := r.git(ctx, "rev-parse", "--show-cdup")
	if err != nil {
		return nil, err
	}
	r.top = strings.TrimSuffix(top, "\n")
	if i := slices.IndexFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-") }); i >= 0 {
		return nil, fmt.Errorf("%s is not a revision", args[i])
	}
	output, err := r.git(ctx, slices.Concat([]string{"rev-parse"}, args, []string{"--"})...)
	if err != nil {
		return nil, err
	}
	ids := strings.Fields(strings.TrimSuffix(output, "--\n"))
	switch excluded := slices.IndexFunc(ids, func(id string) bool { return id[0] == '^' }); {
	case excluded > 0 && len(args) == 1:
		r.revisions = [2]string{ids[excluded][1:], ids[0]}
	case excluded >= 0 || len(ids) != len(args) || strings.HasSuffix(args[0], "^!"):
		return nil, fmt.Errorf("%s does not name two revisions", strings.Join(args, " "))
	default:
		copy(r.revisions[:], ids)
	}
	for side, revision := range r.revisions {
		if r.trees[side], err = r.tree(ctx, revision); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// tree lists the files of a revision, or those that the working tree tracks.
func (r *repository) tree(ctx context.Context, revision string) (map[string]blob, error) {
	args := []string{"ls-tree", "-r", "-z", revision}
	if revision == "" {
		args = []string{"ls-files", "--stage", "-z"}
	}
	output, err := r.git(ctx, args...)
	tree := map[string]blob{}
	for _, record := range records(output) {
		head, name, _ := strings.Cut(record, "\t")
		fields := strings.Fields(head)
		tree[name] = blob{fields[len(fields)-1], fields[0] == "120000"}
	}
	return tree, err
}

// local returns the name of a path for the user and for the file system.
func (r *repository) local(name string) string { return filepath.Join(r.top, filepath.FromSlash(name)) }

// reader returns a function that reads the files of one revision. What neither
// revision tracks, such as a generated header, comes from the disk.
func (r *repository) reader(ctx context.Context, side int) func(string) ([]byte, error) {
	const maxLinks = 16
	if r.revisions[side] == "" {
		return os.ReadFile
	}
	return func(local string) ([]byte, error) {
		for range maxLinks {
			name, _ := filepath.Rel(absoluteIn(".", r.top), absoluteIn(".", local))
			name = filepath.ToSlash(name)
			file, exists := r.trees[side][name]
			if !exists {
				if _, tracked := r.trees[1-side][name]; tracked {
					break
				}
				return os.ReadFile(local)
			}
			text, err := r.git(ctx, "cat-file", "blob", file.id)
			if err != nil || !file.isLink {
				return []byte(text), err
			}
			local = absoluteIn(filepath.Dir(local), text)
		}
		return nil, &fs.PathError{Op: "open", Path: local, Err: fs.ErrNotExist}
	}
}

func (r *repository) commits() []string {
	return slices.DeleteFunc(slices.Clone(r.revisions[:]), func(revision string) bool { return revision == "" })
}

// changes lists the files that differ.
func (r *repository) changes(ctx context.Context) (changes []change, err error) {
	output, err := r.git(ctx, slices.Concat([]string{"diff", "--name-status", "--find-renames", "-z"}, r.commits(), []string{"--"})...)
	for fields := records(output); len(fields) > 1; fields = fields[2:] {
		c := change{fields[1], fields[1]}
		switch fields[0][0] {
		case 'A':
			c[0] = ""
		case 'D':
			c[1] = ""
		case 'R':
			c[1], fields = fields[2], fields[1:]
		}
		changes = append(changes, c)
	}
	return changes, err
}

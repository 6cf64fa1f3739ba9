package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv"
)

// A revisionReport is the result for two revisions.
type revisionReport struct {
	Verdict equiv.Verdict `json:"verdict"`
	Files   []fileReport  `json:"files"`
}

// A fileReport is the result for one file. With an Error, its verdict is unknown.
type fileReport struct {
	File string `json:"file"`
	*equiv.Report
	Error string `json:"error,omitempty"`
}

// compareRevisions reports on each file as soon as it is done.
func (c *equivCommand) compareRevisions(ctx context.Context) (equiv.Verdict, error) {
	args := []string{c.Args.Old}
	if c.Args.New != "" {
		args = append(args, c.Args.New)
	}
	r, err := openRepository(ctx, args)
	if err != nil {
		return "", err
	}
	reach, err := findReach(ctx, r)
	if err != nil {
		return "", err
	}
	all := revisionReport{Verdict: equiv.Equivalent, Files: []fileReport{}}
	for i, change := range reach.files {
		progress(fmt.Sprintf("comparing %s (%d of %d)", change.path(), i+1, len(reach.files)))
		file := c.compareChange(ctx, reach, change)
		if progress(""); ctx.Err() != nil {
			return "", ctx.Err()
		}
		if file.Report == nil {
			continue
		}
		if all.Files = append(all.Files, file); file.Verdict != equiv.Equivalent && all.Verdict != equiv.Different {
			all.Verdict = file.Verdict
		}
		if !c.JSON {
			file.print()
		}
	}
	if c.Function != "" && len(all.Files) == 0 {
		return "", fmt.Errorf("no file that has changed defines the function %s in both revisions", c.Function)
	}
	if c.JSON {
		err = reportEncoder().Encode(all)
	} else {
		all.printSummary(r)
	}
	if all.Verdict != equiv.Different && slices.ContainsFunc(all.Files, func(f fileReport) bool { return f.Error != "" }) {
		err = errors.New("not all files could be read")
	}
	return all.Verdict, err
}

func progress(text string) {
	if showsProgress() {
		fmt.Fprint(os.Stderr, eraseLine+text)
	}
}

// compareChange gives no Report for a file that lacks the one function that is wanted, or that was compared as part of another.
func (c *equivCommand) compareChange(ctx context.Context, r *reach, change change) fileReport {
	file := fileReport{File: change.path()}
	settled := func(verdict equiv.Verdict, note ...string) fileReport {
		if c.Function == "" || file.Error != "" {
			file.Report = &equiv.Report{Verdict: verdict, Functions: []equiv.Function{}, Assumptions: []string{}, Notes: note}
		}
		return file
	}
	switch {
	case !isC(change.path()) && r.wasRead(change):
		return file
	case change[0] == "":
		return settled(equiv.Equivalent, "not compared, being new")
	case change[1] == "":
		return settled(equiv.Unknown, "it was removed, and other files may have used it")
	case isOtherSource(change[1]):
		return settled(equiv.Unknown, "it has changed, and is not C")
	case !isC(change[1]):
		return settled(equiv.Unknown, "it has changed, and no C file was seen to include it; -I tells where headers are")
	}
	names := [2]string{r.local(change[0]), r.local(change[1])}
	builds, err := c.builds(names)
	if err == nil {
		builds[0].ReadFile, builds[1].ReadFile = r.reader(ctx, 0), r.reader(ctx, 1)
		file.Report, err = c.compare(ctx, names, builds)
	}
	switch {
	case errors.Is(err, equiv.ErrNoFunction):
	case err != nil:
		file.Error = err.Error()
		return settled(equiv.Unknown)
	default:
		r.qualify(file.Report, change)
	}
	return file
}

func (f fileReport) print() {
	if f.Error != "" {
		fmt.Printf("%-10s  %s: %s\n", "error", f.File, f.Error)
	}
	for _, function := range f.Functions {
		if !function.Unchanged {
			fmt.Printf("%-10s  %s: %s%s\n", function.Verdict, f.File, function.Name, function.Brief())
		}
	}
	label := "note"
	if f.Verdict == equiv.Unknown && !slices.ContainsFunc(f.Functions, func(g equiv.Function) bool { return g.Verdict == equiv.Unknown }) {
		label = string(f.Verdict)
	}
	for _, note := range f.Notes {
		fmt.Printf("%-10s  %s: %s\n", label, f.File, note)
	}
}

func (all revisionReport) printSummary(r *repository) {
	counts := map[equiv.Verdict]int{}
	var assumptions []string
	for _, file := range all.Files {
		for _, f := range file.Functions {
			if !f.Unchanged {
				counts[f.Verdict]++
			}
		}
		for _, assumption := range file.Assumptions {
			if !slices.Contains(assumptions, assumption) {
				assumptions = append(assumptions, assumption)
			}
		}
	}
	switch {
	case len(all.Files) == 0 && r.revisions[1] == "":
		fmt.Println("equivalent: no C file of the working tree has changed since that revision; write COMMIT^! for a commit's own changes")
	case len(all.Files) == 0:
		fmt.Println("equivalent: no C file has changed")
	default:
		fmt.Printf("%s: of the functions and globals that the change reaches, %d equivalent, %d different, %d unknown\n",
			all.Verdict, counts[equiv.Equivalent], counts[equiv.Different], counts[equiv.Unknown])
	}
	if counts[equiv.Equivalent] > 0 {
		fmt.Printf("assuming that:\n  - %s\n", strings.Join(assumptions, "\n  - "))
	}
}

package equiv

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/prove"
	"github.com/sooth-smt/sooth/equiv/internal/syntax"
)

// A job is something to compare. It has a prover, or else it is settled.
type job struct {
	funcs   [2]*ir.Func
	pair    *pair.Pair
	prover  *prove.Prover
	settled Function
	fault   *syntax.Error // in what it uses, which is then not C
}

func chooseFunctions(programs [2]*ir.Program, files [2]string, wanted string) ([]string, error) {
	if wanted != "" {
		for side, program := range programs {
			if program.Func(wanted) == nil {
				return nil, fmt.Errorf("%s %w %s", files[side], ErrNoFunction, wanted)
			}
		}
		return []string{wanted}, nil
	}
	var common [][2]*ir.Func
	pointed := map[string]bool{}
	for _, f := range programs[pair.Old].Funcs {
		if f.Defined && !f.Library && programs[pair.New].Func(f.Name) != nil {
			common = append(common, [2]*ir.Func{f, programs[pair.New].Func(f.Name)})
		}
	}
	for _, program := range programs {
		program.WalkUnderstood(func(e *ir.Expr) {
			if e.Op == ir.Entry {
				pointed[e.Func.Name] = true
			}
		})
	}
	calls := func(caller, callee [2]*ir.Func) bool {
		return slices.Contains(caller[pair.Old].Footprint().Funcs, callee[pair.Old]) || slices.Contains(caller[pair.New].Footprint().Funcs, callee[pair.New])
	}
	var names []string
	for _, both := range common {
		f := both[pair.Old]
		// Static functions that call each other are all compared, unless a third calls them.
		if !f.Static || f.IsAutomatic() || pointed[f.Name] || f.Header && f.Edited && strings.HasSuffix(f.Pos.Filename, ".h") ||
			!f.Header && !slices.ContainsFunc(common, func(caller [2]*ir.Func) bool { return calls(caller, both) && !calls(both, caller) }) {
			names = append(names, f.Name)
		}
	}
	if names == nil {
		return nil, fmt.Errorf("%s and %s define no function of the same name", files[pair.Old], files[pair.New])
	}
	return names, nil
}

func newJob(programs [2]*ir.Program, name string, options pair.Options, keep prove.Keep) job {
	f, g := programs[pair.Old].Func(name), programs[pair.New].Func(name)
	j := job{funcs: [2]*ir.Func{f, g}, settled: Function{Name: name, Verdict: Unknown}}
	var unread *syntax.Error
	for _, root := range j.funcs {
		for _, callee := range append([]*ir.Func{root}, root.Footprint().Funcs...) {
			if callee.Fault != nil && !callee.Fault.Unsupported && j.fault == nil {
				j.fault = callee.Fault
			}
		}
		if unread == nil {
			unread = root.Fault
		}
	}
	switch {
	case j.fault != nil && !f.Unchanged:
		j.settled.Reason = j.fault.Error()
	case f.Unchanged && name != ir.Bare:
		j.settled.Verdict, j.settled.Unchanged, j.settled.Reason = Equivalent, true, "by being unchanged, with all that it uses"
		if slices.ContainsFunc(f.Footprint().Funcs, func(callee *ir.Func) bool { return callee.Proved }) {
			j.settled.Reason = "by being unchanged, but for functions that it calls and that were proved equivalent"
		}
	case unread != nil:
		j.settled.Reason = unread.Error()
	case !pair.Matches(f, g):
		j.settled.Reason = fmt.Sprintf("the types differ, in themselves or in their fields: %s and %s", signature(f), signature(g))
	default:
		j.pair = pair.Make(programs, j.funcs, options)
		j.pair.AssumePreconditions()
		j.prover = prove.New(j.pair, keep)
	}
	return j
}

// commonFault returns the first fault of some jobs, if each has one. Otherwise the others deserve their verdicts.
func commonFault(jobs []job) *syntax.Error {
	if slices.ContainsFunc(jobs, func(j job) bool { return j.fault == nil }) {
		return nil
	}
	return jobs[0].fault
}

// checkAssumptions returns an error if some predicate is a precondition of no function that is compared.
func checkAssumptions(program *ir.Program, names, predicates []string) error {
	for _, predicate := range predicates {
		applies := func(name string) bool {
			f := program.Func(name)
			return f.Fault != nil || slices.ContainsFunc(f.Requires, func(p *ir.Func) bool { return p.Text == predicate })
		}
		if !slices.ContainsFunc(names, applies) {
			return fmt.Errorf("the assumption %s fits no function that is compared: %s", predicate, program.Func(names[0]).Misfits[predicate])
		}
	}
	return nil
}

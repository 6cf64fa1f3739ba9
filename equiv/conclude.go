package equiv

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
)

func newReport(ctx context.Context, programs [2]*ir.Program, jobs, lemmas []job, options Options) *Report {
	r := &Report{Verdict: Equivalent, Notes: notes(programs, jobs, options)}
	if r.Missing = slices.Compact(slices.Sorted(slices.Values(slices.Concat(programs[pair.Old].Missing, programs[pair.New].Missing)))); r.Missing != nil {
		r.Notes = append(r.Notes, "not found, and taken to change no name that the files define: "+strings.Join(r.Missing, ", "))
	}
	proved := slices.DeleteFunc(slices.Clone(lemmas), func(j job) bool { return !j.isProved() })
	r.Assumptions = assumptions(slices.Concat(jobs, proved), options)
	for _, j := range jobs {
		f := j.settled
		if j.prover != nil {
			f = j.conclude(ctx)
		}
		for _, lemma := range proved {
			if options.Function != "" && f.Verdict == Equivalent && j.calls(lemma) {
				f.Queries = append(f.Queries, lemma.conclude(ctx).Queries...)
			}
		}
		if r.Functions = append(r.Functions, f); f.Verdict != Equivalent && r.Verdict != Different {
			r.Verdict = f.Verdict
		}
	}
	for _, lemma := range lemmas {
		if options.Function != "" || slices.ContainsFunc(jobs, func(j job) bool { return j.funcs == lemma.funcs }) {
			continue
		}
		// Only its callers can tell whether a difference in a static function matters.
		if f := lemma.conclude(ctx); f.Verdict == Equivalent {
			r.Functions = append(r.Functions, f)
		} else if f.Verdict == Different && r.Verdict != Equivalent {
			r.Notes = append(r.Notes, "by itself, the static function "+f.Name+" differs"+f.Brief())
		}
	}
	return r
}

func signature(f *ir.Func) string {
	var params []string
	for _, param := range f.Params {
		params = append(params, param.Type.String())
	}
	return fmt.Sprintf("%s (%s)", f.Result, strings.Join(params, ", "))
}

func (j job) conclude(ctx context.Context) Function {
	f, p := Function{Name: j.funcs[pair.Old].Name, Verdict: Unknown}, j.prover
	switch {
	case p.Witness != nil:
		f.Verdict, f.Counterexample = Different, j.counterexample(p.Witness)
	case p.Method != "" && p.Vacuous:
		f.Reason = "there may be nothing to compare: no input was found on which both versions are defined and end, and the preconditions hold"
	case p.Method != "" && j.pair.Obstacle != "":
		f.Reason, f.Established = j.pair.Obstacle, []string{"the same in all else, from equal globals"}
	case p.Method != "":
		f.Verdict, f.Reason = Equivalent, p.Method
	default:
		if f.Reason = p.Reason; !p.Done() {
			f.Reason = strings.TrimSuffix("the time ran out; so far "+p.Reason, "; so far ")
		}
		f.Reason = cmp.Or(p.Unreached, j.pair.Obstacle, f.Reason)
		for _, precondition := range slices.Concat(j.pair.Preconditions[:]...) {
			if precondition.Fault != nil {
				f.Reason = precondition.Fault.Error()
			}
		}
		if p.Established != "" {
			f.Established = append(f.Established, p.Established)
		}
		f.Established = append(f.Established, fmt.Sprintf("no difference in %d runs of both versions", p.Finished))
	}
	if f.Verdict != Different {
		f.Warnings = j.warnings(ctx)
	}
	for _, q := range p.Queries {
		f.Queries = append(f.Queries, Query{q.Purpose, q.Script, q.Result.String(), q.Needed && f.Verdict == Equivalent, q.Proof})
	}
	return f
}

func (j job) warnings(ctx context.Context) (warnings []string) {
	example := func(t *pair.Trial, run *interp.Run) string {
		inputs, calls := bindings(t.Inputs)
		phrases := equations(append(inputs, calls...))
		if len(phrases) > 12 {
			phrases = append(phrases[:12], "...")
		}
		return strings.TrimSuffix(explain(run)+", for "+strings.Join(phrases, ", "), ", for ")
	}
	switch p := j.prover; {
	case p.Regressed != nil:
		warnings = append(warnings, "only the new version is undefined at "+example(p.Regressed, p.Regressed.Runs[pair.New]))
	case p.Finished == 0 && p.Undefined != nil:
		warnings = append(warnings, "no sample input ran to the end; see "+example(p.Undefined, p.Undefined.Runs[pair.Old]))
	}
	if t := j.prover.Stalled; t != nil {
		warnings = append(warnings, "only the new version may not end: "+example(t, t.Runs[pair.New]))
	}
	if countPointers(j.funcs[pair.Old]) > 1 && !j.pair.Strict && j.prover.Overlap(ctx) != nil {
		warnings = append(warnings, "the versions differ if their pointer parameters point to the same memory")
	}
	return warnings
}

func countPointers(f *ir.Func) (count int) {
	for _, param := range f.Params {
		if param.Type.Kind == ir.Pointer {
			count++
		}
	}
	return count
}

func bindings(in *interp.Inputs) (inputs, calls []Binding) {
	places := slices.Clone(in.Read)
	first := map[string]int{}
	for i, place := range slices.Backward(places) {
		first[place.Name] = i
	}
	slices.SortStableFunc(places, func(p, q interp.Place) int {
		return cmp.Or(cmp.Compare(first[p.Name], first[q.Name]), cmp.Compare(p.Offset, q.Offset))
	})
	for _, place := range places {
		b := Binding{in.Labels[place], in.Pointers[place]}
		if place.Kind != ir.Pointer {
			b.Value = in.Values[place].Exact(place.Kind)
		}
		switch {
		case b.Value == "": // a pointer to memory of its own
		case place.Space == interp.Opaque:
			calls = append(calls, b)
		default:
			inputs = append(inputs, b)
		}
	}
	return inputs, calls
}

// maxEvents is how many events a counterexample shows.
const maxEvents = 6

func explain(run *interp.Run) string {
	if run.Where == nil {
		return run.Why
	}
	return run.Where.String() + ": " + run.Why
}

func (j job) counterexample(t *pair.Trial) *Counterexample {
	c := &Counterexample{}
	c.Inputs, c.Calls = bindings(t.Inputs)
	c.Inputs = append([]Binding{}, c.Inputs...)
	if history := t.Inputs.History; len(history) > 1 || len(history) == 1 && history[0].Number != 0 {
		for _, step := range history {
			c.History = append(c.History, step.String())
		}
	}
	for side, outcome := range []*Outcome{&c.Old, &c.New} {
		run, result := t.Runs[side], t.Runs[side].Func.Result
		outcome.Stdout, outcome.Stderr = string(run.Output[ir.Stdout]), string(run.Output[ir.Stderr])
		if run.End == interp.Undefined {
			*outcome = Outcome{Undefined: explain(run)}
		}
		for _, event := range run.Events[max(0, t.Event-maxEvents):min(t.Event, len(run.Events))] {
			outcome.Events = append(outcome.Events, event.Text)
		}
		for _, name := range t.Freed[side] {
			outcome.Events = append(outcome.Events, interp.CallName(ir.Free, []string{name}))
		}
		if run.End == interp.Exited {
			outcome.Result = []Binding{{"exit", fmt.Sprint(run.Status)}}
		}
		for i, cell := range result.Cells()[:len(run.Result)] {
			outcome.Result = append(outcome.Result, Binding{"return" + result.PathTo(cell), run.Result[i].Format(cell.Kind)})
		}
		for _, change := range t.Changes {
			outcome.Memory = append(outcome.Memory, Binding{change.Label, change.Values[side].Format(change.Kind)})
		}
	}
	return c
}

// assumptions lists what the verdicts take for granted, as far as it bears on these functions.
func assumptions(jobs []job, options Options) []string {
	var floats, pointers, types bool
	var pure, events, contracts []string
	for _, j := range jobs {
		if j.prover == nil {
			continue
		}
		pointers, types = pointers || countPointers(j.funcs[pair.Old]) > 0, types || j.prover.SeparatesTypes()
		for _, precondition := range slices.Concat(j.pair.Preconditions[:]...) {
			if precondition.Fault == nil {
				contracts = append(contracts, j.funcs[pair.Old].Name+" is called only where "+precondition.Text)
			}
		}
		for _, footprint := range j.pair.Footprints {
			floats = floats || footprint.Floats
			for _, callee := range footprint.Funcs {
				list := &pure
				if callee.Event {
					list = &events
				}
				if !callee.Defined && (callee.Event || !callee.Library) && !slices.Contains(*list, callee.Name) {
					if *list = append(*list, callee.Name); callee.Assigns != nil {
						contracts = append(contracts, callee.Name+" assigns only "+callee.Assigns.Text)
					}
				}
			}
		}
	}
	list := []string{
		"inputs on which either program has undefined behaviour, such as signed overflow, or does not end are outside the claim",
		"int has 32 bits and long 64, char is signed; division truncates, unsigned arithmetic wraps, conversions narrow",
	}
	if options.Strict {
		list[0] = "inputs on which the old program has undefined behaviour, such as signed overflow, or does not end are outside the claim"
	}
	if floats && options.Reals {
		list = append(list, "floating types are real numbers; division by zero and the like are undefined")
	} else if floats {
		list = append(list, "floating point is IEEE 754, rounding to nearest; 0 and -0 differ, and all NaNs are alike")
	}
	if pointers && !options.Strict {
		list = append(list, "pointer parameters do not overlap each other or globals")
	}
	if types {
		list = append(list, "pointers in memory on entry overlap only what has their type, or a part of it")
	}
	if pure != nil {
		list = append(list, "functions with no body are pure: "+strings.Join(pure, ", "))
	}
	if events != nil {
		list = append(list, "the order and arguments of these calls matter: "+strings.Join(events, ", "))
	}
	return append(list, contracts...)
}

// notes tells of what may have changed, and is not covered by the verdict.
func notes(programs [2]*ir.Program, jobs []job, options Options) (list []string) {
	covered := map[*ir.Func]bool{}
	for _, j := range jobs {
		for _, f := range j.funcs {
			if covered[f] = true; f == nil {
				continue
			}
			for _, callee := range f.Footprint().Funcs {
				covered[callee] = true
			}
		}
	}
	for side, program := range programs {
		var names []string
		for _, f := range program.Funcs {
			if f.Defined && !f.Library && !f.Header && !covered[f] && programs[1-side].Func(f.Name) == nil && options.Function == "" {
				names = append(names, f.Name)
			}
		}
		if names != nil {
			list = append(list, fmt.Sprintf("not compared, being only in the %s file: %s", [2]string{"old", "new"}[side], strings.Join(names, ", ")))
		}
	}
	return list
}

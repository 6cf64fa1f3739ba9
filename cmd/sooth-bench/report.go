package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// shift keeps the noise in very short runs from ruling a ratio.
const shift = 10 * time.Millisecond

// markdown keeps a name from being read as markup.
var markdown = strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", `\<`, "[", `\[`, "*", `\*`, "`", "\\`", "&", `\&`, "\n", " ", "\r", " ")

func (r *race) cost(result run) float64 {
	if result.outcome != solved {
		return (2*r.limit + shift).Seconds()
	}
	return (result.time + shift).Seconds()
}

// ratio is the geometric mean of the first solver's cost over a peer's.
func (r *race) ratio(benchmarks []benchmark, peer int) float64 {
	sum := 0.0
	for _, b := range benchmarks {
		sum += math.Log(r.cost(b.runs[0]) / r.cost(b.runs[peer]))
	}
	return math.Exp(sum / float64(len(benchmarks)))
}

// solvedTimes returns the times of the scripts that a solver solved, shortest first.
func solvedTimes(benchmarks []benchmark, solver int) (times []time.Duration) {
	for _, b := range benchmarks {
		if b.runs[solver].outcome == solved {
			times = append(times, b.runs[solver].time)
		}
	}
	slices.Sort(times)
	return times
}

func (r *race) writeTable(w io.Writer) {
	heading := []string{"Logic", "Files"}
	for _, s := range r.solvers {
		heading = append(heading, s.name)
	}
	for _, peer := range r.solvers[1:] {
		heading = append(heading, r.solvers[0].name+" / "+peer.name)
	}
	writeRow(w, heading)
	fmt.Fprintln(w, "|---|"+strings.Repeat("--:|", len(heading)-1))
	groups := map[string][]benchmark{}
	for _, b := range r.benchmarks {
		groups[b.group()] = append(groups[b.group()], b)
	}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		writeRow(w, r.row(name, groups[name]))
	}
	writeRow(w, r.row("all", r.benchmarks))
	fmt.Fprintf(w, "\nA solver's column has the files solved within %v.", r.limit)
	if len(r.solvers) > 1 {
		fmt.Fprintf(w, " A ratio is the geometric mean of wall times, each plus %v, with an unsolved file counted at twice the limit.", shift)
	}
	fmt.Fprintln(w)
}

func (r *race) row(name string, benchmarks []benchmark) []string {
	cells := []string{name, strconv.Itoa(len(benchmarks))}
	for solver := range r.solvers {
		cells = append(cells, strconv.Itoa(len(solvedTimes(benchmarks, solver))))
	}
	for peer := 1; peer < len(r.solvers); peer++ {
		cells = append(cells, fmt.Sprintf("%.2f", r.ratio(benchmarks, peer)))
	}
	return cells
}

func writeRow(w io.Writer, cells []string) {
	for _, cell := range cells {
		fmt.Fprintf(w, "| %s ", markdown.Replace(cell))
	}
	fmt.Fprintln(w, "|")
}

func (r *race) writeFailures(w io.Writer) {
	heading := "\nStopped before the limit without an answer:\n\n"
	for _, b := range r.benchmarks {
		for solver, result := range b.runs {
			if result.outcome == failed {
				fmt.Fprintf(w, "%s- %s\n", heading, markdown.Replace(b.path+": "+r.solvers[solver].name))
				heading = ""
			}
		}
	}
}

// disagreement describes the first check that someone calls sat and someone
// unsat. Runs that answered only some checks count too.
func (r *race) disagreement(b benchmark) (description string, found bool) {
	for check, status := range b.statuses {
		voices := map[string][]string{status: {"the file's :status"}}
		for solver, result := range b.runs {
			if check < len(result.answers) {
				voices[result.answers[check]] = append(voices[result.answers[check]], r.solvers[solver].name)
			}
		}
		if len(voices["sat"]) > 0 && len(voices["unsat"]) > 0 {
			return fmt.Sprintf("%s, check %d: sat by %s; unsat by %s",
				b.path, check+1, strings.Join(voices["sat"], ", "), strings.Join(voices["unsat"], ", ")), true
		}
	}
	return "", false
}

// writeDisagreements returns an error if there are any.
func (r *race) writeDisagreements(w io.Writer) error {
	var list []string
	for _, b := range r.benchmarks {
		if description, found := r.disagreement(b); found {
			list = append(list, markdown.Replace(description))
		}
	}
	if len(list) == 0 {
		fmt.Fprintln(w, "\nNo answers disagree.")
		return nil
	}
	fmt.Fprintf(w, "\nDisagreements:\n\n- %s\n", strings.Join(list, "\n- "))
	return fmt.Errorf("answers disagree on %d of %d files", len(list), len(r.benchmarks))
}

func (r *race) writeTSV(w io.Writer) error {
	records := [][]string{{"file", "group", "solver", "outcome", "seconds"}}
	for _, b := range r.benchmarks {
		for solver, result := range b.runs {
			seconds := fmt.Sprintf("%.4f", result.time.Seconds())
			records = append(records, []string{b.path, b.group(), r.solvers[solver].name, string(result.outcome), seconds})
		}
	}
	table := csv.NewWriter(w)
	table.Comma = '\t'
	return table.WriteAll(records)
}

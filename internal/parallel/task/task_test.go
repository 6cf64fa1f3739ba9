package task

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/internal/testing/cnftest"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/dimacs"
	"github.com/sooth-smt/sooth/theory"
)

// TestUnsatNeedsACover gives a plan results in any order, repeats included, and
// checks every assignment against the refuted cubes.
func TestUnsatNeedsACover(t *testing.T) {
	const vars = 4
	rapid.Check(t, func(t *rapid.T) {
		plan := NewPlan(Settings{}, []File{{}})
		cubes, answered := plan.Open()[1:], map[string]bool{}
		var refuted [][]theory.Lit
		for range 60 {
			cube, result := rapid.SampledFrom(cubes).Draw(t, "cube"), Result{Outcome: Refuted}
			if kind := rapid.IntRange(0, 20).Draw(t, "kind"); kind == 20 {
				result = GiveUp("lost")
			} else if kind > 15 || len(cubes) == 1 {
				result = Result{Outcome: Split, Variables: rapid.SliceOfN(rapid.SampledFrom([]theory.Var{0, 1, 2, 3}), 0, 2).Draw(t, "on")}
			}
			if !answered[cube.ID()] && result.Outcome == Refuted {
				refuted = append(refuted, cube.Cube.Literals)
			}
			answered[cube.ID()] = true
			cubes = append(cubes, plan.Record(cube.ID(), result)...)
			if !plan.Done() {
				continue
			}
			for model := range cnftest.Assignments(vars) {
				isFalse := func(l theory.Lit) bool { return !model.Holds(l) }
				require.True(t, slices.ContainsFunc(refuted, func(cube []theory.Lit) bool { return !slices.ContainsFunc(cube, isFalse) }))
			}
		}
	})
}

func TestResultsComeInOrder(t *testing.T) {
	plan := NewPlan(Settings{}, []File{{Data: []byte("p cnf 0 0\n")}, {}})
	tasks := plan.Open()
	plan.Record(tasks[1].ID(), Result{Outcome: Final, Stdout: []byte("sat\n")})
	plan.Record(tasks[1].ID(), GiveUp("a duplicate"))
	_, _, ready := plan.Next()
	require.False(t, ready)
	plan.Record(tasks[0].ID(), GiveUp("why"))
	_, first, _ := plan.Next()
	_, second, _ := plan.Next()
	require.Equal(t, "s UNKNOWN\nunknown: why\nsat\n", string(first.Stdout)+first.Stderr+string(second.Stdout))
	require.True(t, plan.Done())
}

// conquer solves a file by its cubes alone.
func conquer(t *testing.T, text string) (result Result, cubes int) {
	plan := NewPlan(Settings{Slice: time.Millisecond}, []File{{"input", []byte(text)}})
	for queue := plan.Open()[1:]; !plan.Done(); cubes++ {
		require.NotEmpty(t, queue)
		queue = append(queue[1:], plan.Record(queue[0].ID(), queue[0].Execute(t.Context()))...)
	}
	_, result, _ = plan.Next()
	return result, cubes
}

// spreadOut asks for so many reals, each at least 1 from the others, within a length.
func spreadOut(count, length int) string {
	var script strings.Builder
	for i := range count {
		fmt.Fprintf(&script, "(declare-const x%d Real)(assert (<= 0 x%[1]d %d))", i, length)
		for j := range i {
			fmt.Fprintf(&script, "(assert (or (<= (+ x%d 1) x%d) (<= (+ x%[2]d 1) x%[1]d)))", i, j)
		}
	}
	return script.String()
}

func TestCubesOfAScript(t *testing.T) {
	// How hard a script must be to outlast its slice depends on the machine.
	for count := 6; count < 10; count++ {
		result, cubes := conquer(t, spreadOut(count, count-2)+`(check-sat)(echo "done")`)
		require.Equal(t, "unsat\n\"done\"\n", string(result.Stdout))
		if cubes > 1 {
			return
		}
	}
	t.Fatal("nothing was split")
}

func TestCubesOfFormulas(t *testing.T) {
	statuses, split := map[cli.Status]bool{}, false
	for seed := range uint64(8) {
		var text strings.Builder
		require.NoError(t, dimacs.Write(&text, cnf.Random(50, 495, 4, seed)))
		result, cubes := conquer(t, text.String())
		require.Equal(t, Task{File: File{Data: []byte(text.String())}}.Execute(t.Context()).Status, result.Status)
		statuses[result.Status], split = true, split || cubes > 1
	}
	require.Equal(t, map[cli.Status]bool{cli.Satisfiable: true, cli.Unsatisfiable: true}, statuses)
	require.True(t, split)
}

// TestACubeBindsTheSearch gives a script that is out of reach a cube that is contradictory.
func TestACubeBindsTheSearch(t *testing.T) {
	root := Task{Settings: Settings{Slice: time.Millisecond}, File: File{Data: []byte(spreadOut(20, 18) + "(check-sat)")}, Cube: new(Cube)}
	split := root.Execute(t.Context())
	require.Len(t, split.Variables, splitWidth)
	child, v := root.children(split)[0], split.Variables[0]
	child.Settings.Slice, child.Cube.Literals = time.Minute, []theory.Lit{v.Pos(), v.Neg()}
	require.Equal(t, Refuted, child.Execute(t.Context()).Outcome)
	child.Cube.Digest++
	require.Equal(t, GiveUp("the workers are different builds of Sooth"), child.Execute(t.Context()))
}

func TestWhatIsSplittable(t *testing.T) {
	for script, want := range map[string]bool{
		"(set-logic ALL)(declare-const p Bool)(assert p)(check-sat)(get-model)(exit)": true,
		"(check-sat)(check-sat)":                  false,
		"(check-sat)(get-unsat-core)":             false,
		"(assert-soft true)(check-sat)":           false,
		"(minimize 1)(check-sat)":                 false,
		"(echo \"(check-sat)\") ; (check-sat)":    false,
		"(check-sat-using smt)(check-sat)(reset)": false,
	} {
		require.Equal(t, want, isSplittable(File{Data: []byte(script)}), script)
	}
}

package smtlib_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/heap"
	"github.com/sooth-smt/sooth/smtlib"
)

const (
	cores     = "(set-option :produce-unsat-cores true)"
	constants = "(declare-const p Bool)(declare-const q Bool)(declare-const x Int)(declare-const r Real)"
)

func TestReplies(t *testing.T) {
	for _, test := range []struct {
		name, script, want string // replies are separated by semicolons
		likeZ3             bool
	}{
		{name: "parallel let", script: constants + "(assert (= x 1))(check-sat)(get-value ((let ((x 2) (y x)) (- x y))))",
			want: "sat;(((let ((x 2) (y x)) (- x y)) 1))"},
		{name: "terms repeated without comments", script: constants + "(assert (= x 1))(check-sat)(get-value ( ( + |x| ;c\n 1 ) x))",
			want: "sat;(((+ |x| 1) 2) (x 1))"},
		{name: "model outlives definitions", script: constants + "(assert (= r -0.5))(check-sat)(define-const s Real (* 4 r))(get-value (s r))",
			want: "sat;((s (- 2.0)) (r (- (/ 1.0 2.0))))"},
		{name: "model has only declared symbols", script: "(declare-const |a b| Int)(define-fun g ((n Int)) Int n)(assert (! (= (g |a b|) 7) :named l))(check-sat)(get-model)",
			want: "sat;(;  (define-fun |a b| () Int 7);)"},
		{name: "model of a theory's name", script: "(declare-const abs Bool)(assert abs)(check-sat)(get-model)", want: "sat;(;  (define-fun abs () Bool true);)"},
		{name: "models off", script: "(set-option :produce-models false)(check-sat)(get-model)", want: "sat;(error)"},
		{name: "abstract values", script: "(declare-sort U 0)(declare-const a U)(check-sat)(get-value (a))(get-value ((= a (as @U_0 U))))(assert (= a @U_0))",
			want: "sat;((a (as @U_0 U)));(((= a (as @U_0 U)) true));(error)"},
		{name: "macros capture nothing", script: constants + "(define-fun g ((y Int)) Int (+ x y))(define-fun h ((x Int)) Int (g x))(assert (= x 1))(assert (distinct (h 5) 6))(check-sat)",
			want: "unsat"},
		{name: "sort definitions", script: "(declare-sort L 1)(define-sort M (K V) (Array K (L V)))(declare-const m (M Int Bool))(declare-const l (L Bool))(assert (= (select m 0) l))(check-sat)",
			want: "sat"},
		{name: "instances after pop", script: "(declare-sort L 1)(push)(declare-const a (L Int))(pop)(declare-const a (L Int))(assert (distinct a a))(check-sat)", want: "unsat"},
		{name: "symbols outside the logic", script: "(set-logic QF_UF)(declare-sort Int 0)(declare-fun < (Int Int) Bool)(declare-const a Int)(assert (< a a))(check-sat)", want: "sat"},
		{name: "symbols of the logic", script: "(set-logic QF_LIA)(declare-fun abs (Int) Int)(declare-sort Int 0)", want: "(error);(error)"},
		{name: "unknown logic", script: "(set-logic HORN)(set-logic QF_)", want: "unsupported"},
		{name: "other attributes", script: constants + "(assert (! p :weight 1 :flag :pattern ((f x)) :named a))(assert (not a))(check-sat)", want: "unsat"},
		{name: "many levels", script: "(push 1000000000000)(assert false)(pop 1)(check-sat)(get-info :assertion-stack-levels)(push 2)(pop 1000000000001)(pop 1)",
			want: "sat;(:assertion-stack-levels 999999999999);(error)"},
		{name: "global declarations at depth", script: "(set-option :global-declarations true)(push)(push)(declare-const p Bool)(pop)(pop)(assert (xor p p))(check-sat)", want: "unsat"},
		{name: "assertions as written", script: "(set-option :produce-assertions true)" + constants + "(assert (not (not p)))(push)(assert q)(get-assertions)(pop)(get-assertions)",
			want: "((not (not p)) q);((not (not p)))"},
		{name: "cores across levels", script: cores + constants + "(assert (! p :named a))(push)(assert (! (not p) :named b))(check-sat)(get-unsat-core)(pop)(assert (! (and q (not p)) :named b2))(check-sat)(get-unsat-core)",
			want: "unsat;(a b);unsat;(a b2)"},
		{name: "minimal cores", script: cores + "(set-option :smt.core.minimize true)" + constants + "(assert (! (> x 0) :named a))(assert (! (or (< x 0) p) :named b))(assert (! (< x (- 5)) :named c))(check-sat)(get-unsat-core)",
			want: "unsat;(a c)"},
		{name: "cores asked for too late", script: "(assert (! false :named a))" + cores, want: "(error)"},
		{name: "cores list no assumptions", script: cores + constants + "(assert (! p :named a))(check-sat-assuming (q (not p)))(get-unsat-core)(get-unsat-assumptions)", want: "unsat;(a);((not p))"},
		{name: "but do for z3", likeZ3: true, script: constants + "(assert p)(check-sat-assuming (q (not p)))(get-unsat-core)", want: "unsat;((not p))"},
		{name: "check-sat with arguments", script: constants + "(assert (not (and p q)))(check-sat p q)(get-unsat-core)", want: "unsat;(p q)"},
		{name: "refused assumption", script: constants + "(assert p)(check-sat)(check-sat-assuming ((= (^ 2 x) 2)))(get-value (p))", want: "sat;(error);((p true))"},
		{name: "declarations go with reset-assertions", script: constants + "(reset-assertions)(assert p)", want: "(error)"},
		{name: "but stay for z3", likeZ3: true, script: constants + "(assert (not p))(reset-assertions)(assert p)(declare-const x Bool)(assert x)(check-sat)(declare-const x Bool)", want: "sat;(error)"},
		{name: "reset answers and forgets options", script: "(set-option :print-success true)(reset)(get-option :print-success)", want: "success;success;false"},
		{name: "options of z3", script: "(set-option :smt.mbqi false)(set-option :rlimit 0)(set-option :timeout 4294967295)(get-option :timeout)(set-option :random-seed 7)(get-option :random-seed)", want: "0;7"},
		{name: "info", script: "(get-info :name)(get-info :error-behavior)(get-info :reason-unknown)", want: `(:name "Sooth");(:error-behavior continued-execution);(error)`},
		{name: "no files unless allowed", script: `(set-option :regular-output-channel "f")(get-option :regular-output-channel)`, want: `unsupported;"stdout"`},
		{name: "objectives", script: constants + "(assert (<= x 4))(assert-soft p :weight 2 :id g)(maximize (+ x 1))(assert-soft (not p) :weight 3 :id g)(check-sat)(get-objectives)(get-value (p x))",
			want: "sat;(objectives; (g 2); ((+ x 1) 5););((p false) (x 4))"},
		{name: "strict and unbounded optima", script: "(set-option :opt.priority box)" + constants + "(assert (< 2 r 3))(push)(minimize x)(minimize r)(maximize r)(check-sat)(get-objectives)(pop)(check-sat)(get-objectives)",
			want: "sat;(objectives; (x (* (- 1) oo)); (r (+ 2.0 epsilon)); (r (+ 3.0 (* (- 1.0) epsilon))););sat;(objectives;)"},
	} {
		got := runWith(t, smtlib.Options{LikeZ3: test.likeZ3}, strings.NewReader(test.script))
		assert.Equal(t, strings.ReplaceAll(test.want, ";", "\n")+"\n", errorReply.ReplaceAllString(got, "(error)"), "%s: %s", test.name, got)
	}
}

func TestAnswersAtTheClosingParenthesis(t *testing.T) {
	script, client := io.Pipe()
	replies, server := io.Pipe()
	go func() {
		server.CloseWithError(smtlib.NewInterpreter(server, smtlib.Options{}).Run(t.Context(), "in", script))
	}()
	lines := bufio.NewScanner(replies)
	for command, want := range map[string]string{`(echo "a")`: `"a"`, "(check-sat)": "sat", "(assert (and oops (not p)))": "oops"} {
		_, err := io.WriteString(client, command)
		require.NoError(t, err)
		require.True(t, lines.Scan())
		require.Contains(t, lines.Text(), want)
	}
	require.NoError(t, client.Close())
}

// pigeons asserts a formula that no solver here refutes in a test's time.
func pigeons(holes int) string {
	var script strings.Builder
	for pigeon := range holes + 1 {
		somewhere := ""
		for hole := range holes {
			fmt.Fprintf(&script, "(declare-const p%d_%d Bool)", pigeon, hole)
			somewhere += fmt.Sprintf(" p%d_%d", pigeon, hole)
			for other := range pigeon {
				fmt.Fprintf(&script, "(assert (not (and p%d_%d p%d_%[2]d)))", pigeon, hole, other)
			}
		}
		script.WriteString("(assert (or" + somewhere + "))")
	}
	return script.String()
}

func TestUsableAfterTimeout(t *testing.T) {
	for _, check := range []string{"(set-option :timeout 20)(check-sat)(set-option :timeout 0)", "(check-sat-using (try-for (then simplify smt) 20))"} {
		got := run(t, "(push)"+pigeons(20)+check+"(get-info :reason-unknown)(pop)(check-sat)")
		require.Equal(t, "unknown\n(:reason-unknown timeout)\nsat\n", got)
	}
}

func TestSuperviseCancelsOneCheck(t *testing.T) {
	checks := 0
	options := smtlib.Options{Supervise: func(ctx context.Context, search func(context.Context)) {
		ctx, cancel := context.WithCancel(ctx)
		if checks++; checks == 1 {
			cancel()
		}
		search(ctx)
		cancel()
	}}
	got := runWith(t, options, strings.NewReader("(check-sat)(get-info :reason-unknown)(check-sat)"))
	require.Equal(t, "unknown\n(:reason-unknown interrupted)\nsat\n", got)
}

func TestRunStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out strings.Builder
	options := smtlib.Options{Supervise: func(ctx context.Context, search func(context.Context)) {
		time.AfterFunc(10*time.Millisecond, cancel)
		search(ctx)
	}}
	err := smtlib.NewInterpreter(&out, options).Run(ctx, "in", strings.NewReader(pigeons(20)+`(check-sat)(echo "more")`))
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, "unknown\n", out.String())
}

func TestMemoryLimitStopsExpansion(t *testing.T) {
	script := "(push)(declare-fun f0 (Int) Int)"
	for i := range 40 {
		script += fmt.Sprintf("(define-fun f%d ((x Int)) Int (f%d (f%[2]d x)))", i+1, i)
	}
	options := smtlib.Options{Solver: sooth.Options{MemoryLimit: heap.Used() + 20<<20}}
	got := runWith(t, options, strings.NewReader(script+"(assert (= (f40 0) 0))(check-sat)(get-info :reason-unknown)"+
		"(pop)(set-option :memory_max_size 0)(assert false)(check-sat)"))
	require.Equal(t, "unknown\n(:reason-unknown memout)\nunsat\n", got)
}

func TestFailureToRead(t *testing.T) {
	broken := errors.New("broken")
	var out strings.Builder
	script := io.MultiReader(strings.NewReader("(check-sat)(assert (and"), iotest.ErrReader(broken))
	require.ErrorIs(t, smtlib.NewInterpreter(&out, smtlib.Options{}).Run(t.Context(), "in", script), broken)
	require.Equal(t, "sat\n", out.String())
}

func TestOutputChannels(t *testing.T) {
	var stderr, file strings.Builder
	options := smtlib.Options{Stderr: &stderr, OpenChannel: func(string) (io.Writer, error) { return &file, nil }}
	script := ""
	for _, channel := range []string{"stderr", "f", "stdout"} {
		script += fmt.Sprintf("(set-option :regular-output-channel %q)(echo %[1]q)", channel)
	}
	stdout := runWith(t, options, strings.NewReader(script))
	require.Equal(t, []string{"\"stderr\"\n", "\"f\"\n", "\"stdout\"\n"}, []string{stderr.String(), file.String(), stdout})
}

func TestParseTermRejects(t *testing.T) {
	s := sooth.New()
	x := s.Func("x", nil, sooth.IntSort())
	for text, want := range map[string]string{
		"(+ x y)": "1:6: unknown constant y",
		"x x":     "1:3: found x, expected the end of the term",
		"(- x":    "1:5: found the end of the input, expected a term",
		`"a b"`:   "1:1: unsupported operation: String outside a script",
		"(sin x)": "1:7: unsupported operation: sin outside a script",
	} {
		_, err := smtlib.ParseTerm(s, text, x)
		require.EqualError(t, err, want)
	}
	_, err := smtlib.ParseTerm(sooth.New(), "x", x)
	require.ErrorIs(t, err, sooth.ErrForeign)
}

func TestParseTermKnowsTheOpaqueSymbolsOfTheScript(t *testing.T) {
	in := smtlib.NewInterpreter(io.Discard, smtlib.Options{})
	run := func(script string) { require.NoError(t, in.Run(t.Context(), "", strings.NewReader(script))) }
	run("(declare-const x Real)")
	_, err := in.ParseTerm("(sin x)")
	require.EqualError(t, err, "1:7: unsupported operation: sin outside a script")

	run("(assert (> (sin x) 0))")
	negative, err := in.ParseTerm("(< (sin x) 0)")
	require.NoError(t, err)
	require.NoError(t, in.Solver().Assert(negative))
	result, err := in.Solver().Check(t.Context())
	require.NoError(t, err)
	require.Equal(t, sooth.Unsat, result)
}

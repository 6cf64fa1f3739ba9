package equiv_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/equiv"
)

func TestErrors(t *testing.T) {
	for text, message := range map[string]string{
		"int f(int x) { goto end; }":                              "1:21: label undefined: end",
		"int f(int x) {\r\n  return x +;\r\n}":                    "2:13: unexpected ';', expected unary expression",
		"int f(int x) { return x }":                               "1:25: unexpected '}', expected ';'",
		"int f(int x) { return x;":                                "1:25: unexpected end of file",
		"int f(int x) { return y; }":                              "1:23: y is not declared",
		"int f(int x) { real y = 1; }":                            "1:16: unknown type name real",
		"int f(real x) { return 1; }":                             "1:7: unknown type name real",
		"int f(int x) { int x; }":                                 "1:20: x is declared twice",
		"int f(const int x) { x = 1; }":                           "1:22: x is const",
		"int f(int x) { break; }":                                 "1:16: break outside a loop",
		"int f(double x) { return x % 2; }":                       "1:26: expected an integer, found double",
		"int f(int x) { return f(x, x); }":                        "1:23: f takes 1 arguments, not 2",
		"int f(int x) { return 09; }":                             "1:23: 09 is not a valid number",
		"int f(void) { int a[2] = {1, 2, 3}; }":                   "1:33: too many initializers",
		"int f(void) { /* open":                                   "1:15: comment not terminated",
		"#if 1\nint f(void) { return 0; }":                        "2:27: expected #endif",
		"#define A(x) x x x x x x x x\nA(A(A(A(A(A(A(A(1))))))))": "2:5: the expansion of a macro is too large",
		"return " + strings.Repeat("(", 5000):                     "1:1008: the code is nested too deeply",
	} {
		_, err := compare(t.Context(), text, text, equiv.Options{})
		var fault *equiv.Error
		if assert.ErrorAs(t, err, &fault, text) {
			assert.Equal(t, "old.c:"+message, fault.Error())
		}
	}
}

// TestDamagedPrograms requires a report or an error with a position, whatever is done to a program's tokens.
func TestDamagedPrograms(t *testing.T) {
	text, err := os.ReadFile("internal/interp/testdata/tour.c")
	require.NoError(t, err)
	tokens := regexp.MustCompile(`\s*(\w+|"[^"]*"|\S)`).FindAllString(string(text), -1)
	builtIn := &equiv.Build{Flags: []string{"-nostdinc"}}
	for seed := range uint64(40) {
		random, damaged := rand.New(rand.NewPCG(seed, 0)), slices.Clone(tokens)
		i := random.IntN(len(tokens))
		damaged[i] = []string{"", tokens[random.IntN(len(tokens))], tokens[random.IntN(len(tokens))] + tokens[i]}[random.IntN(3)]
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		source := strings.Join(damaged, "")
		var fault *equiv.Error
		if _, err := compare(ctx, source, source, equiv.Options{Before: builtIn, After: builtIn}); err != nil {
			require.ErrorAs(t, err, &fault)
			require.Positive(t, fault.Line)
		}
		cancel()
	}
}

func ExampleCompare() {
	before := equiv.Source{Name: "old.c", Text: "int half(int x) { return x / 2; }"}
	after := equiv.Source{Name: "new.c", Text: "int half(int x) { return x >> 1; }"}
	report, err := equiv.Compare(context.Background(), before, after, equiv.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(report.Verdict, report.Functions[0].Counterexample.Inputs)
	// Output: different [{x -1}]
}

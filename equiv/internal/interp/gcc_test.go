package interp_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/lower"
	"github.com/sooth-smt/sooth/equiv/internal/randc"
)

func run(t *testing.T, program *ir.Program, function string) *interp.Run {
	t.Helper()
	setup := interp.Setup{IsInput: func(*ir.Var) bool { return false }, Steps: 1 << 22}
	return interp.Execute(setup, &interp.Inputs{}, interp.Call{Func: program.Func(function)})
}

func read(t *testing.T, text string) *ir.Program {
	t.Helper()
	program, err := lower.Read("test.c", text, lower.Options{})
	require.NoError(t, err)
	return program
}

// compiled returns what a program prints when gcc builds it.
func compiled(t *testing.T, text string) string {
	t.Helper()
	if _, err := exec.LookPath("gcc"); err != nil {
		t.Skip("gcc is not installed")
	}
	dir := t.TempDir()
	source, binary := filepath.Join(dir, "test.c"), filepath.Join(dir, "test")
	require.NoError(t, os.WriteFile(source, []byte(text), 0o600))
	// Without -frounding-math, gcc folds 0.0 - (double)n to -(double)n, which is wrong for 0.
	messages, err := exec.Command("gcc", "-w", "-fsigned-char", "-ffp-contract=off", "-frounding-math", "-o", binary, source, "-lm").CombinedOutput()
	require.NoError(t, err, string(messages))
	output, err := exec.Command(binary).Output()
	require.NoError(t, err)
	return string(output)
}

func TestTourOfTheLanguage(t *testing.T) {
	text, err := os.ReadFile("testdata/tour.c")
	require.NoError(t, err)
	expected, err := os.ReadFile("testdata/tour.out")
	require.NoError(t, err)
	result := run(t, read(t, string(text)), "main")
	require.Equal(t, interp.Returned, result.End, "%v: %s", result.Where, result.Why)
	require.Equal(t, string(expected), string(result.Output[ir.Stdout]))
	require.Equal(t, string(expected), compiled(t, string(text)))
}

func TestRandomProgramsAgreeWithGCC(t *testing.T) {
	const functions, calls = 200, 4
	random := rand.New(rand.NewPCG(1, 1))
	number := func() int64 { return random.Int64N(1<<(1+random.IntN(2)*random.IntN(30)+3)) - 5 }
	var text strings.Builder
	text.WriteString(randc.Prelude)
	for i := range functions {
		_, function := randc.Pair(uint64(i), fmt.Sprint("f", i), true)
		text.WriteString(function)
		for j := range calls {
			fmt.Fprintf(&text, "void call%d(void) { int p[4] = {%d, %d, 2, 3}; struct link l = {1, p + 2, &l}; g = %d;\n", i*calls+j, number(), number(), number())
			fmt.Fprintf(&text, "long r = f%d(%d, %d, %d, %d, %d, %d / 8.0, %d / 3.0, p, &l);\n", i, number(), number(), number(), number(), number()<<j, number(), number())
			fmt.Fprintf(&text, `printf("\nf%d: %%ld %%d %%d %%d %%d %%d\n", r, g, p[0], p[1], p[2], p[3]); }`+"\n", i)
		}
	}
	program := read(t, text.String())
	var expected strings.Builder
	defined := 0
	text.WriteString("void emit(long n) {}\nvoid touch(int *p) {}\nint take(void) { return 0; }\nint main(void) {\n")
	for i := range functions * calls {
		if result := run(t, program, fmt.Sprint("call", i)); result.Finished() {
			defined++
			expected.Write(result.Output[ir.Stdout])
			fmt.Fprintf(&text, "call%d();\n", i)
		}
	}
	require.Greater(t, defined, functions*calls/2)
	require.Equal(t, expected.String(), compiled(t, text.String()+"}\n"))
}

func TestUndefinedBehaviour(t *testing.T) {
	for body, why := range map[string]string{
		"int x = 2147483647; return x + 1;":                      "signed overflow",
		"long x = 3037000500; return x * x > 0;":                 "signed overflow",
		"int x = -2147483647 - 1, y = -1; return x % y;":         "signed overflow",
		"int x = 0; return 1 / x;":                               "division by zero",
		"int n = 32; return 1u << n;":                            "shift count",
		"int x = -1; return x << 1;":                             "left shift",
		"int x; return x;":                                       "not initialized",
		"struct { int a, b; } s, t; s.a = 1; t = s; return t.b;": "t.b",
		"int a[2][2] = {0}, i = 2; return a[0][i];":              "bounds",
		"int a[2] = {0}, *p = a + 2; return *p;":                 "bounds",
		"int *p = 0; return *p;":                                 "null",
		"char *s = \"a\"; s[0] = 0; return 0;":                   "constant",
		"double x = 3e9; return x;":                              "conversion",
		"int n = 0; int a[n]; return 0;":                         "length",
		"if (0) return 1;":                                       "without a result",
		"return *escape();":                                      "after its end",
	} {
		result := run(t, read(t, "int *escape(void) { int x = 1; return &x; } int f(void) { "+body+" }"), "f")
		require.Equal(t, interp.Undefined, result.End, body)
		require.Contains(t, result.Why, why, body)
	}
}

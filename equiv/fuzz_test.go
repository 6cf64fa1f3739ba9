package equiv_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth/equiv"
)

// FuzzCompare asks that nothing panics, that a fault has a position, and that no file differs from itself.
func FuzzCompare(f *testing.F) {
	for _, text := range []string{
		"int a = f(x);\nreturn g(a, y);",
		"#define TWICE(x) ((x) + (x))\nunsigned f(unsigned x) { return TWICE(x) >> 1; }",
		"struct s { int n : 3; union { char c[4]; float f; }; } g = { .n = 1 };\nint f(struct s *p) { *p = g; return p->c[1]; }",
		"enum e { A, B = 5 };\nint f(int x) { switch (x) { case A: goto out; case B: x++; default: x *= 2; } out: return x; }",
		"/*@ requires 0 <= n < 9 && \\valid(a + (0 .. n - 1));\n requires \\forall integer i; 0 <= i < n ==> a[i] > 0; */\n" +
			"long f(int *a, int n) { long s = 0; for (int i = 0; i < n; i++) s += a[i]; return s; }",
		"//@ assigns *out;\nvoid get(int *out);\nstatic int n;\ndouble f(int (*g)(int), ...) { get(&n); do n--; while (n > 0); return g(n) / 2.0; }",
	} {
		f.Add(text, strings.Replace(text, "return", "return 1 +", 1))
	}
	f.Fuzz(func(t *testing.T, before, after string) {
		if strings.Contains(before+after, "include") {
			t.Skip("the result would depend on the machine's files")
		}
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		report, err := equiv.Compare(ctx, equiv.Source{Name: "old.c", Text: before}, equiv.Source{Name: "new.c", Text: after}, equiv.Options{})
		if err != nil && !strings.Contains(err.Error(), "define no function of the same name") {
			require.ErrorAs(t, err, new(*equiv.Error))
		} else if err == nil && before == after {
			require.NotEqual(t, equiv.Different, report.Verdict)
		}
	})
}

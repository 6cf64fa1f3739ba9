// Package randc generates pairs of C functions, for tests. The second is the
// first with rewrites, which keep its meaning, and perhaps mutations, which need not.
package randc

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// signature is that of every generated function, after its name.
const signature = "(int a, int b, unsigned u, signed char c, long w, double x, float y, int *p, struct link *l)"

// Prelude declares what the generated functions use.
const Prelude = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <math.h>
int g;
struct point { int h; unsigned short v; };
struct link { int v, *data; struct link *next; };
union word { unsigned all; short half[2]; unsigned char byte[4]; };
struct flags { unsigned low : 3; int middle : 9; unsigned high : 20; };
void emit(long), touch(int *);
int take(void);
static const int table[4] = {3, -1, 4, 100};
`

// code is a piece of both versions.
type code [2]string

// both fills a template, in which $n stands for the nth part, alike for both versions.
func both(template string, parts ...code) code { return either(template, template, parts...) }

func either(before, after string, parts ...code) (c code) {
	for side, text := range []string{before, after} {
		var pairs []string
		for i, part := range parts {
			pairs = append(pairs, fmt.Sprint("$", i+1), part[side])
		}
		c[side] = strings.NewReplacer(pairs...).Replace(text)
	}
	return c
}

type generator struct {
	*rand.Rand
	mutations int // one in so many choices is mutated; 0 for none
	floats    bool
	memory    bool // it uses unions, bit-fields, casts, pointers in memory and calls with effects
	counters  []string
	names     int
	helper    string // the function that may be called
}

// Pair returns two versions of a function of the given name, with its helper.
func Pair(seed uint64, name string, mutate bool) (before, after string) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	if g.floats = g.IntN(3) == 0; mutate {
		g.mutations = 10 + g.IntN(30)
	}
	locals := "int t[4] = {a, 1}, *q = t; struct point s = {b, 7};\n"
	if g.memory = !g.floats && g.IntN(3) > 0; g.memory {
		locals += "union word v = {u}; struct flags z = {a, b, 5};\n"
	}
	helper := g.recursive(name + "_helper")
	g.helper = name + "_helper"
	body := g.block(2, 1+g.IntN(5))
	text := both("$1long "+name+signature+" {\n"+locals+"$2return $3;\n}\n", helper, body, g.integer(2))
	return text[0], text[1]
}

func (g *generator) mutates() bool { return g.mutations > 0 && g.IntN(g.mutations) == 0 }

func (g *generator) one(options ...string) string { return options[g.IntN(len(options))] }

// pick chooses an option, and another for the second version if it mutates.
func (g *generator) pick(options ...string) code {
	c := both(g.one(options...))
	if g.mutates() {
		c[1] = g.one(options...)
	}
	return c
}

// rewrite chooses a row of equivalent forms, and one of them for each version.
func (g *generator) rewrite(rows [][]string, parts ...code) code {
	row := rows[g.IntN(len(rows))]
	before, after := g.one(row...), g.one(row...)
	if g.IntN(2) == 0 {
		after = before
	}
	if g.mutates() {
		after = g.one(rows[g.IntN(len(rows))]...)
	}
	return either(before, after, parts...)
}

func (g *generator) recursive(name string) code {
	call := both(name+"(n - $1, $2)", g.pick("1", "2"), g.pick("m", "m + 1", "m - n", "n"))
	return both("static int "+name+"(int n, int m) {\n$1\n}\n", g.rewrite([][]string{
		{"if (n <= $1) return $2; return $3 + $4;", "return n > $1 ? $4 + $3 : $2;"},
		{"if (n <= $1) return $2; return $3;", "if ($1 < n) return $3; else return $2;"},
		{"int r = $2; while (n > $1) { r += $4; n--; } return r;", "int r = 0; for (; n > $1; --n) r = $4 + r; return r + $2;"},
		{"return n > $1 ? $2 : $4;"},
	}, g.pick("0", "1", "2"), g.pick("0", "m", "n"), call, g.pick("1", "n", "m")))
}

func (g *generator) place() code {
	if g.memory && g.IntN(2) == 0 {
		return g.rewrite([][]string{
			{"v.all"}, {"v.half[1]", "*(v.half + 1)"}, {"v.byte[$1 & 3]", "((unsigned char *)&v)[$1 & 3]"}, {"z.low"}, {"z.middle"}, {"z.high"},
			{"l->v", "*(int *)l"}, {"l->next->v"}, {"l->data[0]"}, {"l->data[$1 & 1]"}, {"((unsigned char *)p)[$1 & 7]"}, {"*p"},
		}, g.pick("a", "b", "u", "1", "2"))
	}
	if g.IntN(4) == 0 {
		return both(g.one("t[$1 & 3]", "p[$1 & 3]", "q[$1 & 1]"), g.integer(0))
	}
	return g.pick("a", "a", "b", "b", "u", "c", "w", "g", "s.h", "s.v", "*q", "t[1]")
}

func (g *generator) integer(depth int) code {
	switch n := g.IntN(12); {
	case depth > 0 && n < 7:
		return g.rewrite([][]string{
			{"($1 + $2)", "($2 + $1)"}, {"($1 - $2)"}, {"($1 * $2)", "($2 * $1)"}, {"($1 / $2)"},
			{"($1 % $2)", "($1 - $1 / $2 * $2)"}, {"($1 * 2)", "($1 + $1)"}, {"($1 / 4)", "($1 / 2 / 2)"}, {"($1 >> 2)", "($1 >> 1 >> 1)"},
			{"($1 % 8)"}, {"($1 & 7)", "((unsigned char)$1 % 8 + ($1 & 0))"}, {"($1 & $2)", "($2 & $1)"}, {"($1 | $2)", "($1 | $2 | $1)"},
			{"($1 ^ $2)", "($2 ^ $1 ^ $2 ^ $2)"}, {"((unsigned)$1 << ($2 & 7))"}, {"($1 >> ($2 & 7))"}, {"(~$1)"}, {"(-$1)", "(0 - $1)"},
			{"((short)$1)"}, {"((unsigned char)$1)"}, {"((unsigned)$1 * 8)", "((unsigned)$1 << 3)"}, {"((unsigned long)$1)"},
			{"($3 ? $1 : $2)", "(!$3 ? $2 : $1)"}, {"$3"}, {"table[$1 & 3]"}, {"labs($1)"},
		}, g.integer(depth-1), g.integer(depth-1), g.condition(depth-1))
	case depth > 0 && n == 7:
		return both(g.helper+"($1 % 9, $2)", g.integer(0), g.integer(0))
	case depth > 0 && n == 8 && g.floats:
		return both("((int)$1)", g.floating(depth-1))
	case n%3 == 0:
		return g.pick("0", "1", "2", "3", "5", "(-1)", "10", "255", "1u", "2L", "0x80000000", "2147483647")
	case n == 1 && g.counters != nil:
		return g.pick(g.counters...)
	}
	return both("($1)", g.place())
}

func (g *generator) floating(depth int) code {
	if depth == 0 {
		return g.pick("x", "x", "y", "y", "0.0", "1.0", "2.0", "0.1f", "(-0.0)", "((double)a)", "((float)w)", "((double)u)")
	}
	return g.rewrite([][]string{
		{"($1 + $2)", "($2 + $1)"}, {"($1 - $2)", "($1 + -$2)"}, {"($1 * $2)", "(-$2 * -$1)"}, {"($1 / $2)"},
		{"($1 * 2)", "($1 + $1)"}, {"($1 / 4)", "($1 * 0.25f)"}, {"$1", "($1 * 1)", "($1 - 0)"}, {"($1 + 0)"}, {"(-$1)"}, {"(1 - $1)"},
		{"fabs($1)", "fabs(-$1)"}, {"($1 < 0 ? -$1 : $1)"}, {"sqrt($1)"}, {"floor($1)"}, {"((float)$1)"},
	}, g.floating(depth-1), g.floating(depth-1))
}

func (g *generator) condition(depth int) code {
	if depth > 0 && g.IntN(3) == 0 {
		return g.rewrite([][]string{{"($1 && $2)", "(!(!$1 || !$2))"}, {"($1 || $2)", "($1 ? 1 : $2)"}, {"(!$1)"}},
			g.condition(depth-1), g.condition(depth-1))
	}
	if g.floats && g.IntN(3) == 0 {
		return g.rewrite([][]string{{"($1 < $2)", "($2 > $1)", "(-$1 > -$2)"}, {"(!($1 >= $2))"}, {"($1 <= $2)", "($1 < $2 || $1 == $2)"}, {"($1 != $2)"}},
			g.floating(depth), g.floating(0))
	}
	return g.rewrite([][]string{{"($1 < $2)", "($2 > $1)", "(!($1 >= $2))"}, {"($1 <= $2)", "(!($2 < $1))"}, {"($1 == $2)", "(!($1 != $2))"}, {"($1 != $2)"}},
		g.integer(depth), g.integer(0))
}

func (g *generator) block(depth, length int) (c code) {
	for range length {
		next := g.statement(depth)
		if c = both("$1$2\n", c, next); g.memory && g.mutates() {
			c[1] = next[1] + "\n" + strings.TrimSuffix(c[1], next[1]+"\n")
		}
	}
	return c
}

func (g *generator) statement(depth int) code {
	inner := func() code { return g.block(depth-1, 1+g.IntN(2)) }
	if g.memory && g.IntN(3) == 0 {
		return g.effect()
	}
	switch n := g.IntN(17); {
	case depth > 0 && n == 16:
		return g.jump(depth)
	case depth > 0 && n < 2:
		return g.rewrite([][]string{{"if ($1) {\n$2} else {\n$3}", "if (!$1) {\n$3} else {\n$2}"}, {"if ($1) {\n$2}"}}, g.condition(1), inner(), inner())
	case depth > 0 && n < 5:
		return g.loop(depth)
	case depth > 0 && n == 5:
		return both("switch ($1 % 4) {\ncase 0: $2$5\ndefault: $3$6\ncase 2: case -1: $4}",
			g.integer(1), inner(), inner(), inner(), g.pick("break;", ""), g.pick("break;", ""))
	case n == 6 && g.counters != nil:
		return both("if ($1) $2;", g.condition(0), g.pick("break", "continue"))
	case n == 7:
		return both("if ($1) $2;", g.condition(0), g.rewrite([][]string{{"return $1"}, {"return 1"}, {"q = p"}, {"q = t + 2", "q = &t[2]"}}, g.integer(1)))
	case n == 8:
		return g.rewrite([][]string{
			{`printf("%ld\n", (long)$1);`, `printf("%li", (long)$1); putchar('\n');`}, {`printf("%-4x|%+.2d", (unsigned)$1, a);`},
			{`puts("hi");`, `printf("h%s\n", "i");`},
		}, g.integer(1))
	case n < 11 && g.floats:
		return both("$1 = $2;", g.pick("x", "y"), g.floating(2))
	}
	return g.rewrite([][]string{
		{"$1 = $2;"}, {"$1 = $2;"}, {"$1 += $2;", "$1 = $1 + $2;"}, {"$1 -= $2;"}, {"$1 ^= $2;"}, {"($1)++;", "++$1;", "$1 += 1;"},
	}, g.place(), g.integer(g.IntN(3)))
}

func (g *generator) loop(depth int) code {
	g.names++
	counter, limit := fmt.Sprint("i", g.names), g.pick("3", "a % 20", "b % 50", "c")
	g.counters = append(g.counters, counter)
	body := g.block(depth-1, 1+g.IntN(3))
	if g.counters = g.counters[:len(g.counters)-1]; len(g.counters) == 0 {
		g.counters = nil
	}
	return g.rewrite([][]string{
		{
			"for (int $1 = $4, n = $2; $1 < n; $1++) {\n$3}",
			"{ int $1 = $4 - 1, n = $2; while (++$1 < n) {\n$3} }",
			"{ int $1 = $4, n = $2; if ($1 < n) do {\n$3} while (++$1 < n); }",
			"for (int k = $2 - $4, $1 = $4; k > 0; k--, $1++) {\n$3}",
		},
		{"for (int $1 = $2; $1 > $4; $1 -= 2) {\n$3}", "for (int $1 = $2; ; $1 -= 2) { if ($1 <= $4) break;\n$3}"},
	}, both(counter), limit, body, g.pick("0", "1"))
}

func (g *generator) effect() code {
	return g.rewrite([][]string{
		{"emit($1);"}, {"emit($1); emit(0);", "{ long e = $1; emit(e); emit(0); }"}, {"a = take();"}, {"take();", "(void)take();"},
		{"touch(q);", "touch(&*q);"}, {"touch(&b);"}, {"touch(l->data);"}, {";"}, {"q = l->data;"}, {"l->data = p + 1;"},
		{"memmove(t, p, 8);", "t[0] = p[0]; t[1] = p[1];"}, {"memmove(p, l->data, u & 7);"}, {"memset(&v, 0, sizeof v);", "v.all = 0;"},
		{"memcpy(&v, p, 4);", "v.all = *p;"}, {"b = v.byte[1];", "b = v.all >> 8 & 255;"},
	}, g.integer(1))
}

func (g *generator) jump(depth int) code {
	g.names++
	label := both(fmt.Sprint("label", g.names))
	if g.IntN(2) == 0 {
		return g.rewrite([][]string{{"if ($2) goto $1;\n$3$1: ;", "if (!$2) {\n$3}"}}, label, g.condition(1), g.block(depth-1, 1))
	}
	return g.rewrite([][]string{{
		"{ int j = $2 & 7; $1: if (j-- > 0) { $3 += $4; goto $1; } }", "for (int j = $2 & 7; j-- > 0;) $3 += $4;",
		"{ int j = $2 & 7; goto $1; do { $3 += $4; $1: ; } while (j-- > 0); }",
		"{ int j = $2 & 7; switch (j & 1) { case 0: while (j > 0) { $3 += $4; j--; case 1: $3 += $4; j--; } } }",
	}},
		label, g.integer(0), g.place(), g.integer(1))
}

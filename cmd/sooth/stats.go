package main

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"
)

const mostListedQuantifiers = 10

// printStats writes an SMT-LIB list of attributes to standard error. The instances are by quantifier.
func (c *solveCommand) printStats(counters iter.Seq2[string, int64], instances map[string]int64) {
	text := "("
	for name, count := range counters {
		text += fmt.Sprintf(":%-22s %d\n ", name, count)
	}
	if len(instances) > 0 {
		text += fmt.Sprintf(":%-22s (%s)\n ", "most-instantiated", strings.Join(mostInstantiated(instances), "\n"+strings.Repeat(" ", 26)))
	}
	fmt.Fprintf(c.stderr, "%s:%-22s %.3f)\n", text, "total-time", time.Since(processStart).Seconds())
}

func mostInstantiated(instances map[string]int64) (pairs []string) {
	names := slices.SortedFunc(maps.Keys(instances), func(a, b string) int {
		return cmp.Or(cmp.Compare(instances[b], instances[a]), cmp.Compare(a, b))
	})
	for _, name := range names[:min(len(names), mostListedQuantifiers)] {
		pairs = append(pairs, fmt.Sprintf("(%s %d)", symbol(name), instances[name]))
	}
	return pairs
}

// symbol keeps a name one token, on one line.
func symbol(name string) string {
	return "|" + strings.Map(func(c rune) rune {
		if c == '|' || c == '\\' || unicode.IsControl(c) {
			return '_'
		}
		return c
	}, name) + "|"
}

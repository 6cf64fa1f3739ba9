// Package suggest finds the name that a misspelt one probably meant.
package suggest

import (
	"iter"
	"strings"
)

const longest = 100

// Nearest returns the first of the known names that are the fewest edits away
// from name, ignoring case, and whether it is near enough to mention.
func Nearest(name string, known iter.Seq[string]) (nearest string, ok bool) {
	if len(name) > longest {
		return "", false
	}
	folded := strings.ToLower(name)
	allowed := min((len(name)+1)/3, 3)
	for candidate := range known {
		if gap := len(candidate) - len(name); gap > allowed || -gap > allowed || candidate == name {
			continue
		}
		if edits := Distance(folded, strings.ToLower(candidate)); edits <= allowed {
			nearest, ok, allowed = candidate, true, edits-1
		}
	}
	return nearest, ok
}

// Distance counts insertions, deletions, replacements and swaps of neighbours.
func Distance(a, b string) int {
	cells := make([]int, 3*(len(b)+1))
	older, old, row := cells[:len(b)+1], cells[len(b)+1:2*len(b)+2], cells[2*len(b)+2:]
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

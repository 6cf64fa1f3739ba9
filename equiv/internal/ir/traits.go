package ir

import (
	"slices"
	"strings"
)

// Traits are what a declaration tells the linker or promises the optimizer, such as weak or nonnull.
// They have no meaning here, so two versions are alike only if their traits are. They are in order.
type Traits []string

// The traits that are asked for.
const (
	Weak        = "weak"
	Section     = "section"
	Constructor = "constructor"
	Destructor  = "destructor"
	// NewNoReturn marks a function with no body that only the new version declares not to return.
	NewNoReturn = "new noreturn"
)

// With returns the union of two sets.
func (t Traits) With(more ...string) Traits {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(t, more))))
}

// Has reports whether there is a trait of a name, with any arguments.
func (t Traits) Has(name string) bool {
	return slices.ContainsFunc(t, func(trait string) bool { return trait == name || strings.HasPrefix(trait, name+"(") })
}

// Change tells how the traits of a name differ between two versions, or is empty.
func (t Traits) Change(name string, after Traits) string {
	if slices.Equal(t, after) {
		return ""
	}
	return "the attributes of " + name + " differ: [" + strings.Join(t, ", ") + "] and [" + strings.Join(after, ", ") + "]"
}

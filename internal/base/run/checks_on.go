//go:build soothcheck

package run

// SelfChecks turns on the engines' checks of their own invariants.
const SelfChecks = true

//go:build !soothcheck

package run

// SelfChecks turns on the engines' checks of their own invariants. The build
// tag soothcheck sets it.
const SelfChecks = false

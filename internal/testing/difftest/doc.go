// Package difftest holds the differential tests: random scripts whose every
// model is evaluated and whose every unsat answer and core is checked again,
// by a fresh solver and by z3 where that is installed.
//
// A long run, which prints each failure shrunk:
//
//	go test -tags soothcheck -timeout 0 ./internal/testing/difftest -v -problems 2000 -seed 1000
package difftest

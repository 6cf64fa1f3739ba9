package pipeline

import (
	"slices"

	"github.com/sooth-smt/sooth/theory"
)

// Core returns, after Unsat, the positions of assumptions that suffice for it,
// in increasing order.
func (s *Solver) Core() (positions []int) {
	if s.winner != nil {
		return s.winner.Core()
	}
	failed := s.stages.core.Failed()
	slices.Sort(failed)
	taken := make([]bool, len(failed))
	for position, l := range s.assumed {
		if at, found := slices.BinarySearch(failed, l); found && !taken[at] {
			taken[at], positions = true, append(positions, position)
		} else if s.stages.symmetryRestsOn(position) {
			positions = append(positions, position)
		}
	}
	return positions
}

// CollectCores says whether checks are to go on past an assumption that fails.
func (s *Solver) CollectCores(isWanted bool) {
	if s.setup.OnCore = nil; isWanted && !s.isProving {
		s.setup.OnCore = func(failed []theory.Lit) { s.cores = append(s.cores, slices.Clone(failed)) }
	}
}

// Cores is like Core, with all that the check has collected. They may overlap.
func (s *Solver) Cores() (cores [][]int) {
	if s.winner != nil || s.stages.isBroken || len(s.cores) == 0 {
		return [][]int{s.Core()}
	}
	positions := make(map[theory.Lit]int, len(s.assumed))
	for position, l := range slices.Backward(s.assumed) {
		positions[l] = position
	}
	for _, failed := range s.cores {
		core := make([]int, len(failed))
		for at, l := range failed {
			core[at] = positions[l]
		}
		cores = append(cores, core)
	}
	return cores
}

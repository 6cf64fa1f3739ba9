package search

import (
	"hash/maphash"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/internal/base/flat"
)

// novelExpressions returns those of the edited functions that one version spells more often than the other.
func novelExpressions(p *pair.Pair) map[*ir.Expr]bool {
	seed, spellings, surplus := maphash.MakeSeed(), map[*ir.Expr]uint64{}, map[uint64]int{}
	var spell func(e *ir.Expr) uint64
	spell = func(e *ir.Expr) uint64 {
		if hash, known := spellings[e]; known {
			return hash
		}
		hash := uint64(e.Op)
		switch {
		case e.Var != nil:
			hash = flat.Mix(hash, maphash.String(seed, e.Var.Name))
		case e.Func != nil:
			hash = flat.Mix(hash, maphash.String(seed, e.Func.Name))
		default:
			hash = flat.Mix(hash, uint64(e.Int))
		}
		for _, arg := range e.Args {
			hash = flat.Mix(hash, spell(arg))
		}
		spellings[e] = hash
		return hash
	}
	for side := range p.Funcs {
		for _, f := range p.Reached(side) {
			if f.Edited || p.Programs[1-side].Func(f.Name) == nil && !f.Library {
				ir.Walk(f.Body, func(e *ir.Expr) { surplus[spell(e)] += 1 - 2*side })
			}
		}
	}
	novel := map[*ir.Expr]bool{}
	for e, hash := range spellings {
		if surplus[hash] != 0 {
			novel[e] = true
		}
	}
	return novel
}

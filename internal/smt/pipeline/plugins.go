package pipeline

import (
	"github.com/sooth-smt/sooth/euf/arrays"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/theories/bitblast"
)

// plugins lists the theories beyond equality and linear arithmetic, in the order
// in which they are consulted.
func plugins() []engine.PluginSpec {
	return []engine.PluginSpec{
		{Features: term.HasArray, Rule: engine.ByArrays, New: arrays.New},
		{Features: term.HasBitVector, Owns: (*term.Table).IsBitVec, New: bitblast.New},
	}
}

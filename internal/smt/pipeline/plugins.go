package pipeline

import (
	"github.com/sooth-smt/sooth/euf/arrays"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/internal/theories/bitblast"
	"github.com/sooth-smt/sooth/internal/theories/datatypes"
	"github.com/sooth-smt/sooth/internal/theories/products"
	"github.com/sooth-smt/sooth/internal/theories/quantifiers"
)

// plugins lists the theories beyond equality and linear arithmetic, in the order
// in which they are consulted. Those that check only relevant terms come after the
// quantifiers, whose instances make more terms relevant.
func plugins() []engine.PluginSpec {
	return []engine.PluginSpec{
		{Features: term.HasArray, Rule: engine.ByArrays, New: arrays.New},
		{Features: term.HasDatatype, Rule: engine.ByDatatypes, Defines: (*term.Table).IsDatatype, New: datatypes.New},
		{Features: term.HasQuantifier, Rule: engine.ByInstance, New: quantifiers.New},
		{Features: term.HasBitVector, Rule: engine.ByBitVectors, Owns: (*term.Table).IsBitVec, New: bitblast.New},
		{Features: term.HasNonlinear, Rule: engine.ByProducts, New: products.New},
	}
}

package pipeline

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/encode"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// arithmeticChoice gives difference logic its own engines. The choice is made
// when the first numeric term comes, and lasts as long as that term's scope.
type arithmeticChoice struct {
	theories engine.Combination
	counter  *encode.DifferenceCounter
	expected encode.DifferenceCount // what an earlier load came to, before its engine proved too narrow
	general  bool                   // only the simplex will do
	chosen
	scopes []chosen
}

type chosen struct {
	count        encode.DifferenceCount
	isChosen     bool
	isDifference bool
	shape        engine.DifferenceShape
	atoms        int // at the time of the choice
}

func (a *arithmeticChoice) plan(expected encode.DifferenceCount, general bool) {
	a.expected, a.general = expected, general
}

func (a *arithmeticChoice) push() {
	a.scopes = append(a.scopes, a.chosen)
	a.counter.Push()
}

func (a *arithmeticChoice) pop() {
	a.chosen = flat.Pop(&a.scopes)
	a.counter.Pop()
}

// admit reports whether the engine suits these formulas too. The features are
// those of the problem without them and with them.
func (a *arithmeticChoice) admit(formulas []term.ID, before, features term.Features) bool {
	switch {
	case features&(term.HasInt|term.HasReal) == 0 || a.isChosen && !a.isDifference:
		return true
	case a.isChosen:
		a.counter.Add(&a.count, formulas, features)
		// Growth alone may call for the matrix. Waiting for the problem to double bounds the rebuilding.
		better, _ := a.count.Shape(false)
		outgrown := better.Dense && !a.shape.Dense && a.count.Atoms > 2*a.atoms
		return !a.general && a.count.Fits(a.shape) && !outgrown
	}
	// Numerals that were given to functions earlier have not been counted.
	if a.isChosen = true; !a.general && before&(term.HasFunction|term.HasArray) == 0 {
		a.counter.Add(&a.count, formulas, features)
		whole := a.count.Join(a.expected)
		a.shape, a.isDifference = whole.Shape(a.expected.Atoms > 0)
		a.atoms = whole.Atoms
	}
	if a.isDifference {
		a.theories.Expect(a.shape)
	}
	return true
}

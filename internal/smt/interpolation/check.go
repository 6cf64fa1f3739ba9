package interpolation

import (
	"context"
	"errors"
	"fmt"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/pipeline"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Check holds interpolants to their definition, with a fresh solver for each node.
func Check(ctx context.Context, terms *term.Table, seed uint64, tree Tree, interpolants []term.ID) error {
	terms = terms.Snapshot().Table()
	for node := range tree.Parts {
		solver := pipeline.New(terms, run.NewEnv(seed))
		for _, formula := range tree.premises(interpolants, node) {
			solver.Assert(formula)
		}
		if node < len(interpolants) {
			if inside, outside := tree.cut(node); !newPair(terms, terms.And(inside...), terms.And(outside...)).Colours.IsShared(interpolants[node]) {
				return fmt.Errorf("%w: that of part %d has a symbol that is not shared", ErrInvalid, node+1)
			}
			solver.Assert(interpolants[node].Not())
		}
		if err := refute(ctx, solver); errors.Is(err, ErrSatisfiable) {
			return fmt.Errorf("%w: the step through part %d does not hold", ErrInvalid, node+1)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// cut returns the formulas of a subtree, and the others.
func (t Tree) cut(top int) (inside, outside []term.ID) {
	isInside := make([]bool, len(t.Parts))
	for node := len(t.Parts) - 1; node >= 0; node-- {
		if isInside[node] = node == top || node < top && isInside[t.Parents[node]]; isInside[node] {
			inside = append(inside, t.Parts[node])
		} else {
			outside = append(outside, t.Parts[node])
		}
	}
	return inside, outside
}

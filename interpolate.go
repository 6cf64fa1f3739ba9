package sooth

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sooth-smt/sooth/internal/proof"
	"github.com/sooth-smt/sooth/internal/smt/interpolation"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Interpolate returns a Craig interpolant for each but the last of two or more
// formulas that cannot all be true. The assertions play no part, and what the
// last check found stays valid.
//
// With nil for parents the parts form a sequence. Each interpolant follows from
// the one before it and its own part, and the last contradicts the last part. It
// has only symbols that occur both up to its part and after it.
//
// Otherwise the parts form a tree whose root is the last, and parents[i] is the
// position of the parent of parts[i], which is above i. An interpolant follows from
// those of the children and its own part, and has only symbols that occur both inside
// and outside its subtree. Those of the root's children contradict the root.
//
// The parts may have uninterpreted functions and linear arithmetic; any other
// theory gives [errors.ErrUnsupported]. If they can all be true the error is
// [ErrNoInterpolant]. The other errors are those of [Solver.Check].
func (s *Solver) Interpolate(ctx context.Context, parts []Term, parents []int) ([]Term, error) {
	s.init()
	tree, err := s.tree(parts, parents)
	if err != nil {
		return nil, err
	}
	ctx, finish, err := s.limited(ctx)
	if err != nil {
		return nil, err
	}
	defer finish()
	var found []term.ID
	s.drive(func() {
		if found, err = interpolation.Interpolants(ctx, s.terms, s.Options.Seed, tree); err != nil {
			return
		}
		for i, id := range found {
			found[i] = s.respell(id)
		}
		if s.Options.CheckInterpolants {
			err = interpolation.Check(ctx, s.terms, s.Options.Seed, tree, found)
		}
	})
	switch {
	case s.broken != nil:
		return nil, s.broken
	case errors.Is(err, interpolation.ErrSatisfiable):
		return nil, fmt.Errorf("%w: %w", ErrNoInterpolant, err)
	case errors.Is(err, interpolation.ErrGaveUp):
		return nil, fmt.Errorf("%w: %w", ErrIncomplete, err)
	case errors.Is(err, interpolation.ErrInvalid), errors.Is(err, proof.ErrUnjustified):
		return nil, fmt.Errorf("%w: %w", ErrInternal, err)
	case err != nil:
		return nil, err
	}
	return s.termsOf(found), nil
}

func (s *Solver) tree(parts []Term, parents []int) (tree interpolation.Tree, err error) {
	if len(parts) < 2 {
		return tree, sortErrorf("interpolation takes at least 2 parts, found %d", len(parts))
	}
	for i, part := range parts {
		if err := s.acceptFormula(part, fmt.Sprintf("part %d", i+1)); err != nil {
			return tree, err
		}
		if theory := theoryWithoutInterpolants(s.terms.Features(part.id)); theory != "" {
			return tree, unsupported("interpolants for " + theory)
		}
		if tree.Parts = append(tree.Parts, part.id); i > 0 {
			tree.Parents = append(tree.Parents, i)
		}
	}
	if parents == nil {
		return tree, nil
	}
	if len(parents) != len(parts)-1 {
		return tree, sortErrorf("%d parts, but %d parents, expected one for each part but the last", len(parts), len(parents))
	}
	for i, parent := range parents {
		if parent <= i || parent >= len(parts) {
			return tree, fmt.Errorf("parents[%d] is %d, expected the position of a later part", i, parent)
		}
	}
	tree.Parents = slices.Clone(parents)
	return tree, nil
}

func theoryWithoutInterpolants(features term.Features) string {
	switch {
	case features&term.HasOpaque != 0:
		return "a theory that the solver lacks"
	case features&term.HasQuantifier != 0:
		return "quantifiers"
	case features&term.HasNonlinear != 0:
		return "a product of variables, or a division by one"
	case features&term.HasDatatype != 0:
		return "datatypes"
	case features&term.HasBitVector != 0:
		return "bit-vectors"
	case features&term.HasArray != 0:
		return "arrays"
	}
	return ""
}

package sooth_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/check/verify"
)

func requireProof(t *testing.T, s *sooth.Solver) {
	t.Helper()
	var problem, proof bytes.Buffer
	require.NoError(t, s.WriteProof(t.Context(), &problem, &proof))
	_, err := verify.Check(t.Context(), &problem, &proof)
	require.NoError(t, err)
}

// twins returns a solver whose two constants have one name, and an assumption that it refutes.
func twins(t *testing.T, proofs bool) (*sooth.Solver, sooth.Term) {
	t.Helper()
	s := &sooth.Solver{Options: sooth.Options{Proofs: proofs}}
	x, y := s.Const("and|", sooth.IntSort()), s.Const("and|", sooth.IntSort())
	require.NoError(t, s.AssertNamed("order", s.Lt(x, y)))
	return s, s.Lt(y, x)
}

func TestWriteProof(t *testing.T) {
	for _, proofs := range []bool{false, true} {
		s, assumption := twins(t, proofs)
		require.ErrorIs(t, s.WriteProof(t.Context(), io.Discard, io.Discard), sooth.ErrNoProof)
		result, err := s.Check(t.Context(), assumption)
		require.NoError(t, err)
		require.Equal(t, sooth.Unsat, result)
		requireProof(t, s)
		_, err = s.MinimalCore(t.Context())
		require.NoError(t, err)
		requireProof(t, s)

		s.Options.Proofs = !proofs
		result, _ = s.Check(t.Context())
		require.Equal(t, sooth.Sat, result)
		require.ErrorIs(t, s.WriteProof(t.Context(), io.Discard, io.Discard), sooth.ErrNoProof)
		_, _ = s.Check(t.Context(), assumption)
		requireProof(t, s)
		s.Push()
		require.ErrorIs(t, s.WriteProof(t.Context(), io.Discard, io.Discard), sooth.ErrNoProof)
	}
}

// The sort has one value, which the search learns of f(earlier) first, and the proof goes by way of that.
func TestProofThroughAnEarlierAssumption(t *testing.T) {
	s := &sooth.Solver{Options: sooth.Options{Proofs: true}}
	unit, pair := s.NewSort("Unit"), s.NewSort("Pair")
	flags := []sooth.Field{{Name: "left", Sort: sooth.BoolSort()}, {Name: "right", Sort: sooth.BoolSort()}}
	require.NoError(t, s.DefineDatatypes(
		sooth.Datatype{Sort: unit, Variants: []sooth.Variant{{Name: "unit"}}},
		sooth.Datatype{Sort: pair, Variants: []sooth.Variant{{Name: "pair", Fields: flags}}}))
	f := s.Func("f", []sooth.Sort{unit}, pair)
	x, y, earlier := f.Call(s.Const("x", unit)), f.Call(s.Const("y", unit)), f.Call(s.Const("earlier", unit))
	p, z := s.Const("p", sooth.BoolSort()), s.Const("z", s.NewSort("Other"))
	both := pair.Constructors()[0].Make.Call(p, s.Const("q", sooth.BoolSort()))
	result, err := s.Check(t.Context(), s.Distinct(y, both), s.Eq(earlier, s.Const("value", pair)), s.Or(p, s.Forall([]sooth.Term{z}, p)))
	require.Equal(t, sooth.Sat, result, err)
	require.NoError(t, s.AssertNamed("apart", s.Distinct(x, y)))
	result, err = s.Check(t.Context())
	require.Equal(t, sooth.Unsat, result, err)
	requireProof(t, s)
}

type fullDisk struct{}

var errFullDisk = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFullDisk }

func TestProofErrors(t *testing.T) {
	s, assumption := twins(t, false)
	_, _ = s.Check(t.Context(), assumption)
	require.ErrorIs(t, s.WriteProof(t.Context(), fullDisk{}, io.Discard), errFullDisk)
	require.ErrorIs(t, s.WriteProof(t.Context(), io.Discard, fullDisk{}), errFullDisk)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, s.WriteProof(ctx, io.Discard, io.Discard), context.Canceled)

	proof := sooth.NewProof(io.Discard)
	require.ErrorIs(t, proof.Close(), sooth.ErrNoProof)
	require.NoError(t, proof.Add(t.Context(), s, 2))
	require.ErrorContains(t, proof.Add(t.Context(), s, 2), "expected one above 2")
	require.NoError(t, proof.Close())
	require.ErrorContains(t, proof.Add(t.Context(), s, 3), "closed")
	requireProof(t, s)
}

package interpolant

import (
	"context"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A mixed literal with A's share a and auxiliary constant x has these projections:
//
//	literal        A's          B's
//	a = b          a = x        x = b
//	a ≠ b          EQ(x, a)     ¬EQ(x, b)
//	a + b <= c     a <= x       x + b <= c
//	a + b > c      a >= x       x + b > c
//
// EQ is an uninterpreted predicate. A partial interpolant has the x of a disequality
// only in EQ, and that of a bound only in an LA pattern. Both occur positively.

// patterns are the functions whose applications mark EQ and LA in a term.
type patterns struct {
	eq, la    term.Func
	isOfBound map[term.ID]bool // by auxiliary constant
	effort    int              // that is left
}

func newPatterns(terms *term.Table, effort int) patterns {
	return patterns{terms.NewFunc("", nil, term.Bool), terms.NewFunc("", nil, term.Bool), map[term.ID]bool{}, effort}
}

// A threshold is the pattern LA(s, k, F). It means F, which is monotone in each
// auxiliary constant of a bound that s has. F is false if s > 0 and true if s <= -k. If
// s has a real leaf, F is also true if s < 0. So with k = 0, F is s <= 0.
type threshold struct {
	s Form
	k num.Rat
	f term.ID
}

func (in *interpolator) applies(x term.ID, f term.Func) bool {
	return in.terms.Kind(x) == term.App && in.terms.Func(x) == f
}

// thresholdOn takes a term apart if it is an LA whose s has the constant x.
func (in *interpolator) thresholdOn(x, pattern term.ID) (t threshold, ok bool) {
	if !in.applies(pattern, in.la) {
		return t, false
	}
	args := in.terms.Args(pattern)
	t = threshold{in.FormOf(args[0]), in.terms.Value(args[1]), args[2]}
	return t, !Weight(t.s, x).IsZero()
}

func (in *interpolator) hasAuxiliaryOfBound(s Form) bool {
	return len(filtered(s, func(leaf term.ID) bool { return in.isOfBound[leaf] }).Sum) > 0
}

// inequality returns s <= 0 or s < 0 as a pattern.
func (in *interpolator) inequality(s Form, isStrict bool) term.ID {
	if isStrict {
		return in.pattern(threshold{s, num.One(), in.Sign(term.Ge, s).Not()})
	}
	return in.pattern(threshold{s, num.Rat{}, in.Sign(term.Le, s)})
}

// pattern returns t with coprime weights, or just its meaning if it has no constant left to eliminate.
func (in *interpolator) pattern(t threshold) term.ID {
	if t.f.Positive() == term.True || !in.hasAuxiliaryOfBound(t.s) {
		return t.f
	}
	scale := Content(t.s).Inv()
	s, k := Scaled(scale, t.s), t.k.Mul(scale)
	if in.hasOnlyIntegers(s) {
		s.Constant, k = s.Constant.Ceil(), s.Constant.Add(k).Ceil().Sub(s.Constant.Ceil())
		if weaker := shifted(s, num.One()); t.f == in.Sign(term.Le, weaker) {
			s, k = weaker, num.Rat{}
		}
	} else {
		k = num.Int(int64(k.Sign()))
	}
	if k.IsZero() {
		t.f = in.Sign(term.Le, s)
	}
	return in.terms.Apply(in.la, in.Term(s), in.terms.Number(k, term.Int), t.f)
}

// resolveEquality puts for each EQ(x, s) in the one partial interpolant the other, with s for x.
func (in *interpolator) resolveEquality(x, deriving, denying term.ID) term.ID {
	return in.replace(deriving, func(pattern term.ID) term.ID {
		if args := in.terms.Args(pattern); in.applies(pattern, in.eq) && args[0] == x {
			return in.substitute(denying, x, args[1])
		}
		return term.None
	})
}

// resolveBound eliminates x from each pair of patterns, one of either partial interpolant.
func (in *interpolator) resolveBound(x, first, second term.ID) term.ID {
	return in.replaceThresholds(first, x, func(t threshold) term.ID {
		return in.replaceThresholds(second, x, func(u threshold) term.ID { return in.eliminate(x, t, u) })
	})
}

func (in *interpolator) replaceThresholds(root, x term.ID, image func(threshold) term.ID) term.ID {
	return in.replace(root, func(pattern term.ID) term.ID {
		if t, ok := in.thresholdOn(x, pattern); ok {
			return image(t)
		}
		return term.None
	})
}

// eliminate returns the pattern which says that some x satisfies two, that bound it from either side.
func (in *interpolator) eliminate(x term.ID, t, u threshold) term.ID {
	if in.isInteger(x) {
		t, u = in.whole(t), in.whole(u)
	}
	c, d := Weight(t.s, x).Abs(), Weight(u.s, x).Abs()
	if Weight(t.s, x).Sign() == Weight(u.s, x).Sign() {
		unjustified("a mixed bound has one sign in both of its clauses")
	}
	// The points to try are near t's threshold, so t is to have fewer, and then no quotient.
	if order := t.k.Div(c).Ceil().Cmp(u.k.Div(d).Ceil()); order > 0 || order == 0 && c.Cmp(d) > 0 {
		t, u, c, d = u, t, d, c
	}
	s := Plus(Scaled(d, t.s), c, u.s)
	root := Plus(in.FormOf(x), Weight(t.s, x).Inv().Neg(), t.s)
	both := func(point Form) term.ID {
		value := in.TermOfSort(point, in.terms.Sort(x))
		return in.And(in.substitute(t.f, x, value), in.substitute(u.f, x, value))
	}
	switch {
	case !in.isInteger(x) && u.k.IsZero() && t.k.IsZero():
		return in.inequality(s, false)
	case !in.isInteger(x) && t.k.IsZero():
		return in.pattern(threshold{s, num.One(), both(root)})
	case !in.isInteger(x):
		return in.pattern(threshold{s, num.One(), in.Or(in.Sign(term.Ge, s).Not(), both(root))})
	}
	// The bound on k is the dark shadow of Pugh, "The Omega Test".
	k := d.Mul(t.k).Add(c.Mul(u.k)).Add(c.Sub(num.One()).Mul(d.Sub(num.One())))
	point, inward := in.Floor(root), num.Int(-1)
	if Weight(t.s, x).Sign() < 0 {
		point, inward = in.ceiling(root), num.One()
	}
	var cases []term.ID
	for left := t.k.Div(c).Ceil(); left.Sign() > 0; left = left.Sub(num.One()) {
		cases, point = append(cases, both(point)), shifted(point, inward)
	}
	// At the last point t holds for certain.
	return in.pattern(threshold{s, k, in.Or(append(cases, in.substitute(u.f, x, in.Term(point)))...)})
}

// whole rounds the real leaves of a threshold up, so that it takes only integers for values.
func (in *interpolator) whole(t threshold) threshold {
	if in.hasOnlyIntegers(t.s) {
		return t
	}
	integers := filtered(t.s, in.isInteger)
	scale, reals := Content(integers).Inv(), Plus(t.s, num.Int(-1), integers)
	if in.hasAuxiliaryOfBound(reals) {
		panic(abort{ErrMixedCuts})
	}
	t.s = Plus(in.ceiling(Scaled(scale, reals)), scale, integers)
	return t
}

func (in *interpolator) substitute(root, x, value term.ID) term.ID {
	return in.replace(root, func(leaf term.ID) term.ID {
		if leaf == x {
			return value
		}
		return term.None
	})
}

// replace rebuilds a term with the outermost nodes replaced that have an image
// other than None. Only nodes with an auxiliary symbol may have one.
func (in *interpolator) replace(root term.ID, image func(node term.ID) term.ID) term.ID {
	images := map[term.ID]term.ID{}
	imageOf := func(x term.ID) (y term.ID, isKnown bool) {
		if in.Colours.of(x)&auxiliary == 0 {
			return x, true
		}
		y, isKnown = images[x.Positive()]
		return y.NotIf(x.Negated()), isKnown
	}
	// A node with the low bit set has had its arguments stacked.
	for stack := []term.ID{root.Positive()}; len(stack) > 0; {
		in.spend()
		x := flat.Pop(&stack)
		if _, isKnown := imageOf(x); isKnown {
			continue
		}
		if x.Negated() {
			args := slices.Clone(in.terms.Args(x))
			for at, arg := range args {
				args[at], _ = imageOf(arg)
			}
			images[x.Positive()] = in.withArgs(x.Positive(), args)
		} else if y := image(x); y != term.None {
			images[x] = y
		} else {
			stack = append(stack, x.Not())
			for _, arg := range in.terms.Args(x) {
				stack = append(stack, arg.Positive())
			}
		}
	}
	result, _ := imageOf(root)
	return result
}

func (in *interpolator) withArgs(x term.ID, args []term.ID) term.ID {
	switch {
	case slices.Equal(args, in.terms.Args(x)):
		return x
	case in.applies(x, in.la):
		return in.pattern(threshold{in.FormOf(args[0]), in.terms.Value(args[1]), args[2]})
	}
	return in.rebuild(x, args)
}

func (in *interpolator) spend() {
	const pollInterval = 1 << 12
	if in.effort--; in.effort < 0 {
		panic(abort{ErrMixedCuts})
	}
	if in.effort%pollInterval == 0 && in.ctx.Err() != nil {
		panic(abort{context.Cause(in.ctx)})
	}
}

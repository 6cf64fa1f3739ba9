package num

// Delta is the number Real + Eps·δ for a positive infinitesimal δ. It turns a
// strict bound x < c into x <= c - δ.
type Delta struct{ Real, Eps Rat }

// Add returns a+b.
func (a Delta) Add(b Delta) Delta { return Delta{a.Real.Add(b.Real), a.Eps.Add(b.Eps)} }

// Sub returns a-b.
func (a Delta) Sub(b Delta) Delta { return Delta{a.Real.Sub(b.Real), a.Eps.Sub(b.Eps)} }

// Scale returns k·a.
func (a Delta) Scale(k Rat) Delta { return Delta{a.Real.Mul(k), a.Eps.Mul(k)} }

// AddScaled adds k·b to a in place.
func (a *Delta) AddScaled(k Rat, b *Delta) {
	if !b.Real.IsZero() {
		a.Real = a.Real.Add(k.Mul(b.Real))
	}
	if !b.Eps.IsZero() {
		a.Eps = a.Eps.Add(k.Mul(b.Eps))
	}
}

// Cmp returns -1, 0 or 1 as a is less than, equal to or greater than b.
func (a *Delta) Cmp(b *Delta) int {
	if order := a.Real.Cmp(b.Real); order != 0 {
		return order
	}
	return a.Eps.Cmp(b.Eps)
}

// Equal reports whether a and b are the same number.
func (a *Delta) Equal(b *Delta) bool { return a.Real.Equal(b.Real) && a.Eps.Equal(b.Eps) }

// IsZero reports whether a is 0.
func (a *Delta) IsZero() bool { return a.Real.IsZero() && a.Eps.IsZero() }

// IsInt reports whether a is an integer.
func (a *Delta) IsInt() bool { return a.Eps.IsZero() && a.Real.IsInt() }

// Floor returns the greatest integer that is at most a.
func (a *Delta) Floor() Rat {
	if a.Eps.Sign() < 0 && a.Real.IsInt() {
		return a.Real.Sub(One())
	}
	return a.Real.Floor()
}

// Ceil returns the least integer that is at least a.
func (a *Delta) Ceil() Rat {
	if a.Eps.Sign() > 0 && a.Real.IsInt() {
		return a.Real.Add(One())
	}
	return a.Real.Ceil()
}

// At returns the value of a for a given δ.
func (a *Delta) At(delta Rat) Rat { return a.Real.Add(a.Eps.Mul(delta)) }

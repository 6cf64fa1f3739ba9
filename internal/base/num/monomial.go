package num

import "slices"

// A Monomial is a multiple of a variable of any kind.
type Monomial[V ~int32] struct {
	Coefficient Rat
	Var         V
}

// ByVar orders monomials by their variables.
func ByVar[V ~int32](a, b Monomial[V]) int { return int(a.Var - b.Var) }

// Collect sorts monomials in place, joins those of one variable, and drops those that are zero.
func Collect[V ~int32](monomials []Monomial[V]) []Monomial[V] {
	if len(monomials) > 1 {
		slices.SortFunc(monomials, ByVar)
	}
	sum := monomials[:0]
	for _, m := range monomials {
		if last := len(sum) - 1; last >= 0 && sum[last].Var == m.Var {
			m.Coefficient, sum = m.Coefficient.Add(sum[last].Coefficient), sum[:last]
		}
		if !m.Coefficient.IsZero() {
			sum = append(sum, m)
		}
	}
	return sum
}

package lra

import (
	"fmt"

	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/theory"
)

// checkInvariants panics if the bounds, the tableau or the values are out of order.
func (s *simplex) checkInvariants() {
	for index, b := range s.bounds {
		d := boundID(index).side()
		if !b.needed || s.core.Values()[b.lit] != theory.True {
			continue
		}
		if id := s.vars[b.x].bounds[d]; id == noBound || s.bounds[id].value.Cmp(&b.value) == d.sign() {
			panic(fmt.Sprintf("lra: the bound of literal %v is not in force", b.lit))
		}
	}
	for index, v := range s.vars {
		x := variable(index)
		require := func(holds bool, what string) {
			if !holds {
				panic(fmt.Sprintf("lra: variable %d %s", x, what))
			}
		}
		if v.row == inactive {
			require(v.slack && v.isFree(), "is inactive but needed")
			continue
		}
		require(v.queued || s.violation(x) == noBound, "violates a bound unnoticed")
		defined := s.evaluate(s.expansion(x))
		require(defined.Equal(&s.values[x]), "differs from its definition")
		if v.row == nonbasic {
			continue
		}
		r := &s.rows[v.row]
		require(r.basic == x && len(s.columns[x]) == 0, "is basic but not alone")
		var sum num.Delta
		for at, e := range r.entries {
			require(s.columns[e.x][e.cell] == cell{v.row, int32(at)}, "has an entry without its cell")
			require(r.ratio(at).Sign() == num.Int(e.coefficient).Sign() && e.coefficient != 0, "has a wrong sign")
			sum.AddScaled(r.ratio(at), &s.values[e.x])
		}
		require(sum.Equal(&s.values[x]), "differs from its row")
	}
}

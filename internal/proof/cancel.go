package proof

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

// canceller finds Farkas multipliers in linear time where each is forced by
// those before it, as around a cycle of differences: it fixes one, and then
// keeps taking a leaf that only one more inequality can cancel.
type canceller struct {
	columns     []column // by the index of a leaf; all zero between systems
	ready       []engine.Variable
	multipliers engine.Sum
}

// A column sums up a leaf's part in the system.
type column struct {
	total num.Rat // over the inequalities that have their multipliers
	open  int32   // how many others have the leaf
	last  int32   // the exclusive or of their positions
}

// refute is like simplex.refute, but may return nil although there are
// multipliers. A reversed inequality has to follow its twin.
func (c *canceller) refute(system []*inequality) engine.Sum {
	seed := -1
	for position, row := range system {
		if row.reversed {
			continue
		}
		if !hasTwin(system, position) && (seed < 0 || len(row.sum) > len(system[seed].sum)) {
			seed = position
		}
		for _, m := range row.sum {
			c.columns = flat.Extend(c.columns, int(m.Var>>1)+1, column{})
			c.columns[m.Var>>1].open++
			c.columns[m.Var>>1].last ^= int32(position)
		}
	}
	c.ready, c.multipliers = c.ready[:0], c.multipliers[:0]
	isSound := seed >= 0 && c.fix(system, seed, num.One())
	for isSound && len(c.ready) > 0 {
		leaf := flat.Pop(&c.ready)
		if col := &c.columns[leaf>>1]; col.open == 1 {
			k, _ := coefficient(system[col.last].sum, leaf)
			isSound = c.fix(system, int(col.last), col.total.Div(k).Neg())
		}
	}
	for _, row := range system {
		for _, m := range row.sum {
			isSound = isSound && c.columns[m.Var>>1].total.IsZero()
			c.columns[m.Var>>1] = column{}
		}
	}
	if !isSound || !isViolated(c.multipliers, system) {
		return nil
	}
	return coprime(c.multipliers)
}

func hasTwin(system []*inequality, position int) bool {
	return position+1 < len(system) && system[position+1].reversed
}

// fix gives an inequality its multiplier, and reports whether it can have that.
func (c *canceller) fix(system []*inequality, position int, k num.Rat) bool {
	for _, m := range system[position].sum {
		col := &c.columns[m.Var>>1]
		col.total, col.last = col.total.Add(k.Mul(m.Coefficient)), col.last^int32(position)
		if col.open--; col.open == 1 {
			c.ready = append(c.ready, m.Var)
		}
	}
	switch {
	case k.Sign() > 0:
		c.multipliers = append(c.multipliers, engine.Monomial{Coefficient: k, Var: engine.Variable(position)})
	case k.Sign() < 0:
		c.multipliers = append(c.multipliers, engine.Monomial{Coefficient: k.Neg(), Var: engine.Variable(position + 1)})
		return hasTwin(system, position)
	}
	return true
}

package lra

import (
	"math/bits"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

// rowID names the row of a basic variable, or says why a variable has none.
type rowID int32

const (
	nonbasic rowID = -1
	inactive rowID = -2
)

// row is the equation denominator·basic = Σ coefficient·x, in coprime integers
// with a positive denominator. While they all fit wordBits they are kept in
// the row itself. Otherwise they are in wide, and the entries hold their signs.
type row struct {
	entries     []entry
	denominator int64
	magnitude   uint64 // the bitwise or of the absolute values
	wide        *wideRow
	basic       variable
	idle        int32 // updates since the basic variable last had a bound
}

const wordBits = 62

// entry is a term of a row. It and its cell know each other's position.
type entry struct {
	x           variable
	cell        int32
	coefficient int64
}

// cell is an occurrence of a variable in a row.
type cell struct {
	row rowID
	at  int32
}

type tableau struct {
	rows      []row
	spareRows []rowID
	columns   [][]cell // by variable
	cellSlab  flat.Slab[cell]
	entrySlab flat.Slab[entry]

	// While one row is added to others: for each variable, one more than its
	// position in that row; and which positions the present target has.
	sourceAt []int32
	matched  []bool
	wideScratch
}

// ratio returns how much the basic variable moves with the entry at a position.
func (r *row) ratio(at int) num.Rat {
	if r.wide != nil {
		return num.FromBigFrac(&r.wide.coefficients[at], &r.wide.denominator)
	}
	return num.Frac(r.entries[at].coefficient, r.denominator)
}

func absolute(n int64) uint64 { return uint64(max(n, -n)) }

func (s *simplex) newRow(basic variable, sum engine.Sum) rowID {
	if len(s.spareRows) == 0 {
		s.spareRows = append(s.spareRows, rowID(len(s.rows)))
		s.rows = flat.Push(s.rows, row{entries: s.entrySlab.Make(len(sum) + 1)[:0]})
	}
	id := flat.Pop(&s.spareRows)
	r := &s.rows[id]
	r.basic, r.denominator, r.magnitude = basic, 1, 1
	s.vars[basic].row = id
	fits := true
	for _, m := range sum {
		coefficient, _ := m.Coefficient.Int64()
		fits = fits && m.Coefficient.BitLen() <= wordBits
		r.magnitude |= absolute(coefficient)
		s.appendEntry(id, m.Var, coefficient)
	}
	if !fits {
		s.widen(r)
		for at, m := range sum {
			m.Coefficient.BigNum(&r.wide.coefficients[at])
		}
	}
	return id
}

// deactivateRow makes the basic variable, a slack, inactive.
func (s *simplex) deactivateRow(id rowID) {
	r := &s.rows[id]
	for _, e := range r.entries {
		s.removeCell(e)
	}
	s.vars[r.basic].row = inactive
	r.entries = r.entries[:0]
	s.releaseWide(r)
	s.spareRows = append(s.spareRows, id)
}

func (t *tableau) appendEntry(id rowID, x variable, coefficient int64) {
	r := &t.rows[id]
	r.entries = append(r.entries, entry{x, int32(len(t.columns[x])), coefficient})
	t.columns[x] = t.cellSlab.Append(t.columns[x], cell{id, int32(len(r.entries) - 1)})
}

func (t *tableau) removeCell(e entry) {
	column := t.columns[e.x]
	last := column[len(column)-1]
	column[e.cell] = last
	t.rows[last.row].entries[last.at].cell = e.cell
	t.columns[e.x] = t.columns[e.x][:len(column)-1]
}

// removeEntry moves the last entry of the row into the gap.
func (t *tableau) removeEntry(r *row, at int) {
	t.removeCell(r.entries[at])
	end := len(r.entries) - 1
	if at != end {
		last := r.entries[end]
		r.entries[at] = last
		t.columns[last.x][last.cell].at = int32(at)
	}
	r.entries = r.entries[:end]
}

// pivot makes the variable at a position of a row basic. No value changes.
func (s *simplex) pivot(id rowID, at int) {
	s.env.Stats.Pivots++
	r := &s.rows[id]
	old, leaving := r.entries[at], r.basic
	s.removeCell(old)
	r.entries[at] = entry{leaving, int32(len(s.columns[leaving])), -r.denominator}
	s.columns[leaving] = s.cellSlab.Append(s.columns[leaving], cell{id, int32(at)})
	r.basic, r.denominator, r.idle = old.x, -old.coefficient, 0
	if r.wide != nil {
		r.wide.exchange(at)
	}
	if r.denominator < 0 {
		r.negate()
	}
	s.vars[leaving].row, s.vars[old.x].row = nonbasic, id
	s.substituteAll(id)
}

func (r *row) negate() {
	r.denominator = -r.denominator
	for at := range r.entries {
		r.entries[at].coefficient = -r.entries[at].coefficient
	}
	if r.wide != nil {
		r.wide.negate()
	}
}

// substituteAll replaces a row's basic variable in every other row.
func (s *simplex) substituteAll(id rowID) {
	source := &s.rows[id]
	column := &s.columns[source.basic]
	if len(*column) == 0 {
		return
	}
	for at, e := range source.entries {
		s.sourceAt[e.x] = int32(at + 1)
	}
	s.matched = flat.Extend(s.matched, len(source.entries), false)
	for len(*column) > 0 {
		target := (*column)[len(*column)-1]
		if !s.substitute(target, source) {
			s.substituteWide(target, source)
		}
	}
	for _, e := range source.entries {
		s.sourceAt[e.x] = 0
	}
}

// substitute replaces one occurrence of source's basic variable, unless the
// result might not fit words.
func (t *tableau) substitute(occurrence cell, source *row) bool {
	r := &t.rows[occurrence.row]
	if r.wide != nil || source.wide != nil {
		return false
	}
	scale, factor := source.denominator, r.entries[occurrence.at].coefficient
	if scale != 1 {
		if common := num.GCD64(scale, factor); common != 1 {
			scale, factor = scale/common, factor/common
		}
	}
	if max(bits.Len64(uint64(scale))+bits.Len64(r.magnitude), bits.Len64(absolute(factor))+bits.Len64(source.magnitude)) >= wordBits {
		return false
	}
	t.removeEntry(r, int(occurrence.at))
	r.denominator *= scale
	magnitude := uint64(r.denominator)
	sourceAt, matched, added := t.sourceAt, t.matched, source.entries
	for at := len(r.entries) - 1; at >= 0; at-- {
		e := &r.entries[at]
		coefficient := e.coefficient * scale
		if position := sourceAt[e.x]; position != 0 {
			matched[position-1] = true
			if coefficient += factor * added[position-1].coefficient; coefficient == 0 {
				t.removeEntry(r, at)
				continue
			}
		}
		e.coefficient = coefficient
		magnitude |= absolute(coefficient)
	}
	for at, e := range added {
		if matched[at] {
			matched[at] = false
			continue
		}
		t.appendEntry(occurrence.row, e.x, factor*e.coefficient)
		magnitude |= absolute(factor * e.coefficient)
	}
	r.magnitude = magnitude
	if r.denominator != 1 {
		r.reduce()
	}
	return true
}

// reduce divides a row of words by the greatest common divisor of its numbers.
func (r *row) reduce() {
	common := num.NewDivisor(r.denominator)
	for _, e := range r.entries {
		if !common.Divides(e.coefficient) {
			smaller := num.GCD64(common.Value(), e.coefficient)
			if smaller == 1 {
				return
			}
			common = num.NewDivisor(smaller)
		}
	}
	r.denominator = common.Quotient(r.denominator)
	r.magnitude = uint64(r.denominator)
	for at := range r.entries {
		e := &r.entries[at]
		e.coefficient = common.Quotient(e.coefficient)
		r.magnitude |= absolute(e.coefficient)
	}
}

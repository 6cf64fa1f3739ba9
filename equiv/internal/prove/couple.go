package prove

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/equiv/internal/formula"
	"github.com/sooth-smt/sooth/equiv/internal/interp"
	"github.com/sooth-smt/sooth/equiv/internal/ir"
	"github.com/sooth-smt/sooth/equiv/internal/pair"
	"github.com/sooth-smt/sooth/equiv/internal/symbolic"
)

// Limits on the columns of a linear relation.
const (
	maxColumns    = 32
	maxCompared   = 12
	maxMultiplied = 6
)

// A unit is a loop of each side that run in step, or one loop alone, with the
// guesses at its invariant.
type unit struct {
	loops [2]*symbolic.Loop
	// matches are variables of the two sides that are equal. None is in two.
	matches [][2]symbolic.Variable
	columns []column
	// products are further columns, each of two of the above.
	products [][2]int
	relation *relation
}

// A column is a variable in a relation, at the head or else as it was on entry.
type column struct {
	symbolic.Variable
	side    int
	onEntry bool
}

func (u *unit) isJoint() bool { return u.loops[pair.Old] != nil && u.loops[pair.New] != nil }

// similarity compares the operators of two loops: it is 1 for the same, and 0 for none in common.
func similarity(s, t *ir.Stmt) float64 {
	type feature struct {
		op    ir.Op
		float float64
		text  string
	}
	surplus, total := map[feature]int{}, 0
	for side, loop := range []*ir.Stmt{s, t} {
		ir.Walk([]*ir.Stmt{loop}, func(e *ir.Expr) {
			f := feature{e.Op, e.Float, e.Text}
			if e.Op == ir.Const {
				f.float += float64(e.Int)
			}
			surplus[f] += 1 - 2*side
			total++
		})
	}
	unmatched := 0
	for _, n := range surplus {
		unmatched += max(n, -n)
	}
	return 1 - float64(unmatched)/float64(total)
}

// couple pairs the loops that lie directly in two paired loops, or in none: the
// most alike first, and of those the nearest in order. It goes on within them.
func couple(both [2]*symbolic.Execution, parents [2]*symbolic.Loop) (pairs [][2]*symbolic.Loop) {
	var children [2][]*symbolic.Loop
	for side, execution := range both {
		for _, loop := range execution.Loops {
			if loop.Parent == parents[side] {
				children[side] = append(children[side], loop)
			}
		}
	}
	type option struct {
		loops [2]*symbolic.Loop
		score float64
	}
	var options []option
	likeness := map[[2]*ir.Stmt]float64{}
	for i, first := range children[pair.Old] {
		for j, second := range children[pair.New] {
			key := [2]*ir.Stmt{first.Site.Loop, second.Site.Loop}
			if _, known := likeness[key]; !known {
				likeness[key] = similarity(key[0], key[1])
			}
			distance := float64(max(i-j, j-i))
			options = append(options, option{[2]*symbolic.Loop{first, second}, likeness[key] - 0.2*distance/(1+distance)})
		}
	}
	slices.SortStableFunc(options, func(x, y option) int { return cmp.Compare(y.score, x.score) })
	taken := map[*symbolic.Loop]bool{}
	for _, o := range options {
		if !taken[o.loops[0]] && !taken[o.loops[1]] {
			taken[o.loops[0]], taken[o.loops[1]] = true, true
			pairs = append(append(pairs, o.loops), couple(both, o.loops)...)
		}
	}
	return pairs
}

// A sighting is the state of a unit's loops at one time, and on entry.
type sighting struct {
	now, entry [2]map[*ir.Var]interp.Value
}

// visits yields the executions of a unit's loops that the traces show side by side.
func visits(loops [2]*symbolic.Loop, traces [][2]*interp.Trace) (all [][2]*interp.Visit) {
	for _, trace := range traces {
		var seen [2][]*interp.Visit
		for side, loop := range loops {
			if loop != nil {
				seen[side] = trace[side].Visits[loop.Site]
			}
		}
		if loops[0] != nil && loops[1] != nil && len(seen[0]) != len(seen[1]) {
			continue
		}
		for i := range max(len(seen[0]), len(seen[1])) {
			var both [2]*interp.Visit
			for side := range both {
				if seen[side] != nil {
					both[side] = seen[side][i]
				}
			}
			all = append(all, both)
		}
	}
	return all
}

// sightings lines up the iterations of a unit's loops. One that has ended waits for the other.
func (u *unit) sightings(traces [][2]*interp.Trace, peel map[ir.LoopSite]int) (all []sighting) {
	for _, both := range visits(u.loops, traces) {
		for i, moving, known := 0, true, true; moving && known; i++ {
			var s sighting
			moving = false
			for side, visit := range both {
				if visit == nil {
					continue
				}
				first, last := peel[u.loops[side].Site], visit.Heads-1
				if u.loops[side].Rotated && visit.Refused {
					last--
				}
				row := min(first+i, last)
				if known = known && first <= row && row < len(visit.Rows); known {
					s.now[side], s.entry[side] = visit.Rows[row], visit.Rows[first]
				}
				moving = moving || row < last
			}
			if known {
				all = append(all, s)
			}
		}
	}
	return all
}

// guessMatches pairs variables that no sighting tells apart, namesakes first.
func (u *unit) guessMatches(sightings []sighting) {
	taken := map[*node]bool{}
	for _, byName := range []bool{true, false} {
		for _, x := range u.loops[pair.Old].Variables {
			for _, y := range u.loops[pair.New].Variables {
				retyped := byName && x.Kind.IsInteger() && y.Kind.IsInteger() && !x.Head.IsArray
				if taken[x.Head] || taken[y.Head] || x.Kind != y.Kind && !retyped || x.Memory != y.Memory || x.Head.IsArray != y.Head.IsArray || byName && x.Name != y.Name {
					continue
				}
				differ := func(s sighting) bool {
					first, seen := s.now[pair.Old][x.Var]
					second, alsoSeen := s.now[pair.New][y.Var]
					return seen && alsoSeen && (first.Bits != second.Bits || first.Real != nil && first.Float() != second.Float())
				}
				if !slices.ContainsFunc(sightings, differ) {
					taken[x.Head], taken[y.Head] = true, true
					u.matches = append(u.matches, [2]symbolic.Variable{x, y})
				}
			}
		}
	}
}

// guessRelation finds the linear relation among a unit's integers in the sightings.
func (u *unit) guessRelation(sightings []sighting, s strength) {
	if u.chooseColumns(); s == reading && u.addReads() {
		sightings = nil // they lack those columns, so the solver's models must do
	}
	for i, c := range u.columns {
		for j := i; s == quadratic && j < len(u.columns) && len(u.columns) <= maxMultiplied; j++ {
			if !c.Head.IsConstant() && !u.columns[j].Head.IsConstant() {
				u.products = append(u.products, [2]int{i, j})
			}
		}
	}
	var bounds []bound
	for i, c := range u.columns {
		if u.isJoint() || c.Head == c.Entry || len(u.columns) > maxCompared {
			continue
		}
		for j := -1; j < len(u.columns); j++ {
			if j < i || u.columns[j].Head == u.columns[j].Entry {
				bounds = append(bounds, comparisons(i, j, 0)...)
			}
		}
		u.loops[c.side].Site.Loop.X.Walk(func(e *ir.Expr) {
			if e.Op == ir.Const && e.Type.Kind.IsInteger() && e.Int == ir.Int32.Wrap(e.Int) {
				bounds = append(bounds, comparisons(i, -1, e.Int)...)
			}
		})
	}
	u.relation = newRelation(len(u.columns)+len(u.products), bounds)
	for _, c := range u.columns {
		if s == modular && (c.Kind == ir.Uint32 || c.Kind == ir.Uint64 && u.relation.bits == 0) {
			u.relation.bits = c.Kind.Bits()
		}
	}
	for _, s := range sightings {
		var point []number
		for _, c := range u.columns {
			row := s.now[c.side]
			if c.onEntry {
				row = s.entry[c.side]
			}
			if value, seen := row[c.Var]; seen || !c.Var.Global {
				point = append(point, formula.FromInt(c.Kind.Big(value.Bits)))
			}
		}
		if len(point) == len(u.columns) {
			u.relation.add(withProducts(u, point, number.Mul))
		}
	}
}

func withProducts[T number | *node](u *unit, columns []T, multiply func(T, T) T) []T {
	for _, factors := range u.products {
		columns = append(columns, multiply(columns[factors[0]], columns[factors[1]]))
	}
	return columns
}

// chooseColumns lists the variables that change, and then the terms that do not.
func (u *unit) chooseColumns() {
	var changing, fixed []column
	for side, loop := range u.loops {
		if loop == nil {
			continue
		}
		for _, v := range slices.Concat(loop.Variables, loop.Context) {
			if v.Var == nil || v.Name == "" || v.Kind.IsFloating() {
				continue
			}
			if v.Head != v.Entry {
				changing = append(changing, column{v, side, false})
			}
			v.Head, v.Next = v.Entry, v.Entry
			known := slices.ContainsFunc(fixed, func(c column) bool { return c.Entry == v.Entry })
			if !known && (!v.Entry.IsConstant() || !u.isJoint() && !v.Entry.Is(0)) {
				fixed = append(fixed, column{v, side, true})
			}
		}
	}
	u.columns = slices.Concat(changing, fixed)
	u.columns = u.columns[:min(len(u.columns), maxColumns)]
}

// addReads gives a joint unit a column for each element that its loops read, and reports whether there is any.
func (u *unit) addReads() (added bool) {
	for side, loop := range u.loops {
		for i := 0; u.isJoint() && i < len(loop.Reads) && len(u.columns) < maxCompared; i++ {
			u.columns, added = append(u.columns, column{loop.Reads[i], side, false}), true
		}
	}
	return added
}

// lag returns by how many iterations the old loop is longer in nearly all the
// runs in which both iterate, or 0.
func lag(loops [2]*symbolic.Loop, traces [][2]*interp.Trace) int {
	counts, total := map[int]int{}, 0
	for _, both := range visits(loops, traces) {
		if min(both[pair.Old].Heads, both[pair.New].Heads) > 1 {
			counts[both[pair.Old].Heads-both[pair.New].Heads]++
			total++
		}
	}
	for difference := -4; difference <= 4; difference++ {
		if 4*counts[difference] > 3*total {
			return difference
		}
	}
	return 0
}

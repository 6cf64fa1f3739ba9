package combine

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

const (
	splitsPerCheck      = 100
	failedPerturbations = 2 // rounds that hardly lessen the care pairs, before the search splits on them
)

// valuation groups the classes of the E-graph by their values.
type valuation struct {
	classes         []valuedClass // the shared ones
	byValue         []int32       // a hash table of one more than a position in classes
	byPoint         []node        // a hash table of applications, by the representatives of their arguments
	representatives []node        // by root: another root of the same value, or NoNode
	aliased         []node        // the roots that have such another
	carePairs       []pair
}

type valuedClass struct {
	root  node
	sort  term.Sort
	value num.Delta
}

func (c *combination) Representative(n node) node {
	root := c.graph.Root(n)
	if int(root) < len(c.representatives) && c.representatives[root] != engine.NoNode {
		return c.representatives[root]
	}
	return root
}

func (c *combination) AddCarePair(a, b node) {
	c.carePairs = append(c.carePairs, pair{A: c.sharedTwin(a), B: c.sharedTwin(b)})
}

func (c *combination) sharedTwin(n node) node {
	if c.graph.IsShared(n) {
		return n
	}
	return c.graph.SharedMember(n)
}

func (c *combination) Number(form engine.Form) num.Delta {
	value := num.Delta{Real: form.Constant}
	for _, m := range form.Sum {
		x := c.arithmetic.Value(m.Var)
		value.AddScaled(m.Coefficient, &x)
	}
	return value
}

func (c *combination) valueClasses() {
	c.classes = c.classes[:0]
	for _, shared := range c.shared {
		if member := c.graph.SharedMember(shared.node); member == shared.node {
			c.classes = append(c.classes, valuedClass{c.graph.Root(member), c.SortOf(member), c.Number(shared.form)})
		} else if run.SelfChecks {
			if own, common := c.Number(shared.form), c.Number(c.formOf(member)); !own.Equal(&common) {
				panic("combine: shared terms of one class differ in value")
			}
		}
	}
	for _, root := range c.aliased {
		c.representatives[root] = engine.NoNode
	}
	c.aliased, c.representatives = c.aliased[:0], flat.Extend(c.representatives, c.graph.Len(), engine.NoNode)
	c.byValue = flat.Extend(c.byValue[:0], 2<<bits.Len(uint(len(c.classes))), 0)
	for at := range c.classes {
		class := &c.classes[at]
		if slot := c.slotOf(class); *slot == 0 {
			*slot = int32(at + 1)
		} else {
			c.representatives[class.root], c.aliased = c.classes[*slot-1].root, append(c.aliased, class.root)
		}
	}
	for _, owner := range c.owners {
		for root, first := range owner.Aliases {
			c.representatives[root], c.aliased = first, append(c.aliased, root)
		}
	}
}

// slotOf returns the slot of the first class with the sort and value of one, or a free slot.
func (v *valuation) slotOf(class *valuedClass) *int32 {
	mask := uint64(len(v.byValue) - 1)
	for at := flat.Scramble(flat.Mix(class.value.Real.Hash(), class.value.Eps.Hash())); ; at++ {
		slot := &v.byValue[at&mask]
		if *slot == 0 || v.classes[*slot-1].sort == class.sort && v.classes[*slot-1].value.Equal(&class.value) {
			return slot
		}
	}
}

func (v *valuation) sortClasses() {
	slices.SortFunc(v.classes, func(a, b valuedClass) int {
		return cmp.Or(int(a.sort-b.sort), a.value.Cmp(&b.value), int(a.root-b.root))
	})
}

// checkArrangement checks that the engines' models fit together. Classes with the
// same value matter only where something tells them apart (Jovanović and
// Barrett, "Sharing is Caring").
func (c *combination) checkArrangement() theory.Verdict {
	fewest, failures := math.MaxInt, 0
	for {
		c.carePairs = c.carePairs[:0]
		if c.valueClasses(); len(c.aliased) > 0 {
			c.careForDisequalities()
			c.careForFunctions()
		}
		if verdict := c.checkPlugins(); verdict != theory.Consistent || len(c.carePairs) == 0 {
			return verdict
		}
		if len(c.carePairs) < fewest-fewest/8 {
			fewest = len(c.carePairs)
		} else {
			failures++
		}
		if failures == failedPerturbations || c.env.Stopped() || !c.perturb() {
			break
		}
	}
	for _, care := range c.carePairs[:min(len(c.carePairs), splitsPerCheck)] {
		c.arrangePair(care.A, care.B)
	}
	return theory.Continue
}

// perturb tries to set each care pair apart by moving one of its values, and
// reports whether any has moved. The first of a pair may be that of many.
func (c *combination) perturb() (hasMoved bool) {
	perturber, canPerturb := c.arithmetic.(engine.Perturber)
	if !canPerturb {
		return false
	}
	perturber.BeginPerturbing()
	for _, care := range c.carePairs {
		if c.SortOf(care.A).IsNumeric() && !c.env.Stopped() && (perturber.Perturb(c.formOf(care.B).Sum) || perturber.Perturb(c.formOf(care.A).Sum)) {
			hasMoved = true
		}
	}
	return hasMoved
}

func (c *combination) careForDisequalities() {
	for set := range c.graph.Apart() {
		if len(set) == 2 {
			if c.Representative(set[0]) == c.Representative(set[1]) {
				c.AddCarePair(set[0], set[1])
			}
			continue
		}
		seen := map[node]node{}
		for _, n := range set {
			if other, clash := seen[c.Representative(n)]; clash {
				c.AddCarePair(other, n)
			}
			seen[c.Representative(n)] = n
		}
	}
}

// careForFunctions finds applications that would give a function two values at one point.
func (c *combination) careForFunctions() {
	c.byPoint = flat.Extend(c.byPoint[:0], 2<<bits.Len(uint(c.graph.Len())), engine.NoNode)
	mask := uint64(len(c.byPoint) - 1)
	for n := range node(c.graph.Len()) {
		f, args := c.graph.Application(n)
		if f < engine.FirstSymbol {
			continue
		}
		at := uint64(f)
		for _, arg := range args {
			at = flat.Mix(at, 0) + uint64(c.Representative(arg))
		}
		for at = flat.Scramble(at); c.byPoint[at&mask] != engine.NoNode && !c.compareApplications(c.byPoint[at&mask], n); {
			at++
		}
		if c.byPoint[at&mask] == engine.NoNode {
			c.byPoint[at&mask] = n
		}
	}
}

// compareApplications reports whether two applications are at the same point,
// and makes care pairs of their arguments if their results differ.
func (c *combination) compareApplications(a, b node) (samePoint bool) {
	f, args := c.graph.Application(a)
	g, others := c.graph.Application(b)
	if f != g || !slices.EqualFunc(args, others, func(x, y node) bool { return c.Representative(x) == c.Representative(y) }) {
		return false
	}
	if c.Representative(a) != c.Representative(b) {
		for at, arg := range args {
			if c.graph.Root(arg) != c.graph.Root(others[at]) {
				c.AddCarePair(arg, others[at])
			}
		}
	}
	return true
}

// arrangePair passes an equality to the E-graph if the arithmetic implies it, and
// else has the search split on it.
func (c *combination) arrangePair(a, b node) {
	atom := c.graph.Equal(a, b)
	var sum engine.Sum
	if c.SortOf(a).IsNumeric() {
		sum, _ = c.equation(a, b)
	}
	if len(sum) > 0 && c.simplex != nil {
		if reasons, forced := c.simplex.Forces(sum, nil); forced {
			c.env.Stats.ExchangedEqualities++
			c.trace.Report(search.ToEGraph, atom)
			for at, l := range reasons {
				reasons[at] = l.Not()
			}
			c.core.Learn(append(reasons, atom)...)
			return
		}
	}
	c.env.Stats.EqualitySplits++
	c.trace.Report(search.Split, atom)
	c.Link(a, b)
	c.core.Prefer(atom)
}

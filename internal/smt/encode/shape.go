package encode

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	largestMatrix = 1000 // variables
	denseRatio    = 7    // atoms for each variable
	matrixBits    = 29
	graphBits     = 48
	// Beside functions the simplex does better, until its tableau grows this large.
	fewestSharedVariables = 1000
	// The room that is left in a problem that has been seen to grow.
	matrixGrowth, graphGrowth = 2, 16
)

// A DifferenceCount sums up formulas in difference logic.
type DifferenceCount struct {
	Atoms            int
	variables        int
	granule, largest num.Rat
	features         term.Features
	isGeneral        bool // some term is beyond difference logic
}

// Join returns a count that covers two.
func (c DifferenceCount) Join(other DifferenceCount) DifferenceCount {
	c.Atoms, c.variables = max(c.Atoms, other.Atoms), max(c.variables, other.variables)
	c.features, c.isGeneral = c.features|other.features, c.isGeneral || other.isGeneral
	c.granule = num.GCD(c.granule, other.granule)
	c.note(other.largest)
	return c
}

func (c *DifferenceCount) note(constant num.Rat) {
	if c.granule = num.GCD(c.granule, constant); constant.Cmp(c.largest) > 0 {
		c.largest = constant
	}
}

func (c DifferenceCount) hasFunctions() bool { return c.features&(term.HasFunction|term.HasArray) != 0 }

// Shape returns that of the engine that suits the formulas, if it is not the simplex.
func (c DifferenceCount) Shape(isGrowing bool) (shape engine.DifferenceShape, ok bool) {
	if c.features&term.HasReal != 0 {
		shape.Granule = num.GCD(c.granule, num.One())
	}
	// An edge may cost the matrix a visit to every pair, which only many atoms repay.
	if c.variables <= largestMatrix && c.Atoms >= c.variables*max(denseRatio, c.variables/64) {
		if shape.Dense, shape.Variables = true, c.variables; isGrowing {
			shape.Variables = min(matrixGrowth*c.variables, largestMatrix)
		}
		if c.Fits(shape) {
			return shape, true
		}
	}
	if shape.Dense, shape.Variables = false, c.variables; isGrowing {
		shape.Variables *= graphGrowth
	}
	// Under self-checks small problems take both ways.
	isSmall := c.variables < fewestSharedVariables && (!run.SelfChecks || c.variables%2 == 0)
	return shape, c.Fits(shape) && (!c.hasFunctions() || !isSmall)
}

// Fits reports whether an engine of some shape can take the formulas.
func (c DifferenceCount) Fits(shape engine.DifferenceShape) bool {
	isReal, otherSort, room := !shape.Granule.IsZero(), term.HasReal, graphBits
	if isReal {
		otherSort = term.HasInt
	}
	if shape.Dense {
		room = matrixBits
	}
	switch {
	case c.isGeneral || c.features&(otherSort|term.HasQuantifier) != 0 || shape.Dense && c.hasFunctions():
		return false
	case (shape.Dense || isReal) && c.variables > shape.Variables:
		return false
	case isReal && !c.granule.Div(shape.Granule).IsInt():
		return false
	}
	// An edge may be as long as two constants and a unit, and a path has an edge for each vertex.
	edge := c.largest.Add(c.largest).Mul(shape.Grid()).Add(num.One())
	return edge.Mul(num.Int(int64(c.variables)+2)).BitLen() <= room
}

// A DifferenceCounter counts each term of a growing problem once.
type DifferenceCounter struct {
	terms *term.Table
	seen  term.Set
	count *DifferenceCount
	stack []term.ID
}

// NewDifferenceCounter returns a counter that has seen no term.
func NewDifferenceCounter(terms *term.Table) *DifferenceCounter {
	return &DifferenceCounter{terms: terms}
}

// Push opens a scope.
func (c *DifferenceCounter) Push() { c.seen.Push() }

// Pop forgets the terms seen in the innermost scope.
func (c *DifferenceCounter) Pop() { c.seen.Pop() }

// Add counts formulas in normal form. The features are those of the whole problem.
func (c *DifferenceCounter) Add(count *DifferenceCount, formulas []term.ID, features term.Features) {
	c.count, count.features = count, features
	for _, formula := range formulas {
		for c.stack = append(c.stack[:0], formula); len(c.stack) > 0 && !count.isGeneral; {
			x := flat.Pop(&c.stack).Positive()
			if c.terms.Features(x)&numeric != 0 && c.seen.Add(x) {
				count.isGeneral = !c.admits(x)
				c.stack = append(c.stack, c.terms.Args(x)...)
			}
		}
	}
}

// numeric has the features of the terms that may contain a number.
const numeric = term.HasInt | term.HasReal | term.HasFunction | term.HasArray

func (c *DifferenceCounter) admits(x term.ID) bool {
	kind, args := c.terms.Kind(x), c.terms.Args(x)
	if kind == term.Linear {
		return true // as far as its parent does
	}
	if c.terms.Sort(x).IsNumeric() {
		c.count.variables++
	}
	offsets := args
	switch isNumeric := len(args) > 0 && c.terms.Sort(args[len(args)-1]).IsNumeric(); kind {
	case term.Le, term.Ge, term.Eq:
		if isNumeric {
			c.count.Atoms++
		}
		if c.isDifference(args[0]) {
			offsets = args[1:]
		}
	case term.Ite:
		if isNumeric {
			c.count.Atoms += 4
		}
	case term.Distinct:
		if isNumeric && !c.count.hasFunctions() {
			c.count.Atoms += len(args) * len(args)
		}
		if isNumeric && len(args) > widestExpandedDistinct {
			return false
		}
	case term.App, term.Construct, term.Element, term.Select, term.Store, term.ConstArray, term.Diff, term.Or, term.Xor:
	default:
		return false
	}
	return !slices.ContainsFunc(offsets, func(arg term.ID) bool { return !c.isOffset(arg) })
}

// isOffset recognises a number, a leaf, or their sum.
func (c *DifferenceCounter) isOffset(x term.ID) bool {
	kind := c.terms.Kind(x)
	if kind == term.Number || kind == term.Linear {
		c.count.note(c.terms.Value(x).Abs())
	}
	return kind != term.Linear || len(c.terms.Args(x)) == 1 && c.terms.Coefficients(x)[0].IsOne()
}

func (c *DifferenceCounter) isDifference(x term.ID) bool {
	if c.terms.Kind(x) != term.Linear {
		return false
	}
	weights := c.terms.Coefficients(x)
	return len(weights) == 2 && weights[0].IsOne() && weights[1].Equal(num.Int(-1))
}

package encode

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/num"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	largestMatrix = 1000 // unknowns
	denseRatio    = 7    // atoms for each unknown
	matrixBits    = 29
	graphBits     = 48
)

// census counts the parts of a problem in difference logic.
type census struct {
	terms            *term.Table
	unknowns, atoms  int
	granule, largest num.Rat
}

// DifferenceShape reports whether the encoding of conjuncts in normal form, all
// Int or all Real and with no functions, needs only difference constraints.
func DifferenceShape(terms *term.Table, conjuncts []term.ID, sort term.Sort) (shape engine.DifferenceShape, ok bool) {
	c := census{terms: terms, granule: num.One()}
	seen := make([]bool, terms.Len())
	for stack := append([]term.ID(nil), conjuncts...); len(stack) > 0; {
		x := flat.Pop(&stack)
		if seen[x.Index()] || terms.Features(x)&(term.HasInt|term.HasReal) == 0 {
			continue
		}
		if seen[x.Index()] = true; !c.admits(x) {
			return shape, false
		}
		stack = append(stack, terms.Args(x)...)
	}
	shape.Unknowns = c.unknowns
	if sort == term.Real {
		shape.Granule = c.granule
	}
	// An edge may be as long as two constants and a unit, and a path has an edge for each vertex.
	edge := c.largest.Add(c.largest).Mul(shape.Grid()).Add(num.One())
	bits := edge.Mul(num.Int(int64(c.unknowns) + 2)).BitLen()
	// An edge may cost the matrix a visit to every pair, which only many atoms repay.
	shape.Dense = bits <= matrixBits && c.unknowns <= largestMatrix && c.atoms >= c.unknowns*max(denseRatio, c.unknowns/64)
	return shape, bits <= graphBits
}

func (c *census) admits(x term.ID) bool {
	kind, args := c.terms.Kind(x), c.terms.Args(x)
	switch numeric := len(args) > 0 && c.terms.Sort(args[len(args)-1]).IsNumeric(); {
	case c.terms.IsConstant(x):
		c.unknowns++
		return true
	case !numeric || kind == term.Linear:
		return true
	case kind == term.Le || kind == term.Ge || kind == term.Eq:
		c.atoms++
		return c.isOffset(args[1]) && (c.isOffset(args[0]) || c.isDifference(args[0]))
	case kind == term.Ite:
		c.unknowns, c.atoms = c.unknowns+1, c.atoms+4
		return c.isOffset(args[1]) && c.isOffset(args[2])
	case kind == term.Distinct && len(args) <= widestExpandedDistinct:
		c.atoms += len(args) * len(args)
		return !slices.ContainsFunc(args, func(arg term.ID) bool { return !c.isOffset(arg) })
	default:
		return false
	}
}

// isOffset recognises a number, a leaf, or their sum.
func (c *census) isOffset(x term.ID) bool {
	kind := c.terms.Kind(x)
	if kind == term.Number || kind == term.Linear {
		value := c.terms.Value(x).Abs()
		if c.granule = num.GCD(c.granule, value); value.Cmp(c.largest) > 0 {
			c.largest = value
		}
	}
	return kind != term.Linear || len(c.terms.Args(x)) == 1 && c.terms.Coefficients(x)[0].IsOne()
}

func (c *census) isDifference(sum term.ID) bool {
	weights := c.terms.Coefficients(sum)
	return len(weights) == 2 && weights[0].IsOne() && weights[1].Equal(num.Int(-1))
}

package randsmt

import (
	"fmt"
	"math/big"
	"slices"
)

func bitVectorFamilies() []Family {
	narrow := func(g *Generator) *Sort { return g.bitVecSort(pick(g, 1, 2, 2, 3, 3, 4, 4, 5, 8)) }
	wide := func(g *Generator) *Sort { return g.bitVecSort(pick(g, 32, 32, 33, 63, 64, 65, 128)) }
	either := func(g *Generator) *Sort { return pick(g, narrow, narrow, wide)(g) }
	tiny := func(g *Generator) *Sort { return g.bitVecSort(pick(g, 1, 1, 2)) }
	u := &Sort{Text: "U"}
	return []Family{
		{"QF_BV", bitVectors, func(g *Generator) []*Sort { return []*Sort{narrow(g), narrow(g)} }},
		{"WideBV", bitVectors | definitions, func(g *Generator) []*Sort { return []*Sort{wide(g), either(g)} }},
		{"QF_UFBV", bitVectors | functions | structure, func(g *Generator) []*Sort { return []*Sort{either(g), pick(g, u, either(g))} }},
		{"QF_AUFBV", bitVectors | functions | definitions, func(g *Generator) []*Sort { return g.arraysOver(either(g), either(g)) }},
		{"TinyArrays", bitVectors | constArrays, func(g *Generator) []*Sort {
			index, element := tiny(g), pick(g, tiny(g), either(g), Bool)
			return []*Sort{index, element, g.arraySort(index, element)}
		}},
		{"BVAndInt", bitVectors | division, func(g *Generator) []*Sort { return []*Sort{pick(g, narrow, narrow, either)(g), Int} }},
		{"BVMixture", bitVectors | functions | constArrays, func(g *Generator) []*Sort {
			sorts := [2]*Sort{narrow(g), pick(g, Int, Int, Real)}
			first := g.rand.IntN(2)
			return []*Sort{sorts[0], sorts[1], g.arraySort(sorts[first], sorts[1-first])}
		}},
	}
}

func (g *Generator) bitVecSort(width int) *Sort {
	if g.bitVecSorts[width] == nil {
		g.bitVecSorts[width] = &Sort{Text: fmt.Sprintf("(_ BitVec %d)", width), Width: width}
	}
	return g.bitVecSorts[width]
}

// BitVecSorts returns those that the problem's constants have.
func (g *Generator) BitVecSorts() []*Sort {
	return slices.DeleteFunc(slices.Clone(g.sorts), func(s *Sort) bool { return s.Width == 0 })
}

// word favours the edges of the range, masks and powers of two.
func (g *Generator) word(sort *Sort) *Expr {
	power := func(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }
	n := big.NewInt(int64(g.rand.IntN(5) - 2))
	switch g.rand.IntN(6) {
	case 0:
		n.Add(n, power(sort.Width-1))
	case 1:
		n = power(g.rand.IntN(sort.Width))
	case 2:
		n.Sub(power(g.rand.IntN(sort.Width+1)), power(g.rand.IntN(sort.Width)))
	case 3:
		n.SetInt64(g.rand.Int64N(300))
	}
	return &Expr{Numeral, n.Mod(n, power(sort.Width)).String(), sort, nil}
}

func indexed(name string, sort *Sort, x *Expr, indices ...int) *Expr {
	for _, index := range indices {
		name += fmt.Sprint(" ", index)
	}
	return apply("(_ "+name+")", sort, x)
}

// resized cuts or extends a bit-vector.
func (g *Generator) resized(x *Expr, sort *Sort) *Expr {
	if excess := x.Sort.Width - sort.Width; excess > 0 {
		low := pick(g, 0, excess, g.rand.IntN(excess+1))
		return indexed("extract", sort, x, low+sort.Width-1, low)
	}
	return indexed(pick(g, "zero_extend", "zero_extend", "sign_extend"), sort, x, sort.Width-x.Sort.Width)
}

// bitVector is Term for a sort of any width.
func (g *Generator) bitVector(sort *Sort, depth int) *Expr {
	switch {
	case g.constants[sort] != nil:
		return g.Term(sort, depth)
	case g.chance(20):
		return g.word(sort)
	case depth > 0 && g.chance(50):
		return g.bitOperation(sort, depth-1)
	}
	return g.resized(g.Term(pick(g, g.BitVecSorts()...), depth), sort)
}

// bitOperation keeps wide products rare and simple, or few problems would be decided.
func (g *Generator) bitOperation(sort *Sort, depth int) *Expr {
	operand := func() *Expr { return g.bitVector(sort, depth) }
	switch choice := g.rand.IntN(20); {
	case choice < 2:
		return apply(pick(g, "bvnot", "bvneg"), sort, operand())
	case choice < 4 && sort.Width > 1:
		low := 1 + g.rand.IntN(sort.Width-1)
		return apply("concat", sort, g.bitVector(g.bitVecSort(sort.Width-low), depth), g.bitVector(g.bitVecSort(low), depth))
	case choice < 6:
		return g.resized(g.bitVector(g.bitVecSort(1+g.rand.IntN(sort.Width+3)), depth+g.rand.IntN(2)), sort)
	case choice < 7:
		return apply("ite", sort, g.condition(depth), g.word(sort), pick(g, g.word(sort), operand()))
	case choice < 9:
		return apply(pick(g, "bvshl", "bvlshr", "bvashr"), sort, operand(), pick(g, g.word(sort), operand()))
	case choice < 11 && g.constants[Int] != nil:
		return indexed("int_to_bv", sort, g.Term(Int, depth+g.rand.IntN(2)), sort.Width)
	case choice < 13 && (sort.Width < 16 || g.chance(15)):
		return apply(pick(g, "bvmul", "bvmul", "bvmul", "bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"), sort, operand(), pick(g, g.word(sort), operand()))
	}
	return apply(pick(g, "bvadd", "bvadd", "bvsub", "bvand", "bvor", "bvxor"), sort, operand(), pick(g, g.word(sort), operand(), operand()))
}

func (g *Generator) bitPredicate(sort *Sort, depth int) *Expr {
	args := g.several(2, sort, depth)
	switch choice := g.rand.IntN(40); {
	case choice == 0:
		return apply("bvnego", Bool, args[0])
	case choice < 3 && sort.Width < 16:
		return apply(pick(g, "bvumulo", "bvsmulo"), Bool, args...)
	case choice < 6:
		return apply(pick(g, "bvuaddo", "bvsaddo", "bvusubo", "bvssubo", "bvsdivo"), Bool, args...)
	}
	return apply(pick(g, "bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge"), Bool, args...)
}

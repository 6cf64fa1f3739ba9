package randsmt

// packedWord adds some bytes at their weights. Their ites test the same conditions.
func (g *Generator) packedWord() *Expr {
	conditions := g.several(2, Bool, 0)
	var byteOf func(depth int) *Expr
	byteOf = func(depth int) *Expr {
		if depth == len(conditions) || g.chance(15) {
			return pick(g, g.Term(Int, 0), g.number(Int), apply("*", Int, number(256, Int), g.Term(Int, 0)))
		}
		return apply("ite", Int, conditions[depth], byteOf(depth+1), byteOf(depth+1))
	}
	var terms []*Expr
	for position := range 2 + g.rand.IntN(2) {
		terms = append(terms, apply("*", Int, number(pick(g, 1, 1, -1)<<(8*position), Int), byteOf(0)))
	}
	return connect("+", terms)
}

// storeRun writes to an array at neighbouring places, to some of them twice.
func (g *Generator) storeRun(sort *Sort) *Expr {
	array, base := g.Term(sort, g.rand.IntN(2)), pick(g, nil, g.Term(Int, 0), g.Term(Int, 0))
	for range 2 + g.rand.IntN(6) {
		index := number(g.rand.IntN(7)-2, Int)
		if base != nil {
			index = apply("+", Int, base, index)
		}
		array = apply("store", sort, array, index, g.Term(sort.Element, 0))
	}
	return array
}

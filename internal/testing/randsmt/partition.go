package randsmt

import (
	"math/rand/v2"
	"slices"
	"strconv"
)

// A Partition is a tree of formulas that cannot all be true. A node comes
// directly after its subtrees, and the last is the root.
type Partition struct {
	Parts   []*Expr
	Parents []int // of all but the root
}

func conjunction(formulas []*Expr) *Expr {
	return apply("and", Bool, append([]*Expr{apply("true", Bool), apply("true", Bool)}[min(2, len(formulas)):], formulas...)...)
}

func constant(name string, index int, sort *Sort) *Expr {
	return &Expr{Symbol, name + "_" + strconv.Itoa(index), sort, nil}
}

// Partition deals out formulas that cannot all be true. Each part has copies of
// its own for some constants, so that the theories come to relate the symbols of different parts.
func (g *Generator) Partition(formulas []*Expr) Partition {
	hands := make([][]*Expr, min(max(len(formulas), 2), pick(g, 2, 2, 2, 3, 3, 4, 6)))
	for turn, at := range g.rand.Perm(len(formulas)) {
		hands[turn%len(hands)] = append(hands[turn%len(hands)], formulas[at])
	}
	p, share := Partition{Parents: g.parents(len(hands))}, pick(g, 0, 30, 60, 100)
	for index, hand := range hands {
		var ties []*Expr
		images, copies := map[*Expr]*Expr{}, map[string]*Expr{}
		var localize func(*Expr) *Expr
		localize = func(e *Expr) *Expr {
			switch {
			case images[e] != nil:
			case e.Kind != Symbol || len(e.Args) > 0:
				args := slices.Clone(e.Args)
				for at, arg := range args {
					args[at] = localize(arg)
				}
				images[e] = e.with(args)
			case copies[e.Head] != nil:
				images[e] = copies[e.Head]
			case g.chance(share):
				images[e] = constant(e.Head, index, e.Sort)
				copies[e.Head], ties = images[e], append(ties, g.tie(images[e], e))
			default:
				images[e], copies[e.Head] = e, e
			}
			return images[e]
		}
		for at, formula := range hand {
			hand[at] = localize(formula)
		}
		p.Parts = append(p.Parts, conjunction(append(hand, ties...)))
	}
	return p
}

// parents returns those of a sequence, or of a tree.
func (g *Generator) parents(nodes int) []int {
	parents, isTree := make([]int, nodes-1), g.chance(40)
	var orphans []int
	for node := range nodes {
		kept := 0
		if isTree && node < nodes-1 {
			kept = g.rand.IntN(len(orphans) + 1)
		}
		for _, child := range orphans[kept:] {
			parents[child] = node
		}
		orphans = append(orphans[:kept], node)
	}
	return parents
}

// tie makes a constant equal to a term, in a way that rewriting does not see.
func (g *Generator) tie(x, value *Expr) *Expr {
	if x.Sort.IsNumeric() && g.chance(70) {
		return apply("<=", Bool, value, x, value)
	}
	guard, spare := constant(x.Head+"g", 0, Bool), constant(x.Head+"g", 1, Bool)
	return apply("and", Bool, apply("=>", Bool, guard, equal(x, value)), apply("or", Bool, guard, spare), apply("or", Bool, guard, Not(spare)))
}

// A Loop makes the unrolling of a safe loop: a part for its start, one for each step, and one for an error.
type Loop struct {
	Name   string
	unroll func(*Generator) []*Expr
}

// Loops returns every kind.
func Loops() []Loop {
	return []Loop{
		{"Counters", (*Generator).counters},
		{"Strides", (*Generator).strides},
		{"Windows", (*Generator).windows},
		{"Tables", (*Generator).tables},
		{"Squeezes", (*Generator).squeezes},
		{"Calls", (*Generator).calls},
	}
}

// Partition returns an unrolling, in which some neighbouring parts may be joined.
func (l Loop) Partition(seed uint64) (p Partition) {
	g := &Generator{rand: rand.New(rand.NewPCG(seed, uint64(len(l.Name))))}
	steps, joined := l.unroll(g), pick(g, 0, 0, 40, 100)
	cut := g.rand.IntN(len(steps) - 1)
	for first, at := 0, 0; at < len(steps); at++ {
		if at == cut || at == len(steps)-1 || !g.chance(joined) {
			p.Parts, p.Parents, first = append(p.Parts, conjunction(steps[first:at+1])), append(p.Parents, len(p.Parts)+1), at+1
		}
	}
	p.Parents = p.Parents[:len(p.Parts)-1]
	return p
}

// plus returns x + k·y.
func plus(x *Expr, k int, y *Expr) *Expr {
	return apply("+", x.Sort, x, apply("*", x.Sort, number(k, x.Sort), y))
}

func offset(x *Expr, k int) *Expr { return apply("+", x.Sort, x, number(k, x.Sort)) }

func (g *Generator) between(low, high int) int { return low + g.rand.IntN(high-low+1) }

// assign is x = value, or a tie.
func (g *Generator) assign(x, value *Expr) *Expr {
	if g.chance(50) {
		return g.tie(x, value)
	}
	return equal(x, value)
}

// counters keeps y at or above a multiple of x, on any of several branches.
func (g *Generator) counters() []*Expr {
	sort, ratio, count := pick(g, Int, Real), g.between(1, 3), g.between(2, 9)
	x, y := func(i int) *Expr { return constant("x", i, sort) }, func(i int) *Expr { return constant("y", i, sort) }
	steps := []*Expr{apply("and", Bool, equal(x(0), number(0, sort)), apply(pick(g, "=", ">="), Bool, y(0), number(0, sort)))}
	var moves [][2]int
	for range g.between(2, 3) {
		move := g.between(-2, 4)
		moves = append(moves, [2]int{move, ratio*move + g.between(0, 2)})
	}
	for i := range count {
		var branches []*Expr
		for _, move := range moves {
			branches = append(branches, apply("and", Bool, equal(x(i+1), offset(x(i), move[0])), equal(y(i+1), offset(y(i), move[1]))))
		}
		steps = append(steps, apply("or", Bool, branches...))
	}
	return append(steps, apply("<", Bool, plus(y(count), -ratio, x(count)), number(0, sort)))
}

// strides keeps the remainder of x + weight·y, whatever the inputs.
func (g *Generator) strides() []*Expr {
	modulus, weight, start, count := g.between(2, 7), g.between(0, 3), g.between(-5, 5), g.between(1, 5)
	x, y := func(i int) *Expr { return constant("x", i, Int) }, func(i int) *Expr { return constant("y", i, Int) }
	steps := []*Expr{g.assign(x(0), plus(plus(number(start, Int), -weight, y(0)), modulus*g.between(0, 1), constant("s", 0, Int)))}
	for i := range count {
		move := pick(g, number(g.between(-2, 2), Int), constant("m", i, Int))
		stride := pick(g, constant("k", i, Int), apply("ite", Int, constant("c", i, Bool), number(1, Int), number(g.between(-2, 3), Int)))
		steps = append(steps, apply("and", Bool,
			g.assign(y(i+1), plus(y(i), 1, move)), g.assign(x(i+1), plus(plus(x(i), -weight, move), modulus*g.between(1, 2), stride))))
	}
	sum, wrong := plus(x(count), weight, y(count)), start+g.between(1, modulus-1)
	return append(steps, pick(g,
		g.assign(constant("e", 0, Int), sum).and(equal(constant("e", 0, Int), plus(number(wrong, Int), modulus, constant("q", 0, Int)))),
		equal(apply("mod", Int, offset(sum, -wrong), number(modulus, Int)), number(0, Int))))
}

func (e *Expr) and(other *Expr) *Expr { return apply("and", Bool, e, other) }

// windows lets x drift from a multiple of a period, but not as far as the error needs.
func (g *Generator) windows() []*Expr {
	count, drift := g.between(1, 3), g.between(0, 2)
	period := (count+1)*drift + g.between(2, 9)
	within := func(x, base *Expr, input string, i, low, high int) *Expr {
		return apply("<=", Bool, number(low, Int), plus(plus(x, -1, base), -period, constant(input, i, Int)), number(high, Int))
	}
	steps := []*Expr{within(constant("x", 0, Int), number(0, Int), "s", 0, 0, drift)}
	for i := range count {
		steps = append(steps, within(constant("x", i+1, Int), constant("x", i, Int), "k", i, 0, drift))
	}
	return append(steps, within(constant("x", count, Int), number(0, Int), "q", 0, (count+1)*drift+1, period-1))
}

// calls runs one loop twice from the same start, and finds that the results differ.
// What the first run leaves can only be said by applying the function to shared terms.
func (g *Generator) calls() (steps []*Expr) {
	sort, count := pick(g, Int, Real, &Sort{Text: "U"}), g.between(1, 4)
	start, isBinary, shift, scale := constant("s", 0, sort), g.chance(40), g.between(-2, 2), g.between(1, 3)
	for _, run := range []string{"x", "y"} {
		steps = append(steps, g.tie(constant(run, 0, sort), start))
		for i := range count {
			argument, value := constant(run+"a", i, sort), constant(run, i, sort)
			if sort.IsNumeric() {
				value = plus(number(shift, sort), scale, value)
			}
			call := &Expr{Symbol, "f", sort, []*Expr{argument}}
			if isBinary {
				call.Args = append(call.Args, start)
			}
			steps = append(steps, g.tie(argument, value).and(g.assign(constant(run, i+1, sort), call)))
		}
	}
	return append(steps, Not(equal(constant("x", count, sort), constant("y", count, sort))))
}

// tables finds an entry near a quotient of s too small, and then checks each
// entry that it could be. Both cuts and equalities mix the parts.
func (g *Generator) tables() []*Expr {
	divisor, width, shift, nesting := g.between(1, 4), g.between(0, 4), g.between(-3, 3), g.between(0, 3)
	s, t, bound := constant("s", 0, Int), constant("s", 1, Int), constant("y", 0, Int)
	entry := func(index, base *Expr, low, high int) (window, value *Expr) {
		value = &Expr{Symbol, "f", Int, []*Expr{index}}
		value = []*Expr{
			value, plus(value, 2, index), {Symbol, "f", Int, []*Expr{plus(index, 3, value)}}, {Symbol, "g", Int, []*Expr{value, plus(bound, 2, index)}},
		}[nesting]
		return apply("<=", Bool, offset(base, low), plus(number(0, Int), divisor, index), offset(base, high)), value
	}
	window, value := entry(constant("a", 0, Int), s, 0, width)
	steps := []*Expr{window.and(apply("<", Bool, value, bound)), g.assign(t, offset(s, shift))}
	for i := range width/divisor + 1 {
		window, value = entry(constant("b", i, Int), t, i*divisor-shift, (i+1)*divisor-1-shift)
		steps = append(steps, window.and(apply(">=", Bool, value, bound)))
	}
	g.rand.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
	return steps
}

// squeezes has a between s and t, and b between t and s. That they are equal follows only from both parts.
func (g *Generator) squeezes() []*Expr {
	sort, scale := pick(g, Real, Real, Int), g.between(1, 3)
	s, t := constant("s", 0, sort), constant("t", 0, sort)
	side := func(name string, low, high *Expr, relation string) *Expr {
		x, branches := constant(name, 0, sort), []*Expr(nil)
		scaled := plus(number(0, sort), scale, x)
		for i := range 3 {
			value := &Expr{Symbol, "f" + strconv.Itoa(i), sort, []*Expr{offset(x, i%2)}}
			branches = append(branches, apply(relation, Bool, value, constant("y", i, sort)))
		}
		if relation == ">=" {
			return apply("<=", Bool, low, scaled, high).and(conjunction(branches))
		}
		branches = append(branches, apply("<", Bool, low, scaled), apply("<", Bool, scaled, high), apply("<", Bool, low, constant(name, 1, sort), scaled))
		g.rand.Shuffle(len(branches), func(i, j int) { branches[i], branches[j] = branches[j], branches[i] })
		return apply("<=", Bool, low, scaled, high).and(apply("or", Bool, branches[:g.between(2, len(branches))]...))
	}
	steps := []*Expr{side("a", s, t, "<"), g.assign(constant("t", 1, sort), t), side("b", constant("t", 1, sort), s, ">=")}
	g.rand.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
	return steps
}

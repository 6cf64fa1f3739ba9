package randsmt

import (
	"fmt"
	"slices"
	"strconv"
)

// A twin is a term in the dialect of z3, with an equal one in standard SMT-LIB.
type twin struct{ dialect, standard *Expr }

// A translator scatters forms of the dialect over a script.
type translator struct {
	*Generator
	share       int // the percentage of terms that get one
	hasProducts bool
	factor      twin // a constant that an assertion fixes, and its value
	seen        map[*Expr]twin
}

// InDialect returns a script like the given one with forms that only z3 and
// Sooth read, and a standard script that has the same answers. Its commands
// are in the same places.
func (g *Generator) InDialect(script Script) (dialect, standard Script) {
	t := translator{
		Generator: g, share: pick(g, 3, 10, 30), hasProducts: g.chance(50), seen: map[*Expr]twin{},
		factor: twin{&Expr{Symbol, "rate", Int, nil}, number(pick(g, -3, -1, 0, 2, 5), Int)},
	}
	for _, command := range script {
		ours, theirs := t.all(command.Formulas)
		dialect, standard = append(dialect, Command{command.Verb, ours}), append(standard, Command{command.Verb, theirs})
	}
	// The factor may be fixed after its products, but outside every scope.
	at := slices.IndexFunc(script, func(c Command) bool { return c.Verb != Assert && c.Verb != AssertNamed })
	at = g.rand.IntN(max(at, 0) + 1)
	fixing := Command{pick(g, Assert, AssertNamed), []*Expr{equal(t.factor.dialect, t.factor.standard)}}
	return slices.Insert(dialect, at, fixing), slices.Insert(standard, at, fixing)
}

func (t *translator) all(exprs []*Expr) (dialect, standard []*Expr) {
	for _, e := range exprs {
		pair := t.translate(e)
		dialect, standard = append(dialect, pair.dialect), append(standard, pair.standard)
	}
	return dialect, standard
}

func (t *translator) translate(e *Expr) twin {
	pair, ok := t.seen[e]
	if ok {
		return pair
	}
	ours, theirs := t.all(e.Args)
	pair = twin{e.with(ours), e.with(theirs)}
	switch {
	case e.isGround() || !t.chance(t.share): // a coefficient has to stay one
	case e.Head == "ite":
		pair.dialect = apply("if", e.Sort, ours...)
	case e.Sort == Bool:
		pair = t.counting(pair)
	case e.Sort == Int:
		pair = t.integer(pair)
	}
	t.seen[e] = pair
	return pair
}

func (e *Expr) isGround() bool {
	return e.Kind != Symbol && !slices.ContainsFunc(e.Args, func(arg *Expr) bool { return !arg.isGround() })
}

func (t *translator) flag() *Expr {
	p := pick(t.Generator, t.constants[Bool]...)
	return pick(t.Generator, p, Not(p))
}

func indicator(p *Expr, weight int) *Expr {
	return apply("ite", Int, p, number(weight, Int), number(0, Int))
}

// counting returns a pseudo-Boolean constraint over a formula and some others.
func (t *translator) counting(formula twin) twin {
	g := t.Generator
	if g.chance(10) {
		return twin{apply("and", Bool, apply("and", Bool), apply("or", Bool, formula.dialect, apply("or", Bool))), formula.standard}
	}
	form := pick(g, [2]string{"at-most", "<="}, [2]string{"at-least", ">="}, [2]string{"pble", "<="}, [2]string{"pbge", ">="}, [2]string{"pbeq", "="})
	var args, summands []*Expr
	weights, bound := "", 0
	for i := range 2 + g.rand.IntN(7) {
		weight := 1
		if i > 0 {
			flag := t.flag()
			formula = twin{flag, flag}
		}
		if form[0][0] == 'p' {
			weight = g.small()
			weights += " " + strconv.Itoa(weight)
		}
		bound += weight * g.rand.IntN(2)
		args, summands = append(args, formula.dialect), append(summands, indicator(formula.standard, weight))
	}
	return twin{
		apply(fmt.Sprintf("(_ %s %d%s)", form[0], bound, weights), Bool, args...),
		apply(form[1], Bool, apply("+", Int, summands...), number(bound, Int)),
	}
}

// integer returns another Int term made from one.
func (t *translator) integer(x twin) twin {
	g, p := t.Generator, t.flag()
	op := func(name string, args ...*Expr) *Expr { return apply(name, Int, args...) }
	n := func(value int) *Expr { return number(value, Int) }
	k, forms := 1+g.rand.IntN(4), 5
	if t.hasProducts {
		forms = 9
	}
	switch g.rand.IntN(forms) {
	case 0:
		return twin{op("+", x.dialect, p), op("+", x.standard, indicator(p, 1))}
	case 1:
		return twin{op("rem", x.dialect, n(k)), op("mod", x.standard, n(k))}
	case 2:
		return twin{op("rem", x.dialect, n(-k)), op("-", op("mod", x.standard, n(k)))}
	case 3: // for z3 a power is Real
		return twin{op("+", x.dialect, op("to_int", op("^", n(-k), n(3)))), op("+", x.standard, n(-k*k*k))}
	case 4:
		grid := &Expr{Symbol, "grid", &Sort{Text: "(Array Int Int Int)", Index: Int, Element: Int}, nil}
		flat := func(i, j *Expr) *Expr { return &Expr{Symbol, "cell", Int, []*Expr{i, j}} }
		i := pick(g, g.constants[Int]...)
		return twin{
			op("select", apply("store", grid.Sort, grid, i, n(1), x.dialect), n(k), i),
			op("ite", apply("and", Bool, equal(i, n(k)), equal(i, n(1))), x.standard, flat(n(k), i)),
		}
	case 5:
		return twin{op("*", p, x.dialect), op("ite", p, x.standard, n(0))}
	case 6:
		return twin{op("*", x.dialect, t.factor.dialect), op("*", x.standard, t.factor.standard)}
	case 7:
		return twin{
			op("*", op("+", p, t.factor.dialect), x.dialect),
			op("+", op("ite", p, x.standard, n(0)), op("*", x.standard, t.factor.standard)),
		}
	}
	return twin{
		op("div", x.dialect, op("ite", p, n(k), n(-2))),
		op("ite", p, op("div", x.standard, n(k)), op("div", x.standard, n(-2))),
	}
}

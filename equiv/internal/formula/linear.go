package formula

// A sum with more terms than this, or larger numbers, is not opened when it
// goes into another. That keeps a long program from costing quadratic time.
const (
	maxTerms       = 64
	maxCoefficient = 512
)

var unit = []Number{{small: 1}}

// Linear returns n as a constant plus multiples of atoms, which are in order of ID.
func (n *Node) Linear() (constant Number, coefficients []Number, atoms []*Node) {
	switch n.Op {
	case Constant:
		return n.Value, nil, nil
	case Sum:
		return n.Value, n.Coefficients, n.Args
	}
	return N(0), unit, []*Node{n}
}

func (n *Node) constant() Number {
	constant, _, _ := n.Linear()
	return constant
}

// A form is a sum under construction.
type form struct {
	constant     Number
	coefficients []Number
	atoms        []*Node
}

// plus returns f + k * x.
func (b *Builder) plus(f form, k Number, x *Node) form {
	constant, coefficients, atoms := x.Linear()
	if x.Op == Sum && (b.Lazy || len(atoms) > maxTerms || coefficients[0].Size() > maxCoefficient) {
		constant, coefficients, atoms = N(0), unit, []*Node{x}
	}
	if f.constant = f.constant.Add(constant.Mul(k)); len(atoms) == 0 {
		return f
	}
	size := len(f.atoms) + len(atoms)
	out := form{f.constant, make([]Number, 0, size), make([]*Node, 0, size)}
	for i, j := 0, 0; i < len(f.atoms) || j < len(atoms); {
		var c Number
		var atom *Node
		if j == len(atoms) || i < len(f.atoms) && f.atoms[i].ID <= atoms[j].ID {
			c, atom = f.coefficients[i], f.atoms[i]
			i++
		}
		if j < len(atoms) && (atom == nil || atom == atoms[j]) {
			c, atom = c.Add(coefficients[j].Mul(k)), atoms[j]
			j++
		}
		if !c.Is(0) {
			out.coefficients, out.atoms = append(out.coefficients, c), append(out.atoms, atom)
		}
	}
	return out
}

func (b *Builder) finish(sort Sort, f form) *Node {
	switch {
	case len(f.atoms) == 0:
		return b.Number(sort, f.constant)
	case len(f.atoms) == 1 && f.constant.Is(0) && f.coefficients[0].Is(1) && f.atoms[0].Sort == sort:
		return f.atoms[0]
	}
	return b.intern(Node{Op: Sum, Sort: sort, Value: f.constant, Coefficients: f.coefficients, Args: f.atoms})
}

// Combine returns a constant plus multiples of some nodes. A Real may have Int terms.
func (b *Builder) Combine(sort Sort, constant Number, coefficients []Number, xs []*Node) *Node {
	f := form{constant: constant}
	for i, x := range xs {
		f = b.plus(f, coefficients[i], x)
	}
	return b.finish(sort, f)
}

// Add returns x + y.
func (b *Builder) Add(x, y *Node) *Node {
	return b.finish(max(x.Sort, y.Sort), b.plus(b.plus(form{}, N(1), x), N(1), y))
}

// Sub returns x - y.
func (b *Builder) Sub(x, y *Node) *Node {
	return b.finish(max(x.Sort, y.Sort), b.plus(b.plus(form{}, N(1), x), N(-1), y))
}

// Neg returns -x.
func (b *Builder) Neg(x *Node) *Node { return b.Scale(x, N(-1)) }

// Shift returns x + k.
func (b *Builder) Shift(x *Node, k Number) *Node {
	constant, coefficients, atoms := x.Linear()
	return b.finish(x.Sort, form{constant.Add(k), coefficients, atoms})
}

// Scale returns k * x. For an Int, the products with k must be integers.
func (b *Builder) Scale(x *Node, k Number) *Node {
	switch {
	case k.Is(1):
		return x
	case k.Is(0):
		return b.Number(x.Sort, k)
	}
	constant, coefficients, atoms := x.Linear()
	scaled := make([]Number, len(atoms))
	for i, c := range coefficients {
		scaled[i] = c.Mul(k)
	}
	return b.finish(x.Sort, form{constant.Mul(k), scaled, atoms})
}

// ToReal returns the Int x as a Real.
func (b *Builder) ToReal(x *Node) *Node { return b.finish(Real, b.plus(form{}, N(1), x)) }

// Abs returns |x|.
func (b *Builder) Abs(x *Node) *Node {
	if _, coefficients, _ := x.Linear(); len(coefficients) > 0 && coefficients[0].Sign() < 0 {
		x = b.Neg(x)
	}
	if _, ok := b.Magnitude(x); ok {
		return x
	}
	return b.Ite(b.Lt(x, b.Number(x.Sort, N(0))), b.Neg(x), x)
}

// Magnitude returns y, if x is the Abs of y.
func (b *Builder) Magnitude(x *Node) (y *Node, ok bool) {
	if x.Op != Ite {
		return nil, false
	}
	for _, y := range x.Args[1:] {
		if _, coefficients, _ := y.Linear(); len(coefficients) > 0 && coefficients[0].Sign() > 0 &&
			b.Neg(x.Args[1]) == x.Args[2] && x == b.Ite(b.Lt(y, b.Number(y.Sort, N(0))), b.Neg(y), y) {
			return y, true
		}
	}
	return nil, false
}

// Div returns the floor of x / m, an Int, for a positive integer m.
func (b *Builder) Div(x *Node, m Number) *Node {
	if x.IsConstant() {
		return b.Number(Int, x.Value.FloorDiv(m))
	}
	if r := x.Range; r.Bounded && r.Lo.FloorDiv(m).Cmp(r.Hi.FloorDiv(m)) == 0 {
		return b.Number(Int, r.Lo.FloorDiv(m))
	}
	if x.Op == Div {
		return b.Div(x.Args[0], x.Value.Mul(m))
	}
	if x.Op == Mod && x.Value.Mod(m).Is(0) {
		return b.Mod(b.Div(x.Args[0], m), x.Value.Quo(m))
	}
	if x.Sort == Int {
		if g := content(x).GCD(m).GCD(x.constant()); !g.Is(1) {
			return b.Div(b.Scale(x, N(1).Quo(g)), m.Quo(g))
		}
	}
	var whole, rest form
	constant, coefficients, atoms := x.Linear()
	for i, atom := range atoms {
		if c := coefficients[i]; atom.Sort == Int && c.Mod(m).Is(0) {
			whole = b.plus(whole, c.Quo(m), atom)
		} else {
			rest.coefficients, rest.atoms = append(rest.coefficients, c), append(rest.atoms, atom)
		}
	}
	if len(rest.atoms) == len(atoms) {
		return b.intern(Node{Op: Div, Sort: Int, Value: m, Args: []*Node{x}})
	}
	rest.constant = constant
	return b.finish(Int, b.plus(whole, N(1), b.Div(b.finish(x.Sort, rest), m)))
}

// Residue returns a canonical term that is congruent to the Int x modulo m.
func (b *Builder) Residue(x *Node, m Number) *Node {
	constant, coefficients, atoms := x.Linear()
	f := form{constant: constant}
	var wrapped []int
	for i, atom := range atoms {
		if atom.Op == Mod && atom.Value.Mul(coefficients[i]).Mod(m).Is(0) {
			wrapped = append(wrapped, i)
		} else {
			f.coefficients, f.atoms = append(f.coefficients, coefficients[i]), append(f.atoms, atom)
		}
	}
	for _, i := range wrapped {
		f = b.plus(f, coefficients[i], atoms[i].Args[0])
	}
	half := m.Sub(N(1)).FloorDiv(N(2))
	reduce := func(c Number) Number { return c.Add(half).Mod(m).Sub(half) }
	reduced := form{constant: reduce(f.constant)}
	for i, atom := range f.atoms {
		if c := reduce(f.coefficients[i]); !c.Is(0) {
			reduced.coefficients, reduced.atoms = append(reduced.coefficients, c), append(reduced.atoms, atom)
		}
	}
	return b.finish(Int, reduced)
}

// Mod returns the Int x modulo a positive integer m.
func (b *Builder) Mod(x *Node, m Number) *Node {
	if x.IsConstant() {
		return b.Number(Int, x.Value.Mod(m))
	}
	if x = b.Residue(x, m); x.IsConstant() {
		return b.Mod(x, m)
	}
	if r := x.Range; r.Bounded && r.Lo.FloorDiv(m).Cmp(r.Hi.FloorDiv(m)) == 0 {
		return b.Shift(x, r.Lo.FloorDiv(m).Mul(m).Neg())
	}
	if g := content(x).GCD(m).GCD(x.constant()); !g.Is(1) && !b.Lazy {
		return b.Scale(b.Mod(b.Scale(x, N(1).Quo(g)), m.Quo(g)), g)
	}
	return b.intern(Node{Op: Mod, Sort: Int, Value: m, Args: []*Node{x}})
}

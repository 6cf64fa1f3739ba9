package formula

import (
	"cmp"
	"slices"
)

// maxFlattened is the most arguments that a conjunction takes over from one
// within it. Path conditions grow by one at a time, and must share.
const maxFlattened = 8

// ByID orders nodes by age.
func ByID(x, y *Node) int { return cmp.Compare(x.ID, y.ID) }

// Not returns the negation of p.
func (b *Builder) Not(p *Node) *Node {
	switch p.Op {
	case Constant:
		return b.Bool(p == b.False)
	case Not:
		return p.Args[0]
	}
	return b.intern(Node{Op: Not, Args: []*Node{p}})
}

// And returns the conjunction of its arguments.
func (b *Builder) And(ps ...*Node) *Node {
	if len(ps) == 2 && ps[0] == b.True {
		return ps[1]
	}
	var args []*Node
	for _, p := range ps {
		switch {
		case p == b.False:
			return p
		case p.Op == And && len(p.Args) <= maxFlattened:
			args = append(args, p.Args...)
		case p != b.True:
			args = append(args, p)
		}
	}
	slices.SortFunc(args, ByID)
	args = slices.Compact(args)
	absent := func(p *Node) bool {
		_, found := slices.BinarySearchFunc(args, p, ByID)
		return !found
	}
	for _, p := range args {
		if p.Op == Not && (!absent(p.Args[0]) || p.Args[0].Op == And && !slices.ContainsFunc(p.Args[0].Args, absent)) {
			return b.False
		}
	}
	switch len(args) {
	case 0:
		return b.True
	case 1:
		return args[0]
	}
	return b.intern(Node{Op: And, Args: args})
}

// Or returns the disjunction of its arguments.
func (b *Builder) Or(ps ...*Node) *Node {
	negated := make([]*Node, len(ps))
	for i, p := range ps {
		negated[i] = b.Not(p)
	}
	return b.Not(b.And(negated...))
}

// Xor says that just one of p and q holds. It stays one node, so that the solver sees a chain of them for what it is.
func (b *Builder) Xor(p, q *Node) *Node {
	switch {
	case p.IsConstant() || q.IsConstant() || p == q:
		return b.Not(b.Eq(p, q))
	case p.Op == Not:
		return b.Not(b.Xor(p.Args[0], q))
	case q.Op == Not:
		return b.Not(b.Xor(p, q.Args[0]))
	case q.ID < p.ID:
		p, q = q, p
	}
	return b.Not(b.Identical(p, q))
}

// Implies says that q follows from p.
func (b *Builder) Implies(p, q *Node) *Node { return b.Not(b.And(p, b.Not(q))) }

// Ite returns x if p holds, and y if not.
func (b *Builder) Ite(p, x, y *Node) *Node {
	if p.Op == Not {
		p, x, y = p.Args[0], y, x
	}
	if x.Op == Ite && x.Args[0] == p {
		x = x.Args[1]
	}
	if y.Op == Ite && y.Args[0] == p {
		y = y.Args[2]
	}
	switch {
	case p == b.True || x == y:
		return x
	case p == b.False:
		return y
	case x.Op == Pointer:
		return b.Pointer(b.Ite(p, x.Args[0], y.Args[0]), b.Ite(p, x.Args[1], y.Args[1]))
	case x.Sort != Bool:
		return b.intern(Node{Op: Ite, Sort: x.Sort, IsArray: x.IsArray, Args: []*Node{p, x, y}})
	case x == b.True:
		return b.Or(p, y)
	case y == b.True:
		return b.Implies(p, x)
	}
	return b.Or(b.And(p, x), b.And(b.Not(p), y))
}

// Indicator returns 1 if p holds, and 0 if not.
func (b *Builder) Indicator(p *Node) *Node { return b.Ite(p, b.Int(1), b.Int(0)) }

// Eq says that two values are equal.
func (b *Builder) Eq(x, y *Node) *Node {
	switch {
	case x == y:
		return b.True
	case x.Sort == Bool:
		return b.Ite(x, y, b.Not(y))
	case x.Op == Pointer:
		return b.And(b.Eq(x.Args[0], y.Args[0]), b.Eq(x.Args[1], y.Args[1]))
	}
	return b.isZero(b.Sub(x, y))
}

// Identical is Eq, but keeps its two sides, so that a query shows what is claimed.
func (b *Builder) Identical(x, y *Node) *Node {
	if x.Op == Pointer {
		return b.Eq(x, y)
	}
	return b.intern(Node{Op: Same, Args: []*Node{x, y}})
}

// Le says that x is at most y.
func (b *Builder) Le(x, y *Node) *Node { return b.atMostZero(b.Sub(x, y)) }

// Lt says that x is less than y.
func (b *Builder) Lt(x, y *Node) *Node { return b.Not(b.Le(y, x)) }

// In says that x lies in a bounded interval.
func (b *Builder) In(x *Node, i Interval) *Node {
	if x.Range.Within(i) {
		return b.True
	}
	lo, hi := b.Number(x.Sort, i.Lo), b.Number(x.Sort, i.Hi)
	if len(x.Args) > 1 && x.Op == Sum { // most sums are checked for overflow, and few of those checks are ever needed
		return b.intern(Node{Op: In, Args: []*Node{lo, x, hi}})
	}
	return b.And(b.Le(lo, x), b.Le(x, hi))
}

// IsChoice reports whether n chooses among a few constants.
func (n *Node) IsChoice() bool {
	budget := 12
	var check func(*Node) bool
	check = func(n *Node) bool {
		budget--
		return n.IsConstant() || n.Op == Ite && budget > 0 && check(n.Args[2]) && check(n.Args[1])
	}
	return n.Op == Ite && check(n)
}

// Lift applies f to the constants that n chooses among.
func (b *Builder) Lift(n *Node, f func(*Node) *Node) *Node {
	if n.Op != Ite {
		return f(n)
	}
	return b.Ite(n.Args[0], b.Lift(n.Args[1], f), b.Lift(n.Args[2], f))
}

// decide answers a test of x by cases, if x depends on one choice alone.
func (b *Builder) decide(x *Node, test func(sign int) bool) *Node {
	constant, coefficients, atoms := x.Linear()
	switch {
	case len(atoms) == 0:
		return b.Bool(test(constant.Sign()))
	case len(atoms) == 1 && atoms[0].IsChoice():
		return b.Lift(atoms[0], func(leaf *Node) *Node {
			return b.Bool(test(leaf.Value.Mul(coefficients[0]).Add(constant).Sign()))
		})
	}
	return nil
}

// content returns what to divide a sum by: a positive number, such that the
// coefficients of an Int become coprime and the first of a Real becomes ±1.
func content(x *Node) Number {
	_, coefficients, _ := x.Linear()
	divisor := coefficients[0].Abs()
	for _, c := range coefficients[1:] {
		if x.Sort == Real || divisor.Is(1) {
			break
		}
		divisor = divisor.GCD(c)
	}
	return divisor
}

func (b *Builder) atMostZero(x *Node) *Node {
	if p := b.decide(x, func(sign int) bool { return sign <= 0 }); p != nil {
		return p
	}
	if r := x.Range; r.Bounded && (r.Hi.Sign() <= 0 || r.Lo.Sign() > 0) {
		return b.Bool(r.Hi.Sign() <= 0)
	}
	constant, coefficients, _ := x.Linear()
	switch divisor := content(x); {
	case x.Sort == Int && coefficients[0].Sign() < 0:
		return b.Not(b.atMostZero(b.Shift(b.Neg(x), N(1))))
	case x.Sort == Int && !divisor.Is(1):
		x = b.Scale(b.Shift(x, constant.Neg().Mod(divisor)), N(1).Quo(divisor))
	default:
		x = b.Scale(x, N(1).Quo(divisor))
	}
	return b.intern(Node{Op: Le, Args: []*Node{x}})
}

func (b *Builder) isZero(x *Node) *Node {
	if p := b.decide(x, func(sign int) bool { return sign == 0 }); p != nil {
		return p
	}
	constant, coefficients, _ := x.Linear()
	divisor := content(x)
	if r := x.Range; r.Bounded && (r.Hi.Sign() < 0 || r.Lo.Sign() > 0) || x.Sort == Int && !constant.Mod(divisor).Is(0) {
		return b.False
	}
	switch r := x.Range; { // so that n != 0 and n > 0 are one node for an unsigned n
	case r.Bounded && r.Lo.Is(0):
		return b.atMostZero(x)
	case r.Bounded && r.Hi.Is(0):
		return b.atMostZero(b.Neg(x))
	}
	return b.intern(Node{Op: Eq, Args: []*Node{b.Scale(x, N(int64(coefficients[0].Sign())).Quo(divisor))}})
}

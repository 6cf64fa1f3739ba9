package rewrite

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

const (
	mostDomains        = 8 // tried, the largest first
	largestDomain      = 64
	smallTermSize      = 64
	orderedPerConstant = 3 // members of a domain
)

// domain is a set of constants, with the terms asserted to be one of them.
type domain struct {
	constants []term.ID // sorted
	members   []term.ID
}

// A Confinement is a clause that leaves a member of a domain fewer constants.
type Confinement struct {
	Clause term.ID
	// A proof needs the member, the conjunct that gives it all the constants, and
	// the one in the clause that is like all those that the clause lacks.
	Member, Membership, Representative term.ID
}

// BreakSymmetries returns clauses that keep one of each set of models that differ
// only by a permutation of constants (Déharbe, Fontaine, Merz and Woltzenlogel
// Paleo, "Exploiting Symmetry in SMT Problems"). They hold for these conjuncts alone.
func (b *Builder) BreakSymmetries(conjuncts []term.ID) (confinements []Confinement) {
	conjuncts, domains := slices.Clip(conjuncts), b.findDomains(conjuncts)
	slices.SortStableFunc(domains, func(d, e domain) int {
		return cmp.Or(len(e.constants)-len(d.constants), len(e.members)-len(d.members))
	})
	for _, d := range domains[:min(len(domains), mostDomains)] {
		// A swap and a rotation generate all permutations.
		swapped := slices.Clone(d.constants)
		swapped[0], swapped[1] = swapped[1], swapped[0]
		rotated := append(slices.Clone(d.constants[1:]), d.constants[0])
		if !b.isInvariant(conjuncts, d.constants, swapped) || !b.isInvariant(conjuncts, d.constants, rotated) {
			continue
		}
		for _, c := range b.orderDomain(d, conjuncts) {
			confinements, conjuncts = append(confinements, c), append(conjuncts, c.Clause)
		}
		if b.isProving { // a second domain may be symmetric only with those clauses
			break
		}
	}
	return confinements
}

func (b *Builder) findDomains(conjuncts []term.ID) (domains []domain) {
	byHash := map[uint64]int{}
	for _, formula := range conjuncts {
		member, constants := b.asMembership(formula)
		if member == term.None {
			continue
		}
		var hash uint64
		for _, c := range constants {
			hash = flat.Mix(hash, uint64(c))
		}
		at, known := byHash[hash]
		if !known {
			at, byHash[hash], domains = len(domains), len(domains), append(domains, domain{constants: constants})
		}
		if slices.Equal(domains[at].constants, constants) {
			domains[at].members = append(domains[at].members, member)
		}
	}
	return domains
}

// asMembership recognises x = c1 or ... or x = cn, for constants of an uninterpreted sort.
func (b *Builder) asMembership(formula term.ID) (member term.ID, constants []term.ID) {
	args := b.terms.Args(formula)
	isEquality := func(x term.ID) bool { return !x.Negated() && b.terms.Kind(x) == term.Eq }
	if formula.Negated() || b.terms.Kind(formula) != term.Or || len(args) > largestDomain || !isEquality(args[0]) || !isEquality(args[1]) {
		return term.None, nil
	}
	if member = b.terms.Args(args[0])[0]; !slices.Contains(b.terms.Args(args[1]), member) {
		member = b.terms.Args(args[0])[1]
	}
	for _, arg := range args {
		sides := b.terms.Args(arg)
		if !isEquality(arg) || !slices.Contains(sides, member) {
			return term.None, nil
		}
		other := sides[0] ^ sides[1] ^ member
		if !b.terms.IsConstant(other) || !b.terms.IsUninterpreted(b.terms.Sort(other)) {
			return term.None, nil
		}
		constants = append(constants, other)
	}
	slices.Sort(constants)
	return member, constants
}

// isInvariant reports whether renaming constants maps the conjuncts onto themselves.
func (b *Builder) isInvariant(conjuncts, from, to []term.ID) bool {
	asserted := newTermSet(b.terms, len(conjuncts))
	for _, formula := range conjuncts {
		asserted.add(formula)
	}
	existing := b.terms.Len()
	var images term.Map[term.ID]
	images.Reserve(existing)
	for at, c := range from {
		images.Set(c, to[at])
	}
	var stack, args []term.ID
	for _, formula := range conjuncts {
		for stack = append(stack, formula); len(stack) > 0; {
			x, height := stack[len(stack)-1], len(stack)
			if images.Get(x) != term.None {
				flat.Pop(&stack)
				continue
			}
			args = args[:0]
			for _, arg := range b.terms.Args(x) {
				if images.Get(arg) == term.None {
					stack = append(stack, arg)
				}
				args = append(args, images.Get(arg)^arg&1)
			}
			if len(stack) == height {
				image := b.renamed(x.Positive(), args)
				if image.Index() >= existing || b.env.Stopped() {
					return false
				}
				images.Set(x, image)
			}
		}
		if !asserted.has(images.Get(formula) ^ formula&1) {
			return false
		}
	}
	return true
}

// renamed returns a term with other arguments, in the order of the normal form.
func (b *Builder) renamed(x term.ID, args []term.ID) term.ID {
	switch kind := b.terms.Kind(x); {
	case slices.Equal(args, b.terms.Args(x)):
		return x
	case kind == term.Or || kind == term.Xor || kind == term.Distinct || kind == term.Eq && b.terms.Kind(args[1]) != term.Number:
		slices.Sort(args)
	}
	return b.terms.WithArgs(x, args)
}

// A member is a term that equals one of a domain's constants.
type member struct {
	x        term.ID
	mentions uint64 // a bit for each constant of the domain inside x
}

// orderDomain keeps the models in which some members, taken in a row, have the
// least values. Each is confined to the constants that have been told apart so
// far, and one more. And it passes over a constant only if an earlier member
// mentions or equals that (Claessen and Sörensson, "New Techniques that Improve
// MACE-style Finite Model Finding"), which a proof cannot show.
func (b *Builder) orderDomain(d domain, conjuncts []term.ID) (clauses []Confinement) {
	var uses term.Uses
	for _, formula := range conjuncts {
		uses.Count(b.terms, formula)
	}
	var members []member
	for _, x := range d.members {
		if mentions, small := b.mentions(x, d.constants); small {
			members = append(members, member{x, mentions})
		}
	}
	var used, mentioned uint64
	var earlier []term.ID
	for len(members) > 0 && len(earlier) < orderedPerConstant*len(d.constants) {
		next := slices.MinFunc(members, func(p, q member) int {
			return cmp.Or(bits.OnesCount64(p.mentions&^used)-bits.OnesCount64(q.mentions&^used),
				bits.OnesCount64(p.mentions)-bits.OnesCount64(q.mentions), uses.Of(q.x)-uses.Of(p.x))
		})
		members = slices.DeleteFunc(members, func(m member) bool { return m == next })
		used, mentioned = used|next.mentions, mentioned|next.mentions
		lowestUnused := bits.TrailingZeros64(^used)
		if used |= used + 1; bits.OnesCount64(used) < len(d.constants) {
			membership := b.Or(b.equations(next.x, d, math.MaxUint64)...)
			clauses = append(clauses, Confinement{b.Or(b.equations(next.x, d, used)...), next.x, membership, d.constants[lowestUnused]})
		}
		for at, c := range d.constants {
			allowed := (mentioned | (2<<at - 1)) & used
			if b.isProving || mentioned>>at&1 != 0 || allowed == used || bits.OnesCount64(allowed) == len(d.constants) {
				continue
			}
			clause := b.equations(next.x, d, allowed)
			for _, x := range earlier {
				clause = append(clause, b.Eq(x, c))
			}
			clauses = append(clauses, Confinement{Clause: b.Or(clause...)})
		}
		earlier = append(earlier, next.x)
	}
	return clauses
}

// equations equates x with each constant in a subset of a domain.
func (b *Builder) equations(x term.ID, d domain, subset uint64) (equations []term.ID) {
	for at, c := range d.constants {
		if subset>>at&1 != 0 {
			equations = append(equations, b.Eq(x, c))
		}
	}
	return equations
}

func (b *Builder) mentions(x term.ID, constants []term.ID) (set uint64, small bool) {
	stack := []term.ID{x}
	for range smallTermSize {
		x = flat.Pop(&stack)
		if at, found := slices.BinarySearch(constants, x); found {
			set |= 1 << at
		}
		if stack = append(stack, b.terms.Args(x)...); len(stack) == 0 {
			return set, true
		}
	}
	return 0, false
}

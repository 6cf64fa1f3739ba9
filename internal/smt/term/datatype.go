package term

import "slices"

// A Datatype lists the constructors of a sort. It never changes once it is defined.
type Datatype struct {
	Constructors []Constructor
	// Tag maps a value to the Element that has the position of its constructor.
	Tag Func
	// Base is the position of a constructor that leads to a shallow value.
	Base int
	// IsEnumeration says that no constructor has a field.
	IsEnumeration bool
	// IsUnbounded says that its values nest to any depth, in fields or because it IsNested.
	IsUnbounded bool
	// IsNested says that the sort lies on a cycle through an array.
	IsNested bool
}

// A Constructor comes with its tester, and a selector for each field.
type Constructor struct {
	Func, Tester Func
	Selectors    []Func
}

// A Variant is a constructor to be.
type Variant struct {
	Name       string
	FieldNames []string
	Fields     []Sort
}

// Datatype returns that of a sort, or nil.
func (t *Table) Datatype(s Sort) *Datatype { return t.sorts[s].datatype }

// IsDatatype reports whether s is one.
func (t *Table) IsDatatype(s Sort) bool { return t.Datatype(s) != nil }

// Parts lists the sorts of which a value of s is made.
func (t *Table) Parts(s Sort) (parts []Sort) {
	if t.IsArray(s) {
		return []Sort{t.sorts[s].index, t.sorts[s].element}
	}
	if d := t.Datatype(s); d != nil {
		for _, c := range d.Constructors {
			parts = append(parts, t.funcs[c.Func].Domain...)
		}
	}
	return parts
}

// Reaches reports whether one of some sorts, or a part of one at any depth, passes a test.
func (t *Table) Reaches(from []Sort, parts func(Sort) []Sort, test func(Sort) bool) bool {
	seen := map[Sort]bool{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if s := queue[0]; test(s) {
			return true
		} else if !seen[s] {
			seen[s], queue = true, append(queue, parts(s)...)
		}
	}
	return false
}

// IsUnused reports that an uninterpreted sort has no function and no term yet,
// not even as a part of an array.
func (t *Table) IsUnused(s Sort) bool {
	var mentions func(Sort) bool
	mentions = func(other Sort) bool {
		return other == s || other > s && t.IsArray(other) && (mentions(t.sorts[other].index) || mentions(t.sorts[other].element))
	}
	born := t.sorts[s].born
	return t.IsUninterpreted(s) && !t.IsOpaque(s) &&
		!slices.ContainsFunc(t.nodes[born.nodes:], func(n node) bool { return mentions(n.sort) }) &&
		!slices.ContainsFunc(t.funcs[born.funcs:], func(f Signature) bool { return mentions(f.Range) || slices.ContainsFunc(f.Domain, mentions) })
}

// DefineDatatypes turns unused uninterpreted sorts into datatypes, which may
// refer to each other. If one would have no value, or would be part of an index
// of one of its own arrays, it changes nothing and returns that one.
func (t *Table) DefineDatatypes(sorts []Sort, variants [][]Variant) (illFounded Sort, ok bool) {
	positions := make(map[Sort]int, len(sorts))
	for at, s := range sorts {
		positions[s] = at
	}
	bases, illFounded, ok := t.baseVariants(sorts, positions, variants)
	if !ok {
		return illFounded, false
	}
	parts := func(s Sort) (parts []Sort) {
		if at, isNew := positions[s]; isNew {
			for _, v := range variants[at] {
				parts = append(parts, v.Fields...)
			}
			return parts
		}
		if t.IsDatatype(s) { // an older one, which cannot lead to a new one
			return nil
		}
		return t.Parts(s)
	}
	isNested, reached := make([]bool, len(sorts)), map[Sort]map[Sort]bool{}
	for at, s := range sorts {
		leadsBack := func(from Sort) bool {
			if reached[from] == nil {
				reached[from] = map[Sort]bool{}
				t.Reaches([]Sort{from}, parts, func(other Sort) bool {
					reached[from][other] = true
					return false
				})
			}
			return reached[from][s]
		}
		if t.Reaches(parts(s), parts, func(array Sort) bool { return t.IsArray(array) && leadsBack(t.sorts[array].index) }) {
			return s, false
		}
		isNested[at] = t.Reaches(parts(s), parts, func(array Sort) bool { return t.IsArray(array) && leadsBack(array) })
	}
	for at, s := range sorts {
		d := t.declareMembers(s, variants[at])
		d.Base, d.IsNested = bases[at], isNested[at]
		info := &t.sorts[s]
		info.kind, info.features, info.datatype = DatatypeKind, HasDatatype|HasFunction, d
	}
	for _, s := range sorts {
		if t.Reaches(parts(s), parts, t.IsOpaque) {
			t.sorts[s].features |= HasOpaque
		}
	}
	t.measureFrom(slices.Min(sorts))
	return 0, true
}

// baseVariants finds for each sort a variant whose fields were found to have values earlier.
func (t *Table) baseVariants(sorts []Sort, positions map[Sort]int, variants [][]Variant) (bases []int, empty Sort, ok bool) {
	bases = slices.Repeat([]int{-1}, len(sorts))
	mayBeEmpty := func(s Sort) bool {
		at, isNew := positions[t.InnermostElement(s)]
		return isNew && bases[at] < 0
	}
	for isGrowing := true; isGrowing; {
		isGrowing = false
		for at := range sorts {
			if bases[at] < 0 {
				bases[at] = slices.IndexFunc(variants[at], func(v Variant) bool { return !slices.ContainsFunc(v.Fields, mayBeEmpty) })
				isGrowing = isGrowing || bases[at] >= 0
			}
		}
	}
	if at := slices.Index(bases, -1); at >= 0 {
		return nil, sorts[at], false
	}
	return bases, 0, true
}

func (t *Table) declareMembers(s Sort, variants []Variant) *Datatype {
	member := func(signature Signature) Func {
		t.funcs = append(t.funcs, signature)
		return Func(len(t.funcs) - 1)
	}
	self := []Sort{s}
	d := &Datatype{IsEnumeration: true, Tag: member(Signature{Domain: self, Range: t.NewSort(""), Role: Tag})}
	for position, v := range variants {
		c := Constructor{
			Func:   member(Signature{Name: v.Name, Domain: slices.Clone(v.Fields), Range: s, Role: Constructs, Constructor: position}),
			Tester: member(Signature{Name: "is-" + v.Name, Domain: self, Range: Bool, Role: Tests, Constructor: position}),
		}
		for at, field := range v.Fields {
			c.Selectors = append(c.Selectors, member(Signature{Name: v.FieldNames[at], Domain: self, Range: field, Role: Selects, Constructor: position, Field: at}))
		}
		d.Constructors, d.IsEnumeration = append(d.Constructors, c), d.IsEnumeration && len(v.Fields) == 0
	}
	return d
}

// measureFrom counts anew the values of the sorts from one on. A sort that is
// met again while it is being measured lies on a cycle, and has countless values.
func (t *Table) measureFrom(first Sort) {
	isBegun := make([]bool, len(t.sorts)-int(first))
	var measure func(s Sort)
	measure = func(s Sort) {
		info := &t.sorts[s]
		if s < first || isBegun[s-first] || info.kind != ArrayKind && info.kind != DatatypeKind {
			return
		}
		isBegun[s-first], info.cardinality, info.leastSize = true, Infinite, countless
		for _, part := range t.Parts(s) {
			measure(part)
		}
		if info.kind == ArrayKind {
			*info = t.arrayInfo(info.index, info.element)
		} else {
			t.countValues(info)
		}
	}
	known := map[Sort]bool{}
	for s := first; int(s) < len(t.sorts); s++ {
		if measure(s); t.Datatype(s) != nil {
			t.Datatype(s).IsUnbounded = t.Datatype(s).IsNested || t.reachesCycle(s, known)
		}
	}
}

// reachesCycle reports whether fields lead from s to a datatype that is a field of itself, at any depth.
func (t *Table) reachesCycle(s Sort, known map[Sort]bool) bool {
	if _, isMet := known[s]; !isMet && t.IsDatatype(s) {
		known[s] = true // which is right if it is met again on the way
		known[s] = slices.ContainsFunc(t.Parts(s), func(field Sort) bool { return t.reachesCycle(field, known) })
	}
	return known[s]
}

func (t *Table) countValues(info *sortInfo) {
	size, cardinality := int64(0), One
	for _, c := range info.datatype.Constructors {
		product := int64(1)
		for _, field := range t.funcs[c.Func].Domain {
			product, cardinality = min(product*int64(t.LeastSize(field)), countless), max(cardinality, t.Cardinality(field))
		}
		size = min(size+product, countless)
	}
	if size > 1 {
		cardinality = max(cardinality, Finite)
	}
	info.leastSize, info.cardinality = int32(size), cardinality
}

// InvolvesUninterpreted reports whether a value of s may have an element of an uninterpreted sort.
func (t *Table) InvolvesUninterpreted(s Sort) bool {
	return !s.IsBuiltin() && t.Reaches([]Sort{s}, t.Parts, t.IsUninterpreted)
}

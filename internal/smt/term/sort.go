package term

// Sort names a sort of a Table.
type Sort int32

// The built-in sorts.
const (
	Bool Sort = iota
	Int
	Real
)

// IsNumeric reports whether s is Int or Real.
func (s Sort) IsNumeric() bool { return s == Int || s == Real }

// IsBuiltin reports whether s is the same sort in every table.
func (s Sort) IsBuiltin() bool { return s == Bool || s.IsNumeric() }

// SortKind says what the values of a sort are.
type SortKind uint8

// The kinds of sort.
const (
	BoolKind SortKind = iota
	IntKind
	RealKind
	UninterpretedKind
	ArrayKind
	BitVecKind
	DatatypeKind
)

// Cardinality says how many values a sort has. An uninterpreted sort is
// Infinite, as it is in the solver's models; see [Table.LeastSize] for others.
type Cardinality uint8

// The cardinalities.
const (
	One    Cardinality = iota
	Finite             // at least two
	Infinite
)

// ofFunctions returns the cardinality of the maps from one sort to another.
func ofFunctions(domain, result Cardinality) Cardinality {
	if result == Finite && domain == Infinite {
		return Infinite
	}
	return result
}

// countless stands for any number of values that no path of stores can reach.
const countless = 1 << 30

type sortInfo struct {
	name           string
	kind           SortKind
	cardinality    Cardinality
	features       Features // of any term of the sort
	leastSize      int32
	index, element Sort
	width          int32 // 0 unless it is a bit-vector sort
	datatype       *Datatype
	born           struct{ nodes, funcs int } // how many there were before it
}

func builtinSorts() []sortInfo {
	return []sortInfo{
		Bool: {name: "Bool", kind: BoolKind, cardinality: Finite, leastSize: 2},
		Int:  {name: "Int", kind: IntKind, cardinality: Infinite, features: HasInt, leastSize: countless},
		Real: {name: "Real", kind: RealKind, cardinality: Infinite, features: HasReal, leastSize: countless},
	}
}

func (t *Table) addSort(info sortInfo) Sort {
	info.born.nodes, info.born.funcs = len(t.nodes), len(t.funcs)
	t.sorts = append(t.sorts, info)
	return Sort(len(t.sorts) - 1)
}

// NewSort declares an uninterpreted sort.
func (t *Table) NewSort(name string) Sort {
	return t.addSort(sortInfo{name: name, kind: UninterpretedKind, cardinality: Infinite, features: HasFreeSort, leastSize: 1})
}

// NewOpaqueSort declares one whose terms have the feature HasOpaque.
func (t *Table) NewOpaqueSort(name string) Sort {
	s := t.NewSort(name)
	t.sorts[s].features |= HasOpaque
	return s
}

// IsOpaque reports whether s is or has such a sort.
func (t *Table) IsOpaque(s Sort) bool { return t.sorts[s].features&HasOpaque != 0 }

// ArraySort returns the sort of arrays from index to element.
func (t *Table) ArraySort(index, element Sort) Sort {
	key := [2]Sort{index, element}
	if s, ok := t.arraySorts[key]; ok {
		return s
	}
	if t.arraySorts == nil {
		t.arraySorts = map[[2]Sort]Sort{}
	}
	s := t.addSort(t.arrayInfo(index, element))
	t.arraySorts[key] = s
	return s
}

func (t *Table) arrayInfo(index, element Sort) sortInfo {
	size := int64(1)
	for range min(t.LeastSize(index), 30) {
		size = min(size*int64(t.LeastSize(element)), countless)
	}
	return sortInfo{
		kind: ArrayKind, cardinality: ofFunctions(t.Cardinality(index), t.Cardinality(element)),
		features:  HasArray | (t.sorts[index].features|t.sorts[element].features)&(HasBitVector|HasDatatype|HasOpaque),
		leastSize: int32(size), index: index, element: element,
	}
}

// NumSorts returns the number of sorts; they are numbered from 0.
func (t *Table) NumSorts() int { return len(t.sorts) }

// SortKind returns the kind of s.
func (t *Table) SortKind(s Sort) SortKind { return t.sorts[s].kind }

// IsArray reports whether s is an array sort.
func (t *Table) IsArray(s Sort) bool { return t.SortKind(s) == ArrayKind }

// IsUninterpreted reports whether s was made by NewSort.
func (t *Table) IsUninterpreted(s Sort) bool { return t.SortKind(s) == UninterpretedKind }

// ArrayParts returns the index and element sorts of an array sort.
func (t *Table) ArrayParts(s Sort) (index, element Sort) {
	return t.sorts[s].index, t.sorts[s].element
}

// InnermostElement returns the first sort that is no array among s, its elements, theirs and so on.
func (t *Table) InnermostElement(s Sort) Sort {
	for t.IsArray(s) {
		s = t.sorts[s].element
	}
	return s
}

// Cardinality returns how many values s has.
func (t *Table) Cardinality(s Sort) Cardinality { return t.sorts[s].cardinality }

// LeastSize returns how many values a sort has in every model, up to 2³⁰.
func (t *Table) LeastSize(s Sort) int { return int(t.sorts[s].leastSize) }

// SortName returns the name of a sort that is built in or declared.
func (t *Table) SortName(s Sort) string { return t.sorts[s].name }

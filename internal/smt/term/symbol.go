package term

import "slices"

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

type sortInfo struct {
	name           string
	isArray        bool
	index, element Sort
}

// NewSort declares an uninterpreted sort.
func (t *Table) NewSort(name string) Sort {
	t.sorts = append(t.sorts, sortInfo{name: name})
	return Sort(len(t.sorts) - 1)
}

// ArraySort returns the sort of arrays from index to element.
func (t *Table) ArraySort(index, element Sort) Sort {
	key := [2]Sort{index, element}
	if s, ok := t.arraySorts[key]; ok {
		return s
	}
	if t.arraySorts == nil {
		t.arraySorts = map[[2]Sort]Sort{}
	}
	s := Sort(len(t.sorts))
	t.sorts = append(t.sorts, sortInfo{isArray: true, index: index, element: element})
	t.arraySorts[key] = s
	return s
}

// NumSorts returns the number of sorts; they are numbered from 0.
func (t *Table) NumSorts() int { return len(t.sorts) }

// IsArray reports whether s is an array sort.
func (t *Table) IsArray(s Sort) bool { return t.sorts[s].isArray }

// IsUninterpreted reports whether s was made by NewSort.
func (t *Table) IsUninterpreted(s Sort) bool { return s > Real && !t.sorts[s].isArray }

// ArrayParts returns the index and element sorts of an array sort.
func (t *Table) ArrayParts(s Sort) (index, element Sort) {
	return t.sorts[s].index, t.sorts[s].element
}

// countless stands for any number of values that no path of stores can reach.
const countless = 1 << 30

// LeastSize returns how many values a sort has in every model.
func (t *Table) LeastSize(sort Sort) int {
	switch {
	case sort == Bool:
		return 2
	case sort.IsNumeric():
		return countless
	case !t.IsArray(sort):
		return 1
	}
	index, element := t.ArrayParts(sort)
	size, choices := int64(1), int64(t.LeastSize(element))
	for range min(t.LeastSize(index), 30) {
		size = min(size*choices, countless)
	}
	return int(size)
}

// SortName returns the name of a sort that is not an array sort.
func (t *Table) SortName(s Sort) string { return t.sorts[s].name }

// Func names a declared function or constant of a Table.
type Func int32

// SMT-LIB leaves division by zero unspecified: each operator then is some
// function of the dividend. These are the three functions.
const (
	DivByZero Func = iota
	IntDivByZero
	ModByZero
	// FirstDeclared is the first Func that NewFunc returns.
	FirstDeclared
)

// Signature describes a Func.
type Signature struct {
	Name   string
	Domain []Sort
	Range  Sort
}

// NewFunc declares a function, or a constant if domain is empty. Names need
// not be unique. The solver's own helper symbols have the empty name.
func (t *Table) NewFunc(name string, domain []Sort, result Sort) Func {
	t.funcs = append(t.funcs, Signature{name, slices.Clone(domain), result})
	return Func(len(t.funcs) - 1)
}

// NumFuncs returns the number of functions; they are numbered from 0.
func (t *Table) NumFuncs() int { return len(t.funcs) }

// Signature returns the declaration of f, which the caller must not change.
func (t *Table) Signature(f Func) *Signature { return &t.funcs[f] }

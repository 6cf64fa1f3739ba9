package verify

import (
	"fmt"
	"slices"
)

// sortID names a sort. Equal sorts have one ID.
type sortID int32

const (
	boolSort sortID = iota
	intSort
	realSort
)

// A constructor makes sorts from other sorts. Each declaration is a new one.
type constructor int32

// The first three constructors are those of Bool, Int and Real.
const arrayConstructor constructor = 3

type sortInfo struct {
	head constructor
	args []sortID
	size int // as a tree
}

// maxSortSize is the solver's limit on the parts of one sort.
const maxSortSize = 4096

type sortTable struct {
	infos        []sortInfo
	byKey        map[string]sortID
	constructors constructor
}

func newSortTable() sortTable {
	s := sortTable{byKey: map[string]sortID{}, constructors: arrayConstructor + 1}
	for head := range arrayConstructor {
		s.apply(head, nil)
	}
	return s
}

func (s *sortTable) newConstructor() constructor {
	s.constructors++
	return s.constructors - 1
}

func (s *sortTable) apply(head constructor, args []sortID) sortID {
	key := fmt.Sprint(head, args)
	id, known := s.byKey[key]
	if !known {
		size := 1
		for _, arg := range args {
			size += s.infos[arg].size
		}
		if size > maxSortSize {
			refuse("a sort is too large")
		}
		id = sortID(len(s.infos))
		s.byKey[key], s.infos = id, append(s.infos, sortInfo{head, slices.Clone(args), size})
	}
	return id
}

// substitute replaces sorts as the map says, and adds its results to the map.
func (s *sortTable) substitute(sort sortID, by map[sortID]sortID) sortID {
	if _, known := by[sort]; !known {
		args := slices.Clone(s.infos[sort].args)
		for at, arg := range args {
			args[at] = s.substitute(arg, by)
		}
		by[sort] = s.apply(s.infos[sort].head, args)
	}
	return by[sort]
}

func (s *sortTable) arrayParts(sort sortID) (index, element sortID) {
	info := s.infos[sort]
	require(info.head == arrayConstructor, "a term is not an array")
	return info.args[0], info.args[1]
}

// manyValues is more than the stores on any path.
const manyValues = 1 << 30

// leastSize returns a number of values that a sort has in every model.
func (s *sortTable) leastSize(sort sortID) int64 {
	switch {
	case sort == boolSort:
		return 2
	case sort.isNumeric():
		return manyValues
	case s.infos[sort].head != arrayConstructor:
		return 1
	}
	index, element := s.arrayParts(sort)
	size, choices := int64(1), s.leastSize(element)
	for range min(s.leastSize(index), 30) {
		size = min(size*choices, manyValues)
	}
	return size
}

func (s sortID) isNumeric() bool { return s == intSort || s == realSort }

// fits reports whether every value of s is one of wanted.
func (s sortID) fits(wanted sortID) bool { return s == wanted || s == intSort && wanted == realSort }

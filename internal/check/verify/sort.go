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

// The first three constructors are those of Bool, Int and Real. That of
// bit-vectors is the negation of their width.
const arrayConstructor constructor = 3

type sortInfo struct {
	head       constructor
	args       []sortID
	size       int        // as a tree
	hasStandIn bool       // for a parameter of some declaration
	leastSize  int64      // 0 until it is needed
	fields     [][]sortID // of a datatype, by variant; nil until they are needed
}

// maxSortSize is the solver's limit on the parts of one sort.
const maxSortSize = 4096

type sortTable struct {
	infos        []sortInfo
	byKey        map[string]sortID
	constructors constructor
	byWidth      map[int]sortID
	datatypes    map[constructor]*datatype
	foreign      map[string]constructor
}

func newSortTable() sortTable {
	s := sortTable{
		byKey: map[string]sortID{}, constructors: arrayConstructor + 1,
		byWidth: map[int]sortID{}, datatypes: map[constructor]*datatype{}, foreign: map[string]constructor{},
	}
	for head := range arrayConstructor {
		s.apply(head, nil)
	}
	return s
}

func (s *sortTable) newConstructor() constructor {
	s.constructors++
	return s.constructors - 1
}

func (s *sortTable) newStandIn() sortID {
	sort := s.apply(s.newConstructor(), nil)
	s.infos[sort].hasStandIn = true
	return sort
}

func (s *sortTable) apply(head constructor, args []sortID) sortID {
	key := fmt.Sprint(head, args)
	id, known := s.byKey[key]
	if !known {
		size, hasStandIn := 1, false
		for _, arg := range args {
			size, hasStandIn = size+s.infos[arg].size, hasStandIn || s.infos[arg].hasStandIn
		}
		if size > maxSortSize {
			refuse("a sort is too large")
		}
		id = sortID(len(s.infos))
		s.byKey[key], s.infos = id, append(s.infos, sortInfo{head: head, args: slices.Clone(args), size: size, hasStandIn: hasStandIn})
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
	if s.infos[sort].leastSize == 0 {
		s.infos[sort].leastSize = manyValues // which is right if the sort is a part of itself
		size := s.countValues(sort)
		s.infos[sort].leastSize = size
	}
	return s.infos[sort].leastSize
}

func (s *sortTable) countValues(sort sortID) (count int64) {
	tuples := func(parts []sortID) int64 {
		size := int64(1)
		for _, part := range parts {
			size = min(size*s.leastSize(part), manyValues)
		}
		return size
	}
	switch head := s.infos[sort].head; {
	case sort == boolSort:
		return 2
	case sort.isNumeric():
		return manyValues
	case head < 0:
		return 1 << min(-head, 30)
	case head == arrayConstructor:
		index, element := s.arrayParts(sort)
		return tuples(slices.Repeat([]sortID{element}, int(min(s.leastSize(index), 30))))
	case s.datatypes[head] == nil:
		return 1
	}
	for _, fields := range s.variants(sort) {
		count = min(count+tuples(fields), manyValues)
	}
	return count
}

func (s sortID) isNumeric() bool { return s == intSort || s == realSort }

// fits reports whether every value of s is one of wanted.
func (s sortID) fits(wanted sortID) bool { return s == wanted || s == intSort && wanted == realSort }

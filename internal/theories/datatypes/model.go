package datatypes

import (
	"cmp"
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// A valuation gives the classes different values. Those with no constructor get
// heights so far apart that no constructors of the graph lead from one to another.
type valuation struct {
	model   engine.Model
	byRoot  map[node]term.ID
	heights map[term.ID]int32
	towers  map[tower]term.ID
	tallest int32 // of the values of such classes
}

func (s *solver) Value(n node, model engine.Model) (value term.ID, isOwn bool) {
	if !s.Terms.IsDatatype(s.Nodes.SortOf(n)) {
		return term.None, false
	}
	if s.values == nil || s.values.model != model {
		s.values = &valuation{model: model, byRoot: map[node]term.ID{}, heights: map[term.ID]int32{}, towers: map[tower]term.ID{}}
	}
	isMissing := func(field node) bool {
		_, isKnown := s.values.byRoot[s.graph.Root(field)]
		return !isKnown && s.Terms.IsDatatype(s.Nodes.SortOf(field))
	}
	for stack := []node{n}; len(stack) > 0; {
		top := stack[len(stack)-1]
		var fields []node
		if constructed := s.classOf(top).constructed; constructed != engine.NoNode {
			_, fields = s.graph.Application(constructed)
		}
		if at := slices.IndexFunc(fields, isMissing); at >= 0 {
			stack = append(stack, fields[at])
		} else if flat.Pop(&stack); isMissing(top) && !s.assign(s.graph.Root(top), fields) {
			return term.None, true
		}
	}
	return s.values.byRoot[s.graph.Root(n)], true
}

// assign gives a class its value. It fails if the run is stopped, and the values so far then stay.
func (s *solver) assign(root node, fields []node) bool {
	v, sort, constructed := s.values, s.Nodes.SortOf(root), s.classes[root].constructed
	if s.Env.Stopped() {
		return false
	}
	if constructed == engine.NoNode && s.Terms.Datatype(sort).IsEnumeration {
		v.byRoot[root] = s.Terms.Apply(s.classes[root].spare)
		return true
	}
	if constructed == engine.NoNode {
		v.byRoot[root] = s.tallValue(sort, v.tallest+s.height+1)
		v.tallest = s.heightOf(v.byRoot[root])
		return true
	}
	if s.Terms.Datatype(sort).IsNested {
		v.byRoot[root] = s.Terms.Default(sort) // in case an array leads back here
	}
	values := make([]term.ID, len(fields))
	for at, field := range fields {
		if values[at] = v.model.Node(field); values[at] == term.None || s.Env.Stopped() {
			delete(v.byRoot, root)
			return false
		}
	}
	v.byRoot[root] = s.Terms.Apply(s.Terms.Func(s.Nodes.TermOf(constructed)), values...)
	return true
}

// A tower is a sort, with how many constructors are to be put on its default value.
type tower struct {
	sort   term.Sort
	height int32
}

// tallValue returns a value of an unbounded sort that has at least some height.
func (s *solver) tallValue(sort term.Sort, height int32) term.ID {
	t, known := s.Terms, s.values.towers
	var missing []tower
	top := tower{sort, height - 1}
	for ; top.height > 0 && known[top] == 0; top.height-- {
		f, field := s.unboundedField(top.sort)
		missing, top.sort = append(missing, top), t.InnermostElement(t.Signature(f).Domain[field])
	}
	value := cmp.Or(known[top], t.Default(top.sort))
	for _, next := range slices.Backward(missing) {
		f, unbounded := s.unboundedField(next.sort)
		var fields []term.ID
		for _, field := range t.Signature(f).Domain {
			fields = append(fields, t.Default(field))
		}
		fields[unbounded] = s.filled(t.Sort(fields[unbounded]), value)
		value = t.Apply(f, fields...)
		known[next] = value
		s.heightOf(value) // so that it never recurses far
	}
	return value
}

// unboundedField returns a constructor of an unbounded sort, and a field by which its values grow.
func (s *solver) unboundedField(sort term.Sort) (f term.Func, field int) {
	t, d := s.Terms, s.Terms.Datatype(sort)
	isUnbounded := func(field term.Sort) bool {
		if d.IsNested {
			field = t.InnermostElement(field)
		}
		return t.IsDatatype(field) && t.Datatype(field).IsUnbounded
	}
	for _, c := range d.Constructors {
		if field := slices.IndexFunc(t.Signature(c.Func).Domain, isUnbounded); field >= 0 {
			return c.Func, field
		}
	}
	panic("datatypes: an unbounded sort has no such field")
}

// filled wraps a value in constant arrays until it has a sort.
func (s *solver) filled(sort term.Sort, value term.ID) term.ID {
	if !s.Terms.IsArray(sort) {
		return value
	}
	_, element := s.Terms.ArrayParts(sort)
	return s.Terms.Make(term.ConstArray, sort, s.filled(element, value))
}

func (s *solver) heightOf(value term.ID) int32 {
	for s.Terms.Kind(value) == term.ConstArray {
		value = s.Terms.Args(value)[0]
	}
	height, isKnown := s.values.heights[value]
	if !isKnown && s.Terms.Kind(value) == term.Construct {
		for _, field := range s.Terms.Args(value) {
			height = max(height, s.heightOf(field))
		}
		height++
		s.values.heights[value] = height
	}
	return height
}

package interp

import (
	"maps"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// maxRegions bounds the linked structures of one input.
const maxRegions = 200

// A Space is a class of inputs.
type Space uint8

// The spaces.
const (
	Param   Space = iota
	Pointee       // memory reached through a pointer of the input
	Global
	Opaque // what a function with no body returns, or leaves in memory
)

// A Place names one scalar of the input, alike for both programs.
type Place struct {
	Space  Space
	Kind   ir.Kind
	Name   string // of an Opaque call, with its arguments or its number
	Offset int64
}

// The Bits that stand for a pointer in the inputs. From Alias on, they choose
// among the regions of its type that were met before, and an element of that.
const (
	Fresh = iota // to a region of its own
	Null
	Alias

	// AliasElement is what to add to an Alias for each of the elements 1, -1, 2, -2 and so on.
	AliasElement = 16
)

// A Step is a call in a history. Its Number tells its parameters from those of other calls.
type Step struct {
	Function string
	Number   int
}

func (s Step) String() string {
	if s.Number == 0 {
		return s.Function
	}
	return EventName(s.Function, s.Number)
}

// An Image is memory as a solver's model has it: a flat row of bytes.
type Image struct {
	// Globals are the addresses of variables.
	Globals map[string]int64
	// Named holds the places that lie in no memory, and Cells the rest, by Kind and Offset
	// alone. A pointer is an address.
	Named, Cells map[Place]Value
}

// Inputs give a value to every place, and remember which were asked for. They serve one run of each program.
type Inputs struct {
	Values map[Place]Value
	// Image and Fill, if not nil, give the values that are missing. They are zero otherwise.
	Image *Image
	Fill  func(Place) Value
	// FromStart makes globals hold their initial values.
	FromStart bool
	// History, if not nil, lists the calls to make, and static variables then start with their initial values.
	History []Step
	// AnyPointers lets the static variables that hold pointers be inputs too. Their initial values seldom need a history.
	AnyPointers bool
	// Clobbers makes each event change the globals that other files can see.
	Clobbers bool

	// Read lists the places asked for, in order, and Labels names them in C.
	Read   []Place
	Labels map[Place]string
	// Pointers spells the pointers that are not Fresh.
	Pointers map[Place]string

	named   map[Place]*object // all regions
	regions []*object         // those that pointers lead to
}

// Again returns inputs that give the same values to new runs.
func (in *Inputs) Again() *Inputs {
	return &Inputs{Values: maps.Clone(in.Values), FromStart: in.FromStart, History: in.History, AnyPointers: in.AnyPointers, Clobbers: in.Clobbers}
}

func (in *Inputs) note(place Place, value Value, label string) {
	if in.Labels == nil {
		in.Labels, in.Pointers = map[Place]string{}, map[Place]string{}
	}
	if in.Values == nil {
		in.Values = map[Place]Value{}
	}
	if _, read := in.Labels[place]; !read {
		in.Values[place], in.Labels[place], in.Read = value, label, append(in.Read, place)
	}
}

// region returns the one region of a name.
func (in *Inputs) region(space Space, name string, t *ir.Type) *object {
	key := Place{Space: space, Name: name}
	if in.named[key] != nil {
		return in.named[key]
	}
	if in.named == nil {
		in.named = map[Place]*object{}
	}
	region := &object{name: name, typ: t, isRegion: true, space: space}
	if in.named[key] = region; space == Pointee {
		in.regions = append(in.regions, region)
	}
	if in.Image != nil && space == Global {
		region.image = in.Image.Globals[name]
	}
	return region
}

// input chooses a scalar of a region, when it is first read.
func (m *machine) input(region *object, offset int64, t *ir.Type) Value {
	in, place := m.inputs, Place{region.space, t.Kind, region.name, offset}
	value, known := in.Values[place]
	address := int64(0)
	if in.Image != nil && !known {
		if value, known = in.Image.Named[place]; !known && region.image != 0 {
			value, known = in.Image.Cells[Place{Kind: t.Kind, Offset: region.image + offset}]
		}
		if known && t.Kind == ir.Pointer {
			address, value = value.Bits, Value{Bits: m.codeOf(value.Bits, region.space, t)}
		}
	}
	if !known && in.Fill != nil {
		value = in.Fill(place)
	}
	if in.note(place, value, region.label(offset, t.Kind)); t.Kind != ir.Pointer {
		return value
	}
	pointer := m.pointerFor(value.Bits, region.space, t)
	if pointer.unset {
		if len(in.regions) > maxRegions+len(m.run.Events) {
			m.stop(OutOfSteps, nil, "the input is too large")
		}
		pointer = Value{target: in.region(Pointee, in.Labels[place], ir.ArrayOf(t.Elem, ir.Open))}
		pointer.target.image = address
	} else {
		in.Pointers[place] = pointer.Format(ir.Pointer)
	}
	return pointer
}

// aliases lists the regions that a pointer from some space may point into.
func (m *machine) aliases(space Space, t *ir.Type) (regions []*object) {
	if space == Opaque || space == Param && !m.setup.Aliases && !m.setup.Overlap {
		return nil
	}
	for _, region := range m.inputs.regions {
		if elem := region.typ.Elem; elem.Kind == t.Elem.Kind && elem.Tag == t.Elem.Tag && elem.Size() == t.Elem.Size() {
			regions = append(regions, region)
		}
	}
	return regions[:min(len(regions), AliasElement)]
}

// pointerFor decodes a pointer. It is unset if it is to be fresh.
func (m *machine) pointerFor(code int64, space Space, t *ir.Type) Value {
	if code == Null {
		return Value{}
	}
	if m.setup.Overlap && space == Param {
		code = Alias
	}
	if code >= Alias {
		if regions := m.aliases(space, t); len(regions) > 0 {
			code -= Alias
			n := code / AliasElement
			return Value{Bits: (n + 1) / 2 * (n%2*2 - 1) * t.Elem.Stride(), target: regions[int(code%AliasElement)%len(regions)]}
		}
	}
	return Value{unset: true}
}

// codeOf encodes an address of the image.
func (m *machine) codeOf(address int64, space Space, t *ir.Type) int64 {
	if address == 0 {
		return Null
	}
	for i, region := range m.aliases(space, t) {
		d, stride := address-region.image, t.Elem.Stride()
		if d == 0 || m.setup.Aliases && d%stride == 0 && -4096*stride < d && d < 4096*stride {
			return Alias + int64(i) + max(2*d/stride-1, -2*d/stride)*AliasElement
		}
	}
	return Fresh
}

// CallName returns the Name of the places that hold the result of a call of a pure function.
func CallName(function string, args []string) string {
	return function + "(" + strings.Join(args, ", ") + ")"
}

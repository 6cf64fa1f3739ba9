package rewrite

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/run"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// shortWalk is the number of stores that a read passes before it consults the index.
const shortWalk = 32

// storeIndex finds the last write to a place in a long run of stores whose
// indices differ by constants. It cuts the tree of such stores into paths.
type storeIndex struct {
	places map[term.ID]storePlace
	paths  []storePath
}

type storePlace struct{ path, position int32 }

type storePath struct {
	below  term.ID // the array of the first store
	stores []term.ID
	writes map[term.ID][]int32 // by index: positions, increasing
}

// read returns array[index], past the stores that evidently do not matter.
func (b *Builder) read(array, index term.ID) term.ID {
	for passed := 0; b.terms.Kind(array) == term.Store; passed++ {
		args := b.terms.Args(array)
		if args[1] == index {
			return args[2]
		}
		if !b.areOffsets(args[1], index) {
			if x := b.lookup(array, index); x != term.None {
				return x
			}
			break
		}
		if passed < shortWalk && (!run.SelfChecks || passed != 1) {
			array = args[0]
		} else {
			array = b.skipStores(array, index)
		}
	}
	if b.terms.Kind(array) == term.ConstArray {
		return b.terms.Args(array)[0]
	}
	_, element := b.terms.ArrayParts(b.terms.Sort(array))
	return b.terms.Make(term.Select, element, array, index)
}

// skipStores returns the last store to an index on the path of a store whose
// own index is at a constant distance from that, or else the array below the path.
func (b *Builder) skipStores(store, index term.ID) term.ID {
	place := b.placeOf(store)
	path := &b.stores.paths[place.path]
	positions := path.writes[index]
	if after, _ := slices.BinarySearch(positions, place.position); after > 0 {
		return path.stores[positions[after-1]]
	}
	return path.below
}

// placeOf enters a store in the index, after those of its run that are missing.
func (b *Builder) placeOf(store term.ID) storePlace {
	x := &b.stores
	if x.places == nil {
		x.places = map[term.ID]storePlace{}
	}
	var missing []term.ID
	for next := store; ; next = b.terms.Args(next)[0] {
		if _, isKnown := x.places[next]; isKnown {
			break
		}
		if missing = append(missing, next); !b.continuesRun(next) {
			break
		}
	}
	for _, next := range slices.Backward(missing) {
		args := b.terms.Args(next)
		place, isKnown := x.places[args[0]]
		if place.position++; !isKnown || int(place.position) < len(x.paths[place.path].stores) || !b.continuesRun(next) {
			place = storePlace{path: int32(len(x.paths))}
			x.paths = append(x.paths, storePath{below: args[0], writes: map[term.ID][]int32{}})
		}
		path := &x.paths[place.path]
		x.places[next], path.stores, path.writes[args[1]] = place, append(path.stores, next), append(path.writes[args[1]], place.position)
	}
	return x.places[store]
}

func (b *Builder) continuesRun(store term.ID) bool {
	args := b.terms.Args(store)
	if b.terms.Kind(args[0]) != term.Store {
		return false
	}
	earlier := b.terms.Args(args[0])[1]
	return earlier == args[1] || b.areOffsets(earlier, args[1])
}

func (b *Builder) write(array, index, value term.ID) term.ID {
	if b.isProving {
		return b.terms.Make(term.Store, b.terms.Sort(array), array, index, value)
	}
	if b.terms.Kind(array) == term.Store && b.terms.Args(array)[1] == index {
		array = b.terms.Args(array)[0]
	}
	if args := b.terms.Args(value); b.terms.Kind(value) == term.Select && !value.Negated() && args[0] == array && args[1] == index {
		return array
	}
	return b.terms.Make(term.Store, b.terms.Sort(array), array, index, value)
}

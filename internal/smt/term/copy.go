package term

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/operator"
)

// A Snapshot is a table as it once was. Until the table is truncated it only
// grows, so other goroutines may use the snapshot while terms are being made.
type Snapshot struct {
	frozen Table // its slots and maps go on changing, and are never read
}

// Snapshot takes constant time.
func (t *Table) Snapshot() Snapshot { return Snapshot{*t} }

// Mark returns the point at which the snapshot was taken.
func (s Snapshot) Mark() Mark { return s.frozen.Mark() }

// Table returns a new table with the same terms under the same IDs.
func (s Snapshot) Table() *Table {
	f := &s.frozen
	t := &Table{
		nodes: slices.Clone(f.nodes), args: slices.Clone(f.args), numbers: slices.Clone(f.numbers),
		sorts: slices.Clone(f.sorts), arraySorts: map[[2]Sort]Sort{}, funcs: slices.Clone(f.funcs),
		words: slices.Clone(f.words), bitVecSorts: map[int]Sort{}, seen: f.seen,
	}
	t.rehash(len(f.slots))
	for sort, info := range t.sorts {
		switch info.kind {
		case ArrayKind:
			t.arraySorts[[2]Sort{info.index, info.element}] = Sort(sort)
		case BitVecKind:
			t.bitVecSorts[int(info.width)] = Sort(sort)
		default:
		}
	}
	return t
}

// Like returns a term with the operator that x has in another table, which is no function.
func (t *Table) Like(other *Table, x ID, sort Sort, args []ID) ID {
	switch n := other.nodes[x.Index()]; {
	case n.kind == KindTrue:
		return True
	case n.kind.Info().Payload == operator.Weights:
		return t.intern(n.kind, sort, 0, args, other.weights(n))
	case n.kind.Info().Payload == operator.Bits:
		return t.Word(other.WordOf(x))
	default:
		return t.intern(n.kind, sort, n.payload, args, nil)
	}
}

// An Importer copies terms between two tables that were the same at a mark.
type Importer struct {
	from, to *Table
	common   Mark
	terms    map[ID]ID
	funcs    map[Func]Func
	origins  map[Func]Func
}

// NewImporter returns an importer. No uninterpreted sort may be newer than common.
func NewImporter(from, to *Table, common Mark) *Importer {
	return &Importer{from, to, common, map[ID]ID{}, map[Func]Func{}, map[Func]Func{}}
}

// Term returns the copy of x. That of None is None.
func (im *Importer) Term(x ID) ID {
	for pending := []ID{x}; len(pending) > 0; {
		top, before := pending[len(pending)-1], len(pending)
		if _, done := im.copyOf(top); done {
			pending = pending[:before-1]
			continue
		}
		args := make([]ID, len(im.from.Args(top)))
		for at, arg := range im.from.Args(top) {
			var done bool
			if args[at], done = im.copyOf(arg); !done {
				pending = append(pending, arg)
			}
		}
		if len(pending) == before {
			im.terms[top.Positive()] = im.node(top, args)
		}
	}
	copied, _ := im.copyOf(x)
	return copied
}

func (im *Importer) copyOf(x ID) (copied ID, done bool) {
	if x.Index() < im.common.Nodes {
		return x, true
	}
	copied, done = im.terms[x.Positive()]
	return copied.NotIf(x.Negated()), done
}

func (im *Importer) node(x ID, args []ID) ID {
	n := im.from.nodes[x.Index()]
	if n.kind.Info().Payload == operator.Function {
		return im.to.intern(n.kind, im.sort(n.sort), int32(im.function(Func(n.payload))), args, nil)
	}
	return im.to.Like(im.from, x, im.sort(n.sort), args)
}

func (im *Importer) sort(s Sort) Sort {
	if int(s) < im.common.Sorts {
		return s
	}
	if im.from.IsBitVec(s) {
		return im.to.BitVecSort(im.from.SortWidth(s))
	}
	index, element := im.from.ArrayParts(s)
	return im.to.ArraySort(im.sort(index), im.sort(element))
}

func (im *Importer) function(f Func) Func {
	if int(f) < im.common.Funcs {
		return f
	}
	copied, done := im.funcs[f]
	if !done {
		signature := im.from.funcs[f]
		domain := make([]Sort, len(signature.Domain))
		for at, s := range signature.Domain {
			domain[at] = im.sort(s)
		}
		copied = im.to.NewFunc(signature.Name, domain, im.sort(signature.Range))
		im.funcs[f], im.origins[copied] = copied, f
	}
	return copied
}

// Origin returns the function that f is a copy of, if any.
func (im *Importer) Origin(f Func) (origin Func, found bool) {
	if int(f) < im.common.Funcs {
		return f, true
	}
	origin, found = im.origins[f]
	return origin, found
}

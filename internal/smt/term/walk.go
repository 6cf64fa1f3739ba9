package term

import "github.com/sooth-smt/sooth/internal/base/flat"

// A Walk lists the subterms of a term, and keeps an image for each until the
// next listing. It costs nothing for the terms that it does not meet.
type Walk struct {
	stamp        uint32
	entries      []walkEntry
	stack, order []ID
	args         []ID
}

type walkEntry struct {
	stamp uint32
	image ID
}

// Order returns the nodes that are reached from some roots through nodes that it
// may enter, each after its arguments. At first each is its own image.
func (w *Walk) Order(t *Table, enters func(ID) bool, roots ...ID) []ID {
	if w.stamp++; w.stamp == 0 {
		clear(w.entries)
		w.stamp = 1
	}
	w.entries, w.order = flat.Extend(w.entries, t.Len(), walkEntry{}), w.order[:0]
	// A term with the low bit set has had its arguments stacked.
	for _, root := range roots {
		w.stack = append(w.stack, root.Positive())
	}
	for len(w.stack) > 0 {
		switch x := flat.Pop(&w.stack); {
		case x.Negated():
			w.order = append(w.order, x.Positive())
		case !w.Has(x) && enters(x):
			w.entries[x.Index()], w.stack = walkEntry{w.stamp, x}, append(w.stack, x.Not())
			for _, arg := range t.Args(x) {
				w.stack = append(w.stack, arg.Positive())
			}
		}
	}
	return w.order
}

// Has reports whether x was listed.
func (w *Walk) Has(x ID) bool {
	return x.Index() < len(w.entries) && w.entries[x.Index()].stamp == w.stamp
}

// Set gives a listed node another image.
func (w *Walk) Set(x, image ID) { w.entries[x.Index()].image = image }

// Image returns that of a term. One that was not listed is its own.
func (w *Walk) Image(x ID) ID {
	if !w.Has(x) {
		return x
	}
	return w.entries[x.Index()].image.NotIf(x.Negated())
}

// Images returns those of some terms, in scratch space.
func (w *Walk) Images(terms []ID) []ID {
	w.args = w.args[:0]
	for _, x := range terms {
		w.args = append(w.args, w.Image(x))
	}
	return w.args
}

// Replace rebuilds a term as far as it may enter. The image of a node without
// arguments is what leaf returns.
func (w *Walk) Replace(t *Table, root ID, enters func(ID) bool, leaf func(ID) ID) ID {
	for _, x := range w.Order(t, enters, root) {
		if args := t.Args(x); len(args) == 0 {
			w.Set(x, leaf(x))
		} else {
			w.Set(x, t.WithArgs(x, w.Images(args)))
		}
	}
	return w.Image(root)
}

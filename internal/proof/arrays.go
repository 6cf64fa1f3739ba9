package proof

import "github.com/sooth-smt/sooth/internal/smt/term"

// path cites two reads at an index, and the stores that lead from one to the other.
func (d *draft) path(index term.ID, path []term.ID) {
	d.hint("p", index).hints(path)
}

// mergeExtensional merges arrays that agree at the witness of their difference.
func (c *closure) mergeExtensional() {
	for at := 0; at < len(c.apps); at++ {
		x := c.apps[at]
		if arrays := c.terms.Args(x); c.terms.Kind(x) == term.Diff && !c.same(arrays[0], arrays[1]) {
			_, element := c.terms.ArrayParts(c.terms.Sort(arrays[0]))
			left, right := c.terms.Make(term.Select, element, arrays[0], x), c.terms.Make(term.Select, element, arrays[1], x)
			c.enter(left)
			if c.enter(right); c.same(left, right) {
				c.infer(inference{x, term.None}, arrays[0], arrays[1])
			}
		}
	}
}

// A read is a select, a store or a constant array, by the classes of its parts.
type read struct {
	x                   term.ID
	array, index, value term.ID // a constant array has no index
}

// A link is one direction of a store between two classes of arrays.
type link struct{ store, to term.ID }

// weakGraph is the classes of one clause, as the theory of arrays sees them.
type weakGraph struct {
	*closure
	reads   map[term.ID][]read // by array
	links   map[term.ID][]link
	isApart map[[2]term.ID]bool
}

// findPath looks for two reads at one index, with values that are apart, whose
// arrays are joined by stores to other indices.
func (c *closure) findPath() (index term.ID, path []term.ID) {
	var reads []read
	for _, x := range c.apps {
		switch args := c.terms.Args(x); c.terms.Kind(x) {
		case term.Select:
			reads = append(reads, read{x, c.find(args[0]), c.find(args[1]), c.find(x)})
		case term.Store:
			reads = append(reads, read{x, c.find(x), c.find(args[1]), c.find(args[2])})
		case term.ConstArray:
			reads = append(reads, read{x, c.find(x), term.None, c.find(args[0])})
		default:
		}
	}
	if len(reads) == 0 {
		return term.None, nil
	}
	g, isContested := c.newWeakGraph(reads)
	for _, start := range reads {
		if !isContested[start.value] && !c.isConstant(start.value) {
			continue
		}
		for _, index := range g.indicesFor(start) {
			indexSort, _ := c.terms.ArrayParts(c.terms.Sort(start.array))
			if path := g.search(start, index); path != nil && (index != term.None || len(path)-2 < c.terms.LeastSize(indexSort)) {
				return max(index, term.True), path
			}
		}
	}
	return term.None, nil
}

func (c *closure) newWeakGraph(reads []read) (g weakGraph, isContested map[term.ID]bool) {
	g = weakGraph{c, map[term.ID][]read{}, map[term.ID][]link{}, map[[2]term.ID]bool{}}
	for _, r := range reads {
		if g.reads[r.array] = append(g.reads[r.array], r); c.terms.Kind(r.x) == term.Store {
			base := c.find(c.terms.Args(r.x)[0])
			g.links[base], g.links[r.array] = append(g.links[base], link{r.x, r.array}), append(g.links[r.array], link{r.x, base})
		}
	}
	isContested = map[term.ID]bool{}
	for _, list := range c.apart {
		for _, x := range list {
			isContested[c.find(x)] = true
			for _, y := range list {
				g.isApart[[2]term.ID{c.find(x), c.find(y)}] = true
			}
		}
	}
	return g, isContested
}

func (g weakGraph) differ(x, y term.ID) bool {
	return x != y && (g.isApart[[2]term.ID{x, y}] || g.isConstant(x) && g.isConstant(y))
}

// indicesFor returns the indices at which to follow a read. None stands for one that no store writes.
func (g weakGraph) indicesFor(r read) []term.ID {
	if r.index != term.None {
		return []term.ID{r.index}
	}
	indexSort, _ := g.terms.ArrayParts(g.terms.Sort(r.x))
	indices := []term.ID{term.None}
	if indexSort == term.Bool {
		indices = append(indices, term.False)
	}
	for _, x := range g.entered {
		if g.terms.Sort(x) == indexSort && !indexSort.IsNumeric() {
			indices = append(indices, g.find(x))
		}
	}
	return indices
}

// search goes breadth first from a read to one that contradicts it.
func (g weakGraph) search(start read, index term.ID) []term.ID {
	cameFrom := map[term.ID]link{start.array: {term.None, term.None}}
	for queue := []term.ID{start.array}; len(queue) > 0; queue = queue[1:] {
		array := queue[0]
		for _, r := range g.reads[array] {
			if (r.index == index || r.index == term.None) && g.differ(r.value, start.value) {
				path := []term.ID{r.x}
				for back := cameFrom[array]; back.store != term.None; back = cameFrom[back.to] {
					path = append(path, back.store)
				}
				return append(path, start.x)
			}
		}
		for _, l := range g.links[array] {
			if _, seen := cameFrom[l.to]; !seen && (index == term.None || g.differ(index, g.find(g.terms.Args(l.store)[1]))) {
				cameFrom[l.to], queue = link{l.store, array}, append(queue, l.to)
			}
		}
	}
	return nil
}

package euf

import (
	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/smt/engine"
)

// signature is a function with its first argument and its second. Past two
// arguments, second is a hash of all but the first.
type signature struct {
	symbol        engine.Symbol
	first, second node
}

func equalitySignature(a, b node) signature {
	return signature{engine.EqualSymbol, min(a, b), max(a, b)}
}

func (k signature) hash() uint32 {
	packed := uint64(k.first)<<32 + uint64(uint32(k.second)) + uint64(k.symbol)<<20
	return uint32(flat.Mix(0, packed) >> 32)
}

// signatureTable is an open-addressed table from which entries leave only in
// the reverse of their order of entry. An entry under a former root stays: no
// search asks for it until that root is one again.
type signatureTable struct {
	slots  []slot
	filled []uint32 // positions, oldest first
}

// slot is empty if its symbol is LeafSymbol.
type slot struct {
	key   signature
	owner node
}

// findOrInsert returns the owner of key, or makes n that and returns noNode.
func (t *signatureTable) findOrInsert(key signature, n node) node {
	if 3*len(t.filled) >= len(t.slots) {
		t.grow()
	}
	mask := uint32(len(t.slots) - 1)
	for at := key.hash() & mask; ; at = (at + 1) & mask {
		s := &t.slots[at]
		if s.key == key {
			return s.owner
		}
		if s.key.symbol == engine.LeafSymbol {
			*s = slot{key, n}
			t.filled = flat.Push(t.filled, at)
			return noNode
		}
	}
}

// find returns the owner of key, or noNode.
func (t *signatureTable) find(key signature) node {
	mask := uint32(len(t.slots) - 1)
	for at := key.hash() & mask; len(t.slots) > 0 && t.slots[at].key.symbol != engine.LeafSymbol; at = (at + 1) & mask {
		if t.slots[at].key == key {
			return t.slots[at].owner
		}
	}
	return noNode
}

func (t *signatureTable) grow() {
	old, filled := t.slots, t.filled
	t.slots, t.filled = make([]slot, max(64, 4*len(old))), filled[:0]
	for _, at := range filled {
		t.findOrInsert(old[at].key, old[at].owner)
	}
}

func (t *signatureTable) truncate(count int) {
	for _, at := range t.filled[count:] {
		t.slots[at].key.symbol = engine.LeafSymbol
	}
	t.filled = t.filled[:count]
}

func (g *graph) signatureOf(f engine.Symbol, args []node) signature {
	key := signature{symbol: f, first: g.roots[args[0]]}
	for _, arg := range args[1:] {
		key.second = key.second*0x2545f491 + g.roots[arg]
	}
	return key
}

func (g *graph) Find(f engine.Symbol, args ...node) node {
	for key := g.signatureOf(f, args); ; key.second++ {
		if owner := g.signatures.find(key); len(args) <= 2 || owner == noNode || g.sameClasses(args, g.argsOf(owner)) {
			return owner
		}
	}
}

// findCongruent returns the application that owns the present signature of n,
// or enters n and returns noNode.
func (g *graph) findCongruent(n node) node {
	args := g.argsOf(n)
	for key := g.signatureOf(g.shapes[n].symbol, args); ; {
		owner := g.signatures.findOrInsert(key, n)
		if len(args) <= 2 || owner == noNode || g.sameClasses(args, g.argsOf(owner)) {
			return owner
		}
		key.second++ // the hashes collided
	}
}

func (g *graph) sameClasses(as, bs []node) bool {
	for at, a := range as {
		if g.roots[a] != g.roots[bs[at]] {
			return false
		}
	}
	return true
}

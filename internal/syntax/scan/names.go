package scan

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
)

// Name is an interned symbol or keyword. Names count up from 0.
type Name int32

// Names interns texts in a table with open addressing. A text of up to eight
// bytes is its own key, so finding it touches one slot and nothing else.
type Names struct {
	slots []slot
	shift uint8
	texts []string
	keys  []uint64
	chunk strings.Builder // the newest texts are pieces of this
}

type slot struct {
	key  uint64
	name Name
	size int32 // one more than the text's length, and 0 in an empty slot
}

const (
	wordSize   = 8
	multiplier = 0x9e3779b97f4a7c15
)

// NewNames returns a table that holds the distinct texts given, numbered in order.
func NewNames(texts ...string) *Names {
	n := &Names{texts: make([]string, 0, 2*len(texts)), keys: make([]uint64, 0, 2*len(texts))}
	n.resize(1 << bits.Len(uint(4*len(texts)+8)))
	for _, text := range texts {
		n.Intern(text)
	}
	return n
}

// Len returns the number of names.
func (n *Names) Len() int { return len(n.texts) }

// Text returns the text of a name: a symbol without bars, a keyword with its colon.
func (n *Names) Text(name Name) string { return n.texts[name] }

// Intern returns the name of a text.
func (n *Names) Intern(text string) Name {
	var room [64]byte
	return n.intern(append(append(room[:0], text...), make([]byte, wordSize)...), len(text))
}

// intern returns the name of padded[:length], after which a word can be read.
func (n *Names) intern(padded []byte, length int) Name {
	key := binary.LittleEndian.Uint64(padded)
	if length <= wordSize {
		key &= 1<<(8*uint(length)) - 1
	} else {
		for at := wordSize; at < length; at += wordSize {
			key = bits.RotateLeft64(key*multiplier, 29) + binary.LittleEndian.Uint64(padded[min(at, length-wordSize):])
		}
	}
	for at := n.home(key); ; at = (at + 1) & (len(n.slots) - 1) {
		s := &n.slots[at]
		if s.key == key && int(s.size) == length+1 && (length <= wordSize || n.texts[s.name] == string(padded[:length])) {
			return s.name
		}
		if s.size == 0 {
			return n.add(s, key, padded[:length])
		}
	}
}

func (n *Names) home(key uint64) int { return int((key ^ key>>32) * multiplier >> (n.shift & 63)) }

func (n *Names) add(s *slot, key uint64, text []byte) Name {
	if n.chunk.Cap()-n.chunk.Len() < len(text) {
		size := min(2*n.chunk.Cap()+256, 32<<10)
		n.chunk.Reset()
		n.chunk.Grow(max(size, len(text)))
	}
	n.chunk.Write(text)
	name := Name(len(n.texts))
	n.texts = append(n.texts, n.chunk.String()[n.chunk.Len()-len(text):])
	n.keys = append(n.keys, key)
	*s = slot{key, name, int32(len(text) + 1)}
	if 2*len(n.texts) > len(n.slots) {
		n.resize(2 * len(n.slots))
	}
	return name
}

// resize inserts in order of age, which lets Truncate simply clear slots.
func (n *Names) resize(size int) {
	n.slots, n.shift = make([]slot, size), uint8(64-bits.TrailingZeros(uint(size)))
	n.texts = slices.Grow(n.texts, size/2+1-len(n.texts))
	n.keys = slices.Grow(n.keys, size/2+1-len(n.keys))
	for name, key := range n.keys {
		at := n.home(key)
		for n.slots[at].size != 0 {
			at = (at + 1) & (size - 1)
		}
		n.slots[at] = slot{key, Name(name), int32(len(n.texts[name]) + 1)}
	}
}

// Truncate forgets all names but the first count.
func (n *Names) Truncate(count int) {
	for name := len(n.texts) - 1; name >= count; name-- {
		at := n.home(n.keys[name])
		for n.slots[at].name != Name(name) || n.slots[at].size == 0 {
			at = (at + 1) & (len(n.slots) - 1)
		}
		n.slots[at] = slot{}
	}
	clear(n.texts[count:])
	n.texts, n.keys = n.texts[:count], n.keys[:count]
}

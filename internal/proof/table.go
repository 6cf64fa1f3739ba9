package proof

import "github.com/sooth-smt/sooth/internal/base/flat"

// stepTable finds steps by their hashes, with linear probing. Steps are added
// in order, and so are they on growing, which lets the newest be simply cleared.
type stepTable struct {
	slots  []slot
	hashes []uint64 // by step, from step 1 on
}

type slot struct {
	check uint32 // the half of the hash that does not choose the slot
	step  stepID
}

func (t *stepTable) slotOf(hash uint64) *slot {
	for at := hash; ; at++ {
		s := &t.slots[at&uint64(len(t.slots)-1)]
		if s.step == 0 || s.check == uint32(hash>>32) && t.hashes[s.step-1] == hash {
			return s
		}
	}
}

func (t *stepTable) find(hash uint64) stepID { return t.slotOf(hash).step }

// findOrAdd returns the step of a hash, or else gives it the next one and returns 0.
func (t *stepTable) findOrAdd(hash uint64) stepID {
	if 2*len(t.hashes) >= len(t.slots) {
		t.slots = make([]slot, max(256, 4*len(t.slots)))
		for index, old := range t.hashes {
			*t.slotOf(old) = slot{uint32(old >> 32), stepID(index + 1)}
		}
	}
	s := t.slotOf(hash)
	if s.step != 0 {
		return s.step
	}
	t.hashes = flat.Push(t.hashes, hash)
	*s = slot{uint32(hash >> 32), stepID(len(t.hashes))}
	return 0
}

func (t *stepTable) removeNewest() {
	*t.slotOf(t.hashes[len(t.hashes)-1]) = slot{}
	flat.Pop(&t.hashes)
}

package proof

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/internal/base/run"
)

// stepTable finds steps by their hashes, with linear probing. Entries are added in
// order, and so are they on growing, which lets the newest be simply cleared. A
// full table is retired to a spool, from which a step comes back when it is asked for.
type stepTable struct {
	slots   []slot
	filled  []int32 // positions in slots, oldest first
	retired spool[slot]
	// limits has, for each retired table, the first step that has been popped since.
	limits []stepID
}

type slot struct {
	hash [2]uint32 // which needs no padding
	step stepID
}

// A tableMark is the size of a table.
type tableMark struct{ retired, filled int }

func mostSlots() int {
	if run.SelfChecks {
		return 1 << 8 // so that small tests get there
	}
	return 1 << 20
}

func halves(hash uint64) [2]uint32 { return [2]uint32{uint32(hash), uint32(hash >> 32)} }

func (t *stepTable) position(hash [2]uint32) int32 {
	for at := hash[0]; ; at++ {
		at &= uint32(len(t.slots) - 1)
		if s := &t.slots[at]; s.step == 0 || s.hash == hash {
			return int32(at)
		}
	}
}

// findRecent may miss a step that has not been asked for in a while.
func (t *stepTable) findRecent(hash uint64) stepID { return t.slots[t.position(halves(hash))].step }

func (t *stepTable) findRetired(hash uint64) stepID {
	for table, limit := range slices.Backward(t.limits) {
		for at := int(uint32(hash)); ; at++ {
			start := table*mostSlots() + at&(mostSlots()-1)
			if s := t.retired.slice(start, start+1)[0]; s.step == 0 {
				break
			} else if s.hash == halves(hash) && s.step < limit {
				t.findOrAdd(hash, s.step)
				return s.step
			}
		}
	}
	return 0
}

// findOrAdd returns the recent step of a hash, or else gives it one and returns 0.
func (t *stepTable) findOrAdd(hash uint64, step stepID) stepID {
	if 2*len(t.filled) >= len(t.slots) {
		t.makeRoom()
	}
	at := t.position(halves(hash))
	if known := t.slots[at].step; known != 0 {
		return known
	}
	t.slots[at], t.filled = slot{halves(hash), step}, flat.Push(t.filled, at)
	return 0
}

func (t *stepTable) makeRoom() {
	old := t.slots
	if len(old) == mostSlots() {
		t.retired.addAll(old)
		t.limits, t.filled = append(t.limits, 1<<31-1), t.filled[:0]
		clear(old)
		return
	}
	t.slots = make([]slot, max(256, 4*len(old)))
	for index, at := range t.filled {
		t.filled[index] = t.position(old[at].hash)
		t.slots[t.filled[index]] = old[at]
	}
}

func (t *stepTable) mark() tableMark { return tableMark{len(t.limits), len(t.filled)} }

// backTo forgets the steps from one on, which were added after a mark.
func (t *stepTable) backTo(m tableMark, first stepID) {
	for table := m.retired; table < len(t.limits); table++ {
		t.limits[table], m.filled = min(t.limits[table], first), 0
	}
	for len(t.filled) > m.filled {
		t.slots[flat.Pop(&t.filled)] = slot{}
	}
}

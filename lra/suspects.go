package lra

import "slices"

// suspectQueue is a min-heap of the variables that may violate a bound, by a
// rank given on entry and then by number.
type suspectQueue struct {
	heap  []suspect
	bland bool
}

// suspect has its rank in the high half and its variable in the low one.
type suspect uint64

func (k suspect) variable() unknown { return unknown(uint32(k)) }

func (q *suspectQueue) push(rank int, x unknown) {
	key := suspect(rank)<<32 | suspect(x)
	at := len(q.heap)
	q.heap = append(q.heap, key)
	for ; at > 0 && q.heap[(at-1)/2] > key; at = (at - 1) / 2 {
		q.heap[at] = q.heap[(at-1)/2]
	}
	q.heap[at] = key
}

func (q *suspectQueue) pop() unknown {
	heap := q.heap[:len(q.heap)-1]
	first, key := q.heap[0], q.heap[len(heap)]
	at := 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= key {
			break
		}
		heap[at], at = heap[child], child
	}
	q.heap[at], q.heap = key, heap
	return first.variable()
}

// beginBland ranks all basic variables alike, so that the lowest comes first.
func (q *suspectQueue) beginBland() {
	q.bland = true
	for at, key := range q.heap {
		q.heap[at] = min(key>>32, 1)<<32 | suspect(key.variable())
	}
	slices.Sort(q.heap)
}

func (q *suspectQueue) endBland() { q.bland = false }

// dropFrom forgets the variables from first on.
func (q *suspectQueue) dropFrom(first unknown) {
	q.heap = slices.DeleteFunc(q.heap, func(key suspect) bool { return key.variable() >= first })
	slices.Sort(q.heap)
}

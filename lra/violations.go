package lra

import "slices"

// violationQueue is a min-heap of the variables that may violate a bound, by a
// rank given on entry and then by number.
type violationQueue struct {
	heap []queueKey
}

// queueKey has its rank in the high half and its variable in the low one.
type queueKey uint64

func (k queueKey) variable() variable { return variable(uint32(k)) }

func (q *violationQueue) push(rank int, x variable) {
	key := queueKey(rank)<<32 | queueKey(x)
	at := len(q.heap)
	q.heap = append(q.heap, key)
	for ; at > 0 && q.heap[(at-1)/2] > key; at = (at - 1) / 2 {
		q.heap[at] = q.heap[(at-1)/2]
	}
	q.heap[at] = key
}

func (q *violationQueue) pop() variable {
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

// dropFrom forgets the variables from first on.
func (q *violationQueue) dropFrom(first variable) {
	q.heap = slices.DeleteFunc(q.heap, func(key queueKey) bool { return key.variable() >= first })
	slices.Sort(q.heap)
}

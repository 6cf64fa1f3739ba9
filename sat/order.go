package sat

import "slices"

const (
	activityDecay = 0.95
	activityLimit = 1e100
	manyConflicts = 3
	notQueued     = -1
	neverQueued   = -2 // a lazy variable
)

// varOrder is a max-heap of variables by their share in recent conflicts
// (VSIDS). It holds every unassigned variable that is not lazy, and some assigned ones.
type varOrder struct {
	heap      []Var
	position  []int32   // by variable
	activity  []float64 // by variable
	increment float64
	searched  int // the variables that the last search had, or 0 if it had few conflicts
}

func (o *varOrder) reserve(extra int) {
	o.heap = slices.Grow(o.heap, len(o.position)+extra-len(o.heap))
	o.position = slices.Grow(o.position, extra)
	o.activity = slices.Grow(o.activity, extra)
}

func (o *varOrder) add(v Var) {
	o.activity = append(o.activity, 0)
	o.position = append(o.position, int32(len(o.heap)))
	o.heap = append(o.heap, v)
}

// promoteNew puts the variables made since a search with many conflicts ahead
// of the ones that it bumped. The next query is most likely about the new ones.
func (o *varOrder) promoteNew() {
	if o.searched == 0 || o.searched == len(o.position) {
		return
	}
	o.increment /= 1 - activityDecay // about the sum of all earlier bumps
	for v := Var(o.searched); int(v) < len(o.position); v++ {
		if o.activity[v] = o.increment; o.position[v] >= 0 {
			o.siftUp(v, int(o.position[v]))
		}
	}
	o.decay()
}

// sortByAge forgets the conflicts so far, and puts the oldest variables first.
func (o *varOrder) sortByAge() {
	const negligible = 1e-9 // beside one bump
	for v := range o.activity {
		o.activity[v] = o.increment * negligible / float64(v+1)
	}
	slices.Sort(o.heap)
	for at, v := range o.heap {
		o.position[v] = int32(at)
	}
}

// truncate forgets the variables from count on.
func (o *varOrder) truncate(count int) {
	for v := Var(count); int(v) < len(o.position); v++ {
		if o.position[v] >= 0 {
			o.remove(v)
		}
	}
	o.position, o.activity = o.position[:count], o.activity[:count]
	o.searched = min(o.searched, count)
}

func (o *varOrder) top() Var { return o.heap[0] }

func (o *varOrder) restore(v Var) {
	if o.position[v] == notQueued {
		o.insert(v)
	}
}

func (o *varOrder) insert(v Var) {
	o.heap = append(o.heap, v)
	o.siftUp(v, len(o.heap)-1)
}

func (o *varOrder) remove(v Var) {
	at, last := int(o.position[v]), o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	o.position[v] = notQueued
	switch {
	case last == v:
	case o.activity[last] > o.activity[v]:
		o.siftUp(last, at)
	default:
		o.siftDown(last, at)
	}
}

// bump takes a lazy variable only while it is assigned, so that undoing that queues it.
func (o *varOrder) bump(v Var) {
	o.activity[v] += o.increment
	if at := o.position[v]; at >= 0 {
		o.siftUp(v, int(at))
	} else {
		o.position[v] = notQueued // a lazy variable that causes conflicts is worth deciding
	}
}

// decay ages all activities at once, by making later bumps larger.
func (o *varOrder) decay() {
	if o.increment /= activityDecay; o.increment > activityLimit {
		for v := range o.activity {
			o.activity[v] /= activityLimit
		}
		o.increment /= activityLimit
	}
}

func (o *varOrder) siftUp(v Var, at int) {
	heap, activity := o.heap, o.activity
	for key := activity[v]; at > 0; {
		parent := heap[(at-1)/2]
		if activity[parent] >= key {
			break
		}
		heap[at], o.position[parent] = parent, int32(at)
		at = (at - 1) / 2
	}
	heap[at], o.position[v] = v, int32(at)
}

func (o *varOrder) siftDown(v Var, at int) {
	heap, activity := o.heap, o.activity
	key := activity[v]
	for child := 2*at + 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && activity[heap[child+1]] > activity[heap[child]] {
			child++
		}
		best := heap[child]
		if activity[best] <= key {
			break
		}
		heap[at], o.position[best] = best, int32(at)
		at = child
	}
	heap[at], o.position[v] = v, int32(at)
}

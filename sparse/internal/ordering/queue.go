package ordering

// gainQueue is a binary heap of nodes, the greatest gain first.
type gainQueue struct {
	heap []gainEntry
	slot []int32 // in heap, of each node that is in it
}

type gainEntry struct{ node, gain int32 }

func (q *gainQueue) reset() { q.heap = q.heap[:0] }

func (q *gainQueue) push(v, gain int32) {
	q.heap = append(q.heap, gainEntry{})
	q.lift(len(q.heap)-1, gainEntry{v, gain})
}

// raise adds to the gain of v, which is in the queue.
func (q *gainQueue) raise(v, by int32) {
	k := int(q.slot[v])
	q.lift(k, gainEntry{v, q.heap[k].gain + by})
}

// lift puts e at k or above.
func (q *gainQueue) lift(k int, e gainEntry) {
	for ; k > 0 && q.heap[(k-1)/2].gain < e.gain; k = (k - 1) / 2 {
		q.set(k, q.heap[(k-1)/2])
	}
	q.set(k, e)
}

func (q *gainQueue) pop() int32 {
	top, n := q.heap[0].node, len(q.heap)-1
	e, k := q.heap[n], 0
	for child := 1; child < n; child = 2*k + 1 {
		if child+1 < n && q.heap[child+1].gain > q.heap[child].gain {
			child++
		}
		if q.heap[child].gain < e.gain {
			break
		}
		q.set(k, q.heap[child])
		k = child
	}
	q.set(k, e)
	q.heap = q.heap[:n]
	return top
}

func (q *gainQueue) set(k int, e gainEntry) { q.heap[k], q.slot[e.node] = e, int32(k) }

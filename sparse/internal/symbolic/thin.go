package symbolic

import "slices"

// Reach is the number of rows that a byte can tell apart, and so bounds the count
// of a thin column that others update.
const Reach = 256

// Run is consecutive thin columns, from First to the next run, of one count.
type Run struct {
	First, Count int32
	// Dense reports that the columns have the same rows, and are enough for dense
	// kernels. Their values are a row-major block of Lᵀ as they lie.
	Dense bool
}

// levelColumns reorders the thin columns, within windows that fit in cache, by
// height in the tree and then by count. Neighbours are then independent, so that
// the processor overlaps them, and of one length, so that it predicts their loops.
func (t *Tree) levelColumns(thin int) {
	const window, counts = 2048, 16
	place, key := make([]int32, len(t.Parent)+1), make([]int32, thin)
	for j := range place {
		place[j] = int32(j)
	}
	var next []int32
	for from, to := 0, 0; from < thin; from = to {
		// A window ends with a subtree if it can, where threads may divide the work.
		for to = min(from+window, thin); to < min(from+2*window, thin) && int(t.Parent[to-1]) < thin; {
			to++
		}
		var largest int32
		for j := from; j < to; j++ {
			if p := t.Parent[j]; int(p) < to {
				key[p] = max(key[p], key[j]+counts)
			}
			key[j] += min(t.Count[j], counts-1)
			largest = max(largest, key[j])
		}
		next = append(next[:0], make([]int32, largest+2)...)
		for _, k := range key[from:to] {
			next[k+1]++
		}
		for k := range largest {
			next[k+1] += next[k]
		}
		for j := from; j < to; j++ {
			place[j] = int32(from) + next[key[j]]
			next[key[j]]++
		}
	}
	t.permute(place)
}

func (s *Pattern) findRuns() {
	const denseCount, denseColumns = 8, 8
	for first, end := 0, 0; first < s.Thin; first = end {
		count := s.Below[first]
		for end = first + 1; count >= denseCount && end < s.Thin && slices.Equal(s.RowsBelow(first), s.RowsBelow(end)); {
			end++
		}
		run := Run{int32(first), count, end-first >= denseColumns}
		if n := len(s.Runs); n == 0 || run.Dense || s.Runs[n-1].Dense || s.Runs[n-1].Count != count {
			s.Runs = append(s.Runs, run)
		}
	}
}

// findSlots fills in Slots. The rows of a column that follow its row i are among
// those of column i.
func (s *Pattern) findSlots() {
	s.SlotStart = make([]int, s.Thin)
	for j := range s.Thin {
		s.SlotStart[j] = len(s.Slots)
		for rows := s.RowsBelow(j); len(rows) > 1 && int(rows[0]) < s.Thin; rows = rows[1:] {
			target, slot := s.RowsBelow(int(rows[0])), 0
			for _, i := range rows[1:] {
				for target[slot] != i {
					slot++
				}
				s.Slots = append(s.Slots, uint8(slot))
			}
		}
	}
}

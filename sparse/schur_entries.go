package sparse

import (
	"slices"
	"sort"
)

// schurSweeps holds the terms of the constraints that have the entries or the
// factors formula. The slot of a term is the rank of its constraint.
type schurSweeps struct {
	terms []schurTerm
	start []int // of each rank in terms

	// The same terms as jagged diagonals: layer k has the kth term of each
	// constraint, by rank. One flat loop then serves constraints of any length,
	// and no sum waits for the one before it. The last layer has all that is left.
	layers [][]schurTerm
}

func (w *schurSweeps) of(rank int) []schurTerm { return w.terms[w.start[rank]:w.start[rank+1]] }

func (w *schurSweeps) bytes() int {
	return 2*schurBytes(w.terms) + schurBytes(w.start) + schurBytes(w.layers)
}

func (s *Schur) planSweeps(d *schurData, ranked []*schurConstraint) {
	w := &s.sweeps
	w.start = make([]int, len(ranked)+1)
	for rank, c := range ranked {
		w.start[rank+1] = w.start[rank] + c.ownTerms()
		s.pairs = max(s.pairs, 2*c.ownTerms())
	}
	w.terms = make([]schurTerm, w.start[len(ranked)])
	for rank, c := range ranked {
		terms := w.of(rank)
		if c.formula == schurByFactors {
			s.factors.include(terms, c, d)
		} else {
			copy(terms, c.terms)
		}
		for k := range terms {
			terms[k].slot = int32(rank)
		}
	}
	w.layer()
}

func (w *schurSweeps) layer() {
	const minWidth = 8 // a narrower layer does not repay its loop
	open := make([]int, len(w.start)-1)
	for rank := range open {
		open[rank] = rank
	}
	free := make([]schurTerm, 0, len(w.terms))
	for depth := 0; ; depth++ {
		open = slices.DeleteFunc(open, func(rank int) bool { return len(w.of(rank)) <= depth })
		if len(open) < minWidth {
			for _, rank := range open {
				free = append(free, w.of(rank)[depth:]...)
			}
			w.layers = append(w.layers, free)
			return
		}
		for _, rank := range open {
			free = append(free, w.of(rank)[depth])
		}
		w.layers, free = append(w.layers, free), free[len(free):]
	}
}

func (s *Schur) planEntryTasks(end int) {
	const termsPerTask = 32
	start := s.sweeps.start
	for from, to := 0, 0; from < end; from = to {
		for to < end && start[to]-start[from] < termsPerTask {
			to++
		}
		s.addTask(schurTask{schurByEntries, from, to}, to)
	}
}

func (s *Schur) addEntryRows(w *schurWorker, task schurTask) {
	left, right := s.call.left, s.call.right
	for rank := task.from; rank < task.to; rank++ {
		pairs := w.pairs
		for _, t := range s.sweeps.of(rank) {
			a, b := int(t.a), int(t.b)
			pairs = appendSchurPairs(pairs, t, s.call.same, left.Row(a), left.Row(b), right.Row(a), right.Row(b))
		}
		s.addSweptRow(rank, pairs, w.scratch)
	}
}

// addSweptRow adds to M the row of the constraint whose outer products are given.
func (s *Schur) addSweptRow(rank int, pairs []schurPair, scratch []float64) {
	entries := scratch[:rank+1]
	clear(entries)
	for _, layer := range s.sweeps.layers {
		count := sort.Search(len(layer), func(k int) bool { return int(layer[k].slot) > rank })
		if count == 0 {
			break // the constraints of a layer are among those of the one before
		}
		sweepSchurPairs(entries, layer[:count], pairs)
	}
	s.deposit(rank, entries)
}

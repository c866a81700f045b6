package presolve

import (
	"math"
	"math/bits"
)

// mergeParallelRows keeps, of each family of parallel linear rows, the tightest on
// each side or one equality. Singleton rows are merged by visitRow.
func (r *reducer) mergeParallelRows() {
	firstWithHash := map[uint64]int{}
	families := map[int]*interval{}
	for i, kind := range r.kind {
		if !kind.linear() || r.rowCount[i] < 2 {
			continue
		}
		s := r.asSide(i)
		hash := r.hashDirection(s)
		first, seen := firstWithHash[hash]
		if !seen {
			firstWithHash[hash] = i
			continue
		}
		if t := r.asSide(first); r.areParallel(s, t) {
			if families[first] == nil {
				families[first] = new(interval)
				r.absorb(families[first], t)
			}
			r.absorb(families[first], s)
		}
	}
	r.settle()
}

// asSide returns row i as a multiple of the direction whose first entry is 1.
func (r *reducer) asSide(i int) side {
	_, a := r.leadingEntry(i)
	return side{i, a}
}

// hashDirection hashes the pattern of a direction and its values rounded to 32
// bits, so that directions that differ only by rounding nearly always collide.
func (r *reducer) hashDirection(s side) uint64 {
	const (
		golden  = 0x9e3779b97f4a7c15
		ignored = 20 // bits of the significand
	)
	var hash uint64
	for j, a := range r.liveEntries(s.row) {
		rounded := (math.Float64bits(a/s.scale) + 1<<(ignored-1)) >> ignored
		hash = bits.RotateLeft64((hash^uint64(j+1))*golden, 29)
		hash = bits.RotateLeft64((hash^rounded)*golden, 29)
	}
	return hash
}

func (r *reducer) areParallel(s, t side) bool {
	if r.rowCount[s.row] != r.rowCount[t.row] {
		return false
	}
	columns, values := r.row(t.row)
	k := 0
	for j, a := range r.liveEntries(s.row) {
		for r.fixed[columns[k]] {
			k++
		}
		u, v := a/s.scale, values[k]/t.scale
		agree := math.Abs(u-v) < rounding*math.Abs(u) // false after an overflow or underflow
		if columns[k] != j || !agree {
			return false
		}
		k++
	}
	return true
}
